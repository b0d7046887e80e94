//! The choices that both flags and `plait.toml` can make. A flag and its key have one name and one declaration.

use super::{Failure, Result};
use crate::options::{Options, Pass};
use crate::resolve::Environment;
use crate::source::{Encoding, failed};
use clap::builder::PossibleValuesParser;
use clap::{Args, ValueEnum};
use serde::{Deserialize, Deserializer};
use std::path::{Path, PathBuf};
use std::{env, fs};

#[derive(Args, Deserialize, Default)]
#[serde(default, rename_all = "kebab-case", deny_unknown_fields)]
#[command(about = None, long_about = None)]
pub struct Settings {
    /// The passes to run; repeatable [default: all, in this order]
    #[arg(long = "pass", value_name = "NAME[,NAME]", value_delimiter = ',', help_heading = "Rewriting")]
    #[arg(value_parser = PossibleValuesParser::new(Pass::ALL.map(Pass::name)))]
    passes: Option<Vec<String>>,
    /// A Flight Recorder file of the original program: rewrite only where it spent time
    #[arg(long, value_name = "FILE", help_heading = "Rewriting")]
    pub profile: Option<PathBuf>,
    /// `off` applies every legal rewrite at every size, profitable or not
    #[arg(long, value_name = "MODE", help_heading = "Rewriting")]
    cost_model: Option<Switch>,
    /// `relaxed` leaves unspecified what a rewritten region had written when it throws
    #[arg(long, value_name = "MODE", help_heading = "Rewriting")]
    exceptions: Option<Exceptions>,
    /// Keep the number of every original line, for stack traces and coverage
    #[arg(long, num_args = 0..=1, require_equals = true, default_missing_value = "true")]
    #[arg(value_name = "BOOL", hide_possible_values = true, help_heading = "Rewriting")]
    keep_lines: Option<bool>,
    /// Count how often each site takes its fast path; run with -Dplait.trace=FILE
    #[arg(long, num_args = 0..=1, require_equals = true, default_missing_value = "true")]
    #[arg(value_name = "BOOL", hide_possible_values = true, help_heading = "Rewriting")]
    trace: Option<bool>,
    /// The package of the run-time support [default: plait.runtime, or one for each named module]
    #[arg(long, value_name = "NAME", help_heading = "Rewriting")]
    runtime_package: Option<String>,
    /// Rewrite only files that match; repeatable
    #[arg(long, value_name = "GLOB", help_heading = "Rewriting")]
    pub include: Option<Vec<String>>,
    /// Analyse files that match, but never rewrite them; repeatable
    #[arg(long, value_name = "GLOB", help_heading = "Rewriting")]
    pub exclude: Option<Vec<String>>,

    /// Jars and class folders, as for javac
    #[arg(long, alias = "class-path", value_name = "PATHS", value_parser = any_path, help_heading = "Input")]
    classpath: Option<Vec<PathBuf>>,
    /// The Java release that the output must compile at, 8 (or 1.8) at the lowest
    #[arg(long, value_name = "N", value_parser = release, help_heading = "Input")]
    #[serde(deserialize_with = "release_in_file")]
    release: Option<u32>,
    /// The files' encoding [default: their byte-order mark's, else UTF-8, else ISO-8859-1]
    #[arg(long, value_name = "NAME", help_heading = "Input")]
    encoding: Option<String>,
    /// Assert that the sources are the whole program, with no other subclasses or callers
    #[arg(long, num_args = 0..=1, require_equals = true, default_missing_value = "true")]
    #[arg(value_name = "BOOL", hide_possible_values = true, help_heading = "Input")]
    closed_world: Option<bool>,
    /// Fail on a file that cannot be parsed, instead of copying it unchanged
    #[arg(long, num_args = 0..=1, require_equals = true, default_missing_value = "true")]
    #[arg(value_name = "BOOL", hide_possible_values = true, help_heading = "Input")]
    strict: Option<bool>,

    /// These three are flags of the rewriting command alone.
    #[arg(skip)]
    pub output: Option<PathBuf>,
    #[arg(skip)]
    pub report: Option<PathBuf>,
    #[arg(skip)]
    pub explain: Option<bool>,
    /// The version of the file's format, which `config` checks.
    #[arg(skip)]
    version: Option<u32>,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum, Deserialize)]
#[serde(rename_all = "kebab-case")]
enum Switch {
    On,
    Off,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum, Deserialize)]
#[serde(rename_all = "kebab-case")]
enum Exceptions {
    Exact,
    Relaxed,
}

impl Settings {
    /// Fills in what `self` leaves open from a file in `folder`, against which that file's paths count.
    pub fn or(self, file: Settings, folder: &Path) -> Settings {
        let placed = |path: PathBuf| folder.join(path);
        Settings {
            passes: self.passes.or(file.passes),
            profile: self.profile.or(file.profile.map(placed)),
            cost_model: self.cost_model.or(file.cost_model),
            exceptions: self.exceptions.or(file.exceptions),
            keep_lines: self.keep_lines.or(file.keep_lines),
            trace: self.trace.or(file.trace),
            runtime_package: self.runtime_package.or(file.runtime_package),
            include: self.include.or(file.include),
            exclude: self.exclude.or(file.exclude),
            classpath: self.classpath.or(file.classpath.map(|paths| split(&paths).map(placed).collect())),
            release: self.release.or(file.release),
            encoding: self.encoding.or(file.encoding),
            closed_world: self.closed_world.or(file.closed_world),
            strict: self.strict.or(file.strict),
            output: self.output.or(file.output.map(placed)),
            report: self.report.or(file.report.map(placed)),
            explain: self.explain.or(file.explain),
            version: self.version.or(file.version),
        }
    }

    pub fn options(&self) -> Result<Options> {
        let mut classpath = Vec::new();
        for entry in split(self.classpath.as_deref().unwrap_or_default()) {
            classpath.extend(expand_wildcard(entry)?);
        }
        let options = Options {
            lists_obstacles: self.report.is_some() || self.explain == Some(true),
            passes: self.passes.as_deref().map_or(Ok(Pass::ALL.to_vec()), Pass::from_names).map_err(Failure::Usage)?,
            environment: Environment {
                classpath,
                release: self.release,
                closed_world: self.closed_world == Some(true),
            },
            cost_model: self.cost_model != Some(Switch::Off),
            relaxed_exceptions: self.exceptions == Some(Exceptions::Relaxed),
            trace: self.trace == Some(true),
            keep_lines: self.keep_lines == Some(true),
            runtime_package: self.runtime_package.clone(),
            profile: None,
        };
        options.validate().map_err(Failure::Usage)?;
        Ok(options)
    }

    pub fn encoding(&self) -> Result<Option<Encoding>> {
        self.encoding.as_deref().map(str::parse).transpose().map_err(Failure::Usage)
    }

    /// Says which value is wrong, if one is.
    pub fn validate(&self) -> std::result::Result<(), String> {
        self.options().and(self.encoding()).map(drop).map_err(|(Failure::Input(why) | Failure::Usage(why))| why)
    }

    pub fn is_strict(&self) -> bool {
        self.strict == Some(true)
    }
}

/// Unlike clap's own parser, this takes the empty class path that a build with no dependencies passes.
fn any_path(text: &str) -> std::result::Result<PathBuf, std::convert::Infallible> {
    Ok(text.into())
}

/// Build files still spell releases up to 10 as `1.8`.
fn release(text: &str) -> std::result::Result<u32, String> {
    let old_style = text.strip_prefix("1.").and_then(|rest| rest.parse().ok()).filter(|&number| number <= 10);
    old_style.or(text.parse().ok()).ok_or(format!("`{text}` is not a Java release such as 17 or 1.8"))
}

fn release_in_file<'de, D: Deserializer<'de>>(from: D) -> std::result::Result<Option<u32>, D::Error> {
    let value = toml::Value::deserialize(from)?;
    release(value.as_str().unwrap_or(&value.to_string())).map(Some).map_err(serde::de::Error::custom)
}

fn split(paths: &[PathBuf]) -> impl Iterator<Item = PathBuf> {
    paths.iter().flat_map(env::split_paths).filter(|entry| !entry.as_os_str().is_empty())
}

/// `lib/*` stands for the jars in `lib`.
fn expand_wildcard(entry: PathBuf) -> Result<Vec<PathBuf>> {
    let folder = entry.with_file_name(".");
    if !entry.ends_with("*") || !folder.is_dir() {
        return Ok(vec![entry]);
    }
    let mut jars = Vec::new();
    for found in fs::read_dir(&folder).map_err(failed("read", &folder))? {
        jars.push(entry.with_file_name(found.map_err(failed("read", &folder))?.file_name()));
    }
    jars.retain(|path| path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("jar")));
    jars.sort();
    Ok(jars)
}
