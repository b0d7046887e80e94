//! The report as one page that needs no other file. It opens with the hottest code, and then lists every site.
//!
//! Everything that comes from the input passes through [`escaped`]. The script only filters and regroups the list, so
//! the page is whole where scripts are blocked.

mod chart;
mod list;
mod manual;
mod markup;
mod nests;
mod site;

use super::{Report, Site, counted};
use crate::source::slashed;
use markup::{escaped, percent, with_code_spans};

/// With more items than this, a list of files or notes starts folded.
const MOST_UNFOLDED: usize = 10;

impl Report<'_> {
    pub fn to_html(&self) -> String {
        let nests = self.nests();
        let sections = [
            self.figures(),
            self.chart(&nests),
            self.hottest(&nests),
            self.list(),
            self.skipped_section(),
            self.lombok_section(),
            self.manual(),
        ];
        format!(
            "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n\
             <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
             <meta http-equiv=\"Content-Security-Policy\" \
             content=\"default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'\">\n\
             <title>Plait report</title>\n<style>\n{}</style>\n</head>\n<body>\n<h1>Plait report</h1>\n{}\
             <script>\n{}</script>\n</body>\n</html>\n",
            include_str!("page.css"),
            sections.concat(),
            include_str!("page.js"),
        )
    }

    fn figures(&self) -> String {
        let declined = self.sites.iter().filter(|site| site.is_declined()).count();
        let mut figures = vec![
            (self.changed, format!("of {} changed", counted(self.files.len(), "file"))),
            (self.sites.len() - declined, "<a href=\"#sites\" data-status=\"rewritten\">rewritten</a>".to_owned()),
            (declined, "<a href=\"#sites\" data-status=\"declined\">declined</a>".to_owned()),
            (self.calls.unresolved, format!("of {} unresolved", counted(self.calls.total, "call"))),
        ];
        if !self.skipped.is_empty() {
            figures.push((self.skipped.len(), "<a href=\"#skipped\">not parsed</a>".to_owned()));
        }
        let left_alone = self.lombok.iter().filter(|(_, limit)| limit.is_left_alone).count();
        figures
            .extend((left_alone > 0).then(|| (left_alone, "<a href=\"#lombok\">left alone for Lombok</a>".to_owned())));
        let items: String = figures.iter().map(|(count, what)| format!("<li><b>{count}</b> {what}</li>")).collect();
        let doubts = self.profile.iter().flat_map(|profile| &profile.warnings);
        let doubts = doubts.map(|doubt| format!("<p class=\"doubt\">The profile: {}.</p>\n", with_code_spans(doubt)));
        format!("<ul class=\"figures\">{items}</ul>\n{}", doubts.collect::<String>())
    }

    fn skipped_section(&self) -> String {
        let items = self.skipped.iter().map(|problem| {
            let name = escaped(&slashed(&self.file(problem.file).name));
            format!("<p><code>{name}</code>, {}</p>\n", escaped(&self.why_skipped(problem)))
        });
        notes("skipped", "Files copied unchanged", "file", items.collect())
    }

    fn lombok_section(&self) -> String {
        let mut limits = self.lombok.clone();
        limits.sort_by_key(|(_, limit)| !limit.is_left_alone);
        let items = limits.iter().map(|&(file, limit)| {
            format!("<p>{} {}</p>\n", self.place(file, limit.span), with_code_spans(&limit.message))
        });
        notes("lombok", "Unknown because of Lombok", "place", items.collect())
    }
}

/// What the page ranks by. Among equal shares, the estimate decides.
#[derive(Clone, Copy, Default, PartialEq, PartialOrd)]
struct Heat {
    share: Option<f64>,
    estimate: u64,
}

impl Heat {
    fn of(site: &Site) -> Heat {
        Heat { share: site.share, estimate: site.estimate }
    }

    fn hottest_first(self, other: Heat) -> std::cmp::Ordering {
        other.partial_cmp(&self).expect("a share is a number")
    }

    fn text(self) -> String {
        let (power, estimate) = (self.estimate.max(1).ilog10(), self.estimate);
        match self.share {
            Some(share) => percent(share),
            None if estimate < 1000 => format!("{estimate} ops"),
            None => format!("{}×10<sup>{power}</sup> ops", estimate / 10_u64.pow(power)),
        }
    }
}

fn section(id: &str, heading: &str, body: &str) -> String {
    format!("<h2 id=\"{id}\">{heading}</h2>\n{body}")
}

/// Nothing, if there are no items.
fn notes(id: &str, heading: &str, noun: &str, items: Vec<String>) -> String {
    match items.len() {
        0 => String::new(),
        1..=MOST_UNFOLDED => section(id, heading, &items.concat()),
        count => section(
            id,
            heading,
            &format!("<details><summary>{}</summary>{}</details>\n", counted(count, noun), items.concat()),
        ),
    }
}
