//! What code reads, writes and may otherwise do.

pub mod annotations;

pub mod exported;

pub mod library;

pub mod marks;

pub mod numeric;

pub mod path;
pub mod poly;

pub mod sharing;

pub mod summary;

pub mod counters;
pub mod locals;
pub mod written;

mod analysis;
mod call_graph;
mod infer;
mod initialisers;
mod looping;

pub use analysis::{Assumed, Effects, Piece, Speculation};
pub use initialisers::Timing;
