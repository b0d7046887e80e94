//! What a name means where it is written, local variables apart.
//!
//! A search goes outwards, and stops with [`Lookup::Unknown`] at the first place that may hold an unseen declaration.

use super::index::{qualified, surroundings};
use super::model::*;
use super::program::Program;
use super::ty::{Args, Ty, TypeVar};
use crate::source::{FileId, Span};
use crate::syntax::{ClassIx, MethodIx, Name, Node, Segment, TypeIx, TypeKind};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Lookup<T> {
    Found(T),
    Absent,
    /// Something unseen may declare the name.
    Unknown,
}

impl<T> Lookup<T> {
    pub fn map<U>(self, change: impl FnOnce(T) -> U) -> Lookup<U> {
        self.and_then(|found| Lookup::Found(change(found)))
    }

    pub fn filter(self, keep: impl FnOnce(&T) -> bool) -> Lookup<T> {
        self.and_then(|found| Some(found).filter(keep).into())
    }

    /// Goes on searching only if the name is certainly absent.
    pub fn or_else(self, next: impl FnOnce() -> Lookup<T>) -> Lookup<T> {
        if matches!(self, Lookup::Absent) { next() } else { self }
    }

    pub fn found(self) -> Option<T> {
        if let Lookup::Found(found) = self { Some(found) } else { None }
    }

    fn and_then<U>(self, next: impl FnOnce(T) -> Lookup<U>) -> Lookup<U> {
        match self {
            Lookup::Found(found) => next(found),
            Lookup::Absent => Lookup::Absent,
            Lookup::Unknown => Lookup::Unknown,
        }
    }
}

impl<T> From<Option<T>> for Lookup<T> {
    fn from(found: Option<T>) -> Lookup<T> {
        found.map_or(Lookup::Absent, Lookup::Found)
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Scope {
    pub file: FileId,
    pub class: Option<ClassIx>,
    method: Option<MethodIx>,
    /// Before the class's body: its type parameters are in scope, its members are not.
    in_header: bool,
}

impl Scope {
    pub fn file(file: FileId) -> Scope {
        Scope { file, class: None, method: None, in_header: false }
    }

    pub fn body(file: FileId, class: ClassIx) -> Scope {
        Scope { class: Some(class), ..Scope::file(file) }
    }

    pub fn header(file: FileId, class: ClassIx) -> Scope {
        Scope { in_header: true, ..Scope::body(file, class) }
    }

    pub fn method(file: FileId, class: ClassIx, method: MethodIx) -> Scope {
        Scope { method: Some(method), ..Scope::body(file, class) }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TypeName {
    Class(ClassId),
    Var(TypeVar),
}

/// What a name in an expression stands for.
pub enum Denoted {
    /// With the enclosing class that has it as a member, for a simple name.
    Field(FieldId, Option<ClassId>),
    Type(TypeName),
    /// Nothing else was found, so it is a package or something unseen.
    Package(String),
    Unknown,
}

impl Program {
    pub(super) fn scope_at(&self, file: FileId, node: Option<Node>) -> Scope {
        let (class, method) = surroundings(self.unit(file), node);
        Scope { class, method, ..Scope::file(file) }
    }

    /// Where a class is declared.
    pub(super) fn scope_around(&self, file: FileId, class: ClassIx) -> Scope {
        let index = self.file_index(file);
        let outer = self.decl(index.class(class)).outer.and_then(|outer| match self.decl(outer).origin {
            Origin::Source(_, outer) => Some(outer),
            _ => None,
        });
        Scope {
            class: outer,
            method: index.enclosing_methods[class.into_raw().into_u32() as usize],
            ..Scope::file(file)
        }
    }

    /// The classes whose members are in scope, innermost first.
    pub(super) fn classes_in(&self, scope: Scope) -> impl Iterator<Item = ClassId> + '_ {
        let innermost = scope.class.map(|class| self.file_index(scope.file).class(class));
        innermost.into_iter().flat_map(|class| self.enclosing(class)).skip(usize::from(scope.in_header))
    }

    pub(super) fn denoted(&self, scope: Scope, offset: u32, name: Name) -> Denoted {
        let mut members =
            self.classes_in(scope).map(|class| self.member_field(class, name).map(|field| (field, Some(class))));
        let field = members.find(|field| *field != Lookup::Absent).unwrap_or(Lookup::Absent);
        match field.or_else(|| self.imported_field(scope.file, name).map(|field| (field, None))) {
            Lookup::Found((field, of)) => Denoted::Field(field, of),
            Lookup::Unknown => Denoted::Unknown,
            Lookup::Absent => type_or_package(self.type_named(scope, offset, name), || name.to_string()),
        }
    }

    pub(super) fn denoted_in_package(&self, file: FileId, package: &str, name: Name) -> Denoted {
        type_or_package(self.top_level_class(file, package, name).map(TypeName::Class), || qualified(package, &name))
    }

    pub(super) fn denoted_in_class(&self, class: ClassId, name: Name) -> Denoted {
        let field = self.member_field(class, name).map(|field| Denoted::Field(field, None));
        let member =
            field.or_else(|| self.member_class(class, name).map(|class| Denoted::Type(TypeName::Class(class))));
        member.found().unwrap_or(Denoted::Unknown)
    }

    /// A simple or qualified class name, without regard to type arguments.
    pub(super) fn class_named(&self, scope: Scope, offset: u32, names: &[Name]) -> Option<ClassId> {
        match self.type_named(scope, offset, *names.first()?) {
            Lookup::Found(TypeName::Class(class)) => self.member_path(class, &names[1..]),
            Lookup::Absent => self.canonical_class(scope.file, names),
            _ => None,
        }
    }

    /// A name that starts with a package.
    pub(super) fn canonical_class(&self, file: FileId, names: &[Name]) -> Option<ClassId> {
        let (class, length) = self.leading_class(file, names.iter().copied())?;
        self.member_path(class, &names[length..])
    }

    pub(super) fn top_level_class(&self, file: FileId, package: &str, name: Name) -> Lookup<ClassId> {
        let name = qualified(package, &name);
        self.index.find(&name, Some(file)).or_else(|| self.library_class(&name).into())
    }

    pub(super) fn resolve_type(&self, scope: Scope, ty: TypeIx) -> Ty {
        self.resolve_type_noting(scope, ty, &mut |_, _| {})
    }

    /// Calls `note` on the type and on each written inside it. A diamond gives unknown arguments, and a union gives
    /// the intersection of its alternatives.
    pub(super) fn resolve_type_noting(&self, scope: Scope, ty: TypeIx, note: &mut dyn FnMut(TypeIx, &Ty)) -> Ty {
        let written = &self.unit(scope.file)[ty];
        let mut resolve = |part: TypeIx| self.resolve_type_noting(scope, part, note);
        let element = match &written.kind {
            TypeKind::Void => Ty::Void,
            TypeKind::Primitive(primitive) => Ty::Primitive(*primitive),
            TypeKind::Named(segments) => {
                self.named_type(scope, written.span, segments, &mut resolve).unwrap_or_default()
            }
            TypeKind::Wildcard { extends: Some(bound), .. } => Ty::extends(resolve(*bound)),
            TypeKind::Wildcard { super_: Some(bound), .. } => Ty::super_of(resolve(*bound)),
            TypeKind::Wildcard { .. } => Ty::Any,
            TypeKind::Intersection(parts) | TypeKind::Union(parts) => {
                Ty::Intersection(parts.iter().map(|&part| resolve(part)).collect())
            }
        };
        let resolved = element.with_dims(written.dims);
        note(ty, &resolved);
        resolved
    }

    /// A class with the arguments written after its name. `outer` is the type that it was selected from.
    pub(super) fn parameterised(&self, class: ClassId, outer: Option<&Ty>, own: Option<Vec<Ty>>) -> Ty {
        let count = self.decl(class).type_params.len();
        if own.is_none() && count > 0 {
            return Ty::raw(class);
        }
        let mut args = own.filter(|own| own.len() == count).unwrap_or_else(|| vec![Ty::Unknown; count]);
        if let Some(owner) = self.outer_instance(class).filter(|&owner| self.is_generic(owner)) {
            match outer.and_then(|outer| self.as_super(outer, owner)).filter(|args| !args.is_empty()) {
                Some(outer_args) => args.extend_from_slice(&outer_args),
                None if count == 0 => return Ty::raw(class),
                None => args.extend_from_slice(&self.unknown_args(owner)),
            }
        }
        Ty::Class(class, Args::from(args))
    }

    /// A class named by its simple name: the arguments of its enclosing instance come from the scope.
    pub(super) fn parameterised_in(&self, scope: Scope, class: ClassId, own: Option<Vec<Ty>>) -> Ty {
        let owner = self.outer_instance(class).filter(|&owner| self.is_generic(owner));
        let around = owner.and_then(|owner| self.classes_in(scope).find(|&around| self.is_subclass(around, owner)));
        self.parameterised(class, around.map(|around| self.this_type(around)).as_ref(), own)
    }

    fn named_type(
        &self,
        scope: Scope,
        span: Span,
        segments: &[Segment],
        resolve: &mut dyn FnMut(TypeIx) -> Ty,
    ) -> Option<Ty> {
        let mut args =
            |segment: &Segment| segment.args.as_ref().map(|args| args.iter().map(|&arg| resolve(arg)).collect());
        let (mut ty, length) = match self.type_named(scope, span.start, segments.first()?.name) {
            Lookup::Found(TypeName::Var(var)) => (Ty::Var(var), 1),
            Lookup::Found(TypeName::Class(class)) => (self.parameterised_in(scope, class, args(&segments[0])), 1),
            Lookup::Absent => {
                let (class, length) = self.leading_class(scope.file, segments.iter().map(|segment| segment.name))?;
                (self.parameterised(class, None, args(&segments[length - 1])), length)
            }
            Lookup::Unknown => return None,
        };
        for segment in &segments[length..] {
            ty = self.parameterised(self.member_class(ty.class()?, segment.name).found()?, Some(&ty), args(segment));
        }
        Some(ty)
    }

    /// The top-level class after a package name, and how many names the two take.
    fn leading_class(&self, file: FileId, mut names: impl Iterator<Item = Name>) -> Option<(ClassId, usize)> {
        let mut package = names.next()?.to_string();
        for (name, length) in names.zip(2..) {
            match self.top_level_class(file, &package, name) {
                Lookup::Absent => package = qualified(&package, &name),
                class => return Some((class.found()?, length)),
            }
        }
        None
    }

    fn member_path(&self, class: ClassId, names: &[Name]) -> Option<ClassId> {
        names.iter().try_fold(class, |class, &name| self.member_class(class, name).found())
    }

    fn type_named(&self, scope: Scope, offset: u32, name: Name) -> Lookup<TypeName> {
        let Some(index) = scope.class else { return self.imported_class(scope.file, name).map(TypeName::Class) };
        let (unit, class) = (self.unit(scope.file), self.file_index(scope.file).class(index));
        let own_var = || {
            let position = self.decl(class).type_params.iter().position(|&param| param == name);
            position.map(|position| TypeName::Var(TypeVar::new(class, None, position)))
        };
        let outside = || self.type_named(self.scope_around(scope.file, index), unit[index].span.start, name);
        if scope.in_header {
            return Lookup::from(own_var()).or_else(outside);
        }
        if let Some(local) = self.local_type(scope, class, offset, name) {
            return Lookup::Found(local);
        }
        let search = || {
            Lookup::from(own_var().filter(|_| !self.decl(class).member_classes.contains_key(&name)))
                .or_else(|| self.member_class(class, name).map(TypeName::Class))
                .or_else(outside)
        };
        if self.is_linked { self.entry(class).type_names.get(name, search) } else { search() }
    }

    /// A local class or a method's type parameter, directly inside `class`.
    fn local_type(&self, scope: Scope, class: ClassId, offset: u32, name: Name) -> Option<TypeName> {
        let index = self.file_index(scope.file);
        let visible = index.local_classes.get(&name).into_iter().flatten().filter(|(local, span)| {
            (span.start..span.end).contains(&offset) && self.decl(index.class(*local)).outer == Some(class)
        });
        if let Some((local, _)) = visible.max_by_key(|(_, span)| span.start) {
            return Some(TypeName::Class(index.class(*local)));
        }
        let method = scope.method?;
        let position = self.unit(scope.file)[method].type_params.iter().position(|param| param.name == name)?;
        Some(TypeName::Var(TypeVar::new(class, Some(method.into_raw().into_u32()), position)))
    }
}

fn type_or_package(ty: Lookup<TypeName>, package: impl FnOnce() -> String) -> Denoted {
    match ty {
        Lookup::Found(ty) => Denoted::Type(ty),
        Lookup::Absent => Denoted::Package(package()),
        Lookup::Unknown => Denoted::Unknown,
    }
}
