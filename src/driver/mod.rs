//! One run from decoded files to checked outputs, shared by the command line and the library. It touches no disk.
//!
//! No edited file leaves this module without having been parsed again.

mod load;
mod rewrite;
pub mod support;
mod threads;

pub use load::Loaded;
pub use rewrite::{Outcome, checked_edit};
pub use threads::on_large_stacks;

/// Called as each file is finished.
pub type Tick<'a> = &'a (dyn Fn() + Sync);
