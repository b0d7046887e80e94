//! A piece of output before it is laid out.

use crate::flow::marks::GENERATED;
use crate::source::Span;
use crate::syntax::VarId;

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Code {
    pub(super) bits: Vec<Bit>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) enum Bit {
    Text(String),
    Local(VarId),
    Source { span: Span, with_edits: bool },
    SiteId(usize),
    Line,
    Indented(Code),
    Unanchored(Code),
    With(Box<Overrides>, Code),
}

/// Changes to the original text, wherever it is printed inside some code.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Overrides {
    /// No variable may lead back to itself.
    pub renames: Vec<(VarId, Code)>,
    /// No edit or other patch may start or end inside one without containing it or lying within it.
    pub patches: Vec<(Span, Code)>,
}

/// Joins text, locals, spans and other code. Whole statements read better in [`java!`](super::java).
macro_rules! code {
    ($($part:expr),* $(,)?) => {{
        let mut code = $crate::print::Code::default();
        $(code.push($part);)*
        code
    }};
}
pub(crate) use code;

impl Code {
    /// The original text, with no other edit applied inside it.
    pub fn original(span: Span) -> Code {
        if span.start == span.end { Code::default() } else { Bit::Source { span, with_edits: false }.into() }
    }

    /// The id of the site with this position in its file's list.
    pub fn site_id(site: usize) -> Code {
        Bit::SiteId(site).into()
    }

    /// Marks a statement or member as Plait's own, so that a second run leaves it alone.
    pub fn generated(code: Code) -> Code {
        code![GENERATED, Code::line(), code]
    }

    pub fn line() -> Code {
        Bit::Line.into()
    }

    /// One part a line. Empty parts take none.
    pub fn lines(parts: impl IntoIterator<Item = Code>) -> Code {
        Code::join(parts.into_iter().filter(|part| !part.is_empty()), &Code::line())
    }

    pub fn join(parts: impl IntoIterator<Item = Code>, separator: &Code) -> Code {
        let mut all = Code::default();
        for (n, part) in parts.into_iter().enumerate() {
            if n > 0 {
                all.push(separator.clone());
            }
            all.push(part);
        }
        all
    }

    /// The statements in braces.
    pub fn block(self) -> Code {
        if self.is_empty() {
            code!["{", Code::line(), "}"]
        } else {
            code!["{", code![Code::line(), self].indented(), Code::line(), "}"]
        }
    }

    /// Its line breaks go one level deeper.
    pub fn indented(self) -> Code {
        Bit::Indented(self).into()
    }

    /// A copy, or a moved statement: where line numbers are kept, it takes no line of its own.
    pub fn unanchored(self) -> Code {
        if self.is_empty() { self } else { Bit::Unanchored(self).into() }
    }

    pub fn with(self, overrides: Overrides) -> Code {
        if self.is_empty() { self } else { Bit::With(Box::new(overrides), self).into() }
    }

    /// Whether it is just this variable.
    pub fn is_local(&self, var: VarId) -> bool {
        matches!(self.bits.as_slice(), [Bit::Local(own)] if *own == var)
    }

    pub fn is_empty(&self) -> bool {
        self.bits.is_empty()
    }

    pub fn push(&mut self, part: impl Into<Code>) {
        self.bits.append(&mut part.into().bits);
    }
}

impl From<Bit> for Code {
    fn from(bit: Bit) -> Code {
        Code { bits: vec![bit] }
    }
}

impl From<String> for Code {
    fn from(text: String) -> Code {
        if text.is_empty() { Code::default() } else { Bit::Text(text).into() }
    }
}

impl From<&str> for Code {
    fn from(text: &str) -> Code {
        text.to_owned().into()
    }
}

impl From<&String> for Code {
    fn from(text: &String) -> Code {
        text.clone().into()
    }
}

impl From<&Code> for Code {
    fn from(code: &Code) -> Code {
        code.clone()
    }
}

/// The variable's name, or the one that it has been given here.
impl From<VarId> for Code {
    fn from(var: VarId) -> Code {
        Bit::Local(var).into()
    }
}

/// The original text, with the edits that lie inside it.
impl From<Span> for Code {
    fn from(span: Span) -> Code {
        if span.start == span.end { Code::default() } else { Bit::Source { span, with_edits: true }.into() }
    }
}

/// A literal for text that has no quote, backslash or line break. It is ASCII, so that every encoding can write it.
pub fn string_literal(text: &str) -> String {
    let unit = |unit: u16| match u8::try_from(unit) {
        Ok(byte) if byte.is_ascii() => char::from(byte).to_string(),
        _ => format!("\\u{unit:04x}"),
    };
    format!("\"{}\"", text.encode_utf16().map(unit).collect::<String>())
}
