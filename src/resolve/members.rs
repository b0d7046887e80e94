//! The fields and methods that each class declares, those that the language implies included.

use super::library::{self, ClassSummary, SignatureReader};
use super::model::*;
use super::names::Scope;
use super::program::Program;
use super::ty::{Ty, TypeVar};
use crate::source::FileId;
use crate::syntax::{ClassDecl, ClassIx, ClassKind, FieldIx, Literal, Member, MethodIx, MethodKind, Modifiers, Name};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use std::sync::OnceLock;

#[derive(Default)]
pub struct Members {
    /// Those written in the source come first, in order.
    pub methods: Vec<MethodEntry>,
    pub fields: Vec<FieldEntry>,
    pub methods_by_name: FxHashMap<Name, SmallVec<[u32; 2]>>,
    pub fields_by_name: FxHashMap<Name, u32>,
}

pub struct MethodEntry {
    pub erased: Method,
    pub type_vars: Box<[TypeVar]>,
    pub params: Box<[Ty]>,
    pub result: Ty,
}

pub struct FieldEntry {
    pub erased: Field,
    pub ty: Ty,
    pub constant: OnceLock<Option<Literal>>,
}

pub const ACCESS: Modifiers = Modifiers::PUBLIC.union(Modifiers::PROTECTED).union(Modifiers::PRIVATE);

impl Program {
    pub(super) fn members(&self, class: ClassId) -> &Members {
        self.entry(class).members.get_or_init(|| {
            let mut builder = Builder { program: self, class, members: Members::default() };
            match (self.decl(class).origin, &self.decl(class).summary) {
                (Origin::Source(file, index), _) => builder.source(file, index),
                (_, Some(summary)) => builder.library(summary),
                _ => {}
            }
            builder.members.methods.shrink_to_fit();
            builder.members.fields.shrink_to_fit();
            builder.members
        })
    }

    pub(super) fn method_entry(&self, method: MethodId) -> &MethodEntry {
        &self.members(method.class).methods[method.index as usize]
    }

    pub(super) fn field_entry(&self, field: FieldId) -> &FieldEntry {
        &self.members(field.class).fields[field.index as usize]
    }

    pub(super) fn declared_methods(&self, class: ClassId, name: Name) -> impl Iterator<Item = MethodId> + '_ {
        self.members(class)
            .methods_by_name
            .get(&name)
            .into_iter()
            .flatten()
            .map(move |&index| MethodId { class, index })
    }
}

struct Builder<'a> {
    program: &'a Program,
    class: ClassId,
    members: Members,
}

impl Builder<'_> {
    fn add_method(
        &mut self,
        name: Name,
        modifiers: Modifiers,
        params: Vec<Ty>,
        result: Ty,
        body: Body,
    ) -> &mut MethodEntry {
        let erased_params = params.iter().map(|param| self.program.erasure(param)).collect();
        let erased = Method {
            name,
            modifiers,
            params: erased_params,
            result: self.program.erasure(&result),
            is_varargs: false,
            body,
        };
        let index = self.members.methods.len();
        self.members.methods_by_name.entry(name).or_default().push(index as u32);
        self.members.methods.push(MethodEntry { erased, type_vars: Box::default(), params: params.into(), result });
        &mut self.members.methods[index]
    }

    fn add_field(&mut self, name: Name, modifiers: Modifiers, ty: Ty, decl: Option<(FileId, FieldIx)>) -> &FieldEntry {
        let erased = Field { name, modifiers, ty: self.program.erasure(&ty), decl };
        let index = self.members.fields.len();
        self.members.fields_by_name.entry(name).or_insert(index as u32);
        self.members.fields.push(FieldEntry { erased, ty, constant: OnceLock::new() });
        &self.members.fields[index]
    }

    fn type_vars(&self, method: u32, count: usize) -> Box<[TypeVar]> {
        (0..count).map(|index| TypeVar::new(self.class, Some(method), index)).collect()
    }

    fn library(&mut self, summary: &ClassSummary) {
        let (program, class) = (self.program, self.class);
        let modifiers = |flags: u16| Modifiers::from_bits_truncate(flags) - Modifiers::SEALED - Modifiers::NON_SEALED;
        for field in &summary.fields {
            let ty = SignatureReader::new(program, class, None, &field.signature).ty().unwrap_or_default();
            let added = self.add_field(Name::from(&field.name), modifiers(field.flags), ty, None);
            let constant = field.constant.filter(|_| added.erased.modifiers.contains(Modifiers::FINAL));
            added.constant.get_or_init(|| constant.map(|constant| constant.literal(added.erased.ty.primitive())));
        }
        for (method, index) in summary.methods.iter().zip(0..) {
            let read = SignatureReader::new(program, class, Some(index), &method.signature).method();
            let (params, result) = read
                .filter(|(params, _)| params.len() == method.arity)
                .unwrap_or_else(|| (vec![Ty::Unknown; method.arity], Ty::Unknown));
            let mut modifiers = modifiers(method.flags) - Modifiers::VOLATILE - Modifiers::TRANSIENT;
            let has_no_default = modifiers.intersects(Modifiers::ABSTRACT | Modifiers::STATIC | Modifiers::PRIVATE);
            modifiers.set(Modifiers::DEFAULT, program.is_interface(class) && !has_no_default);
            let type_vars = self.type_vars(index, library::type_param_names(&method.signature).len());
            let added = self.add_method(Name::from(&method.name), modifiers, params, result, Body::External);
            added.type_vars = type_vars;
            added.erased.is_varargs = method.flags & library::VARARGS != 0 && method.arity > 0;
        }
    }

    fn source(&mut self, file: FileId, index: ClassIx) {
        let unit = self.program.unit(file);
        for &component in &unit[index].components {
            let ty = unit[component].ty.map(|ty| self.program.resolve_type(Scope::body(file, index), ty));
            self.add_field(unit[component].name, Modifiers::PRIVATE | Modifiers::FINAL, ty.unwrap_or_default(), None);
        }
        for member in &unit[index].members {
            match *member {
                Member::Field(field) => self.source_field(file, field),
                Member::Method(method) => self.source_method(file, method),
                _ => {}
            }
        }
        let (known, access) = (&self.program.known, self.program.decl(self.class).modifiers & ACCESS);
        match unit[index].kind {
            ClassKind::Class => self.default_constructor(access),
            ClassKind::Record => self.record_members(&unit[index], access),
            ClassKind::Enum => {
                self.default_constructor(Modifiers::PRIVATE);
                let (modifiers, this) = (Modifiers::PUBLIC | Modifiers::STATIC, Ty::raw(self.class));
                self.add_method("values".into(), modifiers, Vec::new(), Ty::array(this.clone()), Body::EnumValues);
                self.add_method("valueOf".into(), modifiers, vec![Ty::of(known.string)], this, Body::External);
            }
            ClassKind::Interface | ClassKind::Annotation => {}
        }
    }

    fn source_field(&mut self, file: FileId, index: FieldIx) {
        let field = &self.program.unit(file)[index];
        let mut modifiers = field.modifiers;
        if field.ty.is_none() || self.program.is_interface(self.class) {
            modifiers |= Modifiers::PUBLIC | Modifiers::STATIC | Modifiers::FINAL;
        }
        let ty =
            field.ty.map_or(Ty::raw(self.class), |ty| self.program.resolve_type(Scope::body(file, field.class), ty));
        self.add_field(field.name, modifiers, ty, Some((file, index)));
    }

    fn source_method(&mut self, file: FileId, index: MethodIx) {
        let (program, unit) = (self.program, self.program.unit(file));
        let method = &unit[index];
        let resolve = |ty| program.resolve_type(Scope::method(file, method.class, index), ty);
        let params = method.params.iter().map(|&param| unit[param].ty.map_or(Ty::Unknown, resolve)).collect();
        let is_constructor = method.kind != MethodKind::Method;
        let mut modifiers = method.modifiers;
        if program.is_interface(self.class) {
            modifiers.set(Modifiers::PUBLIC, !modifiers.contains(Modifiers::PRIVATE));
            modifiers.set(Modifiers::ABSTRACT, method.body.is_none());
        } else if is_constructor && unit[method.class].kind == ClassKind::Enum {
            modifiers |= Modifiers::PRIVATE;
        }
        let name = if is_constructor { program.known.constructor } else { method.name };
        let type_vars = self.type_vars(index.into_raw().into_u32(), method.type_params.len());
        let added = self.add_method(
            name,
            modifiers,
            params,
            method.result.map_or(Ty::Void, resolve),
            Body::Source(file, index),
        );
        added.type_vars = type_vars;
        added.erased.is_varargs = method.is_varargs && !method.params.is_empty();
    }

    fn default_constructor(&mut self, access: Modifiers) {
        let name = self.program.known.constructor;
        if !self.members.methods_by_name.contains_key(&name) {
            self.add_method(name, access, Vec::new(), Ty::Void, Body::DefaultConstructor);
        }
    }

    fn record_members(&mut self, record: &ClassDecl, access: Modifiers) {
        let program = self.program;
        let components = self.members.fields[..record.components.len()].iter();
        let (names, types): (Vec<Name>, Vec<Ty>) =
            components.map(|field| (field.erased.name, field.ty.clone())).unzip();
        for ((name, ty), index) in names.into_iter().zip(&types).zip(0..) {
            let body = Body::RecordAccessor(FieldId { class: self.class, index });
            self.add_unless_declared(name, Modifiers::PUBLIC, Vec::new(), ty.clone(), body);
        }
        if let Some(added) =
            self.add_unless_declared(program.known.constructor, access, types, Ty::Void, Body::RecordConstructor)
        {
            added.erased.is_varargs = record.is_varargs && !record.components.is_empty();
        }
        let modifiers = Modifiers::PUBLIC | Modifiers::FINAL;
        self.add_unless_declared("equals".into(), modifiers, vec![program.object()], Ty::BOOLEAN, Body::External);
        self.add_unless_declared("hashCode".into(), modifiers, Vec::new(), Ty::INT, Body::External);
        self.add_unless_declared(
            "toString".into(),
            modifiers,
            Vec::new(),
            Ty::of(program.known.string),
            Body::External,
        );
    }

    fn add_unless_declared(
        &mut self,
        name: Name,
        modifiers: Modifiers,
        params: Vec<Ty>,
        result: Ty,
        body: Body,
    ) -> Option<&mut MethodEntry> {
        let erased: Vec<Type> = params.iter().map(|param| self.program.erasure(param)).collect();
        let mut same_name = self.members.methods_by_name.get(&name).into_iter().flatten();
        let is_declared = same_name.any(|&index| self.members.methods[index as usize].erased.params == erased);
        (!is_declared).then(|| self.add_method(name, modifiers, params, result, body))
    }
}
