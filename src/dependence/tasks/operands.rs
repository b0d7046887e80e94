//! The costly operands of one statement, and what Java evaluates before each.

use super::callees::calls_in;
use crate::flow::view::View;
use crate::guard::FileContext;
use crate::resolve::Meaning;
use crate::syntax::{BinaryOp, ExprId, ExprKind, Node, StmtId, StmtKind};

/// Tells which calls are worth a task.
pub type IsCostly<'a> = &'a dyn Fn(ExprId) -> bool;

#[derive(Clone)]
pub struct Operand {
    /// A call.
    pub expr: ExprId,
    /// The expressions of the same statement that run before it.
    pub before: Vec<ExprId>,
    /// It is reached only if each of these comes out as given.
    pub conditions: Vec<(ExprId, bool)>,
}

/// The operands in the order of evaluation. With `enters_ifs`, also those of a single statement under an `if`.
pub fn of(cx: &FileContext, stmt: StmtId, is_costly: IsCostly, enters_ifs: bool) -> Vec<Operand> {
    let mut search = Search { cx, view: cx.view, is_costly, before: vec![], conditions: vec![], found: vec![] };
    search.stmt(stmt, enters_ifs);
    search.found
}

pub fn holds_costly(view: View, node: Node, is_costly: IsCostly) -> bool {
    calls_in(view, node).into_iter().any(is_costly)
}

struct Search<'a, 'e, 'p> {
    cx: &'a FileContext<'e, 'p>,
    view: View<'p>,
    is_costly: IsCostly<'a>,
    before: Vec<ExprId>,
    conditions: Vec<(ExprId, bool)>,
    found: Vec<Operand>,
}

impl Search<'_, '_, '_> {
    fn stmt(&mut self, stmt: StmtId, enters_ifs: bool) {
        let unit = self.view.unit;
        match &unit[stmt].kind {
            StmtKind::Expr(expr) => {
                self.expr(*expr);
                self.found.retain(|operand| operand.expr != *expr);
            }
            StmtKind::Return(Some(expr)) => self.expr(*expr),
            StmtKind::Local(vars) => {
                // A value that uses an earlier variable of the same declaration cannot start before that.
                let view = self.view;
                let is_free =
                    |&init: &ExprId| view.outer_mentions(Node::Expr(init)).iter().all(|each| !vars.contains(&each.var));
                for (var, init) in
                    vars.iter().filter_map(|&var| Some((var, unit[var].init?))).take_while(|each| is_free(&each.1))
                {
                    self.expr(init);
                    if view.typed.type_of(init).is_reference() && !view.typed.var_type(var).is_reference() {
                        break;
                    }
                    self.before.push(init);
                }
            }
            StmtKind::Block(stmts) if enters_ifs && stmts.len() == 1 => self.stmt(stmts[0], enters_ifs),
            &StmtKind::If { condition, then, otherwise: None } if enters_ifs => {
                self.provided(condition, true, |search| search.stmt(then, enters_ifs));
            }
            _ => {}
        }
    }

    fn expr(&mut self, expr: ExprId) {
        if !self.holds_costly(expr) {
            return;
        }
        if let ExprKind::Conditional { condition, then, otherwise } = self.view.unit[expr].kind {
            self.provided(condition, true, |search| search.expr(then));
            self.provided(condition, false, |search| search.expr(otherwise));
            return;
        }
        let children = self.strict_operands(expr);
        let is_call = matches!(self.view.unit[expr].kind, ExprKind::Call(_) | ExprKind::New(_));
        if is_call && (self.is_costly)(expr) && children.iter().filter(|&&child| self.holds_costly(child)).count() < 2 {
            self.found.push(Operand { expr, before: self.before.clone(), conditions: self.conditions.clone() });
            return;
        }
        let known = self.before.len();
        for child in children {
            self.expr(child);
            if self.may_fail_to_convert(expr, child) {
                break;
            }
            self.before.push(child);
        }
        self.before.truncate(known);
    }

    /// A `Boolean` is never tested early: it may be null, which the summary of the bare expression does not show.
    fn provided(&mut self, condition: ExprId, holds: bool, search: impl FnOnce(&mut Self)) {
        if !self.holds_costly(condition) && self.view.typed.type_of(condition).primitive().is_some() {
            self.conditions.push((condition, holds));
            search(self);
            self.conditions.pop();
        }
    }

    fn holds_costly(&self, expr: ExprId) -> bool {
        holds_costly(self.view, Node::Expr(expr), self.is_costly)
    }

    /// The operands that always run, in order, with nothing of the expression's own between them.
    fn strict_operands(&self, expr: ExprId) -> Vec<ExprId> {
        let (unit, typed) = (self.view.unit, self.view.typed);
        let is_value =
            |&target: &ExprId| !matches!(typed.meaning(target), Meaning::Type(_) | Meaning::This(_) | Meaning::Package);
        match &unit[expr].kind {
            ExprKind::Binary { op: BinaryOp::And | BinaryOp::Or, left, .. } => vec![*left],
            ExprKind::Binary { left, right, .. } => vec![*left, *right],
            ExprKind::Parenthesised(operand) | ExprKind::Unary { operand, .. } | ExprKind::Cast { operand, .. } => {
                vec![*operand]
            }
            ExprKind::Index { array, index } => vec![*array, *index],
            ExprKind::Field { target, .. } => Vec::from_iter(Some(*target).filter(is_value)),
            ExprKind::Call(call) => call.target.filter(is_value).into_iter().chain(call.args.iter().copied()).collect(),
            ExprKind::New(new) if new.outer.is_none() && self.starts_no_initialiser(expr) => new.args.clone(),
            ExprKind::NewArray { init, .. } => Vec::from_iter(*init),
            ExprKind::ArrayInit(items) if typed.type_of(expr).dims == 1 => items.to_vec(),
            ExprKind::Assign { op: Some(_), target, value } => vec![*target, *value],
            ExprKind::Assign { op: None, target, value } => {
                self.strict_operands(unit.bare(*target)).into_iter().chain([*value]).collect()
            }
            _ => Vec::new(),
        }
    }

    /// A class is initialised before its constructor's arguments are evaluated.
    fn starts_no_initialiser(&self, new: ExprId) -> bool {
        let (program, from) = (self.cx.program, self.view.enclosing_class(Node::Expr(new)));
        self.view.typed.type_of(new).class().is_some_and(|class| {
            let info = program.class(class);
            let extends_little = info.superclass.is_none_or(|parent| program.class(parent).package == "java.lang");
            self.cx.effects.has_begun(class, from)
                || !info.has_static_initialiser && extends_little && info.interfaces.is_empty()
        })
    }

    /// Whether Java may unbox the operand or call its `toString` before it goes on to the next.
    fn may_fail_to_convert(&self, parent: ExprId, operand: ExprId) -> bool {
        let (program, ty) = (self.cx.program, self.view.typed.type_of(operand));
        let is_string = ty.class().is_some_and(|class| program.is_jdk_class(class, "java.lang.String"));
        let is_operator =
            matches!(self.view.unit[parent].kind, ExprKind::Binary { .. } | ExprKind::Assign { op: Some(_), .. });
        ty.primitive().is_none() && !is_string && (is_operator || !ty.is_reference() || program.unboxed(ty).is_some())
    }
}
