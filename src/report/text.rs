//! Sites and diagnostics as a person reads them: a title, and the source lines concerned with marks under them.
//!
//! Only the first line of a span is shown, so the cost of one message does not depend on the size of its file.

use super::{Diagnostic, Note, Severity, Site};
use crate::source::{FileId, SourceFile, Span};
use crate::syntax::lombok::Limit;
use annotate_snippets::{Annotation, AnnotationKind, Group, Level, Renderer, Snippet};

pub struct TextRenderer<'a> {
    pub files: &'a [SourceFile],
    pub colour: bool,
}

/// Marks that are at most this many lines from the first of their snippet share it.
const NEARBY_LINES: u32 = 100;

#[derive(Clone, Copy)]
struct Mark<'a> {
    file: FileId,
    span: Span,
    /// The primary mark has none.
    label: Option<&'a str>,
}

impl<'a> TextRenderer<'a> {
    /// Each ends in an empty line.
    pub fn diagnostics(&self, diagnostics: &[Diagnostic]) -> String {
        diagnostics.iter().map(|diagnostic| self.diagnostic(diagnostic, None)).collect()
    }

    pub fn diagnostic(&self, diagnostic: &Diagnostic, note: Option<&str>) -> String {
        let level = match diagnostic.severity {
            Severity::Error => Level::ERROR,
            Severity::Warning => Level::WARNING,
        };
        let snippets = self.snippets(diagnostic.file, diagnostic.span, &diagnostic.notes);
        let group = level.primary_title(&diagnostic.message).id(diagnostic.code).elements(snippets);
        self.render(group.elements(note.map(|note| Level::NOTE.message(note))))
    }

    pub fn site(&self, site: &Site) -> String {
        let reason = site.status.reason();
        let level = if reason.is_some() { Level::WARNING } else { Level::NOTE }.with_name(site.status.name());
        let (cause, remedy) = site.cause_and_remedy();
        let share = site.share.map(|share| format!(" ({:.0}% of the time)", 100.0 * share)).unwrap_or_default();
        let title = format!("{} in {}.{}{share}: {cause}", site.pass.name(), site.class, site.method);
        let title = level.primary_title(title);
        let group = title.id(reason.map_or(site.id.as_str(), |reason| reason.code()));
        let group = group.elements(self.snippets(site.file, site.span, &site.notes));
        let others = site.obstacles.iter().skip(1).map(|it| format!("also {}: {}", it.reason.code(), it.message));
        let group = group.elements(remedy.map(|remedy| Level::HELP.message(remedy)));
        self.render(group.elements(others.map(|other| Level::NOTE.message(other))))
    }

    pub fn lombok_limit(&self, file: FileId, limit: &Limit) -> String {
        let title = Level::NOTE.primary_title(&limit.message).id("lombok");
        self.render(title.elements(self.snippets(file, limit.span, &[])))
    }

    fn render(&self, group: Group) -> String {
        let renderer = if self.colour { Renderer::styled() } else { Renderer::plain() };
        renderer.render(&[group]) + "\n\n"
    }

    fn snippets<'n>(&self, file: FileId, span: Span, notes: &'n [Note]) -> Vec<Snippet<'n, Annotation<'n>>> {
        let line = |mark: &Mark| self.files[mark.file.0 as usize].line(mark.span.start);
        let mut groups = vec![vec![Mark { file, span, label: None }]];
        for note in notes {
            let mark = Mark { file: note.file, span: note.span, label: Some(&note.message) };
            let is_near = |first: &Mark| first.file == mark.file && line(first).abs_diff(line(&mark)) <= NEARBY_LINES;
            match groups.iter_mut().find(|group| is_near(&group[0])) {
                Some(group) => group.push(mark),
                None => groups.push(vec![mark]),
            }
        }
        groups.iter().map(|marks| self.snippet(marks)).collect()
    }

    fn snippet<'n>(&self, marks: &[Mark<'n>]) -> Snippet<'n, Annotation<'n>> {
        let file = &self.files[marks[0].file.0 as usize];
        let start = marks.iter().map(|mark| file.line_start(mark.span.start)).min().unwrap_or(0);
        let end = marks.iter().map(|mark| file.line_end(mark.span.start)).max().unwrap_or(start);
        let annotations = marks.iter().map(|mark| {
            let line_end = file.line_end(mark.span.start);
            let range =
                (mark.span.start.min(line_end) - start) as usize..(mark.span.end.min(line_end) - start) as usize;
            let kind = if mark.label.is_some() { AnnotationKind::Context } else { AnnotationKind::Primary };
            kind.span(range).label(mark.label)
        });
        Snippet::source(with_line_feeds(file.slice(Span::new(start, end))))
            .path(file.path.display().to_string())
            .line_start(file.line(start) as usize)
            .annotations(annotations)
    }
}

/// The text at the same length, with a line feed for each carriage return that ends a line by itself.
fn with_line_feeds(text: &str) -> String {
    text.split("\r\n").map(|part| part.replace('\r', "\n")).collect::<Vec<_>>().join("\r\n")
}
