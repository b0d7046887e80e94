//! Finds and reads `plait.toml`.

use super::settings::Settings;
use super::{Failure, Result};
use crate::source::{SourceFile, failed, real_path};
use std::path::{Path, PathBuf};
use std::{env, fs};

const FILE_NAME: &str = "plait.toml";
const VERSION: i64 = 1;

/// The nearest one at or above `input`, or else at or above the current folder.
pub fn find(input: &Path) -> Option<PathBuf> {
    let nearest = |start: PathBuf| start.ancestors().map(|folder| folder.join(FILE_NAME)).find(|path| path.is_file());
    real_path(input).ok().and_then(nearest).or_else(|| env::current_dir().ok().and_then(nearest))
}

pub fn read(path: &Path) -> Result<Settings> {
    let file = SourceFile::from_bytes(path, fs::read(path).map_err(failed("read", path))?, None);
    let wrong = |problem: String| Failure::Usage(format!("{}: {problem}", path.display()));
    if file.undecodable.is_some() {
        return Err(wrong("the file is not UTF-8".to_owned()));
    }
    let located = |error: toml::de::Error| {
        let at = error.span().map_or(0, |span| span.start as u32);
        let message = with_suggestion(error.message());
        Failure::Usage(format!("{}:{}:{}: {message}", path.display(), file.line(at), file.column(at)))
    };
    // A later format may have keys that this one lacks, so its version is the thing to complain about.
    let table: toml::Table = toml::from_str(&file.text).map_err(located)?;
    if let Some(version) = table.get("version").filter(|version| version.as_integer() != Some(VERSION)) {
        return Err(wrong(format!("this Plait reads `version = {VERSION}`, not `version = {version}`")));
    }
    let settings: Settings = toml::from_str(&file.text).map_err(located)?;
    settings.validate().map_err(wrong)?;
    Ok(settings)
}

/// Turns serde's "unknown field `a`, expected one of `b`, `c`" into a question about the nearest.
fn with_suggestion(message: &str) -> String {
    let mut quoted = message.split('`').skip(1).step_by(2);
    let Some(unknown) = quoted.next().filter(|_| message.starts_with("unknown field")) else {
        return message.replace("expected a sequence", "expected a list, as in [\"a\", \"b\"]");
    };
    let keys: Vec<&str> = quoted.collect();
    let likeness = |key: &str| strsim::jaro_winkler(&unknown.to_lowercase(), key);
    match keys.iter().max_by(|a, b| likeness(a).total_cmp(&likeness(b))).filter(|key| likeness(key) > 0.75) {
        Some(key) => format!("unknown key `{unknown}`; did you mean `{key}`?"),
        None => format!("unknown key `{unknown}`; the keys are {}", keys.join(", ")),
    }
}
