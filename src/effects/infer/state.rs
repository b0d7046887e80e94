//! What is known at one point of the code.

use super::Walker;
use super::rare::Gate;
use crate::arith::cover::Filled;
use crate::arith::path::{Path, Step};
use crate::arith::poly::{Atom, Interval, LENGTH_MAX, Poly};
use crate::effects::summary::{Reference, Value};
use crate::flow::induction::is_int;
use crate::resolve::Type;
use crate::syntax::{Primitive, VarId};
use rustc_hash::FxHashMap;

/// Each list forgets its oldest entry past this length.
const MAX_REMEMBERED: usize = 12;
/// Every branch copies the state, so code with more changing integers and references than this in scope counts as unknown.
const MAX_VARIABLES: usize = 512;

#[derive(Clone, Default)]
pub(super) struct State {
    pub is_dead: bool,
    /// A call in the method's own cycle may have been made.
    pub has_recursed: bool,
    /// The locals that are assigned more than once. One that is missing has no value yet.
    pub vars: FxHashMap<VarId, Value>,
    pub non_null_vars: Vec<VarId>,
    pub non_null: Vec<Path>,
    /// Amounts that are not negative here.
    pub facts: Vec<Poly>,
    /// Values, `int` or `long`, that are not zero here.
    pub non_zero: Vec<Poly>,
    /// Places whose latest value is known: the object, the step to the place, and the value.
    pub stored: Vec<(Path, Step, Value)>,
    /// For each place that a trace watches, what has certainly been written.
    pub filled: Vec<Filled>,
    /// The ways into rare code that control has certainly taken, outermost first.
    pub gates: Vec<Gate>,
}

impl State {
    pub fn dead() -> State {
        State { is_dead: true, ..State::default() }
    }
}

pub(super) fn remember<T: PartialEq>(list: &mut Vec<T>, item: T) {
    if !list.contains(&item) {
        if list.len() == MAX_REMEMBERED {
            list.remove(0);
        }
        list.push(item);
    }
}

impl Walker<'_, '_> {
    /// Leaves the current point dead.
    pub(super) fn take_state(&mut self) -> State {
        std::mem::replace(&mut self.state, State::dead())
    }

    /// Lets control reach the current point from `other` as well.
    pub(super) fn join(&mut self, other: State) {
        if other.is_dead {
            return;
        }
        if self.state.is_dead {
            self.state = other;
            return;
        }
        let cursors = self.join_filled(&other);
        let mut vars: Vec<_> =
            other.vars.into_iter().filter(|(var, value)| self.state.vars.get(var) != Some(value)).collect();
        vars.sort_unstable_by_key(|entry| entry.0);
        for (var, value) in vars {
            let joined = match self.state.vars.remove(&var) {
                Some(known) => self.join_values(&known, &value),
                None => value,
            };
            self.state.vars.insert(var, joined);
        }
        self.fill_to_cursors(&cursors);
        self.state.has_recursed |= other.has_recursed;
        let shared = self.state.gates.iter().zip(&other.gates).take_while(|(own, others)| own == others).count();
        self.state.gates.truncate(shared);
        self.state.non_null_vars.retain(|var| other.non_null_vars.contains(var));
        self.state.non_null.retain(|path| other.non_null.contains(path));
        self.state.facts.retain(|fact| other.facts.contains(fact));
        self.state.non_zero.retain(|value| other.non_zero.contains(value));
        self.state.stored.retain(|place| other.stored.contains(place));
    }

    pub(super) fn join_values(&mut self, a: &Value, b: &Value) -> Value {
        match (a, b) {
            (Value::Int(a), Value::Int(b)) if a != b => {
                let (a, b) = (self.bounds.interval(a).wrapped(), self.bounds.interval(b).wrapped());
                Value::Int(self.bounds.within(Interval { lo: a.lo.min(b.lo), hi: a.hi.max(b.hi) }))
            }
            _ => a.join(b),
        }
    }

    pub(super) fn read_local(&mut self, var: VarId) -> Value {
        let mut value = match self.state.vars.get(&var).or_else(|| self.frame.fixed.get(&var)) {
            Some(value) => value.clone(),
            None => {
                let value = self.entry_value(var);
                let value = self.named(value, self.view().typed.var_type(var));
                self.frame.fixed.insert(var, value.clone());
                value
            }
        };
        if let Value::Reference(reference) = &mut value {
            reference.is_non_null |= self.state.non_null_vars.contains(&var);
        }
        value
    }

    pub(super) fn write_local(&mut self, var: VarId, value: Value) {
        let ty = self.view().typed.var_type(var);
        let value = self.named(value, ty);
        self.state.non_null_vars.retain(|known| *known != var);
        let is_untracked = matches!(ty.primitive(), Some(Primitive::Boolean | Primitive::Float | Primitive::Double));
        if is_untracked || !self.view().is_reassigned(var) {
            self.frame.fixed.insert(var, value);
        } else if self.state.vars.len() < MAX_VARIABLES || self.state.vars.contains_key(&var) {
            self.state.vars.insert(var, value);
        } else {
            let cause = self.cause(self.view().unit[var].name_span);
            self.note_cap("changing locals", &cause);
            self.unknown(&cause);
        }
    }

    /// Gives an unknown integer or length an atom, so that two reads of a variable are seen to agree.
    fn named(&mut self, value: Value, ty: Type) -> Value {
        match value {
            Value::Reference(mut array) if ty.dims > 0 && array.length.is_none() && array.definite().is_none() => {
                array.length = Some(self.bounds.within(Interval { lo: 0, hi: LENGTH_MAX }));
                Value::Reference(array)
            }
            Value::Unknown if ty.is_reference() => self.named(Value::Reference(Reference::to(Path::ANY)), ty),
            Value::Unknown if ty == Type::of(Primitive::Long) => Value::Long(self.bounds.within(Interval::INT)),
            Value::Unknown => self.any_value(ty),
            known => known,
        }
    }

    pub(super) fn any_value(&mut self, ty: Type) -> Value {
        match ty.primitive() {
            Some(primitive) if is_int(ty) => Value::Int(self.bounds.within(interval_of(primitive))),
            None if ty.is_reference() => Value::Reference(Reference::to(Path::ANY)),
            _ => Value::Unknown,
        }
    }

    /// What the variable or field at a definite path held on entry.
    pub(super) fn value_at(&mut self, path: Path, ty: Type) -> Value {
        match ty.primitive() {
            Some(Primitive::Int) => Value::Int(Poly::atom(Atom::Value(path))),
            Some(Primitive::Long) => Value::Long(Poly::atom(Atom::Value(path))),
            Some(_) => self.any_value(ty),
            None => Value::Reference(Reference::to(path)),
        }
    }

    pub(super) fn forget(&mut self, vars: &[VarId]) {
        vars.iter().for_each(|&var| self.write_local(var, Value::Unknown));
    }
}

pub(super) fn interval_of(primitive: Primitive) -> Interval {
    match primitive {
        Primitive::Byte => Interval { lo: -128, hi: 127 },
        Primitive::Short => Interval { lo: -32768, hi: 32767 },
        Primitive::Char => Interval { lo: 0, hi: 65535 },
        _ => Interval::INT,
    }
}
