//! The settings of `lombok.config` that apply in one folder.

use super::{Doubt, Understood};
use crate::source::Span;
use std::collections::BTreeMap;
use std::io;
use std::path::{Path, PathBuf};

/// The settings that are modelled. Keys are compared in lower case.
#[rustfmt::skip]
const MODELLED: [&str; 13] = [
    "lombok.accessors.capitalization", "lombok.accessors.chain", "lombok.accessors.fluent", "lombok.accessors.makefinal",
    PREFIXES, "lombok.builder.classname", "lombok.fielddefaults.defaultfinal", "lombok.fielddefaults.defaultprivate",
    "lombok.fieldnameconstants.innertypename", "lombok.getter.noisprefix", "lombok.log.fieldisstatic",
    "lombok.log.fieldname", "lombok.noargsconstructor.extraprivate",
];

/// How the keys begin that change only annotations, warnings, or code that counts as unknown anyway.
#[rustfmt::skip]
const HARMLESS: [&str; 13] = [
    "checkerframework", "lombok.add", "lombok.anyconstructor.", "lombok.copy", "lombok.equalsandhashcode.",
    "lombok.extern.", "lombok.fieldnameconstants.", "lombok.jacksonized.", "lombok.log.custom.", "lombok.nonnull.",
    "lombok.singular.", "lombok.tostring.", "lombok.var.",
];

const PREFIXES: &str = "lombok.accessors.prefix";
const STOP: &str = "config.stopbubbling";

/// Gives the text of a file.
pub type Reader<'a> = &'a dyn Fn(&Path) -> io::Result<String>;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Config {
    values: BTreeMap<String, String>,
    prefixes: Vec<String>,
    /// Why the settings may be other than these.
    problem: Option<String>,
}

impl Config {
    pub const FILE_NAME: &str = "lombok.config";

    /// From the files in `folder` and above it, of which the nearest wins.
    pub fn of_folder(folder: &Path, read: Reader) -> Config {
        let mut config = Config::default();
        let mut files: Vec<Vec<String>> = Vec::new();
        let mut seen = Vec::new();
        for path in folder.ancestors().map(|folder| folder.join(Config::FILE_NAME)) {
            let mut lines = Vec::new();
            config.collect(path, false, read, &mut seen, &mut lines);
            let stops = lines.iter().filter_map(|line| line.split_once('=')).rfind(|it| key(it.0) == STOP);
            let stops = stops.is_some_and(|(_, value)| value.trim().eq_ignore_ascii_case("true"));
            files.push(lines);
            if stops {
                break;
            }
        }
        files.iter().rev().flatten().for_each(|line| config.apply(line));
        config
    }

    /// Whether Lombok generates the same members under both.
    pub fn agrees_with(&self, other: &Config) -> bool {
        self.prefixes == other.prefixes && MODELLED.iter().all(|&key| self.value(key) == other.value(key))
    }

    /// A file that gives these settings wherever it is put.
    pub fn to_text(&self) -> String {
        let values = self.values.iter().map(|(key, value)| format!("{key} = {value}\n"));
        let prefixes = self.prefixes.iter().map(|prefix| format!("{PREFIXES} += {prefix}\n"));
        std::iter::once("config.stopBubbling = true\n".to_owned()).chain(values).chain(prefixes).collect()
    }

    pub(super) fn value(&self, key: &str) -> Option<&str> {
        debug_assert!(MODELLED.contains(&key));
        self.values.get(key).map(String::as_str)
    }

    pub(super) fn flag(&self, key: &str) -> Option<bool> {
        self.value(key).map(|value| value.eq_ignore_ascii_case("true"))
    }

    pub(super) fn prefixes(&self) -> &[String] {
        &self.prefixes
    }

    pub(super) fn check(&self) -> Understood {
        self.problem.clone().map_or(Ok(()), |problem| Err(Doubt(Span::default(), problem)))
    }

    /// Adds the lines of a file, with those of the files that it imports.
    fn collect(
        &mut self,
        path: PathBuf,
        must_exist: bool,
        read: Reader,
        seen: &mut Vec<PathBuf>,
        all: &mut Vec<String>,
    ) {
        let text = match read(&path) {
            Ok(text) => text,
            Err(error) if error.kind() == io::ErrorKind::NotFound && !must_exist => return,
            Err(error) => return self.problem = Some(format!("{} cannot be read ({error})", path.display())),
        };
        seen.push(path.clone());
        for line in text.lines().map(str::trim).filter(|line| !line.is_empty() && !line.starts_with('#')) {
            match line.strip_prefix("import").filter(|rest| rest.starts_with(char::is_whitespace)) {
                Some(name) if seen.contains(&path.with_file_name(name.trim())) || seen.len() > 64 => {
                    self.problem = Some(format!("{} imports a file a second time", path.display()));
                }
                Some(name) => self.collect(path.with_file_name(name.trim()), true, read, seen, all),
                None => all.push(line.to_owned()),
            }
        }
    }

    fn apply(&mut self, line: &str) {
        if let Some(cleared) = line.strip_prefix("clear").filter(|rest| rest.starts_with(char::is_whitespace)) {
            self.values.remove(&key(cleared));
            self.prefixes.retain(|_| key(cleared) != PREFIXES);
            return;
        }
        let (left, value) = line.split_once('=').unwrap_or_default();
        let (name, value) = (key(left.trim_end_matches(['+', '-'])), value.trim().to_owned());
        let is_list = left.ends_with(['+', '-']);
        let is_harmless = name.ends_with(".flagusage") || HARMLESS.iter().any(|start| name.starts_with(start));
        if name == PREFIXES && is_list {
            self.prefixes.retain(|prefix| *prefix != value);
            self.prefixes.extend(left.ends_with('+').then_some(value));
        } else if name != PREFIXES && !is_list && (is_harmless || MODELLED.contains(&name.as_str())) {
            self.values.insert(name, value);
        } else if name != STOP && !is_harmless {
            self.problem = Some(format!("`{line}` in lombok.config is not understood"));
        }
    }
}

fn key(text: &str) -> String {
    text.trim().to_lowercase()
}
