//! Parses a text with insertions, and gives a tree whose spans point into the text without them.

use crate::source::Span;
use crate::syntax::*;

#[derive(Default)]
pub struct Splice {
    /// Of two at one position, the later comes first, as closing braces must.
    insertions: Vec<(u32, Vec<Part>)>,
    removals: Vec<Span>,
}

pub enum Part {
    /// With the span that its nodes get.
    New(String, Span),
    /// Text that a removal has taken from its place.
    Moved(Span),
}

/// The spliced text, and where each stretch of it comes from.
#[derive(Default)]
struct Spliced {
    text: String,
    stretches: Vec<Stretch>,
}

struct Stretch {
    start: u32,
    origin: Span,
    is_new: bool,
}

impl Splice {
    pub fn is_empty(&self) -> bool {
        self.insertions.is_empty()
    }

    pub fn insert(&mut self, at: u32, text: String, span: Span) {
        self.insert_parts(at, vec![Part::New(text, span)]);
    }

    pub fn insert_parts(&mut self, at: u32, parts: Vec<Part>) {
        self.insertions.push((at, parts));
    }

    pub fn remove(&mut self, span: Span) {
        self.removals.push(span);
    }

    pub fn parse(&mut self, text: &str) -> Result<Unit, SyntaxError> {
        self.insertions.reverse();
        self.insertions.sort_by_key(|insertion| insertion.0);
        self.removals.sort();
        let mut spliced = Spliced::default();
        self.copy(text, Span::new(0, text.len() as u32), &mut spliced);
        let mut unit = parse(&spliced.text)?;
        spliced.note_generated(&mut unit);
        spliced.restore_spans(&mut unit);
        Ok(unit)
    }

    /// Copies a range of the text, less the removals that lie within it.
    fn copy(&self, text: &str, range: Span, out: &mut Spliced) {
        let mut at = range.start;
        for removal in self.removals.iter().filter(|&&removal| range.contains(removal)) {
            if removal.start >= at {
                self.copy_with_insertions(text, Span::new(at, removal.start), out);
                at = removal.end;
            }
        }
        self.copy_with_insertions(text, Span::new(at, range.end), out);
    }

    fn copy_with_insertions(&self, text: &str, range: Span, out: &mut Spliced) {
        let mut at = range.start;
        let first = self.insertions.partition_point(|insertion| insertion.0 < range.start);
        for (position, parts) in self.insertions[first..].iter().take_while(|insertion| insertion.0 < range.end) {
            out.push(&text[Span::new(at, *position).range()], Span::new(at, *position), false);
            at = *position;
            for part in parts {
                match part {
                    Part::New(new, span) => out.push(new, *span, true),
                    Part::Moved(span) => self.copy(text, *span, out),
                }
            }
        }
        out.push(&text[Span::new(at, range.end).range()], Span::new(at, range.end), false);
    }
}

impl Spliced {
    fn push(&mut self, text: &str, origin: Span, is_new: bool) {
        if !text.is_empty() {
            self.stretches.push(Stretch { start: self.text.len() as u32, origin, is_new });
            self.text.push_str(text);
        }
    }

    fn stretch(&self, at: u32) -> &Stretch {
        &self.stretches[self.stretches.partition_point(|stretch| stretch.start <= at) - 1]
    }

    fn original(&self, span: Span) -> Span {
        let (first, last) = (self.stretch(span.start), self.stretch(span.end.saturating_sub(1).max(span.start)));
        let start = first.origin.start + if first.is_new { 0 } else { span.start - first.start };
        let end = if last.is_new { last.origin.end } else { last.origin.start + (span.end - last.start) };
        Span::new(start, end.max(start))
    }

    fn note_generated(&self, unit: &mut Unit) {
        let classes = unit.classes.iter().map(|(id, class)| (Node::Class(id), class.name_span));
        let methods = unit.methods.iter().map(|(id, method)| (Node::Method(id), method.name_span));
        let fields = unit.fields.iter().map(|(id, field)| (Node::Field(id), field.name_span));
        let calls = unit.exprs.iter().filter(|(_, expr)| matches!(expr.kind, ExprKind::Call(_) | ExprKind::New(_)));
        let all = classes.chain(methods).chain(fields).chain(calls.map(|(id, expr)| (Node::Expr(id), expr.span)));
        unit.lombok.generated.extend(all.filter(|(_, span)| self.stretch(span.start).is_new).map(|(node, _)| node));
    }

    fn restore_spans(&self, unit: &mut Unit) {
        let Unit { classes, methods, fields, stmts, exprs, vars, types, comments, annotations, .. } = unit;
        let restore = |span: &mut Span| *span = self.original(*span);
        classes.values_mut().flat_map(|it| [&mut it.span, &mut it.name_span, &mut it.body_span]).for_each(restore);
        methods.values_mut().flat_map(|it| [&mut it.span, &mut it.name_span, &mut it.params_span]).for_each(restore);
        fields.values_mut().flat_map(|it| [&mut it.span, &mut it.name_span]).for_each(restore);
        stmts.values_mut().map(|it| &mut it.span).for_each(restore);
        vars.values_mut().map(|it| &mut it.name_span).for_each(restore);
        types.values_mut().map(|it| &mut it.span).for_each(restore);
        for expr in exprs.values_mut() {
            restore(&mut expr.span);
            if let ExprKind::Call(call) = &mut expr.kind {
                restore(&mut call.name_span);
            }
        }
        comments.retain(|comment| !self.stretch(comment.start).is_new);
        comments.iter_mut().for_each(restore);
        comments.sort();
        annotations.iter_mut().map(|it| &mut it.span).for_each(restore);
        annotations.sort_by_key(|annotation| annotation.span.start);
    }
}
