//! When a fork pays: the work is estimated here, and scaled by the trip counts at run time.

use crate::arith::poly::{End, Poly};
use crate::cost::{self, plausible};
use crate::effects::summary::Summary;
use crate::effects::{Piece, Speculation};
use crate::flow::induction;
use crate::guard::scope::Scope;
use crate::guard::{FileContext, Refusal};
use crate::nest::Nest;
use crate::report::Reason;
use crate::syntax::{ExprId, Node};

const MIDDLING: i128 = 32;

/// What decides at run time whether to try the fork.
pub enum Trigger {
    Always,
    /// The work, and an amount that is not negative when the work is worth asking about.
    Estimated {
        work: Poly,
        enough: Poly,
    },
    /// The cost depends on the data, so the run-time support times some iterations.
    Measured,
}

/// What a fork adds to the loop's own work.
#[derive(Default)]
pub struct Overhead {
    /// For the whole loop.
    pub once: Poly,
    /// For each time that one of these expressions runs.
    pub at: Vec<(ExprId, i128)>,
}

impl Overhead {
    pub fn add(&mut self, other: Overhead) {
        self.once = &self.once + &other.once;
        self.at.extend(other.at);
    }

    /// What each iteration pays outside its inner loops; `None` where it pays too much inside them. Those are weighed for
    /// loops of a middling length.
    fn per_iteration(&self, scope: &Scope, nest: &Nest, summary: &Summary) -> Option<i128> {
        let view = scope.view;
        let is_outermost = |node: &Node| {
            matches!(node, Node::Method(_)) || nest.loops.iter().any(|each| *node == Node::Stmt(each.shape.stmt))
        };
        let work =
            |stmt| middling(&scope.effects.of_pieces(view.file, &[Piece::Stmt(stmt)], Speculation::LikelyClasses)[0]);
        let trips = |node| match node {
            Node::Stmt(stmt) if view.is_loop(node) => {
                Some(induction::parts(view, stmt).map_or(MIDDLING, |parts| work(stmt) / work(parts.body)))
            }
            _ => None,
        };
        let (mut outside, mut inside) = (0, 0_i128);
        for &(at, price) in &self.at {
            match view
                .unit
                .ancestors(Node::Expr(at))
                .take_while(|node| !is_outermost(node))
                .filter_map(trips)
                .reduce(i128::saturating_mul)
            {
                Some(runs) => inside = inside.saturating_add(runs.saturating_mul(price)),
                None => outside += price,
            }
        }
        (inside <= middling(summary) / cost::WORK_PER_OVERHEAD).then_some(outside)
    }
}

/// The work where every length and bound is [`MIDDLING`], or the difference of two is.
fn middling(summary: &Summary) -> i128 {
    let terms = summary.cost.operations.terms().iter().filter(|term| term.1 > 0);
    terms
        .map(|(atoms, factor)| factor.saturating_mul(MIDDLING.saturating_pow(atoms.len() as u32)))
        .fold(1, i128::saturating_add)
}

pub fn trigger(
    cx: &FileContext,
    scope: &Scope,
    nest: &Nest,
    summary: &Summary,
    overhead: &Overhead,
) -> Result<Trigger, Refusal> {
    let no = |message: &str| Err(Refusal::new(Reason::Unprofitable, message));
    if !cx.options.cost_model {
        return Ok(Trigger::Always);
    }
    let (space, stride) = (&nest.space, i128::from(nest.space.step).abs());
    let distance = space.distance();
    if plausible::with_known_lengths(scope, &distance).as_constant().is_some_and(|distance| distance < 2 * stride) {
        return no("the loop has too few iterations to share");
    }
    let Some(per_iteration) = overhead.per_iteration(scope, nest, summary) else {
        return no("an inner loop does too little beside handing over its terms, or noting its stores");
    };
    let is_asked_for = nest.loops.iter().any(|each| cx.marks.is_forked(each.shape.whole));
    let is_light = summary.cost.operations.as_constant().is_some_and(|cost| cost <= cost::HEAVY_BODY)
        && summary.endless().is_none()
        && summary.open_calls.is_empty();
    if is_light && !is_asked_for && plausible::is_slice(scope.view, nest, summary) {
        return no(
            "each run does little work on one row or stretch of the data; only a loop around it could repay a fork",
        );
    }
    if !is_asked_for && plausible::only_calls_accessors(scope, nest.first().shape.stmt, summary) {
        return no("each run does little but call accessors; only a loop around it could repay a fork");
    }
    let each = space
        .extreme(&summary.cost.operations, End::High, &mut Vec::new())
        .filter(|each| !each.is_vague() && scope.can_compute(each));
    let Some(each) = each.filter(|_| !is_asked_for && (is_light || !summary.cost.is_guess)) else {
        return Ok(Trigger::Measured);
    };

    let is_vectorised = nest.loops.iter().all(|each| cost::is_vectorisable(scope.view, each));
    let each = match each.as_constant() {
        _ if is_vectorised => Poly::constant(1),
        Some(cost) => Poly::constant((cost / stride).max(1)),
        None => each,
    };
    let work = &distance * &each;
    let overhead = &overhead.once + &(&distance * (per_iteration / stride));
    let least = if is_vectorised { cost::FORK_VECTOR_ELEMENTS } else { cost::FORK_WORK };
    let enough = &(&work - &(&overhead * cost::WORK_PER_OVERHEAD)) - least;
    if !enough.is_tame() || !scope.can_compute(&enough) || !work.is_tame() {
        return Ok(Trigger::Measured);
    }
    if enough.terms().iter().all(|term| term.1 < 0 || term.0.is_empty())
        && enough.constant_term() < 0
        && overhead != Poly::default()
    {
        return no(
            "the iterations cost too little beside the guard, the copies or the ordered sum that a fork would need",
        );
    }
    if plausible::with_known_lengths(scope, &enough).interval().hi < 0 {
        return no("the loop never does enough work to repay a fork");
    }
    Ok(Trigger::Estimated { work, enough })
}
