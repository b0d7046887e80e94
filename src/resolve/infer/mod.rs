//! Subtyping with inference variables, after chapter 18 of the Java Language Specification.
//!
//! Asking whether one type is a subtype of another adds the bounds that make it so, and checks each new bound against
//! the others at once. [`Solver::attempt`] undoes that. A question that involves an unknown type is answered "yes", and
//! leaves the doubt on record; the variables that it could have bounded come out unknown.

mod lub;
mod solve;

pub use solve::Variables;

use super::program::Program;
use super::ty::{Capture, Ty, TypeVar, widens};
use super::{Base, ClassId};
use crate::syntax::Primitive;
use std::sync::Arc;

pub struct Solver<'a> {
    pub program: &'a Program,
    vars: Vec<Variable>,
    /// Every change to a variable, so that it can be undone.
    trail: Vec<(u32, Change)>,
    pub caveats: Caveats,
    captures: u32,
    depth: u32,
    steps: u32,
}

/// What the answers so far rest on.
#[derive(Clone, Copy, Default)]
pub struct Caveats {
    pub is_doubtful: bool,
    /// A raw type was taken for a parameterised one.
    pub is_unchecked: bool,
}

#[derive(Default)]
struct Variable {
    /// Once it has one, the bounds have moved to the value.
    value: Option<Ty>,
    lower: Vec<Ty>,
    upper: Vec<Ty>,
    /// Bounds that are themselves variables.
    below: Vec<u32>,
    above: Vec<u32>,
    is_resolving: bool,
    /// The value mentions no variable.
    is_resolved: bool,
}

enum Change {
    Value,
    Lower,
    Upper,
    Below,
    Above,
}

/// Subtyping in Java is undecidable, so one question has a budget. Past it the answer is in doubt.
const MAX_DEPTH: u32 = 40;
const MAX_STEPS: u32 = 20_000;

impl<'a> Solver<'a> {
    pub fn new(program: &'a Program) -> Solver<'a> {
        Solver {
            program,
            vars: Vec::new(),
            trail: Vec::new(),
            caveats: Caveats::default(),
            captures: 0,
            depth: 0,
            steps: 0,
        }
    }

    pub fn fresh(&mut self) -> Ty {
        self.vars.push(Variable::default());
        Ty::Infer(self.vars.len() as u32 - 1)
    }

    /// Forgets all variables. No type that mentions one may be used again.
    pub fn clear(&mut self) {
        self.vars.clear();
        self.trail.clear();
    }

    /// Asks, and then undoes what the question added. `None` for "no".
    pub fn attempt(&mut self, ask: impl FnOnce(&mut Self) -> bool) -> Option<Caveats> {
        let (vars, trail, caveats) = (self.vars.len(), self.trail.len(), std::mem::take(&mut self.caveats));
        let holds = ask(self);
        for (var, change) in self.trail.drain(trail..).rev() {
            let var = &mut self.vars[var as usize];
            match change {
                Change::Value => var.value = None,
                Change::Lower => var.lower.truncate(var.lower.len() - 1),
                Change::Upper => var.upper.truncate(var.upper.len() - 1),
                Change::Below => var.below.truncate(var.below.len() - 1),
                Change::Above => var.above.truncate(var.above.len() - 1),
            }
        }
        self.vars.truncate(vars);
        Some(std::mem::replace(&mut self.caveats, caveats)).filter(|_| holds)
    }

    /// Whether the answer is "yes", with no caveat.
    pub fn proves(&mut self, ask: impl FnOnce(&mut Self) -> bool) -> bool {
        self.attempt(ask).is_some_and(|caveats| !caveats.is_doubtful && !caveats.is_unchecked)
    }

    /// Records that an answer is not known, and gives "yes".
    pub fn doubt(&mut self) -> bool {
        self.caveats.is_doubtful = true;
        true
    }

    /// Something unknown bounds the variables in `ty`.
    pub fn poison(&mut self, ty: &Ty) -> bool {
        for var in self.open_variables(ty) {
            self.add_lower(var, &Ty::Unknown);
        }
        self.doubt()
    }

    pub fn capture(&mut self, ty: Ty) -> Ty {
        match ty {
            Ty::Class(class, args) if args.iter().any(Ty::is_wildcard) => {
                self.captures += 1;
                Ty::Class(class, Arc::new(Capture { id: self.captures, class, args }).captured_args())
            }
            _ => ty,
        }
    }

    /// The type, or the value of the variable that it is.
    pub fn shallow(&self, ty: &Ty) -> Ty {
        let mut value = None;
        while let Ty::Infer(var) = *value.unwrap_or(ty) {
            let Some(next) = &self.vars[var as usize].value else { break };
            value = Some(next);
        }
        value.unwrap_or(ty).clone()
    }

    /// Whether a value of type `from` can be passed for `to`; with `is_loose`, also by boxing or unboxing.
    pub fn converts(&mut self, from: &Ty, to: &Ty, is_loose: bool) -> bool {
        match (self.shallow(from), self.shallow(to)) {
            (Ty::Infer(var), Ty::Primitive(to)) => is_loose && self.variable_unboxes(var, to),
            (from @ Ty::Primitive(_), to) if !to.is_primitive() && to != Ty::Unknown => {
                is_loose && self.subtype(&self.program.boxed(&from), &to)
            }
            (from, Ty::Primitive(to)) if !from.is_primitive() && from != Ty::Unknown => {
                is_loose && self.unboxes(&from, to)
            }
            (from, to) => self.subtype(&from, &to),
        }
    }

    pub fn subtype(&mut self, sub: &Ty, sup: &Ty) -> bool {
        match (&self.shallow(sub), &self.shallow(sup)) {
            (Ty::Primitive(sub), Ty::Primitive(sup)) => widens(*sub, *sup),
            (Ty::Void, sup) => *sup == Ty::Void,
            (Ty::Infer(sub), Ty::Infer(sup)) => self.link(*sub, *sup),
            (Ty::Null, Ty::Infer(_)) => true,
            (Ty::Infer(var), sup) => !sup.is_primitive() && self.add_upper(*var, sup),
            (sub, Ty::Infer(var)) => !sub.is_primitive() && self.add_lower(*var, sub),
            (Ty::Unknown, other) | (other, Ty::Unknown) => self.poison(other),
            (Ty::Primitive(_), _) | (_, Ty::Primitive(_) | Ty::Void) => false,
            (Ty::Null, _) => true,
            (_, Ty::Class(class, _)) if *class == self.program.known.object => true,
            (sub, sup) => self.within_budget(sub, sup, Solver::reference_subtype),
        }
    }

    pub fn same(&mut self, a: &Ty, b: &Ty) -> bool {
        match (&self.shallow(a), &self.shallow(b)) {
            (&Ty::Infer(a), &Ty::Infer(b)) => a == b || self.bind(a.max(b), Ty::Infer(a.min(b))),
            (Ty::Infer(var), other) | (other, Ty::Infer(var)) => {
                !other.is_wildcard() && !other.is_primitive() && self.bind(*var, other.clone())
            }
            (Ty::Unknown, other) | (other, Ty::Unknown) => self.poison(other),
            (a, b) => self.within_budget(a, b, Solver::same_parts),
        }
    }

    /// Whether a type argument, which may be a wildcard, admits another.
    pub fn contains(&mut self, outer: &Ty, inner: &Ty) -> bool {
        match outer {
            Ty::Any => true,
            Ty::Extends(bound) => self.subtype(inner, bound),
            Ty::Super(bound) => self.subtype(bound, inner),
            _ => self.same(inner, outer),
        }
    }

    fn within_budget(&mut self, a: &Ty, b: &Ty, ask: fn(&mut Self, &Ty, &Ty) -> bool) -> bool {
        self.steps = if self.depth == 0 { 0 } else { self.steps + 1 };
        if self.depth > MAX_DEPTH || self.steps > MAX_STEPS {
            for var in self.open_variables(a).into_iter().chain(self.open_variables(b)) {
                self.vars[var as usize].lower.push(Ty::Unknown);
                self.trail.push((var, Change::Lower));
            }
            return self.doubt();
        }
        self.depth += 1;
        let holds = ask(self, a, b);
        self.depth -= 1;
        holds
    }

    fn same_parts(&mut self, a: &Ty, b: &Ty) -> bool {
        match (a, b) {
            (Ty::Class(class, these), Ty::Class(other, those)) => {
                let mut pairs = self.program.type_vars(*class).zip(these.iter().zip(those.iter()));
                class == other
                    && these.len() == those.len()
                    && pairs.all(|(var, (a, b))| self.is_implied_bound(var, a, b) || self.same(a, b))
            }
            (Ty::Intersection(these), Ty::Intersection(those)) => self.all_same(these, those),
            (Ty::Array(a), Ty::Array(b)) | (Ty::Extends(a), Ty::Extends(b)) | (Ty::Super(a), Ty::Super(b)) => {
                self.same(a, b)
            }
            (Ty::Any, Ty::Extends(bound)) | (Ty::Extends(bound), Ty::Any) => self.same(bound, &self.program.object()),
            _ => a == b,
        }
    }

    /// `?` and `? extends Bound` are the same argument where the parameter is declared with that bound.
    fn is_implied_bound(&self, var: TypeVar, a: &Ty, b: &Ty) -> bool {
        let ((Ty::Any, Ty::Extends(bound)) | (Ty::Extends(bound), Ty::Any)) = (a, b) else { return false };
        let Ty::Class(class, _) = **bound else { return false };
        !bound.mentions_inference_variable() && self.program.as_super(&Ty::Var(var), class).is_some()
    }

    fn all_same(&mut self, these: &[Ty], those: &[Ty]) -> bool {
        these.len() == those.len() && these.iter().zip(those).all(|(a, b)| self.same(a, b))
    }

    fn reference_subtype(&mut self, sub: &Ty, sup: &Ty) -> bool {
        match (sub, sup) {
            (Ty::Class(class, _), Ty::Class(target, args)) => self.class_subtype(sub, *class, *target, args),
            (_, Ty::Intersection(parts)) => parts.iter().all(|part| self.subtype(sub, part)),
            (Ty::Array(sub), Ty::Array(sup)) if sub.is_primitive() || sup.is_primitive() => self.same(sub, sup),
            (Ty::Array(sub), Ty::Array(sup)) => self.subtype(sub, sup),
            (Ty::Array(_), Ty::Class(class, _)) => self.program.is_above_arrays(*class),
            (Ty::Var(_) | Ty::Captured(..), _) if sub == sup => true,
            _ => {
                let floor = match sup {
                    Ty::Captured(capture, index) => Some(&capture.args[*index as usize]),
                    _ => sup.is_wildcard().then_some(sup),
                };
                matches!(floor, Some(Ty::Super(floor)) if self.subtype(sub, floor)) || self.bound_subtype(sub, sup)
            }
        }
    }

    fn bound_subtype(&mut self, sub: &Ty, sup: &Ty) -> bool {
        if matches!(sub, Ty::Class(..) | Ty::Array(_)) {
            return false;
        }
        let mut bounds = self.program.direct_bounds(sub);
        let extends_it = |bound: &Ty| sup.class().is_some_and(|target| self.program.as_super(bound, target).is_some());
        if let Some(at) = bounds.iter().position(extends_it) {
            bounds.swap(0, at);
        }
        bounds.iter().any(|bound| self.subtype(bound, sup))
    }

    fn class_subtype(&mut self, sub: &Ty, class: ClassId, target: ClassId, wanted: &[Ty]) -> bool {
        if !self.program.is_subclass(class, target) {
            return self.program.lineage(class).is_incomplete
                && wanted.iter().all(|arg| self.poison(arg))
                && self.doubt();
        }
        if wanted.iter().all(|arg| *arg == Ty::Any) {
            return true;
        }
        let id = self.captures + 1;
        let captured = self.capture(sub.clone());
        let args = self.program.as_super(&captured, target).unwrap_or_default();
        self.caveats.is_unchecked |= args.is_empty();
        wanted.iter().zip(args.iter()).all(|(outer, inner)| {
            let is_new = matches!(inner, Ty::Captured(capture, _) if capture.id == id);
            let inner = if is_new { self.uncaptured(outer, inner) } else { inner };
            self.contains(outer, inner)
        })
    }

    /// A capture that was made only to answer a question does not become a variable's bound: its wildcard's bound does.
    fn uncaptured<'t>(&self, outer: &Ty, inner: &'t Ty) -> &'t Ty {
        let Ty::Captured(capture, index) = inner else { return inner };
        match (outer, &capture.args[*index as usize]) {
            (Ty::Extends(wanted), Ty::Extends(bound)) | (Ty::Super(wanted), Ty::Super(bound))
                if matches!(self.shallow(wanted), Ty::Infer(_)) =>
            {
                bound
            }
            _ => inner,
        }
    }

    fn unboxes(&mut self, from: &Ty, to: Primitive) -> bool {
        match self.program.primitive_in(from) {
            Some(primitive) => widens(primitive, to),
            None => self.program.erasure(from).base == Base::Unknown && self.doubt(),
        }
    }

    fn variable_unboxes(&mut self, var: u32, to: Primitive) -> bool {
        let Variable { lower, upper, .. } = &self.vars[var as usize];
        match lower.iter().chain(upper).find_map(|bound| self.program.primitive_in(bound)) {
            Some(primitive) => widens(primitive, to),
            None => self.add_upper(var, &self.program.boxed(&Ty::Primitive(to))),
        }
    }

    /// Each bound in a list of a variable, which may grow meanwhile.
    fn all_of<T: Clone>(
        &mut self,
        var: u32,
        list: fn(&Variable) -> &Vec<T>,
        mut ask: impl FnMut(&mut Self, T) -> bool,
    ) -> bool {
        (0..list(&self.vars[var as usize]).len()).all(|at| {
            let item = list(&self.vars[var as usize])[at].clone();
            ask(self, item)
        })
    }

    fn check_lower(&mut self, var: u32, bound: &Ty) -> bool {
        self.all_of(var, |var| &var.upper, |this, upper| this.subtype(bound, &upper))
            && self.all_of(var, |var| &var.above, |this, above| this.subtype(bound, &Ty::Infer(above)))
    }

    fn check_upper(&mut self, var: u32, bound: &Ty) -> bool {
        self.all_of(var, |var| &var.lower, |this, lower| this.subtype(&lower, bound))
            && self.all_of(var, |var| &var.below, |this, below| this.subtype(&Ty::Infer(below), bound))
    }

    fn add_lower(&mut self, var: u32, bound: &Ty) -> bool {
        self.caveats.is_doubtful |= *bound == Ty::Unknown;
        if self.vars[var as usize].lower.contains(bound) {
            return true;
        }
        self.vars[var as usize].lower.push(bound.clone());
        self.trail.push((var, Change::Lower));
        self.check_lower(var, bound)
    }

    fn add_upper(&mut self, var: u32, bound: &Ty) -> bool {
        self.caveats.is_doubtful |= *bound == Ty::Unknown;
        if *bound == self.program.object() || self.vars[var as usize].upper.contains(bound) {
            return true;
        }
        let agrees =
            self.all_of(var, |var| &var.upper, |this, other| this.within_budget(bound, &other, Solver::uppers_agree));
        self.vars[var as usize].upper.push(bound.clone());
        self.trail.push((var, Change::Upper));
        agrees && self.check_upper(var, bound)
    }

    /// Whether one type can be below both. It extends a generic class with only one list of arguments.
    fn uppers_agree(&mut self, a: &Ty, b: &Ty) -> bool {
        let program = self.program;
        let is_exclusive = |class: ClassId| !program.is_interface(class) && !program.lineage(class).is_incomplete;
        let (Some(this), Some(that)) = (a.class(), b.class()) else {
            return !matches!((a, b), (Ty::Array(_), Ty::Class(class, _)) | (Ty::Class(class, _), Ty::Array(_)) if is_exclusive(*class));
        };
        let Some(common) = [(this, that), (that, this)].into_iter().find(|&(sub, sup)| program.is_subclass(sub, sup))
        else {
            return !is_exclusive(this) || !is_exclusive(that);
        };
        let [these, those] = [a, b].map(|ty| program.as_super(ty, common.1).unwrap_or_default());
        let has_wildcard = |ty: &Ty| ty.any(&mut |part| part.is_wildcard());
        these.iter().zip(those.iter()).all(|(a, b)| has_wildcard(a) || has_wildcard(b) || self.same(a, b))
    }

    fn link(&mut self, sub: u32, sup: u32) -> bool {
        if sub == sup || self.vars[sub as usize].above.contains(&sup) {
            return true;
        }
        self.vars[sub as usize].above.push(sup);
        self.vars[sup as usize].below.push(sub);
        self.trail.extend([(sub, Change::Above), (sup, Change::Below)]);
        self.all_of(sub, |var| &var.lower, |this, lower| this.subtype(&lower, &Ty::Infer(sup)))
            && self.all_of(sup, |var| &var.upper, |this, upper| this.subtype(&Ty::Infer(sub), &upper))
    }

    fn bind(&mut self, var: u32, value: Ty) -> bool {
        let value = self.without_cycle(var, value);
        self.caveats.is_doubtful |= value == Ty::Unknown;
        self.vars[var as usize].value = Some(value.clone());
        self.trail.push((var, Change::Value));
        self.check_lower(var, &value) & self.check_upper(var, &value)
    }
}
