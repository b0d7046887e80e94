//! What the names and expressions of one file mean.

use super::model::*;
use crate::syntax::{ClassIx, ExprId, FieldIx, Literal, MethodIx, TypeIx, VarId};

/// What a `Name`, `Field`, `This`, `Super` or `Type` expression refers to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Meaning {
    Local(VarId),
    /// For a simple name of an instance field, `of` is the enclosing class whose instance holds it; otherwise `None`.
    Field { field: FieldId, of: Option<ClassId> },
    ArrayLength,
    /// `this`, `super` or a qualified form: the instance of this lexically enclosing class.
    This(ClassId),
    Type(Type),
    Package,
    Unknown,
}

/// The declaration that a `Call`, `New`, `ConstructorCall` or `MethodRef` names.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Callee {
    pub method: MethodId,
    pub dispatch: Dispatch,
    /// The trailing arguments are packed into a new array.
    pub packs_varargs: bool,
    /// For an unqualified call of an instance method, the enclosing class whose instance receives it.
    pub of: Option<ClassId>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dispatch {
    Static,
    /// A constructor, a private method or a `super` call.
    Direct,
    Virtual,
}

/// Side tables for one file.
pub struct Typed {}

impl Typed {
    /// The erasure of the static type, before any conversion that its context applies. A lambda, a method reference
    /// and an array initialiser have their target's type.
    pub fn type_of(&self, expr: ExprId) -> Type {
        todo!()
    }

    pub fn var_type(&self, var: VarId) -> Type {
        todo!()
    }

    pub fn type_ref(&self, ty: TypeIx) -> Type {
        todo!()
    }

    pub fn meaning(&self, expr: ExprId) -> Meaning {
        todo!()
    }

    /// One callee where the choice is certain, all that may be chosen where it is not, and none where the call may
    /// name something unseen. `clone()` on an array is `Object.clone`. For `new` with a body it is the anonymous
    /// class's constructor.
    pub fn callees(&self, expr: ExprId) -> &[Callee] {
        todo!()
    }

    /// The value of a constant expression, in its own type; `byte` and `short` give `Int`.
    pub fn constant(&self, expr: ExprId) -> Option<Literal> {
        todo!()
    }

    /// Whether javac may add a cast here, as the declared type of the field or result is a type variable or an array of one.
    pub fn has_hidden_cast(&self, expr: ExprId) -> bool {
        todo!()
    }

    /// Every `Name` expression that refers to the variable, in source order.
    pub fn uses(&self, var: VarId) -> &[ExprId] {
        todo!()
    }

    pub fn class(&self, decl: ClassIx) -> ClassId {
        todo!()
    }

    pub fn method(&self, decl: MethodIx) -> MethodId {
        todo!()
    }

    pub fn field(&self, decl: FieldIx) -> FieldId {
        todo!()
    }

    /// How many method and constructor calls the file has, and for how many no declaration was found.
    pub fn call_counts(&self) -> (usize, usize) {
        todo!()
    }
}
