//! A list of statements that a pass may rearrange.

use super::view::View;
use crate::syntax::{ExprKind, Name, Node, StmtId, StmtKind, Switch, VarId};

pub struct Block {
    /// What holds the statements.
    pub parent: Node,
    pub stmts: Vec<StmtId>,
    /// False for the single statement under an `if` or a loop, which only one statement can replace.
    pub is_list: bool,
}

impl Block {
    /// Those directly under a node.
    pub fn under(view: View, parent: Node) -> Vec<Block> {
        let unit = view.unit;
        let block = |stmts, is_list| Block { parent, stmts, is_list };
        let arms = |switch: &Switch| switch.arms.iter().map(|arm| block(arm.body.clone(), !arm.is_arrow)).collect();
        let alone = |stmts: &[StmtId]| {
            let bare = stmts.iter().filter(|&&stmt| !matches!(unit[stmt].kind, StmtKind::Block(_)));
            bare.map(|&stmt| block(vec![stmt], false)).collect()
        };
        match parent {
            Node::Stmt(stmt) => match &unit[stmt].kind {
                StmtKind::Block(stmts) if !stmts.is_empty() => vec![block(stmts.clone(), true)],
                StmtKind::Switch(switch) => arms(switch),
                StmtKind::If { then, otherwise, .. } => {
                    alone(&[std::slice::from_ref(then), otherwise.as_slice()].concat())
                }
                StmtKind::For { body, .. }
                | StmtKind::ForEach { body, .. }
                | StmtKind::While { body, .. }
                | StmtKind::DoWhile { body, .. } => alone(&[*body]),
                _ => Vec::new(),
            },
            Node::Expr(expr) => match &unit[expr].kind {
                ExprKind::Switch(switch) => arms(switch),
                _ => Vec::new(),
            },
            _ => Vec::new(),
        }
    }

    /// Whether it is a block in braces, outside which its declarations mean nothing.
    pub fn is_braced(&self, view: View) -> bool {
        self.is_list && matches!(self.parent, Node::Stmt(stmt) if matches!(view.unit[stmt].kind, StmtKind::Block(_)))
    }
}

/// The locals from outside the nodes that they use, each with whether they assign it.
pub fn captured(view: View, nodes: &[Node]) -> Vec<(VarId, bool)> {
    let span = view.unit.span(nodes[0]).to(view.unit.span(nodes[nodes.len() - 1]));
    let mut vars: Vec<(VarId, bool)> = Vec::new();
    for mention in
        nodes.iter().flat_map(|&node| view.outer_mentions(node)).filter(|each| !view.is_declared_in(each.var, span))
    {
        match vars.iter_mut().find(|known| known.0 == mention.var) {
            Some(known) => known.1 |= mention.assignment.is_some(),
            None => vars.push((mention.var, mention.assignment.is_some())),
        }
    }
    vars
}

/// The locals that these statements themselves declare.
pub fn declared(view: View, stmts: &[StmtId]) -> Vec<VarId> {
    let vars = |&stmt: &StmtId| match &view.unit[stmt].kind {
        StmtKind::Local(vars) => vars.clone(),
        _ => Vec::new(),
    };
    stmts.iter().flat_map(vars).collect()
}

/// Whether the code declares a variable of this name, or uses it as a simple name.
pub fn has_identifier(view: View, node: Node, name: Name) -> bool {
    let unit = view.unit;
    let span = unit.span(node);
    let mut found = false;
    unit.walk(node, &mut |each| {
        found |= matches!(each, Node::Expr(expr) if matches!(unit[expr].kind, ExprKind::Name(own) if own == name));
        !found
    });
    let may_declare = || view.text(span).contains(name.as_str()) || view.text(span).contains("\\u");
    found || (may_declare() && unit.vars.values().any(|var| var.name == name && span.contains(var.name_span)))
}
