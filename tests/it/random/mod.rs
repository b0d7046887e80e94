//! Random programs, each compared with its transformed self by running both. `docs/guarantees.md` gives the commands.

mod batch;
mod generate;
mod grammar;
mod program;
mod shrink;

use batch::{Batch, Fault, Faults, Support};
use program::Program;
use shrink::Failure;
use std::collections::{BTreeMap, BTreeSet};
use std::env;
use std::ops::Range;

/// Every batch is transformed with these,
const ALL_PASSES: &[&str] = &["--cost-model", "off"];
/// and its first programs with one of these in turn.
const OTHER_OPTIONS: [&[&str]; 7] = [
    &["--cost-model", "off", "--keep-lines"],
    &["--cost-model", "off", "--pass", "fuse-loops"],
    &["--cost-model", "off", "--pass", "fork"],
    &["--cost-model", "off", "--pass", "reorder"],
    &["--cost-model", "off", "--pass", "reorder,fuse-loops"],
    &["--cost-model", "off", "--release", "8"],
    &[],
];
const WITH_OTHER_OPTIONS: usize = 50;
/// How many failures of one batch and one kind are shrunk.
const MAX_SHRUNK: usize = 3;

#[test]
fn quick() {
    explore(0..175, 25);
}

/// `PLAIT_SEEDS=FIRST..END` chooses the programs.
#[test]
#[ignore = "takes minutes"]
fn long() {
    let seeds = env::var("PLAIT_SEEDS").unwrap_or_else(|_| "0..20000".to_owned());
    let ends = seeds.split_once("..").and_then(|(first, end)| Some(first.parse().ok()?..end.parse().ok()?));
    explore(ends.expect("PLAIT_SEEDS has the form FIRST..END"), 250);
}

fn explore(seeds: Range<u64>, batch_size: u64) {
    let support = Support::new();
    let mut failed = BTreeSet::new();
    let mut taken = BTreeSet::new();
    for first in seeds.clone().step_by(batch_size as usize) {
        let other = OTHER_OPTIONS[(first / batch_size) as usize % OTHER_OPTIONS.len()];
        let own = first..seeds.end.min(first + batch_size);
        let programs: Vec<Program> = own.map(|seed| generate::generate(seed, other.contains(&"--release"))).collect();
        let batch = Batch::new(&support, &programs);
        let (all, mut second) =
            (batch.judge("all", ALL_PASSES, usize::MAX), batch.judge("other", other, WITH_OTHER_OPTIONS));
        second.faults.retain(|name, _| !all.faults.contains_key(name));
        for (flags, faults) in [(ALL_PASSES, &batch.invalid), (ALL_PASSES, &all.faults), (other, &second.faults)] {
            show(&support, flags, &programs, faults);
            failed.extend(faults.iter().map(|(name, (fault, _))| (*fault, name.clone())));
        }
        taken.extend(all.taken);
        let fast = taken.iter().map(|it| &it.1).collect::<BTreeSet<_>>().len();
        println!(
            "up to seed {}: {} failures, and a fast path ran in {fast}",
            seeds.end.min(first + batch_size),
            failed.len()
        );
    }

    let mut by_pass: BTreeMap<&str, usize> = BTreeMap::new();
    taken.iter().for_each(|(pass, _)| *by_pass.entry(pass).or_default() += 1);
    let (fast, total) = (taken.iter().map(|it| &it.1).collect::<BTreeSet<_>>().len(), seeds.count());
    println!("{total} programs, {} failures; a fast path ran in {fast}: {by_pass:?}", failed.len());
    assert!(failed.is_empty(), "{failed:?}");
    assert!(2 * fast >= total && by_pass.len() == 3, "too few programs take a fast path");
}

/// Prints the first failures of each kind, shrunk unless `PLAIT_NO_SHRINK` is set.
fn show(support: &Support, flags: &[&str], programs: &[Program], faults: &Faults) {
    let mut failures: Vec<Failure> = Vec::new();
    for program in programs {
        if let Some((fault, evidence)) = faults.get(&program.name()).cloned()
            && failures.iter().filter(|other| other.fault == fault).count() < MAX_SHRUNK
        {
            failures.push(Failure { program: program.clone(), fault, evidence });
        }
    }
    if env::var_os("PLAIT_NO_SHRINK").is_none() && failures.iter().all(|it| it.fault != Fault::Invalid) {
        shrink::shrink(support, flags, &mut failures);
    }
    for Failure { program, fault, evidence } in failures {
        println!("=== {fault:?} with `{}`: {evidence}\n{}", flags.join(" "), program.text().replace('\r', "\n"));
    }
}
