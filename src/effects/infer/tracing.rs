//! The part of a walk that makes a [`Trace`].
//!
//! The state holds, for each watched place, the ranges that are certainly written. A join keeps what both sides have. A
//! counted loop adds the sweep of what one iteration writes. And where a variable is a *cursor*, as in `buffer[n++] = x`,
//! "all below it is written" is carried through joins and round loops for as long as it proves true.

use super::Walker;
use super::bounds::is_plausible;
use super::call::Call;
use super::state::State;
use crate::arith::cover::{Filled, Needs, joined, swept};
use crate::arith::path::{Path, Range, Root, Step};
use crate::arith::poly::{Atom, End, INT_MIN, Poly};
use crate::effects::summary::{Access, Cause, Hazard, Part, Reference, Summary, Value};
use crate::effects::trace::{Event, OwnCall, Trace, Watched};
use crate::resolve::{MethodId, Type};
use crate::syntax::{ExprId, ExprKind, Node, VarId};

const MAX_EVENTS: usize = 10_000;

/// After this many questions about subscripts, nothing more counts as written.
const MAX_QUESTIONS: u32 = 20_000;

#[derive(Default)]
pub(super) struct Tracer {
    pub watched: Vec<Watched>,
    pub trace: Trace,
    /// The method whose calls are only listed, in a walk of one level of a recursion.
    pub own: Option<(MethodId, Vec<OwnCall>)>,
    /// The write in hand replaces its place, whatever that held.
    is_storing: bool,
    /// The access in hand comes from a summary or a library entry.
    is_indirect: bool,
}

/// A watched place, and a variable below whose value all of it is written where the needs hold.
pub(super) type Cursor = (usize, VarId, Needs);

impl Walker<'_, '_> {
    pub(super) fn begin_trace(&mut self) {
        if let Some(tracer) = &mut self.tracer {
            let findings = vec![Default::default(); tracer.watched.len()];
            self.state.filled = vec![Filled::default(); findings.len()];
            tracer.trace = Trace { findings, ..Trace::default() };
            tracer.own.iter_mut().for_each(|own| own.1.clear());
            self.fuel *= 8;
        }
    }

    /// Runs a write that does not depend on the old value.
    pub(super) fn storing(&mut self, write: impl FnOnce(&mut Self)) {
        let is_indirect = self.tracer.as_ref().is_some_and(|tracer| tracer.is_indirect);
        self.in_mode(true, is_indirect, write);
    }

    pub(super) fn in_library(&mut self, overwrites: bool, write: impl FnOnce(&mut Self)) {
        self.in_mode(overwrites, true, write);
    }

    /// Applies a callee's summary, which shows neither where it touches things nor what it compares.
    pub(super) fn summarising(
        &mut self,
        summary: &Summary,
        call: &Call,
        apply: impl FnOnce(&mut Self) -> Value,
    ) -> Value {
        if self.must_trace_into(call, summary) {
            let operands = call.args.iter().filter(|arg| matches!(arg, Value::Reference(_))).map(Value::reference);
            let mut reached: Vec<Path> =
                operands.chain(call.receiver.clone()).flat_map(|object| object.paths).collect();
            reached.push(Path::new(Root::Statics));
            let observed = reached.into_iter().map(|path| (path.then(Step::Star(vec![None])), Type::UNKNOWN));
            self.tracer.iter_mut().for_each(|tracer| tracer.trace.observed.extend(observed.clone()));
        }
        self.in_mode(false, true, apply)
    }

    fn in_mode<T>(&mut self, is_storing: bool, is_indirect: bool, run: impl FnOnce(&mut Self) -> T) -> T {
        let swap = |walker: &mut Self, mode: (bool, bool)| {
            walker.tracer.as_mut().map_or(mode, |tracer| {
                (std::mem::replace(&mut tracer.is_storing, mode.0), std::mem::replace(&mut tracer.is_indirect, mode.1))
            })
        };
        let outer = swap(self, (is_storing, is_indirect));
        let result = run(self);
        swap(self, outer);
        result
    }

    /// Whether the callee is more than a function of numbers.
    pub(super) fn must_trace_into(&self, call: &Call, summary: &Summary) -> bool {
        let handles_objects = || {
            let info = self.program.method(call.method);
            call.receiver.is_some() || info.result.is_reference() || info.params.iter().any(|ty| ty.is_reference())
        };
        self.tracer.as_ref().is_some_and(|tracer| tracer.own.is_none())
            && (!summary.touches_nothing() || handles_objects())
    }

    pub(super) fn keeps_every_domain(&self) -> bool {
        self.tracer.as_ref().is_some_and(|tracer| tracer.own.is_some())
    }

    /// Lists a recursion's call to itself, which then counts as doing nothing.
    pub(super) fn trace_own_call(&mut self, call: &Call) -> Option<Value> {
        let cause = self.cause(call.span);
        let is_on_this = call.receiver.as_ref().is_none_or(|it| it.definite() == Some(&Path::new(Root::This)));
        let (_, calls) = self.tracer.as_mut()?.own.as_mut().filter(|own| own.0 == call.method)?;
        calls.push(OwnCall { cause, is_on_this, args: call.args.clone(), facts: self.state.facts.clone() });
        self.state.stored.clear();
        Some(Value::Unknown)
    }

    pub(super) fn trace_comparison(&mut self, operands: [&Value; 2]) {
        let Some(tracer) = &mut self.tracer else { return };
        let [a, b] = operands.map(Value::reference);
        if !a.paths.is_empty() && !b.paths.is_empty() {
            tracer.trace.observed.extend(a.paths.into_iter().chain(b.paths).map(|path| (path, Type::UNKNOWN)));
        }
    }

    /// Notes that the object is stored as this type, and so may be compared or used at any later time.
    pub(super) fn trace_escape(&mut self, object: &Reference, ty: Type) {
        let seen = object.paths.iter().map(|path| (path.clone(), object.exact.unwrap_or(ty)));
        self.tracer.iter_mut().for_each(|tracer| tracer.trace.observed.extend(seen.clone()));
    }

    pub(super) fn trace_access(&mut self, object: &Reference, part: &Part, is_write: bool, cause: &Cause) {
        let Some(mut tracer) = self.tracer.take_if(|_| !self.state.is_dead) else { return };
        let is_exclusive = object.paths.len() == 1 && !object.may_be_literal_null;
        // The text may name something else at another call, and a stand-in for that would not throw here.
        if object.paths.is_empty() {
            let access = Access::new(Path::ANY, part.clone(), is_write, cause.clone());
            tracer.trace.events.push(Event { access, is_exclusive, is_direct: false });
        }
        for path in &object.paths {
            let open = Access::new(path.clone(), part.clone(), is_write, cause.clone());
            let access = open.map_ranges(&mut |range| self.bounds.close_range(range, &mut Vec::new()));
            tracer.trace.events.push(Event { access, is_exclusive, is_direct: !tracer.is_indirect });
            for (n, watched) in tracer.watched.iter().enumerate().filter(|each| each.1.holds(path, part)) {
                let range = watched.subscripts(path, part);
                let is_store = is_write && tracer.is_storing;
                let finding = &mut tracer.trace.findings[n];
                if !is_store && !watched.counts_reads && finding.exposed.is_none() {
                    let whole = match (&watched.part, &watched.row_length) {
                        (Part::Elements(..), None) if is_exclusive => Some(Range::below(&self.length_of(object))),
                        (Part::Elements(..), Some(length)) => watched
                            .object
                            .split_last()
                            .map(|(matrix, _)| Range::below(&(&Poly::atom(Atom::Length(matrix)) * length))),
                        _ => None,
                    };
                    let ways = range.iter().chain(&whole).filter_map(|range| self.covered(&self.state, n, range, true));
                    match ways.min_by_key(Vec::len) {
                        Some(needs) => finding.needs = joined(&finding.needs, needs),
                        None => finding.exposed = Some(cause.clone()),
                    }
                }
                let is_certain = is_store || (watched.counts_reads && !tracer.is_indirect);
                if let Some(range) = range.filter(|_| is_certain && is_exclusive) {
                    self.state.filled[n].add(range, Needs::new());
                }
            }
        }
        let is_full = tracer.trace.events.len() > MAX_EVENTS;
        self.tracer = Some(tracer);
        if is_full {
            self.hazard(Hazard::Unknown, cause);
        }
    }

    fn covered(&self, state: &State, place: usize, range: &Range, may_need: bool) -> Option<Needs> {
        state.filled.get(place)?.covers(range, &|amount| self.needs_for(state, amount, may_need))
    }

    /// What a guard must test for the amount not to be negative in this state.
    fn needs_for(&self, state: &State, amount: &Poly, may_need: bool) -> Option<Needs> {
        (self.questions.replace(self.questions.get() + 1) < MAX_QUESTIONS).then_some(())?;
        let follows_from = |fact: &Poly| self.bounds.proves(&(amount - fact));
        if amount.is_tame() && (self.bounds.proves(amount) || state.facts.iter().any(follows_from)) {
            return Some(Needs::new());
        }
        let mut needs = Needs::new();
        let lowest = (may_need && amount.is_tame()).then(|| self.bounds.close(amount, End::Low, &mut needs))??;
        (lowest.as_constant().is_none() && is_plausible(&lowest)).then(|| joined(&[lowest], needs))
    }

    /// Keeps what the other state has written too, and returns the cursors that both have.
    pub(super) fn join_filled(&mut self, other: &State) -> Vec<Cursor> {
        if self.state.filled.is_empty() {
            return Vec::new();
        }
        let mut moved: Vec<VarId> =
            other.vars.keys().copied().filter(|var| self.state.vars.get(var) != other.vars.get(var)).collect();
        moved.sort_unstable();
        let cursors = self.still_cursors(other, self.cursors_among(&moved));
        let oracle = |amount: &Poly| self.needs_for(&State::default(), amount, false);
        let common = self.state.filled.iter().zip(&other.filled).map(|(own, others)| own.common(others, &oracle));
        // The bounds of a value that only one side has need not hold on the other, where its loop may be empty.
        let is_foreign = |atom: &Atom| atom.is_bound() && !(has_atom(&self.state, atom) && has_atom(other, atom));
        let mut common: Vec<Filled> = common.collect();
        common.iter_mut().for_each(|filled| filled.retain(|range, _| !range.mentions(&is_foreign)));
        self.state.filled = common;
        cursors
    }

    /// Those of the variables that stand alone in a subscript, each with the places that are written up to it now.
    pub(super) fn cursors_among(&self, vars: &[VarId]) -> Vec<Cursor> {
        let view = self.view();
        let is_subscript = |&at: &ExprId| {
            let at =
                view.assignment_to(at).filter(|&it| matches!(view.unit[it].kind, ExprKind::Step { .. })).unwrap_or(at);
            matches!(view.unit[at].parent, Some(Node::Expr(parent))
                if matches!(view.unit[parent].kind, ExprKind::Index { .. }) && view.assignment_to(parent).is_some())
        };
        let vars =
            vars.iter().filter(|&&var| !self.state.filled.is_empty() && view.typed.uses(var).iter().any(is_subscript));
        let pairs = vars.flat_map(|&var| (0..self.state.filled.len()).map(move |place| (place, var, Needs::new())));
        self.still_cursors(&self.state, pairs.collect())
    }

    /// The cursors that hold in the state, with what more that needs.
    pub(super) fn still_cursors(&self, state: &State, cursors: Vec<Cursor>) -> Vec<Cursor> {
        let holds = |(place, var, needs): Cursor| {
            // A value that wraps upwards would claim more than its exact one.
            let Value::Int(end) = state.vars.get(&var)? else { return None };
            let more = self.covered(state, place, &Range::below(end), false)?;
            (self.bounds.interval(end).lo >= INT_MIN).then(|| (place, var, joined(&needs, more)))
        };
        cursors.into_iter().filter_map(holds).collect()
    }

    pub(super) fn fill_to_cursors(&mut self, cursors: &[Cursor]) {
        for (place, var, needs) in cursors {
            if let Some(Value::Int(end)) = self.state.vars.get(var) {
                self.state.filled[*place].add(Range::below(end), needs.clone());
            }
        }
    }

    /// Walks the body of a loop whose counter `index` goes from `first` by `step` as far as `end`. Returns what
    /// the whole loop writes, if it runs to that end. The atoms from `mark` on are those of one iteration.
    pub(super) fn sweeping(
        &mut self,
        course: Option<(&Poly, i128, &Poly, &Poly)>,
        mark: u32,
        mut body: impl FnMut(&mut Self),
    ) -> Vec<(usize, Range, Needs)> {
        let counter = course.and_then(|course| course.0.as_atom()).filter(|_| !self.state.filled.is_empty()).cloned();
        let (Some((index, step, first, end)), Some(counter @ Atom::Bound(number))) = (course, counter) else {
            body(self);
            return Vec::new();
        };
        let findings = self.tracer.as_ref().map(|tracer| tracer.trace.findings.clone()).unwrap_or_default();
        let (start, jumps, doubt) = (self.state.clone(), self.frame.jumps.len(), self.doubt);
        body(self);
        let is_later = |atom: &Atom| matches!(atom, Atom::Bound(own) if *own >= mark && *own != number);
        let mut gained = Vec::new();
        for (place, filled) in self.state.filled.iter().enumerate() {
            let is_new =
                |each: &&(Range, Needs)| !start.filled[place].ranges().contains(each) && !each.0.mentions(&is_later);
            gained.extend(filled.ranges().iter().filter(is_new).map(|each| (place, each.clone())));
        }
        let up_to = |walker: &Self, next: &Poly| {
            let sweep = |(place, (range, needs)): &(usize, (Range, Needs))| {
                let (all, more) = match range.mentions(&|atom| *atom == counter) {
                    true => swept(range, (&counter, step), first, next)?,
                    false => (range.clone(), vec![&(&(next - first) * step) - 1]),
                };
                let more = more
                    .iter()
                    .try_fold(needs.clone(), |all, need| Some(joined(&all, walker.needs_for(&start, need, true)?)));
                Some((*place, all, more?))
            };
            gained.iter().filter_map(sweep).collect::<Vec<_>>()
        };
        let (so_far, whole) = (up_to(self, index), up_to(self, end));
        let is_worse = |tracer: &mut Box<Tracer>| {
            let mut pairs = tracer.trace.findings.iter().zip(&findings);
            pairs.any(|(now, before)| now.exposed.is_some() != before.exposed.is_some() || now.needs != before.needs)
        };
        // A read may be of what earlier iterations wrote, which is known only now.
        if !so_far.is_empty() && self.tracer.as_mut().is_some_and(is_worse) {
            self.tracer.iter_mut().for_each(|tracer| tracer.trace.findings = findings.clone());
            self.frame.jumps.truncate(jumps);
            (self.state, self.doubt) = (start, doubt);
            self.add_filled(so_far);
            body(self);
        }
        whole
    }

    pub(super) fn add_filled(&mut self, ranges: Vec<(usize, Range, Needs)>) {
        for (place, range, needs) in ranges {
            self.state.filled.get_mut(place).into_iter().for_each(|filled| filled.add(range.clone(), needs.clone()));
        }
    }
}

fn has_atom(state: &State, atom: &Atom) -> bool {
    let is_it = |each: &Atom| each == atom;
    state.vars.values().any(|value| matches!(value, Value::Int(value) if value.mentions(&is_it)))
        || state.filled.iter().flat_map(Filled::ranges).any(|each| each.0.mentions(&is_it))
}
