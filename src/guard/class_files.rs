//! What javac adds to class files, where a rewrite could change it and a program could tell.
//!
//! A default `serialVersionUID` is a hash of a class's members, those that javac makes included. A stored lambda is found
//! again by a name that javac derives from its captures. Neither is modelled: code that may affect them is left alone.

use super::scope::Scope;
use crate::flow::view::View;
use crate::resolve::{ClassId, Meaning, Origin, Program};
use crate::syntax::{ClassKind, ExprId, ExprKind, Modifiers, Node, TypeKind};

/// From this release on, nested classes reach each other's private members directly.
const NESTMATES: u32 = 11;

/// Why copying or moving the node might change a stored form, if it might.
pub fn changes_stored_form(scope: &Scope, node: Node) -> Option<&'static str> {
    let view = scope.view;
    let is_accessor = |each| matches!(each, Node::Expr(expr) if accessor_host(view, scope.class, expr).is_some());
    let is_captured = |each| {
        let member = view.unit.span(view.member(node));
        matches!(each, Node::Expr(expr) if view.local(expr).is_some_and(|var| !view.is_declared_in(var, member)))
    };
    let mut classes = std::iter::successors(Some(scope.class), |&class| view.program.class(class).outer);
    if view.unit.ancestors(node).any(|outer| is_serialisable_lambda(view, outer)) {
        Some("is inside what may be a serialisable lambda, whose stored name depends on its code")
    } else if view.holds(node, is_accessor) && shows_accessors(scope, None) {
        Some("needs accessor methods, which would change a default serialVersionUID")
    } else if classes.any(|class| has_default_version(view.program, class)) && view.holds(node, is_captured) {
        Some("uses captured variables, whose order counts for a default serialVersionUID")
    } else {
        None
    }
}

/// Whether a lambda or method reference stands here whose interface is serialisable, or not known.
pub fn is_serialisable_lambda(view: View, node: Node) -> bool {
    let unit = view.unit;
    let Node::Expr(lambda) = node else { return false };
    let is_cast_to_several = |node| {
        matches!(node, Node::Expr(expr) if matches!(unit[expr].kind, ExprKind::Cast { ty, .. }
            if matches!(unit[ty].kind, TypeKind::Intersection(_))))
    };
    matches!(unit[lambda].kind, ExprKind::Lambda { .. } | ExprKind::MethodRef { .. })
        && (unit.ancestors(node).take_while(|it| matches!(it, Node::Expr(_))).any(is_cast_to_several)
            || view.typed.type_of(lambda).class().is_none_or(|class| may_be_serialisable(view.program, class)))
}

/// Whether a class with a default `serialVersionUID` has accessor methods, or would with one more for a private member of
/// `host`. javac numbers them through the whole top-level class, in the order in which it meets their uses.
pub fn shows_accessors(scope: &Scope, host: Option<ClassId>) -> bool {
    let (view, program) = (scope.view, scope.program);
    if host.is_some() && program.release().is_some_and(|release| release >= NESTMATES) {
        return false;
    }
    let top = program.top_level_of(scope.class);
    let classes = view.unit.classes.iter().map(|(decl, _)| view.typed.class(decl));
    let at_risk: Vec<ClassId> =
        classes.filter(|&class| program.top_level_of(class) == top && has_default_version(program, class)).collect();
    let needs_one = |expr: ExprId| {
        view.unit[expr].parent.is_some()
            && accessor_host(view, view.enclosing_class(Node::Expr(expr)), expr).is_some_and(|it| at_risk.contains(&it))
    };
    let is_member = |expr: &ExprId| {
        matches!(view.typed.meaning(*expr), Meaning::Field { .. }) || !view.typed.callees(*expr).is_empty()
    };
    !at_risk.is_empty()
        && (host.is_some_and(|host| at_risk.contains(&host))
            || view.unit.exprs.iter().map(|each| each.0).filter(is_member).any(needs_one))
}

/// The class in which javac may put a method for this use of a member, by code in `from`.
fn accessor_host(view: View, from: ClassId, expr: ExprId) -> Option<ClassId> {
    let program = view.program;
    let (declarer, modifiers) = match (view.typed.meaning(expr), view.typed.callees(expr)) {
        (Meaning::Field { field, .. }, _) if view.typed.constant(expr).is_none() => {
            (field.class, program.field(field).modifiers)
        }
        (_, [callee, ..]) => (callee.method.class, program.method(callee.method).modifiers),
        _ => return None,
    };
    let target = match &view.unit[expr].kind {
        ExprKind::Call(call) => call.target,
        &ExprKind::Field { target, .. } | &ExprKind::MethodRef { target, .. } => Some(target),
        _ => None,
    };
    let outers = || std::iter::successors(program.class(from).outer, |&class| program.class(class).outer);
    if let Some(target) = target.filter(|&target| matches!(view.unit[target].kind, ExprKind::Super(Some(_)))) {
        return outers().find(|&outer| view.typed.meaning(target) == Meaning::This(outer));
    }
    if modifiers.contains(Modifiers::PRIVATE) {
        return Some(declarer).filter(|_| declarer != from && program.release().is_none_or(|it| it < NESTMATES));
    }
    let is_inherited_from_afar =
        modifiers.contains(Modifiers::PROTECTED) && program.class(declarer).package != program.class(from).package;
    outers().find(|&outer| is_inherited_from_afar && program.is_subclass(outer, declarer))
}

fn has_default_version(program: &Program, class: ClassId) -> bool {
    let info = program.class(class);
    let is_version = |field| {
        let field = program.field(field);
        field.name == "serialVersionUID" && field.modifiers.contains(Modifiers::STATIC | Modifiers::FINAL)
    };
    let is_enum_body = info.superclass.is_some_and(|parent| program.class(parent).kind == ClassKind::Enum);
    info.kind == ClassKind::Class
        && matches!(info.origin, Origin::Source(..))
        && !is_enum_body
        && may_be_serialisable(program, class)
        && !program.fields_of(class).any(is_version)
}

fn may_be_serialisable(program: &Program, class: ClassId) -> bool {
    program.class(class).is_incomplete
        || program.find_class("java.io.Serializable").is_none_or(|marker| program.is_subclass(class, marker))
}
