//! Bounds, the targets in them, and when one target includes another.

use super::contexts::{Context, Level, Variable};
use super::frames::Frame;
use super::names::Variables;
use super::regions::Region;
use super::{Annotations, Resolved, grammar};
use crate::escape::written::{Declaration, Kind};
use crate::resolve::{ClassId, MethodId, Origin, Type};
use crate::source::{FileId, Span};
use std::sync::Arc;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Bound {
    /// Each target, and whether it may be written.
    pub effects: Vec<(Target, bool)>,
    pub is_total: bool,
    /// The annotation, where it is in a source file.
    pub place: Option<(FileId, Span)>,
}

/// A set of fields and elements. An object's region includes the parts of unshared objects that count as it.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Target {
    Static(Region),
    Of(Holder, Region),
    /// The fields of the objects among these nodes, and the fields placed in the regions among them.
    Shape(Context),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Holder {
    Var(Variable, Type),
    Any(Type),
}

impl Target {
    pub const ALL: Target = Target::Static(Region::All);
}

impl Holder {
    pub fn this(class: ClassId) -> Holder {
        Holder::Var(Variable::This(class), Type::of_class(class))
    }

    pub fn ty(self) -> Type {
        let (Holder::Var(_, ty) | Holder::Any(ty)) = self;
        ty
    }
}

impl Annotations<'_> {
    /// The bound written on the method itself.
    pub fn resolve_bound(self, method: MethodId) -> Resolved<Option<Bound>> {
        let Some(text) = self.written().on(Declaration::Method(method), Kind::Effects) else { return Ok(None) };
        let parsed = super::parse(&text, grammar::bound)?;
        let scope = self.scope_of_method(method, Variables::OnEntry(method));
        let reads = parsed.reads.iter().map(|target| (target, false));
        let effects = reads.chain(parsed.writes.iter().map(|target| (target, true)));
        let effects = effects.map(|(target, is_write)| Ok((self.target(scope, target)?, is_write)));
        Ok(Some(Bound { effects: effects.collect::<Resolved<_>>()?, is_total: parsed.is_total, place: text.place }))
    }

    /// The bound written on the method itself, unless it is in error.
    pub fn own_bound(self, method: MethodId) -> Option<Arc<Bound>> {
        if !self.written().may_have(method.class) {
            return None;
        }
        self.known.bounds.get(method, || self.resolve_bound(method).ok().flatten().map(Arc::new))
    }

    /// What a call of the method counts as: its own bound, or else the nearest inherited one, with the method that
    /// declares it. `assumed` gives the bounds of methods that have none written.
    pub fn nearest_bound(
        self,
        method: MethodId,
        assumed: &dyn Fn(MethodId) -> Option<Arc<Bound>>,
    ) -> Option<(MethodId, Arc<Bound>)> {
        let bound_of = |method: MethodId| {
            // The error is reported at the bound, and once is enough.
            let is_broken = || {
                matches!(self.program.class(method.class).origin, Origin::Source(..))
                    && self.written().on(Declaration::Method(method), Kind::Effects).is_some()
            };
            let bound = self.own_bound(method).or_else(|| assumed(method)).or_else(|| is_broken().then(Arc::default));
            Some((method, bound?))
        };
        bound_of(method).or_else(|| self.overridden(method).iter().copied().find_map(bound_of))
    }

    pub fn includes(self, wide: &Target, narrow: &Target) -> bool {
        match (wide, narrow) {
            (Target::Static(Region::All), _) => true,
            (&Target::Static(wide), &(Target::Static(narrow) | Target::Of(_, narrow))) => {
                self.region_includes(wide, narrow)
            }
            (&Target::Of(holder, wide), &Target::Of(held, narrow)) => {
                let has_object = match (holder, held) {
                    (Holder::Var(one, _), Holder::Var(other, _)) => one == other,
                    (Holder::Any(ty), _) => {
                        ty == held.ty()
                            || ty.class().is_some_and(|class| self.is_object(class))
                            || self.program.is_subtype(held.ty(), ty)
                    }
                    (Holder::Var(..), Holder::Any(_)) => false,
                };
                let is_whole_array = wide == Region::Element && narrow == Region::Instance;
                has_object && (is_whole_array || self.region_includes(wide, narrow))
            }
            (Target::Shape(wide), Target::Shape(narrow)) => wide.includes(narrow),
            _ => false,
        }
    }

    /// Whether the targets together include this one. Only a shape can be shared out among several.
    pub fn together_include(self, wide: &[&Target], narrow: &Target) -> bool {
        if wide.iter().any(|wide| self.includes(wide, narrow)) {
            return true;
        }
        let Target::Shape(under) = narrow else { return false };
        let mut top = under.clone();
        top.levels.pop_if(|last| *last == Level::Star).is_some()
            && wide.iter().any(|wide| self.includes(wide, &Target::Shape(top.clone())))
            && self.together_include(wide, &Target::Shape(top.then(Level::Any).then(Level::Star)))
    }

    /// A bound in the terms of an override or a lambda. A target of an object that has no name there is left out.
    pub fn inherited(self, bound: &Bound, frame: &Frame) -> Bound {
        let translated = |(target, is_write): &(Target, bool)| {
            let target = match *target {
                Target::Of(Holder::Var(variable, _), region) => {
                    let object = frame.object_of(variable)?.object()?;
                    Target::Of(Holder::Var(object.name?, object.owned.ty), region)
                }
                Target::Shape(ref shape) => Target::Shape(frame.is_exact_for(shape).then(|| frame.apply(shape))?),
                _ => target.clone(),
            };
            Some((target, *is_write))
        };
        Bound { effects: bound.effects.iter().filter_map(translated).collect(), ..*bound }
    }
}
