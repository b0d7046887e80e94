//! Recursion whose branches are the iterations of a loop.
//!
//! ```text
//! for (...) {                         for (...) {
//!     int[] next = ...;                   int[] next = ...;
//!     count += search(next);              task.defer(child -> search(next));
//! }                                   }
//!                                     for (Object value : task.collect()) count += (int) value;
//! ```
//!
//! The loop runs on, and only its recursive call is put off, with the *tail*: the statements that take in its value.
//! The tails then run in the original order, so a floating-point sum or a running maximum comes out the same. This is
//! sound when the loop writes only objects that it makes, none of them once a deferred call can reach it; it does not
//! look at what that call may change; and the tail only computes on numbers that the rest of the loop leaves alone.

use super::callees::is_trivial;
use super::legality::{Basis, Traits};
use crate::flow::assignment::always_has_value;
use crate::flow::assignment::completes;
use crate::flow::block::{captured, declared};
use crate::guard::copying::refuse_unassigned;
use crate::guard::copying::{can_capture, can_declare_copy};

use crate::dependence::exceptions::might_hang;
use crate::dependence::statements::refuse_fixed;
use crate::effects::summary::Summary;
use crate::effects::{Piece, Speculation};
use crate::flow::view::{Mention, View};
use crate::guard::FileContext;
use crate::guard::Guard;
use crate::guard::Refusal;
use crate::guard::scope::Scope;
use crate::report::Reason;
use crate::resolve::Meaning;
use crate::source::Span;
use crate::syntax::{BinaryOp, ExprId, ExprKind, Literal, Node, Primitive, StmtId, StmtKind, VarId};

pub struct Branches {
    /// The loop, with its labels.
    pub whole: StmtId,
    pub guard: Guard,
    pub traits: Traits,
    pub tail: Vec<StmtId>,
    /// The call, with as much around it as does not depend on earlier values.
    pub deferred: ExprId,
}

/// The innermost loop around a call, with its labels.
pub fn loop_around(view: View, call: ExprId) -> Option<StmtId> {
    let mut outer = view.unit.ancestors(Node::Expr(call)).take_while(|node| !matches!(node, Node::Method(_)));
    let innermost = outer.find(|&node| view.is_loop(node))?;
    let is_label =
        |node: &Node| matches!(*node, Node::Stmt(stmt) if matches!(view.unit[stmt].kind, StmtKind::Labeled { .. }));
    match outer.take_while(is_label).last().unwrap_or(innermost) {
        Node::Stmt(stmt) => Some(stmt),
        _ => None,
    }
}

impl Branches {
    /// `call` is the only recursive call in the loop.
    pub fn of(cx: &FileContext, basis: Basis, whole: StmtId, call: ExprId) -> Result<Branches, Refusal> {
        let (view, scope) = (cx.view, cx.scope(vec![Node::Stmt(whole)]));
        refuse_fixed(&scope, Node::Stmt(whole))?;
        let step = basis.analyse(&scope, &[Piece::Stmt(whole)])?.remove(0);
        let mut guard = step.understood.clone()?;
        if let Some(write) = step.summary.writes().next() {
            let message = format!("{} writes what the other branches may use", scope.describe(&write.cause));
            return Err(Refusal::new(Reason::Dependence, message).noting(&write.cause, "this writes"));
        }
        let mut traits = Traits::default();
        match (&step.no_throw, step.summary.endless()) {
            (Ok(none), _) if none.is_empty() => {}
            _ if basis.can_stop() => traits.may_not_end = true,
            (Ok(quiet), _) => guard.add(quiet.clone()),
            (Err(thrower), endless) => return Err(might_hang(&scope, thrower, endless.unwrap_or(thrower))),
        }
        let unsupported = |what| {
            Refusal::new(Reason::Unsupported, format!("{} {what}", scope.describe(&scope.cause(Node::Expr(call)))))
        };
        let branches =
            tail_of(view, whole, call).map(|(tail, deferred)| Branches { whole, guard, traits, tail, deferred });
        let branches = branches.filter(|branches| is_plain_tail(&scope, branches));
        let branches = branches.ok_or_else(|| unsupported("gives no number that the loop merely gathers"))?;
        branches.refuse_carried(&scope)?;
        if branches.may_change_shared_objects(&scope, basis, call) {
            return Err(Refusal::new(Reason::MayAlias, "the loop shares an object that changes with a branch"));
        }
        // A branch may still change an object that was made for it alone, and then cannot run twice.
        let writes = scope.method.is_none_or(|method| may_write(basis, &scope.effects.of_method(method)));
        let can_copy = |(var, is_assigned): (VarId, bool)| {
            !is_assigned && (!view.is_reassigned(var) || can_declare_copy(cx.view, var))
        };
        refuse_unassigned(&scope)?;
        let captured = captured(view, &[Node::Expr(branches.deferred)]);
        if !can_capture(&scope, &captured)
            || !captured.into_iter().all(can_copy)
            || view.loses_suppression(branches.deferred, scope.span)
            || !completes(view, whole)
            || branches.gives_a_first_value(view)
        {
            return Err(unsupported("cannot be handed to another thread"));
        }
        Ok(Branches { traits: Traits { writes, ..traits }, ..branches })
    }

    pub fn tail_span(&self, view: View) -> Span {
        view.unit[self.tail[0]].span.to(view.unit[self.tail[self.tail.len() - 1]].span)
    }

    /// Whether code after the loop may count on the tail to have assigned a local. javac would no longer see that.
    fn gives_a_first_value(&self, view: View) -> bool {
        let is_simple = |assignment: ExprId| matches!(view.unit[assignment].kind, ExprKind::Assign { op: None, .. });
        let may_be_first = |mention: Mention| {
            mention.assignment.is_some_and(is_simple)
                && !view.is_declared_in(mention.var, self.tail_span(view))
                && !always_has_value(view, mention.var)
        };
        self.tail.iter().flat_map(|&stmt| view.outer_mentions(Node::Stmt(stmt))).any(may_be_first)
    }

    /// The tail may use only its own locals, those that the loop leaves alone, and results that nothing else looks at.
    fn refuse_carried(&self, scope: &Scope) -> Result<(), Refusal> {
        let view = scope.view;
        let (tail, deferred) = (self.tail_span(view), view.unit[self.deferred].span);
        let is_in_tail = |mention: &Mention| {
            tail.contains(view.unit[mention.at].span) && !deferred.contains(view.unit[mention.at].span)
        };
        let in_loop = view.outer_mentions(Node::Stmt(self.whole));
        let clashes = |mention: &Mention| {
            let all: Vec<&Mention> = in_loop.iter().filter(|each| each.var == mention.var).collect();
            view.is_declared_in(mention.var, view.unit[self.whole].span)
                || all.iter().any(|each| each.assignment.is_some())
                    && !all.iter().all(|each| is_in_tail(each))
                    && !all.iter().all(|each| only_adds(view, each))
        };
        let mentions = self.tail.iter().flat_map(|&stmt| view.outer_mentions(Node::Stmt(stmt)));
        match mentions.filter(|each| is_in_tail(each) && !view.is_declared_in(each.var, tail)).find(clashes) {
            Some(mention) => {
                let message =
                    format!("`{}` ties the value of one branch to the rest of the loop", view.unit[mention.var].name);
                Err(Refusal::new(Reason::CarriedVariable, message)
                    .noting(&scope.cause(Node::Expr(mention.at)), "used here"))
            }
            None => Ok(()),
        }
    }

    /// Writes to the loop's own new objects are missing from its summary, so they are looked for in the text.
    fn may_change_shared_objects(&self, scope: &Scope, basis: Basis, call: ExprId) -> bool {
        let (view, whole) = (scope.view, Node::Stmt(self.whole));
        let unit = view.unit;
        let mut changes: Vec<Span> = Vec::new();
        view.walk_executed(whole, &mut |node| {
            let Node::Expr(expr) = node else { return };
            let writes = match unit[expr].kind {
                ExprKind::Assign { target, .. } | ExprKind::Step { target, .. } => view.local(target).is_none(),
                ExprKind::Call(_) | ExprKind::New(_) => {
                    let summaries =
                        scope.effects.of_pieces(view.file, &[Piece::Expr(expr)], Speculation::LikelyClasses);
                    summaries.iter().any(|summary| may_write(basis, summary))
                }
                _ => false,
            };
            changes.extend(writes.then_some(unit[expr].span));
        });
        let (StmtKind::For { body, .. }
        | StmtKind::ForEach { body, .. }
        | StmtKind::While { body, .. }
        | StmtKind::DoWhile { body, .. }) = unit[unit.unlabelled(self.whole)].kind
        else {
            return true;
        };
        // A variable from outside the body can carry a new object from one iteration into the next.
        let carries = |mention: &Mention| {
            view.typed.var_type(mention.var).primitive().is_none()
                && (view.is_declared_in(mention.var, unit[self.whole].span)
                    || view.assigned_in(whole).contains(&mention.var))
        };
        let is_carried = view.outer_mentions(Node::Stmt(body)).iter().any(carries);
        let comes_first =
            |change: &Span| unit[body].span.contains(*change) && change.start < unit[self.deferred].span.start;
        let looks_later = || mentions_own_object(view, body, unit[self.deferred].span.end);
        changes
            .iter()
            .any(|change| is_carried || if *change == unit[call].span { looks_later() } else { !comes_first(change) })
    }
}

/// Whether the loop's body, from this offset on, names an object that one of its own variables holds.
fn mentions_own_object(view: View, body: StmtId, from: u32) -> bool {
    let is_own_object =
        |var: VarId| view.is_declared_in(var, view.unit[body].span) && view.typed.var_type(var).primitive().is_none();
    let mut found = false;
    view.unit.walk(Node::Stmt(body), &mut |node| {
        found |= matches!(node, Node::Expr(expr)
            if view.unit[expr].span.start >= from && view.local(expr).is_some_and(is_own_object));
        !found
    });
    found
}

/// An open call may write the objects that the loop makes, unless it is known to be one of the method's own.
fn may_write(basis: Basis, summary: &Summary) -> bool {
    summary.writes().next().is_some() || !summary.open_calls.is_empty() && !matches!(basis, Basis::ExactReader { .. })
}

/// The statement of the call with those that use what it declares, and the expression to defer.
fn tail_of(view: View, whole: StmtId, call: ExprId) -> Option<(Vec<StmtId>, ExprId)> {
    let unit = view.unit;
    let Node::Stmt(first) = unit.ancestors(Node::Expr(call)).find(|node| matches!(node, Node::Stmt(_)))? else {
        return None;
    };
    let is_plain =
        |node| matches!(node, Node::Stmt(stmt) if matches!(unit[stmt].kind, StmtKind::Block(_) | StmtKind::If { .. }));
    let around: Vec<Node> =
        unit.ancestors(Node::Stmt(first)).take_while(|&node| node != Node::Stmt(unit.unlabelled(whole))).collect();
    let is_header = matches!(&unit[unit.unlabelled(whole)].kind, StmtKind::For { init, .. } if init.contains(&first));
    if is_header
        || !matches!(unit[first].kind, StmtKind::Expr(_) | StmtKind::Local(_))
        || !around.iter().copied().all(is_plain)
    {
        return None;
    }
    let siblings = match unit[first].parent? {
        Node::Stmt(parent) if matches!(unit[parent].kind, StmtKind::Block(_)) => view.statements(parent),
        _ => vec![first],
    };
    let mut tail = vec![first];
    let rest = &siblings[siblings.iter().position(|&stmt| stmt == first)?..];
    while let Some(last_use) =
        declared(view, &tail).iter().filter_map(|&var| view.typed.uses(var).last()).map(|&at| unit[at].span.end).max()
        && last_use > unit[tail[tail.len() - 1]].span.end
    {
        tail.push(*rest.get(tail.len())?);
    }
    let results: Vec<VarId> = tail.iter().flat_map(|&stmt| view.assigned_in(Node::Stmt(stmt))).collect();
    let is_operator = |node: &Node| {
        matches!(*node, Node::Expr(expr) if view.typed.type_of(expr).primitive().is_some() && match unit[expr].kind {
            ExprKind::Binary { op, .. } => !matches!(op, BinaryOp::And | BinaryOp::Or),
            ExprKind::Unary { .. } | ExprKind::Cast { .. } | ExprKind::Parenthesised(_) | ExprKind::Conditional { .. } => true,
            _ => false,
        }) && view.outer_mentions(*node).iter().all(|mention| !results.contains(&mention.var))
    };
    let Node::Expr(deferred) =
        unit.ancestors(Node::Expr(call)).take_while(is_operator).last().unwrap_or(Node::Expr(call))
    else {
        return None;
    };
    let is_conditional = |node| matches!(node, Node::Expr(expr) if matches!(unit[expr].kind, ExprKind::Conditional { .. } | ExprKind::Binary { op: BinaryOp::And | BinaryOp::Or, .. }));
    let is_always_run =
        !unit.ancestors(Node::Expr(deferred)).take_while(|node| matches!(node, Node::Expr(_))).any(is_conditional);
    let is_number = view.typed.type_of(deferred).primitive().is_some();
    let is_used = !matches!(unit[first].kind, StmtKind::Expr(expr) if expr == deferred);
    (is_always_run && is_number && is_used).then_some((tail, deferred))
}

/// Whether the tail, but for the deferred expression, only computes on primitive locals and cannot throw.
fn is_plain_tail(scope: &Scope, branches: &Branches) -> bool {
    let (view, mut is_plain) = (scope.view, true);
    for &stmt in &branches.tail {
        view.unit.walk(Node::Stmt(stmt), &mut |node| {
            let expr = match node {
                Node::Expr(expr) => expr,
                Node::Stmt(stmt) => {
                    is_plain &= matches!(
                        view.unit[stmt].kind,
                        StmtKind::Expr(_) | StmtKind::Local(_) | StmtKind::If { .. } | StmtKind::Block(_)
                    );
                    return true;
                }
                _ => return false,
            };
            let (ty, meaning) = (view.typed.type_of(expr), view.typed.meaning(expr));
            if expr == branches.deferred || view.typed.constant(expr).is_some() || matches!(meaning, Meaning::Type(_)) {
                return false;
            }
            let is_divisor = |right| {
                view.typed
                    .constant(right)
                    .is_some_and(|value| !matches!(value, Literal::Int(0) | Literal::Long(0) | Literal::Char(0)))
            };
            is_plain &= ty.primitive().is_some()
                && match &view.unit[expr].kind {
                    &ExprKind::Binary { op: BinaryOp::Div | BinaryOp::Rem, right, .. }
                    | &ExprKind::Assign { op: Some(BinaryOp::Div | BinaryOp::Rem), value: right, .. } => {
                        is_divisor(right)
                    }
                    ExprKind::Call(_) => is_trivial(scope.program, view, expr),
                    ExprKind::Name(_) => view.local(expr).is_some(),
                    ExprKind::Field { .. } | ExprKind::Index { .. } | ExprKind::Switch(_) => false,
                    _ => true,
                };
            is_plain
        });
    }
    is_plain
}

/// Whether the mention is a whole statement that adds an integer to an `int` or `long`, so that its order is free.
fn only_adds(view: View, mention: &Mention) -> bool {
    let is_integer = |expr| matches!(view.typed.type_of(expr).primitive(), Some(Primitive::Int | Primitive::Long));
    mention.assignment.is_some_and(|assignment| {
        is_integer(mention.at)
            && matches!(view.unit[assignment].parent, Some(Node::Stmt(stmt)) if matches!(view.unit[stmt].kind, StmtKind::Expr(_)))
            && match view.unit[assignment].kind {
                ExprKind::Assign { op: Some(BinaryOp::Add | BinaryOp::Sub), value, .. } => is_integer(value),
                ExprKind::Step { .. } => true,
                _ => false,
            }
    })
}
