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

use crate::options::Pass;
use crate::passes::block::Block;
use crate::passes::fuse_loops;
use crate::passes::plan::Plan;

pub fn run<'e, 'p>(plan: &mut Plan<'e, 'p>, block: &mut Block<'e, 'p>) {
    let mut candidates = fuse_loops::find(plan, block);
    for fusion in candidates.fusions.iter_mut().filter(|fusion| fusion.schedule.moved() > 0) {
        let (first, last, moved) =
            (fusion.members[0], fusion.members[fusion.members.len() - 1], fusion.schedule.moved());
        let place = fuse_loops::place(plan, block, first, last);
        let message = format!(
            "moved {moved} statement{} from between {} loops",
            if moved == 1 { "" } else { "s" },
            fusion.members.len()
        );
        if plan.runs(Pass::FuseLoops) {
            fusion.reorder_site = Some(plan.accept(Pass::Reorder, place, !fusion.schedule.guard.is_empty(), message));
        } else if fusion.schedule.up.is_empty() && fusion.schedule.down.is_empty() {
            let site = plan.accept(Pass::Reorder, place, false, message);
            fuse_loops::move_only(plan, block, fusion, plan.count(site, true));
            block.pinned.extend_from_slice(&block.stmts[first..=last]);
        }
    }
    block.candidates = Some(candidates);
}
