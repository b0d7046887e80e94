//! Method summaries, bottom-up over the call graph's strongly connected components.
//!
//! The graph is found by the walk itself, as in Tarjan's algorithm, so only what is asked for is ever read. A method
//! outside any cycle is walked once. A component is then solved afresh, in the order of its ids, to the least fixed
//! point, and published whole: which of its methods was asked for first, and by which thread, leaves no trace.

use super::Effects;
use super::infer::{self, Callees, Depth};
use super::summary::{Access, Check, Hazard, Part, Summary};
use crate::arith::path::Root;
use crate::resolve::MethodId;
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::BTreeSet;
use std::sync::{Arc, PoisonError};

/// A method whose summary has changed this often is given up on.
const MAX_CHANGES: u32 = 24;

pub(super) struct Solver<'e, 'p> {
    effects: &'e Effects<'p>,
    /// The methods whose component is not complete yet, in the order found.
    stack: Vec<MethodId>,
    positions: FxHashMap<MethodId, usize>,
    /// The lowest position on the stack that the current walk has reached.
    lowest: usize,
    /// For each method on the stack, those that its first walk asked about.
    asked: Vec<Vec<MethodId>>,
    /// The position of the method that is being walked.
    walking: Option<usize>,
}

impl<'e, 'p> Solver<'e, 'p> {
    pub fn new(effects: &'e Effects<'p>) -> Self {
        Solver {
            effects,
            stack: Vec::new(),
            positions: FxHashMap::default(),
            lowest: usize::MAX,
            asked: Vec::new(),
            walking: None,
        }
    }

    fn visit(&mut self, method: MethodId) {
        let position = self.stack.len();
        self.stack.push(method);
        self.asked.push(Vec::new());
        let caller = self.walking.replace(position);
        self.positions.insert(method, position);
        let outer = std::mem::replace(&mut self.lowest, usize::MAX);
        let effects = self.effects;
        let summary =
            stacker::maybe_grow(32 << 20, 128 << 20, || infer::of_method(effects, self, method, Depth::Shallow));
        self.walking = caller;
        if self.lowest < position {
            self.lowest = self.lowest.min(outer);
            return;
        }
        let (members, asked) = (self.stack.split_off(position), self.asked.split_off(position));
        for member in &members {
            self.positions.remove(member);
        }
        let solved = if self.lowest == position {
            Component::solve(effects, members, asked.into_iter().flatten().collect())
        } else {
            vec![(method, Arc::new(refined(effects, method, summary)))]
        };
        self.lowest = outer;
        let mut published = effects.methods.write().unwrap_or_else(PoisonError::into_inner);
        for (method, summary) in solved {
            published.entry(method).or_insert(summary);
        }
    }
}

impl Callees for Solver<'_, '_> {
    fn summary(&mut self, method: MethodId) -> (Arc<Summary>, bool) {
        if let Some(walking) = self.walking.filter(|_| self.effects.is_hopeful()) {
            self.asked[walking].push(method);
        }
        if let Some(&position) = self.positions.get(&method) {
            self.lowest = self.lowest.min(position);
        } else {
            let known = published(self.effects, method).or_else(|| {
                self.visit(method);
                published(self.effects, method).filter(|_| !self.positions.contains_key(&method))
            });
            if let Some(summary) = known {
                return (summary, false);
            }
        }
        (Arc::new(infer::bottom(self.effects.program.method(method).result)), true)
    }
}

fn published(effects: &Effects, method: MethodId) -> Option<Arc<Summary>> {
    effects.methods.read().unwrap_or_else(PoisonError::into_inner).get(&method).cloned()
}

struct Component<'e, 'p> {
    effects: &'e Effects<'p>,
    summaries: FxHashMap<MethodId, Arc<Summary>>,
    callers: FxHashMap<MethodId, BTreeSet<MethodId>>,
    current: MethodId,
    /// What the first walks of the members asked about.
    asked: FxHashSet<MethodId>,
}

impl Component<'_, '_> {
    fn solve(effects: &Effects, members: Vec<MethodId>, asked: FxHashSet<MethodId>) -> Vec<(MethodId, Arc<Summary>)> {
        let bottom = |&method: &MethodId| (method, Arc::new(infer::bottom(effects.program.method(method).result)));
        let summaries = members.iter().map(bottom).collect();
        let mut component = Component { effects, summaries, callers: FxHashMap::default(), current: members[0], asked };
        let mut changes = FxHashMap::<MethodId, u32>::default();
        let mut pending: BTreeSet<_> = members.into_iter().collect();
        let mut is_descending = false;
        // Sweeps alternate in direction, so that an effect travels round a long cycle in few of them.
        while !pending.is_empty() {
            let mut sweep = std::mem::take(&mut pending);
            is_descending = !is_descending;
            while let Some(method) = if is_descending { sweep.pop_last() } else { sweep.pop_first() } {
                let count = changes.entry(method).or_default();
                if component.update(method, *count >= MAX_CHANGES) {
                    *count += 1;
                    for &caller in component.callers.get(&method).into_iter().flatten() {
                        let is_ahead = caller != method && (caller < method) == is_descending;
                        if is_ahead { &mut sweep } else { &mut pending }.insert(caller);
                    }
                }
            }
        }
        component.summaries.into_iter().collect()
    }

    /// Walks the method again, and returns whether its summary grew.
    fn update(&mut self, method: MethodId, gives_up: bool) -> bool {
        let old = self.summaries[&method].clone();
        if old.hazard(Hazard::Unknown).is_some() {
            return false;
        }
        self.current = method;
        let walked = infer::of_method(self.effects, self, method, Depth::Shallow);
        let mut new = Summary::clone(&old);
        new.merge(&walked);
        new.result = old.result.join(&walked.result);
        new.cost = walked.cost;
        if new.hazard(Hazard::Throws).is_some() {
            new.checks.clear();
        }
        let has_grown = !is_same(&old, &new);
        if let Some(cause) = new.hazard(Hazard::Recurses).filter(|_| gives_up && has_grown).cloned() {
            new.add_hazard(Hazard::Unknown, cause);
        }
        self.summaries.insert(method, Arc::new(new));
        has_grown
    }
}

impl Callees for Component<'_, '_> {
    fn summary(&mut self, method: MethodId) -> (Arc<Summary>, bool) {
        match self.summaries.get(&method) {
            Some(summary) => {
                self.callers.entry(method).or_default().insert(self.current);
                (summary.clone(), true)
            }
            // What the hopeful reading calls depends on the summaries. A callee that is found late may lead back here.
            None if self.effects.is_hopeful() && !self.asked.contains(&method) => {
                (self.effects.plain().of_method(method), false)
            }
            None => (Solver::new(self.effects).summary(method).0, false),
        }
    }
}

/// Whether `new`, which holds all of `old`, holds nothing more.
fn is_same(old: &Summary, new: &Summary) -> bool {
    let sizes = |summary: &Summary| {
        let begun = summary.initialisations.iter().filter(|each| each.has_begun).count();
        [
            summary.hazards.len(),
            summary.checks.len(),
            summary.assumptions.len(),
            summary.open_calls.len(),
            summary.initialisations.len(),
            begun,
        ]
    };
    let facts = |checks: &[Check]| checks.iter().map(|check| check.fact.clone()).collect::<Vec<_>>();
    sizes(old) == sizes(new)
        && facts(&old.checks) == facts(&new.checks)
        && facts(&old.assumptions) == facts(&new.assumptions)
        && old.stores == new.stores
        && old.result == new.result
        && new.accesses.iter().all(|access| old.accesses.iter().any(|known| known.covers(access)))
}

/// Takes from the summary of a method the doubts that the invariant of its class settles.
fn refined(effects: &Effects, method: MethodId, mut summary: Summary) -> Summary {
    let doubts = [Hazard::Throws, Hazard::LoopMayNotEnd, Hazard::CallMayNotEnd];
    let is_own_array = |access: &Access| access.object.root == Root::This && matches!(access.part, Part::Elements(..));
    let is_candidate = (summary.hazard(Hazard::Throws).is_some() || !summary.checks.is_empty())
        && summary.hazards.iter().all(|hazard| doubts.contains(&hazard.0))
        && summary.open_calls.is_empty()
        && summary.assumptions.iter().all(|check| check.fact.hope().is_none())
        && summary.accesses.iter().any(is_own_array)
        && summary.writes().next().is_some();
    if !is_candidate || !effects.invariants.is_total(method) {
        return summary;
    }
    if !summary.assumptions.is_empty() {
        summary = summary.without_arithmetic();
    }
    summary.hazards.clear();
    summary.checks.clear();
    summary
}
