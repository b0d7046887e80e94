//! Parses files in parallel and makes one program of them.

use super::Tick;
use crate::report::{Calls, Diagnostic, Severity};
use crate::resolve::{Environment, Program};
use crate::source::{FileId, SourceFile, Span};
use crate::syntax::lombok::{self, Config, Limit};
use crate::syntax::{self, Unit};
use rayon::prelude::*;
use std::path::PathBuf;

pub struct Loaded {
    pub program: Program,
    /// One for each file that has no tree and so counts as unknown code: errors if `strict`, or else warnings.
    pub skipped: Vec<Diagnostic>,
}

impl Loaded {
    /// A file with an empty `name` gets the one under its package's folders. `configs[n]` is that of `files[n]`.
    pub fn new(
        mut files: Vec<SourceFile>,
        configs: &[Config],
        environment: &Environment,
        strict: bool,
        tick: Tick,
    ) -> Loaded {
        let severity = if strict { Severity::Error } else { Severity::Warning };
        let parse_one = |(index, file): (usize, &mut SourceFile)| {
            let parsed = parse(FileId(index as u32), file, severity);
            let parsed = parsed.map(|unit| lombok::expand(&file.text, unit, &configs[index]));
            if file.name.as_os_str().is_empty() {
                file.name = name_in_package(file, parsed.as_ref().ok());
            }
            tick();
            match parsed {
                Ok(unit) => (Some(unit), None),
                Err(problem) => (None, Some(problem)),
            }
        };
        let (units, problems): (Vec<_>, Vec<_>) = files.par_iter_mut().enumerate().map(parse_one).unzip();
        Loaded { program: Program::new(files, units, environment), skipped: problems.into_iter().flatten().collect() }
    }

    /// What is unknown or left alone because of Lombok.
    pub fn lombok_limits(&self) -> Vec<(FileId, &Limit)> {
        let of_file = |file| self.program.unit(file).lombok.limits.iter().map(move |limit| (file, limit));
        self.program.parsed_files().into_iter().flat_map(of_file).collect()
    }

    /// Resolves every file that has not been yet.
    pub fn calls(&self) -> Calls {
        let count = |file| self.program.typed(file).call_counts();
        let (total, unresolved) =
            self.program.parsed_files().into_par_iter().map(count).reduce(|| (0, 0), |a, b| (a.0 + b.0, a.1 + b.1));
        Calls { total, unresolved }
    }
}

fn parse(id: FileId, file: &SourceFile, severity: Severity) -> Result<Unit, Diagnostic> {
    let problem = |code, offset: u32, message| {
        let offset = (0..=offset).rev().find(|&at| file.text.is_char_boundary(at as usize)).unwrap_or(0);
        Diagnostic { severity, code, file: id, span: Span::new(offset, offset), message, notes: Vec::new() }
    };
    match &file.undecodable {
        Some(message) => Err(problem("encoding", file.text.len() as u32, message.clone())),
        None => syntax::parse(&file.text).map_err(|error| problem("syntax", error.offset, error.message)),
    }
}

fn name_in_package(file: &SourceFile, unit: Option<&Unit>) -> PathBuf {
    let folders: PathBuf = match unit {
        Some(unit) => unit.package.iter().map(|part| part.as_str()).collect(),
        None => apparent_package(&file.text).into_iter().flat_map(|package| package.split('.')).collect(),
    };
    folders.join(file.path.file_name().unwrap_or_default())
}

/// The package of a file that did not parse, where a line plainly gives it.
fn apparent_package(text: &str) -> Option<&str> {
    let is_name =
        |part: &str| !part.is_empty() && part.chars().all(|it| it.is_alphanumeric() || it == '_' || it == '$');
    text.split(['\r', '\n'])
        .filter_map(|line| Some(line.trim_start().strip_prefix("package ")?.split_once(';')?.0.trim()))
        .find(|package| package.split('.').all(is_name))
}
