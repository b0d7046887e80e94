//! What the names and expressions of one file mean.

use super::model::*;
use super::ty::Ty;
use crate::syntax::{ClassIx, ExprId, FieldIx, Literal, MethodIx, TypeIx, Unit, VarId};
use la_arena::Idx;
use rustc_hash::FxHashMap;
use std::num::NonZeroU32;

/// What a `Name`, `Field`, `This`, `Super` or `Type` expression refers to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Meaning {
    Local(VarId),
    /// For a simple name of an instance field, `of` is the enclosing class whose instance holds it; otherwise `None`.
    Field {
        field: FieldId,
        of: Option<ClassId>,
    },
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
#[derive(Default)]
pub struct Typed {
    exprs: Vec<ExprEntry>,
    meanings: Vec<Meaning>,
    callees: Vec<Callee>,
    constants: Vec<Literal>,
    pub(super) var_types: Vec<Type>,
    /// The types of the variables that have type arguments.
    pub(super) generic_vars: FxHashMap<VarId, Ty>,
    pub(super) type_refs: Vec<Type>,
    /// The uses of each variable in turn, and where those of each begin.
    uses: Vec<ExprId>,
    use_starts: Vec<u32>,
    reassigned: Vec<bool>,
    first_class: u32,
    pub(super) methods: Vec<MethodId>,
    pub(super) fields: Vec<FieldId>,
    pub(super) calls: usize,
    pub(super) unresolved_calls: usize,
    /// Each with the constructor that it calls.
    pub(super) anonymous_constructors: FxHashMap<ClassId, (Method, MethodId)>,
    /// The interfaces that lambdas and method references implement; `None` for one that is not known.
    pub(super) lambda_targets: Vec<Option<ClassId>>,
}

#[derive(Clone, Copy)]
struct ExprEntry {
    ty: Type,
    detail: Detail,
    /// One more than its place in `constants`.
    constant: Option<NonZeroU32>,
}

#[derive(Clone, Copy)]
enum Detail {
    None,
    Local(VarId),
    Meaning { at: u32, has_hidden_cast: bool },
    Callees { at: u32, count: u16, has_hidden_cast: bool },
}

impl Typed {
    /// The erasure of the static type, before any conversion that its context applies. A lambda, a method reference
    /// and an array initialiser have their target's type.
    pub fn type_of(&self, expr: ExprId) -> Type {
        self.exprs[place(expr)].ty
    }

    pub fn var_type(&self, var: VarId) -> Type {
        self.var_types[place(var)]
    }

    pub fn type_ref(&self, ty: TypeIx) -> Type {
        self.type_refs[place(ty)]
    }

    pub fn meaning(&self, expr: ExprId) -> Meaning {
        match self.exprs[place(expr)].detail {
            Detail::Local(var) => Meaning::Local(var),
            Detail::Meaning { at, .. } => self.meanings[at as usize],
            _ => Meaning::Unknown,
        }
    }

    /// One callee where the choice is certain, all that may be chosen where it is not, and none where the call may
    /// name something unseen. `clone()` on an array is `Object.clone`. For `new` with a body it is the anonymous
    /// class's constructor.
    pub fn callees(&self, expr: ExprId) -> &[Callee] {
        match self.exprs[place(expr)].detail {
            Detail::Callees { at, count, .. } => &self.callees[at as usize..][..count.into()],
            _ => &[],
        }
    }

    /// The value of a constant expression, in its own type; `byte` and `short` give `Int`.
    pub fn constant(&self, expr: ExprId) -> Option<Literal> {
        self.exprs[place(expr)].constant.map(|after| self.constants[after.get() as usize - 1])
    }

    /// Whether javac may add a cast here, as the declared type of the field or result is a type variable or an array of one.
    pub fn has_hidden_cast(&self, expr: ExprId) -> bool {
        matches!(
            self.exprs[place(expr)].detail,
            Detail::Meaning { has_hidden_cast: true, .. } | Detail::Callees { has_hidden_cast: true, .. }
        )
    }

    /// Every `Name` expression that refers to the variable, in source order. That includes one in a local class whose
    /// meaning is unknown because an unseen field may shadow the variable.
    pub fn uses(&self, var: VarId) -> &[ExprId] {
        &self.uses[self.use_starts[place(var)] as usize..self.use_starts[place(var) + 1] as usize]
    }

    /// Whether the variable is assigned anywhere but in its declaration.
    pub fn is_reassigned(&self, var: VarId) -> bool {
        self.reassigned[place(var)]
    }

    pub fn class(&self, decl: ClassIx) -> ClassId {
        ClassId(self.first_class + place(decl) as u32)
    }

    pub fn method(&self, decl: MethodIx) -> MethodId {
        self.methods[place(decl)]
    }

    pub fn field(&self, decl: FieldIx) -> FieldId {
        self.fields[place(decl)]
    }

    /// How many method and constructor calls the file has, and for how many no declaration was found.
    pub fn call_counts(&self) -> (usize, usize) {
        (self.calls, self.unresolved_calls)
    }
}

/// Filling the tables.
impl Typed {
    pub(super) fn new(unit: &Unit, first_class: u32) -> Typed {
        let class = ClassId(first_class);
        Typed {
            exprs: vec![ExprEntry { ty: Type::UNKNOWN, detail: Detail::None, constant: None }; unit.exprs.len()],
            var_types: vec![Type::UNKNOWN; unit.vars.len()],
            type_refs: vec![Type::UNKNOWN; unit.types.len()],
            methods: vec![MethodId { class, index: 0 }; unit.methods.len()],
            fields: vec![FieldId { class, index: 0 }; unit.fields.len()],
            first_class,
            ..Typed::default()
        }
    }

    pub(super) fn set_type(&mut self, expr: ExprId, ty: Type) {
        self.exprs[place(expr)].ty = ty;
    }

    pub(super) fn set_meaning(&mut self, expr: ExprId, meaning: Meaning, has_hidden_cast: bool) {
        self.exprs[place(expr)].detail = match meaning {
            Meaning::Local(var) => Detail::Local(var),
            _ => {
                self.meanings.push(meaning);
                Detail::Meaning { at: self.meanings.len() as u32 - 1, has_hidden_cast }
            }
        };
    }

    pub(super) fn set_callees(&mut self, expr: ExprId, callees: &[Callee], has_hidden_cast: bool) {
        let count = u16::try_from(callees.len()).unwrap_or(0);
        self.exprs[place(expr)].detail = Detail::Callees { at: self.callees.len() as u32, count, has_hidden_cast };
        self.callees.extend_from_slice(callees);
    }

    pub(super) fn set_constant(&mut self, expr: ExprId, value: Option<Literal>) {
        if let Some(value) = value {
            self.constants.push(value);
            self.exprs[place(expr)].constant = NonZeroU32::new(self.constants.len() as u32);
        }
    }

    pub(super) fn finish(mut self, unit: &Unit, mut uses: Vec<(VarId, ExprId)>) -> Typed {
        uses.sort_unstable_by_key(|&(var, expr)| (place(var), unit[expr].span.start));
        let start = |var: usize| uses.partition_point(|&(used, _)| place(used) < var) as u32;
        self.use_starts = (0..=unit.vars.len()).map(start).collect();
        self.uses = uses.iter().map(|&(_, expr)| expr).collect();
        let is_assigned = |var| self.uses(var).iter().any(|&at| unit.assignment_to(at).is_some());
        self.reassigned = unit.vars.iter().map(|(var, _)| is_assigned(var)).collect();
        self.meanings.shrink_to_fit();
        self.callees.shrink_to_fit();
        self.constants.shrink_to_fit();
        self.lambda_targets.sort_unstable();
        self.lambda_targets.dedup();
        self
    }
}

/// The position of a node in its arena.
pub(super) fn place<T>(id: Idx<T>) -> usize {
    id.into_raw().into_u32() as usize
}
