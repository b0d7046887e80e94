//! Compiles one version of the program in a scratch folder, for the class path.

use super::launch::{Launcher, jdk_tool};
use crate::cli::project::Project;
use crate::cli::{Failure, Result, console, lombok, tree};
use crate::driver::Outcome;
use crate::source::{NewFile, SourceFile, Worth, failed, slashed, write_files};
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::{env, fs};

pub struct Build {
    pub name: &'static str,
    /// Its classes, its other files, and the user's class path.
    pub classpath: OsString,
}

pub fn compile(project: &Project, outcome: &Outcome, name: &'static str, launcher: &Launcher) -> Result<Build> {
    let folder = launcher.scratch.join(name.replace(' ', "-"));
    let (sources, classes, list) = (folder.join("sources"), folder.join("classes"), folder.join("javac-arguments"));
    let environment = &project.options.environment;
    let entries = [&classes, &sources].into_iter().chain(&environment.classpath);
    let classpath = env::join_paths(entries).map_err(|error| Failure::Usage(format!("the class path: {error}")))?;

    let mut arguments = ["-encoding", "UTF-8", "-nowarn", "-d"].map(PathBuf::from).to_vec();
    arguments.extend([classes.clone(), "-cp".into(), classpath.clone().into()]);
    arguments.extend(environment.release.iter().flat_map(|release| ["--release".into(), release.to_string().into()]));
    if project.uses_lombok() {
        // Since JDK 23, javac looks for annotation processors only when it is told where.
        arguments.extend(["-processorpath".into(), classpath.clone().into()]);
    }
    let mut files = Vec::new();
    for (name, file) in
        tree::assemble(project, outcome)?.into_iter().filter(|(it, _)| !it.ends_with("module-info.java"))
    {
        let path = sources.join(name);
        if path.extension().is_some_and(|extension| extension == "java") {
            // As UTF-8 with no byte-order mark, which javac would reject.
            let decoded = SourceFile::from_bytes(&path, file.bytes.to_vec(), project.encoding);
            let bytes = if decoded.undecodable.is_some() { file.bytes } else { decoded.text.into_bytes().into() };
            files.push(NewFile::new(&path, bytes));
            arguments.push(path);
        } else {
            files.push(NewFile::new(path, file.bytes));
        }
    }
    let configs = lombok::config_files(project, &sources);
    files.retain(|file| configs.iter().all(|config| config.path != file.path));
    files.extend(configs);
    files.push(NewFile::new(&list, arguments.iter().map(|it| quoted(it)).collect::<String>().into_bytes()));
    write_files(&files, Worth::Derived, &|_| false)?;
    fs::create_dir_all(&classes).map_err(failed("write", &classes))?;

    let run = launcher.execute(jdk_tool("javac").arg(format!("@{}", list.display())))?;
    if !run.succeeded {
        console::tell(&(run.stderr.join("\n").replace(&format!("{}/", sources.display()), "") + "\n"));
        return Err(Failure::Input(format!("the {name} does not compile")));
    }
    Ok(Build { name, classpath })
}

/// One line of a javac argument file.
fn quoted(argument: &Path) -> String {
    format!("\"{}\"\n", slashed(argument).replace('\\', "\\\\").replace('"', "\\\"").replace('\n', "\\n"))
}
