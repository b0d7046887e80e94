//! The JSON forms of a report and of diagnostics. Their fields are stable.

use super::{Calls, Diagnostic, Report, Site};
use crate::source::{SourceFile, slashed};
use serde::Serialize;

const VERSION: u32 = 1;

impl Report<'_> {
    pub fn to_json(&self) -> String {
        let skipped = |problem: &Diagnostic| Skipped {
            file: slashed(&self.file(problem.file).name),
            message: self.why_skipped(problem),
        };
        let lombok = self.lombok.iter().map(|&(file, limit)| LombokRow {
            file: slashed(&self.file(file).name),
            line: self.file(file).line(limit.span.start),
            message: &limit.message,
        });
        pretty(&Whole {
            version: VERSION,
            files: Files {
                read: self.files.len(),
                changed: self.changed,
                skipped: self.skipped.iter().map(skipped).collect(),
            },
            calls: self.calls,
            sites: self.sites.iter().map(|site| SiteRow::new(self.file(site.file), site)).collect(),
            lombok: lombok.collect(),
        })
    }
}

pub fn diagnostics_as_json(files: &[SourceFile], diagnostics: &[Diagnostic]) -> String {
    let rows = diagnostics.iter().map(|diagnostic| {
        let file = &files[diagnostic.file.0 as usize];
        DiagnosticRow {
            file: slashed(&file.path),
            line: file.line(diagnostic.span.start),
            column: file.column(diagnostic.span.start),
            severity: diagnostic.severity.name(),
            code: diagnostic.code,
            message: &diagnostic.message,
        }
    });
    pretty(&Diagnostics { version: VERSION, diagnostics: rows.collect() })
}

/// Indented, with a final newline.
pub fn pretty(value: &impl Serialize) -> String {
    serde_json::to_string_pretty(value).expect("every key is a string") + "\n"
}

#[derive(Serialize)]
struct Whole<'a> {
    version: u32,
    files: Files,
    calls: Calls,
    sites: Vec<SiteRow<'a>>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    lombok: Vec<LombokRow<'a>>,
}

#[derive(Serialize)]
struct LombokRow<'a> {
    file: String,
    line: u32,
    message: &'a str,
}

#[derive(Serialize)]
struct Files {
    read: usize,
    changed: usize,
    skipped: Vec<Skipped>,
}

#[derive(Serialize)]
struct Skipped {
    file: String,
    message: String,
}

#[derive(Serialize)]
struct SiteRow<'a> {
    id: &'a str,
    pass: &'static str,
    file: String,
    line: u32,
    class: &'a str,
    method: &'a str,
    status: &'static str,
    reason: Option<&'static str>,
    message: &'a str,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    obstacles: Vec<ObstacleRow<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    share: Option<f64>,
    estimate: u64,
}

#[derive(Serialize)]
struct ObstacleRow<'a> {
    reason: &'static str,
    message: &'a str,
}

impl<'a> SiteRow<'a> {
    fn new(file: &SourceFile, site: &'a Site) -> SiteRow<'a> {
        SiteRow {
            id: &site.id,
            pass: site.pass.name(),
            file: slashed(&file.name),
            line: file.line(site.span.start),
            class: &site.class,
            method: &site.method,
            status: site.status.name(),
            reason: site.status.reason().map(|reason| reason.code()),
            message: &site.message,
            obstacles: site
                .obstacles
                .iter()
                .map(|it| ObstacleRow { reason: it.reason.code(), message: &it.message })
                .collect(),
            share: site.share.map(|share| (share * 1e4).round() / 1e4),
            estimate: site.estimate,
        }
    }
}

#[derive(Serialize)]
struct Diagnostics<'a> {
    version: u32,
    diagnostics: Vec<DiagnosticRow<'a>>,
}

#[derive(Serialize)]
struct DiagnosticRow<'a> {
    file: String,
    line: u32,
    column: u32,
    severity: &'static str,
    code: &'static str,
    message: &'a str,
}
