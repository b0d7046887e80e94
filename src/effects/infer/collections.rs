//! The JDK's collections: what they hold, what their views stand for, and which methods of their keys they call.
//!
//! A new collection holds what has been stored in its slots. A shared one holds what a path leads to, and is assumed to
//! be of a known class. A view is always a new object, and holds nothing itself.

use super::Walker;
use super::call::Call;
use super::callbacks::Typed;
use super::library_call::Site;
use crate::arith::path::{Made, Path, Root, Step};
use crate::effects::summary::{Expected, Fact, Hazard, Part, Reference, Slot, Traits, Value};
use crate::library::{self, Held, Hook, Shown};
use crate::resolve::{ClassId, Type};
use crate::syntax::Modifiers;

/// An array, or an object whose state the entries describe.
#[derive(Clone, PartialEq)]
pub(super) struct Holder {
    pub path: Path,
    /// Its exact class, its array type, or an interface that stands for any known class.
    pub ty: Type,
}

/// How a collection finds and keeps its elements.
#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Linear,
    Hashed,
    Sorted,
    Heap,
    /// It is shared, and a guard accepts several kinds.
    Any,
}

impl Walker<'_, '_> {
    /// A virtual call on objects that are not new, by the entry that all known collections share.
    pub(super) fn call_on_collection(&mut self, call: &Call, declared: ClassId) -> Option<Value> {
        let receiver = call.receiver.as_ref().filter(|_| library::is_collection(self.program, declared))?;
        let entry = library::family_entry(self.program, declared, call.method)?;
        let is_better = |class| library::model(self.program, class, call.method).is_some_and(|own| own != entry);
        if self.class_to_assume(receiver, declared).is_some_and(is_better) {
            return None;
        }
        if receiver.paths.iter().all(|path| self.can_expect(path) || self.is_fixed(path)) {
            return Some(self.library_call(entry, library::interfaces_of(self.program, declared).next()?, call));
        }
        // No exact class may be assumed in its place: a `TreeSet` can be a view of another.
        self.is_speculating().then(|| {
            self.open_call(receiver, (call.method, None), &call.args, self.cause(call.span));
            Value::Unknown
        })
    }

    /// The one class that a guard should test a collection for, as that has more precise entries than its interfaces.
    pub(super) fn class_to_assume(&self, object: &Reference, declared: ClassId) -> Option<ClassId> {
        let name = self.program.class(declared).binary_name;
        let has_rivals = ["java.util.HashMap", "java.util.HashSet"].contains(&name.as_str());
        let class = self.likely_class(declared).filter(|&class| class == declared || name == "java.util.List")?;
        object.definite().filter(|path| !has_rivals && self.is_near(path) && !self.is_fixed(path)).map(|_| class)
    }

    /// The objects behind an operand. `declared` is its parameter's type, which is exact if it is a concrete class.
    pub(super) fn holders(&mut self, (object, ty): &Typed, declared: Type, site: &Site) -> Vec<Holder> {
        let is_named = |name| declared.class().is_some_and(|class| self.program.is_jdk_class(class, name));
        if is_named("java.lang.CharSequence") {
            return self.builders(&(object.clone(), *ty), site);
        }
        let takes_any = is_named("java.lang.Object") || declared == Type::UNKNOWN;
        let is_concrete = |class| !takes_any && !self.program.class(class).modifiers.contains(Modifiers::ABSTRACT);
        let given = (ty.dims > 0).then_some(*ty).or((declared.dims > 0).then_some(declared));
        let given = given.or(declared.class().filter(|&class| is_concrete(class)).map(Type::of_class));
        let mut found = Vec::new();
        for path in self.narrowed(object, declared).paths {
            let class = match path.made() {
                Made::Plain => continue,
                Made::Class(class) | Made::Member(class) if declared.dims == 0 => Some(Type::of_class(class)),
                Made::Class(_) | Made::Member(_) => continue,
                _ => object.exact.or(given).or_else(|| self.if_final(*ty)),
            };
            let is_described = |class| {
                Type::of_class(class) == declared
                    || library::is_collection(self.program, class)
                    || matches!(path.made(), Made::Member(_))
            };
            let is_harmless = |class| {
                let may_hold = ["java.lang.Iterable", "java.util.Map", "java.util.Map$Entry"];
                !self.program.class(class).is_incomplete && !may_hold.iter().any(|name| self.is_a(class, name))
            };
            match class {
                Some(ty) if ty.class().is_none_or(is_described) => found.push(Holder { path, ty }),
                Some(ty) if takes_any && ty.class().is_some_and(is_harmless) => {}
                None if self.expect(&path, Expected::Collection(Traits::empty()), &site.cause) => {
                    let mut types = [*ty, declared].into_iter().filter_map(Type::class);
                    let interface = types.find_map(|class| library::interfaces_of(self.program, class).next());
                    found.push(Holder { path, ty: interface.map_or_else(|| self.object_type(), Type::of_class) });
                }
                _ => found.push(self.unknown_holder(path, site)),
            }
        }
        found
    }

    /// A `CharSequence` must be a string, which has no state, or a `StringBuilder`.
    fn builders(&mut self, object: &Typed, site: &Site) -> Vec<Holder> {
        let mut found = Vec::new();
        for group in self.by_class(object, site) {
            if self.program.is_jdk_class(group.class, "java.lang.StringBuilder") {
                let ty = Type::of_class(group.class);
                found.extend(group.object.paths.into_iter().map(|path| Holder { path, ty }));
            } else {
                self.give_up(&group.object, site.call.method, &site.cause);
            }
        }
        found
    }

    fn unknown_holder(&mut self, path: Path, site: &Site) -> Holder {
        self.give_up(&Reference::to(path), site.call.method, &site.cause);
        Holder { path: Path::ANY, ty: self.object_type() }
    }

    fn object_type(&self) -> Type {
        self.program.find_class("java.lang.Object").map_or(Type::UNKNOWN, Type::of_class)
    }

    /// The state of a holder. A class that its kind shares stands for an interface, which any class could have.
    fn part_of(&self, holder: &Holder) -> Part {
        let Some(class) = holder.ty.class() else { return Part::Elements(holder.ty, None) };
        const SHARED: [[&str; 2]; 4] = [
            ["java.util.Map", "java.util.AbstractMap"],
            ["java.util.List", "java.util.AbstractList"],
            ["java.util.Set", "java.util.AbstractSet"],
            ["java.lang.Iterable", "java.util.AbstractCollection"],
        ];
        let shared = SHARED.iter().find(|each| self.is_any_known(holder) && self.is_a(class, each[0]));
        Part::Instance(shared.and_then(|each| self.program.find_class(each[1])).unwrap_or(class))
    }

    fn is_any_known(&self, holder: &Holder) -> bool {
        holder.ty == self.object_type()
            || holder.ty.class().is_some_and(|class| self.program.class(class).modifiers.contains(Modifiers::ABSTRACT))
    }

    /// What a view stands for. `None` if it is no view.
    fn bases(&mut self, holder: &Holder, site: &Site) -> Option<Vec<(Shown, Holder)>> {
        let Made::Member(_) = holder.path.made() else { return None };
        let mut found = None;
        for shown in [Shown::Elements, Shown::Keys, Shown::Entries] {
            let Some(base) = self.heap.content(holder.path.root, Slot::Base(shown)) else { continue };
            let found = found.get_or_insert_with(Vec::new);
            for path in base.paths {
                let ty = match path.made() {
                    Made::Class(class) | Made::Member(class) => Type::of_class(class),
                    _ => base.exact.unwrap_or_else(|| self.object_type()),
                };
                let base = Holder { path, ty };
                // Too many bases become any object, and there may have been views among them.
                let is_lost = base.path.root == Root::Any && self.is_any_known(&base);
                found.push((shown, if is_lost { self.unknown_holder(base.path, site) } else { base }));
            }
        }
        found
    }

    /// In a view's slot, `exact` is the type of the holder, which may be an interface.
    pub(super) fn set_base(&mut self, view: &Reference, shown: Shown, bases: &[Holder]) {
        let each = bases.iter().map(|base| Reference::exactly(base.path.clone(), base.ty));
        self.hold(view, Slot::Base(shown), &each.fold(Reference::nothing(), |all, one| all.join(&one)));
    }

    /// The holder and all that it is a view of, each with whether it holds things itself.
    fn behind(&mut self, holder: &Holder, site: &Site) -> Vec<(Holder, bool)> {
        let (mut found, mut pending) = (Vec::<(Holder, bool)>::new(), vec![holder.clone()]);
        while let Some(each) = pending.pop() {
            if found.iter().all(|known| known.0 != each) {
                let bases = self.bases(&each, site);
                // A summary may give a view and a collection the same name.
                let holds = bases.is_none() || self.heap.content(each.path.root, Slot::Element).is_some();
                pending.extend(bases.into_iter().flatten().map(|base| base.1));
                found.push((each, holds));
            }
        }
        found
    }

    fn owners(&mut self, holder: &Holder, site: &Site) -> Vec<Holder> {
        self.behind(holder, site).into_iter().filter_map(|(each, holds)| holds.then_some(each)).collect()
    }

    /// Reads or writes all the state of a holder, and of what it is a view of.
    pub(super) fn touch_holder(&mut self, holder: &Holder, is_write: bool, site: &Site) {
        self.compare_bounds(holder, &Reference::nothing(), site);
        for (each, holds) in self.behind(holder, site) {
            let part = self.part_of(&each);
            self.access(&Reference::to(each.path.clone()), &part, is_write, &site.cause);
            if is_write {
                self.overwrite(&part);
            }
            if each != *holder {
                // A view notices that its base has changed.
                self.hazard(Hazard::Throws, &site.cause);
            }
            if is_write && holds && !site.overwrites {
                self.sift(&each, site);
            }
        }
    }

    /// A view of a range compares its ends with each other, with the keys and with `sought`. It gives those ends.
    fn compare_bounds(&mut self, holder: &Holder, sought: &Reference, site: &Site) -> Reference {
        let views = self.behind(holder, site).into_iter().map(|each| each.0.path).filter(Path::is_fresh);
        let ends = views.filter_map(|view| self.heap.content(view.root, Slot::Held(Held::Bound)));
        let Some(ends) = ends.reduce(|all, end| all.join(&end)) else { return Reference::nothing() };
        for owner in self.owners(holder, site) {
            let (keys, order) = (self.keys_of(&owner, site), self.held(&owner, Held::Order, site));
            self.order(&[(ends.join(&keys), Type::UNKNOWN)], sought, &order, site);
        }
        ends
    }

    /// The order that a copy takes over. That of a descending view is not the one of its base.
    pub(super) fn order_to_copy(&mut self, holder: &Holder, site: &Site) -> Reference {
        if self.owners(holder, site).iter().any(|owner| owner != holder && self.kind_of(owner) == Kind::Sorted) {
            self.give_up(&Reference::to(holder.path.clone()), site.call.method, &site.cause);
        }
        self.held(holder, Held::Order, site)
    }

    pub(super) fn held(&mut self, holder: &Holder, held: Held, site: &Site) -> Reference {
        self.held_unless_seen(holder, held, site, &mut Vec::new())
    }

    fn held_unless_seen(
        &mut self,
        holder: &Holder,
        held: Held,
        site: &Site,
        seen: &mut Vec<(Path, Held)>,
    ) -> Reference {
        if seen.contains(&(holder.path.clone(), held)) {
            return Reference::nothing();
        }
        seen.push((holder.path.clone(), held));
        let Some(bases) = self.bases(holder, site) else { return self.held_itself(holder, held, site) };
        let holds = self.heap.content(holder.path.root, Slot::Element).is_some();
        let mut all = if holds { self.held_itself(holder, held, site) } else { Reference::nothing() };
        for (shown, base) in bases {
            let shown = match (held, shown, holder.path.root, self.program.find_class("java.util.Map$Entry")) {
                (Held::Base, ..) => Reference::to(base.path),
                (Held::Element, Shown::Keys, ..) => self.held_unless_seen(&base, Held::Key, site, seen),
                (Held::Element, Shown::Entries, Root::Fresh(number, _), Some(class)) => {
                    let entry = Reference::to(Path::new(Root::Fresh(number, Made::Member(class))));
                    self.set_base(&entry, Shown::Elements, &[base]);
                    Reference { is_non_null: true, ..entry }
                }
                _ => self.held_unless_seen(&base, held, site, seen),
            };
            all = all.join(&shown);
        }
        all
    }

    fn held_itself(&mut self, holder: &Holder, held: Held, site: &Site) -> Reference {
        let object = Reference::to(holder.path.clone());
        let ty = if let Part::Instance(class) = self.part_of(holder) { Type::of_class(class) } else { holder.ty };
        match held {
            Held::Element => {
                let element = Value::Reference(self.load_element(&object, None, ty));
                holder.ty.element().map_or_else(|| element.reference(), |ty| self.classed(&element, ty))
            }
            Held::Key => self.load_key(&object, ty),
            Held::Order if holder.path.is_fresh() && holder.path.made() != Made::Unknown => {
                self.heap.content(holder.path.root, Slot::Held(held)).unwrap_or_else(Reference::null)
            }
            Held::Order => {
                if !matches!(self.kind_of(holder), Kind::Linear | Kind::Hashed) {
                    self.expect_traits(holder, Traits::NATURAL, site);
                }
                Reference::null()
            }
            Held::Bound | Held::Base => Reference::to(Path::ANY),
        }
    }

    /// The keys of a map or an entry of this type, with no effect recorded.
    pub(super) fn load_key(&mut self, map: &Reference, ty: Type) -> Reference {
        if !self.trusts_elements(map, ty) {
            return Reference::to(Path::ANY);
        }
        map.paths.iter().fold(Reference::nothing(), |all, path| {
            let own = path.is_fresh().then(|| self.heap.content(path.root, Slot::Held(Held::Key)));
            all.join(
                &own.map_or(Some(Reference::to(path.then(Step::Key))), |own| own).unwrap_or(Reference::to(Path::ANY)),
            )
        })
    }

    /// Stores into a holder, or into what it is a view of.
    pub(super) fn store_held(&mut self, holder: &Holder, held: Held, value: &Reference, site: &Site) {
        let owners = if held == Held::Bound { vec![holder.clone()] } else { self.owners(holder, site) };
        owners.into_iter().for_each(|owner| self.hold(&Reference::to(owner.path), Slot::of(held), value));
    }

    /// A new collection holds nothing yet.
    pub(super) fn make_empty(&mut self, object: &Reference, class: ClassId) {
        self.hold(object, Slot::Element, &Reference::nothing());
        if self.is_a(class, "java.util.Map") || self.is_a(class, "java.util.Map$Entry") {
            self.hold(object, Slot::Held(Held::Key), &Reference::nothing());
        }
    }

    fn key_slot(&self, holder: &Holder) -> Held {
        if holder.ty.class().is_some_and(|class| self.is_a(class, "java.util.Map")) { Held::Key } else { Held::Element }
    }

    fn keys_of(&mut self, holder: &Holder, site: &Site) -> Reference {
        self.held(holder, self.key_slot(holder), site)
    }

    fn kind_of(&self, holder: &Holder) -> Kind {
        let Some(class) = holder.ty.class() else { return Kind::Linear };
        let is_any = |names: &[&str]| names.iter().any(|name| self.is_a(class, name));
        match () {
            () if is_any(&["java.util.SortedMap", "java.util.SortedSet"]) => Kind::Sorted,
            () if is_any(&["java.util.PriorityQueue"]) => Kind::Heap,
            () if is_any(&["java.util.List", "java.util.Deque"]) => Kind::Linear,
            () if !is_any(&["java.lang.Iterable", "java.util.Map"]) && holder.ty != self.object_type() => Kind::Linear,
            () if self.is_any_known(holder) && !holder.path.is_fresh() => Kind::Any,
            () => Kind::Hashed,
        }
    }

    fn expect_traits(&mut self, holder: &Holder, mut traits: Traits, site: &Site) {
        traits.set(Traits::OWNER, !self.is_any_known(holder));
        // The keys and the order of a new object that came from elsewhere are not known either.
        if !self.expect(&holder.path, Expected::Collection(traits), &site.cause) {
            self.give_up(&Reference::to(holder.path.clone()), site.call.method, &site.cause);
        }
    }

    /// Calls what a look-up of these keys does.
    pub(super) fn find(&mut self, keys: &[Typed], holder: &Holder, site: &Site) {
        let sought = keys.iter().fold(Reference::nothing(), |all, key| all.join(&key.0));
        let ends = self.compare_bounds(holder, &sought, site);
        for owner in self.owners(holder, site) {
            let mut stored = self.keys_of(&owner, site).join(&ends);
            if owner != *holder {
                stored = stored.join(&self.keys_of(holder, site));
            }
            let kind = self.kind_of(&owner);
            if kind == Kind::Sorted {
                let order = self.held(&owner, Held::Order, site);
                self.order(keys, &stored, &order, site);
            }
            if kind == Kind::Any {
                self.expect_traits(&owner, Traits::NATURAL, site);
                if !self.is_fixed(&owner.path) {
                    // Only a sorted collection throws for a key of another class.
                    let fact = Fact::Library(owner.path.clone(), Expected::Collection(Traits::UNSORTED));
                    self.perhaps(|walker| walker.require(&fact, &site.cause));
                }
            }
            if site.gets_value && !is_own(&owner) && self.may_reorder(&owner) {
                self.expect_traits(&owner, Traits::STEADY, site);
            }
            // `Set.of(a, b)` calls `equals` on an element that it holds.
            if is_own(&owner) && owner.ty.class().is_some_and(|it| self.program.is_jdk_class(it, "java.util.Set")) {
                self.call_back(Hook::Equals, &(stored.clone(), Type::UNKNOWN), &sought, site);
            }
            if kind != Kind::Sorted || owner != *holder {
                keys.iter().for_each(|key| self.compare_key(key, &stored, kind, site));
            }
        }
    }

    fn may_reorder(&self, holder: &Holder) -> bool {
        let is_linked =
            |class| self.program.is_jdk_class(class, "java.util.Map") || self.is_a(class, "java.util.LinkedHashMap");
        holder.ty.class().is_some_and(is_linked) || holder.ty == self.object_type()
    }

    fn compare_key(&mut self, key: &Typed, stored: &Reference, kind: Kind, site: &Site) {
        for group in self.by_class(key, site) {
            if self.is_a(group.class, "java.util.Map$Entry") {
                // A set of entries takes it apart.
                self.give_up(&group.object, site.call.method, &site.cause);
            }
            self.call_back_on(Hook::Equals, &group, stored, site);
            if matches!(kind, Kind::Hashed | Kind::Any) {
                self.call_back_on(Hook::HashCode, &group, stored, site);
            }
            // A crowded bin is a tree, in which keys of one class are compared.
            if kind == Kind::Any || (kind == Kind::Hashed && !library::is_immutable(self.program, group.class)) {
                self.call_back_on(Hook::CompareTo, &group, stored, site);
            }
        }
    }

    /// Stores these keys, and calls what putting them in their place does.
    pub(super) fn add(&mut self, keys: &[Typed], holder: &Holder, site: &Site) {
        for owner in self.owners(holder, site) {
            let object = Reference::to(owner.path.clone());
            keys.iter().for_each(|key| self.hold(&object, Slot::of(self.key_slot(&owner)), &key.0));
            let kind = self.kind_of(&owner);
            match kind {
                Kind::Linear => continue,
                Kind::Heap => self.sift(&owner, site),
                _ => self.find(keys, holder, site),
            }
            if kind == Kind::Sorted || (kind == Kind::Heap && is_own(&owner)) {
                continue;
            }
            // A bin that becomes a tree compares the keys that are already there.
            for group in keys.iter().flat_map(|key| self.by_class(key, site)).collect::<Vec<_>>() {
                let is_inert = !self.is_a(group.class, "java.lang.Comparable")
                    || self.is_a(group.class, "java.lang.Enum")
                    || library::is_immutable(self.program, group.class);
                match (is_inert, is_own(&owner)) {
                    (true, _) if kind == Kind::Heap => {
                        self.call_back_on(Hook::CompareTo, &group, &Reference::to(Path::ANY), site)
                    }
                    (true, _) => {}
                    (false, true) => self.hold(&object, Slot::Ranked, &group.object),
                    (false, false) => self.give_up(&object, site.call.method, &site.cause),
                }
            }
            if !is_own(&owner) {
                self.expect_traits(&owner, Traits::INERT, site);
            } else if let Some(ranked) = self.heap.content(owner.path.root, Slot::Ranked) {
                self.call_back(Hook::CompareTo, &(ranked.clone(), Type::UNKNOWN), &ranked, site);
            }
        }
    }

    /// Calls what the removal of an element through an iterator does.
    pub(super) fn drop_from(&mut self, holder: &Holder, site: &Site) {
        for owner in self.owners(holder, site) {
            if matches!(self.kind_of(&owner), Kind::Hashed | Kind::Any) {
                let keys = (self.keys_of(&owner, site), Type::UNKNOWN);
                self.find(&[keys], &owner, site);
            }
        }
    }

    /// Any change of a priority queue compares its elements.
    fn sift(&mut self, owner: &Holder, site: &Site) {
        let is_other = |class| self.is_a(class, "java.util.Set") || self.is_a(class, "java.util.Map");
        match self.kind_of(owner) {
            Kind::Heap if is_own(owner) => {
                let (all, order) = (self.keys_of(owner, site), self.held(owner, Held::Order, site));
                self.order(&[(all, Type::UNKNOWN)], &Reference::nothing(), &order, site);
            }
            Kind::Heap | Kind::Any if !owner.ty.class().is_some_and(is_other) => {
                self.hazard(Hazard::Throws, &site.cause);
                self.expect_traits(owner, Traits::NATURAL | Traits::INERT, site);
            }
            _ => {}
        }
    }

    /// Compares `values` with each other and with `others`. Without a comparator, only the first are receivers.
    pub(super) fn order(&mut self, values: &[Typed], others: &Reference, comparator: &Reference, site: &Site) {
        self.hazard(Hazard::Throws, &site.cause);
        let all = values.iter().fold(others.clone(), |all, value| all.join(&value.0));
        let ty = self.program.find_class("java.util.Comparator").map_or(Type::UNKNOWN, Type::of_class);
        let comparator = &self.as_initialised(comparator, &site.call);
        if !comparator.paths.is_empty() {
            let args = [Value::Reference(all.clone()), Value::Reference(all.clone())];
            self.apply_function(&(comparator.clone(), ty), ty, &args, site);
        }
        if !self.is_non_null(comparator) {
            values.iter().for_each(|value| self.call_back(Hook::CompareTo, value, &all, site));
        }
    }
}

/// Whether the code has made it, and so put into it all that it holds.
fn is_own(holder: &Holder) -> bool {
    holder.path.made() != Made::Unknown
}
