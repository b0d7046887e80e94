//! Whether a costly call may run once before its loop, or only after an exit that does not need it.

use super::exceptions::{ends_soon, might_hang};
use super::hazards::final_write;
use super::statements::{self, Step};
use super::{conflict, loops, open};
use crate::cost;
use crate::effects::summary::Hazard;
use crate::effects::{Piece, Speculation};
use crate::flow::induction::runs_once;
use crate::flow::view::View;
use crate::guard::copying::{can_part_declaration, refuse_unassigned, refuse_uncopyable};
use crate::guard::scope::Scope;
use crate::guard::{FileContext, Guard, Refusal, Verdict};
use crate::nest::shape::{Form, Shape};
use crate::report::Reason;
use crate::syntax::{ExprId, ExprKind, Node, StmtId, StmtKind, VarId};

/// How many calls of one loop are looked at.
const MAX_CALLS: usize = 16;

/// The outermost calls that every iteration makes with the same locals, and that compute without writing.
pub fn costly_invariant_calls(cx: &FileContext, shape: &Shape) -> Vec<ExprId> {
    let view = cx.view;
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
        let is_wanted = is_invariant && is_used && !view.loses_suppression(expr, span) && runs_once(view, expr, shape.body) && is_worth_hoisting(cx, expr);
        calls.extend(is_wanted.then_some(expr));
        !is_wanted
    });
    calls
}

fn is_worth_hoisting(cx: &FileContext, call: ExprId) -> bool {
    let summaries = cx.effects.of_pieces(cx.view.file, &[Piece::Expr(call)], Speculation::LikelyClasses);
    summaries.iter().all(|summary| {
        let is_known = !summary.is_barrier();
        let is_costly = cost::is_costly(&summary.cost) || open::calls_marked_receiver(cx, call, summary);
        is_known && summary.writes().next().is_none() && (is_costly || summary.endless().is_some())
    })
}

/// A guard under which the loop has an iteration, and its header does nothing observable.
pub fn is_entered(cx: &FileContext, scope: &mut Scope, shape: &Shape) -> Verdict {
    if matches!(shape.form, Form::Each { iterable, .. } if cx.view.typed.type_of(iterable).dims == 0) {
        let each = loops::analyse(scope, std::slice::from_ref(shape), &[], Speculation::LikelyClasses)?.remove(0);
        return Ok(each.guard.and(each.header_guard).and(Guard::non_negative([each.space.reach()])));
    }
    let header = loops::analyse_header(scope, shape, Speculation::LikelyClasses)?;
    if cx.options.cost_model && header.space.distance().as_constant().is_some_and(|trips| trips < 2) {
        return Err(Refusal::new(Reason::Unprofitable, "the loop runs at most once"));
    }
    Ok(header.guard.and(header.header_guard).and(Guard::non_negative([header.space.reach()])))
}

pub fn may_run_first(scope: &Scope, shape: &Shape, whole: &Step, call: &Step) -> Verdict {
    let mut guard = call.understood.clone()?;
    if !call.summary.touches_nothing() || whole.summary.synchronises() {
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
        guard.add(quiet.map_or_else(|| ends_soon(scope, &call.summary, None).map_err(hangs), Ok)?);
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

pub fn is_worth_sinking(cx: &FileContext, init: ExprId) -> bool {
    let summaries = cx.effects.of_pieces(cx.view.file, &[Piece::Expr(init)], Speculation::LikelyClasses);
    summaries.iter().all(|summary| {
        summary.hazard(Hazard::Unknown).is_none()
            && summary.writes().next().is_none()
            && (cost::is_costly(&summary.cost) || open::calls_marked_receiver(cx, init, summary))
    })
}

pub fn may_sink(cx: &FileContext, scope: &Scope, stmts: &[StmtId], var: VarId) -> Verdict {
    refuse_uncopyable(cx, scope.nodes[0])?;
    refuse_unassigned(scope)?;
    let steps = statements::analyse(
        scope,
        &stmts.iter().map(|&stmt| Piece::Stmt(stmt)).collect::<Vec<_>>(),
        Speculation::LikelyClasses,
    );
    let own: &Step = &steps[0];
    let mut guard = own.understood.clone()?;
    guard.add(own.no_throw.clone().map_err(|cause| {
        Refusal::new(Reason::MayThrow, format!("{} may throw, and the exit would skip that", scope.describe(&cause)))
            .noting(&cause, "this may throw")
    })?);
    if let Some(cause) = own.summary.endless() {
        return Err(Refusal::new(
            Reason::MayNotEnd,
            format!("{} may never end, and the exit would skip that", scope.describe(cause)),
        ));
    }
    if own.mentions.iter().any(|mention| mention.assignment.is_some()) {
        return Err(Refusal::new(Reason::CarriedVariable, "the initialiser assigns another local"));
    }
    for other in &steps[1..] {
        if own.summary.touches_nothing()
            && !other.summary.synchronises()
            && final_write(scope, &other.summary).is_none()
        {
            statements::locals_independent(scope, own, other)?;
        } else {
            guard.add(statements::data_independent(scope, own, other)?);
        }
    }
    let guard = guard
        .simplified(&Guard::default())
        .ok_or_else(|| Refusal::new(Reason::MayThrow, "the initialiser always throws"))?;
    let ty = cx.view.typed.var_type(var);
    if !guard.is_empty()
        && (ty.primitive().is_none() || !can_part_declaration(cx.view, var) || (cx.options.cost_model && guard.scans()))
    {
        return Err(Refusal::new(
            Reason::Unprofitable,
            "the value could be put off only under a guard that is costly or cannot be written",
        ));
    }
    Ok(guard)
}
