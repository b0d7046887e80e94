//! A small relational prover for the integers and array bounds of one method at a time.
//!
//! It runs the method symbolically, along each path, with its helpers inlined. A state holds linear facts in exact
//! arithmetic; a result that is not proved to fit its type becomes an unknown, which is how wrapping is respected.
//! Loops and joins keep the candidate facts that survive to a fixed point (Flanagan and Leino, "Houdini, an Annotation
//! Assistant for ESC/Java"), and Fourier-Motzkin elimination decides each candidate.
//!
//! It runs only on demand, within a budget of steps. Running out of steps, or meeting a construct that is not
//! modelled, proves nothing. Errors of the virtual machine do not count as throws.

mod arithmetic;
mod arrays;
mod calls;
mod expressions;
mod fields;
mod loops;
mod machine;
mod ranges;
mod shape;
mod state;
mod statements;

#[cfg(test)]
mod tests;

pub use fields::Invariants;
pub use machine::Harmless;
pub use ranges::{Extent, Holder, MAX_END, RangeContract, loops_end, range_contract};
