//! A statement in which some code runs many times, and what holds for all those runs.

use crate::arith::path::{Path, Root};
use crate::arith::poly::Atom;
use crate::dependence::{hazards, open};
use crate::effects::summary::{Access, Fact, OpenCall, Summary, Value};
use crate::flow::view::View;
use crate::guard::scope::Scope;
use crate::guard::{FileContext, Guard, Refusal, Test, Verdict};
use crate::report::Reason;
use crate::resolve::Base;
use crate::syntax::{Node, StmtId, VarId};

pub struct Region<'a, 'e, 'p> {
    pub cx: &'a FileContext<'e, 'p>,
    pub scope: Scope<'e, 'p>,
    pub view: View<'p>,
    /// The locals that it declares or assigns, sorted.
    pub varying: Vec<VarId>,
}

impl<'a, 'e, 'p> Region<'a, 'e, 'p> {
    /// `whole` is the statement with its labels.
    pub fn of(cx: &'a FileContext<'e, 'p>, whole: StmtId, stmt: StmtId) -> Self {
        let view = cx.view;
        let mut varying = view.assigned_in(Node::Stmt(stmt));
        view.unit.walk(Node::Stmt(stmt), &mut |node| {
            view.unit.declared_vars(node, &mut |var| varying.push(var));
            true
        });
        varying.sort_unstable();
        Region { cx, scope: cx.scope(vec![Node::Stmt(whole)]).checking_any_receiver(), view, varying }
    }

    pub fn is_varying(&self, var: VarId) -> bool {
        self.varying.binary_search(&var).is_ok()
    }

    pub fn starts_at_varying(&self, path: &Path) -> bool {
        matches!(path.root, Root::Local(var) if self.is_varying(var)) || matches!(path.root, Root::Param(_))
    }

    /// Whether the test is about an object that differs from one run to the next.
    pub fn is_for_each_iteration(&self, test: &Test) -> bool {
        test.paths().into_iter().any(|path| self.starts_at_varying(path))
    }

    /// Whether a guard in front of the region could find what the path names.
    pub fn is_lasting(&self, path: &Path) -> bool {
        path.root != Root::Any && !path.is_fresh() && !self.starts_at_varying(path)
    }

    /// A path that covers this one in every run.
    pub fn for_all(&self, path: &Path) -> Path {
        let moves = |atom: &Atom| !matches!(atom, Atom::Op(_));
        match self.starts_at_varying(path) {
            true => Path::ANY,
            false => path.map_ranges(&mut |range| (!range.mentions(&moves)).then(|| range.clone())),
        }
    }

    pub fn access_for_all(&self, access: &Access) -> Access {
        Access { object: self.for_all(&access.object), ..access.map_ranges(&mut |_| None) }
    }

    /// The guard under which the summary tells all that the code does, but for its open calls. Its tests of the varying
    /// locals stand for each run.
    pub fn understand(&self, summary: &Summary) -> Verdict {
        let mut plain = Summary { open_calls: Vec::new(), ..summary.without_arithmetic() };
        let is_own = |fact: &Fact| fact.path().is_some_and(|path| self.starts_at_varying(path));
        let own: Vec<Test> = plain
            .assumptions
            .extract_if(.., |it| is_own(&it.fact))
            .map(|it| {
                Test::Holds(
                    it.fact.path().map_or_else(|| it.fact.clone(), |path| it.fact.with_path(path.without_ranges())),
                )
            })
            .collect();
        for check in &mut plain.assumptions {
            check.fact =
                check.fact.path().map_or_else(|| check.fact.clone(), |path| check.fact.with_path(self.for_all(path)));
        }
        Ok(hazards::understand(&self.scope, &mut plain, None)?.and(Guard { tests: own }))
    }

    /// Refuses code with a call whose target no guard in front of the region could tell.
    pub fn refuse_unfound_receivers(&self, summary: &Summary) -> Result<(), Refusal> {
        let calls =
            summary.open_calls.iter().filter(|call| !call.receiver.paths.iter().all(|path| self.is_lasting(path)));
        let assumed = summary.assumptions.iter().filter(|check| {
            check.fact.path().is_some_and(|path| self.starts_at_varying(path)) && !check.fact.is_arithmetic()
        });
        calls.map(|call| &call.cause).chain(assumed.map(|check| &check.cause)).next().map_or(Ok(()), |cause| {
            let message = format!(
                "{} may run code that Plait cannot see, on another receiver each time",
                self.scope.describe(cause)
            );
            Err(Refusal::new(Reason::OpenCall, message).noting(cause, "any override may answer this call"))
        })
    }

    /// The guard under which the code writes no more than its summary says, provided that its open calls only read.
    pub fn known_writes(&self, summary: &Summary) -> Verdict {
        let guard = self.understand(summary)?;
        self.refuse_unfound_receivers(summary)?;
        let is_for_effect = |call: &&OpenCall| self.scope.program.method(call.method).result.base == Base::Void;
        summary
            .open_calls
            .iter()
            .find(is_for_effect)
            .map_or(Ok(guard), |call| Err(open::refusal(&self.scope, call, "may run code that Plait cannot see")))
    }

    /// The open calls and the accesses of these summaries, over all runs.
    pub fn for_question<'s>(&self, summaries: impl IntoIterator<Item = &'s Summary>) -> Summary {
        let mut all = Summary::default();
        let value = |arg: &Value| match arg {
            Value::Reference(object) => Value::Reference(object.map_paths(&mut |path| self.for_all(path))),
            _ => Value::Unknown,
        };
        for summary in summaries {
            summary.accesses.iter().for_each(|access| all.add_access(self.access_for_all(access)));
            for call in &summary.open_calls {
                let receiver = call.receiver.map_paths(&mut |path| self.for_all(path));
                all.add_open_call(OpenCall { receiver, args: call.args.iter().map(value).collect(), ..call.clone() });
            }
        }
        all
    }
}
