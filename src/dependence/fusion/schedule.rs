//! Moving the statements from between the loops, by the dependence graph.

use crate::dependence::graph::{Graph, Search};
use crate::dependence::statements::{self, Step};
use crate::effects::{Piece, Speculation};
use crate::flow::block::Block;
use crate::flow::block::has_identifier;
use crate::flow::view::View;
use crate::guard::FileContext;
use crate::guard::Guard;
use crate::guard::copying::{can_part_declaration, refuse_uncopyable};
use crate::guard::scope::Scope;
use crate::guard::{Refusal, Verdict};
use crate::report::Reason;
use crate::syntax::{Annotated, Node, StmtKind, VarId};

/// Where each statement goes, as positions in the block. The four lists are in the order in which they will run.
#[derive(Default)]
pub struct Schedule {
    /// Above the guard.
    pub before: Vec<usize>,
    /// Above the fused loop, where the guard holds.
    pub up: Vec<usize>,
    pub down: Vec<usize>,
    pub after: Vec<usize>,
    /// Declarations of temporary arrays, which only the fallback keeps.
    pub dropped: Vec<usize>,
    pub guard: Guard,
}

impl Schedule {
    pub fn of(cx: &FileContext, scope: &Scope, block: &Block, members: &[usize]) -> Result<Schedule, Refusal> {
        let (first, last) = (members[0], members[members.len() - 1]);
        let mut schedule = Schedule::default();
        if last - first < members.len() {
            return Ok(schedule);
        }
        let is_member = |n: usize| members.contains(&(first + n));
        let pieces: Vec<_> = block.stmts[first..=last].iter().map(|&stmt| Piece::Stmt(stmt)).collect();
        let steps = statements::analyse(scope, &pieces, Speculation::LikelyClasses);
        let graph = Graph::in_sequence(
            steps,
            |a, b| !(is_member(a) && is_member(b)),
            |a, b| statements::edges(scope, a, b, Search::UntilRefused),
        );
        let mut staying: Vec<usize> = Vec::new();
        let mut guarded = vec![false; pieces.len()];
        for n in 0..pieces.len() {
            if is_member(n) {
                for &lower in staying.iter().filter(|&&lower| !is_member(lower)) {
                    let guard =
                        graph.verdict(lower, n).map_err(|refusal| stuck(scope, &graph, lower, &staying, refusal))?;
                    guarded[lower] |= !guard.is_empty();
                    schedule.guard.add(guard);
                }
                staying.push(n);
            } else if let Ok(guard) = graph.passes(staying.iter().copied(), n) {
                let ups = schedule.up.iter().map(|&up| up - first);
                let is_free = guard.is_empty() && graph.passes(ups, n).is_ok_and(|guard| guard.is_empty());
                if is_free { &mut schedule.before } else { &mut schedule.up }.push(first + n);
                schedule.guard.add(guard);
            } else {
                staying.push(n);
            }
        }
        // A statement can leave the guarded region only if all that will follow it can, and it passes no moved one.
        let lower: Vec<usize> = staying.into_iter().filter(|&n| !is_member(n)).collect();
        let passes_up = |n: usize| {
            schedule
                .up
                .iter()
                .any(|&up| up - first > n && !graph.verdict(n, up - first).is_ok_and(|guard| guard.is_empty()))
        };
        let free = lower.iter().rev().take_while(|&&n| !guarded[n] && !passes_up(n)).count();
        schedule.down = lower[..lower.len() - free].iter().map(|n| first + n).collect();
        schedule.after = lower[lower.len() - free..].iter().map(|n| first + n).collect();
        schedule.refuse_unwritable(cx, scope, block)?;
        Ok(schedule)
    }

    pub fn moved(&self) -> usize {
        self.before.len() + self.up.len() + self.down.len() + self.after.len()
    }

    pub fn hoisted_locals(&self, view: View, block: &Block) -> Vec<VarId> {
        self.before.iter().flat_map(|&n| declared(view, block, n)).copied().collect()
    }

    /// The guard evaluates some starts and bounds anew, before the statements that move up under it have run.
    pub fn leaves_ranges_alone(&self, scope: &Scope, block: &Block) -> Verdict {
        let mut guard = Guard::default();
        if self.up.is_empty() || scope.sources.is_empty() {
            return Ok(guard);
        }
        let moved = self.up.iter().map(|&n| Piece::Stmt(block.stmts[n]));
        let pieces: Vec<_> = moved.chain(scope.sources.iter().map(|source| Piece::Expr(source.expr))).collect();
        let steps = statements::analyse(scope, &pieces, Speculation::LikelyClasses);
        let (moved, headers) = steps.split_at(self.up.len());
        for (statement, header) in
            moved.iter().flat_map(|statement| headers.iter().map(move |header| (statement, header)))
        {
            guard.add(statements::data_independent(scope, statement, header)?);
        }
        Ok(guard)
    }

    /// A statement that moves only under the guard stands in both branches, and its declarations before them.
    fn refuse_unwritable(&self, cx: &FileContext, scope: &Scope, block: &Block) -> Result<(), Refusal> {
        let view = cx.view;
        self.before.iter().chain(&self.after).try_for_each(|&n| refuse_uncopyable(cx, Node::Stmt(block.stmts[n])))?;
        for &n in self.up.iter().chain(&self.down) {
            refuse_uncopyable(cx, Node::Stmt(block.stmts[n]))?;
            let is_splittable = |&var: &VarId| {
                let is_annotated = view.unit.annotations.iter().any(|annotation| annotation.on == Annotated::Var(var));
                can_part_declaration(cx.view, var) && !is_annotated
            };
            let hides_nothing = |&var: &VarId| {
                let mut earlier = scope.nodes.iter().take_while(|&&node| node != Node::Stmt(block.stmts[n]));
                !earlier.any(|&node| has_identifier(scope.view, node, view.unit[var].name))
            };
            if !declared(view, block, n).iter().all(|var| is_splittable(var) && hides_nothing(var)) {
                let text = scope.quote(view.file, view.unit[block.stmts[n]].span);
                return Err(Refusal::new(
                    Reason::StatementBetween,
                    format!(
                        "{text} can move only under a guard, which the form or the name of its declaration does not allow"
                    ),
                ));
            }
        }
        Ok(())
    }
}

pub fn declared<'p>(view: View<'p>, block: &Block, position: usize) -> &'p [VarId] {
    match &view.unit[block.stmts[position]].kind {
        StmtKind::Local(vars) => vars,
        _ => &[],
    }
}

/// Why the statement at `position` can move neither way.
fn stuck(scope: &Scope, graph: &Graph<Step>, position: usize, staying: &[usize], downwards: Refusal) -> Refusal {
    let upwards = graph.passes(staying.iter().copied().filter(|&n| n < position), position).err();
    let text = scope.describe(&scope.cause(graph.node(position).node));
    let above = upwards.as_ref().map_or("", |refusal| &refusal.message);
    let message = match above == downwards.message {
        true => format!("{text} stands between the loops, and {above}"),
        false => format!("{text} cannot move up, as {above}, nor down, as {}", downwards.message),
    };
    let notes = upwards.into_iter().flat_map(|refusal| refusal.notes).chain(downwards.notes).collect();
    Refusal { notes, ..Refusal::new(Reason::StatementBetween, message) }
}
