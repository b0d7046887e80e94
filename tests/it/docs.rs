//! The manual names everything that the program takes.

use crate::support::{Sandbox, in_repository};
use std::fs;

#[test]
fn every_flag_of_the_rewriting_commands_is_in_the_manual() {
    let page = fs::read_to_string(in_repository("docs/command-line.md")).unwrap();
    for command in [&["--help"][..], &["verify", "--help"], &["runtime", "--help"]] {
        let help = Sandbox::new().transform(command).succeeds().stdout;
        let flags = help.split(|it: char| !it.is_ascii_lowercase() && it != '-').filter(|word| word.starts_with("--"));
        let missing: Vec<&str> = flags.filter(|flag| !page.contains(flag)).collect();
        assert!(missing.is_empty(), "{missing:?}");
    }
}
