//! `--profile`, with recordings of `tests/profile/src`, and `verify --record`.

use crate::support::samples::words;
use crate::support::{Ran, Sandbox, files_under, in_repository};
use serde_json::Value;
use std::io::Read;

fn mill() -> Sandbox {
    let sandbox = Sandbox::new();
    files_under(&in_repository("tests/profile")).into_iter().for_each(|(name, bytes)| sandbox.write(name, bytes));
    sandbox.write("mill.jfr", recording());
    sandbox
}

pub fn recording() -> Vec<u8> {
    let (packed, mut bytes) = (std::fs::File::open(in_repository("tests/profile/jdk17.jfr.gz")).unwrap(), Vec::new());
    flate2::read::GzDecoder::new(packed).read_to_end(&mut bytes).unwrap();
    bytes
}

/// The line of each rewritten site.
fn rewritten(report: &Value) -> Vec<u64> {
    let sites = report["sites"].as_array().unwrap().iter().filter(|site| site["status"] != "declined");
    sites.map(|site| site["line"].as_u64().unwrap()).collect()
}

fn changed(sandbox: &Sandbox, out: &str) -> Vec<String> {
    let after = sandbox.files(out);
    sandbox.files("src").into_iter().filter(|(name, bytes)| after[name] != *bytes).map(|(name, _)| name).collect()
}

#[test]
fn only_code_that_took_time_is_rewritten_and_only_classes_that_ran_get_summaries() {
    let sandbox = mill();
    let blind = sandbox.rewrite("src", "all", &["--cost-model", "off"]);
    assert_eq!(changed(&sandbox, "all"), ["mill/Basalt.java", "mill/Granite.java", "mill/Mill.java"]);
    assert!(rewritten(&blind).len() > 3 && blind["sites"][0].get("share").is_none());

    let report = sandbox.rewrite("src", "out", &words("--cost-model off --trace --profile mill.jfr", &[]));
    assert_eq!(changed(&sandbox, "out"), ["mill/Granite.java", "mill/Mill.java"]);
    assert_eq!(rewritten(&report), [14]);
    let sites = report["sites"].as_array().unwrap();
    let fork_at = |line: u32| sites.iter().find(|site| site["line"] == line && site["pass"] == "fork").unwrap();
    assert!(fork_at(14)["share"].as_f64() > Some(0.8) && sites.iter().all(|site| site["share"].is_number()));
    assert_eq!((&fork_at(10)["reason"], fork_at(10)["share"].as_f64()), (&Value::from("cold"), Some(0.0)));

    let trace = format!("plait.trace={}", sandbox.path("trace").display());
    let run = sandbox.compile_and_run("out", "mill.Mill", &["plait.threads=4", &trace]);
    assert_eq!(run, sandbox.compile_and_run("src", "mill.Mill", &[]));
    assert_eq!(sandbox.read("trace").trim_end(), format!("{}\t1\t0", fork_at(14)["id"].as_str().unwrap()));
}

#[test]
fn the_page_opens_with_the_time_and_the_code_that_holds_it() {
    let sandbox = mill();
    sandbox.transform(&words("src --cost-model off --profile mill.jfr --report r.html", &[])).succeeds();
    let page = sandbox.read("r.html");
    let first_bar = page.lines().find(|line| line.starts_with("<tr>")).unwrap();
    assert!(first_bar.contains(">Granite.turn<") && first_bar.contains("class=\"rewritten\""), "{first_bar}");
    assert!(
        page.contains("239 samples")
            && page.lines().any(|line| line.contains(" open>") && line.contains("<b>Mill.grind</b>"))
    );
}

#[test]
fn a_requested_fork_needs_no_samples() {
    let sandbox = mill();
    sandbox.write("src/mill/Basalt.java", sandbox.read("src/mill/Basalt.java").replace("for (", "/*@Fork*/ for ("));
    sandbox.write("plait.toml", "profile = \"mill.jfr\"");
    assert_eq!(rewritten(&sandbox.rewrite("src", "out", &["--cost-model", "off"])), [11, 14]);
}

#[test]
fn a_summary_in_a_class_that_did_not_run_is_still_brought_up_to_date() {
    let sandbox = mill();
    sandbox.rewrite("src", "first", &["--cost-model", "off"]);
    let basalt = sandbox.read("first/mill/Basalt.java");
    assert!(basalt.contains("plait-effects"));
    sandbox.write("first/mill/Basalt.java", basalt.replace("return grain * grain;", "return System.nanoTime();"));
    sandbox.rewrite("first", "out", &["--profile", "mill.jfr"]);
    assert!(!sandbox.read("out/mill/Basalt.java").contains("plait-effects"));
}

#[test]
fn a_stale_or_foreign_profile_gives_a_warning() {
    let sandbox = mill();
    sandbox.write("src/mill/Mill.java", "\n".repeat(9) + &sandbox.read("src/mill/Mill.java"));
    let ran = sandbox.transform(&words("src -o out --profile mill.jfr", &[])).succeeds();
    ran.says("warning: the profile mill.jfr: mill/Mill.java has changed since it was recorded");
    assert_eq!(sandbox.compile_and_run("out", "mill.Mill", &[]), sandbox.compile_and_run("src", "mill.Mill", &[]));

    let ran = sandbox.transform(&words("src/mill/Basalt.java --cost-model off --profile mill.jfr", &[])).succeeds();
    ran.says("none of its samples is in these sources").says("0 changed");
}

#[test]
fn a_damaged_profile_is_refused_and_nothing_is_written() {
    let (sandbox, sound) = (mill(), recording());
    let mut overwritten = sound.clone();
    overwritten[68..400].fill(0xff);
    for (bytes, cause) in [
        (&b""[..], "it is empty"),
        (b"package mill;", "it is no Flight Recorder file"),
        (&sound[..sound.len() - 7], "it is cut short, 7 bytes before its end"),
        (&overwritten, "it is damaged in the chunk at byte 0"),
    ] {
        sandbox.write("bad.jfr", bytes);
        sandbox
            .transform(&words("src -o out --profile bad.jfr", &[]))
            .fails(2, &format!("the profile bad.jfr: {cause}"));
    }
    sandbox.transform(&words("src -o out --profile absent.jfr", &[])).fails(2, "cannot read absent.jfr");
    assert!(!sandbox.path("out").exists());
}

#[test]
fn verify_records_a_profile_and_follows_it() {
    let sandbox = mill();
    let mut verify = sandbox.command(&words("verify src --main Mill --runs 1 --cost-model off --record new.jfr", &[]));
    let options = "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC -Drounds=60";
    let ran = Ran::from(verify.env("JAVA_TOOL_OPTIONS", options).output().unwrap()).succeeds();
    assert!(ran.stdout.contains("fork in grind at mill/Mill.java:14") && !ran.stdout.contains("sweep"), "{ran:?}");
    assert!(rewritten(&sandbox.rewrite("src", "out", &words("--cost-model off --profile new.jfr", &[]))).contains(&14));

    sandbox.transform(&words("verify src --main Mill --record src/mill/Mill.java", &[])).fails(2, "must end in .jfr");
}
