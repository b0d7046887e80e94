//! Forks the costly statements and operands of one block, and those of a `/*@Fork*/` block.
//!
//! The run is copied under a guard, with the original as its fallback; its declarations move above both. Unasked, it
//! takes only calls that run a loop or a recursion.

use super::futures::{Futures, Patches};
use super::grouping::{Declined, Grouping, Run, is_conflict, is_plainly_declared};
use super::root::Root;
use crate::cost;
use crate::dependence::tasks::callees::{self, calls_in, is_call_of};
use crate::dependence::tasks::calls::is_worth_asking;
use crate::dependence::tasks::legality::Basis;
use crate::effects::summary::Cost;
use crate::flow::block::{Block, declared, has_identifier};
use crate::guard::scope::Scope;
use crate::guard::{Guard, Refusal, Verdict, copying};
use crate::options::Pass;
use crate::passes::fork::arrival::Arrival;
use crate::passes::plan::Plan;
use crate::passes::{Proposals, Rewrite};
use crate::print::declarations::bare_declaration;
use crate::print::{Code, GuardPrinter, Overrides, code};
use crate::report::Reason;
use crate::source::Span;
use crate::syntax::{Annotated, ExprId, ExprKind, MethodKind, Node, StmtId, StmtKind, VarId};

/// A run of statements that will be forked.
pub struct Tasks {
    run: Run,
    /// Simplified.
    guard: Guard,
    is_requested: bool,
}

pub fn propose<'e, 'p>(plan: &mut Plan<'e, 'p>, block: &Block, proposals: &mut Proposals<'e, 'p>) {
    let view = plan.view;
    let is_requested = is_requested(plan, block.parent);
    let calls: Vec<ExprId> = block.stmts.iter().flat_map(|&stmt| own_calls(plan, stmt)).collect();
    if (calls.len() < 2 && !is_requested) || !can_hold_fork(plan, block) {
        return;
    }
    let method = plan.scope(vec![Node::Stmt(block.stmts[0])]).method;
    let is_own = |call| method.is_some_and(|method| is_call_of(view, call, method));
    let works = |call| callees::is_costly(plan.effects, view, call) || is_worth_asking(plan, call);
    let costly: Vec<ExprId> = calls.into_iter().filter(|&call| is_requested || !is_own(call) && works(call)).collect();
    if costly.len() < 2 && !is_requested {
        return;
    }
    let is_costly = |call| costly.contains(&call);
    for stretch in free_stretches(plan, block, proposals) {
        let (runs, declined) =
            Grouping { plan, basis: Basis::Summaries, is_costly: &is_costly, is_requested }.runs(&stretch);
        // Code that prints, leaves, or feeds one call from another was never a candidate.
        let is_site = |each: &Declined| {
            is_requested
                || !matches!(each.refusal.reason, Reason::InputOutput | Reason::EarlyExit | Reason::CarriedVariable)
        };
        declined.into_iter().filter(is_site).for_each(|each| decline(plan, each, is_requested));
        for run in runs {
            match judge(plan, &run, is_requested) {
                Ok(guard) => {
                    let stmts = run.stmts.clone();
                    proposals.add(Rewrite::Tasks(Tasks { run, guard, is_requested }), &stmts);
                }
                Err(refusal) => {
                    decline(plan, Declined { first: run.stmts[0], span: run.span(view), refusal }, is_requested)
                }
            }
        }
    }
}

/// Whether the node is a `/*@Fork*/` block.
pub fn is_requested(plan: &Plan, node: Node) -> bool {
    matches!(node, Node::Stmt(stmt) if plan.marks.is_forked(stmt) && matches!(plan.view.unit[stmt].kind, StmtKind::Block(_)))
}

pub fn decline(plan: &mut Plan, Declined { first, span, refusal }: Declined, is_requested: bool) {
    if is_requested && is_conflict(&refusal) {
        plan.warn(
            "fork-conflict",
            span,
            format!("these statements stay in order: {}", refusal.message),
            refusal.notes.clone(),
        );
    }
    plan.decline(Pass::Fork, (Node::Stmt(first), span), refusal);
}

pub fn impossible_guard() -> Refusal {
    Refusal::new(Reason::MayAlias, "the guard that would make these independent can never hold")
}

/// The calls that a statement makes outside any loop or nested list of statements.
fn own_calls(plan: &Plan, stmt: StmtId) -> Vec<ExprId> {
    let view = plan.view;
    match &view.unit[stmt].kind {
        StmtKind::Expr(_) | StmtKind::Local(_) | StmtKind::Return(_) => calls_in(view, Node::Stmt(stmt)),
        &StmtKind::If { then, otherwise: None, .. } => match view.statements(then).as_slice() {
            &[only] if matches!(view.unit[only].kind, StmtKind::Expr(_)) => calls_in(view, Node::Stmt(only)),
            _ => Vec::new(),
        },
        _ => Vec::new(),
    }
}

/// Whether a lambda can stand here, in code that another thread can run.
fn can_hold_fork(plan: &Plan, block: &Block) -> bool {
    let (view, first) = (plan.view, Node::Stmt(block.stmts[0]));
    let is_arrow_arm = !block.is_list
        && !matches!(block.parent, Node::Stmt(stmt) if !matches!(view.unit[stmt].kind, StmtKind::Switch(_)));
    let member = view.unit.ancestors(first).take_while(|node| !matches!(node, Node::Class(_))).last();
    let Some(Node::Method(method)) = member else { return false };
    let calls_constructor_later = |body| {
        view.statements(body).iter().any(|&stmt| {
            view.unit[stmt].span.end > view.unit.span(first).start
                && matches!(view.unit[stmt].kind, StmtKind::Expr(expr) if matches!(view.unit[expr].kind, ExprKind::ConstructorCall { .. }))
                && stmt != block.stmts[0]
        })
    };
    let is_unconstructed =
        view.unit[method].kind != MethodKind::Method && view.unit[method].body.is_some_and(calls_constructor_later);
    !is_arrow_arm && !is_unconstructed && !plan.is_inside_fork(view.unit.span(first))
}

/// The stretches of statements that no other rewrite has claimed.
fn free_stretches(plan: &Plan, block: &Block, proposals: &Proposals) -> Vec<Vec<StmtId>> {
    let unit = plan.view.unit;
    let is_taken = |&stmt: &StmtId| {
        proposals.is_claimed(stmt)
            || plan.marks.is_kept(Annotated::Stmt(stmt))
            || matches!(unit[stmt].kind, StmtKind::Expr(expr) if matches!(unit[expr].kind, ExprKind::ConstructorCall { .. }))
    };
    block.stmts.split(is_taken).map(<[StmtId]>::to_vec).collect()
}

fn judge(plan: &mut Plan, run: &Run, is_requested: bool) -> Verdict {
    let (view, scope) = (plan.view, run.scope(plan));
    let guard = run.guard().ok_or_else(impossible_guard)?;
    if guard.tests.iter().any(|test| scope.leaks_this(test)) {
        return Err(Refusal::new(Reason::Unsupported, "the guard would pass on an object that is being constructed"));
    }
    scope.nodes.iter().try_for_each(|&node| copying::refuse_uncopyable(plan, node))?;
    for (position, &stmt) in run.stmts.iter().enumerate() {
        let clashes =
            |var: VarId| scope.nodes[..position].iter().any(|&node| has_identifier(view, node, view.unit[var].name));
        if let Some(var) =
            declared(view, &[stmt]).into_iter().find(|&var| clashes(var) || !is_plainly_declared(view, var))
        {
            return Err(Refusal::new(
                Reason::Unsupported,
                format!("the declaration of `{}` cannot move above a guard", view.unit[var].name),
            ));
        }
    }
    if plan.options.cost_model && !is_requested {
        refuse_unprofitable(&scope, run)?;
    }
    let bytes: usize = scope.nodes.iter().map(|&node| cost::size::size(view, node)).sum();
    crate::passes::size::grow(
        plan,
        scope.nodes[0],
        bytes + 2 * cost::FORK_BYTES + guard.tests.len() * cost::TEST_BYTES,
    )?;
    plan.forked.push(scope.span);
    Ok(guard)
}

impl Tasks {
    pub fn emit(&self, plan: &mut Plan, block: &Block) {
        let (Tasks { run, guard, .. }, scope) = (self, self.run.scope(plan));
        let mut message = format!("forked {} independent parts", run.parts.len() + 1);
        message.extend((!guard.is_empty()).then(|| format!(" when {}", guard.in_words())));
        let site = plan.accept(Pass::Fork, (scope.nodes[0], scope.span), !guard.is_empty(), message);
        let (task, is_requested) = (plan.names.fresh("task"), self.is_requested);
        let root = Root { task, traits: run.traits(), is_requested, replays: false };
        let (arrival, condition) = self.arrival(plan, &scope);
        let (declarations, assignments) = hoisted(plan, run);
        let futures = Futures { plan, task: &root.task, on_task: &|_| Vec::new() };
        let fast = root.around(plan, &scope, &arrival.run, futures.run(&scope, run, None, assignments.clone()));
        let fallback = code![scope.span].with(Overrides { patches: assignments, ..Overrides::default() });
        let condition = plan.counted(site, arrival.is_fast_and(condition));
        let choice = Code::lines([arrival.declaration(), code!["if (", condition, ") ", fast.block()]]).unanchored();
        let all =
            Code::lines([declarations, Code::generated(code![choice, " else ", arrival.timed(fallback)].block())]);
        plan.edit(scope.span, if block.is_list { all } else { all.block() });
    }

    /// The arrival, with an estimate where one can be written, and the guard.
    fn arrival(&self, plan: &Plan, scope: &Scope) -> (Arrival, Option<Code>) {
        let mut printer = GuardPrinter::new(scope, &plan.names, &Guard::default());
        printer.classes(&self.guard);
        let computable =
            sides(&self.run).into_iter().filter(|cost| plan.options.cost_model && scope.can_compute(&cost.operations));
        let mut estimates = Vec::new();
        for cost in computable.filter(|cost| cost.operations.as_constant().is_none() || !cost.is_guess) {
            let estimate = printer.estimate(&cost.operations);
            if cost.operations.as_constant().is_none() {
                printer.push(code![&estimate, " >= ", least_work(cost).to_string()]);
            }
            estimates.push(estimate);
        }
        let kind = if estimates.len() == 2 && !self.is_requested { "estimated" } else { "sized" };
        let size = match estimates.is_empty() {
            true => code!["0"],
            false => code!["(long) (", Code::join(estimates, &code![" + "]), ")"],
        };
        let arrival = Arrival::new(plan, scope, printer.take(), (kind, size));
        printer.guard(&self.guard);
        (arrival, printer.take())
    }
}

/// The run's declarations without their values, and the changes that make assignments of the original ones.
fn hoisted(plan: &Plan, run: &Run) -> (Code, Patches) {
    let unit = plan.view.unit;
    let (mut declarations, mut assignments) = (Vec::new(), Patches::new());
    for &stmt in &run.stmts {
        for var in declared(plan.view, &[stmt]) {
            let head = Span::new(unit[stmt].span.start, unit[var].name_span.end);
            declarations.push(match unit[var].ty {
                Some(_) => code![Code::original(head).unanchored(), ";"],
                None => bare_declaration(plan.view, var),
            });
            assignments.push((head, code![var]));
        }
    }
    (Code::lines(declarations), assignments)
}

/// The costs of the first two things that will run side by side.
fn sides(run: &Run) -> [&Cost; 2] {
    [&run.parts[0].1.overtaken_cost, &run.parts[0].1.cost]
}

/// What a side must be estimated at. A guess gets the benefit of the doubt, as it will be measured.
fn least_work(cost: &Cost) -> i128 {
    if cost.is_guess { cost::FORK_WORK / cost::GUESS_MARGIN } else { cost::FORK_WORK }
}

fn refuse_unprofitable(scope: &Scope, run: &Run) -> Result<(), Refusal> {
    let is_small = |cost: &&Cost| cost.operations.as_constant().is_some_and(|work| work < least_work(cost));
    if sides(run).iter().any(is_small) {
        return Err(Refusal::new(Reason::Unprofitable, "one side does too little work to repay a fork"));
    }
    let calls: Vec<ExprId> = scope.nodes.iter().flat_map(|&node| calls_in(scope.view, node)).collect();
    if scope.method.is_some_and(|method| callees::lead_back(scope.effects, scope.view, &calls, method)) {
        return Err(Refusal::new(
            Reason::Unprofitable,
            "the calls lead back to this method, so every level would pay for the test",
        ));
    }
    Ok(())
}
