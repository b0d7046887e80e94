//! What `-o` writes, once and over repeated runs.

use crate::support::Sandbox;
use crate::support::samples::*;
use std::fs::{self, File};
use std::time::SystemTime;

fn names(sandbox: &Sandbox, folder: &str) -> Vec<String> {
    sandbox.files(folder).into_keys().filter(|name| name != ".plait-manifest.json").collect()
}

#[test]
fn a_folder_keeps_its_layout_and_its_other_files() {
    let files = [("src/deep/geo/Plain.java", PLAIN), ("src/deep/geo/a b.properties", "a=b"), ("src/.git/HEAD", "")];
    let sandbox = Sandbox::with(&files);
    sandbox.rewrite("src", "out", &[]);
    assert_eq!(names(&sandbox, "out"), ["deep/geo/Plain.java", "deep/geo/a b.properties"]);
}

#[test]
fn a_single_file_goes_under_its_package_even_if_it_does_not_parse() {
    let sandbox = Sandbox::with(&[("Plain.java", PLAIN), ("Broken.java", BROKEN)]);
    sandbox.transform(&words("Plain.java Broken.java -o out", &[])).succeeds();
    assert_eq!(names(&sandbox, "out"), ["geo/Broken.java", "geo/Plain.java"]);
}

#[test]
fn a_file_named_twice_is_read_once() {
    let sandbox = Sandbox::with(&[("src/geo/Plain.java", PLAIN)]);
    sandbox.transform(&words("src ./src/geo src/geo/Plain.java -o out", &[])).succeeds().says("1 file read");
}

#[test]
fn two_sources_never_share_a_place() {
    let sandbox = Sandbox::with(&[("a/geo/Stats.java", STATS), ("b/geo/Stats.java", PLAIN)]);
    sandbox.transform(&words("a b -o out", &[])).fails(2, "would both be written to");
    assert!(!sandbox.path("out").exists());
}

#[test]
fn the_output_passes_through_unchanged() {
    let sandbox = Sandbox::with(&[("src/geo/Stats.java", STATS), ("src/geo/Roots.java", ROOTS)]);
    assert_eq!(sandbox.rewrite("src", "out", &["--cost-model", "off"])["files"]["changed"], 2);
    sandbox.rewrite("out", "again", &["--cost-model", "off"]);
    assert!(sandbox.files("out") == sandbox.files("again"));
}

#[test]
fn an_unchanged_output_is_not_written_again() {
    let sandbox = Sandbox::with(&[("src/geo/Stats.java", STATS), ("src/geo/Plain.java", PLAIN)]);
    let outputs = ["out/geo/Stats.java", "out/geo/Plain.java"].map(|name| sandbox.path(name));
    sandbox.rewrite("src", "out", &FUSE);
    for path in &outputs {
        File::options().write(true).open(path).unwrap().set_modified(SystemTime::UNIX_EPOCH).unwrap();
    }
    sandbox.write("src/geo/Plain.java", PLAIN.replace("{}", "{ int size; }"));
    sandbox.rewrite("src", "out", &FUSE);
    assert_eq!(
        outputs.map(|path| path.metadata().unwrap().modified().unwrap() == SystemTime::UNIX_EPOCH),
        [true, false]
    );
}

#[test]
fn outputs_of_deleted_sources_go_and_the_users_files_stay() {
    let sandbox = Sandbox::with(&[("src/geo/Roots.java", ROOTS), ("src/geo/Plain.java", PLAIN), ("src/a.txt", "a")]);
    sandbox.write("src/geo/Shares.java", SHARES);
    sandbox.rewrite("src", "out", &FORK);
    assert!(sandbox.path("out/plait").exists());
    sandbox.write("out/geo/Mine.java", "class Mine {}");
    sandbox.write("out/geo/Shares.java", "// Edited by hand.");
    for name in ["src/geo/Roots.java", "src/geo/Shares.java", "src/a.txt"] {
        fs::remove_file(sandbox.path(name)).unwrap();
    }
    sandbox.transform(&words("src -o out", &FORK)).succeeds().says("Shares.java has lost its source");
    assert_eq!(names(&sandbox, "out"), ["geo/Mine.java", "geo/Plain.java", "geo/Shares.java"]);
    assert!(!sandbox.path("out/plait").exists());
}

#[test]
fn a_file_that_changes_its_package_leaves_no_copy_behind() {
    let sandbox = Sandbox::with(&[("Plain.java", PLAIN)]);
    sandbox.rewrite("Plain.java", "out", &[]);
    sandbox.write("Plain.java", PLAIN.replace("geo", "maps"));
    sandbox.rewrite("Plain.java", "out", &[]);
    assert_eq!(names(&sandbox, "out"), ["maps/Plain.java"]);
}

#[test]
fn runs_on_different_inputs_can_share_a_folder() {
    let sandbox = Sandbox::with(&[("a/geo/Roots.java", ROOTS), ("b/geo/Plain.java", PLAIN)]);
    sandbox.rewrite("a", "out", &FORK);
    sandbox.rewrite("b", "out", &FORK);
    assert!(
        ["geo/Roots.java", "geo/Plain.java", "plait/runtime/Loop.java"]
            .iter()
            .all(|it| sandbox.path("out").join(it).exists())
    );
}

#[test]
fn a_manifest_that_is_damaged_or_points_outside_deletes_nothing() {
    let sandbox = Sandbox::with(&[("src/geo/Plain.java", PLAIN), ("out/Empty.java", ""), ("Empty.java", "")]);
    let listing = |version: u32, name: &str| {
        serde_json::json!({"version": version, "files": {name: {"source": "gone", "checksum": "0:00000000"}}})
            .to_string()
    };
    for manifest in ["{".to_owned(), listing(2, "Empty.java"), listing(1, "../Empty.java")] {
        sandbox.write("out/.plait-manifest.json", manifest);
        sandbox.rewrite("src", "out", &[]);
        assert!(sandbox.path("out/Empty.java").exists() && sandbox.path("Empty.java").exists());
    }
    sandbox.write("out/.plait-manifest.json", listing(1, "Empty.java"));
    sandbox.rewrite("src", "out", &[]);
    assert!(!sandbox.path("out/Empty.java").exists());
}

#[test]
fn an_output_folder_inside_the_input_is_not_read() {
    let sandbox = Sandbox::with(&[("src/geo/Stats.java", STATS)]);
    for _ in 0..2 {
        sandbox
            .transform(&words("src -o src/out --report src/r.json", &FUSE))
            .succeeds()
            .says("is inside the input src");
        assert_eq!(
            names(&sandbox, "src"),
            ["geo/Stats.java", "out/.plait-manifest.json", "out/geo/Stats.java", "r.json"]
        );
    }
}

#[test]
fn an_output_never_replaces_an_input() {
    let sandbox = Sandbox::with(&[("src/geo/Stats.java", STATS)]);
    sandbox.transform(&words("src -o src/.", &FUSE)).fails(2, "is the input itself");
    sandbox.transform(&words("src -o src/geo", &FUSE)).fails(2, "holds sources that Plait did not write");
    sandbox.transform(&words("src/geo/Stats.java -o src", &FUSE)).fails(2, "it is one of the inputs");
    assert_eq!(sandbox.files("src").into_values().collect::<Vec<_>>(), [STATS.as_bytes()]);
}
