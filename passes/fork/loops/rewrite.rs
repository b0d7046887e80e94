//! Writing a forked loop out.

use super::Fork;
use super::profit::Trigger;
use super::recovery::{OnThrow, Saved};
use super::variables::{Role, Update};
use crate::arith::poly::Poly;
use crate::dependence::guard::{Guard, Test, scanned};
use crate::dependence::open::{self, Limits};
use crate::dependence::scope::Scope;
use crate::effects::summary::Fact;
use crate::flow::induction::Stepping;
use crate::options::Pass;
use crate::passes::copying::{type_for_copy, type_of, zero_of};
use crate::passes::group::{Driver, Group};
use crate::passes::plan::Plan;
use crate::print::{Code, GuardPrinter, Overrides, code};
use crate::resolve::Type;
use crate::syntax::{Primitive, VarId};

/// The statements around the loop of one part, gathered variable by variable.
#[derive(Default)]
struct Frame {
    /// Before the run, on the calling thread.
    setup: Vec<Code>,
    prologue: Vec<Code>,
    epilogue: Vec<Code>,
    /// After a run that succeeded.
    results: Vec<Code>,
    overrides: Overrides,
    slots: usize,
}

struct Writer<'a, 'e, 'p> {
    plan: &'a Plan<'e, 'p>,
    group: &'a Group,
    /// The names of the `Loop` and of the lambda's parameter.
    runner: String,
    part: String,
    count: Code,
    frame: Frame,
}

/// Records the site, and returns the statement that tries the fork and the label that it leaves by when that worked.
pub fn attempt(plan: &mut Plan, scope: &Scope, group: &Group, fork: &Fork, known: &Guard) -> (Code, String) {
    let site = plan.accept(Pass::Fork, (scope.nodes[0], scope.span), true, describe(plan, fork));
    let part = plan.names.fresh("part");
    let patches = fork.recovery.stopping.write(plan, &part, site);
    let plan = &*plan;
    let label = plan.names.fresh("fork");
    let mut printer = GuardPrinter::new(scope, &plan.names, known);
    printer.classes(&fork.guard);
    let count = trip_count(group, &fork.guard, &mut printer);
    let mut writer = Writer {
        plan,
        group,
        runner: plan.names.fresh("loop"),
        part,
        count,
        frame: Frame { overrides: Overrides { patches, ..Overrides::default() }, ..Frame::default() },
    };
    writer.trigger(scope, &fork.trigger, fork.guard.has_questions(), &mut printer);
    printer.guard(&fork.guard);
    writer.recovery(fork, &mut printer);
    fork.variables.roles.iter().for_each(|(var, role)| writer.variable(*var, role));
    let part_loop = writer.part_loop(scope, &mut printer);
    let condition = printer.take().unwrap_or_else(|| code!["true"]);

    let Writer { runner, part, count, frame, .. } = writer;
    let task = Code::lines([Code::lines(frame.prologue), part_loop.with(frame.overrides), Code::lines(frame.epilogue)]);
    let success = Code::lines([Code::lines(frame.results), plan.count(site, true), code!["break ", &label, ";"]]);
    let class = plan.names.runtime("Loop");
    let body = Code::lines([
        code!["final ", &class, " ", &runner, " = new ", &class, "(", count, ");"],
        Code::lines(frame.setup),
        code!["if (", runner, ".run(", part, " -> ", task.block(), ")) ", success.block()],
    ]);
    (Code::lines([code!["if (", condition, ") ", body.block()], plan.count(site, false)]).unanchored(), label)
}

/// Right only where the guard holds, but safe to evaluate before it.
fn trip_count(group: &Group, guard: &Guard, printer: &mut GuardPrinter) -> Code {
    let (space, stride) = (&group.space, group.space.step.unsigned_abs());
    let reach = space.reach();
    let fits = |poly: &Poly| poly.fit_conditions().iter().all(|room| guard.implies(room));
    match stride {
        1 if fits(&space.distance()) => printer.int(&space.distance()),
        1 => printer.long(&space.distance()),
        _ => code!["(", printer.long(&(&reach + i128::from(stride))), ") / ", stride.to_string()],
    }
}

impl Writer<'_, '_, '_> {
    /// The trip count of a loop that has run.
    fn int_count(&self) -> Code {
        code![&self.runner, ".count()"]
    }

    fn call(&mut self, method: &str, args: Code) {
        self.frame.setup.push(code![&self.runner, ".", method, "(", args, ");"]);
    }

    fn trigger(&mut self, scope: &Scope, trigger: &Trigger, has_questions: bool, printer: &mut GuardPrinter) {
        let class = || self.plan.names.runtime("Loop");
        match trigger {
            Trigger::Always => {}
            Trigger::Measured => {
                let hash = self.plan.site_hash(scope.nodes[0]).to_string();
                printer.push(code![class(), ".pays(", &hash, ", ", &self.count, ")"]);
                if has_questions {
                    printer.on_refusal =
                        Some(code![self.plan.names.runtime("Open"), ".refused(", &hash, ", ", &self.count, ")"]);
                }
                self.call("measure", code![hash]);
            }
            Trigger::Estimated { work, enough } => {
                let work = code!["(long) (", printer.estimate(work), ")"];
                match as_threshold(enough) {
                    Some(size) => printer.test(&Test::Holds(Fact::NonNegative(size))),
                    None => {
                        let varying = printer.estimate(&(enough - enough.constant_term()));
                        printer.push(code![varying, " >= ", (-enough.constant_term()).to_string(), ".0"]);
                    }
                }
                printer.push(code![class(), ".pays(", &work, ")"]);
                self.call("work", work);
            }
        }
    }

    fn recovery(&mut self, fork: &Fork, printer: &mut GuardPrinter) {
        match &fork.recovery.on_throw {
            OnThrow::Rethrow => self.call("relaxed", Code::default()),
            OnThrow::Replay(_) if fork.only_reads => self.call("readsOnly", Code::default()),
            OnThrow::Replay(saved) if saved.is_empty() => self.call("repeatable", Code::default()),
            OnThrow::Replay(saved) => {
                let first = self.frame.setup.len();
                saved.iter().for_each(|saved| self.save(saved, printer));
                if fork.recovery.saves_only_for_calls() {
                    let saves = Code::lines(self.frame.setup.split_off(first));
                    let is_safe = open::of_calls(&fork.guard, Limits::PURE | Limits::SAFE);
                    self.frame.setup.push(code!["if (!", printer.question(&is_safe), ") ", saves.block()]);
                }
            }
        }
        if fork.may_initialise {
            self.call("mayInitialise", Code::default());
        }
        if fork.recovery.stopping.is_needed() {
            self.call("mayNotEnd", Code::default());
        }
    }

    fn save(&mut self, saved: &Saved, printer: &mut GuardPrinter) {
        let elements =
            saved.elements.as_ref().map_or_else(|| code!["0, ", i32::MAX.to_string()], |range| printer.range(range));
        match scanned(&saved.container) {
            Some(_) => self.call("saveRows", code![printer.elements(&saved.container), ", ", elements]),
            None => self.call("save", code![printer.path(&saved.container), ", ", elements]),
        }
    }

    fn variable(&mut self, var: VarId, role: &Role) {
        let (plan, ty) = (self.plan, self.plan.view.typed.var_type(var));
        let fresh = |suffix: &str| plan.names.fresh(&format!("{}{suffix}", plan.view.unit[var].name));
        let written = type_of(plan, var).unwrap_or_default();
        let own = match role {
            Role::Copied => {
                let own = fresh("Now");
                self.frame.setup.push(code![
                    "final ",
                    type_for_copy(plan, var).unwrap_or_default(),
                    " ",
                    &own,
                    " = ",
                    var,
                    ";"
                ]);
                own
            }
            Role::Stepping(step) => self.stepping(var, step, fresh("Start"), fresh("Own")),
            Role::Reduced(op) => self.reduced(var, *op, written, fresh("Own")),
            Role::Folded(op, updates) => return self.folded(var, *op, updates),
            Role::Scratch => {
                let (own, element) = (
                    fresh("Own"),
                    ty.element().and_then(|element| plan.program.source_name(element)).unwrap_or_default(),
                );
                self.frame.prologue.push(code![format!("final {element}[] {own} = new {element}["), var, ".length];"]);
                own
            }
            Role::Private | Role::Last(_) => {
                let own = fresh("Own");
                self.frame.prologue.push(code![&written, " ", &own, " = ", zero_of(ty), ";"]);
                own
            }
        };
        if let Role::Last(assignments) = role {
            let is_set = fresh("IsSet");
            self.frame.prologue.push(code!["boolean ", &is_set, " = false;"]);
            for span in assignments.iter().map(|&stmt| plan.view.unit[stmt].span) {
                self.frame
                    .overrides
                    .patches
                    .push((span, Code::lines([code![span], code![&is_set, " = true;"]]).block()));
            }
            self.last(var, &own, &is_set);
        }
        self.frame.overrides.renames.push((var, code![own]));
    }

    fn slot(&mut self) -> String {
        self.frame.slots += 1;
        (self.frame.slots - 1).to_string()
    }

    fn stepping(&mut self, var: VarId, step: &Stepping, start: String, own: String) -> String {
        let view = self.plan.view;
        let amount = step.amount.map(|amount| {
            view.local(amount).map_or_else(|| code!["(", Code::original(view.unit[amount].span), ")"], Code::from)
        });
        let amount =
            amount.map(|amount| if step.is_nested { code!["(", &amount, " > 0 ? ", &amount, " : 0)"] } else { amount });
        let moved = |trips: Code| {
            code![
                if step.sign > 0 { " + " } else { " - " },
                trips,
                amount.as_ref().map_or_else(Code::default, |amount| code![" * ", amount])
            ]
        };
        let stride = amount.as_ref().map(|amount| {
            let name = self.plan.names.fresh(&format!("{}Step", view.unit[var].name));
            self.frame.setup.push(code!["final int ", &name, " = ", amount, ";"]);
            code![" * ", name]
        });
        self.frame.setup.push(code!["final int ", &start, " = ", var, ";"]);
        self.frame.prologue.push(code![
            "int ",
            &own,
            " = ",
            &start,
            if step.sign > 0 { " + " } else { " - " },
            &self.part,
            ".from()",
            stride.unwrap_or_default(),
            ";"
        ]);
        self.frame.results.push(code![var, " = ", start, moved(self.int_count()), ";"]);
        own
    }

    fn reduced(&mut self, var: VarId, op: char, written: Code, own: String) -> String {
        let (slot, primitive) = (self.slot(), self.plan.view.typed.var_type(var).primitive());
        let identity = match (op, primitive) {
            ('&', Some(Primitive::Boolean)) => "true",
            (_, Some(Primitive::Boolean)) => "false",
            ('*', _) => "1",
            ('&', _) => "-1",
            ('<', Some(Primitive::Int)) => "0x7fffffff",
            ('>', Some(Primitive::Int)) => "0x80000000",
            ('<', _) => "0x7fffffffffffffffL",
            ('>', _) => "0x8000000000000000L",
            _ => "0",
        };
        self.call("reduce", code![&slot, format!(", '{op}', "), as_integer(code![var], primitive)]);
        self.frame.prologue.push(code![written, " ", &own, " = ", identity, ";"]);
        self.frame.epilogue.push(code![&self.part, ".reduce(", &slot, ", ", as_integer(code![&own], primitive), ");"]);
        self.frame.results.push(code![
            var,
            " = ",
            self.narrowed(code![&self.runner, ".integer(", slot, ")"], var),
            ";"
        ]);
        own
    }

    fn folded(&mut self, var: VarId, op: char, updates: &[Update]) {
        let (slot, view) = (self.slot(), self.plan.view);
        self.call("fold", code![&slot, format!(", '{op}', "), var]);
        for update in updates {
            let Some(term) = update.term else { continue };
            let is_integer = view.typed.type_of(term).primitive().is_some_and(|own| own < Primitive::Float);
            let mut value = code![view.unit[term].span];
            if is_integer {
                value = code!["(", type_of(self.plan, var).unwrap_or_default(), ") (", value, ")"];
            }
            if update.op != op {
                value = code!["-(", value, ")"];
            }
            self.frame
                .overrides
                .patches
                .push((view.unit[update.stmt].span, code![&self.part, ".term(", &slot, ", ", value, ");"]));
        }
        self.frame.results.push(code![
            var,
            " = ",
            self.narrowed(code![&self.runner, ".floating(", slot, ")"], var),
            ";"
        ]);
    }

    fn last(&mut self, var: VarId, own: &str, is_set: &str) {
        let (slot, primitive) = (self.slot(), self.plan.view.typed.var_type(var).primitive());
        let getter = match primitive {
            None => ".lastObject(",
            Some(Primitive::Float | Primitive::Double) => ".lastFloating(",
            Some(_) => ".lastInteger(",
        };
        let value = self.narrowed(code![&self.runner, getter, &slot, ")"], var);
        self.frame.epilogue.push(code![
            "if (",
            is_set,
            ") ",
            code![&self.part, ".last(", &slot, ", ", as_integer(code![own], primitive), ");"].block()
        ]);
        self.frame.results.push(code![
            "if (",
            &self.runner,
            ".hasLast(",
            slot,
            ")) ",
            code![var, " = ", value, ";"].block()
        ]);
    }

    /// A `long`, `double` or `Object` from the run-time support, as the variable's type.
    fn narrowed(&self, value: Code, var: VarId) -> Code {
        match self.plan.view.typed.var_type(var) {
            ty if ty == Type::of(Primitive::Long) || ty == Type::of(Primitive::Double) => value,
            ty if ty == Type::of(Primitive::Boolean) => code![value, " != 0"],
            _ => code!["(", type_of(self.plan, var).unwrap_or_default(), ") ", value],
        }
    }

    /// The loop over one part's iterations.
    fn part_loop(&mut self, scope: &Scope, printer: &mut GuardPrinter) -> Code {
        let (plan, group, space) = (self.plan, self.group, &self.group.space);
        let counted = group.first().shape.counted();
        let index = match group.own_counter(scope) {
            Some(var) if counted.is_some_and(|counted| counted.is_declared_here) => code![var],
            _ => code![plan.names.fresh("index")],
        };
        let long_start = counted.filter(|counted| counted.is_long).and_then(|counted| counted.start);
        let ty = if long_start.is_some() { "long " } else { "int " };
        let mut first =
            long_start.map_or_else(|| printer.int(&space.first), |start| Code::original(plan.view.unit[start].span));
        if space.first.as_constant().is_none() || long_start.is_some() {
            let name = plan.names.fresh("first");
            self.frame.setup.push(code!["final ", ty, &name, " = ", first, ";"]);
            first = code![name];
        }
        let after = |trips: Code| {
            let scaled =
                if space.step.abs() == 1 { trips } else { code![trips, " * ", space.step.unsigned_abs().to_string()] };
            if space.first == Poly::default() && space.step > 0 && long_start.is_none() {
                scaled
            } else {
                code![&first, if space.step > 0 { " + " } else { " - " }, scaled]
            }
        };

        if let Some(counted) =
            counted.filter(|counted| !counted.is_declared_here && group.leaves_live(plan.view, counted.var))
        {
            self.frame.results.push(code![counted.var, " = ", after(self.int_count()), ";"]);
        }
        let end = plan.names.fresh("end");
        let (from, to) = (after(code![&self.part, ".from()"]), after(code![&self.part, ".to()"]));
        let body = group.iteration(plan, &Driver::Index(index.clone()), printer);
        let comparison = if space.step > 0 { " < " } else { " > " };
        code![
            "for (",
            ty,
            &index,
            " = ",
            from,
            ", ",
            &end,
            " = ",
            to,
            "; ",
            &index,
            comparison,
            &end,
            "; ",
            group.update(plan.view, &index),
            ") ",
            body.block()
        ]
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

fn as_integer(value: Code, primitive: Option<Primitive>) -> Code {
    if primitive == Some(Primitive::Boolean) { code![value, " ? 1 : 0"] } else { value }
}

fn describe(plan: &Plan, fork: &Fork) -> String {
    let mut message = "forked the iterations".to_owned();
    for (var, role) in &fork.variables.roles {
        let name = plan.view.unit[*var].name;
        match role {
            Role::Scratch => message += &format!(", with a `{name}` for each task"),
            Role::Reduced(_) => message += &format!(", reducing `{name}`"),
            Role::Folded(..) => message += &format!(", applying the terms of `{name}` in order"),
            _ => {}
        }
    }
    let is_replayed = matches!(fork.recovery.on_throw, OnThrow::Replay(_));
    let size = if matches!(fork.trigger, Trigger::Always) { "" } else { "there is enough work, " };
    format!(
        "{message}, when {size}{}{}",
        fork.guard.in_words(),
        if is_replayed { "; after a throw the loop runs again in order" } else { "" }
    )
}
