//! Runs the passes and turns their edits into new files.

use super::{Loaded, Tick, support};
use crate::options::Options;
use crate::passes::Rewritten;
use crate::profile::{Estimates, Profile};
use crate::report::{Diagnostic, Report, Severity, Site};
use crate::source::{Edited, FileId, SourceFile, Span};
use crate::syntax::{Name, Node, Unit};
use crate::{pipeline, syntax};
use rayon::prelude::*;
use std::cell::LazyCell;
use std::collections::BTreeMap;
use std::sync::Arc;

#[derive(Default)]
pub struct Outcome {
    pub changed: BTreeMap<FileId, Edited>,
    /// For each changed file that calls the run-time support, the package in which it expects it.
    pub runtime_packages: BTreeMap<FileId, String>,
    pub sites: Vec<Site>,
    pub warnings: Vec<Diagnostic>,
    /// The one that the passes followed.
    pub profile: Option<Arc<Profile>>,
}

impl Loaded {
    /// Rewrites those of `files` that are not Plait's own support sources. A violated annotation is an error.
    pub fn rewrite(&self, files: &[FileId], options: &Options, tick: Tick) -> Result<Outcome, Vec<Diagnostic>> {
        let program = &self.program;
        let profile = options.profile.as_deref();
        let mut files = files.to_vec();
        files.retain(|&file| !support::is_support(program, file));
        let mut results = pipeline::rewrite(program, &files, options, tick)?;
        files.par_iter().zip(&mut results).for_each(|(&file, result)| self.rank(file, &mut result.sites, profile));
        let edit = |(&file, result): (&FileId, &Rewritten)| {
            (!result.edits.is_empty()).then(|| checked_edit(program.file(file), program.unit(file), &result.edits))
        };
        let edited: Vec<_> = files.par_iter().zip(&results).map(edit).collect();
        let mut outcome = Outcome { profile: options.profile.clone(), ..Outcome::default() };
        let is_missed = |(result, edited): (&Rewritten, &Option<Result<Edited, String>>)| {
            result.is_relied_on && matches!(edited, Some(Err(_)))
        };
        let is_broken = results.iter().zip(&edited).any(is_missed);
        for ((file, result), edited) in files.into_iter().zip(results).zip(edited) {
            // Without the edits of that file, the others could be wrong.
            if !is_broken || matches!(edited, Some(Err(_))) {
                outcome.add(file, result, edited);
            }
        }
        Ok(outcome)
    }

    fn rank(&self, file: FileId, sites: &mut [Site], profile: Option<&Profile>) {
        let estimates = LazyCell::new(|| Estimates::of(&self.program, file));
        for site in sites {
            site.share = profile.map(|profile| profile.share(file, self.program.file(file), site.span));
            site.estimate = estimates.within(site.span);
        }
    }

    pub fn report<'a>(&'a self, outcome: &'a Outcome) -> Report<'a> {
        let package = |file| self.program.unit(FileId(file)).package.iter().map(Name::as_str).collect::<Vec<_>>();
        Report {
            files: self.program.files(),
            changed: outcome.changed.len(),
            skipped: &self.skipped,
            calls: self.calls(),
            sites: &outcome.sites,
            packages: (0..self.program.files().len() as u32).map(|file| package(file).join(".")).collect(),
            profile: outcome.profile.as_deref(),
            lombok: self.lombok_limits(),
        }
    }
}

/// Applies edits, and says what is wrong if the result is not Java.
pub fn checked_edit(file: &SourceFile, unit: &Unit, edits: &[(Span, String)]) -> Result<Edited, String> {
    let edited = file.edited(edits)?;
    let text = without_untouched_bodies(file, unit, edits);
    match syntax::parse(&text) {
        Ok(_) => Ok(edited),
        Err(error) => {
            let new = SourceFile::from_text("", text);
            let line = new.slice(Span::new(new.line_start(error.offset), new.line_end(error.offset)));
            Err(format!("the new text does not parse ({}) at `{:.200}`", error.message, line.trim()))
        }
    }
}

/// The new text, with `{}` for each method body that no edit touches: those have been parsed already.
fn without_untouched_bodies(file: &SourceFile, unit: &Unit, edits: &[(Span, String)]) -> String {
    let is_untouched = |body: &Span| {
        edits.get(edits.partition_point(|edit| edit.0.end < body.start)).is_none_or(|edit| edit.0.start > body.end)
    };
    let written = unit.methods.iter().filter(|&(method, _)| !unit.lombok.is_generated(Node::Method(method)));
    let bodies = written.filter_map(|(_, method)| method.body).map(|body| unit[body].span).filter(is_untouched);
    let mut all: Vec<(Span, &str)> =
        edits.iter().map(|edit| (edit.0, edit.1.as_str())).chain(bodies.map(|body| (body, "{}"))).collect();
    all.sort_by_key(|(span, _)| span.start);
    let (mut text, mut at) = (String::new(), 0);
    for (span, new) in all {
        if span.start >= at {
            text.extend([file.slice(Span::new(at, span.start)), new]);
            at = span.end;
        }
    }
    text + &file.text[at as usize..]
}

impl Outcome {
    fn add(&mut self, file: FileId, result: Rewritten, edited: Option<Result<Edited, String>>) {
        self.warnings.extend(result.warnings);
        match edited {
            Some(Err(fault)) => {
                self.warnings.push(Diagnostic {
                    severity: Severity::Warning,
                    code: "internal-error",
                    file,
                    span: Span::default(),
                    message: format!("this file is left unchanged because of a fault in Plait: {fault}"),
                    notes: Vec::new(),
                });
                return;
            }
            Some(Ok(edited)) => {
                self.changed.insert(file, edited);
                self.runtime_packages.extend(result.runtime_package.map(|package| (file, package)));
            }
            None => {}
        }
        self.sites.extend(result.sites);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_edit_that_breaks_the_syntax_leaves_the_file_unchanged() {
        let file = SourceFile::from_text("A.java", "class A { int a; }".to_owned());
        let edits = vec![(Span::new(10, 16), "int a = ;".to_owned())];
        let edited = checked_edit(&file, &syntax::parse(&file.text).unwrap(), &edits);
        let result = Rewritten { edits, runtime_package: Some("plait.runtime".to_owned()), ..Rewritten::default() };
        let mut outcome = Outcome::default();
        outcome.add(FileId(0), result, Some(edited));
        assert!(outcome.changed.is_empty() && outcome.runtime_packages.is_empty());
        assert!(outcome.warnings[0].message.contains("int a = ;"));
    }
}
