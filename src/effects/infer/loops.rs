//! Loops. A body is walked once for all iterations, with its counter as a range and its other integers unknown, and
//! again only while the references that it carries round keep changing.

use super::Walker;
use super::record::without_atoms;
use super::state::State;
use crate::arith::path::{Made, Path, Range};
use crate::arith::poly::{Atom, End, INT_MAX, INT_MIN, Interval, Op, Poly};
use crate::effects::summary::{Cause, Cost, Hazard, Part, Reference, Value};
use crate::flow::induction::{self, Counter, Lead, Motion, Parts, Stepping};
use crate::resolve::Type;
use crate::source::Span;
use crate::syntax::{ExprId, Node, StmtId, VarId};

/// Stands for the trip count of a loop that has none.
const GUESSED_TRIPS: i128 = 16;
const MAX_ROUNDS: u32 = 6;

/// The values that a counter takes.
struct Course {
    first: Poly,
    range: Range,
    /// How far the counter moves; the trip count where the step is 1.
    distance: Poly,
    step: Option<i32>,
    /// The loop may also have no iteration at all, whatever the distance.
    may_be_skipped: bool,
}

impl Course {
    /// The step, if it is constant; the first value; and one that the counter has reached or passed when the loop ends.
    fn by_constant(&self) -> Option<(i128, Poly, Poly)> {
        let step = i128::from(self.step?);
        Some((step, self.first.clone(), &self.first + &(&self.distance * step.signum())))
    }
}

impl Walker<'_, '_> {
    pub(super) fn plain_loop(&mut self, stmt: StmtId) {
        let view = self.view();
        let Some(parts) = induction::parts(view, stmt) else { return };
        parts.init.iter().for_each(|&init| self.stmt(init));
        let motion = induction::motion(view, stmt, &parts);
        let starts = self.starts(&motion);
        let (mut course, mut swept, mark) = (None, Vec::new(), self.bounds.mark());
        let cost = self.repeat(&motion.assigned, |walker| {
            course = motion.counter.and_then(|counter| walker.course(&counter, &starts, stmt, &motion.assigned));
            let (exit, index) = walker.enter_iteration(&parts, &motion, course.as_ref(), &starts);
            let unit = course.as_ref().filter(|course| !course.may_be_skipped).and_then(Course::by_constant);
            let sweep = index.as_ref().zip(unit.as_ref()).map(|(index, (step, first, end))| (index, *step, first, end));
            swept = walker.sweeping(sweep, mark, |walker| {
                walker.perhaps(|walker| {
                    let distance = course.as_ref().map(|course| &course.distance);
                    walker.counting_rounds((stmt, &motion), distance, |walker| walker.stmt(parts.body));
                    walker.land(Some(Node::Stmt(stmt)), true);
                    parts.update.iter().for_each(|&update| drop(walker.eval(update)));
                })
            });
            exit
        });
        if motion.counter.is_some_and(|counter| counter.is_alone) {
            self.add_filled(swept);
        }
        if !motion.plainly_ends {
            self.remark_on_loop(Some(parts.body), &self.cause(view.unit[stmt].span));
        }
        if course.is_none() && !motion.plainly_ends {
            self.may_not_end(stmt);
        }
        let runs_in_full =
            motion.counter.is_some_and(|counter| counter.is_alone) && !self.is_left_early(stmt, parts.body);
        let trips = course.as_ref().map(|course| course.distance.clone());
        let stride = course.as_ref().and_then(|course| course.step).map_or(1, |step| i128::from(step).abs());
        self.out.cost.is_guess |= !runs_in_full || course.as_ref().is_some_and(|course| course.step.is_none());
        self.add_repeated_cost(&cost, trips, stride);
        if let Some(course) = course.filter(|course| {
            runs_in_full
                && motion.counter.is_some_and(|it| it.lead == Lead::None)
                && stride == 1
                && course.step.is_some()
                && !course.may_be_skipped
        }) {
            self.set_final_values(stmt, &course, &starts);
        }
        self.leave_scope(parts.init);
    }

    /// Evaluates the condition for any iteration, and returns the state in which it fails, and the counter.
    fn enter_iteration(
        &mut self,
        parts: &Parts,
        motion: &Motion,
        course: Option<&Course>,
        starts: &[(Stepping, Poly)],
    ) -> (State, Option<Poly>) {
        let Some(condition) = parts.condition else { return (State::dead(), None) };
        let (Some(course), Some(counter)) = (course, motion.counter.filter(|counter| counter.is_first)) else {
            return (self.test(condition), None);
        };
        let exhausted = self.state.clone();
        let index = self.bounds.between(course.range.clone());
        if let Some(step @ (1 | -1)) = course.step {
            self.advance(starts, &(&(&index - &course.first) * i128::from(step)));
        }
        self.write_local(counter.step.var, Value::Int(index.clone()));
        if counter.is_alone {
            return (exhausted, Some(index));
        }
        let refused = self.perhaps(|walker| walker.test(condition));
        (self.either(exhausted, refused), Some(index))
    }

    /// Each steadily moving variable, with its value before the loop.
    pub(super) fn starts(&mut self, motion: &Motion) -> Vec<(Stepping, Poly)> {
        let start = |step: &Stepping| {
            let value = self.read_local(step.var);
            (*step, self.int(value))
        };
        motion.steps.iter().map(start).collect()
    }

    /// Gives the steadily moving variables their values after `trips` iterations.
    pub(super) fn advance(&mut self, starts: &[(Stepping, Poly)], trips: &Poly) {
        for (step, start) in starts {
            let value = self.delta(step).map(|delta| start + &(&delta * trips)).filter(Poly::is_tame);
            self.write_local(step.var, value.map_or(Value::Unknown, Value::Int));
        }
    }

    fn delta(&mut self, step: &Stepping) -> Option<Poly> {
        let amount = step.amount.map_or(Some(Poly::constant(1)), |amount| self.fixed_value(amount))?;
        (!step.is_nested || self.assume(&amount, &self.cause_at(step.at))).then(|| &amount * i128::from(step.sign))
    }

    /// The value of an expression, if it is the same whenever the locals that are known now have their values.
    pub(super) fn fixed_value(&mut self, expr: ExprId) -> Option<Poly> {
        let mentions = self.view().outer_mentions(Node::Expr(expr));
        mentions.iter().for_each(|mention| drop(self.read_local(mention.var)));
        let (mark, state) = (self.bounds.mark(), self.state.clone());
        self.state.stored.clear();
        let value = self.measured(|walker| walker.perhaps(|walker| walker.eval_as(expr, Type::INT))).0;
        self.state = state;
        match value {
            Value::Int(value) if !value.mentions(&is_newer_than(mark)) => Some(value),
            _ => None,
        }
    }

    fn course(
        &mut self,
        counter: &Counter,
        starts: &[(Stepping, Poly)],
        stmt: StmtId,
        assigned: &[VarId],
    ) -> Option<Course> {
        let view = self.view();
        let cause = self.cause_at(counter.bound);
        let moves = |var| !induction::is_invariant(view, stmt, assigned, var);
        if view.outer_mentions(Node::Expr(counter.bound)).iter().any(|mention| moves(mention.var)) {
            return None;
        }
        let bound = self.fixed_value(counter.bound).or_else(|| self.fixed_local_formula(counter.bound))?;
        let start = &starts.iter().find(|start| start.0.var == counter.step.var)?.1;
        // A counter that steps in the condition has stepped once when the body first sees it.
        let lead = if counter.lead == Lead::None { 0 } else { i128::from(counter.step.sign) };
        let (start, bound) = (&(start + lead), &bound + if counter.lead == Lead::TestsFirst { lead } else { 0 });
        if let Some(course) = self.course_from_unknown_start(counter, start, &bound, &cause) {
            return Some(course);
        }
        let bound = self.settle(&bound, &cause);
        let first = self.settle(start, &cause);
        let direction = if counter.is_rising { 1 } else { -1 };
        let limit = &bound - if counter.is_inclusive { 0 } else { direction };
        let step = counter.step.constant(view);
        let delta = self.delta(&counter.step)?;
        let delta = self.settle(&delta, &cause);
        let room = if counter.is_rising { &-&(&limit + &delta) + INT_MAX } else { &(&limit + &delta) - INT_MIN };
        if !self.assume(&(&(&delta * direction) - 1), &cause) || !self.assume(&room, &cause) {
            return None;
        }
        let reach = &(&limit - &first) * direction;
        if counter.must_meet && !self.assume(&(&reach + 1), &cause) {
            return None;
        }
        let is_fixed = !reach.mentions(&|atom| atom.is_bound() || atom.is_index());
        let last = match step {
            Some(step) if step.abs() > 1 && is_fixed && self.settle(&reach, &cause) == reach => {
                &limit - &(&Poly::op(Op::Rem, reach.clone(), Poly::constant(step.abs().into())) * direction)
            }
            _ => limit,
        };
        let range = if counter.is_rising {
            Range { lo: first.clone(), hi: last }
        } else {
            Range { lo: last, hi: first.clone() }
        };
        Some(Course { first, range, distance: &reach + 1, step, may_be_skipped: false })
    }

    /// `for (i = s; i < s + d; i++)`, where `s + d` may wrap. With `d >= 0` that can only make the loop empty.
    fn course_from_unknown_start(
        &mut self,
        counter: &Counter,
        start: &Poly,
        bound: &Poly,
        cause: &Cause,
    ) -> Option<Course> {
        let distance = bound - start;
        let is_such = counter.step.constant(self.view()) == Some(1)
            && !counter.is_inclusive
            && !counter.must_meet
            && counter.lead == Lead::None
            && self.bounds.interval(start) == Interval::INT
            && start.mentions(&Atom::is_bound)
            && !distance.mentions(&Atom::is_bound)
            && distance.interval().hi <= INT_MAX;
        let range = Range { lo: start.clone(), hi: bound - 1 };
        (is_such && self.assume(&distance, cause)).then(|| Course {
            first: start.clone(),
            range,
            distance,
            step: Some(1),
            may_be_skipped: true,
        })
    }

    /// The value of arithmetic on locals alone, which is fixed even where inference has no formula for it.
    fn fixed_local_formula(&mut self, expr: ExprId) -> Option<Poly> {
        induction::is_arithmetic_on_locals(self.view(), expr).then(|| {
            let value = self.measured(|walker| walker.perhaps(|walker| walker.eval_as(expr, Type::INT))).0;
            self.int(value)
        })
    }

    /// After a loop that ran in full, the steadily moving variables that later code reads have known values.
    fn set_final_values(&mut self, stmt: StmtId, course: &Course, starts: &[(Stepping, Poly)]) {
        let (view, span) = (self.view(), self.view().unit[stmt].span);
        let is_read_later = |var| {
            let later = view.uses_in(var, Span::new(span.end, u32::MAX));
            later.iter().any(|&at| view.assignment_to(at).is_none_or(|at| !induction::is_plain_assignment(view, at)))
        };
        let wanted: Vec<_> = starts.iter().filter(|start| is_read_later(start.0.var)).cloned().collect();
        if !wanted.is_empty() && !self.state.is_dead && self.assume(&course.distance, &self.cause(span)) {
            self.advance(&wanted, &course.distance);
        }
    }

    pub(super) fn do_while(&mut self, stmt: StmtId, body: StmtId, condition: ExprId) {
        let cost = self.repeat(&self.view().assigned_in(Node::Stmt(stmt)), |walker| {
            walker.stmt(body);
            walker.land(Some(Node::Stmt(stmt)), true);
            walker.test(condition)
        });
        self.remark_on_loop(Some(body), &self.cause_at(condition));
        self.may_not_end(stmt);
        self.add_repeated_cost(&cost, None, 1);
    }

    pub(super) fn for_each(&mut self, stmt: StmtId, var: VarId, iterable: ExprId) {
        let view = self.view();
        let Some(parts) = induction::parts(view, stmt) else { return };
        let (source, cause) = (self.eval(iterable).reference(), self.cause_at(iterable));
        self.require_non_null(&source, &cause);
        let ty = view.typed.type_of(iterable);
        let is_indexed =
            source.exact.is_some() || ty.class().is_none_or(|class| self.class_to_assume(&source, class).is_some());
        let sequence = is_indexed.then(|| self.sequence_type(&source, ty, &cause)).flatten();
        let length = sequence.map(|ty| self.size_of(&source, ty));
        let iterator = sequence
            .is_none()
            .then(|| self.iterator_of(&source, view.typed.type_of(iterable), view.unit[iterable].span));
        let motion = induction::motion(view, stmt, &parts);
        let starts = self.starts(&motion);
        let (mut swept, mark) = (Vec::new(), self.bounds.mark());
        let cost = self.repeat(&motion.assigned, |walker| {
            let exit = walker.state.clone();
            walker.perhaps(|walker| {
                let index = length.as_ref().map(|length| walker.bounds.between(Range::below(length)));
                if let (Some(ty), Some(index)) = (sequence, &index) {
                    walker.advance(&starts, index);
                    walker.bind_element(var, &source, ty, index, &cause);
                } else if let Some(iterator) = &iterator {
                    let (next, ty) = (walker.next_of(iterator, view.unit[iterable].span), view.typed.var_type(var));
                    let next = Value::Reference(walker.narrowed(&next.reference(), ty));
                    walker.write_local(var, if ty.is_reference() { next } else { Value::Unknown });
                }
                let first = Poly::default();
                swept = walker.sweeping(
                    index.as_ref().zip(length.as_ref()).map(|(index, end)| (index, 1, &first, end)),
                    mark,
                    |walker| {
                        walker.stmt(parts.body);
                        walker.land(Some(Node::Stmt(stmt)), true);
                    },
                );
            });
            exit
        });
        self.add_filled(swept);
        if iterator.is_some_and(|iterator| !is_of_the_jdk(&iterator)) {
            self.remark_on_loop(Some(parts.body), &cause);
            self.may_not_end(stmt);
        }
        self.out.cost.is_guess |= self.is_left_early(stmt, parts.body);
        self.add_repeated_cost(&cost, length, 1);
    }

    /// The array type, or the class of the JDK collection, whose elements a loop takes in turn.
    pub(super) fn sequence_type(&mut self, source: &Reference, ty: Type, cause: &Cause) -> Option<Type> {
        if ty.dims > 0 {
            return Some(ty);
        }
        let is_sequence = |class| {
            ["java.util.ArrayList", "java.util.LinkedList"].iter().any(|name| self.program.is_jdk_class(class, name))
        };
        let class = match source.exact {
            Some(exact) => exact.class().filter(|&class| is_sequence(class))?,
            None => {
                let class = self.likely_class(ty.class()?).filter(|&class| is_sequence(class))?;
                self.assume_class(source, class, cause).then_some(class)?
            }
        };
        let ty = Type::of_class(class);
        if source.definite().is_none() || !self.heap.trust_size(self.program, ty) {
            // A change to the list ends the loop with an exception.
            self.hazard(Hazard::Throws, cause);
        }
        self.access(
            source,
            &Part::Elements(ty, Some(Range { lo: Poly::default(), hi: Poly::constant(-1) })),
            false,
            cause,
        );
        Some(ty)
    }

    pub(super) fn bind_element(&mut self, var: VarId, source: &Reference, ty: Type, index: &Poly, cause: &Cause) {
        let wanted = self.view().typed.var_type(var);
        let element = self.read_element(source, index, ty, cause);
        self.operations += if ty.dims > 0 { 1 } else { 4 };
        let value = match ty.element() {
            Some(declared) => {
                if declared.is_reference() && wanted.is_reference() && !self.program.is_subtype(declared, wanted) {
                    self.require_instance(&element.reference(), wanted, cause);
                }
                self.convert(element, declared, wanted, cause)
            }
            None if wanted.is_reference() => {
                self.require_instance(&element.reference(), wanted, cause);
                element
            }
            None => {
                self.require_box(&element.reference(), wanted, cause);
                Value::Unknown
            }
        };
        self.write_local(var, value);
    }

    /// Walks `iteration`, which returns the state that leaves the loop, until its starting state covers every iteration.
    fn repeat(&mut self, assigned: &[VarId], mut iteration: impl FnMut(&mut Self) -> State) -> Cost {
        let typed = self.view().typed;
        let (references, others): (Vec<_>, Vec<_>) =
            assigned.iter().partition(|&&var| typed.var_type(var).is_reference());
        let mark = self.bounds.mark();
        let mut cursors = self.cursors_among(&others);
        self.forget(&others);
        self.state.non_null_vars.retain(|var| !references.contains(var));
        let mut round = 0;
        loop {
            round += 1;
            let is_last = round == MAX_ROUNDS || self.fuel == 0;
            if is_last {
                references
                    .iter()
                    .for_each(|&var| drop(self.state.vars.insert(var, Value::Reference(Reference::to(Path::ANY)))));
                self.state.stored.clear();
                self.state.has_recursed = true;
                cursors.clear();
            }
            let (mut head, jumps, doubt) = (self.state.clone(), self.frame.jumps.len(), self.doubt);
            self.fill_to_cursors(&cursors);
            let (exit, cost) = self.measured(&mut iteration);
            let kept =
                if self.state.is_dead { cursors.clone() } else { self.still_cursors(&self.state, cursors.clone()) };
            let is_refuted = std::mem::replace(&mut cursors, kept) != cursors;
            if is_refuted {
                self.frame.jumps.truncate(jumps);
                self.doubt = doubt;
            }
            if self.state.is_dead || is_last || !(widen(&mut head, &self.state, &references, mark) || is_refuted) {
                self.state = exit;
                return cost;
            }
            self.fuel = self.fuel.saturating_sub(1);
            self.state = head;
        }
    }

    fn is_left_early(&self, stmt: StmtId, body: StmtId) -> bool {
        let view = self.view();
        view.jumps_out_of(Node::Stmt(body))
            .iter()
            .any(|&(jump, target)| !induction::is_continue_of(view, jump, target, stmt))
    }

    fn may_not_end(&mut self, stmt: StmtId) {
        let hazard = if self.calls.is_empty() { Hazard::LoopMayNotEnd } else { Hazard::CallMayNotEnd };
        self.out.add_hazard(hazard, self.cause(self.view().unit[stmt].span));
    }

    fn add_repeated_cost(&mut self, body: &Cost, distance: Option<Poly>, stride: i128) {
        let closed = distance.as_ref().and_then(|distance| self.bounds.close(distance, End::High, &mut Vec::new()));
        let trips = closed.filter(|trips| !trips.is_vague());
        let each = match body.operations.as_constant() {
            Some(constant) => Poly::constant((constant + 1) / stride + 1),
            None => &body.operations + 1,
        };
        let total = trips.map(|trips| &trips * &each).filter(Poly::is_tame);
        let is_guess = body.is_guess || total.is_none();
        self.out.cost.add(&Cost { operations: total.unwrap_or_else(|| &each * GUESSED_TRIPS), is_guess });
    }
}

/// An iterator of a known collection comes to an end, or throws.
pub(super) fn is_of_the_jdk(iterator: &Reference) -> bool {
    iterator.paths.iter().all(|path| matches!(path.made(), Made::Member(_)))
}

fn is_newer_than(mark: u32) -> impl Fn(&Atom) -> bool {
    move |atom| matches!(atom, Atom::Bound(number) if *number >= mark)
}

/// Makes `head` cover `end`, the state after an iteration. False if it already did.
fn widen(head: &mut State, end: &State, references: &[VarId], mark: u32) -> bool {
    let stored = head.stored.len();
    head.stored.retain(|place| end.stored.contains(place));
    let mut has_grown = head.stored.len() != stored || (end.has_recursed && !head.has_recursed);
    head.has_recursed |= end.has_recursed;
    for var in references {
        let (Some(Value::Reference(before)), Some(after)) = (head.vars.get(var), end.vars.get(var)) else { continue };
        let after = without_atoms(&after.reference(), &is_newer_than(mark)).map_paths(&mut |path| {
            let is_prefix = |known: &&Path| {
                known.root == path.root
                    && known.steps().len() < path.steps().len()
                    && path.steps().starts_with(known.steps())
            };
            before
                .paths
                .iter()
                .find(is_prefix)
                .map_or_else(|| path.clone(), |known| path.starred_after(known.steps().len()))
        });
        let joined = before.join(&after);
        has_grown |= joined != *before;
        head.vars.insert(*var, Value::Reference(joined));
    }
    has_grown
}
