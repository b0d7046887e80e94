//! Subtypes and overriding: which objects a type can hold, and which methods a call can run.
//!
//! A class is *closed* when all its direct subtypes are classes in the sources. A question about all subtypes has an
//! answer only if the class and every subtype of it are closed.

use super::index::constant_bodies;
use super::lookup::Match;
use super::model::*;
use super::names::Scope;
use super::program::Program;
use crate::source::FileId;
use crate::syntax::{ClassIx, ClassKind, ExprKind, Modifiers, Name, TypeKind};
use rustc_hash::{FxHashMap, FxHashSet};
use std::sync::OnceLock;

pub struct Hierarchy {
    is_closed_world: bool,
    subclasses: OnceLock<FxHashMap<ClassId, Vec<ClassId>>>,
    /// The simple names of supertypes that were not resolved: a class of such a name may have a subclass.
    unresolved_supertypes: OnceLock<FxHashSet<Name>>,
    reflection: OnceLock<Reflection>,
    lambda_targets: OnceLock<FxHashSet<Option<ClassId>>>,
}

/// What the sources do that may lead to a proxy.
#[derive(Default)]
struct Reflection {
    makes_proxies: bool,
    /// The simple names in class literals.
    literals: FxHashSet<Name>,
}

impl Hierarchy {
    pub fn new(closed_world: bool, has_unparsed_files: bool) -> Hierarchy {
        Hierarchy {
            is_closed_world: closed_world && !has_unparsed_files,
            subclasses: OnceLock::new(),
            unresolved_supertypes: OnceLock::new(),
            reflection: OnceLock::new(),
            lambda_targets: OnceLock::new(),
        }
    }
}

impl Program {
    /// The user asserts that the sources are the whole program, and all of them parsed.
    pub fn is_closed_world(&self) -> bool {
        self.hierarchy.is_closed_world
    }

    /// Certainly a subclass or implementation, or the same class.
    pub fn is_subclass(&self, class: ClassId, of: ClassId) -> bool {
        class == of || of == self.known.object || self.lineage(class).ancestors.contains(&of)
    }

    /// Certainly a subtype, for reference types.
    pub fn is_subtype(&self, ty: Type, of: Type) -> bool {
        match (ty.element(), of.element(), ty.base, of.base) {
            (Some(element), Some(other), ..) if element.primitive().is_some() => element == other,
            (Some(element), Some(other), ..) => self.is_subtype(element, other),
            (None, _, Base::Null, _) => of.is_reference(),
            (Some(_), None, _, Base::Class(of)) => self.is_above_arrays(of),
            (None, None, Base::Class(class), Base::Class(of)) => self.is_subclass(class, of),
            _ => false,
        }
    }

    /// Whether one object can have both reference types, in code seen or unseen. True when in doubt.
    pub fn may_be_same_object(&self, a: Type, b: Type) -> bool {
        match (a.element(), b.element(), a.base, b.base) {
            (Some(a), Some(b), ..) => a == b || self.may_be_same_object(a, b),
            (None, _, Base::Unknown, _) | (_, None, _, Base::Unknown) => true,
            (Some(_), None, _, Base::Class(class)) | (None, Some(_), Base::Class(class), _) => {
                self.is_above_arrays(class)
            }
            (None, None, Base::Class(a), Base::Class(b)) => self.may_share_subclass(a, b),
            _ => false,
        }
    }

    /// What a virtual call of `method` runs on an object of exactly this class. `None` when abstract or in doubt.
    pub fn implementation(&self, class: ClassId, method: MethodId) -> Option<MethodId> {
        let found = if self.is_overridable(method) { self.nearest_override(class, method)? } else { method };
        (!self.modifiers(found).contains(Modifiers::ABSTRACT)).then_some(found)
    }

    /// Every method that a virtual call of `method` can run on a receiver of this static class, or `None` where unseen
    /// code, a lambda or a proxy may supply another. It knows final, private, sealed, local and enum classes, classes
    /// with only private constructors, and `--closed-world`.
    pub fn all_implementations(&self, receiver: ClassId, method: MethodId) -> Option<Vec<MethodId>> {
        if !self.is_overridable(method) {
            return Some(vec![method]);
        }
        let receiver = if self.is_subclass(receiver, method.class) { receiver } else { method.class };
        let mut found = Vec::new();
        for class in self.with_subclasses(receiver) {
            let is_closed = self.is_closed(class);
            if !is_closed || self.has_own_instances(class) {
                let runs = self.implementation(class, method);
                found.push(runs.filter(|&runs| is_closed || self.modifiers(runs).contains(Modifiers::FINAL))?);
            }
        }
        found.sort();
        found.dedup();
        Some(found)
    }

    /// Whether every object of this static class has exactly this class.
    pub fn has_no_subclass(&self, class: ClassId) -> bool {
        !self.is_interface(class) && self.is_closed(class) && self.subclasses(class).is_empty()
    }

    /// The classes in the sources that extend or implement it, directly or not.
    pub fn source_subclasses(&self, class: ClassId) -> Vec<ClassId> {
        self.subclasses(class).to_vec()
    }

    /// The methods of supertypes that this one overrides or implements, nearest first.
    pub fn overridden(&self, method: MethodId) -> Vec<MethodId> {
        let name = self.method_entry(method).erased.name;
        if name == self.known.constructor || self.modifiers(method).intersects(Modifiers::STATIC | Modifiers::PRIVATE) {
            return Vec::new();
        }
        let ancestors = self.lineage(method.class).ancestors.iter().filter(|&&ancestor| ancestor != method.class);
        let mut found: Vec<MethodId> = Vec::new();
        for other in ancestors.flat_map(|&ancestor| self.declared_methods(ancestor, name)) {
            let is_visible = found.iter().chain([&method]).any(|below| self.can_override(below.class, other));
            if is_visible && self.signatures_match(method.class, method, other) != Match::No {
                found.push(other);
            }
        }
        found
    }

    /// The method that a lambda of this interface implements.
    pub fn functional_method(&self, interface: ClassId) -> Option<MethodId> {
        *self.entry(interface).functional_method.get_or_init(|| {
            let lineage = Some(self.lineage(interface))
                .filter(|lineage| !lineage.is_incomplete && self.is_interface(interface))?;
            let is_wanted = |method: &MethodId| {
                self.modifiers(*method).contains(Modifiers::ABSTRACT) && !self.is_in_object(*method)
            };
            let declared = lineage.ancestors.iter().flat_map(|&ancestor| self.methods_of(ancestor)).filter(is_wanted);
            let mut members = declared.filter(|method| {
                self.member_methods(interface, self.method_entry(*method).erased.name).contains(method)
            });
            members.next().filter(|_| members.next().is_none())
        })
    }

    /// The superclass constructor that a constructor with no explicit `this(...)` or `super(...)` calls. `None` in
    /// `Object`, and where it is not known.
    pub fn implicit_super_constructor(&self, constructor: MethodId) -> Option<MethodId> {
        let class = constructor.class;
        if self.decl(class).simple_name.is_empty() {
            return self.anonymous_constructor(class).map(|&(_, called)| called);
        }
        let parent = self.lineage(class).superclass.filter(|&parent| !self.decl(parent).has_unseen_members())?;
        let mut all: Vec<MethodId> = self.declared_methods(parent, self.known.constructor).collect();
        if self.decl(class).kind == ClassKind::Enum {
            return all.pop();
        }
        all.retain(|&other| self.can_access(class, parent, self.modifiers(other), None));
        let without_params = all.iter().copied().find(|&other| self.method(other).params.is_empty());
        all.retain(|&other| self.method(other).is_varargs && self.method(other).params.len() == 1);
        without_params.or(all.pop().filter(|_| all.is_empty()))
    }

    pub(super) fn modifiers(&self, method: MethodId) -> Modifiers {
        self.method_entry(method).erased.modifiers
    }

    /// `Object`, `Cloneable` or `Serializable`.
    pub(super) fn is_above_arrays(&self, class: ClassId) -> bool {
        class == self.known.object || self.known.array_interfaces.contains(&Some(class))
    }

    fn is_overridable(&self, method: MethodId) -> bool {
        !self.modifiers(method).intersects(Modifiers::PRIVATE | Modifiers::STATIC | Modifiers::FINAL)
            && self.method_entry(method).erased.name != self.known.constructor
    }

    fn is_in_object(&self, method: MethodId) -> bool {
        let mut same_name = self.declared_methods(self.known.object, self.method_entry(method).erased.name);
        same_name.any(|other| {
            self.modifiers(other).contains(Modifiers::PUBLIC)
                && self.signatures_match(method.class, method, other) == Match::Yes
        })
    }

    fn can_override(&self, class: ClassId, method: MethodId) -> bool {
        let modifiers = self.modifiers(method);
        !modifiers.intersects(Modifiers::PRIVATE | Modifiers::STATIC)
            && (modifiers.intersects(Modifiers::PUBLIC | Modifiers::PROTECTED)
                || self.decl(class).package == self.decl(method.class).package)
    }

    /// The method of `owner` with the signature of `method`, if any. The outer `None` is doubt.
    fn matching(&self, class: ClassId, owner: ClassId, method: MethodId) -> Option<Option<MethodId>> {
        if owner == method.class {
            return Some(Some(method));
        }
        let others = self.declared_methods(owner, self.method_entry(method).erased.name);
        let mut is_certain = !self.decl(owner).has_unseen_members();
        for other in others.filter(|&other| !self.modifiers(other).intersects(Modifiers::PRIVATE | Modifiers::STATIC)) {
            match self.signatures_match(class, other, method) {
                Match::Yes => return Some(Some(other)),
                Match::Perhaps => is_certain = false,
                Match::No => {}
            }
        }
        is_certain.then_some(None)
    }

    fn nearest_override(&self, class: ClassId, method: MethodId) -> Option<MethodId> {
        if self.modifiers(method).intersects(Modifiers::PUBLIC | Modifiers::PROTECTED) {
            // Superclasses come first, and each interface before those that it extends.
            let is_incomplete = self.lineage(class).is_incomplete;
            let chain = self.superclasses(class).count();
            for (at, &owner) in self.lineage(class).ancestors.iter().enumerate() {
                if is_incomplete && at >= chain {
                    return None;
                }
                if let Some(found) = self.matching(class, owner, method)? {
                    return Some(found);
                }
            }
            return None;
        }
        let chain: Vec<ClassId> = self.superclasses(class).collect();
        let mut overrides = vec![method];
        for &owner in chain[..chain.iter().position(|&owner| owner == method.class)?].iter().rev() {
            if overrides.iter().any(|&above| self.can_override(owner, above)) {
                overrides.extend(self.matching(class, owner, method)?);
            }
        }
        overrides.pop()
    }

    fn may_share_subclass(&self, a: ClassId, b: ClassId) -> bool {
        let may_extend = |class: ClassId, of: ClassId| self.is_subclass(class, of) || self.lineage(class).is_incomplete;
        let excludes = |class: ClassId, other: ClassId| {
            self.with_subclasses(class).all(|sub| self.is_closed(sub) && !may_extend(sub, other))
        };
        may_extend(a, b)
            || may_extend(b, a)
            || ((self.is_interface(a) || self.is_interface(b)) && !excludes(a, b) && !excludes(b, a))
    }

    fn with_subclasses(&self, class: ClassId) -> impl Iterator<Item = ClassId> + '_ {
        std::iter::once(class).chain(self.subclasses(class).iter().copied())
    }

    fn subclasses(&self, class: ClassId) -> &[ClassId] {
        let all = self.hierarchy.subclasses.get_or_init(|| {
            let mut all: FxHashMap<ClassId, Vec<ClassId>> = FxHashMap::default();
            for class in self.source_class_ids() {
                for &ancestor in self.lineage(class).ancestors.iter().filter(|&&ancestor| ancestor != class) {
                    all.entry(ancestor).or_default().push(class);
                }
            }
            all
        });
        all.get(&class).map_or(&[], Vec::as_slice)
    }

    fn has_own_instances(&self, class: ClassId) -> bool {
        match self.decl(class).origin {
            Origin::Source(file, index) if self.decl(class).kind == ClassKind::Enum => {
                constant_bodies(self.unit(file), &self.unit(file)[index]).any(|has_body| !has_body)
            }
            _ => !self.decl(class).modifiers.contains(Modifiers::ABSTRACT),
        }
    }

    /// Whether the sources hold every class that extends this one directly.
    pub fn is_closed(&self, class: ClassId) -> bool {
        let decl = self.decl(class);
        *self.entry(class).is_closed.get_or_init(|| match decl.origin {
            _ if decl.modifiers.contains(Modifiers::FINAL) => true,
            Origin::Source(file, index) => {
                !decl.is_generated_into
                    && !self.may_be_unresolved_supertype(class)
                    && self.is_source_closed(class, file, index)
            }
            _ => false,
        })
    }

    fn is_source_closed(&self, class: ClassId, file: FileId, index: ClassIx) -> bool {
        let decl = self.decl(class);
        if decl.modifiers.contains(Modifiers::SEALED) {
            let is_in_sources = |permitted: ClassId| self.subclasses(class).contains(&permitted);
            let mut permits = self.unit(file)[index].permits.iter();
            return permits
                .all(|&ty| self.resolve_type(Scope::header(file, index), ty).class().is_some_and(is_in_sources));
        }
        let is_private = decl.is_local || decl.modifiers.contains(Modifiers::PRIVATE);
        let is_confined = is_private || self.hierarchy.is_closed_world;
        match decl.kind {
            ClassKind::Annotation => false,
            ClassKind::Interface => {
                is_confined && !self.may_have_proxy(class) && !self.may_have_lambda(class, is_private.then_some(file))
            }
            _ => {
                is_confined
                    || self
                        .declared_methods(class, self.known.constructor)
                        .all(|constructor| self.modifiers(constructor).contains(Modifiers::PRIVATE))
            }
        }
    }

    fn may_be_unresolved_supertype(&self, class: ClassId) -> bool {
        let names = || self.source_class_ids().flat_map(|class| self.supers(class).missing.iter().copied()).collect();
        self.hierarchy.unresolved_supertypes.get_or_init(names).contains(&self.decl(class).simple_name)
    }

    /// A library that is handed an interface's class can make a proxy of it.
    fn may_have_proxy(&self, interface: ClassId) -> bool {
        let reflection = self.hierarchy.reflection.get_or_init(|| {
            let makers = ["newProxyInstance", "getProxyClass", "asInterfaceInstance", "getInterfaces"].map(Name::from);
            let mut reflection = Reflection::default();
            for (unit, expr) in self.units.iter().flat_map(|unit| unit.exprs.values().map(move |expr| (unit, expr))) {
                match &expr.kind {
                    ExprKind::Call(call) => reflection.makes_proxies |= makers.contains(&call.name),
                    ExprKind::ClassLiteral(ty) if unit[*ty].dims == 0 => {
                        if let TypeKind::Named(segments) = &unit[*ty].kind {
                            reflection.literals.extend(segments.last().map(|segment| segment.name));
                        }
                    }
                    _ => {}
                }
            }
            reflection
        });
        reflection.makes_proxies || reflection.literals.contains(&self.decl(interface).simple_name)
    }

    /// `only_in` is the one file that can name the interface, if there is one.
    fn may_have_lambda(&self, interface: ClassId, only_in: Option<FileId>) -> bool {
        let everywhere = || {
            let is_function = |kind: &ExprKind| matches!(kind, ExprKind::Lambda { .. } | ExprKind::MethodRef { .. });
            let files = self
                .parsed_files()
                .into_iter()
                .filter(|&file| self.unit(file).exprs.values().any(|expr| is_function(&expr.kind)));
            files.flat_map(|file| self.typed(file).lambda_targets.iter().copied()).collect()
        };
        let is_target = |target: Option<ClassId>| match only_in {
            Some(file) => self.typed(file).lambda_targets.contains(&target),
            None => self.hierarchy.lambda_targets.get_or_init(everywhere).contains(&target),
        };
        let may_be_functional = self.functional_method(interface).is_some() || self.lineage(interface).is_incomplete;
        is_target(Some(interface)) || (may_be_functional && is_target(None))
    }
}
