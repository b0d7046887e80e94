//! The place where a guard will stand, and what can be written there.
//!
//! A guard never throws, has no effect and starts no class initialiser. So it may mention only what is in scope and
//! accessible, and no static field of a class that may be uninitialised.

use super::class_files;
use super::context::Survey;
use super::{FileContext, Refusal};
use super::{Guard, Test, scanned};
use crate::arith::path::{Path, Root, Step};
use crate::arith::poly::{Atom, Poly};
use crate::effects::Effects;
use crate::effects::summary::Fact;
use crate::flow::constants::may_have_dead_code;
use crate::flow::graph::FlowGraph;
use crate::flow::induction::Counter;
use crate::flow::view::View;
use crate::resolve::{Callee, ClassId, Dispatch, FieldId, Meaning, MethodId, Origin, Program, Type};
use crate::source::Span;
use crate::syntax::TypeKind;
use crate::syntax::{ClassKind, ExprId, ExprKind, Modifiers, Name, Node, StmtId, StmtKind, VarId};
use std::cell::OnceCell;
use std::sync::Arc;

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
    survey: Survey,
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
    /// The atom is not the expression's value, but how often this counter steps to that bound, from its start or else from
    /// what it holds. It is 0 where the counter would wrap, or no `int` holds the count.
    pub trips_of: Option<(Counter, Option<ExprId>)>,
}

impl<'e, 'p> Scope<'e, 'p> {
    pub(super) fn new(cx: &FileContext<'e, 'p>, nodes: Vec<Node>, survey: Survey) -> Self {
        let FileContext { effects, view, options, .. } = *cx;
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
            // What a stop throws is never the program's own exception.
            is_relaxed: options.relaxed_exceptions && !effects.is_hopeful(),
            checks_any_receiver: !options.cost_model,
            survey,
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

    /// Another place in the same method.
    pub fn at(&self, nodes: Vec<Node>) -> Self {
        let span = self.view.unit.span(nodes[0]).to(self.view.unit.span(nodes[nodes.len() - 1]));
        Scope { nodes, span, mentioned: OnceCell::new(), declared: OnceCell::new(), ..self.clone() }
    }

    /// Refuses; or, in a survey, notes the obstacle and lets the caller look for more.
    pub fn obstacle(&self, refusal: Refusal) -> Result<(), Refusal> {
        match self.survey.borrow_mut().as_mut() {
            Some(met) => met.push(refusal),
            None => return Err(refusal),
        }
        Ok(())
    }

    /// The value; or, past an obstacle in a survey, the default.
    pub fn past<T: Default>(&self, result: Result<T, Refusal>) -> Result<T, Refusal> {
        result.or_else(|refusal| self.obstacle(refusal).map(|()| T::default()))
    }

    pub fn is_surveying(&self) -> bool {
        self.survey.borrow().is_some()
    }

    pub fn has_met_obstacles(&self) -> bool {
        self.survey.borrow().as_ref().is_some_and(|met| !met.is_empty())
    }

    pub fn flow(&self) -> Arc<FlowGraph> {
        let frame = self.view.frame(self.view.unit.parent(self.nodes[0]).unwrap_or(self.nodes[0]));
        let is_own_frame = matches!(frame, Node::Class(_));
        self.effects.sharing.flows.graph(self.view.file, if is_own_frame { self.nodes[0] } else { frame })
    }

    pub fn can_test(&self, guard: &Guard) -> bool {
        guard.tests.iter().all(|test| self.can_make(test))
    }

    pub fn can_make(&self, test: &Test) -> bool {
        let has_form = match test {
            Test::Holds(Fact::MinLength(path, _)) => match scanned(path) {
                Some(_) => self.type_of_each(path).is_some_and(|ty| ty.dims >= 1),
                None => self.can_measure(path),
            },
            Test::Holds(Fact::Exact(_, ty)) => self.can_name(*ty) && self.jdk_type("Object").is_some(),
            Test::Holds(Fact::Apart(..)) => false,
            Test::Holds(Fact::Library(path, expected)) => return self.can_expect(path, *expected),
            Test::Values(path, _) => scanned(path).is_some_and(|(array, _)| array.is_definite()),
            Test::Distinct(a, b) if !test.scans() => self.comparison(a, b).is_some(),
            Test::Holds(Fact::Instance(_, ty)) if test.scans() => {
                self.can_name(*ty) && ty.class().is_some_and(|class| self.program.has_no_subclass(class))
            }
            Test::Holds(Fact::Instance(path, ty)) => self.can_name(*ty) && self.as_object(path).is_some(),
            Test::Holds(Fact::NonNegative(amount)) => {
                amount.interval().hi >= 0 && !(amount.is_vague() && amount.constant_term() < 0)
            }
            _ => true,
        };

        has_form
            && !self.leaks_this(test)
            && test.paths().into_iter().all(|path| self.can_find(path))
            && test.amounts().into_iter().all(|amount| self.can_compute(amount))
    }

    /// Since Java 21, javac warns where an object under construction is passed to another class.
    pub fn leaks_this(&self, test: &Test) -> bool {
        let is_passed = test.scans() || test.question().is_some();
        is_passed && test.paths().contains(&&Path::new(Root::This)) && self.may_be_constructing()
    }

    /// Whether a guard can get at the object, or at each of the elements, that the path names.
    pub fn can_find(&self, path: &Path) -> bool {
        let Some((container, range)) = scanned(path) else { return self.type_of(path).is_some() };
        let is_flat = scanned(&container).is_none();
        self.can_find(&container)
            && range.is_none_or(|range| self.can_compute(&range.lo) && self.can_compute(&range.hi))
            && ((is_flat && range.is_some()) || self.type_of_each(path).is_some())
    }

    /// The static type of the object, or of the array elements, that the path names.
    fn type_of_each(&self, path: &Path) -> Option<Type> {
        scanned(path).map_or_else(|| self.type_of(path), |(container, _)| self.type_of_each(&container)?.element())
    }

    /// The type in full, where it takes no type arguments.
    pub fn spell_plain(&self, ty: Type) -> Option<String> {
        self.spell(ty).filter(|_| !self.may_be_generic(ty))
    }

    fn may_be_generic(&self, ty: Type) -> bool {
        let is_generic = |class| match self.program.class(class).origin {
            Origin::Source(file, decl) => !self.program.unit(file)[decl].type_params.is_empty(),
            _ => !self.program.is_jdk_class(class, "java.lang.String"),
        };
        std::iter::successors(Type { dims: 0, ..ty }.class(), |&it| self.program.class(it).outer).any(is_generic)
    }

    /// Whether code here can read and assign the field of an object that it holds as one of the field's own class.
    pub fn can_assign(&self, field: FieldId) -> bool {
        let info = self.program.field(field);
        !info.modifiers.intersects(Modifiers::STATIC | Modifiers::FINAL | Modifiers::VOLATILE)
            && !self.program.has_variable_type(field)
            && self.is_visible(field, false)
            && [Type::of_class(field.class), info.ty].into_iter().all(|ty| self.spell_plain(ty).is_some())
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
            Atom::Extreme(_) => atom.scanned().is_some_and(|path| {
                self.can_find(path) && self.type_of_each(path).is_some_and(|ty| ty == Type::INT || ty.dims > 0)
            }),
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
        self.spell(ty).is_some()
    }

    /// The type as code here can write it, without a warning: by its simple name, or else in full.
    pub fn spell(&self, ty: Type) -> Option<String> {
        let full = self.program.source_name(ty)?;
        let Some(class) = (Type { dims: 0, ..ty }).class() else { return Some(full) };
        let means_it = |name: &&str| {
            let names: Vec<Name> = name.split('.').map(Name::from).collect();
            self.program.class_in_scope(self.view.file, self.nodes[0], &names) == Some(class)
        };
        let names = [self.program.class(class).simple_name.as_str(), full.trim_end_matches("[]")];
        let is_quiet = self.program.is_accessible(class, self.class) && !self.warns_of(class);
        let name = names.into_iter().find(means_it).filter(|_| is_quiet)?;
        Some(format!("{name}{}", "[]".repeat(ty.dims.into())))
    }

    /// A class of `java.lang`.
    pub fn jdk_type(&self, simple_name: &str) -> Option<String> {
        self.spell(Type::of_class(self.program.find_class(&format!("java.lang.{simple_name}"))?))
    }

    /// Whether the class is deprecated, or is a second top-level class of another file.
    fn warns_of(&self, class: ClassId) -> bool {
        let (program, top) = (self.program, self.program.top_level_of(class));
        let is_auxiliary = matches!(program.class(top).origin, Origin::Source(file, _) if file != self.view.file
            && program.file(file).path.file_stem().is_none_or(|stem| *stem != *program.class(top).simple_name));
        let mut around = std::iter::successors(Some(class), |&class| program.class(class).outer);
        is_auxiliary
            || (top != program.top_level_of(self.class) && around.any(|each| program.is_deprecated_class(each)))
    }

    /// Whether the expression for the path has just the type that [`Scope::type_of`] gives, apart from type arguments.
    /// One that is declared with a type variable, or with none, may be narrower or have other members.
    pub fn has_plain_type(&self, path: &Path) -> bool {
        match (path.split_last(), path.root) {
            (Some((_, Step::Field(field))), _) => !self.program.has_variable_type(*field),
            (Some((array, _)), _) => self.has_plain_type(&array),
            (None, Root::Local(var)) => {
                let (unit, ty) = (self.view.unit, Type { dims: 0, ..self.view.typed.var_type(var) });
                let is_variable = |name: Name| {
                    let of_classes = unit.classes.values().map(|class| &class.type_params);
                    let mut all = of_classes.chain(unit.methods.values().map(|method| &method.type_params)).flatten();
                    all.any(|param| param.name == name)
                };
                let is_created = |init: ExprId| matches!(unit[init].kind, ExprKind::New(_) | ExprKind::NewArray { .. });
                ty.primitive().is_some()
                    || match unit[var].ty.map(|written| &unit[written].kind) {
                        Some(TypeKind::Named(segments)) => segments.len() > 1 || !is_variable(segments[0].name),
                        Some(_) => false,
                        None => unit[var].init.is_some_and(is_created),
                    }
            }
            (None, _) => true,
        }
    }

    /// What goes before the path to make it an `Object`: a cast, or nothing where that might be redundant and is not
    /// needed.
    pub fn as_object(&self, path: &Path) -> Option<String> {
        let is_object = self.type_of(path)?.class().is_some_and(|it| self.program.is_jdk_class(it, "java.lang.Object"));
        match is_object {
            true => (self.has_plain_type(path) || path.steps().is_empty()).then(String::new),
            false => Some(format!("({}) ", self.jdk_type("Object")?)),
        }
    }

    /// What goes before each of two paths so that `!=` accepts them.
    pub fn comparison(&self, a: &Path, b: &Path) -> Option<[String; 2]> {
        let ty = self.type_of(a)?;
        if self.type_of(b) == Some(ty) && !self.may_be_generic(ty) && self.has_plain_type(a) && self.has_plain_type(b) {
            return Some(Default::default());
        }
        let first = self.as_object(a).map(|cast| [cast, String::new()]);
        first.or_else(|| self.as_object(b).map(|cast| [String::new(), cast]))
    }

    /// Whether the region may run on an object of a class that others can extend, before its constructor has returned.
    pub(super) fn may_be_constructing(&self) -> bool {
        let (unit, info) = (self.view.unit, self.program.class(self.class));
        let is_called_while_constructing = |method: MethodId| {
            let mut callers = vec![method];
            let mut next = 0;
            while let Some(&callee) = callers.get(next) {
                next += 1;
                let calls = unit.exprs.iter().filter(|(expr, _)| {
                    self.view.typed.callees(*expr).iter().any(|each| each.method == callee && each.of.is_some())
                });
                for (call, _) in calls {
                    match self.view.member(Node::Expr(call)) {
                        Node::Method(decl) if unit[decl].result.is_some() => {
                            callers.extend(Some(self.view.typed.method(decl)).filter(|it| !callers.contains(it)));
                        }
                        _ => return true,
                    }
                }
            }
            false
        };
        info.modifiers.intersects(Modifiers::PUBLIC | Modifiers::PROTECTED)
            && !info.modifiers.contains(Modifiers::FINAL)
            && (self.is_in_constructor() || self.method.is_some_and(is_called_while_constructing))
    }

    /// In a constructor or an initialiser, static or not.
    fn is_in_constructor(&self) -> bool {
        self.method.is_none_or(|method| self.program.method(method).name == "<init>")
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
        let top = self.program.top_level_of(self.class);
        self.has_simple_name(top).then_some(self.program.class(top).simple_name)
    }

    fn encloses(&self, class: ClassId) -> bool {
        let mut outers = std::iter::successors(Some(self.class), |&class| self.program.class(class).outer);
        outers.any(|outer| outer == class) && self.has_simple_name(class)
    }

    /// Whether the class's simple name means it here. The class of a compact source file has none.
    pub fn has_simple_name(&self, class: ClassId) -> bool {
        let info = self.program.class(class);
        !matches!(info.origin, Origin::Source(file, decl) if self.program.unit(file)[decl].name.is_empty())
            && self.program.class_in_scope(self.view.file, self.nodes[0], &[info.simple_name]) == Some(class)
    }

    fn can_read(&self, object: &Path, field: FieldId) -> bool {
        let (info, declarer) = (self.program.field(field), self.program.class(field.class));
        let is_mentioned = self.mentioned().iter().any(|each| each.0 == field);
        if info.modifiers.contains(Modifiers::VOLATILE)
            || declarer.is_generated_into
            || self.is_too_early(object, field)
        {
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
            false => {
                self.type_of(object).and_then(Type::class).is_some_and(|class| match self.has_plain_type(object) {
                    true => self.is_member_of(class, field) || self.needs_downcast(object, field),
                    false => {
                        self.can_name(Type::of_class(field.class))
                            && self.program.is_subclass(class, field.class)
                            && self.as_object(object).is_some()
                    }
                })
            }
        };
        self.holder_of_simple_name(field).as_ref() == Some(object)
            || (is_found() && self.is_visible(field, is_mentioned))
    }

    /// Whether the field belongs to a subclass of the object's static class, to which a guard can cast it.
    pub fn needs_downcast(&self, object: &Path, field: FieldId) -> bool {
        let declared = self.type_of(object).and_then(Type::class).filter(|&class| class != field.class);
        declared.is_some_and(|class| self.program.is_subclass(field.class, class))
            && self.spell_plain(Type::of_class(field.class)).is_some()
            && self.as_object(object).is_some()
    }

    /// Whether Java forbids naming the field here, as the code runs while the field's class or object is being made.
    fn is_too_early(&self, object: &Path, field: FieldId) -> bool {
        let (program, info) = (self.program, self.program.field(field));
        if !self.is_in_constructor() {
            return false;
        }
        let is_enum_static = info.modifiers.contains(Modifiers::STATIC)
            && program.class(field.class).kind == ClassKind::Enum
            && program.is_subclass(self.class, field.class);
        let is_own_final =
            field.class == self.class && info.modifiers.contains(Modifiers::FINAL) && object.steps().is_empty();
        // Where the region itself reads the field by its simple name, javac has checked that it may.
        let is_read_here = || {
            self.holder_of_simple_name(field).is_some()
                && !self.nodes.iter().any(|&node| may_have_dead_code(self.view, node))
        };
        let is_read_through_this = || {
            let reads = |node| {
                matches!(node, Node::Expr(expr)
                if matches!(self.view.typed.meaning(expr), Meaning::Field { field: own, .. } if own == field)
                    && matches!(self.view.unit[expr].kind, ExprKind::Field { target, .. }
                        if matches!(self.view.unit[target].kind, ExprKind::This(None))))
            };
            self.nodes.iter().any(|&node| self.view.holds(node, reads))
                && !self.nodes.iter().any(|&node| may_have_dead_code(self.view, node))
        };
        (is_enum_static || is_own_final) && !is_read_here() && !is_read_through_this()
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
        self.has_simple_name(class)
            && !unit.vars.values().any(|var| var.name == name)
            && !self.view.may_name_field(name)
            && !self.warns_of(class)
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
        let (program, modifiers) = (self.program, self.program.field(field).modifiers);
        let is_in_nest = program.top_level_of(field.class) == program.top_level_of(self.class);
        if modifiers.contains(Modifiers::PRIVATE) {
            return field.class == self.class || (is_in_nest && !class_files::shows_accessors(self, Some(field.class)));
        }
        let is_quiet = is_in_nest || is_mentioned || !program.is_deprecated_field(field);
        is_quiet
            && (modifiers.contains(Modifiers::PUBLIC)
                || program.class(field.class).package == program.class(self.class).package)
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
}
