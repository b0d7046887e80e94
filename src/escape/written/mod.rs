//! The annotations that state contracts, as text: from sources, in either form, and from class files.

mod compiled;
mod violation;

pub use violation::Violation;

use crate::flow::marks::is_named;
use crate::resolve::{Body, ClassId, FieldId, MethodId, Origin, Program};
use crate::source::{FileId, Span};
use crate::syntax::{Annotated, AnnotationArgument, Name, Unit, VarId};
use compiled::Compiled;
use rustc_hash::{FxHashMap, FxHashSet};
use std::sync::{Arc, RwLock};

pub struct Written<'p> {
    program: &'p Program,
    in_sources: FxHashMap<(FileId, Annotated), Vec<Arc<Text>>>,
    /// In source order.
    all: Vec<(FileId, Annotated, Arc<Text>)>,
    kinds: FxHashSet<Kind>,
    compiled: RwLock<FxHashMap<ClassId, Arc<Compiled>>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Kind {
    Region,
    In,
    Effects,
    Unshared,
    Unique,
    Contexts,
    Owner,
}

#[derive(Debug)]
pub struct Text {
    pub kind: Kind,
    /// Empty where there is no argument, and `None` where the argument is no string literal.
    pub value: Option<String>,
    /// `None` in a class file.
    pub place: Option<(FileId, Span)>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Declaration {
    Class(ClassId),
    Method(MethodId),
    Field(FieldId),
    Param(MethodId, usize),
    /// A class and one of its direct supertypes.
    Supertype(ClassId, ClassId),
}

impl Kind {
    const ALL: [Kind; 7] =
        [Kind::Region, Kind::In, Kind::Effects, Kind::Unshared, Kind::Unique, Kind::Contexts, Kind::Owner];

    pub fn name(self) -> &'static str {
        match self {
            Kind::Region => "Region",
            Kind::In => "In",
            Kind::Effects => "Effects",
            Kind::Unshared => "Unshared",
            Kind::Unique => "Unique",
            Kind::Contexts => "Contexts",
            Kind::Owner => "Owner",
        }
    }
}

impl<'p> Written<'p> {
    pub fn new(program: &'p Program) -> Written<'p> {
        let mut written = Written {
            program,
            in_sources: FxHashMap::default(),
            all: Vec::new(),
            kinds: FxHashSet::default(),
            compiled: RwLock::default(),
        };
        program.parsed_files().into_iter().for_each(|file| written.read(file, program.unit(file)));
        written
    }

    /// Every annotation in the sources, in order.
    pub fn all(&self) -> &[(FileId, Annotated, Arc<Text>)] {
        &self.all
    }

    /// False for a program with no annotation and no class path, which then pays nothing.
    pub fn is_in_use(&self) -> bool {
        !self.all.is_empty() || self.program.has_class_path()
    }

    /// Whether the sources have an annotation of this kind.
    pub fn has(&self, kind: Kind) -> bool {
        self.kinds.contains(&kind)
    }

    pub fn may_have(&self, class: ClassId) -> bool {
        match self.program.class(class).origin {
            Origin::Source(..) => !self.all.is_empty(),
            Origin::ClassPath => !self.compiled(class).texts.is_empty(),
            Origin::Jdk => false,
        }
    }

    /// Whether the file uses or extends a class of the class path that has annotations, or inherits some.
    pub fn is_compiled_against(&self, file: FileId) -> bool {
        if !self.program.has_class_path() {
            return false;
        }
        let (program, unit, typed) = (self.program, self.program.unit(file), self.program.typed(file));
        let mut work: Vec<_> = unit.classes.iter().map(|(decl, _)| typed.class(decl)).collect();
        for (expr, _) in unit.exprs.iter() {
            work.extend(
                typed
                    .type_of(expr)
                    .class()
                    .into_iter()
                    .chain(typed.callees(expr).iter().map(|callee| callee.method.class)),
            );
        }
        let mut seen = FxHashSet::default();
        while let Some(class) = work.pop() {
            let declared = program.class(class);
            if declared.origin != Origin::Jdk && seen.insert(class) {
                if declared.origin == Origin::ClassPath && self.may_have(class) {
                    return true;
                }
                work.extend(declared.superclass.iter().chain(&declared.interfaces));
            }
        }
        false
    }

    pub fn at(&self, file: FileId, on: Annotated, kind: Kind) -> Option<Arc<Text>> {
        self.in_sources.get(&(file, on))?.iter().find(|text| text.kind == kind).cloned()
    }

    pub fn on(&self, declaration: Declaration, kind: Kind) -> Option<Arc<Text>> {
        self.all_on(declaration, kind).into_iter().next()
    }

    pub fn all_on(&self, declaration: Declaration, kind: Kind) -> Vec<Arc<Text>> {
        let of_kind = |texts: Option<&Vec<Arc<Text>>>| {
            texts.into_iter().flatten().filter(|text| text.kind == kind).cloned().collect()
        };
        match self.program.class(declaration.class()).origin {
            Origin::Source(..) if !self.all.is_empty() => {
                of_kind(self.in_tree(declaration).and_then(|place| self.in_sources.get(&place)))
            }
            Origin::ClassPath => of_kind(self.compiled(declaration.class()).texts.get(&declaration)),
            _ => Vec::new(),
        }
    }

    /// Whether the method's result, or this parameter, is `@Unique` there or in a method that it overrides.
    pub fn is_unique(&self, method: MethodId, param: Option<usize>) -> bool {
        let is_marked = |method| {
            let declaration = param.map_or(Declaration::Method(method), |index| Declaration::Param(method, index));
            self.on(declaration, Kind::Unique).is_some()
        };
        self.is_in_use() && (is_marked(method) || self.program.overridden(method).into_iter().any(is_marked))
    }

    pub fn is_unshared(&self, field: FieldId) -> bool {
        self.on(Declaration::Field(field), Kind::Unshared).is_some()
    }

    /// `None` for a class file that does not record them.
    pub fn param_names(&self, method: MethodId) -> Option<Vec<Name>> {
        match (self.program.method(method).body, self.program.class(method.class).origin) {
            (Body::Source(file, decl), _) => {
                let unit = self.program.unit(file);
                Some(unit[decl].params.iter().map(|&param| unit[param].name).collect())
            }
            (_, Origin::ClassPath) => self.compiled(method.class).param_names.get(&method).cloned(),
            _ => None,
        }
    }

    fn read(&mut self, file: FileId, unit: &Unit) {
        for annotation in &unit.annotations {
            let Some(kind) = Kind::ALL.into_iter().find(|kind| is_named(unit, annotation, kind.name())) else {
                continue;
            };
            let value = match &annotation.argument {
                AnnotationArgument::None => Some(String::new()),
                AnnotationArgument::Text(text) => Some(text.clone()),
                AnnotationArgument::Expr(_) | AnnotationArgument::Other => None,
            };
            let text = Arc::new(Text { kind, value, place: Some((file, annotation.span)) });
            self.in_sources.entry((file, annotation.on)).or_default().push(text.clone());
            self.kinds.insert(kind);
            self.all.push((file, annotation.on, text));
        }
    }

    fn in_tree(&self, declaration: Declaration) -> Option<(FileId, Annotated)> {
        let program = self.program;
        let Origin::Source(file, class) = program.class(declaration.class()).origin else { return None };
        let unit = program.unit(file);
        let on = match declaration {
            Declaration::Class(_) => Annotated::Class(class),
            Declaration::Field(field) => match program.field(field).decl {
                Some((_, decl)) => Annotated::Field(decl),
                None => {
                    let is_named = |&&var: &&VarId| unit[var].name == program.field(field).name;
                    Annotated::Var(*unit[class].components.iter().find(is_named)?)
                }
            },
            Declaration::Method(method) => match program.method(method).body {
                Body::Source(_, decl) => Annotated::Method(decl),
                Body::RecordAccessor(field) => return self.in_tree(Declaration::Field(field)),
                _ => return None,
            },
            Declaration::Param(method, index) => match program.method(method).body {
                Body::Source(_, decl) => Annotated::Var(*unit[decl].params.get(index)?),
                Body::RecordConstructor => Annotated::Var(*unit[class].components.get(index)?),
                _ => return None,
            },
            Declaration::Supertype(_, supertype) => {
                let written = unit[class].extends.iter().chain(&unit[class].implements).copied();
                let mut annotated =
                    written.filter(|&ty| self.in_sources.contains_key(&(file, Annotated::Supertype(class, ty))));
                let is_it = |&ty: &_| program.typed(file).type_ref(ty).class() == Some(supertype);
                Annotated::Supertype(class, annotated.find(is_it)?)
            }
        };
        Some((file, on))
    }

    fn compiled(&self, class: ClassId) -> Arc<Compiled> {
        if let Some(known) = self.compiled.read().unwrap().get(&class) {
            return known.clone();
        }
        let read = Arc::new(Compiled::read(self.program, class).unwrap_or_default());
        self.compiled.write().unwrap().entry(class).or_insert(read).clone()
    }
}

impl Declaration {
    fn class(self) -> ClassId {
        match self {
            Declaration::Class(class) | Declaration::Supertype(class, _) => class,
            Declaration::Method(method) | Declaration::Param(method, _) => method.class,
            Declaration::Field(field) => field.class,
        }
    }
}
