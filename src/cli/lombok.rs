//! Finds the `lombok.config` settings of the inputs, and sees that they hold for copies of the inputs too.

use super::console;
use super::project::Project;
use crate::source::{FileId, Input, NewFile};
use crate::syntax::lombok::Config;
use rustc_hash::FxHashMap;
use std::cell::RefCell;
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::{fs, io};

/// The settings for each of these files.
pub fn configs<'a>(files: impl Iterator<Item = &'a Path>) -> Vec<Config> {
    let texts: RefCell<FxHashMap<PathBuf, Result<String, io::ErrorKind>>> = RefCell::default();
    let read = |path: &Path| {
        let from_disk = || fs::read(path).map(|it| String::from_utf8_lossy(&it).into_owned()).map_err(|it| it.kind());
        texts.borrow_mut().entry(path.to_owned()).or_insert_with(from_disk).clone().map_err(io::Error::from)
    };
    let mut known: FxHashMap<&Path, Config> = FxHashMap::default();
    let folders = files.map(|file| file.parent().unwrap_or(file));
    folders.map(|folder| known.entry(folder).or_insert_with(|| Config::of_folder(folder, &read)).clone()).collect()
}

/// The files that give a copy of the sources in `folder` the settings of the originals.
pub fn config_files(project: &Project, folder: &Path) -> Vec<NewFile<'static>> {
    let place = |file: FileId| folder.join(&project.program().file(file).name).with_file_name(Config::FILE_NAME);
    let all: BTreeMap<PathBuf, Config> =
        concerned(project).map(|(file, _, config)| (place(file), config.clone())).collect();
    all.into_iter().map(|(path, config)| NewFile::new(path, config.to_text().into_bytes())).collect()
}

/// Warns if Lombok would generate other members for the tree in `folder`, a real path, than for the inputs.
pub fn warn_of_other_settings(project: &Project, folder: &Path) {
    let files: Vec<_> = concerned(project).collect();
    let copies: Vec<PathBuf> = files.iter().map(|it| folder.join(&project.program().file(it.0).name)).collect();
    let there = configs(copies.iter().map(PathBuf::as_path));
    if let Some(((_, input, _), _)) = files.iter().zip(there).find(|((.., here), there)| !here.agrees_with(there)) {
        console::warning(&format!(
            "lombok.config gives {} other settings than its copy; put the same lombok.config above {}",
            input.path.display(),
            folder.display()
        ));
    }
}

/// Every file, if one of them uses Lombok.
fn concerned(project: &Project) -> impl Iterator<Item = (FileId, &Input, &Config)> {
    let files = if project.uses_lombok() { project.program().parsed_files() } else { Vec::new() };
    files.into_iter().map(|file| (file, project.input(file), &project.lombok[file.0 as usize]))
}
