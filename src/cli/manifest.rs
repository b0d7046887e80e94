//! The record, kept in an output folder, of what Plait wrote there and from which sources.
//!
//! A file is deleted only if the record lists it, its bytes are still the recorded ones, and its source is gone
//! or now has another place. So runs on different inputs can share a folder, and a user's files are safe in it.

use super::console;
use super::tree::Tree;
use crate::report::pretty;
use crate::source::{Input, NewFile, failed, real_path, relative_to, slashed};
use rustc_hash::{FxHashMap, FxHashSet};
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;
use std::path::{Component, Path, PathBuf};
use std::{fs, io};

const FILE_NAME: &str = ".plait-manifest.json";
const VERSION: u32 = 1;

#[derive(Serialize, Deserialize)]
pub struct Manifest {
    version: u32,
    files: BTreeMap<String, Entry>,
}

/// Outputs of an earlier run that no source accounts for.
pub struct Stale(Vec<(String, Entry)>);

#[derive(Serialize, Deserialize)]
struct Entry {
    /// Relative to the output folder. A support source has none.
    source: Option<String>,
    /// The length and the CRC-32.
    checksum: String,
}

impl Manifest {
    pub fn is_in(folder: &Path) -> bool {
        folder.join(FILE_NAME).is_file()
    }

    pub fn is_one(path: &Path) -> bool {
        path.ends_with(FILE_NAME)
    }

    /// An empty one if the folder has none that this version can read.
    pub fn read(folder: &Path) -> Manifest {
        let path = folder.join(FILE_NAME);
        let parsed = fs::read(&path).ok().and_then(|bytes| {
            let parsed = serde_json::from_slice::<Manifest>(&bytes).ok().filter(|it| it.version == VERSION);
            if parsed.is_none() {
                console::warning(&format!("{} is damaged or from a later Plait, and is ignored", path.display()));
            }
            parsed
        });
        parsed.unwrap_or(Manifest { version: VERSION, files: BTreeMap::new() })
    }

    /// `folder` is the real path that the tree is written to.
    pub fn describe(tree: &Tree, folder: &Path) -> Manifest {
        let mut origins = Origins::default();
        let entries = tree.iter().map(|(name, file)| {
            let checksum = checksum(&file.bytes);
            let source = file.source.and_then(|input| origins.of(input, &checksum));
            (slashed(name), Entry { source: source.map(|source| slashed(&relative_to(&source, folder))), checksum })
        });
        Manifest { version: VERSION, files: entries.collect() }
    }

    /// Takes over the entries of `earlier` that belong to other inputs, and returns the rest of what it no longer lists.
    pub fn succeed(&mut self, earlier: Manifest, folder: &Path, inputs: &FxHashSet<&Path>) -> Stale {
        let is_input = |path: &Path| path.canonicalize().is_ok_and(|real| inputs.contains(real.as_path()));
        let is_inside = |name: &str| Path::new(name).components().all(|part| matches!(part, Component::Normal(_)));
        let is_foreign = |(_, entry): &(String, Entry)| {
            entry.source.as_ref().map(|source| folder.join(source)).is_some_and(|it| it.exists() && !is_input(&it))
        };
        let dropped = earlier.files.into_iter().filter(|(name, _)| !self.files.contains_key(name));
        let (mut kept, mut stale): (Vec<_>, Vec<_>) =
            dropped.filter(|(name, _)| is_inside(name) && !is_input(&folder.join(name))).partition(is_foreign);
        if !kept.is_empty() {
            kept.extend(stale.extract_if(.., |(_, entry)| entry.source.is_none()));
        }
        self.files.extend(kept);
        Stale(stale)
    }

    pub fn to_file(&self, folder: &Path) -> NewFile<'static> {
        NewFile::new(folder.join(FILE_NAME), pretty(self).into_bytes())
    }
}

impl Stale {
    /// Also removes the folders that this leaves empty.
    pub fn remove(self, folder: &Path) -> io::Result<()> {
        for (name, entry) in self.0 {
            let path = folder.join(name);
            let Ok(bytes) = fs::read(&path) else { continue };
            if checksum(&bytes) != entry.checksum || real_path(&path)? != path {
                console::warning(&format!("{} has lost its source, but was edited and so is kept", path.display()));
                continue;
            }
            fs::remove_file(&path).map_err(failed("remove", &path))?;
            let mut parents = path.ancestors().skip(1).take_while(|&parent| parent != folder);
            parents.all(|parent| fs::remove_dir(parent).is_ok());
        }
        Ok(())
    }
}

/// Traces a file that passes from one output tree into another back to its source,
/// so that transforming an output reproduces the manifest along with everything else.
#[derive(Default)]
struct Origins<'a> {
    manifests: FxHashMap<&'a Path, Manifest>,
}

impl<'a> Origins<'a> {
    fn of(&mut self, input: &'a Input, checksum: &str) -> Option<PathBuf> {
        let depth = input.name.components().count().max(1);
        let root = input.real.ancestors().nth(depth).unwrap_or(&input.real);
        let manifest = self.manifests.entry(root).or_insert_with(|| Manifest::read(root));
        match manifest.files.get(&slashed(&input.name)).filter(|entry| entry.checksum == checksum) {
            Some(entry) => real_path(&root.join(entry.source.as_ref()?)).ok(),
            None => Some(input.real.clone()),
        }
    }
}

fn checksum(bytes: &[u8]) -> String {
    let mut crc = flate2::Crc::new();
    crc.update(bytes);
    format!("{}:{:08x}", bytes.len(), crc.sum())
}
