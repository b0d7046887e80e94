//! Finds the files under the paths that the user named.
//!
//! Links are followed. A Java file counts once however many ways lead to it, and the order depends only on the names.

use super::paths::{failed, real_path};
use super::{Encoding, SourceFile};
use rustc_hash::FxHashSet;
use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::{fs, io};
use walkdir::WalkDir;

#[derive(Default)]
pub struct Inputs {
    pub java: Vec<Input>,
    /// The other files in the folders.
    pub resources: Vec<Input>,
    pub warnings: Vec<String>,
}

pub struct Input {
    /// As the user named it.
    pub path: PathBuf,
    /// Absolute and free of links.
    pub real: PathBuf,
    /// Relative to the folder that the user named. Empty for a file named by itself.
    pub name: PathBuf,
    root: usize,
    behind_link: bool,
}

const VERSION_CONTROL: [&str; 4] = [".git", ".hg", ".svn", ".jj"];

impl Inputs {
    /// Leaves out the folder whose real path is `output`.
    pub fn find(paths: &[PathBuf], output: Option<&Path>) -> io::Result<Inputs> {
        let mut inputs = Inputs::default();
        for (root, path) in paths.iter().enumerate() {
            let metadata = fs::metadata(path).map_err(failed("read", path))?;
            if metadata.is_dir() {
                inputs.walk(root, path, output)?;
            } else if is_java(path) {
                let (path, real) = (path.clone(), real_path(path)?);
                inputs.java.push(Input { path, real, name: PathBuf::new(), root, behind_link: false });
            } else {
                return Err(io::Error::other(format!("{} is neither a .java file nor a folder", path.display())));
            }
        }
        let direct: FxHashSet<PathBuf> =
            inputs.java.iter().filter(|input| !input.behind_link).map(|input| input.real.clone()).collect();
        let mut seen = FxHashSet::default();
        inputs.java.retain(|it| !(it.behind_link && direct.contains(&it.real)) && seen.insert(it.real.clone()));
        Ok(inputs)
    }

    fn walk(&mut self, root: usize, folder: &Path, output: Option<&Path>) -> io::Result<()> {
        let real_folder = real_path(folder)?;
        // For each folder on the way to the current entry: its real path, and whether a link led there.
        let mut above = vec![(real_folder, false)];
        let mut entries = WalkDir::new(folder).follow_links(true).min_depth(1).sort_by_file_name().into_iter();
        while let Some(entry) = entries.next() {
            let entry = match entry {
                Ok(entry) => entry,
                Err(error) => {
                    self.warnings.push(broken_link(error, folder)?);
                    continue;
                }
            };
            above.truncate(entry.depth());
            let (parent, parent_behind_link) = &above[entry.depth() - 1];
            let behind_link = *parent_behind_link || entry.path_is_symlink();
            let real = if entry.path_is_symlink() { real_path(entry.path())? } else { parent.join(entry.file_name()) };
            let is_ignored = VERSION_CONTROL.iter().any(|name| entry.file_name() == *name);
            if entry.file_type().is_dir() {
                if is_ignored || output == Some(&real) {
                    entries.skip_current_dir();
                }
                above.push((real, behind_link));
            } else if entry.file_type().is_file() && !is_ignored {
                let path = entry.into_path();
                let name = path.strip_prefix(folder).unwrap_or(&path).to_owned();
                let list = if is_java(&path) { &mut self.java } else { &mut self.resources };
                list.push(Input { path, real, name, root, behind_link });
            }
        }
        Ok(())
    }
}

impl Input {
    pub fn read(&self) -> io::Result<Vec<u8>> {
        fs::read(&self.path).map_err(failed("read", &self.path))
    }

    pub fn decode(&self, encoding: Option<Encoding>) -> io::Result<SourceFile> {
        let mut file = SourceFile::from_bytes(&self.path, self.read()?, encoding);
        file.root = self.root;
        file.name.clone_from(&self.name);
        Ok(file)
    }
}

fn is_java(path: &Path) -> bool {
    path.extension() == Some(OsStr::new("java"))
}

/// A warning for a link that loops or leads nowhere. Any other error stays one.
fn broken_link(error: walkdir::Error, folder: &Path) -> io::Result<String> {
    let path = error.path().unwrap_or(folder).to_owned();
    if error.loop_ancestor().is_some() {
        return Ok(format!("{} is a link to a folder above it, and is not followed", path.display()));
    }
    if path.is_symlink() && !path.exists() {
        return Ok(format!("{} is a link that leads to no file, and is left out", path.display()));
    }
    Err(failed("read", &path)(error.into_io_error().unwrap_or_else(|| io::Error::other("the folder changed"))))
}
