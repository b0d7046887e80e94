//! Java text lowered to a typed tree in arenas. Nothing outside this module sees tree-sitter.
//!
//! `scan` reduces the text to its tokens, `grammar` parses those, `concrete` copies the result, and `lower`
//! builds the [`Unit`].
//! Where the grammar allows two readings, the tree holds the one that `javac` takes, or the file is refused.

mod concrete;
mod grammar;
mod literal;
pub mod lombok;
mod lower;
mod scan;
#[cfg(test)]
mod tests;
mod tree;
mod walk;

pub use tree::*;

/// The largest file that is parsed.
pub const MAX_FILE_BYTES: usize = 32 << 20;

/// How many brackets of any kind may be open at once.
pub const MAX_OPEN_BRACKETS: usize = 1_000;

/// How deep the tree may be. Each term of a chain of operators or calls, and each `else if`, is one level.
pub const MAX_DEPTH: usize = 10_000;

/// Why a file has no tree.
#[derive(Clone, Debug)]
pub struct SyntaxError {
    pub offset: u32,
    pub message: String,
}

/// Parses one file. Spans point into `text`, whatever unicode escapes it holds.
///
/// Recurses as deep as the tree, so a file near [`MAX_DEPTH`] needs a worker's large stack.
pub fn parse(text: &str) -> Result<Unit, SyntaxError> {
    if text.len() > MAX_FILE_BYTES {
        return Err(SyntaxError::new(0, format!("the file is larger than the limit of {} MiB", MAX_FILE_BYTES >> 20)));
    }
    let code = scan::scan(text)?;
    let mut spelling = code.text.clone().into_bytes();
    loop {
        let tree = concrete::Tree::new(&code, grammar::parse(&code, &mut spelling)?)?;
        match lower::lower(text, &code, &tree)? {
            lower::Outcome::Done(unit) => return Ok(*unit),
            lower::Outcome::Misread(words) => {
                for (at, word) in words {
                    spelling[at..at + word.len()].copy_from_slice(word.as_bytes());
                }
            }
        }
    }
}

impl SyntaxError {
    fn new(offset: u32, message: impl Into<String>) -> SyntaxError {
        SyntaxError { offset, message: message.into() }
    }
}
