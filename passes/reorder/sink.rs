//! Moves a costly declaration below the exits that do not need it.
//!
//! ```text
//! long mixed = scramble(seed);            if (anonymous) return 0;
//! if (anonymous) return 0;                long mixed = scramble(seed);
//! return mixed ^ seed;                    return mixed ^ seed;
//! ```
//!
//! The initialiser writes nothing, cannot throw and ends, so skipping it is unobservable; and the statements that it
//! passes change nothing that it reads, so it gives the same value later. Where that takes a guard, the guard is tested
//! in the old place, and the value is computed there if it fails.

use crate::dependence::motion::{is_worth_sinking, may_sink};
use crate::flow::assignment::completes;
use crate::flow::block::Block;
use crate::flow::view::View;
use crate::guard::Guard;
use crate::guard::scope::Scope;
use crate::options::Pass;
use crate::passes::plan::Plan;
use crate::passes::{Proposals, Rewrite};
use crate::print::declarations::{type_of, zero_of};
use crate::print::{Code, GuardPrinter, code, java};
use crate::source::Span;
use crate::syntax::{Annotated, ExprId, ExprKind, Node, StmtId, StmtKind, VarId};
use std::collections::BTreeMap;

/// How many statements a declaration may pass.
const MAX_DISTANCE: usize = 16;

/// The declarations of one block that move, from the last to the first.
#[derive(Default)]
pub struct Sink<'e, 'p> {
    moves: Vec<Move<'e, 'p>>,
}

struct Move<'e, 'p> {
    scope: Scope<'e, 'p>,
    position: usize,
    exit: usize,
    var: VarId,
    init: ExprId,
    guard: Guard,
}

pub fn propose<'e, 'p>(plan: &mut Plan<'e, 'p>, block: &Block, proposals: &mut Proposals<'e, 'p>) {
    let view = plan.view;
    // A declaration that an earlier run moved has left new neighbours behind, which that run kept apart.
    let has_sunk = |&stmt: &StmtId| {
        matches!(view.unit[stmt].kind, StmtKind::Local(_)) && plan.marks.is_generated(Annotated::Stmt(stmt))
    };
    if block.stmts.iter().any(has_sunk) {
        return proposals.add(Rewrite::Sink(Sink::default()), &block.stmts);
    }
    // For each declaration that leaves no trace, its exit.
    let mut sunk: BTreeMap<usize, usize> = BTreeMap::new();
    let mut moves = Vec::new();
    for position in (0..block.stmts.len()).rev().filter(|_| block.is_braced(view)) {
        let Some((var, init)) = declaration_with_a_call(plan, block.stmts[position]) else { continue };
        let Some(exit) = last_exit(plan, block, position, var, &sunk).filter(|_| is_worth_sinking(plan, init)) else {
            continue;
        };
        let passed = (position + 1..=exit).filter(|n| sunk.get(n).is_none_or(|&landed| landed < exit));
        let stmts: Vec<StmtId> = std::iter::once(position).chain(passed).map(|n| block.stmts[n]).collect();
        let scope = plan.scope(stmts.iter().map(|&stmt| Node::Stmt(stmt)).collect());
        match may_sink(plan, &scope, &stmts, var) {
            Ok(guard) => {
                sunk.extend(guard.is_empty().then_some((position, exit)));
                moves.push(Move { scope, position, exit, var, init, guard });
            }
            Err(refusal) => plan.decline(Pass::Reorder, (scope.nodes[0], scope.span), refusal),
        }
    }
    let claimed: Vec<StmtId> =
        moves.iter().flat_map(|each| [block.stmts[each.position], block.stmts[each.exit]]).collect();
    proposals.add(Rewrite::Sink(Sink { moves }), &claimed);
}

impl Sink<'_, '_> {
    pub fn emit(&self, plan: &mut Plan, block: &Block) {
        let view = plan.view;
        // For each exit, what now stands below it.
        let mut below: BTreeMap<usize, Vec<Code>> = BTreeMap::new();
        for each in &self.moves {
            let (stays, moves) = write(plan, block, each);
            let own = block.extent(view, each.position);
            let end = if stays.is_empty() { block.extent(view, each.position + 1).start } else { own.end };
            plan.edit(Span::new(own.start, end), stays);
            below.entry(each.exit).or_default().insert(0, moves);
        }
        for (exit, moved) in below {
            let span = Span::new(view.unit[block.stmts[exit]].span.start, block.extent(view, exit).end);
            let next = view.unit.span(block.stmts.get(exit + 1).map_or(block.parent, |&next| Node::Stmt(next)));
            let ends_line = view.source.line(span.end) == view.source.line(next.start);
            plan.edit(
                span,
                code![span, Code::line(), Code::lines(moved), if ends_line { Code::line() } else { Code::default() }],
            );
        }
    }
}

fn declaration_with_a_call(plan: &Plan, stmt: StmtId) -> Option<(VarId, ExprId)> {
    let view = plan.view;
    let StmtKind::Local(vars) = &view.unit[stmt].kind else { return None };
    let (&[var], false) = (vars.as_slice(), plan.marks.is_kept(Annotated::Stmt(stmt))) else { return None };
    let init = view.unit[var].init?;
    let mut has_call = false;
    view.walk_executed(Node::Expr(init), &mut |node| {
        has_call |= matches!(node, Node::Expr(expr) if matches!(view.unit[expr].kind, ExprKind::Call(_)))
    });
    has_call.then_some((var, init))
}

/// The last statement before the variable's first use that may leave the block by `return`, `break` or `continue`.
fn last_exit(plan: &Plan, block: &Block, position: usize, var: VarId, sunk: &BTreeMap<usize, usize>) -> Option<usize> {
    let view = plan.view;
    let position_of =
        |at: &ExprId| block.stmts.partition_point(|&stmt| view.unit[stmt].span.end <= view.unit[*at].span.start);
    let needed_at =
        view.typed.uses(var).iter().map(position_of).map(|n| sunk.get(&n).map_or(n, |exit| exit + 1)).min()?;
    // A local class may hide a type that the declaration names.
    let is_barrier =
        |stmt| plan.marks.is_kept(Annotated::Stmt(stmt)) || matches!(view.unit[stmt].kind, StmtKind::Class(_));
    let reachable = (position + 1..needed_at.min(position + MAX_DISTANCE)).take_while(|&n| !is_barrier(block.stmts[n]));
    reachable.filter(|&n| is_exit(view, block.stmts[n])).last()
}

fn is_exit(view: View, stmt: StmtId) -> bool {
    !matches!(view.unit[stmt].kind, StmtKind::Local(_))
        && completes(view, stmt)
        && !view.jumps_out_of(Node::Stmt(stmt)).is_empty()
}

/// What stays in the declaration's place, and what goes below the exit.
fn write(plan: &mut Plan, block: &Block, each: &Move) -> (Code, Code) {
    let Move { ref scope, position, exit, var, init, ref guard } = *each;
    let view = plan.view;
    let mut printer = GuardPrinter::new(scope, &plan.names, &Guard::default());
    printer.guard(guard);
    let condition = printer.take();
    let (name, line) = (view.unit[var].name, view.source.line(view.unit[block.stmts[exit]].span.start));
    let site = plan.accept(
        Pass::Reorder,
        (scope.nodes[0], scope.span),
        condition.is_some(),
        format!("computes `{name}` after the exit on line {line}, which does not need it"),
    );
    let own = block.extent(view, position);
    let statement = view.unit[block.stmts[position]].span;
    let (comments, trailing) =
        (Code::original(Span::new(own.start, statement.start)), Code::original(Span::new(statement.end, own.end)));
    let Some(condition) = condition else {
        return (
            plan.count(site, true),
            code![comments, Code::generated(Code::original(statement)), trailing].unanchored(),
        );
    };
    let (late, early) = (plan.names.fresh(&format!("{name}IsLate")), plan.names.fresh(&format!("{name}Early")));
    let (ty, value) = (type_of(plan.view, var), Code::original(view.unit[init].span));
    let zero = zero_of(view.typed.var_type(var));
    // Both arms have the variable's type, so that the conditional converts nothing.
    let converted =
        if view.typed.type_of(init) == view.typed.var_type(var) { value } else { code!["(", &ty, ") (", value, ")"] };
    let stays = Code::lines([
        code![comments, Code::generated(java!(final boolean $(&late) = $(plan.counted(site, condition));))],
        Code::generated(java!(final $(&ty) $(&early) = $(&late) ? $zero : $(&converted);$trailing)),
    ]);
    let modifier = if view.unit[var].is_final { "final " } else { "" };
    (stays, Code::generated(java!($modifier$ty $var = $late ? $converted : $early;)).unanchored())
}
