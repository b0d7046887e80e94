//! What is known of a new object from the place where it was made, and the new objects in a method's summary.

use super::call::Call;
use super::construct::nothing_of;
use super::{Depth, Walker};
use crate::arith::path::{Made, Path, Root};
use crate::effects::summary::{Cause, Hazard, Reference, Slot, Store, Summary, Value};
use crate::library;
use crate::resolve::{Base, ClassId, Origin, Type};
use crate::source::Span;
use crate::syntax::{ExprId, Modifiers};
use std::collections::BTreeMap;

/// A summary tells so many places for new objects apart.
const MAX_PLACES: u32 = 16;
const MAX_STORES: usize = 256;

/// A string or a box.
pub(super) fn plain() -> Reference {
    Reference { is_non_null: true, ..Reference::to(Path::new(Root::PLAIN)) }
}

/// The same reference, known to be one of these paths.
pub(super) fn among(object: &Reference, paths: impl IntoIterator<Item = Path>) -> Reference {
    Reference { paths: paths.into_iter().collect(), ..object.clone() }
}

impl Walker<'_, '_> {
    pub(super) fn made(&mut self, span: Span, which: u32, made: Made) -> Path {
        Path::new(Root::Fresh(self.heap.site(self.frame.context, span, which), made))
    }

    pub(super) fn is_jdk(&self, class: ClassId) -> bool {
        self.program.class(class).origin == Origin::Jdk
    }

    pub(super) fn is_a(&self, class: ClassId, name: &str) -> bool {
        self.program.find_class(name).is_some_and(|wanted| self.program.is_subclass(class, wanted))
    }

    /// The type itself, if every object of it has exactly that type.
    pub(super) fn if_final(&self, ty: Type) -> Option<Type> {
        let is_final = match ty.base {
            Base::Class(class) => self.program.has_no_subclass(class),
            base => matches!(base, Base::Primitive(_)) && ty.dims > 0,
        };
        is_final.then_some(ty)
    }

    /// The value of an expression that is converted to a supertype. It keeps a class that its own type settles.
    pub(super) fn widened(&self, value: Value, expr: ExprId) -> Value {
        let view = self.view();
        match value {
            Value::Reference(object) if object.exact.is_none() && !view.typed.has_hidden_cast(view.unit.bare(expr)) => {
                Value::Reference(Reference { exact: self.if_final(view.typed.type_of(expr)), ..object })
            }
            other => other,
        }
    }

    /// A value of this static type as a collection holds it, where the type is no longer known.
    pub(super) fn classed(&self, value: &Value, ty: Type) -> Reference {
        if ty.primitive().is_some() {
            return plain();
        }
        let object = self.narrowed(&value.reference(), ty);
        let is_non_null = self.is_non_null(&object);
        if object.paths.is_empty() {
            return object;
        }
        let exact = object.exact.or_else(|| self.if_final(ty));
        match self.is_plain(&object, ty) {
            true => Reference { exact, is_non_null, may_be_literal_null: !is_non_null, ..plain() },
            false => Reference { exact, is_non_null, ..object },
        }
    }

    /// Without the new objects that cannot have this type.
    pub(super) fn narrowed(&self, object: &Reference, ty: Type) -> Reference {
        let Some(wanted) = ty.class() else { return object.clone() };
        let fits = |path: &&Path| match path.made() {
            Made::Class(class) => self.program.is_subclass(class, wanted) || self.program.class(class).is_incomplete,
            Made::Member(_) | Made::Closure(_) => self.program.class(wanted).package.starts_with("java."),
            Made::Plain => {
                let package = self.program.class(wanted).package;
                package.starts_with("java.lang") || package == "java.io"
            }
            Made::Unknown | Made::Lambda(..) => true,
        };
        among(object, object.paths.iter().filter(fits).cloned())
    }

    /// A virtual call whose receiver has no one class, but may be a new object or a collection of the JDK's.
    pub(super) fn call_by_origin(&mut self, call: &Call, declared: ClassId) -> Option<Value> {
        let (ty, info) = (Type::of_class(declared), self.program.method(call.method));
        // A method's own summary follows only the calls that the call graph shows.
        let is_shallow = self.depth == Depth::Shallow;
        if info.modifiers.contains(Modifiers::FINAL) || (is_shallow && !self.is_jdk(declared)) {
            return None;
        }
        let mut receiver = self.narrowed(call.receiver.as_ref()?, ty);
        if self.is_jdk(call.method.class) && !info.modifiers.contains(Modifiers::ABSTRACT) {
            receiver = self.as_initialised(&receiver, call);
        }
        let (made, rest): (Vec<Path>, Vec<Path>) = receiver.paths.iter().cloned().partition(|path| match path.made() {
            Made::Unknown => false,
            Made::Class(class) => !is_shallow || self.is_jdk(class),
            _ => true,
        });
        let on = |object: Reference| Call { receiver: Some(object), ..call.clone() };
        if made.is_empty() && rest.is_empty() {
            return self.is_jdk(declared).then(|| nothing_of(info.result));
        } else if made.is_empty() {
            return self.call_on_collection(&on(receiver), declared);
        }
        let mut groups: Vec<Reference> = made.into_iter().map(|path| among(&receiver, [path])).collect();
        groups.extend((!rest.is_empty()).then(|| among(&receiver, rest)));
        Some(self.one_of(&groups, |walker, object| match object.paths[0].made() {
            Made::Class(class) if object.paths.len() == 1 && (!is_shallow || walker.is_jdk(class)) => {
                walker.invoke_virtual(&on(Reference { exact: Some(Type::of_class(class)), ..object.clone() }), ty)
            }
            Made::Unknown | Made::Class(_) => walker.invoke_virtual(&on(object.clone()), ty),
            Made::Member(class) => walker.call_on_member(&on(object.clone()), class),
            Made::Lambda(..) | Made::Closure(_) => walker.call_on_function(&on(object.clone())),
            Made::Plain if info.params.iter().all(|param| param.dims == 0) => {
                walker.hazard(Hazard::Throws, &walker.cause(call.span));
                Value::Unknown
            }
            Made::Plain => walker.unknown(&walker.cause(call.span)),
        }))
    }

    /// On one of the JDK's own implementations of an interface.
    pub(super) fn call_on_member(&mut self, call: &Call, interface: ClassId) -> Value {
        match library::model(self.program, interface, call.method) {
            Some(entry) => self.library_call(entry, interface, call),
            None => self.unknown(&self.cause(call.span)),
        }
    }

    /// Adds what the new objects hold that a caller can reach, and numbers them by the place where it finds them.
    pub(super) fn export(&self, mut summary: Summary, is_constructor: bool, cause: Cause) -> Summary {
        let roots_of = |object: &Reference| -> Vec<Root> {
            object.paths.iter().filter(|path| path.is_fresh()).map(|path| path.root).collect()
        };
        // In a cycle the numbers must not depend on the round.
        let last = if summary.hazard(Hazard::Recurses).is_some() { 1 } else { MAX_PLACES };
        let mut found: Vec<(Root, u32)> = Vec::new();
        let add = |found: &mut Vec<(Root, u32)>, roots: Vec<Root>, place: u32| {
            for root in roots {
                found.extend(found.iter().all(|known| known.0 != root).then_some((root, place.min(last))));
            }
        };
        add(&mut found, if is_constructor { vec![Root::RESULT] } else { roots_of(&summary.result.reference()) }, 0);
        for (store, place) in summary.stores.iter().zip(2..) {
            add(&mut found, roots_of(&store.value), place);
        }
        for call in &summary.open_calls {
            let operands = call.args.iter().map(Value::reference).chain([call.receiver.clone()]);
            add(&mut found, operands.flat_map(|operand| roots_of(&operand)).collect(), 1);
        }
        if found.is_empty() {
            return summary;
        }
        let contents: BTreeMap<_, _> = self.heap.contents().map(|(key, held)| (*key, held)).collect();
        let (mut places, mut next, first) = (BTreeMap::new(), 0, summary.stores.len() as u32 + 2);
        while let Some(&(root, place)) = found.get(next).filter(|_| summary.stores.len() <= MAX_STORES * 4) {
            next += 1;
            for (&(_, slot), held) in contents.range((root, Slot::Element)..).take_while(|each| each.0.0 == root) {
                let unused = first + places.len() as u32;
                if held.paths.iter().any(Path::is_fresh) {
                    add(&mut found, roots_of(held), *places.entry((place, slot)).or_insert(unused));
                }
                summary.stores.push(Store { object: Path::new(root), slot, value: (*held).clone() });
            }
        }
        let rename = &mut |path: &Path| match (path.root, found.iter().find(|each| each.0 == path.root)) {
            (Root::PLAIN, _) => path.clone(),
            // The reference still has the class, and many classes would make many objects.
            (Root::Fresh(_, Made::Class(class)), Some(&(_, place))) if !self.is_jdk(class) => {
                Path::new(Root::Fresh(place, Made::Unknown))
            }
            (Root::Fresh(_, made), Some(&(_, place))) => Path::new(Root::Fresh(place, made)),
            _ => path.clone(),
        };
        let mut rename_value = |value: &mut Value| {
            if let Value::Reference(reference) = value {
                *reference = reference.map_paths(rename);
            }
        };
        rename_value(&mut summary.result);
        summary.open_calls.iter_mut().flat_map(|call| &mut call.args).for_each(rename_value);
        summary.open_calls.iter_mut().for_each(|call| call.receiver = call.receiver.map_paths(rename));
        for Store { object, slot, value } in std::mem::take(&mut summary.stores) {
            summary.add_store(Store { object: rename(&object), slot, value: value.map_paths(rename) });
        }
        if next < found.len() || summary.stores.len() > MAX_STORES {
            summary.stores.clear();
            summary.add_hazard(Hazard::Unknown, cause.clone());
            summary.cap.get_or_insert(("calls, stores and classes", cause));
        }
        summary
    }
}
