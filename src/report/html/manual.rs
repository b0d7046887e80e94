//! The sections of `docs/reasons.md` that the page's reasons link to, carried in the page so that it works offline.

use super::markup::{escaped, with_code_spans};
use super::section;
use crate::report::{Reason, Report, counted};
use std::cmp::Reverse;
use std::collections::BTreeMap;

const MANUAL: &str = include_str!("../../../docs/reasons.md");

impl Report<'_> {
    /// Each reason that occurs, with how many sites it stands in the way of. The commonest is first.
    pub(super) fn reasons(&self) -> Vec<(Reason, usize)> {
        let mut counts: BTreeMap<Reason, usize> = BTreeMap::new();
        for site in self.sites {
            let mut reasons: Vec<Reason> = site.obstacles.iter().map(|obstacle| obstacle.reason).collect();
            reasons.sort();
            reasons.dedup();
            reasons.into_iter().for_each(|reason| *counts.entry(reason).or_default() += 1);
        }
        let mut counts: Vec<_> = counts.into_iter().collect();
        counts.sort_by_key(|&(_, count)| Reverse(count));
        counts
    }

    pub(super) fn manual(&self) -> String {
        let entry = |(reason, count): (Reason, usize)| {
            format!(
                "<section class=\"reason\" id=\"{code}\"><h3>{code} <a href=\"#sites\" data-reason=\"{code}\">{}</a></h3>\n{}</section>\n",
                counted(count, "site"),
                to_html(text_of(reason).unwrap_or(reason.meaning())),
                code = reason.code(),
            )
        };
        let entries: String = self.reasons().into_iter().map(entry).collect();
        if entries.is_empty() { entries } else { section("reasons", "Reasons, and what to do about them", &entries) }
    }
}

fn text_of(reason: Reason) -> Option<&'static str> {
    let sections = MANUAL.split("\n## ").filter_map(|section| section.split_once('\n'));
    sections.map(|(heading, text)| (heading.trim(), text)).find(|it| it.0 == reason.code()).map(|it| it.1)
}

/// The sections hold only paragraphs, code in backticks, and fenced blocks.
fn to_html(markdown: &str) -> String {
    let part = |(index, text): (usize, &str)| match text.split_once('\n') {
        Some((_language, code)) if index % 2 == 1 => format!("<pre>{}</pre>\n", escaped(code)),
        _ => {
            let paragraphs = text.split("\n\n").map(str::trim).filter(|paragraph| !paragraph.is_empty());
            paragraphs.map(|paragraph| format!("<p>{}</p>\n", with_code_spans(paragraph))).collect()
        }
    };
    markdown.replace('\r', "").split("```").enumerate().map(part).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    /// `tests/it/reasons.rs` runs the examples.
    #[test]
    fn every_reason_has_a_section_with_an_example_that_the_page_can_show() {
        for &reason in Reason::ALL {
            let text = text_of(reason).unwrap_or_else(|| panic!("docs/reasons.md lacks `## {}`", reason.code()));
            let html = to_html(text);
            assert!(
                html.contains("<pre>") && ["`", "](", "**", "<p>|"].iter().all(|mark| !html.contains(mark)),
                "{html}"
            );
        }
    }
}
