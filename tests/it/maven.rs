//! The Maven plugin, run by `mvn` on the project in `tests/maven`. `tools/builds/run_builds.py` runs many more builds.
//!
//! The plugin is built in the same reactor, so nothing is installed into the local repository. Maven is slow to start,
//! so one test takes the project through all its states.

use crate::support::{Sandbox, files_under, in_repository, samples};
use std::process::Command;

const REACTOR: &str = "<project><modelVersion>4.0.0</modelVersion>\
    <groupId>example</groupId><artifactId>reactor</artifactId><version>0</version><packaging>pom</packaging>\
    <modules><module>java/runtime</module><module>java/program</module><module>java/build-core</module>\
    <module>java/maven-plugin</module><module>tests/maven</module></modules></project>";

const CORE: &str = "tests/maven/core";
const APP: &str = "tests/maven/app";
const LIBRARY: &str = "tests/maven/library";
const LIBRARY_JAR: &str = "tests/maven/library/target/library-0.1.0.jar";

/// The first build has written the plugin's descriptor, which takes a while.
const KEEP_DESCRIPTOR: &str = "-Dmaven.plugin.skip";

struct Build {
    succeeded: bool,
    log: String,
}

#[test]
fn builds_a_project_with_three_modules() {
    let project = Sandbox::with(&[("pom.xml", REACTOR)]);
    for folder in ["java", "tests/maven"] {
        let sources = files_under(&in_repository(folder)).into_iter().filter(|(name, _)| !name.contains("target/"));
        sources.for_each(|(name, bytes)| project.write(format!("{folder}/{name}"), bytes));
    }
    // The section sign is one byte in the module's encoding, which is not valid UTF-8.
    project.write(format!("{APP}/src/main/java/app/Sign.java"), b"package app; class Sign { char c = '\xa7'; }");
    let sources = project.files(format!("{CORE}/src"));
    let build = mvn(&project, &["package", "-Dplait.test"]).succeeds().says("Tests run: 3, Failures: 0, Errors: 0");
    assert_eq!(project.files(format!("{CORE}/src")), sources);
    transform_gives_the_compiler_its_output(&project);
    optimise_changes_only_the_jar(&project, build);
    only_what_changed_is_done_again_and_only_transform_fails(&project);
    a_skipped_module_needs_no_program_and_the_next_one_does(&project);
}

fn transform_gives_the_compiler_its_output(project: &Sandbox) {
    assert!(calls_the_support(project, CORE, "core/Roots.class"));
    let arguments = project.read(format!("{APP}/target/plait/transform.args"));
    for flag in ["--release=11", "--encoding=windows-1252", "core-0.1.0.jar", "--keep-lines=true"] {
        assert!(arguments.contains(flag), "{flag} is not in {arguments}");
    }
}

fn optimise_changes_only_the_jar(project: &Sandbox, build: Build) {
    build.says("Cubes is original").says("Cubes is rewritten");
    assert!(!calls_the_support(project, LIBRARY, "library/Cubes.class"));
    assert!(String::from_utf8_lossy(&library_jar(project)).contains("plait/runtime/library_"));
    let size = library_jar(project).len();
    assert!(size <= 40_000, "a jar with one forked loop has {size} bytes");
}

/// The module with the errors comes last, so one build shows both.
fn only_what_changed_is_done_again_and_only_transform_fails(project: &Sandbox) {
    let (broken, bounded) = (format!("{APP}/src/main/java/Broken.java"), format!("{APP}/src/main/java/Bounded.java"));
    project.write(&broken, samples::BROKEN);
    project.write(&bounded, "class Bounded {\n  int n;\n  /*@Effects(\"none\")*/\n  void f() { n++; }\n}\n");
    let jar = library_jar(project);
    // Naming two phases runs the goals twice, the second time with the output as the project's source folder.
    let build =
        mvn(project, &["compile", "package", "-DskipTests", KEEP_DESCRIPTOR]).fails().says("Nothing to optimise");
    assert_eq!(build.log.matches("Nothing to transform").count(), 2, "{}", build.log);
    assert!(library_jar(project) == jar);
    let has = |level: &str, place: &str| build.log.lines().any(|line| line.starts_with(level) && line.contains(place));
    assert!(has("[WARNING] ", "Broken.java:[4,16] ") && has("[ERROR] ", "Bounded.java:[4,"), "{}", build.log);
    [broken, bounded].iter().for_each(|file| std::fs::remove_file(project.path(file)).unwrap());
}

fn a_skipped_module_needs_no_program_and_the_next_one_does(project: &Sandbox) {
    let pom = format!("{CORE}/pom.xml");
    project.write(
        &pom,
        project.read(&pom).replace("</project>", "<properties><plait.skip>true</plait.skip></properties></project>"),
    );
    let build = mvn(project, &["compile", "-pl", APP, "-am", KEEP_DESCRIPTOR, "-Dplait.executable=no-such-program"]);
    build.fails().says("on project app: Plait's program no-such-program").says("cargo install");
    assert!(!calls_the_support(project, CORE, "core/Roots.class"));
}

fn calls_the_support(project: &Sandbox, module: &str, class: &str) -> bool {
    String::from_utf8_lossy(&project.files(format!("{module}/target/classes"))[class]).contains("plait/runtime/")
}

fn library_jar(project: &Sandbox) -> Vec<u8> {
    std::fs::read(project.path(LIBRARY_JAR)).unwrap()
}

/// The reactor makes the program an artifact, and the plugin resolves it.
fn mvn(project: &Sandbox, args: &[&str]) -> Build {
    let output = Command::new("mvn")
        .args(["--batch-mode", "--no-transfer-progress", concat!("-Dplait.program=", env!("CARGO_BIN_EXE_transform"))])
        .args(args)
        .current_dir(project.path(""))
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
