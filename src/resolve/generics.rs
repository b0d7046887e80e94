//! Operations on generic types that need declarations: bounds, erasure, substitution and generic supertypes.

use super::library::SignatureReader;
use super::model::*;
use super::names::Scope;
use super::program::Program;
use super::ty::{Args, Capture, Ty, TypeVar};
use crate::syntax::{ClassKind, Member, Modifiers, Primitive, TypeParam};
use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};
use std::sync::Arc;

/// The bounds of each type parameter of a class (under `None`) and of its methods.
pub(super) type Bounds = FxHashMap<Option<u32>, Vec<Vec<Ty>>>;

pub(super) type Types = SmallVec<[Ty; 2]>;

/// Only invalid code has a longer chain of variables bounded by variables.
const MAX_BOUND_STEPS: usize = 64;

impl Program {
    pub(super) fn erasure(&self, ty: &Ty) -> Type {
        self.erasure_within(ty, MAX_BOUND_STEPS)
    }

    fn erasure_within(&self, ty: &Ty, steps: usize) -> Type {
        let base = match ty {
            Ty::Primitive(primitive) => Base::Primitive(*primitive),
            Ty::Class(class, _) => Base::Class(*class),
            Ty::Void => Base::Void,
            Ty::Null => Base::Null,
            Ty::Array(element) => {
                let element = self.erasure_within(element, steps);
                return Type { dims: element.dims.saturating_add(1), ..element };
            }
            Ty::Unknown | Ty::Infer(_) => Base::Unknown,
            _ if steps == 0 => Base::Unknown,
            _ => return self.erasure_within(&self.direct_bounds(ty)[0], steps - 1),
        };
        Type { base, dims: 0 }
    }

    /// The primitive type itself, or the one inside a box.
    pub(super) fn primitive_in(&self, ty: &Ty) -> Option<Primitive> {
        let erased = self.erasure(ty);
        erased.primitive().or_else(|| self.unboxed(erased))
    }

    pub(super) fn boxed(&self, ty: &Ty) -> Ty {
        match ty {
            Ty::Primitive(primitive) => Ty::of(self.known.boxes[*primitive as usize]),
            _ => ty.clone(),
        }
    }

    pub(super) fn object(&self) -> Ty {
        Ty::raw(self.known.object)
    }

    /// As declared; empty for `Object` alone.
    pub(super) fn bounds(&self, var: TypeVar) -> &[Ty] {
        let all = self.entry(var.class).bounds.get_or_init(|| self.read_bounds(var.class));
        match all.get(&var.method).and_then(|params| params.get(var.index as usize)) {
            Some(bounds) if *bounds == [self.object()] => &[],
            Some(bounds) => bounds,
            None => &[Ty::Unknown],
        }
    }

    /// The upper bounds of a variable, wildcard or intersection; never empty.
    pub(super) fn direct_bounds(&self, ty: &Ty) -> Types {
        let bounds: Types = match ty {
            Ty::Var(var) => self.bounds(*var).into(),
            Ty::Intersection(parts) => parts[..].into(),
            Ty::Extends(bound) => smallvec![Ty::clone(bound)],
            Ty::Captured(capture, index) => self.capture_bounds(capture, *index as usize),
            _ => Types::new(),
        };
        if bounds.is_empty() { smallvec![self.object()] } else { bounds }
    }

    /// The type itself, with variables and intersections replaced by their bounds: where its members come from.
    pub(super) fn upper_types(&self, ty: &Ty) -> Types {
        let (mut found, mut pending): (Types, Types) = (Types::new(), smallvec![ty.clone()]);
        for _ in 0..MAX_BOUND_STEPS {
            let Some(ty) = pending.pop() else { return found };
            if matches!(ty, Ty::Var(_) | Ty::Captured(..) | Ty::Intersection(_)) || ty.is_wildcard() {
                pending.extend(self.direct_bounds(&ty).into_iter().rev());
            } else {
                found.push(ty);
            }
        }
        smallvec![Ty::Unknown]
    }

    /// Drops each type whose class is a superclass of another's, and puts interfaces last.
    pub(super) fn most_derived(&self, types: impl IntoIterator<Item = Ty>) -> Types {
        let implies = |a: &Ty, b: &Ty| match (a, b) {
            (Ty::Class(a, _), Ty::Class(b, _)) => self.is_subclass(*a, *b),
            (Ty::Array(_), Ty::Array(_)) => self.is_subtype(self.erasure(a), self.erasure(b)),
            _ => a == b || *b == self.object(),
        };
        let mut kept = Types::new();
        for ty in types {
            if !kept.iter().any(|other| implies(other, &ty)) {
                kept.retain(|other| !implies(&ty, other));
                kept.push(ty);
            }
        }
        kept.sort_by_key(|ty| ty.class().map(|class| self.is_interface(class)));
        kept
    }

    pub(super) fn is_interface(&self, class: ClassId) -> bool {
        matches!(self.decl(class).kind, ClassKind::Interface | ClassKind::Annotation)
    }

    /// The class of a member class's enclosing instance.
    pub(super) fn outer_instance(&self, class: ClassId) -> Option<ClassId> {
        let decl = self.decl(class);
        decl.outer.filter(|_| !decl.is_local && !decl.modifiers.contains(Modifiers::STATIC))
    }

    /// The variables that a class's [`Args`] stand for.
    pub(super) fn type_vars(&self, class: ClassId) -> impl Iterator<Item = TypeVar> + '_ {
        std::iter::successors(Some(class), |&class| self.outer_instance(class)).flat_map(|class| {
            (0..self.decl(class).type_params.len()).map(move |index| TypeVar::new(class, None, index))
        })
    }

    pub fn is_generic(&self, class: ClassId) -> bool {
        self.type_vars(class).next().is_some()
    }

    pub(super) fn is_raw(&self, ty: &Ty) -> bool {
        matches!(ty, Ty::Class(class, args) if args.is_empty() && self.is_generic(*class))
    }

    /// The type of `this`.
    pub(super) fn this_type(&self, class: ClassId) -> Ty {
        Ty::Class(class, self.type_vars(class).map(Ty::Var).collect())
    }

    pub(super) fn unknown_args(&self, class: ClassId) -> Args {
        self.type_vars(class).map(|_| Ty::Unknown).collect()
    }

    pub(super) fn substitute(&self, ty: &Ty, class: ClassId, args: &[Ty]) -> Ty {
        if args.is_empty() { ty.clone() } else { ty.map(&mut |part| self.argument_for(part, class, args)) }
    }

    /// What a variable of `class` stands for; `None` for any other type.
    pub(super) fn argument_for(&self, ty: &Ty, class: ClassId, args: &[Ty]) -> Option<Ty> {
        let Ty::Var(var @ TypeVar { method: None, .. }) = ty else { return None };
        let position = if var.class == class {
            var.index as usize
        } else {
            self.type_vars(class).position(|other| other == *var)?
        };
        Some(args.get(position).cloned().unwrap_or_default())
    }

    /// The arguments with which `ty` extends `target`: empty if that is raw or not generic, `None` if it does not.
    pub(super) fn as_super(&self, ty: &Ty, target: ClassId) -> Option<Args> {
        let Ty::Class(class, args) = ty else {
            return self
                .upper_types(ty)
                .iter()
                .filter(|ty| ty.class().is_some())
                .find_map(|ty| self.as_super(ty, target));
        };
        if *class == target {
            return Some(args.clone());
        }
        if !self.is_subclass(*class, target) {
            return None;
        }
        if !self.is_generic(target) || self.is_raw(ty) {
            return Some(Args::default());
        }
        let leads_there = |parent: &&Ty| {
            parent.class().is_some_and(|parent| {
                self.lineage(parent).ancestors.len() < self.lineage(*class).ancestors.len()
                    && self.is_subclass(parent, target)
            })
        };
        match self.generic_supertypes(*class).iter().find(leads_there) {
            Some(parent) => self.as_super(&self.substitute(parent, *class, args), target),
            None => Some(self.unknown_args(target)),
        }
    }

    /// The arguments that an instance member of `owner` takes from its receiver; `None` where they are erased.
    pub(super) fn member_args(&self, receiver: &Ty, owner: ClassId) -> Option<Args> {
        if !self.is_generic(owner) {
            return Some(Args::default());
        }
        Some(self.as_super(receiver, owner).unwrap_or_else(|| self.unknown_args(owner))).filter(|args| !args.is_empty())
    }

    /// The declared type of an instance member of `owner`, seen through a receiver.
    pub(super) fn member_type(&self, receiver: &Ty, owner: ClassId, declared: &Ty) -> Ty {
        if declared.is_primitive() {
            return declared.clone();
        }
        match self.member_args(receiver, owner) {
            Some(args) => self.substitute(declared, owner, &args),
            None => self.erasure(declared).into(),
        }
    }

    fn capture_bounds(&self, capture: &Arc<Capture>, index: usize) -> Types {
        let written = match &capture.args[index] {
            Ty::Extends(bound) => Some(Ty::clone(bound)),
            _ => None,
        };
        let declared = self.type_vars(capture.class).nth(index).map_or(&[Ty::Unknown][..], |var| self.bounds(var));
        if declared.is_empty() {
            return written.into_iter().collect();
        }
        let args = capture.captured_args();
        self.most_derived(
            written.into_iter().chain(declared.iter().map(|bound| self.substitute(bound, capture.class, &args))),
        )
    }

    fn read_bounds(&self, class: ClassId) -> Bounds {
        let decl = self.decl(class);
        let Origin::Source(file, index) = decl.origin else {
            let Some(summary) = &decl.summary else { return Bounds::default() };
            let methods = summary.methods.iter().zip(0..).map(|(method, index)| (Some(index), &method.signature));
            let generic = summary
                .signature
                .iter()
                .map(|text| (None, text))
                .chain(methods)
                .filter(|(_, text)| text.starts_with('<'));
            return generic
                .filter_map(|(method, text)| {
                    Some((method, SignatureReader::new(self, class, method, text).type_params()?))
                })
                .collect();
        };
        let unit = self.unit(file);
        let resolve = |scope: Scope, params: &[TypeParam]| {
            params
                .iter()
                .map(|param| param.bounds.iter().map(|&bound| self.resolve_type(scope, bound)).collect())
                .collect()
        };
        let mut bounds = Bounds::default();
        bounds.insert(None, resolve(Scope::header(file, index), &unit[index].type_params));
        for member in &unit[index].members {
            if let Member::Method(method) = *member
                && !unit[method].type_params.is_empty()
            {
                let scope = Scope::method(file, index, method);
                bounds.insert(Some(method.into_raw().into_u32()), resolve(scope, &unit[method].type_params));
            }
        }
        bounds
    }
}
