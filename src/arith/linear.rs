//! Linear forms over integer symbols, and what a conjunction of them entails.
//!
//! Every shortcut drops facts, so a bound may be too weak but is never wrong.

use crate::arith::poly::{INT_MAX, INT_MIN, LENGTH_MAX};
use smallvec::{SmallVec, smallvec};
use std::cell::Cell;
use std::ops::{Add, Mul, Neg, Sub};
use std::rc::Rc;

/// The minimum of anything, given facts that contradict each other.
pub const INFEASIBLE: i128 = i128::MAX;
const UNBOUNDED: i128 = i128::MIN;

const MAX_ROWS: usize = 160;
const MAX_FACTOR: i128 = 1 << 24;
/// A goal with a constant this large is about overflow, and needs the range of every symbol.
const LARGE: i128 = 1 << 20;

/// An unknown integer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Symbol {
    pub id: u32,
    pub kind: Kind,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Kind {
    Int,
    Long,
    /// A polynomial's term, which may be larger than any `long`.
    Wide,
    /// An array's length, zero for another object, and -1 for null.
    Length,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Linear {
    /// Sorted, with no zero factor.
    terms: SmallVec<[(Symbol, i64); 4]>,
    constant: i128,
}

/// Forms that are all known not to be negative.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Facts {
    rows: Vec<Rc<Linear>>,
}

/// The steps that a proof may still take.
pub struct Budget(Cell<usize>);

impl Kind {
    pub fn range(self) -> (i128, i128) {
        match self {
            Kind::Int => (INT_MIN, INT_MAX),
            Kind::Long => (i64::MIN.into(), i64::MAX.into()),
            Kind::Wide => (-(1 << 96), 1 << 96),
            Kind::Length => (-1, LENGTH_MAX),
        }
    }
}

impl Budget {
    pub fn new(steps: usize) -> Budget {
        Budget(Cell::new(steps))
    }

    pub fn spend(&self, steps: usize) {
        self.0.set(self.0.get().saturating_sub(steps));
    }

    pub fn is_spent(&self) -> bool {
        self.0.get() == 0
    }
}

impl Linear {
    pub fn constant(value: i128) -> Linear {
        Linear { terms: smallvec![], constant: value }
    }

    pub fn symbol(symbol: Symbol) -> Linear {
        Linear { terms: smallvec![(symbol, 1)], constant: 0 }
    }

    pub fn as_constant(&self) -> Option<i128> {
        self.terms.is_empty().then_some(self.constant)
    }

    pub fn as_symbol(&self) -> Option<Symbol> {
        match self.terms.as_slice() {
            [(symbol, 1)] if self.constant == 0 => Some(*symbol),
            _ => None,
        }
    }

    pub fn mentions(&self, symbol: Symbol) -> bool {
        self.factor(symbol) != 0
    }

    /// Small enough that sums and small multiples of it cannot overflow.
    pub fn is_tame(&self) -> bool {
        self.constant.unsigned_abs() < 1 << 90 && self.terms.iter().all(|term| i128::from(term.1).abs() <= MAX_FACTOR)
    }

    /// The product with a constant, where it stays tame.
    pub fn times(&self, by: i128) -> Option<Linear> {
        (by.abs() <= MAX_FACTOR).then(|| self * by as i64).filter(Linear::is_tame)
    }

    /// Replaces all the listed symbols at once.
    pub fn substitute(&self, values: &[(Symbol, Linear)]) -> Linear {
        self.terms.iter().fold(Linear::constant(self.constant), |sum, &(symbol, factor)| {
            match values.iter().find(|each| each.0 == symbol) {
                Some((_, value)) => sum.combine(1, value, factor),
                None => sum.combine(1, &Linear::symbol(symbol), factor),
            }
        })
    }

    fn factor(&self, symbol: Symbol) -> i64 {
        self.terms.iter().find(|term| term.0 == symbol).map_or(0, |term| term.1)
    }

    /// The least value that the types of the symbols allow.
    fn least(&self) -> i128 {
        self.terms.iter().fold(self.constant, |sum, &(symbol, factor)| {
            let (lo, hi) = symbol.kind.range();
            sum + i128::from(factor) * if factor > 0 { lo } else { hi }
        })
    }

    /// `a * self + b * other`
    fn combine(&self, a: i64, other: &Linear, b: i64) -> Linear {
        let mut terms: SmallVec<[(Symbol, i64); 4]> = SmallVec::new();
        let mut rest = other.terms.iter().map(|&(symbol, factor)| (symbol, factor * b)).peekable();
        for &(symbol, factor) in &self.terms {
            terms.extend(std::iter::from_fn(|| rest.next_if(|term| term.0 < symbol)));
            let sum = factor * a + rest.next_if(|term| term.0 == symbol).map_or(0, |term| term.1);
            if sum != 0 {
                terms.push((symbol, sum));
            }
        }
        terms.extend(rest.filter(|term| term.1 != 0));
        Linear { terms, constant: self.constant * i128::from(a) + other.constant * i128::from(b) }
    }

    /// As a fact about integers: the same fact, with coprime factors and the constant rounded down.
    fn tightened(mut self) -> Linear {
        let divisor = self.terms.iter().fold(0, |divisor, term| gcd(divisor, term.1.abs()));
        if divisor > 1 {
            self.terms.iter_mut().for_each(|term| term.1 /= divisor);
            self.constant = self.constant.div_euclid(divisor.into());
        }
        self
    }

    fn is_negation_of(&self, other: &Linear) -> bool {
        self.constant == -other.constant
            && self.terms.len() == other.terms.len()
            && self.terms.iter().zip(&other.terms).all(|(a, b)| a.0 == b.0 && a.1 == -b.1)
    }
}

impl Facts {
    /// Adds that `form` is not negative.
    pub fn assume(&mut self, form: Linear) {
        let form = form.tightened();
        if form.is_tame() && self.stated_minimum(&form) < 0 {
            self.rows.push(Rc::new(form));
        }
    }

    /// Keeps the facts that `other` states too.
    pub fn keep_common(&mut self, other: &Facts) {
        self.rows.retain(|row| other.rows.contains(row));
    }

    /// Whether `form` cannot be negative.
    pub fn proves(&self, form: &Linear, budget: &Budget) -> bool {
        self.minimum(form, 0, budget) >= 0
    }

    pub fn proves_zero(&self, form: &Linear, budget: &Budget) -> bool {
        self.proves(form, budget) && self.proves(&-form, budget)
    }

    /// A lower bound of `form`. The search stops at one that reaches `enough`.
    pub fn minimum(&self, form: &Linear, enough: i128, budget: &Budget) -> i128 {
        let stated = self.stated_minimum(form);
        if stated >= enough || form.terms.is_empty() || !form.is_tame() || budget.is_spent() {
            return stated;
        }
        let goal = Symbol { id: u32::MAX, kind: Kind::Long };
        let mut rows = self.rows_about(form);
        rows.push(&Linear::symbol(goal) - form);
        budget.spend(self.rows.len());
        stated.max(project(rows, goal, budget))
    }

    /// The bound that a single fact, or the types, give.
    fn stated_minimum(&self, form: &Linear) -> i128 {
        let alike = self.rows.iter().filter(|row| row.terms == form.terms);
        alike.map(|row| form.constant - row.constant).fold(form.least(), i128::max)
    }

    /// The facts that are linked to `form` by shared symbols, and the ranges that may matter.
    fn rows_about(&self, form: &Linear) -> Vec<Linear> {
        let mut symbols: Vec<Symbol> = form.terms.iter().map(|term| term.0).collect();
        let is_large = form.constant.abs() >= LARGE;
        let mut unlinked: Vec<&Linear> = self.rows.iter().map(Rc::as_ref).collect();
        let mut rows = Vec::new();
        let mut next = 0;
        while let Some(&symbol) = symbols.get(next) {
            next += 1;
            for row in unlinked.extract_if(.., |row| row.mentions(symbol)) {
                for term in &row.terms {
                    if !symbols.contains(&term.0) {
                        symbols.push(term.0);
                    }
                }
                rows.push(row.clone());
            }
        }
        for symbol in symbols.into_iter().filter(|each| each.kind == Kind::Length || is_large) {
            let (lo, hi) = symbol.kind.range();
            rows.push(&Linear::symbol(symbol) - lo);
            rows.push(&-&Linear::symbol(symbol) + hi);
        }
        rows
    }
}

/// False only if no integers make every row non-negative.
pub fn may_be_satisfied(rows: Vec<Linear>, budget: &Budget) -> bool {
    let unused = Symbol { id: u32::MAX, kind: Kind::Long };
    project(rows.into_iter().map(Linear::tightened).collect(), unused, budget) != INFEASIBLE
}

/// Eliminates every symbol but `goal`, and returns its lower bound.
fn project(mut rows: Vec<Linear>, goal: Symbol, budget: &Budget) -> i128 {
    loop {
        budget.spend(rows.len());
        if rows.iter().any(|row| row.as_constant().is_some_and(|value| value < 0)) {
            return INFEASIBLE;
        }
        rows.retain(|row| !row.terms.is_empty() && row.is_tame());
        rows.sort_unstable_by(|a, b| a.terms.len().cmp(&b.terms.len()).then_with(|| a.cmp(b)));
        rows.dedup_by(|next, kept| next.terms == kept.terms);
        rows.truncate(MAX_ROWS);
        let mut counts = bound_counts(&rows, goal);
        let added_rows = |&&(_, [above, below]): &&(Symbol, [i64; 2])| above * below - above - below;
        let Some(&(cheapest, _)) = counts.iter().min_by_key(added_rows) else {
            return rows.iter().filter(|row| row.factor(goal) == 1).map(|row| -row.constant).max().unwrap_or(UNBOUNDED);
        };
        if budget.is_spent() {
            return UNBOUNDED;
        }
        // A symbol that is bounded on one side only can satisfy all its rows, so they say nothing of the others.
        counts.retain(|(_, [above, below])| *above == 0 || *below == 0);
        rows.retain(|row| !counts.iter().any(|free| row.mentions(free.0)));
        eliminate(&mut rows, cheapest);
    }
}

/// How many rows bound each symbol but `goal` from above, and how many from below.
fn bound_counts(rows: &[Linear], goal: Symbol) -> SmallVec<[(Symbol, [i64; 2]); 32]> {
    let mut counts: SmallVec<[(Symbol, [i64; 2]); 32]> = SmallVec::new();
    for &(symbol, factor) in rows.iter().flat_map(|row| &row.terms).filter(|term| term.0 != goal) {
        let at = counts.iter().position(|each| each.0 == symbol).unwrap_or_else(|| {
            counts.push((symbol, [0, 0]));
            counts.len() - 1
        });
        counts[at].1[usize::from(factor > 0)] += 1;
    }
    counts
}

fn eliminate(rows: &mut Vec<Linear>, symbol: Symbol) {
    let (lower, upper): (Vec<_>, Vec<_>) =
        rows.extract_if(.., |row| row.mentions(symbol)).partition(|row| row.factor(symbol) > 0);
    let cancel = |low: &Linear, high: &Linear| low.combine(-high.factor(symbol), high, low.factor(symbol)).tightened();
    let pairs = || lower.iter().flat_map(|low| upper.iter().map(move |high| (low, high)));
    // An equation makes all other pairs redundant.
    if let Some((low, high)) = pairs().find(|(low, high)| low.is_negation_of(high)) {
        rows.extend(lower.iter().map(|other| cancel(other, high)).chain(upper.iter().map(|other| cancel(low, other))));
    } else {
        rows.extend(pairs().map(|(low, high)| cancel(low, high)));
    }
}

fn gcd(a: i64, b: i64) -> i64 {
    if b == 0 { a } else { gcd(b, a % b) }
}

impl Add for &Linear {
    type Output = Linear;
    fn add(self, other: &Linear) -> Linear {
        self.combine(1, other, 1)
    }
}

impl Sub for &Linear {
    type Output = Linear;
    fn sub(self, other: &Linear) -> Linear {
        self.combine(1, other, -1)
    }
}

impl Neg for &Linear {
    type Output = Linear;
    fn neg(self) -> Linear {
        self * -1
    }
}

impl Mul<i64> for &Linear {
    type Output = Linear;
    fn mul(self, by: i64) -> Linear {
        Linear::default().combine(1, self, by)
    }
}

impl Add<i128> for &Linear {
    type Output = Linear;
    fn add(self, other: i128) -> Linear {
        Linear { terms: self.terms.clone(), constant: self.constant + other }
    }
}

impl Sub<i128> for &Linear {
    type Output = Linear;
    fn sub(self, other: i128) -> Linear {
        self + -other
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use proptest::prelude::*;

    fn form([x, y, z, constant]: [i64; 4]) -> Linear {
        let term = |id, factor| &Linear::symbol(Symbol { id, kind: Kind::Int }) * factor;
        &(&(&term(0, x) + &term(1, y)) + &term(2, z)) + i128::from(constant)
    }

    #[test]
    fn the_midpoint_is_below_the_end() {
        let mut facts = Facts::default();
        [[1, 1, -2, 0], [-1, 1, 0, -1]].into_iter().for_each(|row| facts.assume(form(row)));
        assert_eq!(facts.minimum(&form([0, 1, -1, 0]), 9, &Budget::new(1000)), 1);
    }

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: proptest::test_runner::RngSeed::Fixed(1), ..Default::default() })]
        #[test]
        fn no_solution_lies_below_the_minimum(rows in prop::collection::vec([-3..4i64, -3..4, -3..4, -5..6], 2..8)) {
            let mut facts = Facts::default();
            rows[1..].iter().for_each(|&row| facts.assume(form(row)));
            let minimum = facts.minimum(&form(rows[0]), INFEASIBLE, &Budget::new(100_000));
            for n in 0..11 * 11 * 11 {
                let value = |row: &[i64; 4]| row[0] * (n % 11 - 5) + row[1] * (n / 11 % 11 - 5) + row[2] * (n / 121 - 5) + row[3];
                prop_assert!(rows[1..].iter().any(|row| value(row) < 0) || i128::from(value(&rows[0])) >= minimum);
            }
        }
    }
}
