//! Writing a forked loop out.

use super::outline::Outline;
use super::{Fork, Frame, helpers};
use crate::arith::poly::Poly;
use crate::cost::fork::Trigger;
use crate::effects::hopes::Hope;
use crate::effects::summary::Fact;
use crate::flow::induction::Lead;
use crate::guard::scope::Scope;
use crate::guard::{Guard, Test};
use crate::nest::Nest;
use crate::nest::shape::Counted;
use crate::options::Pass;
use crate::passes::fork::arrival::Arrival;
use crate::passes::plan::Plan;
use crate::print::declarations::{self, type_of};
use crate::print::iteration::Driver;
use crate::print::{Code, GuardPrinter, Overrides, code, java};
use crate::resolve::Type;
use crate::syntax::ExprId;

/// The statements that try a fork, and leave by the label when that worked.
pub struct Attempt {
    label: String,
    code: Code,
    end: Code,
}

impl Attempt {
    /// The labelled block in which `fallback` runs if the fork did not.
    pub fn around(self, fallback: Code) -> Code {
        code![self.label, ": ", Code::lines([self.code.unanchored(), fallback, self.end]).block()]
    }
}

impl Fork {
    /// Records the site, and adds the members that it needs. `known` holds where the attempt stands.
    pub fn attempt(&self, plan: &mut Plan, scope: &Scope, nest: &Nest, known: &Guard) -> Attempt {
        let site = plan.accept(Pass::Fork, (scope.nodes[0], scope.span), true, self.describe());
        let (names, guard, label) = (&plan.names, &self.remedies.guard, plan.names.fresh("fork"));
        let own_counter = nest
            .own_counter(scope)
            .filter(|_| nest.first().shape.counted().is_some_and(|it| it.is_declared_here && !it.is_numbered));
        let mut frame = Frame {
            scope,
            nest,
            printer: GuardPrinter::new(scope, names, known),
            runner: names.fresh("loop"),
            part: names.fresh("part"),
            index: own_counter.map_or_else(|| code![names.fresh("index")], Code::from),
            setup: Vec::new(),
            prologue: Vec::new(),
            lead: Vec::new(),
            epilogue: Vec::new(),
            results: Vec::new(),
            overrides: Overrides::default(),
            passed: Vec::new(),
            is_redirected: false,
            local_patches: Vec::new(),
            slots: 0,
        };
        frame.printer.classes(guard);
        let count = trip_count(nest, guard, &mut frame.printer);
        let size = self.size(&mut frame, &count);
        let arrival = Arrival::new(plan, scope, frame.printer.take(), size);
        frame.printer.guard(guard);
        for &var in &nest.first().shape.setup {
            let first = scope.view.unit[var].init.map(|init| Code::original(scope.view.unit[init].span));
            frame.setup.push(java!($(type_of(scope.view, var)) $var = $first;));
        }
        frame.capture(&self.captured, 2 * self.remedies.chosen.iter().filter(|remedy| remedy.is_passed()).count());
        // The last remedy is the one for throws, whose patches must be the outer ones.
        let (throws, others) = self.remedies.chosen.split_last().unzip();
        throws.into_iter().chain(others.into_iter().flatten()).for_each(|remedy| remedy.write(&mut frame));
        if self.may_initialise {
            frame.tell(java!(mayInitialise()));
        }
        let clones = helpers::write(&mut frame, &self.remedies.clones, self.remedies.may_stop);
        let iterations = part_loop(&mut frame).with(std::mem::take(&mut frame.overrides));
        let (condition, runner, run) = (frame.printer.take(), frame.runner, &arrival.run);
        let class = &names.runtime("Loop");
        let setup = java! {
            final $class $(&runner) = new $class($count, $run);
            $(Code::lines(frame.setup))
        };
        let mut body = Code::lines([Code::lines(frame.prologue), iterations, Code::lines(frame.epilogue)]);
        if guard.hopes().any(Hope::is_stop) {
            let (class, trial) = (&names.runtime("Speculation"), &names.fresh("trial"));
            body = java! {
                final $class $trial = $class.enter();
                try {
                    $body
                } finally {
                    $trial.leave();
                }
            };
        }
        let (part, results) = (frame.part, Code::lines(frame.results));
        let forked = |success: Code| {
            java! {
                $(&setup)
                if ($(&runner).run($(&part) -> {
                    $(&body)
                })) {
                    $(&results)
                    $success
                }
            }
        };
        let guarded = |test: Code, code: Code| code!["if (", test, ") ", code.block()];
        let leaves = Code::lines([plan.count(site, true), java!(break $(&label);)]);
        let before = code![condition.clone().unwrap_or_default(), &setup, &body];
        let choice = match Outline::of(plan, scope, nest, &before, &results) {
            Some(outline) => {
                let attempt = forked(outline.success(run));
                let attempt = condition.into_iter().fold(attempt, |attempt, test| guarded(test, attempt));
                let (call, taken) = outline.write(plan, run, attempt);
                guarded(arrival.is_fast_and(Some(call)), Code::lines([taken, leaves]))
            }
            None => guarded(arrival.is_fast_and(condition), forked(leaves)),
        };
        clones.into_iter().for_each(|(method, clone)| plan.add_member(method, clone));
        Attempt {
            label,
            code: Code::lines([arrival.declaration(), choice, plan.count(site, false)]),
            end: arrival.end(),
        }
    }

    /// How the site arrives, and with what size. The test of a threshold goes to the printer.
    fn size(&self, frame: &mut Frame, count: &Code) -> (&'static str, Code) {
        let Trigger::Estimated { work, enough } = &self.trigger else { return ("counted", count.clone()) };
        let work = java!((long) ($(frame.printer.estimate(work))));
        match as_threshold(enough) {
            Some(size) => frame.printer.test(&Test::Holds(Fact::NonNegative(size))),
            None => {
                let varying = frame.printer.estimate(&(enough - enough.constant_term()));
                frame.printer.push(code![varying, format!(" >= {}.0", -enough.constant_term())]);
            }
        }
        ("estimated", work)
    }

    fn describe(&self) -> String {
        let mut words: Vec<String> = self.remedies.chosen.iter().filter_map(|remedy| remedy.words()).collect();
        words.dedup();
        let size = if matches!(self.trigger, Trigger::Always) { "" } else { "there is enough work, " };
        let replay = if self.remedies.replays { "; after a throw the loop runs again in order" } else { "" };
        let how: String = words.iter().flat_map(|words| [", ", words]).collect();
        format!("forked the iterations{how}, when {size}{}{replay}", self.remedies.guard.in_words())
    }
}

/// The loop over one part's iterations.
fn part_loop(frame: &mut Frame) -> Code {
    let (view, nest, space) = (frame.view(), frame.nest, &frame.nest.space);
    let (index, counted) = (&frame.index.clone(), nest.first().shape.counted());
    let mut first = frame.printer.int(&space.first);
    if space.first.as_constant().is_none() {
        first = code![frame.constant("int", frame.fresh("first", ""), first)];
    }
    let after = |trips: Code| {
        let moved = if space.step.abs() == 1 { trips } else { java!($trips * $(space.step.unsigned_abs())) };
        if space.first == Poly::default() && space.step > 0 {
            moved
        } else {
            java!($(&first) $(sign(space.step)) $moved)
        }
    };
    let mut update = nest.update(view, index);
    let driver = match counted {
        Some(counted) if counted.is_numbered => {
            update = Code::join(
                [java!($index++), nest.update(view, &code![counted.var])].into_iter().filter(|it| !it.is_empty()),
                &code![", "],
            );
            number(frame, counted);
            code![counted.var]
        }
        Some(counted) if !counted.is_declared_here && nest.leaves_live(view, counted.var) => {
            frame.results.push(java!($(counted.var) = $(after(java!($(&frame.runner).count())));));
            index.clone()
        }
        _ => index.clone(),
    };
    let (end, part) = (&frame.fresh("end", ""), &frame.part);
    let driver = if frame.is_redirected { Driver::Patched(driver) } else { Driver::Index(driver) };
    java! {
        for (int $index = $(after(java!($part.from()))), $end = $(after(java!($part.to()))); $index $(if space.step > 0 { < } else { > }) $end; $update) {
            $(Code::lines(std::mem::take(&mut frame.lead)))
            $(nest.iteration(&driver, &mut frame.printer))
        }
    }
}

/// Where a part counts the iterations by their number, gives it the loop's own counter as well.
fn number(frame: &mut Frame, counted: &Counted) {
    let (view, var, step) = (frame.view(), counted.var, counted.counter.step);
    let (ty, name, copy) =
        (&type_of(view, var), view.unit[var].name, |expr: ExprId| Code::original(view.unit[expr].span));
    let zero = if view.typed.var_type(var) == Type::INT { "0" } else { "0L" };
    let amount = step.amount.map_or(code!["1"], |expr| declarations::amount(view, expr));
    let start = &frame.constant(ty, frame.fresh(&name, "Start"), counted.start.map_or_else(|| code![var], copy));
    let stride =
        &frame.constant(ty, frame.fresh(&name, "Step"), if step.sign > 0 { amount } else { java!($zero - ($amount)) });
    let own = &frame.fresh(&name, "Own");
    frame.prologue.push(java!($ty $own = $start + $(&frame.part).from() * $stride;));
    frame.overrides.renames.push((var, code![own]));
    let steps_in_test = counted.counter.lead != Lead::None;
    frame.lead.extend(steps_in_test.then(|| java!($own += $stride;)));
    if !counted.is_declared_here && frame.nest.leaves_live(view, var) {
        frame
            .results
            .push(java!($var = $start + $(&frame.runner).count() * $stride$(if steps_in_test => $[' ']+ $stride);));
    }
}

fn sign(step: i32) -> &'static str {
    if step > 0 { "+" } else { "-" }
}

/// Right only where the guard holds, but safe to evaluate before it.
fn trip_count(nest: &Nest, guard: &Guard, printer: &mut GuardPrinter) -> Code {
    let (space, stride) = (&nest.space, nest.space.step.unsigned_abs());
    let reach = space.reach();
    let fits = |poly: &Poly| poly.fit_conditions().iter().all(|room| guard.implies(room));
    match stride {
        1 if fits(&space.distance()) => printer.int(&space.distance()),
        1 => printer.long(&space.distance()),
        _ => code!["(", printer.long(&(&reach + i128::from(stride))), ") / ", stride.to_string()],
    }
}

/// `c * x - k` as `x - k / c`, which needs no multiplication at run time.
fn as_threshold(enough: &Poly) -> Option<Poly> {
    let varying: Vec<_> = enough.terms().iter().filter(|term| !term.0.is_empty()).collect();
    let factor = varying.first().map_or(1, |term| term.1.abs());
    let is_linear = varying.iter().all(|term| term.0.len() == 1 && term.1.abs() == factor);
    let scaled = varying.iter().map(|term| (term.0.clone(), term.1.signum())).collect();
    is_linear.then(|| &Poly::from_terms(scaled) + enough.constant_term().div_euclid(factor))
}
