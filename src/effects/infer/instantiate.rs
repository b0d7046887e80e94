//! Applying a method's summary at a call: its roots become the actual receiver and arguments, and its paths are
//! followed in the caller's heap.

use super::call::Call;
use super::expr::statics;
use super::{Depth, Walker};
use crate::arith::domain::Domain;
use crate::arith::path::{Path, Range, Root, Step};
use crate::arith::poly::{Atom, End, Poly};
use crate::effects::Speculation;
use crate::effects::summary::{
    Access, Cause, Check, Cost, Declared, Fact, Hazard, Part, Reference, Slot, Summary, Value,
};
use crate::resolve::Type;
use crate::syntax::Modifiers;
use rustc_hash::FxHashMap;
use std::sync::Arc;

/// Stands for the cost of a recursive call, in simple operations.
pub(super) const RECURSIVE_CALL: i128 = 200;

struct Binding<'c> {
    call: &'c Call,
    /// In a cycle, paths are cut short and computed integers forgotten, so that the summaries stop growing.
    is_in_cycle: bool,
    atoms: FxHashMap<Atom, Poly>,
    /// The counters of the access in hand.
    counters: Vec<Poly>,
    cause: Cause,
}

impl Walker<'_, '_> {
    pub(super) fn instantiate(&mut self, summary: &Summary, call: &Call, is_in_cycle: bool) -> Value {
        let mut binding = Binding {
            call,
            is_in_cycle,
            atoms: FxHashMap::default(),
            counters: Vec::new(),
            cause: self.cause(call.span),
        };
        if is_in_cycle {
            self.hazard(Hazard::Recurses, &binding.cause);
            if std::mem::replace(&mut self.state.has_recursed, true) {
                self.hazard(Hazard::RecursionBranches, &binding.cause);
            }
        }
        // The callee's view of a place that it also writes is no longer the one from before the call.
        summary.writes().for_each(|access| self.overwrite(&access.part));
        let (hopes, others): (Vec<_>, Vec<_>) = summary.assumptions.iter().partition(|it| it.fact.hope().is_some());
        let holds = hopes.into_iter().chain(others).all(|check| match &check.fact {
            Fact::NonNegative(amount) => {
                let cause = self.through(&binding, &check.cause);
                self.exact(amount, &mut binding).is_some_and(|amount| self.assume(&amount, &cause))
            }
            Fact::Hoped(hope) => {
                self.hope(hope.clone(), &self.through(&binding, &check.cause));
                true
            }
            _ => false,
        });
        self.summarising(summary, call, |walker| match holds {
            true => walker.apply(summary, &mut binding),
            false => walker.apply(&summary.without_arithmetic(), &mut binding),
        })
    }

    fn apply(&mut self, summary: &Summary, binding: &mut Binding) -> Value {
        for (hazard, cause) in &summary.hazards {
            let hazard = if *hazard == Hazard::LoopMayNotEnd { Hazard::CallMayNotEnd } else { *hazard };
            if self.lacks(hazard) || !self.state.gates.is_empty() || self.depth == Depth::Deep(Speculation::Survey) {
                self.hazard(hazard, &self.through(binding, cause));
            }
        }
        if let Some((what, cause)) = &summary.cap {
            self.note_cap(what, &self.through(binding, cause));
        }
        if self.is_done() {
            return Value::Unknown;
        }
        for store in &summary.stores {
            let (object, value) = (self.object(&store.object, binding), self.reference(&store.value, binding));
            match store.slot {
                Slot::Field(field) => self.store(&object, Some(field), &value),
                slot => {
                    self.trace_escape(&value, Type::UNKNOWN);
                    self.hold(&object, slot, &value);
                }
            }
        }
        summary.accesses.iter().for_each(|access| self.apply_access(access, binding));
        summary.checks.iter().for_each(|check| self.check(check, binding));
        for each in &summary.initialisations {
            self.needs_initialiser(each.class, each.has_begun, &self.through(binding, &each.cause));
        }
        for open in &summary.open_calls {
            let receiver = self.reference(&open.receiver, binding);
            let args: Vec<_> = open.args.iter().map(|arg| self.value(arg, binding)).collect();
            self.open_call(&receiver, (open.method, open.runs_in), &args, self.through(binding, &open.cause));
        }
        for rounds in &summary.rounds {
            let most = rounds.most.as_ref().and_then(|most| self.estimate(most, binding));
            self.add_rounds(most, rounds.is_nested, self.through(binding, &rounds.cause));
        }
        self.limit_size(&binding.cause);
        self.add_callee_cost(&summary.cost, binding);
        if summary.hazard(Hazard::Unknown).is_some() { Value::Unknown } else { self.value(&summary.result, binding) }
    }

    fn apply_access(&mut self, hull: &Access, binding: &mut Binding) {
        let known = (self.state.facts.len(), self.state.non_zero.len());
        let domain = hull.domain.as_ref().filter(|_| !binding.is_in_cycle);
        let detailed =
            domain.and_then(|domain| self.enter_domain(domain, binding).map(|()| hull.at(&domain.subscripts)));
        let access = detailed.as_ref().unwrap_or(hull);
        let object = self.object(&access.object, binding);
        let part = match &access.part {
            Part::Elements(ty, Some(range)) => Part::Elements(*ty, self.range(range, binding)),
            Part::Declared(Declared::Shape(shape)) => {
                let shape = self.context_at_call(shape, binding.call.method, binding.call, binding.is_in_cycle);
                Part::Declared(Declared::Shape(Arc::new(shape)))
            }
            other => other.clone(),
        };
        self.access(&object, &part, access.is_write, &self.through(binding, &access.cause));
        binding.counters.clear();
        self.state.facts.truncate(known.0);
        self.state.non_zero.truncate(known.1);
    }

    /// Gives the callee's counters atoms here, and adds its facts to the state.
    fn enter_domain(&mut self, domain: &Domain, binding: &mut Binding) -> Option<()> {
        for range in &domain.counters {
            let range = self.range(range, binding)?;
            binding.counters.push(self.bounds.subscript_in(range));
        }
        let facts: Vec<Poly> = domain.facts.iter().filter_map(|fact| self.exact(fact, binding)).collect();
        let non_zero: Vec<Poly> = domain.non_zero.iter().filter_map(|value| self.exact(value, binding)).collect();
        self.state.facts.extend(facts);
        self.state.non_zero.extend(non_zero);
        Some(())
    }

    fn through(&self, binding: &Binding, inner: &Cause) -> Cause {
        let through = Some(Arc::new((binding.call.method, inner.clone())));
        let is_asserted = inner.is_asserted || self.asserts > 0;
        self.seen_from_outside(Cause { through, is_asserted, ..Cause::at(self.frame.view.file, binding.call.span) })
    }

    fn add_callee_cost(&mut self, cost: &Cost, binding: &mut Binding) {
        let closed = self.estimate(&cost.operations, binding);
        let is_guess = cost.is_guess || closed.is_none();
        self.out.cost.add(&Cost { operations: closed.unwrap_or_else(|| Poly::constant(RECURSIVE_CALL)), is_guess });
    }

    /// About the most that an amount of the callee's can be. Nothing is assumed for it.
    fn estimate(&mut self, amount: &Poly, binding: &mut Binding) -> Option<Poly> {
        let actual = if binding.is_in_cycle { None } else { amount.substitute(&mut |atom| self.atom(atom, binding)) };
        self.bounds.close(&actual?, End::High, &mut Vec::new()).filter(|closed| !closed.is_vague())
    }

    fn check(&mut self, check: &Check, binding: &mut Binding) {
        if self.out.hazard(Hazard::Throws).is_some() {
            return;
        }
        let cause = self.through(binding, &check.cause);
        let object = check.fact.path().map(|path| self.object(path, binding));
        let amount = match &check.fact {
            Fact::NonNegative(amount) | Fact::NonZero(amount) | Fact::MinLength(_, amount) => {
                self.exact(amount, binding)
            }
            _ => None,
        };
        let doubt = u32::from(!check.is_certain);
        let non_null = self.state.non_null.clone();
        self.doubt += doubt;
        match (&check.fact, object, amount) {
            (Fact::NonNull(_), Some(object), _) => self.require_non_null(&object, &cause),
            (Fact::Exact(_, ty), Some(object), _) if object.exact == Some(*ty) => {
                self.require_non_null(&object, &cause)
            }
            (Fact::Exact(..), Some(object), _) => self.require_of_each(&object, &check.fact, &cause),
            (Fact::Instance(_, ty), Some(object), _) => self.require_instance(&object, *ty, &cause),
            (Fact::MinLength(..), Some(array), Some(length)) => self.require_length(&array, &length, &cause),
            (Fact::NonNegative(_), _, Some(amount)) => self.require_non_negative(&amount, &cause),
            (Fact::NonZero(_), _, Some(amount)) => self.require_non_zero(&amount, &cause),
            _ => self.hazard(Hazard::Throws, &cause),
        }
        self.doubt -= doubt;
        self.state.non_null = non_null;
    }

    fn value(&mut self, value: &Value, binding: &mut Binding) -> Value {
        match value {
            Value::Int(poly) => self.exact(poly, binding).map_or(Value::Unknown, Value::Int),
            Value::Long(poly) => self.exact(poly, binding).map_or(Value::Unknown, Value::Long),
            Value::Reference(reference) => Value::Reference(self.reference(reference, binding)),
            Value::Unknown => Value::Unknown,
        }
    }

    fn reference(&mut self, reference: &Reference, binding: &mut Binding) -> Reference {
        let start = if reference.may_be_literal_null { Reference::null() } else { Reference::nothing() };
        let actual = reference.paths.iter().fold(start, |all, path| all.join(&self.object(path, binding)));
        let length = reference.length.as_ref().and_then(|length| self.exact(length, binding));
        Reference {
            is_non_null: reference.is_non_null || actual.is_non_null,
            exact: reference.exact.or(actual.exact),
            length: length.or_else(|| actual.length.clone()),
            ..actual
        }
    }

    fn range(&mut self, range: &Range, binding: &mut Binding) -> Option<Range> {
        Some(Range { lo: self.exact(&range.lo, binding)?, hi: self.exact(&range.hi, binding)? })
    }

    /// The callee's polynomial in the caller's terms.
    fn exact(&mut self, poly: &Poly, binding: &mut Binding) -> Option<Poly> {
        poly.substitute(&mut |atom| {
            if let Atom::Bound(number) = atom {
                return binding.counters.get(*number as usize).cloned();
            }
            if let Some(known) = binding.atoms.get(atom) {
                return Some(known.clone());
            }
            let actual = self.atom(atom, binding)?;
            let actual = self.settle(&actual, &binding.cause);
            if !atom.mentions(&Atom::is_bound) {
                binding.atoms.insert(atom.clone(), actual.clone());
            }
            Some(actual)
        })
    }

    fn atom(&mut self, atom: &Atom, binding: &mut Binding) -> Option<Poly> {
        let actual = match atom {
            _ if atom.as_element().is_some() => {
                let (array, index) = atom.as_element()?;
                let (array, index) = (self.object(&array, binding), self.exact(index, binding)?);
                let value = self.int_element(&array, &index);
                self.int(value)
            }
            Atom::Value(path) => match self.follow_path(path, binding) {
                Value::Int(value) | Value::Long(value) => value,
                _ => self.int(Value::Unknown),
            },
            Atom::Length(path) => {
                let array = self.object(path, binding);
                self.length_of(&array)
            }
            Atom::Op(op) => {
                let (left, right) = (self.exact(&op.1, binding)?, self.exact(&op.2, binding)?);
                self.formula(op.0, &left, &right)
            }
            Atom::Index(..) | Atom::Source(_) | Atom::Extreme(_) | Atom::Bound(_) => return None,
        };
        let is_passed_on =
            matches!(actual.as_atom(), Some(Atom::Value(_) | Atom::Length(_))) || actual == Poly::atom(atom.clone());
        Some(if binding.is_in_cycle && !is_passed_on { self.int(Value::Unknown) } else { actual })
    }

    fn object(&mut self, path: &Path, binding: &mut Binding) -> Reference {
        self.follow_path(path, binding).reference()
    }

    fn follow_path(&mut self, path: &Path, binding: &mut Binding) -> Value {
        let (root, mut ty) = self.root(path.root, binding);
        let goes_deeper = binding.is_in_cycle && root.reference().paths.iter().any(|path| !path.steps().is_empty());
        let mut value = root;
        for step in path.steps() {
            let object = value.reference();
            (value, ty) = match step {
                Step::Field(field) | Step::Current(field) => {
                    (self.load_field(&object, *field), self.program.field(*field).ty)
                }
                Step::Element(range) => {
                    let index = range
                        .as_ref()
                        .and_then(|range| self.range(range, binding))
                        .map(|range| self.bounds.subscript_in(range));
                    let array = if ty.dims > 0 { ty } else { Type::UNKNOWN };
                    (Value::Reference(self.load_element(&object, index, array)), ty.element().unwrap_or(Type::UNKNOWN))
                }
                Step::Key => (Value::Reference(self.load_key(&object, Type::UNKNOWN)), Type::UNKNOWN),
                Step::Star(links) => (Value::Reference(self.load_star(&object, links)), Type::UNKNOWN),
            };
        }
        match value {
            Value::Reference(object) if goes_deeper => {
                Value::Reference(object.map_paths(&mut |path| path.without_ranges().starred_after(1)))
            }
            Value::Int(_) | Value::Long(_) if goes_deeper => Value::Unknown,
            value => value,
        }
    }

    fn root(&mut self, root: Root, binding: &Binding) -> (Value, Type) {
        let call = binding.call;
        let method = self.program.method(call.method);
        let receiver = || call.receiver.clone().unwrap_or_else(|| Reference::to(Path::ANY));
        let object = match root {
            Root::Param(n) => {
                let n = usize::from(n);
                return (
                    call.args.get(n).cloned().unwrap_or_default(),
                    method.params.get(n).copied().unwrap_or(Type::UNKNOWN),
                );
            }
            Root::This => receiver(),
            Root::RESULT if method.name == "<init>" => receiver(),
            Root::PLAIN => Reference::to(Path::new(root)),
            Root::Fresh(n, made) => Reference::to(self.made(call.span, 256 + n, made)),
            Root::Statics => statics(),
            Root::Owned(number) => return self.owned_at_call(number, call, binding.is_in_cycle),
            Root::Outer(class) if self.shares_outer_instances(call) => self.instance_of(class),
            Root::Outer(_) => Reference { is_non_null: true, ..Reference::to(Path::ANY) },
            Root::Local(_) | Root::Any => return (Value::Unknown, Type::UNKNOWN),
        };
        (Value::Reference(object), Type::UNKNOWN)
    }

    /// Whether the callee runs on this very object, in this very class.
    fn shares_outer_instances(&self, call: &Call) -> bool {
        let is_this = call.receiver.as_ref().is_some_and(|receiver| receiver.paths == self.frame.this.paths);
        is_this
            && call.method.class == self.frame.class
            && !self.program.method(call.method).modifiers.contains(Modifiers::STATIC)
    }
}
