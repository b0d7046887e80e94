//! Sets of subscripts that are certainly written. Unlike everything else about effects, they may only be too small.

use super::path::Range;
use super::poly::{Atom, Poly};
use std::cell::Cell;

/// More ranges than this are forgotten, oldest last.
const MAX_RANGES: usize = 16;

/// How many ranges may be put end to end to cover one.
const MAX_CHAIN: u32 = 4;

/// The search for such a chain is given up after this many questions.
const MAX_QUESTIONS: u32 = 96;

/// Amounts that must not be negative.
pub type Needs = Vec<Poly>;

/// For an amount, what it takes to know that it is not negative. `None` if that cannot be known.
pub type Oracle<'o> = &'o dyn Fn(&Poly) -> Option<Needs>;

/// A union of ranges, any of which may be empty.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Filled {
    ranges: Vec<(Range, Needs)>,
}

impl Filled {
    pub fn ranges(&self) -> &[(Range, Needs)] {
        &self.ranges
    }

    /// Adds a range that is written where `needs` hold.
    pub fn add(&mut self, range: Range, needs: Needs) {
        let is_short = |range: &Range| range.width().as_constant().is_some_and(|width| width > 0);
        let touches = |a: &Range, b: &Range| a.lo.offset_from(&b.hi).is_some_and(|gap| gap <= 1);
        let neighbour = self.ranges.iter().position(|(known, own)| {
            let adjoins = is_short(known) && is_short(&range) && touches(known, &range) && touches(&range, known);
            *own == needs && (adjoins || *known == range)
        });
        match neighbour.and_then(|at| Some((at, self.ranges[at].0.hull(&range)?))) {
            Some((at, both)) => {
                self.ranges.remove(at);
                self.add(both, needs);
            }
            None if self.ranges.len() < MAX_RANGES => self.ranges.push((range, needs)),
            None => {}
        }
    }

    pub fn retain(&mut self, keep: impl Fn(&Range, &Needs) -> bool) {
        self.ranges.retain(|(range, needs)| keep(range, needs));
    }

    /// What it takes to know that the whole range is written, with as few needs as can be found.
    pub fn covers(&self, wanted: &Range, oracle: Oracle) -> Option<Needs> {
        if oracle(&-&wanted.width()).is_some_and(|needs| needs.is_empty()) {
            return Some(Needs::new());
        }
        let asked = Cell::new(0);
        let rationed = |amount: &Poly| (asked.replace(asked.get() + 1) < MAX_QUESTIONS).then(|| oracle(amount))?;
        self.chain(wanted, &rationed, 0, MAX_CHAIN)
    }

    /// The ranges of either that the other covers.
    pub fn common(&self, other: &Filled, oracle: Oracle) -> Filled {
        if self == other {
            return self.clone();
        }
        let mut both = Filled::default();
        for (own, others) in [(self, other), (other, self)] {
            for (range, needs) in &own.ranges {
                let more = others.covers(range, oracle);
                more.into_iter().for_each(|more| both.add(range.clone(), joined(needs, more)));
            }
        }
        both
    }

    /// `used` has a bit for each range that the chain holds already.
    fn chain(&self, wanted: &Range, oracle: Oracle, used: u32, length: u32) -> Option<Needs> {
        let mut best: Option<Needs> = None;
        // A later range is likelier to be the one that a loop filled, and so to need less of the input.
        for (n, (range, needs)) in self.ranges.iter().enumerate().rev().filter(|(n, _)| used & (1 << n) == 0) {
            if wanted.lo.offset_from(&range.hi).is_some_and(|gap| gap > 0) {
                continue;
            }
            let Some(starts) = oracle(&(&wanted.lo - &range.lo)) else { continue };
            let ends = oracle(&(&range.hi - &wanted.hi));
            let goes_on = length > 1 && starts.is_empty() && ends.as_ref().is_none_or(|ends| !ends.is_empty());
            let rest = Range { lo: &range.hi + 1, hi: wanted.hi.clone() };
            let rest = goes_on.then(|| self.chain(&rest, oracle, used | (1 << n), length - 1)).flatten();
            for more in rest.into_iter().chain(ends) {
                let all = joined(needs, joined(&starts, more));
                if all.is_empty() {
                    return Some(all);
                }
                best = best.filter(|best| best.len() <= all.len()).or(Some(all));
            }
        }
        best
    }
}

/// What the iterations of a loop write together, where each writes `each` and the counter moves by `step`: all
/// those from `first` up to, but not including, `next`. `None` where they leave gaps.
pub fn swept(each: &Range, (counter, step): (&Atom, i128), first: &Poly, next: &Poly) -> Option<(Range, Needs)> {
    let ((factor, low), (same, high)) = (each.lo.linear_in(counter)?, each.hi.linear_in(counter)?);
    let hides_counter = |poly: &Poly| poly.mentions(&|atom| atom == counter);
    if factor != same || [&factor, &low, &high].into_iter().any(hides_counter) {
        return None;
    }
    let (stride, is_rising, needs) = match factor.as_constant() {
        Some(0) => return None,
        Some(factor) => (Poly::constant((factor * step).abs()), factor * step > 0, Needs::new()),
        None => (&factor * step.abs(), step > 0, vec![factor.clone()]),
    };
    let at = |rest: &Poly, value: &Poly| rest + &(&factor * value);
    let all = match is_rising {
        true => Range { lo: at(&low, first), hi: &at(&low, next) - 1 },
        false => Range { lo: &at(&high, next) + 1, hi: at(&high, first) },
    };
    let is_dense = each.width().offset_from(&stride).is_some_and(|overlap| overlap >= 0);
    (is_dense && all.lo.is_tame() && all.hi.is_tame()).then_some((all, needs))
}

pub fn joined(known: &[Poly], more: Needs) -> Needs {
    known.iter().cloned().chain(more.into_iter().filter(|need| !known.contains(need))).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::prover::tests::{evaluate, param};
    use proptest::prelude::*;

    fn range() -> impl Strategy<Value = Range> {
        let end = || (0..2i128, 0..2i128, -2..4i128).prop_map(|(a, b, c)| &(&(&param(0) * a) + &(&param(1) * b)) + c);
        (end(), end()).prop_map(|(lo, hi)| Range { lo, hi })
    }

    fn points(range: &Range, values: &[i128]) -> std::ops::RangeInclusive<i128> {
        evaluate(&range.lo, values)..=evaluate(&range.hi, values)
    }

    fn oracle(amount: &Poly) -> Option<Needs> {
        amount.as_constant().map_or(Some(vec![amount.clone()]), |value| (value >= 0).then(Needs::new))
    }

    fn filled(ranges: &[Range]) -> Filled {
        let mut filled = Filled::default();
        ranges.iter().for_each(|range| filled.add(range.clone(), Needs::new()));
        filled
    }

    #[test]
    fn a_first_element_and_a_loop_over_the_rest_cover_all() {
        let rest = Range { lo: Poly::constant(1), hi: param(0) };
        let all = Range { lo: Poly::default(), hi: param(0) };
        assert_eq!(filled(&[Range::point(Poly::default()), rest.clone()]).covers(&all, &oracle), Some(Needs::new()));
        assert_ne!(filled(&[rest]).covers(&all, &oracle), Some(Needs::new()));
    }

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: proptest::test_runner::RngSeed::Fixed(1), ..Default::default() })]

        #[test]
        fn what_both_branches_are_said_to_write_they_do(
            one in prop::collection::vec(range(), 1..4), other in prop::collection::vec(range(), 1..4), wanted in range(),
        ) {
            let needs = filled(&one).common(&filled(&other), &oracle).covers(&wanted, &oracle);
            for values in (0..49).map(|n| [n % 7 - 2, n / 7 - 2]) {
                if needs.as_ref().is_some_and(|needs| needs.iter().all(|need| evaluate(need, &values) >= 0)) {
                    let has = |ranges: &[Range], point| ranges.iter().any(|range| points(range, &values).contains(&point));
                    prop_assert!(points(&wanted, &values).all(|point| has(&one, point) && has(&other, point)));
                }
            }
        }

        #[test]
        fn a_sweep_claims_only_what_its_iterations_write(
            (factor, by_param, width, step) in (-2..3i128, 0..2i128, 0..4i128, prop::sample::select(vec![1i128, -1, 2, -2])),
        ) {
            let stride = if by_param == 1 { param(1) } else { Poly::constant(factor) };
            let lo = &stride * &param(0);
            let each = Range { hi: &(&lo + &(&param(1) * by_param)) + (width - 2), lo };
            let counter = param(0).as_atom().unwrap().clone();
            let Some((all, needs)) = swept(&each, (&counter, step), &Poly::constant(3), &(&(&param(2) * step) + 3)) else { return Ok(()) };
            for [size, trips] in (0..49).map(|n| [n % 7 - 2, n / 7 - 2]) {
                let is_written = |point| (0..trips).any(|n| points(&each, &[3 + n * step, size]).contains(&point));
                let holds = needs.iter().all(|need| evaluate(need, &[0, size]) >= 0);
                prop_assert!(!holds || points(&all, &[0, size, trips]).all(is_written));
            }
        }
    }
}
