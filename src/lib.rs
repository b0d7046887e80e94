//! Plait reads Java source and writes Java source that behaves the same and runs faster.
#![allow(dead_code, unused_variables, unused_imports)] // SCAFFOLD

mod source;

mod syntax;

mod resolve;

mod effects;

mod dependence;

mod print;

mod report;

#[path = "../passes/mod.rs"]
mod passes;

mod options;

mod pipeline;
