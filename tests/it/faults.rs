//! Links, permissions, and failures of the file system: every file stays whole, and the message names the cause.
#![cfg(unix)]

use crate::support::samples::*;
use crate::support::{Ran, Sandbox};
use std::fs::{self, File, Permissions};
use std::io::{self, Write};
use std::os::unix::fs::{PermissionsExt, symlink};
use std::process::{Command, Stdio};

fn mode(sandbox: &Sandbox, path: &str) -> u32 {
    sandbox.path(path).metadata().unwrap().permissions().mode() & 0o777
}

fn set_mode(sandbox: &Sandbox, path: &str, mode: u32) {
    fs::set_permissions(sandbox.path(path), Permissions::from_mode(mode)).unwrap();
}

fn under_limit(sandbox: &Sandbox, limit: &str, args: &[&str]) -> Ran {
    let mut shell = Command::new("sh");
    shell.args(["-c", &format!("ulimit {limit} && exec \"$0\" \"$@\""), env!("CARGO_BIN_EXE_transform")]);
    shell.args(args).current_dir(sandbox.path("")).output().unwrap().into()
}

#[test]
fn in_place_keeps_permissions_and_writes_through_a_link() {
    let sandbox = Sandbox::with(&[("real/Stats.java", STATS), ("src/Plain.java", PLAIN)]);
    set_mode(&sandbox, "real/Stats.java", 0o662);
    symlink("../real/Stats.java", sandbox.path("src/Stats.java")).unwrap();
    sandbox.transform(&words("src --in-place", &FUSE)).succeeds();
    assert!(sandbox.path("src/Stats.java").is_symlink());
    assert_ne!(sandbox.read("real/Stats.java"), STATS);
    assert_eq!(mode(&sandbox, "real/Stats.java"), 0o662);
}

#[test]
fn an_output_is_no_more_open_than_its_source_and_stays_writable() {
    let sandbox = Sandbox::with(&[("src/Plain.java", PLAIN), ("src/run.sh", "")]);
    set_mode(&sandbox, "src/Plain.java", 0o400);
    set_mode(&sandbox, "src/run.sh", 0o700);
    sandbox.rewrite("src", "out", &[]);
    assert_eq!((mode(&sandbox, "out/Plain.java"), mode(&sandbox, "out/run.sh")), (0o600, 0o700));
}

#[test]
fn one_read_only_file_leaves_every_file_old() {
    let sandbox =
        Sandbox::with(&[("src/geo/Stats.java", STATS), ("src/maps/Stats.java", &STATS.replace("geo", "maps"))]);
    set_mode(&sandbox, "src/maps/Stats.java", 0o444);
    let before = sandbox.files("src");
    sandbox.transform(&words("src --in-place", &FUSE)).fails(2, "src/maps/Stats.java: it is read-only");
    assert!(sandbox.files("src") == before);
}

#[test]
fn running_out_of_room_leaves_every_file_old() {
    let large = STATS.replace("geo", "maps") + &"// Padding.\n".repeat(2000);
    let sandbox = Sandbox::with(&[("src/geo/Stats.java", STATS), ("src/maps/Stats.java", &large)]);
    let before = sandbox.files("src");
    let ran = under_limit(&sandbox, "-f 8", &words("src --in-place", &FUSE));
    ran.fails(2, "cannot write src/maps/Stats.java").says("no file was changed");
    assert!(sandbox.files("src") == before);
}

#[test]
fn a_closed_pipe_is_an_error_and_no_crash() {
    let sandbox =
        Sandbox::with(&[("Plain.java", &(PLAIN.to_owned() + &"// More than a pipe holds.\n".repeat(50_000)))]);
    let closed = || io::pipe().unwrap().1;
    let output = sandbox.command(&["Plain.java"]).stdout(closed()).output().unwrap();
    Ran::from(output).fails(2, "cannot write to standard output");
    assert!(sandbox.command(&["Plain.java", "-o", "out"]).stderr(closed()).status().unwrap().success());
}

#[test]
fn an_interrupt_says_so_and_writes_nothing() {
    let sandbox = Sandbox::new();
    assert!(Command::new("mkfifo").arg(sandbox.path("Slow.java")).status().unwrap().success());
    let child = sandbox.command(&["Slow.java", "-o", "out"]).stderr(Stdio::piped()).spawn().unwrap();
    // Opening the pipe returns once `transform` is reading it.
    let mut slow = File::options().write(true).open(sandbox.path("Slow.java")).unwrap();
    slow.write_all(PLAIN.as_bytes()).unwrap();
    assert!(Command::new("sh").args(["-c", &format!("kill -TERM {}", child.id())]).status().unwrap().success());
    Ran::from(child.wait_with_output().unwrap()).fails(-1, "interrupted");
    assert!(!sandbox.path("out").exists());
}

#[test]
fn links_that_loop_dangle_or_repeat_do_no_harm() {
    let sandbox = Sandbox::with(&[("src/geo/Plain.java", PLAIN), ("shared/Stats.java", STATS)]);
    for (target, link) in
        [("..", "geo/up"), ("self", "self"), ("gone", "Gone.java"), ("geo", "alias"), ("../shared", "shared")]
    {
        symlink(target, sandbox.path("src").join(link)).unwrap();
    }
    let ran = sandbox.transform(&words("src -o out", &[])).succeeds();
    ran.says("src/geo/up is a link to a folder above it").says("src/Gone.java is a link that leads to no file");
    let written: Vec<String> = sandbox.files("out").into_keys().collect();
    assert_eq!(written, [".plait-manifest.json", "geo/Plain.java", "shared/Stats.java"]);
}

#[test]
fn a_link_in_the_output_never_leads_to_rewriting_an_input() {
    let sandbox = Sandbox::with(&[("src/geo/Stats.java", STATS), ("out/notes.txt", "")]);
    symlink("../src/geo", sandbox.path("out/geo")).unwrap();
    sandbox.transform(&words("src -o out", &FUSE)).fails(2, "it is one of the inputs");
    assert_eq!(sandbox.read("src/geo/Stats.java"), STATS);
}

#[test]
fn a_report_can_go_to_a_pipe() {
    let sandbox = Sandbox::with(&[("src/Plain.java", PLAIN)]);
    assert_eq!(sandbox.transform(&words("src --report /dev/stdout", &[])).succeeds().json()["files"]["read"], 1);
}

#[test]
fn a_damaged_jar_is_named() {
    let sandbox =
        Sandbox::with(&[("src/Client.java", "class Client extends lib.Base {}"), ("lib/bad.jar", "PK no jar")]);
    sandbox.transform(&words("src -o out --classpath lib/*", &[])).succeeds().says("bad.jar");
}

#[cfg(target_os = "linux")]
#[test]
fn a_limit_on_address_space_leaves_room_for_the_stacks() {
    let sandbox = Sandbox::with(&[("Plain.java", PLAIN)]);
    assert_eq!(under_limit(&sandbox, "-v 1000000", &["Plain.java"]).succeeds().stdout, PLAIN);
}
