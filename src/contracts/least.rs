//! The least bounds that the methods of a program could declare.
//!
//! A bound must cover the body and every override, and a call of an overridable method counts with that method's
//! bound. These constraints are solved as in Bierman and Parkinson, "Effects and effect inference for a core Java
//! calculus": every bound starts as `none` and grows until all hold. An abstract method gets no bound.

use super::bounds::{accesses_of, verb};
use super::spelling::Speller;
use crate::effects::annotations::Annotations;
use crate::effects::annotations::contexts::{Context, Level};
use crate::effects::annotations::covers::{Cover, Roots};
use crate::effects::annotations::regions::Visibility;
use crate::effects::annotations::targets::{Bound, Target};
use crate::effects::summary::Cause;
use crate::effects::{Assumed, Effects};
use crate::escape::has_statements;
use crate::escape::written::{Declaration, Kind};
use crate::resolve::{ClassId, MethodId};
use crate::source::FileId;
use crate::syntax::{ClassKind, Modifiers, Node};
use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};
use std::sync::Arc;

/// A bound that has grown this often is taken to follow a recursion, and its shapes end in stars.
const GROWTHS_BEFORE_WIDENING: usize = 4;

#[derive(Clone, Copy)]
pub enum Purpose<'f> {
    /// Private regions and fields are named wherever the method can see them.
    Show,
    /// The bounds are to be written into these files, so they name only what is as visible as their method.
    Write(&'f [FileId]),
}

pub struct Least {
    pub method: MethodId,
    pub file: FileId,
    /// None is redundant. Reads come first.
    pub effects: Vec<Effect>,
    /// The method has no bound, not even an inherited one, and can be given this one.
    pub is_new: bool,
    growths: usize,
}

#[derive(Clone)]
pub struct Effect {
    pub is_write: bool,
    pub text: String,
    pub cause: Cause,
    target: Target,
}

/// The bound of each method that has statements, in the order of the sources.
pub fn least_bounds(effects: &Effects, purpose: Purpose) -> Vec<Least> {
    let all = effects.annotations();
    let found: Vec<_> = effects.program.parsed_files().par_iter().map(|&file| declarations(all, file)).collect();
    let mut overrides = FxHashMap::<MethodId, Vec<(ClassId, MethodId)>>::default();
    for &(class, (method, above)) in found.iter().flat_map(|(_, pairs)| pairs) {
        overrides.entry(above).or_default().push((class, method));
    }
    let mut solution: Vec<Least> = found.into_iter().flat_map(|(methods, _)| methods).collect();
    let writable: Option<FxHashSet<_>> =
        if let Purpose::Write(files) = purpose { Some(files.iter().collect()) } else { None };
    for least in &mut solution {
        // A lambda may implement a method that an interface declares abstract again.
        let is_for_lambdas = |&(class, method): &(ClassId, MethodId)| {
            all.program.class(class).kind == ClassKind::Interface
                && all.program.method(method).modifiers.contains(Modifiers::ABSTRACT)
        };
        least.is_new &= writable.as_ref().is_none_or(|files| files.contains(&least.file))
            && !overrides.get(&least.method).is_some_and(|below| below.iter().any(is_for_lambdas));
    }
    let positions = solution.iter().enumerate().map(|(position, least)| (least.method, position)).collect();
    let solver = Solver { all, overrides, positions, is_for_writing: writable.is_some() };
    // The first round follows calls into their bodies, where recursion comes out as a star.
    let mut is_first = true;
    while solver.grow(effects, &mut solution, is_first) || is_first {
        is_first = false;
    }
    solution
}

impl Least {
    /// As `@Effects` takes it.
    pub fn text(&self) -> String {
        let clause = |is_write| {
            let targets: Vec<_> = self
                .effects
                .iter()
                .filter(|effect| effect.is_write == is_write)
                .map(|effect| effect.text.as_str())
                .collect();
            (!targets.is_empty()).then(|| format!("{} {}", verb(is_write), targets.join(", ")))
        };
        let clauses: Vec<_> = [false, true].into_iter().filter_map(clause).collect();
        if clauses.is_empty() { "none".to_owned() } else { clauses.join("; ") }
    }

    fn writes_all(&self) -> bool {
        self.effects.iter().any(|effect| effect.is_write && effect.target == Target::ALL)
    }
}

struct Solver<'a> {
    all: Annotations<'a>,
    /// For each method, those that override it, each with the class where it begins to.
    overrides: FxHashMap<MethodId, Vec<(ClassId, MethodId)>>,
    positions: FxHashMap<MethodId, usize>,
    is_for_writing: bool,
}

impl Solver<'_> {
    /// Makes each bound cover what the others, as they are now, ask of it. False if none had to grow.
    fn grow(&self, effects: &Effects, solution: &mut [Least], is_first: bool) -> bool {
        let bounds = solution
            .iter()
            .filter(|least| least.is_new)
            .map(|least| (least.method, Arc::new(bound_of(&least.effects))));
        let declared =
            effects.as_declared(Assumed { bounds: bounds.collect(), replace_bodies: self.is_for_writing && !is_first });
        let grown: Vec<_> = solution.par_iter().map(|least| self.grown(&declared, least, solution)).collect();
        let mut has_grown = false;
        for (least, effects) in solution.iter_mut().zip(grown) {
            if let Some(effects) = effects {
                (least.effects, least.growths, has_grown) = (effects, least.growths + 1, true);
            }
        }
        has_grown
    }

    fn grown(&self, declared: &Effects, least: &Least, solution: &[Least]) -> Option<Vec<Effect>> {
        let (all, method) = (self.all, least.method);
        if least.writes_all() {
            return None;
        }
        let roots = all.roots_of(method, least.file);
        let mut growing = Growing { all, least, effects: least.effects.clone() };
        let speller = self.speller(method, method.class, method);
        let mut accesses = accesses_of(declared.of_method_in_depth(method));
        accesses.sort_by_key(|access| (!access.is_write, access.cause.span));
        for access in accesses {
            growing.add(&speller, &all.cover(&roots, &access), access.is_write, &access.cause);
        }
        for &(class, below) in self.overrides.get(&method).into_iter().flatten() {
            let (speller, frame) = (self.speller(method, class, below), all.frame_in(class, below, below));
            let roots = Roots { this: all.this(class), ..all.roots_of(below, least.file) };
            for effect in self.effects_of(below, solution) {
                let seen = all.inherited(&bound_of(std::slice::from_ref(&effect)), &frame).effects;
                let cover = seen.first().map_or(Cover::One(Target::ALL), |(target, _)| all.cover_in(&roots, target));
                growing.add(&speller, &cover, effect.is_write, &effect.cause);
            }
        }
        (growing.effects.len() > least.effects.len()).then(|| {
            growing.fold_stars(&speller);
            without_redundancy(all, &roots, growing.effects)
        })
    }

    /// What an override asks of the bounds above it: its own bound, or else its least one.
    fn effects_of(&self, method: MethodId, solution: &[Least]) -> Vec<Effect> {
        match self.all.own_bound(method).and_then(|bound| Some((bound.place?, bound))) {
            Some(((file, span), bound)) => {
                let effect = |(target, is_write): &(Target, bool)| Effect {
                    is_write: *is_write,
                    text: String::new(),
                    cause: Cause::at(file, span),
                    target: target.clone(),
                };
                bound.effects.iter().map(effect).collect()
            }
            None => self.positions.get(&method).map_or(Vec::new(), |&position| solution[position].effects.clone()),
        }
    }

    fn speller(&self, method: MethodId, class: ClassId, like: MethodId) -> Speller<'_> {
        let modifiers =
            if self.is_for_writing { self.all.program.method(method).modifiers } else { Modifiers::PRIVATE };
        Speller {
            all: self.all,
            method,
            frame: self.all.frame_in(class, method, like),
            visibility: Visibility::of(modifiers),
        }
    }
}

struct Growing<'g> {
    all: Annotations<'g>,
    least: &'g Least,
    effects: Vec<Effect>,
}

impl Growing<'_> {
    /// Undoes the unrolling of a recursion: `P:L` and `P:L:R:*` become `P:L:*`. The root itself stays apart.
    fn fold_stars(&mut self, speller: &Speller) {
        for position in 0..self.effects.len() {
            while let Target::Shape(shape) = &self.effects[position].target
                && shape.is_under()
                && shape.levels.len() > shape.last_name().map_or(0, |(named, _)| named + 1) + 2
            {
                let above = Context { anchor: shape.anchor, levels: shape.levels[..shape.levels.len() - 2].to_vec() };
                let is_write = self.effects[position].is_write;
                let is_there =
                    self.all.allows(&bound_of(&self.effects), &Cover::One(Target::Shape(above.clone())), is_write);
                match speller.spell(&Target::Shape(above.then(Level::Star))) {
                    Some((text, target)) if is_there && target != self.effects[position].target => {
                        self.effects[position] = Effect { text, target, ..self.effects[position].clone() };
                    }
                    _ => break,
                }
            }
        }
    }
    fn add(&mut self, speller: &Speller, cover: &Cover, is_write: bool, cause: &Cause) {
        let all = self.all;
        if all.allows(&all.inherited(&bound_of(&self.effects), &speller.frame), cover, is_write) {
            return;
        }
        let spell = |target: &Target| match (target, self.least.growths / GROWTHS_BEFORE_WIDENING) {
            (Target::Shape(shape), times @ 1..) => {
                let depth = shape.last_name().map_or(0, |(position, _)| position + 1) + usize::from(times == 1);
                speller.spell(&Target::Shape(shape.clone().widened(depth)))
            }
            _ => speller.spell(target),
        };
        let targets = cover.best(&spell).unwrap_or_else(|| vec![("All".to_owned(), Target::ALL)]);
        self.effects.extend(targets.into_iter().map(|(text, target)| Effect {
            is_write,
            text,
            cause: cause.clone(),
            target,
        }));
    }
}

fn without_redundancy(all: Annotations, roots: &Roots, mut effects: Vec<Effect>) -> Vec<Effect> {
    for position in (0..effects.len()).rev() {
        let effect = effects.remove(position);
        let others: Vec<_> =
            effects.iter().filter(|other| other.is_write || !effect.is_write).map(|other| &other.target).collect();
        if !all.cover_in(roots, &effect.target).holds(&|narrow| all.together_include(&others, narrow)) {
            effects.insert(position, effect);
        }
    }
    effects.sort_by(|a, b| (a.is_write, &a.text).cmp(&(b.is_write, &b.text)));
    effects
}

fn bound_of(effects: &[Effect]) -> Bound {
    Bound {
        effects: effects.iter().map(|effect| (effect.target.clone(), effect.is_write)).collect(),
        ..Bound::default()
    }
}

type Override = (ClassId, (MethodId, MethodId));

fn declarations(all: Annotations, file: FileId) -> (Vec<Least>, Vec<Override>) {
    let code = all.sharing.code(file);
    let (mut methods, mut overrides) = (Vec::new(), Vec::new());
    for &class in &code.unit.top_level {
        code.walk(Node::Class(class), &mut |node| {
            match node {
                Node::Class(decl) => {
                    let class = code.typed.class(decl);
                    overrides.extend(all.overrides_in(class).into_iter().map(|pair| (class, pair)));
                }
                Node::Method(_) if code.unit.lombok.is_generated(node) => {}
                Node::Method(decl) if has_statements(all.program, code.typed.method(decl)) => {
                    let method = code.typed.method(decl);
                    let has_bound =
                        |&method: &MethodId| all.written().on(Declaration::Method(method), Kind::Effects).is_some();
                    let is_new = !has_bound(&method) && !all.overridden(method).iter().any(has_bound);
                    methods.push(Least { method, file, effects: Vec::new(), is_new, growths: 0 });
                }
                _ => {}
            }
            true
        });
    }
    (methods, overrides)
}
