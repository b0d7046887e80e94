//! What a method does with references: the objects that it makes, where it stores things, and the code that it calls.

use super::Subject;

/// One step of an entry. Any of them may be skipped or repeated, in any order. One that gives a value adds an operand
/// after the arguments, which later clauses can name.
#[derive(Clone, Debug, PartialEq)]
pub enum Step {
    /// Gives an empty object of this class, or of one of the JDK's implementations of this interface.
    New(&'static str),
    /// Gives an object of this interface that holds nothing itself, and reads and writes the subject.
    View(&'static str, Subject, Shown),
    /// Runs a function, a stream or a collector, and gives its result.
    Applies(Subject, Vec<Term>),
    /// Calls a method of `Object` on the first term. The second is the argument of `equals`.
    Calls(Hook, Term, Term),
    Stores(Subject, Held, Term),
    /// Looks the term up in a collection or among the keys of a map, in whichever way that one does.
    Finds(Term, Subject),
    /// The same, and then puts it there.
    Adds(Term, Subject),
    /// Takes out what an iterator has come to, which a hash table has to look up.
    Drops(Subject),
    /// Compares the values of the first term, by the second or, where that is null, by their natural order.
    Orders(Term, Term),
    /// Passes the term to a `Formatter`.
    Formats(Term),
    /// Calls any methods of the term, so the entry holds only for the JDK's immutable classes.
    Immutable(Term),
    /// The entry holds only if this supplier is a reference to a constructor of the JDK's, whose object is empty.
    Empty(Subject),
    /// Reads the defaults of the whole JVM, and runs the installed providers of this service.
    Asks(Service),
}

/// Any one of these.
pub type Term = Vec<Source>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Source {
    Null,
    /// A primitive, a box or a `String`.
    Plain,
    Operand(Subject),
    HeldBy(Subject, Held),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Held {
    /// An element of an array, a collection or an `Optional`, or a value of a map or an entry.
    Element,
    Key,
    /// The comparator, or null for the natural order.
    Order,
    /// An end of the range that a view of a sorted collection shows.
    Bound,
    /// What a view is a view of.
    Base,
}

/// What the elements of a view are.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Shown {
    /// Those of its base, whose keys it has too.
    Elements,
    Keys,
    Entries,
}

/// A method that the JDK calls on the objects that it is given.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Hook {
    HashCode,
    Equals,
    ToString,
    CompareTo,
}

/// Something that code from the class path can be installed to provide.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Service {
    Locales,
    Digests,
}

impl Hook {
    /// The class that declares it, and its name.
    pub fn declaration(self) -> (&'static str, &'static str) {
        match self {
            Hook::HashCode => ("java.lang.Object", "hashCode"),
            Hook::Equals => ("java.lang.Object", "equals"),
            Hook::ToString => ("java.lang.Object", "toString"),
            Hook::CompareTo => ("java.lang.Comparable", "compareTo"),
        }
    }
}

impl Step {
    /// Whether it may store the subject itself, or hand it to other code.
    pub fn passes_on(&self, subject: Subject) -> bool {
        let is_in = |term: &Term| term.contains(&Source::Operand(subject));
        match self {
            Step::New(_) | Step::Drops(_) | Step::Empty(_) | Step::Asks(_) => false,
            Step::View(_, base, _) => *base == subject,
            Step::Applies(function, args) => *function == subject || args.iter().any(is_in),
            Step::Calls(_, a, b) | Step::Orders(a, b) => is_in(a) || is_in(b),
            Step::Stores(_, _, term)
            | Step::Finds(term, _)
            | Step::Adds(term, _)
            | Step::Formats(term)
            | Step::Immutable(term) => is_in(term),
        }
    }
}
