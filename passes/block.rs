//! One list of statements, on its way through the passes.

use super::fuse_loops::{Candidates, Fusion};
use crate::flow::view::View;
use crate::print::extent;
use crate::source::Span;
use crate::syntax::{Node, StmtId, StmtKind};

pub struct Block<'e, 'p> {
    /// What holds the statements.
    pub parent: Node,
    pub stmts: Vec<StmtId>,
    /// False for the single statement under an `if` or a loop, which only one statement can replace.
    pub is_list: bool,
    /// Statements that an earlier pass has edited, so that they must stay where they are.
    pub pinned: Vec<StmtId>,
    /// Loops out of which a call was hoisted, which makes their estimated cost too high.
    pub lightened: Vec<StmtId>,
    /// What could be fused, once a pass has asked.
    pub candidates: Option<Candidates<'e, 'p>>,
    /// What will be fused. The edits are made last, as a fork may still join them.
    pub fusions: Vec<Fusion<'e, 'p>>,
}

impl Block<'_, '_> {
    pub fn new(parent: Node, stmts: Vec<StmtId>, is_list: bool) -> Self {
        Block {
            parent,
            stmts,
            is_list,
            pinned: Vec::new(),
            lightened: Vec::new(),
            candidates: None,
            fusions: Vec::new(),
        }
    }

    /// Whether it is a block in braces, outside which its declarations mean nothing.
    pub fn is_braced(&self, view: View) -> bool {
        self.is_list && matches!(self.parent, Node::Stmt(stmt) if matches!(view.unit[stmt].kind, StmtKind::Block(_)))
    }

    /// The statement at this position with its comments.
    pub fn extent(&self, view: View, position: usize) -> Span {
        let span = |position: usize| self.stmts.get(position).map(|&stmt| view.unit[stmt].span);
        let own = view.unit[self.stmts[position]].span;
        let outer = if self.is_braced(view) { view.unit.span(self.parent) } else { own };
        let after = position.checked_sub(1).and_then(span).map_or(outer.start, |before| before.end);
        extent(view, self.stmts[position], after, span(position + 1).map_or(outer.end, |next| next.start))
    }
}
