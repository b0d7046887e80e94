//! Elaboration: from an access, which names its object by a path, to the targets that would cover it.
//!
//! One field has several true descriptions: a region of the object, a region of whatever holds that object unshared, a
//! band below its owner, its region path, and a region of any instance. The most precise comes first.

use super::Annotations;
use super::contexts::{Context, Index, Level, Owned};
use super::regions::Region;
use super::targets::{Holder, Target};
use super::values::element_of;
use crate::arith::path::{Path, Range, Root, Step};
use crate::arith::poly::Atom;
use crate::effects::summary::{Access, Declared, Part};
use crate::escape::written::{Declaration, Kind};
use crate::resolve::{FieldId, MethodId, Origin, Type};
use crate::source::FileId;

/// A star is taken to reach objects of any owner once it has reached this many types.
const MAX_TYPES: usize = 32;

pub enum Cover {
    One(Target),
    Either(Vec<Cover>),
    /// With no parts, nothing needs covering.
    Both(Vec<Cover>),
}

const MASKED: Cover = Cover::Both(Vec::new());

/// The code whose accesses are described: what the roots of its paths are.
pub struct Roots {
    pub file: FileId,
    pub this: Context,
    pub params: Vec<(Context, Index)>,
    /// The method whose unique parameters are masked.
    pub method: Option<MethodId>,
}

/// A part of the objects that a path names.
#[derive(Clone, Copy)]
struct Piece {
    region: Region,
    /// A type that each of the objects has.
    ty: Type,
    index: Index,
}

impl Cover {
    pub fn holds(&self, test: &dyn Fn(&Target) -> bool) -> bool {
        match self {
            Cover::One(target) => test(target),
            Cover::Either(covers) => covers.iter().any(|cover| cover.holds(test)),
            Cover::Both(covers) => covers.iter().all(|cover| cover.holds(test)),
        }
    }

    /// Whether every target that it mentions passes the test.
    pub fn all(&self, test: &dyn Fn(&Target) -> bool) -> bool {
        match self {
            Cover::One(target) => test(target),
            Cover::Either(covers) | Cover::Both(covers) => covers.iter().all(|cover| cover.all(test)),
        }
    }

    /// The most precise targets that cover it, each as `express` gives it.
    pub fn best<T>(&self, express: &dyn Fn(&Target) -> Option<T>) -> Option<Vec<T>> {
        match self {
            Cover::One(target) => Some(vec![express(target)?]),
            Cover::Either(_) if self.holds(&|_| false) => Some(Vec::new()),
            Cover::Either(covers) => covers.iter().find_map(|cover| cover.best(express)),
            Cover::Both(covers) => Some(
                covers
                    .iter()
                    .map(|cover| cover.best(express))
                    .collect::<Option<Vec<_>>>()?
                    .into_iter()
                    .flatten()
                    .collect(),
            ),
        }
    }
}

impl Annotations<'_> {
    pub fn roots_of(self, method: MethodId, file: FileId) -> Roots {
        let params = self.frame_in(method.class, method, method).params;
        Roots { file, this: self.this(method.class), params, method: Some(method) }
    }

    pub fn cover(self, roots: &Roots, access: &Access) -> Cover {
        let (region, ty, index) = match &access.part {
            Part::Field(field) => (Region::Field(*field), Type::of_class(field.class), Index::Unknown),
            Part::Elements(ty, range) if ty.dims > 0 => (Region::Element, *ty, roots.index(range.as_ref())),
            Part::Elements(ty, _) => (Region::Instance, *ty, Index::Unknown),
            Part::Instance(class) => (Region::Instance, Type::of_class(*class), Index::Unknown),
            Part::Declared(Declared::Region(ty, region)) => (*region, *ty, Index::Unknown),
            Part::Declared(Declared::Shape(shape)) => return self.cover_target(&Target::Shape(Context::clone(shape))),
        };
        self.cover_at(roots, &access.object, Piece { region, ty, index }, &mut Vec::new())
    }

    /// For a target of the method's own bound.
    pub fn cover_in(self, roots: &Roots, target: &Target) -> Cover {
        let Target::Of(Holder::Var(variable, ty), region) = *target else { return self.cover_target(target) };
        let is_it = |param: &(Context, Index)| param.0.object().is_some_and(|object| object.name == Some(variable));
        let root = roots.params.iter().position(is_it).map_or(Root::This, |position| Root::Param(position as u16));
        self.cover_at(roots, &Path::new(root), Piece { region, ty, index: Index::Unknown }, &mut Vec::new())
    }

    /// Whether a shape that is one object means just that object's own fields: no field is placed in a context.
    pub fn is_instance(self, shape: &Context) -> bool {
        let is_seen = |class| matches!(self.program.class(class).origin, Origin::Source(..));
        !self.has_region_paths() && shape.object().is_some_and(|object| object.owned.ty.class().is_some_and(is_seen))
    }

    /// Declared unshared, or inferred to be where no owner says otherwise.
    pub fn counts_as_holder(self, field: FieldId) -> bool {
        self.written().is_unshared(field)
            || (self.written().on(Declaration::Field(field), Kind::Owner).is_none()
                && self.sharing.is_only_holder(field))
    }

    /// The contexts of the objects that a path may name. `None` where a type on the way is in error.
    pub fn objects_at(self, roots: &Roots, path: &Path) -> Option<Vec<Context>> {
        let first = match path.root {
            Root::This => roots.this.clone(),
            Root::Outer(class) => self.this(class),
            Root::Param(position) => {
                roots.params.get(usize::from(position)).map_or_else(some_object, |param| param.0.clone())
            }
            Root::Local(var) => self.var_object(self.sharing.code(roots.file), var),
            Root::Owned(number) => self.numbered(number).object(None),
            Root::Statics => Context::WORLD,
            Root::Fresh(..) | Root::Any => some_object(),
        };
        path.steps().iter().enumerate().try_fold(vec![first], |objects, (position, step)| match step {
            Step::Field(field) | Step::Current(field) => self.follow(&objects, Some(*field), Index::Unknown),
            Step::Element(range) => self.follow(&objects, None, roots.index(range.as_ref())),
            Step::Key => self.follow(&objects, None, Index::Unknown),
            Step::Star(links) => self.closure(objects, links, usize::from(position == 0)),
        })
    }

    fn cover_target(self, target: &Target) -> Cover {
        let mut covers = vec![Cover::One(target.clone())];
        match *target {
            Target::Shape(ref shape) if shape.is_new() => return MASKED,
            Target::Shape(ref shape) => {
                covers.extend(shape.object().filter(|_| self.is_instance(shape)).map(|object| {
                    let ty = object.owned.ty;
                    Cover::One(Target::Of(
                        object.name.map_or(Holder::Any(ty), |name| Holder::Var(name, ty)),
                        Region::Instance,
                    ))
                }))
            }
            Target::Static(Region::All) => {}
            Target::Static(region @ Region::Field(field)) => match self.home(field) {
                Ok(home) if self.declared_parent(region).is_ok() => {
                    covers.splice(..0, home.map(|home| Cover::One(Target::Shape(home))));
                    covers.push(Cover::One(Target::Shape(Context::WORLD)));
                }
                _ => return MASKED,
            },
            _ => covers.push(Cover::One(Target::Shape(Context::unknown()))),
        }
        Cover::Either(covers)
    }

    /// `seen` holds the regions that are being described behind a star: a chain of unshared objects ends.
    fn cover_at(self, roots: &Roots, path: &Path, piece: Piece, seen: &mut Vec<Region>) -> Cover {
        let split = path.split_last();
        if self.is_static(piece.region) || (path.root == Root::Statics && split.is_none()) {
            return if self.is_static(piece.region) {
                self.cover_target(&Target::Static(piece.region))
            } else {
                MASKED
            };
        }
        let Some(objects) = self.objects_at(roots, path) else { return MASKED };
        match split {
            None if matches!((path.root, roots.method), (Root::Param(n), Some(method)) if self.written().is_unique(method, Some(n.into()))) => {
                MASKED
            }
            Some((start, Step::Star(links))) => {
                if seen.contains(&piece.region) {
                    return MASKED;
                }
                seen.push(piece.region);
                let has_piece = |object: &Context| self.may_have_type(object, piece.ty);
                let is_at_start = self.objects_at(roots, &start).is_some_and(|objects| objects.iter().any(has_piece));
                let mut covers =
                    Vec::from_iter(is_at_start.then(|| self.cover_at(roots, &start, piece, &mut Vec::new())));
                for &link in links {
                    let mut reached = self.follow(&objects, link, Index::Unknown).unwrap_or_default();
                    reached.retain(has_piece);
                    let as_holder = link.and_then(|field| self.cover_as_holder(roots, path, field, piece, seen));
                    covers.push(self.cover_objects(&reached, piece, as_holder));
                }
                seen.pop();
                Cover::Both(covers)
            }
            Some((holder, step)) => {
                let as_holder = step.field().and_then(|field| self.cover_as_holder(roots, &holder, field, piece, seen));
                self.cover_objects(&objects, piece, as_holder)
            }
            None => self.cover_objects(&objects, piece, None),
        }
    }

    fn cover_as_holder(
        self,
        roots: &Roots,
        holder: &Path,
        field: FieldId,
        piece: Piece,
        seen: &mut Vec<Region>,
    ) -> Option<Cover> {
        self.counts_as_holder(field).then(|| match self.mapping(field) {
            Ok(mapping) if self.declared_parent(Region::Field(field)).is_ok() => {
                let piece = Piece {
                    region: self.mapped(&mapping, piece.region),
                    ty: Type::of_class(field.class),
                    index: Index::Unknown,
                };
                self.cover_at(roots, holder, piece, seen)
            }
            _ => MASKED,
        })
    }

    fn cover_objects(self, objects: &[Context], piece: Piece, as_holder: Option<Cover>) -> Cover {
        let own = Cover::Both(objects.iter().map(|object| self.cover_object(object, piece)).collect());
        Cover::Either(as_holder.into_iter().chain([own]).collect())
    }

    fn cover_object(self, context: &Context, piece: Piece) -> Cover {
        let Some(object) = context.object() else { return self.cover_object(&some_object(), piece) };
        let home = match piece.region {
            _ if context.is_new() => return MASKED,
            Region::Field(field) => match self.home(field) {
                Ok(home) if self.declared_parent(piece.region).is_ok() => {
                    home.map(|home| self.frame_on(context.clone(), field.class).apply(&home))
                }
                _ => return MASKED,
            },
            Region::Element if object.owned.is_indexed() && object.owned.ty.dims == 1 => {
                Some(element_of(&object.owned, piece.index).arg(0))
            }
            _ => None,
        };
        let has_the_region = self.program.is_subtype(object.owned.ty, piece.ty) || piece.ty == Type::UNKNOWN;
        let ty = if has_the_region { object.owned.ty } else { piece.ty };
        let is_known =
            |shape: &Context| shape.anchor != Context::WORLD.anchor || shape.levels.first() != Some(&Level::Star);
        let shape = Target::Shape(context.clone());
        let targets = [
            home.clone().filter(is_known).map(Target::Shape),
            object.name.map(|name| Target::Of(Holder::Var(name, object.owned.ty), piece.region)),
            (!object.owned.args.is_empty() && is_known(context)).then(|| shape.clone()),
            Some(Target::Of(Holder::Any(ty), piece.region)),
            Some(Target::Of(Holder::Any(object.owned.ty), piece.region)),
            home.map(Target::Shape),
            Some(shape),
        ];
        Cover::Either(targets.into_iter().flatten().map(Cover::One).collect())
    }

    /// The objects in one field, or for `None` in the elements, of those of `objects` that can have it.
    fn follow(self, objects: &[Context], link: Option<FieldId>, index: Index) -> Option<Vec<Context>> {
        let mut reached = Vec::new();
        for object in objects {
            let owned = match (link, object.object()) {
                (Some(field), _) if !self.may_have_type(object, Type::of_class(field.class)) => continue,
                (Some(field), _) => {
                    self.frame_on(object.clone(), field.class).apply_to(&self.resolve_field(field).ok()?)
                }
                (None, Some(array)) if array.owned.ty.dims > 0 => {
                    self.viewed_as(&element_of(&array.owned, index), array.owned.ty.element()?)?
                }
                (None, _) => Owned::new(Type::UNKNOWN, vec![Context::unknown()]),
            };
            let held = if object.is_new() && link.is_some_and(|field| self.counts_as_holder(field)) {
                object.clone()
            } else {
                owned.captured().object(None)
            };
            reached.extend((!reached.contains(&held)).then_some(held));
        }
        Some(reached)
    }

    /// What any number of links reach. A context that grows by more than `slack` levels ends in a star.
    fn closure(self, mut objects: Vec<Context>, links: &[Option<FieldId>], slack: usize) -> Option<Vec<Context>> {
        let types = objects.iter().filter_map(Context::object);
        let depth = types.flat_map(|object| &object.owned.args).map(|arg| arg.levels.len()).max().unwrap_or(0) + slack;
        let depth = depth.max(objects.iter().filter_map(|object| Some(object.last_name()?.0 + 1)).max().unwrap_or(0));
        let mut done = 0;
        while let Some(object) = objects.get(done).cloned() {
            for &link in links {
                for held in self.follow(std::slice::from_ref(&object), link, Index::Unknown)? {
                    let owned = held.object()?.owned.map(|arg| arg.widened(depth));
                    let held = if objects.len() < MAX_TYPES { owned.object(None) } else { some_object() };
                    objects.extend((!objects.contains(&held)).then_some(held));
                }
            }
            done += 1;
        }
        Some(objects)
    }

    fn may_have_type(self, object: &Context, ty: Type) -> bool {
        object.object().is_none_or(|object| self.program.may_be_same_object(object.owned.ty, ty))
    }
}

impl Roots {
    fn index(&self, range: Option<&Range>) -> Index {
        let Some(point) = range.filter(|range| range.is_point()).map(|range| &range.lo) else { return Index::Unknown };
        match (point.as_constant(), point.as_atom()) {
            (Some(value), _) => i32::try_from(value).map_or(Index::Unknown, Index::Constant),
            (_, Some(Atom::Value(path))) => match (path.root, path.steps()) {
                (Root::Param(position), []) => {
                    self.params.get(usize::from(position)).map_or(Index::Unknown, |param| param.1)
                }
                _ => Index::Unknown,
            },
            _ => Index::Unknown,
        }
    }
}

/// An object of any type and owner.
fn some_object() -> Context {
    Owned::new(Type::UNKNOWN, vec![Context::unknown()]).object(None)
}
