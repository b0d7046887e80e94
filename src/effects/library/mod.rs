//! What the JDK's methods do, from the data files beside this module.
//!
//! An entry describes the JDK's own implementation on a receiver of exactly the class it is listed under. No listed
//! method does input or output, depends on its thread, or fails to end, unless its entry says so.

use crate::resolve::{ClassId, MethodId, Program};

#[derive(Clone, Debug, Default)]
pub struct Entry {
    pub reads: Vec<Target>,
    /// A write includes the read. A constructor's writes to its own object are left out.
    pub writes: Vec<Target>,
    /// It returns normally whenever `needs` hold and the receiver is not null.
    pub is_total: bool,
    pub needs: Vec<Need>,
    /// Arguments whose own methods it calls. The entry holds only if each is null or has exactly its parameter's class.
    pub exact: Vec<Subject>,
    /// Arguments on which it calls `hashCode`, `equals`, `compareTo` or `toString`. The entry holds only if each is
    /// null, a `String` or a box.
    pub plain: Vec<Subject>,
    /// Subjects that it stores, or that its result refers to (a view, an iterator).
    pub keeps: Vec<Subject>,
    pub returns: Returns,
    pub behaviour: Behaviour,
    /// About how many simple operations a call takes, beside one for each element in an `Elements` target.
    pub cost: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Subject {
    Receiver,
    Argument(usize),
}

#[derive(Clone, Debug)]
pub enum Target {
    /// All of a JDK object's own state, its private arrays and nodes included.
    Instance(Subject),
    /// An array's elements, or a list's slots, from the first amount up to but not including the second.
    Elements(Subject, Amount, Amount),
}

/// A sum of `int` arguments, lengths and a constant.
#[derive(Clone, Debug, Default)]
pub struct Amount {
    pub constant: i64,
    pub terms: Vec<(i64, Quantity)>,
}

#[derive(Clone, Copy, Debug)]
pub enum Quantity {
    Argument(usize),
    /// Of an array or a `String`, or the size of a list.
    Length(Subject),
}

#[derive(Clone, Debug)]
pub enum Need {
    NonNull(Subject),
    /// In exact arithmetic.
    NonNegative(Amount),
}

#[derive(Clone, Debug, Default)]
pub enum Returns {
    /// Anything of its type.
    #[default]
    Unknown,
    /// Not null, and of exactly the declared class, but perhaps shared.
    Exact,
    /// A new object of exactly the declared class, or a new array, with this length where one is given.
    Fresh(Option<Amount>),
    Subject(Subject),
    /// The list slot at this index.
    Element(Amount),
    /// An `int` of exactly this value.
    Amount(Amount),
    /// An `int` from the first amount to the second, both included.
    Between(Amount, Amount),
    /// The smaller or larger of two `int` arguments.
    Min,
    Max,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Behaviour {
    #[default]
    Plain,
    InputOutput,
    Synchronises,
    ThreadBound,
}

/// The entry for `method` when it runs on an object of exactly class `receiver`; for a static method or a constructor,
/// `receiver` is the declaring class. An entry that is not `Plain` is also found for subclasses.
pub fn lookup(program: &Program, receiver: ClassId, method: MethodId) -> Option<&'static Entry> {
    None
}

/// Whether objects of exactly this class never change, as far as a program can tell: `String`, the boxes, `BigInteger`.
pub fn is_immutable(program: &Program, class: ClassId) -> bool {
    false
}
