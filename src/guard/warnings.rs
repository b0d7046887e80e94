//! The warnings that `javac -Xlint:all` may give for a piece of code, and so would give again for a copy of it.
//!
//! Each test errs towards yes, which costs no more than a needless `@SuppressWarnings`.

use crate::flow::assignment::completes;
use crate::flow::view::View;
use crate::resolve::{ClassId, Dispatch, Meaning, Origin, Type};
use crate::source::Span;
use crate::syntax::{BinaryOp, ExprId, ExprKind, Literal, Modifiers, Node, Primitive, StmtId, StmtKind, Switch};
use crate::syntax::{ClassKind, MethodIx, TypeIx, TypeKind, VarId};
use std::collections::BTreeSet;

const DEPRECATED: [&str; 2] = ["deprecation", "removal"];

/// Superclasses may form a cycle in code that does not compile.
const MAX_DEPTH: usize = 32;

/// As `@SuppressWarnings` names them.
pub type Lints<'t> = BTreeSet<&'t str>;

/// Those of the parts of `root` that lie in one of the spans.
pub fn drawn(view: View, root: Node, spans: &[Span]) -> Lints<'static> {
    let (unit, mut lints) = (view.unit, Lints::new());
    let is_inside = |span| spans.iter().any(|each| each.contains(span));
    let from = view.program.top_level_of(view.enclosing_class(root));
    let mut of_type = |ty: TypeIx, lints: &mut Lints<'static>| {
        lints.extend(is_raw(view, ty).then_some(["rawtypes", "unchecked"]).into_iter().flatten());
        lints.extend(is_deprecated(view, from, view.typed.type_ref(ty)).then_some(DEPRECATED).into_iter().flatten());
    };
    unit.walk(root, &mut |node| {
        if is_inside(unit.span(node)) {
            match node {
                Node::Stmt(stmt) => lints.extend(of_statement(view, stmt)),
                Node::Expr(expr) => of_expression(view, from, expr, &mut lints),
                Node::Method(method) => lints.extend(of_header(view, method)),
                _ => {}
            }
            types_in(view, node).into_iter().for_each(|ty| with_arguments(view, ty, &mut lints, &mut of_type));
        }
        true
    });
    lints
}

/// The types that the node itself writes, and that of a local which it names: a task may declare another like it.
fn types_in(view: View, node: Node) -> Vec<TypeIx> {
    let (unit, mut types) = (view.unit, Vec::new());
    unit.declared_vars(node, &mut |var| types.extend(unit[var].ty));
    if let Node::Method(method) = node {
        types.extend(unit[method].result.iter().chain(&unit[method].throws));
    }
    if let Node::Expr(expr) = node {
        types.extend(match &unit[expr].kind {
            &ExprKind::Cast { ty, .. } | &ExprKind::NewArray { ty, .. } => Some(ty),
            ExprKind::New(new) => new.ty,
            _ => view.local(expr).and_then(|var| unit[var].ty),
        });
    }
    types
}

fn with_arguments(
    view: View,
    ty: TypeIx,
    lints: &mut Lints<'static>,
    visit: &mut dyn FnMut(TypeIx, &mut Lints<'static>),
) {
    visit(ty, lints);
    let inner: Vec<TypeIx> = match &view.unit[ty].kind {
        TypeKind::Named(segments) => segments.iter().flat_map(|it| it.args.iter().flatten()).copied().collect(),
        TypeKind::Wildcard { extends, super_ } => extends.iter().chain(super_).copied().collect(),
        TypeKind::Intersection(parts) | TypeKind::Union(parts) => parts.clone(),
        TypeKind::Void | TypeKind::Primitive(_) => Vec::new(),
    };
    inner.into_iter().for_each(|each| with_arguments(view, each, lints, visit));
}

fn of_header(view: View, method: MethodIx) -> impl Iterator<Item = &'static str> {
    let (unit, decl) = (view.unit, &view.unit[method]);
    let is_interface = |&var: &VarId| {
        view.typed.var_type(var).class().is_some_and(|class| view.program.class(class).kind == ClassKind::Interface)
    };
    let namesakes = unit.methods.values().filter(|other| (other.class, other.name) == (decl.class, decl.name));
    let may_be_ambiguous = namesakes.filter(|each| each.params.iter().any(is_interface)).count() > 1;
    let is_strict = decl.modifiers.contains(Modifiers::STRICTFP);
    may_be_ambiguous.then_some("overloads").into_iter().chain(is_strict.then_some("strictfp"))
}

fn of_statement(view: View, stmt: StmtId) -> Option<&'static str> {
    let is_empty = |stmt: StmtId| matches!(view.unit[stmt].kind, StmtKind::Empty);
    match &view.unit[stmt].kind {
        &StmtKind::If { then, otherwise, .. } => is_empty(otherwise.unwrap_or(then)).then_some("empty"),
        StmtKind::Switch(switch) => falls_through(view, switch).then_some("fallthrough"),
        StmtKind::Try(attempt) if !attempt.resources.is_empty() => Some("try"),
        StmtKind::Try(attempt) => attempt.finally.filter(|&last| !completes(view, last)).map(|_| "finally"),
        _ => None,
    }
}

fn of_expression(view: View, from: ClassId, expr: ExprId, lints: &mut Lints<'static>) {
    let (unit, typed, program) = (view.unit, view.typed, view.program);
    let mut add = |holds: bool, names: &[&'static str]| lints.extend(names.iter().filter(|_| holds));
    let is_value = |target| !matches!(typed.meaning(target), Meaning::Type(_) | Meaning::Package);
    let is_foreign = |class| program.top_level_of(class) != from;
    let is_zero = |value| matches!(typed.constant(value), Some(Literal::Int(0) | Literal::Long(0)));
    let divides = |op, by| matches!(op, BinaryOp::Div | BinaryOp::Rem) && is_zero(by);
    match &unit[expr].kind {
        &ExprKind::Cast { ty, operand } => {
            let is_function = matches!(unit[operand].kind, ExprKind::Lambda { .. } | ExprKind::MethodRef { .. });
            add(!is_function && [typed.type_ref(ty), Type::UNKNOWN].contains(&typed.type_of(operand)), &["cast"]);
            add(is_erased(view, ty), &["unchecked"]);
        }
        &ExprKind::Assign { op: Some(op), target, value } => {
            add(loses_bits(view, op, target, value), &["lossy-conversions"]);
            add(divides(op, value), &["divzero"]);
        }
        &ExprKind::Binary { op, right, .. } => add(divides(op, right), &["divzero"]),
        ExprKind::Switch(switch) => add(falls_through(view, switch), &["fallthrough"]),
        ExprKind::New(_) => add(program.unboxed(typed.type_of(expr)).is_some(), &DEPRECATED),
        &ExprKind::InstanceOf { ty, .. } | &ExprKind::ClassLiteral(ty) => {
            add(is_deprecated(view, from, typed.type_ref(ty)), &DEPRECATED);
        }

        _ => {}
    }
    let target = match &unit[expr].kind {
        ExprKind::Call(call) => call.target,
        &ExprKind::Field { target, .. } => Some(target),
        _ => None,
    };
    match typed.meaning(expr) {
        Meaning::Field { field, .. } => {
            let info = program.field(field);
            add(info.modifiers.contains(Modifiers::STATIC) && target.is_some_and(is_value), &["static"]);
            add(is_foreign(field.class) && program.is_deprecated_field(field), &DEPRECATED);
            add(program.has_raw_type(field), &["unchecked"]);
        }
        Meaning::Type(ty) => add(is_deprecated(view, from, ty), &DEPRECATED),
        _ => {}
    }
    for callee in typed.callees(expr) {
        add(callee.dispatch == Dispatch::Static && target.is_some_and(is_value), &["static"]);
        add(is_foreign(callee.method.class) && program.is_deprecated_method(callee.method), &DEPRECATED);
        let receiver = || target.map_or(Some(view.enclosing_class(Node::Expr(expr))), |it| typed.type_of(it).class());
        let is_inherited_raw =
            program.is_generic(callee.method.class) && receiver().is_some_and(|it| extends_raw(view, it));
        add(is_inherited_raw || program.may_be_unchecked(callee), &["unchecked"]);
    }
}

fn extends_raw(view: View, class: ClassId) -> bool {
    std::iter::successors(Some(class), |&each| view.program.class(each).superclass).take(MAX_DEPTH).any(|each| {
        let Origin::Source(file, decl) = view.program.class(each).origin else { return false };
        let view = View::of(view.program, file);
        view.unit[decl].extends.iter().chain(&view.unit[decl].implements).any(|&ty| is_raw(view, ty))
    })
}

fn falls_through(view: View, switch: &Switch) -> bool {
    let mut earlier = switch.arms.iter().rev().skip(1).filter(|arm| !arm.is_arrow);
    earlier.any(|arm| arm.body.last().is_some_and(|&last| completes(view, last)))
}

/// Whether a compound assignment narrows its right side.
fn loses_bits(view: View, op: BinaryOp, target: ExprId, value: ExprId) -> bool {
    let number = |expr| view.typed.type_of(expr).primitive().or_else(|| view.program.unboxed(view.typed.type_of(expr)));
    let (Some(narrow), Some(wide)) = (number(target), number(value)) else { return false };
    let fits = matches!(view.typed.constant(value), Some(Literal::Int(0..=127)));
    let is_short = narrow < Primitive::Int && narrow != wide;
    !fits && !matches!(op, BinaryOp::Shl | BinaryOp::Shr | BinaryOp::UShr) && (wide > narrow || is_short)
}

/// The class that the type names, unless it is a type variable.
fn named_class(view: View, ty: TypeIx) -> Option<ClassId> {
    let TypeKind::Named(segments) = &view.unit[ty].kind else { return None };
    let class = Type { dims: 0, ..view.typed.type_ref(ty) }.class()?;
    (segments.last()?.name == view.program.class(class).simple_name).then_some(class)
}

fn has_arguments(view: View, ty: TypeIx) -> bool {
    matches!(&view.unit[ty].kind, TypeKind::Named(segments) if segments.iter().any(|it| it.args.is_some()))
}

fn is_raw(view: View, ty: TypeIx) -> bool {
    !has_arguments(view, ty) && named_class(view, ty).is_some_and(|class| view.program.is_generic(class))
}

/// Whether the JVM knows less of the type than the source says.
fn is_erased(view: View, ty: TypeIx) -> bool {
    has_arguments(view, ty) || (matches!(view.unit[ty].kind, TypeKind::Named(_)) && named_class(view, ty).is_none())
}

fn is_deprecated(view: View, from: ClassId, ty: Type) -> bool {
    let class = Type { dims: 0, ..ty }.class();
    class.is_some_and(|class| view.program.top_level_of(class) != from && view.program.is_deprecated_class(class))
}
