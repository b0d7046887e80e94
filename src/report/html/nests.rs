//! The hottest code. Sites that overlap, as the loops of a nest do, are shown together beside their source.

use super::chart::REWRITTEN;
use super::markup::{cut, escaped, indent_of};
use super::site::{outcome, tag};
use super::{Heat, section};
use crate::report::{Reason, Report, Site, counted};
use crate::source::Span;

pub const SHOWN: usize = 10;
const UNFOLDED: usize = 3;
const MOST_LINES: usize = 40;
const MOST_SITES: usize = 12;

pub struct Nest<'a> {
    /// In the order of the source.
    pub sites: Vec<&'a Site>,
    pub span: Span,
    /// That of its hottest site.
    pub heat: Heat,
}

impl Nest<'_> {
    pub fn is_rewritten(&self) -> bool {
        self.sites.iter().any(|site| !site.is_declined())
    }
}

impl<'a> Report<'a> {
    /// The hottest first.
    pub(super) fn nests(&self) -> Vec<Nest<'a>> {
        let mut sites: Vec<&Site> = self.sites.iter().collect();
        sites.sort_by_key(|site| (site.file, site.span.start));
        let mut nests: Vec<Nest> = Vec::new();
        for site in sites {
            match nests.last_mut().filter(|nest| nest.sites[0].file == site.file && site.span.start < nest.span.end) {
                Some(nest) => {
                    nest.sites.push(site);
                    nest.span.end = nest.span.end.max(site.span.end);
                    nest.heat = std::cmp::min_by(nest.heat, Heat::of(site), |a, b| a.hottest_first(*b));
                }
                None => nests.push(Nest { sites: vec![site], span: site.span, heat: Heat::of(site) }),
            }
        }
        nests.sort_by(|a, b| a.heat.hottest_first(b.heat));
        nests
    }

    pub(super) fn hottest(&self, nests: &[Nest]) -> String {
        let shown = nests.iter().take(SHOWN).enumerate().map(|(rank, nest)| self.nest(rank, nest));
        if nests.is_empty() {
            String::new()
        } else {
            section("hottest", "The hottest code", &shown.collect::<String>())
        }
    }

    fn nest(&self, rank: usize, nest: &Nest) -> String {
        let first = nest.sites[0];
        let (kind, verdict) = match nest.is_rewritten() {
            true => ("rewritten", "rewritten"),
            false if self.is_under_rewritten_sites(nest) => ("rewritten", "rewritten in a caller or callee"),
            false => ("declined", "declined"),
        };
        let mut sites = nest.sites.clone();
        sites.retain(|site| {
            !matches!(site.status.reason(), Some(Reason::InsideFork | Reason::Cold)) || nest.sites.len() == 1
        });
        sites.sort_by(|a, b| a.is_declined().cmp(&b.is_declined()).then(Heat::of(a).hottest_first(Heat::of(b))));
        sites.truncate(MOST_SITES);
        // One obstacle often stands in the way of every loop around it.
        let alike = sites.chunk_by(|a, b| a.is_declined() && a.pass == b.pass && outcome(a, true) == outcome(b, true));
        let mut items: String = alike.map(|sites| self.sites_of_nest(sites, nest)).collect();
        if let more @ 1.. = nest.sites.len() - sites.len() {
            let link = format!("<a href=\"#{}\">the list</a>", escaped(&first.id));
            items += &format!(
                "<li><p><i>{} here, cold or inside these, in {link}.</i></p></li>",
                counted(more, "more site")
            );
        }
        let changed = sites.iter().find(|site| site.rewritten.is_some());
        let new = changed
            .map(|site| format!("<details><summary>The new code</summary>{}</details>", self.before_and_after(site)));
        format!(
            "<details class=\"nest\" id=\"hot{}\"{}><summary><span class=\"heat\">{}</span> \
             <span class=\"tag {kind}\">{verdict}</span> <b>{}</b> {}</summary>\n\
             <div class=\"panes even\"><pre>{}</pre><ul>{items}</ul></div>{}</details>\n",
            rank + 1,
            if rank < UNFOLDED { " open" } else { "" },
            nest.heat.text(),
            self.title(first),
            self.place(first.file, nest.span),
            self.source(nest, &sites),
            new.unwrap_or_default(),
        )
    }

    /// Whether most of the nest's samples have a rewritten site somewhere on their stacks.
    fn is_under_rewritten_sites(&self, nest: &Nest) -> bool {
        let Some(profile) = self.profile else { return false };
        let (fates, file) = (self.fates(profile), nest.sites[0].file);
        let (mut all, mut rewritten) = (0, 0);
        for sample in profile.samples_in(file, self.file(file), nest.span) {
            all += profile.samples[sample].count;
            rewritten += if fates[sample] == REWRITTEN { profile.samples[sample].count } else { 0 };
        }
        rewritten * 4 > all * 3
    }

    /// Sites with the same outcome.
    fn sites_of_nest(&self, sites: &[&Site], nest: &Nest) -> String {
        let site = sites[0];
        let link = |site: &&Site| {
            format!("<a href=\"#{}\">line {}</a>", escaped(&site.id), self.file(site.file).line(site.span.start))
        };
        let elsewhere = site.notes.iter().filter(|note| note.file != site.file || !nest.span.contains(note.span));
        let lines: String =
            elsewhere.map(|note| self.marked_line(site.file, note.file, note.span, &note.message)).collect();
        format!(
            "<li>{} {} <span class=\"place\">{}</span>{}{}</li>",
            tag(site),
            sites.iter().map(link).collect::<Vec<_>>().join(", "),
            Heat::of(site).text(),
            outcome(site, true),
            if lines.is_empty() { lines } else { format!("<pre>{lines}</pre>") },
        )
    }

    /// With line numbers. Of a long nest, only the lines around those that `sites` speak of.
    fn source(&self, nest: &Nest, sites: &[&Site]) -> String {
        let (id, file) = (nest.sites[0].file, self.file(nest.sites[0].file));
        let whole = Span::new(file.line_start(nest.span.start), file.line_end(nest.span.end).max(nest.span.end));
        let (text, first) = (file.slice(whole).replace("\r\n", "\n"), file.line(whole.start));
        let lines: Vec<&str> = text.split(['\r', '\n']).collect();
        let notes = sites.iter().flat_map(|site| &site.notes).filter(|note| note.file == id);
        let noted: Vec<u32> = notes.map(|note| file.line(note.span.start)).collect();
        let starts: Vec<(u32, &Site)> = sites.iter().map(|&site| (file.line(site.span.start), site)).collect();
        let is_near =
            |number: u32| noted.iter().chain(starts.iter().map(|it| &it.0)).any(|line| line.abs_diff(number) <= 1);
        let mut shown = String::new();
        for (number, line) in (first..).zip(&lines) {
            if lines.len() > MOST_LINES && !is_near(number) {
                shown += if shown.ends_with("⋮</i>\n") { "" } else { "<i>⋮</i>\n" };
                continue;
            }
            let line = escaped(&cut(line.strip_prefix(indent_of(lines[0])).unwrap_or(line)));
            let (indent, code) = line.split_at(indent_of(&line).len());
            let kind = match starts.iter().find(|start| start.0 == number) {
                Some((_, site)) if !site.is_declined() => Some("rewritten"),
                Some(_) => Some("declined"),
                None => noted.contains(&number).then_some("noted"),
            };
            let code = kind.map_or(code.to_owned(), |kind| format!("<mark class=\"{kind}\">{code}</mark>"));
            shown += &format!("<i>{number:<5}</i>{indent}{code}\n");
        }
        shown
    }
}
