//! Builds a [`Unit`] from the concrete tree, reading each node's children in the grammar's order.
//!
//! The grammar accepts more than Java does. What has no place in a `Unit` is refused here.

mod annotations;
mod declarations;
mod expressions;
mod file;
mod operators;
mod parents;
mod statements;
mod switches;
mod types;

use super::concrete::{Kind, Part, Parts, Tree};
use super::scan::Code;
use super::*;
use crate::source::Span;

pub enum Outcome {
    Done(Box<Unit>),
    /// The grammar took `yield` the wrong way. Parse again with these words at these positions.
    Misread(Vec<(usize, &'static str)>),
}

pub fn lower(written: &str, code: &Code, tree: &Tree) -> Lowered<Outcome> {
    let mut lowering = Lowering {
        written,
        code,
        unit: Unit { comments: code.comments.clone(), ..Unit::default() },
        annotations: Vec::new(),
        open_switch_expressions: 0,
        misread: Vec::new(),
    };
    lowering.collect_annotations(tree)?;
    lowering.file(tree.root())?;
    if !lowering.misread.is_empty() {
        return Ok(Outcome::Misread(lowering.misread));
    }
    let mut unit = lowering.unit;
    unit.annotations = lowering.annotations.into_iter().flat_map(annotations::Pending::placed).collect();
    parents::link(&mut unit);
    unit.classes.shrink_to_fit();
    unit.methods.shrink_to_fit();
    unit.fields.shrink_to_fit();
    unit.stmts.shrink_to_fit();
    unit.exprs.shrink_to_fit();
    unit.vars.shrink_to_fit();
    unit.types.shrink_to_fit();
    Ok(Outcome::Done(Box::new(unit)))
}

type Lowered<T> = Result<T, SyntaxError>;

struct Lowering<'a> {
    written: &'a str,
    code: &'a Code,
    unit: Unit,
    /// In source order.
    annotations: Vec<annotations::Pending>,
    open_switch_expressions: u32,
    misread: Vec<(usize, &'static str)>,
}

impl Lowering<'_> {
    fn span(&self, part: Part) -> Span {
        Span::new(self.code.offset(part.start()), self.code.offset(part.end()))
    }

    fn refuse<T>(&self, part: Part, message: impl Into<String>) -> Lowered<T> {
        Err(SyntaxError::new(self.code.offset(part.start()), message))
    }

    /// The grammar reads a keyword as a name wherever the keyword itself would be wrong.
    fn name(&self, part: Part) -> Lowered<Name> {
        match part.text() {
            _ if part.kind() != Kind::Identifier => self.refuse(part, "expected a name"),
            word if is_reserved(word) => self.refuse(part, format!("did not expect `{word}` here")),
            word => Ok(Name::from(word)),
        }
    }

    /// Lowers each part, into a list with no spare room.
    fn each<'t, T>(
        &mut self,
        parts: impl Iterator<Item = Part<'t>> + Clone,
        mut lower: impl FnMut(&mut Self, Part<'t>) -> Lowered<T>,
    ) -> Lowered<Vec<T>> {
        let mut all = Vec::with_capacity(parts.clone().count());
        for part in parts {
            all.push(lower(self, part)?);
        }
        Ok(all)
    }

    /// Lowers the children of a list that may be absent.
    fn each_in<'t, T>(
        &mut self,
        list: Option<Part<'t>>,
        lower: impl FnMut(&mut Self, Part<'t>) -> Lowered<T>,
    ) -> Lowered<Vec<T>> {
        list.map_or(Ok(Vec::new()), |list| self.each(list.parts(), lower))
    }
}

#[rustfmt::skip]
fn is_reserved(word: &str) -> bool {
    matches!(word,
        "abstract" | "assert" | "boolean" | "break" | "byte" | "case" | "catch" | "char" | "class" | "const" | "continue"
        | "default" | "do" | "double" | "else" | "enum" | "extends" | "false" | "final" | "finally" | "float" | "for"
        | "goto" | "if" | "implements" | "import" | "instanceof" | "int" | "interface" | "long" | "native" | "new"
        | "null" | "package" | "private" | "protected" | "public" | "return" | "short" | "static" | "strictfp" | "super"
        | "switch" | "synchronized" | "this" | "throw" | "throws" | "transient" | "true" | "try" | "void" | "volatile"
        | "while")
}
