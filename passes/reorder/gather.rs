//! Brings loops together, where they can then be fused.
//!
//! ```text
//! for (...) a[i] = i;                 version = version * 31;
//! version = version * 31;             for (...) a[i] = i;
//! for (...) b[i] = a[i];              for (...) b[i] = a[i];
//! ```
//!
//! The schedule and its argument are those of `fuse_loops`. Where that pass runs too, the moves share its guard; on its
//! own, this one makes only moves that need none.

use crate::flow::block::Block;
use crate::options::Pass;
use crate::passes::fuse_loops::{self, Fusion};
use crate::passes::plan::Plan;
use crate::passes::{Proposals, Rewrite};

pub fn propose<'e, 'p>(plan: &mut Plan<'e, 'p>, block: &Block, proposals: &mut Proposals<'e, 'p>) {
    if plan.runs(Pass::FuseLoops) {
        return;
    }
    for fusion in fuse_loops::find(plan, block, proposals).fusions {
        if fusion.schedule.moved() > 0 && fusion.schedule.up.is_empty() && fusion.schedule.down.is_empty() {
            let window = fusion.window(block);
            proposals.add(Rewrite::Gather(fusion), window);
        }
    }
}

pub fn emit(plan: &mut Plan, block: &Block, fusion: &Fusion) {
    let count = record(plan, fusion).map(|site| plan.count(site, true));
    fusion.move_only(plan, block, count.unwrap_or_default());
}

/// The site that takes the credit for the statements that a fusion moves.
pub fn record(plan: &mut Plan, fusion: &Fusion) -> Option<usize> {
    let moved = Some(fusion.schedule.moved()).filter(|&moved| moved > 0 && plan.runs(Pass::Reorder))?;
    let message = format!(
        "moved {moved} statement{} from between {} loops",
        if moved == 1 { "" } else { "s" },
        fusion.members.len()
    );
    Some(plan.accept(
        Pass::Reorder,
        (fusion.scope.nodes[0], fusion.scope.span),
        !fusion.schedule.guard.is_empty(),
        message,
    ))
}
