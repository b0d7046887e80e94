//! Whether two ranges of subscripts can meet, by their ends alone.
//!
//! The tests are in exact arithmetic, so each comes with the conditions under which neither subscript wraps.

use super::conflict::Order;
use crate::arith::path::Range;
use crate::arith::poly::{Atom, End, Poly};
use crate::guard::{Guard, Test, is_ordinary};
use crate::nest::space::Space;

/// A guard under which two ranges never meet.
#[derive(Default)]
pub struct Apart {
    pub guard: Guard,
    /// It follows from the form of the subscripts, so the guard only rules out overflow and negative strides.
    pub is_by_form: bool,
}

pub fn apart(a: &Range, b: &Range, order: Order) -> Option<Apart> {
    let apart = match order {
        Order::Iterations(space, _) if has_pivot(a, b, space) || has_pivot(b, a, space) => {
            both_ways(a, b, space).filter(|apart| apart.is_by_form)?
        }
        Order::Any => one_above_other(a, b, None)?,
        Order::Iterations(space, _) => both_ways(a, b, space)?,
        Order::Fusion(first, second) => across(a, first, b, second)?,
    };
    let fit = never_wraps(a, order.spaces().0)?.and(never_wraps(b, order.spaces().1)?);
    Some(Apart { guard: apart.guard.and(fit), ..apart })
}

fn both_ways(a: &Range, b: &Range, space: &Space) -> Option<Apart> {
    let (later, earlier) = (across(a, space, b, space)?, across(b, space, a, space)?);
    Some(Apart { guard: later.guard.and(earlier.guard), is_by_form: later.is_by_form && earlier.is_by_form })
}

/// Whether `fixed` is no wider than what `moving` is in one iteration. A guard that the loop never comes to it would then
/// fail just where the code is used as it was meant to be.
fn has_pivot(moving: &Range, fixed: &Range, space: &Space) -> bool {
    let is_narrow = fixed.is_point() || fixed.width().offset_from(&moving.width()).is_some_and(|more| more <= 0);
    space.step.abs() == 1 && moving.mentions(&Atom::is_index) && !fixed.mentions(&Atom::is_index) && is_narrow
}

/// A guard under which every subscript in the range is an `int`, in every iteration if there is a space.
pub fn never_wraps(range: &Range, space: Option<&Space>) -> Option<Guard> {
    let mut assumed = Vec::new();
    let mut end = |poly: &Poly, end| space.map_or(Some(poly.clone()), |space| space.extreme(poly, end, &mut assumed));
    let (lowest, highest) = (end(&range.lo, End::Low)?, end(&range.hi, End::High)?);
    let ([above_min, _], [_, below_max]) = (lowest.fit_conditions(), highest.fit_conditions());
    assumed.extend([above_min, below_max]);
    assumed.iter().all(|amount| amount.interval().hi >= 0).then(|| Guard::non_negative(assumed))
}

/// After how many iterations `b` is what `a` is now, where that is a constant.
pub fn distance(a: &Range, b: &Range, space: &Space) -> Option<i128> {
    let stride = a.lo.linear_in(&space.index)?.0.as_constant()? * i128::from(space.step);
    let gap = a.lo.offset_from(&b.lo).filter(|_| a.is_point() && b.is_point() && stride != 0)?;
    (gap % stride == 0).then(|| gap / stride)
}

/// `later` in any iteration against `earlier` in each iteration before it.
fn across(later: &Range, later_space: &Space, earlier: &Range, earlier_space: &Space) -> Option<Apart> {
    let step = i128::from(later_space.step);
    let split = |poly: &Poly, space: &Space, end| {
        let hides_index = |atom: &Atom| !atom.is_index() && atom.mentions(&Atom::is_index);
        poly.without_extrema(end, true).relaxed(&hides_index, end, &Atom::interval).linear_in(&space.index)
    };
    // With `stride` added for each iteration between them, `later` starts `above` past the end of `earlier`.
    let gap = |from: (&Poly, End), to: (&Poly, End)| {
        let (a, b) = (split(from.0, later_space, from.1)?, split(to.0, earlier_space, to.1)?);
        (a.0 == b.0).then(|| (&a.0 * step, &a.1 - &b.1))
    };
    let above = gap((&later.lo, End::Low), (&earlier.hi, End::High));
    let below = gap((&later.hi, End::High), (&earlier.lo, End::Low)).map(|(stride, gap)| (-&stride, -&gap));
    if let (Some(above), Some(below)) = (&above, &below)
        && steps_over(above, below)
    {
        return Some(Apart { guard: Guard::default(), is_by_form: true });
    }
    let moves_away =
        [above, below].into_iter().flatten().filter(|(stride, _)| stride.terms().last().is_some_and(|term| term.1 > 0));
    let by_stride = moves_away
        .map(|(stride, gap)| (&(&stride + &gap) - 1, stride))
        .find(|(slack, _)| slack.interval().hi >= 0 && !slack.is_vague());
    if let Some((slack, stride)) = &by_stride
        && (slack.is_non_negative() || *slack == stride - 1)
    {
        return Some(Apart { guard: Guard::non_negative([stride.clone(), slack.clone()]), is_by_form: true });
    }
    let as_wholes = as_wholes(later, later_space, earlier, earlier_space);
    let usual = [later_space.several(), &later.width() - 2, &earlier.width() - 2];
    let by_stride = by_stride.map(|(slack, stride)| [stride, slack]).filter(|amounts| is_ordinary(amounts, &usual));
    match (as_wholes, by_stride) {
        (Some(whole), _) if whole.is_by_form => Some(whole),
        (whole, Some(amounts)) if whole.is_none() || amounts[0].as_constant().is_none() => {
            Some(Apart { guard: Guard::non_negative(amounts), is_by_form: false })
        }
        (whole, _) => whole,
    }
}

/// With constant strides and gaps: no whole number of strides makes the ranges meet.
fn steps_over(above: &(Poly, Poly), below: &(Poly, Poly)) -> bool {
    let constants = [&above.0, &above.1, &below.0, &below.1].map(Poly::as_constant);
    let [Some(stride), Some(above), Some(opposite), Some(below)] = constants else { return false };
    if stride == 0 || opposite != -stride {
        return false;
    }
    // They meet `d` iterations apart when `stride * d + above <= 0` and `below - stride * d <= 0`.
    let (least, most) = if stride > 0 { (below, -above) } else { (above, -below) };
    let stride = stride.abs();
    (least + stride - 1).div_euclid(stride).max(1) > most.div_euclid(stride)
}

fn as_wholes(later: &Range, later_space: &Space, earlier: &Range, earlier_space: &Space) -> Option<Apart> {
    let second = &earlier_space.first + i128::from(later_space.step);
    let starts_sooner =
        (&(&second - &later_space.first) * later_space.direction()).as_constant().is_some_and(|lead| lead > 0);
    let later_space =
        Space { first: if starts_sooner { second } else { later_space.first.clone() }, ..later_space.clone() };
    let mut assumed = Vec::new();
    let (a, b) = (later_space.whole_range(later, &mut assumed)?, earlier_space.whole_range(earlier, &mut assumed)?);
    let apart = one_above_other(&a, &b, Some(earlier_space))?;
    Some(Apart { guard: apart.guard.and(Guard::non_negative(assumed)), ..apart })
}

fn one_above_other(a: &Range, b: &Range, space: Option<&Space>) -> Option<Apart> {
    let slacks = [&(&a.lo - &b.hi) - 1, &(&b.lo - &a.hi) - 1];
    if slacks.iter().any(Poly::is_non_negative) {
        return Some(Apart { guard: Guard::default(), is_by_form: true });
    }
    // A guard that holds only when a range is empty, or the loop short, is legal but of no use.
    let usual: Vec<Poly> = [&a.width() - 2, &b.width() - 2].into_iter().chain(space.map(Space::several)).collect();
    let is_useful =
        |slack: &Poly| is_ordinary(&[slack.clone(), &a.hi - &a.lo, &b.hi - &b.lo, a.lo.clone(), b.lo.clone()], &usual);
    let guard = match slacks.map(|slack| Some(slack).filter(is_useful)) {
        [Some(up), Some(down)] => Guard::of(Test::AnyOf(vec![vec![up], vec![down]])),
        [Some(only), None] | [None, Some(only)] => Guard::non_negative([only]),
        [None, None] => return None,
    };
    Some(Apart { guard, is_by_form: false })
}
