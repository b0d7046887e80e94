//! What is known of each class, in layers that are filled on first use.
//!
//! A layer uses only earlier ones, of any class: declaration, direct supertypes, lineage, generic supertypes, bounds,
//! members, the public [`Class`]. So threads never wait for each other in a cycle. The two layers of supertypes can
//! need themselves, through inherited member classes; for the sources one thread fills them before all else.

use super::generics::Bounds;
use super::index::FileIndex;
use super::library::{self, ClassSummary, SignatureReader};
use super::members::{ACCESS, Members};
use super::model::*;
use super::names::{Lookup, Scope, TypeName};
use super::program::Program;
use super::ty::Ty;
use crate::source::FileId;
use crate::syntax::{ClassIx, ClassKind, ExprKind, Member, Modifiers, Name, Node, TypeIx, TypeKind};
use rustc_hash::FxHashMap;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, OnceLock, PoisonError, RwLock};

pub struct Entry {
    pub decl: Decl,
    supers: Layer<Supers>,
    lineage: OnceLock<Lineage>,
    generic_supertypes: Layer<Vec<Ty>>,
    pub bounds: OnceLock<Bounds>,
    pub members: OnceLock<Members>,
    pub class: OnceLock<Class>,
    pub functional_method: OnceLock<Option<MethodId>>,
    pub is_closed: OnceLock<bool>,
    pub type_names: Memo<Lookup<TypeName>>,
    pub field_names: Memo<Lookup<FieldId>>,
    pub method_names: Memo<Arc<[MethodId]>>,
}

pub struct Decl {
    pub binary_name: Name,
    pub simple_name: Name,
    pub package: Name,
    pub kind: ClassKind,
    pub modifiers: Modifiers,
    pub outer: Option<ClassId>,
    /// Local or anonymous.
    pub is_local: bool,
    pub is_generated_into: bool,
    pub type_params: Vec<Name>,
    /// `None` for one whose class file is missing.
    pub member_classes: FxHashMap<Name, Option<ClassId>>,
    pub origin: Origin,
    /// `None` in the sources and for a damaged class file.
    pub summary: Option<Box<ClassSummary>>,
}

impl Decl {
    /// The class itself may declare members that Plait does not see.
    pub fn has_unseen_members(&self) -> bool {
        self.is_generated_into || (self.summary.is_none() && !matches!(self.origin, Origin::Source(..)))
    }
}

/// The direct supertypes that were found.
#[derive(Default)]
pub struct Supers {
    pub superclass: Option<ClassId>,
    pub interfaces: Vec<ClassId>,
    /// The simple names of those that were not.
    pub missing: Vec<Name>,
}

impl Supers {
    pub fn all(&self) -> impl DoubleEndedIterator<Item = ClassId> + '_ {
        self.superclass.into_iter().chain(self.interfaces.iter().copied())
    }
}

pub struct Lineage {
    /// The class and all its supertypes: classes before interfaces, and each before its own supertypes. For an
    /// interface, `Object` is last.
    pub ancestors: Vec<ClassId>,
    /// As in [`Supers`], except that following it always ends.
    pub superclass: Option<ClassId>,
    pub is_incomplete: bool,
    is_cyclic: bool,
}

/// Answers by name, behind a lock of their own.
pub struct Memo<T>(RwLock<FxHashMap<Name, T>>);

impl<T> Default for Memo<T> {
    fn default() -> Memo<T> {
        Memo(RwLock::default())
    }
}

impl<T: Clone> Memo<T> {
    pub fn get(&self, name: Name, compute: impl FnOnce() -> T) -> T {
        if let Some(known) = self.0.read().unwrap_or_else(PoisonError::into_inner).get(&name) {
            return known.clone();
        }
        let answer = compute();
        self.0.write().unwrap_or_else(PoisonError::into_inner).insert(name, answer.clone());
        answer
    }
}

/// A layer that, in the sources, may be asked for while it is being filled.
#[derive(Default)]
struct Layer<T> {
    value: OnceLock<T>,
    is_started: AtomicBool,
}

impl<T> Layer<T> {
    fn get_unless_started(&self, compute: impl FnOnce() -> T) -> Option<&T> {
        self.value
            .get()
            .or_else(|| (!self.is_started.swap(true, Ordering::Relaxed)).then(|| self.value.get_or_init(compute)))
    }
}

static NO_SUPERS: Supers = Supers { superclass: None, interfaces: Vec::new(), missing: Vec::new() };

impl Entry {
    pub fn new(decl: Decl) -> Box<Entry> {
        Box::new(Entry {
            decl,
            supers: Layer::default(),
            lineage: OnceLock::new(),
            generic_supertypes: Layer::default(),
            bounds: OnceLock::new(),
            members: OnceLock::new(),
            class: OnceLock::new(),
            functional_method: OnceLock::new(),
            is_closed: OnceLock::new(),
            type_names: Memo::default(),
            field_names: Memo::default(),
            method_names: Memo::default(),
        })
    }
}

impl Program {
    pub(super) fn entry(&self, class: ClassId) -> &Entry {
        self.classes[class.0 as usize]
            .get_or_init(|| Entry::new(self.read_decl((class.0 - self.source_classes) as usize)))
    }

    pub(super) fn decl(&self, class: ClassId) -> &Decl {
        &self.entry(class).decl
    }

    pub(super) fn file_index(&self, file: FileId) -> &FileIndex {
        &self.index.files[file.0 as usize]
    }

    /// The class, then those around it.
    pub(super) fn enclosing(&self, class: ClassId) -> impl Iterator<Item = ClassId> + '_ {
        std::iter::successors(Some(class), |&class| self.decl(class).outer)
    }

    /// The class, then its superclasses as far as they are seen.
    pub(super) fn superclasses(&self, class: ClassId) -> impl Iterator<Item = ClassId> + '_ {
        std::iter::successors(Some(class), |&class| self.lineage(class).superclass)
    }

    /// In invalid code these may form a cycle.
    pub(super) fn supers(&self, class: ClassId) -> &Supers {
        let entry = self.entry(class);
        match entry.decl.origin {
            Origin::Source(file, index) => {
                entry.supers.get_unless_started(|| self.source_supers(file, index)).unwrap_or(&NO_SUPERS)
            }
            _ => entry.supers.value.get_or_init(|| self.library_supers(class)),
        }
    }

    pub(super) fn lineage(&self, class: ClassId) -> &Lineage {
        self.entry(class).lineage.get_or_init(|| {
            let mut ancestors = Vec::new();
            let mut is_done = FxHashMap::default();
            let has_cycle = !self.supertypes_first(class, &mut is_done, &mut ancestors);
            let is_cyclic = has_cycle
                && ancestors.iter().any(|&ancestor| self.supers(ancestor).all().any(|parent| parent == class));
            let is_open = |&ancestor: &ClassId| {
                !self.supers(ancestor).missing.is_empty() || self.decl(ancestor).has_unseen_members()
            };
            let is_incomplete = has_cycle || ancestors.iter().any(is_open);
            ancestors.retain(|&ancestor| ancestor == class || !is_cyclic);
            ancestors.reverse();
            if !ancestors.contains(&self.known.object) {
                ancestors.push(self.known.object);
            }
            if !self.is_interface(class) {
                ancestors.sort_by_key(|&ancestor| self.is_interface(ancestor));
            }
            Lineage {
                ancestors,
                superclass: self.supers(class).superclass.filter(|_| !is_cyclic),
                is_incomplete,
                is_cyclic,
            }
        })
    }

    /// The direct supertypes with their type arguments. One that leads to no generic class may be left out.
    pub(super) fn generic_supertypes(&self, class: ClassId) -> &[Ty] {
        let entry = self.entry(class);
        let types = match entry.decl.origin {
            Origin::Source(file, index) => {
                entry.generic_supertypes.get_unless_started(|| self.source_supertypes(file, index))
            }
            _ => Some(entry.generic_supertypes.value.get_or_init(|| self.library_supertypes(class))),
        };
        types.map_or(&[], Vec::as_slice)
    }

    pub(super) fn describe_class(&self, class: ClassId) -> Class {
        let (decl, lineage) = (self.decl(class), self.lineage(class));
        Class {
            binary_name: decl.binary_name,
            simple_name: decl.simple_name,
            package: decl.package,
            kind: decl.kind,
            modifiers: decl.modifiers,
            superclass: lineage.superclass,
            interfaces: if lineage.is_cyclic { Vec::new() } else { self.supers(class).interfaces.clone() },
            outer: decl.outer,
            is_incomplete: lineage.is_incomplete,
            is_generated_into: decl.is_generated_into,
            has_static_initialiser: decl.has_unseen_members() || self.has_static_initialiser(class),
            origin: decl.origin,
        }
    }

    fn has_static_initialiser(&self, class: ClassId) -> bool {
        let decl = self.decl(class);
        let Origin::Source(file, index) = decl.origin else {
            return decl.summary.as_ref().is_none_or(|summary| summary.has_static_initialiser);
        };
        let unit = self.unit(file);
        let runs_code = |id: FieldId| {
            let field = self.field(id);
            let has_init = field.decl.is_some_and(|(_, field)| unit[field].init.is_some());
            field.modifiers.contains(Modifiers::STATIC) && has_init && self.field_constant(id).is_none()
        };
        unit[index].members.iter().any(|member| matches!(member, Member::Initialiser { is_static: true, .. }))
            || self.fields_of(class).any(runs_code)
    }

    /// Appends the class to `order` after its supertypes. False if they hold a cycle.
    fn supertypes_first(
        &self,
        class: ClassId,
        is_done: &mut FxHashMap<ClassId, bool>,
        order: &mut Vec<ClassId>,
    ) -> bool {
        if let Some(&is_done) = is_done.get(&class) {
            return is_done;
        }
        is_done.insert(class, false);
        let mut is_acyclic = true;
        for parent in self.supers(class).all().rev() {
            is_acyclic &= self.supertypes_first(parent, is_done, order);
        }
        is_done.insert(class, true);
        order.push(class);
        is_acyclic
    }

    /// The supertypes as written, with the scope that they are written in. `outer.new Inner() {}` has no scope, as
    /// the name depends on the type of an expression.
    fn written_supertypes(&self, file: FileId, class: ClassIx) -> (Option<Scope>, Vec<TypeIx>) {
        let unit = self.unit(file);
        if let Some(Node::Expr(creation)) = unit[class].parent
            && let ExprKind::New(new) = &unit[creation].kind
        {
            return (new.outer.is_none().then(|| self.scope_around(file, class)), new.ty.into_iter().collect());
        }
        (Some(Scope::header(file, class)), unit[class].extends.iter().chain(&unit[class].implements).copied().collect())
    }

    fn source_supers(&self, file: FileId, index: ClassIx) -> Supers {
        let (unit, class) = (self.unit(file), self.file_index(file).class(index));
        let (scope, written) = self.written_supertypes(file, index);
        let is_anonymous = matches!(unit[index].parent, Some(Node::Expr(_)));
        let (mut supers, mut is_superclass_missing) = (Supers::default(), false);
        for &ty in &written {
            let TypeKind::Named(segments) = &unit[ty].kind else { continue };
            let names: Vec<Name> = segments.iter().map(|segment| segment.name).collect();
            match scope.and_then(|scope| self.class_named(scope, unit[ty].span.start, &names)) {
                Some(parent) if unit[index].extends == Some(ty) || (is_anonymous && !self.is_interface(parent)) => {
                    supers.superclass = Some(parent);
                }
                Some(parent) => supers.interfaces.push(parent),
                None => {
                    is_superclass_missing |= is_anonymous || unit[index].extends == Some(ty);
                    supers.missing.extend(names.last());
                }
            }
        }
        let implied = match unit[index].kind {
            ClassKind::Class if is_anonymous && written.is_empty() => self.decl(class).outer,
            ClassKind::Class if supers.superclass.is_some() || is_superclass_missing => return supers,
            ClassKind::Class if self.decl(class).binary_name == "java.lang.Object" => return supers,
            ClassKind::Class => Some(self.known.object),
            ClassKind::Interface => return supers,
            ClassKind::Enum => self.known.enum_,
            ClassKind::Record => self.known.record,
            ClassKind::Annotation => self.known.annotation,
        };
        match implied {
            Some(parent) if self.is_interface(class) => supers.interfaces.push(parent),
            Some(parent) => supers.superclass = Some(parent),
            None => supers.missing.push(Name::default()),
        }
        supers
    }

    fn source_supertypes(&self, file: FileId, index: ClassIx) -> Vec<Ty> {
        let class = self.file_index(file).class(index);
        let (scope, written) = self.written_supertypes(file, index);
        let mut types: Vec<Ty> = written.iter().filter_map(|&ty| Some(self.resolve_type(scope?, ty))).collect();
        match (self.decl(class).kind, self.supers(class).superclass) {
            (ClassKind::Enum, Some(parent)) => types.push(Ty::Class(parent, vec![Ty::raw(class)].into())),
            (_, Some(parent)) if written.is_empty() => types.push(Ty::raw(parent)),
            _ => {}
        }
        types
    }

    fn library_supers(&self, class: ClassId) -> Supers {
        let mut supers = Supers::default();
        let Some(summary) = &self.decl(class).summary else { return supers };
        let superclass = summary.superclass.iter().filter(|_| !self.is_interface(class)).map(|name| (name, true));
        for (name, is_superclass) in superclass.chain(summary.interfaces.iter().map(|name| (name, false))) {
            match self.find_class(&name.replace('/', ".")) {
                Some(parent) if is_superclass => supers.superclass = Some(parent),
                Some(parent) => supers.interfaces.push(parent),
                None => supers.missing.push(Name::from(name)),
            }
        }
        supers
    }

    fn library_supertypes(&self, class: ClassId) -> Vec<Ty> {
        match self.decl(class).summary.as_ref().and_then(|summary| summary.signature.as_ref()) {
            Some(text) => SignatureReader::new(self, class, None, text).supertypes().unwrap_or_default(),
            None => self.supers(class).all().map(Ty::raw).collect(),
        }
    }

    fn read_decl(&self, number: usize) -> Decl {
        let binary_name = self.library.name(number).replace('/', ".");
        let (package, last) = binary_name.rsplit_once('.').unwrap_or(("", &binary_name));
        let found = self.library.summary(number).map(Box::new);
        let damaged =
            ClassSummary { simple_name: last.to_owned(), flags: Modifiers::PUBLIC.bits(), ..ClassSummary::default() };
        let summary = found.as_deref().unwrap_or(&damaged);
        let find = |name: &String| self.find_class(&name.replace('/', "."));
        let meaningful = ACCESS | Modifiers::STATIC | Modifiers::FINAL | Modifiers::ABSTRACT;
        let mut modifiers = Modifiers::from_bits_truncate(summary.flags) & meaningful;
        modifiers.set(Modifiers::SEALED, summary.is_sealed);
        let kinds = [
            (library::ANNOTATION, ClassKind::Annotation),
            (library::INTERFACE, ClassKind::Interface),
            (library::ENUM, ClassKind::Enum),
        ];
        let plain = if summary.superclass.as_deref() == Some("java/lang/Record") {
            ClassKind::Record
        } else {
            ClassKind::Class
        };
        Decl {
            binary_name: Name::from(&binary_name),
            simple_name: Name::from(&summary.simple_name),
            package: Name::from(package),
            kind: kinds.iter().find(|(flag, _)| summary.flags & flag != 0).map_or(plain, |&(_, kind)| kind),
            modifiers,
            outer: summary.outer.as_ref().and_then(find),
            is_local: summary.is_local,
            is_generated_into: false,
            type_params: summary.signature.as_deref().map(library::type_param_names).unwrap_or_default(),
            member_classes: summary
                .member_classes
                .iter()
                .map(|(simple, binary)| (Name::from(simple), find(binary)))
                .collect(),
            origin: self.library.origin(number),
            summary: found,
        }
    }
}
