//! Random programs, each compared with its transformed self by running both. See `docs/testing/random-programs.md`.

mod batch;
mod generate;
mod grammar;
mod mode;
mod program;
mod shrink;
mod tools;
mod verdicts;

use crate::support::with_jdk_25;
use batch::{Batch, Fault, Faults};
use mode::Mode;
use program::Program;
use shrink::Failure;
use std::collections::{BTreeMap, BTreeSet};
use std::env;
use std::io::{self, Write};
use std::ops::Range;
use tools::Tools;

/// Batches take these in turn. Their number has no factor in common with that of the other options.
const MODES: [&str; 15] = [
    "plain",
    "closed",
    "relaxed",
    "annotated",
    "java25",
    "bounded",
    "endless",
    "everyday",
    "plain",
    "closed+annotated",
    "relaxed+endless",
    "relaxed+annotated",
    "everyday",
    "closed+everyday",
    "endless+everyday",
];

/// Every batch is transformed with these,
const ALL_PASSES: &[&str] = &["--cost-model", "off"];
/// and a fifth of its programs with one of these in turn.
const OTHER_OPTIONS: [&[&str]; 7] = [
    KEEP_LINES,
    &["--cost-model", "off", "--pass", "fuse-loops"],
    &["--cost-model", "off", "--pass", "fork"],
    &["--cost-model", "off", "--pass", "reorder"],
    &["--cost-model", "off", "--pass", "reorder,fuse-loops"],
    &["--cost-model", "off", "--release", "8"],
    &[],
];
/// A stage has another shape with these, so every everyday batch gets them.
const KEEP_LINES: &[&str] = &["--cost-model", "off", "--keep-lines"];
/// How many failures of one batch and one kind are shrunk.
const MAX_SHRUNK: usize = 3;

#[test]
fn quick() {
    explore(0..80, 10, None);
}

/// `PLAIT_SEEDS=FIRST..END` chooses the programs, and `PLAIT_MODE` one mode for all of them.
#[test]
#[ignore = "takes minutes"]
fn long() {
    let seeds = env::var("PLAIT_SEEDS").unwrap_or_else(|_| "0..22000".to_owned());
    let ends = seeds.split_once("..").and_then(|(first, end)| Some(first.parse().ok()?..end.parse().ok()?));
    let mode = env::var("PLAIT_MODE").ok().map(|it| Mode::parse(&it));
    explore(ends.expect("PLAIT_SEEDS has the form FIRST..END"), 250, mode);
}

/// What became of the programs of one mode.
#[derive(Default)]
struct Tally {
    programs: usize,
    rejected: usize,
    /// Each pass, with a program in which a fast path of it ran.
    taken: BTreeSet<(String, String)>,
    failed: BTreeSet<(Fault, String)>,
}

impl Tally {
    fn fast(&self) -> usize {
        self.taken.iter().map(|it| &it.1).collect::<BTreeSet<_>>().len()
    }

    fn summary(&self) -> String {
        let mut by_pass: BTreeMap<&str, usize> = BTreeMap::new();
        self.taken.iter().for_each(|(pass, _)| *by_pass.entry(pass).or_default() += 1);
        let (programs, rejected, failed, fast) = (self.programs, self.rejected, self.failed.len(), self.fast());
        format!("{programs} programs, {rejected} rejected, {failed} failures; a fast path ran in {fast}: {by_pass:?}")
    }
}

fn explore(seeds: Range<u64>, batch_size: u64, only: Option<Mode>) {
    let tools = Tools::new();
    let mut tallies: BTreeMap<Mode, Tally> = BTreeMap::new();
    // A seed has the same batch, and so is the same program, whichever range it is part of.
    for number in seeds.start / batch_size..seeds.end.div_ceil(batch_size) {
        let own = seeds.start.max(number * batch_size)..seeds.end.min((number + 1) * batch_size);
        let mode = only.unwrap_or_else(|| Mode::parse(MODES[number as usize % MODES.len()]));
        let mut run = || {
            let tally = tallies.entry(mode).or_default();
            try_batch(&tools, mode, OTHER_OPTIONS[number as usize % OTHER_OPTIONS.len()], own.clone(), tally);
            println!("up to seed {}, {mode}: {}", own.end, tally.summary());
        };
        if !mode.contains(Mode::JAVA_25) {
            run();
        } else if !with_jdk_25(run) {
            // Not `eprintln!`, which a test that passes would hide.
            let note = format!("note: seeds {own:?} are skipped, as they need a JDK 25; set PLAIT_JDK_25\n");
            io::stderr().write_all(note.as_bytes()).unwrap();
        }
    }

    tallies.iter().for_each(|(mode, tally)| println!("{mode:17} {}", tally.summary()));
    let failed: Vec<_> = tallies.values().flat_map(|tally| &tally.failed).collect();
    assert!(failed.is_empty(), "{failed:?}");
    // A batch or two may be a few seeds, chosen to look at a failure.
    if tallies.len() > 2 {
        assert_aim(&tallies);
    }
}

/// A generator whose programs are all declined would find nothing.
fn assert_aim(tallies: &BTreeMap<Mode, Tally>) {
    for (mode, tally) in tallies {
        assert!(tally.fast() > 0, "no {mode} program takes a fast path");
        assert_eq!(tally.rejected > 0, mode.contains(Mode::ANNOTATED), "{mode} programs that are rejected");
    }
    let passes: BTreeSet<_> = tallies.values().flat_map(|tally| &tally.taken).map(|it| &it.0).collect();
    assert!(passes.iter().any(|it| *it == "fork (stage)") || tallies.keys().all(|it| !it.contains(Mode::EVERYDAY)));
    let fast: usize = tallies.values().map(Tally::fast).sum();
    let accepted: usize = tallies.values().map(|tally| tally.programs - tally.rejected).sum();
    assert!(2 * fast >= accepted && passes.len() >= 3, "too few programs take a fast path");
}

fn try_batch(tools: &Tools, mut mode: Mode, mut other: &[&str], seeds: Range<u64>, tally: &mut Tally) {
    if other.contains(&"--release") && mode.contains(Mode::JAVA_25) {
        other = &["--cost-model", "off", "--release", "25"];
    } else if other.contains(&"--release") {
        mode |= Mode::JAVA_8;
    }
    let programs: Vec<Program> = seeds.map(|seed| generate::generate(seed, mode)).collect();
    let batch = Batch::new(tools, mode, &programs);
    let all = batch.judge("all", ALL_PASSES, usize::MAX);
    let mut found = vec![(ALL_PASSES, batch.faults.clone()), (ALL_PASSES, all.faults.clone())];
    let lines = (mode.contains(Mode::EVERYDAY) && other != KEEP_LINES).then_some(("lines", KEEP_LINES));
    for (label, flags) in [("other", other)].into_iter().chain(lines) {
        let mut faults = batch.judge(label, flags, programs.len().div_ceil(5)).faults;
        faults.retain(|name, _| !all.faults.contains_key(name));
        found.push((flags, faults));
    }
    for (flags, faults) in &found {
        show(tools, mode, flags, &programs, faults);
        tally.failed.extend(faults.iter().map(|(name, (fault, _))| (*fault, name.clone())));
    }
    tally.programs += programs.len();
    tally.rejected += batch.rejected.len();
    tally.taken.extend(all.taken);
}

/// Prints the first failures of each kind with their programs, shrunk unless `PLAIT_NO_SHRINK` is set.
fn show(tools: &Tools, mode: Mode, flags: &[&str], programs: &[Program], faults: &Faults) {
    let options = [flags, &mode.options()].concat().join(" ");
    let mut failures: Vec<Failure> = Vec::new();
    for (name, (fault, evidence)) in faults.clone() {
        match programs.iter().find(|program| program.name() == name) {
            Some(program) if failures.iter().filter(|other| other.fault == fault).count() < MAX_SHRUNK => {
                failures.push(Failure { program: program.clone(), fault, evidence });
            }
            _ => println!("--- {fault:?} in {name}, mode {mode}, with `{options}`: {evidence}"),
        }
    }
    if env::var_os("PLAIT_NO_SHRINK").is_none() && failures.iter().all(|it| it.fault != Fault::Invalid) {
        shrink::shrink(tools, mode, flags, &mut failures);
    }
    for Failure { program, fault, evidence } in failures {
        println!("=== {fault:?} in mode {mode}, with `{options}`: {evidence}\n{}", program.text().replace('\r', "\n"));
    }
}
