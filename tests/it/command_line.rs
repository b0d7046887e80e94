//! Destinations, usage errors and the Java support sources.

use crate::support::samples::*;
use crate::support::{Sandbox, compile, run_main};
use std::process::Command;

#[test]
fn one_file_goes_to_standard_output_and_the_summary_to_standard_error() {
    let sandbox = Sandbox::with(&[("Stats.java", STATS)]);
    let ran =
        sandbox.transform(&words("Stats.java", &FUSE)).succeeds().says("1 file read, 1 changed; 1 site rewritten");
    assert!(ran.stdout.starts_with("package geo;") && ran.stdout != STATS);
    assert_eq!(ran.stderr.lines().count(), 1);
    assert_eq!(sandbox.read("Stats.java"), STATS);
}

#[test]
fn standard_output_names_the_command_that_writes_the_support() {
    let sandbox = Sandbox::with(&[("Roots.java", ROOTS)]);
    let ran = sandbox.transform(&words("Roots.java", &FORK)).succeeds().says("transform runtime -o DIR");
    sandbox.write("out/geo/Roots.java", ran.stdout);
    sandbox.transform(&["runtime", "-o", "out"]).succeeds();
    assert_eq!(sandbox.compile_and_run("out", "geo.Roots", &[]).ending, "returned");
}

#[test]
fn wrong_usage_is_exit_status_2_with_the_cause() {
    let sandbox = Sandbox::with(&[("src/geo/Plain.java", PLAIN), ("notes.txt", "")]);
    for (line, cause) in [
        ("", "Usage:"),
        ("src", "choose -o DIR"),
        ("Missing.java", "cannot read Missing.java"),
        ("notes.txt", "notes.txt is neither a .java file nor a folder"),
        ("src -o out --in-place", "cannot be used with"),
        ("src -o out --pass fuse", "fuse-loops"),
        ("src -o out --release 7", "Java 8 or later"),
        ("src -o out --release 1.7", "Java 8 or later"),
        ("src -o out --release 99", "there is no Java release 99"),
        ("src -o out --release 1.17", "not a Java release"),
        ("chek src", "`chek` is neither a command nor a file; did you mean `check`?"),
        ("verfiy src --main Plain", "did you mean `verify`?"),
        ("--strict check src", "the command comes first"),
        ("absent src", "cannot read absent"),
        ("@absent", "cannot read the argument file absent"),
        ("src -o out --encoding klingon", "`klingon` is not supported"),
        ("src -o out --runtime-package a.int", "not the name of a Java package"),
        ("src -o out --exclude [a", "[a"),
        ("src -o notes.txt", "notes.txt is a file"),
        ("src --report src/geo/Plain.java", "a Java source file"),
        ("verify src", "--main"),
    ] {
        assert_eq!(sandbox.transform(&words(line, &[])).fails(2, cause).stdout, "", "{line}");
    }
    assert_eq!(sandbox.files("").len(), 2);
}

#[test]
fn arguments_come_from_a_file_as_for_javac() {
    let sandbox = Sandbox::with(&[("my srç/geo/Stats.java", STATS), ("@scope/geo/Plain.java", PLAIN)]);
    sandbox.write("arguments", "\u{feff}# the build's\r\n\"my srç\" -cp \"\"\r\n--release 1.8 --cost-model off\r\n");
    sandbox.transform(&["@arguments", "@scope", "-o", "@@out"]).succeeds().says("2 files read, 1 changed");
    assert_ne!(sandbox.read("@out/geo/Stats.java"), STATS);

    sandbox.write("command", "check 'my srç'");
    sandbox.transform(&["@command"]).succeeds();
    sandbox.write("open", "src\n\"my src");
    sandbox.transform(&["@open"]).fails(2, "open: line 2: a quote is not closed");
    sandbox.write("latin", b"sr\xe7");
    sandbox.transform(&["@latin"]).fails(2, "latin: the argument file is not UTF-8");
}

#[test]
fn the_settings_file_takes_a_release_in_each_spelling() {
    for release in ["8", "1.8", "\"1.8\""] {
        let sandbox = Sandbox::with(&[("Plain.java", PLAIN), ("plait.toml", &format!("release = {release}"))]);
        sandbox.transform(&["Plain.java"]).succeeds();
    }
}

#[test]
fn the_summary_counts_unresolved_calls() {
    let sandbox = Sandbox::with(&[("A.java", "class A { int a = lib.B.size() + Math.abs(1); }")]);
    sandbox.transform(&["A.java"]).succeeds().says("; 1 of 2 calls unresolved");
}

#[test]
fn check_counts_the_files_that_it_skips_or_under_strict_fails() {
    let sandbox = Sandbox::with(&[("src/geo/Broken.java", BROKEN), ("src/geo/Stats.java", STATS)]);
    sandbox.transform(&["check", "src"]).succeeds().says("1 of 2 files skipped");
    sandbox.transform(&["check", "src", "--strict"]).fails(1, "1 error");
}

#[test]
fn a_syntax_error_is_a_warning_or_under_strict_an_error() {
    let sandbox = Sandbox::with(&[("src/geo/Broken.java", BROKEN), ("src/geo/Stats.java", STATS)]);
    sandbox.transform(&words("src -o out --report r.json --strict", &FUSE)).fails(1, "Broken.java:4:");
    assert!(!sandbox.path("out").exists() && !sandbox.path("r.json").exists());

    sandbox.transform(&words("src -o out --report r.json", &FUSE)).succeeds().says("Broken.java:4:").says("1 skipped");
    assert_eq!(sandbox.read("out/geo/Broken.java"), BROKEN);
    assert_ne!(sandbox.read("out/geo/Stats.java"), STATS);
    let skipped = &sandbox.json("r.json")["files"]["skipped"][0];
    assert_eq!(skipped["file"], "geo/Broken.java");
    assert!(skipped["message"].as_str().unwrap().starts_with("line 4, column"));
}

#[test]
fn in_place_adds_the_support_once_and_then_changes_nothing() {
    let sandbox = Sandbox::with(&[("app/src/geo/Roots.java", ROOTS)]);
    let wanted = sandbox.compile_and_run("app", "geo.Roots", &[]);
    sandbox.transform(&words("app/src/geo --in-place", &FORK)).succeeds();
    assert!(sandbox.path("app/src/plait/runtime/Loop.java").exists());
    assert_eq!(sandbox.compile_and_run("app", "geo.Roots", &["plait.threads=4"]), wanted);
    let first = sandbox.files("app");
    sandbox.transform(&words("app --in-place", &FORK)).succeeds().says("0 changed");
    assert!(sandbox.files("app") == first);
}

#[test]
fn in_place_gives_each_build_module_its_own_support() {
    let sandbox = Sandbox::with(&[("a/pom.xml", ""), ("a/main/geo/Roots.java", ROOTS), ("b/build.gradle", "")]);
    sandbox.write("a/test/maps/Roots.java", ROOTS.replace("geo", "maps"));
    sandbox.write("b/main/art/Roots.java", ROOTS.replace("geo", "art"));
    sandbox.transform(&words(". --in-place", &FORK)).succeeds();
    let copies: Vec<String> = sandbox.files("").into_keys().filter(|name| name.ends_with("/Loop.java")).collect();
    assert_eq!(copies, ["a/main/plait/runtime/Loop.java", "b/main/plait/runtime/Loop.java"]);
}

#[test]
fn applying_the_diff_equals_rewriting_in_place() {
    let [patched, rewritten] = [(); 2].map(|()| {
        let sandbox = Sandbox::with(&[("my src/geo/Roots.java", ROOTS), ("my src/geo/Plain.java", PLAIN)]);
        sandbox.write("my src/geo/Stats.java", STATS.replace('\n', "\r\n"));
        sandbox.write("my src/géo/Stats.java", STATS.replace("geo", "géo").replace('\n', "\r"));
        let latin1 = STATS.replace("geo", "old").replace("total", "totalé");
        sandbox.write("my src/old/Stats.java", latin1.trim_end().chars().map(|it| it as u8).collect::<Vec<_>>());
        let wide = format!("\u{feff}{}", STATS.replace("geo", "wide"));
        sandbox.write("my src/wide/Stats.java", wide.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>());
        sandbox
    });
    rewritten.transform(&["my src", "--in-place", "--cost-model", "off"]).succeeds().says("5 changed");
    patched.write("patch", patched.transform(&["my src", "--diff", "--cost-model", "off"]).succeeds().stdout_bytes);
    assert_eq!(patched.read("my src/geo/Roots.java"), ROOTS);
    let git = Command::new("git").args(["apply", "patch"]).current_dir(patched.path("")).output().unwrap();
    assert!(git.status.success(), "{}", String::from_utf8_lossy(&git.stderr));
    assert!(patched.files("my src") == rewritten.files("my src"));
}

#[test]
fn a_diff_of_files_elsewhere_says_where_to_apply_it() {
    let (here, there) = (Sandbox::new(), Sandbox::with(&[("src/geo/Stats.java", STATS)]));
    let sources = there.path("src");
    let ran = here.transform(&words("--diff", &[&FUSE[..], &[sources.to_str().unwrap()]].concat())).succeeds();
    assert!(ran.says("apply the patch in").stdout.starts_with("--- a/geo/Stats.java\n+++ b/geo/Stats.java\n"));
}

#[test]
fn the_support_moves_to_the_chosen_package() {
    let sandbox = Sandbox::with(&[("src/geo/Roots.java", ROOTS)]);
    let flags = words("--runtime-package my.support", &FORK);
    sandbox.rewrite("src", "out", &flags);
    assert!(sandbox.path("out/my/support/Loop.java").exists() && !sandbox.path("out/plait").exists());
    assert_eq!(sandbox.compile_and_run("out", "geo.Roots", &[]), sandbox.compile_and_run("src", "geo.Roots", &[]));
    assert_eq!(sandbox.rewrite("out", "again", &FORK)["files"]["changed"], 0);
}

#[test]
fn support_on_the_class_path_is_not_written_again() {
    let sandbox = Sandbox::with(&[("src/geo/Roots.java", ROOTS)]);
    sandbox.transform(&["runtime", "-o", "support"]).succeeds();
    compile(&sandbox.path("support"), &sandbox.path("classes"), &[]);
    assert_eq!(sandbox.rewrite("src", "out", &words("-cp classes", &FORK))["files"]["changed"], 1);
    assert!(!sandbox.path("out/plait").exists());
}

#[test]
fn imported_annotations_come_with_the_output() {
    let source = "import plait.annotation.Keep;\n@Keep class Kept {}\n";
    let sandbox = Sandbox::with(&[("src/Kept.java", source)]);
    sandbox.rewrite("src", "out", &[]);
    compile(&sandbox.path("out"), &sandbox.path("classes"), &[]);
    assert!(!sandbox.path("out/plait/runtime").exists());
}

#[test]
fn two_modules_with_one_class_name_split_no_package() {
    let sandbox = Sandbox::new();
    for module in ["first", "second"] {
        sandbox.write(format!("src/{module}/module-info.java"), format!("module {module} {{}}\n"));
        sandbox.write(format!("src/{module}/geo/Roots.java"), ROOTS);
    }
    assert_eq!(sandbox.rewrite("src", "out", &FORK)["files"]["changed"], 2);
    let files = sandbox.files("out");
    let copies: Vec<_> =
        files.keys().filter(|name| name.ends_with("/Loop.java")).filter_map(|it| it.split_once('/')).collect();
    assert!(matches!(copies[..], [("first", one), ("second", other)] if one != other), "{copies:?}");
    let sources = sandbox.path("out");
    compile(&sources, &sandbox.path("classes"), &["--module-source-path", sources.to_str().unwrap()]);
}

#[test]
fn the_output_is_the_same_at_any_thread_count() {
    let sandbox = Sandbox::new();
    for package in (0..12).map(|number| format!("geo{number}")) {
        for (name, text) in [("Stats", STATS), ("Roots", ROOTS), ("Shares", SHARES)] {
            sandbox.write(format!("src/{package}/{name}.java"), text.replace("geo", &package));
        }
    }
    let [one, many] = ["1", "7"].map(|threads| {
        let line = format!("src -o out{threads} --report out{threads}/report.json --cost-model off --trace --explain");
        let output = sandbox.command(&words(&line, &[])).env("RAYON_NUM_THREADS", threads).output().unwrap();
        (sandbox.files(format!("out{threads}")), output.stderr)
    });
    assert!(one == many);
    assert!(sandbox.json("out1/report.json")["files"]["changed"].as_u64() >= Some(24));
}

#[test]
fn with_keep_lines_an_exception_reports_its_original_line() {
    let source = "\
public class Lines {
    static int sums(int[] xs) {
        int sum = 0, parts = 0;
        for (int i = 0; i < xs.length; i++) {
            sum += xs[i];
        }
        for (int i = 0; i < xs.length; i++) {
            parts += xs[i] & 7;
        }
        return sum / parts;
    }

    public static void main(String[] args) {
        for (int[] xs : new int[][] {null, {8, 16}}) {
            try {
                sums(xs);
            } catch (RuntimeException e) {
                System.out.println(e.getStackTrace()[0] + \" \" + e.getStackTrace()[1]);
            }
        }
    }
}
";
    let sandbox = Sandbox::with(&[("src/Lines.java", source)]);
    assert_eq!(sandbox.rewrite("src", "out", &["--keep-lines", "--cost-model", "off"])["files"]["changed"], 1);
    compile(&sandbox.path("out"), &sandbox.path("classes"), &[]);
    let frames =
        "Lines.sums(Lines.java:4) Lines.main(Lines.java:16)\nLines.sums(Lines.java:10) Lines.main(Lines.java:16)\n";
    assert_eq!(run_main(&[sandbox.path("classes")], "Lines", &[]).stdout, frames);
}

#[test]
fn help_has_examples_and_completions_know_the_flags() {
    let sandbox = Sandbox::new();
    assert!(sandbox.transform(&["--help"]).succeeds().stdout.contains("Examples:\n  transform "));
    for shell in ["bash", "zsh", "fish"] {
        assert!(sandbox.transform(&["completions", shell]).succeeds().stdout.contains("keep-lines"));
    }
}

#[test]
fn no_color_turns_colour_off() {
    let sandbox = Sandbox::with(&[("Broken.java", BROKEN)]);
    let is_coloured = |no_color| {
        let mut command = sandbox.command(&["Broken.java", "--strict"]);
        command.env("CLICOLOR_FORCE", "1").env("NO_COLOR", no_color).output().unwrap().stderr.contains(&0x1b)
    };
    assert!(is_coloured("") && !is_coloured("1"));
}
