//! The stretches of text that belong to a statement.

use crate::flow::block::Block;
use crate::flow::view::View;
use crate::source::Span;
use crate::syntax::{StmtId, StmtKind};

/// The comments that lie wholly inside the span.
pub fn comments_in<'p>(view: View<'p>, span: Span) -> &'p [Span] {
    let comments = &view.unit.comments;
    let from = comments.partition_point(|comment| comment.start < span.start);
    &comments[from..from + comments[from..].partition_point(|comment| comment.end <= span.end)]
}

/// A statement with the comments above it, back to `after`, and the one that ends its last line, up to `before`.
pub fn extent(view: View, stmt: StmtId, after: u32, before: u32) -> Span {
    let span = view.unit[stmt].span;
    let line = |offset| view.source.line(offset);
    let is_leading = |comment: &&Span| line(comment.start) > line(after) || line(comment.end) == line(span.start);
    let first = comments_in(view, Span::new(after, span.start)).iter().find(is_leading);
    let is_trailing = |comment: &&Span| line(comment.start) == line(span.end) && line(comment.end) < line(before);
    let last = comments_in(view, Span::new(span.end, before)).iter().take_while(is_trailing).last();
    first.unwrap_or(&span).to(*last.unwrap_or(&span))
}

/// What a block holds, comments included; for any other statement, itself.
pub fn inside_braces(view: View, stmt: StmtId) -> Span {
    let span = view.unit[stmt].span;
    let StmtKind::Block(stmts) = &view.unit[stmt].kind else { return span };
    let comments = comments_in(view, span);
    let ends = [stmts.first(), stmts.last()].into_iter().flatten().map(|&stmt| view.unit[stmt].span);
    let all = ends.chain([comments.first(), comments.last()].into_iter().flatten().copied());
    all.reduce(|a, b| Span::new(a.start.min(b.start), a.end.max(b.end))).unwrap_or(Span::new(span.end, span.end))
}

impl Block {
    /// The statement at this position with its comments.
    pub fn extent(&self, view: View, position: usize) -> Span {
        let span = |position: usize| self.stmts.get(position).map(|&stmt| view.unit[stmt].span);
        let own = view.unit[self.stmts[position]].span;
        let outer = if self.is_braced(view) { view.unit.span(self.parent) } else { own };
        let after = position.checked_sub(1).and_then(span).map_or(outer.start, |before| before.end);
        extent(view, self.stmts[position], after, span(position + 1).map_or(outer.end, |next| next.start))
    }
}
