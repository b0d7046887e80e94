//! Making a guard short: tests are merged, and those that others imply are dropped.

use super::guard::{Guard, Test};
use crate::arith::path::{Path, Range, Step};
use crate::arith::poly::{Atom, Interval, Poly};
use crate::effects::summary::Fact;

/// Implication by two other tests is cubic, so it is tried only among this many.
const MAX_FOR_PAIRS: usize = 20;

impl Guard {
    /// An equivalent or slightly stronger guard, for a place where `known` holds. `None` if it can never hold.
    pub fn simplified(&self, known: &Guard) -> Option<Guard> {
        let (mut amounts, others) = split(self);
        let (known_amounts, known_others) = split(known);
        amounts.sort_by_key(|amount| (!amount.is_vague(), usize::MAX - amount.terms().len()));
        let mut next = 0;
        while next < amounts.len() {
            let amount = amounts.remove(next);
            let givens: Vec<&Poly> = known_amounts.iter().chain(&amounts).collect();
            if is_implied(&(&-&amount - 1), &givens) {
                return None;
            }
            if !is_implied(&amount, &givens) {
                amounts.insert(next, amount);
                next += 1;
            }
        }
        amounts.reverse();
        let mut guard = Guard::non_negative(amounts);
        let mut merged: Vec<Test> = Vec::new();
        for test in others {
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
        is_implied(amount, &split(self).0.iter().collect::<Vec<_>>())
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

fn is_implied(goal: &Poly, givens: &[&Poly]) -> bool {
    let limits: Vec<_> = givens.iter().filter_map(|given| limit(given)).collect();
    let holds = |amount: &Poly| amount.interval_with(&|atom| narrowed(atom, &limits)).lo >= 0;
    holds(goal)
        || givens.iter().enumerate().any(|(n, first)| {
            let rest = goal - *first;
            let is_related = first.atoms().any(|atom| goal.atoms().any(|other| other == atom));
            is_related
                && (holds(&rest)
                    || (givens.len() <= MAX_FOR_PAIRS
                        && givens.iter().enumerate().any(|(m, second)| m != n && holds(&(&rest - *second)))))
        })
}

/// The atom and its interval, for an amount of the form `±atom + constant`.
fn limit(amount: &Poly) -> Option<(&Atom, Interval)> {
    let constant = amount.constant_term();
    match amount.terms().iter().filter(|term| !term.0.is_empty()).collect::<Vec<_>>().as_slice() {
        [(monomial, 1)] if monomial.len() == 1 => Some((&monomial[0], Interval { lo: -constant, ..Interval::INT })),
        [(monomial, -1)] if monomial.len() == 1 => Some((&monomial[0], Interval { hi: constant, ..Interval::INT })),
        _ => None,
    }
}

fn narrowed(atom: &Atom, limits: &[(&Atom, Interval)]) -> Interval {
    let own = match atom {
        Atom::Op(op) => {
            let of = |operand: &Poly| operand.interval_with(&|atom| narrowed(atom, limits));
            op.0.interval(of(&op.1), of(&op.2))
        }
        _ => atom.interval(),
    };
    let mine = limits.iter().filter(|limit| limit.0 == atom);
    mine.fold(own, |all, limit| Interval { lo: all.lo.max(limit.1.lo), hi: all.hi.min(limit.1.hi) })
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
