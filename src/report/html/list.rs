//! Every site, by package, with the controls that the script works.

use super::markup::escaped;
use super::site::{outcome, tag};
use super::{Heat, section};
use crate::options::Pass;
use crate::report::{Report, Site, counted};
use rustc_hash::FxHashMap;

/// With no more sites than this, the groups start unfolded.
const MOST_UNFOLDED: usize = 30;

impl<'a> Report<'a> {
    pub(super) fn list(&self) -> String {
        if self.sites.is_empty() {
            return section("sites", "All sites", "<p>None.</p>\n");
        }
        let mut sites: Vec<&Site> = self.sites.iter().collect();
        sites.sort_by(|a, b| Heat::of(a).hottest_first(Heat::of(b)));
        let mut places = FxHashMap::default();
        let mut packages: Vec<Vec<(usize, &Site)>> = Vec::new();
        for (rank, site) in sites.into_iter().enumerate() {
            let place = *places.entry(self.package(site)).or_insert(packages.len());
            packages.resize_with(places.len(), Vec::new);
            packages[place].push((rank, site));
        }
        let mut printed = FxHashMap::default();
        let group = |sites: &Vec<(usize, &'a Site)>| {
            let row = |&(rank, site): &(usize, &'a Site)| {
                // Sites that are rewritten as one piece of text show it once.
                let first =
                    site.rewritten.as_ref().map(|(span, _)| *printed.entry((site.file, *span)).or_insert(&*site.id));
                self.row(rank, site, first.filter(|&first| first != site.id))
            };
            let package = Some(self.package(sites[0].1)).filter(|name| !name.is_empty()).unwrap_or("(no package)");
            format!(
                "<details{}><summary><b>{}</b> <span class=\"count\">{}, {} rewritten</span></summary><ul>\n{}</ul></details>\n",
                if self.sites.len() <= MOST_UNFOLDED { " open" } else { "" },
                escaped(package),
                counted(sites.len(), "site"),
                sites.iter().filter(|(_, site)| !site.is_declined()).count(),
                sites.iter().map(row).collect::<String>(),
            )
        };
        let groups: String = packages.iter().map(group).collect();
        section("sites", "All sites", &format!("{}<div id=\"groups\">\n{groups}</div>\n", self.controls()))
    }

    fn row(&self, rank: usize, site: &Site, same_code_as: Option<&str>) -> String {
        let code = match same_code_as {
            _ if site.is_declined() => {
                let mut lines = self.marked_line(site.file, site.file, site.span, "");
                lines.extend(site.notes.iter().map(|it| self.marked_line(site.file, it.file, it.span, &it.message)));
                format!("<pre>{lines}</pre>")
            }
            Some(other) => format!("<p><a href=\"#{}\">Before and after</a></p>", escaped(other)),
            None => format!("<details><summary>Before and after</summary>{}</details>", self.before_and_after(site)),
        };
        // The folders are those of the package, which heads the group.
        let file = self.file(site.file);
        let place = format!("{}:{}", file.name.file_name().unwrap_or_default().display(), file.line(site.span.start));
        let reasons: Vec<&str> = site.obstacles.iter().map(|obstacle| obstacle.reason.code()).collect();
        format!(
            "<li id=\"{}\" data-site=\"{rank} {} {}\">{} <b>{}</b> <i>{}, {}</i>{}{code}</li>\n",
            escaped(&site.id),
            site.pass.name(),
            reasons.join(" "),
            tag(site),
            self.title(site),
            escaped(&place),
            Heat::of(site).text(),
            outcome(site, false),
        )
    }

    /// Hidden until the script shows them.
    fn controls(&self) -> String {
        let select = |id: &str, all: &str, values: &[&str]| {
            let options: String = values.iter().map(|value| format!("<option>{value}</option>")).collect();
            format!("<select id=\"{id}\" aria-label=\"{id}\"><option value=\"\">{all}</option>{options}</select>")
        };
        let reasons: Vec<&str> = self.reasons().into_iter().map(|(reason, _)| reason.code()).collect();
        format!(
            "<div id=\"controls\" hidden><input id=\"words\" type=\"search\" aria-label=\"Filter\" \
             placeholder=\"Filter by class, method, file or message\">{}{}{}\
             <select id=\"grouping\" aria-label=\"grouping\"><option value=\"package\">by package</option>\
             <option value=\"reason\">by reason</option></select><output id=\"matches\"></output></div>\n",
            select("status", "rewritten or not", &["rewritten", "declined"]),
            select("pass", "any pass", &Pass::ALL.map(Pass::name)),
            select("reason", "any reason", &reasons),
        )
    }
}
