//! Files, encodings, unicode escapes and spans.

mod file;
mod span;

pub use file::{FileId, SourceFile};
pub use span::Span;
