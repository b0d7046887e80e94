//! Moving about in the tree.

use super::tree::*;
use crate::source::Span;
use std::borrow::Borrow;
use std::iter::once;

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
        let mut children = Children { unit: self, visit };
        match node {
            Node::Class(id) => children.of_class(&self[id]),
            Node::Method(id) => children.stmts(self[id].body),
            Node::Field(id) => children.exprs(self[id].init),
            Node::Stmt(id) => children.of_stmt(&self[id].kind),
            Node::Expr(id) => children.of_expr(&self[id].kind),
        }
    }

    /// Calls `visit` on each variable whose parent is `node`, in source order.
    pub fn declared_vars(&self, node: Node, visit: &mut dyn FnMut(VarId)) {
        match node {
            Node::Class(id) => self[id].components.iter().copied().for_each(visit),
            Node::Method(id) => self[id].params.iter().copied().for_each(visit),
            Node::Field(_) => {}
            Node::Stmt(id) => match &self[id].kind {
                StmtKind::Local(vars) => vars.iter().copied().for_each(visit),
                StmtKind::ForEach { var, .. } => visit(*var),
                StmtKind::Switch(switch) => switch_bindings(switch, visit),
                StmtKind::Try(statement) => {
                    let resources = statement.resources.iter().filter_map(|resource| match resource {
                        Resource::Declared(var) => Some(*var),
                        Resource::Existing(_) => None,
                    });
                    resources.chain(statement.catches.iter().map(|catch| catch.var)).for_each(visit);
                }
                _ => {}
            },
            Node::Expr(id) => match &self[id].kind {
                ExprKind::Lambda { params, .. } => params.iter().copied().for_each(visit),
                ExprKind::InstanceOf { pattern: Some(pattern), .. } => bindings(pattern, visit),
                ExprKind::Switch(switch) => switch_bindings(switch, visit),
                _ => {}
            },
        }
    }

    /// Visits `node` and all below it, parents first. Where `visit` returns false, that node's children are skipped.
    pub fn walk(&self, node: Node, visit: &mut dyn FnMut(Node) -> bool) {
        if visit(node) {
            self.children(node, &mut |child| self.walk(child, visit));
        }
    }

    /// The assignment, `++` or `--` that has this expression as its target.
    pub fn assignment_to(&self, expr: ExprId) -> Option<ExprId> {
        let Some(Node::Expr(parent)) = self[expr].parent else { return None };
        match self[parent].kind {
            ExprKind::Parenthesised(_) => self.assignment_to(parent),
            ExprKind::Assign { target, .. } | ExprKind::Step { target, .. } if target == expr => Some(parent),
            _ => None,
        }
    }

    /// Whether a declaration, which lies in the span, has an annotation with this simple name.
    pub fn has_annotation(&self, on: Annotated, span: Span, name: &str) -> bool {
        let from = self.annotations.partition_point(|each| each.span.start < span.start);
        let mut inside = self.annotations[from..].iter().take_while(|each| each.span.start < span.end);
        inside.any(|each| each.on == on && each.name.last().is_some_and(|last| last == name))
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
        let mut around = self.ancestors(Node::Stmt(jump)).take_while(|&node| match node {
            Node::Stmt(_) => true,
            Node::Expr(id) => matches!(self[id].kind, ExprKind::Switch(_)),
            _ => false,
        });
        let mut innermost = |is_target: &dyn Fn(&StmtKind) -> bool| {
            around
                .find_map(|node| if let Node::Stmt(id) = node { is_target(&self[id].kind).then_some(id) } else { None })
        };
        let has_label = |kind: &StmtKind, name: Name| matches!(kind, StmtKind::Labeled { label, .. } if *label == name);
        let target = match self[jump].kind {
            StmtKind::Break(None) => innermost(&|kind| is_loop(kind) || matches!(kind, StmtKind::Switch(_))),
            StmtKind::Continue(None) => innermost(&is_loop),
            StmtKind::Break(Some(name)) => innermost(&|kind| has_label(kind, name)),
            StmtKind::Continue(Some(name)) => innermost(&|kind| has_label(kind, name)).map(|id| self.unlabelled(id)),
            StmtKind::Yield(_) => return around.find(|node| matches!(node, Node::Expr(_))),
            _ => None,
        };
        target.map(Node::Stmt)
    }

    /// The statement inside any labels.
    pub fn unlabelled(&self, mut stmt: StmtId) -> StmtId {
        while let StmtKind::Labeled { body, .. } = self[stmt].kind {
            stmt = body;
        }
        stmt
    }
}

fn is_loop(kind: &StmtKind) -> bool {
    matches!(kind, StmtKind::While { .. } | StmtKind::DoWhile { .. } | StmtKind::For { .. } | StmtKind::ForEach { .. })
}

fn switch_bindings(switch: &Switch, visit: &mut dyn FnMut(VarId)) {
    switch.arms.iter().flat_map(|arm| &arm.patterns).for_each(|pattern| bindings(pattern, visit));
}

fn bindings(pattern: &Pattern, visit: &mut dyn FnMut(VarId)) {
    match pattern {
        Pattern::Any => {}
        Pattern::Binding(var) => visit(*var),
        Pattern::Record { parts, .. } => parts.iter().for_each(|part| bindings(part, visit)),
    }
}

struct Children<'a> {
    unit: &'a Unit,
    visit: &'a mut dyn FnMut(Node),
}

impl Children<'_> {
    fn of_class(&mut self, class: &ClassDecl) {
        for member in &class.members {
            (self.visit)(match *member {
                Member::Field(id) => Node::Field(id),
                Member::Method(id) => Node::Method(id),
                Member::Class(id) => Node::Class(id),
                Member::Initialiser { body, .. } => Node::Stmt(body),
            });
        }
    }

    fn of_stmt(&mut self, kind: &StmtKind) {
        let unit = self.unit;
        match *kind {
            StmtKind::Empty | StmtKind::Break(_) | StmtKind::Continue(_) => {}
            StmtKind::Block(ref stmts) => self.stmts(stmts),
            StmtKind::Local(ref vars) => self.exprs(vars.iter().filter_map(|&var| unit[var].init)),
            StmtKind::Class(id) => (self.visit)(Node::Class(id)),
            StmtKind::Expr(expr) | StmtKind::Yield(expr) | StmtKind::Throw(expr) => self.exprs([expr]),
            StmtKind::Return(value) => self.exprs(value),
            StmtKind::Assert { condition, message } => self.exprs(once(condition).chain(message)),
            StmtKind::Labeled { body, .. } => self.stmts([body]),
            StmtKind::If { condition, then, otherwise } => {
                self.exprs([condition]);
                self.stmts(once(then).chain(otherwise));
            }
            StmtKind::While { condition: head, body }
            | StmtKind::ForEach { iterable: head, body, .. }
            | StmtKind::Synchronized { lock: head, body } => {
                self.exprs([head]);
                self.stmts([body]);
            }
            StmtKind::DoWhile { body, condition } => {
                self.stmts([body]);
                self.exprs([condition]);
            }
            StmtKind::For { ref init, ref condition, ref update, body } => {
                self.stmts(init);
                self.exprs(condition.iter().chain(update));
                self.stmts([body]);
            }
            StmtKind::Switch(ref switch) => self.of_switch(switch),
            StmtKind::Try(ref statement) => {
                self.exprs(statement.resources.iter().filter_map(|resource| match *resource {
                    Resource::Declared(var) => unit[var].init,
                    Resource::Existing(expr) => Some(expr),
                }));
                let catches = statement.catches.iter().map(|catch| catch.body);
                self.stmts(once(statement.body).chain(catches).chain(statement.finally));
            }
        }
    }

    fn of_expr(&mut self, kind: &ExprKind) {
        match *kind {
            ExprKind::Literal(_)
            | ExprKind::Name(_)
            | ExprKind::This(_)
            | ExprKind::Super(_)
            | ExprKind::Type(_)
            | ExprKind::ClassLiteral(_) => {}
            ExprKind::Field { target: only, .. }
            | ExprKind::Unary { operand: only, .. }
            | ExprKind::Step { target: only, .. }
            | ExprKind::Cast { operand: only, .. }
            | ExprKind::InstanceOf { operand: only, .. }
            | ExprKind::MethodRef { target: only, .. }
            | ExprKind::Lambda { body: LambdaBody::Expr(only), .. }
            | ExprKind::Parenthesised(only) => self.exprs([only]),
            ExprKind::Index { array: first, index: second }
            | ExprKind::Binary { left: first, right: second, .. }
            | ExprKind::Assign { target: first, value: second, .. } => self.exprs([first, second]),
            ExprKind::Conditional { condition, then, otherwise } => self.exprs([condition, then, otherwise]),
            ExprKind::Call(ref call) => self.exprs(call.target.iter().chain(&call.args)),
            ExprKind::ConstructorCall { ref outer, ref args, .. } => self.exprs(outer.iter().chain(args)),
            ExprKind::New(ref new) => {
                self.exprs(new.outer.iter().chain(&new.args));
                new.body.into_iter().for_each(|body| (self.visit)(Node::Class(body)));
            }
            ExprKind::NewArray { ref sizes, ref init, .. } => self.exprs(sizes.iter().chain(init)),
            ExprKind::ArrayInit(ref elements) => self.exprs(elements),
            ExprKind::Lambda { body: LambdaBody::Block(body), .. } => self.stmts([body]),
            ExprKind::Switch(ref switch) => self.of_switch(switch),
        }
    }

    fn of_switch(&mut self, switch: &Switch) {
        self.exprs([switch.subject]);
        for arm in &switch.arms {
            self.exprs(arm.constants.iter().chain(&arm.guard));
            self.stmts(&arm.body);
        }
    }

    fn exprs(&mut self, exprs: impl IntoIterator<Item = impl Borrow<ExprId>>) {
        exprs.into_iter().for_each(|expr| (self.visit)(Node::Expr(*expr.borrow())));
    }

    fn stmts(&mut self, stmts: impl IntoIterator<Item = impl Borrow<StmtId>>) {
        stmts.into_iter().for_each(|stmt| (self.visit)(Node::Stmt(*stmt.borrow())));
    }
}
