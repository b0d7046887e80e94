//! Definite assignment and completion, as javac reckons them. Each answer errs towards no.

use super::constants::{may_be_constant, may_have_dead_code};
use super::graph::{Event, FlowGraph};
use super::view::View;
use crate::resolve::Completion;
use crate::syntax::{Literal, Node, StmtId, StmtKind, VarId};

impl FlowGraph {
    /// Whether every path to the statement gives the local a value.
    pub fn is_assigned_before(&self, view: View, stmt: StmtId, var: VarId) -> bool {
        let is_blank = view.unit[var].init.is_none();
        let starts_blank = |event| event == Event::Entry || (is_blank && event == Event::Declared(var));
        always_has_value(view, var)
            || !self.comes_from(&[Event::Start(stmt)], &starts_blank, &|event| event.defines(view, var))
    }

    /// A local that the statements read before they assign it, but which code in front of them cannot read. javac accepts
    /// that only in code which a constant condition makes unreachable.
    pub fn read_unassigned(&self, view: View, stmts: &[StmtId]) -> Option<VarId> {
        let (&first, &last) = (stmts.first()?, stmts.last()?);
        let span = view.unit[first].span.to(view.unit[last].span);
        let doubtful = stmts.iter().filter(|&&stmt| may_have_dead_code(view, Node::Stmt(stmt)));
        doubtful.copied().find_map(|stmt| {
            let mut vars: Vec<VarId> = view.outer_mentions(Node::Stmt(stmt)).iter().map(|each| each.var).collect();
            vars.sort_unstable();
            vars.dedup();
            let is_needed =
                |var| self.is_live_into(view, stmt, var) || !view.assigned_in(Node::Stmt(stmt)).contains(&var);
            vars.into_iter().find(|&var| {
                !view.is_declared_in(var, span) && !self.is_assigned_before(view, first, var) && is_needed(var)
            })
        })
    }
}

/// Whether the local has a value wherever it is in scope. A `switch` can jump over the initialiser of one in its arms.
pub fn always_has_value(view: View, var: VarId) -> bool {
    let Some(Node::Stmt(declaration)) = view.unit[var].parent else { return true };
    let is_in_arm = match view.unit[declaration].parent {
        Some(Node::Stmt(outer)) => matches!(view.unit[outer].kind, StmtKind::Switch(_)),
        outer => matches!(outer, Some(Node::Expr(_))),
    };
    !matches!(view.unit[declaration].kind, StmtKind::Local(_)) || (view.unit[var].init.is_some() && !is_in_arm)
}

/// Whether code may stand after the statement.
pub fn completes(view: View, stmt: StmtId) -> bool {
    let may_be_true =
        |condition| view.typed.constant(condition) != Some(Literal::Boolean(false)) && may_be_constant(view, condition);
    Completion::under(view.unit, Node::Stmt(stmt), Box::new(may_be_true)).completes(stmt)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::flow::sample::Sample;

    fn reads_unassigned(body: &str) -> bool {
        Sample::ask(body, |graph, view, stmt, _| graph.read_unassigned(view, &[stmt]).is_some())
    }

    #[test]
    fn a_read_under_a_false_constant_proves_no_assignment() {
        assert!(reads_unassigned("int x; if (OFF) x = 1; here: if (OFF && x > 0) use(1);"));
        assert!(reads_unassigned("int x; here: if (S != \"s\") use(x);"));
        assert!(reads_unassigned("switch (n) { case 0: int x = 1; break; default: here: if (OFF) use(x); }"));
    }

    #[test]
    fn a_local_that_every_path_assigns_can_be_read() {
        assert!(!reads_unassigned("int x; if (c) x = 1; else x = 2; here: if (OFF) use(x);"));
        assert!(!reads_unassigned("int x; here: { x = 1; if (OFF) use(x); }"));
    }

    #[test]
    fn a_loop_on_what_may_be_a_constant_does_not_complete() {
        let completes = |body| Sample::ask(body, |_, view, stmt, _| completes(view, stmt));
        assert!(!completes("int x; here: while (S == \"s\") use(1);"));
        assert!(!completes("int x; here: while (Missing.ON) use(1);"));
        assert!(completes("int x; here: while (true) break here;"));
    }
}
