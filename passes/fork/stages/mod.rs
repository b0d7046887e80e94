//! Has helpers compute the costly parts of a loop ahead, while the loop itself runs in order.
//!
//! ```text
//! for (Order order : orders) {            for (Order order : Stage.over(stage, orders)) {
//!     double risk = simulate(order);          if (stage.next()) { /* predict some iterations, for helpers to compute */ }
//!     if (risk > limit) {                     double risk = stage.unit(0).put(order).finds() ? stage.floating() : simulate(order);
//!         flagged.add(order);                 if (risk > limit) {
//!     }                                           flagged.add(order);
//! }                                           }
//!                                         }
//! ```
//!
//! The caller runs every statement with an effect, in the original order, so output, exceptions and exits need no care.
//! [`crate::dependence::stages`] has the conditions.

pub mod streams;

mod counts;
mod head;
mod rewrite;
mod task;

use crate::cost::{self, size::size};
use crate::dependence::stages::leaving::Leaving;
use crate::dependence::stages::{self, Staging};
use crate::effects::hopes::Hope;
use crate::flow::induction;
use crate::guard::copying::{self, can_declare_copy};
use crate::guard::scope::Scope;
use crate::guard::{FileContext, Guard, Refusal};
use crate::passes::plan::Plan;
use crate::print::{Code, GuardPrinter, Names, code, java};
use crate::report::Reason;
use crate::syntax::{Node, StmtId, StmtKind, VarId};

pub struct StagedLoop<'e, 'p> {
    staging: Staging<'e, 'p>,
    /// The locals that the task reads and that the loop leaves alone.
    captured: Vec<VarId>,
    /// The work of the units in one iteration.
    pub work: i128,
}

/// The reading that leaves least to the caller. `Err(None)` where nothing costly could run ahead.
pub fn judge<'e, 'p>(plan: &Plan<'e, 'p>, stmt: StmtId) -> Result<StagedLoop<'e, 'p>, Option<Refusal>> {
    let plain = judge_in(plan, plan, stmt);
    let is_complete = |staged: &StagedLoop| {
        let tail = &staged.staging.tail;
        cost::stage::work(tail) < staged.work / 8
            && !staged.staging.leaves_calls_behind()
            && staged.staging.guesses() == 0
    };
    if plain.as_ref().is_ok_and(is_complete) {
        return plain;
    }
    match (plain, judge_in(plan, &plan.hopeful, stmt)) {
        (Ok(plain), Ok(hopeful)) => {
            let is_surer = hopeful.staging.guesses() < plain.staging.guesses() && hopeful.work >= plain.work / 2;
            Ok(if is_surer || hopeful.work > plain.work + plain.work / 4 { hopeful } else { plain })
        }
        (Ok(staged), Err(_)) | (Err(_), Ok(staged)) => Ok(staged),
        (Err(plain), Err(hopeful)) => Err(hopeful.or(plain)),
    }
}

fn judge_in<'e, 'p>(
    plan: &Plan<'e, 'p>,
    cx: &FileContext<'e, 'p>,
    stmt: StmtId,
) -> Result<StagedLoop<'e, 'p>, Option<Refusal>> {
    let view = plan.view;
    let mut staging = stages::stage(cx, stmt, cost::stage::least_work(plan.options))?;
    let scope = &staging.scope;
    copying::refuse_lambda(view, stmt)?;
    copying::refuse_uncopyable(plan, Node::Stmt(stmt))?;
    copying::refuse_unassigned(scope)?;
    plan.editable.settle(scope, &mut staging.guard)?;
    let unsupported = |message: &str| Refusal::new(Reason::Unsupported, message);
    staging.guard = staging.guard.simplified(&Guard::default()).filter(|guard| scope.can_test(guard)).ok_or(None)?;
    let captured = staging.captured();
    if let Some(&var) = captured.iter().find(|&&var| view.is_reassigned(var) && !can_declare_copy(view, var)) {
        return Err(Some(unsupported(&format!(
            "the type of `{}` is not written out, so a task cannot have its own",
            view.unit[var].name
        ))));
    }
    let is_typed = |&var: &VarId| {
        copying::can_declare(view, var)
            || staging.scope.spell_plain(view.typed.var_type(var)).is_some()
            || staging.head.pushed.contains(&var)
            || (!view.is_reassigned(var) && !view.is_declared_in(var, view.unit[staging.shape.body].span))
    };
    if !staging.own_locals().iter().all(is_typed) {
        return Err(Some(unsupported("the type of a local is not written out, so a task cannot have its own")));
    }
    if !copying::can_capture(&staging.scope, &captured.iter().map(|&var| (var, false)).collect::<Vec<_>>()) {
        return Err(Some(Refusal::new(Reason::MethodTooLarge, "the body uses more locals than a lambda can capture")));
    }
    let work = staging
        .units
        .iter()
        .map(|unit| cost::stage::repeated(&unit.summary, staging.loops_around(unit).len()))
        .fold(0, i128::saturating_add);
    if plan.options.cost_model {
        refuse_unprofitable(&staging, work)?;
    }
    Ok(StagedLoop { staging, captured, work })
}

fn refuse_unprofitable(staging: &Staging, work: i128) -> Result<(), Option<Refusal>> {
    let view = staging.scope.view;
    let is_known = staging
        .units
        .iter()
        .all(|unit| !unit.summary.cost.is_guess && unit.summary.cost.operations.as_constant().is_some());
    let is_bounded = staging
        .units
        .iter()
        .all(|unit| unit.summary.endless().is_none() && unit.summary.cost.operations.as_constant().is_some());
    let most = induction::constant_trips(view, staging.shape.stmt).filter(|&trips| {
        trips < 3
            || ((is_known
                || (is_bounded && trips <= 8 && staging.units.iter().all(|unit| unit.summary.open_calls.is_empty())))
                && staging.units.iter().all(|unit| staging.loops_around(unit).is_empty()))
    });
    let is_short_list = matches!(view.unit[staging.shape.stmt].kind, StmtKind::ForEach { iterable, .. } if cost::stage::is_short_list(view, iterable));
    let calls_accessors = |unit: &stages::units::Unit| {
        staging.loops_around(unit).is_empty()
            && cost::plausible::only_calls_accessors(&staging.scope, staging.shape.stmt, &unit.summary)
    };
    if is_short_list
        || staging.units.iter().all(calls_accessors)
        || most.is_some_and(|trips| trips < 3 || trips.saturating_mul(work) < cost::FORK_WORK)
    {
        return Err(Some(Refusal::new(Reason::Unprofitable, "the loop never does enough work to repay a fork")));
    }
    let repeats_statements = staging.units.iter().any(|unit| matches!(unit.node(), Node::Stmt(_)));
    if repeats_statements && size(view, Node::Stmt(staging.shape.whole)) > cost::stage::MAX_REPEATED_BYTES {
        let message = "a staged copy of so long a loop would slow the original down";
        return Err(Some(Refusal::new(Reason::MethodTooLarge, message).advising("move its costly part into a method")));
    }
    // The loop's own obstacles say more than that a small part of it could run ahead.
    if cost::stage::work(&staging.tail) > work { Err(None) } else { Ok(()) }
}

impl StagedLoop<'_, '_> {
    /// The loops inside this one that hold a unit.
    pub fn inner_loops(&self) -> Vec<StmtId> {
        self.staging.units.iter().flat_map(|unit| self.staging.loops_around(unit)).collect()
    }

    /// Whether handing over a result costs nothing beside computing it, and little is left for the caller.
    pub fn is_coarse(&self) -> bool {
        let is_heavy = |unit: &stages::units::Unit| cost::stage::work(&unit.summary) >= 2_000;
        self.staging.units.iter().all(is_heavy) && cost::stage::work(&self.staging.tail) < self.work / 32
    }

    /// Makes room for the copy of the loop and its head.
    pub fn admit(&self, plan: &mut Plan) -> Result<(), Refusal> {
        let Staging { shape, head, guard, units, .. } = &self.staging;
        let copies =
            head.steps.iter().chain([&Node::Stmt(shape.whole)]).map(|&node| size(plan.view, node)).sum::<usize>();
        let values: usize =
            units.iter().map(|unit| 2 + unit.inputs.len() + unit.given.len() + unit.outputs.len()).sum();
        let parts = guard.tests.iter().filter(|test| test.hope().is_none()).count()
            + values
            + self.captured.len()
            + head.copied.len();
        crate::passes::size::grow(
            plan,
            Node::Stmt(shape.whole),
            cost::stage::STAGE_BYTES + copies + parts * cost::TEST_BYTES,
        )?;
        cover(plan, shape.whole);
        Ok(())
    }
}

fn describe(plan: &Plan, what: &str, guard: &Guard) -> String {
    let conditions = [
        plan.options.cost_model.then(|| "there is enough work".to_owned()),
        (!guard.is_empty()).then(|| guard.in_words()),
    ];
    let conditions: Vec<String> = conditions.into_iter().flatten().collect();
    let when = if conditions.is_empty() { String::new() } else { format!(", when {}", conditions.join(", ")) };
    format!("helpers compute {what} ahead, and the rest runs in order{when}")
}

/// The statement that runs either the code which uses the `stage`, or the original.
fn arrive(
    plan: &Plan,
    (site, at): (usize, Node),
    stage: &str,
    count: Option<Code>,
    [fast, original]: [Code; 2],
) -> Code {
    let (class, hash) = (&plan.names.runtime("Stage"), plan.site_hash(at));
    let arrival = match plan.options.cost_model {
        true => java!($class.at($hash, $(count.unwrap_or_else(|| code!["-1"])))),
        false => java!($class.unpriced($hash)),
    };
    // An exception leaves from the copy that runs, so only one may ever run where lines are kept.
    let (is_fast, [fast, original]) = match plan.options.keep_lines {
        true => (code!["true"], [fast, original.unanchored()]),
        false => (java!($class.isFast($stage)), [fast.unanchored(), Code::lines([plan.count(site, false), original])]),
    };
    Code::generated(java! {
        try ($class $stage = $(arrival.unanchored())) {
            if ($is_fast) {
                $fast
            } else {
                $original
            }
        }
    })
}

/// Where only the staged copy will run, there is no use in rewriting the original.
fn cover(plan: &mut Plan, stmt: StmtId) {
    if plan.options.keep_lines {
        plan.covered.push(plan.view.unit[stmt].span);
    }
}

/// What the run-time support must know about a task.
fn traits(names: &Names, guard: &Guard, leaving: &Leaving, may_initialise: bool) -> Code {
    let has_stops = guard.hopes().any(Hope::is_stop);
    let all = [(has_stops, "HAS_STOPS"), (has_stops && may_initialise, "MAY_INITIALISE"), (leaving.waits, "MUST_END")];
    let own: Vec<Code> = all.iter().filter(|it| it.0).map(|it| code![names.runtime("Stage"), ".", it.1]).collect();
    if own.is_empty() { code!["0"] } else { Code::join(own, &code![" + "]) }
}

/// A guard that is evaluated again and again. What is costly to test is tested only when something may have changed.
fn lasting_guard(scope: &Scope, names: &Names, (guard, leaving): (&Guard, &Leaving), stage: &str) -> Code {
    let mut printer = GuardPrinter::new(scope, names, &Guard::default());
    printer.guard(&Guard { tests: guard.tests.iter().filter(|test| test.is_quick()).cloned().collect() });
    let cheap = printer.take();
    printer.guard(guard);
    let alone = |guard: &Guard| {
        let mut printer = GuardPrinter::new(scope, names, &Guard::default());
        printer.guard(guard);
        printer.take().unwrap_or_else(|| code!["true"])
    };
    let finite = leaving.finite.as_ref().map(|it| java!($(alone(it)) && $stage.waitsForHelpers()));
    let choices: Vec<Code> = leaving.steady.as_ref().map(alone).into_iter().chain(finite).collect();
    let either = (!choices.is_empty()).then(|| code!["(", Code::join(choices, &code![" || "]), ")"]);
    let costly: Vec<Code> = printer.take().into_iter().chain(either).collect();
    let costly = (!costly.is_empty()).then(|| java!(($stage.isAdmitted() || $(Code::join(costly, &code![" && "])))));
    let all: Vec<Code> = cheap.into_iter().chain(costly).collect();
    if all.is_empty() { code!["true"] } else { Code::join(all, &code![" && "]) }
}
