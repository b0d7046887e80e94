//! Locals that only hand a value on to a later iteration, as in `above = here; here = rows[r + 1];`.
//!
//! What they hold depends on the last few iterations alone, so it can be found again by running those assignments for them.

use super::induction::{self, is_continue_of};
use super::update::is_repeatable;
use super::view::View;
use crate::syntax::{BinaryOp, ExprId, ExprKind, Node, StmtId, StmtKind, VarId};

const MAX_DEPTH: usize = 6;

pub struct Delays {
    /// They are declared outside the loop. No value passes through more iterations than there are of them.
    pub vars: Vec<VarId>,
    /// The statements of the body that compute them, in order.
    pub stmts: Vec<StmtId>,
    pub counter: VarId,
    pub step: i32,
}

/// `None` for a loop that has no such locals.
pub fn of(view: View, stmt: StmtId) -> Option<Delays> {
    let parts = induction::parts(view, stmt)?;
    let (top, span) = (view.statements(parts.body), view.unit[stmt].span);
    let definitions: Vec<Definition> = top.iter().filter_map(|&each| definition(view, each, stmt)).collect();
    let is_carried = |it: &&Definition| {
        !view.is_declared_in(it.var, span)
            && view.uses_in(it.var, span).iter().any(|&at| view.unit[at].span.start < view.unit[it.stmt].span.start)
    };
    definitions.iter().find(is_carried)?;
    let motion = induction::motion(view, stmt, &parts);
    let counter = motion.counter.filter(|it| !it.is_numbered(view) && parts.update.contains(&it.step.at))?;
    let search =
        Search { view, stmt, definitions: &definitions, counter: counter.step.var, assigned: &motion.assigned };
    let mut stmts: Vec<StmtId> = definitions
        .iter()
        .filter(is_carried)
        .filter_map(|it| search.slice(it.var, &mut Vec::new()))
        .flatten()
        .collect();
    stmts.sort_by_key(|&each| view.unit[each].span.start);
    stmts.dedup();
    let end = view.unit[*stmts.last()?].span.end;
    let skips = view
        .jumps_out_of(Node::Stmt(parts.body))
        .into_iter()
        .any(|(jump, to)| is_continue_of(view, jump, to, stmt) && view.unit[jump].span.start < end);
    let outer = definitions.iter().filter(|it| stmts.contains(&it.stmt) && !view.is_declared_in(it.var, span));
    let vars: Vec<VarId> = outer.map(|it| it.var).collect();
    (!skips && vars.len() <= MAX_DEPTH).then_some(Delays {
        vars,
        stmts,
        counter: counter.step.var,
        step: counter.step.constant(view)?,
    })
}

/// The one place in a loop that gives a local a value.
struct Definition {
    var: VarId,
    stmt: StmtId,
    value: ExprId,
}

fn definition(view: View, stmt: StmtId, around: StmtId) -> Option<Definition> {
    let (var, value, assignments) = match &view.unit[stmt].kind {
        StmtKind::Local(vars) if vars.len() == 1 => (vars[0], view.unit[vars[0]].init?, 0),
        &StmtKind::Expr(expr) => match view.unit[expr].kind {
            ExprKind::Assign { op: None, target, value } => (view.local(target)?, value, 1),
            _ => return None,
        },
        _ => return None,
    };
    let span = view.unit[around].span;
    let count = view.uses_in(var, span).iter().filter(|&&at| view.assignment_to(at).is_some()).count();
    // Boxing would make another object each time.
    let is_number = |expr: ExprId| view.typed.type_of(expr).primitive().is_some();
    let boxes = |node| match node {
        Node::Expr(it) if !is_number(it) => match view.unit[it].kind {
            ExprKind::Cast { operand, .. } => is_number(operand),
            ExprKind::Conditional { then, otherwise, .. } => is_number(then) || is_number(otherwise),
            _ => false,
        },
        _ => false,
    };
    let keeps_kind =
        view.typed.var_type(var).primitive().is_some() == is_number(value) && !view.holds(Node::Expr(value), boxes);
    let is_own = view.is_declared_in(var, span);
    (count == assignments && is_own == (assignments == 0) && keeps_kind && is_repeatable(view, value))
        .then_some(Definition { var, stmt, value })
}

struct Search<'s, 'p> {
    view: View<'p>,
    stmt: StmtId,
    definitions: &'s [Definition],
    counter: VarId,
    assigned: &'s [VarId],
}

impl Search<'_, '_> {
    /// The statements that the local's value comes from, unless that depends on itself. `path` leads here.
    fn slice(&self, var: VarId, path: &mut Vec<VarId>) -> Option<Vec<StmtId>> {
        let is_fixed = !self.assigned.contains(&var) && !self.view.is_declared_in(var, self.view.unit[self.stmt].span);
        if var == self.counter || is_fixed {
            return Some(Vec::new());
        }
        let definition =
            self.definitions.iter().find(|it| it.var == var && !path.contains(&var) && path.len() < 2 * MAX_DEPTH)?;
        let mut read: Vec<VarId> =
            self.view.outer_mentions(Node::Expr(definition.value)).iter().map(|it| it.var).collect();
        read.sort_unstable();
        read.dedup();
        path.push(var);
        let found: Option<Vec<Vec<StmtId>>> = read.into_iter().map(|each| self.slice(each, path)).collect();
        path.pop();
        let earlier = found?.concat();
        let is_carried = |it: &Definition| {
            earlier.contains(&it.stmt) && !self.view.is_declared_in(it.var, self.view.unit[self.stmt].span)
        };
        // The first rounds run on values that the loop may never have had.
        let is_safe = !self.definitions.iter().any(is_carried) || never_throws(self.view, definition.value);
        is_safe.then(|| [earlier, vec![definition.stmt]].concat())
    }
}

/// Whether the expression is a name, or arithmetic that no operands can make fail.
fn never_throws(view: View, value: ExprId) -> bool {
    let may_throw = |node| {
        let Node::Expr(expr) = node else { return true };
        let is_risky = matches!(
            view.unit[expr].kind,
            ExprKind::Index { .. }
                | ExprKind::Field { .. }
                | ExprKind::Call(_)
                | ExprKind::Binary { op: BinaryOp::Div | BinaryOp::Rem, .. }
        );
        is_risky || view.typed.type_of(expr).primitive().is_none()
    };
    view.local(value).is_some() || !view.holds(Node::Expr(value), may_throw)
}
