//! The symbolic machine: its frames, its symbols, and the events from which proofs are read.
//!
//! A step maps one state to all its successors. Once the machine has given up there are none, and the events are
//! incomplete, so a proof must look at [`Machine::has_given_up`] first.

use super::fields::Invariant;
use super::ranges::Extent;
use super::state::{Object, Origin, Slot, State, Val};
use crate::arith::linear::{Budget, Facts, Kind, Linear, Symbol};
use crate::resolve::{Body, ClassId, MethodId, Program, Type, Typed};
use crate::source::FileId;
use crate::syntax::{ExprId, MethodDecl, Primitive, Unit, VarId};
use rustc_hash::FxHashMap;

/// The steps that one statement or expression costs, beside its proofs.
const NODE_STEPS: usize = 4;

/// A method that writes nothing and reads no element that any code writes.
#[derive(Clone, Copy, Debug)]
pub struct Harmless {
    pub may_throw: bool,
    pub ends: bool,
}

/// Tells which methods are harmless, so that they need not be followed.
pub type Oracle<'a> = &'a dyn Fn(MethodId) -> Option<Harmless>;

pub struct Machine<'a> {
    pub program: &'a Program,
    pub budget: &'a Budget,
    pub goal: Goal<'a>,
    pub events: Vec<Event>,
    pub frames: Vec<Frame>,
    /// A virtual call on `this` was followed as if its class were exactly the method's.
    pub needs_exact_class: bool,
    /// The method scans for an element that stops it, so cells are worth their cost.
    pub tracks_cells: bool,
    /// The quotient of a form by a constant, rounded down, so that two equal divisions give one symbol.
    pub quotients: FxHashMap<(Linear, i64), Symbol>,
    symbols: u32,
}

#[derive(Clone, Copy)]
pub enum Goal<'a> {
    /// The fields keep an invariant.
    Fields(&'a Invariant),
    /// The calls of `method` to itself are events. Other calls that cannot be followed end the proof.
    Recursion { method: MethodId, extent: Option<Extent>, harmless: Oracle<'a> },
}

pub struct Frame {
    pub file: FileId,
    pub method: MethodId,
    pub this: Option<Object>,
}

pub enum Event {
    Throws(State),
    /// Other code may look at `this`.
    Observed(State),
    MayNotEnd,
    /// A write to something that is neither a local, an element nor new.
    Writes,
    Touches(Touch),
    Recurses(SelfCall),
}

/// An access to the elements from `start` up to but not including `end`.
pub struct Touch {
    pub facts: Facts,
    pub origin: Origin,
    pub ty: Type,
    pub start: Linear,
    pub end: Linear,
    pub is_write: bool,
}

pub struct SelfCall {
    pub state: State,
    pub call: ExprId,
    pub args: Vec<Val>,
    pub is_on_this: bool,
}

/// Each way that an expression can complete.
pub type Outcomes<T = Val> = Vec<(State, T)>;

impl<'a> Machine<'a> {
    pub fn new(program: &'a Program, budget: &'a Budget, goal: Goal<'a>) -> Machine<'a> {
        Machine {
            program,
            budget,
            goal,
            events: Vec::new(),
            frames: Vec::new(),
            needs_exact_class: false,
            tracks_cells: false,
            quotients: FxHashMap::default(),
            symbols: 0,
        }
    }

    pub fn has_given_up(&self) -> bool {
        self.budget.is_spent()
    }

    pub fn give_up<T: Default>(&self) -> T {
        self.budget.spend(usize::MAX);
        T::default()
    }

    /// Pays for one node, and tells whether to go on.
    pub fn step(&self) -> bool {
        self.budget.spend(NODE_STEPS);
        !self.has_given_up()
    }

    pub fn frame(&self) -> &Frame {
        &self.frames[self.frames.len() - 1]
    }

    pub fn class(&self) -> ClassId {
        self.frame().method.class
    }

    pub fn unit(&self) -> &'a Unit {
        self.program.unit(self.frame().file)
    }

    pub fn typed(&self) -> &'a Typed {
        self.program.typed(self.frame().file)
    }

    pub fn local(&self, var: VarId) -> Slot {
        Slot::Local(self.frames.len(), var)
    }

    /// The declaration of a method whose text says all that it does.
    pub fn source_of(&self, method: MethodId) -> Option<(FileId, &'a MethodDecl)> {
        let Body::Source(file, decl) = self.program.method(method).body else { return None };
        let (unit, decl) = (self.program.unit(file), &self.program.unit(file)[decl]);
        let says_all = !self.program.class(method.class).is_generated_into && !unit.lombok.checks_parameters(decl);
        (decl.body.is_some() && says_all).then_some((file, decl))
    }

    pub fn symbol(&mut self, kind: Kind) -> Symbol {
        self.symbols += 1;
        Symbol { id: self.symbols, kind }
    }

    pub fn unknown_number(&mut self, kind: Kind) -> Linear {
        Linear::symbol(self.symbol(kind))
    }

    /// Any value of the type.
    pub fn unknown(&mut self, ty: Type) -> Val {
        match ty.primitive() {
            Some(Primitive::Float | Primitive::Double) => Val::Real(self.symbol(Kind::Long)),
            Some(Primitive::Long) => Val::Int(self.unknown_number(Kind::Long)),
            Some(_) => Val::Int(self.unknown_number(Kind::Int)),
            None if ty.is_reference() => Val::Object(Object::new(Origin::Unknown, self.unknown_number(Kind::Length))),
            None => Val::Void,
        }
    }

    pub fn proves(&self, state: &State, form: &Linear) -> bool {
        state.facts.proves(form, self.budget)
    }

    /// The state in which `form` is not negative, unless there is none.
    pub fn provided(&self, state: State, form: Linear) -> Option<State> {
        (!self.proves(&state, &(&-&form - 1))).then(|| state.assuming(form))
    }

    /// Java throws unless no form is negative. Returns the state in which it did not.
    pub fn require(&mut self, mut state: State, forms: &[Linear]) -> Option<State> {
        for form in forms {
            if self.proves(&state, form) {
                state.facts.assume(form.clone());
            } else {
                self.events.push(Event::Throws(state.clone().assuming(&-form - 1)));
                state = self.provided(state, form.clone())?;
            }
        }
        Some(state)
    }

    pub fn may_throw(&mut self, state: &State) {
        self.events.push(Event::Throws(state.clone()));
    }

    /// Runs code of which nothing is known, and which gives a value of type `ty`.
    pub fn call_out(&mut self, mut state: State, ty: Type) -> Outcomes {
        let Goal::Fields(invariant) = self.goal else { return self.give_up() };
        if !state.is_unpublished {
            self.events.push(Event::Observed(state.clone()));
            invariant.reestablish(self, &mut state);
        }
        self.may_throw(&state);
        vec![(state, self.unknown(ty))]
    }

    /// The states after a use of `class` that may start its initialiser.
    pub fn initialise(&mut self, state: State, class: ClassId) -> Vec<State> {
        let program = self.program;
        let has_begun =
            |each| self.frames.iter().any(|frame| superclasses(program, frame.method.class).any(|c| c == each));
        let runs_code = |each| program.class(each).has_static_initialiser || program.class(each).is_incomplete;
        if superclasses(program, class).any(|each| runs_code(each) && !has_begun(each)) {
            return self.call_out(state, Type::INT).into_iter().map(|outcome| outcome.0).collect();
        }
        vec![state]
    }

    /// Continues each outcome.
    pub fn then<A, B>(&mut self, outcomes: Vec<A>, mut next: impl FnMut(&mut Self, A) -> Vec<B>) -> Vec<B> {
        outcomes.into_iter().flat_map(|outcome| next(self, outcome)).collect()
    }
}

/// The class itself comes first.
pub fn superclasses(program: &Program, class: ClassId) -> impl Iterator<Item = ClassId> + '_ {
    const DEEPER_THAN_ANY: usize = 64;
    std::iter::successors(Some(class), |&each| program.class(each).superclass).take(DEEPER_THAN_ANY)
}
