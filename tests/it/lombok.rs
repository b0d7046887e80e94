//! Programs that use Lombok, compiled with Lombok itself. Maven fetches it.

use crate::support::{Sandbox, files_under, in_repository, markers, run_main};
use serde_json::Value;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::LazyLock;

const VERSION: &str = "1.18.42";

static JAR: LazyLock<PathBuf> = LazyLock::new(|| {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR"));
    let jar = folder.join(format!("lombok-{VERSION}.jar"));
    if !jar.exists() {
        let mut fetch = Command::new("mvn");
        fetch.args(["-B", "-q", "dependency:copy", &format!("-Dartifact=org.projectlombok:lombok:{VERSION}")]);
        succeed(fetch.arg(format!("-DoutputDirectory={}", folder.display())).current_dir(folder));
    }
    jar
});

#[track_caller]
fn succeed(command: &mut Command) {
    let output = command.output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&[output.stdout, output.stderr].concat()));
}

fn with_folder(name: &str) -> Sandbox {
    let sandbox = Sandbox::new();
    let files = files_under(&in_repository("tests/lombok").join(name));
    files.into_iter().for_each(|(name, bytes)| sandbox.write(format!("src/{name}"), bytes));
    sandbox
}

/// In a javac of its own, as Lombok patches the compiler that it runs in.
#[track_caller]
fn compile(sandbox: &Sandbox, sources: &str, release: &str) -> [PathBuf; 1] {
    let classes = sandbox.path(format!("{sources}.classes"));
    let mut javac = Command::new("javac");
    javac.args(["-J-XX:TieredStopAtLevel=1", "-J-XX:+UseSerialGC", "-encoding", "UTF-8", "--release", release]);
    javac.arg("-cp").arg(&*JAR).arg("-processorpath").arg(&*JAR).arg("-d").arg(&classes);
    let files = sandbox.files(sources).into_keys().filter(|name| name.ends_with(".java"));
    succeed(javac.args(files).current_dir(sandbox.path(sources)));
    [classes]
}

/// A unit test checks the same list against what Plait works out.
#[test]
fn the_list_of_members_is_what_lombok_generates() {
    let sandbox = with_folder("members");
    sandbox.write("src/Members.java", fs::read(in_repository("tests/lombok/Members.java")).unwrap());
    let wanted = fs::read_to_string(in_repository("tests/lombok/members.txt")).unwrap();
    let classes: Vec<&str> = wanted.lines().filter_map(|line| line.split(' ').next()).collect();
    let property = format!("classes={}", classes.join(","));
    assert_eq!(run_main(&compile(&sandbox, "src", "17"), "Members", &[&property]).stdout, wanted);
}

#[test]
fn the_output_behaves_as_the_original() {
    let sandbox = with_folder("behaviour");
    let wanted = run_main(&compile(&sandbox, "src", "8"), "shop.Main", &[]);
    assert_eq!(wanted.ending, "returned");
    let text = String::from_utf8(sandbox.files("src").into_values().flatten().collect()).unwrap();
    let jar = JAR.to_str().unwrap();
    for (release, more) in [("8", &[][..]), ("17", &["--classpath", jar, "--closed-world", "--keep-lines"])] {
        let (out, trace) = (format!("out{release}"), sandbox.path("trace.tsv"));
        let flags = [&["--cost-model", "off", "--trace", "--release", release], more].concat();
        let report = sandbox.rewrite("src", &out, &flags);
        assert_eq!(sandbox.rewrite(&out, "again", &flags)["files"]["changed"], 0);
        let classes = compile(&sandbox, &out, release);
        assert_eq!(run_main(&classes, "shop.Main", &["plait.schedule=reversed"]), wanted);
        let traced = format!("plait.trace={}", trace.display());
        assert_eq!(run_main(&classes, "shop.Main", &["plait.threads=4", &traced]), wanted);

        let trace = fs::read_to_string(trace).unwrap();
        let at = |words: &[&str]| -> Vec<&Value> {
            let all = report["sites"].as_array().unwrap().iter();
            all.filter(|site| site["pass"] == words[0] && site["method"] == words[1]).collect()
        };
        for words in markers(&text, "expect") {
            let is_fast = |site: &&Value| {
                let start = format!("{}\t", site["id"].as_str().unwrap());
                trace.lines().any(|line| line.strip_prefix(&start).is_some_and(|counts| !counts.starts_with("0\t")))
            };
            assert!(at(&words).iter().any(is_fast), "{words:?}: {:?}", at(&words));
        }
        for words in markers(&text, "expect-not") {
            assert!(at(&words).iter().all(|site| site["status"] == "declined"), "{words:?}");
        }
    }
}

#[test]
fn the_report_says_what_is_unknown_or_left_alone() {
    let source = "import lombok.*;\n@ToString class Kiln {\n    @Getter int firings;\n    \
        void open(Door given) { @Cleanup Door door = given; }\n}\n";
    let sandbox = Sandbox::with(&[("src/Kiln.java", source)]);
    let ran = sandbox.transform(&["src", "--explain", "--report", "r.json"]).succeeds();
    ran.says("note[lombok]: `open` is not rewritten").says("1 place left alone because of Lombok");
    let report = sandbox.json("r.json");
    let listed = report["lombok"].as_array().unwrap().iter().map(|it| (it["line"].as_u64(), it["message"].as_str()));
    assert_eq!(
        listed.collect::<Vec<_>>(),
        [
            (Some(2), Some("`@ToString` generates `toString`, with unknown effects")),
            (
                Some(4),
                Some("`open` is not rewritten, and has unknown effects: `@Cleanup` adds a call at the end of a block")
            ),
        ]
    );
    assert_eq!(report["calls"]["total"], 0);
}

#[test]
fn bounds_are_written_on_no_generated_method() {
    let source = "@lombok.Data final class Box {\n    int size;\n    int twice() { return 2 * getSize(); }\n}\n";
    let sandbox = Sandbox::with(&[("Box.java", source)]);
    sandbox.transform(&["effects", "Box.java", "--write"]).succeeds().says("wrote 1 bound");
    assert!(sandbox.read("Box.java").contains("size\")*/\n    int twice()"), "{}", sandbox.read("Box.java"));
    sandbox.transform(&["check", "Box.java"]).succeeds();
}

const FLUENT: &str = "lombok.accessors.fluent = true\n";
const BOX: &str = "@lombok.Getter public final class Box {\n    int size = 3;\n    \
    public static void main(String[] args) { int size = new Box().size(); }\n}\n";

#[test]
fn settings_above_the_input_reach_the_library_and_are_missed_in_a_tree() {
    let sandbox = Sandbox::with(&[("app/lombok.config", FLUENT), ("app/src/Box.java", BOX)]);
    sandbox.transform(&["app/src", "-o", "out"]).succeeds().says("put the same lombok.config above");
    assert!(!sandbox.transform(&["app/src", "-o", "app/out"]).succeeds().stderr.contains("lombok.config"));

    let output = plait::Transformer::new().transform([("lombok.config", FLUENT), ("a/Box.java", BOX)]).unwrap();
    assert!(output.report.contains("\"unresolved\": 0") && output.files.len() == 2);
}

#[test]
#[ignore = "slow: it starts Lombok three times"]
fn verify_compiles_under_the_settings_above_the_input() {
    let sandbox = Sandbox::with(&[("app/lombok.config", FLUENT), ("app/src/Box.java", BOX)]);
    let mut verify = sandbox.command(&["verify", "app/src", "--main", "Box", "--runs", "1", "--classpath"]);
    succeed(verify.arg(&*JAR).env("JAVA_TOOL_OPTIONS", "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC"));
}
