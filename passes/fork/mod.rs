//! Runs independent work on several threads.

mod loops;
mod tasks;

pub use tasks::recursion::run as recursion;
pub use tasks::statements::is_requested;

use super::block::Block;
use super::plan::Plan;

pub fn run<'e, 'p>(plan: &mut Plan<'e, 'p>, block: &mut Block<'e, 'p>) {
    tasks::statements::run(plan, block);
    loops::run(plan, block);
}
