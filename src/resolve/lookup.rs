//! Finding the members of a class by name: inheritance, hiding, overriding and access.

use super::model::*;
use super::names::Lookup;
use super::program::Program;
use super::ty::Ty;
use crate::syntax::{Modifiers, Name};
use rustc_hash::FxHashSet;
use std::sync::Arc;

/// Whether two methods have the same parameters, so that one overrides or hides the other.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Match {
    No,
    /// A parameter's type is unknown.
    Perhaps,
    Yes,
}

/// A member with the class that declares it and its modifiers.
type Declared<T> = Lookup<(T, ClassId, Modifiers)>;

impl Program {
    pub(super) fn member_class(&self, class: ClassId, name: Name) -> Lookup<ClassId> {
        let declared = |owner: ClassId| match self.decl(owner).member_classes.get(&name) {
            Some(&Some(member)) => Lookup::Found((member, owner, self.decl(member).modifiers)),
            Some(None) => Lookup::Unknown,
            None => Lookup::Absent,
        };
        self.inherited(class, &declared, &mut FxHashSet::default()).map(|(member, ..)| member)
    }

    pub(super) fn member_field(&self, class: ClassId, name: Name) -> Lookup<FieldId> {
        let own = |class: ClassId| self.members(class).fields_by_name.get(&name).map(|&index| FieldId { class, index });
        let declared = |owner: ClassId| own(owner).map(|field| (field, owner, self.field(field).modifiers)).into();
        let search = || self.inherited(class, &declared, &mut FxHashSet::default()).map(|(field, ..)| field);
        Lookup::from(own(class)).or_else(|| self.entry(class).field_names.get(name, search))
    }

    /// The methods that a class declares or inherits, without those that are overridden or hidden.
    pub(super) fn member_methods(&self, class: ClassId, name: Name) -> Arc<[MethodId]> {
        self.entry(class).method_names.get(name, || {
            let mut found: Vec<MethodId> = self.declared_methods(class, name).collect();
            let ancestors = self.lineage(class).ancestors.iter().filter(|&&ancestor| ancestor != class);
            let inherited = ancestors.flat_map(|&ancestor| self.declared_methods(ancestor, name));
            for method in inherited.filter(|&method| self.inherits_method(class, method)) {
                let overrides = |&other: &MethodId| {
                    other.class != method.class && self.signatures_match(class, other, method) == Match::Yes
                };
                match found.iter().position(overrides) {
                    Some(at) if self.is_preferred(class, method, found[at]) => found[at] = method,
                    Some(_) => {}
                    None => found.push(method),
                }
            }
            found.into()
        })
    }

    /// Compares two methods of the same name as members of `class`. `near` is the one that may override.
    pub(super) fn signatures_match(&self, class: ClassId, near: MethodId, far: MethodId) -> Match {
        let (a, b) = (self.method_entry(near), self.method_entry(far));
        if a.params.len() != b.params.len() {
            return Match::No;
        }
        let erased = compare(a.erased.params.iter().copied(), b.erased.params.iter().copied());
        if erased == Match::Yes || !a.params.iter().chain(&b.params).any(Ty::is_variable_or_array_of_one) {
            return erased;
        }
        let as_members_of = |site: ClassId| compare(self.params_in(site, near), self.params_in(site, far));
        let where_declared =
            if self.is_subclass(near.class, far.class) { as_members_of(near.class) } else { Match::No };
        let outcomes = [erased, where_declared, as_members_of(class)];
        [Match::Yes, Match::Perhaps].into_iter().find(|outcome| outcomes.contains(outcome)).unwrap_or(Match::No)
    }

    /// Whether code in class `from` may use a member of `owner`. `through` is the class of an instance member's receiver.
    pub(super) fn can_access(
        &self,
        from: ClassId,
        owner: ClassId,
        modifiers: Modifiers,
        through: Option<ClassId>,
    ) -> bool {
        if modifiers.contains(Modifiers::PUBLIC) {
            return true;
        }
        if modifiers.contains(Modifiers::PRIVATE) {
            return self.enclosing(from).last() == self.enclosing(owner).last();
        }
        let grants = |around: ClassId| {
            self.is_subclass(around, owner) && through.is_none_or(|through| self.is_subclass(through, around))
        };
        self.decl(from).package == self.decl(owner).package
            || (modifiers.contains(Modifiers::PROTECTED) && self.enclosing(from).any(grants))
    }

    /// The erased parameters of a method as a member of `class`.
    fn params_in(&self, class: ClassId, method: MethodId) -> impl Iterator<Item = Type> + '_ {
        let args = self.member_args(&self.this_type(class), method.class).unwrap_or_default();
        let entry = self.method_entry(method);
        entry.params.iter().map(move |param| {
            let bounded = param.map(&mut |part| match part {
                Ty::Var(var) if entry.type_vars.contains(var) => self.bounds(*var).first().cloned(),
                _ => None,
            });
            self.erasure(&self.substitute(&bounded, method.class, &args))
        })
    }

    /// A name that one supertype gives is right even if another is unseen: were it there too, it would be ambiguous.
    fn inherited<T>(
        &self,
        class: ClassId,
        declared: &impl Fn(ClassId) -> Declared<T>,
        seen: &mut FxHashSet<ClassId>,
    ) -> Declared<T> {
        match declared(class) {
            Lookup::Absent if self.decl(class).has_unseen_members() => return Lookup::Unknown,
            Lookup::Absent => {}
            own => return own,
        }
        let supers = self.supers(class);
        let mut outcome = if supers.missing.is_empty() { Lookup::Absent } else { Lookup::Unknown };
        for parent in supers.all().filter(|&parent| parent != self.known.object) {
            if !seen.insert(parent) {
                continue;
            }
            match self.inherited(parent, declared, seen) {
                Lookup::Found((member, owner, modifiers)) if self.inherits(class, owner, modifiers) => {
                    return Lookup::Found((member, owner, modifiers));
                }
                Lookup::Unknown => outcome = Lookup::Unknown,
                _ => {}
            }
        }
        outcome
    }

    fn inherits(&self, class: ClassId, owner: ClassId, modifiers: Modifiers) -> bool {
        modifiers.intersects(Modifiers::PUBLIC | Modifiers::PROTECTED)
            || (!modifiers.contains(Modifiers::PRIVATE) && self.decl(class).package == self.decl(owner).package)
    }

    fn inherits_method(&self, class: ClassId, method: MethodId) -> bool {
        let modifiers = self.method_entry(method).erased.modifiers;
        if self.is_interface(method.class) {
            return !modifiers.intersects(Modifiers::STATIC | Modifiers::PRIVATE);
        }
        if self.is_interface(class) {
            return modifiers.contains(Modifiers::PUBLIC);
        }
        self.superclasses(class)
            .take_while(|&heir| heir != method.class)
            .all(|heir| self.inherits(heir, method.class, modifiers))
    }

    /// Of two abstract methods inherited side by side, a call takes the one with the narrower result.
    fn is_preferred(&self, class: ClassId, method: MethodId, over: MethodId) -> bool {
        let result = |method: MethodId| {
            self.erasure(&self.member_type(&self.this_type(class), method.class, &self.method_entry(method).result))
        };
        self.method_entry(over).erased.modifiers.contains(Modifiers::ABSTRACT)
            && !self.is_subclass(over.class, method.class)
            && result(method) != result(over)
            && self.is_subtype(result(method), result(over))
    }
}

fn compare(a: impl Iterator<Item = Type>, b: impl Iterator<Item = Type>) -> Match {
    let mut outcome = Match::Yes;
    for (a, b) in a.zip(b) {
        if a.base == Base::Unknown || b.base == Base::Unknown {
            outcome = Match::Perhaps;
        } else if a != b {
            return Match::No;
        }
    }
    outcome
}
