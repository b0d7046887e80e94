//! Files, encodings, unicode escapes and spans.

mod escapes;
mod file;
mod span;

pub use escapes::{Unescaped, escaped_unit, unescape};
pub use file::{FileId, SourceFile};
pub use span::Span;
