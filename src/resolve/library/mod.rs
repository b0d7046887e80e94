//! The classes that are not in the sources: the JDK's and the class path's.
//!
//! Where no JDK is found, the embedded signatures stand in for it. They are numbered after the class path.

mod embedded;
mod signature;
mod summary;

pub use signature::{SignatureReader, type_param_names};
pub use summary::{ANNOTATION, ClassSummary, ENUM, INTERFACE, ModuleSummary, VARARGS};

use super::model::Origin;
use super::program::Environment;
use crate::source::ClassPath;
use embedded::Embedded;
use std::path::Path;
use std::sync::{Mutex, PoisonError};

pub struct Library {
    class_path: ClassPath,
    embedded: Embedded,
    pub release: Option<u32>,
    damaged: Mutex<Vec<String>>,
}

impl Library {
    /// It always has `java.lang.Object`.
    pub fn open(jdk: Option<&Path>, environment: &Environment) -> Library {
        let class_path = ClassPath::open(jdk, &environment.classpath);
        let has_jdk = class_path.find("java/lang/Object").is_some_and(|object| class_path.is_jdk(object));
        let embedded = if has_jdk { Embedded::default() } else { Embedded::load() };
        Library { class_path, embedded, release: environment.release, damaged: Mutex::default() }
    }

    /// Every class has a number below this.
    pub fn count(&self) -> usize {
        self.class_path.count() + self.embedded.count()
    }

    /// By binary name, with dots.
    pub fn find(&self, name: &str) -> Option<usize> {
        let name = name.replace('.', "/");
        self.embedded.find(&name).map(|index| self.class_path.count() + index).or_else(|| self.class_path.find(&name))
    }

    pub fn origin(&self, number: usize) -> Origin {
        if self.class_path.is_jdk(number) || number >= self.class_path.count() {
            Origin::Jdk
        } else {
            Origin::ClassPath
        }
    }

    /// With slashes.
    pub fn name(&self, number: usize) -> String {
        match number.checked_sub(self.class_path.count()) {
            Some(index) => self.embedded.name(index).to_owned(),
            None => self.class_path.name(number).unwrap_or_default(),
        }
    }

    /// `None`, with a warning, for a damaged class file.
    pub fn summary(&self, number: usize) -> Option<ClassSummary> {
        let mut summary = self.read(number)?;
        // Java 9 added `floorMod(long, int)`, which gives calls that already compiled another primitive type.
        if self.release == Some(8) && matches!(&*summary.name, "java/lang/Math" | "java/lang/StrictMath") {
            summary.methods.retain(|method| method.name != "floorMod" || method.signature != "(JI)I");
        }
        Some(summary)
    }

    fn read(&self, number: usize) -> Option<ClassSummary> {
        if let Some(index) = number.checked_sub(self.class_path.count()) {
            return self.embedded.summary(index);
        }
        let bytes = self.class_path.read(number).map_err(|error| error.to_string());
        let cause = match bytes.and_then(|bytes| ClassSummary::parse(&bytes)) {
            Ok(summary) if summary.name == self.name(number) => return Some(summary),
            Ok(summary) => format!("it holds {}", summary.name),
            Err(cause) => cause,
        };
        let warning =
            format!("{}: damaged class file ({cause}); the class is unknown", self.class_path.describe(number));
        self.damaged.lock().unwrap_or_else(PoisonError::into_inner).push(warning);
        None
    }

    pub fn bytes(&self, number: usize) -> Option<Vec<u8>> {
        (number < self.class_path.count()).then(|| self.class_path.read(number).ok()).flatten().map(Into::into)
    }

    pub fn module(&self, name: &str) -> Option<ModuleSummary> {
        match self.class_path.module_info(name) {
            Some(bytes) => ModuleSummary::parse(&bytes),
            None => (name == "java.base").then(Embedded::module),
        }
    }

    pub fn warnings(&self) -> Vec<String> {
        let mut warnings = self.damaged.lock().unwrap_or_else(PoisonError::into_inner).clone();
        warnings.extend_from_slice(&self.class_path.warnings);
        warnings.sort();
        warnings.dedup();
        warnings
    }
}
