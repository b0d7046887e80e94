//! Calls that count with a declared bound, and what changes when effects are read as declared.
//!
//! For the passes, only a `total` bound counts, and only where the callee is not known. For the check of bounds every
//! one does. There, a path serves only to find the object's owner and the objects that hold it unshared, so it may go
//! through a field that changes; and an object with no path is known by its type and owners.

use super::call::Call;
use super::expr::statics;
use super::heap::holds_references;
use super::{Depth, Walker};
use crate::arith::path::{Path, Root, Step};
use crate::effects::analysis::Reading;
use crate::effects::annotations::{Bound, Context, Holder, Level, Owned, Region, Target, Variable};
use crate::effects::summary::{Access, Cause, Declared, Hazard, Part, Reference, Summary, Value};
use crate::escape::has_statements;
use crate::resolve::{Body, FieldId, MethodId, Origin, Type};
use crate::syntax::{ExprId, Modifiers};
use std::sync::Arc;

/// Stands for the cost of a call whose body is not read, in simple operations.
const BOUNDED_CALL: i128 = 20;

impl Walker<'_, '_> {
    pub(super) fn is_as_declared(&self) -> bool {
        matches!(self.effects.reading, Reading::Declared(_))
    }

    /// Whether each expression's access is listed, even where another covers it.
    pub(super) fn lists_every_cause(&self) -> bool {
        self.is_as_declared() && self.depth != Depth::Shallow
    }

    /// A virtual call, on a receiver of this static type, that unseen code may answer.
    pub(super) fn open_call_by_bound(&mut self, call: &Call, ty: Type) -> Option<Value> {
        if !self.is_as_declared() && !self.effects.sharing.written.is_in_use() {
            return None;
        }
        let nearest = ty.class().and_then(|class| self.program.implementation(class, call.method));
        let (method, bound) =
            self.bound_of(nearest.unwrap_or(call.method), true).or_else(|| self.bound_of(call.method, true))?;
        self.apply_bound(call, method, &bound);
        Some(Value::Unknown)
    }

    /// A call of this very method. Its body, where there is one, still tells what it returns and stores.
    pub(super) fn exact_call_by_bound(&mut self, call: &Call) -> Option<Value> {
        if !self.is_as_declared() && !self.effects.sharing.written.is_in_use() {
            return None;
        }
        let is_unseen = match self.program.method(call.method).body {
            Body::Source(..) => !has_statements(self.program, call.method),
            _ => self.program.class(call.method.class).origin == Origin::ClassPath,
        };
        let (method, bound) = self.bound_of(call.method, is_unseen)?;
        self.apply_bound(call, method, &bound);
        if is_unseen || self.is_done() {
            return Some(Value::Unknown);
        }
        let (summary, is_in_cycle) = self.callees.summary(call.method);
        if summary.hazard(Hazard::Unknown).is_some() || !summary.open_calls.is_empty() {
            return Some(Value::Unknown);
        }
        let values = Summary { stores: summary.stores.clone(), result: summary.result.clone(), ..Summary::default() };
        Some(self.instantiate(&values, call, is_in_cycle))
    }

    /// A unique result is as good as a new object.
    pub(super) fn masking_unique(&mut self, result: Value, call: ExprId) -> Value {
        let (view, written) = (self.view(), &self.effects.sharing.written);
        let is_unique = || view.typed.callees(call).iter().all(|callee| written.is_unique(callee.method, None));
        if self.is_as_declared()
            && !result.reference().paths.iter().all(Path::is_fresh)
            && view.typed.type_of(call).is_reference()
            && is_unique()
        {
            return Value::Reference(Reference::to(self.fresh(view.unit[call].span, 2)));
        }
        result
    }

    /// Gives an object that has no path the type and owners of the expression.
    pub(super) fn with_owners(&mut self, value: Value, expr: ExprId, ty: Type) -> Value {
        if !self.is_as_declared() || !ty.is_reference() {
            return value;
        }
        let object = value.reference();
        if object.paths.iter().all(|path| path.root != Root::Any) {
            return value;
        }
        let (all, code) = (self.effects.annotations(), self.effects.sharing.code(self.view().file));
        let owned = all.type_of(code, expr).map_or_else(
            || new_object(ty),
            |owned| owned.map(|arg| self.context_seen_from_outside(all.marking_new(code, expr, arg))),
        );
        let typed = Path::new(Root::Owned(all.number_of(owned)));
        let fresh = object.paths.iter().filter(|path| path.is_fresh()).cloned();
        Value::Reference(Reference { paths: fresh.chain([typed]).collect(), ..object })
    }

    /// A callee's [`Root::Owned`], in the caller's terms.
    pub(super) fn owned_at_call(&self, number: u32, call: &Call, is_in_cycle: bool) -> (Value, Type) {
        let all = self.effects.annotations();
        let owned = all.numbered(number).map(|arg| self.context_at_call(&arg, call.method, call, is_in_cycle));
        let ty = owned.ty;
        (Value::Reference(Reference::to(Path::new(Root::Owned(all.number_of(owned))))), ty)
    }

    /// A context of `method`, which the call runs, in terms of the outermost activation.
    pub(super) fn context_at_call(
        &self,
        context: &Context,
        method: MethodId,
        call: &Call,
        is_in_cycle: bool,
    ) -> Context {
        let place = (self.view().file, call.span);
        self.context_seen_from_outside(self.effects.annotations().at_call(context, method, place, is_in_cycle))
    }

    /// What a field that holds references may hold at any moment.
    pub(super) fn load_as_declared(&mut self, object: &Reference, field: FieldId, is_stable: bool) -> Value {
        let is_final = self.program.field(field).modifiers.contains(Modifiers::FINAL);
        let step = if is_final { Step::Field(field) } else { Step::Current(field) };
        let held = object.paths.iter().fold(Reference::nothing(), |all, path| {
            let one = Reference::to(path.clone());
            all.join(&match path.is_fresh() {
                true if self.effects.annotations().counts_as_holder(field) => match self.follow(&one, &step) {
                    held if held.paths.iter().all(Path::is_fresh) => held,
                    _ => one,
                },
                true if !is_stable => Reference::to(Path::ANY),
                _ => self.follow(&one, &step),
            })
        });
        Value::Reference(held)
    }

    /// Whether a bound lets a call write this field of some object.
    pub(super) fn is_in_written_region(&self, field: FieldId) -> bool {
        !self.heap.declared.is_empty()
            && !self.program.field(field).modifiers.contains(Modifiers::FINAL)
            && self.heap.declared.iter().any(|part| self.effects.annotations().may_include(part, field))
    }

    /// Notes a write of a declared part. Of a new object nothing is known from then on, in any caller either.
    pub(super) fn note_declared_write(&mut self, object: &Reference, part: &Declared, cause: &Cause) {
        let all = self.effects.annotations();
        let ty = if let Declared::Region(ty, _) = *part { ty } else { Type::UNKNOWN };
        let is_container = ty.class().is_none_or(|class| self.program.class(class).package.starts_with("java."));
        if let Some(any) =
            self.program.find_class("java.lang.Object").filter(|_| is_container || all.may_hold(part, Type::UNKNOWN))
        {
            self.heap.note_write(self.program, &Part::Instance(any));
            self.heap.note_blind_write(self.program, &Path::ANY, &Part::Instance(any));
        }
        if object.paths.iter().any(Path::is_fresh) {
            let root = if self.is_as_declared() { Root::Owned(all.number_of(new_object(ty))) } else { Root::Any };
            self.access(&Reference::to(Path::new(root)), &Part::Declared(part.clone()), true, cause);
        }
    }

    /// Adds an access unless one with the same cause covers it.
    pub(super) fn list_access(&mut self, access: Access) {
        let is_known = |known: &Access| known.cause.span == access.cause.span && known.covers(&access);
        if !self.out.accesses.iter().any(is_known) {
            self.out.accesses.push(access);
        }
    }

    fn bound_of(&self, method: MethodId, is_unseen: bool) -> Option<(MethodId, Arc<Bound>)> {
        let all = self.effects.annotations();
        match &self.effects.reading {
            Reading::Declared(assumed) => all.nearest_bound(method, &|method| {
                assumed.bounds.get(&method).filter(|_| is_unseen || assumed.replace_bodies).cloned()
            }),
            Reading::Exported => None,
            Reading::Inferred if all.verified().is_none() => None,
            _ if is_unseen => all.nearest_bound(method, &|_| None).filter(|(_, bound)| bound.is_total),
            _ => None,
        }
    }

    fn apply_bound(&mut self, call: &Call, method: MethodId, bound: &Bound) {
        let at_call = Cause::at(self.view().file, call.span);
        let place = bound.place.or_else(|| match self.program.method(method).body {
            Body::Source(file, decl) => Some((file, self.program.unit(file)[decl].name_span)),
            _ => None,
        });
        let through = place.map(|(file, span)| Arc::new((method, Cause::at(file, span))));
        let cause = self.seen_from_outside(Cause { through, ..at_call });
        for (target, is_write) in bound.effects.iter().chain(&self.handed_over(call.method)) {
            if *target == Target::ALL && *is_write {
                self.unknown(&cause);
                continue;
            }
            let (object, part) = self.place_of(target, call, method);
            self.access(&object, &part, *is_write, &cause);
            if *is_write {
                self.state.stored.clear();
            }
            if *is_write && matches!(part, Part::Elements(ty, _) if holds_references(ty)) {
                self.store(&object, None, &Reference::to(Path::ANY));
            }
        }
        for each in self.effects.annotations().verified().unwrap_or_default() {
            self.needs_initialiser(each.class, each.has_begun, &cause);
        }
        self.operations += BOUNDED_CALL;
        self.out.cost.is_guess = true;
    }

    /// A bound leaves out what the method does to its unique arguments, but earlier code must still come first.
    fn handed_over(&self, method: MethodId) -> Vec<(Target, bool)> {
        let params = self.program.method(method).params.iter().enumerate().filter(|_| !self.is_as_declared());
        let unique = params.filter(|(position, _)| self.effects.sharing.written.is_unique(method, Some(*position)));
        unique
            .map(|(position, &ty)| {
                (Target::Of(Holder::Var(Variable::Param(method, position), ty), Region::Instance), true)
            })
            .collect()
    }

    fn place_of(&self, target: &Target, call: &Call, method: MethodId) -> (Reference, Part) {
        let anything = || Reference::to(Path::ANY);
        let operand = |variable| match variable {
            Variable::This(class) if class == method.class => call.receiver.clone(),
            Variable::Param(_, position) => call.args.get(position).map(Value::reference),
            _ => None,
        };
        let part = |ty: Type, region| match region {
            Region::Element | Region::Instance if ty.dims > 0 => Part::Elements(ty, None),
            _ => Part::Declared(Declared::Region(ty, region)),
        };
        match *target {
            Target::Static(region) => (statics(), part(Type::UNKNOWN, region)),
            Target::Of(Holder::Var(variable, ty), region) => {
                (operand(variable).unwrap_or_else(anything), part(ty, region))
            }
            Target::Of(Holder::Any(ty), region) => (anything(), part(ty, region)),
            Target::Shape(ref shape) => {
                let object = shape.object().filter(|_| self.effects.annotations().is_instance(shape));
                match object.and_then(|object| Some((operand(object.name?)?, object.owned.ty))) {
                    Some((operand, ty)) => (operand, part(ty, Region::Instance)),
                    None => (
                        anything(),
                        Part::Declared(Declared::Shape(Arc::new(self.context_at_call(shape, method, call, false)))),
                    ),
                }
            }
        }
    }

    fn context_seen_from_outside(&self, context: Context) -> Context {
        let all = self.effects.annotations();
        self.calls
            .iter()
            .rev()
            .fold(context, |inner, (method, call)| all.at_call(&inner, *method, (call.file, call.span), false))
    }
}

fn new_object(ty: Type) -> Owned {
    Owned::new(ty, vec![Context::WORLD.then(Level::New)])
}
