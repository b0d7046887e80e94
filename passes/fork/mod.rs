//! Runs independent work on several threads.

mod arrival;
mod choice;
mod loops;
mod remedies;
mod stages;
mod tasks;

pub use loops::{Fork, ForkedLoop, propose as loops};
pub use stages::StagedLoop;
pub use stages::streams::{ForkedStream, propose as streams};
pub use tasks::recursion::{Recursion, propose as recursion};
pub use tasks::statements::{Tasks, is_requested, propose as statements};
