//! `plait.toml`, and the include and exclude globs.

use crate::support::Sandbox;
use crate::support::samples::*;

const FUSING: &str = "version = 1\npasses = [\"fuse-loops\"]\ncost-model = \"off\"\n";

/// The packages of `src/{geo,maps,maps/old}/Stats.java` that these settings rewrite.
fn rewritten(config: &str, flags: &str) -> Vec<&'static str> {
    let sandbox = Sandbox::with(&[("plait.toml", &format!("{FUSING}{config}"))]);
    let source = |package: &str| STATS.replace("geo", &package.replace('/', "."));
    let packages = ["geo", "maps", "maps/old"];
    packages.iter().for_each(|package| sandbox.write(format!("src/{package}/Stats.java"), source(package)));
    sandbox.rewrite("src", "out", &words(flags, &[]));
    packages
        .into_iter()
        .filter(|package| sandbox.read(format!("out/{package}/Stats.java")) != source(package))
        .collect()
}

#[test]
fn globs_count_from_the_source_folder_or_from_the_file() {
    assert_eq!(rewritten("", ""), ["geo", "maps", "maps/old"]);
    assert_eq!(rewritten("exclude = ['maps/*.java']", ""), ["geo", "maps/old"]);
    assert_eq!(rewritten("exclude = ['src/maps/**']", ""), ["geo"]);
    assert_eq!(rewritten("include = ['maps']\nexclude = ['old/']", ""), ["maps"]);
    assert_eq!(rewritten("exclude = ['St*.java']", ""), [""; 0]);
}

#[test]
fn flags_win() {
    assert_eq!(rewritten("exclude = ['maps']", "--exclude geo"), ["maps", "maps/old"]);
    assert_eq!(rewritten("", "--pass reorder"), [""; 0]);
    let sandbox = Sandbox::with(&[("plait.toml", "strict = true"), ("Broken.java", BROKEN)]);
    sandbox.transform(&["Broken.java"]).fails(1, "1 error");
    sandbox.transform(&["Broken.java", "--strict=false"]).succeeds();
    sandbox.transform(&["Broken.java", "--no-config"]).succeeds();
}

#[test]
fn an_excluded_file_is_still_analysed() {
    let helper = "package geo;\nfinal class Maths { static double square(double x) { return x * x; } }\n";
    let stats = STATS.replace("xs[i] * xs[i]", "Maths.square(xs[i])");
    let sandbox = Sandbox::with(&[("src/geo/Maths.java", helper), ("src/geo/Stats.java", &stats)]);
    assert_eq!(sandbox.rewrite("src", "out", &words("--exclude Maths.java", &FUSE))["files"]["changed"], 1);
}

#[test]
fn the_file_nearest_the_input_applies_and_its_paths_count_from_it() {
    let config = format!("\u{feff}{FUSING}output = 'build/fast'\nreport = 'build/sites.json'\n").replace('\n', "\r\n");
    let sandbox =
        Sandbox::with(&[("plait.toml", "wrong"), ("app/plait.toml", &config), ("app/src/geo/Stats.java", STATS)]);
    sandbox.transform(&["app/src"]).succeeds();
    assert_ne!(sandbox.read("app/build/fast/geo/Stats.java"), STATS);
    assert_eq!(sandbox.json("app/build/sites.json")["files"]["changed"], 1);
    assert!(sandbox.transform(&["app/src", "--diff"]).succeeds().stdout.starts_with("--- a/app/src/geo/Stats.java"));
}

#[test]
fn a_wrong_file_is_refused_with_its_place_and_the_fix() {
    for (config, message) in [
        ("\nkeep_lines = true", "my.toml:2:1: unknown key `keep_lines`; did you mean `keep-lines`?"),
        ("pass = ['fork']", "did you mean `passes`?"),
        ("exlude = []", "did you mean `exclude`?"),
        ("zzz = 1", "the keys are passes, "),
        ("passes = 'fork'", "expected a list"),
        ("passes = ['frok']", "my.toml: there is no pass `frok`"),
        ("cost-model = 'no'", "expected `on` or `off`"),
        ("version = 2\nlater = 1", "reads `version = 1`, not `version = 2`"),
        ("release = ", "my.toml:1:"),
    ] {
        let sandbox = Sandbox::with(&[("my.toml", config), ("Plain.java", PLAIN)]);
        sandbox.transform(&["Plain.java", "--config", "my.toml"]).fails(2, message);
    }
}
