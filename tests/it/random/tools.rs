//! Runs `transform`, `javac` and the harness.

use super::mode::Mode;
use crate::support::{Ran, Sandbox, compile, run_main, try_compile};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

pub const LIBRARY: (&str, &str) = ("Library", include_str!("Library.java"));
pub const METER: (&str, &str) = ("Meter", include_str!("Meter.java"));
pub const INPUTS: (&str, &str) = ("Inputs", include_str!("Inputs.java"));
pub const SURROUNDINGS: (&str, &str) = ("Surroundings", include_str!("Surroundings.java"));
const HARNESS: (&str, &str) = ("Harness", include_str!("Harness.java"));

pub struct Tools {
    /// Holds the classes that every batch needs: Plait's run-time support and annotations, and the harness.
    sandbox: Sandbox,
    transform: PathBuf,
}

impl Tools {
    pub fn new() -> Tools {
        let transform = env::var_os("PLAIT_TRANSFORM").unwrap_or_else(|| env!("CARGO_BIN_EXE_transform").into());
        let transform = fs::canonicalize(&transform)
            .unwrap_or_else(|cause| panic!("PLAIT_TRANSFORM is {}: {cause}", transform.display()));
        let tools = Tools { sandbox: Sandbox::new(), transform };
        let sandbox = &tools.sandbox;
        for (name, text) in [LIBRARY, METER, INPUTS, SURROUNDINGS, HARNESS] {
            sandbox.write(format!("harness/{name}.java"), text);
        }
        compile(&sandbox.path("harness"), &sandbox.path("harness.classes"), &[]);
        tools.transform(sandbox, &["runtime", "-o", "plait"]).succeeds();
        compile(&sandbox.path("plait"), &sandbox.path("plait.classes"), &["--release", "8"]);
        tools
    }

    /// The class path that holds Plait's run-time support and annotations.
    pub fn plait(&self) -> String {
        self.sandbox.path("plait.classes").display().to_string()
    }

    /// Runs the chosen program as the sandbox would run the built one.
    pub fn transform(&self, inside: &Sandbox, args: &[&str]) -> Ran {
        let mut command = Command::new(&self.transform);
        for (name, value) in inside.command(args).get_envs() {
            match value {
                Some(value) => command.env(name, value),
                None => command.env_remove(name),
            };
        }
        command.args(args).current_dir(inside.path("")).output().unwrap().into()
    }

    /// Compiles with all warnings on. Either way, gives javac's messages.
    pub fn compile(&self, sources: &Path, classes: &Path, options: &[&str]) -> Result<String, String> {
        let plait = self.plait();
        let always = ["-Xlint:all", "-Xmaxerrs", "99999", "-Xmaxwarns", "99999", "-parameters", "-cp", &plait];
        try_compile(sources, classes, &[&always, options].concat())
    }

    /// What the harness prints.
    pub fn run(&self, mode: Mode, classes: PathBuf, properties: &[&str]) -> String {
        let classpath = [classes, self.plait().into(), self.sandbox.path("harness.classes")];
        if !mode.contains(Mode::ENDLESS) || mode.contains(Mode::JAVA_25) {
            let run = run_main(&classpath, "Harness", properties);
            assert_eq!(run.ending, "returned");
            return run.stdout;
        }
        // Abandoned work that never ends would cost the shared JVM its warm javac. Nor may it keep this one from exiting.
        let mut java = Command::new("java");
        java.args(["-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC", "-XX:-ShowCodeDetailsInExceptionMessages"]);
        java.args(properties.iter().map(|property| format!("-D{property}")));
        java.arg("-cp").arg(env::join_paths(classpath).unwrap()).arg("Harness");
        Ran::from(java.output().unwrap()).succeeds().stdout
    }
}
