//! Whether the program obeys its annotations, and the least bounds that it would obey.
//!
//! `typing` checks the owners of expressions. A body's effects come from the one inference, run so that a call of a
//! bounded method counts with its bound; `bounds` compares them with the method's own. A declaration that is in error is
//! reported once, and raises no errors where it is used.

mod bounds;
mod check;
mod least;
mod spelling;
mod stale;
#[cfg(test)]
mod tests;
mod typing;

pub use bounds::verb;
pub use check::check;
pub use least::{Least, Purpose, least_bounds};
pub use stale::stale_summaries;
