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

use crate::dependence::guard::Guard;
use crate::dependence::hazards::final_write;
use crate::dependence::scope::Scope;
use crate::dependence::statements::{self, Step};
use crate::dependence::{Refusal, Verdict};
use crate::effects::summary::Hazard;
use crate::effects::{Piece, Speculation};
use crate::flow::assignment::completes;
use crate::flow::view::View;
use crate::options::Pass;
use crate::passes::block::Block;
use crate::passes::copying::{can_part_declaration, refuse_unassigned, refuse_uncopyable, type_of, zero_of};
use crate::passes::cost;
use crate::passes::plan::Plan;
use crate::print::{Code, GuardPrinter, code};
use crate::report::Reason;
use crate::source::Span;
use crate::syntax::{Annotated, ExprId, ExprKind, Node, StmtId, StmtKind, VarId};
use std::collections::BTreeMap;

/// How many statements a declaration may pass.
const MAX_DISTANCE: usize = 16;

pub fn run(plan: &mut Plan, block: &mut Block) {
    let view = plan.view;
    // A declaration that an earlier run moved has left new neighbours behind, which that run kept apart.
    let has_sunk = |&stmt: &StmtId| {
        matches!(view.unit[stmt].kind, StmtKind::Local(_)) && plan.marks.is_generated(Annotated::Stmt(stmt))
    };
    if block.stmts.iter().any(has_sunk) {
        block.pinned.clone_from(&block.stmts);
        return;
    }
    // For each exit, what now stands below it; and for each declaration that left no trace, its exit.
    let mut below: BTreeMap<usize, Vec<Code>> = BTreeMap::new();
    let mut sunk: BTreeMap<usize, usize> = BTreeMap::new();
    for position in (0..block.stmts.len()).rev().filter(|_| block.is_braced(view)).collect::<Vec<_>>() {
        let Some((var, init)) = declaration_with_a_call(plan, block.stmts[position]) else { continue };
        let Some(exit) = last_exit(plan, block, position, var, &sunk).filter(|_| is_costly_query(plan, init)) else {
            continue;
        };
        let passed = (position + 1..=exit).filter(|n| sunk.get(n).is_none_or(|&landed| landed < exit));
        let stmts: Vec<StmtId> = std::iter::once(position).chain(passed).map(|n| block.stmts[n]).collect();
        let scope = plan.scope(stmts.iter().map(|&stmt| Node::Stmt(stmt)).collect());
        match may_sink(plan, &scope, &stmts, var) {
            Ok(guard) => {
                let (stays, moves) = write(plan, &scope, block, (position, exit), (var, init), &guard);
                sunk.extend(guard.is_empty().then_some((position, exit)));
                let own = block.extent(view, position);
                let end = if stays.is_empty() { block.extent(view, position + 1).start } else { own.end };
                plan.edit(Span::new(own.start, end), stays);
                below.entry(exit).or_default().insert(0, moves);
                block.pinned.extend([block.stmts[position], block.stmts[exit]]);
            }
            Err(refusal) => plan.decline(Pass::Reorder, (scope.nodes[0], scope.span), refusal),
        }
    }
    for (exit, moved) in below {
        let span = Span::new(view.unit[block.stmts[exit]].span.start, block.extent(view, exit).end);
        let ends_line = view.source.line(span.end)
            == view
                .source
                .line(view.unit.span(block.stmts.get(exit + 1).map_or(block.parent, |&next| Node::Stmt(next))).start);
        plan.edit(
            span,
            code![span, Code::line(), Code::lines(moved), if ends_line { Code::line() } else { Code::default() }],
        );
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

fn is_costly_query(plan: &Plan, init: ExprId) -> bool {
    let summaries = plan.effects.of_pieces(plan.view.file, &[Piece::Expr(init)], Speculation::LikelyClasses);
    summaries.iter().all(|summary| {
        summary.hazard(Hazard::Unknown).is_none()
            && summary.writes().next().is_none()
            && (cost::is_costly(&summary.cost) || cost::calls_marked_receiver(plan, init, summary))
    })
}

fn may_sink(plan: &Plan, scope: &Scope, stmts: &[StmtId], var: VarId) -> Verdict {
    refuse_uncopyable(plan, scope.nodes[0])?;
    refuse_unassigned(scope)?;
    let steps = statements::analyse(
        scope,
        &stmts.iter().map(|&stmt| Piece::Stmt(stmt)).collect::<Vec<_>>(),
        Speculation::LikelyClasses,
    );
    let own: &Step = &steps[0];
    let mut guard = own.understood.clone()?;
    guard.add(own.no_throw.clone().map_err(|cause| {
        Refusal::new(Reason::MayThrow, format!("{} may throw, and the exit would skip that", scope.describe(&cause)))
            .noting(&cause, "this may throw")
    })?);
    if let Some(cause) = own.summary.endless() {
        return Err(Refusal::new(
            Reason::MayNotEnd,
            format!("{} may never end, and the exit would skip that", scope.describe(cause)),
        ));
    }
    if own.mentions.iter().any(|mention| mention.assignment.is_some()) {
        return Err(Refusal::new(Reason::CarriedVariable, "the initialiser assigns another local"));
    }
    for other in &steps[1..] {
        if own.summary.touches_nothing()
            && other.summary.hazard(Hazard::Synchronises).is_none()
            && final_write(scope, &other.summary).is_none()
        {
            statements::locals_independent(scope, own, other)?;
        } else {
            guard.add(statements::data_independent(scope, own, other)?);
        }
    }
    let guard = guard
        .simplified(&Guard::default())
        .ok_or_else(|| Refusal::new(Reason::MayThrow, "the initialiser always throws"))?;
    let ty = plan.view.typed.var_type(var);
    if !guard.is_empty()
        && (ty.primitive().is_none() || !can_part_declaration(plan, var) || (plan.options.cost_model && guard.scans()))
    {
        return Err(Refusal::new(
            Reason::Unprofitable,
            "the value could be put off only under a guard that is costly or cannot be written",
        ));
    }
    Ok(guard)
}

/// What stays in the declaration's place, and what goes below the exit.
fn write(
    plan: &mut Plan,
    scope: &Scope,
    block: &Block,
    (position, exit): (usize, usize),
    (var, init): (VarId, ExprId),
    guard: &Guard,
) -> (Code, Code) {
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
            code![comments, Plan::generated(Code::original(statement)), trailing].unanchored(),
        );
    };
    let (late, early) = (plan.names.fresh(&format!("{name}IsLate")), plan.names.fresh(&format!("{name}Early")));
    let (ty, value) = (type_of(plan, var).unwrap_or_default(), Code::original(view.unit[init].span));
    let zero = zero_of(view.typed.var_type(var));
    // Both arms have the variable's type, so that the conditional converts nothing.
    let converted =
        if view.typed.type_of(init) == view.typed.var_type(var) { value } else { code!["(", &ty, ") (", value, ")"] };
    let stays = Code::lines([
        code![comments, Plan::generated(code!["final boolean ", &late, " = ", plan.counted(site, condition), ";"])],
        Plan::generated(code!["final ", &ty, " ", &early, " = ", &late, " ? ", zero, " : ", &converted, ";", trailing]),
    ]);
    let modifier = if view.unit[var].is_final { "final " } else { "" };
    (
        stays,
        Plan::generated(code![modifier, ty, " ", var, " = ", late, " ? ", converted, " : ", early, ";"]).unanchored(),
    )
}
