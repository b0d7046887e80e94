//! Moving about in the tree.

use super::tree::*;
use crate::source::Span;

macro_rules! index_by {
    ($($id:ty => $arena:ident: $node:ty),*) => {$(
        impl std::ops::Index<$id> for Unit {
            type Output = $node;
            fn index(&self, id: $id) -> &$node {
                &self.$arena[id]
            }
        }
    )*};
}
index_by!(ClassIx => classes: ClassDecl, MethodIx => methods: MethodDecl, FieldIx => fields: FieldDecl,
    StmtId => stmts: Stmt, ExprId => exprs: Expr, VarId => vars: Var, TypeIx => types: TypeRef);

impl Unit {
    pub fn span(&self, node: Node) -> Span {
        match node {
            Node::Class(id) => self[id].span,
            Node::Method(id) => self[id].span,
            Node::Field(id) => self[id].span,
            Node::Stmt(id) => self[id].span,
            Node::Expr(id) => self[id].span,
        }
    }

    /// A variable's initialiser is a child of the statement that declares it.
    pub fn parent(&self, node: Node) -> Option<Node> {
        match node {
            Node::Class(id) => self[id].parent,
            Node::Method(id) => Some(Node::Class(self[id].class)),
            Node::Field(id) => Some(Node::Class(self[id].class)),
            Node::Stmt(id) => self[id].parent,
            Node::Expr(id) => self[id].parent,
        }
    }

    /// From the parent outwards.
    pub fn ancestors(&self, node: Node) -> impl Iterator<Item = Node> + '_ {
        std::iter::successors(self.parent(node), |&node| self.parent(node))
    }

    /// Calls `visit` on each direct child, in source order.
    pub fn children(&self, node: Node, visit: &mut dyn FnMut(Node)) {
        todo!()
    }

    /// Visits `node` and all below it, parents first. Where `visit` returns false, that node's children are skipped.
    pub fn walk(&self, node: Node, visit: &mut dyn FnMut(Node) -> bool) {
        if visit(node) {
            self.children(node, &mut |child| self.walk(child, visit));
        }
    }

    /// The expression inside any parentheses.
    pub fn bare(&self, mut expr: ExprId) -> ExprId {
        while let ExprKind::Parenthesised(inner) = self[expr].kind {
            expr = inner;
        }
        expr
    }

    /// The statement, or for a `yield` the switch expression, that a `break`, `continue` or `yield` refers to.
    /// For `continue label` it is the loop, and for `break label` the labelled statement.
    pub fn jump_target(&self, jump: StmtId) -> Option<Node> {
        todo!()
    }
}
