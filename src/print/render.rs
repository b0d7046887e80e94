//! Laying out edits as text.
//!
//! Original text is indented anew to fit its place, except inside text blocks. Where line numbers are kept, new code
//! takes no line breaks, and original text goes on its own line if that has not been passed yet.

use super::code::{Bit, Code, Overrides};
use super::spans::comments_in;
use crate::flow::view::View;
use crate::source::{Span, unescape};
use crate::syntax::{ExprKind, Literal, Node, Stmt, StmtKind, VarId};

/// New code for a stretch of the original. Two edits are apart, or one lies inside the other; of two with one span, the
/// one made first is the outer.
pub struct Edit {
    pub span: Span,
    pub code: Code,
}

/// Text around an expression or a statement, wherever that is printed: in copies of the original too.
#[derive(Clone)]
pub struct Wrap {
    pub span: Span,
    pub before: String,
    pub after: String,
}

pub struct Layout<'a> {
    pub wraps: &'a [Wrap],
    pub keep_lines: bool,
    /// For each site of the file, in the order in which they were made.
    pub site_ids: &'a [String],
}

/// The outermost edits, sorted, each with its text.
pub fn render(view: View, mut edits: Vec<Edit>, layout: &Layout) -> Vec<(Span, String)> {
    edits.extend(layout.wraps.iter().map(|wrap| Edit { span: wrap.span, code: wrap.span.into() }));
    edits.sort_by_key(|edit| (edit.span.start, std::cmp::Reverse(edit.span.end)));
    let style = Style::of(view);
    let mut rendered: Vec<(Span, String)> = Vec::new();
    for (number, edit) in edits.iter().enumerate() {
        if rendered.last().is_some_and(|last| edit.span.start < last.0.end) {
            continue;
        }
        let mut writer = Writer {
            view,
            style: &style,
            newline: line_end(view, edit.span.start),
            layout,
            edits: &edits,
            overrides: Vec::new(),
            active: Vec::new(),
            out: String::new(),
            indent: String::new(),
            line_indent: indentation(view, edit.span.start).to_owned(),
            line: view.source.line(edit.span.start),
            is_unanchored: false,
        };
        writer.replacement(Replacement::Edit(number), &edit.code);
        writer.advance_to(view.source.line(edit.span.end));
        rendered.push((edit.span, writer.out));
    }
    rendered
}

/// The file's habits.
struct Style {
    unit: String,
    text_blocks: Vec<Span>,
}

impl Style {
    fn of(view: View) -> Style {
        let step_inside = |stmt: &Stmt| {
            let (StmtKind::Block(stmts), Some(Node::Method(method))) = (&stmt.kind, stmt.parent) else { return None };
            let inner = indentation(view, view.unit[*stmts.first()?].span.start);
            inner.strip_prefix(indentation(view, view.unit[method].span.start)).filter(|step| !step.is_empty())
        };
        let unit = view.unit.stmts.values().find_map(step_inside).unwrap_or("    ").to_owned();
        let strings = view.unit.exprs.values().filter(|expr| matches!(expr.kind, ExprKind::Literal(Literal::String)));
        let text_blocks =
            strings.map(|expr| expr.span).filter(|&span| view.text(span).contains(['\n', '\r'])).collect();
        Style { unit, text_blocks }
    }
}

/// The first line end from `offset` on, or else in the file.
fn line_end(view: View, offset: u32) -> &'static str {
    let text = view.source.text.as_str();
    match [&text[offset as usize..], text].into_iter().find_map(|text| Some(&text[text.find(['\r', '\n'])?..])) {
        Some(rest) if rest.starts_with("\r\n") => "\r\n",
        Some(rest) if rest.starts_with('\r') => "\r",
        _ => "\n",
    }
}

/// The white space that starts the line of `offset`.
fn indentation<'p>(view: View<'p>, offset: u32) -> &'p str {
    let line = &view.source.text[view.source.line_start(offset) as usize..];
    &line[..line.len() - line.trim_start_matches([' ', '\t']).len()]
}

#[derive(Clone, Copy, PartialEq)]
enum Replacement {
    Edit(usize),
    Wrap(usize),
    /// By its code, as two patches may have one span.
    Patch(*const Code),
}

enum Insert<'a> {
    Code(Replacement, &'a Code),
    Name(VarId),
    Wrap(usize),
}

struct Writer<'a, 'p> {
    view: View<'p>,
    style: &'a Style,
    newline: &'static str,
    layout: &'a Layout<'a>,
    edits: &'a [Edit],
    overrides: Vec<&'a Overrides>,
    /// What is being written, and so must not be applied inside itself.
    active: Vec<Replacement>,
    out: String,
    /// For the next line break of new code.
    indent: String,
    /// That of the line being written.
    line_indent: String,
    /// The number that the line being written has, where line numbers are kept.
    line: u32,
    is_unanchored: bool,
}

impl<'a, 'p> Writer<'a, 'p> {
    fn replacement(&mut self, which: Replacement, code: &'a Code) {
        let outer = std::mem::replace(&mut self.indent, self.line_indent.clone());
        self.active.push(which);
        self.code(code);
        self.active.pop();
        self.indent = outer;
    }

    fn code(&mut self, code: &'a Code) {
        for bit in &code.bits {
            match bit {
                Bit::Text(text) => self.out.push_str(text),
                Bit::Local(var) => self.name(*var),
                Bit::Source { span, with_edits } => self.source(*span, *with_edits),
                Bit::SiteId(site) => self.out.push_str(&self.layout.site_ids[*site]),
                Bit::Line if self.layout.keep_lines => self.out.push(' '),
                Bit::Line => self.new_line(&self.indent.clone()),
                Bit::Indented(inner) => {
                    self.indent.push_str(&self.style.unit);
                    self.code(inner);
                    self.indent.truncate(self.indent.len() - self.style.unit.len());
                }
                Bit::Unanchored(inner) => {
                    let outer = std::mem::replace(&mut self.is_unanchored, true);
                    self.code(inner);
                    self.is_unanchored = outer;
                }
                Bit::With(overrides, inner) => {
                    self.overrides.push(overrides);
                    self.code(inner);
                    self.overrides.pop();
                }
            }
        }
    }

    fn name(&mut self, var: VarId) {
        match self.overrides.iter().copied().rev().flat_map(|each| &each.renames).find(|rename| rename.0 == var) {
            Some((_, name)) => self.code(name),
            None => self.out.push_str(self.view.text(self.view.unit[var].name_span)),
        }
    }

    fn new_line(&mut self, indent: &str) {
        self.out.truncate(self.out.trim_end_matches([' ', '\t']).len());
        self.out.extend([self.newline, indent]);
        indent.clone_into(&mut self.line_indent);
        self.line += 1;
    }

    fn advance_to(&mut self, line: u32) {
        while self.layout.keep_lines && self.line < line {
            self.new_line(&self.line_indent.clone());
        }
    }

    fn source(&mut self, span: Span, with_edits: bool) {
        let shift = (self.base_indentation(span), self.line_indent.clone());
        let mut at = span.start;
        for (place, insert) in self.inserts(span, with_edits) {
            if place.start < at {
                continue;
            }
            self.text(Span::new(at, place.start), &shift);
            match insert {
                Insert::Name(var) => self.name(var),
                Insert::Wrap(number) => {
                    let wrap = &self.layout.wraps[number];
                    if !self.is_unanchored {
                        self.advance_to(self.view.source.line(place.start));
                    }
                    self.out.push_str(&wrap.before);
                    self.active.push(Replacement::Wrap(number));
                    self.source(place, with_edits);
                    self.active.pop();
                    self.out.push_str(&wrap.after);
                }
                Insert::Code(which, code) => {
                    self.replacement(which, code);
                    if code.is_empty() {
                        self.drop_blank_line();
                    }
                }
            }
            at = place.end;
        }
        self.text(Span::new(at, span.end), &shift);
    }

    /// After a statement has been taken out.
    fn drop_blank_line(&mut self) {
        let kept = self.out.trim_end_matches([' ', '\t']);
        if let Some(kept) = kept.strip_suffix(self.newline).filter(|kept| {
            !self.layout.keep_lines && !kept.rsplit(['\n', '\r']).next().is_some_and(|line| line.contains("//"))
        }) {
            self.out.truncate(kept.len());
        }
    }

    /// What takes the place of parts of the span, outermost first.
    fn inserts(&self, span: Span, with_edits: bool) -> Vec<(Span, Insert<'a>)> {
        let unit = self.view.unit;
        let from = self.edits.partition_point(|edit| edit.span.start < span.start);
        let edits =
            self.edits.iter().enumerate().skip(from).take_while(|(_, edit)| with_edits && edit.span.start < span.end);
        let patches = self.overrides.iter().rev().flat_map(|each| &each.patches);
        let wraps = self.layout.wraps.iter().enumerate().filter(|(n, _)| !self.active.contains(&Replacement::Wrap(*n)));
        let mut inserts: Vec<_> = wraps.map(|(number, wrap)| (wrap.span, Insert::Wrap(number))).collect();
        inserts.extend(patches.map(|(place, code)| (*place, Insert::Code(Replacement::Patch(code), code))));
        inserts.extend(edits.map(|(number, edit)| (edit.span, Insert::Code(Replacement::Edit(number), &edit.code))));
        for &(var, _) in self.overrides.iter().flat_map(|each| &each.renames) {
            let uses = self.view.uses_in(var, span).iter().map(|&at| unit[at].span);
            inserts.extend(
                uses.chain([unit[var].name_span])
                    .filter(|&place| span.contains(place))
                    .map(|place| (place, Insert::Name(var))),
            );
        }
        inserts.retain(|(place, insert)| {
            span.contains(*place) && !matches!(insert, Insert::Code(which, _) if self.active.contains(which))
        });
        inserts.sort_by_key(|(place, _)| (place.start, std::cmp::Reverse(place.end)));
        inserts
    }

    /// The indentation that the span's later lines are measured from.
    fn base_indentation(&self, span: Span) -> &'p str {
        let first = indentation(self.view, span.start);
        let starts_line = self.view.source.line_start(span.start) as usize + first.len() == span.start as usize;
        let follows_brace = self.view.source.text[..span.start as usize].trim_end_matches([' ', '\t']).ends_with('{');
        let later = self.view.text(span).split(['\n', '\r']).skip(1).filter(|line| !line.trim().is_empty());
        let indents = later.map(|line| &line[..line.len() - line.trim_start_matches([' ', '\t']).len()]);
        indents.filter(|_| !starts_line && follows_brace).min_by_key(|indent| indent.len()).unwrap_or(first)
    }

    fn text(&mut self, span: Span, (base, indent): &(&str, String)) {
        if span.start == span.end {
            return;
        }
        let first_line = self.view.source.line(span.start);
        if !self.layout.keep_lines {
            return self.shifted(span, base, indent);
        }
        if self.is_unanchored || first_line < self.line {
            return self.flattened(span);
        }
        if first_line > self.line {
            indentation(self.view, span.start).clone_into(&mut self.line_indent);
            self.advance_to(first_line);
        }
        self.out.push_str(self.view.text(span));
        self.line = self.view.source.line(span.end);
        indentation(self.view, span.end).clone_into(&mut self.line_indent);
        if let Some(last) =
            comments_in(self.view, span).last().filter(|&&last| last.end == span.end && self.is_line_comment(last))
        {
            // More code follows on this line, so the comment gives way.
            self.out.truncate(self.out.len() - last.range().len());
        }
    }

    fn shifted(&mut self, span: Span, base: &str, indent: &str) {
        let text = self.view.text(span);
        let mut at = span.start;
        let mut starts_line = false;
        for line in text.split_inclusive(['\n', '\r']) {
            let is_in_text_block = self.style.text_blocks.iter().any(|block| block.start < at && at < block.end);
            let is_blank = line.trim().is_empty() && line.ends_with(['\n', '\r']);
            match line.strip_prefix(base).filter(|_| starts_line && !is_in_text_block && !is_blank) {
                Some(rest) => {
                    self.line_indent =
                        format!("{indent}{}", &rest[..rest.len() - rest.trim_start_matches([' ', '\t']).len()]);
                    self.out.extend([indent, rest]);
                }
                None => self.out.push_str(line),
            }
            at += line.len() as u32;
            starts_line = true;
        }
        if text.ends_with(['\n', '\r']) && base.is_empty() {
            self.out.push_str(indent);
        }
    }

    /// On one line, without its line comments.
    fn flattened(&mut self, span: Span) {
        let mut at = span.start;
        let dropped = comments_in(self.view, span).iter().filter(|&&comment| self.is_line_comment(comment));
        for comment in dropped.copied().chain([Span::new(span.end, span.end)]).collect::<Vec<_>>() {
            let mut lines = self.view.text(Span::new(at, comment.start)).split(['\n', '\r']);
            self.out.push_str(lines.next().unwrap_or_default());
            for line in lines {
                self.out.extend([if self.out.ends_with(' ') { "" } else { " " }, line.trim_start_matches([' ', '\t'])]);
            }
            at = comment.end;
        }
    }

    fn is_line_comment(&self, comment: Span) -> bool {
        unescape(self.view.text(comment)).starts_with("//")
    }
}
