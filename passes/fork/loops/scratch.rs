//! Arrays that stand outside a loop only to save an allocation, and that each task can therefore have for itself.
//!
//! Such an array is known to nothing but the loop, and every iteration starts by overwriting all that it then uses. So
//! no value passes through it from one iteration to another, or out of the loop.

use crate::arith::path::{Path, Range, Root};
use crate::arith::poly::{Atom, Poly};
use crate::dependence::scope::Scope;
use crate::dependence::shape::Shape;
use crate::dependence::{alias, loops};
use crate::effects::summary::{Access, Part, Summary};
use crate::effects::{Piece, Speculation};
use crate::flow::induction::is_plain_assignment;
use crate::flow::view::View;
use crate::passes::group::Group;
use crate::syntax::{ExprId, ExprKind, Literal, Node, StmtId, StmtKind, VarId};

/// The loop's scratch arrays. Their accesses are taken out of the summary.
pub fn take_out(scope: &Scope, group: &Group, summary: &mut Summary) -> Vec<VarId> {
    let [only] = group.loops.as_slice() else { return Vec::new() };
    let local = |access: &Access| match (access.object.root, access.object.steps()) {
        (Root::Local(var), []) => Some(var),
        _ => None,
    };
    let mut arrays: Vec<VarId> = summary.writes().filter_map(local).collect();
    arrays.sort_unstable();
    arrays.dedup();
    arrays.retain(|&var| is_scratch(scope, &only.shape, summary, var));
    summary.accesses.retain(|access| !local(access).is_some_and(|var| arrays.contains(&var)));
    arrays
}

fn is_scratch(scope: &Scope, shape: &Shape, summary: &Summary, var: VarId) -> bool {
    let view = scope.view;
    let ty = view.typed.var_type(var);
    let takes_length = |at: ExprId| matches!(view.unit[at].parent, Some(Node::Expr(parent)) if view.text(view.unit[parent].span).ends_with("length") && matches!(view.unit[parent].kind, ExprKind::Field { .. }));
    let uses: Vec<ExprId> = view.typed.uses(var).iter().copied().filter(|&at| !takes_length(at)).collect();
    let is_local_to_loop = ty.element().is_some_and(|element| element.primitive().is_some())
        && uses.iter().all(|&at| view.unit[shape.body].span.contains(view.unit[at].span))
        && alias::is_confined(scope, var);
    let Some(filled) = uses.first().filter(|_| is_local_to_loop).and_then(|_| filled_first(scope, shape, var, &uses))
    else {
        return false;
    };
    let whole = &length(scope, var, uses[0]) - 1;
    let covers =
        |range: &Range| (&range.lo - &filled.lo).is_non_negative() && (&filled.hi - &range.hi).is_non_negative();
    let is_whole = filled.lo == Poly::default() && filled.hi == whole;
    summary.accesses.iter().all(|access| match (&access.part, access.object.root) {
        (Part::Elements(_, range), Root::Local(own)) if own == var => is_whole || range.as_ref().is_some_and(covers),
        (Part::Elements(other, _), Root::Any) => !scope.program.may_be_same_object(*other, ty),
        _ => true,
    })
}

fn length(scope: &Scope, var: VarId, mention: ExprId) -> Poly {
    let summaries = scope.effects.of_pieces(scope.view.file, &[Piece::Expr(mention)], Speculation::None);
    let known = summaries.first().and_then(|summary| summary.result.reference().length);
    known.unwrap_or_else(|| Poly::atom(Atom::Length(Path::local(var))))
}

/// The elements that the body assigns before it does anything else with the array.
fn filled_first(scope: &Scope, shape: &Shape, var: VarId, uses: &[ExprId]) -> Option<Range> {
    let view = scope.view;
    let mentions = |stmt: StmtId| uses.iter().filter(|&&at| view.unit[stmt].span.contains(view.unit[at].span)).count();
    let stmts: Vec<StmtId> = view.statements(shape.body).into_iter().filter(|&stmt| mentions(stmt) > 0).collect();
    let first = *stmts.first().filter(|&&first| mentions(first) == 1)?;
    if is_fill(scope, first, var) {
        return Some(Range { lo: Poly::default(), hi: &length(scope, var, uses[0]) - 1 });
    }
    let assigns = |&(n, &stmt): &(usize, &StmtId)| {
        mentions(stmt) == 1
            && assigned_index(view, stmt, var)
                .is_some_and(|index| view.typed.constant(index) == Some(Literal::Int(n as i32)))
    };
    match stmts.iter().enumerate().take_while(assigns).count() {
        0 => filled_by_loop(scope, shape, first, var),
        count => Some(Range { lo: Poly::default(), hi: Poly::constant(count as i128 - 1) }),
    }
}

/// `for (k = ...) array[k] = ...`, over a range that is the same in every iteration of the outer loop.
fn filled_by_loop(scope: &Scope, outer: &Shape, stmt: StmtId, var: VarId) -> Option<Range> {
    let view = scope.view;
    let inner = Shape::of(view, stmt).ok().filter(|inner| inner.continues.is_empty())?;
    let counted = inner.counted().filter(|counted| counted.step.abs() == 1 && counted.is_declared_here)?;
    let steps_in_header = !view.unit[inner.body].span.contains(view.unit[counted.counter.step.at].span);
    let assigns = |stmt| assigned_index(view, stmt, var).is_some_and(|index| view.local(index) == Some(counted.var));
    let assigned = view.assigned_in(Node::Stmt(outer.stmt));
    let is_fixed = |expr| {
        view.outer_mentions(Node::Expr(expr))
            .iter()
            .all(|mention| !assigned.contains(&mention.var) && !view.is_declared_in(mention.var, scope.span))
    };
    if !steps_in_header
        || !view.statements(inner.body).into_iter().any(assigns)
        || !inner.header().into_iter().all(is_fixed)
    {
        return None;
    }
    let header = loops::analyse_header(&mut scope.clone(), &inner, Speculation::None).ok()?;
    header.guard.is_empty().then(|| header.space.range())
}

/// The subscript of a statement `array[subscript] = ...`.
fn assigned_index(view: View, stmt: StmtId, var: VarId) -> Option<ExprId> {
    let StmtKind::Expr(expr) = view.unit[stmt].kind else { return None };
    let ExprKind::Assign { target, .. } = view.unit[expr].kind else { return None };
    let ExprKind::Index { array, index } = view.unit[target].kind else { return None };
    (is_plain_assignment(view, expr) && view.local(array) == Some(var)).then_some(index)
}

/// `Arrays.fill(array, value)`.
fn is_fill(scope: &Scope, stmt: StmtId, var: VarId) -> bool {
    let view = scope.view;
    let StmtKind::Expr(expr) = view.unit[stmt].kind else { return false };
    let ExprKind::Call(call) = &view.unit[expr].kind else { return false };
    call.name == "fill"
        && matches!(call.args.as_slice(), &[array, _] if view.local(array) == Some(var))
        && matches!(view.typed.callees(expr), [callee] if scope.program.is_jdk_class(callee.method.class, "java.util.Arrays"))
}
