//! The passes.

use crate::options::Options;
use crate::report::{Diagnostic, Site};
use crate::resolve::Program;
use crate::source::{FileId, Span};

/// What the passes made of one file.
#[derive(Default)]
pub struct Rewritten {
    /// Sorted and disjoint. Text outside them does not change.
    pub edits: Vec<(Span, String)>,
    pub sites: Vec<Site>,
    pub warnings: Vec<Diagnostic>,
    /// The package in which the new code expects the run-time support, if it calls it.
    pub runtime_package: Option<String>,
}
