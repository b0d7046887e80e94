//! New objects and arrays, and the bodies of methods and constructors.

use super::Walker;
use super::call::Call;
use super::heap::holds_references;
use crate::arith::path::{Made, Path};
use crate::arith::poly::{Atom, End, Poly};
use crate::effects::hopes::{Hope, census_root};
use crate::effects::summary::{Cause, Cost, Hazard, Reference, Value};
use crate::resolve::{Body, ClassId, Method, MethodId, Origin, Type};
use crate::source::Span;
use crate::syntax::ClassKind;
use crate::syntax::{ClassIx, ExprId, ExprKind, Member, MethodIx, MethodKind, Modifiers, New, StmtId, StmtKind, VarId};

/// What an allocation costs, in simple operations.
const ALLOCATION: i128 = 12;

impl Walker<'_, '_> {
    pub(super) fn new_object(&mut self, expr: ExprId, new: &New) -> Value {
        let view = self.view();
        let span = view.unit[expr].span;
        new.outer.iter().for_each(|&outer| drop(self.receiver(outer)));
        let typed = |(position, &arg)| {
            let value = self.eval(arg);
            let ty = self.enforced_type(expr, (position, arg), &value);
            (value, ty)
        };
        let args: Vec<_> = new.args.iter().enumerate().map(typed).collect();
        let callees = view.typed.callees(expr);
        let Some(class) = callees.first().map(|callee| callee.method.class) else {
            return self.unknown(&self.cause(span));
        };
        let object = self.allocate(class, span);
        for callee in callees {
            let arg_types = args.iter().map(|arg| arg.1).filter(|_| !callee.packs_varargs).collect();
            let args = self.arguments(callee, &args, span);
            self.invoke_exactly(&Call { arg_types, ..Call::new(callee.method, Some(object.clone()), args, span) });
        }
        Value::Reference(object)
    }

    pub(super) fn allocate(&mut self, class: ClassId, span: Span) -> Reference {
        let cause = self.cause(span);
        self.initialise(class, &cause);
        self.operations += ALLOCATION;
        let info = self.program.class(class);
        if info.outer.is_some() && !info.modifiers.contains(Modifiers::STATIC) && info.kind == ClassKind::Class {
            // It holds its enclosing object, and whatever it captures.
            self.trace_escape(&Reference::to(Path::ANY), Type::UNKNOWN);
        }
        if self.is_hoping() && census_root(self.program, class).is_some_and(|root| !self.program.has_no_subclass(root))
        {
            self.hope(Hope::Creates(class), &cause);
        }
        if self.has_hook(class) {
            self.unknown(&cause);
        }
        Reference::exactly(self.made(span, 0, Made::Class(class)), Type::of_class(class))
    }

    /// Whether the class overrides a method that the JDK calls on a new object, or once it is unreachable.
    fn has_hook(&self, class: ClassId) -> bool {
        let lineage = std::iter::successors(Some(class), |&class| self.program.class(class).superclass);
        let is_hook = |method| matches!(self.program.method(method).name.as_str(), "fillInStackTrace" | "finalize");
        let is_own = |&class: &ClassId| {
            let info = self.program.class(class);
            info.origin != Origin::Jdk && info.package != "java.lang"
        };
        lineage.take(64).take_while(is_own).any(|class| self.program.methods_of(class).any(is_hook))
    }

    pub(super) fn new_array(&mut self, expr: ExprId, sizes: &[ExprId], ty: Type) -> Value {
        let span = self.view().unit[expr].span;
        let mut levels: Vec<Reference> = Vec::new();
        let mut elements = Poly::constant(1);
        for (level, &size) in sizes.iter().enumerate() {
            let cause = self.cause_at(size);
            let size = self.eval_as(size, Type::INT);
            let size = self.int(size);
            let length = self.settle(&size, &cause);
            self.require_non_negative(&length, &cause);
            elements = &elements * &length;
            let ty = Type { dims: ty.dims.saturating_sub(level as u8), ..ty };
            levels.push(Reference { length: Some(length), ..Reference::exactly(self.fresh(span, level as u32), ty) });
        }
        for (level, array) in levels.iter().enumerate().filter(|(_, array)| array.exact.is_some_and(holds_references)) {
            self.store(array, None, levels.get(level + 1).unwrap_or(&Reference::null()));
        }
        self.operations += ALLOCATION;
        self.add_bulk_cost(&elements);
        levels.into_iter().next().map_or(Value::Unknown, Value::Reference)
    }

    /// One operation for each of so many elements.
    pub(super) fn add_bulk_cost(&mut self, elements: &Poly) {
        let closed = if elements.mentions(&Atom::is_bound) {
            self.bounds.close(elements, End::High, &mut Vec::new())
        } else {
            Some(elements.clone())
        };
        let operations = closed.filter(|operations| !operations.is_vague());
        self.out.cost.add(&Cost { is_guess: operations.is_none(), operations: operations.unwrap_or_default() });
    }

    pub(super) fn array_of(&mut self, init: ExprId, ty: Type) -> Value {
        let view = self.view();
        let (ExprKind::ArrayInit(items), Some(element)) = (&view.unit[init].kind, ty.element()) else {
            return self.unknown(&self.cause_at(init));
        };
        let values: Vec<_> = items
            .iter()
            .filter(|&&item| element.is_reference() || view.typed.constant(item).is_none())
            .map(|&item| self.eval_as(item, element))
            .collect();
        Value::Reference(self.filled_array(&values, items.len(), ty, view.unit[init].span))
    }

    pub(super) fn filled_array(&mut self, values: &[Value], length: usize, ty: Type, span: Span) -> Reference {
        let array =
            Reference { length: Some(Poly::constant(length as i128)), ..Reference::exactly(self.fresh(span, 255), ty) };
        if holds_references(ty) {
            let held = values.iter().fold(Reference::nothing(), |all, value| all.join(&value.reference()));
            self.store(&array, None, &held);
        }
        self.operations += ALLOCATION + length as i128;
        array
    }

    /// Runs a method in the current frame, which has its receiver, and returns its result.
    pub(super) fn body(&mut self, method: MethodId, args: &[Value]) -> Value {
        let (info, class) = (self.program.method(method), self.program.class(method.class));
        let Origin::Source(_, class_decl) = class.origin else { return Value::Unknown };
        let span = match info.body {
            Body::Source(_, decl) => self.view().unit[decl].name_span,
            _ => self.view().unit[class_decl].name_span,
        };
        let (cause, this) = (self.cause(span), self.frame.this.clone());
        if class.is_generated_into {
            return self.unknown(&cause);
        }
        if info.modifiers.contains(Modifiers::SYNCHRONIZED) {
            self.hazard(Hazard::Synchronises, &cause);
        }
        self.lombok_null_checks(info, class_decl, args, &cause);
        match info.body {
            Body::Source(_, decl) => return self.declared_body(method, decl, args),
            Body::DefaultConstructor => self.begin_construction(method, args, span),
            Body::RecordConstructor => self.set_components(args, &cause),
            Body::RecordAccessor(field) => return self.read_field(&this, field, &cause),
            Body::EnumValues => {
                let array = Reference::exactly(self.fresh(span, 0), info.result);
                self.store(&array, None, &Reference { is_non_null: true, ..Reference::to(Path::ANY) });
                return Value::Reference(array);
            }
            Body::External if class.kind == ClassKind::Record => return self.record_method(method, args, span),
            Body::External => drop(self.unknown(&cause)),
        }
        Value::Unknown
    }

    /// `@NonNull`. It may be set to a mere `assert`, so the code after it does not learn that the value is not null.
    fn lombok_null_checks(&mut self, info: &Method, class: ClassIx, args: &[Value], cause: &Cause) {
        let unit = self.view().unit;
        let written = if let Body::Source(_, decl) = info.body { &unit[decl].params[..] } else { &[] };
        let components = if info.name == "<init>" { &unit[class].components[..] } else { &[] };
        for (position, (arg, ty)) in args.iter().zip(&info.params).enumerate() {
            let is_checked = |vars: &[VarId]| vars.get(position).is_some_and(|&var| unit.lombok.is_null_checked(var));
            if ty.primitive().is_none() && (is_checked(written) || is_checked(components)) {
                let known = self.state.non_null.clone();
                self.perhaps(|walker| walker.require_non_null(&arg.reference(), cause));
                self.state.non_null = known;
            }
        }
    }

    fn declared_body(&mut self, method: MethodId, decl: MethodIx, args: &[Value]) -> Value {
        let unit = self.view().unit;
        let decl = &unit[decl];
        let Some(body) = decl.body else { return self.unknown(&self.cause(decl.name_span)) };
        decl.params.iter().zip(args).for_each(|(&param, value)| self.write_local(param, value.clone()));
        let delegates = |&stmt: &StmtId| matches!(unit[stmt].kind, StmtKind::Expr(expr) if matches!(unit[expr].kind, ExprKind::ConstructorCall { .. }));
        if decl.kind != MethodKind::Method && !self.view().statements(body).iter().any(delegates) {
            self.begin_construction(method, &[], decl.name_span);
        }
        self.stmt(body);
        if decl.kind == MethodKind::CompactConstructor {
            let values: Vec<_> = decl.params.iter().map(|&param| self.read_local(param)).collect();
            self.set_components(&values, &self.cause(decl.name_span));
        }
        self.land(None, false).unwrap_or_else(|| nothing_of(self.program.method(method).result))
    }

    /// The implicit `super(...)`, then the instance initialisers.
    fn begin_construction(&mut self, constructor: MethodId, args: &[Value], span: Span) {
        let superclass = self.program.class(constructor.class).superclass;
        let is_root = |class| {
            ["java.lang.Object", "java.lang.Enum", "java.lang.Record"]
                .iter()
                .any(|name| self.program.is_jdk_class(class, name))
        };
        match self.program.implicit_super_constructor(constructor) {
            _ if superclass.is_some_and(is_root) || is_root(constructor.class) => {}
            Some(parent) if self.program.method(parent).params.len() == args.len() => {
                self.invoke_exactly(&Call::new(parent, Some(self.frame.this.clone()), args.to_vec(), span));
            }
            _ => drop(self.unknown(&self.cause(span))),
        }
        self.initialisers(false);
    }

    /// The field initialisers and blocks of the current class, static or not.
    pub(super) fn initialisers(&mut self, wants_static: bool) {
        let view = self.view();
        let Origin::Source(_, decl) = self.program.class(self.frame.class).origin else { return };
        for member in &view.unit[decl].members {
            match *member {
                Member::Initialiser { is_static, body } if is_static == wants_static => self.stmt(body),
                Member::Field(decl) => {
                    let field = view.typed.field(decl);
                    let info = self.program.field(field);
                    let is_wanted = info.modifiers.contains(Modifiers::STATIC) == wants_static
                        && self.program.field_constant(field).is_none();
                    if let Some(init) = view.unit[decl].init.filter(|_| is_wanted) {
                        let value = self.eval_as(init, info.ty);
                        self.write_field(
                            &self.frame.this.clone(),
                            field,
                            value,
                            &self.cause(view.unit[decl].name_span),
                        );
                    }
                }
                _ => {}
            }
        }
    }

    fn set_components(&mut self, values: &[Value], cause: &Cause) {
        let this = self.frame.this.clone();
        for (field, value) in self.program.fields_of(self.frame.class).zip(values) {
            self.write_field(&this, field, value.clone(), cause);
        }
    }
}

/// The result of a call that never returns.
pub(super) fn nothing_of(ty: Type) -> Value {
    if ty.is_reference() { Value::Reference(Reference::nothing()) } else { Value::Unknown }
}
