//! Loads and stores.

use super::Walker;
use super::callbacks::Running;
use super::elements::IntArrays;
use super::record::without_atoms;
use super::reentry::Activations;
use super::state::remember;
use crate::arith::path::{Made, Path, Range, Root, Step};
use crate::arith::poly::{Atom, Interval, LENGTH_MAX, Poly};
use crate::effects::summary::{Cause, Declared, Hazard, Part, Reference, Slot, Store, Value};
use crate::resolve::{FieldId, Program, Type};
use crate::source::Span;
use crate::syntax::Modifiers;
use rustc_hash::{FxHashMap, FxHashSet};
use std::borrow::Cow;

/// What is known about the heap for the whole of the code. It outlasts a walk, and only grows.
#[derive(Default)]
pub(super) struct Heap {
    /// The places written in objects that existed on entry.
    written: Places,
    /// The parts that bounded calls may write.
    pub declared: Vec<Declared>,
    /// The places whose entry value this walk has relied on.
    trusted: Places,
    /// What each slot of a new object may hold.
    contents: FxHashMap<(Root, Slot), Reference>,
    contents_read: FxHashSet<(Root, Slot)>,
    sites: FxHashMap<(u32, Span, u32), u32>,
    /// The types of the arrays and collections that are written through a path that may name a new object.
    written_blindly: Vec<Type>,
    trusted_new: Vec<Type>,
    pub int_arrays: IntArrays,
    pub running: Running,
    pub activations: Activations,
    /// This walk relied on something that has since proved false.
    pub is_stale: bool,
}

#[derive(Default)]
struct Places {
    fields: FxHashSet<FieldId>,
    /// Arrays of references, and lists.
    containers: Vec<Type>,
    /// JDK objects whose size matters.
    sized: Vec<Type>,
}

fn meets(program: &Program, types: &[Type], ty: Type) -> bool {
    types.iter().any(|&each| program.may_be_same_object(each, ty))
}

fn insert(types: &mut Vec<Type>, ty: Type) -> bool {
    let is_new = !types.contains(&ty);
    types.extend(is_new.then_some(ty));
    is_new
}

pub(super) fn holds_references(container: Type) -> bool {
    container.element().is_none_or(|element| element.primitive().is_none())
}

impl Heap {
    pub fn begin_walk(&mut self) {
        self.trusted = Places::default();
        self.contents_read.clear();
        self.trusted_new.clear();
        self.running = Running::default();
        self.int_arrays.begin_walk();
        self.is_stale = false;
    }

    /// A number for a place in the code, the same in every walk.
    pub fn site(&mut self, context: u32, span: Span, which: u32) -> u32 {
        let next = self.sites.len() as u32 + 2;
        *self.sites.entry((context, span, which)).or_insert(next)
    }

    pub fn note_write(&mut self, program: &Program, part: &Part) {
        let (written, trusted) = (&mut self.written, &self.trusted);
        self.is_stale |= match *part {
            Part::Field(field) => written.fields.insert(field) && trusted.fields.contains(&field),
            Part::Elements(ty, _) => {
                holds_references(ty) && insert(&mut written.containers, ty) && meets(program, &trusted.containers, ty)
            }
            Part::Declared(ref part) => {
                let is_new = !self.declared.contains(part);
                self.declared.extend(is_new.then(|| part.clone()));
                is_new
            }
            Part::Instance(class) => {
                let ty = Type::of_class(class);
                (insert(&mut written.containers, ty) && meets(program, &trusted.containers, ty))
                    | (insert(&mut written.sized, ty) && meets(program, &trusted.sized, ty))
            }
        };
    }

    /// A path that is read in the entry state names no new object, but these may.
    pub fn note_blind_write(&mut self, program: &Program, object: &Path, part: &Part) {
        let is_blind = matches!(object.root, Root::Any | Root::Owned(_))
            || object.steps().iter().any(|step| matches!(step, Step::Current(_) | Step::Star(_)));
        let ty = match *part {
            Part::Elements(ty, _) if is_blind && holds_references(ty) => ty,
            Part::Instance(class) if is_blind => Type::of_class(class),
            Part::Declared(_) => Type::UNKNOWN,
            _ => return,
        };
        self.is_stale |= insert(&mut self.written_blindly, ty) && meets(program, &self.trusted_new, ty);
    }

    fn trust_field(&mut self, field: FieldId) -> bool {
        self.trusted.fields.insert(field);
        !self.written.fields.contains(&field)
    }

    fn trust_elements(&mut self, program: &Program, ty: Type) -> bool {
        insert(&mut self.trusted.containers, ty);
        !meets(program, &self.written.containers, ty)
    }

    pub fn trust_size(&mut self, program: &Program, ty: Type) -> bool {
        insert(&mut self.trusted.sized, ty);
        !meets(program, &self.written.sized, ty)
    }

    pub fn contents(&self) -> impl Iterator<Item = (&(Root, Slot), &Reference)> {
        self.contents.iter()
    }

    pub fn content(&mut self, root: Root, slot: Slot) -> Option<Reference> {
        self.contents_read.insert((root, slot));
        let held = self.contents.get(&(root, slot))?;
        Some(if matches!(slot, Slot::Field(_)) { held.join(&Reference::null()) } else { held.clone() })
    }

    fn add_content(&mut self, root: Root, slot: Slot, value: &Reference) {
        let known = self.contents.get(&(root, slot));
        let joined = known.map_or_else(|| value.clone(), |known| known.join(value));
        if known != Some(&joined) {
            self.is_stale |= self.contents_read.contains(&(root, slot));
            self.contents.insert((root, slot), joined);
        }
    }
}

impl Walker<'_, '_> {
    /// The objects made at this place; `which` tells several kinds apart.
    pub(super) fn fresh(&mut self, span: Span, which: u32) -> Path {
        self.made(span, which, Made::Unknown)
    }

    pub(super) fn read_field(&mut self, object: &Reference, field: FieldId, cause: &Cause) -> Value {
        self.touch_field(object, field, false, cause);
        self.load_field(object, field)
    }

    pub(super) fn write_field(&mut self, object: &Reference, field: FieldId, value: Value, cause: &Cause) {
        self.storing(|walker| walker.touch_field(object, field, true, cause));
        self.overwrite(&Part::Field(field));
        if self.program.field(field).ty.primitive().is_none() {
            self.store(object, Some(field), &value.reference());
        }
        if let Some(path) = object.definite() {
            remember(&mut self.state.stored, (path.clone(), Step::Field(field), value));
        }
    }

    fn touch_field(&mut self, object: &Reference, field: FieldId, is_write: bool, cause: &Cause) {
        let modifiers = self.program.field(field).modifiers;
        if modifiers.contains(Modifiers::STATIC) {
            self.initialise(field.class, cause);
        }
        if self.program.class(field.class).is_generated_into {
            self.unknown(cause);
        }
        if modifiers.contains(Modifiers::VOLATILE) {
            self.hazard(Hazard::Synchronises, cause);
        }
        if is_write || !modifiers.contains(Modifiers::FINAL) {
            self.access(object, &Part::Field(field), is_write, cause);
        } else {
            self.trace_access(object, &Part::Field(field), false, cause);
        }
    }

    /// The value of a field, with no effect recorded.
    pub(super) fn load_field(&mut self, object: &Reference, field: FieldId) -> Value {
        let class = self.program.field(field).ty.class().filter(|&class| !self.program.has_no_subclass(class));
        match (self.held_by(object, field), class.and_then(|_| self.effects.sharing.exact_class(field))) {
            (Value::Reference(held), Some(exact)) => {
                Value::Reference(Reference { exact: Some(Type::of_class(exact)), ..held })
            }
            (Value::Reference(held), None) if self.class_of_constant(field).is_some() => {
                Value::Reference(Reference { is_non_null: true, exact: Some(self.program.field(field).ty), ..held })
            }
            (value, _) => value,
        }
    }

    fn held_by(&mut self, object: &Reference, field: FieldId) -> Value {
        let object = &*self.holder(object, field);
        let step = Step::Field(field);
        if let Some(value) = self.forwarded(object, &step) {
            return value;
        }
        let info = self.program.field(field);
        let is_stable = !info.modifiers.contains(Modifiers::VOLATILE)
            && self.heap.trust_field(field)
            && !self.is_in_written_region(field);
        match object.definite() {
            _ if self.is_as_declared() && info.ty.is_reference() => self.load_as_declared(object, field, is_stable),
            Some(path) if is_stable && path.then(step.clone()).is_definite() => self.value_at(path.then(step), info.ty),
            _ if info.ty.primitive().is_some() => self.any_value(info.ty),
            _ if is_stable => Value::Reference(self.follow(object, &step)),
            _ if self.effects.sharing.is_encapsulated(field) => {
                Value::Reference(self.follow(object, &Step::Current(field)))
            }
            _ => self.any_value(info.ty),
        }
    }

    /// The reference in an element of an array or list of this type, with no effect recorded.
    pub(super) fn load_element(&mut self, array: &Reference, index: Option<Poly>, ty: Type) -> Reference {
        let step = Step::Element(index.map(Range::point));
        match self.forwarded(array, &step) {
            Some(value) => value.reference(),
            None if self.trusts_elements(array, ty) => self.follow(array, &step),
            None => Reference::to(Path::ANY),
        }
    }

    /// Whether these arrays or collections hold only what they held on entry or, if they are new, what was stored.
    pub(super) fn trusts_elements(&mut self, array: &Reference, ty: Type) -> bool {
        if !array.paths.iter().all(Path::is_fresh) {
            return self.heap.trust_elements(self.program, ty);
        }
        let ty = array.exact.unwrap_or(ty);
        insert(&mut self.heap.trusted_new, ty);
        !meets(self.program, &self.heap.written_blindly, ty)
    }

    /// Everything reachable through these fields and elements, the object itself included.
    pub(super) fn load_star(&mut self, object: &Reference, links: &[Option<FieldId>]) -> Reference {
        let is_followable = links.iter().all(|link| match *link {
            Some(_) if self.is_as_declared() && !object.paths.iter().any(Path::is_fresh) => true,
            Some(field) => {
                (self.heap.trust_field(field) && !self.is_in_written_region(field))
                    || self.effects.sharing.is_encapsulated(field)
            }
            None => self.heap.trust_elements(self.program, Type::UNKNOWN),
        });
        if !is_followable {
            return Reference::to(Path::ANY);
        }
        let mut reached = Reference::null();
        let mut pending = object.paths.to_vec();
        let mut seen = Vec::new();
        while let Some(path) = pending.pop() {
            if !path.is_fresh() {
                reached = reached.join(&Reference::to(path.then(Step::Star(links.to_vec()))));
            } else if !seen.contains(&path.root) {
                seen.push(path.root);
                if matches!(path.made(), Made::Member(_)) && links.contains(&None) {
                    // A view holds nothing itself.
                    pending.push(Path::ANY);
                }
                let slots = links.iter().map(|link| link.map_or(Slot::Element, Slot::Field));
                pending.extend(slots.filter_map(|slot| self.heap.content(path.root, slot)).flat_map(|held| held.paths));
                reached = reached.join(&Reference::to(path));
            }
        }
        reached
    }

    /// The object whose field this counts as.
    pub(super) fn holder<'r>(&self, object: &'r Reference, field: FieldId) -> Cow<'r, Reference> {
        let is_own =
            self.initialised == Some(field.class) && self.program.field(field).modifiers.contains(Modifiers::STATIC);
        if is_own { Cow::Owned(Reference::to(Path::new(Root::RESULT))) } else { Cow::Borrowed(object) }
    }

    fn forwarded(&self, object: &Reference, step: &Step) -> Option<Value> {
        let path = object.definite()?;
        self.state.stored.iter().find(|place| place.0 == *path && place.1 == *step).map(|place| place.2.clone())
    }

    pub(super) fn follow(&mut self, object: &Reference, step: &Step) -> Reference {
        object.paths.iter().fold(Reference::nothing(), |all, path| {
            let held = match path.is_fresh() {
                true if path.root == Root::PLAIN => Reference::nothing(),
                true => (self.heap.content(path.root, step.field().map_or(Slot::Element, Slot::Field)))
                    .unwrap_or_else(|| Reference::to(Path::ANY)),
                false => Reference::to(path.then(step.clone())),
            };
            all.join(&held)
        })
    }

    pub(super) fn read_element(&mut self, array: &Reference, index: &Poly, ty: Type, cause: &Cause) -> Value {
        self.access(array, &Part::Elements(ty, Some(Range::point(index.clone()))), false, cause);
        match ty.element().filter(|_| !holds_references(ty)) {
            Some(element) => self.any_value(element),
            None => Value::Reference(self.load_element(array, Some(index.clone()), ty)),
        }
    }

    pub(super) fn write_element(&mut self, array: &Reference, index: &Poly, ty: Type, value: Value, cause: &Cause) {
        let range = Range::point(index.clone());
        let part = Part::Elements(ty, Some(range.clone()));
        self.storing(|walker| walker.access(array, &part, true, cause));
        if holds_references(ty) {
            self.overwrite(&part);
            self.trace_escape(&value.reference(), ty.element().unwrap_or(Type::UNKNOWN));
            self.hold(array, Slot::Element, &value.reference());
            if let Some(path) = array.definite() {
                remember(&mut self.state.stored, (path.clone(), Step::Element(Some(range)), value));
            }
        }
    }

    /// Forgets the latest values of the places that a write to `part` may change.
    pub(super) fn overwrite(&mut self, part: &Part) {
        match part {
            Part::Field(field) => self.state.stored.retain(|place| place.1 != Step::Field(*field)),
            Part::Elements(ty, _) if !holds_references(*ty) => {}
            Part::Declared(_) => self.state.stored.clear(),
            _ => self.state.stored.retain(|place| place.1.field().is_some()),
        }
    }

    /// Notes that a field, or for `None` an element, of the object may now hold `value`.
    pub(super) fn store(&mut self, object: &Reference, field: Option<FieldId>, value: &Reference) {
        self.trace_escape(value, field.map_or(Type::UNKNOWN, |field| self.program.field(field).ty));
        self.hold(object, field.map_or(Slot::Element, Slot::Field), value);
    }

    pub(super) fn hold(&mut self, object: &Reference, slot: Slot, value: &Reference) {
        if self.state.is_dead {
            return;
        }
        let value = Reference { is_non_null: self.is_non_null(value), ..without_atoms(value, &Atom::is_bound) };

        let object = if let Slot::Field(field) = slot { self.holder(object, field) } else { Cow::Borrowed(object) };
        let is_exported = self.region_body.is_none() && self.initialised.is_none();
        for path in object.paths.iter().filter(|path| !matches!(path.root, Root::Any | Root::PLAIN)) {
            if path.is_fresh() {
                self.heap.add_content(path.root, slot, &value);
            } else if is_exported {
                self.out.add_store(Store { object: path.without_ranges(), slot, value: value.clone() });
            }
        }
    }

    /// The length of an array or string.
    pub(super) fn length_of(&mut self, array: &Reference) -> Poly {
        match (&array.length, array.definite()) {
            (Some(length), _) => length.clone(),
            (None, Some(path)) => Poly::atom(Atom::Length(path.clone())),
            (None, None) => self.bounds.within(Interval { lo: 0, hi: LENGTH_MAX }),
        }
    }

    /// The length of an array or string, or the size of a JDK list.
    pub(super) fn size_of(&mut self, object: &Reference, ty: Type) -> Poly {
        let is_fixed = ty.class().is_none_or(|class| self.program.is_jdk_class(class, "java.lang.String"));
        match object.definite() {
            _ if is_fixed => self.length_of(object),
            // A caller takes a length in a summary to be an array's, which never changes.
            Some(path) if self.heap.trust_size(self.program, ty) && self.region_body.is_some() => {
                Poly::atom(Atom::Length(path.clone()))
            }
            _ => self.bounds.within(Interval { lo: 0, hi: LENGTH_MAX }),
        }
    }
}
