//! Java text lowered to a typed tree in arenas. Nothing outside this module sees tree-sitter.

mod tree;
mod walk;

pub use tree::*;

/// Why a file has no tree.
#[derive(Clone, Debug)]
pub struct SyntaxError {
    pub offset: u32,
    pub message: String,
}

/// Parses one file. Spans point into `text`, whatever unicode escapes it holds.
pub fn parse(text: &str) -> Result<Unit, SyntaxError> {
    todo!()
}
