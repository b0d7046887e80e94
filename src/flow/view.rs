//! Which locals a piece of code reads and assigns. These effects need no inference: they can be read off the tree.

use crate::resolve::{ClassId, Meaning, Program, Typed};
use crate::source::{FileId, SourceFile, Span};
use crate::syntax::{Annotated, Call, ExprId, ExprKind, Import, ImportKind, Name, Node, StmtId, StmtKind, Unit, VarId};

/// One file's text, tree and meanings.
#[derive(Clone, Copy)]
pub struct View<'p> {
    pub program: &'p Program,
    pub file: FileId,
    pub source: &'p SourceFile,
    pub unit: &'p Unit,
    pub typed: &'p Typed,
}

/// One mention of a local.
#[derive(Clone, Copy, Debug)]
pub struct Mention {
    pub var: VarId,
    pub at: ExprId,
    /// The assignment, `++` or `--` whose target it is.
    pub assignment: Option<ExprId>,
}

impl<'p> View<'p> {
    pub fn of(program: &'p Program, file: FileId) -> View<'p> {
        View { program, file, source: program.file(file), unit: program.unit(file), typed: program.typed(file) }
    }

    pub fn text(&self, span: Span) -> &'p str {
        self.source.slice(span)
    }

    /// The class whose code this is.
    pub fn enclosing_class(&self, node: Node) -> ClassId {
        let class = self.unit.ancestors(node).find_map(|node| match node {
            Node::Class(class) => Some(class),
            _ => None,
        });
        self.typed.class(class.expect("all code is inside a class"))
    }

    /// The method, lambda, field or initialiser block that is the node or holds it.
    pub fn frame(&self, node: Node) -> Node {
        let is_frame = |&node: &Node| match node {
            Node::Expr(_) => self.is_lambda(node),
            Node::Stmt(stmt) => matches!(self.unit[stmt].parent, Some(Node::Class(_))),
            Node::Class(_) | Node::Method(_) | Node::Field(_) => true,
        };
        std::iter::once(node).chain(self.unit.ancestors(node)).find(is_frame).unwrap_or(node)
    }

    /// The method, field or initialiser block that is the node or holds it.
    pub fn member(&self, node: Node) -> Node {
        let around = self.unit.ancestors(node).take_while(|node| !matches!(node, Node::Class(_)));
        around.last().unwrap_or(node)
    }

    pub fn is_lambda(&self, node: Node) -> bool {
        matches!(node, Node::Expr(expr) if matches!(self.unit[expr].kind, ExprKind::Lambda { .. }))
    }

    /// Whether the statement evaluates the expression only for its effect, by itself or in the update of a `for`.
    pub fn is_expression_statement(&self, stmt: StmtId, expr: ExprId) -> bool {
        match &self.unit[stmt].kind {
            StmtKind::Expr(_) => true,
            StmtKind::For { update, .. } => update.contains(&expr),
            _ => false,
        }
    }

    pub fn is_loop(&self, node: Node) -> bool {
        matches!(node, Node::Stmt(stmt) if matches!(self.unit[stmt].kind,
StmtKind::For { .. } | StmtKind::ForEach { .. } | StmtKind::While { .. } | StmtKind::DoWhile { .. }))
    }

    /// The expression under `root` that has just this span, without its parentheses.
    pub fn expr_at(&self, root: Node, span: Span) -> Option<ExprId> {
        let mut found = None;
        self.unit.walk(root, &mut |node| {
            if let (Node::Expr(expr), true) = (node, self.unit.span(node) == span) {
                found = found.or(Some(self.unit.bare(expr)));
            }
            self.unit.span(node).contains(span)
        });
        found
    }

    /// Whether the test holds of the node or of anything under it, lambdas and classes included.
    pub fn holds(&self, root: Node, mut test: impl FnMut(Node) -> bool) -> bool {
        let mut found = false;
        self.unit.walk(root, &mut |node| {
            found = found || test(node);
            !found
        });
        found
    }

    /// The local that an expression names, in parentheses or not.
    pub fn local(&self, expr: ExprId) -> Option<VarId> {
        let expr = self.unit.bare(expr);
        match (&self.unit[expr].kind, self.typed.meaning(expr)) {
            (ExprKind::Name(_), Meaning::Local(var)) => Some(var),
            _ => None,
        }
    }

    /// The assignment, `++` or `--` that has this expression as its target.
    pub fn assignment_to(&self, expr: ExprId) -> Option<ExprId> {
        self.unit.assignment_to(expr)
    }

    /// Whether it is assigned anywhere but in its declaration.
    pub fn is_reassigned(&self, var: VarId) -> bool {
        self.typed.is_reassigned(var)
    }

    /// The mentions of the local inside the span, in source order.
    pub fn uses_in(&self, var: VarId, span: Span) -> &'p [ExprId] {
        let uses = self.typed.uses(var);
        let before = |offset| uses.partition_point(|&at| self.unit[at].span.start < offset);
        &uses[before(span.start)..before(span.end)]
    }

    pub fn is_declared_in(&self, var: VarId, span: Span) -> bool {
        span.contains(self.unit[var].name_span)
    }

    /// Every mention under `node` of a local that is declared outside it, in source order.
    pub fn outer_mentions(&self, node: Node) -> Vec<Mention> {
        let span = self.unit.span(node);
        let mut mentions = Vec::new();
        self.unit.walk(node, &mut |each| {
            if let Node::Expr(at) = each
                && matches!(self.unit[at].kind, ExprKind::Name(_))
                && let Meaning::Local(var) = self.typed.meaning(at)
                && !self.is_declared_in(var, span)
            {
                mentions.push(Mention { var, at, assignment: self.assignment_to(at) });
            }
            true
        });
        mentions
    }

    /// The locals declared outside `node` that it assigns, sorted.
    pub fn assigned_in(&self, node: Node) -> Vec<VarId> {
        let mentions = self.outer_mentions(node).into_iter();
        let mut vars: Vec<_> = mentions.filter(|each| each.assignment.is_some()).map(|each| each.var).collect();
        vars.sort_unstable();
        vars.dedup();
        vars
    }

    /// The locals that are declared under `node` and used outside it.
    pub fn declared_for_later(&self, node: Node) -> Vec<VarId> {
        let (span, mut vars) = (self.unit.span(node), Vec::new());
        self.unit.walk(node, &mut |each| {
            self.unit.declared_vars(each, &mut |var| vars.push(var));
            true
        });
        vars.retain(|&var| self.uses_in(var, span).len() < self.typed.uses(var).len());
        vars
    }

    /// For the call that tags a lambda with its summary: the literal, and the expression whose value it returns.
    pub fn tag_at(&self, expr: ExprId) -> Option<(ExprId, ExprId)> {
        let ExprKind::Call(call) = &self.unit[expr].kind else { return None };
        let &[literal, lambda] = call.args.as_slice() else { return None };
        (call.name == "lambda" && self.text(self.unit[literal].span).starts_with("\"plait-effects "))
            .then_some((literal, lambda))
    }

    /// Whether the simple name may mean a field somewhere in the file, and so hide a class or a package in an expression.
    pub fn may_name_field(&self, name: Name) -> bool {
        let is_imported = |import: &Import| match import.kind {
            ImportKind::Static => import.path.last() == Some(&name),
            ImportKind::StaticOnDemand => {
                let place = self.unit.top_level.first().map(|&class| Node::Class(class));
                let class = place.and_then(|place| self.program.class_in_scope(self.file, place, &import.path));
                class.is_some_and(|class| self.has_field(class, name, 0))
            }
            _ => false,
        };
        self.unit.imports.iter().any(is_imported)
            || self.unit.classes.iter().any(|(class, _)| self.has_field(self.typed.class(class), name, 0))
    }

    fn has_field(&self, class: ClassId, name: Name, depth: u32) -> bool {
        let info = self.program.class(class);
        self.program.fields_of(class).any(|field| self.program.field(field).name == name)
            || (depth < 12
                && info
                    .superclass
                    .iter()
                    .chain(&info.interfaces)
                    .any(|&parent| self.has_field(parent, name, depth + 1)))
    }

    /// Whether the declaration turns warnings off, for its type and its first value.
    pub fn suppresses_warnings(&self, var: VarId) -> bool {
        let start = self.unit[var].parent.map_or(0, |parent| self.unit.span(parent).start);
        let head = Span::new(start, self.unit[var].name_span.end);
        ["SuppressWarnings", "Deprecated"].iter().any(|name| self.unit.has_annotation(Annotated::Var(var), head, name))
    }

    /// Whether a copy of the expression would warn outside `within`, as a declaration in there turns the warning off.
    pub fn loses_suppression(&self, expr: ExprId, within: Span) -> bool {
        let mut around =
            self.unit.ancestors(Node::Expr(expr)).take_while(|&node| within.contains(self.unit.span(node)));
        around.any(|node| {
            let mut found = false;
            self.unit.declared_vars(node, &mut |var| found |= self.suppresses_warnings(var));
            found
        })
    }

    /// The `_` of Java 22, which nothing can mention.
    pub fn is_unnamed(&self, var: VarId) -> bool {
        self.unit[var].name == "_"
    }

    /// The statements of a block, or the statement alone.
    pub fn statements(&self, stmt: StmtId) -> Vec<StmtId> {
        match &self.unit[stmt].kind {
            StmtKind::Block(stmts) => stmts.clone(),
            _ => vec![stmt],
        }
    }

    /// The statements of one block from `first` to `last`.
    pub fn run(&self, first: StmtId, last: StmtId) -> Vec<StmtId> {
        let Some(Node::Stmt(block)) = self.unit[first].parent.filter(|_| first != last) else { return vec![first] };
        let span = self.unit[first].span.to(self.unit[last].span);
        self.statements(block).into_iter().filter(|&stmt| span.contains(self.unit[stmt].span)).collect()
    }

    /// The method that an expression calls, if it is one of this class of the run-time support.
    pub fn support_call(&self, expr: ExprId, class: &str) -> Option<&'p Call> {
        let ExprKind::Call(call) = &self.unit[expr].kind else { return None };
        let is_class = |target: ExprId| matches!(self.unit[target].kind, ExprKind::Field { name, .. } if name == class);
        let is_support = |target: ExprId| self.text(self.unit[target].span).contains("plait.runtime.");
        call.target.is_some_and(|target| is_class(target) && is_support(target)).then_some(call)
    }

    /// Visits the statements and expressions that running `node` may run: not those in lambdas and classes.
    pub fn walk_executed(&self, node: Node, visit: &mut dyn FnMut(Node)) {
        self.unit.walk(node, &mut |each| {
            visit(each);
            match each {
                Node::Expr(expr) => !matches!(self.unit[expr].kind, ExprKind::Lambda { .. }),
                Node::Stmt(_) => true,
                _ => false,
            }
        });
    }

    /// The `break`, `continue`, `yield` and `return` statements under `node` that leave it, with their targets.
    pub fn jumps_out_of(&self, node: Node) -> Vec<(StmtId, Option<Node>)> {
        let span = self.unit.span(node);
        let mut jumps = Vec::new();
        self.walk_executed(node, &mut |each| {
            let Node::Stmt(stmt) = each else { return };
            match self.unit[stmt].kind {
                StmtKind::Return(_) => jumps.push((stmt, None)),
                StmtKind::Break(_) | StmtKind::Continue(_) | StmtKind::Yield(_) => {
                    let target = self.unit.jump_target(stmt);
                    if !target.is_some_and(|target| span.contains(self.unit.span(target))) {
                        jumps.push((stmt, target));
                    }
                }
                _ => {}
            }
        });
        jumps
    }
}
