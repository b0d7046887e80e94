//! When it pays to run the costly parts of a loop ahead.

use crate::effects::summary::{Hazard, Summary};
use crate::flow::view::View;
use crate::options::Options;
use crate::syntax::{ExprId, ExprKind};

/// What a length or a bound is taken to be.
const MIDDLING: i128 = 32;

/// What a call is taken to cost if it may not end, or if any class may answer it.
const UNKNOWN_WORK: i128 = 300;

/// About what the code around a staged loop compiles to, beside the copies of the loop.
pub const STAGE_BYTES: usize = 160;

/// The longest loop that is staged with its costly statements in it. The method then holds those twice, and a longer one
/// was measured to halve the speed of both copies.
pub const MAX_REPEATED_BYTES: usize = 250;

/// The least work that makes a unit. Handing over its inputs and its result costs about a third of that.
pub fn least_work(options: &Options) -> i128 {
    if options.cost_model { 120 } else { super::COSTLY_CALL }
}

/// Roughly the simple operations that the code takes.
pub fn work(summary: &Summary) -> i128 {
    let terms = summary.cost.operations.terms().iter().filter(|term| term.1 > 0);
    let known = terms
        .map(|(atoms, factor)| factor.saturating_mul(MIDDLING.saturating_pow(atoms.len() as u32)))
        .fold(0, i128::saturating_add);
    let is_unknown = summary.hazard(Hazard::RecursionBranches).is_some()
        || !summary.open_calls.is_empty()
        || summary.endless().is_some();
    known.saturating_add(if is_unknown { UNKNOWN_WORK } else { 0 })
}

/// The work of a unit that stands in so many inner loops.
pub fn repeated(summary: &Summary, loops: usize) -> i128 {
    work(summary).saturating_mul(MIDDLING.saturating_pow(loops as u32))
}

/// Whether it is a few values written out. Those tend to be sizes or cases, whose work is too uneven to share.
pub fn is_short_list(view: View, elements: ExprId) -> bool {
    matches!(view.unit[view.unit.bare(elements)].kind, ExprKind::NewArray { init: Some(items), .. }
        if matches!(&view.unit[items].kind, ExprKind::ArrayInit(items) if items.len() <= 8))
}
