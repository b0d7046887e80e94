//! Very large constructs go through. Their templates are in `tests/scaling`, whose README gives the form.

use crate::support::{Sandbox, files_under, in_repository};
use rayon::prelude::*;

#[test]
fn very_large_constructs_go_through() {
    let mut templates = files_under(&in_repository("tests/scaling"));
    templates.retain(|name, _| name.ends_with(".txt"));
    assert!(!templates.is_empty());
    // Each keeps only one core busy, and this test is among the last to start.
    templates.into_par_iter().for_each(|(name, template)| {
        let sandbox = Sandbox::with(&[("source/Large.java", &expanded(&String::from_utf8(template).unwrap()))]);
        let report = sandbox.rewrite("source", "output", &["--strict", "--cost-model", "off"]);
        assert!(!report["sites"].as_array().unwrap().is_empty(), "{name}: no pass looked at a loop");
    });
}

fn expanded(template: &str) -> String {
    let (header, lines) = template.split_once('\n').unwrap();
    let size: usize = header.strip_prefix("// size: ").unwrap().parse().unwrap();
    let repeated = |line: &str| -> String {
        let copy = |i: usize| line.replace("$i", &i.to_string()).replace("$j", &((i + 1) % size).to_string());
        (0..if line.contains("$i") { size } else { 1 }).map(copy).collect()
    };
    lines.split_inclusive('\n').map(repeated).collect()
}
