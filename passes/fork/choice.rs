//! How a single loop is forked: its iterations side by side, or its costly parts ahead; by proof, or on hopes.

use super::loops::{self, ForkedLoop};
use super::stages::{self, StagedLoop};
use crate::dependence::readings::may_hope;
use crate::effects::hopes::Hope;
use crate::guard::{FileContext, Refusal};
use crate::passes::Rewrite;
use crate::passes::plan::Plan;
use crate::report::Reason;
use crate::syntax::StmtId;

/// The best fork of the loop, with room made for it. `is_lightened` says that calls have been hoisted from it.
pub fn best<'e, 'p>(plan: &mut Plan<'e, 'p>, stmt: StmtId, is_lightened: bool) -> Result<Rewrite<'e, 'p>, Refusal> {
    let refusal = match loops::judge_alone(plan, plan, stmt, is_lightened) {
        Ok(forked) => return side_by_side(plan, forked),
        Err(refusal) => refusal,
    };
    let may_differ = is_matter_of_effects(refusal.reason) && may_hope(&plan.hopeful, stmt);
    let hoped = may_differ.then(|| loops::judge_alone(plan, &plan.hopeful, stmt, is_lightened));
    // Its guard is tested once, before the first iteration, but a stage goes on trying.
    let starts_at_once = matches!(&hoped, Some(Ok(forked)) if !forked.guard().hopes().any(Hope::comes_true_late));
    let is_open = !is_lightened && !matches!(refusal.reason, Reason::InsideFork | Reason::Kept);
    let staged = if is_open && !starts_at_once { stages::judge(plan, stmt) } else { Err(None) };
    match (hoped, staged) {
        (Some(Ok(_)), Ok(staged)) if staged.is_coarse() => ahead(plan, staged),
        (Some(Ok(forked)), _) => side_by_side(plan, forked),
        (_, Ok(staged)) if !has_better_inside(plan, &staged) => ahead(plan, staged),
        (hoped, staged) => {
            let survey = |cx: &FileContext<'e, 'p>, first| {
                cx.completed(first, || loops::judge_alone(plan, cx, stmt, is_lightened))
            };
            let own = match hoped.and_then(Result::err) {
                // Where only a check is missing, it helps to know what that would be for.
                Some(hoped) if hoped.reason == Reason::Kept => survey(plan, refusal).beside(Some(hoped)),
                Some(hoped) => survey(&plan.hopeful, hoped),
                None => survey(plan, refusal),
            };
            Err(own.beside(staged.err().flatten()))
        }
    }
}

fn side_by_side<'e, 'p>(plan: &mut Plan<'e, 'p>, forked: ForkedLoop<'e, 'p>) -> Result<Rewrite<'e, 'p>, Refusal> {
    forked.admit(plan).map(|()| Rewrite::Loop(forked))
}

fn ahead<'e, 'p>(plan: &mut Plan<'e, 'p>, staged: StagedLoop<'e, 'p>) -> Result<Rewrite<'e, 'p>, Refusal> {
    staged.admit(plan).map(|()| Rewrite::Staged(staged))
}

/// Whether the hopeful reading might lift it.
fn is_matter_of_effects(reason: Reason) -> bool {
    use Reason::*;
    matches!(
        reason,
        UnknownCall
            | OpenCall
            | InputOutput
            | Synchronises
            | ThreadBound
            | ClassInitialiser
            | Dependence
            | MayAlias
            | MayThrow
    )
}

/// Whether a loop around one of the units can be forked by itself, with no results to hand over one by one.
fn has_better_inside(plan: &Plan, staged: &StagedLoop) -> bool {
    let can_fork = |stmt| {
        loops::judge_alone(plan, plan, stmt, false).is_ok()
            || (may_hope(&plan.hopeful, stmt) && loops::judge_alone(plan, &plan.hopeful, stmt, false).is_ok())
    };
    plan.options.cost_model && staged.inner_loops().into_iter().any(can_fork)
}
