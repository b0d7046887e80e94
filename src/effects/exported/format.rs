//! The text of summaries and questions. `docs/open-effects.md` gives the grammar, and `OpenText.java` reads it at run
//! time. A text with any fault, or of another version, has no entries.

use std::fmt;

pub const SUMMARY: &str = "plait-effects 1";
pub const QUESTION: &str = "plait-question 1";
/// The step to each element of an array or list.
pub const ELEMENTS: &str = "[]";

/// A method, a lambda, or one side of a question.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Entry {
    /// The words before the colon.
    pub head: Vec<String>,
    pub clauses: Vec<Clause>,
}

/// One effect. In the text, `R` numbers an operand: for a method, 0 is the receiver and the parameters follow.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Clause<R = u8> {
    Unknown,
    Throws,
    Endless,
    /// With the part.
    Access(Mode, Place<R>, String),
    /// It throws if this is null.
    Needs(Place<R>),
    /// With a `class`, the call runs the method as that class has it, whatever the receiver's.
    Call {
        receiver: Place<R>,
        class: Option<String>,
        method: String,
        args: Vec<Place<R>>,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Mode {
    Reads,
    Writes,
    /// A write that may change which object a path leads to.
    Links,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Place<R = u8> {
    /// An operand, and steps from it.
    Path(R, Vec<String>),
    /// Any object, or null.
    Any,
    /// Any object.
    Some,
    New,
    Static,
    /// An argument that is no reference.
    Primitive,
}

/// The entries, under a header such as [`SUMMARY`].
pub fn print(header: &str, entries: &[Entry]) -> String {
    entries.iter().fold(header.to_owned(), |text, entry| format!("{text}; {entry}"))
}

pub fn parse(header: &str, text: &str) -> Vec<Entry> {
    let mut pieces = text.split("; ");
    let entries = (pieces.next() == Some(header)).then(|| pieces.map(entry).collect::<Option<_>>());
    entries.flatten().unwrap_or_default()
}

impl Entry {
    /// No question allows both.
    pub fn throws_and_is_endless(&self) -> bool {
        self.clauses.contains(&Clause::Throws) && self.clauses.contains(&Clause::Endless)
    }

    /// The methods that it calls on receivers of any class.
    pub fn calls(&self) -> impl Iterator<Item = &str> {
        self.clauses.iter().filter_map(|clause| match clause {
            Clause::Call { class: None, method, .. } => Some(method.as_str()),
            _ => None,
        })
    }
}

impl<R> Clause<R> {
    pub fn is_call(&self) -> bool {
        matches!(self, Clause::Call { .. })
    }

    pub fn is_write(&self) -> bool {
        matches!(self, Clause::Access(Mode::Writes | Mode::Links, ..))
    }

    pub fn places(&self) -> Vec<&Place<R>> {
        match self {
            Clause::Unknown | Clause::Throws | Clause::Endless => Vec::new(),
            Clause::Access(_, place, _) | Clause::Needs(place) => vec![place],
            Clause::Call { receiver, args, .. } => std::iter::once(receiver).chain(args).collect(),
        }
    }

    /// The same clause, with each path replaced.
    pub fn map<S>(&self, path: &mut dyn FnMut(&R, &[String]) -> Place<S>) -> Clause<S> {
        let mut map = |place: &Place<R>| match place {
            Place::Path(root, steps) => path(root, steps),
            Place::Any => Place::Any,
            Place::Some => Place::Some,
            Place::New => Place::New,
            Place::Static => Place::Static,
            Place::Primitive => Place::Primitive,
        };
        match self {
            Clause::Unknown => Clause::Unknown,
            Clause::Throws => Clause::Throws,
            Clause::Endless => Clause::Endless,
            Clause::Access(mode, place, part) => Clause::Access(*mode, map(place), part.clone()),
            Clause::Needs(place) => Clause::Needs(map(place)),
            Clause::Call { receiver, class, method, args } => Clause::Call {
                receiver: map(receiver),
                class: class.clone(),
                method: method.clone(),
                args: args.iter().map(map).collect(),
            },
        }
    }
}

impl fmt::Display for Entry {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let clauses: Vec<String> = self.clauses.iter().map(Clause::to_string).collect();
        write!(out, "{}: {}", self.head.join(" "), if clauses.is_empty() { "none".into() } else { clauses.join(", ") })
    }
}

impl fmt::Display for Clause {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Clause::Unknown => write!(out, "unknown"),
            Clause::Throws => write!(out, "throws"),
            Clause::Endless => write!(out, "endless"),
            Clause::Access(Mode::Reads, place, part) => write!(out, "reads {place} {part}"),
            Clause::Access(Mode::Writes, place, part) => write!(out, "writes {place} {part}"),
            Clause::Access(Mode::Links, place, part) => write!(out, "links {place} {part}"),
            Clause::Needs(place) => write!(out, "needs {place}"),
            Clause::Call { receiver, class, method, args } => {
                match class {
                    Some(class) => write!(out, "runs {receiver} {class} {method}")?,
                    None => write!(out, "calls {receiver} {method}")?,
                }
                args.iter().try_for_each(|arg| write!(out, " {arg}"))
            }
        }
    }
}

impl fmt::Display for Place {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Place::Path(operand, steps) => {
                write!(out, "{operand}")?;
                steps.iter().try_for_each(|step| write!(out, "/{step}"))
            }
            Place::Any => write!(out, "any"),
            Place::Some => write!(out, "some"),
            Place::New => write!(out, "new"),
            Place::Static => write!(out, "static"),
            Place::Primitive => write!(out, "-"),
        }
    }
}

fn entry(text: &str) -> Option<Entry> {
    let (head, body) = text.split_once(": ")?;
    let clauses = body.split(", ").filter(|&text| text != "none").map(|text| clause(&words(text, ' ')?));
    Some(Entry { head: words(head, ' ')?, clauses: clauses.collect::<Option<_>>()? })
}

fn clause(words: &[String]) -> Option<Clause> {
    let call = |receiver: &str, class: Option<&String>, method: &String, args: &[String]| {
        let args = args.iter().map(|arg| place(arg)).collect::<Option<_>>()?;
        Some(Clause::Call { receiver: place(receiver)?, class: class.cloned(), method: method.clone(), args })
    };
    let (verb, rest) = words.split_first()?;
    match (verb.as_str(), rest) {
        ("unknown", []) => Some(Clause::Unknown),
        ("throws", []) => Some(Clause::Throws),
        ("endless", []) => Some(Clause::Endless),
        ("reads", [path, part]) => Some(Clause::Access(Mode::Reads, place(path)?, part.clone())),
        ("writes", [path, part]) => Some(Clause::Access(Mode::Writes, place(path)?, part.clone())),
        ("links", [path, part]) => Some(Clause::Access(Mode::Links, place(path)?, part.clone())),
        ("needs", [path]) => Some(Clause::Needs(place(path)?)),
        ("calls", [receiver, method, args @ ..]) => call(receiver, None, method, args),
        ("runs", [receiver, class, method, args @ ..]) => call(receiver, Some(class), method, args),
        _ => None,
    }
}

fn place(word: &str) -> Option<Place> {
    match word {
        "any" => Some(Place::Any),
        "some" => Some(Place::Some),
        "new" => Some(Place::New),
        "static" => Some(Place::Static),
        "-" => Some(Place::Primitive),
        _ => {
            let pieces = words(word, '/')?;
            let (operand, steps) = pieces.split_first()?;
            Some(Place::Path(operand.parse().ok()?, steps.to_vec()))
        }
    }
}

fn words(text: &str, separator: char) -> Option<Vec<String>> {
    text.split(separator).map(|word| (!word.is_empty()).then(|| word.to_owned())).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use proptest::prelude::*;

    /// Libraries that are in use carry such text, so it must be read for ever.
    const VERSION_1: &str = include_str!("../../../tests/open/version-1.txt");

    fn any_place() -> impl Strategy<Value = Place> {
        let path = (any::<u8>(), prop::collection::vec("[a-z$.^\\[\\]]{1,6}", 0..3));
        let vague = prop::sample::select(vec![Place::Any, Place::Some, Place::New, Place::Static, Place::Primitive]);
        prop_oneof![path.prop_map(|(operand, steps)| Place::Path(operand, steps)), vague]
    }

    fn any_clause() -> impl Strategy<Value = Clause> {
        let mode = prop::sample::select(vec![Mode::Reads, Mode::Writes, Mode::Links]);
        let args = prop::collection::vec(any_place(), 0..3);
        prop_oneof![
            prop::sample::select(vec![Clause::Unknown, Clause::Throws, Clause::Endless]),
            (mode, any_place(), "[a-z.*]{1,6}").prop_map(|(mode, place, part)| Clause::Access(mode, place, part)),
            any_place().prop_map(Clause::Needs),
            (any_place(), prop::option::of("[a-z.]{1,6}"), "[a-z.]{1,6}\\(int,long\\)", args)
                .prop_map(|(receiver, class, method, args)| Clause::Call { receiver, class, method, args }),
        ]
    }

    #[test]
    fn a_stored_summary_of_version_1_loads() {
        let entries = parse(SUMMARY, VERSION_1.trim_end());
        assert_eq!(entries.len(), 6);
        assert_eq!(print(SUMMARY, &entries), VERSION_1.trim_end());
    }

    #[test]
    fn another_version_or_one_bad_clause_leaves_no_entry() {
        for (good, bad) in [("effects 1", "effects 2"), ("effects 1", "effects 11"), ("throws", "sleeps")] {
            assert_eq!(parse(SUMMARY, &VERSION_1.trim_end().replace(good, bad)), []);
        }
    }

    proptest! {
        #[test]
        fn what_is_printed_is_read_back(bodies in prop::collection::vec(prop::collection::vec(any_clause(), 0..5), 0..4)) {
            let entry = |clauses| Entry { head: vec!["method".into(), "A.f()".into()], clauses };
            let entries: Vec<Entry> = bodies.into_iter().map(entry).collect();
            prop_assert_eq!(parse(SUMMARY, &print(SUMMARY, &entries)), entries);
        }

        #[test]
        fn damaged_text_gives_entries_that_print_the_same_again(at in 0..VERSION_1.len(), cut in 0..9usize, put in "[ -~é]{0,3}") {
            let end = (at + cut).min(VERSION_1.len());
            let entries = parse(SUMMARY, format!("{}{put}{}", &VERSION_1[..at], &VERSION_1[end..]).trim_end());
            prop_assert_eq!(parse(SUMMARY, &print(SUMMARY, &entries)), entries);
        }
    }
}
