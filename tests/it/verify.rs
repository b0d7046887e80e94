//! `transform verify`, with real JVMs.

use crate::support::samples::*;
use crate::support::{Ran, Sandbox};

fn verify(source: &str, args: &[&str]) -> Ran {
    let sandbox = Sandbox::with(&[("my src/geo/Roots.java", source)]);
    let mut command = sandbox.command(&[&["verify", "my src", "--runs", "1"], args].concat());
    command.env("JAVA_TOOL_OPTIONS", "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC").output().unwrap().into()
}

/// A program that prints one expression.
fn printing(expression: &str) -> String {
    format!(
        "package geo; class Roots {{ public static void main(String[] args) {{ System.out.println({expression}); }} }}"
    )
}

#[test]
fn the_same_behaviour_gives_the_speed_up_and_the_guards() {
    let source = format!("\u{feff}{}", ROOTS.replace("[1000]", "[Integer.parseInt(args[0])]"));
    let printed = verify(&source, &[&FORK[..], &["--main", "Roots", "--", "1000"]].concat()).succeeds();
    let printed = printed.says("[1/7] compiling the original\n").says("[7/7] timing both versions").stdout;
    assert!(
        printed.starts_with("same behaviour: 1 line of output and exit status 0") && printed.contains("speed-up: ")
    );
    assert_eq!(words(printed.lines().last().unwrap(), &[]), words("1 0 fork in fill at geo/Roots.java:5", &[]));
}

#[test]
fn the_first_difference_is_shown() {
    let source = printing("\"same\\n\" + System.getProperty(\"plait.schedule\")");
    let printed = verify(&source, &["--command", "java geo.Roots"]).fails(1, "does not behave as the original").stdout;
    let wanted =
        "different behaviour with the reversed schedule: line 2 of standard output original: null output: reversed";
    assert_eq!(words(&printed, &[]), words(wanted, &[]));
}

#[test]
fn an_original_that_varies_is_not_blamed_on_the_output() {
    verify(&printing("System.nanoTime()"), &["--main", "geo.Roots"])
        .fails(1, "the original differs from one run to the next");
}

#[test]
fn a_program_that_cannot_start_or_compile_is_not_called_the_same() {
    verify(&printing("1"), &["--main", "geo.Absent"]).fails(2, "cannot run `geo.Absent`");
    verify(&printing("absent"), &["--main", "Roots"])
        .fails(1, "the original does not compile")
        .says("geo/Roots.java:1");
}
