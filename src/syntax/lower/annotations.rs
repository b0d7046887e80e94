//! Annotations, written out or in comments.
//!
//! All are collected first, each with a position: its own, or for a comment that of the next token. Whatever can be
//! annotated then claims those in its [`Place`].

use super::*;
use crate::source::unescape;
use crate::syntax::scan::{is_name_part, quoted_length};

/// The names that make a comment an annotation.
const COMMENT_NAMES: [&str; 10] =
    ["Region", "In", "Effects", "Unshared", "Unique", "Contexts", "Owner", "Open", "Keep", "Fork"];

/// Positions in the reduced text.
pub(super) type Place = std::ops::RangeInclusive<u32>;

pub(super) struct Pending {
    position: u32,
    annotation: Annotation,
    on: Vec<Annotated>,
}

impl Pending {
    /// The annotation once for each thing that it stands on.
    pub(super) fn placed(mut self) -> impl Iterator<Item = Annotation> {
        if self.on.is_empty() {
            self.on.push(Annotated::Nothing);
        }
        self.on.into_iter().map(move |on| Annotation { on, ..self.annotation.clone() })
    }

    fn claim(&mut self, on: Annotated) {
        if self.on.last() != Some(&on) {
            self.on.push(on);
        }
    }
}

impl Lowering<'_> {
    pub(super) fn collect_annotations(&mut self, tree: &Tree) -> Lowered<()> {
        let mut all = Vec::new();
        for &(position, span) in &self.code.marked_comments {
            all.extend(comment_annotation(&unescape(&self.written[span.range()]), span).map(|found| (position, found)));
        }
        for part in tree.annotations() {
            let mut parts = part.parts();
            let name = self.path(parts.required())?;
            let argument = parts.next().map_or(Ok(AnnotationArgument::None), |list| self.argument(list))?;
            let span = self.span(part);
            all.push((part.start(), Annotation { name, is_comment: false, argument, on: Annotated::Nothing, span }));
        }
        all.sort_by_key(|(position, annotation)| (*position, annotation.span.start));
        self.annotations =
            all.into_iter().map(|(position, annotation)| Pending { position, annotation, on: Vec::new() }).collect();
        Ok(())
    }

    pub(super) fn annotate(&mut self, place: Place, on: Annotated) {
        self.pending_in(place).for_each(|pending| pending.claim(on));
    }

    /// Only a comment can stand on a statement.
    pub(super) fn annotate_statement(&mut self, start: u32, stmt: StmtId) {
        let comments = self.pending_in(start..=start).filter(|pending| pending.annotation.is_comment);
        comments.for_each(|pending| pending.claim(Annotated::Stmt(stmt)));
    }

    fn pending_in(&mut self, place: Place) -> impl Iterator<Item = &mut Pending> {
        let first = self.annotations.partition_point(|pending| pending.position < *place.start());
        self.annotations[first..].iter_mut().take_while(move |pending| place.contains(&pending.position))
    }

    fn argument(&mut self, list: Part) -> Lowered<AnnotationArgument> {
        let mut parts = list.parts();
        let value = match (parts.next(), parts.next()) {
            (None, _) if !list.text().contains('@') => return Ok(AnnotationArgument::None),
            (Some(pair), None) if pair.kind() == Kind::ElementPair => {
                pair.parts().nth(1).filter(|_| pair.first().text() == "value")
            }
            (only, None) => only,
            _ => None,
        };
        Ok(match value.filter(|value| value.kind() != Kind::ElementArray) {
            None => AnnotationArgument::Other,
            Some(value) => match self.joined_strings(value) {
                Some(text) => AnnotationArgument::Text(text),
                None => AnnotationArgument::Expr(self.expr(value)?),
            },
        })
    }

    fn joined_strings(&self, part: Part) -> Option<String> {
        match part.kind() {
            Kind::String => literal::string(&unescape(&self.written[self.span(part).range()])),
            Kind::Parenthesised => self.joined_strings(part.first()),
            Kind::Binary => {
                let [left, right] = part.split();
                let is_sum = part.tokens(left.end(), right.start()) == "+";
                Some(self.joined_strings(left).filter(|_| is_sum)? + &self.joined_strings(right)?)
            }
            _ => None,
        }
    }
}

fn comment_annotation(comment: &str, span: Span) -> Option<Annotation> {
    let inside = comment.strip_prefix("/*@")?.strip_suffix("*/")?;
    let (name, rest) = inside.split_at(inside.find(|character| !is_name_part(character)).unwrap_or(inside.len()));
    COMMENT_NAMES.contains(&name).then(|| Annotation {
        name: vec![Name::from(name)],
        is_comment: true,
        argument: comment_argument(rest.trim()).unwrap_or(AnnotationArgument::Other),
        on: Annotated::Nothing,
        span,
    })
}

fn comment_argument(list: &str) -> Option<AnnotationArgument> {
    let inside = if list.is_empty() { list } else { list.strip_prefix('(')?.strip_suffix(')')?.trim() };
    if inside.is_empty() {
        return Some(AnnotationArgument::None);
    }
    let mut rest = inside.strip_prefix("value").map_or(Some(inside), |rest| rest.trim_start().strip_prefix('='))?;
    let mut text = String::new();
    loop {
        let quoted = Some(rest.trim_start()).filter(|quoted| quoted.starts_with('"'))?;
        let (string, after) = quoted.split_at(quoted_length(quoted)?);
        text += &literal::string(string)?;
        if after.is_empty() {
            return Some(AnnotationArgument::Text(text));
        }
        rest = after.trim_start().strip_prefix('+')?;
    }
}
