//! One Java file, decoded.

use super::Span;
use std::path::PathBuf;

/// A file's position in the list of inputs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct FileId(pub u32);

pub struct SourceFile {
    /// As the user named it.
    pub path: PathBuf,
    /// Which of the paths on the command line it was found under.
    pub root: usize,
    /// Decoded, with its own line ends and with unicode escapes as written. Every span points into this.
    pub text: String,
    line_starts: Vec<u32>,
}

impl SourceFile {
    pub fn from_text(path: impl Into<PathBuf>, text: String) -> SourceFile {
        let bytes = text.as_bytes();
        let ends_line = |at: usize| bytes[at] == b'\n' || (bytes[at] == b'\r' && bytes.get(at + 1) != Some(&b'\n'));
        let line_starts = std::iter::once(0).chain((0..bytes.len()).filter(|&at| ends_line(at)).map(|at| at as u32 + 1)).collect();
        SourceFile { path: path.into(), root: 0, text, line_starts }
    }

    pub fn slice(&self, span: Span) -> &str {
        &self.text[span.range()]
    }

    /// The line of an offset, from 1.
    pub fn line(&self, offset: u32) -> u32 {
        self.line_starts.partition_point(|&start| start <= offset) as u32
    }

    /// Where the line that holds `offset` begins.
    pub fn line_start(&self, offset: u32) -> u32 {
        self.line_starts[self.line(offset) as usize - 1]
    }

    /// The column of an offset in characters, from 1.
    pub fn column(&self, offset: u32) -> u32 {
        self.slice(Span::new(self.line_start(offset), offset)).chars().count() as u32 + 1
    }
}
