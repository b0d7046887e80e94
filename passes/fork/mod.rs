//! Runs independent work on several threads.

mod loops;

use super::block::Block;
use super::plan::Plan;

pub fn run<'e, 'p>(plan: &mut Plan<'e, 'p>, block: &mut Block<'e, 'p>) {
    loops::run(plan, block);
}
