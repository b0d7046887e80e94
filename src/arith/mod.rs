//! Integers and the names of objects as symbols, and what can be proved of them.

pub mod cover;
pub mod domain;
pub mod linear;
pub mod path;
pub mod poly;
pub mod prover;
