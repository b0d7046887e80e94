//! The report as one page that needs no other file and runs no script.
//!
//! Everything that comes from the input passes through [`escaped`].

use super::{Reason, Report, Site, Status, counted};
use crate::options::Pass;
use crate::source::{FileId, Span, slashed};
use std::cmp::Reverse;
use std::collections::BTreeMap;

/// Code past these limits is cut, so that generated sources cannot swamp the page.
const MOST_LINES: usize = 400;
const MOST_COLUMNS: usize = 400;

/// With more rewritten sites than this, they start folded.
const MOST_UNFOLDED: usize = 10;

impl Report<'_> {
    pub fn to_html(&self) -> String {
        format!(
            "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n\
             <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
             <meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; style-src 'unsafe-inline'\">\n\
             <title>Plait report</title>\n<style>\n{}</style>\n</head>\n<body>\n<h1>Plait report</h1>\n{}{}{}{}</body>\n</html>\n",
            include_str!("report.css"),
            self.figures(),
            self.rewritten_section(),
            self.declined_section(),
            self.skipped_section(),
        )
    }

    fn figures(&self) -> String {
        let declined = self.sites.iter().filter(|site| site.status.reason().is_some()).count();
        let unresolved = format!("of {} unresolved", counted(self.calls.total, "call"));
        let figures = [
            (self.changed, format!("of {} changed", counted(self.files.len(), "file"))),
            (self.sites.len() - declined, "<a href=\"#rewritten\">rewritten</a>".to_owned()),
            (declined, "<a href=\"#declined\">declined</a>".to_owned()),
            (self.calls.unresolved, unresolved),
        ];
        let items: String = figures.iter().map(|(count, what)| format!("<li><b>{count}</b> {what}</li>")).collect();
        format!("<ul class=\"figures\">{items}</ul>\n")
    }

    fn rewritten_section(&self) -> String {
        let sites: Vec<&Site> = self.sites.iter().filter(|site| site.status.reason().is_none()).collect();
        let open = if sites.len() <= MOST_UNFOLDED { " open" } else { "" };
        let entry = |site: &&Site| {
            let (id, title) = (escaped(&site.id), self.title(site));
            format!("<details id=\"{id}\"{open}><summary>{title}</summary>{}</details>\n", self.before_and_after(site))
        };
        let group = |pass: Pass| {
            let sites: Vec<&Site> = sites.iter().copied().filter(|site| site.pass == pass).collect();
            let guarded = sites.iter().filter(|site| site.status == Status::Guarded).count();
            (!sites.is_empty()).then(|| {
                format!(
                    "<details{open}><summary><span class=\"tag applied\">{}</span> <b>{}</b>, {guarded} guarded</summary>\n\
                     <div class=\"sites\">\n{}</div></details>\n",
                    pass.name(),
                    counted(sites.len(), "site"),
                    sites.iter().map(entry).collect::<String>(),
                )
            })
        };
        section("rewritten", "Rewritten, by pass", Pass::ALL.into_iter().filter_map(group).collect())
    }

    fn before_and_after(&self, site: &Site) -> String {
        let file = self.file(site.file);
        let (span, new) = site.rewritten.as_ref().map_or((site.span, None), |(span, new)| (*span, Some(new)));
        let lead = file.slice(Span::new(file.line_start(span.start), span.start));
        let indent = &lead[..lead.len() - lead.trim_start().len()];
        let pane = |title, text: &str| format!("<div><h4>{title}</h4><pre>{}</pre></div>", listing(indent, text));
        let after = new.map(|new| pane("After", new)).unwrap_or_default();
        format!("<div class=\"panes\">{}{after}</div>", pane("Before", file.slice(span)))
    }

    fn declined_section(&self) -> String {
        let mut by_reason: BTreeMap<Reason, Vec<&Site>> = BTreeMap::new();
        for site in self.sites {
            if let Status::Declined(reason) = site.status {
                by_reason.entry(reason).or_default().push(site);
            }
        }
        let mut groups: Vec<_> = by_reason.into_iter().collect();
        groups.sort_by_key(|(_, sites)| Reverse(sites.len()));
        let group = |(reason, sites): &(Reason, Vec<&Site>)| {
            format!(
                "<details><summary><span class=\"tag declined\">{}</span> <b>{}</b>: {}\
                 <span class=\"message\">To unlock: {}</span></summary>\n<ul class=\"sites\">\n{}</ul></details>\n",
                reason.code(),
                counted(sites.len(), "site"),
                escaped(reason.meaning()),
                escaped(reason.remedy()),
                sites.iter().map(|site| self.declined_site(site)).collect::<String>(),
            )
        };
        section("declined", "Declined, by reason", groups.iter().map(group).collect())
    }

    fn declined_site(&self, site: &Site) -> String {
        let mut lines = self.marked_line(site, site.file, site.span, "");
        lines.extend(site.notes.iter().map(|note| self.marked_line(site, note.file, note.span, &note.message)));
        format!("<li>{}<pre>{lines}</pre></li>\n", self.title(site))
    }

    /// The first line of a span, with the span marked.
    fn marked_line(&self, site: &Site, id: FileId, span: Span, label: &str) -> String {
        let file = self.file(id);
        let end = file.line_end(span.start).max(span.start);
        let marked = Span::new(span.start, span.end.min(end));
        let before = file.slice(Span::new(file.line_start(span.start), span.start)).trim_start();
        let parts = [before, file.slice(marked), file.slice(Span::new(marked.end, end))];
        let [before, marked, after] = parts.map(|part| escaped(&cut(part)));
        let elsewhere = if id == site.file { String::new() } else { escaped(&slashed(&file.name)) + ":" };
        let line = file.line(span.start);
        format!("<i>{elsewhere}{line:<5}</i>{before}<mark>{marked}</mark>{after}  <i>{}</i>\n", escaped(label))
    }

    fn skipped_section(&self) -> String {
        if self.skipped.is_empty() {
            return String::new();
        }
        let items = self.skipped.iter().map(|problem| {
            let name = escaped(&slashed(&self.file(problem.file).name));
            format!("<p><code>{name}</code>, {}</p>\n", escaped(&self.why_skipped(problem)))
        });
        section("skipped", "Files copied unchanged", items.collect())
    }

    fn title(&self, site: &Site) -> String {
        let file = self.file(site.file);
        let class = site.class.rsplit('.').next().unwrap_or_default();
        format!(
            "<span class=\"tag {}\">{}</span> <b>{}.{}</b> <span class=\"place\">{}:{}</span><span class=\"message\">{}</span>",
            site.status.name(),
            if site.status.reason().is_some() { site.pass.name() } else { site.status.name() },
            escaped(class),
            escaped(&site.method),
            escaped(&slashed(&file.name)),
            file.line(site.span.start),
            with_code_spans(site.cause_and_remedy().0),
        )
    }
}

fn section(id: &str, heading: &str, body: String) -> String {
    format!("<h2 id=\"{id}\">{heading}</h2>\n{}", if body.is_empty() { "<p>None.</p>\n" } else { &body })
}

/// Code whose first line stood after `indent`, moved to the left margin.
fn listing(indent: &str, text: &str) -> String {
    let text = text.replace("\r\n", "\n");
    let mut lines = text.split(['\r', '\n']).map(|line| cut(line.strip_prefix(indent).unwrap_or(line)));
    let mut shown: Vec<String> = lines.by_ref().take(MOST_LINES).collect();
    match lines.count() {
        0 => {}
        more => shown.push(format!("… and {} more", counted(more, "line"))),
    }
    escaped(&shown.join("\n"))
}

fn cut(line: &str) -> String {
    line.char_indices().nth(MOST_COLUMNS).map_or_else(|| line.to_owned(), |(at, _)| format!("{}…", &line[..at]))
}

/// Messages quote code in backticks.
fn with_code_spans(message: &str) -> String {
    if message.matches('`').count() % 2 == 1 {
        return escaped(message);
    }
    let part = |(index, part)| if index % 2 == 1 { format!("<code>{}</code>", escaped(part)) } else { escaped(part) };
    message.split('`').enumerate().map(part).collect()
}

fn escaped(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}
