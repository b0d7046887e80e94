//! Sources that a release rewrote still compile against today's run-time support, and do what they did.
//!
//! Each folder of `tests/released` is named after a release's commit, and holds its output for some of the acceptance cases,
//! with the cost model on or off. Those files are never written again.

use crate::support::{Sandbox, compile, files_under, in_repository, run_main};

#[test]
fn sources_that_a_release_rewrote_run_on_todays_support() {
    let sandbox = Sandbox::new();
    let released = files_under(&in_repository("tests/released"));
    for (name, text) in &released {
        sandbox.write(format!("src/{name}"), text);
    }
    sandbox.transform(&["runtime", "-o", "src"]).succeeds();
    compile(&sandbox.path("src"), &sandbox.path("classes"), &[]);
    for name in released.keys() {
        let class = name.rsplit(['/', '.']).nth(1).unwrap();
        let run =
            |property| run_main(&[sandbox.path("classes")], &format!("{}.{class}", class.to_lowercase()), &[property]);
        // With one thread, only the original code runs.
        let expected = run("plait.threads=1");
        assert!(expected.ending == "returned" && !expected.stdout.is_empty(), "{name}: {expected:?}");
        assert_eq!(run("plait.threads=4"), expected, "{name}");
        assert_eq!(run("plait.schedule=reversed"), expected, "{name}");
    }
    assert!(released.len() >= 13);
}

const ROOTS: &str = "public class Roots {
    public static void fill(double[] out) {
        for (int i = 0; i < out.length; i++) out[i] = Math.cbrt(i);
    }
}";

#[test]
fn new_code_keeps_apart_from_an_earlier_support_on_the_class_path() {
    let earlier = "package plait.runtime; public final class Loop {}";
    let sandbox = Sandbox::with(&[("old/plait/runtime/Loop.java", earlier), ("src/Roots.java", ROOTS)]);
    compile(&sandbox.path("old"), &sandbox.path("library"), &[]);
    sandbox.transform(&["src", "--classpath", "library", "-o", "out"]).succeeds();
    assert!(sandbox.read("out/Roots.java").contains("plait.runtime.v2.Run"));
    compile(&sandbox.path("out"), &sandbox.path("classes"), &["-cp", sandbox.path("library").to_str().unwrap()]);
}

#[test]
fn writing_the_support_names_the_files_that_it_no_longer_has() {
    let sandbox = Sandbox::with(&[("src/plait/runtime/Governor.java", "package plait.runtime;")]);
    let ran = sandbox.transform(&["runtime", "-o", "src"]).succeeds();
    assert!(ran.stderr.contains("Governor.java is from an earlier version"), "{}", ran.stderr);
}
