//! Reduces a file to the tokens that the grammar has to see.
//!
//! Unicode escapes are translated, each run of space and comments becomes one space, quoted literals are emptied, and
//! ignorable characters leave names. So the grammar's own, looser rules for these never apply, and it has half as much
//! to read. Every byte that is kept remembers where it was written.

use super::{MAX_OPEN_BRACKETS, SyntaxError};
use crate::source::{Span, Unescaped};

/// The reduced text of a file.
#[derive(Default)]
pub struct Code {
    pub text: String,
    pub comments: Vec<Span>,
    /// Each comment that opens with `/*@`, after the position in `text` of the next token.
    pub marked_comments: Vec<(u32, Span)>,
    /// The written offset of each position in `text`, its end included.
    origins: Vec<u32>,
}

impl Code {
    /// Where a position in the reduced text was written.
    pub fn offset(&self, position: u32) -> u32 {
        self.origins[position as usize]
    }
}

pub fn scan(written: &str) -> Result<Code, SyntaxError> {
    let source = Unescaped::new(written);
    let text = source.text.strip_suffix('\x1a').unwrap_or(&source.text);
    let mut scanner = Scanner { source: &source, text, at: 0, open_brackets: Vec::new(), code: Code::default() };
    while let Some(&byte) = text.as_bytes().get(scanner.at) {
        scanner.step(byte)?;
    }
    if let Some(&open) = scanner.open_brackets.last() {
        return Err(scanner.error(open, format!("this `{}` is never closed", &text[open..=open])));
    }
    scanner.code.origins.push(scanner.offset(text.len()));
    Ok(scanner.code)
}

/// Whether the character can continue a name. Beyond ASCII, the grammar has the last word.
pub fn is_name_part(character: char) -> bool {
    character.is_ascii_alphanumeric() || matches!(character, '_' | '$') || !character.is_ascii()
}

struct Scanner<'a> {
    source: &'a Unescaped<'a>,
    text: &'a str,
    at: usize,
    open_brackets: Vec<usize>,
    code: Code,
}

impl Scanner<'_> {
    fn step(&mut self, byte: u8) -> Result<(), SyntaxError> {
        let rest = &self.text[self.at..];
        match byte {
            _ if is_space(byte) => self.skip(rest.bytes().take_while(|&byte| is_space(byte)).count()),
            b'/' if rest.starts_with("//") => {
                self.comment(rest.bytes().position(is_line_end).unwrap_or(rest.len()));
            }
            b'/' if rest.starts_with("/*") => {
                let length = block_comment_length(rest);
                self.comment(length.ok_or_else(|| self.error(self.at, "this comment is never closed"))?);
            }
            b'"' | b'\'' => {
                let length = quoted_length(rest).ok_or_else(|| self.error(self.at, "this literal is never closed"))?;
                self.emit(if byte == b'"' { "\"s\"" } else { "'c'" }, length);
            }
            b'(' | b'[' | b'{' => self.open_bracket()?,
            b')' => self.close_bracket(b'(')?,
            b']' => self.close_bracket(b'[')?,
            b'}' => self.close_bracket(b'{')?,
            b'!'..=b'~' => self.keep(1),
            _ => self.unusual_character()?,
        }
        Ok(())
    }

    fn comment(&mut self, length: usize) {
        let span = Span::new(self.offset(self.at), self.offset(self.at + length));
        let is_marked = self.text[self.at..].starts_with("/*@");
        self.skip(length);
        self.code.comments.push(span);
        if is_marked {
            self.code.marked_comments.push((self.code.text.len() as u32, span));
        }
    }

    fn open_bracket(&mut self) -> Result<(), SyntaxError> {
        if self.open_brackets.len() == MAX_OPEN_BRACKETS {
            return Err(self.error(self.at, format!("brackets nest deeper than the limit of {MAX_OPEN_BRACKETS}")));
        }
        self.open_brackets.push(self.at);
        self.keep(1);
        Ok(())
    }

    fn close_bracket(&mut self, partner: u8) -> Result<(), SyntaxError> {
        let bracket = |at: usize| &self.text[at..=at];
        match self.open_brackets.pop() {
            Some(open) if self.text.as_bytes()[open] == partner => {
                self.keep(1);
                Ok(())
            }
            Some(open) => {
                let message = format!("this `{}` is not closed before the next `{}`", bracket(open), bracket(self.at));
                Err(self.error(open, message))
            }
            None => Err(self.error(self.at, format!("this `{}` closes nothing", bracket(self.at)))),
        }
    }

    fn unusual_character(&mut self) -> Result<(), SyntaxError> {
        let character = self.text[self.at..].chars().next().unwrap_or_default();
        if is_ignorable(character) && self.code.text.ends_with(is_name_part) {
            self.at += character.len_utf8();
        } else if is_ignorable(character) || character.is_control() || character.is_whitespace() {
            return Err(self.error(self.at, format!("the character U+{:04X} is not allowed here", character as u32)));
        } else {
            self.keep(character.len_utf8());
        }
        Ok(())
    }

    fn skip(&mut self, length: usize) {
        if self.code.text.ends_with(' ') { self.at += length } else { self.emit(" ", length) }
    }

    fn keep(&mut self, length: usize) {
        self.emit(&self.text[self.at..self.at + length], length);
    }

    /// Puts `replacement` in the place of the next `length` bytes.
    fn emit(&mut self, replacement: &str, length: usize) {
        self.code.text.push_str(replacement);
        let offset = self.offset(self.at);
        self.code.origins.resize(self.code.text.len(), offset);
        self.at += length;
    }

    fn offset(&self, at: usize) -> u32 {
        self.source.written_offset(at as u32)
    }

    fn error(&self, at: usize, message: impl Into<String>) -> SyntaxError {
        SyntaxError::new(self.offset(at), message)
    }
}

/// The length of the string, text block or character literal that opens `text`, if it is closed.
pub fn quoted_length(text: &str) -> Option<usize> {
    let bytes = text.as_bytes();
    let quote = bytes.get(..if text.starts_with("\"\"\"") { 3 } else { 1 })?;
    let mut at = quote.len();
    loop {
        match *bytes.get(at)? {
            b'\\' => at += 2,
            byte if is_line_end(byte) && quote.len() == 1 => return None,
            byte if byte == quote[0] && bytes[at..].starts_with(quote) => return Some(at + quote.len()),
            _ => at += 1,
        }
    }
}

fn block_comment_length(text: &str) -> Option<usize> {
    text.match_indices('/').map(|(at, _)| at + 1).find(|&end| end >= 4 && text.as_bytes()[end - 2] == b'*')
}

fn is_space(byte: u8) -> bool {
    matches!(byte, b' ' | b'\t' | b'\x0c') || is_line_end(byte)
}

fn is_line_end(byte: u8) -> bool {
    matches!(byte, b'\n' | b'\r')
}

/// `Character.isIdentifierIgnorable`: most control characters, and Unicode's format characters.
fn is_ignorable(character: char) -> bool {
    matches!(character as u32,
        0..=8 | 0xE..=0x1B | 0x7F..=0x9F | 0xAD | 0x600..=0x605 | 0x61C | 0x6DD | 0x70F | 0x890..=0x891 | 0x8E2
        | 0x180E | 0x200B..=0x200F | 0x202A..=0x202E | 0x2060..=0x2064 | 0x2066..=0x206F | 0xFEFF | 0xFFF9..=0xFFFB
        | 0x110BD | 0x110CD | 0x13430..=0x1343F | 0x1BCA0..=0x1BCA3 | 0x1D173..=0x1D17A | 0xE0001 | 0xE0020..=0xE007F)
}
