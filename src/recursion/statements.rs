//! Running statements.

use super::machine::Machine;
use super::shape::Hints;
use super::state::{Slot, State};
use crate::syntax::{ExprId, Node, StmtId, StmtKind, VarId};

/// More paths than this are joined between two statements.
const MAX_PATHS: usize = 6;

/// The states in which a statement ends.
#[derive(Default)]
pub struct Flow {
    pub normal: Vec<State>,
    pub jumps: Vec<(Jump, State)>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Jump {
    Break(StmtId),
    Continue(StmtId),
    Return,
}

impl Flow {
    pub fn of(normal: Vec<State>) -> Flow {
        Flow { normal, jumps: Vec::new() }
    }

    pub fn add(&mut self, other: Flow) {
        self.normal.extend(other.normal);
        self.jumps.extend(other.jumps);
    }

    /// Makes one kind of jump land here.
    pub fn land(&mut self, jump: Jump) {
        self.normal.extend(self.jumps.extract_if(.., |each| each.0 == jump).map(|each| each.1));
    }

    pub fn states(&mut self) -> impl Iterator<Item = &mut State> {
        self.normal.iter_mut().chain(self.jumps.iter_mut().map(|each| &mut each.1))
    }
}

impl Machine<'_> {
    pub fn exec(&mut self, state: State, stmt: StmtId) -> Flow {
        if !self.step() {
            return Flow::default();
        }
        match &self.unit()[stmt].kind {
            StmtKind::Empty => Flow::of(vec![state]),
            StmtKind::Block(stmts) => {
                let flow = self.exec_all(state, stmts);
                self.leave_scope(flow, stmt)
            }
            StmtKind::Local(vars) => Flow::of(
                vars.iter().fold(vec![state], |states, &var| self.then(states, |m, state| m.declare(state, var))),
            ),
            StmtKind::Expr(expr) => Flow::of(self.discard(state, *expr)),
            StmtKind::If { condition, then, otherwise } => self.branch(state, *condition, *then, *otherwise),
            StmtKind::While { .. } | StmtKind::DoWhile { .. } | StmtKind::For { .. } | StmtKind::ForEach { .. } => {
                let flow = self.exec_loop(state, stmt);
                self.leave_scope(flow, stmt)
            }
            StmtKind::Labeled { body, .. } => {
                let mut flow = self.exec(state, *body);
                flow.land(Jump::Break(stmt));
                flow
            }
            StmtKind::Break(_) => self.jump(state, stmt, Jump::Break),
            StmtKind::Continue(_) => self.jump(state, stmt, Jump::Continue),
            StmtKind::Return(value) => self.leave(state, *value),
            StmtKind::Throw(thrown) => {
                self.discard(state, *thrown).iter().for_each(|state| self.may_throw(state));
                Flow::default()
            }
            StmtKind::Assert { condition, message } => self.assertion(state, *condition, *message),
            _ => self.give_up(),
        }
    }

    pub fn exec_all(&mut self, state: State, stmts: &[StmtId]) -> Flow {
        let mut ancestor = state.clone();
        let mut flow = Flow::of(vec![state]);
        for &stmt in stmts {
            let states = self.fewer(&ancestor, std::mem::take(&mut flow.normal));
            if let [only] = states.as_slice() {
                ancestor = only.clone();
            }
            for state in states {
                flow.add(self.exec(state, stmt));
            }
        }
        flow
    }

    /// Evaluates an expression for its effects.
    pub fn discard(&mut self, state: State, expr: ExprId) -> Vec<State> {
        self.eval(state, expr).into_iter().map(|outcome| outcome.0).collect()
    }

    /// Drops repeated states, and joins them if there are still too many.
    pub fn fewer(&mut self, ancestor: &State, states: Vec<State>) -> Vec<State> {
        let mut distinct: Vec<State> = Vec::new();
        for state in states {
            if !distinct.contains(&state) {
                distinct.push(state);
            }
        }
        if distinct.len() > MAX_PATHS { self.join(ancestor, distinct, &Hints::default()) } else { distinct }
    }

    fn declare(&mut self, state: State, var: VarId) -> Vec<State> {
        let (slot, ty) = (self.local(var), self.typed().var_type(var));
        let outcomes = match self.unit()[var].init {
            Some(init) => self.eval_as(state, init, ty),
            None => vec![(state, self.unknown(ty))],
        };
        let bind = |(mut state, value): (State, _)| {
            state.slots.insert(slot, value);
            state
        };
        outcomes.into_iter().map(bind).collect()
    }

    fn leave_scope(&self, mut flow: Flow, scope: StmtId) -> Flow {
        let (unit, depth) = (self.unit(), self.frames.len());
        let is_inside = |slot: &Slot| matches!(*slot, Slot::Local(at, var) if at == depth && unit[scope].span.contains(unit[var].name_span));
        flow.states().for_each(|state| state.slots.retain(|slot, _| !is_inside(slot)));
        flow
    }

    fn branch(&mut self, state: State, condition: ExprId, then: StmtId, otherwise: Option<StmtId>) -> Flow {
        let mut flow = Flow::default();
        for (state, holds) in self.test(state, condition) {
            match if holds { Some(then) } else { otherwise } {
                Some(stmt) => flow.add(self.exec(state, stmt)),
                None => flow.normal.push(state),
            }
        }
        flow
    }

    fn jump(&self, state: State, stmt: StmtId, kind: fn(StmtId) -> Jump) -> Flow {
        match self.unit().jump_target(stmt) {
            Some(Node::Stmt(target)) => Flow { normal: vec![], jumps: vec![(kind(target), state)] },
            _ => self.give_up(),
        }
    }

    fn leave(&mut self, state: State, value: Option<ExprId>) -> Flow {
        let Some(value) = value else { return Flow { normal: vec![], jumps: vec![(Jump::Return, state)] } };
        let (slot, ty) = (Slot::Result(self.frames.len()), self.program.method(self.frame().method).result);
        let returned = |(mut state, value): (State, _)| {
            state.slots.insert(slot, value);
            (Jump::Return, state)
        };
        Flow { normal: vec![], jumps: self.eval_as(state, value, ty).into_iter().map(returned).collect() }
    }

    /// Assertions may be on or off.
    fn assertion(&mut self, state: State, condition: ExprId, message: Option<ExprId>) -> Flow {
        let mut normal = vec![state.clone()];
        for (state, holds) in self.test(state, condition) {
            if holds {
                normal.push(state);
                continue;
            }
            let failed = match message {
                Some(message) => self.discard(state, message),
                None => vec![state],
            };
            failed.iter().for_each(|state| self.may_throw(state));
        }
        Flow::of(normal)
    }
}
