//! Whether fusion pays.
//!
//! It gains when the loops share data, drop an array, or overlap their chains of floating-point additions. It loses when
//! it stops the JIT from vectorising one of them.

use crate::arith::poly::Atom;
use crate::cost;
use crate::effects::summary::{Access, Part};
use crate::guard::FileContext;
use crate::guard::Guard;
use crate::guard::{Refusal, Verdict};
use crate::nest::Loop;
use crate::nest::Nest;
use crate::options::Pass;
use crate::report::Reason;

/// A test of the size, where fusion pays only for large loops.
pub fn size_test(cx: &FileContext, nest: &Nest, guard: &Guard) -> Verdict {
    let no = |message: &str| Err(Refusal::new(Reason::Unprofitable, message));
    let (view, loops) = (cx.view, &nest.loops);
    if nest.space.distance().as_constant().is_some_and(|trips| trips < 16) {
        return no("the loops are so short that the JIT unrolls them");
    }
    let is_light = loops.iter().all(|each| cost::light_cost(each).is_some());
    if is_light && guard.scans() {
        return no("the guard would have to look at every element, which costs more than fusion saves");
    }
    if !is_light
        && cx.runs(Pass::Fork)
        && loops.iter().any(|each| cost::light_cost(each).is_some() || cost::has_floating_chain(view, each))
    {
        return no("a costly loop is better forked by itself");
    }
    if !nest.temporaries.is_empty() {
        return Ok(Guard::default());
    }
    let is_nest = |each: &Loop| each.summary.cost.operations.as_constant().is_none();
    if !is_light && !loops.iter().all(is_nest) {
        return no("the bodies cost far more than fusion saves");
    }
    for (position, later) in loops.iter().enumerate().skip(1) {
        let earlier = &loops[..position];
        let overlaps_chains = is_light
            && cost::has_floating_chain(view, later)
            && earlier.iter().any(|each| cost::has_floating_chain(view, each));
        if !overlaps_chains && !earlier.iter().any(|each| shared(each, later).next().is_some()) {
            return no("the loops share no array or list");
        }
        let is_offset = |(a, b): (&Access, &Access)| (a.is_write || b.is_write) && a.part != b.part;
        if is_light && earlier.iter().any(|each| shared(each, later).any(is_offset)) {
            return no(
                "one loop would read beside the element that the other has just written, which stops vectorisation",
            );
        }
    }
    let is_vectorised = |each: &Loop| cost::is_vectorisable(view, each);
    let is_plain_sum = |each: &Loop| cost::has_floating_chain(view, each) && each.summary.writes().next().is_none();
    let has_ragged_ends = loops.iter().any(|each| {
        each.space != nest.space
            && (&each.space.reach() - &nest.space.reach()).as_constant().is_some_and(|gap| gap != 0)
    });
    let loses_vectors = loops.iter().any(is_vectorised)
        && (has_ragged_ends || !loops.iter().all(|each| is_vectorised(each) || is_plain_sum(each)));
    if !loses_vectors {
        return Ok(Guard::default());
    }
    let room = &nest.space.distance() - cost::UNCACHED_ELEMENTS;
    if room.interval().hi < 0 {
        no("fusion would stop the JIT from vectorising a loop")
    } else {
        Ok(Guard::non_negative([room]))
    }
}

/// The pairs of accesses, one from each loop, that walk the same array or list.
fn shared<'l>(a: &'l Loop, b: &'l Loop) -> impl Iterator<Item = (&'l Access, &'l Access)> {
    let walks = |access: &&Access| match &access.part {
        Part::Elements(_, range) => {
            access.object.mentions(&Atom::is_index)
                || range.as_ref().is_some_and(|range| range.mentions(&Atom::is_index))
        }
        _ => false,
    };
    let pairs = a
        .summary
        .accesses
        .iter()
        .filter(walks)
        .flat_map(move |x| b.summary.accesses.iter().filter(walks).map(move |y| (x, y)));
    pairs.filter(|(x, y)| x.object.without_ranges() == y.object.without_ranges())
}
