//! Whether a part may start before the code in front of it.

use super::callees::{calls_in, is_arithmetic, is_call_of};
use super::calls;
use super::contract::Contract;
use crate::arith::poly::Poly;
use crate::cost::FORK_WORK;
use crate::dependence::exceptions::{ends_soon, might_hang, state_would_differ};
use crate::dependence::graph::{Edge, Graph, Kind, Search};
use crate::dependence::statements::{self, Step};
use crate::dependence::{alias, open};
use crate::effects::summary::{Cause, Cost, Hazard, Summary};
use crate::effects::{Piece, Speculation};
use crate::guard::Guard;
use crate::guard::Refusal;
use crate::guard::scope::Scope;
use crate::report::Reason;
use crate::resolve::MethodId;
use crate::syntax::{ExprKind, Node};

/// What is known beside the summaries of the pieces.
#[derive(Clone, Copy)]
pub enum Basis<'a> {
    Summaries,
    /// The pieces are in a method that can be stopped at its calls to itself. `ends` tells whether all else in it ends.
    Recursion {
        ends: &'a dyn Fn() -> bool,
        /// Its entry has a guard on its open calls.
        asks: bool,
    },
    /// The same, for an overridable method that only reads as long as every receiver has exactly its class.
    ExactReader {
        ends: &'a dyn Fn() -> bool,
    },
    /// The pieces are in a method that keeps this contract.
    Ranges(MethodId, &'a Contract),
}

/// The code concerned, each list in order.
pub struct Question {
    pub overtaken: Vec<Piece>,
    /// Evaluated once more, to tell whether the part will be reached.
    pub conditions: Vec<Piece>,
    pub part: Vec<Piece>,
}

#[derive(Clone, Default)]
pub struct Permit {
    pub guard: Guard,
    pub traits: Traits,
    pub overtaken_cost: Cost,
    pub cost: Cost,
}

/// What the run-time support must know of the parts.
#[derive(Clone, Copy, Default)]
pub struct Traits {
    pub writes: bool,
    /// A handler could see what they write.
    pub writes_visibly: bool,
    /// One may take any time on input for which the original throws first.
    pub may_not_end: bool,
}

impl Traits {
    pub fn and(self, other: Traits) -> Traits {
        Traits {
            writes: self.writes || other.writes,
            writes_visibly: self.writes_visibly || other.writes_visibly,
            may_not_end: self.may_not_end || other.may_not_end,
        }
    }
}

impl Basis<'_> {
    pub fn ask(self, scope: &Scope, question: &Question) -> Result<Permit, Refusal> {
        let scope = &scope.checking_any_receiver();
        let pieces = [question.overtaken.as_slice(), &question.conditions, &question.part].concat();
        pieces.iter().try_for_each(|piece| statements::refuse_fixed(scope, piece.node()))?;
        let (first_early, first_of_part) = (question.overtaken.len(), pieces.len() - question.part.len());
        // Most pairs share a local, and that takes no inference to see.
        let unread: Vec<_> = pieces.iter().map(|piece| Step::unread(scope, piece.node())).collect();
        for later in unread[first_early..].iter().filter(|_| !matches!(self, Basis::Ranges(..))) {
            unread[..first_early]
                .iter()
                .try_for_each(|earlier| statements::locals_independent(scope, earlier, later))?;
        }
        let independent = |first: &Step, second: &Step| match self {
            Basis::Ranges(method, contract) => Vec::from_iter(Edge::of_order(
                Kind::Output,
                apart(scope, method, contract, first, second).map(|()| Guard::default()),
            )),
            _ => statements::data_edges(scope, first, second, Search::UntilRefused),
        };
        // The conditions are tested again in their place, while the part may be running.
        let passed_by = |position| if position < first_of_part { first_early } else { first_of_part };
        let overtakes = |a, b| b >= first_early && a < passed_by(b);
        let graph = Graph::in_sequence(self.analyse(scope, &pieces)?, overtakes, independent);
        let steps: Vec<&Step> = (0..pieces.len()).map(|position| graph.node(position)).collect();
        let (overtaken, part) = (&steps[..first_early], &steps[first_of_part..]);

        let mut permit = Permit::default();
        for position in first_early..pieces.len() {
            permit.guard.add(graph.passes(0..passed_by(position), position)?);
        }
        for condition in &steps[first_early..first_of_part] {
            permit.guard.add(repeatable(scope, condition)?);
        }
        overtaken.iter().for_each(|step| permit.overtaken_cost.add(&cost_of(step)));
        part.iter().for_each(|step| permit.cost.add(&cost_of(step)));
        self.mind_exceptions(scope, overtaken, part, &mut permit)?;
        if matches!(self, Basis::Summaries) && question.conditions.is_empty() {
            calls::let_write(scope, [overtaken, part], &mut permit)?;
        }
        Ok(permit)
    }

    pub fn analyse(self, scope: &Scope, pieces: &[Piece]) -> Result<Vec<Step>, Refusal> {
        let Basis::ExactReader { .. } = self else {
            let steps = statements::analyse(&scope.checking_any_receiver(), pieces, Speculation::LikelyClasses);
            let mut unasked = steps.iter().flat_map(|step| &step.summary.open_calls);
            return match unasked.find(|_| matches!(self, Basis::Recursion { asks: false, .. })) {
                Some(call) => Err(open::refusal(scope, call, "may run code that Plait cannot see")),
                None => Ok(steps),
            };
        };
        let mut steps = statements::analyse(scope, pieces, Speculation::None);
        for step in &mut steps {
            let Some(open) = step.summary.open_calls.first().map(|call| call.cause.clone()) else { continue };
            (step.understood, step.no_throw) = (Ok(Guard::default()), Err(open.clone()));
            step.summary = Summary { open_calls: Vec::new(), ..step.summary.without_arithmetic() };
            step.summary.add_hazard(Hazard::Recurses, open);
        }
        // The summaries miss what the open calls read, so not even a new object may be written.
        match steps.iter().find_map(|step| step.summary.writes().next()) {
            Some(write) => Err(Refusal::new(
                Reason::OpenCall,
                format!("an override may read what {} writes", scope.describe(&write.cause)),
            )),
            None => Ok(steps),
        }
    }

    /// Whether code that may go on for long can be stopped.
    pub fn can_stop(self) -> bool {
        match self {
            Basis::Summaries => false,
            Basis::Recursion { ends, .. } | Basis::ExactReader { ends } => ends(),
            Basis::Ranges(_, contract) => contract.loops_end,
        }
    }

    fn mind_exceptions(
        self,
        scope: &Scope,
        overtaken: &[&Step],
        part: &[&Step],
        permit: &mut Permit,
    ) -> Result<(), Refusal> {
        let writes = || part.iter().flat_map(|step| step.summary.writes());
        let visible =
            writes().find(|access| !alias::dies_with_a_throw(scope, &access.object)).map(|access| &access.cause);
        permit.traits =
            Traits { writes: writes().next().is_some(), writes_visibly: visible.is_some(), may_not_end: false };
        if let Some(write) = seen_local(scope, part) {
            permit.guard.add(no_throw(part).map_err(|thrower| state_would_differ(scope, thrower, &write))?);
        }
        let endless = part.iter().find_map(|step| step.summary.endless());
        let short = || {
            let mut each = part.iter().map(|step| ends_soon(scope, &step.summary, None));
            each.try_fold(Guard::default(), |all, each| each.map(|each| all.and(each)))
        };
        if let Basis::Ranges(_, contract) = self {
            // After a throw the shadows are dropped, once every part has stopped.
            if contract.may_throw {
                let hangs = |lengthy: &Cause| might_hang(scope, &scope.cause(overtaken[0].node), lengthy);
                endless.filter(|_| !contract.loops_end).map_or(Ok(()), |endless| Err(hangs(endless)))?;
                permit.guard.add(short().map_err(|lengthy| hangs(&lengthy))?);
            }
            return Ok(());
        }
        let quiet = no_throw(overtaken);
        if quiet.as_ref().is_ok_and(Guard::is_empty) {
            return Ok(());
        }
        if part.iter().any(|step| !step.summary.rounds.is_empty()) {
            let or_short = |thrower| short().map_err(|lengthy| might_hang(scope, thrower, &lengthy));
            permit.guard.add(quiet.clone().or_else(or_short)?);
        }
        match (quiet, endless.filter(|_| !self.can_stop()), visible.filter(|_| !scope.is_relaxed)) {
            (_, None, None) => permit.traits.may_not_end = endless.is_some(),
            (Ok(guard), ..) => permit.guard.add(guard),
            (Err(thrower), Some(endless), _) => return Err(might_hang(scope, thrower, endless)),
            (Err(thrower), None, Some(write)) => return Err(state_would_differ(scope, thrower, write)),
        }
        Ok(())
    }
}

/// A recursion or an open call may take any time, so it counts as enough to be measured.
fn cost_of(step: &Step) -> Cost {
    match step.summary.hazard(Hazard::Recurses).is_some() || !step.summary.open_calls.is_empty() {
        true => Cost { operations: Poly::constant(FORK_WORK), is_guess: true },
        false => step.summary.cost.clone(),
    }
}

fn no_throw<'s>(steps: &[&'s Step]) -> Result<Guard, &'s Cause> {
    steps.iter().try_fold(Guard::default(), |guard, step| Ok(guard.and(step.no_throw.as_ref()?.clone())))
}

/// An assignment to a local that a handler could see. A part that throws hands no local back.
fn seen_local(scope: &Scope, part: &[&Step]) -> Option<Cause> {
    let mut mentions = part.iter().flat_map(|step| &step.mentions).filter(|_| !scope.is_relaxed);
    let seen = mentions.find(|mention| mention.assignment.is_some() && scope.outlives_a_throw(mention.var))?;
    Some(scope.cause(Node::Expr(seen.at)))
}

/// The guard under which a condition can be evaluated an extra time.
fn repeatable(scope: &Scope, condition: &Step) -> Result<Guard, Refusal> {
    let mut binds = false;
    scope.view.walk_executed(condition.node, &mut |node| {
        binds |= matches!(node, Node::Expr(expr) if matches!(scope.view.unit[expr].kind, ExprKind::InstanceOf { pattern: Some(_), .. }));
    });
    let is_inert = !binds
        && condition.summary.writes().next().is_none()
        && condition.summary.endless().is_none()
        && condition.mentions.iter().all(|mention| mention.assignment.is_none());
    let guard = condition.no_throw.as_ref().ok().filter(|_| is_inert).cloned();
    guard.ok_or_else(|| {
        Refusal::new(
            Reason::Unsupported,
            format!("{} cannot be tested early", scope.describe(&scope.cause(condition.node))),
        )
    })
}

/// Under a range contract: the pieces touch the arrays only through recursive calls, whose ranges do not meet.
fn apart(scope: &Scope, method: MethodId, contract: &Contract, first: &Step, second: &Step) -> Result<(), Refusal> {
    let view = scope.view;
    statements::locals_independent(scope, first, second)?;
    let mut direct = None;
    for step in [first, second] {
        view.walk_executed(step.node, &mut |node| {
            let touches = match node {
                Node::Expr(expr) => match view.unit[expr].kind {
                    ExprKind::Call(_) => !is_call_of(view, expr, method) && !is_arithmetic(scope.program, view, expr),
                    ExprKind::Index { .. } | ExprKind::New(_) => true,
                    _ => false,
                },
                _ => view.is_loop(node),
            };
            direct = direct.or(touches.then_some(node));
        });
    }
    let [earlier, later] = [first, second].map(|step| calls_in(view, step.node));
    let overlap = contract.overlapping.iter().find(|(a, b)| earlier.contains(a) && later.contains(b));
    let (one, other) = match (direct, overlap) {
        (_, Some(&(a, b))) => (Node::Expr(a), Node::Expr(b)),
        (Some(node), _) if view.unit.span(first.node).contains(view.unit.span(node)) => (node, second.node),
        (Some(node), _) => (first.node, node),
        (None, None) => return Ok(()),
    };
    let (one, other) = (scope.cause(one), scope.cause(other));
    let message = format!("{} and {} may touch the same elements", scope.describe(&one), scope.describe(&other));
    Err(Refusal::new(Reason::MayAlias, message).noting(&one, "this range").noting(&other, "may meet this one"))
}
