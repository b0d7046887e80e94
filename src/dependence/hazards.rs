//! What stops code from moving at all, whatever it reads and writes.

use super::alias::{self, Overlap};
use crate::effects::Timing;
use crate::effects::hopes::{Hope, can_tell_when_initialised, may_lead_to_objects};
use crate::effects::summary::{Access, Cause, Check, Fact, Hazard, Initialisation, Part, Summary, add_check};
use crate::flow::view::View;
use crate::guard::scope::Scope;
use crate::guard::{Guard, Refusal, Test, Verdict};
use crate::nest::space::Space;
use crate::report::Reason;
use crate::resolve::{ClassId, Origin, Program};
use crate::syntax::{Modifiers, Node};

/// Makes sure that the summary tells the whole story, and returns the guard under which it does. Assumptions that no
/// guard can test are taken out of it, at the price of its precision.
pub fn understand(scope: &Scope, summary: &mut Summary, space: Option<&Space>) -> Verdict {
    // Only a loop's survey goes on: between statements, a refusal may just mean that another order is tried.
    understood(scope, summary, space, &|refusal| if space.is_some() { scope.obstacle(refusal) } else { Err(refusal) })
}

/// Notes all that keeps the summary from telling the whole story.
pub fn survey(scope: &Scope, summary: &mut Summary) {
    drop(understood(scope, summary, None, &|refusal| scope.obstacle(refusal)));
}

fn understood(
    scope: &Scope,
    summary: &mut Summary,
    space: Option<&Space>,
    meet: &dyn Fn(Refusal) -> Result<(), Refusal>,
) -> Verdict {
    barriers(scope, summary).try_for_each(meet)?;
    let calls = super::open::only_read(scope, summary).or_else(|refusal| meet(refusal).map(|()| Guard::default()))?;
    for each in summary.initialisations.iter_mut().filter(|each| !each.has_begun) {
        each.has_begun = scope.has_used(each.class);
    }
    for each in &summary.initialisations {
        match observable_start(scope, each) {
            Some(_) if scope.effects.is_hopeful() && can_tell_when_initialised(scope.program, each.class) => {
                let fact = Fact::Hoped(Hope::Initialised(each.class));
                add_check(&mut summary.assumptions, Check { fact, is_certain: false, cause: each.cause.clone() });
            }
            None if scope.effects.is_hopeful() && !each.has_begun && holds_objects(scope.program, each.class) => {
                let fact = Fact::Hoped(Hope::Starts(each.class));
                add_check(&mut summary.assumptions, Check { fact, is_certain: false, cause: each.cause.clone() });
            }
            refusal => refusal.map_or(Ok(()), meet)?,
        }
    }
    if guard_of(scope, &summary.assumptions, space).is_err_and(|check| check.fact.is_arithmetic()) {
        *summary = summary.without_arithmetic();
    }
    let assumed = guard_of(scope, &summary.assumptions, space);
    Ok(assumed.or_else(|check| meet(open_call(scope, &check.cause)).map(|()| Guard::default()))?.and(calls))
}

/// Whether the class is one of the sources, with a static field that may lead to objects of theirs.
fn holds_objects(program: &Program, class: ClassId) -> bool {
    let mut fields = program.fields_of(class).map(|field| program.field(field));
    matches!(program.class(class).origin, Origin::Source(..))
        && fields.any(|it| it.modifiers.contains(Modifiers::STATIC) && may_lead_to_objects(program, it.ty))
}

/// The refusal; or, where it may stem from no more than a limit of the analysis, one that says so.
pub fn unless_capped(scope: &Scope, summary: &Summary, refusal: Refusal) -> Refusal {
    let Some((what, cause)) = &summary.cap else { return refusal };
    let is_here = refusal.notes.first().is_some_and(|note| note.span == cause.span);
    match refusal.reason {
        Reason::MayAlias | Reason::MayThrow | Reason::MayNotEnd => {}
        Reason::UnknownCall if is_here => {}
        _ => return refusal,
    }
    let message = format!("from {} on, the code has more {what} than Plait follows", scope.describe(cause));
    Refusal::new(Reason::TooComplex, message).noting(cause, "the limit is reached here")
}

/// A guard under which every check holds, in every iteration if there is a space; or the first check that has none.
pub fn guard_of<'c>(scope: &Scope, checks: &'c [Check], space: Option<&Space>) -> Result<Guard, &'c Check> {
    let mut guard = Guard::default();
    for check in checks {
        let facts =
            space.map_or_else(|| Some(vec![check.fact.clone()]), |space| space.for_all(&check.fact)).ok_or(check)?;
        for fact in facts {
            let tests = match fact {
                Fact::Apart(read, written) => match alias::objects_may_overlap(scope, &read, &written, &[]) {
                    Overlap::Never => Vec::new(),
                    Overlap::OnlyIf(a, b) if a == b => return Err(check),
                    Overlap::OnlyIf(a, b) => vec![Test::Distinct(a.clone().min(b.clone()), a.max(b))],
                },
                fact => Test::Holds(fact).reduced(),
            };
            match tests {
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

fn barriers<'a>(scope: &'a Scope, summary: &'a Summary) -> impl Iterator<Item = Refusal> + 'a {
    const BARRIERS: [(Hazard, Reason, &str); 5] = [
        (Hazard::Synchronises, Reason::Synchronises, "synchronises"),
        (Hazard::Atomic, Reason::Synchronises, "synchronises"),
        (Hazard::InputOutput, Reason::InputOutput, "does input or output"),
        (Hazard::ThreadBound, Reason::ThreadBound, "depends on its thread"),
        (Hazard::Unknown, Reason::UnknownCall, "has unknown effects"),
    ];
    let of_kind = move |(hazard, reason, what): (Hazard, Reason, &'static str)| {
        summary.hazards.iter().filter(move |each| each.0 == hazard).map(move |(_, cause)| {
            let mut refusal = Refusal::new(reason, format!("{} {what}", scope.describe(cause)))
                .noting(cause, &format!("this {what}"));
            if hazard == Hazard::Unknown && calls_the_jdk(scope, cause.innermost()) {
                refusal = refusal.advising(
                    "move the call out of the loop: Plait has no summary of this JDK method for such arguments",
                );
            }
            unless_capped(scope, summary, refusal)
        })
    };
    let assigns = |write: &Access| {
        Refusal::new(Reason::Unsupported, format!("{} assigns a final field", scope.describe(&write.cause)))
    };
    BARRIERS.into_iter().flat_map(of_kind).chain(final_write(scope, summary).map(assigns))
}

fn calls_the_jdk(scope: &Scope, cause: &Cause) -> bool {
    let view = View::of(scope.program, cause.file);
    let call = view.unit.top_level.iter().find_map(|&class| view.expr_at(Node::Class(class), cause.span));
    call.is_some_and(|call| {
        view.typed.callees(call).iter().any(|callee| scope.program.class(callee.method.class).origin == Origin::Jdk)
    })
}

fn open_call(scope: &Scope, cause: &Cause) -> Refusal {
    let message = format!("{} may run code that Plait cannot see", scope.describe(cause));
    Refusal::new(Reason::OpenCall, message).noting(cause, "any override may answer this call")
}

/// An initialiser that nobody can observe may start at another time. A failure can be observed: only the class's first
/// use gets the `ExceptionInInitializerError`, and that must not be an iteration which the original never reached.
fn observable_start(scope: &Scope, start: &Initialisation) -> Option<Refusal> {
    let what = match (!start.has_begun).then(|| scope.effects.timing_of(start.class))? {
        Timing::Unobservable => return None,
        Timing::UnobservableIfItReturns => "is not proved to return normally",
        Timing::Observable => "does more than fill its own fields",
    };
    let name = |class| scope.program.class(class).simple_name;
    let fault = scope.effects.fault_of(start.class);
    let place = fault.as_ref().map_or_else(String::new, |fault| match fault.field {
        Some(field) => format!(", where it sets `{}.{field}`", name(fault.class)),
        None => format!(", at {}", scope.describe(&fault.cause)),
    });
    let message = format!(
        "{} may start the initialiser of {}, which {what}{place}",
        scope.describe(&start.cause),
        name(start.class)
    );
    let refusal =
        Refusal::new(Reason::ClassInitialiser, message).noting(&start.cause, "this may be the class's first use");
    Some(fault.iter().fold(refusal, |refusal, fault| refusal.noting(&fault.cause, "the initialiser runs this")))
}
