//! What one run found, ready to be written out.

use super::{Diagnostic, Site};
use crate::profile::Profile;
use crate::source::{FileId, SourceFile};
use crate::syntax::lombok::Limit;
use serde::Serialize;

pub struct Report<'a> {
    pub files: &'a [SourceFile],
    pub changed: usize,
    /// Why each file without a tree has none.
    pub skipped: &'a [Diagnostic],
    pub calls: Calls,
    pub sites: &'a [Site],
    /// That of each file.
    pub packages: Vec<String>,
    pub profile: Option<&'a Profile>,
    pub lombok: Vec<(FileId, &'a Limit)>,
}

#[derive(Clone, Copy, Serialize)]
pub struct Calls {
    pub total: usize,
    /// Those for which no declaration was found.
    pub unresolved: usize,
}

impl Report<'_> {
    pub(super) fn file(&self, file: FileId) -> &SourceFile {
        &self.files[file.0 as usize]
    }

    pub(super) fn package(&self, site: &Site) -> &str {
        &self.packages[site.file.0 as usize]
    }

    pub(super) fn why_skipped(&self, problem: &Diagnostic) -> String {
        let (file, at) = (self.file(problem.file), problem.span.start);
        format!("line {}, column {}: {}", file.line(at), file.column(at), problem.message)
    }
}

/// "1 file", "2 files".
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
