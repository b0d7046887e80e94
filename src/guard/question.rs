//! Questions about open calls, which the run-time support answers from the summaries of the receivers' classes.

use super::{Guard, Test};
use crate::arith::path::Path;
use crate::effects::exported::format::{self, Clause, Entry, Mode, Place, QUESTION};

/// As many as `Open.allows` takes.
const MAX_OPERANDS: usize = 6;

/// The calls of each side keep to its limits, and change nothing that the side relies on. No side's calls conflict
/// with another side.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Question {
    pub sides: Vec<Side>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Side {
    pub limits: Limits,
    /// Sorted. Each root is a path that the guard can write as an expression.
    pub clauses: Vec<Clause<Path>>,
}

bitflags::bitflags! {
    /// What open calls must not do.
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
    pub struct Limits: u8 {
        /// They write nothing but the numbers in objects that the code has just made.
        const PURE = 1;
        /// They throw nothing.
        const SAFE = 1 << 1;
        /// They end.
        const FINITE = 1 << 2;
        const SAFE_OR_FINITE = 1 << 3;
        /// They call nothing that they find in a field or an element.
        const STEADY = 1 << 4;
    }
}

/// The questions of a guard, as few and as short as they can be.
pub fn merged(guard: &Guard) -> Vec<Question> {
    let all: Vec<&Question> = guard.tests.iter().filter_map(Test::question).collect();
    let known = |side: &Side| {
        let alone = all.iter().filter_map(|question| <&[Side; 1]>::try_from(question.sides.as_slice()).ok());
        let same = alone.filter(|[other]| other.calls().eq(side.calls()));
        Side { limits: same.fold(side.limits, |limits, [other]| limits | other.limits), ..side.clone() }
    };
    let mut kept: Vec<Question> = Vec::new();
    for question in all.iter().map(|question| Question { sides: question.sides.iter().map(known).collect() }.trimmed())
    {
        if !kept.iter().any(|other| other.implies(&question)) {
            kept.retain(|other| !question.implies(other));
            kept.push(question);
        }
    }
    kept
}

/// Only whether the calls in a guard's questions keep to these limits.
pub fn of_calls(guard: &Guard, limits: Limits) -> Question {
    let sides = guard.tests.iter().filter_map(Test::question).flat_map(|question| &question.sides);
    let mut clauses: Vec<_> = sides.flat_map(Side::calls).cloned().collect();
    clauses.sort();
    clauses.dedup();
    Question { sides: vec![Side { limits, clauses }] }
}

impl Guard {
    pub fn has_questions(&self) -> bool {
        self.tests.iter().any(|test| test.question().is_some())
    }

    /// Gives the open calls these limits in place of those that they were understood under.
    pub fn limit_calls(&mut self, limits: Limits) {
        for test in &mut self.tests {
            if let Test::Open(Question { sides }) = test
                && let [side] = sides.as_mut_slice()
            {
                side.limits = limits;
            }
        }
    }
}

impl Test {
    pub fn question(&self) -> Option<&Question> {
        if let Test::Open(question) = self { Some(question) } else { None }
    }
}

impl Question {
    /// The objects that its paths start at.
    pub fn operands(&self) -> Vec<&Path> {
        let mut operands = Vec::new();
        let clauses = || self.sides.iter().flat_map(|side| &side.clauses);
        let calls_first = clauses().filter(|it| it.is_call()).chain(clauses().filter(|it| !it.is_call()));
        for place in calls_first.flat_map(Clause::places) {
            if let Place::Path(root, _) = place {
                operands.extend((!operands.contains(&root)).then_some(root));
            }
        }
        operands.truncate(MAX_OPERANDS - usize::from(self.names_classes()));
        operands
    }

    /// Whether it calls into a library, so that the asking class comes before the operands, to find that by name.
    pub fn names_classes(&self) -> bool {
        self.sides.iter().flat_map(Side::calls).any(|call| matches!(call, Clause::Call { class: Some(_), .. }))
    }

    /// An object for which there is no room among the operands counts as any object.
    pub fn text(&self) -> String {
        let (operands, first) = (self.operands(), u8::from(self.names_classes()));
        let numbered = &mut |root: &Path, steps: &[String]| {
            let number = (first..).zip(&operands).find(|operand| *operand.1 == root);
            number.map_or(Place::Any, |(number, _)| Place::Path(number, steps.to_vec()))
        };
        let words = [
            (Limits::PURE, "pure"),
            (Limits::SAFE, "safe"),
            (Limits::FINITE, "finite"),
            (Limits::SAFE_OR_FINITE, "safe-or-finite"),
            (Limits::STEADY, "steady"),
        ];
        let entry = |side: &Side| {
            let limits = words.iter().filter(|word| side.limits.contains(word.0)).map(|word| word.1);
            Entry {
                head: std::iter::once("code").chain(limits).map(str::to_owned).collect(),
                clauses: side.clauses.iter().rev().map(|clause| clause.map(numbered)).collect(),
            }
        };
        format::print(QUESTION, &self.sides.iter().map(entry).collect::<Vec<_>>())
    }

    /// Without the accesses that cannot conflict with any call.
    fn trimmed(mut self) -> Question {
        let callers = self.sides.iter().filter(|side| side.calls().next().is_some()).count();
        if self.sides.iter().all(|side| side.limits.contains(Limits::PURE) || side.calls().next().is_none()) {
            for side in &mut self.sides {
                let others_call = callers > usize::from(side.calls().next().is_some());
                side.clauses.retain(|clause| match clause {
                    Clause::Access(Mode::Reads, ..) => false,
                    Clause::Access(Mode::Writes, ..) => others_call,
                    _ => true,
                });
            }
        }
        self.sides.retain(|side| !side.clauses.is_empty());
        self
    }

    fn implies(&self, other: &Question) -> bool {
        let covers = |own: &Side, side: &Side| {
            own.limits.contains(side.limits) && side.clauses.iter().all(|clause| own.clauses.contains(clause))
        };
        match other.sides.as_slice() {
            [side] => self.sides.iter().any(|own| covers(own, side)),
            _ => self == other,
        }
    }
}

impl Side {
    pub fn calls(&self) -> impl Iterator<Item = &Clause<Path>> {
        self.clauses.iter().filter(|clause| clause.is_call())
    }
}
