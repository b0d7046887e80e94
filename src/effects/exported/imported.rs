//! The summaries and questions in the class files of the class path.

use super::format::{self, Entry, QUESTION, SUMMARY};
use super::words::method_word;
use crate::resolve::{ClassId, MethodId, Origin, Program};
use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};
use std::sync::{Arc, PoisonError, RwLock};

/// The tag of a text in a class file's constant pool, which its length in two bytes follows.
const TEXT_TAG: u8 = 1;

/// For each class that has been looked at, the methods that its summary has.
#[derive(Default)]
pub struct Imported(RwLock<FxHashMap<ClassId, Arc<FxHashSet<String>>>>);

impl Imported {
    /// Whether a class of the class path carries an entry for a method that it declares or inherits.
    pub fn has(&self, program: &Program, class: ClassId, method: MethodId) -> bool {
        if program.class(class).origin != Origin::ClassPath {
            return false;
        }
        let known = self.0.read().unwrap_or_else(PoisonError::into_inner).get(&class).cloned();
        let methods = known.unwrap_or_else(|| {
            let entries = entries_in(&program.class_file(class).unwrap_or_default(), SUMMARY);
            let words = entries.into_iter().filter_map(|entry| match entry.head.as_slice() {
                [kind, word] if kind == "method" => Some(word.clone()),
                _ => None,
            });
            let methods = Arc::new(words.collect::<FxHashSet<_>>());
            self.0.write().unwrap_or_else(PoisonError::into_inner).insert(class, Arc::clone(&methods));
            methods
        });
        !methods.is_empty() && methods.contains(&method_word(program, method))
    }
}

/// The sides of every question on the class path, and the entries of every summary. Class files are read only if one
/// of them is the run-time support's, without which there are no questions.
pub fn on_class_path(program: &Program) -> Vec<Entry> {
    let classes = program.class_path_classes();
    let names: FxHashSet<&str> = classes.iter().map(|class| class.1.as_str()).collect();
    let is_support =
        |name: &&str| name.strip_suffix("/OpenCheck").is_some_and(|at| names.contains(&*format!("{at}/Open")));
    if !names.iter().any(is_support) {
        return Vec::new();
    }
    let entries = |&(class, _): &(ClassId, String)| {
        let bytes = program.class_file(class).unwrap_or_default();
        [entries_in(&bytes, QUESTION), entries_in(&bytes, SUMMARY)].concat()
    };
    classes.par_iter().flat_map_iter(entries).collect()
}

/// The entries of the texts with this header in a class file.
fn entries_in(bytes: &[u8], header: &str) -> Vec<Entry> {
    let text_at = |at: usize| match bytes[at..] {
        [TEXT_TAG, high, low, ref rest @ ..] if rest.starts_with(header.as_bytes()) => {
            std::str::from_utf8(rest.get(..usize::from(u16::from_be_bytes([high, low])))?).ok()
        }
        _ => None,
    };
    (0..bytes.len()).filter_map(text_at).flat_map(|text| format::parse(header, text)).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_text_is_found_only_if_it_is_whole() {
        let text = "plait-effects 1; method A.f(): none";
        let bytes = [&[0xca, 0xfe, TEXT_TAG, 0, text.len() as u8], text.as_bytes(), b", more"].concat();
        assert_eq!(format::print(SUMMARY, &entries_in(&bytes, SUMMARY)), text);
        (0..text.len() + 5).for_each(|length| assert_eq!(entries_in(&bytes[..length], SUMMARY), []));
    }
}
