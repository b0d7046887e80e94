//! An error or warning about a place in the source.

use crate::source::{FileId, Span};

#[derive(Clone, Debug)]
pub struct Diagnostic {
    pub severity: Severity,
    /// Stable, in kebab case.
    pub code: &'static str,
    pub file: FileId,
    pub span: Span,
    pub message: String,
    pub notes: Vec<Note>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Severity {
    Error,
    Warning,
}

/// Another place that matters to a diagnostic or a site.
#[derive(Clone, Debug)]
pub struct Note {
    pub file: FileId,
    pub span: Span,
    pub message: String,
}

impl Severity {
    pub fn name(self) -> &'static str {
        match self {
            Severity::Error => "error",
            Severity::Warning => "warning",
        }
    }
}
