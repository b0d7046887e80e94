//! Guards over open calls: questions that the run-time support answers from the summaries of the receivers' classes.
//!
//! A summary with open calls is understood under a question which demands that they write nothing, throw nothing and
//! end. Only their reads are then missing from it, and [`apart`] adds those to every test of independence. A pass that
//! can bear more lifts some of the [`Limits`].

use super::alias::{self, Overlap};
use super::guard::{Guard, Test};
use super::scope::Scope;
use super::{Refusal, Verdict};
use crate::arith::path::{Path, Root, Step};
use crate::arith::poly::Atom;
use crate::effects::exported::can_be_asked;
use crate::effects::exported::format::{self, Clause, Entry, Mode, Place, QUESTION};
use crate::effects::exported::words::{access_clause, call_clause, step_words};
use crate::effects::summary::{Access, OpenCall, Part, Reference, Summary, Value};
use crate::report::Reason;
use crate::syntax::{Annotated, VarId};

/// As many as `Open.allows` takes.
const MAX_OPERANDS: usize = 6;
/// With more, the check would take long, and its text would be hard to read.
const MAX_CLAUSES: usize = 48;

/// The calls of each side keep to its limits, and change nothing that the side relies on. No side's calls conflict
/// with another side.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Question {
    sides: Vec<Side>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
struct Side {
    limits: Limits,
    /// Sorted. Each root is a path that the guard can write as an expression.
    clauses: Vec<Clause<Path>>,
}

bitflags::bitflags! {
    /// What open calls must not do.
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
    pub struct Limits: u8 {
        /// They write nothing but the numbers in objects that the code has just made.
        const PURE = 1;
        /// They throw nothing.
        const SAFE = 1 << 1;
        /// They end.
        const FINITE = 1 << 2;
        const SAFE_OR_FINITE = 1 << 3;
    }
}

/// The guard under which the open calls of a summary only read.
pub fn only_read(scope: &Scope, summary: &Summary) -> Verdict {
    ask(scope, &[summary], Limits::PURE | Limits::SAFE | Limits::FINITE, false)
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

/// The questions of a guard, as few and as short as they can be.
pub fn merged(guard: &Guard) -> Vec<Question> {
    let all: Vec<&Question> = guard.tests.iter().filter_map(Test::question).collect();
    let known = |side: &Side| {
        let alone = all.iter().filter_map(|question| <&[Side; 1]>::try_from(question.sides.as_slice()).ok());
        let same = alone.filter(|[other]| other.calls().eq(side.calls()));
        Side { limits: same.fold(side.limits, |limits, [other]| limits | other.limits), ..side.clone() }
    };
    let mut kept: Vec<Question> = Vec::new();
    for question in all.iter().map(|question| Question { sides: question.sides.iter().map(known).collect() }.trimmed())
    {
        if !kept.iter().any(|other| other.implies(&question)) {
            kept.retain(|other| !question.implies(other));
            kept.push(question);
        }
    }
    kept
}

/// Only whether the calls in a guard's questions keep to these limits.
pub fn of_calls(guard: &Guard, limits: Limits) -> Question {
    let sides = guard.tests.iter().filter_map(Test::question).flat_map(|question| &question.sides);
    let mut clauses: Vec<_> = sides.flat_map(Side::calls).cloned().collect();
    clauses.sort();
    clauses.dedup();
    Question { sides: vec![Side { limits, clauses }] }
}

impl Guard {
    pub fn has_questions(&self) -> bool {
        self.tests.iter().any(|test| test.question().is_some())
    }

    /// Gives the open calls these limits in place of those that they were understood under.
    pub fn limit_calls(&mut self, limits: Limits) {
        for test in &mut self.tests {
            if let Test::Open(Question { sides }) = test
                && let [side] = sides.as_mut_slice()
            {
                side.limits = limits;
            }
        }
    }
}

impl Test {
    pub fn question(&self) -> Option<&Question> {
        if let Test::Open(question) = self { Some(question) } else { None }
    }
}

impl Question {
    /// The objects that its paths start at.
    pub fn operands(&self) -> Vec<&Path> {
        let mut operands = Vec::new();
        let clauses = || self.sides.iter().flat_map(|side| &side.clauses);
        let calls_first = clauses().filter(|it| it.is_call()).chain(clauses().filter(|it| !it.is_call()));
        for place in calls_first.flat_map(Clause::places) {
            if let Place::Path(root, _) = place {
                operands.extend((!operands.contains(&root)).then_some(root));
            }
        }
        operands.truncate(MAX_OPERANDS - usize::from(self.names_classes()));
        operands
    }

    /// Whether it calls into a library, so that the asking class comes before the operands, to find that by name.
    pub fn names_classes(&self) -> bool {
        self.sides.iter().flat_map(Side::calls).any(|call| matches!(call, Clause::Call { class: Some(_), .. }))
    }

    /// An object for which there is no room among the operands counts as any object.
    pub fn text(&self) -> String {
        let (operands, first) = (self.operands(), u8::from(self.names_classes()));
        let numbered = &mut |root: &Path, steps: &[String]| {
            let number = (first..).zip(&operands).find(|operand| *operand.1 == root);
            number.map_or(Place::Any, |(number, _)| Place::Path(number, steps.to_vec()))
        };
        let words = [
            (Limits::PURE, "pure"),
            (Limits::SAFE, "safe"),
            (Limits::FINITE, "finite"),
            (Limits::SAFE_OR_FINITE, "safe-or-finite"),
        ];
        let entry = |side: &Side| {
            let limits = words.iter().filter(|word| side.limits.contains(word.0)).map(|word| word.1);
            Entry {
                head: std::iter::once("code").chain(limits).map(str::to_owned).collect(),
                clauses: side.clauses.iter().rev().map(|clause| clause.map(numbered)).collect(),
            }
        };
        format::print(QUESTION, &self.sides.iter().map(entry).collect::<Vec<_>>())
    }

    /// Without the accesses that cannot conflict with any call.
    fn trimmed(mut self) -> Question {
        let callers = self.sides.iter().filter(|side| side.calls().next().is_some()).count();
        if self.sides.iter().all(|side| side.limits.contains(Limits::PURE) || side.calls().next().is_none()) {
            for side in &mut self.sides {
                let others_call = callers > usize::from(side.calls().next().is_some());
                side.clauses.retain(|clause| match clause {
                    Clause::Access(Mode::Reads, ..) => false,
                    Clause::Access(Mode::Writes, ..) => others_call,
                    _ => true,
                });
            }
        }
        self.sides.retain(|side| !side.clauses.is_empty());
        self
    }

    fn implies(&self, other: &Question) -> bool {
        let covers = |own: &Side, side: &Side| {
            own.limits.contains(side.limits) && side.clauses.iter().all(|clause| own.clauses.contains(clause))
        };
        match other.sides.as_slice() {
            [side] => self.sides.iter().any(|own| covers(own, side)),
            _ => self == other,
        }
    }
}

impl Side {
    fn of(scope: &Scope, summary: &Summary, limits: Limits, repeats: bool) -> Result<Side, Refusal> {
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

    fn calls(&self) -> impl Iterator<Item = &Clause<Path>> {
        self.clauses.iter().filter(|clause| clause.is_call())
    }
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
    let sides = summaries.iter().map(|summary| Side::of(scope, summary, limits, repeats));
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
    Ok(Guard::of(Test::Open(question)))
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
