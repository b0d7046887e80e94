//! Writes a set of files so that each is at every moment either old or new.
//!
//! Every file is first written beside its target under a temporary name, and only then are they all renamed.
//! So a full disk, a read-only file or an interrupt leaves all of them old.

use super::interrupt::Deferral;
use super::paths::{failed, real_path};
use rayon::prelude::*;
use std::borrow::Cow;
use std::fs::{self, File, Metadata};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use tempfile::TempPath;

pub struct NewFile<'a> {
    pub path: PathBuf,
    pub bytes: Cow<'a, [u8]>,
    /// The file whose permissions it takes if it does not exist yet.
    pub like: Option<&'a Path>,
}

/// Whether the files could be made again, should the machine lose power.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Worth {
    Derived,
    Original,
}

impl<'a> NewFile<'a> {
    pub fn new(path: impl Into<PathBuf>, bytes: impl Into<Cow<'a, [u8]>>) -> NewFile<'a> {
        NewFile { path: path.into(), bytes: bytes.into(), like: None }
    }
}

/// Writes through links, keeps permissions, and leaves alone a file that already has the right bytes.
/// It refuses to replace a file whose real path `is_input` accepts.
pub fn write_files(files: &[NewFile], worth: Worth, is_input: &(dyn Fn(&Path) -> bool + Sync)) -> io::Result<()> {
    let deferral = Deferral::begin();
    let stage_one =
        |file| deferral.check().and_then(|()| stage(file, worth, is_input).map_err(failed("write", &file.path)));
    let staged: Vec<io::Result<Staged>> = files.par_iter().map(stage_one).collect();
    let staged = staged.into_iter().collect::<io::Result<Vec<_>>>();
    let staged = staged.map_err(|error| io::Error::new(error.kind(), format!("{error}; no file was changed")))?;
    for (file, staged) in files.iter().zip(staged) {
        let done = match staged {
            Staged::UpToDate => Ok(()),
            Staged::Beside { temporary, target } => temporary.persist(target).map_err(|failure| failure.error),
            Staged::Stream => {
                File::options().append(true).open(&file.path).and_then(|mut to| to.write_all(&file.bytes))
            }
        };
        done.map_err(failed("write", &file.path))?;
    }
    Ok(())
}

enum Staged {
    UpToDate,
    Beside {
        temporary: TempPath,
        target: PathBuf,
    },
    /// A pipe or a device, which cannot be replaced.
    Stream,
}

fn stage(file: &NewFile, worth: Worth, is_input: &dyn Fn(&Path) -> bool) -> io::Result<Staged> {
    let old = fs::metadata(&file.path).ok();
    let target = if old.is_some() { real_path(&file.path)? } else { file.path.clone() };
    if let Some(old) = &old {
        if old.is_dir() {
            return Err(io::Error::other("it is a folder"));
        }
        if !old.is_file() || ["/dev/stdout", "/dev/stderr", "/dev/fd"].iter().any(|it| file.path.starts_with(it)) {
            return Ok(Staged::Stream);
        }
        if is_input(&target) {
            return Err(io::Error::other("it is one of the inputs, which only --in-place rewrites"));
        }
        if old.len() == file.bytes.len() as u64 && fs::read(&target).is_ok_and(|bytes| bytes == *file.bytes) {
            return Ok(Staged::UpToDate);
        }
        if old.permissions().readonly() {
            return Err(io::Error::other("it is read-only"));
        }
    }
    let folder = target.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    if !folder.is_dir() {
        fs::create_dir_all(folder)?;
    }
    let like = file.like.and_then(|path| fs::metadata(path).ok());
    let create = |path: &Path| create_like(path, old.as_ref().or(like.as_ref()));
    let (mut new, temporary) = tempfile::Builder::new().prefix(".plait-").make_in(folder, create)?.into_parts();
    new.write_all(&file.bytes)?;
    if let Some(old) = &old {
        keep_owner(&new, old);
        new.set_permissions(old.permissions())?;
        if worth == Worth::Original {
            new.sync_data()?;
        }
    }
    Ok(Staged::Beside { temporary, target })
}

/// Creates a file that its owner can write and that is otherwise no more open than `like`.
#[cfg(unix)]
fn create_like(path: &Path, like: Option<&Metadata>) -> io::Result<File> {
    use std::os::unix::fs::{MetadataExt, OpenOptionsExt};
    File::options().write(true).create_new(true).mode(like.map_or(0o666, |like| like.mode() & 0o777 | 0o200)).open(path)
}

#[cfg(not(unix))]
fn create_like(path: &Path, _like: Option<&Metadata>) -> io::Result<File> {
    File::create_new(path)
}

/// Only a privileged user may give a file away, so failure is no error.
#[cfg(unix)]
fn keep_owner(new: &File, old: &Metadata) {
    use std::os::unix::fs::{MetadataExt, fchown};
    let _ = fchown(new, Some(old.uid()), Some(old.gid())).or_else(|_| fchown(new, None, Some(old.gid())));
}

#[cfg(not(unix))]
fn keep_owner(_new: &File, _old: &Metadata) {}
