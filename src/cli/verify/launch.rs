//! Runs a program, and records what the promise of same behaviour covers: its output and how it ended.

use super::compile::Build;
use crate::cli::{Failure, Result, console};
use crate::source::{Deferral, failed};
use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, ExitStatus, Stdio};
use std::time::{Duration, Instant};
use std::{env, thread};

pub enum Target {
    Main { class: String, arguments: Vec<String> },
    Command(String),
}

pub struct Launcher<'a> {
    pub scratch: &'a Path,
    deferral: &'a Deferral,
    limit: Duration,
}

pub struct Run {
    /// Lines, each with its line end.
    pub stdout: Vec<Vec<u8>>,
    /// Lines, without stack frames.
    pub stderr: Vec<String>,
    pub ending: String,
    pub succeeded: bool,
    pub took: Duration,
}

/// The variable names in a `NullPointerException` message may change, so the JVM is told to leave them out.
const JVM_OPTIONS: &str = "-XX:+IgnoreUnrecognizedVMOptions -XX:-ShowCodeDetailsInExceptionMessages";

/// A tool of the JDK in `JAVA_HOME`, or else the one on `PATH`.
pub fn jdk_tool(name: &str) -> Command {
    let in_home = env::var_os("JAVA_HOME").map(|home| PathBuf::from(home).join("bin").join(name));
    let is_there = |path: &PathBuf| path.with_extension(env::consts::EXE_EXTENSION).is_file();
    Command::new(in_home.filter(is_there).unwrap_or(name.into()))
}

impl<'a> Launcher<'a> {
    pub fn new(scratch: &'a Path, deferral: &'a Deferral) -> Launcher<'a> {
        Launcher { scratch, deferral, limit: Duration::MAX }
    }

    /// From now on, a run that takes far longer than this one counts as never ending.
    pub fn allow_as_long_as(&mut self, run: &Run) {
        self.limit = Duration::from_secs(60) + 50 * run.took;
    }

    pub fn run(&self, target: &Target, build: &Build, properties: &[&str]) -> Result<Run> {
        self.run_with(target, build, &properties.iter().map(|property| format!("-D{property}")).collect::<Vec<_>>())
    }

    /// The JVM's options travel in the environment, so that they reach any JVM that a command starts.
    pub fn run_with(&self, target: &Target, build: &Build, more: &[String]) -> Result<Run> {
        let mut options = env::var("JAVA_TOOL_OPTIONS").unwrap_or_default() + " " + JVM_OPTIONS;
        options.extend(more.iter().map(|option| format!(" \"{option}\"")));
        self.execute(target.command().env("CLASSPATH", &build.classpath).env("JAVA_TOOL_OPTIONS", options.trim()))
    }

    pub fn execute(&self, command: &mut Command) -> Result<Run> {
        let (out, err) = (self.scratch.join("stdout"), self.scratch.join("stderr"));
        let create = |path| File::create(path).map_err(failed("write", path));
        command.stdin(Stdio::null()).stdout(create(&out)?).stderr(create(&err)?);
        let start = Instant::now();
        let child = command.spawn().map_err(|cause| {
            let program = command.get_program().display();
            Failure::Usage(format!("cannot run {program}: {cause}; verify needs a JDK in JAVA_HOME or on PATH"))
        })?;
        let status = self.wait(child, start)?;
        let took = start.elapsed();
        let read = |path| fs::read(path).map_err(failed("read", path));
        Ok(Run {
            stdout: read(&out)?.split_inclusive(|&byte| byte == b'\n').map(<[u8]>::to_vec).collect(),
            stderr: String::from_utf8_lossy(&read(&err)?)
                .lines()
                .filter(|it| !is_noise(it))
                .map(String::from)
                .collect(),
            ending: match status {
                Some(status) => status.code().map_or(status.to_string(), |code| format!("exit status {code}")),
                None => format!("no end within {} s", self.limit.as_secs()),
            },
            succeeded: status.is_some_and(|status| status.success()),
            took,
        })
    }

    /// `None` if the child had to be stopped.
    fn wait(&self, mut child: Child, start: Instant) -> Result<Option<ExitStatus>> {
        loop {
            let status = child.try_wait()?;
            if status.is_none() && self.deferral.check().is_ok() && start.elapsed() < self.limit {
                thread::sleep(Duration::from_millis(1));
                continue;
            }
            if status.is_none() {
                child.kill().and_then(|()| child.wait())?;
            }
            self.deferral.check()?;
            return Ok(status);
        }
    }
}

impl Target {
    /// Two versions that both fail to start are not thereby the same.
    pub fn ensure_started(&self, run: &Run) -> Result {
        let (what, failed) = match self {
            Target::Main { class, .. } => {
                (class, run.stdout.is_empty() && run.stderr.first().is_some_and(|line| is_launch_error(line)))
            }
            Target::Command(line) => {
                let is_missing = ["exit status 126", "exit status 127"].contains(&run.ending.as_str());
                (line, is_missing || run.stderr.iter().any(|line| is_launch_error(line)))
            }
        };
        if failed && !run.succeeded {
            return Err(Failure::Usage(format!("cannot run `{what}`:\n{}", run.stderr.join("\n"))));
        }
        if !run.succeeded {
            console::warning(&format!("the original ends with {}", run.ending));
        }
        Ok(())
    }

    fn command(&self) -> Command {
        let (mut command, first, rest) = match self {
            Target::Main { class, arguments } => (jdk_tool("java"), class.as_str(), &arguments[..]),
            Target::Command(line) if cfg!(windows) => (Command::new("cmd"), "/C", std::slice::from_ref(line)),
            Target::Command(line) => (Command::new("sh"), "-c", std::slice::from_ref(line)),
        };
        command.arg(first).args(rest);
        command
    }
}

impl Run {
    /// Where `other`, a run of the version called `name`, first departs from this run of the original.
    pub fn first_difference(&self, other: &Run, name: &str) -> Option<String> {
        let show_bytes = |line: &Vec<u8>| String::from_utf8_lossy(line).trim_end_matches(['\r', '\n']).to_owned();
        let (place, expected, found) = differ("standard output", &self.stdout, &other.stdout, show_bytes)
            .or_else(|| differ("standard error", &self.stderr, &other.stderr, String::clone))
            .or_else(|| {
                (self.ending != other.ending).then(|| ("the end".into(), self.ending.clone(), other.ending.clone()))
            })?;
        let ending =
            if self.ending == other.ending || found == other.ending { "" } else { &format!(" ({})", other.ending) };
        Some(format!("{place}\n{:>14}: {expected}\n{name:>14}: {found}{ending}\n", "original"))
    }
}

fn differ<T: PartialEq>(
    stream: &str,
    a: &[T],
    b: &[T],
    show: impl Fn(&T) -> String,
) -> Option<(String, String, String)> {
    let at = (0..a.len().max(b.len())).find(|&at| a.get(at) != b.get(at))?;
    let line = |lines: &[T]| lines.get(at).map_or("(no such line)".to_owned(), &show);
    Some((format!("line {} of {stream}", at + 1), line(a), line(b)))
}

fn is_noise(line: &str) -> bool {
    let is_frame = line.starts_with('\t') && ["at ", "... "].iter().any(|start| line.trim_start().starts_with(start));
    is_frame || line.starts_with("Picked up JAVA_TOOL_OPTIONS")
}

fn is_launch_error(line: &str) -> bool {
    line.starts_with("Error: ") && ["main class", "main method"].iter().any(|it| line.to_lowercase().contains(it))
}
