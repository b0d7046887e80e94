//! Puts Plait's own Java sources on disk: by `transform runtime`, or beside inputs that are rewritten in place.

use super::project::Project;
use super::{Failure, Result, console};
use crate::driver::{Outcome, support};
use crate::options::Options;
use crate::report::counted;
use crate::source::{NewFile, Worth, write_files};
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

#[derive(clap::Args)]
pub struct Args {
    /// The source root to write them under
    #[arg(short, long, value_name = "DIR")]
    output: PathBuf,
    /// The package of the run-time support
    #[arg(long, value_name = "NAME", default_value = support::RUNTIME_PACKAGE)]
    runtime_package: String,
}

const BUILD_FILES: [&str; 3] = ["pom.xml", "build.gradle", "build.gradle.kts"];

pub fn run(args: Args) -> Result {
    let options = Options { runtime_package: Some(args.runtime_package.clone()), ..Options::default() };
    options.validate().map_err(Failure::Usage)?;
    let sources = support::runtime(&args.runtime_package).into_iter().chain(support::annotations());
    let files: Vec<_> = sources.map(|file| NewFile::new(args.output.join(file.name), file.text.into_bytes())).collect();
    write_files(&files, Worth::Derived, &|_| false)?;
    for path in support::retired(&args.runtime_package).map(|name| args.output.join(name)).filter(|it| it.is_file()) {
        console::warning(&format!("{} is from an earlier version of the support; delete it", path.display()));
    }
    console::tell(&format!("{} written under {}\n", counted(files.len(), "file"), args.output.display()));
    Ok(())
}

/// The run-time support that the rewritten inputs lack, at real paths.
/// Each Maven or Gradle module compiles by itself, so each gets a copy, in the first of its source roots that needs one.
pub fn beside_inputs(project: &Project, outcome: &Outcome) -> Vec<NewFile<'static>> {
    let program = project.program();
    let mut files = Vec::new();
    for need in support::runtime_needs(program, outcome) {
        let mut roots = BTreeMap::new();
        for &user in &need.users {
            let path = &project.input(user).real;
            let root = support::source_root(program, user, path).or(path.parent()).unwrap_or(path);
            roots.entry(root).or_insert(user);
        }
        let mut homes = BTreeMap::new();
        for (root, user) in roots {
            homes.entry(build_module(root)).or_insert((root, program.file(user)));
        }
        for (root, user) in homes.into_values() {
            files
                .extend(need.files.iter().map(|it| NewFile::new(root.join(&it.name), user.encode_companion(&it.text))));
        }
    }
    files
}

fn build_module(root: &Path) -> Option<&Path> {
    root.ancestors().find(|folder| BUILD_FILES.iter().any(|name| folder.join(name).is_file()))
}
