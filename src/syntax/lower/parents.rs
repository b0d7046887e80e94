//! Sets the parent of every node and variable, from the children that [`Unit::children`] gives.

use super::*;

pub(super) fn link(unit: &mut Unit) {
    let mut pending: Vec<Node> = unit.top_level.iter().copied().map(Node::Class).collect();
    let mut vars = Vec::new();
    while let Some(parent) = pending.pop() {
        let first_child = pending.len();
        unit.children(parent, &mut |child| pending.push(child));
        for &child in &pending[first_child..] {
            match child {
                Node::Class(id) => unit.classes[id].parent = Some(parent),
                Node::Stmt(id) => unit.stmts[id].parent = Some(parent),
                Node::Expr(id) => unit.exprs[id].parent = Some(parent),
                Node::Method(_) | Node::Field(_) => {}
            }
        }
        unit.declared_vars(parent, &mut |var| vars.push(var));
        for var in vars.drain(..) {
            unit.vars[var].parent = Some(parent);
        }
    }
}
