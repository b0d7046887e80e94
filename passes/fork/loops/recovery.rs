//! Keeping exceptions exact in a forked loop, by the cheapest means that works.
//!
//! Either a guard shows that nothing throws; or the iterations write only what can be dropped or was copied first, so
//! that after a throw the original loop runs instead. Iterations after the throwing one would never have started, so
//! they must end, or look now and then whether to stop.

use super::stopping::Stopping;
use crate::dependence::exceptions::{no_throw, state_would_differ};
use crate::dependence::guard::{Guard, scanned};
use crate::dependence::loops::Loop;
use crate::dependence::open::Limits;
use crate::dependence::scope::Scope;

use crate::dependence::{Refusal, alias};
use crate::flow::induction::is_plain_assignment;

use crate::arith::path::{Path, Range, Root};
use crate::arith::poly::{Atom, Poly};
use crate::effects::summary::{Access, Cause, Part, Summary};
use crate::passes::cost;
use crate::passes::group::Group;
use crate::report::Reason;
use crate::syntax::{ExprId, ExprKind, Node};

#[derive(Default)]
pub struct Recovery {
    pub guard: Guard,
    pub on_throw: OnThrow,

    /// What the open calls must not do.
    pub calls: Limits,
    pub stopping: Stopping,
}

#[derive(Default)]
pub enum OnThrow {
    /// Only an error of the JVM can be thrown, or the user accepts unspecified state.
    #[default]
    Rethrow,
    /// Restore these, which may be none, and run the original loop.
    Replay(Vec<Saved>),
}

/// Elements of one container, or of each row in a range. `None` stands for all of them.
pub struct Saved {
    pub container: Path,
    pub elements: Option<Range>,
}

impl Recovery {
    /// Open calls may throw where the loop can be replayed, and may go on for ever where nothing throws.
    pub fn of(scope: &Scope, group: &Group, summary: &Summary) -> Result<Recovery, Refusal> {
        let own = Recovery::of_own_code(scope, group, summary)?;
        let Some(call) = summary.open_calls.first() else { return Ok(own) };
        let is_safe = |each: &Loop| no_throw(scope, &each.summary, Some(&each.space)).is_ok();
        if matches!(own.on_throw, OnThrow::Replay(_)) || !group.loops.iter().all(is_safe) {
            return Ok(Recovery { calls: Limits::PURE | Limits::FINITE, ..own });
        }
        Ok(match Recovery::after(scope, group, summary, &call.cause) {
            Ok(replay) => {
                Recovery { guard: own.guard.and(replay.guard), calls: Limits::PURE | Limits::SAFE_OR_FINITE, ..replay }
            }
            Err(_) => Recovery { calls: Limits::PURE | Limits::SAFE, ..own },
        })
    }

    /// Whether the copies are needed only if the open calls may throw.
    pub fn saves_only_for_calls(&self) -> bool {
        self.calls.contains(Limits::SAFE_OR_FINITE)
    }

    fn of_own_code(scope: &Scope, group: &Group, summary: &Summary) -> Result<Recovery, Refusal> {
        let safe = group
            .loops
            .iter()
            .try_fold(Guard::default(), |all, each| Ok(all.and(no_throw(scope, &each.summary, Some(&each.space))?)));
        match safe {
            Ok(guard) => {
                let proved = Recovery { guard, ..Recovery::default() };
                // Beside a light body, a scan of the elements costs more than a replay that needs no copy.
                let is_dear = proved.guard.scans() && group.loops.iter().all(|each| cost::light_cost(each).is_some());
                // Where an inner loop may stop early, the bounds assume that it does not, and may never hold.
                let is_loose = summary.cost.is_guess
                    && summary.cost.operations.as_constant().is_none()
                    && summary.endless().is_none();
                let replay = summary
                    .checks
                    .first()
                    .filter(|_| is_dear || is_loose)
                    .and_then(|check| Recovery::after(scope, group, summary, &check.cause).ok());
                Ok(replay.filter(|replay| replay.copied() == Poly::default()).unwrap_or(proved))
            }
            Err(thrower) => Recovery::after(scope, group, summary, &thrower),
        }
    }

    fn after(scope: &Scope, group: &Group, summary: &Summary, thrower: &Cause) -> Result<Recovery, Refusal> {
        let stopping = Stopping::of(scope, group, summary, thrower)?;
        let mut guard = Guard::default();
        let needs_copy = |access: &&Access| !is_overwritten_anyway(scope, group, access);
        let saved: Result<Vec<_>, _> = summary
            .writes()
            .filter(needs_copy)
            .map(|access| saved(scope, group, access, &mut guard).ok_or(&access.cause))
            .collect();
        let replays = saved.as_ref().is_ok_and(|saved| saved.is_empty() || !scope.is_relaxed);
        if group.catches_up && scope.is_relaxed && !replays {
            // The exception would come from the fork, in which nothing lets the earlier loops run to their end.
            let message =
                format!("{} may throw before the first of the fused loops has ended", scope.describe(thrower));
            return Err(Refusal::new(Reason::MayThrow, message).noting(thrower, "this may throw"));
        }
        let short = stopping.guard.clone();
        match saved {
            Ok(saved) if replays => {
                let on_throw = OnThrow::Replay(merged(saved));
                Ok(Recovery { guard: guard.and(short), on_throw, stopping, ..Recovery::default() })
            }
            Err(write) if !scope.is_relaxed => Err(state_would_differ(scope, thrower, write)),
            _ => Ok(Recovery { guard: short, stopping, ..Recovery::default() }),
        }
    }

    /// About how many elements are copied.
    pub fn copied(&self) -> Poly {
        let OnThrow::Replay(all) = &self.on_throw else { return Poly::default() };
        let width = |range: &Range| &(&range.hi - &range.lo) + 1;
        all.iter().fold(Poly::default(), |sum, saved| {
            let each = saved.elements.as_ref().map_or_else(|| Poly::constant(1), width);
            &sum + &scanned(&saved.container).map_or_else(|| each.clone(), |(_, rows)| &width(rows) * &each)
        })
    }
}

/// A private array that the loop never reads needs no copy: a replay either throws, and the array is dropped, or
/// writes the same elements again.
fn is_overwritten_anyway(scope: &Scope, group: &Group, access: &Access) -> bool {
    let (view, Root::Local(var)) = (scope.view, access.object.root) else { return false };
    let is_only_assigned = |at: ExprId| {
        let mut expr = at;
        for _ in 0..=access.object.steps().len() {
            match view.unit[expr].parent {
                Some(Node::Expr(parent)) if matches!(view.unit[parent].kind, ExprKind::Index { array, .. } if array == expr) => {
                    expr = parent
                }
                Some(Node::Expr(parent)) => return matches!(view.unit[parent].kind, ExprKind::Field { .. }),
                _ => return false,
            }
        }
        view.assignment_to(expr).is_some_and(|assignment| is_plain_assignment(view, assignment))
    };
    let in_bodies = group.loops.iter().flat_map(|each| view.uses_in(var, view.unit[each.shape.body].span));
    let is_walked =
        group.loops.iter().any(|each| each.container.as_ref().is_some_and(|path| path.root == access.object.root));
    matches!(access.part, Part::Elements(ty, _) if ty.dims > 0)
        && !is_walked
        && alias::dies_with_a_throw(scope, &access.object)
        && in_bodies.copied().all(is_only_assigned)
}

fn saved(scope: &Scope, group: &Group, access: &Access, guard: &mut Guard) -> Option<Saved> {
    let mut assumed = Vec::new();
    let whole = group.space.whole_access(access, &mut assumed);
    let Part::Elements(ty, elements) = whole.part else { return None };
    let is_copyable =
        ty.dims > 0 || ty.class().is_some_and(|class| scope.program.is_jdk_class(class, "java.util.ArrayList"));
    let elements = elements.filter(|range| scope.can_compute(&range.lo) && scope.can_compute(&range.hi));
    if let Some(range) = &elements {
        // A subscript that wraps would land outside the range that is copied.
        assumed.extend([range.lo.fit_conditions()[0].clone(), range.hi.fit_conditions()[1].clone()]);
    }
    if let Some((_, rows)) = scanned(&whole.object) {
        assumed.extend([rows.lo.fit_conditions()[0].clone(), rows.hi.fit_conditions()[1].clone()]);
    }
    let assumed = Guard::non_negative(assumed);
    let is_found = is_copyable
        && scope.can_find(&whole.object)
        && scope.can_test(&assumed)
        && !whole.object.mentions(&Atom::is_index);
    guard.add(assumed);
    is_found.then_some(Saved { container: whole.object, elements })
}

fn merged(all: Vec<Saved>) -> Vec<Saved> {
    let mut kept: Vec<Saved> = Vec::new();
    for saved in all {
        let hull = |known: &Saved| known.elements.as_ref()?.hull(saved.elements.as_ref()?);
        match kept.iter_mut().find(|known| known.container == saved.container && hull(known).is_some()) {
            Some(known) => known.elements = hull(known),
            None => kept.push(saved),
        }
    }
    kept
}
