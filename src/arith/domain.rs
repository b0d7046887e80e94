//! Where an access lands, with the counter of every loop around it.
//!
//! A range of subscripts is only the hull of what an inner loop touches. It cannot tell a column of a flat array from all
//! of its rows, nor say that one row is skipped. A domain can.

use super::path::Range;
use super::poly::{Atom, Poly};

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Domain {
    /// One for each element on the access's path, then one for its own elements. `None` stands for any.
    pub subscripts: Vec<Option<Range>>,
    /// The range of `Atom::Bound(n)`, which may mention earlier ones.
    pub counters: Vec<Range>,
    /// Amounts that are not negative where the access happens.
    pub facts: Vec<Poly>,
    pub non_zero: Vec<Poly>,
}

impl Domain {
    pub fn map_atoms(&self, map: &dyn Fn(&Atom) -> Option<Poly>) -> Domain {
        let amounts = |all: &[Poly]| all.iter().map(|amount| amount.map_atoms(map)).collect();
        Domain {
            subscripts: self.subscripts.iter().map(|range| range.as_ref().map(|range| range.map_atoms(map))).collect(),
            counters: self.counters.iter().map(|range| range.map_atoms(map)).collect(),
            facts: amounts(&self.facts),
            non_zero: amounts(&self.non_zero),
        }
    }

    pub fn amounts(&self) -> impl Iterator<Item = &Poly> {
        let ranges = self.subscripts.iter().flatten().chain(&self.counters);
        ranges.flat_map(|range| [&range.lo, &range.hi]).chain(&self.facts).chain(&self.non_zero)
    }

    /// Whether it says more than the hull of its subscripts.
    pub fn is_informative(&self) -> bool {
        let uses = |counter: &Atom| {
            let terms = self.subscripts.iter().flatten().flat_map(|range| range.lo.terms());
            terms.filter(|term| term.0.contains(counter)).collect::<Vec<_>>()
        };
        let is_plain = |n| matches!(uses(&Atom::Bound(n))[..], [] | [(_, 1 | -1)] if uses(&Atom::Bound(n)).iter().all(|term| term.0.len() == 1));
        !self.facts.is_empty() || !self.non_zero.is_empty() || !(0..self.counters.len() as u32).all(is_plain)
    }

    /// One that covers both, where they differ only by a constant in their last subscript.
    pub fn hull(&self, other: &Domain) -> Option<Domain> {
        let ((Some(own), outer), (Some(others), same)) =
            (self.subscripts.split_last()?, other.subscripts.split_last()?)
        else {
            return None;
        };
        let both = own.hull(others).filter(|_| outer == same && self.counters == other.counters)?;
        let common = |own: &[Poly], others: &[Poly]| own.iter().filter(|it| others.contains(it)).cloned().collect();
        Some(Domain {
            subscripts: [outer, &[Some(both)]].concat(),
            counters: self.counters.clone(),
            facts: common(&self.facts, &other.facts),
            non_zero: common(&self.non_zero, &other.non_zero),
        })
    }
}
