//! Guards over open calls: questions that the run-time support answers from the summaries of the receivers' classes.
//!
//! A summary with open calls is understood under a question which demands that they write nothing, throw nothing and
//! end. Only their reads are then missing from it, and [`apart`] adds those to every test of independence. A pass that
//! can bear more lifts some of the [`Limits`].

use super::alias::{self, Overlap};
use crate::arith::path::{Path, Root, Step};
use crate::arith::poly::Atom;
use crate::effects::exported::can_be_asked;
use crate::effects::exported::format::{Clause, Mode, Place};
use crate::effects::exported::words::{access_clause, call_clause, step_words};
use crate::effects::hopes::{Hope, may_lead_to_objects};
use crate::effects::summary::{Access, Fact, OpenCall, Part, Reference, Summary, Value};
use crate::guard::question::{Limits, Question, Side};
use crate::guard::scope::Scope;
use crate::guard::{FileContext, Guard, Refusal, Test, Verdict};
use crate::report::Reason;
use crate::syntax::{Annotated, ExprId, Node, VarId};

/// With more, the check would take long, and its text would be hard to read.
const MAX_CLAUSES: usize = 48;

/// The guard under which the open calls of a summary only read.
pub fn only_read(scope: &Scope, summary: &Summary) -> Verdict {
    ask(scope, &[summary], Limits::PURE | Limits::SAFE | Limits::FINITE, false)
}

/// The guard under which the open calls of a summary keep to the limits, and no more.
pub fn keep_to(scope: &Scope, summary: &Summary, limits: Limits) -> Verdict {
    let mut guard = ask(scope, &[summary], limits, false)?;
    guard.tests.retain(|test| test.hope().is_none());
    Ok(guard)
}

/// The guard under which the open calls of each summary keep to the limits, and touch nothing that the other does.
pub fn apart(scope: &Scope, first: &Summary, second: &Summary, limits: Limits) -> Verdict {
    ask(scope, &[first, second], limits, false)
}

/// The guard under which the open calls of one iteration touch nothing that another iteration does.
pub fn iterations_apart(scope: &Scope, summary: &Summary) -> Verdict {
    ask(scope, &[summary], Limits::PURE, true)
}

/// The guard under which the open calls in a method's summary keep to the limits, and read nothing that it writes.
/// It is for the method's entry, where `params` still hold the arguments.
pub fn throughout(scope: &Scope, summary: &Summary, params: &[VarId], limits: Limits) -> Verdict {
    let on_entry = |path: &Path| {
        let steps = path.without_ranges();
        match path.root {
            Root::Param(n) => {
                params.get(usize::from(n)).map_or(Path::ANY, |&var| Path::with_steps(Root::Local(var), steps.steps()))
            }
            _ => steps,
        }
    };
    let reference = |object: &Reference| object.map_paths(&mut |path| on_entry(path));
    let call = |call: &OpenCall| OpenCall {
        receiver: reference(&call.receiver),
        args: call.args.iter().map(|arg| Value::Reference(reference(&arg.reference()))).collect(),
        ..call.clone()
    };
    let local = Summary {
        open_calls: summary.open_calls.iter().map(call).collect(),
        accesses: summary.writes().map(|write| Access { object: on_entry(&write.object), ..write.clone() }).collect(),
        ..Summary::default()
    };
    ask(&scope.checking_any_receiver(), &[&local], limits, true)
}

/// Whether the receiver is held in a variable or field that is marked `@Open`.
pub fn is_marked(scope: &Scope, call: &OpenCall) -> bool {
    let is_marked = |path: &Path| match (path.steps().iter().rev().find_map(Step::field), path.root) {
        (Some(field), _) => {
            let decl = scope.program.field(field).decl;
            decl.is_some_and(|(file, decl)| scope.effects.marks(file).is_open(Annotated::Field(decl)))
        }
        (None, Root::Local(var)) => scope.effects.marks(scope.view.file).is_open(Annotated::Var(var)),
        (None, _) => false,
    };
    call.receiver.paths.iter().all(is_marked)
}

fn side(scope: &Scope, summary: &Summary, limits: Limits, repeats: bool) -> Result<Side, Refusal> {
    let (program, place) = (scope.program, |path: &Path| place(scope, path));
    let mut clauses = Vec::new();
    for call in &summary.open_calls {
        refuse_unaskable(scope, call)?;
        clauses.extend(call.receiver.paths.iter().map(|path| call_clause(program, call, place(path), &place)));
    }
    let beside = summary.relinked.iter().filter(|_| !summary.open_calls.is_empty());
    for access in summary.accesses.iter().chain(beside).filter(|access| is_within_reach(scope, access)) {
        clauses.push(match access_clause(program, access, place(&access.object)) {
            // What one iteration writes may surprise the calls of another, which is what this mode means.
            Clause::Access(Mode::Writes, place, part) if repeats => Clause::Access(Mode::Links, place, part),
            clause => clause,
        });
    }
    clauses.sort();
    clauses.dedup();
    Ok(Side { limits, clauses })
}

fn ask(scope: &Scope, summaries: &[&Summary], limits: Limits, repeats: bool) -> Verdict {
    let mut calls = summaries.iter().flat_map(|summary| &summary.open_calls);
    // A call on null is never made.
    let Some(call) = calls.find(|call| !call.receiver.paths.is_empty()) else {
        return Ok(Guard::default());
    };
    if alias::may_fill_a_table(scope) {
        return Err(refusal(scope, call, "may read a constant table that is still being filled"));
    }
    let sides = summaries.iter().map(|summary| side(scope, summary, limits, repeats));
    let question = Question { sides: sides.collect::<Result<_, _>>()? };
    let operands = question.operands();
    let has_no_room = |clause: &Clause<Path>| matches!(clause, Clause::Call { receiver: Place::Path(root, _), .. } if !operands.contains(&root));
    let weighs = |clause: &&Clause<Path>| clause.is_call() || clause.is_write();
    let is_too_large =
        |side: &Side| side.clauses.iter().filter(weighs).count() > MAX_CLAUSES || side.calls().any(has_no_room);
    let cannot_find_classes = question.names_classes() && scope.top_level_name().is_none();
    if cannot_find_classes || question.sides.iter().any(is_too_large) {
        return Err(refusal(scope, call, "is one of too many open calls and accesses for a guard"));
    }
    let gives_objects = |call: &OpenCall| {
        let method = scope.program.method(call.method);
        let filled = method.params.iter().filter(|_| !limits.contains(Limits::PURE));
        filled.chain([&method.result]).any(|&ty| may_lead_to_objects(scope.program, ty))
    };
    let receives = scope.effects.is_hopeful() && summaries.iter().flat_map(|it| &it.open_calls).any(gives_objects);
    let hoped = receives.then_some(Test::Holds(Fact::Hoped(Hope::Receives)));
    Ok(Guard { tests: [Test::Open(question)].into_iter().chain(hoped).collect() })
}

fn refuse_unaskable(scope: &Scope, call: &OpenCall) -> Result<(), Refusal> {
    let is_found = |path: &Path| call.runs_in.is_some() || matches!(place(scope, path), Place::Path(..));
    if !can_be_asked(scope.program, call.method) {
        Err(refusal(scope, call, "may run code that Plait cannot see"))
    } else if !call.receiver.paths.iter().all(is_found) {
        Err(refusal(scope, call, "may run code that Plait cannot see, and a guard cannot find its receiver beforehand"))
    } else if !scope.checks_any_receiver && !is_marked(scope, call) {
        Err(refusal(
            scope,
            call,
            "may run code that Plait cannot see, and only `@Open` would say that a check pays here",
        ))
    } else {
        Ok(())
    }
}

pub fn refusal(scope: &Scope, call: &OpenCall, what: &str) -> Refusal {
    Refusal::new(Reason::OpenCall, format!("{} {what}", scope.describe(&call.cause)))
        .noting(&call.cause, "any override may answer this call")
}

/// Whether code that is called could touch what the access does.
fn is_within_reach(scope: &Scope, access: &Access) -> bool {
    matches!(access.part, Part::Declared(_))
        || (!scope.effects.reads_constant(access)
            && alias::objects_may_overlap(scope, &access.object, &Path::ANY, &[]) != Overlap::Never)
}

/// The longest start of the path that the guard can write, and the steps that the run-time support takes from there.
fn place(scope: &Scope, path: &Path) -> Place<Path> {
    if path.root == Root::Statics && path.steps().is_empty() {
        return Place::Static;
    }
    let split = |kept: usize| {
        let (start, rest) = (Path::with_steps(path.root, &path.steps()[..kept]), &path.steps()[kept..]);
        let is_written = start.is_definite() && !start.mentions(&Atom::is_index) && scope.type_of(&start).is_some();
        Some(Place::Path(start, step_words(scope.program, rest)?)).filter(|_| is_written)
    };
    (0..=path.steps().len()).rev().find_map(split).unwrap_or(Place::Any)
}

/// Whether the code calls a receiver that is marked `@Open`, which says that the call is costly.
pub fn calls_marked_receiver(cx: &FileContext, code: ExprId, summary: &Summary) -> bool {
    summary.open_calls.iter().any(|call| is_marked(&cx.scope(vec![Node::Expr(code)]), call))
}
