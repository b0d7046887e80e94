//! `-o DIR`: a complete source tree, kept up to date over repeated runs.
//!
//! It never replaces an input, and never lets one source take another's place.

use super::manifest::Manifest;
use super::project::Project;
use super::{Failure, Result, console, lombok};
use crate::driver::{Outcome, support};
use crate::source::{FileId, Input, Inputs, NewFile, Worth, real_path, write_files};
use rustc_hash::FxHashSet;
use std::borrow::Cow;
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::slice;

/// The files of an output tree, by their place in it.
pub type Tree<'a> = BTreeMap<PathBuf, TreeFile<'a>>;

pub struct TreeFile<'a> {
    pub bytes: Cow<'a, [u8]>,
    /// A support source has none.
    pub source: Option<&'a Input>,
}

/// Refuses an output folder that would mix outputs with sources.
pub fn check_folder(folder: &Path, inputs: &[PathBuf]) -> Result {
    let refuse = |why: String| Err(Failure::Usage(format!("the output folder {} {why}", folder.display())));
    if folder.exists() && !folder.is_dir() {
        return refuse("is a file".to_owned());
    }
    let real = real_path(folder)?;
    for input in inputs {
        let (real_input, input) = (real_path(input)?, input.display());
        if real == real_input {
            return refuse("is the input itself; --in-place rewrites that".to_owned());
        }
        if !real.starts_with(&real_input) {
            continue;
        }
        if real.exists() && !Manifest::is_in(&real) && !Inputs::find(slice::from_ref(&real), None)?.java.is_empty() {
            return refuse(format!("is inside the input {input} and holds sources that Plait did not write"));
        }
        console::note(&format!("the output folder {} is inside the input {input}, and is not read", folder.display()));
    }
    Ok(())
}

pub fn write<'a>(project: &'a Project, outcome: &'a Outcome, folder: &Path, report: Option<NewFile<'a>>) -> Result {
    let tree = assemble(project, outcome)?;
    let real_folder = real_path(folder)?;
    let all_inputs = project.inputs.java.iter().chain(&project.inputs.resources);
    let inputs: FxHashSet<&Path> = all_inputs.map(|input| input.real.as_path()).collect();
    let mut manifest = Manifest::describe(&tree, &real_folder);
    let stale = manifest.succeed(Manifest::read(&real_folder), &real_folder, &inputs);

    let place = |(name, file): (PathBuf, TreeFile<'a>)| NewFile {
        path: folder.join(name),
        bytes: file.bytes,
        like: file.source.map(|source| source.path.as_path()),
    };
    let files: Vec<_> = tree.into_iter().map(place).chain([manifest.to_file(folder)]).chain(report).collect();
    write_files(&files, Worth::Derived, &|path| inputs.contains(path))?;
    stale.remove(&real_folder)?;
    lombok::warn_of_other_settings(project, &real_folder);
    Ok(())
}

/// Every source, changed or not; the support sources that they use; and the other files of the input folders.
pub fn assemble<'a>(project: &'a Project, outcome: &'a Outcome) -> Result<Tree<'a>> {
    let program = project.program();
    let mut tree = Tree::new();
    for (index, (file, input)) in program.files().iter().zip(&project.inputs.java).enumerate() {
        let bytes = outcome.changed.get(&FileId(index as u32)).map_or(file.bytes(), |edited| &edited.bytes);
        add(&mut tree, &file.name, bytes.into(), input).map_err(|clash| {
            Failure::Usage(format!("{clash}; name a folder that holds both, or transform them one at a time"))
        })?;
    }
    for (file, user) in support::for_tree(program, outcome) {
        let bytes = program.file(user).encode_companion(&file.text).into();
        tree.entry(file.name).or_insert(TreeFile { bytes, source: None });
    }
    for input in project.inputs.resources.iter().filter(|input| !Manifest::is_one(&input.name)) {
        if let Err(clash) = add(&mut tree, &input.name, input.read()?.into(), input) {
            console::warning(&format!("{clash}; only the first is copied"));
        }
    }
    Ok(tree)
}

/// Fails if the place is taken by other bytes.
fn add<'a>(
    tree: &mut Tree<'a>,
    name: &Path,
    bytes: Cow<'a, [u8]>,
    input: &'a Input,
) -> std::result::Result<(), String> {
    match tree.get(name) {
        None => drop(tree.insert(name.to_owned(), TreeFile { bytes, source: Some(input) })),
        Some(first) if first.bytes == bytes => {}
        Some(first) => {
            let first = first.source.map_or(name, |source| &source.path).display();
            return Err(format!("{first} and {} would both be written to {}", input.path.display(), name.display()));
        }
    }
    Ok(())
}
