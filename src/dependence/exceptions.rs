//! Whether code can throw, and what it would leave behind for a handler to see.

use super::alias;
use super::hazards::guard_of;
use crate::arith::poly::{End, Poly};
use crate::effects::summary::{Cause, Check, Fact, Hazard, Summary};
use crate::guard::scope::Scope;
use crate::guard::{Guard, Refusal};
use crate::nest::space::Space;
use crate::report::Reason;
use crate::syntax::Node;

/// The most rounds of inner loops that may run in vain: about a second's worth.
const SOON: i128 = 1 << 27;

/// A guard under which the code throws nothing, or what may throw whatever the guard.
pub fn no_throw(scope: &Scope, summary: &Summary, space: Option<&Space>) -> Result<Guard, Cause> {
    match summary.hazard(Hazard::Throws) {
        Some(cause) => Err(cause.clone()),
        None => {
            let open: Vec<_> =
                summary.checks.iter().filter(|check| !is_assumed(scope, summary, &check.fact)).cloned().collect();
            guard_of(scope, &open, space).map_err(|check| check.cause.clone())
        }
    }
}

/// As [`no_throw`], for a guard that may look through tables of subscripts and the lengths of rows for their extremes. It
/// fails for rows of different lengths more often than the code would.
pub fn no_throw_by_extremes(scope: &Scope, summary: &Summary, space: &Space) -> Option<Guard> {
    let (mut checks, mut assumed) = (summary.checks.clone(), Vec::new());
    for check in &mut checks {
        match &mut check.fact {
            Fact::NonNegative(amount) => *amount = space.over_elements(amount, End::Low, &mut assumed)?,
            Fact::MinLength(_, length) => *length = space.over_elements(length, End::High, &mut assumed)?,
            _ => {}
        }
    }
    let guard = no_throw(scope, &Summary { checks, ..summary.clone() }, Some(space)).ok()?;
    Some(guard.and(Guard::non_negative(assumed))).filter(|guard| scope.can_test(guard))
}

/// A guard under which the loops that a number bounds are short, so that the code may start ahead of a throw; or a loop
/// for which there is none.
pub fn ends_soon(scope: &Scope, summary: &Summary, space: Option<&Space>) -> Result<Guard, Cause> {
    let mut guard = Guard::default();
    for rounds in &summary.rounds {
        let short = |most: &Poly| Check {
            fact: Fact::NonNegative(&-most + SOON),
            is_certain: false,
            cause: rounds.cause.clone(),
        };
        let short = rounds.most.as_ref().and_then(|most| guard_of(scope, &[short(most)], space).ok());
        guard.add(short.ok_or_else(|| rounds.cause.clone())?);
    }
    Ok(guard)
}

/// Whether the fact follows from a class that the summary assumes.
fn is_assumed(scope: &Scope, summary: &Summary, fact: &Fact) -> bool {
    summary.assumptions.iter().any(|assumed| match (&assumed.fact, fact) {
        (Fact::Exact(path, _), Fact::NonNull(same)) => path == same,
        (Fact::Exact(path, exact), Fact::Instance(same, ty)) => path == same && scope.program.is_subtype(*exact, *ty),
        _ => false,
    })
}

/// A write of the code at `node` that a handler or caller could see after a throw from the region.
pub fn visible_write(scope: &Scope, summary: &Summary, node: Node) -> Option<Cause> {
    if scope.is_relaxed {
        return None;
    }
    let in_heap = summary.writes().find(|access| !alias::dies_with_a_throw(scope, &access.object));
    in_heap.map(|access| access.cause.clone()).or_else(|| {
        let mut mentions = scope.view.outer_mentions(node).into_iter();
        let seen = mentions.find(|mention| mention.assignment.is_some() && scope.outlives_a_throw(mention.var))?;
        Some(scope.cause(Node::Expr(seen.at)))
    })
}

/// `thrower` may throw, and the rewrite would change whether `write` has happened by then.
pub fn state_would_differ(scope: &Scope, thrower: &Cause, write: &Cause) -> Refusal {
    let message = format!(
        "{} may throw, and a handler could then see a different value at {}; --exceptions relaxed accepts that",
        scope.describe(thrower),
        scope.describe(write)
    );
    Refusal::new(Reason::MayThrow, message).noting(thrower, "this may throw").noting(write, "this writes")
}

/// `endless` would start although `thrower` has ended the original.
pub fn might_hang(scope: &Scope, thrower: &Cause, endless: &Cause) -> Refusal {
    let message = format!("{} may throw, and {} may never end", scope.describe(thrower), scope.describe(endless));
    Refusal::new(Reason::MayNotEnd, message).noting(thrower, "this may throw").noting(endless, "this may never end")
}
