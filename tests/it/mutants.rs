//! A quick slice of the mutants in `tools/mutants`, and a check that they see a wrong rewrite.
#![cfg(unix)]

use crate::support::{Ran, Sandbox, in_repository};
use std::fs::{self, Permissions};
use std::os::unix::fs::PermissionsExt;
use std::process::Command;

const TRANSFORM: &str = env!("CARGO_BIN_EXE_transform");

#[test]
fn quick() {
    let programs = ["golden", "tests/cases/open/LibraryHelpers", "benches/programs/ordinary/NQueens.java"];
    let programs = programs.map(|path| in_repository(path).display().to_string());
    let programs = programs.each_ref().map(String::as_str);
    let ran = mutants(&Sandbox::new(), &[&[TRANSFORM, "--seeds", "0..10", "--shrink", "0"], &programs[..]].concat());
    assert_eq!(ran.status, 0, "{}{}", ran.stdout, ran.stderr);
    assert!(count(&ran, "distinct mutants compile") >= 50, "{}", ran.stdout);
    assert!(count(&ran, "were seen to take a fast path") >= 15, "{}", ran.stdout);
}

#[test]
fn a_wrong_rewrite_is_found_and_shrunk() {
    let program = "public class Squares {
        static void fill(int[] squares) {
            for (int i = 0; i < squares.length; i++) squares[i] = i * i;
        }
        static int bystander() { return 1; }
    }";
    // Each part of a forked loop ends where it starts.
    let faulty = format!(
        "#!/bin/sh\n'{TRANSFORM}' \"$@\" || exit\n[ ! -d out ] || sed -i.old 's/part.to()/part.from()/' out/*/*.java\n"
    );
    let sandbox = Sandbox::with(&[("Squares.java", program), ("faulty", &faulty)]);
    fs::set_permissions(sandbox.path("faulty"), Permissions::from_mode(0o755)).unwrap();
    let args = ["faulty", "Squares.java", "--seeds", "0..3", "--out", "found", "--cache", "cache"];
    let ran = mutants(&sandbox, &args).fails(1, "");
    assert!(ran.stdout.contains("\ndiffers: forked the iterations\n"), "{}", ran.stdout);
    let mut shrunk = sandbox.files("found/shrunk").into_values().map(|bytes| String::from_utf8(bytes).unwrap());
    assert!(shrunk.any(|text| text.contains("void fill") && !text.contains("bystander")));

    assert_eq!(mutants(&sandbox, &args).stdout, ran.stdout, "the cache gives other results");
    mutants(&sandbox, &["faulty", "Missing.java"]).fails(2, "Missing.java does not exist");
}

fn mutants(sandbox: &Sandbox, args: &[&str]) -> Ran {
    let mut command = Command::new(in_repository("tools/mutants/run"));
    command.args(args).args(["--jobs", "1"]).current_dir(sandbox.path("")).output().unwrap().into()
}

/// The number at the start of a line of the summary.
fn count(ran: &Ran, words: &str) -> u32 {
    let line = ran.stdout.lines().find(|line| line.contains(words)).unwrap();
    line.split_whitespace().next().unwrap().parse().unwrap()
}
