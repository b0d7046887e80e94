//! `transform verify`: compiles the original and the output, runs both, and compares what they print.
//!
//! The output runs with several threads, with the reversed schedule, and as users will run it.
//! Only the last is timed, against the original and in turns with it. Guards are counted in a traced build of their own.

mod busy;
mod compile;
mod launch;
mod record;

use super::args::Common;
use super::console::Steps;
use super::project::{Project, Request};
use super::{Failure, Result, console};
use crate::driver::Outcome;
use crate::options::Options;
use crate::report::{Site, Status, counted};
use crate::source::{Deferral, failed, slashed};
use compile::{Build, compile};
use launch::{Launcher, Run, Target};
use rustc_hash::FxHashMap;
use std::fs;
use std::path::PathBuf;
use std::time::Duration;

#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  transform verify src --main app.Main -- first second
  transform verify src --main app.Main --record app.jfr
  transform verify src --classpath 'lib/*' --command 'java org.junit.runner.JUnitCore app.AllTests'")]
pub struct Args {
    /// The class whose main method to run
    #[arg(long, value_name = "CLASS", required_unless_present = "command")]
    main: Option<String>,
    /// A shell command to run instead; CLASSPATH holds the version's classes and --classpath
    #[arg(long, value_name = "COMMAND", conflicts_with_all = ["main", "arguments"])]
    command: Option<String>,
    /// How many times to time each version
    #[arg(long, value_name = "N", default_value_t = 3, value_parser = clap::value_parser!(u32).range(1..))]
    runs: u32,
    /// Record a profile of the original into this .jfr file, and rewrite by it
    #[arg(long, value_name = "FILE", conflicts_with = "profile")]
    record: Option<PathBuf>,
    #[command(flatten)]
    common: Common,
    /// Arguments for the main method
    #[arg(last = true, value_name = "ARGUMENT")]
    arguments: Vec<String>,
}

/// A run that is shorter than this says more about the JVM's start than about the program.
const SHORTEST_TELLING_RUN: Duration = Duration::from_millis(500);

pub fn run(args: Args) -> Result {
    if let Some(file) = args.record.as_ref().filter(|file| file.extension().is_none_or(|it| it != "jfr")) {
        return Err(Failure::Usage(format!("--record {}: the name must end in .jfr", file.display())));
    }
    let request = Request::new(args.common)?;
    let mut project = request.load()?;
    project.announce_skipped()?;
    if let (Some(file), None) = (&request.settings.profile, &args.record) {
        project.follow_profile(file)?;
    }
    let target = match args.main {
        Some(class) => Target::Main { class: qualified(&project, class), arguments: args.arguments },
        None => Target::Command(args.command.unwrap_or_default()),
    };

    let deferral = Deferral::begin();
    let scratch = tempfile::tempdir().map_err(failed("write to", &std::env::temp_dir()))?;
    let mut launcher = Launcher::new(scratch.path(), &deferral);
    let steps = Steps::new(6 + usize::from(args.record.is_some()) + args.runs as usize);
    steps.start("compiling the original");
    let original = compile(&project, &Outcome::default(), "original", &launcher)?;
    steps.start("running the original");
    let expected = launcher.run(&target, &original, &[])?;
    target.ensure_started(&expected)?;
    if let Some(file) = &args.record {
        steps.start(&format!("recording the original into {}", file.display()));
        record::record(&launcher, &target, &original, file)?;
        project.follow_profile(file)?;
    }

    let plain = project.rewrite(&Options { trace: false, ..project.options.clone() })?;
    let traced = project.rewrite(&Options { trace: true, ..project.options.clone() })?;
    project.announce_warnings(&plain);
    let build = |name, outcome| {
        steps.start(&format!("compiling the {name}"));
        compile(&project, outcome, name, &launcher)
    };
    let (output, counting) = (build("output", &plain)?, build("traced output", &traced)?);
    launcher.allow_as_long_as(&expected);
    let comparison = Comparison { launcher, target, original, expected };
    let trace = scratch.path().join("trace.tsv");
    steps.start("running the output with 4 threads");
    comparison.run(&counting, "with 4 threads", &["plait.threads=4", &format!("plait.trace={}", trace.display())])?;
    steps.start("running the output with the reversed schedule");
    comparison.run(&output, "with the reversed schedule", &["plait.schedule=reversed"])?;
    let timing = comparison.time(&output, args.runs, &steps)?;

    let Run { stdout, ending, .. } = &comparison.expected;
    let lines = counted(stdout.len(), "line");
    let verdict = format!("same behaviour: {lines} of output and {ending}, also with 4 threads and reversed\n");
    console::print(verdict + &timing + &guards(&project, &traced.sites, &fs::read_to_string(trace).unwrap_or_default()))
}

struct Comparison<'a> {
    launcher: Launcher<'a>,
    target: Target,
    original: Build,
    expected: Run,
}

impl Comparison<'_> {
    /// Runs a build, and fails with the first difference from the original.
    fn run(&self, build: &Build, how: &str, properties: &[&str]) -> Result<Duration> {
        let run = self.launcher.run(&self.target, build, properties)?;
        let Some(difference) = self.expected.first_difference(&run, build.name) else {
            return Ok(run.took);
        };
        console::print(format!("different behaviour {how}: {difference}"))?;
        let is_steady = build.name != self.original.name
            && self.expected.first_difference(&self.launcher.run(&self.target, &self.original, &[])?, "").is_none();
        let why = if is_steady {
            "the output does not behave as the original does"
        } else {
            "the original differs from one run to the next, so nothing can be compared; let it print no times or random values"
        };
        Err(Failure::Input(why.to_owned()))
    }

    fn time(&self, output: &Build, runs: u32, steps: &Steps) -> Result<String> {
        let (mut before, mut after) = (Vec::new(), Vec::new());
        let free_at_first = busy::free_part();
        for round in 1..=runs {
            steps.start(&format!("timing both versions, round {round} of {runs}"));
            before.push(self.run(&self.original, "on a second run", &[])?);
            after.push(self.run(output, "with the default threads", &[])?);
        }
        busy::warning(free_at_first, busy::free_part()).inspect(|warning| console::warning(warning));
        let [(before, before_text), (after, after_text)] = [before, after].map(|mut times| {
            times.sort();
            let [least, median, most] = [0, times.len() / 2, times.len() - 1].map(|at| times[at].as_secs_f64());
            (median, format!("{median:.2} s ({least:.2} to {most:.2})"))
        });
        if before < SHORTEST_TELLING_RUN.as_secs_f64() {
            console::note("the program is so short that its time is mostly the JVM's start");
        }
        let runs = counted(runs as usize, "run");
        Ok(format!("speed-up: {:.2}x; original {before_text}, output {after_text}; median of {runs}\n", before / after))
    }
}

/// One line for each rewritten site, from the lines `id`, fast-path count, fallback count of a trace.
fn guards(project: &Project, sites: &[Site], trace: &str) -> String {
    let counts: FxHashMap<&str, (&str, &str)> = trace
        .lines()
        .filter_map(|line| line.split_once('\t').and_then(|(id, counts)| Some((id, counts.split_once('\t')?))))
        .collect();
    let rewritten: Vec<&Site> = sites.iter().filter(|site| !matches!(site.status, Status::Declined(_))).collect();
    let row = |site: &&Site| {
        let (fast, fallback) = counts.get(site.id.as_str()).filter(|&&counts| counts != ("0", "0"))?;
        let file = project.program().file(site.file);
        let place = format!("{}:{}", slashed(&file.name), file.line(site.span.start));
        Some(format!("{fast:>12} {fallback:>12}  {} in {} at {place}\n", site.pass.name(), site.method))
    };
    let rows: Vec<String> = rewritten.iter().filter_map(row).collect();
    let heading = if rows.is_empty() { "" } else { "   fast path     fallback  site\n" };
    format!("{} rewritten, {} reached\n{heading}{}", counted(rewritten.len(), "site"), rows.len(), rows.concat())
}

/// The full name of the one top-level class that has this simple name, or else the name as given.
fn qualified(project: &Project, class: String) -> String {
    let units = project.program().parsed_files().into_iter().map(|file| project.program().unit(file));
    let mut declaring = units.filter(|unit| unit.top_level.iter().any(|&top| unit.classes[top].name == class.as_str()));
    match (declaring.next(), declaring.next()) {
        (Some(unit), None) => unit.package.iter().map(|part| format!("{part}.")).collect::<String>() + &class,
        _ => class,
    }
}
