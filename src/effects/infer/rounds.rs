//! Loops whose length is set by a number, and not by the data that they walk.

use super::Walker;
use crate::arith::poly::{Atom, End, Poly};
use crate::effects::summary::{Cause, Rounds};
use crate::flow::induction::{Counter, Motion};
use crate::flow::view::View;
use crate::resolve::Meaning;
use crate::syntax::{BinaryOp, ExprId, ExprKind, Literal, Node, StmtId};

/// A loop with no more iterations than this does not count.
const FEW: i128 = 1 << 12;

impl Walker<'_, '_> {
    /// Walks the body of a loop whose counter moves this far.
    pub(super) fn counting_rounds(
        &mut self,
        (stmt, motion): (StmtId, &Motion),
        distance: Option<&Poly>,
        walk: impl FnOnce(&mut Self),
    ) {
        let view = self.view();
        let most = distance.and_then(|distance| self.bounds.close(distance, End::High, &mut Vec::new()));
        let is_bounded_by_data = |counter: Counter| {
            let is_sized =
                |most: &Poly| most.constant_term() <= FEW && most.atoms().all(|it| matches!(it, Atom::Length(_)));
            most.as_ref().is_some_and(is_sized) || walks_data(view, stmt, motion, &counter)
        };
        if motion.counter.or(motion.long_counter).is_none_or(is_bounded_by_data) {
            return walk(self);
        }
        let own = self.add_rounds(most, false, self.cause(view.unit[stmt].span));
        let outer = self.enclosing_rounds.replace(own);
        walk(self);
        self.enclosing_rounds = outer;
    }

    /// Records a loop of this code or of a callee, inside those around the current point.
    pub(super) fn add_rounds(&mut self, most: Option<Poly>, is_nested: bool, cause: Cause) -> Rounds {
        let most = most.filter(|most| !most.is_vague());
        let rounds = match &self.enclosing_rounds {
            None => Rounds { most, is_nested, cause },
            Some(outer) => {
                let both = most.zip(outer.most.as_ref()).map(|(most, outer)| &most * outer);
                Rounds { most: both.filter(Poly::is_tame), is_nested: true, cause }
            }
        };
        if !self.state.is_dead {
            self.out.add_rounds(rounds.clone());
        }
        rounds
    }
}

/// Whether the bound is a length, or a variable that moves with the counter is in a subscript.
fn walks_data(view: View, stmt: StmtId, motion: &Motion, counter: &Counter) -> bool {
    let is_length = |node| match node {
        Node::Expr(expr) => match &view.unit[expr].kind {
            ExprKind::Call(call) => call.args.is_empty() && (call.name == "length" || call.name == "size"),
            _ => view.typed.meaning(expr) == Meaning::ArrayLength,
        },
        _ => false,
    };
    let is_in_subscript = |var| view.uses_in(var, view.unit[stmt].span).iter().any(|&at| moves_a_subscript(view, at));
    view.holds(Node::Expr(counter.bound), is_length) || motion.steps.iter().any(|step| is_in_subscript(step.var))
}

/// Whether a subscript grows with this value. One that is masked or taken modulo something does not.
fn moves_a_subscript(view: View, value: ExprId) -> bool {
    let Some(Node::Expr(parent)) = view.unit[value].parent else { return false };
    match view.unit[parent].kind {
        ExprKind::Index { index, .. } => index == value,
        ExprKind::Binary { op: BinaryOp::Add | BinaryOp::Sub | BinaryOp::Mul, .. }
        | ExprKind::Parenthesised(_)
        | ExprKind::Step { .. }
        | ExprKind::Cast { .. }
        | ExprKind::Unary { .. } => moves_a_subscript(view, parent),
        ExprKind::Binary { op: BinaryOp::Shl | BinaryOp::Shr | BinaryOp::UShr | BinaryOp::Div, left, right } => {
            let is_small = matches!(view.typed.constant(right), Some(Literal::Int(0..=8)));
            left == value && is_small && moves_a_subscript(view, parent)
        }
        _ => false,
    }
}
