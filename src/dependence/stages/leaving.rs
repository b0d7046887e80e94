//! Whether the caller may leave a helper behind that is still in a task.
//!
//! Such a helper goes on reading objects that the program may now change. Its results are dropped, so that is harmless,
//! unless it finds an object of a class that no guard has seen, and calls one of its methods. Where it could, the caller
//! waits for it, and so the task must be known to end, or get stops in its loops.

use super::region::Region;
use super::stability::Watch;
use crate::arith::path::{Path, Step};
use crate::dependence::exceptions::ends_soon;
use crate::dependence::hazards::guard_of;
use crate::dependence::open;
use crate::effects::hopes::{Hope, Stop, may_lead_to_objects};
use crate::effects::summary::{Access, Cause, Check, Fact, Hazard, Part, Summary};
use crate::guard::question::Limits;
use crate::guard::{Guard, Refusal, Test};
use crate::report::Reason;
use crate::resolve::Type;

#[derive(Default)]
pub struct Leaving {
    /// The caller always waits.
    pub waits: bool,
    /// For a task with open calls, one of these must hold. Under the first, they reach no receiver through a field.
    pub steady: Option<Guard>,
    /// Under this they end, and the caller waits.
    pub finite: Option<Guard>,
}

/// `tests` are all that the task's summaries rest on. `guard` may get more.
pub fn of(
    region: &Region,
    watch: &Watch,
    task: &[&Summary],
    tests: &[&Test],
    guard: &mut Guard,
) -> Result<Leaving, Refusal> {
    let scope = &region.scope;
    let may_change = |path: &Path| {
        !path.steps().iter().all(|step| matches!(step, Step::Field(field) if scope.effects.sharing.is_set_once(*field)))
    };
    let may_find_a_stranger = |read: &Access| {
        !watch.never_changes(read)
            && match read.part {
                Part::Field(field) => may_lead_to_objects(scope.program, scope.program.field(field).ty),
                Part::Elements(array, _) if array.dims > 0 => {
                    may_lead_to_objects(scope.program, Type { dims: 0, ..array })
                }
                _ => true,
            }
    };
    let is_trust = |test: &&Test| match test {
        Test::Holds(Fact::Hoped(hope)) => matches!(hope, Hope::Only(..)),
        Test::Holds(Fact::Exact(path, _) | Fact::Instance(path, _) | Fact::Library(path, _)) => may_change(path),
        _ => false,
    };
    let calls = || task.iter().flat_map(|it| &it.open_calls);
    let reaches_through_a_field = calls().any(|call| {
        let args = call.args.iter().flat_map(|arg| arg.reference().paths.to_vec()).filter(|it| region.is_lasting(it));
        call.receiver.paths.iter().cloned().chain(args).any(|path| may_change(&path))
    });
    let waits = reaches_through_a_field
        || (tests.iter().any(is_trust) && task.iter().flat_map(|it| &it.accesses).any(may_find_a_stranger));
    let mut leaving = Leaving { waits, ..Leaving::default() };
    if waits {
        guard.add(ending(region, task, true).map_err(|cause| may_outlive(region, &cause))?);
    }
    if calls().next().is_some() {
        let asked = Summary { accesses: Vec::new(), ..region.for_question(task.iter().copied()) };
        let ask = |limit| open::keep_to(scope, &asked, Limits::PURE | limit);
        leaving.steady = (!waits).then(|| ask(Limits::STEADY)).transpose()?;
        let own = if waits { Some(Guard::default()) } else { ending(region, task, false).ok() };
        leaving.finite = own.map(|own| ask(Limits::FINITE).map(|calls| own.and(calls))).transpose()?;
    }
    Ok(leaving)
}

/// The guard under which the code ends in reasonable time; or what may not. With `may_poll`, loops may get stops.
fn ending(region: &Region, task: &[&Summary], may_poll: bool) -> Result<Guard, Cause> {
    let scope = &region.scope;
    let is_lasting =
        |guard: &Guard| scope.can_test(guard) && !guard.tests.iter().any(|it| region.is_for_each_iteration(it));
    let mut guard = Guard::default();
    for &summary in task {
        let nested = summary.rounds.iter().filter(|it| it.is_nested).cloned().collect();
        let nested = Summary { rounds: nested, ..Summary::default() };
        if let Some(rounds) = nested.rounds.first() {
            guard.add(Some(ends_soon(scope, &nested, None)?).filter(is_lasting).ok_or_else(|| rounds.cause.clone())?);
        }
        // A recursion that does not branch is soon stopped by the size of the stack.
        summary.hazard(Hazard::RecursionBranches).map_or(Ok(()), |cause| Err(cause.clone()))?;
        let sums: Vec<Check> = summary.assumptions.iter().filter(|it| it.fact.is_arithmetic()).cloned().collect();
        let in_range = guard_of(scope, &sums, None).ok().filter(is_lasting);
        let checked = if in_range.is_some() { summary.clone() } else { summary.without_arithmetic() };
        match checked.hazard(Hazard::LoopMayNotEnd).or(checked.hazard(Hazard::CallMayNotEnd)) {
            None => guard.add(in_range.unwrap_or_default()),
            Some(cause) => guard
                .add(polls(summary).filter(|_| may_poll && scope.effects.is_hopeful()).ok_or_else(|| cause.clone())?),
        }
    }
    Ok(guard)
}

/// A stop in each loop that may not end.
fn polls(summary: &Summary) -> Option<Guard> {
    let loops = summary
        .assumptions
        .iter()
        .filter_map(|it| if let Fact::Hoped(Hope::Loops(at)) = it.fact { Some(at) } else { None });
    let poll = |(file, body)| Test::Holds(Fact::Hoped(Hope::Avoids(file, Stop::Poll(body))));
    Some(Guard { tests: loops.map(|at| at.map(poll)).collect::<Option<_>>()? })
}

fn may_outlive(region: &Region, cause: &Cause) -> Refusal {
    let message = format!(
        "{} may not end, and a helper that was left in it could call an object that the program stores later",
        region.scope.describe(cause)
    );
    Refusal::new(Reason::MayNotEnd, message)
        .noting(cause, "this may not end")
        .advising("make the classes or fields that it uses final")
}
