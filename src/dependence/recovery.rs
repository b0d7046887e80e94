//! Keeping exceptions exact in a forked loop, by the cheapest means that works.
//!
//! Either a guard shows that nothing throws; or the iterations write only what can be dropped or taken back, so
//! that after a throw the original loop runs instead. Iterations after the throwing one would never have started, so
//! they must end, or look now and then whether to stop.

use super::carried::Removed;
use super::exceptions::{no_throw, no_throw_by_extremes, state_would_differ};
use super::stopping::Stopping;
use super::undo::{Undo, is_overwritten_anyway};
use crate::cost;
use crate::effects::summary::{Cause, Summary};
use crate::guard::question::Limits;
use crate::guard::scope::Scope;
use crate::guard::{Guard, Refusal};
use crate::nest::Nest;
use crate::report::Reason;

#[derive(Default)]
pub struct Recovery {
    pub guard: Guard,
    /// After a throw, this is done and the original loop runs. Without it, only an error of the JVM can be thrown, or the
    /// user accepts unspecified state.
    pub undo: Option<Undo>,
    /// What the open calls must not do.
    pub calls: Limits,
    pub stopping: Stopping,
}

/// A nest whose only edges left are those of exceptions.
pub struct Throwing<'a, 'e, 'p> {
    pub scope: &'a Scope<'e, 'p>,
    pub nest: &'a Nest,
    pub removed: &'a Removed,
    /// What tasks share of one iteration.
    pub summary: &'a Summary,
}

impl Recovery {
    /// Whether the copies are needed only if the open calls may throw.
    pub fn saves_only_for_calls(&self) -> bool {
        self.calls.contains(Limits::SAFE_OR_FINITE)
    }
}

impl Throwing<'_, '_, '_> {
    /// Open calls may throw where the loop can be replayed, and may go on for ever where nothing throws.
    pub fn recovery(&self) -> Result<Recovery, Refusal> {
        let mut verdicts = self.nest.loops.iter().map(|each| no_throw(self.scope, &each.summary, Some(&each.space)));
        let safe = verdicts.try_fold(Guard::default(), |all, guard| guard.map(|guard| all.and(guard)));
        let own = safe.clone().map_or_else(|thrower| self.unproved(&thrower), |guard| Ok(self.cheapest(guard)))?;
        let Some(call) = self.summary.open_calls.first() else { return Ok(own) };
        if own.undo.is_some() || safe.is_err() {
            return Ok(Recovery { calls: Limits::PURE | Limits::FINITE, ..own });
        }
        Ok(match self.after(&call.cause) {
            Ok(replay) => {
                Recovery { guard: own.guard.and(replay.guard), calls: Limits::PURE | Limits::SAFE_OR_FINITE, ..replay }
            }
            Err(_) => Recovery { calls: Limits::PURE | Limits::SAFE, ..own },
        })
    }

    /// A guard that scans for extremes is the last resort but one: only noting each store costs more.
    fn unproved(&self, thrower: &Cause) -> Result<Recovery, Refusal> {
        let replay = self.after(thrower);
        let is_cheap = |undo: &Undo| undo.stores.elements.is_empty() && undo.stores.fields.is_empty();
        if replay.as_ref().is_ok_and(|replay| replay.undo.as_ref().is_none_or(is_cheap))
            || !self.summary.open_calls.is_empty()
        {
            return replay;
        }
        let mut guards =
            self.nest.loops.iter().map(|each| no_throw_by_extremes(self.scope, &each.summary, &each.space));
        let guard = guards.try_fold(Guard::default(), |all, guard| Some(all.and(guard?)));
        guard
            .filter(|guard| guard.is_useful(&self.nest.usual()))
            .map_or(replay, |guard| Ok(Recovery { guard, ..Recovery::default() }))
    }

    /// For a nest that throws nothing under the guard. A replay with nothing to undo may still be the better way.
    fn cheapest(&self, guard: Guard) -> Recovery {
        let summary = self.summary;
        // Beside a light body, a scan of the elements costs more.
        let is_dear = guard.scans() && self.nest.loops.iter().all(|each| cost::light_cost(each).is_some());
        // Where an inner loop may stop early, the bounds assume that it does not, and may never hold.
        let is_loose =
            summary.cost.is_guess && summary.cost.operations.as_constant().is_none() && summary.endless().is_none();
        let is_useless = !guard.is_useful(&self.nest.usual());
        let check = summary.checks.first().filter(|_| is_useless || ((is_dear || is_loose) && self.needs_no_undo()));
        check.and_then(|check| self.after(&check.cause).ok()).unwrap_or(Recovery { guard, ..Recovery::default() })
    }

    fn needs_no_undo(&self) -> bool {
        self.summary.writes().all(|write| is_overwritten_anyway(self.scope, self.nest, write))
    }

    fn after(&self, thrower: &Cause) -> Result<Recovery, Refusal> {
        let Throwing { scope, nest, .. } = *self;
        let stopping = Stopping::of(scope, nest, self.summary, thrower)?;
        let mut guard = stopping.guard.clone();
        if scope.is_relaxed && !self.needs_no_undo() {
            // The exception would come from the fork, in which nothing lets the earlier loops run to their end.
            let message =
                format!("{} may throw before the first of the fused loops has ended", scope.describe(thrower));
            return match nest.catches_up {
                true => Err(Refusal::new(Reason::MayThrow, message).noting(thrower, "this may throw")),
                false => Ok(Recovery { guard, stopping, ..Recovery::default() }),
            };
        }
        let undo = Undo::of(scope, nest, self.removed).map_err(|write| state_would_differ(scope, thrower, &write))?;
        guard.add(undo.guard.clone());
        Ok(Recovery { guard, undo: Some(undo), stopping, ..Recovery::default() })
    }
}
