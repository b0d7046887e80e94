//! A module may use only those that `src/lib.rs` declares above it, so there is no circle of imports.

use crate::support::in_repository;
use std::fs;
use std::path::{Path, PathBuf};

fn sources(path: &Path) -> Vec<PathBuf> {
    match fs::read_dir(path) {
        Ok(entries) => entries.flat_map(|entry| sources(&entry.unwrap().path())).collect(),
        Err(_) => Vec::from_iter(Some(path.with_extension("rs")).filter(|file| file.exists())),
    }
}

/// The first name of each path from the crate's root, outside comments.
fn modules_used(text: &str) -> Vec<&str> {
    let first_name = |path| str::trim_start(path).split(|c: char| !c.is_alphanumeric() && c != '_').next().unwrap();
    let code = text.lines().filter(|line| !line.trim_start().starts_with("//"));
    let paths = code.flat_map(|line| line.split("crate::").skip(1));
    let in_braces = |path| str::strip_prefix(path, "{").map(|list| list.split(',').collect::<Vec<_>>());
    paths.flat_map(|path| in_braces(path).unwrap_or(vec![path])).map(first_name).collect()
}

#[test]
fn each_module_uses_only_the_layers_before_it() {
    let root = fs::read_to_string(in_repository("src/lib.rs")).unwrap();
    let layers: Vec<&str> = root.lines().filter_map(|line| line.strip_prefix("mod ")?.strip_suffix(';')).collect();
    let mut wrong = Vec::new();
    for (height, &layer) in layers.iter().enumerate() {
        let folder = if layer == "passes" { layer.to_owned() } else { format!("src/{layer}") };
        let files = sources(&in_repository(&folder));
        assert!(!files.is_empty(), "{layer} has no sources");
        for file in files.into_iter().filter(|file| !file.ends_with("tests.rs")) {
            let text = fs::read_to_string(&file).unwrap();
            let above = modules_used(&text).into_iter().filter(|used| layers[height + 1..].contains(used));
            wrong.extend(above.map(|used| format!("{} uses {used}", file.display())));
        }
    }
    assert!(wrong.is_empty() && layers.len() > 20, "{}", wrong.join("\n"));
}

/// Passes ask `dependence` and `cost`, and print the answer. With these they could answer for themselves.
#[test]
fn the_passes_do_no_analysis() {
    let tools = ["prover", "Prover", "linear::", "flow::graph", "effects::infer", "escape::", ".sharing", "of_pieces"];
    let mut wrong = Vec::new();
    for file in sources(&in_repository("passes")) {
        let text = fs::read_to_string(&file).unwrap();
        wrong
            .extend(tools.iter().filter(|&tool| text.contains(tool)).map(|tool| format!("{}: {tool}", file.display())));
    }
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}
