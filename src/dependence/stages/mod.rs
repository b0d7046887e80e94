//! Splitting a loop into a head, a middle and a tail.
//!
//! The loop itself stays whole and in order. Its costly *units* write only objects of their own, so a helper can compute them
//! early; the loop takes such a result only if the locals that went into it have the values that it has itself. The *head*
//! predicts those values, and the *task* is the slice of the body that leads from them to the units. Neither has to be right.
//! What must be shown is only that
//!
//! - the head and the task do nothing that anyone can see, and
//! - the *tail*, which is all of the loop but the units, changes nothing that the task reads.

pub mod head;
pub mod leaving;
pub mod outline;
pub mod region;
pub mod slice;
pub mod sources;
pub mod stability;
pub mod streams;
pub mod units;

use crate::arith::path::Root;
use crate::effects::Timing;

use crate::effects::summary::{Fact, Hazard, Initialisation, Summary};
use crate::guard::scope::Scope;
use crate::guard::{FileContext, Guard, Refusal, Test};
use crate::resolve::Type;
use crate::syntax::{ExprId, Modifiers, Node, StmtId, VarId};
use head::Head;
use outline::Outline;
use slice::Slice;
use stability::{Stable, Unstable};
use units::{Choices, Unit};

/// How often the units are chosen again, after some have proved to be of no use.
const MAX_ROUNDS: usize = 8;

pub struct Staging<'e, 'p> {
    pub scope: Scope<'e, 'p>,
    pub shape: outline::Shape,
    /// The locals that the loop declares or assigns.
    pub varying: Vec<VarId>,
    pub sources: sources::Sources,
    pub units: Vec<Unit>,
    pub slice: Slice,
    pub head: Head,
    /// It holds whenever the head runs.
    pub guard: Guard,
    /// Branches of the tail that may change anything.
    pub disturbing: Vec<StmtId>,
    /// One iteration without its units.
    pub tail: Summary,
    pub leaving: leaving::Leaving,
    /// The task reads something that the program may change.
    pub reads_state: bool,
}

/// `Err(None)` for a loop in which nothing costly could run ahead. `least` is the least work that makes a unit.
pub fn stage<'e, 'p>(cx: &FileContext<'e, 'p>, whole: StmtId, least: i128) -> Result<Staging<'e, 'p>, Option<Refusal>> {
    let outline = Outline::of(cx, whole, least).ok_or(None)?;
    let (mut choices, mut first_refusal) = (Choices::default(), None);
    for _ in 0..MAX_ROUNDS {
        let units = units::find(&outline, &choices);
        if units.is_empty() {
            break;
        }
        match arrange(&outline, units, &choices) {
            Ok((units, slice, head, stable)) => {
                let guard = stable.guard.and(head.guard.clone());
                let Outline { region: region::Region { scope, varying, .. }, shape, sources, .. } = outline;
                let Stable { disturbing, tail, leaving, reads_state, .. } = stable;
                return Ok(Staging {
                    scope,
                    varying,
                    shape,
                    sources,
                    units,
                    slice,
                    head,
                    guard,
                    disturbing,
                    tail,
                    leaving,
                    reads_state,
                });
            }
            Err(Setback::Fetch(exprs)) => choices.fetched.extend(exprs),
            Err(Setback::Reject(node, refusal)) => {
                choices.rejected.push(node);
                first_refusal = first_refusal.or(refusal);
            }
        }
    }
    Err(first_refusal)
}

/// What to do otherwise in the next round.
pub enum Setback {
    /// The caller should read these elements and fields itself, as inputs of their units.
    Fetch(Vec<ExprId>),
    /// This unit, or this statement of the task, should be left to the caller.
    Reject(Node, Option<Refusal>),
}

fn arrange(
    outline: &Outline,
    mut units: Vec<Unit>,
    choices: &Choices,
) -> Result<(Vec<Unit>, Slice, Head, Stable), Setback> {
    let slice = slice::of(outline, &units, choices)?;
    let head = head::of(outline, &units, &slice).map_err(|refusal| Setback::Reject(units[0].node(), Some(refusal)))?;
    match stability::of(outline, &mut units, &slice, &head) {
        Ok(stable) => Ok((units, slice, head, stable)),
        Err(unstable) => {
            let Unstable { place, reads, refusal } = *unstable;
            let unit = units.iter().find(|unit| unit.node() == place);
            let fetches = unit.and_then(|unit| units::fetches(outline, unit, &reads));
            Err(fetches.map_or(Setback::Reject(place, Some(refusal)), Setback::Fetch))
        }
    }
}

impl Staging<'_, '_> {
    /// The loops inside the staged one that hold the unit.
    pub fn loops_around(&self, unit: &Unit) -> Vec<StmtId> {
        let view = self.scope.view;
        let around = view.unit.ancestors(unit.node()).take_while(|&node| node != Node::Stmt(self.shape.stmt));
        around
            .filter_map(|node| if let Node::Stmt(it) = node { view.is_loop(node).then_some(it) } else { None })
            .collect()
    }

    /// Whether the task may start a class initialiser.
    pub fn may_initialise(&self) -> bool {
        let may_start =
            |it: &Initialisation| !it.has_begun && self.scope.effects.timing_of(it.class) == Timing::Unobservable;
        let mut summaries =
            self.units.iter().map(|unit| &unit.summary).chain(self.slice.summaries.iter().map(|it| &it.1));
        summaries.any(|it| !it.open_calls.is_empty() || it.initialisations.iter().any(may_start))
    }

    /// Whether the caller is left with calls of the program's own methods that Plait has not understood.
    pub fn leaves_calls_behind(&self) -> bool {
        !self.tail.open_calls.is_empty()
            || !self.tail.initialisations.is_empty()
            || self.tail.hazards.iter().any(|(hazard, cause)| *hazard <= Hazard::ThreadBound && cause.through.is_some())
    }

    /// How many of its tests look a call up, or guess at one class among several.
    pub fn guesses(&self) -> usize {
        let is_guess = |test: &&Test| match test {
            Test::Holds(Fact::Exact(_, ty)) => {
                ty.class().is_some_and(|it| !self.scope.program.source_subclasses(it).is_empty())
            }
            _ => test.question().is_some(),
        };
        self.units.iter().flat_map(|unit| &unit.own_guard.tests).chain(&self.guard.tests).filter(is_guess).count()
    }

    /// The type of a given object, where that can be written and needs a cast.
    pub fn spelled_type(&self, given: ExprId) -> Option<String> {
        spelled_type(&self.scope, given)
    }

    /// The locals that the task's text names.
    fn mentions(&self) -> Vec<VarId> {
        let view = self.scope.view;
        let mut vars = Vec::new();
        let mut add = |node: Node, skipped: &[Node]| {
            view.unit.walk(node, &mut |each| {
                vars.extend(if let Node::Expr(expr) = each {
                    view.local(expr).filter(|_| !skipped.contains(&each))
                } else {
                    None
                });
                !skipped.contains(&each)
            });
        };
        for unit in &self.units {
            let is_replaced =
                |&&it: &&ExprId| view.typed.type_of(it).primitive().is_some() || self.spelled_type(it).is_some();
            let replaced: Vec<Node> = unit.given.iter().filter(is_replaced).map(|&it| Node::Expr(it)).collect();
            unit.piece.nodes(view).into_iter().for_each(|node| add(node, &replaced));
        }
        for &stmt in self.slice.kept.iter().filter(|&&stmt| !slice::is_jump(view, stmt)) {
            let bodies = slice::bodies(view, stmt).into_iter().map(Node::Stmt);
            add(Node::Stmt(stmt), &bodies.chain(self.units.iter().map(Unit::node)).collect::<Vec<_>>());
        }
        let tested = self.units.iter().flat_map(|unit| &unit.own_guard.tests).flat_map(Test::paths);
        vars.extend(tested.filter_map(|path| if let Root::Local(var) = path.root { Some(var) } else { None }));
        vars.sort_unstable();
        vars.dedup();
        vars
    }

    pub fn mentions_in_task(&self, var: VarId) -> bool {
        self.mentions().contains(&var)
    }

    /// The locals that the task reads, and that the loop leaves alone.
    pub fn captured(&self) -> Vec<VarId> {
        self.mentions().into_iter().filter(|var| !self.varying.contains(var)).collect()
    }

    /// The varying locals that the task names, and that its statements do not declare.
    pub fn own_locals(&self) -> Vec<VarId> {
        let (view, top) = (self.scope.view, &self.shape.top);
        let span = view.unit[top[self.slice.first]].span.to(view.unit[top[self.slice.last]].span);
        self.mentions()
            .into_iter()
            .filter(|&var| self.varying.contains(&var) && !view.is_declared_in(var, span))
            .collect()
    }
}

fn spelled_type(scope: &Scope, given: ExprId) -> Option<String> {
    let ty = scope.view.typed.type_of(given);
    let is_final =
        |class| scope.program.class(class).modifiers.contains(Modifiers::FINAL) && !scope.program.is_generic(class);
    // The erasure of a type variable is hardly ever a final class.
    let is_whole = Type { dims: 0, ..ty }.class().map_or(ty.dims > 0, is_final);
    is_whole.then(|| scope.spell(ty)).flatten()
}
