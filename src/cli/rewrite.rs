//! The main command: rewrites the inputs into a tree, in place, as a patch or onto standard output.

use super::args::Common;
use super::project::{Project, Request};
use super::{Failure, Result, console, diff, runtime, tree};
use crate::driver::{Outcome, support};
use crate::report::{Calls, Status, counted};
use crate::source::{FileId, NewFile, Worth, failed, real_path, write_files};
use rayon::prelude::*;
use std::mem::ManuallyDrop;
use std::path::{Path, PathBuf};

#[derive(clap::Args)]
#[command(next_help_heading = "Output")]
pub struct Args {
    /// Write a complete tree that plain javac compiles
    #[arg(short, long, value_name = "DIR", group = "destination")]
    output: Option<PathBuf>,
    /// Rewrite the input files
    #[arg(long, group = "destination")]
    in_place: bool,
    /// Print a patch that `git apply` takes
    #[arg(long, group = "destination")]
    diff: bool,
    /// Write every site as JSON, or as a page if FILE ends in .html
    #[arg(long, value_name = "FILE")]
    report: Option<PathBuf>,
    /// Show every site, rewritten or not, as a source diagnostic
    #[arg(long, num_args = 0..=1, require_equals = true, default_missing_value = "true")]
    #[arg(value_name = "BOOL", hide_possible_values = true)]
    explain: Option<bool>,
}

enum Destination<'a> {
    Tree(&'a Path),
    InPlace,
    Diff,
    StandardOutput,
    /// Only the report or the explanations are wanted.
    Nowhere,
}

pub fn run(mut common: Common, args: Args) -> Result {
    let Args { output, in_place, diff, report, explain } = args;
    (common.settings.output, common.settings.report, common.settings.explain) = (output, report, explain);
    let request = Request::new(common)?;
    let destination = Destination::choose(&request, in_place, diff)?;
    let mut project = request.load()?;
    project.announce_skipped()?;
    request.settings.profile.as_deref().map(|path| project.follow_profile(path)).transpose()?;
    let report = request.settings.report.as_deref();
    report.map(|path| set_report_aside(&mut project, path)).transpose()?;

    let outcome = ManuallyDrop::new(project.rewrite(&project.options)?);
    let report = report.map(|path| NewFile::new(path, render_report(&project, &outcome, path).into_bytes()));
    let explain = request.settings.explain == Some(true);
    if explain {
        let renderer = project.renderer();
        console::tell(&outcome.sites.par_iter().map(|site| renderer.site(site)).collect::<String>());
        let limits = project.loaded.lombok_limits();
        console::tell(&limits.iter().map(|&(file, limit)| renderer.lombok_limit(file, limit)).collect::<String>());
    }
    project.announce_warnings(&outcome);

    match destination {
        Destination::Tree(folder) => tree::write(&project, &outcome, folder, report)?,
        Destination::InPlace => write_in_place(&project, &outcome, report)?,
        Destination::Diff | Destination::StandardOutput | Destination::Nowhere => {
            write_files(report.as_slice(), Worth::Derived, &|_| false)?;
        }
    }
    match destination {
        Destination::Diff => diff::print(&project, &outcome)?,
        Destination::StandardOutput => print_file(&project, &outcome)?,
        Destination::Tree(_) | Destination::InPlace | Destination::Nowhere => {}
    }
    console::tell(&summary(&project, &outcome, &destination, explain));
    Ok(())
}

impl Destination<'_> {
    fn choose(request: &Request, in_place: bool, diff: bool) -> Result<Destination<'_>> {
        let Request { paths, settings, .. } = request;
        for path in paths {
            path.metadata().map_err(failed("read", path))?;
        }
        Ok(match &settings.output {
            _ if in_place => Destination::InPlace,
            _ if diff => Destination::Diff,
            Some(folder) => {
                tree::check_folder(folder, paths)?;
                Destination::Tree(folder)
            }
            None if matches!(&paths[..], [only] if !only.is_dir()) => Destination::StandardOutput,
            None if settings.report.is_some() || settings.explain == Some(true) => Destination::Nowhere,
            None => {
                let choices = "-o DIR, --in-place or --diff, or only look with --explain or --report FILE";
                return Err(Failure::Usage(format!("only a single file goes to standard output; choose {choices}")));
            }
        })
    }
}

/// An earlier report inside an input folder is no input, and a source file must not become a report.
fn set_report_aside(project: &mut Project, report: &Path) -> Result {
    let real = real_path(report)?;
    if project.inputs.java.iter().any(|input| input.real == real) || real.extension().is_some_and(|it| it == "java") {
        return Err(Failure::Usage(format!("--report names {}, which is a Java source file", report.display())));
    }
    project.inputs.resources.retain(|input| input.real != real);
    Ok(())
}

fn render_report(project: &Project, outcome: &Outcome, path: &Path) -> String {
    let report = project.loaded.report(outcome);
    let is_page = path.extension().is_some_and(|it| it.eq_ignore_ascii_case("html") || it.eq_ignore_ascii_case("htm"));
    if is_page { report.to_html() } else { report.to_json() }
}

/// The support sources come first, so that at no moment does a file call one that is missing.
fn write_in_place<'a>(project: &Project, outcome: &'a Outcome, report: Option<NewFile<'a>>) -> Result {
    let mut files = runtime::beside_inputs(project, outcome);
    for (&id, edited) in &outcome.changed {
        project.ensure_unmodified(id)?;
        files.push(NewFile::new(&project.input(id).path, &edited.bytes));
    }
    files.extend(report);
    Ok(write_files(&files, Worth::Original, &|_| false)?)
}

fn print_file(project: &Project, outcome: &Outcome) -> Result {
    let only = FileId(0);
    console::print(outcome.changed.get(&only).map_or(project.program().file(only).bytes(), |edited| &edited.bytes))?;
    for need in support::runtime_needs(project.program(), outcome) {
        let package = need.package;
        let option = if package == support::RUNTIME_PACKAGE { "" } else { &format!(" --runtime-package {package}") };
        console::note(&format!("the new code calls {package}; `transform runtime -o DIR{option}` writes its sources"));
    }
    Ok(())
}

fn summary(project: &Project, outcome: &Outcome, destination: &Destination, explained: bool) -> String {
    let count = |status: Status| outcome.sites.iter().filter(|site| site.status == status).count();
    let guarded = count(Status::Guarded);
    let rewritten = count(Status::Applied) + guarded;
    let declined = outcome.sites.len() - rewritten;
    let skipped = project.loaded.skipped.len();
    let unresolved = match project.loaded.calls() {
        Calls { unresolved: 0, .. } => String::new(),
        Calls { unresolved, total } => {
            format!("; {unresolved} of {} unresolved (is --classpath complete?)", counted(total, "call"))
        }
    };
    let lombok = match project.loaded.lombok_limits().iter().filter(|(_, limit)| limit.is_left_alone).count() {
        0 => String::new(),
        count => format!("; {} left alone because of Lombok", counted(count, "place")),
    };
    format!(
        "{} read, {} {}{}; {} rewritten ({guarded} guarded), {declined} declined{}{lombok}{unresolved}\n",
        counted(project.inputs.java.len(), "file"),
        outcome.changed.len(),
        if matches!(destination, Destination::Nowhere) { "would change" } else { "changed" },
        if skipped > 0 { format!(", {skipped} skipped") } else { String::new() },
        counted(rewritten, "site"),
        if declined > 0 && !explained { " (--explain says why)" } else { "" },
    )
}
