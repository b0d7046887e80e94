//! The annotations that change what written statements do, and `val`.

use super::uses::{Use, Uses, lombok_name};
use super::{Changes, Limit, Understood, unknown_call};
use crate::source::Span;
use crate::syntax::*;

pub fn change(text: &str, unit: &Unit, uses: &Uses, changes: &mut Changes) -> Understood {
    let mut outcome = Ok(());
    for each in &uses.all {
        match (each.name.as_str(), each.on) {
            // It is another lock, but no analysis asks which.
            ("Synchronized", Annotated::Method(method)) => {
                let start = unit[method].span.start;
                changes.splice.insert(start, "synchronized ".to_owned(), Span::new(start, start));
            }
            ("Locked" | "Locked.Read" | "Locked.Write", Annotated::Method(method)) => {
                outcome = lock(unit, each, method, changes).and(outcome);
            }
            ("Cleanup", Annotated::Var(var)) => outcome = clean_up(text, unit, each, var, changes).and(outcome),
            ("experimental.ExtensionMethod", Annotated::Class(class)) => {
                let message = format!(
                    "`{}` is not rewritten, and its calls on values are unknown: {} may redirect them",
                    unit[class].name,
                    each.spelled()
                );
                changes.extended.push(unit[class].span);
                changes.left_alone.push(unit[class].span);
                changes.limits.push(Limit::left_alone(each.span, message));
            }
            _ => {}
        }
    }
    outcome
}

/// Notes, in the final tree, the changes that need no new text.
pub fn mark(unit: &mut Unit) {
    let mut lombok = std::mem::take(&mut unit.lombok);
    for annotation in unit.annotations.iter().filter(|annotation| !annotation.is_comment) {
        match (lombok_name(unit, &annotation.name).as_deref(), annotation.on) {
            (Some("SneakyThrows"), Annotated::Method(method)) => drop(lombok.wrapped.insert(method)),
            (Some("NonNull"), Annotated::Var(var)) => drop(lombok.null_checked.insert(var)),
            // On a part of a parameter's type, as in `int @NonNull [] counts`.
            (Some("NonNull"), Annotated::Nothing) => {
                let methods = unit.methods.values().filter(|method| method.params_span.contains(annotation.span));
                let is_in_header = |class: &&ClassDecl| class.name_span.to(class.body_span).contains(annotation.span);
                let components = unit.classes.values().filter(is_in_header).flat_map(|class| &class.components);
                lombok.null_checked.extend(methods.flat_map(|method| &method.params).chain(components));
            }
            _ => {}
        }
    }
    for (index, method) in unit.methods.iter() {
        let components = if method.kind == MethodKind::Method { &[][..] } else { &unit[method.class].components };
        if method.params.iter().chain(components).any(|var| lombok.null_checked.contains(var)) {
            lombok.wrapped.insert(index);
        }
    }
    let inferred: Vec<(VarId, bool)> =
        unit.vars.iter().filter_map(|(index, var)| Some((index, is_val_or_var(unit, var.ty?)?))).collect();
    for (var, is_val) in inferred {
        unit.vars[var].ty = None;
        unit.vars[var].is_final |= is_val;
        lombok.inferred.insert(var, if is_val { "lombok.val" } else { "lombok.var" });
    }
    unit.lombok = lombok;
}

/// `Some(true)` for Lombok's `val`, and `Some(false)` for its `var` under a qualified name.
fn is_val_or_var(unit: &Unit, ty: TypeIx) -> Option<bool> {
    let TypeKind::Named(segments) = &unit[ty].kind else { return None };
    let last = segments.last().filter(|last| last.name == "val" || last.name == "var")?;
    let path: Vec<Name> = segments.iter().map(|segment| segment.name).collect();
    lombok_name(unit, &path).map(|_| last.name == "val")
}

/// The lock may be of any class, so taking and releasing it are unknown calls.
fn lock(unit: &Unit, each: &Use, method: MethodIx, changes: &mut Changes) -> Understood {
    let Some(body) = unit[method].body.map(|body| unit[body].span) else { return Ok(()) };
    let call = unknown_call(&each.text("value")?.unwrap_or_default());
    wrap(Span::new(body.start + 1, body.end), &call, changes);
    changes.splice.insert(body.start + 1, format!("{call};"), Span::new(body.start, body.start + 1));
    leave_alone(unit, Node::Method(method), each, "takes a lock", changes);
    Ok(())
}

fn clean_up(text: &str, unit: &Unit, each: &Use, var: VarId, changes: &mut Changes) -> Understood {
    let declaration = unit[var].parent.ok_or_else(|| each.not_understood())?;
    let block = match unit.parent(declaration) {
        Some(Node::Stmt(block)) if matches!(unit[block].kind, StmtKind::Block(_)) => unit[block].span,
        _ => return Err(each.not_understood()),
    };
    let rest = Span::new(unit.span(declaration).end, block.end);
    wrap(rest, &unknown_call(&text[unit[var].name_span.range()]), changes);
    leave_alone(unit, declaration, each, "adds a call at the end of a block", changes);
    Ok(())
}

/// Puts the rest of a block, up to its closing brace, into a `try` that ends with `call`.
fn wrap(rest: Span, call: &str, changes: &mut Changes) {
    let brace = Span::new(rest.end - 1, rest.end);
    changes.splice.insert(brace.start, format!("}} finally {{ {call}; }}"), brace);
    changes.splice.insert(rest.start, "try {".to_owned(), rest);
}

/// Keeps the passes out of the member around `at`, whose tree now holds statements that its text does not.
fn leave_alone(unit: &Unit, at: Node, each: &Use, does: &str, changes: &mut Changes) {
    let is_member = |node: &Node| matches!(unit.parent(*node), Some(Node::Class(_)));
    let Some(member) = std::iter::once(at).chain(unit.ancestors(at)).find(is_member) else { return };
    let name = match member {
        Node::Method(method) => format!("`{}`", unit[method].name),
        _ => "this initialiser".to_owned(),
    };
    let message = format!("{name} is not rewritten, and has unknown effects: {} {does}", each.spelled());
    changes.left_alone.push(unit.span(member));
    changes.limits.push(Limit::left_alone(each.span, message));
}
