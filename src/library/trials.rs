//! Runs every entry on the JDK that is on `PATH`, and checks its claims. The work is in `tests/library`.

use super::catalogue::FILES;
use super::parse::{self, Kind};
use std::fmt::Write;
use std::path::Path;
use std::process::Command;

/// A line for each class and method: the kind of section, the class, the name, the parameters, the line's text and the
/// entry as `Debug` shows it.
fn table(files: &[&'static str]) -> String {
    let mut table = String::new();
    for section in files.iter().flat_map(|file| parse::sections(file).expect("a well-formed file")) {
        let kind = if section.kind == Kind::Interface { "interface" } else { "class" };
        for (class, text) in section.classes.split(' ').flat_map(|it| section.lines.iter().map(move |text| (it, text)))
        {
            for line in parse::line(text).expect(text) {
                let spelled = |param: &parse::Param| param.base.to_owned() + &"[]".repeat(param.dims.into());
                let params = line.params.iter().flatten().map(spelled).collect::<Vec<_>>().join(",");
                writeln!(table, "{kind}\t{class}\t{}\t{params}\t{text}\t{:?}", line.name, line.entry).unwrap();
            }
        }
    }
    table
}

/// What the harness prints for each table: a line for each entry that is false or has no samples, and a count.
fn findings(tables: &[String]) -> Vec<String> {
    let (root, work) = (Path::new(env!("CARGO_MANIFEST_DIR")), tempfile::tempdir().unwrap());
    let quick = ["-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC", "-Xshare:auto"];
    let succeed = |command: &mut Command| {
        let output = command.output().expect("the tests need a JDK, 17 or later, on PATH");
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
        String::from_utf8_lossy(&output.stdout).into_owned()
    };
    let sources = std::fs::read_dir(root.join("tests/library")).unwrap().map(|entry| entry.unwrap().path());
    succeed(
        Command::new("javac")
            .args(quick.map(|flag| format!("-J{flag}")))
            .args(["-Xlint:all", "-Werror", "-proc:none", "-encoding", "UTF-8", "-d"])
            .arg(work.path())
            .args(sources)
            .arg(root.join("java/runtime/src/main/java/plait/runtime/Containers.java")),
    );
    let run = |table: &String| {
        std::fs::write(work.path().join("entries"), table).unwrap();
        let options = ["-Xmx256m", "-Djava.awt.headless=true", "--add-opens=java.base/java.lang=ALL-UNNAMED"];
        succeed(
            Command::new("java")
                .args(quick)
                .args(options)
                .args(["Trials", "entries"])
                .current_dir(work.path())
                .env("CLASSPATH", "."),
        )
    };
    tables.iter().map(run).collect()
}

#[test]
fn every_entry_holds_when_it_is_run_and_false_ones_are_caught() {
    const FALSE: [(&str, &str, &str); 12] = [
        ("class java.util.ArrayList", "add(Object e): stores Element = e", "writes"),
        ("class java.util.ArrayList", "add(Object e): writes Instance", "holds"),
        ("class java.util.Arrays", "fill(int[] a, int i, int j, int): writes a.Element[i..j-1]", "writes"),
        (
            "class java.util.HashMap",
            "put(Object k, Object v): writes Instance; finds k; stores Key = k; stores Element = v",
            "compareTo",
        ),
        ("interface java.util.Set", "removeIf(Predicate p): writes Instance; calls p(Element)", "calls"),
        ("interface java.util.Map", "forEach(BiConsumer f): calls f(Element, Element)", "calls"),
        ("interface java.util.List", "subList(int, int): new r List; stores r.Element = Element; returns r", "shares"),
        (
            "class java.util.stream.Stream",
            "map(Function f): then(); calls e = this(); calls f(e); returns e",
            "returns",
        ),
        ("class java.lang.String", "charAt(int i): needs 0 <= i <= length; total", "throws"),
        ("class java.lang.String", "indexOf(int): returns 0..=length", "returns"),
        ("class java.lang.String", "toString(): returns fresh", "returns"),
        ("class java.util.UUID", "version(): total", "no samples"),
    ];
    let lies = FALSE.map(|(header, line, _)| &*format!("version 1\n{header}\n{line}").leak());
    let found = findings(&[table(&FILES), table(&lies)]);
    assert!(found[0].lines().count() == 1, "{}", found[0]);
    println!("{}", found[0]);
    for (_, line, fault) in FALSE {
        let said = found[1].lines().find(|said| said.contains(&format!("`{line}`")));
        assert!(said.is_some_and(|said| said.rsplit('`').next().unwrap().contains(fault)), "{line}: {said:?}");
    }
}

/// For work on the harness or the entries: writes the table of the files as they are on disk to `target/entries`.
#[test]
#[ignore = "only writes a file"]
fn write_the_table() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let paths = std::fs::read_dir(root.join("src/library")).unwrap().map(|entry| entry.unwrap().path());
    let files = paths.filter(|path| path.extension().is_some_and(|it| it == "effects"));
    let texts: Vec<&str> = files.map(|path| &*std::fs::read_to_string(path).unwrap().leak()).collect();
    std::fs::write(root.join("target/entries"), table(&texts)).unwrap();
}
