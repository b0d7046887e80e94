//! Where javac may fold a constant.
//!
//! `resolve` finds the value of most constant expressions. It misses a comparison of strings, and whatever names a class
//! that it was not given. So output that depends on folding asks here, and the answer errs towards yes.

use super::view::View;
use crate::resolve::{Meaning, Type};
use crate::source::FileId;
use crate::syntax::FieldIx;
use crate::syntax::{BinaryOp, ExprId, ExprKind, Literal, Modifiers, Node, StmtKind, VarId};

/// A longer chain of constants is taken to be one.
const MAX_DEPTH: u32 = 12;

pub fn may_be_constant(view: View, expr: ExprId) -> bool {
    within(view, expr, MAX_DEPTH)
}

/// Whether javac may put the local's value in place of its name.
pub fn may_be_constant_variable(view: View, var: VarId) -> bool {
    is_such_variable(view, var, MAX_DEPTH)
}

/// Whether a condition under the node may be constant, so that javac checks some of the code as unreachable.
pub fn may_have_dead_code(view: View, root: Node) -> bool {
    let is_constant = |expr: &ExprId| may_be_constant(view, *expr);
    view.holds(root, |node| match node {
        Node::Stmt(stmt) => match &view.unit[stmt].kind {
            StmtKind::If { condition, .. }
            | StmtKind::While { condition, .. }
            | StmtKind::DoWhile { condition, .. }
            | StmtKind::Assert { condition, .. }
            | StmtKind::For { condition: Some(condition), .. } => is_constant(condition),
            _ => false,
        },
        Node::Expr(expr) => match &view.unit[expr].kind {
            ExprKind::Conditional { condition, .. } => is_constant(condition),
            ExprKind::Binary { op: BinaryOp::And | BinaryOp::Or, left, right } => {
                is_constant(left) || is_constant(right)
            }
            _ => false,
        },
        _ => false,
    })
}

fn within(view: View, expr: ExprId, depth: u32) -> bool {
    let may_be = |operand| within(view, operand, depth);
    match view.unit[expr].kind {
        _ if view.typed.constant(expr).is_some() => true,
        ExprKind::Literal(literal) => literal != Literal::Null,
        ExprKind::Parenthesised(operand) | ExprKind::Unary { operand, .. } | ExprKind::Cast { operand, .. } => {
            may_be(operand)
        }
        ExprKind::Binary { left, right, .. } => may_be(right) && may_be(left),
        ExprKind::Conditional { condition, then, otherwise } => [condition, then, otherwise].into_iter().all(may_be),
        ExprKind::Name(_) | ExprKind::Field { .. } => match view.typed.meaning(expr) {
            Meaning::Local(var) => is_such_variable(view, var, depth),
            Meaning::Field { field, .. } => {
                let info = view.program.field(field);
                let is_initialised_so = |(file, decl): (FileId, FieldIx)| {
                    let home = View::of(view.program, file);
                    home.unit[decl].init.is_some_and(|init| depth == 0 || within(home, init, depth - 1))
                };
                info.modifiers.contains(Modifiers::FINAL)
                    && can_hold_constant(view, info.ty)
                    && (view.program.field_constant(field).is_some() || info.decl.is_some_and(is_initialised_so))
            }
            meaning => meaning == Meaning::Unknown,
        },
        _ => false,
    }
}

fn is_such_variable(view: View, var: VarId, depth: u32) -> bool {
    view.unit[var].is_final
        && can_hold_constant(view, view.typed.var_type(var))
        && view.unit[var].init.is_some_and(|init| depth == 0 || within(view, init, depth - 1))
}

fn can_hold_constant(view: View, ty: Type) -> bool {
    ty.dims == 0 && ty.class().is_none_or(|class| view.program.is_jdk_class(class, "java.lang.String"))
}
