//! How a loop's variables move from one iteration to the next, by its form alone.

use super::marks::GENERATED;
use super::update::{Operator, Term, Update};
use super::view::{Mention, View};
use crate::resolve::Type;
use crate::source::Span;
use crate::syntax::{BinaryOp, ExprId, ExprKind, Literal, Node, Primitive, StmtId, StmtKind, VarId};

type IsInvariant<'a> = &'a dyn Fn(VarId) -> bool;

/// The parts of a `for` or `while` loop.
pub struct Parts<'p> {
    pub init: &'p [StmtId],
    pub condition: Option<ExprId>,
    pub update: &'p [ExprId],
    pub body: StmtId,
}

/// The variables that a loop assigns, and those among them that move steadily.
#[derive(Default)]
pub struct Motion {
    /// Declared outside the body and assigned in the condition, the body or the update. Sorted.
    pub assigned: Vec<VarId>,
    pub steps: Vec<Stepping>,
    pub counter: Option<Counter>,
    /// A `long` in that role. Inference knows nothing of its values.
    pub long_counter: Option<Counter>,
    /// It ends whatever the data: it counts by one, divides a variable down to zero, or walks along an array.
    pub plainly_ends: bool,
}

/// An `int` that changes once in every iteration, by `sign * amount`.
#[derive(Clone, Copy, Debug)]
pub struct Stepping {
    pub var: VarId,
    /// The assignment.
    pub at: ExprId,
    pub sign: i32,
    /// A constant, a field or a local that the loop leaves alone; `None` for 1.
    pub amount: Option<ExprId>,
    /// An inner loop steps it by one, `amount` times or, where that is negative, never.
    pub is_nested: bool,
}

/// A stepping variable that the condition compares with a bound.
#[derive(Clone, Copy, Debug)]
pub struct Counter {
    pub step: Stepping,
    pub bound: ExprId,
    pub is_rising: bool,
    pub is_inclusive: bool,
    /// It is tested with `!=`, and steps by one. So it acts as `<` or `>` only if it starts on the right side.
    pub must_meet: bool,
    /// The comparison is tested before the rest of the condition.
    pub is_first: bool,
    /// The comparison is the whole condition.
    pub is_alone: bool,
    pub lead: Lead,
}

/// Whether a counter steps in the loop's condition, ahead of the body.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Lead {
    None,
    /// `i-- > 0`
    TestsFirst,
    /// `--i >= 0`
    StepsFirst,
}

impl Counter {
    /// Whether the loop's iterations go by their number, from 0, and not by the counter.
    pub fn is_numbered(&self, view: View) -> bool {
        self.lead != Lead::None
            || view.typed.var_type(self.step.var) != Type::INT
            || self.step.constant(view).is_none_or(|step| step.unsigned_abs() > 1 << 20)
    }
}

impl Motion {
    pub fn any_counter(&self) -> Option<Counter> {
        self.counter.or(self.long_counter)
    }
}

impl Stepping {
    pub fn constant(&self, view: View) -> Option<i32> {
        match self.amount.map_or(Some(Literal::Int(1)), |amount| view.typed.constant(amount)) {
            Some(Literal::Int(amount)) => amount.checked_mul(self.sign),
            Some(Literal::Char(amount)) => Some(i32::from(amount) * self.sign),
            _ => None,
        }
    }
}

pub fn parts<'p>(view: View<'p>, stmt: StmtId) -> Option<Parts<'p>> {
    match &view.unit[stmt].kind {
        StmtKind::For { init, condition, update, body } => {
            Some(Parts { init, condition: *condition, update, body: *body })
        }
        StmtKind::While { condition, body } => {
            Some(Parts { init: &[], condition: Some(*condition), update: &[], body: *body })
        }
        StmtKind::ForEach { body, .. } => Some(Parts { init: &[], condition: None, update: &[], body: *body }),
        _ => None,
    }
}

pub fn motion(view: View, stmt: StmtId, parts: &Parts) -> Motion {
    let nodes = parts.condition.iter().chain(parts.update).map(|&expr| Node::Expr(expr));
    let mut writes: Vec<Mention> =
        nodes.chain([Node::Stmt(parts.body)]).flat_map(|node| view.outer_mentions(node)).collect();
    writes.retain(|mention| mention.assignment.is_some());
    writes.sort_by_key(|mention| mention.var);
    let mut motion = Motion { assigned: writes.iter().map(|mention| mention.var).collect(), ..Motion::default() };
    motion.assigned.dedup();

    let continues = view
        .jumps_out_of(Node::Stmt(parts.body))
        .iter()
        .any(|&(jump, target)| is_continue_of(view, jump, target, stmt));
    let is_element = |var| matches!(view.unit[stmt].kind, StmtKind::ForEach { var: element, .. } if element == var);
    let steady: Vec<(VarId, ExprId)> = writes
        .chunk_by(|a, b| a.var == b.var)
        .filter_map(|writes| (writes.len() == 1).then_some((writes[0].var, writes[0].assignment?)))
        .filter(|&(var, at)| {
            let is_in_test = parts.condition.is_some_and(|test| steps_in_test(view, test, at));
            !is_element(var)
                && (parts.update.contains(&at) || is_in_test || (!continues && runs_once(view, at, parts.body)))
        })
        .collect();
    let is_invariant = |var| is_invariant(view, stmt, &motion.assigned, var);
    let steps = steady.iter().filter_map(|&(var, at)| stepping(view, var, at, &is_invariant));
    let (ints, others): (Vec<_>, Vec<_>) = steps.partition(|step| view.typed.var_type(step.var) == Type::INT);

    let mut tests = Vec::new();
    parts.condition.iter().for_each(|&condition| conjuncts(view, condition, &mut tests));
    let counter_among = |steps: &[Stepping]| {
        let counters = tests.iter().filter_map(|&test| counter(view, test, steps, &tests));
        counters.min_by_key(|counter| counter.must_meet).filter(|counter| {
            !counter.must_meet || (counter.is_alone && view.typed.var_type(counter.step.var) == Type::INT)
        })
    };
    motion.counter = counter_among(&ints).filter(|counter| is_int(view.typed.type_of(counter.bound)));
    motion.long_counter =
        counter_among(&others).filter(|counter| view.typed.var_type(counter.step.var) == Type::of(Primitive::Long));
    // Whatever an `int` bound does, a counter that stays strictly short of it and steps by one cannot wrap.
    let is_cornered = |counter: Counter| {
        !counter.is_inclusive && !counter.must_meet && matches!(counter.step.constant(view), Some(1 | -1))
    };
    motion.plainly_ends = motion.counter.is_some_and(is_cornered)
        || tests.iter().any(|&test| shrinks_to_zero(view, test, &steady))
        || counter_among(&others).is_some_and(|counter| counts_a_long(view, stmt, &counter, &is_invariant))
        || (!continues && ints.iter().any(|step| runs_off_an_array(view, step, parts.body)))
        || (!continues && super::merging::ends(view, parts, &tests, &is_invariant));
    let is_in_test = |step: &Stepping| parts.condition.is_some_and(|test| steps_in_test(view, test, step.at));
    let is_counter = |step: &Stepping| motion.counter.is_some_and(|counter| counter.step.at == step.at);
    motion.steps = ints.into_iter().filter(|step| !is_in_test(step) || is_counter(step)).collect();
    let single = writes
        .chunk_by(|a, b| a.var == b.var)
        .filter(|writes| writes.len() == 1 && !continues && !is_element(writes[0].var));
    let nested = single.filter_map(|writes| stepped_by_inner_loop(view, writes[0], parts.body, &is_invariant));
    motion.steps.extend(nested.collect::<Vec<_>>());
    motion
}

/// The expression that the counter starts from: in the loop's own header or, where that is empty, in the statement
/// before the loop.
pub fn start(view: View, stmt: StmtId, var: VarId) -> Option<ExprId> {
    let init = parts(view, stmt)?.init;
    let setter = match init {
        [only] => *only,
        [] => {
            let before = statement_before(view, stmt)?;
            return initial_value(view, before, var)
                .filter(|&value| {
                    is_arithmetic_on_locals(view, value)
                        && view.outer_mentions(Node::Expr(value)).iter().all(|mention| mention.var != var)
                })
                .filter(|_| !matches!(&view.unit[before].kind, StmtKind::Local(vars) if vars.len() > 1));
        }
        _ => return None,
    };
    initial_value(view, setter, var)
}

/// As it was in the original, if this is the fallback of a statement that Plait wrote.
fn statement_before(view: View, stmt: StmtId) -> Option<StmtId> {
    let unit = view.unit;
    let Some(Node::Stmt(parent)) = unit[stmt].parent else { return None };
    let StmtKind::Block(siblings) = &unit[parent].kind else { return None };
    let position = siblings.partition_point(|&each| unit[each].span.start < unit[stmt].span.start);
    let is_generated = |outer: StmtId| view.text(Span::new(0, unit[outer].span.start)).trim_end().ends_with(GENERATED);
    let is_count = |&each: &StmtId| view.text(unit[each].span).contains("Trace.hit(");
    let attempt = 1 + usize::from(matches!(unit[siblings[0]].kind, StmtKind::Local(_)));
    if let Some(Node::Stmt(outer)) = unit[parent].parent
        && is_generated(outer)
        && let is_labelled = matches!(unit[outer].kind, StmtKind::Labeled { .. })
        && siblings[..position].iter().skip(if is_labelled { attempt } else { 0 }).all(is_count)
    {
        return statement_before(view, outer);
    }
    siblings.get(position.checked_sub(1)?).copied()
}

/// `int`, or a narrower integer.
/// The most iterations of a loop that counts between constants.
pub fn constant_trips(view: View, stmt: StmtId) -> Option<i128> {
    let counter = motion(view, stmt, &parts(view, stmt)?).counter?;
    let value =
        |expr| if let Literal::Int(value) = view.typed.constant(expr)? { Some(i128::from(value)) } else { None };
    let distance =
        (value(counter.bound)? - value(start(view, stmt, counter.step.var)?)?).abs() + i128::from(counter.is_inclusive);
    distance.checked_div(i128::from(counter.step.constant(view)?).abs())
}

pub fn is_int(ty: Type) -> bool {
    matches!(ty.primitive(), Some(Primitive::Int | Primitive::Short | Primitive::Char | Primitive::Byte))
}

pub fn is_continue_of(view: View, jump: StmtId, target: Option<Node>, stmt: StmtId) -> bool {
    matches!(view.unit[jump].kind, StmtKind::Continue(_)) && target == Some(Node::Stmt(stmt))
}

/// `=`, which does not read its target.
pub fn is_plain_assignment(view: View, expr: ExprId) -> bool {
    matches!(view.unit[expr].kind, ExprKind::Assign { op: None, .. })
}

/// Whether the value depends only on constants, primitive locals and the lengths of local arrays.
pub fn is_arithmetic_on_locals(view: View, expr: ExprId) -> bool {
    let is_arithmetic = |expr| is_arithmetic_on_locals(view, expr);
    match view.unit[expr].kind {
        _ if view.typed.constant(expr).is_some() => true,
        ExprKind::Name(_) => view.local(expr).is_some(),
        ExprKind::Field { target, .. } => view.typed.type_of(target).dims > 0 && view.local(target).is_some(),
        ExprKind::Parenthesised(operand) | ExprKind::Unary { operand, .. } | ExprKind::Cast { operand, .. } => {
            is_arithmetic(operand)
        }
        ExprKind::Binary { left, right, .. } => is_arithmetic(left) && is_arithmetic(right),
        _ => false,
    }
}

fn initial_value(view: View, stmt: StmtId, var: VarId) -> Option<ExprId> {
    match &view.unit[stmt].kind {
        StmtKind::Local(vars) if vars.contains(&var) => view.unit[var].init,
        StmtKind::Expr(expr) => match view.unit[*expr].kind {
            ExprKind::Assign { op: None, target, value } if view.local(target) == Some(var) => Some(value),
            _ => None,
        },
        _ => None,
    }
}

/// Whether each run of `body` that reaches its end evaluates `expr` exactly once.
pub fn runs_once(view: View, expr: ExprId, body: StmtId) -> bool {
    for node in view.unit.ancestors(Node::Expr(expr)) {
        let is_straight = match node {
            Node::Stmt(stmt) => {
                matches!(view.unit[stmt].kind, StmtKind::Block(_) | StmtKind::Expr(_) | StmtKind::Local(_))
            }
            Node::Expr(expr) => !matches!(
                view.unit[expr].kind,
                ExprKind::Conditional { .. }
                    | ExprKind::Switch(_)
                    | ExprKind::Binary { op: BinaryOp::And | BinaryOp::Or, .. }
            ),
            _ => false,
        };
        if !is_straight || node == Node::Stmt(body) {
            return is_straight;
        }
    }
    false
}

/// Whether the `++` or `--` is one side of the comparison that is the whole condition.
fn steps_in_test(view: View, condition: ExprId, at: ExprId) -> bool {
    matches!(view.unit[at].kind, ExprKind::Step { .. })
        && matches!(view.unit[view.unit.bare(condition)].kind, ExprKind::Binary { op, left, right }
            if op >= BinaryOp::Ne && [left, right].into_iter().any(|side| view.unit.bare(side) == at))
}

/// `x op= y` in any spelling, as `(op, y)`.
fn update_of(view: View, at: ExprId) -> Option<(BinaryOp, ExprId)> {
    match Update::at(view, at)? {
        Update { operator: Operator::Binary(op), term: Term::Expr(term), .. } => Some((op, term)),
        _ => None,
    }
}

/// The variables that a `for` loop declares in its header.
pub fn header_variables(view: View, stmt: StmtId) -> Vec<VarId> {
    let mut vars = Vec::new();
    let init = parts(view, stmt).map_or(&[][..], |parts| parts.init);
    init.iter().for_each(|&init| view.unit.declared_vars(Node::Stmt(init), &mut |var| vars.push(var)));
    vars
}

fn stepping(view: View, var: VarId, at: ExprId, is_invariant: IsInvariant) -> Option<Stepping> {
    if let ExprKind::Step { by, .. } = view.unit[at].kind {
        return Some(Stepping { var, at, sign: by.into(), amount: None, is_nested: false });
    }
    let (op, amount) = update_of(view, at)?;
    let sign = match op {
        BinaryOp::Add => 1,
        BinaryOp::Sub => -1,
        _ => return None,
    };
    let is_steady = is_int(view.typed.type_of(amount)) && is_plain(view, amount, is_invariant);
    is_steady.then_some(Stepping { var, at, sign, amount: Some(amount), is_nested: false })
}

/// `for (int x = 0; x < width; x++) { ... k++ ... }`, directly in `body`.
fn stepped_by_inner_loop(view: View, write: Mention, body: StmtId, is_invariant: IsInvariant) -> Option<Stepping> {
    let (var, at) = (write.var, write.assignment.filter(|_| view.typed.var_type(write.var) == Type::INT)?);
    let ExprKind::Step { by, .. } = view.unit[at].kind else { return None };
    let inner = view.statements(body).into_iter().find(|&stmt| view.unit[stmt].span.contains(view.unit[at].span))?;
    let parts = parts(view, inner).filter(|parts| parts.init.len() == 1)?;
    let motion = motion(view, inner, &parts);
    let counter = motion.counter.filter(|counter| {
        counter.is_alone
            && counter.lead == Lead::None
            && !counter.is_inclusive
            && !counter.must_meet
            && counter.step.var != var
    })?;
    let is_such = counter.step.constant(view) == Some(1)
        && start(view, inner, counter.step.var).and_then(|start| view.typed.constant(start)) == Some(Literal::Int(0))
        && (view.typed.constant(counter.bound).is_some() || view.local(counter.bound).is_some_and(is_invariant))
        && motion.steps.iter().any(|step| step.at == at && !step.is_nested)
        && view.jumps_out_of(Node::Stmt(parts.body)).is_empty();
    is_such.then_some(Stepping { var, at, sign: by.into(), amount: Some(counter.bound), is_nested: true })
}

/// Made of constants, fields, and locals that are the same in every iteration.
fn is_plain(view: View, expr: ExprId, is_invariant: IsInvariant) -> bool {
    let is_plain = |expr| is_plain(view, expr, is_invariant);
    let expr = view.unit.bare(expr);
    match view.unit[expr].kind {
        _ if view.typed.constant(expr).is_some() => true,
        ExprKind::Name(_) => view.local(expr).is_none_or(is_invariant),
        ExprKind::This(_) => true,
        ExprKind::Field { target, .. } => is_plain(target),
        ExprKind::Binary { op: BinaryOp::Add | BinaryOp::Sub | BinaryOp::Mul, left, right } => {
            is_plain(left) && is_plain(right)
        }
        _ => false,
    }
}

/// Whether a local has one value in all iterations of a loop that assigns these. The element of an enhanced `for`, a
/// variable of the body and a pattern variable are each declared anew for every iteration.
pub fn is_invariant(view: View, stmt: StmtId, assigned: &[VarId], var: VarId) -> bool {
    let is_set_up = |init: &[StmtId]| init.iter().any(|&init| view.unit[var].parent == Some(Node::Stmt(init)));
    !assigned.contains(&var)
        && (!view.is_declared_in(var, view.unit[stmt].span) || parts(view, stmt).is_some_and(|it| is_set_up(it.init)))
}

fn conjuncts(view: View, expr: ExprId, out: &mut Vec<ExprId>) {
    let expr = view.unit.bare(expr);
    match view.unit[expr].kind {
        ExprKind::Binary { op: BinaryOp::And, left, right } => {
            conjuncts(view, left, out);
            conjuncts(view, right, out);
        }
        _ => out.push(expr),
    }
}

fn counter(view: View, test: ExprId, steps: &[Stepping], tests: &[ExprId]) -> Option<Counter> {
    let (is_first, is_alone) = (tests[0] == test, tests.len() == 1);
    let ExprKind::Binary { op, left, right } = view.unit[test].kind else { return None };
    let (is_less, is_inclusive) = match op {
        BinaryOp::Lt => (true, false),
        BinaryOp::Le => (true, true),
        BinaryOp::Gt => (false, false),
        BinaryOp::Ge => (false, true),
        BinaryOp::Ne => (true, false),
        _ => return None,
    };
    [(left, right, is_less), (right, left, !is_less)].into_iter().find_map(|(name, bound, is_rising)| {
        let (name, lead) = match view.unit[view.unit.bare(name)].kind {
            ExprKind::Step { target, is_prefix, .. } if is_alone => {
                (target, if is_prefix { Lead::StepsFirst } else { Lead::TestsFirst })
            }
            _ => (name, Lead::None),
        };
        let step = *steps.iter().find(|step| view.local(name) == Some(step.var))?;
        // The other side of the comparison may be what steps there.
        (lead != Lead::None || !view.unit[test].span.contains(view.unit[step.at].span)).then_some(())?;
        let direction = step.constant(view).unwrap_or(step.sign).signum();
        let must_meet = op == BinaryOp::Ne;
        let is_rising = if must_meet { step.constant(view).filter(|step| step.abs() == 1)? > 0 } else { is_rising };
        (direction == if is_rising { 1 } else { -1 }).then_some(Counter {
            step,
            bound,
            is_rising,
            is_inclusive,
            must_meet,
            is_first,
            is_alone,
            lead,
        })
    })
}

/// Whether every iteration indexes an array by the variable, which a constant step takes out of range before it can
/// come round again.
fn runs_off_an_array(view: View, step: &Stepping, body: StmtId) -> bool {
    let mut is_index = false;
    view.walk_executed(Node::Stmt(body), &mut |node| {
        if let Node::Expr(expr) = node
            && let ExprKind::Index { index, .. } = view.unit[expr].kind
        {
            let is_variable = view.local(index) == Some(step.var) || view.unit.bare(index) == step.at;
            is_index |= is_variable && runs_once(view, expr, body);
        }
    });
    is_index && step.constant(view).is_some_and(|amount| amount != 0)
}

/// A `long` can count for centuries, which is as good as for ever. So only the range of an `int` counts.
fn counts_a_long(view: View, stmt: StmtId, counter: &Counter, is_invariant: IsInvariant) -> bool {
    let is_small = |expr| match view.typed.constant(expr) {
        Some(Literal::Long(value)) => i32::try_from(value).is_ok(),
        _ => is_int(view.typed.type_of(expr)),
    };
    let is_fixed = view.typed.constant(counter.bound).is_some() || view.local(counter.bound).is_some_and(is_invariant);
    let var = counter.step.var;
    view.typed.var_type(var) == Type::of(Primitive::Long)
        && is_fixed
        && is_small(counter.bound)
        && start(view, stmt, var).is_some_and(is_small)
        && counter.step.constant(view).is_some()
}

/// `x > c` or `x != 0`, where each iteration divides or shifts the integer `x` towards zero.
fn shrinks_to_zero(view: View, test: ExprId, steady: &[(VarId, ExprId)]) -> bool {
    let ExprKind::Binary { op: comparison, left, right } = view.unit[test].kind else { return false };
    let small = |expr| match view.typed.constant(expr) {
        Some(Literal::Int(value)) => Some(i64::from(value)),
        Some(Literal::Long(value)) => Some(value),
        _ => None,
    };
    let is_word = matches!(view.typed.type_of(left).primitive(), Some(Primitive::Int | Primitive::Long));
    let update = steady.iter().find(|each| view.local(left) == Some(each.0)).and_then(|&(_, at)| update_of(view, at));
    let (Some((op, by)), Some(limit), true) = (update, small(right), is_word) else { return false };
    let shrinks = match (op, small(by)) {
        (BinaryOp::Div, Some(by)) => by >= 2,
        (BinaryOp::UShr, Some(by)) => (1..32).contains(&by),
        (BinaryOp::Shr, Some(by)) => (1..32).contains(&by) && comparison != BinaryOp::Ne,
        _ => false,
    };
    shrinks && matches!((comparison, limit), (BinaryOp::Gt, 0..) | (BinaryOp::Ge, 1..) | (BinaryOp::Ne, 0))
}
