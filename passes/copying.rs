//! Whether code can be written out a second time.

use crate::dependence::class_files::{changes_stored_form, is_serialisable_lambda};
use crate::dependence::scope::Scope;
use crate::flow::constants::{may_be_constant_variable, may_have_dead_code};
use crate::resolve::Meaning;

use crate::syntax::{MethodIx, MethodKind, Modifiers, Name};

use super::plan::Plan;
use crate::dependence::Refusal;

use crate::flow::view::View;
use crate::print::{Code, code};
use crate::report::Reason;
use crate::resolve::Type;
use crate::syntax::{Annotated, ExprKind, Literal, Node, Primitive, StmtId, TypeIx, TypeKind, VarId};

/// Refuses code whose copy would not mean the same, or that must not be touched.
pub fn refuse_uncopyable(plan: &Plan, node: Node) -> Result<(), Refusal> {
    let unit = plan.view.unit;
    let mut found = None;
    if let (Node::Method(method), _) | (_, Some(Node::Method(method))) = (node, unit.parent(node))
        && unit.lombok.adds_to(method)
    {
        found = Some((node, (Reason::Unsupported, "is completed by Lombok, which a copy of it would not be")));
    }
    unit.walk(node, &mut |each| {
        let unsupported = |what| Some((Reason::Unsupported, what));
        let problem = match each {
            // A copy would renumber the anonymous classes, and rename the serialisable lambdas.
            Node::Class(_) => unsupported("declares a class"),
            Node::Stmt(stmt) if plan.marks.is_kept(Annotated::Stmt(stmt)) => Some((Reason::Kept, "is marked @Keep")),
            Node::Expr(expr) => match unit[expr].kind {
                _ if is_serialisable_lambda(plan.view, each) => unsupported("may be a serialisable lambda"),
                ExprKind::Literal(Literal::String)
                    if plan.options.keep_lines && plan.view.text(unit[expr].span).contains(['\n', '\r']) =>
                {
                    unsupported("is a text block, whose copy would shift the lines")
                }
                _ => None,
            },
            _ => None,
        };
        found = found.or(problem.map(|problem| (each, problem)));
        found.is_none()
    });
    let in_place = || {
        let hidden = "cannot name the run-time support, as the file has another use for the first name of its package";
        let problem = changes_stored_form(&plan.scope(vec![node]), node);
        problem.or(plan.names.is_runtime_hidden().then_some(hidden)).map(|what| (node, (Reason::Unsupported, what)))
    };
    match found.or_else(in_place) {
        Some((at, (reason, what))) => {
            Err(Refusal::new(reason, format!("the code on line {} {what}", plan.view.source.line(unit.span(at).start))))
        }
        None => Ok(()),
    }
}

/// Refuses statements in front of which a guard, a copy or a lambda could not read what they seem to.
pub fn refuse_unassigned(scope: &Scope) -> Result<(), Refusal> {
    let view = scope.view;
    let stmts: Vec<StmtId> =
        scope.nodes.iter().filter_map(|&node| if let Node::Stmt(stmt) = node { Some(stmt) } else { None }).collect();
    let is_blank_final = |node| {
        matches!(node, Node::Expr(expr) if matches!(view.typed.meaning(expr), Meaning::Field { field, .. }
            if field.class == scope.class
                && scope.program.field(field).modifiers.contains(Modifiers::FINAL)
                && scope.program.field(field).decl.is_none_or(|(_, decl)| view.unit[decl].init.is_none())))
    };
    let is_constructing =
        !matches!(view.member(scope.nodes[0]), Node::Method(it) if view.unit[it].kind == MethodKind::Method);
    let has_dead_code = |node: &Node| may_have_dead_code(view, *node);
    let what = if !scope.nodes.iter().any(has_dead_code) {
        return Ok(());
    } else if let Some(var) = scope.flow().read_unassigned(view, &stmts) {
        format!("`{}`", view.unit[var].name)
    } else if is_constructing && scope.nodes.iter().any(|&node| view.holds(node, is_blank_final)) {
        "a final field".to_owned()
    } else {
        return Ok(());
    };
    Err(Refusal::new(
        Reason::Unsupported,
        format!("{what} may have no value yet, and is read under a constant condition"),
    ))
}

/// Whether the local can be declared in one place, and be given its first value in another.
pub fn can_part_declaration(plan: &Plan, var: VarId) -> bool {
    let view = plan.view;
    type_of(plan, var).is_some()
        && !view.is_unnamed(var)
        && !view.suppresses_warnings(var)
        && !may_be_constant_variable(view, var)
        && view.unit[var].init.is_none_or(|init| !matches!(view.unit[init].kind, ExprKind::ArrayInit(_)))
}

/// The annotations that a private copy of the method needs as much as the original, each on a line.
pub fn copied_annotations(view: View, method: MethodIx) -> Code {
    const COPIED: [&str; 3] = ["SuppressWarnings", "Owner", "Unique"];
    let is_copied = |name: &[Name]| name.last().is_some_and(|last| COPIED.contains(&last.as_str()));
    let own = view.unit.annotations.iter().filter(|each| each.on == Annotated::Method(method) && is_copied(&each.name));
    let is_deprecated = view.program.is_deprecated(view.file, Annotated::Method(method), view.unit[method].span);
    let all = own.map(|each| Code::original(each.span)).chain(is_deprecated.then(|| code!["@java.lang.Deprecated"]));
    Code::join(all.map(|each| code![each, Code::line()]), &Code::default())
}

/// How many of a method's 255 parameter slots these variables take.
pub fn parameter_slots(view: View, vars: impl IntoIterator<Item = VarId>) -> usize {
    let is_wide = |var| matches!(view.typed.var_type(var).primitive(), Some(Primitive::Long | Primitive::Double));
    vars.into_iter().map(|var| 1 + usize::from(is_wide(var))).sum()
}

/// A type as the source spells it, with all its brackets at the end.
pub fn spelled(view: View, ty: TypeIx) -> Code {
    code![Code::original(view.unit[ty].span).unanchored(), "[]".repeat(view.unit[ty].dims.into())]
}

/// The type of a local, as a declaration here can spell it.
pub fn type_of(plan: &Plan, var: VarId) -> Option<Code> {
    let view = plan.view;
    let ty = view.typed.var_type(var);
    match view.unit[var].ty {
        _ if Type { dims: 0, ..ty }.primitive().is_some() => plan.program.source_name(ty).map(Code::from),
        Some(written) if is_repeatable(view, var, written) => Some(spelled(view, written)),
        _ => None,
    }
}

/// Whether the local's written type means the same, and is as free of warnings, wherever the local is in scope.
fn is_repeatable(view: View, var: VarId, written: TypeIx) -> bool {
    let (unit, at) = (view.unit, view.unit[written].span);
    let member = unit[var].parent.map_or(at, |parent| unit.span(view.member(parent)));
    let is_named = |name: Name| {
        let mut parts = unit.types.values().filter(|part| at.contains(part.span));
        parts.any(|part| matches!(&part.kind, TypeKind::Named(segments) if segments[0].name == name))
    };
    let mut later = unit.classes.values().filter(|class| member.contains(class.span) && class.span.start > at.start);
    !matches!(unit[written].kind, TypeKind::Union(_))
        && !view.suppresses_warnings(var)
        && !later.any(|class| is_named(class.name))
}

/// The local's declaration without a first value, and so with its type in place of `var`.
pub fn bare_declaration(plan: &Plan, var: VarId) -> Code {
    let modifier = if plan.view.unit[var].is_final { "final " } else { "" };
    code![modifier, type_of(plan, var).unwrap_or_default(), " ", var, ";"]
}

/// The type for a new variable that starts with the local's value: its own, or `var` if it was declared so.
pub fn type_for_copy(plan: &Plan, var: VarId) -> Option<Code> {
    let is_inferred = matches!(plan.view.unit[var].parent, Some(Node::Stmt(_))) && plan.view.unit[var].ty.is_none();
    type_of(plan, var).or_else(|| is_inferred.then(|| code![plan.view.unit.lombok.word_for_inferred(var)]))
}

/// The value that a field or element of this type starts with.
pub fn zero_of(ty: Type) -> &'static str {
    match ty.primitive() {
        Some(Primitive::Boolean) => "false",
        Some(_) => "0",
        None => "null",
    }
}
