//! Making a guard short: tests are merged, and those that others imply are dropped.

use super::{Guard, Test};
use crate::arith::path::{Path, Range, Step};
use crate::arith::poly::{Atom, Poly};
use crate::arith::prover::Prover;
use crate::effects::summary::Fact;

impl Guard {
    /// An equivalent or slightly stronger guard, for a place where `known` holds. `None` if it can never hold.
    pub fn simplified(&self, known: &Guard) -> Option<Guard> {
        let (mut amounts, others) = split(self);
        let (known_amounts, known_others) = split(known);
        amounts.sort_by_key(|amount| (!amount.is_vague(), usize::MAX - amount.terms().len()));
        let mut next = 0;
        while next < amounts.len() {
            let amount = amounts.remove(next);
            let givens = Prover::new(known_amounts.iter().chain(&amounts).cloned());
            if !givens.admits(std::slice::from_ref(&amount)) {
                return None;
            }
            if !givens.proves(&amount) {
                amounts.insert(next, amount);
                next += 1;
            }
        }
        amounts.reverse();
        let prover = Prover::new(known_amounts.iter().chain(&amounts).cloned());
        let mut guard = Guard::non_negative(amounts);
        let mut merged: Vec<Test> = Vec::new();
        for mut test in others {
            if let Test::AnyOf(choices) = &mut test {
                choices.retain(|choice| prover.admits(choice));
                choices.iter_mut().for_each(|choice| choice.retain(|amount| !prover.proves(amount)));
                if choices.is_empty() {
                    return None;
                } else if choices.iter().any(Vec::is_empty) {
                    continue;
                }
            }
            match merged.iter_mut().find_map(|kept| merge(kept, &test).map(|both| (kept, both))) {
                Some((kept, both)) => *kept = both,
                None => merged.push(test),
            }
        }
        let is_covered = |test: &Test| match test {
            Test::Holds(Fact::NonNull(path)) => merged.iter().chain(&known_others).any(
                |other| matches!(other, Test::Holds(Fact::Exact(same, _) | Fact::MinLength(same, _)) if same == path),
            ),
            Test::Holds(Fact::Instance(path, ty)) => merged.contains(&Test::Holds(Fact::Exact(path.clone(), *ty))),
            _ => false,
        };
        merged
            .iter()
            .filter(|test| !is_covered(test) && !known_others.contains(test))
            .for_each(|test| guard.push(test.clone()));
        Some(guard)
    }

    /// Whether its arithmetic shows that `amount` is not negative.
    pub fn implies(&self, amount: &Poly) -> bool {
        Prover::new(split(self).0).proves(amount)
    }

    /// Whether its arithmetic can hold together with these amounts, for ordinary input.
    pub fn is_useful(&self, usual: &[Poly]) -> bool {
        let (amounts, others) = split(self);
        let holds = |more: &[Poly]| is_ordinary(&[&amounts, more].concat(), usual);
        holds(&[]) && others.iter().all(|test| !matches!(test, Test::AnyOf(all) if !all.iter().any(|it| holds(it))))
    }
}

/// The amounts that must not be negative, and the other tests.
fn split(guard: &Guard) -> (Vec<Poly>, Vec<Test>) {
    let (mut amounts, mut others) = (Vec::new(), Vec::new());
    for test in guard.tests.iter().cloned().flat_map(Test::reduced) {
        match test {
            Test::Holds(Fact::NonNegative(amount)) => amounts.push(amount),
            other => others.push(other),
        }
    }
    (amounts, others)
}

/// Whether the amounts may all be non-negative where the `usual` ones are, and no variable is negative.
pub fn is_ordinary(amounts: &[Poly], usual: &[Poly]) -> bool {
    let mut variables = Vec::new();
    amounts
        .iter()
        .for_each(|it| it.find_atoms(&|atom| matches!(atom, Atom::Value(_) | Atom::Source(_)), &mut variables));
    let usual = usual.iter().filter(|amount| amount.as_constant().is_none()).cloned();
    Prover::new(usual.chain(variables.into_iter().map(Poly::atom))).admits(amounts)
}

/// One test that implies both, where their ranges and lengths differ only by constants.
fn merge(a: &Test, b: &Test) -> Option<Test> {
    match (a, b) {
        _ if a == b => Some(a.clone()),
        (Test::Holds(Fact::MinLength(p, m)), Test::Holds(Fact::MinLength(q, n))) => {
            let longer = if (m - n).as_constant()? >= 0 { m } else { n };
            Some(Test::Holds(Fact::MinLength(hull(p, q)?, longer.clone())))
        }
        (Test::Holds(Fact::NonNull(p)), Test::Holds(Fact::NonNull(q))) => Some(Test::Holds(Fact::NonNull(hull(p, q)?))),
        (Test::DistinctElements(p), Test::DistinctElements(q)) => Some(Test::DistinctElements(hull(p, q)?)),
        (Test::Distinct(p, q), Test::Distinct(r, s)) => {
            let pair = |r, s| Some(Test::Distinct(hull(p, r)?, hull(q, s)?));
            let is_one_container = p.split_last().is_some_and(|p| q.split_last().is_some_and(|q| p.0 == q.0));
            pair(r, s).or_else(|| pair(s, r)).filter(|_| !is_one_container)
        }
        _ => None,
    }
}

fn hull(a: &Path, b: &Path) -> Option<Path> {
    if a == b {
        return Some(a.clone());
    }
    match (a.split_last()?, b.split_last()?) {
        ((container, Step::Element(Some(x))), (same, Step::Element(Some(y))))
            if container == same && !x.is_point() && !y.is_point() =>
        {
            Some(container.then(Step::Element(Some(Range::hull(x, y)?))))
        }
        _ => None,
    }
}
