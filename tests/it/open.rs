//! Summaries across modules that are transformed, compiled and changed apart. `cases/open` has the single programs.

use crate::support::{Sandbox, compile, run_main};
use std::path::PathBuf;
use std::process::Command;

const LIBRARY: &str = "package lib;
public class Table {
    public interface Op { int apply(int x); }
    static int calls;
    public static int square(int x) { return x * x; }
    public static int[] of(Op op) {
        int[] out = new int[40];
        for (int i = 0; i < 40; i++) out[i] = op.apply(i);
        return out;
    }
}";

const CLIENT: &str = "package app;
public class Main {
    static class Shifted implements lib.Table.Op, java.io.Serializable {
        public int apply(int x) { return lib.Table.square(x) + 1; }
    }
    public static void main(String[] args) {
        System.out.println(java.util.Arrays.toString(lib.Table.of(new Shifted())));
        System.out.println(java.io.ObjectStreamClass.lookup(Shifted.class).getSerialVersionUID());
    }
}";

const BYSTANDER: &str = "package app;
class Counter implements lib.Table.Op {
    int calls;
    public int apply(int x) { return calls++; }
    static int twice(int x) { return 2 * x; }
}";

const EVERY_SIZE: [&str; 3] = ["--cost-model", "off", "--trace"];

#[test]
fn a_client_is_forked_by_a_library_with_another_copy_of_the_support() {
    let sandbox = modules();
    let wanted = run(&sandbox, &[plain(&sandbox, "lib", &[]), plain(&sandbox, "app", &["lib.plain"])]).0;
    let library = transformed(&sandbox, "lib", &[], &["--runtime-package", "lib.support"]);
    let client = transformed(&sandbox, "app", &["lib.classes"], &[]);
    assert_eq!(run(&sandbox, &[library, client]), (wanted, true));
    assert_eq!(sandbox.read("app.out/app/Counter.java"), BYSTANDER);
}

#[test]
fn a_library_that_has_changed_is_not_taken_for_what_it_was() {
    let sandbox = modules();
    transformed(&sandbox, "lib", &[], &[]);
    let client = transformed(&sandbox, "app", &["lib.classes"], &[]);
    sandbox.write("newer/lib/Table.java", LIBRARY.replace("x * x", "x * calls++"));
    let wanted = run(&sandbox, &[plain(&sandbox, "newer", &[]), client.clone()]).0;
    assert_eq!(run(&sandbox, &[transformed(&sandbox, "newer", &[], &[]), client]), (wanted, false));
}

#[test]
fn a_second_transform_drops_a_summary_that_an_edit_has_made_false() {
    let sandbox = modules();
    transformed(&sandbox, "lib", &[], &[]);
    transformed(&sandbox, "app", &["lib.classes"], &[]);
    let before = sandbox.read("app.out/app/Main.java");
    assert!(before.contains("PLAIT_EFFECTS_"));
    sandbox.write("edited/app/Main.java", before.replace("+ 1;", "+ (int) System.nanoTime();"));
    transformed(&sandbox, "edited", &["lib.classes"], &[]);
    assert!(!sandbox.read("edited.out/app/Main.java").contains("PLAIT_EFFECTS_"));
}

#[test]
fn a_summary_is_read_from_a_jar_of_a_module_that_opens_nothing() {
    let sandbox = modules();
    sandbox.write("lib/module-info.java", "module lib { exports lib; }");
    sandbox.write("app/module-info.java", "module app { requires lib; }");
    let library = transformed(&sandbox, "lib", &[], &[]);
    sandbox.rewrite("app", "app.out", &["--classpath", "lib.classes"]);
    compile(&sandbox.path("app.out"), &sandbox.path("app.classes"), &["-p", library.to_str().unwrap()]);
    let tool = |name: &str, args: &[&str]| {
        let output = Command::new(name).args(args).current_dir(sandbox.path("")).output().unwrap();
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    };
    tool("jar", &["cf", "app.jar", "-C", "app.classes", "."]);
    let modules = std::env::join_paths(["lib.classes", "app.jar"]).unwrap();
    tool("java", &["-Dplait.threads=2", "-Dplait.trace=trace", "-p", modules.to_str().unwrap(), "-m", "app/app.Main"]);
    assert_eq!(sandbox.read("trace").trim_end(), "s1\t1\t0");
}

fn modules() -> Sandbox {
    Sandbox::with(&[
        ("lib/lib/Table.java", LIBRARY),
        ("app/app/Main.java", CLIENT),
        ("app/app/Counter.java", BYSTANDER),
    ])
}

fn plain(sandbox: &Sandbox, tree: &str, classpath: &[&str]) -> PathBuf {
    compiled(sandbox, tree, &format!("{tree}.plain"), classpath)
}

fn transformed(sandbox: &Sandbox, tree: &str, classpath: &[&str], flags: &[&str]) -> PathBuf {
    let known: Vec<&str> = classpath.iter().flat_map(|&entry| ["--classpath", entry]).collect();
    sandbox.rewrite(tree, &format!("{tree}.out"), &[&EVERY_SIZE, flags, &known].concat());
    compiled(sandbox, &format!("{tree}.out"), &format!("{tree}.classes"), classpath)
}

fn compiled(sandbox: &Sandbox, tree: &str, classes: &str, classpath: &[&str]) -> PathBuf {
    let entries: Vec<PathBuf> = classpath.iter().map(|entry| sandbox.path(entry)).collect();
    let options: Vec<&str> = entries.iter().flat_map(|entry| ["-cp", entry.to_str().unwrap()]).collect();
    compile(&sandbox.path(tree), &sandbox.path(classes), &options);
    sandbox.path(classes)
}

/// What the client prints when forks run backwards, and whether a fast path ran.
fn run(sandbox: &Sandbox, classpath: &[PathBuf]) -> (String, bool) {
    sandbox.write("trace", "");
    let trace = format!("plait.trace={}", sandbox.path("trace").display());
    let ran = run_main(classpath, "app.Main", &["plait.schedule=reversed", &trace]);
    assert_eq!(ran.ending, "returned");
    (ran.stdout, sandbox.read("trace").lines().any(|line| line.split('\t').nth(1) != Some("0")))
}

#[test]
fn check_reports_a_summary_whose_method_was_edited() {
    let source = "public class Meters {
    public interface Meter { double read(double x); }
    public static final class Odometer implements Meter {
        double total;
        public double read(double x) { return Math.cbrt(x); }
    }
    public static void convert(Meter meter, double[] values) {
        for (int i = 0; i < values.length; i++) values[i] = meter.read(values[i]);
    }
}";
    let sandbox = Sandbox::with(&[("src/Meters.java", source)]);
    sandbox.transform(&["src", "-o", "out"]).succeeds();
    let rewritten = sandbox.read("out/Meters.java");
    sandbox.transform(&["check", "out"]).succeeds();
    sandbox.write("out/Meters.java", rewritten.replace("return Math.cbrt(x);", "return total += x;"));
    let ran = sandbox.transform(&["check", "out"]);
    assert!(ran.stdout.contains("error[stale-summary]") && ran.stdout.contains("Meter.read(double)"), "{}", ran.stdout);
}
