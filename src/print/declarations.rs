//! Types and declarations, written out a second time.

use super::Edit;
use super::code::{Code, code};
use crate::flow::view::View;
use crate::guard::copying::{can_declare, can_declare_copy};
use crate::guard::warnings::{Lints, drawn};
use crate::resolve::Type;
use crate::source::Span;
use crate::syntax::{
    Annotated, Annotation, ExprId, Literal, MethodIx, Modifiers, Name, Node, Primitive, TypeIx, TypeParam, VarId,
};

/// The header of a private copy of the method, which takes `leading` before the method's own parameters.
pub fn clone_header(view: View, method: MethodIx, name: &str, leading: impl IntoIterator<Item = Code>) -> Code {
    let list = view.unit[method].params_span;
    let own = (!view.unit[method].params.is_empty()).then(|| Code::original(Span::new(list.start + 1, list.end - 1)));
    private_header(view, method, None, name, Code::join(leading.into_iter().chain(own), &code![", "]))
}

/// The header of a private method that holds code of this one: with its type parameters, its exceptions and, unless
/// another is given, its result type.
pub fn private_header(view: View, method: MethodIx, result: Option<Code>, name: &str, params: Code) -> Code {
    let (decl, comma) = (&view.unit[method], &code![", "]);
    let words = [(Modifiers::STATIC, "static "), (Modifiers::STRICTFP, "strictfp ")];
    let modifiers = words.map(|(flag, word)| if decl.modifiers.contains(flag) { word } else { "" }).concat();
    let type_param = |param: &TypeParam| {
        let bounds = Code::join(param.bounds.iter().map(|&bound| spelled(view, bound)), &code![" & "]);
        code![param.name.as_str(), if bounds.is_empty() { "" } else { " extends " }, bounds]
    };
    let generic = Code::join(decl.type_params.iter().map(type_param), comma);
    let generic = if generic.is_empty() { generic } else { code!["<", generic, "> "] };
    let thrown = Code::join(decl.throws.iter().map(|&ty| spelled(view, ty)), comma);
    let throws = if thrown.is_empty() { thrown } else { code![" throws ", thrown] };
    let result = result.or_else(|| decl.result.map(|ty| spelled(view, ty))).unwrap_or_default();
    code![copied_annotations(view, method), "private ", modifiers, generic, result, " ", name, "(", params, ")", throws]
        .unanchored()
}

/// The annotations that a private copy of the method needs as much as the original, each on a line.
fn copied_annotations(view: View, method: MethodIx) -> Code {
    const COPIED: [&str; 2] = ["Owner", "Unique"];
    let is_copied = |name: &[Name]| name.last().is_some_and(|last| COPIED.contains(&last.as_str()));
    let own = view.unit.annotations.iter().filter(|each| each.on == Annotated::Method(method) && is_copied(&each.name));
    let is_deprecated = view.program.is_deprecated(view.file, Annotated::Method(method), view.unit[method].span);
    let mut lints = drawn(view, Node::Method(method), &[view.unit[method].span]);
    let written = written_suppression(view, method).map(|span| view.text(span).split('"').skip(1).step_by(2));
    let is_name = |word: &&str| !word.is_empty() && word.bytes().all(|it| it.is_ascii_alphanumeric() || it == b'-');
    lints.extend(written.into_iter().flatten().filter(is_name));
    let suppressed = new_suppression(&lints).map(Code::from);
    let all = own
        .map(|each| Code::original(each.span))
        .chain(suppressed)
        .chain(is_deprecated.then(|| code!["@java.lang.Deprecated"]));
    Code::join(all.map(|each| code![each, Code::line()]), &Code::default())
}

/// The insertions that have a method suppress these warnings too.
pub fn suppression(view: View, method: MethodIx, lints: &Lints) -> Vec<Edit> {
    let insert = |at: u32, code| Edit { span: Span::new(at, at), code };
    let Some(own) = written_suppression(view, method) else {
        let annotation = new_suppression(lints).map(|text| code![text, Code::line()]);
        return Vec::from_iter(annotation.map(|code| insert(view.unit[method].span.start, code)));
    };
    let mut text = view.text(own).to_owned();
    for comment in view.unit.comments.iter().filter(|&&comment| own.contains(comment)) {
        let range = (comment.start - own.start) as usize..(comment.end - own.start) as usize;
        text.replace_range(range.clone(), &" ".repeat(range.len()));
    }
    let added: String = quoted(lints).filter(|lint| !text.contains(lint)).map(|lint| lint + ", ").collect();
    let head = text.split('"').next().unwrap_or_default();
    let after = |mark| head.find(mark).map(|at| own.start + at as u32 + 1);
    match (after('{'), after('=').or(after('('))) {
        _ if added.is_empty() => Vec::new(),
        (Some(at), _) => vec![insert(at, code![added])],
        (None, Some(at)) => vec![insert(at, code!["{", added]), insert(own.end - 1, code!["}"])],
        (None, None) => Vec::new(),
    }
}

fn new_suppression(lints: &Lints) -> Option<String> {
    let names = quoted(lints).collect::<Vec<_>>().join(", ");
    (!lints.is_empty()).then(|| format!("@java.lang.SuppressWarnings({{{names}}})"))
}

fn quoted(lints: &Lints) -> impl Iterator<Item = String> {
    lints.iter().map(|lint| format!("\"{lint}\""))
}

fn written_suppression(view: View, method: MethodIx) -> Option<Span> {
    let is_it = |each: &&Annotation| {
        let class = || view.program.class_in_scope(view.file, Node::Method(method), &each.name);
        each.on == Annotated::Method(method)
            && class().is_some_and(|class| view.program.is_jdk_class(class, "java.lang.SuppressWarnings"))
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
