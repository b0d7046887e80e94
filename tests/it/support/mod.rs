//! What the integration tests share: temporary trees, the `transform` program, and Java.

mod java;
pub mod samples;

pub use java::{JavaRun, compile, run_main, try_compile, with_jdk_25};

use serde_json::Value;
use std::collections::BTreeMap;
use std::ffi::OsStr;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};
use tempfile::TempDir;

/// A temporary folder. Paths given to its methods are relative to it, and `transform` runs inside it.
pub struct Sandbox(TempDir);

/// A finished run of `transform`.
#[derive(Debug)]
pub struct Ran {
    /// -1 if a signal ended it.
    pub status: i32,
    pub stdout: String,
    pub stdout_bytes: Vec<u8>,
    pub stderr: String,
}

/// A path in the repository.
pub fn in_repository(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

/// Every file under a folder, by its relative path with `/` between the parts.
pub fn files_under(folder: &Path) -> BTreeMap<String, Vec<u8>> {
    let entries = walkdir::WalkDir::new(folder).into_iter().map(Result::unwrap);
    let name =
        |path: &Path| path.strip_prefix(folder).unwrap().to_string_lossy().replace(std::path::MAIN_SEPARATOR, "/");
    entries.filter(|it| it.file_type().is_file()).map(|it| (name(it.path()), fs::read(it.path()).unwrap())).collect()
}

impl Sandbox {
    pub fn new() -> Sandbox {
        Sandbox(TempDir::new().unwrap())
    }

    /// One that holds these files.
    pub fn with(files: &[(&str, &str)]) -> Sandbox {
        let sandbox = Sandbox::new();
        files.iter().for_each(|(path, text)| sandbox.write(path, text));
        sandbox
    }

    pub fn path(&self, path: impl AsRef<Path>) -> PathBuf {
        self.0.path().join(path)
    }

    pub fn write(&self, path: impl AsRef<Path>, bytes: impl AsRef<[u8]>) {
        let path = self.path(path);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, bytes).unwrap();
    }

    #[track_caller]
    pub fn read(&self, path: impl AsRef<Path>) -> String {
        fs::read_to_string(self.path(path)).unwrap()
    }

    #[track_caller]
    pub fn json(&self, path: impl AsRef<Path>) -> Value {
        serde_json::from_str(&self.read(path)).unwrap()
    }

    pub fn files(&self, folder: impl AsRef<Path>) -> BTreeMap<String, Vec<u8>> {
        files_under(&self.path(folder))
    }

    /// `transform`, ready to run here.
    pub fn command(&self, args: &[impl AsRef<OsStr>]) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_transform"));
        command.args(args).current_dir(self.0.path()).env_remove("CLICOLOR_FORCE").env_remove("NO_COLOR");
        command.envs(java::chosen_jdk().map(|home| ("JAVA_HOME", home)));
        command
    }

    pub fn transform(&self, args: &[impl AsRef<OsStr>]) -> Ran {
        self.command(args).output().unwrap().into()
    }

    /// Transforms `sources` into `out`, and returns the report.
    #[track_caller]
    pub fn rewrite(&self, sources: &str, out: &str, flags: &[&str]) -> Value {
        let report = format!("{out}.json");
        self.transform(&[&[sources, "-o", out, "--report", &report], flags].concat()).succeeds();
        self.json(report)
    }

    /// Compiles the tree `sources`, and runs the class `main` with system properties such as `plait.threads=4`.
    #[track_caller]
    pub fn compile_and_run(&self, sources: &str, main: &str, properties: &[&str]) -> JavaRun {
        let classes = self.path(format!("{sources}.classes"));
        compile(&self.path(sources), &classes, &[]);
        run_main(&[classes], main, properties)
    }
}

impl Ran {
    /// Asserts exit status 0 and no fault in Plait.
    #[track_caller]
    pub fn succeeds(self) -> Ran {
        assert!(self.status == 0 && !self.stderr.contains("internal-error"), "status {}\n{}", self.status, self.stderr);
        self
    }

    /// Asserts the exit status, and that standard error holds `message`.
    #[track_caller]
    pub fn fails(self, status: i32, message: &str) -> Ran {
        assert_eq!(self.status, status, "{}", self.stderr);
        self.says(message)
    }

    /// Asserts that standard error holds `message`.
    #[track_caller]
    pub fn says(self, message: &str) -> Ran {
        assert!(self.stderr.contains(message), "`{message}` is not in:\n{}", self.stderr);
        self
    }

    /// Standard output as JSON.
    #[track_caller]
    pub fn json(&self) -> Value {
        serde_json::from_str(&self.stdout).unwrap()
    }
}

impl From<Output> for Ran {
    fn from(output: Output) -> Ran {
        Ran {
            status: output.status.code().unwrap_or(-1),
            stdout: String::from_utf8_lossy(&output.stdout).into_owned(),
            stdout_bytes: output.stdout,
            stderr: String::from_utf8_lossy(&output.stderr).into_owned(),
        }
    }
}

/// The words after each `// name:` marker of a test program.
pub fn markers<'a>(text: &'a str, name: &str) -> Vec<Vec<&'a str>> {
    let marker = format!("// {name}: ");
    text.lines()
        .filter_map(|line| line.split_once(&marker))
        .map(|(_, rest)| rest.split_whitespace().collect())
        .collect()
}
