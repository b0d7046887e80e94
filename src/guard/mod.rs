//! Facts that are cheap to test at run time, and what Java can spell at the place where they are tested.
//!
//! A guard is evaluated once, before all the code concerned, and is only ever a sufficient condition: where it is false,
//! the original code runs.

pub mod class_files;
pub mod copying;
pub mod question;
pub mod scope;
pub mod warnings;

mod context;
mod library;
mod refusal;
mod simplify;

pub use context::FileContext;
pub use refusal::{Refusal, Verdict};
pub use simplify::is_ordinary;

use crate::arith::path::{Path, Range, Step};
use crate::arith::poly::{Atom, Poly};
use crate::effects::hopes::Hope;
use crate::effects::summary::{Expected, Fact, Traits};
use question::Question;

/// All of its tests hold.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Guard {
    pub tests: Vec<Test>,
}

/// A path here names one object or, where it ends in an element, each of those in the range.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Test {
    Holds(Fact),
    /// Nothing that one path names is named by the other.
    Distinct(Path, Path),
    /// No object stands twice in the range.
    DistinctElements(Path),
    /// The `int`s in the range lie between 0 and [`MAX_INSPECTED`], and are in this order.
    Values(Path, Order),
    /// In one of the lists, no amount is negative.
    AnyOf(Vec<Vec<Poly>>),
    Open(Question),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Order {
    /// None stands twice.
    Distinct,
    /// None is less than the one before it.
    Ascending,
}

/// Small enough for a multiple of it to be a subscript.
pub const MAX_INSPECTED: i128 = 1 << 26;

impl Guard {
    pub fn of(test: Test) -> Guard {
        Guard { tests: vec![test] }
    }

    /// That none of these amounts is negative.
    pub fn non_negative(amounts: impl IntoIterator<Item = Poly>) -> Guard {
        let mut guard = Guard::default();
        let open = amounts.into_iter().filter(|amount| !amount.is_non_negative());
        open.for_each(|amount| guard.push(Test::Holds(Fact::NonNegative(amount))));
        guard
    }

    pub fn is_empty(&self) -> bool {
        self.tests.is_empty()
    }

    pub fn push(&mut self, test: Test) {
        if !self.tests.contains(&test) {
            self.tests.push(test);
        }
    }

    pub fn add(&mut self, other: Guard) {
        other.tests.into_iter().for_each(|test| self.push(test));
    }

    pub fn and(mut self, other: Guard) -> Guard {
        self.add(other);
        self
    }

    /// A guard that holds where one of the two does, or else the first.
    pub fn or(self, other: Guard) -> Guard {
        let choices = |own: &Guard, others: &Guard| {
            let rest: Vec<&Test> = own.tests.iter().filter(|test| !others.tests.contains(test)).collect();
            let amount =
                |test: &&Test| if let Test::Holds(Fact::NonNegative(it)) = test { Some(it.clone()) } else { None };
            match rest[..] {
                [Test::AnyOf(choices)] => Some(choices.clone()),
                _ => Some(vec![rest.iter().map(amount).collect::<Option<_>>()?]),
            }
        };
        let (Some(own), Some(others)) = (choices(&self, &other), choices(&other, &self)) else { return self };
        let mut both = Guard { tests: self.tests.into_iter().filter(|test| other.tests.contains(test)).collect() };
        let all = [own, others].concat();
        both.tests.extend((!all.iter().any(Vec::is_empty)).then_some(Test::AnyOf(all)));
        both
    }

    /// Roughly how many simple operations its scans of elements take.
    pub fn scan_cost(&self) -> Poly {
        self.tests.iter().fold(Poly::default(), |sum, test| {
            let each = if matches!(test, Test::Holds(_) | Test::Values(..) | Test::AnyOf(_)) { 3 } else { 40 };
            test.scanned().fold(sum, |sum, path| &sum + &(&count(path) * each))
        })
    }

    /// The kinds of test that it makes, for a report.
    pub fn in_words(&self) -> String {
        let mut kinds: Vec<&str> = Vec::new();
        for test in &self.tests {
            let kind = match test {
                Test::Holds(Fact::NonNull(_)) => "nothing used is null",
                Test::Holds(Fact::Library(_, Expected::Providers(_))) => "no provider from the class path is installed",
                Test::Holds(Fact::Exact(..) | Fact::Instance(..) | Fact::Library(..)) => {
                    "the objects have the expected classes"
                }
                Test::Holds(Fact::NonZero(_)) => "no divisor is zero",
                Test::Holds(Fact::NonNegative(_) | Fact::MinLength(..)) => "the bounds and lengths fit",
                Test::Distinct(..) | Test::DistinctElements(_) | Test::Holds(Fact::Apart(..)) => {
                    "the arrays and objects are distinct"
                }
                Test::AnyOf(_) => "the ranges do not overlap",
                Test::Values(_, Order::Distinct) => "no subscript stands twice in its table",
                Test::Values(_, Order::Ascending) => "the offsets ascend",
                Test::Holds(Fact::Hoped(hope)) => match hope {
                    Hope::Avoids(..) => "no rare branch is taken",
                    Hope::Initialised(_) => "the classes are initialised",
                    Hope::Only(..) => "no other subclass is in use",
                    Hope::Creates(_) | Hope::Starts(_) | Hope::Receives | Hope::Loops(_) => continue,
                },
                Test::Open(_) => "the summaries of the receivers' classes allow it",
            };
            kinds.extend((!kinds.contains(&kind)).then_some(kind));
        }
        match kinds.split_last() {
            None => "its bounds can be read".to_owned(),
            Some((only, [])) => (*only).to_owned(),
            Some((last, rest)) => format!("{} and {last}", rest.join(", ")),
        }
    }

    pub fn hopes(&self) -> impl Iterator<Item = &Hope> {
        self.tests.iter().filter_map(Test::hope)
    }

    pub fn scans(&self) -> bool {
        self.tests.iter().any(Test::scans)
    }
}

impl Test {
    /// The same test in its plainest form, which is none at all if it always holds.
    pub fn reduced(self) -> Vec<Test> {
        match self {
            Test::Holds(Fact::NonNegative(amount)) if amount.is_non_negative() => Vec::new(),
            Test::Holds(Fact::MinLength(path, length)) if path.is_definite() => {
                let room = Fact::NonNegative(&Poly::atom(Atom::Length(path.clone())) - &length);
                [vec![Test::Holds(Fact::NonNull(path))], Test::Holds(room).reduced()].concat()
            }
            other => vec![other],
        }
    }

    pub fn hope(&self) -> Option<&Hope> {
        if let Test::Holds(fact) = self { fact.hope() } else { None }
    }

    pub fn paths(&self) -> Vec<&Path> {
        match self {
            Test::Holds(fact) => fact.path().into_iter().collect(),
            Test::Distinct(a, b) => vec![a, b],
            Test::DistinctElements(path) | Test::Values(path, _) => vec![path],
            Test::AnyOf(_) => Vec::new(),
            Test::Open(question) => question.operands(),
        }
    }

    pub fn amounts(&self) -> Vec<&Poly> {
        match self {
            Test::Holds(Fact::NonNegative(amount) | Fact::NonZero(amount) | Fact::MinLength(_, amount)) => vec![amount],
            Test::AnyOf(choices) => choices.iter().flatten().collect(),
            _ => Vec::new(),
        }
    }

    /// Whether it takes a few operations, whatever the data.
    pub fn is_quick(&self) -> bool {
        let has_fields_only = |path: &Path| path.steps().iter().all(|step| step.field().is_some());
        match self {
            Test::Holds(Fact::Library(path, expected)) => {
                has_fields_only(path)
                    && !matches!(expected, Expected::Collection(traits) if traits.contains(Traits::INERT))
            }
            _ => !self.scans() && self.question().is_none(),
        }
    }

    pub fn scans(&self) -> bool {
        self.scanned().next().is_some()
    }

    fn scanned(&self) -> impl Iterator<Item = &Path> {
        let of_amounts = self.amounts().into_iter().flat_map(Poly::atoms).filter_map(Atom::scanned);
        // The support keeps these scans cheap by itself, and a size may not be asked of a collection before them.
        let is_counted = !matches!(self, Test::Holds(Fact::Library(..)));
        self.paths().into_iter().filter(move |path| is_counted && scanned(path).is_some()).chain(of_amounts)
    }
}

/// The container and the range, for a path that names several elements. No range stands for all of them. The container
/// may itself be scanned.
pub fn scanned(path: &Path) -> Option<(Path, Option<&Range>)> {
    let (container, Step::Element(range)) = path.split_last()? else { return None };
    (!range.as_ref().is_some_and(Range::is_point) || scanned(&container).is_some())
        .then_some((container, range.as_ref()))
}

/// About how many objects the path names.
pub fn count(path: &Path) -> Poly {
    const GUESSED_LENGTH: i128 = 16;
    match scanned(path) {
        None => Poly::constant(1),
        Some((container, Some(range))) => &count(&container) * &range.width(),
        Some((container, None)) if container.is_definite() => Poly::atom(Atom::Length(container)),
        Some((container, None)) => &count(&container) * GUESSED_LENGTH,
    }
}
