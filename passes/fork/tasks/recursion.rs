//! Forks the independent calls that a method makes to itself.
//!
//! ```text
//! long f(int n) {                  long f(int n) {
//!     ...                              if (the call is to be forked or timed) return f$run(run, n);
//!     return f(n - 1) + f(n - 2);      return f$plain(n);
//! }                                }
//!                                  private long f$plain(int n) { the original, calling itself }
//!                                  private long f$run(Run run, int n) { the guard, then f$task or a timed f$plain }
//!                                  private long f$task(Task task, int n) { the original, with its parts forked }
//! ```
//!
//! So only the outermost call asks whether to fork, and one that does not runs the original code. The calls are
//! independent by their summaries, or else by a range contract, whose precondition is then the guard.

use super::clones::{self, Clones};
use super::futures::{Futures, Patches};
use super::grouping::{Declined, Grouping, Run};
use super::root::Root;
use super::statements::{self, impossible_guard, is_requested};
use crate::cost;
use crate::dependence::tasks::branches::{Branches, loop_around};
use crate::dependence::tasks::callees::{self, calls_in, is_call_of};
use crate::dependence::tasks::calls::{self, MAY_THROW};
use crate::dependence::tasks::contract::Contract;
use crate::dependence::tasks::legality::{Basis, Traits};
use crate::dependence::tasks::method::Method;
use crate::flow::block::Block;
use crate::guard::question::Limits;
use crate::guard::scope::Scope;
use crate::guard::{Guard, Refusal, copying};
use crate::nest::shape::loop_in;
use crate::options::Pass;
use crate::passes::fork::arrival::Arrival;
use crate::passes::plan::Plan;
use crate::passes::{Proposals, Rewrite};
use crate::print::{Code, GuardPrinter, Overrides, code, inside_braces, java};
use crate::report::Reason;
use crate::source::Span;
use crate::syntax::{Annotated, ExprId, MethodKind, Modifiers, Node, Primitive, StmtKind, VarId};
use std::cell::OnceCell;

/// The places in a method that can fork, each with its simplified guard.
#[derive(Default)]
struct Forks {
    /// With whether more statements can stand beside the run.
    runs: Vec<(Run, Guard, bool)>,
    loops: Vec<(Branches, Guard)>,
    /// With whether the fork was asked for.
    declined: Vec<(Declined, bool)>,
    contract: Option<Contract>,
    /// They were found on the basis that every receiver has exactly the method's class.
    needs_exact_receivers: bool,
    /// For the method's entry: what its open calls must keep to.
    calls: Guard,
}

/// A method that will fork its calls to itself.
pub struct Recursion<'e, 'p> {
    method: Method<'e, 'p>,
    clones: Clones<'p>,
    forks: Forks,
    place: (Node, Span),
}

pub fn propose<'e, 'p>(plan: &mut Plan<'e, 'p>, block: &Block, proposals: &mut Proposals<'e, 'p>) {
    let view = plan.view;
    let Some(Node::Method(decl)) = view.unit.parent(block.parent) else { return };
    let Some(body) = view.unit[decl].body.filter(|_| view.unit[decl].kind == MethodKind::Method) else { return };
    let id = view.typed.method(decl);
    let calls: Vec<ExprId> =
        calls_in(view, Node::Stmt(body)).into_iter().filter(|&call| is_call_of(view, call, id)).collect();
    let branches = calls.len() > 1 || calls.iter().any(|&call| loop_around(view, call).is_some());
    if !branches || plan.is_inside_fork(view.unit[body].span) {
        return;
    }
    let method = Method { id, decl, body, calls, scope: plan.scope(vec![Node::Stmt(body)]) };
    let mut forks = method.forks(plan);
    let mut declined = std::mem::take(&mut forks.declined);
    if let Some(place) = forks.place(plan) {
        match method
            .refuse_unfit(plan)
            .and_then(|()| Clones::of(plan, decl, body, &method.calls, forks.needs_exact_receivers))
        {
            Ok(mut clones) => {
                clones.levels = method.levels(&forks).map(|first| (plan.names.fresh("levels"), first));
                plan.forked.push(view.unit[body].span);

                proposals.add(Rewrite::Recursion(Recursion { method, clones, forks, place }), &[]);
            }
            Err(refusal) => return plan.decline(Pass::Fork, place, refusal),
        }
    } else {
        // A `/*@Fork*/` block is looked at again as plain statements, and a loop as a plain loop.
        declined.retain(|each| !each.1 && loop_in(view, each.0.first).is_none());
    }
    declined.into_iter().for_each(|(declined, is_requested)| statements::decline(plan, declined, is_requested));
}

impl Recursion<'_, '_> {
    pub fn emit(&self, plan: &mut Plan) {
        self.method.rewrite(plan, &self.clones, &self.forks, self.place);
    }
}

impl Forks {
    /// From the first fork to the last.
    fn place(&self, plan: &Plan) -> Option<(Node, Span)> {
        let runs = self.runs.iter().map(|each| (each.0.span(plan.view), each.0.stmts[0]));
        let all: Vec<_> =
            runs.chain(self.loops.iter().map(|each| (plan.view.unit[each.0.whole].span, each.0.whole))).collect();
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
        let is_open = clones::is_overridable(plan, self.id, &self.calls)
            || !plan.effects.of_method(self.id).open_calls.is_empty();
        let readers = is_open.then(|| self.exact_readers()).flatten();
        let exact = readers.and_then(|readers| Some((readers, calls::beside_own(self)?)));
        let asked = match &exact {
            Some((_, guard)) => Some(guard.clone()),
            None if clones::is_overridable(plan, self.id, &self.calls) => None,
            None => calls::throughout(self, MAY_THROW | Limits::SAFE),
        };
        let (asks, known_to_end) = (asked.is_some(), OnceCell::new());
        let ends = || {
            *known_to_end.get_or_init(|| match &exact {
                Some((readers, _)) => self.ends(readers),
                None => asks && self.ends(&[self.id]),
            })
        };
        let basis =
            if exact.is_some() { Basis::ExactReader { ends: &ends } } else { Basis::Recursion { ends: &ends, asks } };
        let (needs_exact_receivers, calls) = (exact.is_some(), asked.unwrap_or_default());
        let by_summaries = Forks { needs_exact_receivers, calls, ..self.forks_on(plan, basis) };
        let may_have_ranges = self.calls.len() > 1 && !by_summaries.declined.is_empty();
        let Some(contract) = may_have_ranges.then(|| self.range_contract()).flatten() else { return by_summaries };
        let by_ranges = self.forks_on(plan, Basis::Ranges(self.id, &contract));
        if by_ranges.runs.len() < by_summaries.runs.len() + by_summaries.loops.len() {
            return by_summaries;
        }
        Forks { contract: Some(contract), calls: calls::throughout(self, MAY_THROW).unwrap_or_default(), ..by_ranges }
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
            for Block { stmts, is_list, .. } in
                Block::under(view, node).into_iter().filter(|list| list.is_list || !is_switch)
            {
                let is_requested = is_requested(plan, node);
                let (runs, declined) = Grouping { plan, basis, is_costly: &is_costly, is_requested }.runs(&stmts);
                let is_apart = |each: &Declined| !is_requested && each.refusal.reason == Reason::EarlyExit;
                forks
                    .declined
                    .extend(declined.into_iter().filter(|each| !is_apart(each)).map(|each| (each, is_requested)));
                for run in runs {
                    match run.guard() {
                        Some(guard) => forks.runs.push((run, guard, is_list)),
                        None => forks.declined.push((
                            Declined { first: run.stmts[0], span: run.span(view), refusal: impossible_guard() },
                            is_requested,
                        )),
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
            let simplified =
                |each: Branches| Ok((each.guard.simplified(&Guard::default()).ok_or_else(impossible_guard)?, each));
            match Branches::of(plan, basis, whole, call).and_then(simplified) {
                Ok((guard, branches)) => forks.loops.push((branches, guard)),
                Err(refusal) => forks.declined.push((Declined { first: whole, span, refusal }, false)),
            }
        }
        forks
    }

    /// Where a call does so little that even asking whether to split would show: how deep a task goes by itself.
    /// The plain copy cannot be stopped or split, so every other recursion stays on its task.
    fn levels(&self, forks: &Forks) -> Option<u8> {
        let (view, body) = (self.scope.view, Node::Stmt(self.body));
        let mut loops = 0;
        view.walk_executed(body, &mut |node| loops += usize::from(view.is_loop(node)));
        let is_light = loops == forks.loops.len()
            && self.other_calls().into_iter().all(|call| callees::is_trivial(self.scope.program, view, call));
        let levels = if loops == 0 { cost::LEVELS_OF_PAIRS } else { cost::LEVELS_OF_LOOPS };
        (is_light && forks.contract.is_none() && !forks.needs_exact_receivers && !forks.traits().may_not_end)
            .then_some(levels)
    }

    fn refuse_unfit(&self, plan: &mut Plan) -> Result<(), Refusal> {
        let (view, body) = (plan.view, Node::Stmt(self.body));
        copying::refuse_uncopyable(plan, body)?;
        let is_try = |node| matches!(node, Node::Stmt(stmt) if matches!(view.unit[stmt].kind, StmtKind::Try(_) | StmtKind::Synchronized { .. }));
        let mut around = self
            .calls
            .iter()
            .flat_map(|&call| view.unit.ancestors(Node::Expr(call)).take_while(move |&node| node != body));
        if around.any(is_try) {
            return Err(Refusal::new(
                Reason::Unsupported,
                "a recursive call is inside a `try`, which would catch its cancellation",
            ));
        }
        if view.unit[self.decl].modifiers.contains(Modifiers::SYNCHRONIZED) {
            return Err(Refusal::new(Reason::Synchronises, "the method is `synchronized`"));
        }
        if callees::lead_back(plan.effects, view, &self.other_calls(), self.id) {
            return Err(Refusal::new(Reason::Unsupported, "the method may also call itself through another"));
        }
        crate::passes::size::grow(plan, body, crate::cost::size::size(view, body))
    }

    fn rewrite(&self, plan: &mut Plan, clones: &Clones, forks: &Forks, place: (Node, Span)) {
        let span = plan.view.unit[self.body].span;
        let is_exact =
            clones.is_overridable() || forks.contract.as_ref().is_some_and(|contract| contract.needs_exact_class);
        let has_guard = forks
            .runs
            .iter()
            .map(|each| &each.1)
            .chain(forks.loops.iter().map(|each| &each.1))
            .any(|guard| !guard.is_empty());
        let message = match &forks.contract {
            Some(_) => "forked the recursive calls, whose ranges are disjoint, when the range lies within the arrays",
            None if is_exact => "forked the recursive calls when the objects have the expected classes",
            None => "forked the recursive calls",
        };
        let site = plan.accept(
            Pass::Fork,
            place,
            has_guard || is_exact || !forks.calls.is_empty() || forks.contract.is_some(),
            message.to_owned(),
        );
        let task = plan.names.fresh("task");
        let (entry, arrived) = self.entry(plan, clones, forks, (site, &task), is_exact);
        let plain = code![span].with(Overrides { patches: clones.patches(None), ..Overrides::default() });
        let forking = self.forking_body(plan, clones, forks, &task);
        let members = clones
            .members(plan, None, plain)
            .into_iter()
            .chain([arrived.unanchored()])
            .chain(clones.members(plan, Some(&task), forking).into_iter().map(Code::unanchored));
        plan.edit(
            span,
            Code::join([entry.block().unanchored()].into_iter().chain(members), &code![Code::line(), Code::line()]),
        );
    }

    /// What is left of the method's own body, and the member to which it leaves the calls that are forked or timed.
    fn entry(
        &self,
        plan: &Plan,
        clones: &Clones,
        forks: &Forks,
        (site, task): (usize, &str),
        is_exact: bool,
    ) -> (Code, Code) {
        let contract = forks.contract.as_ref();
        let shadowed = contract.filter(|contract| contract.needs_shadows(self));
        let mut printer = GuardPrinter::new(&self.scope, &plan.names, &Guard::default());
        let size = contract.map_or_else(|| self.size(), |contract| printer.int(&contract.size));
        let root = Root {
            task: task.to_owned(),
            traits: forks.traits(),
            is_requested: false,
            replays: shadowed.is_some() || clones.restarts(),
        };
        if is_exact {
            printer.push(clones.is_exact(""));
        }
        let arrival = Arrival::new(plan, &self.scope, printer.take(), ("sized", size));
        contract.iter().for_each(|contract| printer.guard(&contract.guard));
        printer.guard(&forks.calls);
        let mut call = clones.delegation(Some(&clones.starting(task)), false);
        if let Some(contract) = shadowed {
            call = self.on_shadows(contract, task, call, &mut printer);
        }
        let (run, plain) = (&arrival.run, clones.delegation(None, true));
        let fast = root.around(plan, &self.scope, run, call);
        let attempt = code!["if (", plan.counted(site, arrival.is_fast_and(printer.take())), ") ", fast.block()];
        let (member, call) = clones.arrived(plan, run, Code::lines([attempt, arrival.timed(plain.clone())]));
        let untimed =
            if plan.options.trace { code![" || ", plan.counted(site, code!["false"])] } else { Code::default() };
        let choice = Code::lines([arrival.declaration(), code!["if (", run, " != null", untimed, ") ", call.block()]]);
        (Code::lines([Code::generated(choice.block()), plain]), member)
    }

    /// The call, with each array argument replaced by its shadow if it has one.
    fn on_shadows(&self, contract: &Contract, task: &str, call: Code, printer: &mut GuardPrinter) -> Code {
        let view = self.scope.view;
        let shadows = contract.written.iter().map(|written| {
            let method = if written.has_rows { "shadowRows" } else { "shadow" };
            java!($task.$method($(printer.path(&written.array)), $(printer.range_or_all(written.range.as_ref())));)
        });
        let arrays = view.unit[self.decl].params.iter().filter(|&&param| view.typed.var_type(param).dims > 0);
        let renames =
            arrays.map(|&param| (param, java!($task.shadowOf($(view.text(view.unit[param].name_span)))))).collect();
        Code::lines([Code::lines(shadows), call.with(Overrides { renames, ..Overrides::default() })])
    }

    /// The sum of the integer parameters, or else the length of an array.
    fn size(&self) -> Code {
        let view = self.scope.view;
        let params = || view.unit[self.decl].params.iter().copied();
        let is_integer =
            |&param: &VarId| matches!(view.typed.var_type(param).primitive(), Some(Primitive::Int | Primitive::Long));
        let sum = Code::join(params().filter(is_integer).map(|param| code![param]), &code![" + "]);
        match params().find(|&param| view.typed.var_type(param).dims > 0) {
            _ if !sum.is_empty() => sum,
            Some(array) => code![array, " == null ? 0 : ", array, ".length"],
            None => code!["0"],
        }
    }

    fn forking_body(&self, plan: &Plan, clones: &Clones, forks: &Forks, task: &str) -> Code {
        let view = plan.view;
        let futures = Futures { plan, task, on_task: &|task| clones.patches(Some(&clones.starting(task))) };
        let tested = |scope: &Scope, guard: &Guard| {
            let mut printer = GuardPrinter::new(scope, &plan.names, &Guard::default());
            printer.guard(guard);
            printer.take()
        };
        let mut patches: Patches = clones.patches(Some(&clones.descending(task)));
        for (run, guard, is_list) in &forks.runs {
            let scope = run.scope(plan);
            let code = futures.run(&scope, run, tested(&scope, guard), Patches::new());
            patches.push((scope.span, if *is_list { code } else { code.block() }));
        }
        for (branches, guard) in &forks.loops {
            let scope = plan.scope(vec![Node::Stmt(branches.whole)]);
            let code = futures.branches(&scope, branches, tested(&scope, guard));
            let is_in_list = matches!(view.unit[branches.whole].parent, Some(Node::Stmt(parent)) if matches!(view.unit[parent].kind, StmtKind::Block(_)));
            patches.push((scope.span, if is_in_list { code } else { code.block() }));
        }
        // Every recursive call must pass a place where the task can be stopped.
        let polls =
            forks.traits().may_not_end && self.calls.iter().any(|&call| !forks.covers(plan, view.unit[call].span));
        let inside = Code::original(inside_braces(view, self.body)).with(Overrides { patches, ..Overrides::default() });
        Code::lines([if polls { code![task, ".poll();"] } else { clones.cut_off(task) }, inside]).block()
    }
}
