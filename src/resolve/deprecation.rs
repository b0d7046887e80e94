//! Declarations whose mention makes javac warn.

use super::model::{Body, ClassId, FieldId, MethodId, Origin};
use super::program::Program;
use super::ty::Ty;
use super::typed::Callee;
use crate::source::{FileId, Span};
use crate::syntax::Annotated;

impl Program {
    pub fn is_deprecated_class(&self, class: ClassId) -> bool {
        match self.class(class).origin {
            Origin::Source(file, decl) => self.is_deprecated(file, Annotated::Class(decl), self.unit(file)[decl].span),
            _ => self.decl(class).summary.as_ref().is_some_and(|summary| summary.is_deprecated),
        }
    }

    pub fn is_deprecated_field(&self, field: FieldId) -> bool {
        match self.field(field).decl {
            Some((file, decl)) => self.is_deprecated(file, Annotated::Field(decl), self.unit(file)[decl].span),
            None => {
                let summary =
                    self.decl(field.class).summary.as_ref().and_then(|class| class.fields.get(field.index as usize));
                summary.is_some_and(|summary| summary.is_deprecated)
            }
        }
    }

    pub fn is_deprecated_method(&self, method: MethodId) -> bool {
        match self.method(method).body {
            Body::Source(file, decl) => self.is_deprecated(file, Annotated::Method(decl), self.unit(file)[decl].span),
            _ => {
                let class = self.decl(method.class).summary.as_ref();
                class.and_then(|class| class.methods.get(method.index as usize)).is_some_and(|it| it.is_deprecated)
            }
        }
    }

    pub fn has_raw_type(&self, field: FieldId) -> bool {
        self.field_entry(field).ty.any(&mut |ty| self.is_raw(ty))
    }

    /// Whether the call returns a raw type, or makes an array of a generic one for its last arguments.
    pub fn may_be_unchecked(&self, callee: &Callee) -> bool {
        let entry = self.method_entry(callee.method);
        let is_erased = |ty: &Ty| matches!(ty, Ty::Var(_)) || matches!(ty, Ty::Class(_, args) if !args.is_empty());
        entry.result.any(&mut |ty| self.is_raw(ty))
            || (callee.packs_varargs && entry.params.last().is_some_and(|last| last.any(&mut |ty| is_erased(ty))))
    }

    /// By its annotation, or by a tag in the comment above it.
    pub fn is_deprecated(&self, file: FileId, declaration: Annotated, span: Span) -> bool {
        let (unit, source) = (self.unit(file), self.file(file));
        let mut before = unit.comments[..unit.comments.partition_point(|it| it.end <= span.start)].iter().rev();
        let mut next = span.start;
        let mut is_adjacent = |comment: &&Span| {
            source.slice(Span::new(comment.end, std::mem::replace(&mut next, comment.start))).trim().is_empty()
        };
        unit.has_annotation(declaration, span, "Deprecated")
            || before.by_ref().take_while(&mut is_adjacent).any(|&it| source.slice(it).contains("@deprecated"))
    }
}
