//! Overload resolution: the three phases, and the most specific method.
//!
//! Where an unknown type leaves a doubt, every method that may be the right one is chosen.

use super::operand::Operand;
use crate::resolve::infer::Solver;
use crate::resolve::model::*;
use crate::resolve::ty::{Args, Ty, TypeVar};
use crate::syntax::Modifiers;
use smallvec::{SmallVec, smallvec};

/// What a call says beside its name and arguments.
#[derive(Clone, Default)]
pub struct Site {
    /// For `new`, the type that is created.
    pub receiver: Ty,
    pub type_args: Vec<Ty>,
    /// Type arguments are written, but the tree does not keep them.
    pub has_unseen_type_args: bool,
    pub creation: Creation,
    pub is_super: bool,
    /// For an unqualified call, the enclosing class that has the method.
    pub of: Option<ClassId>,
}

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Creation {
    #[default]
    None,
    Plain,
    Diamond,
}

#[derive(Default)]
pub struct Overloads {
    pub methods: SmallVec<[MethodId; 4]>,
    /// Nothing unseen can add to them.
    pub is_complete: bool,
}

#[derive(Clone, Copy)]
pub struct Chosen {
    pub method: MethodId,
    pub packs_varargs: bool,
}

pub type Choices = SmallVec<[Chosen; 2]>;

/// A method's signature at one site.
pub struct Instance {
    pub params: SmallVec<[Ty; 4]>,
    pub result: Ty,
}

#[derive(Clone, Copy, PartialEq)]
enum Phase {
    Strict,
    Loose,
    Varargs,
}

impl Instance {
    pub fn formal(&self, at: usize, packs_varargs: bool) -> &Ty {
        match self.params.last() {
            Some(Ty::Array(element)) if packs_varargs && at + 1 >= self.params.len() => element,
            _ => self.params.get(at).unwrap_or(&Ty::Unknown),
        }
    }
}

impl Solver<'_> {
    pub(super) fn choose_overload(&mut self, site: &Site, overloads: &Overloads, args: &[Operand]) -> Choices {
        if let Some(&method) = overloads.methods.iter().find(|&&method| self.matches_exactly(site, method, args)) {
            return smallvec![Chosen { method, packs_varargs: false }];
        }
        let mut possible = Choices::new();
        for phase in [Phase::Strict, Phase::Loose, Phase::Varargs].into_iter().filter(|_| overloads.is_complete) {
            let (mut certain, packs_varargs) = (Choices::new(), phase == Phase::Varargs);
            for &method in &overloads.methods {
                match self.is_applicable(site, method, args, phase) {
                    Some(true) => certain.push(Chosen { method, packs_varargs }),
                    Some(false) => possible.push(Chosen { method, packs_varargs }),
                    None => {}
                }
            }
            if !certain.is_empty() {
                possible.extend(self.most_specific(site, &certain, args));
                break;
            }
        }
        possible.sort_by_key(|chosen| (chosen.method, chosen.packs_varargs));
        possible.dedup_by_key(|chosen| (chosen.method, chosen.packs_varargs));
        possible
    }

    /// With `infers`, the type parameters that the site leaves open become new inference variables.
    pub(super) fn instantiate(&mut self, site: &Site, method: MethodId, infers: bool) -> Instance {
        let (program, entry) = (self.program, self.program.method_entry(method));
        let receiver = match &site.receiver {
            Ty::Class(class, args) if site.creation == Creation::Diamond => self.diamond(*class, args, infers),
            other => other.clone(),
        };
        let is_static = entry.erased.modifiers.contains(Modifiers::STATIC);
        let Some(class_args) =
            (if is_static { Some(Args::default()) } else { program.member_args(&receiver, method.class) })
        else {
            let result = if site.creation == Creation::None { entry.erased.result.into() } else { receiver };
            return Instance { params: entry.erased.params.iter().map(|&param| param.into()).collect(), result };
        };
        let is_explicit = site.has_unseen_type_args || site.type_args.len() == entry.type_vars.len();
        let own = match is_explicit {
            true => (0..entry.type_vars.len()).map(|at| site.type_args.get(at).cloned().unwrap_or_default()).collect(),
            false => self.arguments_for(&entry.type_vars, infers),
        };
        let at_site = |ty: &Ty| {
            ty.map(&mut |part| match part {
                Ty::Var(var) if entry.type_vars.contains(var) => Some(own[var.index as usize].clone()),
                _ if class_args.is_empty() => None,
                _ => program.argument_for(part, method.class, &class_args),
            })
        };
        if infers && !is_explicit {
            self.add_declared_bounds(&entry.type_vars, &own, at_site);
        }
        let result = if site.creation == Creation::None { at_site(&entry.result) } else { receiver };
        Instance { params: entry.params.iter().map(at_site).collect(), result }
    }

    fn arguments_for(&mut self, vars: &[TypeVar], infers: bool) -> SmallVec<[Ty; 2]> {
        vars.iter().map(|&var| if infers { self.fresh() } else { Ty::Var(var) }).collect()
    }

    fn add_declared_bounds(&mut self, vars: &[TypeVar], args: &[Ty], at_site: impl Fn(&Ty) -> Ty) {
        for (&var, arg) in vars.iter().zip(args) {
            for bound in self.program.bounds(var) {
                self.subtype(arg, &at_site(bound));
            }
        }
    }

    fn diamond(&mut self, class: ClassId, written: &[Ty], infers: bool) -> Ty {
        let program = self.program;
        let vars: Vec<TypeVar> = program.type_vars(class).take_while(|var| var.class == class).collect();
        let args: Args =
            self.arguments_for(&vars, infers).into_iter().chain(written.iter().skip(vars.len()).cloned()).collect();
        if infers {
            self.add_declared_bounds(&vars, &args, |bound| program.substitute(bound, class, &args));
        }
        Ty::Class(class, args)
    }

    /// No method, seen or not, is more specific than one whose parameters have the arguments' own types.
    fn matches_exactly(&self, site: &Site, method: MethodId, args: &[Operand]) -> bool {
        let params = &self.program.method_entry(method).params;
        let is_own_var = |var: &TypeVar| var.method.is_none() && site.of == Some(method.class);
        let is_plain =
            |ty: &Ty| !ty.any(&mut |part| *part == Ty::Unknown || matches!(part, Ty::Var(var) if !is_own_var(var)));
        params.len() == args.len()
            && params
                .iter()
                .zip(args)
                .all(|(param, arg)| matches!(arg, Operand::Known(ty) if ty == param) && is_plain(param))
    }

    /// `Some(false)` where it may be.
    fn is_applicable(&mut self, site: &Site, method: MethodId, args: &[Operand], phase: Phase) -> Option<bool> {
        let erased = &self.program.method_entry(method).erased;
        let packs = phase == Phase::Varargs;
        let has_arity = if packs {
            erased.is_varargs && args.len() + 1 >= erased.params.len()
        } else {
            args.len() == erased.params.len()
        };
        if !has_arity {
            return None;
        }
        let caveats = self.attempt(|this| {
            let instance = this.instantiate(site, method, true);
            args.iter().enumerate().all(|(at, arg)| this.fits(arg, instance.formal(at, packs), phase != Phase::Strict))
        });
        caveats.map(|caveats| !caveats.is_doubtful)
    }

    /// Those than which no other is strictly more specific.
    fn most_specific(&mut self, site: &Site, applicable: &[Chosen], args: &[Operand]) -> Choices {
        let mut beats = |a: Chosen, b: Chosen| {
            a.method != b.method
                && self.proves(|this| this.is_as_specific(site, a, b, args))
                && !self.proves(|this| this.is_as_specific(site, b, a, args))
        };
        let mut best: Choices = applicable
            .iter()
            .copied()
            .filter(|&chosen| !applicable.iter().any(|&other| beats(other, chosen)))
            .collect();
        if best.is_empty() {
            best.extend_from_slice(applicable);
        }
        best
    }

    fn is_as_specific(&mut self, site: &Site, a: Chosen, b: Chosen, args: &[Operand]) -> bool {
        let (narrow, wide) = (self.instantiate(site, a.method, false), self.instantiate(site, b.method, true));
        let count =
            if a.packs_varargs { args.len().max(narrow.params.len()).max(wide.params.len()) } else { args.len() };
        (0..count).all(|at| {
            self.is_better_target(args.get(at), narrow.formal(at, a.packs_varargs), wide.formal(at, b.packs_varargs))
        })
    }
}
