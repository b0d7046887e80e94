//! The parts that show one site.

use super::markup::{cut, escaped, indent_of, listing, with_code_spans};
use crate::report::{Obstacle, Reason, Report, Site};
use crate::source::{FileId, Span, slashed};

impl Report<'_> {
    /// The class without its package, and the method.
    pub(super) fn title(&self, site: &Site) -> String {
        let class = site.class.strip_prefix(self.package(site)).unwrap_or(&site.class).trim_start_matches('.');
        format!("{}.{}", escaped(class), escaped(&site.method))
    }

    pub(super) fn place(&self, file: FileId, span: Span) -> String {
        let file = self.file(file);
        format!("<span class=\"place\">{}:{}</span>", escaped(&slashed(&file.name)), file.line(span.start))
    }

    pub(super) fn before_and_after(&self, site: &Site) -> String {
        let file = self.file(site.file);
        let (span, new) = site.rewritten.as_ref().map_or((site.span, None), |(span, new)| (*span, Some(new)));
        let indent = indent_of(file.slice(Span::new(file.line_start(span.start), span.start)));
        let pane = |title, text: &str| format!("<div><h4>{title}</h4><pre>{}</pre></div>", listing(indent, text));
        let after = new.map(|new| pane("After", new)).unwrap_or_default();
        format!("<div class=\"panes\">{}{after}</div>", pane("Before", file.slice(span)))
    }

    /// The first line of a span, with the span marked. `home` is the file that needs no naming.
    pub(super) fn marked_line(&self, home: FileId, id: FileId, span: Span, label: &str) -> String {
        let file = self.file(id);
        let end = file.line_end(span.start).max(span.start);
        let marked = Span::new(span.start, span.end.min(end));
        let before = file.slice(Span::new(file.line_start(span.start), span.start)).trim_start();
        let parts = [before, file.slice(marked), file.slice(Span::new(marked.end, end))];
        let [before, marked, after] = parts.map(|part| escaped(&cut(part)));
        let name = file.name.file_name().filter(|_| id != home);
        let elsewhere = name.map_or(String::new(), |name| escaped(&name.to_string_lossy()) + ":");
        let label = if label.is_empty() { String::new() } else { format!("  <i>{}</i>", escaped(label)) };
        format!("<i>{elsewhere}{:<5}</i>{before}<mark>{marked}</mark>{after}{label}\n", file.line(span.start))
    }
}

pub fn tag(site: &Site) -> String {
    let (kind, verdict) = if site.is_declined() { ("declined", "no ") } else { ("rewritten", "") };
    format!("<span class=\"tag {kind}\">{verdict}{}</span>", site.pass.name())
}

pub fn reason_link(reason: Reason) -> String {
    format!("<a href=\"#{0}\">{0}</a>", reason.code())
}

/// What was done, or every obstacle.
pub fn outcome(site: &Site, with_remedies: bool) -> String {
    let obstacle = |obstacle: &Obstacle| {
        let (cause, remedy) = obstacle.cause_and_remedy();
        let remedy = remedy.filter(|_| with_remedies).map(|it| format!(" <i>To unlock it, {}.</i>", escaped(it)));
        format!("<p>{}: {}.{}</p>", reason_link(obstacle.reason), with_code_spans(cause), remedy.unwrap_or_default())
    };
    match site.is_declined() {
        true => site.obstacles.iter().map(obstacle).collect(),
        false => format!("<p>{}.</p>", with_code_spans(&site.message)),
    }
}
