//! Computes a costly call once, before the loop that repeats it.
//!
//! ```text
//! for (int i = 0; i < n; i++)             if (n > 0) {
//!     a[i] /= harmonic(terms);                final double harmonicValue = harmonic(terms);
//!                                             for (int i = 0; i < n; i++) a[i] /= harmonicValue;
//!                                         } else { /* the original loop */ }
//! ```
//!
//! The call writes nothing, returns a primitive, and the loop changes nothing that it reads, so each run gives the same
//! value. Every iteration makes it and the guard knows that there is one, so no work is added. It now runs earlier than
//! the start of the first iteration: that is unobservable if it returns normally, or if nothing came before it.

use crate::dependence::exceptions::{ends_soon, might_hang};
use crate::dependence::guard::Guard;
use crate::dependence::loops;
use crate::dependence::scope::Scope;
use crate::dependence::shape::{Form, Shape, loop_in};
use crate::dependence::statements::{self, Step};
use crate::dependence::{Refusal, Verdict, conflict};
use crate::effects::summary::Hazard;
use crate::effects::{Piece, Speculation};
use crate::flow::induction::runs_once;
use crate::flow::view::View;
use crate::options::Pass;
use crate::passes::block::Block;
use crate::passes::plan::Plan;
use crate::passes::{copying, cost};
use crate::print::{Code, GuardPrinter, Overrides, code};
use crate::report::Reason;
use crate::syntax::{ExprId, ExprKind, Node, StmtKind};

/// How many calls of one loop are looked at.
const MAX_CALLS: usize = 16;

pub fn run(plan: &mut Plan, block: &mut Block) {
    let view = plan.view;
    for stmt in block.stmts.clone() {
        let Some(shape) = loop_in(view, stmt).and_then(|_| Shape::of(view, stmt).ok()) else { continue };
        let calls = costly_invariant_calls(plan, &shape);
        if !calls.is_empty() && hoist(plan, &shape, &calls) {
            block.pinned.push(stmt);
            block.lightened.push(stmt);
        }
    }
}

/// The outermost calls that every iteration makes with the same locals, and that compute without writing.
fn costly_invariant_calls(plan: &Plan, shape: &Shape) -> Vec<ExprId> {
    let view = plan.view;
    let span = view.unit[shape.stmt].span;
    let first_jump = shape.continues.first().map_or(span.end, |&jump| view.unit[jump].span.start);
    let mut assigned = None;
    let mut calls = Vec::new();
    view.unit.walk(Node::Stmt(shape.body), &mut |node| {
        let Node::Expr(expr) = node else { return matches!(node, Node::Stmt(stmt) if matches!(view.unit[stmt].kind, StmtKind::Block(_) | StmtKind::Expr(_) | StmtKind::Local(_))) };
        let is_call = matches!(view.unit[expr].kind, ExprKind::Call(_)) && view.typed.type_of(expr).primitive().is_some();
        if !is_call || calls.len() == MAX_CALLS || view.unit[expr].span.end > first_jump {
            return !matches!(view.unit[expr].kind, ExprKind::Lambda { .. });
        }
        let assigned = assigned.get_or_insert_with(|| view.assigned_in(Node::Stmt(shape.stmt)));
        let is_invariant = view.outer_mentions(node).iter().all(|mention| !view.is_declared_in(mention.var, span) && !assigned.contains(&mention.var));
        let is_used = !matches!(view.unit[expr].parent, Some(Node::Stmt(stmt)) if matches!(view.unit[stmt].kind, StmtKind::Expr(_)));
        let is_wanted = is_invariant && is_used && !view.loses_suppression(expr, span) && runs_once(view, expr, shape.body) && is_costly_query(plan, expr);
        calls.extend(is_wanted.then_some(expr));
        !is_wanted
    });
    calls
}

fn is_costly_query(plan: &Plan, call: ExprId) -> bool {
    let summaries = plan.effects.of_pieces(plan.view.file, &[Piece::Expr(call)], Speculation::LikelyClasses);
    summaries.iter().all(|summary| {
        let is_known = !summary.is_barrier();
        let is_costly = cost::is_costly(&summary.cost) || cost::calls_marked_receiver(plan, call, summary);
        is_known && summary.writes().next().is_none() && (is_costly || summary.endless().is_some())
    })
}

fn hoist(plan: &mut Plan, shape: &Shape, calls: &[ExprId]) -> bool {
    let view = plan.view;
    let whole = Node::Stmt(shape.whole);
    let mut scope = plan.scope(vec![whole]);
    let pieces: Vec<_> =
        std::iter::once(Piece::Stmt(shape.whole)).chain(calls.iter().map(|&call| Piece::Expr(call))).collect();
    let steps = statements::analyse(&scope, &pieces, Speculation::LikelyClasses);
    let entered = copying::refuse_uncopyable(plan, whole)
        .and_then(|()| copying::refuse_unassigned(&scope))
        .and_then(|()| is_entered(plan, &mut scope, shape));
    let mut guard = entered.clone().unwrap_or_default();
    let mut hoisted = Vec::new();
    for (&call, step) in calls.iter().zip(&steps[1..]) {
        let verdict = entered.clone().and_then(|_| may_run_first(&scope, shape, &steps[0], step));
        let growth = if hoisted.is_empty() { crate::passes::size::size(view, whole) } else { 0 };
        match verdict
            .and_then(|more| guard.clone().and(more).simplified(&Guard::default()).ok_or_else(never))
            .and_then(|all| crate::passes::size::grow(plan, whole, growth).map(|()| all))
        {
            Ok(all) => {
                guard = all;
                hoisted.push(call);
            }
            Err(refusal) => plan.decline(Pass::Reorder, (step.node, view.unit[call].span), refusal),
        }
    }
    if !hoisted.is_empty() {
        write(plan, &scope, &guard, &hoisted);
    }
    !hoisted.is_empty()
}

fn never() -> Refusal {
    Refusal::new(Reason::MayThrow, "the call could move only under a guard that can never hold")
}

/// A guard under which the loop has an iteration, and its header does nothing observable.
fn is_entered(plan: &Plan, scope: &mut Scope, shape: &Shape) -> Verdict {
    if matches!(shape.form, Form::Each { iterable, .. } if plan.view.typed.type_of(iterable).dims == 0) {
        let each = loops::analyse(scope, std::slice::from_ref(shape), &[], Speculation::LikelyClasses)?.remove(0);
        return Ok(each.guard.and(each.header_guard).and(Guard::non_negative([each.space.reach()])));
    }
    let header = loops::analyse_header(scope, shape, Speculation::LikelyClasses)?;
    if plan.options.cost_model && header.space.distance().as_constant().is_some_and(|trips| trips < 2) {
        return Err(Refusal::new(Reason::Unprofitable, "the loop runs at most once"));
    }
    Ok(header.guard.and(header.header_guard).and(Guard::non_negative([header.space.reach()])))
}

fn may_run_first(scope: &Scope, shape: &Shape, whole: &Step, call: &Step) -> Verdict {
    let mut guard = call.understood.clone()?;
    if !call.summary.touches_nothing() || whole.summary.hazard(Hazard::Synchronises).is_some() {
        guard.add(whole.understood.clone()?);
        guard.add(conflict::independent(scope, &whole.summary, &call.summary, conflict::Order::Any)?);
    }
    let counter_shows =
        shape.counted().is_some_and(|counted| !counted.is_declared_here && scope.outlives_a_throw(counted.var));
    if comes_first(scope.view, shape, call.node) && !counter_shows {
        return Ok(guard);
    }
    guard.add(call.no_throw.clone().map_err(|cause| {
        let message = format!("{} may throw, and the first iteration has effects before it", scope.describe(&cause));
        Refusal::new(Reason::MayThrow, message).noting(&cause, "this may throw")
    })?);
    if let Some(endless) = call.summary.endless() {
        guard.add(whole.understood.clone()?);
        guard.add(whole.no_throw.clone().map_err(|cause| might_hang(scope, &cause, endless))?);
    } else if let Some(rounds) = call.summary.rounds.first() {
        let hangs = |_| might_hang(scope, &scope.cause(whole.node), &rounds.cause);
        let quiet =
            whole.understood.clone().ok().zip(whole.no_throw.clone().ok()).map(|(known, quiet)| known.and(quiet));
        guard.add(quiet.map_or_else(|| ends_soon(scope, &call.summary, None, false).map_err(hangs), Ok)?);
    }
    Ok(guard)
}

/// Whether an iteration does nothing before the call but read locals and constants.
fn comes_first(view: View, shape: &Shape, call: Node) -> bool {
    let is_idle = |node: Node| match node {
        Node::Expr(expr) => {
            view.typed.constant(expr).is_some()
                || (view.local(expr).is_some() && view.typed.type_of(expr).primitive().is_some())
        }
        _ => false,
    };
    let takes_element_safely = match shape.form {
        Form::Each { var, iterable } => view
            .typed
            .type_of(iterable)
            .element()
            .is_some_and(|element| element.primitive().is_some() && view.typed.var_type(var).primitive().is_some()),
        Form::Counted(_) => true,
    };
    let mut inner = call;
    while takes_element_safely && inner != Node::Stmt(shape.body) {
        let Some(outer) = view.unit.parent(inner) else { return false };
        let (mut is_reached, mut is_first) = (false, true);
        view.unit.children(outer, &mut |child| {
            is_reached |= child == inner;
            is_first &= is_reached || is_idle(child);
        });
        let allocates_first = matches!(outer, Node::Expr(expr) if matches!(view.unit[expr].kind, ExprKind::New(_)));
        if !is_first || allocates_first {
            return false;
        }
        inner = outer;
    }
    takes_element_safely
}

fn write(plan: &mut Plan, scope: &Scope, guard: &Guard, calls: &[ExprId]) {
    let view = plan.view;
    let mut printer = GuardPrinter::new(scope, &plan.names, &Guard::default());
    printer.guard(guard);
    let condition = printer.take();
    let mut overrides = Overrides::default();
    let mut statements = Vec::new();
    for &call in calls {
        let ExprKind::Call(called) = &view.unit[call].kind else { continue };
        let (name, span) = (plan.names.fresh(&format!("{}Value", called.name)), view.unit[call].span);
        let ty = plan.program.source_name(view.typed.type_of(call)).unwrap_or_default();
        statements.push(code!["final ", ty, " ", &name, " = ", Code::original(span).unanchored(), ";"]);
        overrides.patches.push((span, code![name]));
    }
    statements.push(code![scope.span].with(overrides));
    let quoted: Vec<_> = calls.iter().map(|&call| scope.quote(view.file, view.unit[call].span)).collect();
    let message = format!("computes {} once, before the loop", quoted.join(" and "));
    let site = plan.accept(Pass::Reorder, (scope.nodes[0], scope.span), condition.is_some(), message);
    let code = match condition {
        Some(condition) => code![
            "if (",
            plan.counted(site, condition),
            ") ",
            Code::lines(statements).block(),
            " else ",
            Code::original(scope.span).block()
        ],
        None => Code::lines([plan.count(site, true), Code::lines(statements)]).block(),
    };
    plan.edit(scope.span, Plan::generated(code));
}
