//! Choosing values for inference variables: the least upper bound of the lower bounds, or else what the upper bounds
//! have in common.

use super::Solver;
use crate::resolve::ty::Ty;
use smallvec::SmallVec;

pub type Variables = SmallVec<[u32; 4]>;

/// Inferred types can double in size with each call. Past this many parts their arguments are unknown.
const MAX_PARTS: usize = 100;

impl Solver<'_> {
    /// The type with a value for each of its variables. This cannot be undone.
    pub fn resolve(&mut self, ty: &Ty) -> Ty {
        ty.map(&mut |part| match part {
            Ty::Infer(var) => Some(self.value_of(*var)),
            _ => None,
        })
    }

    /// The variables in a type that have no value yet.
    pub fn open_variables(&self, ty: &Ty) -> Variables {
        let mut found = Variables::new();
        self.collect_open(ty, &mut found, &mut (MAX_PARTS * MAX_PARTS));
        found
    }

    /// The open variables that the values of `start` depend on, with those themselves, up to a limit.
    pub fn related_variables(&self, start: &[u32]) -> Variables {
        let (mut found, mut next) = (Variables::from(start), 0);
        while next < found.len().min(MAX_PARTS) {
            let var = &self.vars[found[next] as usize];
            let neighbours = var.below.iter().map(|&other| Ty::Infer(other));
            for bound in var.lower.iter().cloned().chain(neighbours).take(MAX_PARTS) {
                self.collect_open(&bound, &mut found, &mut { MAX_PARTS });
            }
            next += 1;
        }
        found
    }

    /// A value for `var` that is finite and of bounded size.
    pub(super) fn without_cycle(&self, var: u32, value: Ty) -> Ty {
        let (mut open, mut budget) = (Variables::new(), MAX_PARTS);
        self.collect_open(&value, &mut open, &mut budget);
        if budget == 0 || open.contains(&var) { self.outline(&value) } else { value }
    }

    fn outline(&self, ty: &Ty) -> Ty {
        match ty {
            Ty::Class(class, _) => Ty::Class(*class, self.program.unknown_args(*class)),
            _ => Ty::Unknown,
        }
    }

    fn collect_open(&self, ty: &Ty, found: &mut Variables, budget: &mut usize) {
        ty.any(&mut |part| {
            *budget = budget.saturating_sub(1);
            if let Ty::Infer(var) = part {
                match &self.vars[*var as usize].value {
                    Some(value) => self.collect_open(value, found, budget),
                    None if found.contains(var) => {}
                    None => found.push(*var),
                }
            }
            *budget == 0
        });
    }

    /// A variable that is met again while it is being resolved, as in `E extends Enum<E>`, stands as a wildcard.
    fn value_of(&mut self, var: u32) -> Ty {
        let at = var as usize;
        if self.vars[at].value.is_none() {
            if std::mem::replace(&mut self.vars[at].is_resolving, true) {
                return Ty::Any;
            }
            self.choose(var);
            self.vars[at].is_resolving = false;
        }
        let value = self.vars[at].value.clone().unwrap_or_default();
        if self.vars[at].is_resolved {
            return value;
        }
        let is_final = self.open_variables(&value).iter().all(|&other| !self.vars[other as usize].is_resolving);
        let resolved = self.resolve(&value);
        let resolved = self.without_cycle(var, resolved);
        if is_final {
            self.vars[at].value = Some(resolved.clone());
            self.vars[at].is_resolved = true;
        }
        resolved
    }

    fn choose(&mut self, var: u32) {
        let at = var as usize;
        let mut lower = self.resolve_all(self.vars[at].lower.clone());
        let mut upper = Vec::new();
        if lower.is_empty() && self.vars[at].value.is_none() {
            for above in self.vars[at].above.clone() {
                self.value_of(above);
            }
            upper = self.resolve_all(self.vars[at].upper.clone());
            lower = self.resolve_all(self.vars[at].lower.clone());
        }
        if self.vars[at].value.is_none() {
            let value = if lower.is_empty() { self.glb(upper) } else { self.lub(&lower) };
            self.bind(var, value);
        }
    }

    fn resolve_all(&mut self, types: Vec<Ty>) -> Vec<Ty> {
        types.iter().map(|ty| self.resolve(ty)).collect()
    }
}
