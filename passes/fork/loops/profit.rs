//! When a fork pays: the work is estimated here, and scaled by the trip counts at run time.

use super::recovery::Recovery;
use super::variables::Variables;
use crate::arith::poly::{End, Poly};
use crate::dependence::Refusal;
use crate::dependence::guard::Guard;
use crate::dependence::scope::Scope;
use crate::effects::summary::Summary;
use crate::passes::cost;
use crate::passes::group::Group;
use crate::passes::plan::Plan;
use crate::report::Reason;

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

pub fn trigger(
    plan: &Plan,
    scope: &Scope,
    group: &Group,
    summary: &Summary,
    (guard, recovery, variables): (&Guard, &Recovery, &Variables),
) -> Result<Trigger, Refusal> {
    let no = |message: &str| Err(Refusal::new(Reason::Unprofitable, message));
    if !plan.options.cost_model {
        return Ok(Trigger::Always);
    }
    let (space, stride) = (&group.space, i128::from(group.space.step).abs());
    let distance = space.distance();
    if distance.as_constant().is_some_and(|distance| distance < 2 * stride) {
        return no("the loop has too few iterations to share");
    }
    let is_asked_for = group.loops.iter().any(|each| plan.marks.is_forked(each.shape.whole));
    let is_light = summary.cost.operations.as_constant().is_some_and(|cost| cost <= cost::HEAVY_BODY)
        && summary.endless().is_none()
        && summary.open_calls.is_empty();
    let each = space
        .extreme(&summary.cost.operations, End::High, &mut Vec::new())
        .filter(|each| !each.is_vague() && scope.can_compute(each));
    let Some(each) = each.filter(|_| !is_asked_for && (is_light || !summary.cost.is_guess)) else {
        return Ok(Trigger::Measured);
    };

    let is_vectorised = group.loops.iter().all(|each| cost::is_vectorisable(scope.view, each));
    let each = match each.as_constant() {
        _ if is_vectorised => Poly::constant(1),
        Some(cost) => Poly::constant((cost / stride).max(1)),
        None => each,
    };
    let work = &distance * &each;
    let terms = &distance * (variables.terms() as i128 * cost::FOLD_TERM / stride);
    let overhead = &(&guard.scan_cost() + &recovery.copied()) + &terms;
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
    if enough.interval().hi < 0 {
        return no("the loop never does enough work to repay a fork");
    }
    Ok(Trigger::Estimated { work, enough })
}
