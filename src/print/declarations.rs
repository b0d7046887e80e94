//! Types and declarations, written out a second time.

use super::Edit;
use super::code::{Code, code};
use crate::flow::view::View;
use crate::guard::copying::{can_declare, can_declare_copy};
use crate::guard::warnings::{Lints, drawn};
use crate::resolve::Type;
use crate::source::Span;
use crate::syntax::{Annotated, Annotation, ExprId, Literal, MethodIx, Name, Node, Primitive, TypeIx, VarId};

/// The annotations that a private copy of the method needs as much as the original, each on a line.
pub fn copied_annotations(view: View, method: MethodIx) -> Code {
    const COPIED: [&str; 2] = ["Owner", "Unique"];
    let is_copied = |name: &[Name]| name.last().is_some_and(|last| COPIED.contains(&last.as_str()));
    let own = view.unit.annotations.iter().filter(|each| each.on == Annotated::Method(method) && is_copied(&each.name));
    let is_deprecated = view.program.is_deprecated(view.file, Annotated::Method(method), view.unit[method].span);
    let lints = drawn(view, Node::Method(method), &[view.unit[method].span]);
    let written = || written_suppression(view, method).map(Code::original);
    let suppressed = suppression(view, method, &lints).map(|edit| edit.code).or_else(written);
    let all = own
        .map(|each| Code::original(each.span))
        .chain(suppressed)
        .chain(is_deprecated.then(|| code!["@java.lang.Deprecated"]));
    Code::join(all.map(|each| code![each, Code::line()]), &Code::default())
}

/// The annotation that suppresses these warnings beside the method's own, if that takes a change. It goes in place of the
/// method's `@SuppressWarnings`, or else in front of the method.
pub fn suppression(view: View, method: MethodIx, lints: &Lints) -> Option<Edit> {
    let (own, start) = (written_suppression(view, method), view.unit[method].span.start);
    let mut text = String::new();
    let mut at = own.map_or(0, |span| span.start);
    for comment in view.unit.comments.iter().filter(|&&it| own.is_some_and(|span| span.contains(it))) {
        text.push_str(view.text(Span::new(std::mem::replace(&mut at, comment.end), comment.start)));
    }
    text.push_str(own.map_or("@java.lang.SuppressWarnings()", |span| view.text(Span::new(at, span.end))));
    let text = text.split_whitespace().collect::<Vec<_>>().join(" ");
    let (name, value) = text.strip_suffix(')')?.split_once('(')?;
    let value = value.trim().strip_prefix("value").and_then(|it| it.trim().strip_prefix('=')).unwrap_or(value);
    let known = value.trim_matches([' ', '{', '}', ',']);
    let added: Vec<String> = lints.iter().map(|it| format!("\"{it}\"")).filter(|it| !known.contains(it)).collect();
    let all = format!("{name}({{{known}{}{}}})", if known.is_empty() { "" } else { ", " }, added.join(", "));
    (!added.is_empty()).then(|| Edit { span: own.unwrap_or(Span::new(start, start)), code: code![all] })
}

fn written_suppression(view: View, method: MethodIx) -> Option<Span> {
    let is_it = |each: &&Annotation| {
        each.on == Annotated::Method(method) && each.name.last().is_some_and(|last| last == "SuppressWarnings")
    };
    view.unit.annotations.iter().filter(|each| !each.is_comment).find(is_it).map(|each| each.span)
}

/// A type as the source spells it, with all its brackets at the end.
pub fn spelled(view: View, ty: TypeIx) -> Code {
    code![Code::original(view.unit[ty].span).unanchored(), "[]".repeat(view.unit[ty].dims.into())]
}

/// The type of a local for which [`can_declare`] holds.
pub fn type_of(view: View, var: VarId) -> Code {
    let ty = view.typed.var_type(var);
    match view.unit[var].ty.filter(|_| Type { dims: 0, ..ty }.primitive().is_none()) {
        Some(written) => spelled(view, written),
        None => code![view.program.source_name(ty).unwrap_or_default()],
    }
}

/// The local's declaration without a first value, and so with its type in place of `var`.
pub fn bare_declaration(view: View, var: VarId) -> Code {
    code![if view.unit[var].is_final { "final " } else { "" }, type_of(view, var), " ", var, ";"]
}

/// The type for a new variable that starts with the local's value, where [`can_declare_copy`] holds.
pub fn type_for_copy(view: View, var: VarId) -> Code {
    if !can_declare(view, var) && can_declare_copy(view, var) {
        code![view.unit.lombok.word_for_inferred(var)]
    } else {
        type_of(view, var)
    }
}

/// The value that a field or element of this type starts with.
pub fn zero_of(ty: Type) -> &'static str {
    match ty.primitive() {
        Some(Primitive::Boolean) => "false",
        Some(_) => "0",
        None => "null",
    }
}

/// A copy of an `int` expression for use before its loop. A constant goes by its value, as the loop may declare it.
pub fn amount(view: View, expr: ExprId) -> Code {
    match view.typed.constant(expr) {
        Some(Literal::Int(value)) => code![value.to_string()],
        Some(Literal::Char(value)) => code![value.to_string()],
        _ => Code::original(view.unit[expr].span),
    }
}
