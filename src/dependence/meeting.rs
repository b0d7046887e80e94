//! Whether two accesses of different iterations can meet, asked of all their subscripts and counters at once.
//!
//! The prover gets both domains, and that the subscripts are equal. It knows too little of products for a flat subscript,
//! so that is taken apart first: `q * s + r` can equal `q' * s + r'` only with `q = q'` and `r = r'`, provided that `r` and
//! `r'` differ by less than `s`. That proviso becomes the guard.

use super::premises::{self, Premise};
use super::subscripts::{Apart, never_wraps};
use crate::arith::domain::Domain;
use crate::arith::path::Range;
use crate::arith::poly::{Atom, End, Interval, Poly};
use crate::arith::prover::Prover;
use crate::effects::summary::Access;
use crate::guard::{Guard, MAX_INSPECTED, Order, Test, is_ordinary};
use crate::nest::space::Space;

/// The second access's counters are numbered from here.
const SECOND: u32 = 1 << 16;
const MAX_CUTS: usize = 3;
const MAX_STRIDES: usize = 4;
/// Each amount that is known not to be zero doubles the cases.
const MAX_NON_ZERO: usize = 5;

/// A subscript of each access.
type Pair = [Range; 2];

struct Meeting {
    /// The counters of each access, outermost first.
    counters: [Vec<(Atom, Range)>; 2],
    /// For each order of the two iterations: what is known, and what is not zero.
    orders: Vec<(Prover, Vec<Poly>)>,
    usual: Vec<Poly>,
}

/// A guard under which the accesses differ in one of the subscripts at these positions.
pub fn apart(both: [&Access; 2], positions: &[[usize; 2]], space: &Space, premises: &[Premise]) -> Option<Apart> {
    let hulls = both.map(Access::subscripts);
    let domains = [0, 1].map(|n| {
        both[n]
            .domain
            .as_deref()
            .cloned()
            .unwrap_or_else(|| Domain { subscripts: hulls[n].clone(), ..Domain::default() })
    });
    let (mut guard, inspected) = inspections(&domains, space, premises)?;
    let sides = [numbered(&domains[0], space, 0), numbered(&domains[1], space, SECOND)];
    let mut pairs = Vec::new();
    for at in positions {
        let of = |n: usize| {
            Some((
                sides[n].subscripts.get(at[n])?.clone()?,
                never_wraps(&within(hulls[n].get(at[n])?.as_ref()?, &inspected), Some(space))?,
            ))
        };
        if let (Some(a), Some(b)) = (of(0), of(1)) {
            guard.add(a.1.and(b.1));
            pairs.push([a.0, b.0]);
        }
    }
    let choices =
        (!pairs.is_empty()).then(|| Meeting::new(&sides, space, premises).separations(&pairs, &[], MAX_CUTS))?;
    let either = choices.into_iter().map(Guard::non_negative).reduce(Guard::or)?;
    Some(Apart { is_by_form: either.is_empty() && inspected.is_empty(), guard: guard.and(either) })
}

/// The tests that the premises about tables need for these accesses, and the elements that they speak of.
fn inspections(domains: &[Domain; 2], space: &Space, premises: &[Premise]) -> Option<(Guard, Vec<Atom>)> {
    let (mut guard, mut all) = (Guard::default(), Vec::new());
    for premise in premises {
        let Premise::Values(table, order) = premise else { continue };
        let elements = premises::moving_elements(domains.iter().flat_map(Domain::amounts), Some(table));
        if !elements.is_empty() {
            let mut assumed = Vec::new();
            guard.push(Test::Values(premises::stretch(table, &elements, space, &mut assumed)?, *order));
            guard.add(Guard::non_negative(assumed));
            all.extend(elements);
        }
    }
    Some((guard, all))
}

/// The range with each inspected element at its extreme.
fn within(range: &Range, inspected: &[Atom]) -> Range {
    let interval =
        |atom: &Atom| if inspected.contains(atom) { Interval { lo: 0, hi: MAX_INSPECTED } } else { atom.interval() };
    let end = |end| range.end(end).relaxed(&|atom| inspected.contains(atom), end, &interval);
    Range { lo: end(End::Low), hi: end(End::High) }
}

/// The domain with the loop's own counter as its first, and all numbered from `base`.
fn numbered(domain: &Domain, space: &Space, base: u32) -> Domain {
    let mut own = domain.map_atoms(&|atom| match *atom {
        Atom::Index(..) => Some(Poly::atom(Atom::Bound(base))),
        Atom::Bound(n) => Some(Poly::atom(Atom::Bound(base + 1 + n))),
        _ => None,
    });
    let (first, limit) = (space.first.clone(), space.limit.clone());
    own.counters
        .insert(0, if space.step > 0 { Range { lo: first, hi: limit } } else { Range { lo: limit, hi: first } });
    own
}

impl Meeting {
    fn new(sides: &[Domain; 2], space: &Space, premises: &[Premise]) -> Meeting {
        let counters = [(0, 0), (1, SECOND)]
            .map(|(n, base)| (base..).map(Atom::Bound).zip(sides[n].counters.iter().cloned()).collect::<Vec<_>>());
        let ranges = counters.iter().flatten().flat_map(|(atom, range)| {
            let value = Poly::atom(atom.clone());
            [&value - &range.lo, &range.hi - &value]
        });
        let known = Prover::new(ranges.chain(sides.iter().flat_map(|side| side.facts.iter().cloned())));
        let indices = [0, SECOND].map(|base| Poly::atom(Atom::Bound(base)));
        let in_order = |sign: i128| {
            let mut known = known.with([&(&(&indices[0] - &indices[1]) * sign) - i128::from(space.step).abs()]);
            let mut non_zero = Vec::new();
            for premise in premises {
                match premise {
                    Premise::Alone(pivot) => non_zero.extend(indices.iter().map(|index| index - pivot)),
                    Premise::Values(table, order) => {
                        let elements = premises::moving_elements(sides.iter().flat_map(Domain::amounts), Some(table));
                        relate(&elements, *order, &mut known, &mut non_zero);
                    }
                }
            }
            non_zero.extend(sides.iter().flat_map(|side| side.non_zero.iter().cloned()));
            non_zero.truncate(MAX_NON_ZERO);
            (known, non_zero)
        };
        let widths =
            counters.iter().flatten().map(|counter| &counter.1.width() - 2).filter(|it| !it.mentions(&Atom::is_bound));
        Meeting { orders: vec![in_order(1), in_order(-1)], usual: widths.chain([space.several()]).collect(), counters }
    }

    /// Lists of amounts, any of which keeps the accesses apart. Each starts with `needs`.
    fn separations(&self, pairs: &[Pair], needs: &[Poly], cuts: usize) -> Vec<Vec<Poly>> {
        if !self.may_meet(pairs, needs) {
            return vec![needs.to_vec()];
        }
        let mut found: Vec<Vec<Poly>> = Vec::new();
        for (n, pair) in pairs.iter().enumerate().filter(|_| cuts > 0) {
            for (parts, more) in self.strides(pair).iter().filter_map(|stride| self.cut(pair, stride)) {
                let all = [needs, &more].concat();
                if !more.is_empty() && !is_ordinary(&all, &self.usual) {
                    continue;
                }
                found.extend(self.separations(&[&pairs[..n], &parts, &pairs[n + 1..]].concat(), &all, cuts - 1));
                if found.iter().any(|choice| choice == needs) {
                    return vec![needs.to_vec()];
                }
            }
        }
        // A list that holds another adds nothing.
        found.sort_by_key(Vec::len);
        found.into_iter().fold(Vec::new(), |mut kept: Vec<Vec<Poly>>, choice| {
            kept.extend((!kept.iter().any(|known| known.iter().all(|it| choice.contains(it)))).then_some(choice));
            kept
        })
    }

    fn may_meet(&self, pairs: &[Pair], needs: &[Poly]) -> bool {
        fn admits(known: &Prover, rows: &[Poly], non_zero: &[Poly]) -> bool {
            known.admits(rows)
                && non_zero.split_first().is_none_or(|(amount, rest)| {
                    [amount - 1, &-amount - 1].into_iter().any(|side| admits(known, &[rows, &[side]].concat(), rest))
                })
        }
        let overlaps = pairs.iter().flat_map(|[a, b]| [&a.hi - &b.lo, &b.hi - &a.lo]);
        let rows: Vec<Poly> = overlaps.chain(needs.iter().cloned()).collect();
        self.orders.iter().any(|(known, non_zero)| admits(known, &rows, non_zero))
    }

    /// What the counters are multiplied by, longest product first.
    fn strides(&self, pair: &Pair) -> Vec<Poly> {
        let factors =
            [0, 1].into_iter().flat_map(|n| self.counters[n].iter().filter_map(move |it| pair[n].lo.linear_in(&it.0)));
        let mut strides: Vec<Poly> = factors
            .filter(|(factor, _)| {
                !factor.mentions(&Atom::is_bound) && factor.as_constant().is_none_or(|it| it.abs() > 1)
            })
            .map(|(factor, _)| &factor * factor.terms().last().map_or(1, |term| term.1.signum()))
            .collect();
        strides.sort_by_key(|stride| {
            std::cmp::Reverse((stride.terms().iter().map(|it| (it.0.len(), it.1)).max(), stride.clone()))
        });
        strides.dedup();
        strides.truncate(MAX_STRIDES);
        strides
    }

    /// The quotients and the remainders, and what must not be negative for equal subscripts to have equal ones.
    fn cut(&self, pair: &Pair, stride: &Poly) -> Option<([Pair; 2], Vec<Poly>)> {
        let quotients = [0, 1].map(|n| pair[n].lo.divided_by(stride).0);
        let rests = [0, 1].map(|n| {
            let whole = &quotients[n] * stride;
            Range { lo: &pair[n].lo - &whole, hi: &pair[n].hi - &whole }
        });
        let mut needs = Vec::new();
        for (high, low) in [(0, 1), (1, 0)] {
            let most = self.extreme(high, &rests[high].hi, End::High, &mut needs)?;
            let least = self.extreme(low, &rests[low].lo, End::Low, &mut needs)?;
            needs.push(&(stride - 1) - &(&most - &least));
        }
        needs.retain(|need| !need.is_non_negative());
        needs.dedup();
        needs
            .iter()
            .all(|need| need.is_tame() && !need.is_vague())
            .then(|| ([quotients.map(Range::point), rests], needs))
    }

    /// A bound over all the counters of one side. It holds if nothing added to `needs` is negative.
    fn extreme(&self, side: usize, poly: &Poly, end: End, needs: &mut Vec<Poly>) -> Option<Poly> {
        let (mut bound, mut signs) = (poly.clone(), Vec::new());
        for (atom, range) in self.counters[side].iter().rev() {
            bound = bound.extreme((atom, range), end, &Atom::interval, &mut signs)?;
        }
        let is_closed = !signs.iter().any(|sign| sign.mentions(&Atom::is_bound));
        needs.append(&mut signs);
        is_closed.then(|| bound.relaxed(&|atom| atom.mentions(&Atom::is_bound), end, &Atom::interval))
    }
}

/// Adds what the order of a table's values says of these elements, by the order of their subscripts.
fn relate(elements: &[Atom], order: Order, known: &mut Prover, non_zero: &mut Vec<Poly>) {
    let elements: Vec<(Poly, &Poly)> =
        elements.iter().filter_map(|it| Some((Poly::atom(it.clone()), it.as_element()?.1))).collect();
    for (value, at) in &elements {
        for (other, elsewhere) in elements.iter().filter(|other| other.0 != *value) {
            match order {
                Order::Ascending if known.proves(&(*at - *elsewhere)) => known.assume(value - other),
                Order::Distinct if known.proves(&(&(*at - *elsewhere) - 1)) => non_zero.push(value - other),
                _ => {}
            }
        }
    }
}
