//! The values that a loop's counter takes, and facts about all of them.

use crate::arith::path::{Path, Range};
use crate::arith::poly::{Atom, End, Op, Poly};
use crate::effects::summary::{Access, Fact};
use std::sync::Arc;

/// `first`, `first + step` and so on, up to or down to `limit`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Space {
    pub index: Atom,
    pub first: Poly,
    /// Included. A step may pass over it.
    pub limit: Poly,
    pub step: i32,
}

impl Space {
    pub fn direction(&self) -> i128 {
        self.step.signum().into()
    }

    /// Not negative exactly when the loop runs at all.
    pub fn reach(&self) -> Poly {
        &(&self.limit - &self.first) * self.direction()
    }

    /// Not negative where the loop runs often enough for a rewrite to matter.
    pub fn several(&self) -> Poly {
        &self.reach() - 4 * i128::from(self.step).abs()
    }

    /// The trip count times the size of the step, roughly.
    pub fn distance(&self) -> Poly {
        &self.reach() + 1
    }

    pub fn last(&self) -> Poly {
        match self.step.unsigned_abs() {
            1 => self.limit.clone(),
            stride => {
                &self.limit - &(&Poly::op(Op::Rem, self.reach(), Poly::constant(stride.into())) * self.direction())
            }
        }
    }

    pub fn range(&self) -> Range {
        let (first, last) = (self.first.clone(), self.last());
        if self.step > 0 { Range { lo: first, hi: last } } else { Range { lo: last, hi: first } }
    }

    /// A bound on `poly` over the whole loop. It holds if nothing added to `assumed` is negative.
    pub fn extreme(&self, poly: &Poly, end: End, assumed: &mut Vec<Poly>) -> Option<Poly> {
        let hides_index = |atom: &Atom| !atom.is_index() && atom.mentions(&Atom::is_index);
        if !poly.mentions(&Atom::is_index) {
            return Some(poly.clone());
        }
        let plain = poly.without_extrema(end, false).relaxed(&hides_index, end, &Atom::interval);
        plain.extreme((&self.index, &self.range()), end, &Atom::interval, assumed)
    }

    /// The same for the elements and rows that the counter picks, which give way to their extremes.
    pub fn over_elements(&self, poly: &Poly, end: End, assumed: &mut Vec<Poly>) -> Option<Poly> {
        let mut bound = poly.clone();
        for atom in poly.atoms().filter(|atom| atom.mentions(&Atom::is_index)) {
            let all = match atom {
                Atom::Value(path) => Atom::Value(self.whole_path(path, assumed)),
                Atom::Length(path) => Atom::Length(self.whole_path(path, assumed)),
                _ => continue,
            };
            let [lo, hi] = [End::Low, End::High].map(|end| Poly::atom(Atom::Extreme(Arc::new((end, all.clone())))));
            bound = bound.extreme((atom, &Range { lo, hi }), end, &Atom::interval, assumed)?;
        }
        Some(bound)
    }

    pub fn whole_range(&self, range: &Range, assumed: &mut Vec<Poly>) -> Option<Range> {
        let whole =
            Range { lo: self.extreme(&range.lo, End::Low, assumed)?, hi: self.extreme(&range.hi, End::High, assumed)? };
        (!whole.lo.is_vague() && !whole.hi.is_vague()).then_some(whole)
    }

    pub fn whole_path(&self, path: &Path, assumed: &mut Vec<Poly>) -> Path {
        path.map_ranges(&mut |range| self.whole_range(range, assumed))
    }

    /// What all iterations together access.
    pub fn whole_access(&self, access: &Access, assumed: &mut Vec<Poly>) -> Access {
        access.map_ranges(&mut |range| self.whole_range(range, assumed))
    }

    /// Facts about the state before the loop which imply that `fact` holds in every iteration.
    pub fn for_all(&self, fact: &Fact) -> Option<Vec<Fact>> {
        let mut assumed = Vec::new();
        let whole = match fact {
            _ if !fact.mentions(&Atom::is_index) => fact.clone(),
            Fact::NonNegative(amount) => Fact::NonNegative(self.extreme(amount, End::Low, &mut assumed)?),
            Fact::NonZero(amount) => {
                let highest = self.extreme(amount, End::High, &mut assumed)?;
                assumed.push(&-&highest + i128::from(u32::MAX));
                Fact::NonNegative(&self.extreme(amount, End::Low, &mut assumed)? - 1)
            }
            Fact::MinLength(path, length) => {
                let longest = self.extreme(length, End::High, &mut assumed).filter(|length| !length.is_vague())?;
                Fact::MinLength(self.whole_path(path, &mut assumed), longest)
            }
            other => other.with_path(self.whole_path(other.path()?, &mut assumed)),
        };
        Some(std::iter::once(whole).chain(assumed.into_iter().map(Fact::NonNegative)).collect())
    }
}
