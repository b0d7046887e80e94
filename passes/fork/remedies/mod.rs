//! What removes the edges that a loop carries. Each remedy is one file with its condition, its cost and its code.

mod best;
mod delay;
mod histogram;
mod induction;
mod inspect;
mod private_array;
mod private_object;
mod private_variable;
mod reduce;
mod split;
mod undo;

use super::loops::Frame;
use crate::cost::fork::Overhead;
use crate::dependence::carried::{self, Removed};
use crate::dependence::cells::{Cell, Followed};
use crate::dependence::clones::Clones;
use crate::dependence::graph::{Edge, Kind, Place, Search, verdict};
use crate::dependence::hazards::unless_capped;
use crate::effects::summary::{Access, Summary};
use crate::guard::scope::Scope;
use crate::guard::{Guard, Refusal};
use crate::nest::Nest;
use std::cell::OnceCell;

/// Returns `None`, with the case unchanged, where it does not apply to the edge.
type Try = fn(&mut Case, &Edge) -> Option<Box<dyn Remedy>>;

/// The cheapest first, except that what is set along with a best value, or handed on, must not be taken for a plain last value.
const REMEDIES: [Try; 10] = [
    best::apply,
    delay::apply,
    private_variable::apply,
    reduce::apply,
    induction::apply,
    histogram::apply,
    private_array::apply,
    private_object::apply,
    split::apply,
    inspect::apply,
];

/// A survey gives up after this many edges that stay.
const MAX_OBSTACLES: usize = 12;

pub trait Remedy {
    /// For the report, as in "reducing `sum`".
    fn words(&self) -> Option<String> {
        None
    }

    fn overhead(&self, _: &Nest) -> Overhead {
        Overhead::default()
    }

    /// Whether its code gives the lambda a variable or two to capture, or the clones a parameter or two.
    fn is_passed(&self) -> bool {
        true
    }

    fn write(&self, frame: &mut Frame);
}

/// All that it takes to fork one nest.
#[derive(Default)]
pub struct Remedies {
    /// The last is the one for throws.
    pub chosen: Vec<Box<dyn Remedy>>,
    pub guard: Guard,
    pub removed: Removed,
    pub clones: Clones,
    /// After a throw, the original loop runs.
    pub replays: bool,
    /// A task looks now and then whether to stop.
    pub may_stop: bool,
}

/// A nest on its way through the remedies.
pub struct Case<'a, 'e, 'p> {
    scope: &'a Scope<'e, 'p>,
    nest: &'a Nest,
    remedies: Remedies,
    followed: &'a OnceCell<Option<Followed<'a, 'e, 'p>>>,
}

/// A guard or a remedy for each edge of the nest. `summary` is one iteration of it.
pub fn choose(scope: &Scope, nest: &Nest, summary: &Summary) -> Result<Remedies, Refusal> {
    let followed = OnceCell::new();
    let mut case = Case { scope, nest, remedies: Remedies::default(), followed: &followed };
    for each in &nest.loops {
        case.remedies
            .guard
            .add(each.guard.clone().and(each.header_guard.clone()).and(scope.past(each.range_survives(scope, each))?));
    }
    for _ in 0..MAX_OBSTACLES {
        let Some(edge) = case.remedy_all(summary) else { break };
        let Err(refusal) = edge.verdict.clone() else { break };
        scope.obstacle(unless_capped(scope, summary, case.advised(&edge, refusal)))?;
        if !case.pass_over(&edge) {
            break;
        }
    }
    let shared = case.remedies.removed.shared(summary);
    scope.past(undo::apply(&mut case, &shared).map_err(|refusal| unless_capped(scope, summary, refusal)))?;
    Ok(case.remedies)
}

impl<'a, 'e, 'p> Case<'a, 'e, 'p> {
    /// Goes on until only guards and throws are left, or returns the first edge for which there is no remedy.
    fn remedy_all(&mut self, summary: &Summary) -> Option<Edge> {
        loop {
            let graph = carried::graph(self.scope, self.nest, summary, &self.remedies.removed, Search::UntilRefused);
            let edges = || graph.edges().map(|each| each.2).filter(|edge| edge.kind != Kind::Exception);
            if let Ok(guard) = verdict(edges()) {
                self.remedies.guard.add(guard);
                return None;
            }
            for edge in edges().filter(|edge| edge.verdict.is_err()) {
                if matches!(edge.place, Place::Local(var) if self.remedies.removed.locals.contains(&var)) {
                    continue;
                }
                let Some(remedy) = REMEDIES.iter().find_map(|apply| apply(self, edge)) else {
                    return Some(edge.clone());
                };
                self.remedies.chosen.push(remedy);
                if !matches!(edge.place, Place::Local(_)) {
                    break;
                }
            }
        }
    }

    /// Lets a survey look behind the edge.
    fn pass_over(&mut self, edge: &Edge) -> bool {
        let removed = &mut self.remedies.removed;
        match &edge.place {
            Place::Local(var) => removed.locals.push(*var),
            Place::Heap(_) => {
                removed.places.extend(edge.writes().map(|write| (write.object.clone(), Some(write.part.clone()))))
            }
            Place::Nowhere => return false,
        }
        true
    }

    /// The reason's own advice is about arrays that hold results. It does not fit a place that every iteration uses.
    fn advised(&self, edge: &Edge, refusal: Refusal) -> Refusal {
        match edge.writes().any(Access::is_invariant) {
            true => refusal
                .advising("have each iteration write all that it reads there, or only add to it, or make its own"),
            false => refusal,
        }
    }

    /// One iteration with all its accesses, where the nest is a single loop.
    fn followed(&self) -> Option<&'a Followed<'a, 'e, 'p>> {
        self.followed.get_or_init(|| Followed::new(self.scope, self.nest.single()?, &[])).as_ref()
    }

    /// The local or the one field or element that the edge is about, and the guard under which a task can have its own.
    fn cell(&self, edge: &Edge) -> Option<(Cell, Guard)> {
        match edge.place {
            Place::Local(var) => Some((self.nest.cell(self.scope.view, var)?, Guard::default())),
            _ => edge
                .writes()
                .filter(|write| write.is_invariant())
                .find_map(|write| self.followed()?.written_cell(write)),
        }
    }

    /// Takes the cell's own accesses out of the graph.
    fn take(&mut self, cell: &Cell, guard: Guard) {
        match cell.var() {
            Some(var) => self.remedies.removed.locals.push(var),
            None => self.remedies.removed.places.extend(cell.place.clone().map(|(object, part)| (object, Some(part)))),
        }
        self.remedies.clones.add(&cell.clones);
        self.remedies.guard.add(guard);
    }

    /// Takes out the accesses to the array or object that the cell holds, unless a part of it has a remedy already.
    fn take_object(&mut self, holder: &Cell, guard: &Guard) -> Option<()> {
        self.remedies.removed.places.iter().all(|place| !place.0.starts_with(&holder.path)).then_some(())?;
        self.remedies.removed.places.push((holder.path.clone(), None));
        self.remedies.removed.locals.extend(holder.var());
        self.remedies.clones.add(&holder.clones);
        self.remedies.guard.add(guard.clone());
        Some(())
    }
}
