//! Who can hold a reference to an object: unshared fields, constant tables and confined locals.
//!
//! This analysis stands below effect inference and never uses a summary. Every answer is computed on first use, and
//! is the same whichever thread asks first.

use crate::resolve::{FieldId, MethodId, Program};
use crate::source::{FileId, Span};
use crate::syntax::VarId;

pub struct Sharing<'p> {
    program: &'p Program,
}

impl<'p> Sharing<'p> {
    pub fn new(program: &'p Program) -> Sharing<'p> {
        Sharing { program }
    }

    /// No other field, element or capture ever holds this instance field's object, unless its owner is cloned.
    /// Declared with `@Unshared`, or inferred for a private field.
    pub fn is_encapsulated(&self, field: FieldId) -> bool {
        false
    }

    /// It is encapsulated, and no code, seen or unseen, can share its object by `clone()`.
    pub fn is_unshared(&self, field: FieldId) -> bool {
        false
    }

    /// Whether a parameter, a local or the receiver of `method` may ever refer to the object of this encapsulated field.
    pub fn may_lend(&self, field: FieldId, method: MethodId) -> bool {
        true
    }

    /// A `static final` array, of any dimensions, none of whose elements change once its class is initialised.
    pub fn is_constant_table(&self, field: FieldId) -> bool {
        false
    }

    /// The local is assigned only where it is declared, with a new array or object (directly, or by a call whose
    /// result has no other reference), and up to the end of any run of `region` no other reference to that object
    /// exists, but for those of calls that borrow it. It may escape later.
    pub fn is_confined(&self, file: FileId, var: VarId, region: Span) -> bool {
        false
    }
}
