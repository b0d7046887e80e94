//! The place where a guard will stand, and what can be written there.
//!
//! A guard never throws, has no effect and starts no class initialiser. So it may mention only what is in scope and
//! accessible, and no static field of a class that may be uninitialised.

use super::guard::{Guard, Test, scanned};
use super::shape::Counted;
use crate::effects::Effects;
use crate::effects::locals::View;
use crate::effects::path::{Path, Root, Step};
use crate::effects::poly::{Atom, Poly};
use crate::effects::summary::{Cause, Fact};
use crate::resolve::{Callee, ClassId, Dispatch, FieldId, Meaning, MethodId, Origin, Program, Type};
use crate::source::{FileId, Span};
use crate::syntax::{ClassKind, ExprId, ExprKind, Modifiers, Name, Node, StmtId, StmtKind, VarId};
use std::cell::OnceCell;

/// The longest piece of source that a message quotes.
const MAX_QUOTE: usize = 48;
/// How many statements of each enclosing block are searched for the use of a class.
const MAX_EARLIER: usize = 64;

#[derive(Clone)]
pub struct Scope<'e, 'p> {
    pub effects: &'e Effects<'p>,
    pub program: &'p Program,
    pub view: View<'p>,
    /// The statements or expressions being rewritten, in order.
    pub nodes: Vec<Node>,
    pub span: Span,
    pub class: ClassId,
    /// `None` in an initialiser.
    pub method: Option<MethodId>,
    /// `--exceptions relaxed`.
    pub is_relaxed: bool,
    /// The work pays for looking up open calls at run time, also where no `@Open` says so.
    pub checks_any_receiver: bool,
    /// Locals that the region declares, but whose declarations will stand before the guard.
    pub hoisted: Vec<VarId>,
    /// The region changes no list and no array of references, so any of the JDK's indexed lists acts as an `ArrayList`.
    pub only_reads_lists: bool,
    /// Atoms that a guard can get by evaluating an expression of the region again.
    pub sources: Vec<Source>,
    /// The fields that the region names, with the object that holds each where the name is a simple one.
    mentioned: OnceCell<Vec<(FieldId, Option<Root>)>>,
    /// The names of the locals that the region declares.
    declared: OnceCell<Vec<Name>>,
}

#[derive(Clone)]
pub struct Source {
    pub atom: Atom,
    pub expr: ExprId,
    /// It cannot throw once this holds.
    pub needs: Guard,
    /// The atom is not the expression's value, but the trip count of this loop over a `long`, or 0 if no `int` holds it.
    pub trips_of: Option<Counted>,
}

impl<'e, 'p> Scope<'e, 'p> {
    pub fn new(effects: &'e Effects<'p>, file: FileId, nodes: Vec<Node>, is_relaxed: bool) -> Self {
        let view = View::of(effects.program, file);
        let (first, last) = (nodes[0], nodes[nodes.len() - 1]);
        let method = view.unit.ancestors(first).find_map(|node| match node {
            Node::Method(method) => Some(Some(view.typed.method(method))),
            Node::Class(_) => Some(None),
            _ => None,
        });
        Scope {
            effects,
            program: effects.program,
            view,
            span: view.unit.span(first).to(view.unit.span(last)),
            class: view.enclosing_class(first),
            method: method.flatten(),
            nodes,
            is_relaxed,
            checks_any_receiver: false,
            hoisted: Vec::new(),
            only_reads_lists: false,
            sources: Vec::new(),
            mentioned: OnceCell::new(),
            declared: OnceCell::new(),
        }
    }

    /// The same place, for a rewrite that is tried only when there is work enough to pay for looking up open calls.
    pub fn checking_any_receiver(&self) -> Self {
        Scope { checks_any_receiver: true, ..self.clone() }
    }

    pub fn can_test(&self, guard: &Guard) -> bool {
        guard.tests.iter().all(|test| self.can_make(test))
    }

    pub fn can_make(&self, test: &Test) -> bool {
        let has_form = match test {
            Test::Holds(Fact::MinLength(path, _)) => match scanned(path) {
                Some((rows, _)) => self.type_of(&rows).is_some_and(|ty| ty.dims >= 2),
                None => self.can_measure(path),
            },
            Test::Holds(Fact::Exact(_, ty)) => self.can_name(*ty),
            Test::Holds(Fact::Instance(_, ty)) if test.scans() => {
                self.can_name(*ty) && ty.class().is_some_and(|class| self.program.has_no_subclass(class))
            }
            Test::Holds(Fact::Instance(_, ty)) => self.can_name(*ty),
            Test::Holds(Fact::NonNegative(amount)) => {
                amount.interval().hi >= 0 && !(amount.is_vague() && amount.constant_term() < 0)
            }
            _ => true,
        };
        has_form
            && test.paths().into_iter().all(|path| self.can_find(path))
            && test.amounts().into_iter().all(|amount| self.can_compute(amount))
    }

    /// Whether a guard can get at the object, or at each of the elements, that the path names.
    pub fn can_find(&self, path: &Path) -> bool {
        match scanned(path) {
            Some((container, range)) => {
                self.type_of(&container).is_some() && self.can_compute(&range.lo) && self.can_compute(&range.hi)
            }
            None => self.type_of(path).is_some(),
        }
    }

    pub fn can_compute(&self, poly: &Poly) -> bool {
        poly.is_tame() && poly.atoms().all(|atom| self.can_write(atom) || self.source_of(atom).is_some())
    }

    /// Whether the atom can be written as a formula, without a [`Source`].
    pub fn can_write(&self, atom: &Atom) -> bool {
        match atom {
            Atom::Value(path) => self.type_of(path).is_some(),
            Atom::Length(path) => self.can_measure(path),
            Atom::Op(op) => self.can_compute(&op.1) && self.can_compute(&op.2),
            Atom::Index(..) | Atom::Source(_) | Atom::Bound(_) => false,
        }
    }

    pub fn source_of(&self, atom: &Atom) -> Option<&Source> {
        self.sources.iter().find(|source| source.atom == *atom)
    }

    fn can_measure(&self, path: &Path) -> bool {
        let has_size = |class| {
            self.program.is_jdk_class(class, "java.lang.String")
                || self
                    .program
                    .find_class("java.util.Collection")
                    .is_some_and(|collection| self.program.is_subclass(class, collection))
        };
        self.type_of(path).is_some_and(|ty| ty.dims > 0 || ty.class().is_some_and(has_size))
    }

    pub fn can_name(&self, ty: Type) -> bool {
        let class = Type { dims: 0, ..ty }.class();
        self.program.source_name(ty).is_some()
            && class.is_none_or(|class| self.program.is_accessible(class, self.class))
    }

    /// The static type of the expression for a definite path, if one can be written here.
    pub fn type_of(&self, path: &Path) -> Option<Type> {
        let Some((object, step)) = path.split_last() else {
            return match path.root {
                Root::This => Some(Type::of_class(self.class)),
                Root::Outer(class) => Some(Type::of_class(class)).filter(|_| self.encloses(class)),
                Root::Local(var) if self.is_in_scope(var) => {
                    Some(self.view.typed.var_type(var)).filter(|&ty| ty != Type::UNKNOWN)
                }
                _ => None,
            };
        };
        match step {
            Step::Field(field) if self.can_read(&object, *field) => {
                Some(self.program.field(*field).ty).filter(|&ty| ty != Type::UNKNOWN)
            }
            Step::Element(Some(range)) if range.is_point() && self.can_compute(&range.lo) => {
                self.type_of(&object)?.element()
            }
            _ => None,
        }
    }

    pub fn is_in_scope(&self, var: VarId) -> bool {
        !self.view.is_declared_in(var, self.span) || self.hoisted.contains(&var)
    }

    /// The name of the top-level class around the region, if a class literal can use it here.
    pub fn top_level_name(&self) -> Option<Name> {
        let top = std::iter::successors(Some(self.class), |&class| self.program.class(class).outer).last()?;
        let name = self.program.class(top).simple_name;
        (self.program.class_in_scope(self.view.file, self.nodes[0], &[name]) == Some(top)).then_some(name)
    }

    fn encloses(&self, class: ClassId) -> bool {
        let mut outers = std::iter::successors(Some(self.class), |&class| self.program.class(class).outer);
        !self.program.class(class).simple_name.is_empty() && outers.any(|outer| outer == class)
    }

    fn can_read(&self, object: &Path, field: FieldId) -> bool {
        let (info, declarer) = (self.program.field(field), self.program.class(field.class));
        let is_mentioned = self.mentioned().iter().any(|each| each.0 == field);
        let is_constructing = self.method.is_none_or(|method| self.program.method(method).name == "<init>");
        let may_be_unassigned =
            is_constructing && field.class == self.class && info.modifiers.contains(Modifiers::FINAL) && !is_mentioned;
        if may_be_unassigned || info.modifiers.contains(Modifiers::VOLATILE) || declarer.is_generated_into {
            return false;
        }
        let is_static = info.modifiers.contains(Modifiers::STATIC);
        if is_static
            && declarer.origin != Origin::Jdk
            && !self.is_within(field.class)
            && !self.has_no_initialiser(field.class)
        {
            return false;
        }
        let is_found = || match is_static {
            true => self.can_qualify_by(field.class),
            false => self.type_of(object).and_then(Type::class).is_some_and(|class| self.is_member_of(class, field)),
        };
        self.holder_of_simple_name(field).as_ref() == Some(object)
            || (is_found() && self.is_visible(field, is_mentioned))
    }

    /// Whose field the simple name means, where the region itself uses that name and gives it to no local.
    pub fn holder_of_simple_name(&self, field: FieldId) -> Option<Path> {
        let holder = self.mentioned().iter().find_map(|each| each.1.filter(|_| each.0 == field))?;
        let is_hidden = self.declared().contains(&self.program.field(field).name);
        (!is_hidden).then(|| Path::new(holder))
    }

    fn is_within(&self, class: ClassId) -> bool {
        let is_interface = |class| self.program.class(class).kind == ClassKind::Interface;
        class == self.class || (!is_interface(class) && self.program.is_subclass(self.class, class))
    }

    fn has_no_initialiser(&self, class: ClassId) -> bool {
        let info = self.program.class(class);
        !info.has_static_initialiser
            && !info.is_incomplete
            && info
                .superclass
                .iter()
                .chain(&info.interfaces)
                .all(|&parent| self.program.is_jdk_class(parent, "java.lang.Object") || self.has_no_initialiser(parent))
    }

    /// Whether `Class.field` can be written with the class's simple name.
    fn can_qualify_by(&self, class: ClassId) -> bool {
        let name = self.program.class(class).simple_name;
        let unit = self.view.unit;
        self.program.class_in_scope(self.view.file, self.nodes[0], &[name]) == Some(class)
            && !unit.vars.values().any(|var| var.name == name)
            && !unit.fields.values().any(|field| field.name == name)
    }

    /// Whether the field's name finds this very field on an expression of that class.
    fn is_member_of(&self, class: ClassId, field: FieldId) -> bool {
        let info = self.program.field(field);
        let is_inherited = || {
            let lineage = std::iter::successors(Some(class), |&class| self.program.class(class).superclass).take(64);
            let hides = |class| {
                let class_info = self.program.class(class);
                class_info.is_incomplete
                    || (!info.modifiers.intersects(Modifiers::PUBLIC | Modifiers::PROTECTED)
                        && class_info.package != self.program.class(field.class).package)
                    || self.program.fields_of(class).any(|other| self.program.field(other).name == info.name)
            };
            !info.modifiers.contains(Modifiers::PRIVATE)
                && self.program.is_subclass(class, field.class)
                && !lineage.take_while(|&each| each != field.class).any(hides)
        };
        (class == field.class || is_inherited())
            && (class == self.class || self.program.is_accessible(class, self.class))
    }

    fn is_visible(&self, field: FieldId, is_mentioned: bool) -> bool {
        let modifiers = self.program.field(field).modifiers;
        let top = |class| std::iter::successors(Some(class), |&class| self.program.class(class).outer).last();
        if modifiers.contains(Modifiers::PRIVATE) {
            // Before Java 11 a new access from a nested class adds an accessor, which a default serialVersionUID counts.
            let is_serialisable = || {
                self.program
                    .find_class("java.io.Serializable")
                    .is_none_or(|marker| self.program.is_subclass(field.class, marker))
            };
            return field.class == self.class
                || (top(field.class) == top(self.class) && (is_mentioned || !is_serialisable()));
        }
        modifiers.contains(Modifiers::PUBLIC)
            || self.program.class(field.class).package == self.program.class(self.class).package
    }

    fn declared(&self) -> &[Name] {
        self.declared.get_or_init(|| {
            self.view.unit.vars.values().filter(|var| self.span.contains(var.name_span)).map(|var| var.name).collect()
        })
    }

    fn mentioned(&self) -> &[(FieldId, Option<Root>)] {
        self.mentioned.get_or_init(|| {
            let mut fields = Vec::new();
            for &node in &self.nodes {
                self.view.walk_executed(node, &mut |each| {
                    let Node::Expr(expr) = each else { return };
                    let is_simple = matches!(self.view.unit[expr].kind, ExprKind::Name(_));
                    let Meaning::Field { field, of } = self.view.typed.meaning(expr) else { return };
                    let holder = match of {
                        _ if self.program.field(field).modifiers.contains(Modifiers::STATIC) => Root::Statics,
                        Some(class) if class != self.class => Root::Outer(class),
                        _ => Root::This,
                    };
                    let mention = (field, is_simple.then_some(holder));
                    if !fields.contains(&mention) {
                        fields.push(mention);
                    }
                });
            }
            fields
        })
    }

    /// Whether a statement that always runs before the region calls a static method or a constructor of the class.
    pub fn has_used(&self, class: ClassId) -> bool {
        let (unit, typed) = (self.view.unit, self.view.typed);
        let uses = |expr: ExprId| {
            let is_use = |callee: &Callee| {
                callee.method.class == class
                    && (callee.dispatch == Dispatch::Static || matches!(unit[expr].kind, ExprKind::New(_)))
            };
            matches!(unit[expr].kind, ExprKind::Call(_) | ExprKind::New(_))
                && matches!(typed.callees(expr), [callee] if is_use(callee))
        };
        let is_use = |stmt: &StmtId| match &unit[*stmt].kind {
            StmtKind::Expr(expr) => uses(*expr),
            StmtKind::Local(vars) => vars.iter().filter_map(|&var| unit[var].init).any(uses),
            _ => false,
        };
        unit.ancestors(self.nodes[0]).take_while(|node| !matches!(node, Node::Class(_))).any(|node| {
            let Node::Stmt(outer) = node else { return false };
            let StmtKind::Block(stmts) = &unit[outer].kind else { return false };
            stmts[..stmts.partition_point(|&stmt| unit[stmt].span.end <= self.span.start)]
                .iter()
                .take(MAX_EARLIER)
                .any(is_use)
        })
    }

    /// Whether a handler in this method could see the local after the region has thrown.
    pub fn outlives_a_throw(&self, var: VarId) -> bool {
        let unit = self.view.unit;
        let is_inside_body = |node: &Node| match *node {
            Node::Stmt(_) => true,
            Node::Expr(expr) => !matches!(unit[expr].kind, ExprKind::Lambda { .. }),
            _ => false,
        };
        let mut around = unit.ancestors(self.nodes[0]).take_while(is_inside_body);
        around.any(|node| matches!(node, Node::Stmt(stmt) if matches!(&unit[stmt].kind, StmtKind::Try(attempt) if !self.view.is_declared_in(var, unit[attempt.body].span))))
    }

    /// A short quotation of the source at a cause, and of the expression at the end of its calls.
    pub fn describe(&self, cause: &Cause) -> String {
        let outer = self.quote(cause.file, cause.span);
        match &cause.through {
            None => outer,
            Some(_) => {
                let inner = cause.innermost();
                let file = self.program.file(inner.file);
                let name = file.path.file_name().unwrap_or_default().to_string_lossy();
                format!(
                    "{outer} (through {} at {name}:{})",
                    self.quote(inner.file, inner.span),
                    file.line(inner.span.start)
                )
            }
        }
    }

    pub fn quote(&self, file: FileId, span: Span) -> String {
        let mut quoted = String::from("`");
        for (n, word) in self.program.file(file).slice(span).split_whitespace().enumerate() {
            quoted.extend((n > 0).then_some(' ').into_iter().chain(word.chars().take(MAX_QUOTE)));
            if let Some((cut, _)) = quoted.char_indices().nth(MAX_QUOTE) {
                quoted.replace_range(cut.., "...");
                break;
            }
        }
        quoted + "`"
    }

    pub fn cause(&self, node: Node) -> Cause {
        Cause::at(self.view.file, self.view.unit.span(node))
    }
}
