//! Runs the acceptance cases in `tests/cases`, whose README gives their markers.
//!
//! Each is transformed with all passes, with all passes and `--keep-lines`, and with its own passes alone.
//! Every output must print what the original prints, with threads and reversed, and pass through unchanged.
//! `PLAIT_REPEAT=N` runs every output N times, to show a race.

use crate::support::{
    JavaRun, Sandbox, compile, files_under, in_repository, markers, run_main, try_compile, with_jdk_25,
};
use serde_json::Value;
use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::{env, fs};

#[test]
fn fuse() {
    run_group("fuse", Some("fuse-loops"));
}

#[test]
fn reorder() {
    run_group("reorder", Some("reorder,fuse-loops"));
}

#[test]
fn fork() {
    run_group("fork", Some("fork"));
}

#[test]
fn dependence() {
    run_group("dependence", Some("fork"));
}

#[test]
fn everyday() {
    run_group("everyday", Some("fork"));
}

#[test]
fn stages() {
    run_group("stages", Some("fork"));
}

#[test]
fn hosts() {
    run_group("hosts", None);
}

#[test]
fn library() {
    run_group("library", Some("fork"));
}

#[test]
fn open() {
    run_group("open", Some("fork"));
}

#[test]
fn annotated() {
    run_group("annotated", None);
}

#[test]
fn regress() {
    run_group("regress", None);
}

#[test]
fn faults() {
    run_group("faults", None);
}

#[test]
fn faults_on_jdk_25() {
    if !with_jdk_25(|| run_group("faults-jdk25", None)) {
        eprintln!("skipped: no JDK 25 was found");
    }
}

/// It has no package, so it cannot be a case.
#[test]
fn a_guard_does_not_name_the_class_of_a_compact_source_file() {
    let source = "static int[] shared = {1, 2, 3, 4, 5};
        static int at(int index) { return shared[index]; }
        static void copy(int[] into) { for (int i = 0; i < 4; i++) into[i] = at(i + 1); }
        void main() { copy(new int[4]); }";
    with_jdk_25(|| {
        let sandbox = Sandbox::with(&[("src/Tally.java", source)]);
        sandbox.rewrite("src", "out", &["--cost-model", "off"]);
        sandbox.transform(&["runtime", "-o", "out"]).succeeds();
        compile(&sandbox.path("out"), &sandbox.path("classes"), &[]);
    });
}

#[test]
fn check() {
    judge_all("check", Case::judge_diagnostics);
}

type Verdict<T = ()> = Result<T, String>;

struct Case {
    sandbox: Sandbox,
    /// Of `lib`, `client` and `plain`, those that it has. Each one's sources are in the folder `source/STAGE`.
    stages: Vec<&'static str>,
    main: String,
    /// All of its files, with their markers.
    text: String,
}

struct Build {
    classpath: Vec<PathBuf>,
    sites: Vec<Value>,
    /// How many warnings of each kind javac gave.
    warnings: BTreeMap<String, usize>,
}

/// `passes` are those that the group's markers speak of, where they are the same for every case.
fn run_group(group: &str, passes: Option<&str>) {
    // With the support classes on the class path, no output needs a copy of them compiled.
    let support = Sandbox::new();
    support.transform(&["runtime", "-o", "sources"]).succeeds();
    compile(&support.path("sources"), &support.path("classes"), &[]);
    judge_all(group, |case| case.judge_rewrites(passes, &support.path("classes")));
}

fn judge_all(group: &str, judge: impl Fn(&Case) -> Verdict) {
    let entries = fs::read_dir(in_repository("tests/cases").join(group)).unwrap();
    let paths: BTreeSet<PathBuf> = entries.map(|entry| entry.unwrap().path()).collect();
    let failure = |path: &PathBuf| Some(format!("{}: {}", path.file_name()?.display(), judge(&Case::new(path)).err()?));
    let failures: Vec<String> = paths.iter().filter_map(failure).collect();
    assert!(!paths.is_empty());
    assert!(failures.is_empty(), "{} of {} cases fail:\n{}", failures.len(), paths.len(), failures.join("\n"));
}

impl Case {
    fn new(path: &Path) -> Case {
        let name = path.file_stem().unwrap().to_str().unwrap();
        let package = name.to_lowercase();
        let main = format!("{package}.{}", if path.is_dir() { "Main" } else { name });
        let mut case = Case { sandbox: Sandbox::new(), stages: Vec::new(), main, text: String::new() };
        if path.is_file() {
            case.add_stage("lib", &package, [(format!("{name}.java"), fs::read(path).unwrap())]);
        }
        for stage in ["lib", "client", "plain"].into_iter().filter(|stage| path.join(stage).is_dir()) {
            case.add_stage(stage, &package, files_under(&path.join(stage)));
        }
        case
    }

    fn add_stage(&mut self, stage: &'static str, package: &str, files: impl IntoIterator<Item = (String, Vec<u8>)>) {
        self.stages.push(stage);
        for (name, bytes) in files {
            let text = String::from_utf8(bytes).unwrap();
            let unmarked: String = text.lines().map(|line| without_marker(line).to_owned() + "\n").collect();
            self.sandbox.write(format!("source/{stage}/{package}/{name}"), unmarked);
            self.text += &text;
        }
    }

    fn judge_diagnostics(&self) -> Verdict {
        let marked = (1..).zip(self.text.lines()).filter(|(_, line)| line.trim_end().ends_with("// error"));
        let wanted: BTreeSet<u64> = marked.map(|(number, _)| number).collect();
        let flags = markers(&self.text, "flags").concat();
        let ran = self.sandbox.transform(&[&["check", "--format", "json", "source/lib"], &flags[..]].concat());
        ensure(ran.status == i32::from(!wanted.is_empty()), || format!("exit status {}: {}", ran.status, ran.stdout))?;
        let printed = ran.json();
        let errors = printed["diagnostics"].as_array().unwrap().iter().filter(|it| it["severity"] == "error");
        let found: BTreeSet<u64> = errors.map(|error| error["line"].as_u64().unwrap()).collect();
        ensure(found == wanted, || format!("errors wanted on lines {wanted:?}, found on {found:?}"))
    }

    fn judge_rewrites(&self, passes: Option<&str>, support: &Path) -> Verdict {
        let original = self.build("original", None, support)?;
        let wanted = run_main(&original.classpath, &self.main, &[]);
        ensure(!wanted.stdout.is_empty(), || format!("the original printed nothing and {}", wanted.ending))?;
        let variant = |name, flags: &[&str]| {
            let build = self.build(name, Some(flags), support)?;
            let new: Vec<_> = build.warnings.iter().filter(|it| Some(it.1) > original.warnings.get(it.0)).collect();
            ensure(new.is_empty(), || format!("{name} has new javac warnings: {new:?}"))?;
            Verdict::Ok((self.compare(name, &build, &wanted)?, build.sites))
        };
        let all = variant("all", &[])?;
        variant("lines", &["--keep-lines"])?;
        self.ensure_lines_kept("lines")?;

        let named: Vec<&str> = markers(&self.text, "expect").iter().map(|words| words[0]).collect();
        let own = passes.map_or(named.join(","), String::from);
        let (taken, sites) = if own.is_empty() { all } else { variant("own", &["--pass", &own])? };
        self.judge_markers(&sites, &taken)
    }

    fn judge_markers(&self, sites: &[Value], taken: &BTreeSet<String>) -> Verdict {
        let at = |words: &[&str]| -> Vec<&Value> {
            sites.iter().filter(|site| site["pass"] == words[0] && site["method"] == words[1]).collect()
        };
        for words in markers(&self.text, "expect-not") {
            ensure(at(&words).iter().all(|site| site["status"] == "declined"), || format!("{words:?} was rewritten"))?;
        }
        for words in markers(&self.text, "expect") {
            let here = at(&words);
            let outcomes: Vec<String> =
                here.iter().map(|site| format!("{} {}", site["status"], site["reason"])).collect();
            let ran = here.iter().any(|site| taken.contains(site["id"].as_str().unwrap()));
            ensure(ran, || format!("no fast path of {} ran; its sites: {}", words.join(" in "), outcomes.join(", ")))?;
        }
        Ok(())
    }

    /// Compiles every stage: through `transform` with `flags`, or as it is.
    fn build(&self, variant: &str, flags: Option<&[&str]>, support: &Path) -> Verdict<Build> {
        let mut build = Build { classpath: vec![support.to_owned()], sites: Vec::new(), warnings: BTreeMap::new() };
        for &stage in &self.stages {
            let classpath = env::join_paths(&build.classpath).unwrap().into_string().unwrap();
            let mut sources = format!("source/{stage}");
            if let Some(flags) = flags.filter(|_| stage != "plain") {
                let output = format!("{variant}/{stage}");
                let always = ["--cost-model", "off", "--trace", "--classpath", &classpath];
                let flags = [flags, &markers(&self.text, "flags").concat(), &always].concat();
                build.sites.extend(self.transform(&sources, &output, &flags)?["sites"].as_array().unwrap().clone());
                let again = self.transform(&output, &format!("{output}-again"), &flags)?;
                ensure(again["files"]["changed"] == 0, || format!("{variant}: a second transform changes the output"))?;
                sources = output;
            }
            let classes = self.sandbox.path(format!("{variant}/{stage}-classes"));
            let mut options = vec!["-Xlint:all", "-cp", &classpath];
            let marked = markers(&self.text, "flags").concat();
            options.extend(marked.windows(2).filter(|pair| pair[0] == "--release").flatten());
            let messages = try_compile(&self.sandbox.path(sources), &classes, &options)
                .map_err(|messages| format!("{variant} does not compile: {messages:.600}"))?;
            let kinds = messages.split("warning: [").skip(1).filter_map(|rest| rest.split(']').next());
            kinds.for_each(|kind| *build.warnings.entry(kind.to_owned()).or_default() += 1);
            build.classpath.push(classes);
        }
        Ok(build)
    }

    fn transform(&self, sources: &str, output: &str, flags: &[&str]) -> Verdict<Value> {
        let ran =
            self.sandbox.transform(&[&[sources, "-o", output, "--report", "report.json", "--strict"], flags].concat());
        ensure(ran.status == 0 && !ran.stderr.contains("internal-error"), || format!("{output}: {:.600}", ran.stderr))?;
        Ok(self.sandbox.json("report.json"))
    }

    /// Returns the ids of the sites whose fast path ran.
    fn compare(&self, variant: &str, build: &Build, wanted: &JavaRun) -> Verdict<BTreeSet<String>> {
        let trace = self.sandbox.path(format!("{variant}/trace.tsv"));
        let traced = format!("plait.trace={}", trace.display());
        let mut schedules = vec![vec!["plait.threads=4", &traced]];
        if build.sites.iter().any(|site| site["pass"] == "fork" && site["status"] != "declined") {
            schedules.push(vec!["plait.schedule=reversed"]);
            // Where lines are kept, a staged loop also runs with no stage.
            let is_staged = |site: &Value| site["message"].as_str().is_some_and(|it| it.starts_with("helpers compute"));
            schedules
                .extend((variant == "lines" && build.sites.iter().any(is_staged)).then(|| vec!["plait.threads=1"]));
        }
        let repeats = env::var("PLAIT_REPEAT").map_or(1, |count| count.parse().unwrap());
        for properties in std::iter::repeat_n(&schedules, repeats).flatten() {
            let got = run_main(&build.classpath, &self.main, properties);
            ensure(got == *wanted, || format!("{variant}, {}: {}", properties[0], first_difference(wanted, &got)))?;
        }
        let trace = fs::read_to_string(trace).unwrap_or_default();
        let rows = trace.lines().map(|line| line.split('\t').collect::<Vec<_>>());
        Ok(rows.filter(|row| row[1] != "0").map(|row| row[0].to_owned()).collect())
    }

    /// Members are never moved, so each one's first line must stand where it stood.
    fn ensure_lines_kept(&self, variant: &str) -> Verdict {
        let output = self.sandbox.files(variant);
        for (name, before) in self.sandbox.files("source").into_iter().filter(|(name, _)| !name.starts_with("plain")) {
            let (before, after) = (String::from_utf8_lossy(&before), String::from_utf8_lossy(&output[&name]));
            let opens_member =
                |line: &str| ["static ", "public ", "private "].iter().any(|it| line.trim().starts_with(it));
            let moved =
                before.lines().zip(after.lines()).find(|(old, new)| opens_member(old) && !new.contains(signature(old)));
            ensure(moved.is_none(), || format!("--keep-lines moved `{}`", moved.unwrap().0.trim()))?;
        }
        Ok(())
    }
}

/// A member's line, without a field's value or a body: those may be rewritten.
fn signature(line: &str) -> &str {
    line.trim().split(['=', '{']).next().unwrap_or_default()
}

fn without_marker(line: &str) -> &str {
    let start = ["// expect: ", "// expect-not: ", "// flags: "].iter().find_map(|marker| line.find(marker));
    start.map(|start| &line[..start]).or(line.trim_end().strip_suffix("// error")).map_or(line, str::trim_end)
}

fn first_difference(wanted: &JavaRun, got: &JavaRun) -> String {
    let [wanted, got] = [wanted, got].map(|run| run.stdout.split('\n').chain([run.ending.as_str()]));
    let (was, now) = wanted.zip(got).find(|(was, now)| was != now).unwrap_or_default();
    format!("`{was:.120}` became `{now:.120}`")
}

fn ensure(holds: bool, why: impl FnOnce() -> String) -> Verdict {
    if holds { Ok(()) } else { Err(why()) }
}
