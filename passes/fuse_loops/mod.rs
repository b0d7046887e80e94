//! Fuses loops over one range into one loop.
//!
//! ```text
//! for (int i = 0; i < n; i++) b[i] = a[i] * 3;        if (a != null && a.length >= n && ...) {
//! long sum = 0;                                           for (int i = 0; i < n; i++) { b[i] = a[i] * 3; sum += b[i]; }
//! for (int j = 0; j < n; j++) sum += b[j];            } else { /* the original loops */ }
//! ```
//!
//! Fusion moves iteration `i` of a later loop before the iterations after `i` of an earlier one, and changes nothing
//! else. That is sound when:
//!
//! - the loops count in the same steps over ranges that are equal or a constant apart, and no body changes a range;
//! - no such pair of iterations touches the same place or local, one of them writing (`legality`);
//! - whichever iteration throws first in the original still does, and leaves the same visible state (`throws`);
//! - each statement between the loops can move above the first or below the last (`schedule`).

mod rewrite;

use super::fork::Fork;
use super::plan::Plan;
use super::{Proposals, Rewrite};
use crate::cost;
use crate::dependence::fusion::schedule::Schedule;
use crate::dependence::fusion::{legality, temporaries, throws};
use crate::dependence::loops;
use crate::effects::Speculation;
use crate::flow::block::Block;
use crate::guard::question::Limits;
use crate::guard::scope::Scope;
use crate::guard::{Guard, Refusal, copying};
use crate::nest::Nest;
use crate::nest::shape::{Shape, loop_in};
use crate::options::Pass;
use crate::report::Reason;
use crate::source::Span;
use crate::syntax::{Node, StmtId};

/// The most loops in one fusion, and the most statements from its first loop to its last.
const MAX_LOOPS: usize = 8;
const MAX_WINDOW: usize = 24;
/// How many loops ahead a partner is looked for.
const MAX_PARTNERS: usize = 3;

pub struct Fusion<'e, 'p> {
    pub scope: Scope<'e, 'p>,
    /// Positions in the block.
    pub members: Vec<usize>,
    pub nest: Nest,
    pub schedule: Schedule,
    /// Simplified.
    pub guard: Guard,
    /// The fused loop may throw.
    pub may_throw: bool,
    /// Where the fused loop is also forked: the place of that fork's guard, and the fork.
    pub fork: Option<(Scope<'e, 'p>, Fork)>,
}

impl Fusion<'_, '_> {
    /// From the first loop to the last.
    pub fn window<'b>(&self, block: &'b Block) -> &'b [StmtId] {
        &block.stmts[self.members[0]..=self.members[self.members.len() - 1]]
    }
}

#[derive(Default)]
pub struct Candidates<'e, 'p> {
    pub fusions: Vec<Fusion<'e, 'p>>,
    /// The first and last position of each pair that was turned down.
    declined: Vec<(usize, usize, Refusal)>,
}

pub fn propose<'e, 'p>(plan: &mut Plan<'e, 'p>, block: &Block, proposals: &mut Proposals<'e, 'p>) {
    let candidates = find(plan, block, proposals);
    for (first, last, refusal) in candidates.declined {
        plan.decline(Pass::FuseLoops, place(plan, block, first, last), refusal);
    }
    for fusion in candidates.fusions {
        let window = fusion.window(block);
        proposals.add(Rewrite::Fusion(fusion), window);
    }
}

/// Grows a chain from each loop in turn, for as long as that stays legal and pays.
pub fn find<'e, 'p>(plan: &mut Plan<'e, 'p>, block: &Block, proposals: &Proposals) -> Candidates<'e, 'p> {
    let view = plan.view;
    let positions: Vec<usize> = (0..block.stmts.len()).filter(|&n| loop_in(view, block.stmts[n]).is_some()).collect();
    let mut candidates = Candidates::default();
    let mut free_from = 0;
    for (rank, &first) in positions.iter().enumerate() {
        if first < free_from {
            continue;
        }
        let mut best: Option<Fusion> = None;
        let mut misses = 0;
        for &next in positions[rank + 1..].iter().take_while(|&&next| next - first < MAX_WINDOW) {
            let mut members = best.as_ref().map_or_else(|| vec![first], |fusion| fusion.members.clone());
            members.push(next);
            let attempt = || attempt(plan, block, proposals, &members, free_from);
            match if misses == 0 { plan.judged(attempt) } else { attempt() } {
                Ok(fusion) => (best, misses) = (Some(fusion), 0),
                Err(refusal) => {
                    if misses == 0 {
                        candidates.declined.push((members[members.len() - 2], next, refusal));
                    }
                    misses += 1;
                }
            }
            if misses == MAX_PARTNERS || members.len() == MAX_LOOPS {
                break;
            }
        }
        let Some(fusion) = best else { continue };
        let last = fusion.members[fusion.members.len() - 1];
        match crate::passes::size::grow(plan, Node::Stmt(block.stmts[first]), rewrite::growth(&fusion)) {
            Ok(()) => {
                candidates.declined.retain(|declined| !(first..last).contains(&declined.0));
                candidates.fusions.push(fusion);
            }
            Err(refusal) => candidates.declined.push((first, last, refusal)),
        }
        free_from = last + 1;
    }
    candidates
}

fn attempt<'e, 'p>(
    plan: &Plan<'e, 'p>,
    block: &Block,
    proposals: &Proposals,
    members: &[usize],
    free_from: usize,
) -> Result<Fusion<'e, 'p>, Refusal> {
    let (first, last) = (members[0], members[members.len() - 1]);
    let window = &block.stmts[first..=last];
    let mut scope = plan.scope(window.iter().map(|&stmt| Node::Stmt(stmt)).collect());
    let shapes: Vec<Shape> = members.iter().map(|&n| Shape::of(&scope, block.stmts[n])).collect::<Result<_, _>>()?;
    legality::refuse_by_form(plan, &shapes)?;
    if window.iter().any(|&stmt| proposals.is_claimed(stmt)) {
        return Err(Refusal::new(
            Reason::Unprofitable,
            "`reorder` has already rewritten a statement here, for a larger gain",
        ));
    }
    copying::refuse_unassigned(&scope)?;
    // A statement that only restarts the first loop's counter belongs to the loop below it.
    let restarts =
        |n: &usize| {
            members.iter().zip(&shapes).skip(1).any(|(&member, shape)| {
                member == n + 1 && shape.var() == shapes[0].var() && shape.is_restarted(plan.view)
            })
        };
    let staying: Vec<usize> = (first..=last).filter(|n| members.contains(n) || restarts(n)).collect();
    let mut schedule = scope.past(Schedule::of(plan, &scope, block, &staying))?;
    scope.hoisted = schedule.hoisted_locals(plan.view, block);
    let between: Vec<StmtId> = (first..last).filter(|n| !staying.contains(n)).map(|n| block.stmts[n]).collect();
    let loops = loops::analyse(&mut scope, &shapes, &between, Speculation::LikelyClasses)?;

    let (space, mut guard) = legality::common_space(&scope, &loops, &between)?;
    let mut nest = Nest {
        space,
        loops,
        temporaries: Vec::new(),
        catches_up: false,
        comments: rewrite::loose_comments(plan, block, members),
    };
    guard.add(legality::independence(&scope, &nest)?);
    let throws = throws::plan(&scope, &mut nest)?;
    nest.catches_up = throws.catches_up;
    guard.add(throws.guard);
    if between.is_empty() && !throws.may_throw {
        // Each loop has been compared with every other, so receivers with state of their own are in order.
        guard.limit_calls(Limits::SAFE | Limits::FINITE);
    }
    guard.add(schedule.guard.clone());
    guard.add(schedule.leaves_ranges_alone(&scope, block)?);
    if !throws.may_throw && plan.runs(Pass::FuseLoops) {
        temporaries::remove(
            &scope,
            block,
            &mut nest,
            &mut schedule,
            (free_from, first),
            &|stmt| proposals.is_claimed(stmt),
            &mut guard,
        );
    }
    if plan.options.cost_model && !scope.has_met_obstacles() {
        guard.add(cost::fusion::size_test(plan, &nest, &guard)?);
    }
    let guard = legality::finished_guard(&scope, &nest, &schedule, guard)?;
    let members = members.to_vec();
    Ok(Fusion { scope, members, nest, schedule, guard, may_throw: throws.may_throw, fork: None })
}

pub fn place(plan: &Plan, block: &Block, first: usize, last: usize) -> (Node, Span) {
    let unit = plan.view.unit;
    (Node::Stmt(block.stmts[first]), unit[block.stmts[first]].span.to(unit[block.stmts[last]].span))
}
