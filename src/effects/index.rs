//! The symbol that stands for "which iteration" in the summary of one iteration.

use crate::arith::poly::Atom;
use crate::flow::induction::{Motion, start};
use crate::flow::view::View;
use crate::syntax::{Literal, StmtId, StmtKind};

/// The atom for the loop's counter, or for the number of the iteration where that goes by its number.
pub fn index_atom(view: View, stmt: StmtId, motion: &Motion) -> Option<Atom> {
    if let StmtKind::ForEach { var, .. } = view.unit[stmt].kind {
        return Some(Atom::Index(var, 0, i32::MAX - 2));
    }
    let Some(counter) = motion.counter.filter(|counter| !counter.is_numbered(view)) else {
        return motion.any_counter().map(|counter| Atom::Index(counter.step.var, 0, i32::MAX - 1));
    };
    let first = match start(view, stmt, counter.step.var).and_then(|start| view.typed.constant(start)) {
        Some(Literal::Int(first)) => Some(first),
        _ => None,
    };
    Some(match counter.is_rising {
        true => Atom::Index(counter.step.var, first.unwrap_or(i32::MIN), i32::MAX - 1),
        false => Atom::Index(counter.step.var, i32::MIN + 1, first.unwrap_or(i32::MAX)),
    })
}
