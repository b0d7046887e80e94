//! What code reads, writes and may otherwise do.

pub mod library;

pub mod marks;

pub mod numeric;

pub mod path;
pub mod poly;

pub mod sharing;

pub mod summary;

mod analysis;

pub use analysis::{Effects, Piece, Speculation};
