//! Runs the iterations of a loop on several threads.
//!
//! ```text
//! for (int i = 0; i < n; i++) {           fork: {
//!     out[i] = Math.exp(in[i]);               if (n >= 1500 && Loop.pays(...) && in.length >= n && ...) {
//! }                                               if (new Loop(n).run(part -> { /* iterations of one part */ })) break fork;
//!                                             }
//!                                             /* the original loop */
//!                                         }
//! ```
//!
//! Any order of the iterations gives the same result when:
//!
//! - the range is fixed before the loop starts, and nothing leaves the loop early;
//! - no two iterations touch the same place, one of them writing;
//! - each local that the body assigns is private to an iteration, a function of the counter, or a reduction whose
//!   order does not matter or is kept (`variables`);
//! - the body does no input or output, takes no lock, ignores its thread and starts no observable initialiser;
//! - nothing throws, or all that the iterations wrote can be undone, so that the original loop can run instead and
//!   throw by itself (`recovery`).

mod calls;
mod profit;
mod recovery;
mod rewrite;
mod scratch;
mod stopping;
mod variables;

use crate::dependence::Refusal;
use crate::dependence::conflict::{self, Order};
use crate::dependence::guard::Guard;
use crate::dependence::scope::Scope;
use crate::dependence::shape::{Shape, loop_in};
use crate::effects::summary::Summary;
use crate::options::Pass;
use crate::passes::block::Block;
use crate::passes::group::{Group, is_indexable};
use crate::passes::plan::Plan;
use crate::passes::{copying, cost};
use crate::print::{Code, code};
use crate::report::Reason;
use crate::syntax::{Annotated, ClassKind, ExprKind, Member, MethodKind, Node, StmtId, StmtKind};
use profit::Trigger;
use recovery::Recovery;
use variables::{Role, Variables};

/// A loop that may be forked, and how.
pub struct Fork {
    /// Simplified.
    guard: Guard,
    variables: Variables,
    recovery: Recovery,
    trigger: Trigger,
    /// The body may need a class that is not its own or a superclass.
    may_initialise: bool,
    /// The body writes nothing in the heap, so a task that is given up on can do no harm.
    only_reads: bool,
}

pub fn run<'e, 'p>(plan: &mut Plan<'e, 'p>, block: &mut Block<'e, 'p>) {
    let mut fused = Vec::new();
    for fusion in &mut block.fusions {
        let stmts: Vec<StmtId> = fusion.members.iter().map(|&n| block.stmts[n]).collect();
        let mut scope = fusion.scope.clone();
        // The fork stands below the statements that moved up.
        scope.hoisted.extend(fusion.schedule.up.iter().flat_map(|&n| match &plan.view.unit[block.stmts[n]].kind {
            StmtKind::Local(vars) => vars.as_slice(),
            _ => &[],
        }));
        let place = (scope.nodes[0], scope.span);
        match judge(plan, &scope, &fusion.group, &fusion.guard, false) {
            Ok(fork) => fusion.fork = Some(rewrite::attempt(plan, &scope, &fusion.group, &fork, &fusion.guard)),
            Err(refusal) => plan.decline(Pass::Fork, place, refusal),
        }
        fused.extend(stmts);
    }
    for &stmt in block.stmts.iter().filter(|stmt| !fused.contains(stmt)) {
        if loop_in(plan.view, stmt).is_some()
            && !plan.marks.is_generated(Annotated::Stmt(stmt))
            && let Err(refusal) = fork_one(plan, stmt, block.lightened.contains(&stmt))
        {
            let span = plan.view.unit[stmt].span;
            if plan.marks.is_forked(stmt) && matches!(refusal.reason, Reason::Dependence | Reason::CarriedVariable) {
                plan.warn(
                    "fork-conflict",
                    span,
                    format!("this loop stays in order: {}", refusal.message),
                    refusal.notes.clone(),
                );
            }
            plan.decline(Pass::Fork, (Node::Stmt(stmt), span), refusal);
        }
    }
}

fn fork_one(plan: &mut Plan, stmt: StmtId, is_lightened: bool) -> Result<(), Refusal> {
    refuse_place(plan, stmt)?;
    let shape = Shape::of(plan.view, stmt)?;
    let scope = plan.scope(vec![Node::Stmt(stmt)]).checking_any_receiver();
    variables::refuse_carried(&scope, &shape)?;
    copying::refuse_uncopyable(plan, Node::Stmt(stmt))?;
    let (scope, group, fork) =
        calls::best_reading(&scope, &shape, |scope, group| judge(plan, scope, group, &Guard::default(), is_lightened))?;
    let (attempt, label) = rewrite::attempt(plan, &scope, &group, &fork, &Guard::default());
    plan.edit(scope.span, Plan::generated(code![label, ": ", Code::lines([attempt, code![scope.span]]).block()]));
    Ok(())
}

fn refuse_place(plan: &Plan, stmt: StmtId) -> Result<(), Refusal> {
    let unit = plan.view.unit;
    if plan.is_inside_fork(unit[stmt].span) {
        return Err(Refusal::new(Reason::InsideFork, "the code around this loop is forked"));
    }
    if matches!(plan.view.frame(Node::Stmt(stmt)), Node::Field(_)) {
        // javac accepts a lambda that captures such a local, and makes a class that fails verification.
        return Err(Refusal::new(Reason::Unsupported, "the loop is in a switch expression that initialises a field"));
    }
    let member = Some(plan.view.member(Node::Stmt(stmt)));
    let mut is_before_super = false;
    if let Some(Node::Method(method)) = member
        && unit[method].kind != MethodKind::Method
    {
        let calls_constructor = |&each: &StmtId| matches!(unit[each].kind, StmtKind::Expr(expr) if matches!(unit[expr].kind, ExprKind::ConstructorCall { .. }));
        let mut later = unit[method]
            .body
            .into_iter()
            .flat_map(|body| plan.view.statements(body))
            .filter(|&each| unit[each].span.end > unit[stmt].span.start);
        is_before_super = later.any(|each| calls_constructor(&each));
    }
    let is_static_block = |node| {
        matches!(node, Node::Stmt(body) if matches!(unit[body].parent, Some(Node::Class(class))
        if unit[class].members.iter().any(|member| matches!(*member, Member::Initialiser { is_static: true, body: own } if own == body))))
    };
    if is_before_super {
        return Err(Refusal::new(Reason::Unsupported, "the loop runs before the object is constructed"));
    }
    if member.is_some_and(is_static_block) {
        return Err(Refusal::new(
            Reason::ClassInitialiser,
            "no other thread can run the code of a class that is being initialised",
        ));
    }
    Ok(())
}

/// `known` holds wherever the fork will stand.
fn judge(plan: &mut Plan, scope: &Scope, group: &Group, known: &Guard, is_lightened: bool) -> Result<Fork, Refusal> {
    let first = group.first();
    refuse_place(plan, first.shape.whole)?;
    copying::refuse_unassigned(scope)?;
    if !group.loops.iter().all(|each| is_indexable(scope, each)) {
        return Err(Refusal::new(
            Reason::Unsupported,
            "only an array or a `List` that is an `ArrayList` can be split among threads",
        ));
    }
    let mut variables = Variables::of(plan, scope, group)?;
    let mut summary = Summary::default();
    let mut guard = Guard::default();
    for each in &group.loops {
        summary.merge(&each.summary);
        guard.add(each.guard.clone().and(each.header_guard.clone()).and(each.range_survives(scope, each)?));
    }
    summary.cost.is_guess |= is_lightened;
    variables
        .roles
        .extend(scratch::take_out(scope, group, &mut summary).into_iter().map(|array| (array, Role::Scratch)));
    guard.add(conflict::independent(scope, &summary, &summary, Order::Iterations(&group.space))?);
    let recovery = Recovery::of(scope, group, &summary)?;
    recovery.stopping.refuse_uncopyable(plan)?;
    guard.add(recovery.guard.clone());
    guard.limit_calls(recovery.calls);
    guard.add(Guard::non_negative([group.space.reach()]));
    let guard = guard
        .simplified(known)
        .ok_or_else(|| Refusal::new(Reason::Dependence, "the iterations are independent only when there are none"))?;
    if !scope.can_test(&guard) {
        return Err(Refusal::new(Reason::Unsupported, "the guard would need a variable that is not in scope"));
    }
    calls::refuse_hopeless(plan, scope, &summary)?;
    let trigger = profit::trigger(plan, scope, group, &summary, (&guard, &recovery, &variables))?;
    crate::passes::size::grow(plan, scope.nodes[0], cost::FORK_BYTES + guard.tests.len() * cost::TEST_BYTES)?;
    let is_own = |class| {
        plan.program.class(class).kind != ClassKind::Interface && plan.program.is_subclass(scope.class, class)
            || class == scope.class
    };
    let may_initialise =
        !summary.open_calls.is_empty() || summary.initialisations.iter().any(|each| !is_own(each.class));
    let only_reads = summary.writes().next().is_none();

    plan.forked.extend(group.loops.iter().map(|each| plan.view.unit[each.shape.body].span));
    Ok(Fork { guard, variables, recovery, trigger, may_initialise, only_reads })
}
