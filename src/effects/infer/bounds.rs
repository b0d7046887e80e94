//! Values known only by their range, and how to get rid of them.

use crate::arith::domain::Domain;
use crate::arith::path::{Path, Range};
use crate::arith::poly::{Atom, End, Interval, Poly};

/// The range of each [`Atom::Bound`], which may mention earlier ones.
#[derive(Default)]
pub(super) struct Bounds {
    entries: Vec<(Range, Interval)>,
}

impl Bounds {
    /// Atoms made from now on have at least this number.
    pub fn mark(&self) -> u32 {
        self.entries.len() as u32
    }

    pub fn within(&mut self, interval: Interval) -> Poly {
        self.between(Range { lo: Poly::constant(interval.lo), hi: Poly::constant(interval.hi) })
    }

    pub fn between(&mut self, range: Range) -> Poly {
        let lo = self.interval(&range.lo).lo.max(Interval::INT.lo);
        let hi = self.interval(&range.hi).hi.min(Interval::INT.hi);
        self.entries.push((range, Interval { lo, hi: hi.max(lo) }));
        Poly::atom(Atom::Bound(self.mark() - 1))
    }

    /// A subscript that may be any in the range, before wrapping.
    pub fn subscript_in(&mut self, range: Range) -> Poly {
        if range.is_point() {
            return range.lo;
        }
        let (lo, hi) = (self.interval(&range.lo).lo, self.interval(&range.hi).hi);
        self.entries.push((range, Interval { lo, hi: hi.max(lo) }));
        Poly::atom(Atom::Bound(self.mark() - 1))
    }

    pub fn interval(&self, poly: &Poly) -> Interval {
        poly.interval_with(&|atom| self.of_atom(atom))
    }

    /// A bound on `poly` with no [`Atom::Bound`] in it. It holds if nothing added to `assumed` is negative.
    pub fn close(&self, poly: &Poly, end: End, assumed: &mut Vec<Poly>) -> Option<Poly> {
        let of_atom = |atom: &Atom| self.of_atom(atom);
        let mut poly = poly.clone();
        while let Some(last) = poly.atoms().filter(|atom| atom.is_bound()).max().cloned() {
            let Atom::Bound(number) = last else { break };
            let mut signs = Vec::new();
            poly = poly.extreme((&last, &self.entries[number as usize].0), end, &of_atom, &mut signs)?;
            for sign in signs {
                let lowest = self.close(&sign, End::Low, assumed).filter(is_plausible)?;
                assumed.push(lowest);
            }
        }
        let closed = poly.relaxed(&|atom| atom.mentions(&Atom::is_bound), end, &of_atom);
        closed.is_tame().then_some(closed)
    }

    pub fn close_range(&self, range: &Range, assumed: &mut Vec<Poly>) -> Option<Range> {
        if !range.mentions(&Atom::is_bound) {
            return Some(range.clone());
        }
        let mut signs = Vec::new();
        let closed = Range {
            lo: self.close(&range.lo, End::Low, &mut signs)?,
            hi: self.close(&range.hi, End::High, &mut signs)?,
        };
        if closed.lo.is_vague() || closed.hi.is_vague() {
            return None;
        }
        assumed.append(&mut signs);
        Some(closed)
    }

    pub fn close_path(&self, path: &Path, assumed: &mut Vec<Poly>) -> Path {
        path.map_ranges(&mut |range| self.close_range(range, assumed))
    }

    /// The subscripts with the counters that they mention, and those of the facts that bear on them.
    pub fn domain(&self, subscripts: Vec<Option<Range>>, facts: &[Poly], non_zero: &[Poly]) -> Domain {
        let mut atoms = Vec::new();
        let add = |range: &Range, atoms: &mut Vec<Atom>| {
            [&range.lo, &range.hi].into_iter().for_each(|end| end.find_atoms(&|_| true, atoms));
        };
        subscripts.iter().flatten().for_each(|range| add(range, &mut atoms));
        let (mut numbers, mut next) = (Vec::new(), 0);
        while let Some(atom) = atoms.get(next) {
            next += 1;
            if let Atom::Bound(number) = *atom {
                numbers.push(number);
                add(&self.entries[number as usize].0, &mut atoms);
            }
        }
        numbers.sort_unstable();
        let bears = |fact: &&Poly| {
            fact.mentions(&|atom| atoms.contains(atom))
                && !fact.mentions(&|atom| atom.is_bound() && !atoms.contains(atom))
        };
        let own = Domain {
            subscripts,
            counters: numbers.iter().map(|&number| self.entries[number as usize].0.clone()).collect(),
            facts: facts.iter().filter(bears).cloned().collect(),
            non_zero: non_zero.iter().filter(bears).cloned().collect(),
        };
        own.map_atoms(&|atom| match atom {
            Atom::Bound(number) => numbers.binary_search(number).ok().map(|n| Poly::atom(Atom::Bound(n as u32))),
            _ => None,
        })
    }

    /// Whether `amount` is never negative.
    pub fn proves(&self, amount: &Poly) -> bool {
        let mut assumed = Vec::new();
        self.interval(amount).lo >= 0
            || (self.close(amount, End::Low, &mut assumed).is_some_and(|lowest| lowest.is_non_negative())
                && assumed.iter().all(Poly::is_non_negative))
    }

    fn of_atom(&self, atom: &Atom) -> Interval {
        match atom {
            Atom::Bound(number) => self.entries[*number as usize].1,
            _ => atom.interval(),
        }
    }
}

/// Whether a guard that `amount` is not negative has a chance of passing.
pub(super) fn is_plausible(amount: &Poly) -> bool {
    amount.interval().hi >= 0 && !(amount.is_vague() && amount.constant_term() < 0)
}
