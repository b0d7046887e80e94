//! What checked annotations tell the alias test: that two objects have different owners, or that an access cannot
//! meet what a bounded call touches.
//!
//! A field can lie in a target by its own object, by the objects that hold that one unshared, or by its region path.
//! Two targets are apart only if no field can reach one by one of these ways and the other by another.

use super::Annotations;
use super::contexts::{Anchor, Context, Level, Owned};
use super::covers::Roots;
use super::regions::Region;
use super::targets::Target;
use crate::arith::path::{Path, Root, Step};
use crate::effects::summary::{Access, Declared, Part};
use crate::escape::written::{Declaration, Kind};
use crate::resolve::{ClassId, FieldId, Type};
use crate::source::FileId;

/// Questions about the code of one method, whose paths start at its locals.
pub struct Disjointness<'a> {
    all: Annotations<'a>,
    roots: Roots,
    /// Whether a variable of the method may refer to the object of this unshared field.
    may_borrow: &'a dyn Fn(FieldId) -> bool,
}

/// Whether two accesses can touch the same place.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Meeting {
    Never,
    OnTheSameObject,
    Perhaps,
}

impl<'a> Annotations<'a> {
    /// `None` unless there are annotations, and they have been checked.
    pub fn disjointness(
        self,
        file: FileId,
        class: ClassId,
        may_borrow: &'a dyn Fn(FieldId) -> bool,
    ) -> Option<Disjointness<'a>> {
        self.verified()?;
        let roots = Roots { file, this: self.this(class), params: Vec::new(), method: None };
        Some(Disjointness { all: self, roots, may_borrow })
    }
}

impl Disjointness<'_> {
    /// Whether the owners of the two paths' objects show that they are never the same.
    pub fn have_other_owners(&self, a: &Path, b: &Path) -> bool {
        let has_owners = |object: &Context| object.object().is_some_and(|object| !object.owned.args.is_empty());
        let (Some(a), Some(b)) = (self.objects(a), self.objects(b)) else { return false };
        a.iter().chain(&b).any(has_owners) && a.iter().all(|a| b.iter().all(|b| self.all.are_disjoint(a, b)))
    }

    /// Whether each element of the array is owned by the region of its own index.
    pub fn has_distinct_elements(&self, array: &Path) -> bool {
        let is_indexed =
            |array: &Context| array.object().is_some_and(|array| array.owned.ty.dims == 1 && array.owned.is_indexed());
        self.objects(array).is_some_and(|arrays| arrays.iter().all(is_indexed))
    }

    /// For two accesses of which at least one comes from a bound.
    pub fn meeting(&self, a: &Access, b: &Access) -> Meeting {
        let is_apart = match (&a.part, &b.part) {
            (Part::Declared(Declared::Shape(a)), Part::Declared(Declared::Shape(b))) => self.shapes_are_apart(a, b),
            (Part::Declared(Declared::Shape(shape)), _) => self.is_outside_shape(b, shape),
            (_, Part::Declared(Declared::Shape(shape))) => self.is_outside_shape(a, shape),
            _ => return self.regions_meeting(a, b),
        };
        if is_apart { Meeting::Never } else { Meeting::Perhaps }
    }

    fn regions_meeting(&self, a: &Access, b: &Access) -> Meeting {
        let all = self.all;
        let ((ty_a, region_a), (ty_b, region_b)) = (region_of(&a.part), region_of(&b.part));
        if self.may_lie_inside(a, b) || self.may_lie_inside(b, a) {
            return Meeting::Perhaps;
        }
        // A subclass may place a field in a static region, and `Instance` covers it too.
        let may_share_a_field = |one, other| one == Region::Instance && matches!(other, Region::Named(..));
        let is_nested = all.region_includes(region_a, region_b) || all.region_includes(region_b, region_a);
        match all.is_static(region_a) || all.is_static(region_b) {
            true if is_nested || may_share_a_field(region_a, region_b) || may_share_a_field(region_b, region_a) => {
                Meeting::Perhaps
            }
            false if is_nested && all.program.may_be_same_object(ty_a, ty_b) => Meeting::OnTheSameObject,
            _ => Meeting::Never,
        }
    }

    /// Whether `inner` may touch an unshared object that counts as part of what `outer` touches.
    fn may_lie_inside(&self, inner: &Access, outer: &Access) -> bool {
        let (all, Part::Declared(Declared::Region(ty, region))) = (self.all, &outer.part) else { return false };
        let (inner_ty, inner_region) = region_of(&inner.part);
        if all.is_static(inner_region) {
            return false;
        }
        let fields = all.unshared_below(*ty, *region);
        // A clone shares its original's objects, so two holders may have one part in common.
        let is_copied = |field: &FieldId| !all.sharing.is_unshared(*field) && fields.contains(field);
        let shares_with_a_copy =
            matches!(inner.part, Part::Declared(_)) && all.unshared_below(inner_ty, inner_region).iter().any(is_copied);
        shares_with_a_copy || self.may_be_held(&inner.object, inner_ty, &fields)
    }

    /// Whether an object of this path and type may be that of one of these unshared fields.
    fn may_be_held(&self, path: &Path, ty: Type, fields: &[FieldId]) -> bool {
        let program = self.all.program;
        let mut possible = fields.iter().filter(|&&field| program.may_be_same_object(program.field(field).ty, ty));
        possible.any(|&field| match path.steps().last() {
            _ if !self.all.sharing.is_only_holder(field) => true,
            None => path.root == Root::Any || (self.may_borrow)(field),
            Some(Step::Star(_)) => true,
            Some(step) => step.field() == Some(field),
        })
    }

    fn is_outside_shape(&self, access: &Access, shape: &Context) -> bool {
        let all = self.all;
        let (ty, region) = region_of(&access.part);
        let is_declared = matches!(access.part, Part::Declared(_));
        if region == Region::All || (is_declared && (all.has_region_paths() || !self.is_only_top(shape))) {
            return false;
        }
        let mut top = (access.object.clone(), ty);
        while let Some((holder, field)) = top.0.split_last().and_then(|(holder, step)| Some((holder, step.field()?)))
            && all.sharing.is_unshared(field)
        {
            top = (holder, Type::of_class(field.class));
        }
        let cover = all.cover(&self.roots, access);
        let is_apart = |target: &Target| !matches!(target, Target::Shape(own) if !all.are_disjoint(own, shape));
        !cover.holds(&|_| false)
            && cover.all(&is_apart)
            && (all.is_static(region) || !self.may_be_held(&top.0, top.1, all.holder_fields()))
    }

    fn shapes_are_apart(&self, a: &Context, b: &Context) -> bool {
        let all = self.all;
        // A path that includes an object includes its fields, if those lie below its owner.
        let is_path = |shape: &Context| {
            shape
                .levels
                .iter()
                .rev()
                .skip(usize::from(shape.is_under()))
                .all(|level| matches!(level, Level::Region(_) | Level::Index(_)))
        };
        let is_below_owner = |home: &Context| matches!(home.anchor, Anchor::Param(_, 0)) && is_path(home);
        let fields_agree =
            !all.has_region_paths() || (is_path(a) && is_path(b) && all.homes().iter().all(is_below_owner));
        fields_agree && self.is_only_top(a) && self.is_only_top(b) && all.are_disjoint(a, b)
    }

    /// Whether the shape can include an unshared object only through its holder.
    fn is_only_top(&self, shape: &Context) -> bool {
        let all = self.all;
        all.holder_fields().iter().all(|&field| {
            let is_owned = all.written().on(Declaration::Field(field), Kind::Owner).is_some();
            let held = Owned::by_world(all.program.field(field).ty).object(None);
            let is_other_type = matches!(shape.levels.first(), Some(Level::Object(first))
                if !all.program.may_be_same_object(first.owned.ty, all.program.field(field).ty));
            !is_owned && (is_other_type || all.are_disjoint(shape, &held))
        })
    }

    fn objects(&self, path: &Path) -> Option<Vec<Context>> {
        self.all.objects_at(&self.roots, path).filter(|objects| !objects.is_empty())
    }
}

fn region_of(part: &Part) -> (Type, Region) {
    match *part {
        Part::Field(field) => (Type::of_class(field.class), Region::Field(field)),
        Part::Elements(ty, _) if ty.dims > 0 => (ty, Region::Element),
        Part::Elements(ty, _) => (ty, Region::Instance),
        Part::Instance(class) => (Type::of_class(class), Region::Instance),
        Part::Declared(Declared::Region(ty, region)) => (ty, region),
        Part::Declared(Declared::Shape(_)) => (Type::UNKNOWN, Region::All),
    }
}
