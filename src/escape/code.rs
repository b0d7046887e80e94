//! One file as this analysis reads it: without what Plait generated, and with its expressions found by name.

use crate::flow::graph::Event;
use crate::flow::marks::Marks;
use crate::flow::view::View;
use crate::library::Subject;
use crate::resolve::{Body, Callee, ClassId, Dispatch, FieldId, Meaning, MethodId, Program, Typed};
use crate::source::{FileId, Span};
use crate::syntax::{Annotated, ExprId, ExprKind, LambdaBody, Name, Node, StmtId, StmtKind, Unit, VarId};
use rustc_hash::FxHashMap;

/// The name under which every call of a constructor is found.
pub const CONSTRUCTOR: &str = "<init>";

#[derive(Clone, Copy)]
pub struct Code<'s> {
    pub program: &'s Program,
    pub file: FileId,
    pub unit: &'s Unit,
    pub typed: &'s Typed,
    pub marks: &'s Marks,
    pub mentions: &'s Mentions,
}

pub struct Mentions {
    by_name: FxHashMap<Name, Vec<ExprId>>,
    is_original: Vec<bool>,
}

impl Mentions {
    pub fn of(unit: &Unit, marks: &Marks) -> Mentions {
        let mut by_name = FxHashMap::<Name, Vec<ExprId>>::default();
        let mut is_original = vec![false; unit.exprs.len()];
        let constructor = Name::from(CONSTRUCTOR);
        for &class in &unit.top_level {
            marks.walk_original(unit, Node::Class(class), &mut |node| {
                let Node::Expr(expr) = node else { return true };
                is_original[expr.into_raw().into_u32() as usize] = true;
                let name = match &unit[expr].kind {
                    ExprKind::MethodRef { name, .. } if name == "new" => constructor,
                    ExprKind::Name(name) | ExprKind::Field { name, .. } | ExprKind::MethodRef { name, .. } => *name,
                    ExprKind::Call(call) => call.name,
                    ExprKind::New(_) | ExprKind::ConstructorCall { .. } => constructor,
                    _ => return true,
                };
                by_name.entry(name).or_default().push(expr);
                true
            });
        }
        Mentions { by_name, is_original }
    }

    pub fn names(&self) -> impl Iterator<Item = Name> {
        self.by_name.keys().copied()
    }

    /// The names, selections, calls and method references that end in `name`.
    pub fn of_name(&self, name: Name) -> &[ExprId] {
        self.by_name.get(&name).map_or(&[], Vec::as_slice)
    }
}

impl<'s> Code<'s> {
    pub fn new(program: &'s Program, file: FileId, marks: &'s Marks, mentions: &'s Mentions) -> Code<'s> {
        Code { program, file, unit: program.unit(file), typed: program.typed(file), marks, mentions }
    }

    pub fn walk(self, root: Node, visit: &mut dyn FnMut(Node) -> bool) {
        self.marks.walk_original(self.unit, root, visit);
    }

    /// Whether the node lies in what Plait wrote, outside the fallback.
    pub fn is_generated(self, node: Node) -> bool {
        let (unit, marks) = (self.unit, self.marks);
        let holds = |&stmt: &StmtId| unit[stmt].span.contains(unit.span(node));
        std::iter::once(node).chain(unit.ancestors(node)).any(|around| match around {
            Node::Stmt(stmt) => marks.fallback(unit, stmt).is_some_and(|fallback| !fallback.iter().any(holds)),
            _ => marks.is_generated_member(around),
        })
    }

    /// Whether the place lies in a method that Plait wrote.
    pub fn is_in_generated_method(self, span: Span) -> bool {
        let is_generated = |method| self.marks.is_generated(Annotated::Method(method));
        self.unit.methods.iter().any(|(method, decl)| decl.span.contains(span) && is_generated(method))
    }

    pub fn uses(self, var: VarId) -> impl Iterator<Item = ExprId> + 's {
        let is_original = move |name: &ExprId| self.mentions.is_original[name.into_raw().into_u32() as usize];
        self.typed.uses(var).iter().copied().filter(is_original)
    }

    /// The method, lambda or initialiser that is the node or holds it.
    pub fn frame(self, node: Node) -> Node {
        self.view().frame(node)
    }

    pub fn view(self) -> View<'s> {
        View::of(self.program, self.file)
    }

    /// Whether the event gives the variable a value, or declares it anew.
    pub fn defines(self, event: Event, var: VarId) -> bool {
        event.defines(self.view(), var)
    }

    /// The events that are uses of the variable.
    pub fn uses_among(self, events: Vec<Event>, var: VarId) -> Vec<ExprId> {
        let uses = events.into_iter().filter_map(|event| match event {
            Event::Expr(expr) if self.local(expr) == Some(var) => Some(expr),
            _ => None,
        });
        uses.collect()
    }

    /// The frame that evaluates the expression: for a lambda, the one around it.
    pub fn frame_of(self, expr: ExprId) -> Node {
        self.frame(self.unit[expr].parent.unwrap_or(Node::Expr(expr)))
    }

    pub fn frame_of_var(self, var: VarId) -> Option<Node> {
        self.unit[var].parent.map(|parent| self.frame(parent))
    }

    pub fn class_around(self, node: Node) -> Option<ClassId> {
        self.unit.ancestors(node).find_map(|node| match node {
            Node::Class(class) => Some(self.typed.class(class)),
            _ => None,
        })
    }

    /// The named methods that run `node`: for an initialiser, the constructors of its class.
    pub fn methods_around(self, node: Node) -> Vec<MethodId> {
        let around = std::iter::once(node).chain(self.unit.ancestors(node)).find_map(|node| match node {
            Node::Method(method) => Some(vec![self.typed.method(method)]),
            Node::Class(class) => {
                let methods = self.program.methods_of(self.typed.class(class));
                Some(methods.filter(|&method| self.program.method(method).name == CONSTRUCTOR).collect())
            }
            _ => None,
        });
        around.unwrap_or_default()
    }

    /// The method and position of a parameter.
    pub fn as_param(self, var: VarId) -> Option<(MethodId, usize)> {
        let Some(Node::Method(decl)) = self.unit[var].parent else { return None };
        Some((self.typed.method(decl), self.unit[decl].params.iter().position(|&param| param == var)?))
    }

    pub fn local(self, expr: ExprId) -> Option<VarId> {
        match (&self.unit[expr].kind, self.typed.meaning(expr)) {
            (ExprKind::Name(_), Meaning::Local(var)) => Some(var),
            _ => None,
        }
    }

    pub fn field(self, expr: ExprId) -> Option<FieldId> {
        match (&self.unit[expr].kind, self.typed.meaning(expr)) {
            (ExprKind::Name(_) | ExprKind::Field { .. }, Meaning::Field { field, .. }) => Some(field),
            _ => None,
        }
    }

    /// The assignment, simple or compound, or the `++` or `--`, of which this is the target.
    pub fn assignment_to(self, target: ExprId) -> Option<ExprId> {
        self.unit.assignment_to(target)
    }

    /// The right side of a simple assignment.
    pub fn assigned_value(self, assignment: ExprId) -> Option<ExprId> {
        match self.unit[assignment].kind {
            ExprKind::Assign { op: None, value, .. } => Some(value),
            _ => None,
        }
    }

    /// The expressions that may give this one its value, through parentheses, casts, conditionals and switches.
    pub fn choices(self, expr: ExprId) -> Vec<ExprId> {
        let (mut choices, mut work) = (Vec::new(), vec![expr]);
        while let Some(expr) = work.pop() {
            match self.unit[expr].kind {
                ExprKind::Parenthesised(inner) | ExprKind::Cast { operand: inner, .. } => work.push(inner),
                ExprKind::Conditional { then, otherwise, .. } => work.extend([otherwise, then]),
                ExprKind::Switch(_) => self.walk(Node::Expr(expr), &mut |node| {
                    if let Node::Stmt(stmt) = node
                        && let StmtKind::Yield(value) = self.unit[stmt].kind
                        && self.unit.jump_target(stmt) == Some(Node::Expr(expr))
                    {
                        work.push(value);
                    }
                    true
                }),
                _ => choices.push(expr),
            }
        }
        choices
    }

    /// What a method or lambda returns.
    pub fn results(self, frame: Node) -> Vec<ExprId> {
        if let Node::Expr(lambda) = frame
            && let ExprKind::Lambda { body: LambdaBody::Expr(value), .. } = self.unit[lambda].kind
        {
            return vec![value];
        }
        let mut results = Vec::new();
        self.walk(frame, &mut |node| match node {
            Node::Stmt(stmt) => {
                if let StmtKind::Return(Some(value)) = self.unit[stmt].kind {
                    results.push(value);
                }
                true
            }
            Node::Expr(expr) => node == frame || !matches!(self.unit[expr].kind, ExprKind::Lambda { .. }),
            _ => node == frame,
        });
        results
    }

    pub fn args(self, call: ExprId) -> &'s [ExprId] {
        match &self.unit[call].kind {
            ExprKind::Call(call) => &call.args,
            ExprKind::New(new) => &new.args,
            ExprKind::ConstructorCall { args, .. } => args,
            _ => &[],
        }
    }

    /// The receiver of a call, or the object of a field, where it is written.
    pub fn target(self, expr: ExprId) -> Option<ExprId> {
        match &self.unit[expr].kind {
            ExprKind::Call(call) => call.target,
            ExprKind::Field { target, .. } => Some(*target),
            _ => None,
        }
    }

    /// Whether the argument goes into the array of a variable number of arguments.
    pub fn is_packed(self, callee: &Callee, subject: Subject) -> bool {
        let count = self.program.method(callee.method).params.len();
        matches!(subject, Subject::Argument(index) if index >= count || (callee.packs_varargs && index + 1 == count))
    }

    /// The static class of the object that a call is made on.
    pub fn receiver_class(self, call: ExprId, callee: &Callee) -> ClassId {
        let written = self.target(call).and_then(|target| self.typed.type_of(target).class());
        let class = written.or(callee.of).filter(|_| callee.dispatch == Dispatch::Virtual);
        class.filter(|&class| self.program.is_subclass(class, callee.method.class)).unwrap_or(callee.method.class)
    }

    /// Whether some expression in `root` passes the test.
    pub fn contains(self, root: Node, test: &mut dyn FnMut(ExprId) -> bool) -> bool {
        let mut is_found = false;
        self.walk(root, &mut |node| {
            is_found = is_found || matches!(node, Node::Expr(expr) if test(expr));
            !is_found
        });
        is_found
    }
}

/// Whether the method's statements are in the sources, just as they run.
pub fn has_statements(program: &Program, method: MethodId) -> bool {
    !program.class(method.class).is_generated_into
        && matches!(program.method(method).body, Body::Source(file, decl) if program.unit(file)[decl].body.is_some())
}
