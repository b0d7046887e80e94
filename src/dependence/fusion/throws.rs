//! Keeping exceptions exact in a fused loop.
//!
//! The cheapest way is a guard under which nothing throws. Failing that, a loop may throw if the loops after it, which
//! have then run too far, wrote nothing visible. The loops before it have not run far enough: either that is invisible
//! too and they could not have thrown first, or the thrower is the last, and a handler lets the others catch up.

use crate::cost;
use crate::dependence::exceptions::{ends_soon, might_hang, no_throw, state_would_differ, visible_write};
use crate::effects::summary::{Cause, Check, Fact};
use crate::guard::Guard;
use crate::guard::Refusal;
use crate::guard::scope::Scope;
use crate::nest::Loop;
use crate::nest::{Nest, is_indexable};
use crate::report::Reason;
use crate::syntax::Node;

pub struct Throws {
    pub guard: Guard,
    pub may_throw: bool,
    pub catches_up: bool,
}

pub fn plan(scope: &Scope, nest: &mut Nest) -> Result<Throws, Refusal> {
    drop_repeated_checks(nest);
    let safety: Vec<Result<Guard, Cause>> =
        nest.loops.iter().map(|each| no_throw(scope, &each.summary, Some(&each.space))).collect();
    // A scan of the elements costs as much as a light loop saves.
    let without_scans = safety.iter().zip(&nest.loops).map(|(safe, each)| match (safe, each.summary.checks.first()) {
        (Ok(guard), Some(check)) if guard.scans() && cost::light_cost(each).is_some() => Err(check.cause.clone()),
        _ => safe.clone(),
    });
    with_throwers(scope, nest, &without_scans.collect::<Vec<_>>()).or_else(|_| with_throwers(scope, nest, &safety))
}

/// A loop cannot fail a null check or a cast that an earlier loop has just passed, in the same iteration.
fn drop_repeated_checks(nest: &mut Nest) {
    let mut passed: Vec<Fact> = Vec::new();
    for each in &mut nest.loops {
        each.summary.checks.retain(|check| !passed.contains(&check.fact));
        if each.space == nest.space {
            let is_passed =
                |check: &&Check| check.is_certain && matches!(check.fact, Fact::NonNull(_) | Fact::Instance(..));
            passed.extend(each.summary.checks.iter().filter(is_passed).map(|check| check.fact.clone()));
        }
    }
}

fn with_throwers(scope: &Scope, nest: &Nest, safety: &[Result<Guard, Cause>]) -> Result<Throws, Refusal> {
    let mut throws = Throws { guard: Guard::default(), may_throw: false, catches_up: false };
    for (position, safe) in safety.iter().enumerate() {
        let thrower = match safe {
            Ok(guard) => {
                throws.guard.add(guard.clone());
                continue;
            }
            Err(thrower) => thrower,
        };
        throws.may_throw = true;
        refuse_visible_counters(scope, nest, thrower)?;
        for later in &nest.loops[position + 1..] {
            refuse_visible(scope, later, thrower)?;
            let is_short = ends_soon(scope, &later.summary, Some(&later.space));
            throws.guard.add(is_short.map_err(|lengthy| might_hang(scope, thrower, &lengthy))?);
        }
        let behind = nest.loops[..position].iter().zip(safety).try_for_each(|(earlier, safe)| match safe {
            Ok(_) => refuse_visible(scope, earlier, thrower),
            Err(other) => {
                let message = format!(
                    "{} and {} may both throw, and the first loop's exception must come first",
                    scope.describe(other),
                    scope.describe(thrower)
                );
                Err(Refusal::new(Reason::MayThrow, message)
                    .noting(other, "this may throw")
                    .noting(thrower, "so may this"))
            }
        });
        let can_catch_up = position == safety.len() - 1
            && scope.jdk_type("Throwable").is_some()
            && nest.loops.iter().all(|each| is_indexable(scope, each));
        match behind {
            Err(_) if can_catch_up => throws.catches_up = true,
            other => other?,
        }
    }
    Ok(throws)
}

/// Refuses a loop of which it shows how far it has run.
fn refuse_visible(scope: &Scope, each: &Loop, thrower: &Cause) -> Result<(), Refusal> {
    if let Some(endless) = each.summary.endless() {
        return Err(might_hang(scope, thrower, endless));
    }
    visible_write(scope, &each.summary, Node::Stmt(each.shape.stmt))
        .map_or(Ok(()), |write| Err(state_would_differ(scope, thrower, &write)))
}

/// Refuses locals that the loops share, or whose updates fusion drops, if a handler could see them.
fn refuse_visible_counters(scope: &Scope, nest: &Nest, thrower: &Cause) -> Result<(), Refusal> {
    let assigned: Vec<_> =
        nest.loops.iter().flat_map(|each| scope.view.assigned_in(Node::Stmt(each.shape.stmt))).collect();
    let is_special = |var| {
        nest.loops.iter().any(|each| each.shape.var() == var)
            || assigned.iter().filter(|&&other| other == var).count() > 1
    };
    match assigned.iter().find(|&&var| !scope.is_relaxed && is_special(var) && scope.outlives_a_throw(var)) {
        Some(&var) => {
            Err(state_would_differ(scope, thrower, &Cause::at(scope.view.file, scope.view.unit[var].name_span)))
        }
        None => Ok(()),
    }
}
