//! What the JDK's methods do, from the data files beside this module.
//!
//! An entry describes the JDK's own implementation on a receiver of exactly the class it is listed under. No listed
//! method does input or output, depends on its thread, or fails to end, unless its entry says so.
//!
//! A collection holds only what the steps of entries have stored in it. An array that an entry with no steps writes may
//! then hold anything. The format of the files is in `docs/library-summaries.md`.

mod catalogue;
mod parse;
mod steps;
#[cfg(test)]
mod tests;
#[cfg(test)]
mod trials;

pub use steps::{Held, Hook, Service, Shown, Source, Step, Term};

use crate::resolve::{Base, ClassId, Method, MethodId, Origin, Program, Type};
use crate::syntax::Modifiers;
use catalogue::Listed;
use parse::Line;

#[derive(Clone, Debug, PartialEq, Default)]
pub struct Entry {
    pub reads: Vec<Target>,
    /// A write includes the read. A constructor's writes to its own object are left out.
    pub writes: Vec<Target>,
    pub overwrites: Overwrites,
    /// It returns normally whenever `needs` hold and the receiver is not null.
    pub is_total: bool,
    /// As `is_total`, but only where its two array arguments have one primitive array type.
    pub is_total_on_like_arrays: bool,
    /// A small argument can keep it busy for ages, as an exponent or a regular expression can.
    pub is_unbounded: bool,
    /// Enough for it to return, but it may return without them too.
    pub needs: Vec<Need>,
    /// Arguments whose own methods it calls. The entry holds only if each is null or has exactly its parameter's class.
    pub exact: Vec<Subject>,
    /// Arguments whose methods it calls. The entry holds only if each is null, a `String` or a box. If the receiver is
    /// listed, the entry holds only for one that the analysed code created, and so set up through these entries alone.
    pub plain: Vec<Subject>,
    /// Subjects that it stores, or that its result refers to (a view, an iterator).
    pub keeps: Vec<Subject>,
    pub steps: Vec<Step>,
    pub returns: Returns,
    pub behaviour: Behaviour,
    /// About how many simple operations a call takes, beside one for each element in an `Elements` target.
    pub cost: u32,
    /// The cost and the steps are those for each element of a collection or a stream.
    pub is_per_element: bool,
    /// It reads or writes an argument through the methods of an interface.
    pub takes_collection: bool,
}

/// When a call that returns has replaced all of what it `writes`, whatever that held.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Overwrites {
    #[default]
    Never,
    Always,
    /// Where its first argument is 0.
    GivenZero,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Subject {
    Receiver,
    Argument(usize),
}

#[derive(Clone, Debug, PartialEq)]
pub enum Target {
    /// All of a JDK object's own state, its private arrays and nodes included.
    Instance(Subject),
    /// An array's elements, or a list's slots, from the first amount up to but not including the second.
    /// From 0 to 0, it stands for a list's size, which only a write to the `Instance` changes.
    Elements(Subject, Amount, Amount),
}

/// A sum of `int` arguments, lengths and a constant.
#[derive(Clone, Debug, PartialEq, Default)]
pub struct Amount {
    pub constant: i64,
    pub terms: Vec<(i64, Quantity)>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Quantity {
    Argument(usize),
    /// Of an array or a `String`, or the size of a list.
    Length(Subject),
}

#[derive(Clone, Debug, PartialEq)]
pub enum Need {
    NonNull(Subject),
    /// In exact arithmetic.
    NonNegative(Amount),
}

#[derive(Clone, Debug, PartialEq, Default)]
pub enum Returns {
    /// Anything of its type.
    #[default]
    Unknown,
    /// Not null, and of exactly the declared class, but perhaps shared.
    Exact,
    /// A new object of exactly the declared class, or a new array, with this length where one is given.
    /// An array of references may be of a subtype of the declared type.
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
    /// Null or one of these.
    OneOf(Term),
    /// A function, a stream or a collector that holds the call's operands. The entry says what running it does. Its
    /// operands are those of the call, followed by so many of its own.
    Function(usize, Box<Entry>),
}

/// A method that is not `Plain` may also do anything that unknown code may, whatever the rest of its entry says. But
/// one that synchronises and names what it reads or writes does no more than that, on an object of exactly its class.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Behaviour {
    #[default]
    Plain,
    InputOutput,
    Synchronises,
    ThreadBound,
}

impl Entry {
    /// Whether it may run other code, or give an object that stands for another.
    pub fn is_higher_order(&self) -> bool {
        self.takes_collection
            || matches!(self.returns, Returns::Function(..))
            || self.steps.iter().any(|step| !matches!(step, Step::Stores(..)))
    }
}

/// The entry for `method` when it runs on an object of exactly class `receiver`; for a static method or a constructor,
/// `receiver` is the declaring class. An entry that is not `Plain`, or that is marked `inherited`, is also
/// found for subclasses that do not override the method.
///
/// It gives only entries that an analysis can use without following their steps.
pub fn lookup(program: &Program, receiver: ClassId, method: MethodId) -> Option<&'static Entry> {
    let is_on_any_class = program.class(receiver).modifiers.contains(Modifiers::ABSTRACT)
        && !program.method(method).modifiers.intersects(Modifiers::STATIC | Modifiers::FINAL)
        && program.method(method).name != "<init>";
    let holds = |entry: &&Entry| !is_on_any_class || entry.behaviour != Behaviour::Plain;
    own_entry(program, receiver, method).filter(holds).filter(|entry| !entry.is_higher_order())
}

/// As [`lookup`], for every entry. An interface stands for the JDK's own implementations that entries give or that a
/// guard accepts.
pub fn model(program: &Program, receiver: ClassId, method: MethodId) -> Option<&'static Entry> {
    let shared = || family_entry(program, receiver, method).filter(|_| is_collection(program, receiver));
    own_entry(program, receiver, method).or_else(shared)
}

/// The entry that holds for all known collections of this static class.
pub fn family_entry(program: &Program, class: ClassId, method: MethodId) -> Option<&'static Entry> {
    let called = program.method(method);
    interfaces_of(program, class).find_map(|interface| {
        let mut lines = catalogue::interface(&program.class(interface).binary_name)?.lines(&called.name);
        lines.find(|line| fits(program, line, called)).map(|line| &line.entry)
    })
}

/// Whether this is one of the known collections, maps and entries, or one of their interfaces.
pub fn is_collection(program: &Program, class: ClassId) -> bool {
    let info = program.class(class);
    info.origin == Origin::Jdk
        && (catalogue::interface(&info.binary_name).is_some() || listed(program, class).is_some_and(|it| it.is_known))
}

/// The interfaces of the known collections that the class has, the most specific first.
pub fn interfaces_of(program: &Program, class: ClassId) -> impl Iterator<Item = ClassId> {
    let all = catalogue::interfaces().filter_map(|name| program.find_class(name));
    all.filter(move |&interface| {
        program.class(interface).origin == Origin::Jdk && program.is_subclass(class, interface)
    })
}

fn own_entry(program: &Program, receiver: ClassId, method: MethodId) -> Option<&'static Entry> {
    let called = program.method(method);
    let is_virtual = called.name != "<init>" && !called.modifiers.intersects(Modifiers::STATIC | Modifiers::FINAL);
    let implementation = if is_virtual { program.implementation(receiver, method) } else { Some(method) };
    let implementor = implementation.unwrap_or(method).class;
    if !is_jdk(program, implementor) {
        return None;
    }
    let line_in = |class| listed(program, class)?.lines(&called.name).find(|line| fits(program, line, called));
    // The classes behind an interface or an abstract class may override what it inherits.
    let is_concrete = !program.class(receiver).modifiers.contains(Modifiers::ABSTRACT) || !is_jdk(program, receiver);
    let is_settled = is_concrete || !is_virtual || program.is_jdk_class(receiver, "java.lang.Enum");
    let inherited = || line_in(implementation?.class).filter(|line| line.is_inherited && is_settled);
    match line_in(receiver).or_else(inherited) {
        Some(line) if line.calls.is_some_and(|name| is_overridden(program, implementor, name)) => None,
        Some(line) => Some(&line.entry),
        None => barrier(program, receiver, called),
    }
}

/// Whether objects of exactly this class never change, as far as a program can tell: `String`, the boxes, `BigInteger`.
pub fn is_immutable(program: &Program, class: ClassId) -> bool {
    listed(program, class).is_some_and(|listed| listed.is_immutable)
}

/// The nearest entry that is not `Plain`, in the class or above it.
fn barrier(program: &Program, receiver: ClassId, called: &Method) -> Option<&'static Entry> {
    let mut classes = vec![receiver];
    let mut next = 0;
    while let Some(&class) = classes.get(next) {
        let lines = listed(program, class).into_iter().flat_map(|it| it.lines(&called.name).chain(it.lines("*")));
        let mut barriers = lines.filter(|line| line.entry.behaviour != Behaviour::Plain);
        if let Some(line) = barriers.find(|line| fits(program, line, called)) {
            return Some(&line.entry);
        }
        let class = program.class(class);
        for &supertype in class.superclass.iter().chain(&class.interfaces) {
            if !classes.contains(&supertype) {
                classes.push(supertype);
            }
        }
        next += 1;
    }
    None
}

fn listed(program: &Program, class: ClassId) -> Option<&'static Listed> {
    catalogue::class(&program.class(class).binary_name).filter(|_| is_jdk(program, class))
}

fn is_jdk(program: &Program, class: ClassId) -> bool {
    program.is_jdk_class(class, &program.class(class).binary_name)
}

/// Whether a subclass in the sources declares a method of this name, or may.
fn is_overridden(program: &Program, class: ClassId, name: &str) -> bool {
    program.source_subclasses(class).into_iter().any(|subclass| {
        program.class(subclass).is_generated_into
            || program.methods_of(subclass).any(|method| program.method(method).name == name)
    })
}

fn fits(program: &Program, line: &Line, method: &Method) -> bool {
    let is_named = |param: &parse::Param, ty: &Type| {
        let is_same_base = match ty.base {
            Base::Primitive(primitive) => primitive.keyword() == param.base,
            Base::Class(class) => program.class(class).simple_name == param.base,
            _ => false,
        };
        param.base == "*" || (is_same_base && ty.dims == param.dims)
    };
    line.params.as_ref().is_none_or(|params| {
        params.len() == method.params.len() && params.iter().zip(&method.params).all(|(param, ty)| is_named(param, ty))
    })
}
