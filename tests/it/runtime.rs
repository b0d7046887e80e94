//! The Java run-time support, through the test programs in `java/runtime/src/test/java`.
//!
//! Each program gets a JVM of its own, as they test its pool, its heap limit and its exit.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::OnceLock;

use crate::support::{Sandbox, compile, files_under, in_repository};

const STRICT: &[&str] = &["--release", "8", "-Xlint:all,-options", "-Werror"];
const SCHEDULES: [&str; 3] = ["-Dplait.threads=2", "-Dplait.threads=5", "-Dplait.schedule=reversed"];

#[test]
fn forks_compute_what_the_loop_would() {
    for schedule in SCHEDULES {
        java(&[schedule, "plait.runtime.Results"]);
    }
}

#[test]
fn a_throw_is_undone() {
    for schedule in SCHEDULES {
        java(&[schedule, "plait.runtime.Exceptions"]);
    }
}

#[test]
fn forks_live_with_threads_and_initialisers() {
    java(&["-Dplait.threads=2", "plait.runtime.Threads"]);
    java(&["-Dplait.threads=5", "plait.runtime.Threads"]);
}

#[test]
fn properties_choose_the_order() {
    java(&["-Dplait.schedule=reversed", "plait.runtime.Schedules", "reversed"]);
    java(&["-Dplait.schedule=reversed", "-Dplait.forks=2", "plait.runtime.Schedules", "rationed"]);
    java(&["-Dplait.threads=1", "-Dplait.schedule=reversed", "plait.runtime.Schedules", "original"]);
    java(&["-XX:ActiveProcessorCount=1", "-Dplait.threads=many", "plait.runtime.Schedules", "original"]);
}

#[test]
fn only_forks_that_pay_are_admitted() {
    java(&["-Dplait.threads=2", "plait.runtime.Pricing", "estimated"]);
    java(&["-Dplait.threads=2", "plait.runtime.Pricing", "measured"]);
}

#[test]
fn the_learner_bounds_losses_and_finds_the_width() {
    java(&["-Dplait.threads=64", "plait.runtime.Learning"]);
}

#[test]
fn helpers_inherit_nothing_and_end() {
    java(&["-Dplait.threads=5", "plait.runtime.Guest"]);
}

#[test]
fn tasks_keep_results_and_the_first_exception() {
    for schedule in SCHEDULES {
        java(&[schedule, "plait.runtime.Tasks"]);
    }
}

#[test]
fn only_tasks_that_run_long_are_shared() {
    java(&["-Dplait.threads=2", "plait.runtime.TaskPricing"]);
}

#[test]
fn guards_say_what_is_so() {
    java(&["plait.runtime.GuardFacts"]);
}

#[test]
fn summaries_are_read_without_allocating_or_pinning() {
    java(&["plait.runtime.OpenCalls", in_repository("tests/open/version-1.txt").to_str().unwrap()]);
}

#[test]
fn the_trace_holds_every_copy_and_late_hits() {
    let sandbox = Sandbox::with(&[("trace", "stale\t1\t1\n")]);
    java(&[&format!("-Dplait.trace={}", sandbox.path("trace").display()), "plait.runtime.Tracing"]);
    let trace = sandbox.read("trace");
    let mut lines: Vec<&str> = trace.lines().collect();
    lines.sort_unstable();
    assert_eq!(lines, ["other\t0\t1", "s1\t2\t1", "s2\t1\t0"]);
}

#[test]
fn a_renamed_copy_works_inside_java_base() {
    let sandbox = Sandbox::new();
    for (name, text) in files_under(&in_repository("java/runtime/src")) {
        let (_, file) = name.rsplit_once('/').unwrap();
        let text = String::from_utf8(text).unwrap().replace("package plait.runtime;", "package moved;");
        // One test program needs another module.
        if !text.contains("java.lang.management") {
            sandbox.write(format!("sources/moved/{file}"), text);
        }
    }
    let patch = |folder| format!("--patch-module=java.base={}", sandbox.path(folder).display());
    compile(&sandbox.path("sources"), &sandbox.path("classes"), &[&patch("sources"), "-XDstringConcat=inline"]);
    java(&[&patch("classes"), "-Dplait.threads=2", "-m", "java.base/moved.Threads"]);
    java(&[&patch("classes"), "-Dplait.threads=2", "-m", "java.base/moved.Starting"]);
}

#[track_caller]
fn java(arguments: &[&str]) {
    let output = Command::new("java")
        .args(["-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC", "-Xmx128m", "-cp"])
        .arg(classes())
        .args(arguments)
        .output()
        .expect("java is on the PATH");
    assert!(output.status.success(), "java {arguments:?}:\n{}", String::from_utf8_lossy(&output.stderr));
}

fn classes() -> &'static Path {
    static CLASSES: OnceLock<PathBuf> = OnceLock::new();
    CLASSES.get_or_init(|| {
        let classes = Path::new(env!("CARGO_TARGET_TMPDIR")).join("runtime-classes");
        compile(&in_repository("java/runtime/src"), &classes, STRICT);
        classes
    })
}
