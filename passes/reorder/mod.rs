//! Moves code only where that gains something: costly work below an exit that does not need it, a costly invariant
//! call out of its loop, and the statements between two loops that can then be fused.

pub mod gather;
pub mod hoist;
pub mod sink;
