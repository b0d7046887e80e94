//! Running loops to a fixed point.
//!
//! The invariant stands at the start of the body, after the condition has held. A first iteration is run on the entry
//! states alone, which is cheap and removes most candidates. Only the events of the last round are kept.

use super::arrays::Element;
use super::machine::{Event, Machine};
use super::shape::{Fit, Hints, Shape};
use super::state::{Slot, State};
use super::statements::{Flow, Jump};
use crate::arith::linear::{Kind, Linear};
use crate::resolve::Meaning;
use crate::syntax::{BinaryOp, ExprId, ExprKind, Node, StmtId, StmtKind, Unit};

const MAX_ROUNDS: usize = 12;

/// The parts of a loop of any kind.
struct Loop<'u> {
    stmt: StmtId,
    condition: Option<ExprId>,
    body: StmtId,
    update: &'u [ExprId],
}

/// Where one iteration can lead: out of the loop, or to the start of the body again.
#[derive(Default)]
struct Round {
    out: Flow,
    again: Vec<State>,
}

/// Whether the node is an element that a loop's whole condition compares by `<` or `>`.
pub fn scanned_element(unit: &Unit, node: Node) -> bool {
    let mut outer = unit.ancestors(node);
    let (Node::Expr(element), Some(Node::Expr(comparison)), Some(Node::Stmt(stmt))) =
        (node, outer.next(), outer.next())
    else {
        return false;
    };
    matches!(unit[element].kind, ExprKind::Index { .. })
        && matches!(unit[comparison].kind, ExprKind::Binary { op: BinaryOp::Lt | BinaryOp::Gt, .. })
        && matches!(unit[stmt].kind, StmtKind::While { .. } | StmtKind::DoWhile { .. } | StmtKind::For { .. })
}

/// Whether some loop in the statement scans for an element.
pub fn has_scan(unit: &Unit, stmt: StmtId) -> bool {
    let mut found = false;
    unit.walk(Node::Stmt(stmt), &mut |node| {
        found |= scanned_element(unit, node);
        !found
    });
    found
}

impl Machine<'_> {
    pub fn exec_loop(&mut self, state: State, stmt: StmtId) -> Flow {
        let (init, condition, body, update): (&[StmtId], _, _, &[ExprId]) = match &self.unit()[stmt].kind {
            StmtKind::While { condition, body } | StmtKind::DoWhile { body, condition } => {
                (&[], Some(*condition), *body, &[])
            }
            StmtKind::For { init, condition, update, body } => (init, *condition, *body, update),
            StmtKind::ForEach { iterable, body, .. } => return self.each_element(state, stmt, *iterable, *body),
            _ => return self.give_up(),
        };
        let parts = Loop { stmt, condition, body, update };
        let mut flow = Flow::default();
        for state in self.exec_all(state, init).normal {
            let mut first = Round::default();
            if matches!(self.unit()[stmt].kind, StmtKind::DoWhile { .. }) {
                first.again.push(state.clone());
            } else {
                self.decide(state.clone(), &parts, &mut first);
            }
            flow.add(self.iterate(&state, &parts, first));
        }
        flow
    }

    fn each_element(&mut self, state: State, stmt: StmtId, iterable: ExprId, body: StmtId) -> Flow {
        let ty = self.typed().type_of(iterable);
        let mut flow = Flow::default();
        for (state, array) in self.eval(state, iterable) {
            let Some(length) = array.number().filter(|_| ty.dims > 0) else { return self.give_up() };
            let Some(mut state) = self.require(state, std::slice::from_ref(length)) else { continue };
            let StmtKind::ForEach { var, .. } = self.unit()[stmt].kind else { continue };
            // The variable's slot holds the array between iterations.
            state.slots.insert(self.local(var), array.clone());
            let first = Round { out: Flow::of(vec![state.clone()]), again: vec![state.clone()] };
            flow.add(self.iterate(&state, &Loop { stmt, condition: None, body, update: &[] }, first));
        }
        flow
    }

    /// Runs the loop from the states that first reach its body.
    fn iterate(&mut self, before: &State, parts: &Loop, first: Round) -> Flow {
        let Round { mut out, again: mut samples } = first;
        let renews_sentinels = self.tracks_cells && has_scan(self.unit(), parts.body);
        let hints = Hints { anchors: self.anchors(before, parts.stmt), renews_sentinels };
        // A partition's first pass is stopped by the pivot, and later ones by what it swapped.
        if renews_sentinels {
            let peeled = self.rounds(samples, parts);
            out.add(peeled.out);
            samples = peeled.again;
        }
        if !samples.is_empty() {
            out.add(self.settle(before, parts, samples, &hints));
        }
        out.land(Jump::Break(parts.stmt));
        out.normal = self.join(before, std::mem::take(&mut out.normal), &hints);
        out
    }

    /// Finds an invariant that covers the samples, and returns the ways out of the loop under it.
    fn settle(&mut self, before: &State, parts: &Loop, mut samples: Vec<State>, hints: &Hints) -> Flow {
        let known_events = self.events.len();
        let scouted = self.rounds(samples.clone(), parts);
        if scouted.again.is_empty() {
            return scouted.out;
        }
        samples.extend(scouted.again);
        let mut shape = Shape::covering(self, before, &samples, hints);
        for _ in 0..MAX_ROUNDS {
            self.events.truncate(known_events);
            let heads = self.under_condition(shape.state(self), parts);
            let round = self.rounds(heads, parts);
            match round.again.iter().map(|state| shape.cover(self, state)).max().unwrap_or(Fit::Already) {
                Fit::Already => {
                    if parts.is_unbounded(self.unit()) && !shape.makes_progress(self, &round.again) {
                        self.events.push(Event::MayNotEnd);
                    }
                    return round.out;
                }
                Fit::Weakened => {}
                Fit::Misses => {
                    samples.extend(round.again);
                    shape = Shape::covering(self, before, &samples, hints);
                }
            }
        }
        self.give_up()
    }

    fn rounds(&mut self, heads: Vec<State>, parts: &Loop) -> Round {
        let mut round = Round::default();
        for head in heads {
            let mut flow = self.body(head.clone(), parts);
            flow.land(Jump::Continue(parts.stmt));
            round.out.jumps.extend(flow.jumps);
            let mut states = self.fewer(&head, flow.normal);
            for &update in parts.update {
                states = self.then(states, |machine, state| machine.discard(state, update));
            }
            states.into_iter().for_each(|state| self.decide(state, parts, &mut round));
        }
        round
    }

    fn body(&mut self, mut head: State, parts: &Loop) -> Flow {
        let StmtKind::ForEach { var, iterable, .. } = self.unit()[parts.stmt].kind else {
            return self.exec(head, parts.body);
        };
        let (slot, ty) = (self.local(var), self.typed().type_of(iterable));
        let Some(held) = head.slots.remove(&slot) else { return self.give_up() };
        let (Some(array), Some(from)) = (held.object().cloned(), ty.element()) else { return self.give_up() };
        let index = self.unknown_number(Kind::Int);
        let head = head.assuming(index.clone()).assuming(&(&array.length - &index) - 1);
        let loaded = self.load(head, &Element { array, ty, index }, false);
        let to = self.typed().var_type(var);
        let mut flow = Flow::default();
        for (mut state, value) in self.then(loaded, |machine, (state, value)| machine.convert(state, value, from, to)) {
            state.slots.insert(slot, value);
            flow.add(self.exec(state, parts.body));
        }
        flow.states().for_each(|state| drop(state.slots.insert(slot, held.clone())));
        flow
    }

    /// Sends a state round again or out of the loop.
    fn decide(&mut self, state: State, parts: &Loop, round: &mut Round) {
        let outcomes = match parts.condition {
            Some(condition) => self.test(state, condition),
            None if parts.is_unbounded(self.unit()) => vec![(state, true)],
            None => vec![(state.clone(), true), (state, false)],
        };
        for (state, holds) in outcomes {
            if holds { round.again.push(state) } else { round.out.normal.push(state) }
        }
    }

    /// Adds what a condition on locals alone says, as it has just held.
    fn under_condition(&mut self, head: State, parts: &Loop) -> Vec<State> {
        let is_tested_first = !matches!(self.unit()[parts.stmt].kind, StmtKind::DoWhile { .. });
        let Some(condition) = parts.condition.filter(|&each| is_tested_first && self.is_arithmetic(&head, each)) else {
            return vec![head];
        };
        let known_events = self.events.len();
        let outcomes = self.test(head, condition);
        self.events.truncate(known_events);
        outcomes.into_iter().filter(|outcome| outcome.1).map(|outcome| outcome.0).collect()
    }

    /// The values, before the loop, of what it compares.
    fn anchors(&mut self, before: &State, stmt: StmtId) -> Vec<Linear> {
        let unit = self.unit();
        let mut operands = Vec::new();
        unit.walk(Node::Stmt(stmt), &mut |node| {
            if let Node::Expr(expr) = node
                && let ExprKind::Binary { op, left, right } = unit[expr].kind
                && op >= BinaryOp::Eq
            {
                let is_compound = |&side: &ExprId| !matches!(unit[side].kind, ExprKind::Name(_));
                operands.extend(
                    [left, right]
                        .into_iter()
                        .filter(|side| is_compound(side) || self.typed().constant(*side).is_some()),
                );
            }
            true
        });
        operands.retain(|&operand| self.is_arithmetic(before, operand));
        let known_events = self.events.len();
        let values = self.then(operands, |machine, operand| machine.eval(before.clone(), operand));
        self.events.truncate(known_events);
        values.iter().filter_map(|outcome| outcome.1.int()).cloned().collect()
    }

    /// Whether the expression only computes with constants, lengths and locals that the state has.
    fn is_arithmetic(&self, state: &State, expr: ExprId) -> bool {
        let (unit, typed) = (self.unit(), self.typed());
        let mut is_arithmetic = true;
        unit.walk(Node::Expr(expr), &mut |node| {
            let Node::Expr(part) = node else { return false };
            is_arithmetic &= typed.constant(part).is_some()
                || match (&unit[part].kind, typed.meaning(part)) {
                    (ExprKind::Binary { .. } | ExprKind::Unary { .. } | ExprKind::Parenthesised(_), _) => {
                        typed.type_of(part).primitive().is_some()
                    }
                    (_, Meaning::Local(var)) => state.slots.contains_key(&self.local(var)),
                    (ExprKind::Name(_), Meaning::Field { field, of }) => {
                        of.is_some() && state.slots.contains_key(&Slot::Field(field))
                    }
                    (_, meaning) => meaning == Meaning::ArrayLength,
                };
            is_arithmetic && typed.constant(part).is_none()
        });
        is_arithmetic
    }
}

impl Loop<'_> {
    fn is_unbounded(&self, unit: &Unit) -> bool {
        !matches!(unit[self.stmt].kind, StmtKind::ForEach { .. })
    }
}
