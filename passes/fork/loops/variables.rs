//! What becomes of the outer locals that a forked loop uses.

use crate::dependence::Refusal;
use crate::dependence::scope::Scope;
use crate::dependence::shape::{Shape, loop_in};
use crate::flow::induction::{Stepping, is_int};
use crate::flow::view::{Mention, View};
use crate::passes::copying::parameter_slots;
use crate::passes::copying::{type_for_copy, type_of};
use crate::passes::cost::MAX_PARAMETER_SLOTS;
use crate::passes::group::Group;
use crate::passes::plan::Plan;
use crate::report::Reason;
use crate::resolve::Type;
use crate::syntax::{BinaryOp, ExprId, ExprKind, Node, Primitive, StmtId, StmtKind, TypeIx, TypeKind, VarId};

pub struct Variables {
    pub roles: Vec<(VarId, Role)>,
}

pub enum Role {
    /// Only read, but assigned elsewhere, so a lambda needs a copy.
    Copied,
    /// It moves steadily, so a part can work out where it starts.
    Stepping(Stepping),
    /// An integer that every iteration combines into by one associative and commutative operator.
    Reduced(char),
    /// A floating-point value. The terms are computed in parallel and applied in order.
    Folded(char, Vec<Update>),
    /// No iteration reads what another left in it.
    Private,
    /// An array that every iteration fills anew.
    Scratch,
    /// Private, but its last value is read after the loop. These statements assign it.
    Last(Vec<StmtId>),
}

/// A statement `x = x op term`, in any spelling.
#[derive(Clone, Copy)]
pub struct Update {
    pub stmt: StmtId,
    /// One of `+ - * / & | ^`, `<` for the minimum, `>` for the maximum, or `l` or `g` for those by comparison.
    pub op: char,
    pub term: Option<ExprId>,
    /// How often it mentions the variable.
    mentions: usize,
}

/// Refuses a single loop that carries a local, before any effects are inferred.
pub fn refuse_carried(scope: &Scope, shape: &Shape) -> Result<(), Refusal> {
    let mentions = mentions_in(scope.view, &[shape]);
    assigned(&mentions).into_iter().try_for_each(|var| role(scope, &[shape], var, &mentions).map(drop))
}

impl Variables {
    pub fn of(plan: &Plan, scope: &Scope, group: &Group) -> Result<Variables, Refusal> {
        let view = scope.view;
        if (0..group.loops.len()).any(|position| group.keeps_counter(view, position)) {
            return Err(Refusal::new(
                Reason::CarriedVariable,
                "the last value of a second counter is read after the loops",
            ));
        }
        let shapes: Vec<&Shape> = group.loops.iter().map(|each| &each.shape).collect();
        let mut mentions = mentions_in(view, &shapes);
        mentions.retain(|mention| !group.temporaries.iter().any(|temporary| temporary.array == mention.var));
        let written = assigned(&mentions);
        let mut roles: Vec<_> = written
            .iter()
            .map(|&var| Ok((var, role(scope, &shapes, var, &mentions)?)))
            .collect::<Result<_, Refusal>>()?;
        let headers =
            shapes.iter().flat_map(|shape| shape.header()).flat_map(|expr| view.outer_mentions(Node::Expr(expr)));
        let is_walked = |mention: &Mention| {
            shapes.iter().any(|shape| {
                shape.counted().is_none() && view.unit[shape.stmt].span.contains(view.unit[mention.at].span)
            })
        };
        let copied_headers = headers.filter(|mention| shapes.len() > 1 || is_walked(mention));
        for mention in mentions.iter().copied().chain(copied_headers) {
            if view.is_reassigned(mention.var) && !roles.iter().any(|role| role.0 == mention.var) {
                roles.push((mention.var, Role::Copied));
            }
        }
        let mut captured: Vec<VarId> = mentions.iter().map(|mention| mention.var).collect();
        captured.sort_unstable();
        captured.dedup();
        captured.retain(|var| {
            roles
                .iter()
                .all(|role| role.0 != *var || matches!(role.1, Role::Copied | Role::Stepping(_) | Role::Scratch))
        });
        let strides = roles.iter().filter(|role| matches!(role.1, Role::Stepping(_))).count();
        if parameter_slots(view, captured) + strides > MAX_PARAMETER_SLOTS {
            return Err(Refusal::new(Reason::MethodTooLarge, "the body uses more locals than a lambda can capture"));
        }
        let can_declare = |(var, role): &&(VarId, Role)| match role {
            Role::Copied => type_for_copy(plan, *var).is_some(),
            _ => type_of(plan, *var).is_some(),
        };
        match roles.iter().find(|role| !can_declare(role)) {
            Some((var, _)) => Err(Refusal::new(
                Reason::Unsupported,
                format!("the type of `{}` is not written out, so a task cannot have its own", view.unit[*var].name),
            )),
            None => Ok(Variables { roles }),
        }
    }

    /// How many floating-point terms an iteration may hand over.
    pub fn terms(&self) -> usize {
        self.roles.iter().map(|role| if let Role::Folded(_, updates) = &role.1 { updates.len() } else { 0 }).sum()
    }
}

/// The mentions, in the bodies and updates, of outer locals other than the counters.
fn mentions_in(view: View, shapes: &[&Shape]) -> Vec<Mention> {
    let of_shape = |shape: &&Shape| {
        let mut mentions = view.outer_mentions(Node::Stmt(shape.body));
        let updates = shape.steps.iter().filter(|step| !view.unit[shape.body].span.contains(view.unit[step.at].span));
        mentions.extend(updates.flat_map(|step| view.outer_mentions(Node::Expr(step.at))));
        mentions.retain(|mention| mention.var != shape.var());
        mentions
    };
    shapes.iter().flat_map(of_shape).collect()
}

fn assigned(mentions: &[Mention]) -> Vec<VarId> {
    let mut vars: Vec<_> =
        mentions.iter().filter(|mention| mention.assignment.is_some()).map(|mention| mention.var).collect();
    vars.sort_unstable();
    vars.dedup();
    vars
}

fn role(scope: &Scope, shapes: &[&Shape], var: VarId, all: &[Mention]) -> Result<Role, Refusal> {
    let view = scope.view;
    let flow = scope.flow();
    let mentions: Vec<&Mention> = all.iter().filter(|mention| mention.var == var).collect();
    let writes: Vec<ExprId> = mentions.iter().filter_map(|mention| mention.assignment).collect();
    let steps = shapes.iter().flat_map(|shape| &shape.steps).filter(|step| step.var == var);
    let is_stepped_in_header = steps
        .clone()
        .any(|step| !shapes.iter().any(|shape| view.unit[shape.body].span.contains(view.unit[step.at].span)));
    if !is_stepped_in_header && shapes.iter().all(|shape| !flow.is_live_into(view, shape.body, var)) {
        if !flow.is_live_after_all(view, shapes.iter().map(|shape| shape.whole), var) {
            return Ok(Role::Private);
        }
        let statements: Option<Vec<_>> = writes.iter().map(|&write| statement_of(view, write)).collect();
        if let Some(statements) = statements.filter(|_| can_hand_back(view, var)) {
            return Ok(Role::Last(statements));
        }
    }
    let updates: Option<Vec<Update>> = writes.iter().map(|&write| update(scope, var, write)).collect();
    let updates =
        updates.filter(|updates| updates.iter().map(|update| update.mentions).sum::<usize>() == mentions.len());
    if let Some(role) = updates.and_then(|updates| reduction(view, shapes, view.typed.var_type(var), updates)) {
        return Ok(role);
    }
    let is_simple = |amount| view.typed.constant(amount).is_some() || view.local(amount).is_some();
    if let Some(step) = steps.clone().find(|step| shapes.len() == 1 && step.amount.is_none_or(is_simple)) {
        return Ok(Role::Stepping(*step));
    }
    let write = scope.cause(Node::Expr(writes[0]));
    let message =
        format!("{} carries `{}` from one iteration to the next", scope.describe(&write), view.unit[var].name);
    Err(Refusal::new(Reason::CarriedVariable, message).noting(&write, "the next iteration needs this value"))
}

/// Whether the value can pass through the run-time support and be cast back without a warning.
fn can_hand_back(view: View, var: VarId) -> bool {
    let is_plain_array = Type { dims: 0, ..view.typed.var_type(var) }.primitive().is_some();
    let is_string = |class| view.program.is_jdk_class(class, "java.lang.String");
    let is_variable = |ty: TypeIx| !matches!(&view.unit[ty].kind, TypeKind::Named(names) if names.iter().any(|it| it.name == "String"));
    is_plain_array
        || (view.typed.var_type(var).class().is_some_and(is_string) && !view.unit[var].ty.is_none_or(is_variable))
}

fn reduction(view: View, shapes: &[&Shape], ty: Type, updates: Vec<Update>) -> Option<Role> {
    let additive = |op| if op == '-' { '+' } else { op };
    let op =
        Some(additive(updates.first()?.op)).filter(|&op| updates.iter().all(|update| additive(update.op) == op))?;
    let term_is = |test: &dyn Fn(Primitive) -> bool| {
        updates
            .iter()
            .all(|update| update.term.is_none_or(|term| view.typed.type_of(term).primitive().is_some_and(test)))
    };
    match ty.primitive()? {
        Primitive::Boolean => matches!(op, '&' | '|' | '^').then_some(Role::Reduced(op)),
        own @ (Primitive::Int | Primitive::Long) if op != '/' => {
            let widest = if matches!(op, '<' | '>') { own } else { Primitive::Long };
            term_is(&|term| term != Primitive::Boolean && term <= widest).then_some(Role::Reduced(op))
        }
        Primitive::Float | Primitive::Double => {
            let is_repeated = |update: &Update| {
                let around = view
                    .unit
                    .ancestors(Node::Stmt(update.stmt))
                    .take_while(|&node| !shapes.iter().any(|shape| node == Node::Stmt(shape.stmt)));
                around.into_iter().any(|node| matches!(node, Node::Stmt(stmt) if loop_in(view, stmt).is_some() || matches!(view.unit[stmt].kind, StmtKind::DoWhile { .. })))
            };

            let is_foldable =
                updates.iter().all(|update| update.term.is_some() && !is_repeated(update)) && term_is(&|_| true);
            is_foldable
                .then(|| Role::Folded(if updates.iter().all(|update| update.op == '-') { '-' } else { op }, updates))
        }
        _ => None,
    }
}

fn statement_of(view: View, write: ExprId) -> Option<StmtId> {
    let Some(Node::Stmt(stmt)) = view.unit[write].parent else { return None };
    let is_in_header = matches!(view.unit[stmt].parent, Some(Node::Stmt(parent)) if matches!(&view.unit[parent].kind, StmtKind::For { init, .. } if init.contains(&stmt)));
    (matches!(view.unit[stmt].kind, StmtKind::Expr(_)) && !is_in_header).then_some(stmt)
}

fn update(scope: &Scope, var: VarId, write: ExprId) -> Option<Update> {
    let view = scope.view;
    let stmt = statement_of(view, write)?;
    let made = |op, term, mentions| Some(Update { stmt, op, term, mentions });
    let is_var = |expr| view.local(expr) == Some(var);
    let value = match view.unit[write].kind {
        ExprKind::Step { .. } => return made('+', None, 1),
        ExprKind::Assign { op: Some(op), value, .. } => return made(symbol(op)?, Some(value), 1),
        ExprKind::Assign { value, .. } => view.unit.bare(value),
        _ => return None,
    };
    match &view.unit[value].kind {
        &ExprKind::Binary { op, left, right } if is_var(left) => made(symbol(op)?, Some(right), 2),
        &ExprKind::Binary { op, left, right } if is_var(right) && !matches!(op, BinaryOp::Sub | BinaryOp::Div) => {
            made(symbol(op)?, Some(left), 2)
        }
        ExprKind::Binary { op: BinaryOp::Add | BinaryOp::Sub, .. } if starts_integer_sum(view, value, var) => {
            made('+', Some(value), 2)
        }
        ExprKind::Call(call) if call.args.len() == 2 && is_math(scope, value) => {
            let op = [("min", '<'), ("max", '>')].into_iter().find(|each| call.name == each.0)?.1;
            let term = call
                .args
                .iter()
                .copied()
                .find(|&arg| !is_var(arg))
                .filter(|_| call.args.iter().any(|&arg| is_var(arg)))?;
            made(op, Some(term), 2)
        }
        &ExprKind::Conditional { condition, then, otherwise } if is_var(otherwise) => {
            made(extremum_by(view, var, condition, then)?, Some(then), 3)
        }
        &ExprKind::Conditional { condition, then, otherwise } if is_var(then) && is_int(view.typed.var_type(var)) => {
            made(if extremum_by(view, var, condition, otherwise)? == '<' { '>' } else { '<' }, Some(otherwise), 3)
        }
        _ => None,
    }
    .or_else(|| extremum(view, var, stmt, value))
}

/// `x + a - b`, all in integers.
fn starts_integer_sum(view: View, expr: ExprId, var: VarId) -> bool {
    let is_integer = |ty: Type| is_int(ty) || ty.primitive() == Some(Primitive::Long);
    match view.unit[expr].kind {
        ExprKind::Binary { op: BinaryOp::Add | BinaryOp::Sub, left, .. } => {
            is_integer(view.typed.type_of(expr)) && starts_integer_sum(view, left, var)
        }
        _ => view.local(expr) == Some(var),
    }
}

/// `if (v > x) x = v;`, where `v` gives the same value both times.
fn extremum(view: View, var: VarId, assignment: StmtId, value: ExprId) -> Option<Update> {
    let unit = view.unit;
    let mut around = unit
        .ancestors(Node::Stmt(assignment))
        .map_while(|node| if let Node::Stmt(stmt) = node { Some(stmt) } else { None });
    let stmt = around.find(|&stmt| !matches!(&unit[stmt].kind, StmtKind::Block(stmts) if stmts.len() == 1))?;
    let StmtKind::If { condition, otherwise: None, .. } = unit[stmt].kind else { return None };
    Some(Update { stmt, op: extremum_by(view, var, condition, value)?, term: Some(value), mentions: 2 })
}

/// The operator of an update that takes `value` when `condition` holds, where that compares it with the variable. For
/// floating-point values it must be strict, and is then `l` or `g`: unlike `Math.max`, it passes over NaN.
fn extremum_by(view: View, var: VarId, condition: ExprId, value: ExprId) -> Option<char> {
    let unit = view.unit;
    let ExprKind::Binary { op, left, right } = unit[unit.bare(condition)].kind else { return None };
    let is_greater = (op > BinaryOp::Ne).then_some(op >= BinaryOp::Gt)?;
    let (other, is_maximum) = if view.local(right) == Some(var) { (left, is_greater) } else { (right, !is_greater) };
    let mut is_plain = view.local(left) == Some(var) || view.local(right) == Some(var);
    view.walk_executed(Node::Expr(value), &mut |node| {
        is_plain &= matches!(node, Node::Expr(expr)
            if !matches!(unit[expr].kind, ExprKind::Call(_) | ExprKind::New(_) | ExprKind::Assign { .. } | ExprKind::Step { .. }));
    });
    let is_same = view.text(unit[unit.bare(other)].span) == view.text(unit[unit.bare(value)].span);
    let ty = view.typed.var_type(var);
    match ty.primitive().filter(|_| is_plain && is_same)? {
        Primitive::Float | Primitive::Double => (matches!(op, BinaryOp::Gt | BinaryOp::Lt)
            && view.typed.type_of(value) == ty)
            .then_some(if is_maximum { 'g' } else { 'l' }),
        _ => Some(if is_maximum { '>' } else { '<' }),
    }
}

fn is_math(scope: &Scope, call: ExprId) -> bool {
    let is_jdk = |class| {
        ["java.lang.Math", "java.lang.StrictMath", "java.lang.Integer", "java.lang.Long"]
            .iter()
            .any(|name| scope.program.is_jdk_class(class, name))
    };
    matches!(scope.view.typed.callees(call), [callee] if is_jdk(callee.method.class))
}

fn symbol(op: BinaryOp) -> Option<char> {
    match op {
        BinaryOp::Add => Some('+'),
        BinaryOp::Sub => Some('-'),
        BinaryOp::Mul => Some('*'),
        BinaryOp::Div => Some('/'),
        BinaryOp::BitAnd => Some('&'),
        BinaryOp::BitOr => Some('|'),
        BinaryOp::BitXor => Some('^'),
        _ => None,
    }
}
