//! The methods that guards ask about.

use crate::effects::exported::format::{self, Clause, Entry, Place, QUESTION};
use crate::effects::exported::words::{class_in, class_word, method_word};
use crate::effects::exported::{ancestors, imported};
use crate::resolve::{ClassId, MethodId, Program};
use crate::source::{SourceFile, unescape};
use rustc_hash::{FxHashMap, FxHashSet};

#[derive(Default)]
pub struct Asked {
    /// By word, with whether any question lets the method write.
    methods: FxHashMap<String, bool>,
    /// The words of the classes that declare them.
    classes: FxHashSet<String>,
}

impl Asked {
    /// From the new questions, those that the sources hold already, and those of the class path.
    pub fn of<'t>(program: &Program, questions: impl Iterator<Item = &'t String>) -> Asked {
        let mut entries: Vec<Entry> = questions.flat_map(|text| format::parse(QUESTION, text)).collect();
        entries.extend(program.files().iter().flat_map(in_source));
        entries.extend(imported::on_class_path(program));
        let (sides, carried): (Vec<Entry>, Vec<Entry>) = entries.into_iter().partition(|entry| entry.head[0] == "code");
        let mut asked = Asked::default();
        for side in &sides {
            let may_write = !side.head.iter().any(|word| word == "pure");
            for method in side.calls() {
                asked.add(method, may_write);
            }
        }
        while asked.add_calls_of(carried.iter()) {}
        asked
    }

    pub fn is_empty(&self) -> bool {
        self.methods.is_empty()
    }

    /// Asks about what these entries call, where they are asked about themselves. Returns whether that is news.
    pub fn add_calls_of<'e>(&mut self, entries: impl Iterator<Item = &'e Entry>) -> bool {
        let mut is_news = false;
        for entry in entries {
            if let Some(may_write) = self.may_write(entry) {
                entry.calls().for_each(|method| is_news |= self.add(method, may_write));
            }
        }
        is_news
    }

    /// Those that can be called on an object of this class.
    pub fn methods_of(&self, program: &Program, class: ClassId) -> Vec<MethodId> {
        let declarers =
            ancestors(program, class).into_iter().filter(|&each| self.classes.contains(&class_word(program, each)));
        let methods = declarers.flat_map(|each| program.methods_of(each));
        methods.filter(|&method| self.methods.contains_key(&method_word(program, method))).collect()
    }

    /// Whether the entry could satisfy a question. A write to an argument might be one to a new object.
    pub fn could_accept(&self, entry: &Entry) -> bool {
        let is_to_argument =
            |clause: &Clause| matches!(clause.places()[..], [Place::Path(1.., steps)] if steps.is_empty());
        let writes_little = || entry.clauses.iter().all(|clause| !clause.is_write() || is_to_argument(clause));
        !entry.throws_and_is_endless() && (self.may_write(entry) == Some(true) || writes_little())
    }

    /// `None` for the entry of a method that nothing asks about.
    fn may_write(&self, entry: &Entry) -> Option<bool> {
        self.methods.get(entry.head.last()?).copied()
    }

    fn add(&mut self, method: &str, may_write: bool) -> bool {
        let is_news = self.methods.get(method).is_none_or(|&known| may_write && !known);
        if is_news {
            self.methods.insert(method.to_owned(), may_write);
            self.classes.insert(class_in(method).to_owned());
        }
        is_news
    }
}

/// The sides of the questions in a file that has been transformed before.
pub fn in_source(file: &SourceFile) -> impl Iterator<Item = Entry> + '_ {
    let literals = file.text.match_indices(QUESTION).filter_map(|(at, _)| file.text[at..].split('"').next());
    literals.flat_map(|literal| format::parse(QUESTION, &unescape(literal)))
}
