//! Runs independent work on several threads.

mod arrival;
mod loops;
mod remedies;
mod tasks;

pub use loops::{Fork, ForkedLoop, propose as loops};
pub use tasks::recursion::{Recursion, propose as recursion};
pub use tasks::statements::{Tasks, is_requested, propose as statements};
