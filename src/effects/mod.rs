//! What code reads, writes and may otherwise do.

pub mod library;
