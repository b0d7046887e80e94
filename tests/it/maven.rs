//! The Maven plugin, run by `mvn` on the project in `tests/maven`.
//!
//! The plugin is built in the same reactor, so nothing is installed into the local repository. Maven is slow to start,
//! so one test takes the project through all its states.

use crate::support::{Sandbox, files_under, in_repository, samples};
use std::process::Command;

const REACTOR: &str = "<project><modelVersion>4.0.0</modelVersion>\
    <groupId>example</groupId><artifactId>reactor</artifactId><version>0</version><packaging>pom</packaging>\
    <modules><module>java</module><module>tests/maven</module></modules></project>";

const CORE: &str = "tests/maven/core";
const APP: &str = "tests/maven/app";

struct Build {
    succeeded: bool,
    log: String,
}

#[test]
fn builds_a_project_with_two_modules() {
    let project = Sandbox::with(&[("pom.xml", REACTOR)]);
    for folder in ["java", "tests/maven"] {
        let sources = files_under(&in_repository(folder)).into_iter().filter(|(name, _)| !name.contains("target/"));
        sources.for_each(|(name, bytes)| project.write(format!("{folder}/{name}"), bytes));
    }
    the_compiler_and_the_tests_use_the_output(&project);
    only_a_changed_module_is_done_again(&project);
    errors_fail_the_build(&project);
    skipping_compiles_the_originals(&project);
}

fn the_compiler_and_the_tests_use_the_output(project: &Sandbox) {
    // The section sign is one byte in the module's encoding, which is not valid UTF-8.
    project.write(format!("{APP}/src/main/java/app/Sign.java"), b"package app; class Sign { char c = '\xa7'; }");
    let sources = project.files(format!("{CORE}/src"));
    mvn(project, &["package"]).succeeds().says("Tests run: 2, Failures: 0, Errors: 0").says("1 changed");
    assert_eq!(project.files(format!("{CORE}/src")), sources);
    assert!(calls_the_support(project));
    let stamp = project.read(format!("{APP}/target/plait/transform.stamp"));
    for flag in ["--release=11", "--encoding=windows-1252", "core-0.1.0.jar", "--keep-lines=true"] {
        assert!(stamp.contains(flag), "{flag} is not in {stamp}");
    }
}

fn only_a_changed_module_is_done_again(project: &Sandbox) {
    std::fs::remove_file(project.path(format!("{APP}/src/main/java/app/Sign.java"))).unwrap();
    // Naming two phases runs the goals twice, the second time with the output as the project's source folder.
    let build = mvn(project, &["compile", "package"]).succeeds();
    let (worked, rested) = (build.log.matches(" read, ").count(), build.log.matches("Nothing to transform").count());
    assert_eq!((worked, rested), (1, 3), "{}", build.log);
    assert!(!project.path(format!("{APP}/target/plait/sources/app/Sign.java")).exists());
}

fn errors_fail_the_build(project: &Sandbox) {
    let (broken, bounded) = (format!("{CORE}/src/main/java/Broken.java"), format!("{CORE}/src/main/java/Bounded.java"));
    project.write(&broken, samples::BROKEN);
    project
        .write(&bounded, "class Bounded {\n  int n;\n  @plait.annotation.Effects(\"none\")\n  void f() { n++; }\n}\n");
    let build = mvn(project, &["compile"]).fails();
    let has = |level: &str, place: &str| build.log.lines().any(|line| line.starts_with(level) && line.contains(place));
    assert!(has("[WARNING] ", "Broken.java:[4,16] ") && has("[ERROR] ", "Bounded.java:[4,"), "{}", build.log);
    [broken, bounded].iter().for_each(|file| std::fs::remove_file(project.path(file)).unwrap());
    mvn(project, &["compile", "-Dplait.executable=no-such-program"]).fails().says("cargo install");
}

fn skipping_compiles_the_originals(project: &Sandbox) {
    mvn(project, &["compile", "-Dplait.skip", "-Dplait.executable=no-such-program"]).succeeds();
    assert!(!calls_the_support(project));
}

fn calls_the_support(project: &Sandbox) -> bool {
    let class = &project.files(format!("{CORE}/target/classes"))["core/Roots.class"];
    String::from_utf8_lossy(class).contains("plait/runtime/example_core/")
}

/// Runs Maven with `transform` on the `PATH`.
fn mvn(project: &Sandbox, args: &[&str]) -> Build {
    let programs = std::path::Path::new(env!("CARGO_BIN_EXE_transform")).with_file_name("");
    let path = std::env::var_os("PATH").unwrap_or_default();
    let output = Command::new("mvn")
        .args(["--batch-mode", "--no-transfer-progress"])
        .args(args)
        .current_dir(project.path(""))
        .env("PATH", std::env::join_paths([programs].into_iter().chain(std::env::split_paths(&path))).unwrap())
        .env("MAVEN_OPTS", "-Xshare:auto -XX:TieredStopAtLevel=1 -XX:+UseSerialGC")
        .output()
        .expect("mvn is on the PATH");
    Build {
        succeeded: output.status.success(),
        log: String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).into(),
    }
}

impl Build {
    #[track_caller]
    fn succeeds(self) -> Build {
        assert!(self.succeeded, "{}", self.log);
        self
    }

    #[track_caller]
    fn fails(self) -> Build {
        assert!(!self.succeeded, "{}", self.log);
        self
    }

    #[track_caller]
    fn says(self, message: &str) -> Build {
        assert!(self.log.contains(message), "`{message}` is not in:\n{}", self.log);
        self
    }
}
