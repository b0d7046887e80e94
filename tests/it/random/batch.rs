//! Transforms, compiles and runs many programs at once, and says which of them went wrong.

use super::mode::Mode;
use super::program::Program;
use super::tools::{INPUTS, LIBRARY, METER, SURROUNDINGS, Tools};
use super::verdicts::misjudged;
use crate::support::{Ran, Sandbox};
use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::PathBuf;

/// An output that names one of these is also run with the reversed schedule.
const FORKING: [&str; 3] = ["runtime.Loop", "runtime.Task", "runtime.Stage"];

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Fault {
    /// The generator's fault: the original does not compile or does not end.
    Invalid,
    /// A false annotation is accepted, or a true one is rejected.
    Misjudged,
    Crashes,
    DoesNotCompile,
    Warns,
    DoesNotEnd,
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

/// Programs, with what their originals print.
pub struct Batch<'t> {
    tools: &'t Tools,
    mode: Mode,
    sandbox: Sandbox,
    /// The files that go with any of the programs.
    shared: BTreeMap<String, String>,
    texts: BTreeMap<String, String>,
    wanted: BTreeMap<String, String>,
    warnings: Warnings,
    /// The programs in which `transform check` finds errors. They go no further.
    pub rejected: Vec<String>,
    /// Those that show before anything is transformed.
    pub faults: Faults,
}

/// The first message of each file and kind.
type Warnings = BTreeMap<(String, String), String>;

impl<'t> Batch<'t> {
    pub fn new(tools: &'t Tools, mode: Mode, programs: &[Program]) -> Batch<'t> {
        let shared: &[_] = match mode {
            _ if mode.contains(Mode::CLOSED | Mode::EVERYDAY) => &[LIBRARY, METER, INPUTS, SURROUNDINGS],
            _ if mode.intersects(Mode::CLOSED | Mode::BOUNDED) => &[LIBRARY, METER, INPUTS],
            _ if mode.contains(Mode::ANNOTATED) => &[LIBRARY, METER],
            _ => &[LIBRARY],
        };
        let mut batch = Batch {
            tools,
            mode,
            sandbox: Sandbox::new(),
            shared: shared.iter().map(|&(name, text)| (name.to_owned(), text.to_owned())).collect(),
            texts: programs.iter().map(|program| (program.name(), program.text())).collect(),
            wanted: BTreeMap::new(),
            warnings: Warnings::new(),
            rejected: Vec::new(),
            faults: Faults::new(),
        };
        let mut names: Vec<String> = batch.texts.keys().cloned().collect();
        batch.write("original", &names);
        if mode.contains(Mode::BOUNDED) {
            batch.add_bounds();
        }
        let mut invalid;
        (invalid, batch.warnings) = batch.compile("original", &[]);
        names.retain(|name| !invalid.contains_key(name));
        if mode.intersects(Mode::ANNOTATED | Mode::BOUNDED) {
            batch.check(&names);
            names.retain(|name| !batch.rejected.contains(name));
        }
        batch.wanted = batch.run("original", &names, &[]);
        // javac 25 turns a few valid nests of patterns into code that the JVM refuses.
        for (name, _) in batch.wanted.extract_if(.., |_, it| mode.contains(Mode::JAVA_25) && it.contains("VerifyError"))
        {
            println!("note: {name} is left out, as javac miscompiles the original");
        }
        let is_broken = |printed: &String| printed.contains("did not end") || printed.contains("cannot run");
        invalid.extend(batch.wanted.extract_if(.., |_, printed| is_broken(printed)));
        batch.faults.extend(invalid.into_iter().map(|(name, why)| (name, (Fault::Invalid, why))));
        batch
    }

    fn add_bounds(&mut self) {
        self.transform(&["effects", "original", "--write"]).succeeds();
        for (name, text) in self.texts.iter_mut().chain(&mut self.shared) {
            *text = self.sandbox.read(format!("original/{name}.java"));
        }
    }

    fn check(&mut self, names: &[String]) {
        let report = self.transform(&["check", "original", "--format", "json"]).json();
        let errors = report["diagnostics"].as_array().unwrap().iter().filter(|it| it["severity"] == "error");
        for name in names {
            let own: Vec<_> = errors.clone().filter(|it| class_in(it["file"].as_str().unwrap()) == name).collect();
            self.faults.extend(misjudged(&self.texts[name], &own).map(|why| (name.clone(), (Fault::Misjudged, why))));
            self.rejected.extend((!own.is_empty()).then(|| name.clone()));
        }
        if let Some(first) = self.rejected.first() {
            self.write("rejected", std::slice::from_ref(first));
            self.transform(&["rejected", "-o", "unwritten"]).fails(1, &format!("{first}.java"));
            assert!(!self.sandbox.path("unwritten").exists(), "{first} has errors, and yet an output");
        }
    }

    fn transform(&self, args: &[&str]) -> Ran {
        self.tools.transform(&self.sandbox, &[args, &["--classpath", &self.tools.plait()]].concat())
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
        let (refused, mut warnings) = self.compile(label, release);
        names.retain(|name| !refused.contains_key(name));
        outcome.faults.extend(refused.into_iter().map(|(name, why)| (name, (Fault::DoesNotCompile, why))));

        warnings.retain(|key, _| !self.warnings.contains_key(key));
        for ((name, _), why) in warnings {
            outcome.faults.entry(name).or_insert((Fault::Warns, why));
        }

        let forks = |name: &&String| FORKING.iter().any(|it| self.output(label, name).contains(it));
        let forked: Vec<String> = names.iter().filter(forks).cloned().collect();
        for (names, properties) in
            [(names, &["plait.threads=4"][..]), (forked, &["plait.threads=4", "plait.schedule=reversed"])]
        {
            for (name, got) in self.run(label, &names, properties).into_iter().filter(|it| it.1 != self.wanted[&it.0]) {
                let evidence = format!("{}\n{}", properties.join(" "), first_difference(&self.wanted[&name], &got));
                let fault = if got.contains("did not end") { Fault::DoesNotEnd } else { Fault::Differs };
                outcome.faults.insert(name, (fault, evidence));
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
        self.shared.iter().for_each(|(name, text)| self.sandbox.write(format!("{folder}/{name}.java"), text));
        names.iter().for_each(|name| self.sandbox.write(format!("{folder}/{name}.java"), &self.texts[name]));
    }

    fn transform_twice(&self, label: &str, names: &[String], flags: &[&str]) -> Result<(), String> {
        let folders = [format!("{label}.input"), label.to_owned(), format!("{label}.again")];
        folders.iter().for_each(|folder| drop(fs::remove_dir_all(self.sandbox.path(folder))));
        self.write(&folders[0], names);
        for pair in folders.windows(2) {
            let report = format!("{}.json", pair[1]);
            let always = [&pair[0], "-o", &pair[1], "--report", &report, "--strict", "--trace"];
            let ran = self.transform(&[&always[..], &self.mode.options(), flags].concat());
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

    /// Compiles the folder without the programs that javac refuses. Returns those, with its first message on each.
    fn compile(&self, folder: &str, options: &[&str]) -> (BTreeMap<String, String>, Warnings) {
        let mut refused = BTreeMap::new();
        loop {
            let messages = match self.tools.compile(&self.sandbox.path(folder), &self.classes(folder), options) {
                Ok(messages) => return (refused, diagnostics(&messages, "warning")),
                Err(messages) => messages,
            };
            let known = refused.len();
            for ((name, _), why) in diagnostics(&messages, "error") {
                if self.texts.contains_key(&name) && !refused.contains_key(&name) {
                    fs::remove_file(self.sandbox.path(format!("{folder}/{name}.java"))).unwrap();
                    refused.insert(name, why);
                }
            }
            assert!(refused.len() > known, "no program is to blame for:\n{messages}");
        }
    }

    fn classes(&self, folder: &str) -> PathBuf {
        self.sandbox.path(format!("{folder}.classes"))
    }

    /// What each program prints.
    fn run(&self, folder: &str, names: &[String], properties: &[&str]) -> BTreeMap<String, String> {
        let traces = self.sandbox.path(format!("{folder}.traces"));
        fs::create_dir_all(&traces).unwrap();
        let relaxed = format!("relaxed={}", self.mode.contains(Mode::RELAXED));
        let mut printed = BTreeMap::new();
        while printed.len() < names.len() {
            let programs = format!("programs={}", names[printed.len()..].join(","));
            let trace = traces.join(fs::read_dir(&traces).unwrap().count().to_string());
            let trace = format!("plait.trace={}", trace.display());
            let properties = [properties, &[&programs, &relaxed, &trace]].concat();
            let stdout = self.tools.run(self.mode, self.classes(folder), &properties);
            let parts = stdout.split("\n@").skip(1).map(|part| part.split_once('\n').unwrap());
            printed.extend(parts.map(|(name, text)| (name.trim().to_owned(), text.trim_end().to_owned())));
        }
        printed
    }

    fn taken(&self, label: &str) -> BTreeSet<(String, String)> {
        let traces = self.sandbox.files(format!("{label}.traces"));
        let lines = traces.values().flat_map(|trace| str::from_utf8(trace).unwrap().lines());
        let rows = lines.map(|line| line.split('\t').collect::<Vec<_>>());
        let ids: BTreeSet<&str> = rows.filter(|row| row[1] != "0").map(|row| row[0]).collect();
        let report = self.sandbox.json(format!("{label}.json"));
        let text = |site: &serde_json::Value, key| site[key].as_str().unwrap().to_owned();
        let sites = report["sites"].as_array().unwrap().iter().filter(|site| ids.contains(text(site, "id").as_str()));
        // A rewrite in a helper says nothing of how well the generator aims at the passes.
        let sites = sites.filter(|site| site["method"] == "run" || site["method"] == "Early");
        let kind = |site| match text(site, "message") {
            message if message.starts_with("helpers compute the stream") => "fork (stream)".to_owned(),
            message if message.starts_with("helpers compute") => "fork (stage)".to_owned(),
            _ => text(site, "pass"),
        };
        sites.map(|site| (kind(site), class_in(&text(site, "file")).to_owned())).collect()
    }
}

/// The name of the class in the file at this path.
fn class_in(path: &str) -> &str {
    path.trim_end_matches(".java").rsplit(['/', '\\']).next().unwrap()
}

/// javac's first message of this severity for each file and kind. The kind is the `-Xlint` key, where there is one.
fn diagnostics(messages: &str, severity: &str) -> Warnings {
    let mut found = Warnings::new();
    let separator = format!(": {severity}: ");
    for (line, source) in messages.lines().zip(messages.lines().skip(1)) {
        let Some((place, message)) = line.split_once(&separator) else { continue };
        let Some((path, _)) = place.rsplit_once(':') else { continue };
        let kind = message.strip_prefix('[').and_then(|it| it.split_once(']')).map_or("", |it| it.0);
        found
            .entry((class_in(path).to_owned(), kind.to_owned()))
            .or_insert_with(|| format!("{line}\n{:.300}", source.trim()));
    }
    found
}

fn first_difference(wanted: &str, got: &str) -> String {
    let (was, now) = wanted.lines().zip(got.lines().chain([""])).find(|(was, now)| was != now).unwrap_or_default();
    let parts = was.split("; ").zip(now.split("; "));
    let (old, new) = parts.clone().find(|(old, new)| old != new).unwrap_or((was, now));
    format!("`{old:.200}` became `{new:.200}` in\n{was:.600}")
}
