//! Arrays that only carry a value from one loop to the next.
//!
//! Once the loops are fused, such an element lives for one iteration, as no counter value comes twice. A variable of
//! the element's own type, starting at zero, holds the same values and rounds them the same way.

use super::schedule::{Schedule, declared};
use crate::arith::path::Root;
use crate::arith::poly::Atom;
use crate::dependence::statements;
use crate::effects::summary::Part;
use crate::effects::{Piece, Speculation};
use crate::flow::block::Block;
use crate::guard::scope::Scope;
use crate::guard::{Guard, Test};
use crate::nest::{Nest, Temporary};
use crate::syntax::{ExprId, ExprKind, Node, StmtId, StmtKind, VarId};

/// How many statements above the first loop an array's declaration is looked for.
const MAX_ABOVE: usize = 8;

/// Takes the temporary arrays out of the fast path. The fused loop must be unable to throw under `guard`.
pub fn remove(
    scope: &Scope,
    block: &Block,
    nest: &mut Nest,
    schedule: &mut Schedule,
    (free_from, first): (usize, usize),
    is_claimed: &dyn Fn(StmtId) -> bool,
    guard: &mut Guard,
) {
    let view = scope.view;
    let is_movable = |n: &usize| !declared(view, block, *n).is_empty() && !is_claimed(block.stmts[*n]);
    let above: Vec<usize> =
        (free_from.max(first.saturating_sub(MAX_ABOVE))..first).rev().take_while(is_movable).collect();
    let mut between = [schedule.before.as_slice(), &schedule.up].concat();
    between.sort_unstable();
    for position in between.into_iter().rev().chain(above).filter(|_| block.is_braced(view)) {
        let &[array] = declared(view, block, position) else { continue };
        let is_in_guard = mentions(guard, array) || nest.loops.iter().any(|each| mentions(&each.header_guard, array));
        let Some(elements) = elements(scope, nest, array).filter(|_| !is_in_guard) else { continue };
        // Only the fallback allocates it, and so after all that stands above the guard.
        let passed = (position + 1..first).chain(schedule.before.iter().copied().filter(|&n| n > position));
        let passed: Vec<_> = passed.filter(|n| !schedule.dropped.contains(n)).map(|n| block.stmts[n]).collect();
        let Some(safe) = may_allocate_later(scope, block.stmts[position], &passed) else { continue };
        guard.add(safe);
        schedule.before.retain(|&n| n != position);
        schedule.up.retain(|&n| n != position);
        if position < first {
            schedule.dropped.insert(0, position);
        }
        nest.temporaries.insert(0, Temporary { array, elements });
    }
    let is_temporary = |root| nest.temporaries.iter().any(|temporary| root == Root::Local(temporary.array));
    for each in &mut nest.loops {
        each.summary
            .accesses
            .retain(|access| !(is_temporary(access.object.root) && matches!(access.part, Part::Elements(..))));
    }
}

/// The guard under which the allocation can be left out, if it may also run after the `passed` statements.
fn may_allocate_later(scope: &Scope, allocation: StmtId, passed: &[StmtId]) -> Option<Guard> {
    let pieces: Vec<_> = [&[allocation], passed].concat().into_iter().map(Piece::Stmt).collect();
    let steps = statements::analyse(scope, &pieces, Speculation::None);
    let (own, others) = steps.split_first()?;
    let passes = |other| {
        statements::commute(scope, own, other).is_ok_and(|guard| guard.is_empty()) || fails_alike(scope, own, other)
    };
    let is_between = scope.span.contains(scope.view.unit[allocation].span);
    let has_fixed_size =
        own.summary.accesses.is_empty() && own.mentions.iter().all(|mention| !scope.view.is_reassigned(mention.var));
    let is_harmless = own.summary.writes().next().is_none()
        && own.summary.endless().is_none()
        && own.mentions.iter().all(|mention| mention.assignment.is_none());
    let guard = own.understood.clone().ok()?.and(own.no_throw.clone().ok()?);
    (is_harmless && (has_fixed_size || !is_between) && others.iter().all(passes)).then_some(guard)
}

/// Whether both only allocate an array of the same length, so that either throws what the other would.
fn fails_alike(scope: &Scope, a: &statements::Step, b: &statements::Step) -> bool {
    let unit = scope.view.unit;
    let size = |step: &statements::Step| {
        let Node::Stmt(stmt) = step.node else { return None };
        let StmtKind::Local(vars) = &unit[stmt].kind else { return None };
        let ExprKind::NewArray { sizes, .. } = &unit[unit[*vars.first().filter(|_| vars.len() == 1)?].init?].kind
        else {
            return None;
        };
        sizes
            .first()
            .filter(|_| sizes.len() == 1 && step.summary.writes().next().is_none())
            .map(|&size| scope.view.text(unit[size].span))
    };
    size(a).is_some()
        && size(a) == size(b)
        && b.understood.is_ok()
        && statements::locals_independent(scope, a, b).is_ok()
}

/// The uses of a new array of primitives, if each is its element at the counter of one of the loops.
fn elements(scope: &Scope, nest: &Nest, array: VarId) -> Option<Vec<ExprId>> {
    let view = scope.view;
    let is_new = |init: ExprId| matches!(&view.unit[init].kind, ExprKind::NewArray { sizes, .. } if sizes.len() == 1);
    view.unit[array].init.filter(|&init| is_new(init))?;
    view.typed.var_type(array).element()?.primitive()?;
    let element = |&at: &ExprId| {
        let Some(Node::Expr(parent)) = view.unit[at].parent else { return None };
        let ExprKind::Index { array, index } = view.unit[parent].kind else { return None };
        let around = nest.loops.iter().find(|each| view.unit[each.shape.body].span.contains(view.unit[at].span))?;
        let is_in_lambda =
            view.unit.ancestors(Node::Expr(at)).take_while(|&node| node != Node::Stmt(around.shape.body)).any(
                |node| matches!(node, Node::Expr(expr) if matches!(view.unit[expr].kind, ExprKind::Lambda { .. })),
            );
        (array == at && !is_in_lambda && view.local(index) == Some(around.shape.counted()?.var)).then_some(parent)
    };
    let uses = view.typed.uses(array);
    uses.iter().map(element).collect::<Option<Vec<_>>>().filter(|elements| !elements.is_empty())
}

fn mentions(guard: &Guard, var: VarId) -> bool {
    let is_about =
        |atom: &Atom| matches!(atom, Atom::Value(path) | Atom::Length(path) if path.root == Root::Local(var));
    let in_test = |test: &Test| {
        test.paths().iter().any(|path| path.root == Root::Local(var) || path.mentions(&is_about))
            || test.amounts().iter().any(|amount| amount.mentions(&is_about))
    };
    guard.tests.iter().any(in_test)
}
