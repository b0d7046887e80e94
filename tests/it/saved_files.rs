//! Files as people save them give the clean file's result, in their own bytes.

use crate::support::samples::*;
use crate::support::{Sandbox, compile};

/// The output for these bytes, which must differ from them.
fn rewritten(bytes: &[u8], flags: &[&str]) -> Vec<u8> {
    let sandbox = Sandbox::new();
    sandbox.write("my files/Größe.java", bytes);
    let args = [&["my files/Größe.java", "--strict"], &FUSE[..], flags].concat();
    sandbox.transform(&args).succeeds().says("1 changed").stdout_bytes
}

/// Asserts that saving `source` in this way and rewriting it can be done in either order.
#[track_caller]
fn commutes(source: &str, flags: &[&str], save: impl Fn(&str) -> Vec<u8>) {
    let clean = String::from_utf8(rewritten(source.as_bytes(), &[])).unwrap();
    assert_eq!(rewritten(&save(source), flags).escape_ascii().to_string(), save(&clean).escape_ascii().to_string());
}

/// With `word` in a comment before the loops, in a comment inside them and in a variable's name.
fn with_word(word: &str) -> String {
    STATS.replace("samples", word).replace("total", word).replace("squares", word)
}

#[test]
fn line_ends() {
    commutes(STATS, &[], |text| text.replace('\n', "\r\n").into());
    commutes(STATS, &[], |text| text.replace('\n', "\r").into());
    commutes(STATS, &[], |text| text.replace("Stats {\n", "Stats {\r\n").replace("args) {\n", "args) {\r").into());
}

#[test]
fn tabs() {
    commutes(STATS, &[], |text| text.replace("    ", "\t").into());
}

#[test]
fn ends_of_file() {
    commutes(STATS, &[], |text| text.trim_end().into());
    commutes(STATS, &[], |text| format!("{text}\u{1a}").into());
}

#[test]
fn byte_order_marks() {
    let source = with_word("größe𝑥");
    let utf16 = |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect();
    commutes(&source, &[], |text| format!("\u{feff}{text}").into());
    commutes(&source, &[], |text| utf16(&format!("\u{feff}{text}"), u16::to_le_bytes));
    commutes(&source, &["--encoding", "UTF-8"], |text| utf16(&format!("\u{feff}{text}"), u16::to_be_bytes));
    commutes(&source, &["--encoding", "UTF-16LE"], |text| utf16(text, u16::to_le_bytes));
}

#[test]
fn code_pages() {
    commutes(&with_word("größe"), &[], |text| text.chars().map(|it| it as u8).collect());
    commutes(&with_word("œuvre€"), &["--encoding", "Cp1252"], |text| {
        encoding_rs::WINDOWS_1252.encode(text).0.into()
    });
    // The second byte of each of these characters is that of a backslash.
    commutes(&with_word("表ソ"), &["--encoding", "Shift_JIS"], |text| encoding_rs::SHIFT_JIS.encode(text).0.into());
}

#[test]
fn unicode_escapes_in_names_keywords_and_punctuation() {
    let source = STATS.replace("sum +=", r"\u0073um +\u003d").replace("for (", r"f\uu006fr \u0028");
    let sandbox = Sandbox::with(&[("src/geo/Stats.java", &source)]);
    assert_eq!(sandbox.rewrite("src", "out", &FUSE)["files"]["changed"], 1);
    assert_eq!(sandbox.compile_and_run("out", "geo.Stats", &[]), sandbox.compile_and_run("src", "geo.Stats", &[]));
}

#[test]
fn bytes_that_belie_the_declared_encoding_are_named_and_copied() {
    let bytes = b"class Old {\n    // caf\xE9\n}\n";
    let sandbox = Sandbox::new();
    sandbox.write("Old.java", bytes);
    let ran = sandbox.transform(&words("Old.java --encoding UTF-8", &[])).succeeds();
    assert_eq!(ran.says("Old.java:2:11").says("not UTF-8").stdout_bytes, bytes);
}

#[test]
fn the_support_is_saved_as_utf16_beside_such_sources() {
    let sandbox = Sandbox::new();
    let text = format!("\u{feff}{ROOTS}");
    sandbox.write("src/geo/Roots.java", text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>());
    sandbox.rewrite("src", "out", &FORK);
    assert!(sandbox.path("out/plait/runtime").exists());
    compile(&sandbox.path("out"), &sandbox.path("classes"), &["-encoding", "UTF-16"]);
}

#[test]
fn files_with_no_class_and_missing_dependencies_pass_through() {
    let sandbox = Sandbox::with(&[
        ("src/module-info.java", "module geo { requires absent.library; }\n"),
        ("src/geo/package-info.java", "@Deprecated\npackage geo;\n"),
        ("src/geo/Empty.java", ""),
        ("src/geo/Mark.java", "\u{feff}"),
        ("src/geo/Comment.java", "// Nothing."),
        (
            "src/geo/Client.java",
            "package geo;\nimport absent.Base;\nclass Client extends Base { int f() { return g(); } }",
        ),
    ]);
    let report = sandbox.rewrite("src", "out", &["--strict", "--cost-model", "off"]);
    assert_eq!(report["calls"]["unresolved"], 1);
    let output = sandbox.files("out");
    assert!(sandbox.files("src").iter().all(|(name, bytes)| output[name] == *bytes));
}
