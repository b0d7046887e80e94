//! Whether code can be written out a second time.

use super::class_files::{changes_stored_form, is_serialisable_lambda};
use super::scope::Scope;
use super::warnings::drawn;
use super::{FileContext, Refusal};
use crate::flow::constants::{may_be_constant_variable, may_have_dead_code};
use crate::flow::view::View;
use crate::report::Reason;
use crate::resolve::{Meaning, Type};
use crate::syntax::{Annotated, ExprKind, Literal, Member, MethodKind, Modifiers, Name, Node, Primitive};
use crate::syntax::{StmtId, StmtKind, TypeIx, TypeKind, VarId};

/// A method has 255 slots for parameters, and a lambda's body takes its captures as such. A few go to Plait's own.
pub const MAX_PARAMETER_SLOTS: usize = 230;

/// Refuses code whose copy would not mean the same, or that must not be touched.
pub fn refuse_uncopyable(cx: &FileContext, node: Node) -> Result<(), Refusal> {
    let unit = cx.view.unit;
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
            Node::Stmt(stmt) if cx.marks.is_kept(Annotated::Stmt(stmt)) => Some((Reason::Kept, "is marked @Keep")),
            Node::Expr(expr) => match unit[expr].kind {
                _ if is_serialisable_lambda(cx.view, each) => unsupported("may be a serialisable lambda"),
                ExprKind::Literal(Literal::String)
                    if cx.options.keep_lines && cx.view.text(unit[expr].span).contains(['\n', '\r']) =>
                {
                    unsupported("is a text block, whose copy would shift the lines")
                }
                ExprKind::Literal(Literal::String) if is_untidy_text_block(cx.view.text(unit[expr].span)) => {
                    unsupported("is a text block with white space for which javac warns, whatever is suppressed")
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
        let warns = "may draw a warning, which its copy in an initialiser could not suppress";
        let is_in_method = matches!(node, Node::Method(_)) || matches!(cx.view.member(node), Node::Method(_));
        let problem = changes_stored_form(&cx.scope(vec![node]), node)
            .or_else(|| (!is_in_method && !drawn(cx.view, node, &[unit.span(node)]).is_empty()).then_some(warns));
        problem.or(cx.is_runtime_hidden().then_some(hidden)).map(|what| (node, (Reason::Unsupported, what)))
    };
    match found.or_else(in_place) {
        Some((at, (reason, what))) => {
            Err(Refusal::new(reason, format!("the code on line {} {what}", cx.view.source.line(unit.span(at).start))))
        }
        None => Ok(()),
    }
}

fn is_untidy_text_block(text: &str) -> bool {
    let lines = || text.lines().skip(1).filter(|line| !line.trim().is_empty());
    let is_indented_with =
        |blank| lines().any(|line| line.chars().take_while(|it| it.is_whitespace()).any(|it| it == blank));
    lines().any(|line| line.ends_with([' ', '\t'])) || (is_indented_with(' ') && is_indented_with('\t'))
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
pub fn can_part_declaration(view: View, var: VarId) -> bool {
    can_declare(view, var)
        && !view.is_unnamed(var)
        && !view.suppresses_warnings(var)
        && !may_be_constant_variable(view, var)
        && view.unit[var].init.is_none_or(|init| !matches!(view.unit[init].kind, ExprKind::ArrayInit(_)))
}

/// How many of a method's 255 parameter slots these variables take.
pub fn parameter_slots(view: View, vars: impl IntoIterator<Item = VarId>) -> usize {
    let is_wide = |var| matches!(view.typed.var_type(var).primitive(), Some(Primitive::Long | Primitive::Double));
    vars.into_iter().map(|var| 1 + usize::from(is_wide(var))).sum()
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

/// Whether a declaration can spell the local's type.
pub fn can_declare(view: View, var: VarId) -> bool {
    Type { dims: 0, ..view.typed.var_type(var) }.primitive().is_some()
        || view.unit[var].ty.is_some_and(|written| is_repeatable(view, var, written))
}

/// Whether a new variable can start with the local's value: one of its type, or a `var` if it was declared so.
pub fn can_declare_copy(view: View, var: VarId) -> bool {
    can_declare(view, var) || (matches!(view.unit[var].parent, Some(Node::Stmt(_))) && view.unit[var].ty.is_none())
}

/// Whether the code around a task's lambda can be written here, and the lambda has room for these variables.
pub fn can_capture(scope: &Scope, captured: &[(VarId, bool)]) -> bool {
    parameter_slots(scope.view, captured.iter().map(|each| each.0)) <= MAX_PARAMETER_SLOTS
        && ["Object", "Throwable"].iter().all(|name| scope.jdk_type(name).is_some())
}

/// Refuses a place where no lambda can stand, or no other thread could run it.
pub fn refuse_lambda(view: View, stmt: StmtId) -> Result<(), Refusal> {
    let unit = view.unit;
    if matches!(view.frame(Node::Stmt(stmt)), Node::Field(_)) {
        // javac accepts a lambda that captures such a local, and makes a class that fails verification.
        return Err(Refusal::new(Reason::Unsupported, "the loop is in a switch expression that initialises a field"));
    }
    let member = Some(view.member(Node::Stmt(stmt)));
    let mut is_before_super = false;
    if let Some(Node::Method(method)) = member
        && unit[method].kind != MethodKind::Method
    {
        let calls_constructor = |&each: &StmtId| matches!(unit[each].kind, StmtKind::Expr(expr) if matches!(unit[expr].kind, ExprKind::ConstructorCall { .. }));
        let mut later = unit[method]
            .body
            .into_iter()
            .flat_map(|body| view.statements(body))
            .filter(|&each| unit[each].span.end > unit[stmt].span.start);
        is_before_super = later.any(|each| calls_constructor(&each));
    }
    let is_static_block = |node| {
        matches!(node, Node::Stmt(body) if matches!(unit[body].parent, Some(Node::Class(class))
        if unit[class].members.iter().any(|member| matches!(*member, Member::Initialiser { is_static: true, body: own } if own == body))))
    };
    if is_before_super {
        return Err(Refusal::new(Reason::Unsupported, "the loop runs before the object is constructed"));
    }
    if member.is_some_and(is_static_block) {
        return Err(Refusal::new(
            Reason::ClassInitialiser,
            "no other thread can run the code of a class that is being initialised",
        ));
    }
    Ok(())
}
