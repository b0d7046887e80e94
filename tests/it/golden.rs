//! Every program in `golden/` has its output and its explanations as snapshots beside it, and behaves as before.
//!
//! A `// flags: ...` line gives it options. `INSTA_UPDATE=always cargo test --test it golden` rewrites the snapshots.

use crate::support::{Sandbox, files_under, in_repository, markers, run_main};

#[test]
fn snapshots_are_current() {
    let mut settings = insta::Settings::new();
    settings.set_snapshot_path(in_repository("golden"));
    settings.set_prepend_module_to_snapshot(false);
    settings.set_omit_expression(true);
    for (name, text) in programs() {
        let file = format!("{name}.java");
        let args = [&[file.as_str(), "--explain"], &markers(&text, "flags").concat()[..]].concat();
        let ran = Sandbox::with(&[(&file, &text)]).transform(&args).succeeds();
        settings.bind(|| {
            insta::assert_snapshot!(format!("{name}.output"), ran.stdout);
            insta::assert_snapshot!(format!("{name}.explain"), ran.stderr);
        });
    }
}

#[test]
fn outputs_behave_as_their_originals() {
    for (name, text) in programs() {
        let package = text.lines().find_map(|line| line.strip_prefix("package ")?.strip_suffix(';'));
        let main = package.map_or(name.clone(), |package| format!("{package}.{name}"));
        let (file, flags) = (format!("{name}.java"), markers(&text, "flags").concat());
        let sandbox = Sandbox::with(&[(&file, &text)]);
        // Excluding it gives the original together with the annotations that it imports.
        sandbox.rewrite(&file, "before", &["--exclude", &file]);
        sandbox.rewrite(&file, "after", &flags);
        sandbox.rewrite("after", "again", &flags);
        assert!(sandbox.files("after") == sandbox.files("again"), "{name}: a second transform changes the output");

        let wanted = sandbox.compile_and_run("before", &main, &[]);
        assert!(wanted.ending == "returned" && !wanted.stdout.is_empty(), "{name}: {wanted:?}");
        assert_eq!(sandbox.compile_and_run("after", &main, &["plait.threads=4"]), wanted, "{name}, with threads");
        let reversed = run_main(&[sandbox.path("after.classes")], &main, &["plait.schedule=reversed"]);
        assert_eq!(reversed, wanted, "{name}, reversed");
    }
}

/// Each one's class name and text.
fn programs() -> Vec<(String, String)> {
    let program =
        |(name, bytes): (String, _)| Some((name.strip_suffix(".java")?.to_owned(), String::from_utf8(bytes).unwrap()));
    let programs: Vec<_> = files_under(&in_repository("golden")).into_iter().filter_map(program).collect();
    assert!(!programs.is_empty());
    programs
}
