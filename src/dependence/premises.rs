//! What a fork can arrange or check, so that two accesses of different iterations do not meet after all.

use crate::arith::path::{Path, Range, Step};
use crate::arith::poly::{Atom, Poly};
use crate::effects::summary::Access;
use crate::guard::Order;
use crate::nest::space::Space;

#[derive(Clone, Debug, PartialEq)]
pub enum Premise {
    /// The iteration with this counter runs by itself, after all earlier ones and before all later ones.
    Alone(Poly),
    /// The `int`s of this array, as far as they stand in subscripts, are in this order.
    Values(Path, Order),
}

/// The values of the counter at which one access comes to where the other always is.
pub fn pivots(both: &[Access], space: &Space) -> Vec<Poly> {
    let [a, b] = both else { return Vec::new() };
    let pivot = |moving: &Range, fixed: &Range| {
        let (stride, rest) = moving.lo.linear_in(&space.index).filter(|it| it.0 != Poly::default())?;
        Some((&fixed.lo - &rest).divided_by(&stride).0).filter(|pivot| !pivot.mentions(&Atom::is_counter))
    };
    let pairs = a.subscripts().into_iter().zip(b.subscripts()).filter_map(|(a, b)| a.zip(b));
    let mut found: Vec<Poly> = pairs.flat_map(|(a, b)| [pivot(&a, &b), pivot(&b, &a)]).flatten().collect();
    found.retain(|pivot| space.step.abs() == 1 && pivot.is_tame());
    found.dedup();
    found
}

/// The arrays whose elements move with the counter, and stand in the subscripts of these accesses.
pub fn tables(accesses: &[Access]) -> Vec<Path> {
    let ranges: Vec<Range> = accesses.iter().flat_map(Access::subscripts).flatten().collect();
    let atoms = moving_elements(ranges.iter().flat_map(|range| [&range.lo, &range.hi]), None);
    let mut tables: Vec<Path> = atoms.iter().filter_map(Atom::as_element).map(|element| element.0).collect();
    tables.dedup();
    tables
}

/// The elements of one table, or of any, whose subscripts move with a counter.
pub(super) fn moving_elements<'a>(amounts: impl Iterator<Item = &'a Poly>, table: Option<&Path>) -> Vec<Atom> {
    let is_such = |atom: &Atom| {
        atom.as_element()
            .is_some_and(|(array, at)| table.is_none_or(|it| *it == array) && at.mentions(&Atom::is_counter))
    };
    let mut found = Vec::new();
    amounts.for_each(|amount| amount.find_atoms(&is_such, &mut found));
    found
}

/// The stretch of the table that these elements come from, over the whole loop.
pub(super) fn stretch(table: &Path, elements: &[Atom], space: &Space, assumed: &mut Vec<Poly>) -> Option<Path> {
    let mut ranges = elements.iter().map(|it| space.whole_range(&Range::point(it.as_element()?.1.clone()), assumed));
    let first = ranges.next()??;
    Some(table.then(Step::Element(Some(ranges.try_fold(first, |all, range| all.hull(&range?))?))))
}
