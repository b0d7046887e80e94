//! Loops that end because each iteration moves one of several cursors, as in a merge or a scan from both ends.

use super::assignment::completes;
use super::induction::Parts;
use super::view::View;
use crate::resolve::{Meaning, Type};
use crate::syntax::{BinaryOp, ExprId, ExprKind, Node, StmtId, StmtKind, VarId};

/// `tests` are the conjuncts of the condition. The body must have no `continue`.
pub fn ends(view: View, parts: &Parts, tests: &[ExprId], is_invariant: &dyn Fn(VarId) -> bool) -> bool {
    let is_fixed = |expr: ExprId| match view.unit[expr].kind {
        ExprKind::Field { target, .. } if view.typed.meaning(expr) == Meaning::ArrayLength => {
            view.local(target).is_some_and(is_invariant)
        }
        _ => view.typed.constant(expr).is_some() || view.local(expr).is_some_and(is_invariant),
    };
    let mut steps = Vec::new();
    for &test in tests {
        let (low, high) = match view.unit[test].kind {
            ExprKind::Binary { op: BinaryOp::Lt, left, right } => (left, right),
            ExprKind::Binary { op: BinaryOp::Gt, left, right } => (right, left),
            _ => continue,
        };
        let side = |expr: ExprId, by| match is_fixed(expr) {
            _ if view.typed.type_of(expr) != Type::INT => None,
            true => Some(Vec::new()),
            false => steps_of(view, parts, view.local(expr)?, by),
        };
        steps.extend(
            side(low, 1).zip(side(high, -1)).into_iter().flat_map(|(rising, falling)| [rising, falling].concat()),
        );
    }
    !steps.is_empty() && always_steps(view, parts.body, &steps)
}

/// The assignments of a cursor into an array, if all step it by this much and no iteration makes two. So it cannot wrap.
fn steps_of(view: View, parts: &Parts, var: VarId, by: i32) -> Option<Vec<ExprId>> {
    let body = view.unit[parts.body].span;
    let mut header = parts.condition.iter().chain(parts.update);
    header.all(|&it| !view.assigned_in(Node::Expr(it)).contains(&var)).then_some(())?;
    let uses = view.uses_in(var, body);
    let steps: Vec<ExprId> = uses.iter().filter_map(|&at| view.assignment_to(at)).collect();
    let inside =
        |expr: ExprId| view.unit.ancestors(Node::Expr(expr)).take_while(|&it| body.contains(view.unit.span(it)));
    let is_step = |&at: &ExprId| {
        matches!(view.unit[at].kind, ExprKind::Step { by: own, .. } if i32::from(own) == by)
            && !inside(at).any(|it| view.is_loop(it))
    };
    let exclude_each_other = |a: ExprId, b: ExprId| {
        inside(a).any(|node| {
            let Node::Stmt(stmt) = node else { return false };
            let holds = |branch: StmtId, it: ExprId| view.unit[branch].span.contains(view.unit[it].span);
            matches!(view.unit[stmt].kind, StmtKind::If { then, otherwise: Some(otherwise), .. } if holds(then, a) && holds(otherwise, b))
        })
    };
    let is_subscript = |&at: &ExprId| {
        let whole = view.assignment_to(at).unwrap_or(at);
        matches!(view.unit[whole].parent, Some(Node::Expr(it)) if matches!(view.unit[it].kind, ExprKind::Index { .. }))
    };
    let are_apart = (0..steps.len()).all(|later| steps[..later].iter().all(|&it| exclude_each_other(it, steps[later])));
    (steps.iter().all(is_step) && are_apart && uses.iter().any(is_subscript)).then_some(steps)
}

/// Whether the statement makes one of these steps whenever it completes.
fn always_steps(view: View, stmt: StmtId, steps: &[ExprId]) -> bool {
    let is_conditional = |node| match node {
        Node::Expr(it) => matches!(
            view.unit[it].kind,
            ExprKind::Conditional { .. }
                | ExprKind::Switch(_)
                | ExprKind::Binary { op: BinaryOp::And | BinaryOp::Or, .. }
        ),
        _ => false,
    };
    match &view.unit[stmt].kind {
        StmtKind::Block(stmts) => stmts.iter().any(|&it| always_steps(view, it, steps)),
        &StmtKind::If { then, otherwise: Some(otherwise), .. } => {
            [then, otherwise].into_iter().all(|it| !completes(view, it) || always_steps(view, it, steps))
        }
        StmtKind::Expr(_) | StmtKind::Local(_) => steps.iter().any(|&step| {
            view.unit[stmt].span.contains(view.unit[step].span)
                && !view.unit.ancestors(Node::Expr(step)).take_while(|&it| it != Node::Stmt(stmt)).any(is_conditional)
        }),
        _ => false,
    }
}
