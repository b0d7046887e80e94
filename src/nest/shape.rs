//! The form of a loop that the passes can take apart.

use crate::arith::poly::Atom;
use crate::effects::summary::Cause;
use crate::flow::induction::{self, Counter, Lead, Stepping};
use crate::flow::update;
use crate::flow::view::View;
use crate::guard::Refusal;
use crate::guard::copying::can_part_declaration;
use crate::guard::scope::Scope;
use crate::report::Reason;
use crate::resolve::Type;
use crate::source::Span;
use crate::syntax::{ExprId, Node, StmtId, StmtKind, VarId};

#[derive(Clone)]
pub struct Shape {
    /// The loop with its labels.
    pub whole: StmtId,
    pub stmt: StmtId,
    pub body: StmtId,
    pub index: Atom,
    pub form: Form,
    /// The other variables that move steadily.
    pub steps: Vec<Stepping>,
    /// The variables that the header declares beside the counter and its bound.
    pub setup: Vec<VarId>,
    /// The `continue` statements that start its next iteration.
    pub continues: Vec<StmtId>,
}

#[derive(Clone, Copy)]
pub enum Form {
    Counted(Counted),
    Each { var: VarId, iterable: ExprId },
}

#[derive(Clone, Copy)]
pub struct Counted {
    pub counter: Counter,
    pub var: VarId,
    pub step: i32,
    /// `None` where the loop goes on from whatever the variable holds.
    pub start: Option<ExprId>,
    /// The counter's bound, or the initialiser of the variable that the header declares for it.
    pub bound: ExprId,
    pub is_declared_here: bool,
    /// The loop's space holds the numbers of its iterations, and `step` is 1.
    pub is_numbered: bool,
}

/// The loop under any labels.
pub fn loop_in(view: View, mut stmt: StmtId) -> Option<StmtId> {
    while let StmtKind::Labeled { body, .. } = view.unit[stmt].kind {
        stmt = body;
    }
    matches!(view.unit[stmt].kind, StmtKind::For { .. } | StmtKind::While { .. } | StmtKind::ForEach { .. })
        .then_some(stmt)
}

impl Shape {
    pub fn of(scope: &Scope, whole: StmtId) -> Result<Shape, Refusal> {
        let view = scope.view;
        let not_counted = |message: &str| Refusal::new(Reason::NotCounted, message);
        let stmt = loop_in(view, whole).ok_or_else(|| not_counted("this is no `for` or `while` loop"))?;
        let parts = induction::parts(view, stmt).ok_or_else(|| not_counted("this is no `for` or `while` loop"))?;
        let mut continues = Vec::new();
        for (jump, target) in view.jumps_out_of(Node::Stmt(parts.body)) {
            if induction::is_continue_of(view, jump, target, stmt) {
                continues.push(jump);
                continue;
            }
            let line = view.source.line(view.unit[jump].span.start);
            let refusal = Refusal::new(Reason::EarlyExit, format!("the loop can be left early, on line {line}"));
            scope.obstacle(refusal.noting(&Cause::at(view.file, view.unit[jump].span), "this leaves the loop"))?;
        }
        let motion = induction::motion(view, stmt, &parts);
        let mut setup = Vec::new();
        let form = match (&view.unit[stmt].kind, motion.any_counter()) {
            (&StmtKind::ForEach { var, iterable, .. }, _) => Form::Each { var, iterable },
            (_, Some(counter)) => {
                if !counter.is_alone {
                    scope.obstacle(not_counted("the loop's condition tests more than its counter"))?;
                }
                Form::Counted(counted(view, stmt, counter, &motion.steps, &mut setup).map_err(not_counted)?)
            }
            (_, None) => return Err(not_counted("no counter steps once an iteration towards the loop's bound")),
        };
        let index =
            crate::effects::index_atom(view, stmt, &motion).ok_or_else(|| not_counted("the loop has no counter"))?;
        let steps = motion
            .steps
            .into_iter()
            .filter(|step| motion.counter.is_none_or(|counter| counter.step.var != step.var))
            .collect();
        Ok(Shape { whole, stmt, body: parts.body, index, form, steps, setup, continues })
    }

    pub fn counted(&self) -> Option<&Counted> {
        match &self.form {
            Form::Counted(counted) => Some(counted),
            Form::Each { .. } => None,
        }
    }

    /// Whether the statement before the loop, and not its header, sets the counter.
    pub fn is_restarted(&self, view: View) -> bool {
        self.counted()
            .and_then(|counted| counted.start)
            .is_some_and(|start| !view.unit[self.stmt].span.contains(view.unit[start].span))
    }

    /// The counter, or the element of an enhanced `for`.
    pub fn var(&self) -> VarId {
        match self.form {
            Form::Counted(Counted { var, .. }) | Form::Each { var, .. } => var,
        }
    }

    /// The expressions that are evaluated before the first iteration: the start and the bound, or what is walked; then a step
    /// that is no constant, and the first values of the other variables.
    pub fn header(&self, view: View) -> Vec<ExprId> {
        match self.form {
            Form::Counted(counted) => {
                let step = counted.counter.step.amount.filter(|_| counted.counter.step.constant(view).is_none());
                let others =
                    self.setup.iter().filter_map(|&var| view.unit[var].init).filter(|&init| init != counted.bound);
                counted.start.into_iter().chain([counted.bound]).chain(step).chain(others).collect()
            }
            Form::Each { iterable, .. } => vec![iterable],
        }
    }

    /// From the first keyword or label to the start of the body.
    pub fn header_span(&self, view: View) -> Span {
        let start = view.unit[self.whole].span.start;
        let text = view.text(Span::new(start, view.unit[self.body].span.start));
        Span::new(start, start + text.trim_end().len() as u32)
    }
}

fn counted(
    view: View,
    stmt: StmtId,
    counter: Counter,
    steps: &[Stepping],
    setup: &mut Vec<VarId>,
) -> Result<Counted, &'static str> {
    let (var, is_numbered) = (counter.step.var, counter.is_numbered(view));
    let parts = induction::parts(view, stmt).ok_or("the loop has no counter")?;
    let is_simple_step = |update: &ExprId| {
        let is_simple = |amount| view.typed.constant(amount).is_some() || view.local(amount).is_some();
        *update == counter.step.at || steps.iter().any(|step| step.at == *update && step.amount.is_none_or(is_simple))
    };
    if !parts.update.iter().all(is_simple_step) {
        return Err("the loop's update does more than step counters");
    }
    let (start, declared) = (induction::start(view, stmt, var), induction::header_variables(view, stmt));
    if start.is_none() && !parts.init.is_empty() && (declared.is_empty() || declared.contains(&var)) {
        return Err("the loop's header sets more than its counter");
    }
    let held = view.local(counter.bound).filter(|held| declared.contains(held));
    let bound = held.map_or(Some(counter.bound), |held| view.unit[held].init.filter(|_| !view.is_reassigned(held)));
    let bound = bound.ok_or("the loop's bound changes")?;
    setup.extend(
        declared.iter().filter(|&&other| other != var && (Some(other) != held || view.typed.uses(other).len() > 1)),
    );
    let is_integer = |expr| update::is_integer(view, expr);
    let is_long = view.typed.var_type(var) != Type::INT;
    if is_long && (counter.lead != Lead::None || !start.into_iter().chain([bound]).all(is_integer)) {
        return Err("a `long` counter must run between integers, and step after the test");
    }
    let firsts = setup.iter().map(|&var| view.unit[var].init.filter(|_| can_part_declaration(view, var)));
    let firsts: Vec<ExprId> =
        firsts.collect::<Option<_>>().ok_or("the loop's header declares a variable that cannot be copied")?;
    let mut mentions = start
        .into_iter()
        .chain([bound])
        .chain(counter.step.amount)
        .chain(firsts)
        .flat_map(|it| view.outer_mentions(Node::Expr(it)));
    if mentions.any(|mention| mention.assignment.is_some() || declared.contains(&mention.var)) {
        return Err("the loop's header assigns a variable, or computes one of its own from another");
    }
    let step = counter.step.constant(view).filter(|_| !is_numbered).unwrap_or(1);
    Ok(Counted { counter, var, step, start, bound, is_declared_here: declared.contains(&var), is_numbered })
}
