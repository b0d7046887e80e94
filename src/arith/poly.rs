//! Integer polynomials over the values that a piece of code starts with.
//!
//! A polynomial is exact: it never wraps. Java's `+`, `-` and `*` agree with it modulo 2^32, so where the exact value
//! fits in an `int`, it is the value that Java computes.

use super::path::{Path, Range, Step};
use crate::syntax::{ExprId, VarId};
use smallvec::{SmallVec, smallvec};
use std::cell::RefCell;
use std::ops::{Add, Mul, Neg, Sub};
use std::sync::Arc;

pub const INT_MIN: i128 = i32::MIN as i128;
pub const INT_MAX: i128 = i32::MAX as i128;
/// No JVM allocates an array of `Integer.MAX_VALUE` elements.
pub const LENGTH_MAX: i128 = INT_MAX - 1;

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Poly {
    /// Sorted by monomial, with no zero coefficient.
    terms: Vec<(Monomial, i128)>,
}

pub type Monomial = SmallVec<[Atom; 1]>;

#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Atom {
    /// The integer that a variable, field or element held on entry.
    Value(Path),
    /// The length of an array or string, or the size of a list.
    Length(Path),
    /// An `int` operation that is no polynomial. Its operands wrap, and it cannot throw.
    Op(Arc<(Op, Poly, Poly)>),
    /// In the summary of one iteration, the loop's counter, with constants that it lies between. For an enhanced `for`
    /// it is the position, and goes by the element's variable.
    Index(VarId, i32, i32),
    /// The value of a loop's start or bound that is fixed, but has no formula.
    Source(ExprId),
    /// In a guard, the least or greatest of the values or lengths that a path with a range names.
    Extreme(Arc<(End, Atom)>),
    /// A value known only by its range, such as an inner loop's counter. Outside inference it stands only
    /// in a [`Domain`](super::domain::Domain).
    Bound(u32),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Op {
    Div,
    Rem,
    Shl,
    Shr,
    UShr,
    And,
    Min,
    Max,
}

/// Both ends are included.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Interval {
    pub lo: i128,
    pub hi: i128,
}

/// Which end of a range is wanted.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum End {
    Low,
    High,
}

impl End {
    pub fn opposite(self) -> End {
        match self {
            End::Low => End::High,
            End::High => End::Low,
        }
    }
}

impl Poly {
    pub fn constant(value: i128) -> Poly {
        Poly::from_terms(vec![(Monomial::new(), value)])
    }

    pub fn atom(atom: Atom) -> Poly {
        Poly { terms: vec![(smallvec![atom], 1)] }
    }

    pub fn op(op: Op, left: Poly, right: Poly) -> Poly {
        let wrap = |poly: &Poly| poly.as_constant().map(|value| value as i32);
        match (wrap(&left), wrap(&right)) {
            (Some(a), Some(b)) => Poly::constant(op.apply(a, b).into()),
            _ => Poly::atom(Atom::Op(Arc::new((op, left, right)))),
        }
    }

    pub fn from_terms(mut terms: Vec<(Monomial, i128)>) -> Poly {
        terms.sort_by(|a, b| a.0.cmp(&b.0));
        terms.dedup_by(|next, kept| {
            let same = next.0 == kept.0;
            if same {
                kept.1 = kept.1.saturating_add(next.1);
            }
            same
        });
        terms.retain(|term| term.1 != 0);
        Poly { terms }
    }

    pub fn terms(&self) -> &[(Monomial, i128)] {
        &self.terms
    }

    pub fn as_constant(&self) -> Option<i128> {
        self.terms.iter().all(|term| term.0.is_empty()).then(|| self.constant_term())
    }

    /// `self - other`, where that is a constant.
    pub fn offset_from(&self, other: &Poly) -> Option<i128> {
        let varying = |poly: &'_ Poly| usize::from(poly.terms.first().is_some_and(|term| term.0.is_empty()));
        (self.terms[varying(self)..] == other.terms[varying(other)..])
            .then(|| self.constant_term() - other.constant_term())
    }

    pub fn constant_term(&self) -> i128 {
        self.terms.first().filter(|term| term.0.is_empty()).map_or(0, |term| term.1)
    }

    pub fn as_atom(&self) -> Option<&Atom> {
        match self.terms.as_slice() {
            [(monomial, 1)] if monomial.len() == 1 => Some(&monomial[0]),
            _ => None,
        }
    }

    /// The atoms of the monomials, without looking inside them.
    pub fn atoms(&self) -> impl Iterator<Item = &Atom> {
        self.terms.iter().flat_map(|term| &term.0)
    }

    /// Whether `test` holds for an atom at any depth, in operands and subscripts too.
    pub fn mentions(&self, test: &dyn Fn(&Atom) -> bool) -> bool {
        self.atoms().any(|atom| atom.mentions(test))
    }

    /// Small enough to keep: more arithmetic on it can neither overflow nor grow without bound.
    pub fn is_tame(&self) -> bool {
        self.terms.len() <= 10
            && self.terms.iter().all(|(monomial, factor)| monomial.len() <= 3 && factor.unsigned_abs() <= 1 << 40)
    }

    /// `(c, rest)` with `self = c * atom + rest`, where neither has `atom` in a monomial.
    pub fn linear_in(&self, atom: &Atom) -> Option<(Poly, Poly)> {
        let (mut with, mut without) = (Vec::new(), Vec::new());
        for (monomial, factor) in &self.terms {
            match monomial.iter().filter(|each| *each == atom).count() {
                0 => without.push((monomial.clone(), *factor)),
                1 => with.push((monomial.iter().filter(|each| *each != atom).cloned().collect(), *factor)),
                _ => return None,
            }
        }
        Some((Poly::from_terms(with), Poly { terms: without }))
    }

    /// Replaces each atom of each monomial.
    pub fn substitute(&self, replace: &mut dyn FnMut(&Atom) -> Option<Poly>) -> Option<Poly> {
        let mut sum = Poly::default();
        for (monomial, factor) in &self.terms {
            let mut product = Poly::constant(*factor);
            for atom in monomial {
                product = &product * &replace(atom)?;
            }
            sum = &sum + &product;
        }
        sum.is_tame().then_some(sum)
    }

    /// Replaces the atoms for which `map` gives a value, at any depth: in operands and subscripts too.
    pub fn map_atoms(&self, map: &dyn Fn(&Atom) -> Option<Poly>) -> Poly {
        let in_path = |path: &Path| path.map_ranges(&mut |range| Some(range.map_atoms(map)));
        let of_atom = |atom: &Atom| match (map(atom), atom) {
            (Some(value), _) => value,
            (None, Atom::Value(path)) => Poly::atom(Atom::Value(in_path(path))),
            (None, Atom::Length(path)) => Poly::atom(Atom::Length(in_path(path))),
            (None, Atom::Op(op)) => Poly::op(op.0, op.1.map_atoms(map), op.2.map_atoms(map)),
            (None, _) => Poly::atom(atom.clone()),
        };
        self.terms.iter().fold(Poly::default(), |sum, (monomial, factor)| {
            &sum + &monomial.iter().fold(Poly::constant(*factor), |product, atom| &product * &of_atom(atom))
        })
    }

    /// The value where one atom has this one.
    pub fn with(&self, atom: &Atom, value: &Poly) -> Poly {
        self.map_atoms(&|each| (each == atom).then(|| value.clone()))
    }

    /// Each atom at any depth that passes the test, once.
    pub fn find_atoms(&self, test: &dyn Fn(&Atom) -> bool, found: &mut Vec<Atom>) {
        let found = RefCell::new(found);
        self.mentions(&|atom| {
            if test(atom) && !found.borrow().contains(atom) {
                found.borrow_mut().push(atom.clone());
            }
            false
        });
    }

    /// `(q, r)` with `self = q * divisor + r`, where `q` takes each term that the divisor's last term divides.
    pub fn divided_by(&self, divisor: &Poly) -> (Poly, Poly) {
        let Some((lead, by)) = divisor.terms.last() else { return (Poly::default(), self.clone()) };
        let divided = |(monomial, factor): &(Monomial, i128)| {
            let mut rest = monomial.clone();
            for atom in lead {
                rest.remove(rest.iter().position(|each| each == atom)?);
            }
            (factor % by == 0).then(|| (rest, factor / by))
        };
        let quotient = Poly::from_terms(self.terms.iter().filter_map(divided).collect());
        let remainder = self - &(&quotient * divisor);
        (quotient, remainder)
    }

    /// What the value lies in, whatever the atoms hold.
    pub fn interval(&self) -> Interval {
        self.interval_with(&Atom::interval)
    }

    pub fn interval_with(&self, of_atom: &dyn Fn(&Atom) -> Interval) -> Interval {
        self.terms.iter().fold(Interval::point(0), |sum, (monomial, factor)| {
            let product = monomial.iter().fold(Interval::point(*factor), |product, atom| product.times(of_atom(atom)));
            Interval { lo: sum.lo.saturating_add(product.lo), hi: sum.hi.saturating_add(product.hi) }
        })
    }

    /// A bound on the value while `atom` moves through `range`. Where the sign of its factor is not known, the factor
    /// joins `assumed`, the amounts that must not be negative.
    pub fn extreme(
        &self,
        (atom, range): (&Atom, &Range),
        end: End,
        of_atom: &dyn Fn(&Atom) -> Interval,
        assumed: &mut Vec<Poly>,
    ) -> Option<Poly> {
        let Some((factor, rest)) = self.linear_in(atom) else {
            return Some(self.relaxed(&|each| each == atom, end, of_atom));
        };
        let sign = factor.interval_with(of_atom);
        let is_rising = sign.lo >= 0 || (sign.hi > 0 && factor.terms.last().is_some_and(|term| term.1 > 0));
        if sign.lo < 0 && sign.hi > 0 {
            assumed.push(if is_rising { factor.clone() } else { -&factor });
        }
        let extreme = &(&factor * range.end(if is_rising { end } else { end.opposite() })) + &rest;
        extreme.is_tame().then_some(extreme)
    }

    /// A bound on the value in which each term with a `loose` atom is replaced by a constant.
    pub fn relaxed(&self, loose: &dyn Fn(&Atom) -> bool, end: End, of_atom: &dyn Fn(&Atom) -> Interval) -> Poly {
        let (with, without) = self.terms.iter().cloned().partition(|term| term.0.iter().any(loose));
        &Poly { terms: without } + Poly { terms: with }.interval_with(of_atom).end(end)
    }

    /// A bound on the value in which a minimum or maximum that mentions a counter gives way to one of its operands:
    /// the one that also mentions the counter if `follows_counter`, and otherwise the other.
    pub fn without_extrema(&self, end: End, follows_counter: bool) -> Poly {
        let simpler = |(monomial, factor): &(Monomial, i128)| {
            let [Atom::Op(op)] = monomial.as_slice() else { return None };
            let is_upper = (end == End::High) == (*factor > 0);
            // An operand that wraps moves away from the bound.
            let bounds = |operand: &&Poly| {
                if is_upper { operand.interval().lo >= INT_MIN } else { operand.interval().hi <= INT_MAX }
            };
            let is_such = op.0 == if is_upper { Op::Min } else { Op::Max } && monomial[0].mentions(&Atom::is_index);
            let operand = [&op.1, &op.2]
                .into_iter()
                .filter(bounds)
                .find(|operand| operand.mentions(&Atom::is_index) == follows_counter);
            operand.filter(|_| is_such).map(|operand| operand * *factor)
        };
        self.terms.iter().fold(Poly::default(), |sum, term| {
            &sum + &simpler(term).unwrap_or_else(|| Poly { terms: vec![term.clone()] })
        })
    }

    /// A number in it is so large that it can only stem from a value of which nothing is known.
    pub fn is_vague(&self) -> bool {
        self.terms.iter().any(|term| term.1.unsigned_abs() >= 1 << 29)
    }

    pub fn is_non_negative(&self) -> bool {
        self.interval().lo >= 0
    }

    /// The two amounts that are not negative exactly when the value fits in an `int`.
    pub fn fit_conditions(&self) -> [Poly; 2] {
        [self - INT_MIN, &-self + INT_MAX]
    }
}

impl Atom {
    pub fn mentions(&self, test: &dyn Fn(&Atom) -> bool) -> bool {
        test(self)
            || match self {
                Atom::Value(path) | Atom::Length(path) => path.mentions(test),
                Atom::Op(op) => op.1.mentions(test) || op.2.mentions(test),
                Atom::Index(..) | Atom::Source(_) | Atom::Extreme(_) | Atom::Bound(_) => false,
            }
    }

    pub fn is_bound(&self) -> bool {
        matches!(self, Atom::Bound(_))
    }

    /// Whether it is a loop's counter, or any other value that differs from one iteration to the next.
    pub fn is_counter(&self) -> bool {
        self.is_bound() || self.is_index()
    }

    /// The array and the subscript, for the value of an `int` element.
    pub fn as_element(&self) -> Option<(Path, &Poly)> {
        let Atom::Value(path) = self else { return None };
        match path.split_last()? {
            (array, Step::Element(Some(range))) => Some((array, &range.lo)),
            _ => None,
        }
    }

    /// For an extreme, the elements that it is taken over.
    pub fn scanned(&self) -> Option<&Path> {
        match self {
            Atom::Extreme(of) => {
                if let Atom::Value(path) | Atom::Length(path) = &of.1 {
                    Some(path)
                } else {
                    None
                }
            }
            _ => None,
        }
    }

    pub fn is_index(&self) -> bool {
        matches!(self, Atom::Index(..))
    }

    pub fn interval(&self) -> Interval {
        match self {
            Atom::Value(_) | Atom::Source(_) | Atom::Extreme(_) | Atom::Bound(_) => Interval::INT,
            Atom::Index(_, lo, hi) => Interval { lo: (*lo).into(), hi: (*hi).into() },
            Atom::Length(_) => Interval { lo: 0, hi: LENGTH_MAX },
            Atom::Op(op) => op.0.interval(op.1.interval(), op.2.interval()),
        }
    }
}

impl Op {
    pub fn apply(self, a: i32, b: i32) -> i32 {
        match self {
            Op::Div => a.checked_div(b).unwrap_or(a),
            Op::Rem => a.checked_rem(b).unwrap_or(0),
            Op::Shl => a.wrapping_shl(b as u32),
            Op::Shr => a.wrapping_shr(b as u32),
            Op::UShr => (a as u32).wrapping_shr(b as u32) as i32,
            Op::And => a & b,
            Op::Min => a.min(b),
            Op::Max => a.max(b),
        }
    }

    pub fn interval(self, left: Interval, right: Interval) -> Interval {
        let (left, right) = (left.wrapped(), right.wrapped());
        let constant = (right.lo == right.hi).then_some(right.lo);
        let shift = constant.map(|by| by & 31);
        match (self, constant, shift) {
            (Op::Div, Some(by), _) if by > 0 => Interval { lo: left.lo / by, hi: left.hi / by },
            (Op::Rem, ..) => {
                let most = (right.lo.abs().max(right.hi.abs()) - 1).max(0);
                Interval { lo: if left.lo >= 0 { 0 } else { -most }, hi: most }
            }
            (Op::UShr, _, Some(by)) if left.lo < 0 && by > 0 => Interval { lo: 0, hi: i128::from(u32::MAX) >> by },
            (Op::Shr, _, Some(by)) => Interval { lo: left.lo >> by, hi: left.hi >> by },
            (Op::UShr, _, Some(by)) if left.lo >= 0 => Interval { lo: left.lo >> by, hi: left.hi >> by },
            (Op::Shr | Op::UShr, ..) if left.lo >= 0 => Interval { lo: 0, hi: left.hi },
            (Op::And, ..) => match [left, right].iter().filter(|side| side.lo >= 0).map(|side| side.hi).min() {
                Some(hi) => Interval { lo: 0, hi },
                None => Interval::INT,
            },
            (Op::Min, ..) => Interval { lo: left.lo.min(right.lo), hi: left.hi.min(right.hi) },
            (Op::Max, ..) => Interval { lo: left.lo.max(right.lo), hi: left.hi.max(right.hi) },
            _ => Interval::INT,
        }
    }
}

impl Interval {
    pub const INT: Interval = Interval { lo: INT_MIN, hi: INT_MAX };

    pub fn point(value: i128) -> Interval {
        Interval { lo: value, hi: value }
    }

    pub fn fits_int(self) -> bool {
        INT_MIN <= self.lo && self.hi <= INT_MAX
    }

    pub fn end(self, end: End) -> i128 {
        match end {
            End::Low => self.lo,
            End::High => self.hi,
        }
    }

    /// What the value lies in once it has wrapped to an `int`.
    pub fn wrapped(self) -> Interval {
        if self.fits_int() { self } else { Interval::INT }
    }

    fn times(self, other: Interval) -> Interval {
        let mut corners = [(self.lo, other.lo), (self.lo, other.hi), (self.hi, other.lo), (self.hi, other.hi)]
            .map(|(a, b)| a.saturating_mul(b));
        corners.sort_unstable();
        Interval { lo: corners[0], hi: corners[3] }
    }
}

impl Add for &Poly {
    type Output = Poly;
    fn add(self, other: &Poly) -> Poly {
        Poly::from_terms(self.terms.iter().chain(&other.terms).cloned().collect())
    }
}

impl Sub for &Poly {
    type Output = Poly;
    fn sub(self, other: &Poly) -> Poly {
        self + &-other
    }
}

impl Mul for &Poly {
    type Output = Poly;
    fn mul(self, other: &Poly) -> Poly {
        let mut terms = Vec::with_capacity(self.terms.len() * other.terms.len());
        for (left, a) in &self.terms {
            for (right, b) in &other.terms {
                let mut monomial: Monomial = left.iter().chain(right).cloned().collect();
                monomial.sort();
                terms.push((monomial, a.saturating_mul(*b)));
            }
        }
        Poly::from_terms(terms)
    }
}

impl Neg for &Poly {
    type Output = Poly;
    fn neg(self) -> Poly {
        self * -1
    }
}

impl Add<i128> for &Poly {
    type Output = Poly;
    fn add(self, other: i128) -> Poly {
        self + &Poly::constant(other)
    }
}

impl Sub<i128> for &Poly {
    type Output = Poly;
    fn sub(self, other: i128) -> Poly {
        self + &Poly::constant(-other)
    }
}

impl Mul<i128> for &Poly {
    type Output = Poly;
    fn mul(self, by: i128) -> Poly {
        let scaled = self.terms.iter().map(|(monomial, factor)| (monomial.clone(), factor.saturating_mul(by)));
        Poly { terms: scaled.filter(|term| term.1 != 0).collect() }
    }
}
