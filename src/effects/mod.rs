//! What code reads, writes and may otherwise do.

pub mod annotations;

pub mod exported;
pub mod hopes;

pub mod summary;
pub mod trace;

mod analysis;
mod call_graph;
mod index;
mod infer;
mod initialisers;
mod looping;

pub use analysis::{Assumed, Effects, Given, Piece, Speculation};
pub use index::index_atom;
pub use initialisers::Timing;
