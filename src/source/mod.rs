//! Files, encodings, unicode escapes and spans.

mod class_path;
mod encoding;
mod escapes;
mod file;
mod inputs;
mod interrupt;
mod jimage;
mod paths;
mod span;
mod write;

pub use class_path::ClassPath;
pub use encoding::Encoding;
pub use escapes::{Unescaped, escaped_unit, unescape};
pub use file::{Edited, FileId, SourceFile};
pub use inputs::{Input, Inputs};
pub use interrupt::{Deferral, catch_interrupts};
pub use paths::{failed, real_path, relative_to, slashed};
pub use span::Span;
pub use write::{NewFile, Worth, write_files};
