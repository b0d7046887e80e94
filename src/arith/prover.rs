//! What a set of polynomial inequalities entails. Subscripts, the simplification of guards and the question whether a
//! guard is of any use are all answered here.
//!
//! Each product of atoms becomes one symbol, and Fourier-Motzkin elimination looks for a contradiction. Two kinds of fact
//! are added first: what the operations inside atoms guarantee, and those products of facts that speak of the products at
//! hand. Every shortcut drops facts, so "may hold" can be too generous, but "cannot hold" is never wrong.

use super::linear::{Budget, Kind, Linear, Symbol, may_be_satisfied};
use super::poly::{Atom, INT_MAX, Monomial, Op, Poly};
use rustc_hash::FxHashMap;
use std::cell::RefCell;

const STEPS: usize = 4_000;
const MAX_FACTS: usize = 48;
const MAX_PRODUCTS: usize = 40;

/// A constant this large is about overflow, and only then do the ends of `int` matter.
const LARGE: i128 = 1 << 26;

const MAX_ANSWERS: usize = 8_192;

thread_local! {
    /// A loop's graph is built again after each remedy, and asks mostly what it asked before.
    static ANSWERS: RefCell<FxHashMap<Vec<Poly>, bool>> = RefCell::default();
}

/// Amounts that are all known not to be negative.
#[derive(Clone, Debug, Default)]
pub struct Prover {
    facts: Vec<Poly>,
}

impl Prover {
    pub fn new(facts: impl IntoIterator<Item = Poly>) -> Prover {
        Prover::default().with(facts)
    }

    pub fn with(&self, facts: impl IntoIterator<Item = Poly>) -> Prover {
        let mut more = self.clone();
        facts.into_iter().for_each(|fact| more.assume(fact));
        more
    }

    pub fn assume(&mut self, amount: Poly) {
        if amount.is_tame() && amount.as_constant().is_none_or(|value| value < 0) && !self.facts.contains(&amount) {
            self.facts.push(amount);
        }
    }

    /// Whether the amount cannot be negative.
    pub fn proves(&self, amount: &Poly) -> bool {
        let is_stated = |fact: &Poly| amount.offset_from(fact).is_some_and(|excess| excess >= 0);
        is_natural(amount) || self.facts.iter().any(is_stated) || !self.admits(&[&-amount - 1])
    }

    /// Whether the amounts may all be non-negative, as far as the facts that they are linked to tell.
    pub fn admits(&self, amounts: &[Poly]) -> bool {
        let rows = self.linked_to(amounts);
        if let Some(known) = ANSWERS.with_borrow(|answers| answers.get(&rows).copied()) {
            return known;
        }
        let answer = holds_with_operations(rows.clone());
        ANSWERS.with_borrow_mut(|answers| {
            if answers.len() >= MAX_ANSWERS {
                answers.clear();
            }
            answers.insert(rows, answer);
        });
        answer
    }

    /// The amounts, then the facts that share an atom with those so far.
    fn linked_to(&self, amounts: &[Poly]) -> Vec<Poly> {
        let (mut rows, mut unlinked) = (amounts.to_vec(), self.facts.iter().collect::<Vec<_>>());
        let (mut atoms, mut done) = (Vec::new(), 0);
        while done < rows.len() && rows.len() < amounts.len() + MAX_FACTS {
            rows[done..].iter().for_each(|row| row.find_atoms(&|_| true, &mut atoms));
            done = rows.len();
            let is_linked = |fact: &mut &Poly| fact.as_constant().is_some() || fact.mentions(&|it| atoms.contains(it));
            rows.extend(unlinked.extract_if(.., is_linked).cloned());
        }
        rows.truncate(amounts.len() + MAX_FACTS);
        rows
    }
}

fn holds_with_operations(mut known: Vec<Poly>) -> bool {
    let mut operations = Vec::new();
    known.iter().for_each(|row| row.find_atoms(&|atom| matches!(atom, Atom::Op(_)), &mut operations));
    // An operand comes after its operation in that list, and must be bounded first.
    for operation in operations.iter().rev() {
        let more = guarantees(operation, &|amount| is_natural(amount) || !holds(&known, &[&-amount - 1]));
        known.extend(more);
    }
    holds(&known, &[])
}

/// An [`Atom::Bound`] may stand for a subscript before it wraps, so nothing is known of it but what the facts say.
fn is_natural(amount: &Poly) -> bool {
    !amount.mentions(&Atom::is_bound) && amount.is_non_negative()
}

/// What an operation's result has to do with its operands, where those are proved not to wrap.
fn guarantees(operation: &Atom, proves: &dyn Fn(&Poly) -> bool) -> Vec<Poly> {
    let Atom::Op(op) = operation else { return Vec::new() };
    let (result, left, right) = (Poly::atom(operation.clone()), &op.1, &op.2);
    let fits = |operand: &Poly| operand.fit_conditions().iter().all(proves);
    let floor = |by: i128| vec![left - &(&result * by), &(&(&result * by) - left) + (by - 1)];
    // These follow from the floor, but only a fact that is stated is multiplied.
    let share = |by: i128| [floor(by), vec![result.clone(), left - &result]].concat();
    match (op.0, right.as_constant()) {
        (Op::Min, _) => [left, right].into_iter().filter(|it| fits(it)).map(|it| it - &result).collect(),
        (Op::Max, _) => [left, right].into_iter().filter(|it| fits(it)).map(|it| &result - it).collect(),
        (Op::Shr, Some(by @ 0..=20)) if fits(left) && proves(left) => share(1 << by),
        (Op::Shr, Some(by @ 0..=20)) if fits(left) => floor(1 << by),
        (Op::UShr, Some(by @ 1..=20)) if proves(left) && proves(&(&-left + (2 * INT_MAX + 1))) => share(1 << by),
        (Op::Div, Some(by @ 1..=0xf_ffff)) if fits(left) && proves(left) => share(by),
        (Op::Div, Some(by @ 1..=0xf_ffff)) if fits(left) => vec![&floor(by)[0] + (by - 1), floor(by).remove(1)],
        (Op::Rem, Some(1..)) if fits(left) && proves(left) => vec![left - &result, result],
        _ => Vec::new(),
    }
}

fn holds(known: &[Poly], more: &[Poly]) -> bool {
    let mut rows: Vec<Poly> = known.iter().chain(more).filter(|row| row.is_tame()).cloned().collect();
    let mut monomials: Vec<Monomial> = rows.iter().flat_map(Poly::terms).map(|term| term.0.clone()).collect();
    monomials.retain(|monomial| !monomial.is_empty());
    let factors: Vec<Monomial> = monomials.iter().flatten().map(|atom| [atom.clone()].into_iter().collect()).collect();
    monomials.extend(factors);
    monomials.sort();
    monomials.dedup();
    let is_about_overflow = rows.iter().any(|row| row.constant_term().abs() >= LARGE);
    for monomial in monomials.iter().filter(|monomial| !monomial.iter().any(Atom::is_bound)) {
        let value = Poly::from_terms(vec![(monomial.clone(), 1)]);
        let ends = [&value - value.interval().lo, &-&value + value.interval().hi];
        rows.extend(ends.into_iter().filter(|end| is_about_overflow || end.constant_term().abs() < LARGE));
    }
    for _ in 1..monomials.iter().map(|monomial| monomial.len()).max().unwrap_or(0) {
        let more = products(&rows, &monomials);
        rows.extend(more);
    }
    let symbol =
        |monomial: &Monomial| Symbol { id: monomials.binary_search(monomial).unwrap_or(0) as u32, kind: Kind::Wide };
    let linear = |row: &Poly| {
        let mut terms = row.terms().iter().filter(|term| !term.0.is_empty());
        terms.try_fold(Linear::constant(row.constant_term()), |sum, (monomial, factor)| {
            Some(&sum + &Linear::symbol(symbol(monomial)).times(*factor)?)
        })
    };
    may_be_satisfied(rows.iter().filter_map(linear).collect(), &Budget::new(STEPS))
}

/// The products of two rows that bring in no new monomial. `monomials` is sorted.
fn products(rows: &[Poly], monomials: &[Monomial]) -> Vec<Poly> {
    let degree = |row: &Poly| row.terms().iter().map(|term| term.0.len()).max().unwrap_or(0);
    let is_multiplied = |atom: &Atom| monomials.iter().any(|monomial| monomial.len() > 1 && monomial.contains(atom));
    let is_factor =
        |row: &&Poly| degree(row) > 0 && row.constant_term().abs() < LARGE && row.atoms().all(is_multiplied);
    let factors: Vec<&Poly> = rows.iter().filter(is_factor).collect();
    let mut found = Vec::new();
    for (n, first) in factors.iter().enumerate() {
        for second in factors[n..].iter().filter(|second| degree(first) + degree(second) <= 3) {
            let product = *first * *second;
            let is_known = |term: &(Monomial, i128)| term.0.is_empty() || monomials.binary_search(&term.0).is_ok();
            if product.is_tame() && product.terms().iter().all(is_known) && !rows.contains(&product) {
                found.push(product);
            }
        }
    }
    found.truncate(MAX_PRODUCTS);
    found
}

#[cfg(test)]
pub mod tests {
    use super::*;
    use crate::arith::path::{Path, Root};
    use proptest::prelude::*;

    pub fn param(n: u16) -> Poly {
        Poly::atom(Atom::Value(Path::new(Root::Param(n))))
    }

    pub fn evaluate(poly: &Poly, params: &[i128]) -> i128 {
        let value = |atom: &Atom| match atom {
            Atom::Value(Path { root: Root::Param(n), .. }) => Some(Poly::constant(params[usize::from(*n)])),
            _ => None,
        };
        poly.map_atoms(&value).as_constant().unwrap()
    }

    #[test]
    fn a_row_is_not_as_long_as_the_whole_image() {
        let (width, height) = (param(0), param(1));
        let ordinary = Prover::new([&width - 2, &height - 2]);
        assert!(!ordinary.admits(&[&width - &(&width * &height)]));
        assert!(Prover::new([&width - 2]).admits(&[&width - &(&width * &height)]));
    }

    #[test]
    fn a_midpoint_lies_between_its_ends_only_where_the_sum_cannot_wrap() {
        let (low, high) = (param(0), param(1));
        let middle = |op, by| Poly::op(op, &low + &high, Poly::constant(by));
        let known = Prover::new([low.clone(), &(&high - &low) - 2]);
        assert!(known.proves(&(&(&middle(Op::UShr, 1) - &low) - 1)) && known.proves(&(&high - &middle(Op::UShr, 1))));
        assert!(!known.proves(&(&middle(Op::Div, 2) - &low)));
        assert!(known.with([&-&high + (1 << 29)]).proves(&(&middle(Op::Div, 2) - &low)));
    }

    #[test]
    fn half_of_the_rows_of_a_flat_image_lie_within_all_of_them() {
        let (width, from, to) = (param(0), param(1), param(2));
        let middle = &from + &Poly::op(Op::Div, &to - &from, Poly::constant(2));
        let limits = [&width, &from, &to].map(|it| [it.clone(), &-it + (1 << 30)]);
        let known = Prover::new(limits.into_iter().flatten()).with([&(&to - &from) - 3, &-&(&to * &width) + (1 << 30)]);
        assert!(known.proves(&(&(&middle - &from) * &width)));
        assert!(known.proves(&(&(&to - &middle) * &width)));
        assert!(known.proves(&(&-&(&middle * &width) + (1 << 30))));
    }

    fn polynomial() -> impl Strategy<Value = Poly> {
        let ops = prop::sample::select(vec![Op::Div, Op::Rem, Op::Shr, Op::UShr, Op::Min, Op::Max]);
        ([-2..3i128, -2..3, -2..3, -1..2, -1..2, -4..5], ops, 1..4i128).prop_map(|(factors, op, by)| {
            let right = if matches!(op, Op::Min | Op::Max) { param(2) } else { Poly::constant(by) };
            let parts = [param(0), param(1), param(2), &param(0) * &param(1), Poly::op(op, param(0), right)];
            parts.iter().zip(factors).fold(Poly::constant(factors[5]), |sum, (part, factor)| &sum + &(part * factor))
        })
    }

    proptest! {
        #![proptest_config(ProptestConfig { cases: 96, rng_seed: proptest::test_runner::RngSeed::Fixed(1), ..Default::default() })]

        #[test]
        fn what_has_a_solution_is_admitted(amounts in prop::collection::vec(polynomial(), 1..6)) {
            let is_solution = |n: i128| {
                amounts.iter().all(|amount| evaluate(amount, &[n % 7 - 3, n / 7 % 7 - 3, n / 49 - 3]) >= 0)
            };
            prop_assert!(Prover::default().admits(&amounts) || !(0..343).any(is_solution));
        }
    }
}
