//! Forks the independent calls that a method makes to itself.
//!
//! ```text
//! long f(int n) {                  long f(int n) {
//!     ...                              if (Task.pays(...) && guard) { open a task; return f$task(task, n); }
//!     return f(n - 1) + f(n - 2);      return f$plain(n);
//! }                                }
//!                                  private long f$plain(int n) { the original, calling itself }
//!                                  private long f$task(Task task, int n) { the original, with its parts forked }
//! ```
//!
//! So only the outermost call asks whether to fork, and one that does not runs the original code. The calls are
//! independent by their summaries, or else by a range contract, whose precondition is then the guard.

use super::branches::{Branches, loop_around};
use super::callees::{self, calls_in, is_call_of};
use super::futures::{Futures, Patches};
use super::grouping::{Declined, Grouping, Run};
use super::licence::{Basis, Traits};
use super::root::{Root, jdk_type};
use super::statements::{self, impossible_guard, is_requested};
use super::twins::{self, Twins};
use crate::dependence::Refusal;
use crate::dependence::guard::{Guard, Test};
use crate::dependence::hazards::understand;
use crate::dependence::scope::Scope;
use crate::effects::numeric::{self, Extent, Harmless, Holder, MAX_END, RangeContract};
use crate::effects::path::{Path, Root as PathRoot, Step};
use crate::effects::poly::{Atom, Poly};
use crate::effects::summary::{Fact, Hazard, Part, Summary};
use crate::options::Pass;
use crate::passes::plan::Plan;
use crate::passes::{copying, statement_lists};
use crate::print::{Code, GuardPrinter, Overrides, code};
use crate::report::Reason;
use crate::resolve::MethodId;
use crate::source::Span;
use crate::syntax::{Annotated, ExprId, ExprKind, MethodIx, MethodKind, Modifiers, Node, Primitive, StmtId, StmtKind, VarId};
use std::cell::OnceCell;

struct Method<'e, 'p> {
    id: MethodId,
    decl: MethodIx,
    body: StmtId,
    /// Its calls to itself.
    calls: Vec<ExprId>,
    scope: Scope<'e, 'p>,
}

/// The places in a method that can fork, each with its simplified guard.
#[derive(Default)]
struct Forks {
    /// With whether more statements can stand beside the run.
    runs: Vec<(Run, Guard, bool)>,
    loops: Vec<(Branches, Guard)>,
    /// With whether the fork was asked for.
    declined: Vec<(Declined, bool)>,
    contract: Option<RangeContract>,
}

pub fn run(plan: &mut Plan, decl: MethodIx) {
    let view = plan.view;
    let Some(body) = view.unit[decl].body.filter(|_| view.unit[decl].kind == MethodKind::Method) else { return };
    let id = view.typed.method(decl);
    let calls: Vec<ExprId> = calls_in(view, Node::Stmt(body)).into_iter().filter(|&call| is_call_of(view, call, id)).collect();
    let branches = calls.len() > 1 || calls.iter().any(|&call| loop_around(view, call).is_some());
    if !branches || plan.is_inside_fork(view.unit[body].span) {
        return;
    }
    let method = Method { id, decl, body, calls, scope: plan.scope(vec![Node::Stmt(body)]) };
    let mut forks = method.forks(plan);
    if let Some(place) = forks.place(plan) {
        match method.refuse_unfit(plan).and_then(|()| Twins::of(plan, decl, body, &method.calls)) {
            Ok(twins) => method.rewrite(plan, &twins, &forks, place),
            Err(refusal) => return plan.decline(Pass::Fork, place, refusal),
        }
    } else {
        // A `/*@Fork*/` block is looked at again as plain statements.
        forks.declined.retain(|each| !each.1);
    }
    forks.declined.into_iter().for_each(|(declined, is_requested)| statements::decline(plan, declined, is_requested));
}

impl Forks {
    /// From the first fork to the last.
    fn place(&self, plan: &Plan) -> Option<(Node, Span)> {
        let runs = self.runs.iter().map(|each| (each.0.span(plan.view), each.0.stmts[0]));
        let all: Vec<_> = runs.chain(self.loops.iter().map(|each| (plan.view.unit[each.0.whole].span, each.0.whole))).collect();
        let (first, last) = (all.iter().min_by_key(|each| each.0.start)?, all.iter().max_by_key(|each| each.0.end)?);
        Some((Node::Stmt(first.1), first.0.to(last.0)))
    }

    fn covers(&self, plan: &Plan, span: Span) -> bool {
        self.runs.iter().any(|each| each.0.span(plan.view).contains(span))
            || self.loops.iter().any(|each| plan.view.unit[each.0.whole].span.contains(span))
    }

    fn traits(&self) -> Traits {
        let all = self.runs.iter().map(|each| each.0.traits()).chain(self.loops.iter().map(|each| each.0.traits));
        let writes = self.contract.is_some();
        all.fold(Traits { writes, writes_visibly: writes, may_not_end: false }, Traits::and)
    }
}

impl Method<'_, '_> {
    fn forks(&self, plan: &Plan) -> Forks {
        let (known_to_end, readers) = (OnceCell::new(), OnceCell::new());
        let readers = || readers.get_or_init(|| self.exact_readers()).as_deref();
        let ends = || *known_to_end.get_or_init(|| self.ends(readers().unwrap_or(&[self.id])));
        let is_open = twins::is_overridable(plan, self.id, &self.calls) || !plan.effects.of_method(self.id).open_calls.is_empty();
        let basis = if is_open && readers().is_some() { Basis::ExactReader { ends: &ends } } else { Basis::Recursion { ends: &ends } };
        let by_summaries = self.forks_on(plan, basis);
        let may_have_ranges = !by_summaries.declined.is_empty() && self.only_writes_elements();
        let Some(contract) = may_have_ranges.then(|| numeric::range_contract(plan.program, self.id, &|each| self.harmless(each))).flatten() else {
            return by_summaries;
        };
        let by_ranges = self.forks_on(plan, Basis::Ranges(self.id, &contract));
        if by_ranges.runs.len() < by_summaries.runs.len() + by_summaries.loops.len() {
            return by_summaries;
        }
        Forks { contract: Some(contract), ..by_ranges }
    }

    fn forks_on(&self, plan: &Plan, basis: Basis) -> Forks {
        let (view, mut forks) = (plan.view, Forks::default());
        let is_costly = |call| self.calls.contains(&call);
        view.unit.walk(Node::Stmt(self.body), &mut |node| {
            let Node::Stmt(stmt) = node else { return false };
            if forks.covers(plan, view.unit[stmt].span) || plan.marks.is_kept(Annotated::Stmt(stmt)) {
                return false;
            }
            let is_switch = matches!(view.unit[stmt].kind, StmtKind::Switch(_));
            for (stmts, is_list) in statement_lists(plan, node).into_iter().filter(|list| list.1 || !is_switch) {
                let is_requested = is_requested(plan, node);
                let (runs, declined) = Grouping { plan, basis, is_costly: &is_costly, is_requested }.runs(&stmts);
                let is_apart = |each: &Declined| !is_requested && each.refusal.reason == Reason::EarlyExit;
                forks.declined.extend(declined.into_iter().filter(|each| !is_apart(each)).map(|each| (each, is_requested)));
                for run in runs {
                    match run.guard() {
                        Some(guard) => forks.runs.push((run, guard, is_list)),
                        None => forks.declined.push((Declined { first: run.stmts[0], span: run.span(view), refusal: impossible_guard() }, is_requested)),
                    }
                }
            }
            true
        });
        for &call in self.calls.iter().filter(|_| !matches!(basis, Basis::Ranges(..))) {
            let Some(whole) = loop_around(view, call) else { continue };
            let span = view.unit[whole].span;
            let is_alone = self.calls.iter().all(|&other| other == call || !span.contains(view.unit[other].span));
            if !is_alone || forks.covers(plan, span) || forks.runs.iter().any(|run| span.contains(run.0.span(view))) {
                continue;
            }
            let simplified = |each: Branches| Ok((each.guard.simplified(&Guard::default()).ok_or_else(impossible_guard)?, each));
            match Branches::of(plan, basis, whole, call).and_then(simplified) {
                Ok((guard, branches)) => forks.loops.push((branches, guard)),
                Err(refusal) => forks.declined.push((Declined { first: whole, span, refusal }, false)),
            }
        }
        forks
    }

    fn other_calls(&self) -> Vec<ExprId> {
        calls_in(self.scope.view, Node::Stmt(self.body)).into_iter().filter(|call| !self.calls.contains(call)).collect()
    }

    /// Whether the summary leaves room for a range contract, which is costly to look for.
    fn only_writes_elements(&self) -> bool {
        let summary = self.scope.effects.of_method(self.id);
        let barriers = [Hazard::Unknown, Hazard::InputOutput, Hazard::Synchronises, Hazard::ThreadBound];
        barriers.into_iter().all(|hazard| summary.hazard(hazard).is_none())
            && summary.writes().all(|access| matches!(access.part, Part::Elements(..)))
            && (summary.writes().next().is_some() || !summary.open_calls.is_empty())
    }

    /// A method's summary without its open calls, if it is understood but for them.
    fn understood(&self, method: MethodId) -> Option<Summary> {
        let mut summary = Summary { open_calls: Vec::new(), ..self.scope.effects.of_method(method).without_arithmetic() };
        understand(&self.scope, &mut summary, None).is_ok_and(|guard| guard.is_empty()).then_some(summary)
    }

    fn harmless(&self, method: MethodId) -> Option<Harmless> {
        let has_source = matches!(self.scope.program.method(method).body, crate::resolve::Body::Source(..));
        let summary = has_source.then(|| self.understood(method))??;
        let is_own_class = self.scope.effects.has_begun(method.class, self.id.class) || !self.scope.program.class(method.class).has_static_initialiser;
        let is_harmless = is_own_class
            && self.scope.effects.of_method(method).open_calls.is_empty()
            && summary.initialisations.iter().all(|each| each.has_begun)
            && summary.accesses.iter().all(|access| !access.is_write && matches!(access.part, Part::Field(_)));
        is_harmless.then(|| Harmless { may_throw: summary.hazard(Hazard::Throws).is_some(), ends: summary.endless().is_none() })
    }

    /// The method and those that it calls on `this`, if they only read while every receiver has exactly its class.
    fn exact_readers(&self) -> Option<Vec<MethodId>> {
        let (program, is_static) = (self.scope.program, self.scope.program.method(self.id).modifiers.contains(Modifiers::STATIC));
        let (mut methods, mut next) = (vec![self.id], 0);
        while let Some(&method) = methods.get(next).filter(|_| !is_static) {
            next += 1;
            self.understood(method).filter(|summary| summary.writes().next().is_none())?;
            for call in &self.scope.effects.of_method(method).open_calls {
                let is_on_this = call.receiver.definite() == Some(&Path::new(PathRoot::This));
                if method != self.id || call.method != self.id {
                    let target = program.implementation(self.id.class, call.method).filter(|&target| is_on_this && target != self.id)?;
                    let has_source = matches!(program.method(target).body, crate::resolve::Body::Source(..));
                    methods.extend(has_source.then_some(Some(target).filter(|target| !methods.contains(target)))?);
                }
            }
        }
        (!is_static).then_some(methods)
    }

    /// Whether all that these methods do ends, apart from this one's calls to itself.
    fn ends(&self, methods: &[MethodId]) -> bool {
        let (effects, view) = (self.scope.effects, self.scope.view);
        let own_loops_end = |&method: &MethodId| {
            let summary = effects.of_method(method).without_arithmetic();
            [Hazard::LoopMayNotEnd, Hazard::CallMayNotEnd].into_iter().all(|hazard| summary.hazard(hazard).is_none())
                && (method == self.id || summary.hazard(Hazard::Recurses).is_none() && summary.open_calls.is_empty())
        };
        let pieces: Vec<_> = self.other_calls().into_iter().filter(|&call| !self.calls.iter().any(|&own| view.unit[call].span.contains(view.unit[own].span))).collect();
        let wrapping: Vec<_> = self.other_calls().into_iter().filter(|call| !pieces.contains(call)).collect();
        let recurses_elsewhere = || {
            let summaries = effects.of_pieces(view.file, &pieces.iter().map(|&call| crate::effects::Piece::Expr(call)).collect::<Vec<_>>(), crate::effects::Speculation::None);
            let targets = wrapping.iter().flat_map(|&call| callees::targets(effects.program, view, call));
            summaries.iter().any(|summary| summary.hazard(Hazard::Recurses).is_some())
                || targets.into_iter().any(|target| effects.of_method(target).hazard(Hazard::Recurses).is_some())
        };
        methods.iter().all(own_loops_end) && !recurses_elsewhere() || numeric::loops_end(effects.program, self.id, &|each| self.harmless(each))
    }

    fn refuse_unfit(&self, plan: &mut Plan) -> Result<(), Refusal> {
        let (view, body) = (plan.view, Node::Stmt(self.body));
        copying::refuse_uncopyable(plan, body)?;
        let is_try = |node| matches!(node, Node::Stmt(stmt) if matches!(view.unit[stmt].kind, StmtKind::Try(_) | StmtKind::Synchronized { .. }));
        let mut around = self.calls.iter().flat_map(|&call| view.unit.ancestors(Node::Expr(call)).take_while(move |&node| node != body));
        if around.any(is_try) {
            return Err(Refusal::new(Reason::Unsupported, "a recursive call is inside a `try`, which would catch its cancellation"));
        }
        if view.unit[self.decl].modifiers.contains(Modifiers::SYNCHRONIZED) {
            return Err(Refusal::new(Reason::Synchronises, "the method is `synchronized`"));
        }
        if callees::lead_back(plan.effects, view, &self.other_calls(), self.id) {
            return Err(Refusal::new(Reason::Unsupported, "the method may also call itself through another"));
        }
        copying::grow(plan, body, copying::size(view, body))
    }

    fn rewrite(&self, plan: &mut Plan, twins: &Twins, forks: &Forks, place: (Node, Span)) {
        let span = plan.view.unit[self.body].span;
        let is_open = twins.is_overridable || !plan.effects.of_method(self.id).open_calls.is_empty();
        let is_exact = is_open && !plan.view.unit[self.decl].modifiers.contains(Modifiers::STATIC);
        let has_guard = forks.runs.iter().map(|each| &each.1).chain(forks.loops.iter().map(|each| &each.1)).any(|guard| !guard.is_empty());
        let message = match &forks.contract {
            Some(_) => "forked the recursive calls, whose ranges are disjoint, when the range lies within the arrays",
            None if is_exact => "forked the recursive calls when the objects have the expected classes",
            None => "forked the recursive calls",
        };
        let site = plan.accept(Pass::Fork, place, has_guard || is_exact || forks.contract.is_some(), message.to_owned());
        let task = plan.names.fresh("task");
        let entry = self.entry(plan, twins, forks, (site, &task), is_exact);
        let plain = code![span].with(Overrides { patches: twins.patches(None), ..Overrides::default() });
        let forking = self.forking_body(plan, twins, forks, &task);
        let members = twins.members(plan, None, plain).into_iter().chain(twins.members(plan, Some(&task), forking).into_iter().map(Code::unanchored));
        plan.edit(span, Code::join([entry.block().unanchored()].into_iter().chain(members), &code![Code::line(), Code::line()]));
        plan.forked.push(span);
    }

    /// What is left of the method's own body.
    fn entry(&self, plan: &Plan, twins: &Twins, forks: &Forks, (site, task): (usize, &str), is_exact: bool) -> Code {
        let ranged = forks.contract.as_ref().map(|contract| Ranged { method: self, contract });
        let saves = forks.contract.as_ref().is_some_and(|contract| contract.may_throw) && !plan.options.relaxed_exceptions;
        let mut printer = GuardPrinter::new(&self.scope, &plan.names, &Guard::default());
        let root = Root {
            task: task.to_owned(),
            size: ranged.as_ref().map_or_else(|| self.size(), |ranged| printer.int(&(&ranged.end() - &ranged.start()))),
            traits: forks.traits(),
            is_estimated: false,
            is_requested: false,
            replays: saves || twins.restarts(),
        };
        printer.push(root.pays(plan, &self.scope));
        if is_exact {
            printer.push(twins.is_exact(""));
        }
        ranged.iter().for_each(|ranged| printer.guard(&ranged.guard()));
        let save = ranged.filter(|_| saves).map(|ranged| ranged.save(plan, task, &mut printer));
        let fast = root.around(plan, &self.scope, Code::lines([save.unwrap_or_default(), twins.delegation(Some(task), false)]));
        let attempt = code!["if (", plan.counted(site, printer.take().unwrap_or_default()), ") ", fast.block()];
        Code::lines([Plan::generated(attempt), twins.delegation(None, true)])
    }

    /// The sum of the integer parameters, or else the length of an array.
    fn size(&self) -> Code {
        let view = self.scope.view;
        let params = || view.unit[self.decl].params.iter().copied();
        let is_integer = |&param: &VarId| matches!(view.typed.var_type(param).primitive(), Some(Primitive::Int | Primitive::Long));
        let sum = Code::join(params().filter(is_integer).map(|param| code![param]), &code![" + "]);
        match params().find(|&param| view.typed.var_type(param).dims > 0) {
            _ if !sum.is_empty() => sum,
            Some(array) => code![array, " == null ? 0 : ", array, ".length"],
            None => code!["0"],
        }
    }

    fn forking_body(&self, plan: &Plan, twins: &Twins, forks: &Forks, task: &str) -> Code {
        let view = plan.view;
        let futures = Futures { plan, task, on_task: &|task| twins.patches(Some(task)) };
        let tested = |scope: &Scope, guard: &Guard| {
            let mut printer = GuardPrinter::new(scope, &plan.names, &Guard::default());
            printer.guard(guard);
            printer.take()
        };
        let mut patches: Patches = twins.patches(Some(task));
        for (run, guard, is_list) in &forks.runs {
            let scope = run.scope(plan);
            let code = futures.run(&scope, run, tested(&scope, guard), Patches::new());
            patches.push((scope.span, if *is_list { code } else { code.block() }));
        }
        for (branches, guard) in &forks.loops {
            let scope = plan.scope(vec![Node::Stmt(branches.whole)]);
            let code = branches.code(&futures, &scope, tested(&scope, guard));
            let is_in_list = matches!(view.unit[branches.whole].parent, Some(Node::Stmt(parent)) if matches!(view.unit[parent].kind, StmtKind::Block(_)));
            patches.push((scope.span, if is_in_list { code } else { code.block() }));
        }
        // Every recursive call must pass a place where the task can be stopped.
        let polls = self.calls.iter().any(|&call| !forks.covers(plan, view.unit[call].span));
        let inside = Code::original(crate::print::inside_braces(view, self.body)).with(Overrides { patches, ..Overrides::default() });
        Code::lines([if polls { code![task, ".poll();"] } else { Code::default() }, inside]).block()
    }
}

/// A range contract in the terms of a guard.
struct Ranged<'a, 'e, 'p> {
    method: &'a Method<'e, 'p>,
    contract: &'a RangeContract,
}

impl Ranged<'_, '_, '_> {
    fn start(&self) -> Poly {
        let (Extent::Exclusive { start, .. } | Extent::Inclusive { start, .. } | Extent::Counted { start, .. }) = self.contract.extent;
        self.value(start)
    }

    fn end(&self) -> Poly {
        match self.contract.extent {
            Extent::Exclusive { end, .. } => self.value(end),
            Extent::Inclusive { last, .. } => &self.value(last) + 1,
            Extent::Counted { start, length } => &self.value(start) + &self.value(length),
        }
    }

    fn guard(&self) -> Guard {
        let (start, end) = (self.start(), self.end());
        let mut guard = Guard::non_negative([start.clone(), &(&end - &start) - i128::from(self.contract.min_length), &-&end + MAX_END]);
        for array in &self.contract.arrays {
            let path = self.path(array.holder);
            let fact = if array.is_ranged { Fact::MinLength(path, end.clone()) } else { Fact::NonNull(path) };
            Test::Holds(fact).reduced().into_iter().for_each(|test| guard.push(test));
        }
        for &(written, read) in &self.contract.distinct {
            let [written, read] = [written, read].map(|at| self.path(self.contract.arrays[at].holder));
            guard.push(Test::Distinct(written, read));
        }
        guard
    }

    fn save(&self, plan: &Plan, task: &str, printer: &mut GuardPrinter) -> Code {
        let written = self.contract.arrays.iter().filter(|array| array.is_written);
        let arrays = Code::join(written.map(|array| printer.path(&self.path(array.holder))).collect::<Vec<_>>(), &code![", "]);
        let object = jdk_type(&self.method.scope, &plan.names, "Object");
        code![task, ".save(", printer.int(&self.start()), ", ", printer.int(&self.end()), ", new ", object, "[] {", arrays, "});"]
    }

    fn value(&self, param: usize) -> Poly {
        Poly::atom(Atom::Value(self.path(Holder::Param(param))))
    }

    fn path(&self, holder: Holder) -> Path {
        let scope = &self.method.scope;
        match holder {
            Holder::Param(at) => Path::local(scope.view.unit[self.method.decl].params[at]),
            Holder::Field(field) => {
                let is_static = scope.program.field(field).modifiers.contains(Modifiers::STATIC);
                Path::new(if is_static { PathRoot::Statics } else { PathRoot::This }).then(Step::Field(field))
            }
        }
    }
}
