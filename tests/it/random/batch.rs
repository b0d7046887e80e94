//! Transforms, compiles and runs many programs at once, and says which of them went wrong.

use super::program::Program;
use crate::support::{Sandbox, compile, in_repository, run_main, try_compile};
use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::PathBuf;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Fault {
    /// The generator's fault: the original does not compile or does not end.
    Invalid,
    Crashes,
    DoesNotCompile,
    Differs,
    ChangesAgain,
    MovesLines,
}

/// By the name of the program, with the evidence.
pub type Faults = BTreeMap<String, (Fault, String)>;

/// What one set of options made of a batch.
#[derive(Default)]
pub struct Outcome {
    pub faults: Faults,
    /// Each pass, with a program in which a fast path of it ran.
    pub taken: BTreeSet<(String, String)>,
}

/// The compiled classes that every batch needs: the run-time support, and the harness.
pub struct Support(Sandbox);

/// Programs, with what their originals print.
pub struct Batch<'s> {
    support: &'s Support,
    sandbox: Sandbox,
    texts: BTreeMap<String, String>,
    wanted: BTreeMap<String, String>,
    pub invalid: Faults,
}

const LIBRARY: &str = include_str!("Library.java");

impl Support {
    pub fn new() -> Support {
        let sandbox = Sandbox::with(&[("harness/Library.java", LIBRARY)]);
        fs::copy(in_repository("tests/it/random/Harness.java"), sandbox.path("harness/Harness.java")).unwrap();
        sandbox.transform(&["runtime", "-o", "runtime"]).succeeds();
        for part in ["harness", "runtime"] {
            compile(&sandbox.path(part), &sandbox.path(format!("{part}.classes")), &["--release", "8"]);
        }
        Support(sandbox)
    }

    fn runtime(&self) -> String {
        self.0.path("runtime.classes").display().to_string()
    }
}

impl<'s> Batch<'s> {
    pub fn new(support: &'s Support, programs: &[Program]) -> Batch<'s> {
        let texts = programs.iter().map(|program| (program.name(), program.text())).collect();
        let mut batch =
            Batch { support, sandbox: Sandbox::new(), texts, wanted: BTreeMap::new(), invalid: Faults::new() };
        let names: Vec<String> = batch.texts.keys().cloned().collect();
        batch.write("original", &names);
        let mut invalid = batch.compile("original", &[]);
        let valid: Vec<String> = names.into_iter().filter(|name| !invalid.contains_key(name)).collect();
        batch.wanted = batch.run("original", &valid, &[]);
        let is_broken = |printed: &String| printed.contains("did not end") || printed.contains("cannot run");
        invalid.extend(batch.wanted.extract_if(.., |_, printed| is_broken(printed)));
        batch.invalid = invalid.into_iter().map(|(name, why)| (name, (Fault::Invalid, why))).collect();
        batch
    }

    /// Judges the first `most` programs. `label` names a folder, and differs from call to call.
    pub fn judge(&self, label: &str, flags: &[&str], most: usize) -> Outcome {
        let mut outcome = Outcome::default();
        let mut names: Vec<String> = self.wanted.keys().take(most).cloned().collect();
        while let Err(message) = self.transform_twice(label, &names, flags) {
            let (name, message) = self.culprit(label, &names, flags, message);
            names.retain(|other| *other != name);
            outcome.faults.insert(name, (Fault::Crashes, message));
        }
        // A program that is left as it was has nothing to show.
        for name in names.extract_if(.., |name| self.output(label, name) == self.texts[name]) {
            fs::remove_file(self.sandbox.path(format!("{label}/{name}.java"))).unwrap();
        }
        outcome
            .faults
            .extend(names.iter().filter_map(|name| Some((name.clone(), self.judge_text(label, name, flags)?))));

        let release = flags.iter().position(|&flag| flag == "--release").map_or(&[][..], |at| &flags[at..at + 2]);
        let refused = self.compile(label, release);
        names.retain(|name| !refused.contains_key(name));
        outcome.faults.extend(refused.into_iter().map(|(name, why)| (name, (Fault::DoesNotCompile, why))));

        let trace = format!("plait.trace={}", self.sandbox.path(format!("{label}.trace")).display());
        let forks =
            |name: &&String| ["runtime.Loop", "runtime.Task"].iter().any(|it| self.output(label, name).contains(it));
        let forked: Vec<String> = names.iter().filter(forks).cloned().collect();
        for (names, properties) in
            [(names, ["plait.threads=4", &trace]), (forked, ["plait.threads=4", "plait.schedule=reversed"])]
        {
            for (name, got) in self.run(label, &names, &properties).into_iter().filter(|it| it.1 != self.wanted[&it.0])
            {
                let evidence = format!("{}\n{}", properties.join(" "), first_difference(&self.wanted[&name], &got));
                outcome.faults.insert(name, (Fault::Differs, evidence));
            }
        }
        Outcome { taken: self.taken(label), ..outcome }
    }

    fn judge_text(&self, label: &str, name: &str, flags: &[&str]) -> Option<(Fault, String)> {
        let (once, twice) = (self.output(label, name), self.output(&format!("{label}.again"), name));
        let lines = |text: &str| text.matches(['\n', '\r']).count();
        if once != twice {
            return Some((Fault::ChangesAgain, first_difference(&once, &twice)));
        }
        (flags.contains(&"--keep-lines") && lines(&once) != lines(&self.texts[name]))
            .then_some((Fault::MovesLines, once))
    }

    fn output(&self, folder: &str, name: &str) -> String {
        self.sandbox.read(format!("{folder}/{name}.java"))
    }

    fn write(&self, folder: &str, names: &[String]) {
        self.sandbox.write(format!("{folder}/Library.java"), LIBRARY);
        names.iter().for_each(|name| self.sandbox.write(format!("{folder}/{name}.java"), &self.texts[name]));
    }

    fn transform_twice(&self, label: &str, names: &[String], flags: &[&str]) -> Result<(), String> {
        let folders = [format!("{label}.input"), label.to_owned(), format!("{label}.again")];
        folders.iter().for_each(|folder| drop(fs::remove_dir_all(self.sandbox.path(folder))));
        self.write(&folders[0], names);
        for pair in folders.windows(2) {
            let (report, runtime) = (format!("{}.json", pair[1]), self.support.runtime());
            let always =
                [&pair[0], "-o", &pair[1], "--report", &report, "--strict", "--trace", "--classpath", &runtime];
            let ran = self.sandbox.transform(&[&always, flags].concat());
            if ran.status != 0 || ran.stderr.contains("internal-error") {
                return Err(ran.stderr);
            }
        }
        Ok(())
    }

    /// Finds by halving one of the programs on which `transform` failed with this message.
    fn culprit(&self, label: &str, names: &[String], flags: &[&str], message: String) -> (String, String) {
        if let [only] = names {
            return (only.clone(), message);
        }
        let (left, right) = names.split_at(names.len() / 2);
        let failure = |half| Some((half, self.transform_twice(label, half, flags).err()?));
        let found = [left, right].into_iter().filter(|half| !half.is_empty()).find_map(failure);
        let (half, message) = found.unwrap_or_else(|| panic!("no single program is to blame for:\n{message}"));
        self.culprit(label, half, flags, message)
    }

    /// Compiles the folder without the programs that javac refuses, and returns those with its first message on each.
    fn compile(&self, folder: &str, options: &[&str]) -> BTreeMap<String, String> {
        let mut refused = BTreeMap::new();
        let runtime = self.support.runtime();
        let options = [&["-parameters", "-nowarn", "-Xmaxerrs", "10000", "-cp", &runtime], options].concat();
        while let Err(messages) = try_compile(&self.sandbox.path(folder), &self.classes(folder), &options) {
            let known = refused.len();
            let lines: Vec<&str> = messages.lines().collect();
            for error in lines.windows(2).filter(|pair| pair[0].contains(": error: ")) {
                let name = error[0].split(".java:").next().and_then(|path| path.rsplit(['/', '\\']).next()).unwrap();
                if self.texts.contains_key(name) && !refused.contains_key(name) {
                    fs::remove_file(self.sandbox.path(format!("{folder}/{name}.java"))).unwrap();
                    refused.insert(name.to_owned(), format!("{}\n{:.300}", error[0], error[1].trim()));
                }
            }
            assert!(refused.len() > known, "no program is to blame for:\n{messages}");
        }
        refused
    }

    fn classes(&self, folder: &str) -> PathBuf {
        self.sandbox.path(format!("{folder}.classes"))
    }

    /// What each program prints.
    fn run(&self, folder: &str, names: &[String], properties: &[&str]) -> BTreeMap<String, String> {
        let classpath = [self.classes(folder), self.support.runtime().into(), self.support.0.path("harness.classes")];
        let mut printed = BTreeMap::new();
        while printed.len() < names.len() {
            let programs = format!("programs={}", names[printed.len()..].join(","));
            let run = run_main(&classpath, "Harness", &[properties, &[&programs]].concat());
            assert_eq!(run.ending, "returned");
            let parts = run.stdout.split("\n@").skip(1).map(|part| part.split_once('\n').unwrap());
            printed.extend(parts.map(|(name, text)| (name.trim().to_owned(), text.trim_end().to_owned())));
        }
        printed
    }

    fn taken(&self, label: &str) -> BTreeSet<(String, String)> {
        let trace = fs::read_to_string(self.sandbox.path(format!("{label}.trace"))).unwrap_or_default();
        let rows = trace.lines().map(|line| line.split('\t').collect::<Vec<_>>());
        let ids: BTreeSet<&str> = rows.filter(|row| row[1] != "0").map(|row| row[0]).collect();
        let report = self.sandbox.json(format!("{label}.json"));
        let text = |site: &serde_json::Value, key| site[key].as_str().unwrap().to_owned();
        let sites = report["sites"].as_array().unwrap().iter().filter(|site| ids.contains(text(site, "id").as_str()));
        // A rewrite in a helper says nothing of how well the generator aims at the passes.
        sites.filter(|site| site["method"] == "run").map(|site| (text(site, "pass"), text(site, "class"))).collect()
    }
}

fn first_difference(wanted: &str, got: &str) -> String {
    let (was, now) = wanted.lines().zip(got.lines().chain([""])).find(|(was, now)| was != now).unwrap_or_default();
    let parts = was.split("; ").zip(now.split("; "));
    let (old, new) = parts.clone().find(|(old, new)| old != new).unwrap_or((was, now));
    format!("`{old:.200}` became `{new:.200}` in\n{was:.600}")
}
