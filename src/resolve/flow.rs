//! Whether a statement can complete normally. The scope of pattern variables and the shape of lambdas depend on it.
//!
//! Valid code has no unreachable statement, so only the last of a block matters.

use super::constant::fold;
use crate::syntax::{ExprId, ExprKind, Literal, Node, StmtId, StmtKind, Switch, Unit};
use rustc_hash::{FxHashMap, FxHashSet};
use std::cell::OnceCell;

pub struct Flow<'a> {
    unit: &'a Unit,
    completes: FxHashMap<StmtId, bool>,
    /// The statements that a `break` (true) or a `continue` (false) refers to.
    targets: OnceCell<FxHashSet<(Node, bool)>>,
}

impl<'a> Flow<'a> {
    pub fn new(unit: &'a Unit) -> Flow<'a> {
        Flow { unit, completes: FxHashMap::default(), targets: OnceCell::new() }
    }

    pub fn completes(&mut self, stmt: StmtId) -> bool {
        if let Some(&known) = self.completes.get(&stmt) {
            return known;
        }
        let completes = self.reaches_end(stmt) || self.is_target(stmt, true);
        self.completes.insert(stmt, completes);
        completes
    }

    /// Whether a `break` inside the statement leaves it.
    pub fn breaks_out(&self, stmt: StmtId) -> bool {
        let (unit, mut found) = (self.unit, false);
        unit.walk(Node::Stmt(stmt), &mut |node| {
            let Node::Stmt(inner) = node else { return false };
            if matches!(unit[inner].kind, StmtKind::Break(_)) {
                found |= unit.jump_target(inner).is_none_or(|target| unit.span(target).contains(unit[stmt].span));
            }
            !found
        });
        found
    }

    fn reaches_end(&mut self, stmt: StmtId) -> bool {
        match &self.unit[stmt].kind {
            StmtKind::Break(_)
            | StmtKind::Continue(_)
            | StmtKind::Yield(_)
            | StmtKind::Return(_)
            | StmtKind::Throw(_) => false,
            StmtKind::Block(stmts) => self.all_complete(stmts),
            StmtKind::If { then, otherwise: Some(otherwise), .. } => {
                self.completes(*then) || self.completes(*otherwise)
            }
            StmtKind::While { condition, .. } => !self.is_true(*condition),
            StmtKind::For { condition, .. } => condition.is_some_and(|condition| !self.is_true(condition)),
            StmtKind::DoWhile { body, condition } => {
                !self.is_true(*condition) && (self.completes(*body) || self.is_target(stmt, false))
            }
            StmtKind::Labeled { body, .. } | StmtKind::Synchronized { body, .. } => self.completes(*body),
            StmtKind::Switch(switch) => self.switch_reaches_end(switch),
            StmtKind::Try(attempt) => {
                (self.completes(attempt.body) || attempt.catches.iter().any(|catch| self.completes(catch.body)))
                    && attempt.finally.is_none_or(|finally| self.completes(finally))
            }
            _ => true,
        }
    }

    fn switch_reaches_end(&mut self, switch: &Switch) -> bool {
        let is_null = |&constant: &ExprId| matches!(self.unit[constant].kind, ExprKind::Literal(Literal::Null));
        let is_exhaustive = switch
            .arms
            .iter()
            .any(|arm| arm.is_default || !arm.patterns.is_empty() || arm.constants.iter().any(is_null));
        let mut exits = switch.arms.iter().rev().enumerate().filter(|(from_end, arm)| arm.is_arrow || *from_end == 0);
        !is_exhaustive || exits.any(|(_, arm)| self.all_complete(&arm.body))
    }

    fn all_complete(&mut self, stmts: &[StmtId]) -> bool {
        stmts.last().is_none_or(|&last| self.completes(last))
    }

    fn is_true(&self, condition: ExprId) -> bool {
        fn value(unit: &Unit, expr: ExprId) -> Option<Literal> {
            fold(unit, expr, &mut |operand| value(unit, operand))
        }
        value(self.unit, condition) == Some(Literal::Boolean(true))
    }

    fn is_target(&self, stmt: StmtId, of_break: bool) -> bool {
        let targets = self.targets.get_or_init(|| {
            let jumps = self
                .unit
                .stmts
                .iter()
                .filter(|(_, jump)| matches!(jump.kind, StmtKind::Break(_) | StmtKind::Continue(_)));
            jumps
                .filter_map(|(id, jump)| Some((self.unit.jump_target(id)?, matches!(jump.kind, StmtKind::Break(_)))))
                .collect()
        });
        targets.contains(&(Node::Stmt(stmt), of_break))
    }
}
