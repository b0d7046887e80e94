//! Lists the Java support sources, so that the program can carry them.

use std::fmt::Write;
use std::path::Path;
use std::{env, fs};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    const SOURCES: &str = "java/runtime/src/main/java/plait";
    println!("cargo::rerun-if-changed={SOURCES}");
    let mut code = String::new();
    for (constant, folder) in [("RUNTIME", "runtime"), ("ANNOTATIONS", "annotation")] {
        let entries = fs::read_dir(Path::new(SOURCES).join(folder))?;
        let mut names = entries.map(|entry| Ok(entry?.file_name())).collect::<std::io::Result<Vec<_>>>()?;
        names.sort();
        writeln!(code, "const {constant}: &[(&str, &str)] = &[")?;
        for class in names.iter().filter_map(|name| name.to_str()?.strip_suffix(".java")) {
            let path = format!("/{SOURCES}/{folder}/{class}.java");
            writeln!(code, "    ({class:?}, include_str!(concat!(env!(\"CARGO_MANIFEST_DIR\"), {path:?}))),")?;
        }
        writeln!(code, "];")?;
    }
    Ok(fs::write(Path::new(&env::var("OUT_DIR")?).join("support.rs"), code)?)
}
