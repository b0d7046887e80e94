//! Templates that read as the Java which they print.
//!
//! genco lays out the template's own lines. Its items here are pieces of [`Code`], which the renderer fills in later: it
//! alone knows a local's name and a span's edits at the place where they end up.

use super::code::Code;
use crate::source::Span;
use crate::syntax::VarId;
use genco::fmt::{self, Indentation, VecWriter};
use genco::tokens::{FormatInto, Tokens};
use std::cell::RefCell;
use std::fmt::Write;

/// Java, in which `$name` and `$(expression)` stand for text, numbers, locals, spans and other code. A line that comes out
/// empty is dropped.
macro_rules! java {
    ($($template:tt)*) => {
        $crate::print::lower(&::genco::quote! { $($template)* })
    };
}
pub(crate) use java;

/// Stands for the next piece. No Java source that a template holds has it.
const HOLE: char = '\0';

genco::impl_lang! {
    pub Java {
        type Config = RefCell<Vec<Code>>;
        type Format = ();
        type Item = Any;
    }

    Piece(Code) {
        fn format(&self, out: &mut fmt::Formatter<'_>, pieces: &RefCell<Vec<Code>>, _: &()) -> fmt::Result {
            pieces.borrow_mut().push(self.clone());
            out.write_char(HOLE)
        }
    }
}

impl FormatInto<Java> for VarId {
    fn format_into(self, tokens: &mut Tokens<Java>) {
        tokens.append(Code::from(self));
    }
}

impl FormatInto<Java> for Span {
    fn format_into(self, tokens: &mut Tokens<Java>) {
        tokens.append(Code::from(self));
    }
}

pub fn lower(template: &Tokens<Java>) -> Code {
    let (mut writer, pieces) = (VecWriter::new(), RefCell::default());
    let layout = fmt::Config::from_lang::<Java>().with_indentation(Indentation::Tab);
    template.format(&mut writer.as_formatter(&layout), &pieces, &()).expect("writing to memory cannot fail");
    let mut pieces = pieces.into_inner().into_iter();
    let mut all = Code::default();
    for text in writer.into_vec() {
        let mut line = Code::default();
        for (n, between) in text.trim_start_matches('\t').split(HOLE).enumerate() {
            line.push(if n == 0 { Code::default() } else { pieces.next().unwrap_or_default() });
            line.push(between);
        }
        if !line.is_empty() {
            let line = if all.is_empty() { line } else { Code::join([Code::line(), line], &Code::default()) };
            all.push(text.chars().take_while(|&it| it == '\t').fold(line, |line, _| line.indented()));
        }
    }
    all
}
