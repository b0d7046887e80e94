//! Moves code only where that gains something: costly work below an exit that does not need it, a costly invariant
//! call out of its loop, and the statements between two loops that can then be fused.

mod gather;
mod hoist;
mod sink;

use super::block::Block;
use super::plan::Plan;

pub fn run<'e, 'p>(plan: &mut Plan<'e, 'p>, block: &mut Block<'e, 'p>) {
    sink::run(plan, block);
    hoist::run(plan, block);
    gather::run(plan, block);
}
