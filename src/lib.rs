//! Plait reads Java source and writes Java source that behaves the same and runs faster.
//!
//! Most users want the `transform` program. [`Transformer`] does its main job on sources held in memory.

mod source;

mod syntax;

mod resolve;

mod flow;

mod arith;

mod library;

mod escape;

mod effects;

mod dependence;

mod print;

mod profile;

mod report;

#[path = "../passes/mod.rs"]
mod passes;

mod options;

mod pipeline;

mod driver;

mod api;

mod cli;

pub use api::{Error, Output, Transformer};
#[doc(hidden)]
pub use cli::run_command_line;
