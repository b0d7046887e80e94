//! Branches that the hopeful reading takes never to run.
//!
//! A *gate* is a way into code that is likely to be rare: one value of a flag, a missing table, an `assert`, a `throw` or a
//! `catch`. When the code behind a gate turns out to do what no helper may, the walk ends there as if at a `throw`, and the
//! summary asks for a [`Stop`] at the gate.

use super::Walker;
use super::state::State;
use crate::arith::path::{Path, Root};
use crate::effects::hopes::{Hope, Stop};
use crate::effects::summary::{Cause, Check, Fact, Hazard, Part, Reference, Summary, Value, add_check};
use crate::resolve::{Meaning, Type};
use crate::source::FileId;
use crate::syntax::{BinaryOp, ExprId, ExprKind, Literal, Modifiers, Node, StmtId, StmtKind, Try, UnaryOp};

#[derive(Clone, PartialEq)]
pub(super) struct Gate {
    file: FileId,
    stop: Stop,
    /// Whose field the condition tests.
    holder: Option<Path>,
    /// The field is null, or false.
    is_unset: bool,
}

impl Gate {
    /// Whether nothing behind it is worth following.
    fn is_exceptional(&self) -> bool {
        !matches!(self.stop, Stop::When(..) | Stop::Seldom(..))
    }

    /// Whether the write looks like a table that is built on first use, or like bookkeeping under a flag.
    fn explains(&self, object: &Path, part: &Part) -> bool {
        if matches!(self.stop, Stop::Seldom(..)) {
            return matches!(part, Part::Field(_));
        }
        let is_own = |holder: &Path| {
            (matches!(part, Part::Field(_)) && (holder == object || holder.root == Root::Statics))
                || (self.is_unset && object.starts_with(holder))
        };
        self.is_exceptional() || object.root == Root::Statics || self.holder.as_ref().is_some_and(is_own)
    }
}

impl Walker<'_, '_> {
    pub(super) fn is_hoping(&self) -> bool {
        self.effects.is_hopeful()
    }

    pub(super) fn hope(&mut self, hope: Hope, cause: &Cause) {
        if self.state.is_dead || (!hope.is_remark() && self.leave_out_exceptional(cause)) {
            return;
        }
        self.note_hope(hope, cause);
    }

    /// Notes a loop that may not end, by its body.
    pub(super) fn remark_on_loop(&mut self, body: Option<StmtId>, cause: &Cause) {
        if self.is_hoping() {
            self.hope(Hope::Loops(body.map(|body| (self.view().file, body))), cause);
        }
    }

    fn note_hope(&mut self, hope: Hope, cause: &Cause) {
        if hope.is_stop() {
            self.out.add_hazard(Hazard::Throws, cause.clone());
        }
        add_check(
            &mut self.out.assumptions,
            Check { fact: Fact::Hoped(hope), is_certain: false, cause: cause.clone() },
        );
    }

    /// Keeps a handler from swallowing what a stop throws, as the code might then try again for ever.
    pub(super) fn pass_stops_on(&mut self, attempt: &Try) {
        let view = self.view();
        let is_stop = |check: &Check| matches!(&check.fact, Fact::Hoped(hope) if hope.is_stop());
        if !self.out.assumptions.iter().any(is_stop) {
            return;
        }
        let exception = self.program.find_class("java.lang.Exception").map(Type::of_class);
        for catch in &attempt.catches {
            if !exception.is_some_and(|it| self.program.is_subtype(view.typed.var_type(catch.var), it)) {
                let cause = self.cause(view.unit[catch.body].span);
                self.note_hope(Hope::Avoids(view.file, Stop::Before(catch.body)), &cause);
            }
        }
        if let Some(finally) = attempt.finally.filter(|&it| !view.jumps_out_of(Node::Stmt(it)).is_empty()) {
            self.out.add_hazard(Hazard::Unknown, self.cause(view.unit[finally].span));
        }
    }

    /// Enters code that runs only when something has gone wrong, or is being checked.
    pub(super) fn enter_exceptional(&mut self, stop: Stop) {
        if self.is_hoping() {
            self.state.gates.push(Gate { file: self.view().file, stop, holder: None, is_unset: false });
        }
    }

    /// Notes the gates of a condition with no `&&`, `||` or `!` at its top. The current state is that in which it is true.
    pub(super) fn note_gates(&mut self, condition: ExprId, otherwise: &mut State) {
        if !self.is_hoping() || self.state.is_dead || !self.only_branches(condition) {
            return;
        }
        let view = self.view();
        let is_null = |expr| matches!(view.unit[view.unit.bare(expr)].kind, ExprKind::Literal(Literal::Null));
        // What is tested, and the value of the condition when that is null or false.
        let (subject, when_unset) = match &view.unit[condition].kind {
            &ExprKind::Binary { op: op @ (BinaryOp::Eq | BinaryOp::Ne), left, right }
                if is_null(left) || is_null(right) =>
            {
                (view.unit.bare(if is_null(left) { right } else { left }), Some(op == BinaryOp::Eq))
            }
            &ExprKind::Binary { left, right, .. } if view.typed.constant(right).is_some() => {
                (view.unit.bare(left), None)
            }
            ExprKind::Name(_) | ExprKind::Field { .. } => (condition, Some(false)),
            ExprKind::Call(call) if call.args.is_empty() => (condition, None),
            _ => return,
        };
        let (holder, is_field) = match (view.typed.meaning(subject), &view.unit[subject].kind) {
            (Meaning::Field { .. }, _) => (self.holder_of(subject), true),
            (Meaning::Local(var), _) if subject == condition => match view.is_reassigned(var) {
                true => return,
                false => (None, true),
            },
            (Meaning::Local(var), _) if when_unset.is_some() => {
                let holder = self.read_local(var).reference().definite().and_then(|path| {
                    path.split_last().filter(|(_, step)| step.field().is_some()).map(|(holder, _)| holder)
                });
                let Some(holder) = holder else { return };
                (Some(holder), true)
            }
            (_, ExprKind::Call(call)) => (None, subject == condition && is_question(&call.name)),
            _ => return,
        };
        if is_field {
            for (side, state) in [(true, &mut self.state), (false, otherwise)] {
                let holder = holder.clone().filter(|_| when_unset.is_some());
                let is_unset = when_unset == Some(side);
                state.gates.push(Gate { file: view.file, stop: Stop::When(condition, side), holder, is_unset });
            }
        }
    }

    /// Notes the gates of a whole condition in a callee, where any branch may be taken for rare.
    pub(super) fn note_seldom_gates(&mut self, condition: ExprId, otherwise: &mut State) {
        let view = self.view();
        let is_plain = || {
            view.assigned_in(Node::Expr(condition)).is_empty()
                && view.declared_for_later(Node::Expr(condition)).is_empty()
        };
        if self.given.seldom_writes && !self.calls.is_empty() && !self.state.is_dead && !otherwise.is_dead && is_plain()
        {
            for side in [true, false] {
                let stop = Stop::Seldom(condition, side);
                let hope = Hope::Avoids(view.file, stop.clone());
                let is_avoided = self.given.avoided.contains(&hope);
                if is_avoided {
                    self.note_hope(hope, &self.cause_at(condition));
                }
                let state = if side { &mut self.state } else { &mut *otherwise };
                match is_avoided {
                    true => *state = State::dead(),
                    false => state.gates.push(Gate { file: view.file, stop, holder: None, is_unset: false }),
                }
            }
        }
    }

    /// Whether a walk of the callee might find that its writes are in such branches.
    pub(super) fn may_seldom_write(&self, callee: &Summary) -> bool {
        self.given.seldom_writes
            && callee.writes().any(|write| matches!(write.part, Part::Field(_)))
            && !callee.is_barrier()
    }

    /// Whether the condition picks a branch. One that keeps a loop going is usually true.
    fn only_branches(&self, condition: ExprId) -> bool {
        let unit = self.view().unit;
        let passes_on = |node: &Node| {
            matches!(*node, Node::Expr(expr) if matches!(unit[expr].kind, ExprKind::Parenthesised(_)
                | ExprKind::Unary { op: UnaryOp::Not, .. }
                | ExprKind::Binary { op: BinaryOp::And | BinaryOp::Or, .. }))
        };
        match unit.ancestors(Node::Expr(condition)).find(|node| !passes_on(node)) {
            Some(Node::Stmt(stmt)) => matches!(unit[stmt].kind, StmtKind::If { .. }),
            Some(Node::Expr(expr)) => matches!(unit[expr].kind, ExprKind::Conditional { .. }),
            _ => false,
        }
    }

    fn holder_of(&mut self, name: ExprId) -> Option<Path> {
        let view = self.view();
        let Meaning::Field { field, of } = view.typed.meaning(name) else { return None };
        let object = match view.unit[name].kind {
            _ if self.program.field(field).modifiers.contains(Modifiers::STATIC) => {
                return Some(Path::new(Root::Statics));
            }
            ExprKind::Field { target, .. } => match (view.local(target), view.typed.meaning(target)) {
                (Some(var), _) => self.read_local(var).reference(),
                (_, Meaning::This(class)) => self.instance_of(class),
                _ => return None,
            },
            _ => self.instance_of(of.unwrap_or(self.frame.class)),
        };
        object.paths.iter().find(|path| !path.is_fresh()).cloned()
    }

    /// Ends the walk of a rare branch, if this point is in one.
    pub(super) fn leave_out(&mut self, cause: &Cause) -> bool {
        self.leave_out_if(cause, |gate| !matches!(gate.stop, Stop::Seldom(..)))
    }

    pub(super) fn leave_out_exceptional(&mut self, cause: &Cause) -> bool {
        self.leave_out_if(cause, Gate::is_exceptional)
    }

    pub(super) fn leave_out_write(&mut self, object: &Reference, part: &Part, cause: &Cause) -> bool {
        self.leave_out_if(cause, |gate| object.paths.iter().any(|path| !path.is_fresh() && gate.explains(path, part)))
    }

    fn leave_out_if(&mut self, cause: &Cause, fits: impl Fn(&Gate) -> bool) -> bool {
        // A summary that has hit a limit may have dropped effects from elsewhere.
        if self.state.gates.is_empty() || self.state.is_dead || self.out.cap.is_some() {
            return false;
        }
        let is_only_way = |gate: &Gate| {
            let other = match gate.stop {
                Stop::When(condition, side) => Stop::When(condition, !side),
                Stop::Seldom(condition, side) => Stop::Seldom(condition, !side),
                _ => return false,
            };
            let other = Fact::Hoped(Hope::Avoids(gate.file, other));
            self.out.assumptions.iter().any(|check| check.fact == other)
        };
        let gates = &self.state.gates;
        let exceptional = gates.iter().find(|gate| gate.is_exceptional());
        let Some(gate) = exceptional.or_else(|| gates.iter().rfind(|gate| fits(gate) && !is_only_way(gate))).cloned()
        else {
            return false;
        };
        if !gate.is_exceptional() {
            self.left_out.get_or_insert_with(|| cause.clone());
        }
        self.note_hope(Hope::Avoids(gate.file, gate.stop), cause);
        self.take_state();
        true
    }

    /// Code that never gets past its stops is not worth trying.
    pub(super) fn refuse_if_always_stopped(&mut self, result: Value) -> Value {
        match self.left_out.take().filter(|_| self.state.is_dead && self.frame.jumps.is_empty()) {
            Some(cause) => {
                self.out.add_hazard(Hazard::Unknown, cause);
                Value::Unknown
            }
            None => result,
        }
    }
}

/// Whether a method's name says that it tells of a setting, as `isDebugEnabled` does.
fn is_question(name: &str) -> bool {
    let name = name.to_ascii_lowercase();
    ["enabled", "debug", "verbose", "trac", "logg", "profil", "initiali"].iter().any(|word| name.contains(word))
}
