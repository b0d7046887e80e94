//! Whether two ranges of subscripts can meet.
//!
//! The tests are in exact arithmetic, so each comes with the conditions under which neither subscript wraps.

use super::conflict::Order;
use super::guard::{Guard, Test};
use super::space::Space;
use crate::arith::path::Range;
use crate::arith::poly::{Atom, End, Poly};

/// A guard under which two ranges never meet.
#[derive(Default)]
pub struct Apart {
    pub guard: Guard,
    /// It follows from the form of the subscripts, so the guard only rules out overflow and negative strides.
    pub is_by_form: bool,
}

pub fn apart(a: &Range, b: &Range, order: Order) -> Option<Apart> {
    let mut assumed = Vec::new();
    let apart = match order {
        Order::Any => one_above_other(a, b, None)?,
        Order::Iterations(space) => {
            let (later, earlier) = (across(a, space, b, space)?, across(b, space, a, space)?);
            Apart { guard: later.guard.and(earlier.guard), is_by_form: later.is_by_form && earlier.is_by_form }
        }
        Order::Fusion(first, second) => across(a, first, b, second)?,
    };
    for (range, space) in [(a, order.spaces().0), (b, order.spaces().1)] {
        let mut end =
            |poly: &Poly, end| space.map_or(Some(poly.clone()), |space| space.extreme(poly, end, &mut assumed));
        let (lowest, highest) = (end(&range.lo, End::Low)?, end(&range.hi, End::High)?);
        let ([above_min, _], [_, below_max]) = (lowest.fit_conditions(), highest.fit_conditions());
        assumed.extend([above_min, below_max]);
    }
    let is_possible = assumed.iter().all(|amount| amount.interval().hi >= 0);
    is_possible.then(|| Apart { guard: apart.guard.and(Guard::non_negative(assumed)), ..apart })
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
    let by_stride =
        by_stride.map(|(slack, stride)| [stride, slack]).filter(|amounts| can_hold(amounts, Some(later_space)));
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
    let is_useful =
        |slack: &Poly| can_hold(&[slack.clone(), &a.hi - &a.lo, &b.hi - &b.lo, a.lo.clone(), b.lo.clone()], space);
    let guard = match slacks.map(|slack| Some(slack).filter(is_useful)) {
        [Some(up), Some(down)] => Guard::of(Test::Either(up, down)),
        [Some(only), None] | [None, Some(only)] => Guard::non_negative([only]),
        [None, None] => return None,
    };
    Some(Apart { guard, is_by_form: false })
}

/// Whether some ordinary values make every amount non-negative while the loop runs several times. Found by trying.
fn can_hold(amounts: &[Poly], space: Option<&Space>) -> bool {
    const VALUES: [i128; 8] = [0, 1, 2, 10, 30, 100, 3000, 1 << 20];
    let several = space.map(|space| &space.reach() - 4 * i128::from(space.step).abs());
    let amounts: Vec<&Poly> =
        amounts.iter().chain(several.iter().filter(|several| several.as_constant().is_none())).collect();
    let contradict = |a: &Poly, b: &Poly| (a + b).as_constant().is_some_and(|sum| sum < 0);
    if amounts.iter().enumerate().any(|(n, a)| amounts[n..].iter().any(|b| contradict(a, b))) {
        return false;
    }
    let mut atoms: Vec<&Atom> = Vec::new();
    amounts.iter().for_each(|amount| plain_atoms(amount, &mut atoms));
    let mut seed = 1u64;
    (0..400).any(|_| {
        let mut next = || {
            seed = seed.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
            VALUES[(seed >> 61) as usize]
        };
        let values: Vec<_> = atoms.iter().map(|&atom| (atom, next())).collect();
        amounts.iter().all(|amount| evaluate(amount, &values) >= 0)
    })
}

fn plain_atoms<'a>(poly: &'a Poly, atoms: &mut Vec<&'a Atom>) {
    for atom in poly.atoms() {
        match atom {
            Atom::Op(op) => [&op.1, &op.2].into_iter().for_each(|operand| plain_atoms(operand, atoms)),
            _ if atoms.contains(&atom) => {}
            _ => atoms.push(atom),
        }
    }
}

fn evaluate(poly: &Poly, values: &[(&Atom, i128)]) -> i128 {
    let of = |atom: &Atom| match atom {
        Atom::Op(op) => op.0.apply(evaluate(&op.1, values) as i32, evaluate(&op.2, values) as i32).into(),
        _ => values.iter().find(|value| value.0 == atom).map_or(0, |value| value.1),
    };
    poly.terms()
        .iter()
        .map(|(monomial, factor)| monomial.iter().fold(*factor, |product, atom| product.saturating_mul(of(atom))))
        .fold(0, i128::saturating_add)
}
