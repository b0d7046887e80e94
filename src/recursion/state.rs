//! What is known at one point of one path.

use crate::arith::linear::{Facts, Linear, Symbol};
use crate::resolve::FieldId;
use crate::syntax::{ExprId, VarId};
use std::collections::BTreeMap;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct State {
    pub slots: BTreeMap<Slot, Val>,
    pub facts: Facts,
    /// Elements whose values are known. They are the sentinels that stop a partition's scans.
    pub cells: Vec<Cell>,
    /// Pairs for which `first < second` was found false. With NaN about, this is not transitive.
    pub not_less: Vec<(Symbol, Symbol)>,
    /// A constructor is running, and no other code can have `this` yet.
    pub is_unpublished: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Slot {
    /// With the depth of its frame.
    Local(usize, VarId),
    /// What the frame at this depth returns.
    Result(usize),
    /// A field of `this`, or a static one.
    Field(FieldId),
    /// The range that a recursive call on this path was given.
    CallStart(ExprId),
    CallEnd(ExprId),
}

#[derive(Clone, Debug, PartialEq)]
pub enum Val {
    /// An integer, or 0 or 1 for a boolean. It is the value that Java holds.
    Int(Linear),
    /// A floating-point value, known only by its identity.
    Real(Symbol),
    Object(Object),
    Void,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Object {
    pub origin: Origin,
    /// As [`Kind::Length`](super::linear::Kind::Length) has it, so that a null test is a linear fact.
    pub length: Linear,
    /// Unless it is null, it is exactly an `Object[]`.
    pub holds_anything: bool,
    /// The array that it was read from, into which it can be stored again.
    pub element_of: Option<Origin>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Origin {
    This,
    /// The array that a contract lists at this position.
    Listed(usize),
    /// Null, or made by the code.
    Fresh,
    Unknown,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Cell {
    /// The position of a listed array.
    pub array: usize,
    pub index: Linear,
    pub value: Val,
    /// The code stored it, rather than read it.
    pub is_stored: bool,
}

impl State {
    pub fn is_not_less(&self, first: Symbol, second: Symbol) -> bool {
        first == second || self.not_less.contains(&(first, second))
    }

    pub fn assuming(mut self, form: Linear) -> State {
        self.facts.assume(form);
        self
    }
}

impl Val {
    pub fn constant(value: i128) -> Val {
        Val::Int(Linear::constant(value))
    }

    pub fn int(&self) -> Option<&Linear> {
        match self {
            Val::Int(value) => Some(value),
            _ => None,
        }
    }

    pub fn object(&self) -> Option<&Object> {
        match self {
            Val::Object(object) => Some(object),
            _ => None,
        }
    }

    /// An integer's value or an object's length.
    pub fn number(&self) -> Option<&Linear> {
        self.int().or(self.object().map(|object| &object.length))
    }

    /// The symbol that a number is, by which comparisons remember it.
    pub fn identity(&self) -> Option<Symbol> {
        match self {
            Val::Real(symbol) => Some(*symbol),
            _ => self.int()?.as_symbol(),
        }
    }

    pub fn is_this(&self) -> bool {
        self.object().is_some_and(|object| object.origin == Origin::This)
    }
}

impl Object {
    pub fn new(origin: Origin, length: Linear) -> Object {
        Object { origin, length, holds_anything: false, element_of: None }
    }

    pub fn this() -> Object {
        Object::new(Origin::This, Linear::constant(0))
    }

    pub fn null() -> Object {
        Object { holds_anything: true, ..Object::new(Origin::Fresh, Linear::constant(-1)) }
    }
}
