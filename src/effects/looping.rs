//! Whether a method runs a loop, as far as the text shows. This is far cheaper to know than its summary.

use super::Effects;
use crate::flow::induction::parts;
use crate::flow::view::View;
use crate::resolve::{Body, MethodId};
use crate::syntax::{ExprKind, Node, StmtKind};
use std::sync::PoisonError;

/// How many calls deep a loop still counts.
const DEPTH: u8 = 2;

impl Effects<'_> {
    /// A call of itself counts as a loop, and building an exception does not.
    pub fn runs_a_loop(&self, method: MethodId) -> bool {
        self.loops_within(method, DEPTH)
    }

    fn loops_within(&self, method: MethodId, depth: u8) -> bool {
        let Body::Source(file, decl) = self.program.method(method).body else { return false };
        if let Some(&known) = self.looping.read().unwrap_or_else(PoisonError::into_inner).get(&(method, depth)) {
            return known;
        }
        let view = View::of(self.program, file);
        let mut found = false;
        view.unit.walk(Node::Method(decl), &mut |node| {
            found = found
                || match node {
                    Node::Stmt(stmt) if matches!(view.unit[stmt].kind, StmtKind::Throw(_)) => return false,
                    Node::Stmt(stmt) => {
                        parts(view, stmt).is_some() || matches!(view.unit[stmt].kind, StmtKind::DoWhile { .. })
                    }
                    Node::Expr(expr)
                        if matches!(view.unit[expr].kind, ExprKind::Lambda { .. } | ExprKind::MethodRef { .. }) =>
                    {
                        return false;
                    }
                    Node::Expr(expr) => matches!(view.typed.callees(expr), [callee]
                        if callee.method == method || (depth > 0 && self.loops_within(callee.method, depth - 1))),
                    Node::Class(_) => return false,
                    _ => false,
                };
            !found
        });
        self.looping.write().unwrap_or_else(PoisonError::into_inner).insert((method, depth), found);
        found
    }
}
