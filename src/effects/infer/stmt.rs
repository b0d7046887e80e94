//! Statements.

use super::state::State;
use super::{Jump, Walker};
use crate::effects::hopes::Stop;
use crate::effects::summary::{Hazard, Reference, Value};
use crate::flow::block::declared;
use crate::resolve::Type;
use crate::syntax::{ExprId, ExprKind, Node, Resource, StmtId, StmtKind, Try, VarId};

impl Walker<'_, '_> {
    pub(super) fn stmt(&mut self, stmt: StmtId) {
        if self.is_done() {
            return;
        }
        let view = self.view();
        if let Some(fallback) = self.effects.marks(view.file).fallback(view.unit, stmt) {
            return self.block(fallback);
        }
        if self.is_given(Node::Stmt(stmt)) {
            return self.forget(&[view.assigned_in(Node::Stmt(stmt)), declared(view, &[stmt])].concat());
        }
        let span = view.unit[stmt].span;
        match &view.unit[stmt].kind {
            StmtKind::Empty | StmtKind::Class(_) => {}
            StmtKind::Block(stmts) => self.block(stmts),
            StmtKind::Local(vars) => vars.iter().for_each(|&var| self.declare(var)),
            StmtKind::Expr(expr) => drop(self.eval(*expr)),
            &StmtKind::If { condition, then, otherwise } => {
                self.choose(condition, |walker, side| {
                    if side { Some(then) } else { otherwise }.map(|stmt| walker.stmt(stmt))
                });
            }
            StmtKind::While { .. } | StmtKind::For { .. } => self.plain_loop(stmt),
            &StmtKind::DoWhile { body, condition } => self.do_while(stmt, body, condition),
            &StmtKind::ForEach { var, iterable, .. } => self.for_each(stmt, var, iterable),
            StmtKind::Labeled { body, .. } => self.stmt(*body),
            StmtKind::Break(_) => self.jump(view.unit.jump_target(stmt), false, Value::Unknown),
            StmtKind::Continue(_) => self.jump(view.unit.jump_target(stmt), true, Value::Unknown),
            &StmtKind::Yield(value) => self.yield_value(stmt, value),
            &StmtKind::Return(value) => {
                let value = value.map_or(Value::Unknown, |value| self.eval_as(value, self.result_type(stmt)));
                self.jump(None, false, value);
            }
            &StmtKind::Throw(exception) => {
                // A recursion always ends, and one that only builds the message is taken to end soon.
                let recursed = self.out.hazard(Hazard::Recurses).is_some();
                self.enter_exceptional(Stop::Before(stmt));
                self.eval(exception);
                self.out.hazards.retain(|hazard| recursed || hazard.0 < Hazard::Recurses);
                self.hazard(Hazard::Throws, &self.cause(span));
                self.take_state();
            }
            &StmtKind::Assert { condition, message } => self.assertion(stmt, condition, message),
            StmtKind::Switch(switch) => self.switch(switch, Node::Stmt(stmt)),
            &StmtKind::Synchronized { lock, body } => {
                let (object, cause) = (self.eval(lock).reference(), self.cause_at(lock));
                self.require_non_null(&object, &cause);
                self.hazard(Hazard::Synchronises, &cause);
                self.stmt(body);
            }
            StmtKind::Try(attempt) => self.attempt(stmt, attempt),
        }
        if !self.frame.jumps.is_empty() {
            self.land(Some(Node::Stmt(stmt)), false);
        }
    }

    pub(super) fn is_given(&self, node: Node) -> bool {
        self.frame.context == 0 && self.given.nodes.contains(&node)
    }

    pub(super) fn block(&mut self, stmts: &[StmtId]) {
        stmts.iter().for_each(|&stmt| self.stmt(stmt));
        self.leave_scope(stmts);
    }

    /// Drops the locals that these statements declare.
    pub(super) fn leave_scope(&mut self, stmts: &[StmtId]) {
        for &stmt in stmts {
            if let StmtKind::Local(vars) = &self.view().unit[stmt].kind {
                vars.iter().for_each(|var| drop(self.state.vars.remove(var)));
            }
        }
    }

    fn declare(&mut self, var: VarId) {
        let view = self.view();
        match view.unit[var].init {
            Some(init) => {
                let value = self.eval_as(init, view.typed.var_type(var));
                self.write_local(var, value);
            }
            None => drop(self.state.vars.remove(&var)),
        }
    }

    pub(super) fn jump(&mut self, target: Option<Node>, is_continue: bool, mut value: Value) {
        if let Value::Reference(reference) = &mut value {
            reference.is_non_null = self.is_non_null(reference);
        }
        if !self.state.is_dead {
            self.doubt += 1;
            let state = self.take_state();
            self.frame.jumps.push(Jump { target, is_continue, state, value });
        }
    }

    /// Joins the jumps to `target` into the current state, and returns the join of their values.
    pub(super) fn land(&mut self, target: Option<Node>, is_continue: bool) -> Option<Value> {
        let arrivals: Vec<_> =
            self.frame.jumps.extract_if(.., |jump| jump.target == target && jump.is_continue == is_continue).collect();
        self.doubt -= arrivals.len() as u32;
        arrivals.into_iter().fold(None, |all, jump| {
            self.join(jump.state);
            Some(all.map_or_else(|| jump.value.clone(), |all| self.join_values(&all, &jump.value)))
        })
    }

    fn yield_value(&mut self, stmt: StmtId, value: ExprId) {
        let target = self.view().unit.jump_target(stmt);
        let value = match target {
            Some(Node::Expr(switch)) => self.eval_as(value, self.view().typed.type_of(switch)),
            _ => self.eval(value),
        };
        self.jump(target, false, value);
    }

    /// What a `return` converts its value to. A lambda's result type is erased, so it may unbox unseen.
    fn result_type(&self, stmt: StmtId) -> Type {
        let view = self.view();
        let owner = view.unit.ancestors(Node::Stmt(stmt)).find_map(|node| match node {
            Node::Method(method) => Some(Some(view.typed.method(method))),
            Node::Expr(expr) if matches!(view.unit[expr].kind, ExprKind::Lambda { .. }) => {
                Some(view.typed.type_of(expr).class().and_then(|class| self.program.functional_method(class)))
            }
            _ => None,
        });
        owner.flatten().map_or(Type::UNKNOWN, |method| self.program.method(method).result)
    }

    fn assertion(&mut self, stmt: StmtId, condition: ExprId, message: Option<ExprId>) {
        let disabled = self.state.clone();
        self.enter_exceptional(Stop::Asserting(condition));
        self.asserts += 1;
        let cause = self.cause(self.view().unit[stmt].span);
        self.measured(|walker| {
            let failed = walker.perhaps(|walker| walker.test(condition));
            let passed = std::mem::replace(&mut walker.state, failed);
            walker.hazard(Hazard::Throws, &cause);
            if let Some(message) = message {
                let value = walker.eval(message);
                walker.stringify(&value, message);
            }
            walker.state = passed;
        });
        self.asserts -= 1;
        self.join(disabled);
    }

    /// A handler may start from any point of the block, so it knows nothing that the block changes.
    fn attempt(&mut self, stmt: StmtId, attempt: &Try) {
        let view = self.view();
        let assigned = view.assigned_in(Node::Stmt(stmt));
        let mut interrupted = State { stored: Vec::new(), has_recursed: true, ..self.state.clone() };
        std::mem::swap(&mut self.state, &mut interrupted);
        self.forget(&assigned);
        std::mem::swap(&mut self.state, &mut interrupted);
        let earlier_jumps = self.frame.jumps.len();

        self.perhaps(|walker| {
            let resources: Vec<_> = attempt.resources.iter().map(|&resource| walker.open(resource)).collect();
            let closes = |walker: &mut Self| {
                resources.iter().for_each(|(object, ty)| walker.close(object, *ty, view.unit[stmt].span));
            };
            walker.stmt(attempt.body);
            let mut completed = walker.take_state();
            if !resources.is_empty() {
                walker.state = interrupted.clone();
                closes(walker);
                walker.take_state();
                completed.stored.clear();
                walker.frame.jumps[earlier_jumps..].iter_mut().for_each(|jump| jump.state.stored.clear());
            }
            walker.pass_stops_on(attempt);
            for catch in &attempt.catches {
                walker.state = interrupted.clone();
                walker.write_local(catch.var, Value::Unknown);
                walker.enter_exceptional(Stop::Before(catch.body));
                walker.measured(|walker| walker.stmt(catch.body));
                walker.state.gates.truncate(interrupted.gates.len());
                walker.join(completed);
                completed = walker.take_state();
            }
            walker.state = completed;
        });

        if let Some(finally) = attempt.finally {
            let completes = !self.state.is_dead;
            let leaving = self.frame.jumps.len();
            self.state = interrupted;
            self.stmt(finally);
            let after = self.take_state();
            self.frame.jumps[earlier_jumps..leaving].iter_mut().for_each(|jump| jump.state = after.clone());
            if completes {
                self.state = after;
            }
        }
    }

    fn open(&mut self, resource: Resource) -> (Reference, Type) {
        match resource {
            Resource::Declared(var) => {
                self.declare(var);
                (self.read_local(var).reference(), self.view().typed.var_type(var))
            }
            Resource::Existing(expr) => (self.eval(expr).reference(), self.view().typed.type_of(expr)),
        }
    }
}
