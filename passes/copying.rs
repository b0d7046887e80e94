//! Whether code can be written out a second time.

use super::cost;
use super::plan::Plan;
use crate::dependence::Refusal;
use crate::dependence::shape::loop_in;
use crate::effects::locals::View;
use crate::print::{Code, code};
use crate::report::Reason;
use crate::resolve::Type;
use crate::syntax::{Annotated, Arm, ExprKind, Literal, Node, Primitive, StmtId, StmtKind, TypeIx, TypeKind, VarId};

/// Refuses code whose copy would not mean the same, or that must not be touched.
pub fn refuse_uncopyable(plan: &Plan, node: Node) -> Result<(), Refusal> {
    let unit = plan.view.unit;
    let mut found = None;
    unit.walk(node, &mut |each| {
        let unsupported = |what| Some((Reason::Unsupported, what));
        let problem = match each {
            // A copy would renumber the anonymous classes, and rename the serialisable lambdas.
            Node::Class(_) => unsupported("declares a class"),
            Node::Stmt(stmt) if plan.marks.is_kept(Annotated::Stmt(stmt)) => Some((Reason::Kept, "is marked @Keep")),
            Node::Expr(expr) => match unit[expr].kind {
                ExprKind::Lambda { .. } | ExprKind::MethodRef { .. }
                    if is_serialisable(plan, plan.view.typed.type_of(expr), each) =>
                {
                    unsupported("may be a serialisable lambda")
                }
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
    match found {
        Some((at, (reason, what))) => {
            Err(Refusal::new(reason, format!("the code on line {} {what}", plan.view.source.line(unit.span(at).start))))
        }
        None => Ok(()),
    }
}

fn is_serialisable(plan: &Plan, ty: Type, lambda: Node) -> bool {
    let unit = plan.view.unit;
    let is_cast_to_several = unit.ancestors(lambda).take(2).any(|node| {
        matches!(node, Node::Expr(expr) if matches!(unit[expr].kind, ExprKind::Cast { ty, .. } if matches!(unit[ty].kind, TypeKind::Intersection(_))))
    });
    let marker = plan.program.find_class("java.io.Serializable");
    is_cast_to_several || ty.class().zip(marker).is_none_or(|(class, marker)| plan.program.is_subclass(class, marker))
}

/// Roughly the bytes of bytecode that the code compiles to.
pub fn size(view: View, node: Node) -> usize {
    let mut bytes = 0;
    view.walk_executed(node, &mut |each| {
        bytes += match each {
            Node::Expr(expr) => match &view.unit[expr].kind {
                ExprKind::Parenthesised(_) => 0,
                ExprKind::Name(_) if view.local(expr).is_some() => 2,
                ExprKind::Name(_) | ExprKind::Call(_) => 4,
                ExprKind::New(_) => 7,
                ExprKind::Field { .. } => 3,
                ExprKind::ArrayInit(items) => 4 + 4 * items.len(),
                _ => 2,
            },
            _ => 2,
        };
    });
    bytes
}

/// Takes `bytes` from the room that is left in the method around `at`.
pub fn grow(plan: &mut Plan, at: Node, bytes: usize) -> Result<(), Refusal> {
    let view = plan.view;
    let is_member = |node: &Node| matches!(view.unit.parent(*node), Some(Node::Class(_)));
    let Some(member) = std::iter::once(at).chain(view.unit.ancestors(at)).find(is_member) else { return Ok(()) };
    // Each rewritten loop around this place may hold a copy of it.
    let is_loop = |node: &Node| matches!(*node, Node::Stmt(stmt) if loop_in(view, stmt).is_some());
    let copies = 1 << view.unit.ancestors(at).filter(is_loop).count().min(3);
    let (before, now) = plan.sizes.entry(member).or_insert_with(|| {
        let mut bytes = 0;
        view.unit.children(member, &mut |child| bytes += size(view, child));
        (bytes, bytes)
    });
    let after = *now + bytes * copies;
    let leaves_the_jit = plan.options.cost_model && *before < cost::JIT_METHOD_BYTES && after >= cost::JIT_METHOD_BYTES;
    if leaves_the_jit || after >= cost::JVM_METHOD_BYTES {
        return Err(Refusal::new(
            Reason::MethodTooLarge,
            format!("the method would grow from about {before} to about {after} bytes"),
        ));
    }
    *now = after;
    Ok(())
}

/// Whether control can reach the end of the statement, as javac reckons it, erring towards no.
pub fn completes(view: View, stmt: StmtId) -> bool {
    let is_forever = |condition: Option<_>| condition.is_none_or(|condition| view.typed.constant(condition).is_some());
    let is_broken = |body| {
        view.jumps_out_of(Node::Stmt(body)).iter().any(|&(jump, target)| {
            matches!(view.unit[jump].kind, StmtKind::Break(None)) && target == Some(Node::Stmt(stmt))
        })
    };
    match &view.unit[stmt].kind {
        StmtKind::Throw(_) | StmtKind::Return(_) | StmtKind::Break(_) | StmtKind::Continue(_) | StmtKind::Yield(_) => {
            false
        }
        StmtKind::Block(stmts) => stmts.last().is_none_or(|&last| completes(view, last)),
        &StmtKind::If { then, otherwise: Some(otherwise), .. } => completes(view, then) || completes(view, otherwise),
        &StmtKind::While { condition, body } => !is_forever(Some(condition)) || is_broken(body),
        &StmtKind::DoWhile { condition, body } => {
            (!is_forever(Some(condition)) && completes(view, body)) || is_broken(body)
        }
        &StmtKind::For { condition, body, .. } => !is_forever(condition) || is_broken(body),
        &StmtKind::Labeled { body, .. } | &StmtKind::Synchronized { body, .. } => completes(view, body),
        StmtKind::Try(attempt) => {
            completes(view, attempt.body) && attempt.finally.is_none_or(|finally| completes(view, finally))
        }
        StmtKind::Switch(switch) => {
            let is_left = |stmt: &StmtId| is_broken(*stmt);
            let ends = |arm: &Arm| arm.body.last().is_none_or(|&last| completes(view, last));
            switch.arms.last().is_none_or(ends)
                || switch.arms.iter().any(|arm| arm.body.iter().any(is_left) || (arm.is_arrow && ends(arm)))
        }
        _ => true,
    }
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
        Some(written) if !matches!(view.unit[written].kind, TypeKind::Union(_)) => Some(spelled(view, written)),
        _ if Type { dims: 0, ..ty }.primitive().is_some() => plan.program.source_name(ty).map(Code::from),
        _ => None,
    }
}

/// The local's declaration without a first value, and so with its type in place of `var`.
pub fn bare_declaration(plan: &Plan, var: VarId) -> Code {
    let modifier = if plan.view.unit[var].is_final { "final " } else { "" };
    code![modifier, type_of(plan, var).unwrap_or_default(), " ", var, ";"]
}

/// The type for a new variable that starts with the local's value: its own, or `var` if it was declared so.
pub fn type_for_copy(plan: &Plan, var: VarId) -> Option<Code> {
    let is_inferred = matches!(plan.view.unit[var].parent, Some(Node::Stmt(_))) && plan.view.unit[var].ty.is_none();
    type_of(plan, var).or_else(|| is_inferred.then(|| code!["var"]))
}

/// The value that a field or element of this type starts with.
pub fn zero_of(ty: Type) -> &'static str {
    match ty.primitive() {
        Some(Primitive::Boolean) => "false",
        Some(_) => "0",
        None => "null",
    }
}
