//! What a call may touch when only its bound is known: for inference, and for the alias test.

use super::Annotations;
use super::contexts::{Context, Owned};
use super::regions::Region;
use crate::effects::summary::{Declared, Initialisation};
use crate::escape::written::Kind;
use crate::resolve::{Base, ClassId, FieldId, Type};
use crate::syntax::{Annotated, Modifiers};
use std::sync::Arc;

impl<'a> Annotations<'a> {
    /// Once `check` has found no violation: the class initialisers that some `total` method may start.
    pub fn verified(self) -> Option<&'a [Initialisation]> {
        self.known.verified.get().map(Vec::as_slice)
    }

    /// Whether the part may include this field of some object.
    pub fn may_include(self, part: &Declared, field: FieldId) -> bool {
        let Declared::Region(ty, region) = *part else { return true };
        let (own, holder) = (Region::Field(field), Type::of_class(field.class));
        let is_direct = self.region_includes(region, own)
            && (self.is_static(region) || self.program.may_be_same_object(ty, holder));
        is_direct || (!self.is_static(own) && self.may_hold(part, holder))
    }

    /// Whether the part may include any state of an object of this type.
    pub fn may_touch(self, part: &Declared, ty: Type) -> bool {
        matches!(*part, Declared::Region(holder, _) if self.program.may_be_same_object(holder, ty))
            || self.may_hold(part, ty)
    }

    /// Whether the part may include the state of some other object of this type, which is held unshared.
    pub fn may_hold(self, part: &Declared, held: Type) -> bool {
        match *part {
            Declared::Region(ty, region) => self
                .unshared_below(ty, region)
                .iter()
                .any(|&field| self.program.may_be_same_object(self.program.field(field).ty, held)),
            Declared::Shape(_) => true,
        }
    }

    /// The fields that Plait sees whose objects count, in part, as this region of an object of this type.
    pub fn unshared_below(self, ty: Type, region: Region) -> Arc<[FieldId]> {
        self.known.unshared_below.get((ty, region), || self.find_unshared_below(ty, region).into())
    }

    /// Every field in the sources whose object counts as its holder.
    pub fn holder_fields(self) -> &'a [FieldId] {
        self.known.holder_fields.get_or_init(|| {
            let program = self.program;
            let of_file = |file| program.unit(file).fields.iter().map(move |(decl, _)| program.typed(file).field(decl));
            program.parsed_files().into_iter().flat_map(of_file).filter(|&field| self.counts_as_holder(field)).collect()
        })
    }

    /// The region paths in which the sources place fields.
    pub fn homes(self) -> &'a [Context] {
        self.known.homes.get_or_init(|| {
            let placed = self.written().all().iter().filter(|(_, _, text)| text.kind == Kind::In);
            let homes = placed.filter_map(|&(file, on, _)| match on {
                Annotated::Field(decl) => self.home(self.program.typed(file).field(decl)).ok()?,
                _ => None,
            });
            homes.collect()
        })
    }

    pub fn has_region_paths(self) -> bool {
        !self.homes().is_empty()
    }

    /// Whether no object has both types: by their classes, or by one of their contexts.
    pub fn types_differ(self, one: &Owned, other: &Owned) -> bool {
        let differ =
            |one: &Context, other: &Context| one.is_disjoint(other, &|one, other| self.types_differ(one, other));
        let by_contexts_of = |class: ClassId| {
            let ty = Type { base: Base::Class(class), ..one.ty };
            let views = self.viewed_as(one, ty).zip(self.viewed_as(other, ty));
            views.is_some_and(|(one, other)| {
                (1..self.arity(ty)).any(|position| differ(&one.arg(position), &other.arg(position)))
            })
        };
        let common = |class| {
            self.supertypes(class)
                .into_iter()
                .filter(|&above| other.ty.class().is_some_and(|it| self.program.is_subclass(it, above)))
        };
        !self.program.may_be_same_object(one.ty, other.ty)
            || (!(one.args.is_empty() && other.args.is_empty())
                && (differ(&one.owner(), &other.owner())
                    || one.ty.class().is_some_and(|class| common(class).any(by_contexts_of))))
    }

    /// Whether no object, and no field placed by a region path, lies in both.
    pub fn are_disjoint(self, one: &Context, other: &Context) -> bool {
        let by_type =
            one.object().zip(other.object()).is_some_and(|(one, other)| self.types_differ(&one.owned, &other.owned));
        by_type || one.is_disjoint(other, &|one, other| self.types_differ(one, other))
    }

    fn find_unshared_below(self, ty: Type, region: Region) -> Vec<FieldId> {
        let overlaps = |other| {
            self.region_includes(region, other) || (other != Region::All && self.region_includes(other, region))
        };
        let is_mapped_here =
            |&field: &FieldId| self.mapping(field).map_or(true, |mapping| mapping.iter().any(|pair| overlaps(pair.1)));
        let candidates =
            if self.is_static(region) { self.holder_fields().to_vec() } else { self.unshared_fields(ty).collect() };
        let mut fields: Vec<_> = candidates.into_iter().filter(is_mapped_here).collect();
        let mut done = 0;
        while let Some(&field) = fields.get(done) {
            for inner in self.unshared_fields(self.program.field(field).ty) {
                fields.extend((!fields.contains(&inner)).then_some(inner));
            }
            done += 1;
        }
        fields
    }

    fn unshared_fields(self, ty: Type) -> impl Iterator<Item = FieldId> + 'a {
        let below = ty
            .class()
            .into_iter()
            .flat_map(move |class| std::iter::once(class).chain(self.program.source_subclasses(class)));
        let mut classes: Vec<_> = below.flat_map(|class| self.supertypes(class)).collect();
        classes.sort_unstable();
        classes.dedup();
        let is_held = move |&field: &FieldId| {
            !self.program.field(field).modifiers.contains(Modifiers::STATIC) && self.counts_as_holder(field)
        };
        classes.into_iter().flat_map(move |class| self.program.fields_of(class)).filter(is_held)
    }
}
