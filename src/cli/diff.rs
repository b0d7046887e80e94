//! `--diff`: a unified diff of bytes, so that applying it gives exactly what `--in-place` writes.

use super::project::Project;
use super::{Result, console, runtime};
use crate::driver::Outcome;
use crate::source::{NewFile, real_path, relative_to, slashed};
use similar::udiff::UnifiedHunkHeader;
use similar::{Algorithm, ChangeTag};
use std::fs;
use std::path::{Path, PathBuf};

const CONTEXT_LINES: usize = 3;

pub fn print(project: &Project, outcome: &Outcome) -> Result {
    let mut files = runtime::beside_inputs(project, outcome);
    files.extend(outcome.changed.iter().map(|(&id, edited)| NewFile::new(&project.input(id).real, &edited.bytes)));
    let base = base_folder(project, &files)?;
    let mut patch = Vec::new();
    for file in &files {
        append(&mut patch, &relative_to(&file.path, &base), fs::read(&file.path).ok().as_deref(), &file.bytes);
    }
    console::print(patch)
}

/// The folder that the patch's paths count from. `git apply` refuses a path that climbs out of the current one.
fn base_folder(project: &Project, files: &[NewFile]) -> Result<PathBuf> {
    let holds_all = |folder: &&Path| files.iter().all(|file| file.path.starts_with(folder));
    let current = real_path(Path::new("."))?;
    let Some(first) = project.inputs.java.first().filter(|_| !holds_all(&current.as_path())) else {
        return Ok(current);
    };
    let base = first.real.ancestors().skip(first.name.components().count().max(1)).find(holds_all).unwrap_or(&current);
    console::note(&format!("apply the patch in {}", base.display()));
    Ok(base.to_owned())
}

fn append(patch: &mut Vec<u8>, path: &Path, old: Option<&[u8]>, new: &[u8]) {
    if old == Some(new) {
        return;
    }
    let before = if old.is_some() { label("a", path) } else { "/dev/null".to_owned() };
    patch.extend(format!("--- {before}\n+++ {}\n", label("b", path)).bytes());
    let [old, new] =
        [old.unwrap_or_default(), new].map(|it| it.split_inclusive(|&byte| byte == b'\n').collect::<Vec<_>>());
    let steps = similar::capture_diff_slices(Algorithm::Patience, &old, &new);
    for hunk in similar::group_diff_ops(steps, CONTEXT_LINES) {
        patch.extend(format!("{}\n", UnifiedHunkHeader::new(&hunk)).bytes());
        for change in hunk.iter().flat_map(|step| step.iter_changes(&old, &new)) {
            patch.push(match change.tag() {
                ChangeTag::Equal => b' ',
                ChangeTag::Delete => b'-',
                ChangeTag::Insert => b'+',
            });
            patch.extend(change.value());
            if !change.value().ends_with(b"\n") {
                patch.extend(b"\n\\ No newline at end of file\n");
            }
        }
    }
}

/// A file's name in a header, quoted as git does.
fn label(side: &str, path: &Path) -> String {
    let name = format!("{side}/{}", slashed(path));
    let is_special = |byte: u8| byte.is_ascii_control() || b"\"\\".contains(&byte);
    if !name.bytes().any(is_special) {
        return if name.contains(' ') { name + "\t" } else { name };
    }
    let quote =
        |byte: u8| if is_special(byte) || !byte.is_ascii() { format!("\\{byte:03o}") } else { char::from(byte).into() };
    format!("\"{}\"", name.bytes().map(quote).collect::<String>())
}
