//! Class files on disk: the JDK's, then those of the class path.
//!
//! Every class file has a number that depends only on what is on disk. Opening lists names; bytes are read on demand.
//! The first file of a name wins, as for `javac`.

use super::jimage::Image;
use memmap2::Mmap;
use rustc_hash::FxHashMap;
use std::borrow::Cow;
use std::io::{self, Cursor, Read};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use zip::ZipArchive;

#[derive(Default)]
pub struct ClassPath {
    image: Option<(PathBuf, Image)>,
    jars: Vec<(PathBuf, ZipArchive<Cursor<SharedBytes>>)>,
    /// Numbered after the image's slots.
    entries: Vec<(Arc<str>, Place)>,
    numbers: FxHashMap<Arc<str>, usize>,
    /// The numbers below this are the JDK's.
    jdk_end: usize,
    /// What could not be opened, and why.
    pub warnings: Vec<String>,
}

/// No class file is near this size; the limit stops a crafted jar from filling memory.
const MAX_CLASS_BYTES: u64 = 64 << 20;

enum Place {
    File(PathBuf),
    Jar { jar: usize, index: usize },
}

#[derive(Clone)]
struct SharedBytes(Arc<Mmap>);

impl AsRef<[u8]> for SharedBytes {
    fn as_ref(&self) -> &[u8] {
        &self.0
    }
}

impl ClassPath {
    /// The JDK that `JAVA_HOME` names, or else that of `javac` or `java` on `PATH`.
    pub fn find_jdk() -> Option<PathBuf> {
        let folders: Vec<PathBuf> = std::env::split_paths(&std::env::var_os("PATH").unwrap_or_default()).collect();
        let programs = ["javac", "java"].into_iter().flat_map(|program| {
            folders.iter().map(move |folder| folder.join(program).with_extension(std::env::consts::EXE_EXTENSION))
        });
        let homes = programs.filter_map(|program| Some(program.canonicalize().ok()?.parent()?.parent()?.to_owned()));
        let named = std::env::var_os("JAVA_HOME").filter(|home| !home.is_empty()).map(PathBuf::from);
        named.into_iter().chain(homes).find(|home| jdk_classes(home).is_some())
    }

    /// Each of `paths` is a folder, a jar, or `folder/*` for the jars in a folder.
    pub fn open(jdk: Option<&Path>, paths: &[PathBuf]) -> ClassPath {
        let mut class_path = ClassPath::default();
        if let Some(classes) = jdk.and_then(jdk_classes) {
            let outcome = class_path.add_jdk(&classes);
            class_path.warn(&classes, outcome);
        }
        class_path.jdk_end = class_path.count();
        for path in paths {
            let outcome = class_path.add(path);
            class_path.warn(path, outcome);
        }
        class_path
    }

    /// Every class file has a number below this.
    pub fn count(&self) -> usize {
        self.image_slots() + self.entries.len()
    }

    pub fn is_jdk(&self, number: usize) -> bool {
        number < self.jdk_end
    }

    /// By a name such as `java/util/Map$Entry`.
    pub fn find(&self, name: &str) -> Option<usize> {
        self.image.as_ref().and_then(|(_, image)| image.find_class(name)).or_else(|| self.numbers.get(name).copied())
    }

    /// The inverse of [`ClassPath::find`].
    pub fn name(&self, number: usize) -> Option<String> {
        match number.checked_sub(self.image_slots()) {
            Some(entry) => Some(self.entries[entry].0.to_string()),
            None => self.image.as_ref()?.1.class_name(number),
        }
    }

    /// The class file, or the jar or image and the name in it, for a message.
    pub fn describe(&self, number: usize) -> String {
        let container = match number.checked_sub(self.image_slots()).map(|entry| &self.entries[entry].1) {
            Some(Place::File(path)) => return path.display().to_string(),
            Some(Place::Jar { jar, .. }) => self.jars[*jar].0.as_path(),
            None => self.image.as_ref().map_or(Path::new(""), |(path, _)| path),
        };
        format!("{}({}.class)", container.display(), self.name(number).unwrap_or_default())
    }

    pub fn read(&self, number: usize) -> io::Result<Cow<'_, [u8]>> {
        let Some(entry) = number.checked_sub(self.image_slots()) else {
            let bytes = self.image.as_ref().and_then(|(_, image)| image.read(number));
            return bytes.ok_or_else(|| io::Error::other("damaged or compressed in an unknown way"));
        };
        let mut bytes = Vec::new();
        match &self.entries[entry].1 {
            Place::File(path) => std::fs::File::open(path)?.take(MAX_CLASS_BYTES).read_to_end(&mut bytes)?,
            Place::Jar { jar, index } => {
                self.jars[*jar].1.clone().by_index(*index)?.take(MAX_CLASS_BYTES).read_to_end(&mut bytes)?
            }
        };
        Ok(Cow::Owned(bytes))
    }

    /// The `module-info.class` of one of the JDK's modules.
    pub fn module_info(&self, module: &str) -> Option<Cow<'_, [u8]>> {
        let (_, image) = self.image.as_ref()?;
        image.read(image.find_module_info(module)?)
    }

    fn image_slots(&self) -> usize {
        self.image.as_ref().map_or(0, |(_, image)| image.slots())
    }

    fn warn(&mut self, path: &Path, outcome: io::Result<()>) {
        if let Err(error) = outcome {
            self.warnings.push(format!("{}: {error}; its classes are unknown", path.display()));
        }
    }

    fn add_jdk(&mut self, classes: &Path) -> io::Result<()> {
        if is_jar(classes) {
            return self.add_jar(classes);
        }
        let image = Image::new(map_file(classes)?).ok_or_else(|| io::Error::other("not a JDK image"))?;
        let object = image.find_class("java/lang/Object").and_then(|slot| image.read(slot));
        if !object.is_some_and(|bytes| bytes.starts_with(&[0xCA, 0xFE, 0xBA, 0xBE])) {
            return Err(io::Error::other("java.lang.Object cannot be read from it"));
        }
        self.image = Some((classes.to_owned(), image));
        Ok(())
    }

    fn add(&mut self, path: &Path) -> io::Result<()> {
        let or_here = |path: &Path| if path.as_os_str().is_empty() { PathBuf::from(".") } else { path.to_owned() };
        if path.file_name().is_some_and(|name| name == "*") {
            let listing = std::fs::read_dir(or_here(path.parent().unwrap_or(path)))?;
            let mut jars: Vec<PathBuf> =
                listing.flatten().map(|entry| entry.path()).filter(|jar| is_jar(jar)).collect();
            jars.sort();
            for jar in jars {
                let outcome = self.add_jar(&jar);
                self.warn(&jar, outcome);
            }
            return Ok(());
        }
        let path = or_here(path);
        if !path.is_dir() {
            return self.add_jar(&path);
        }
        let listing = walkdir::WalkDir::new(&path).follow_links(true).sort_by_file_name().into_iter().flatten();
        for file in listing.filter(|file| file.file_type().is_file()) {
            let relative = file.path().strip_prefix(&path).ok().and_then(Path::to_str);
            if let Some(name) = relative.and_then(|name| name.strip_suffix(".class")) {
                self.add_entry(&name.replace(std::path::MAIN_SEPARATOR, "/"), Place::File(file.path().to_owned()));
            }
        }
        Ok(())
    }

    /// All versions of a class in a multi-release jar have one interface, so a later one counts only where there is no
    /// base version.
    fn add_jar(&mut self, path: &Path) -> io::Result<()> {
        let archive = ZipArchive::new(Cursor::new(SharedBytes(Arc::new(map_file(path)?))))?;
        let jar = self.jars.len();
        let mut versioned = Vec::new();
        for index in 0..archive.len() {
            let Some(Ok(file)) = archive.name_for_index(index) else { continue };
            let Some(name) = file.strip_suffix(".class") else { continue };
            match name.strip_prefix("META-INF/versions/").and_then(|rest| rest.split_once('/')) {
                Some((_, name)) => versioned.push((name.to_owned(), index)),
                None => self.add_entry(name, Place::Jar { jar, index }),
            }
        }
        for (name, index) in versioned {
            self.add_entry(&name, Place::Jar { jar, index });
        }
        self.jars.push((path.to_owned(), archive));
        Ok(())
    }

    fn add_entry(&mut self, name: &str, place: Place) {
        if !self.numbers.contains_key(name) {
            let name: Arc<str> = name.into();
            self.numbers.insert(name.clone(), self.count());
            self.entries.push((name, place));
        }
    }
}

fn map_file(path: &Path) -> io::Result<Mmap> {
    if !std::fs::metadata(path)?.is_file() {
        return Err(io::Error::other("not a regular file"));
    }
    // SAFETY: the mapping is only read, with every offset checked. Like the JVM, Plait relies on nobody truncating a
    // jar or the JDK while it runs.
    unsafe { Mmap::map(&std::fs::File::open(path)?) }
}

fn jdk_classes(home: &Path) -> Option<PathBuf> {
    ["lib/modules", "jre/lib/rt.jar", "lib/rt.jar"].iter().map(|file| home.join(file)).find(|file| file.is_file())
}

fn is_jar(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("jar"))
}
