//! Facts that are cheap to test at run time.

use super::open::Question;
use crate::arith::path::{Path, Range, Step};
use crate::arith::poly::{Atom, Poly};
use crate::effects::summary::Fact;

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
    /// One of the two amounts is not negative.
    Either(Poly, Poly),
    Open(Question),
}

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

    /// Roughly how many simple operations its scans of elements take.
    pub fn scan_cost(&self) -> Poly {
        self.tests.iter().fold(Poly::default(), |sum, test| {
            let each = if matches!(test, Test::Holds(_)) { 3 } else { 40 };
            let ranges = test.paths().into_iter().filter_map(|path| scanned(path).map(|scan| scan.1));
            ranges.fold(sum, |sum, range| &sum + &(&(&(&range.hi - &range.lo) + 1) * each))
        })
    }

    /// The kinds of test that it makes, for a report.
    pub fn in_words(&self) -> String {
        let mut kinds: Vec<&str> = Vec::new();
        for test in &self.tests {
            let kind = match test {
                Test::Holds(Fact::NonNull(_)) => "nothing used is null",
                Test::Holds(Fact::Exact(..) | Fact::Instance(..)) => "the objects have the expected classes",
                Test::Holds(Fact::NonZero(_)) => "no divisor is zero",
                Test::Holds(Fact::NonNegative(_) | Fact::MinLength(..)) => "the bounds and lengths fit",
                Test::Distinct(..) | Test::DistinctElements(_) => "the arrays and objects are distinct",
                Test::Either(..) => "the ranges do not overlap",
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

    pub fn paths(&self) -> Vec<&Path> {
        match self {
            Test::Holds(fact) => fact.path().into_iter().collect(),
            Test::Distinct(a, b) => vec![a, b],
            Test::DistinctElements(path) => vec![path],
            Test::Either(..) => Vec::new(),
            Test::Open(question) => question.operands(),
        }
    }

    pub fn amounts(&self) -> Vec<&Poly> {
        match self {
            Test::Holds(Fact::NonNegative(amount) | Fact::NonZero(amount) | Fact::MinLength(_, amount)) => vec![amount],
            Test::Either(a, b) => vec![a, b],
            _ => Vec::new(),
        }
    }

    pub fn scans(&self) -> bool {
        self.paths().into_iter().any(|path| scanned(path).is_some())
    }
}

/// The container and the range, for a path that names several elements.
pub fn scanned(path: &Path) -> Option<(Path, &Range)> {
    match path.split_last()? {
        (container, Step::Element(Some(range))) if !range.is_point() => Some((container, range)),
        _ => None,
    }
}
