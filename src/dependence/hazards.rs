//! What stops code from moving at all, whatever it reads and writes.

use super::guard::{Guard, Test};
use super::scope::Scope;
use super::space::Space;
use super::{Refusal, Verdict};
use crate::effects::Timing;
use crate::effects::summary::{Access, Cause, Check, Fact, Hazard, Part, Summary};
use crate::report::Reason;
use crate::syntax::Modifiers;

/// Makes sure that the summary tells the whole story, and returns the guard under which it does. Assumptions that no
/// guard can test are taken out of it, at the price of its precision.
pub fn understand(scope: &Scope, summary: &mut Summary, space: Option<&Space>) -> Verdict {
    refuse_hazards(scope, summary)?;
    let calls = super::open::only_read(scope, summary)?;
    initialisers(scope, summary)?;
    if let Err(check) = guard_of(scope, &summary.assumptions, space) {
        if !matches!(check.fact, Fact::NonNegative(_)) {
            return Err(open_call(scope, &check.cause));
        }
        *summary = summary.without_arithmetic();
    }
    Ok(guard_of(scope, &summary.assumptions, space).map_err(|check| open_call(scope, &check.cause))?.and(calls))
}

/// A guard under which every check holds, in every iteration if there is a space; or the first check that has none.
pub fn guard_of<'c>(scope: &Scope, checks: &'c [Check], space: Option<&Space>) -> Result<Guard, &'c Check> {
    let mut guard = Guard::default();
    for check in checks {
        let facts =
            space.map_or_else(|| Some(vec![check.fact.clone()]), |space| space.for_all(&check.fact)).ok_or(check)?;
        for fact in facts {
            match Test::Holds(fact).reduced() {
                tests if tests.iter().all(|test| scope.can_make(test)) => {
                    tests.into_iter().for_each(|test| guard.push(test))
                }
                _ => return Err(check),
            }
        }
    }
    Ok(guard)
}

/// Reading a final field is no effect, so nothing else would keep a read on its side of the assignment.
pub fn final_write<'s>(scope: &Scope, summary: &'s Summary) -> Option<&'s Access> {
    let is_final = |field| scope.program.field(field).modifiers.contains(Modifiers::FINAL);
    summary.writes().find(|access| matches!(access.part, Part::Field(field) if is_final(field)))
}

fn refuse_hazards(scope: &Scope, summary: &Summary) -> Result<(), Refusal> {
    let barriers = [
        (Hazard::Synchronises, Reason::Synchronises, "synchronises"),
        (Hazard::InputOutput, Reason::InputOutput, "does input or output"),
        (Hazard::ThreadBound, Reason::ThreadBound, "depends on its thread"),
        (Hazard::Unknown, Reason::UnknownCall, "has unknown effects"),
    ];
    for (hazard, reason, what) in barriers {
        if let Some(cause) = summary.hazard(hazard) {
            return Err(Refusal::new(reason, format!("{} {what}", scope.describe(cause)))
                .noting(cause, &format!("this {what}")));
        }
    }
    match final_write(scope, summary) {
        Some(write) => {
            Err(Refusal::new(Reason::Unsupported, format!("{} assigns a final field", scope.describe(&write.cause))))
        }
        None => Ok(()),
    }
}

fn open_call(scope: &Scope, cause: &Cause) -> Refusal {
    let message = format!("{} may run code that Plait cannot see", scope.describe(cause));
    Refusal::new(Reason::OpenCall, message).noting(cause, "any override may answer this call")
}

/// An initialiser that nobody can observe may start at another time. A failure can be observed: only the class's first
/// use gets the `ExceptionInInitializerError`, and that must not be an iteration which the original never reached.
fn initialisers(scope: &Scope, summary: &mut Summary) -> Result<(), Refusal> {
    for each in summary.initialisations.iter_mut().filter(|each| !each.has_begun) {
        each.has_begun = scope.has_used(each.class);
    }
    for each in summary.initialisations.iter().filter(|each| !each.has_begun) {
        let fault = match scope.effects.timing_of(each.class) {
            Timing::Unobservable => continue,
            Timing::UnobservableIfItReturns => "is not proved to return normally",
            Timing::Observable => "does more than fill its own fields",
        };
        let name = scope.program.class(each.class).simple_name;
        let message = format!("{} may start the initialiser of {name}, which {fault}", scope.describe(&each.cause));
        return Err(
            Refusal::new(Reason::ClassInitialiser, message).noting(&each.cause, "this may be the class's first use")
        );
    }
    Ok(())
}
