//! The form of a loop that the passes can take apart.

use super::Refusal;
use crate::arith::poly::Atom;
use crate::effects::summary::Cause;
use crate::flow::induction::{self, Counter, Motion, Stepping};
use crate::flow::view::View;
use crate::report::Reason;
use crate::source::Span;
use crate::syntax::{ExprId, ExprKind, Node, Primitive, StmtId, StmtKind, VarId};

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
    /// The counter is a `long` that rises by one. The loop's space then holds the numbers of its iterations.
    pub is_long: bool,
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
    pub fn of(view: View, whole: StmtId) -> Result<Shape, Refusal> {
        let not_counted = |message: &str| Refusal::new(Reason::NotCounted, message);
        let stmt = loop_in(view, whole).ok_or_else(|| not_counted("this is no `for` or `while` loop"))?;
        let parts = induction::parts(view, stmt).ok_or_else(|| not_counted("this is no `for` or `while` loop"))?;
        let mut continues = Vec::new();
        for (jump, target) in view.jumps_out_of(Node::Stmt(parts.body)) {
            if !induction::is_continue_of(view, jump, target, stmt) {
                let line = view.source.line(view.unit[jump].span.start);
                let cause = Cause::at(view.file, view.unit[jump].span);
                return Err(Refusal::new(Reason::EarlyExit, format!("the loop can be left early, on line {line}"))
                    .noting(&cause, "this leaves the loop"));
            }
            continues.push(jump);
        }
        let motion = induction::motion(view, stmt, &parts);
        let form = match (&view.unit[stmt].kind, motion.counter) {
            (&StmtKind::ForEach { var, iterable, .. }, _) => Form::Each { var, iterable },
            (_, Some(counter)) if counter.is_alone => {
                Form::Counted(counted(view, stmt, counter, &motion.steps).map_err(not_counted)?)
            }
            (_, None) if motion.long_counter.is_some() => {
                Form::Counted(over_a_long(view, stmt, &motion).map_err(not_counted)?)
            }
            (_, Some(_)) => return Err(not_counted("the loop's condition tests more than its counter")),
            (_, None) => return Err(not_counted("no `int` counter steps once an iteration towards the loop's bound")),
        };
        let index =
            crate::effects::index_atom(view, stmt, &motion).ok_or_else(|| not_counted("the loop has no counter"))?;
        let steps = motion
            .steps
            .into_iter()
            .filter(|step| motion.counter.is_none_or(|counter| counter.step.var != step.var))
            .collect();
        Ok(Shape { whole, stmt, body: parts.body, index, form, steps, continues })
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

    /// The expressions that fix its range.
    pub fn header(&self) -> Vec<ExprId> {
        match self.form {
            Form::Counted(counted) => counted.start.into_iter().chain([counted.bound]).collect(),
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

fn over_a_long(view: View, stmt: StmtId, motion: &Motion) -> Result<Counted, &'static str> {
    let odd = "a `long` counter must be declared in the header, and rise by one to an integer bound";
    let counter =
        motion.long_counter.filter(|counter| counter.is_alone && counter.step.constant(view) == Some(1)).ok_or(odd)?;
    let counted = counted(view, stmt, counter, &[counter.step])?;
    let is_integer = |expr| view.typed.type_of(expr).primitive().is_some_and(|ty| ty <= Primitive::Long);
    let is_plain = counted.is_declared_here && counted.start.into_iter().chain([counted.bound]).all(is_integer);
    is_plain.then_some(Counted { is_long: true, ..counted }).ok_or(odd)
}

fn counted(view: View, stmt: StmtId, counter: Counter, steps: &[Stepping]) -> Result<Counted, &'static str> {
    let var = counter.step.var;
    let parts = induction::parts(view, stmt).ok_or("the loop has no counter")?;
    let step = counter
        .step
        .constant(view)
        .filter(|step| step.unsigned_abs() <= 1 << 20)
        .ok_or("the loop's step is no small constant")?;
    let is_simple_step = |update: &ExprId| {
        let is_simple = |amount| view.typed.constant(amount).is_some() || view.local(amount).is_some();
        steps.iter().any(|step| step.at == *update && step.amount.is_none_or(is_simple))
    };
    if !parts.update.iter().all(is_simple_step) {
        return Err("the loop's update does more than step counters");
    }
    let start = induction::start(view, stmt, var);
    let mut bound = counter.bound;
    match parts.init {
        [] => {}
        [init] if start.is_some() => match &view.unit[*init].kind {
            StmtKind::Local(vars) if vars.len() > 1 => {
                let held = view.local(bound).filter(|&held| vars == &[var, held] && view.typed.uses(held).len() == 1);
                bound = held
                    .and_then(|held| view.unit[held].init)
                    .ok_or("the loop declares more than its counter and its bound")?;
            }
            _ => {}
        },
        _ => return Err("the loop's header sets more than its counter"),
    }
    let assigns = |expr| {
        let mut found = false;
        view.walk_executed(Node::Expr(expr), &mut |node| {
            found |= matches!(node, Node::Expr(each) if matches!(view.unit[each].kind, ExprKind::Assign { .. } | ExprKind::Step { .. }));
        });
        found
    };
    if start.into_iter().chain([bound]).any(assigns) {
        return Err("the loop's start or bound assigns a variable");
    }
    Ok(Counted {
        counter,
        var,
        step,
        start,
        bound,
        is_declared_here: view.is_declared_in(var, view.unit[stmt].span),
        is_long: false,
    })
}
