//! Whether a statement can complete normally. The scope of pattern variables and the shape of lambdas depend on it.
//!
//! Valid code has no unreachable statement, so only the last of a block matters.

use super::constant::fold;
use crate::syntax::{ExprId, ExprKind, Literal, Node, StmtId, StmtKind, Switch, Unit};
use rustc_hash::{FxHashMap, FxHashSet};
use std::cell::OnceCell;

pub struct Completion<'a> {
    unit: &'a Unit,
    /// The code that is asked about. `None` for the whole file.
    root: Option<Node>,
    is_true: Box<dyn Fn(ExprId) -> bool + 'a>,
    completes: FxHashMap<StmtId, bool>,
    /// The statements that a `break` (true) or a `continue` (false) refers to.
    targets: OnceCell<FxHashSet<(Node, bool)>>,
}

impl<'a> Completion<'a> {
    /// Before names are resolved, only a condition made of literals is known to be true.
    pub(super) fn new(unit: &'a Unit) -> Completion<'a> {
        fn value(unit: &Unit, expr: ExprId) -> Option<Literal> {
            fold(unit, expr, &mut |operand| value(unit, operand))
        }
        let is_true = Box::new(|condition| value(unit, condition) == Some(Literal::Boolean(true)));
        Completion { unit, root: None, is_true, completes: FxHashMap::default(), targets: OnceCell::new() }
    }

    /// For the statements under `root`. `is_true` tells the conditions that are the constant `true`.
    pub fn under(unit: &'a Unit, root: Node, is_true: Box<dyn Fn(ExprId) -> bool + 'a>) -> Completion<'a> {
        Completion { root: Some(root), is_true, ..Completion::new(unit) }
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
            StmtKind::While { condition, .. } => !(self.is_true)(*condition),
            StmtKind::For { condition, .. } => condition.is_some_and(|condition| !(self.is_true)(condition)),
            StmtKind::DoWhile { body, condition } => {
                !(self.is_true)(*condition) && (self.completes(*body) || self.is_target(stmt, false))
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

    fn is_target(&self, stmt: StmtId, of_break: bool) -> bool {
        let targets = self.targets.get_or_init(|| {
            let mut targets = FxHashSet::default();
            let mut note = |stmt: StmtId| {
                if let kind @ (StmtKind::Break(_) | StmtKind::Continue(_)) = &self.unit[stmt].kind {
                    targets.extend(self.unit.jump_target(stmt).map(|it| (it, matches!(kind, StmtKind::Break(_)))));
                }
            };
            match self.root {
                None => self.unit.stmts.iter().for_each(|(stmt, _)| note(stmt)),
                Some(root) => self.unit.walk(root, &mut |node| {
                    let Node::Stmt(stmt) = node else { return false };
                    note(stmt);
                    true
                }),
            }
            targets
        });
        targets.contains(&(Node::Stmt(stmt), of_break))
    }
}
