//! Integers and the names of objects as symbols, and what can be proved of them.

pub mod linear;
pub mod path;
pub mod poly;
