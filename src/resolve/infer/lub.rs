//! Least upper and greatest lower bounds of reference types.

use super::Solver;
use crate::resolve::ClassId;
use crate::resolve::ty::{Args, Ty};

/// The bound of `Integer` and `String` is an infinite type. Arguments deeper than this are `?`.
const ARGUMENT_DEPTH: u32 = 2;

impl Solver<'_> {
    pub fn lub(&mut self, types: &[Ty]) -> Ty {
        self.lub_to_depth(types, ARGUMENT_DEPTH)
    }

    pub(super) fn glb(&mut self, types: Vec<Ty>) -> Ty {
        if types.contains(&Ty::Unknown) {
            return Ty::Unknown;
        }
        let mut parts: Vec<Ty> = Vec::new();
        for ty in types {
            if !parts.iter().any(|part| self.proves(|this| this.subtype(part, &ty))) {
                parts.retain(|part| !self.proves(|this| this.subtype(&ty, part)));
                parts.push(ty);
            }
        }
        let flat = parts
            .iter()
            .flat_map(|part| if let Ty::Intersection(inner) = part { inner } else { std::slice::from_ref(part) });
        self.intersection(&self.program.most_derived(flat.cloned()))
    }

    fn intersection(&self, parts: &[Ty]) -> Ty {
        match parts {
            [] => self.program.object(),
            [only] => only.clone(),
            _ => Ty::Intersection(parts.into()),
        }
    }

    fn lub_to_depth(&mut self, types: &[Ty], depth: u32) -> Ty {
        let types: Vec<&Ty> = types.iter().filter(|&ty| *ty != Ty::Null).collect();
        let Some(&first) = types.first() else { return Ty::Null };
        if types.iter().all(|&ty| ty == first) {
            return first.clone();
        }
        let widest = types
            .iter()
            .fold(first, |widest, &ty| if self.proves(|this| this.subtype(widest, ty)) { ty } else { widest });
        if types.iter().all(|&ty| self.proves(|this| this.subtype(ty, widest))) {
            return widest.clone();
        }
        let elements = types.iter().map(|ty| match &self.program.upper_types(ty)[..] {
            [Ty::Array(element)] if !element.is_primitive() => Some(Ty::clone(element)),
            _ => None,
        });
        if let Some(elements) = elements.collect::<Option<Vec<Ty>>>() {
            return Ty::array(self.lub_to_depth(&elements, depth));
        }
        let Some(classes) = self.common_classes(&types) else { return Ty::Unknown };
        let parts: Vec<Ty> =
            classes.into_iter().map(|class| Ty::Class(class, self.common_args(class, &types, depth))).collect();
        self.intersection(&parts)
    }

    /// The most derived classes that all the types extend; `None` where a supertype is unseen.
    fn common_classes(&self, types: &[&Ty]) -> Option<Vec<ClassId>> {
        let mut common = self.erased_supertypes(types[0])?;
        for ty in &types[1..] {
            let others = self.erased_supertypes(ty)?;
            common.retain(|class| others.contains(class));
        }
        let mut classes: Vec<ClassId> =
            self.program.most_derived(common.into_iter().map(Ty::raw)).iter().filter_map(Ty::class).collect();
        classes.sort_by_key(|&class| {
            (self.program.is_interface(class), std::cmp::Reverse(self.program.lineage(class).ancestors.len()))
        });
        Some(classes)
    }

    fn erased_supertypes(&self, ty: &Ty) -> Option<Vec<ClassId>> {
        let mut classes = Vec::new();
        for upper in self.program.upper_types(ty) {
            match upper {
                Ty::Class(class, _) if !self.program.lineage(class).is_incomplete => {
                    classes.extend(&self.program.lineage(class).ancestors)
                }
                Ty::Array(_) => classes.extend(self.program.known.array_interfaces.iter().flatten()),
                _ => return None,
            }
        }
        Some(classes)
    }

    fn common_args(&mut self, class: ClassId, types: &[&Ty], depth: u32) -> Args {
        let all: Vec<Args> = types.iter().map(|ty| self.program.as_super(ty, class).unwrap_or_default()).collect();
        let count = all.iter().map(|args| args.len()).min().unwrap_or(0);
        let column = |at: usize| -> Vec<Ty> { all.iter().map(|args| args[at].clone()).collect() };
        (0..count).map(|at| self.common_arg(&column(at), depth)).collect()
    }

    fn common_arg(&mut self, args: &[Ty], depth: u32) -> Ty {
        if args.iter().all(|arg| *arg == args[0]) {
            return args[0].clone();
        }
        if depth == 0 {
            return Ty::Any;
        }
        let upper =
            |arg: &Ty| if arg.is_wildcard() { self.program.direct_bounds(arg).swap_remove(0) } else { arg.clone() };
        match self.lub_to_depth(&args.iter().map(upper).collect::<Vec<Ty>>(), depth - 1) {
            Ty::Unknown => Ty::Unknown,
            bound => Ty::extends(bound),
        }
    }
}
