//! `check` and `effects`, on the programs in `tests/annotations` and on the examples of the manual.
//!
//! `// error: CODE` marks a line that has that error, and `// effects: BOUND` a method that has that least bound.

use crate::support::{Sandbox, compile, files_under, in_repository};
use serde_json::Value;
use std::collections::BTreeSet;
use std::fs;

fn programs() -> Vec<(String, String)> {
    let files = files_under(&in_repository("tests/annotations")).into_iter();
    let manual = fs::read_to_string(in_repository("docs/annotations.md")).unwrap();
    let examples = manual.split("```java\n").skip(1).enumerate().map(|(number, rest)| {
        (format!("Example{number}.java"), format!("package example{number}; {}", rest.split("```").next().unwrap()))
    });
    files.map(|(name, bytes)| (name, String::from_utf8(bytes).unwrap())).chain(examples).collect()
}

/// The line of each marker, with the text after it.
fn marked(text: &str, marker: &str) -> BTreeSet<(u64, String)> {
    (1..).zip(text.lines()).filter_map(|(line, text)| Some((line, text.split_once(marker)?.1.to_owned()))).collect()
}

fn listed(items: &Value, field: &str) -> BTreeSet<(u64, String)> {
    let entry = |item: &Value| (item["line"].as_u64().unwrap(), item[field].as_str().unwrap().to_owned());
    items.as_array().unwrap().iter().map(entry).collect()
}

/// A sandbox whose folder `src` holds these files, and whose folder `types` holds the compiled annotations.
fn with_types(files: &[(&str, &str)]) -> Sandbox {
    let sandbox = Sandbox::with(files);
    let sources = in_repository("java/runtime/src/main/java/plait/annotation");
    compile(&sources, &sandbox.path("types"), &["--release", "8", "-Xlint:all,-options", "-Werror"]);
    sandbox
}

fn compile_with_types(sandbox: &Sandbox, sources: &str, classes: &str) {
    compile(&sandbox.path(sources), &sandbox.path(classes), &["-cp", sandbox.path("types").to_str().unwrap()]);
}

#[test]
fn every_program_has_just_its_marked_errors_and_effects() {
    for (name, text) in programs() {
        let sandbox = Sandbox::with(&[(&name, &text)]);
        let diagnostics = sandbox.transform(&["check", "--format", "json", &name]).json();
        assert_eq!(listed(&diagnostics["diagnostics"], "code"), marked(&text, "// error: "), "{name}");
        let effects = listed(&sandbox.transform(&["effects", "--format", "json", &name]).json()["methods"], "summary");
        let missing: Vec<_> = marked(&text, "// effects: ").difference(&effects).cloned().collect();
        assert!(missing.is_empty(), "{name}: {missing:?} are not in {effects:?}");
    }
}

#[test]
fn the_programs_are_java() {
    let sandbox = Sandbox::new();
    programs().iter().for_each(|(name, text)| sandbox.write(format!("src/{name}"), text));
    compile(&sandbox.path("src"), &sandbox.path("classes"), &[]);
}

#[test]
fn the_manual_lists_the_codes_that_the_programs_raise() {
    let manual = fs::read_to_string(in_repository("docs/annotations.md")).unwrap();
    let table = manual.split_once("| code | meaning |").unwrap().1.lines();
    let listed: BTreeSet<_> =
        table.filter_map(|row| Some(row.strip_prefix("| `")?.split_once('`')?.0.to_owned())).collect();
    let raised = programs().into_iter().flat_map(|(_, text)| marked(&text, "// error: ")).map(|(_, code)| code);
    assert_eq!(listed, raised.collect());
}

const BEYOND: &str = "class A {
    int n;
    /*@Effects(\"reads n\")*/
    void outer() { middle(); }
    private void middle() { inner(); }
    private void inner() { n++; }
}
";

#[test]
fn an_error_shows_the_bound_the_effect_and_the_calls() {
    let sandbox = Sandbox::with(&[("A.java", BEYOND)]);
    let ran = sandbox.transform(&["check", "A.java"]).fails(1, "1 error");
    for part in ["`A.outer` writes `n`", "the bound", "`A.middle` calls `A.inner`", "in `A.inner`, the write is here"] {
        assert!(ran.stdout.contains(part), "`{part}` is not in:\n{}", ran.stdout);
    }
    let run = &sandbox.transform(&["check", "--format", "sarif", "A.java"]).json()["runs"][0];
    assert_eq!(run["tool"]["driver"]["rules"][0]["id"], "effect-beyond-bound");
    assert_eq!(run["results"][0]["relatedLocations"].as_array().unwrap().len(), 3);
}

#[test]
fn nothing_is_written_while_an_annotation_is_violated() {
    let sandbox = Sandbox::with(&[("src/A.java", BEYOND)]);
    sandbox.transform(&["effects", "--write", "src"]).fails(1, "effect-beyond-bound");
    sandbox.transform(&["src", "-o", "out"]).fails(1, "effect-beyond-bound");
    assert!(sandbox.read("src/A.java") == BEYOND && !sandbox.path("out").exists());
}

#[test]
fn one_method_is_shown_with_the_statements_behind_its_effects() {
    let sandbox = Sandbox::with(&[("A.java", BEYOND)]);
    let shown = sandbox.transform(&["effects", "A.java", "--method", "A.middle"]).succeeds().stdout;
    let expected = "A.middle(): writes n\n  writes n\n    A.java:5:29: private void middle() { inner(); }\n    \
        A.java:6:28: private void inner() { n++; }\n";
    assert_eq!(shown, expected);
    sandbox.transform(&["effects", "A.java", "--method", "A.missing"]).fails(2, "no method of this name");
}

#[test]
fn written_bounds_are_visible_and_leave_other_bytes_alone() {
    let before = "/*@Region(\"public Level\")*/\r\npublic class A {\r\n\t/*@In(\"Level\")*/ private int n;\r\n\
        \t/** Up. */\r\n\tpublic void up() { step(); }\r\n\tint m; private void step() { n++; }\r\n}\r\n";
    let sandbox = Sandbox::with(&[("src/A.java", before)]);
    sandbox.transform(&["effects", "--write", "src"]).succeeds().says("2 bounds");
    let after = before
        .replace("public void", "/*@Effects(\"writes Level\")*/\r\n\tpublic void")
        .replace("private void", "/*@Effects(\"writes n\")*/ private void");
    assert_eq!(sandbox.read("src/A.java"), after);
}

#[test]
fn written_bounds_compile_pass_the_check_and_stay() {
    for form in ["comment", "annotation"] {
        let sandbox = with_types(&[]);
        for group in ["fuse", "fork", "reorder", "annotated"] {
            let cases = files_under(&in_repository("tests/cases").join(group)).into_iter();
            cases
                .filter(|(name, _)| !name.contains('/'))
                .for_each(|(name, bytes)| sandbox.write(format!("src/{group}/{name}"), bytes));
        }
        sandbox.transform(&["effects", "--write", "--form", form, "src"]).succeeds();
        let written = sandbox.files("src");
        compile_with_types(&sandbox, "src", "classes");
        sandbox.transform(&["check", "src"]).succeeds();
        sandbox.transform(&["effects", "--write", "src"]).succeeds().says("wrote 0 bounds");
        assert!(sandbox.files("src") == written);
    }
}

const LIBRARY: &str = r#"package lib;
import plait.annotation.*;
@Region("public Heat") @Region("public Belt")
public class Oven {
    @In("Heat") protected int heat;
    @In("Belt") protected int belt;
    @Contexts("owner") public static class Tray { }
    @Contexts("owner") public static class Rack extends @Owner("owner") Tray { }
    @Owner("this") public Tray tray;
    @Effects("writes Heat; total") public void warm(int by) { heat += by; }
    @Effects("writes Belt; total") public void advance(int by) { belt += by; }
    @Effects("writes oven.Heat") public static void cool(int by, Oven oven) { oven.heat -= by; }
    @Effects("none") public void burn(@Unique int[] fuel) { }
}"#;

#[test]
fn annotations_on_the_class_path_count() {
    let client = r#"import lib.Oven;
class Client extends Oven {
    /*@Effects("writes it.Heat")*/ static void both(Oven it) { it.warm(1); Oven.cool(1, it); }
    /*@Effects("writes it.Heat")*/ static void move(Oven it) { it.advance(1); } // error: effect-beyond-bound
    /*@Effects("writes Heat")*/ void other(Oven it) { Oven.cool(1, it); } // error: effect-beyond-bound
    void rack() { tray = new /*@Owner("this")*/ Rack(); }
}"#;
    let plain = "import lib.Oven;
class Plain extends Oven {
    public void warm(int by) { belt++; } // error: effect-beyond-bound
    void feed(int[] fuel) { burn(fuel); } // error: shared-value
    Object look() { return tray; } // error: representation-escapes
}";
    let sandbox = with_types(&[("lib/lib/Oven.java", LIBRARY), ("Client.java", client), ("Plain.java", plain)]);
    compile_with_types(&sandbox, "lib", "classes");
    for (name, text) in [("Client.java", client), ("Plain.java", plain)] {
        let diagnostics = sandbox.transform(&["check", "--format", "json", "--classpath", "classes", name]).json();
        assert_eq!(listed(&diagnostics["diagnostics"], "code"), marked(text, "// error: "), "{name}");
    }
}

/// The message of the one site that the pass rewrites.
fn rewritten(sandbox: &Sandbox, flags: &[&str]) -> String {
    let report = sandbox.rewrite("src", "out", &[&["--cost-model", "off"], flags].concat());
    let sites: Vec<_> =
        report["sites"].as_array().unwrap().iter().filter(|site| site["status"] != "declined").collect();
    assert_eq!(sites.len(), 1, "{report}");
    sites[0]["message"].as_str().unwrap().to_owned()
}

#[test]
fn disjoint_owners_need_no_alias_guard() {
    let text = r#"/*@Contexts("owner")*/ final class Counter { long count; }
class A {
    void fill(/*@Owner("OWNER")*/ Counter a, Counter b, int n) {
        for (int i = 0; i < n; i++) a.count = a.count * 3 + i;
        for (int i = 0; i < n; i++) b.count = b.count * 5 - i;
    }
}"#;
    for (owner, is_guarded) in [("this", false), ("world", true)] {
        let message =
            rewritten(&Sandbox::with(&[("src/A.java", &text.replace("OWNER", owner))]), &["--pass", "fuse-loops"]);
        assert_eq!(message.contains("distinct"), is_guarded, "{message}");
    }
}

#[test]
fn a_total_bound_on_the_class_path_needs_no_class_guard() {
    let client = "class A { static void bake(lib.Oven oven, int n) {
        for (int i = 0; i < n; i++) oven.warm(i);
        for (int i = 0; i < n; i++) oven.advance(i);
    } }";
    let sandbox = with_types(&[("lib/lib/Oven.java", LIBRARY), ("src/A.java", client)]);
    compile_with_types(&sandbox, "lib", "classes");
    rewritten(&sandbox, &["--pass", "fuse-loops", "--classpath", "classes"]);
    assert!(!sandbox.read("out/A.java").contains("getClass"));
}

#[test]
fn rewritten_programs_pass_the_check() {
    let sandbox = Sandbox::new();
    let cases = files_under(&in_repository("tests/cases/annotated")).into_iter();
    cases.filter(|(name, _)| !name.contains('/')).for_each(|(name, bytes)| sandbox.write(format!("src/{name}"), bytes));
    sandbox.rewrite("src", "out", &["--cost-model", "off", "--trace"]);
    assert!(sandbox.read("out/IndexedOwners.java").contains("fork: {"));
    sandbox.transform(&["check", "out"]).succeeds();
}
