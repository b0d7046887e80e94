//! Plait reads Java source and writes Java source that behaves the same and runs faster.
//!
//! Most users want the `transform` program. [`Transformer`] does its main job on sources held in memory.

// A module uses only those above it, which `tests/it/layers.rs` checks. The blank lines keep rustfmt from sorting them.
mod source;

mod syntax;

mod resolve;

mod profile;

mod options;

mod report;

mod flow;

mod arith;

mod library;

mod escape;

mod recursion;

mod effects;

mod contracts;

mod guard;

mod nest;

mod cost;

mod dependence;

mod print;

mod export;

#[path = "../passes/mod.rs"]
mod passes;

mod pipeline;

mod driver;

mod api;

mod cli;

pub use api::{Error, Output, Transformer};
#[doc(hidden)]
pub use cli::run_command_line;
