//! Binds simple names to local variables, pattern variables included.
//!
//! This needs no types, so it runs first, and expressions can then be typed in whatever order inference needs.

use super::completion::Completion;
use super::model::ClassId;
use super::names::Lookup;
use super::program::Program;
use crate::source::FileId;
use crate::syntax::*;
use la_arena::ArenaMap;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

#[derive(Clone, Copy)]
pub struct Binding {
    pub var: VarId,
    /// False where an unseen field of a local class may shadow the variable.
    pub is_certain: bool,
}

pub fn bind(program: &Program, file: FileId, flow: &mut Completion) -> ArenaMap<ExprId, Binding> {
    let unit = program.unit(file);
    let mut binder = Binder {
        program,
        file,
        unit,
        flow,
        visible: FxHashMap::default(),
        declared: Vec::new(),
        classes: Vec::new(),
        bindings: ArenaMap::with_capacity(unit.exprs.len()),
    };
    unit.top_level.iter().for_each(|&class| binder.node(Node::Class(class)));
    binder.bindings
}

/// A variable, and how many classes are around its declaration.
type Visible = (VarId, usize);

struct Binder<'a, 'f> {
    program: &'a Program,
    file: FileId,
    unit: &'a Unit,
    flow: &'a mut Completion<'f>,
    visible: FxHashMap<Name, Visible>,
    /// The names in scope in order of declaration, each with what it shadows.
    declared: Vec<(Name, Option<Visible>)>,
    classes: Vec<ClassId>,
    bindings: ArenaMap<ExprId, Binding>,
}

/// The pattern variables that a condition introduces.
#[derive(Default)]
struct Introduced {
    when_true: SmallVec<[VarId; 2]>,
    when_false: SmallVec<[VarId; 2]>,
}

impl Binder<'_, '_> {
    fn declare(&mut self, vars: &[VarId]) {
        for &var in vars {
            let name = self.unit[var].name;
            self.declared.push((name, self.visible.insert(name, (var, self.classes.len()))));
        }
    }

    /// Runs `inside` in a scope that starts with `vars`.
    fn with<T>(&mut self, vars: &[VarId], inside: impl FnOnce(&mut Self) -> T) -> T {
        let mark = self.declared.len();
        self.declare(vars);
        let result = inside(self);
        for (name, shadowed) in self.declared.drain(mark..).rev() {
            match shadowed {
                Some(shadowed) => self.visible.insert(name, shadowed),
                None => self.visible.remove(&name),
            };
        }
        result
    }

    fn node(&mut self, node: Node) {
        match node {
            Node::Class(class) => {
                self.classes.push(self.program.file_index(self.file).class(class));
                self.children(node);
                self.classes.pop();
            }
            Node::Method(method) => self.with(&self.unit[method].params, |this| this.children(node)),
            Node::Field(_) => self.children(node),
            Node::Stmt(stmt) => self.branch(&[], stmt),
            Node::Expr(expr) => drop(self.expr(expr)),
        }
    }

    fn children(&mut self, node: Node) {
        self.unit.children(node, &mut |child| self.node(child));
    }

    fn branch(&mut self, vars: &[VarId], stmt: StmtId) {
        self.with(vars, |this| this.stmt(stmt));
    }

    /// Leaves in scope what the statement declares for those after it.
    fn stmt(&mut self, stmt: StmtId) {
        match &self.unit[stmt].kind {
            StmtKind::Block(stmts) => self.with(&[], |this| stmts.iter().for_each(|&stmt| this.stmt(stmt))),
            StmtKind::Local(vars) => vars.iter().for_each(|&var| self.local(var)),
            StmtKind::If { condition, then, otherwise } => self.if_stmt(*condition, *then, *otherwise),
            StmtKind::While { condition, body } => {
                let introduced = self.expr(*condition);
                self.branch(&introduced.when_true, *body);
                self.after_loop(stmt, &introduced);
            }
            StmtKind::DoWhile { body, condition } => {
                self.branch(&[], *body);
                let introduced = self.expr(*condition);
                self.after_loop(stmt, &introduced);
            }
            StmtKind::For { init, condition, update, body } => {
                let introduced = self.with(&[], |this| {
                    init.iter().for_each(|&stmt| this.stmt(stmt));
                    let introduced = condition.map(|condition| this.expr(condition)).unwrap_or_default();
                    this.declare(&introduced.when_true);
                    update.iter().for_each(|&expr| this.node(Node::Expr(expr)));
                    this.stmt(*body);
                    introduced
                });
                self.after_loop(stmt, &introduced);
            }
            StmtKind::ForEach { var, iterable, body } => {
                self.expr(*iterable);
                self.branch(&[*var], *body);
            }
            StmtKind::Labeled { body, .. } => self.stmt(*body),
            StmtKind::Switch(switch) => self.switch(switch),
            StmtKind::Try(attempt) => self.try_stmt(attempt),
            _ => self.children(Node::Stmt(stmt)),
        }
    }

    fn local(&mut self, var: VarId) {
        self.declare(&[var]);
        if let Some(init) = self.unit[var].init {
            self.expr(init);
        }
    }

    fn if_stmt(&mut self, condition: ExprId, then: StmtId, otherwise: Option<StmtId>) {
        let Introduced { when_true, when_false } = self.expr(condition);
        self.branch(&when_true, then);
        if let Some(otherwise) = otherwise {
            self.branch(&when_false, otherwise);
        }
        if when_true.is_empty() && when_false.is_empty() {
            return;
        }
        match (self.flow.completes(then), otherwise.is_none_or(|otherwise| self.flow.completes(otherwise))) {
            (true, false) => self.declare(&when_true),
            (false, true) => self.declare(&when_false),
            _ => {}
        }
    }

    fn after_loop(&mut self, stmt: StmtId, condition: &Introduced) {
        if !condition.when_false.is_empty() && !self.flow.breaks_out(stmt) {
            self.declare(&condition.when_false);
        }
    }

    fn try_stmt(&mut self, attempt: &Try) {
        self.with(&[], |this| {
            for resource in &attempt.resources {
                match *resource {
                    Resource::Declared(var) => this.local(var),
                    Resource::Existing(expr) => this.node(Node::Expr(expr)),
                }
            }
            this.stmt(attempt.body);
        });
        attempt.catches.iter().for_each(|catch| self.branch(&[catch.var], catch.body));
        attempt.finally.iter().for_each(|&finally| self.branch(&[], finally));
    }

    /// A local declared in one group stays in scope in the later ones; a pattern variable does not.
    fn switch(&mut self, switch: &Switch) {
        self.expr(switch.subject);
        self.with(&[], |this| {
            for arm in &switch.arms {
                this.with(&[], |this| this.arm(arm));
                for &stmt in &arm.body {
                    if let StmtKind::Local(vars) = &this.unit[stmt].kind {
                        this.declare(vars);
                    }
                }
            }
        });
    }

    fn arm(&mut self, arm: &Arm) {
        arm.constants.iter().for_each(|&constant| self.node(Node::Expr(constant)));
        let mut vars = SmallVec::new();
        arm.patterns.iter().for_each(|pattern| pattern_vars(pattern, &mut vars));
        self.declare(&vars);
        if let Some(guard) = arm.guard {
            let introduced = self.expr(guard);
            self.declare(&introduced.when_true);
        }
        arm.body.iter().for_each(|&stmt| self.stmt(stmt));
    }

    fn expr(&mut self, expr: ExprId) -> Introduced {
        let mut introduced = Introduced::default();
        match &self.unit[expr].kind {
            ExprKind::Literal(_) => {}
            ExprKind::Name(name) => self.name(expr, *name),
            ExprKind::Parenthesised(inner) => return self.expr(*inner),
            ExprKind::Unary { op: UnaryOp::Not, operand } => {
                let inner = self.expr(*operand);
                introduced = Introduced { when_true: inner.when_false, when_false: inner.when_true };
            }
            ExprKind::Binary { op: BinaryOp::And, left, right } => {
                introduced.when_true = self.expr(*left).when_true;
                let more = self.with(&introduced.when_true, |this| this.expr(*right));
                introduced.when_true.extend(more.when_true);
            }
            ExprKind::Binary { op: BinaryOp::Or, left, right } => {
                introduced.when_false = self.expr(*left).when_false;
                let more = self.with(&introduced.when_false, |this| this.expr(*right));
                introduced.when_false.extend(more.when_false);
            }
            ExprKind::Conditional { condition, then, otherwise } => {
                let condition = self.expr(*condition);
                self.with(&condition.when_true, |this| this.expr(*then));
                self.with(&condition.when_false, |this| this.expr(*otherwise));
            }
            ExprKind::InstanceOf { operand, pattern: Some(pattern), .. } => {
                self.expr(*operand);
                pattern_vars(pattern, &mut introduced.when_true);
            }
            ExprKind::Lambda { params, .. } => self.with(params, |this| this.children(Node::Expr(expr))),
            ExprKind::Switch(switch) => self.switch(switch),
            _ => self.children(Node::Expr(expr)),
        }
        introduced
    }

    fn name(&mut self, expr: ExprId, name: Name) {
        let Some(&(var, depth)) = self.visible.get(&name) else { return };
        let mut is_certain = true;
        for &class in &self.classes[depth..] {
            match self.program.member_field(class, name) {
                Lookup::Found(_) => return,
                Lookup::Unknown => is_certain = false,
                Lookup::Absent => {}
            }
        }
        self.bindings.insert(expr, Binding { var, is_certain });
    }
}

fn pattern_vars(pattern: &Pattern, vars: &mut SmallVec<[VarId; 2]>) {
    match pattern {
        Pattern::Any => {}
        Pattern::Binding(var) => vars.push(*var),
        Pattern::Record { parts, .. } => parts.iter().for_each(|part| pattern_vars(part, vars)),
    }
}
