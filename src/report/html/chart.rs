//! Where the time is: by a profile's samples, or else by the estimates.

use super::markup::{escaped, percent};
use super::nests::{Nest, SHOWN};
use super::section;
use crate::profile::Profile;
use crate::report::{Report, counted};
use std::cmp::Reverse;
use std::collections::BTreeMap;

/// The best that became of the code on a sample's stack: its class in the style sheet, and its words in the legend.
const FATES: [(&str, &str); 3] =
    [("rewritten", "under a rewritten site"), ("declined", "only under declined sites"), ("plain", "under no site")];
pub const REWRITTEN: usize = 0;
const DECLINED: usize = 1;
const PLAIN: usize = 2;
const MOST_METHODS: usize = 8;

/// Samples, by their place in [`FATES`].
type Counts = [u64; 3];

impl Report<'_> {
    pub(super) fn chart(&self, nests: &[Nest]) -> String {
        match self.profile {
            Some(profile) => section("time", "Where the time is", &self.by_samples(profile)),
            None if nests.is_empty() => String::new(),
            None => section("time", "Where the time may be", &by_estimates(self, nests)),
        }
    }

    /// That of each sample, as a place in [`FATES`].
    pub(super) fn fates(&self, profile: &Profile) -> Vec<usize> {
        let mut fates = vec![PLAIN; profile.samples.len()];
        for site in self.sites {
            for sample in profile.samples_in(site.file, self.file(site.file), site.span) {
                fates[sample] = fates[sample].min(if site.is_declined() { DECLINED } else { REWRITTEN });
            }
        }
        fates
    }

    fn by_samples(&self, profile: &Profile) -> String {
        let mut methods: BTreeMap<_, Counts> = BTreeMap::new();
        for (sample, fate) in profile.samples.iter().zip(self.fates(profile)) {
            methods.entry(sample.method).or_default()[fate] += sample.count;
        }
        let mut methods: Vec<_> = methods.into_iter().collect();
        methods.sort_by_key(|(_, counts)| Reverse(counts.iter().sum::<u64>()));
        let sum =
            |methods: &[(_, Counts)]| -> Counts { [0, 1, 2].map(|fate| methods.iter().map(|it| it.1[fate]).sum()) };
        let share = |count: u64| count as f64 / profile.total as f64;
        let bar = |label: String, counts: Counts| {
            row(
                &label,
                &[0, 1, 2].map(|fate| (FATES[fate].0, share(counts[fate]))),
                &percent(share(counts.iter().sum())),
            )
        };
        let (shown, rest) = methods.split_at(methods.len().min(MOST_METHODS));
        let label = |&(file, class, method): &(_, ustr::Ustr, ustr::Ustr)| {
            let name = escaped(&format!("{}.{method}", class.rsplit('.').next().unwrap_or_default()));
            let site = self.sites.iter().find(|site| site.file == file && site.method == method.as_str());
            site.map_or(name.clone(), |site| format!("<a href=\"#{}\">{name}</a>", escaped(&site.id)))
        };
        let mut rows: String = shown.iter().map(|(method, counts)| bar(label(method), *counts)).collect();
        rows.extend(
            (!rest.is_empty()).then(|| bar(format!("<i>{}</i>", counted(rest.len(), "other method")), sum(rest))),
        );
        let mut all = sum(&methods);
        let outside = profile.total - all.iter().sum::<u64>();
        rows.extend((outside > 0).then(|| bar("<i>outside these sources</i>".to_owned(), [0, 0, outside])));
        all[PLAIN] += outside;
        let legend =
            [0, 1, 2].map(|at| key(FATES[at].0, &format!("<b>{}</b> {}", percent(share(all[at])), FATES[at].1)));
        format!(
            "<p>{}, each counted for the innermost method of these sources. Code with less than 1% was not looked at.</p>\n\
             <p class=\"legend\">{}</p>\n<table class=\"chart\">\n{rows}</table>\n",
            counted(profile.total as usize, "sample"),
            legend.concat(),
        )
    }
}

fn by_estimates(report: &Report, nests: &[Nest]) -> String {
    let digits = |nest: &Nest| (nest.heat.estimate.max(2) as f64).log10();
    let bar = |(rank, nest): (usize, &Nest)| {
        let (title, line) = (report.title(nest.sites[0]), report.file(nest.sites[0].file).line(nest.span.start));
        let label = format!("<a href=\"#hot{}\">{title}</a> <i>line {line}</i>", rank + 1);
        let kind = if nest.is_rewritten() { "rewritten" } else { "declined" };
        row(&label, &[(kind, digits(nest) / digits(&nests[0]))], &nest.heat.text())
    };
    format!(
        "<p>A guess from the text alone: the operations in one call if every loop runs 100 times, on a logarithmic scale. \
         <code>transform verify --record FILE</code> measures instead.</p>\n\
         <p class=\"legend\">{}{}</p>\n<table class=\"chart\">\n{}</table>\n",
        key("rewritten", "rewritten, in whole or in part"),
        key("declined", "declined"),
        nests.iter().take(SHOWN).enumerate().map(bar).collect::<String>(),
    )
}

fn key(kind: &str, text: &str) -> String {
    format!("<span><span class=\"key {kind}\"></span>{text}</span>")
}

/// Each part of the bar has a class, and a length from 0 to 1.
fn row(label: &str, parts: &[(&str, f64)], figure: &str) -> String {
    let part =
        |(kind, length): &(&str, f64)| format!("<span class=\"{kind}\" style=\"width:{:.1}%\"></span>", 100.0 * length);
    let parts: String = parts.iter().filter(|part| part.1 > 0.0).map(part).collect();
    format!("<tr><th>{label}</th><td>{figure}</td><td><div class=\"bar\">{parts}</div></td></tr>\n")
}
