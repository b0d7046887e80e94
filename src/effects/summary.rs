//! What one piece of code may do: a method, a statement, an expression or one iteration of a loop.
//!
//! Effects on locals are not here: they can be read off the tree. Effects on objects that the code creates are masked.

use super::annotations::{Context, Region};
use super::hopes::Hope;
use crate::arith::domain::Domain;
use crate::arith::path::{Path, Range, Root, Step};
use crate::arith::poly::{Atom, Poly};
use crate::library::{Held, Service, Shown};
use crate::resolve::{ClassId, FieldId, MethodId, Type};
use crate::source::{FileId, Span};
use crate::syntax::VarId;
use smallvec::{SmallVec, smallvec};
use std::sync::Arc;

#[derive(Clone, Debug, Default)]
pub struct Summary {
    pub accesses: Vec<Access>,
    /// The first cause of each kind of hazard, or in a survey every one. With [`Hazard::Unknown`], the rest of the summary is incomplete.
    pub hazards: Vec<(Hazard, Cause)>,
    /// Without [`Hazard::Throws`], the code throws nothing when all of these hold on entry.
    pub checks: Vec<Check>,
    /// The summary is true only when all of these hold on entry. A method's hold only arithmetic, on which only its
    /// ranges, checks and termination depend; a region's may also fix the class of a receiver.
    pub assumptions: Vec<Check>,
    pub initialisations: Vec<Initialisation>,
    /// Calls whose effects are missing from the summary. The rest of it is true only if they write nothing that it reads.
    pub open_calls: Vec<OpenCall>,
    /// For a piece with open calls, the writes of the other pieces that may change where a path leads.
    pub relinked: Vec<Access>,
    /// The references that the code stores, so that a caller knows what its new objects hold.
    pub stores: Vec<Store>,
    pub result: Value,
    pub cost: Cost,
    pub rounds: Vec<Rounds>,
    /// A limit of the analysis that the code exceeds, and where. The summary is still true, but says less than it could.
    pub cap: Option<(&'static str, Cause)>,
}

/// A loop that ends, but whose trip count is a plain number and not the size of something in memory. Input that the
/// original rejects before it gets there could keep such a loop busy for ages.
#[derive(Clone, Debug)]
pub struct Rounds {
    /// At most how often its body runs, counting the loops of this kind around it.
    pub most: Option<Poly>,
    pub is_nested: bool,
    pub cause: Cause,
}

#[derive(Clone, Debug)]
pub struct Access {
    pub object: Path,
    pub part: Part,
    /// A write includes the read.
    pub is_write: bool,
    pub cause: Cause,
    /// Where it says more than the ranges in `object` and `part`.
    pub domain: Option<Arc<Domain>>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Part {
    /// A static field's object is [`Root::Statics`].
    Field(FieldId),
    /// Elements of an array or slots of a JDK list, with the static type of the array or the class of the list.
    Elements(Type, Option<Range>),
    /// The whole state of an object of exactly this JDK class or, for an abstract one, of a known collection.
    Instance(ClassId),
    /// What a bound lets a call touch.
    Declared(Declared),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Declared {
    /// A region of an object of this static type, with the unshared objects that count as it; or a static region.
    Region(Type, Region),
    /// An ownership shape or a region path, whatever the access's object.
    Shape(Arc<Context>),
}

/// The expression behind an effect.
#[derive(Clone, Debug)]
pub struct Cause {
    pub file: FileId,
    pub span: Span,
    /// Where `span` is a call: the method called, and the cause inside it.
    pub through: Option<Arc<(MethodId, Cause)>>,
    /// It is part of an `assert`, here or in the method that is called.
    pub is_asserted: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Hazard {
    /// It may read and write everything, throw and never return.
    Unknown,
    InputOutput,
    Synchronises,
    /// It updates an atomic variable, or a JDK object under that object's own lock. The accesses say all that it touches.
    Atomic,
    ThreadBound,
    /// It may throw in a way that no fact about the entry state rules out.
    Throws,
    /// A loop in a method that it calls may not end.
    CallMayNotEnd,
    /// One of its own loops may not end.
    LoopMayNotEnd,
    /// It calls a recursive method, which ends, by a stack overflow at worst.
    Recurses,
    /// One activation of that method may recurse more than once, so it may take any time.
    RecursionBranches,
}

#[derive(Clone, Debug)]
pub struct Check {
    pub fact: Fact,
    /// The code tests this before it can end normally or leave by a jump.
    pub is_certain: bool,
    pub cause: Cause,
}

/// Something true or false of the entry state. Where a path has a range, it speaks of every object in the range.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Fact {
    NonNull(Path),
    /// Not null, and of exactly this class or array type.
    Exact(Path, Type),
    /// A cast to this type succeeds.
    Instance(Path, Type),
    NonNegative(Poly),
    /// After wrapping.
    NonZero(Poly),
    /// Not null, and at least this long.
    MinLength(Path, Poly),
    /// The first array, whose elements stand in subscripts and bounds, is not the second, which is written.
    Apart(Path, Path),
    /// Only ever an assumption, and only in the hopeful reading.
    Hoped(Hope),
    /// Each object is null, or what the library's entries expect. The path may lead through any field or collection.
    Library(Path, Expected),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Expected {
    /// A collection, map or entry of a known class.
    Collection(Traits),
    /// Of exactly this class.
    Class(ClassId),
    /// Only the JDK provides the service. The path is that of the statics.
    Providers(Service),
}

bitflags::bitflags! {
    /// What a known collection must be besides. `Containers` in the run-time support tests each by its name.
    #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
    pub struct Traits: u8 {
        /// It has no comparator.
        const NATURAL = 1;
        /// A look-up does not move an entry.
        const STEADY = 1 << 1;
        /// Comparing its keys with each other runs none of the program's code.
        const INERT = 1 << 2;
        const UNSORTED = 1 << 3;
        /// It is known to come straight from a constructor, and so to be no view.
        const OWNER = 1 << 4;
    }
}

#[derive(Clone, Debug)]
pub struct Initialisation {
    /// A class with a static initialiser, which this code needs to have run.
    pub class: ClassId,
    /// The initialiser has at least begun, as the code that needs it is running in that class or a subclass.
    pub has_begun: bool,
    pub cause: Cause,
}

/// A call that may run code that Plait has not seen.
#[derive(Clone, Debug)]
pub struct OpenCall {
    pub receiver: Reference,
    pub method: MethodId,
    pub args: Vec<Value>,
    /// The library class whose own version of the method it runs, whatever the receiver's class. A static method's
    /// receiver is the statics.
    pub runs_in: Option<ClassId>,
    pub cause: Cause,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Store {
    pub object: Path,
    pub slot: Slot,
    pub value: Reference,
}

/// Where an object holds a reference. All but the first two are known only of new objects.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Slot {
    Element,
    Field(FieldId),
    /// In a collection of the JDK's.
    Held(Held),
    /// The keys of a hash table that have a `compareTo` of their own.
    Ranked,
    /// What a view stands for.
    Base(Shown),
    /// What a function holds, and the operands and the result of a recursive activation.
    Captured(VarId),
    Receiver,
    Operand(u16),
    Result,
}

impl Slot {
    pub fn of(held: Held) -> Slot {
        if held == Held::Element { Slot::Element } else { Slot::Held(held) }
    }
}

/// What an expression evaluates to.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub enum Value {
    /// An `int` or narrower, equal to this after wrapping.
    Int(Poly),
    /// A `long` that is a constant or a single atom, kept only to tell whether it is zero.
    Long(Poly),
    Reference(Reference),
    /// Anything of its type.
    #[default]
    Unknown,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Reference {
    /// It is null or one of these.
    pub paths: SmallVec<[Path; 1]>,
    /// It may be null even if none of the paths is.
    pub may_be_literal_null: bool,
    pub is_non_null: bool,
    /// Its class or array type, unless it is null.
    pub exact: Option<Type>,
    pub length: Option<Poly>,
}

/// About how many simple operations the code takes.
#[derive(Clone, Debug, Default)]
pub struct Cost {
    pub operations: Poly,
    /// The amount depends on data, so `operations` is a guess.
    pub is_guess: bool,
}

impl Summary {
    const MAX_ROUNDS: usize = 6;
    pub fn hazard(&self, hazard: Hazard) -> Option<&Cause> {
        self.hazards.iter().find(|each| each.0 == hazard).map(|each| &each.1)
    }

    pub fn add_hazard(&mut self, hazard: Hazard, cause: Cause) {
        match self.hazards.iter_mut().find(|known| known.0 == hazard) {
            Some(known) => known.1.yield_to(cause),
            None => self.hazards.push((hazard, cause)),
        }
    }

    /// Whether it is unknown, does input or output, synchronises or depends on its thread.
    pub fn is_barrier(&self) -> bool {
        self.hazards.iter().any(|each| each.0 <= Hazard::ThreadBound)
    }

    pub fn synchronises(&self) -> bool {
        self.hazard(Hazard::Synchronises).or(self.hazard(Hazard::Atomic)).is_some()
    }

    /// Why it may run for ever, or as good as.
    pub fn endless(&self) -> Option<&Cause> {
        [Hazard::LoopMayNotEnd, Hazard::CallMayNotEnd, Hazard::Recurses].iter().find_map(|&hazard| self.hazard(hazard))
    }

    /// Whether it reads and writes nothing on the heap, not even through an open call.
    pub fn touches_nothing(&self) -> bool {
        self.accesses.is_empty() && self.open_calls.is_empty()
    }

    pub fn writes(&self) -> impl Iterator<Item = &Access> {
        self.accesses.iter().filter(|access| access.is_write)
    }

    /// Adds an access unless one that is there covers it, and drops those that it covers.
    pub fn add_access(&mut self, access: Access) {
        if !self.accesses.iter().any(|known| known.covers(&access)) {
            self.accesses.retain(|known| !access.covers(known));
            self.accesses.push(access);
        }
    }

    /// Adds what `other` may do. Both must be in terms of the same entry state.
    pub fn merge(&mut self, other: &Summary) {
        other.accesses.iter().for_each(|access| self.add_access(access.clone()));
        other.hazards.iter().for_each(|(hazard, cause)| self.add_hazard(*hazard, cause.clone()));
        other.checks.iter().for_each(|check| add_check(&mut self.checks, check.clone()));
        other.assumptions.iter().for_each(|check| add_check(&mut self.assumptions, check.clone()));
        other.initialisations.iter().for_each(|each| self.add_initialisation(each.clone()));
        other.open_calls.iter().for_each(|call| self.add_open_call(call.clone()));
        self.relinked.extend(other.relinked.iter().cloned());
        other.stores.iter().for_each(|store| self.add_store(store.clone()));
        self.cost.add(&other.cost);
        self.cap = self.cap.take().or_else(|| other.cap.clone());
        other.rounds.iter().for_each(|rounds| self.add_rounds(rounds.clone()));
    }

    pub fn add_rounds(&mut self, mut new: Rounds) {
        if self.rounds.len() >= Self::MAX_ROUNDS {
            new.most = None;
        }
        if !self.rounds.iter().any(|known| known.most == new.most && known.is_nested >= new.is_nested) {
            self.rounds.push(new);
        }
    }

    pub fn add_initialisation(&mut self, new: Initialisation) {
        match self.initialisations.iter_mut().find(|known| known.class == new.class) {
            Some(known) if known.has_begun && !new.has_begun => *known = new,
            Some(known) if !new.has_begun => known.cause.yield_to(new.cause),
            Some(_) => {}
            None => self.initialisations.push(new),
        }
    }

    pub fn add_open_call(&mut self, call: OpenCall) {
        let is_same = |known: &OpenCall| {
            (known.method, known.runs_in) == (call.method, call.runs_in)
                && known.receiver == call.receiver
                && known.args == call.args
        };
        match self.open_calls.iter().position(is_same) {
            Some(at) => self.open_calls[at].cause.yield_to(call.cause),
            None => self.open_calls.push(call),
        }
    }

    pub fn add_store(&mut self, store: Store) {
        match self.stores.iter_mut().find(|known| known.object == store.object && known.slot == store.slot) {
            Some(known) => known.value = known.value.join(&store.value),
            None => self.stores.push(store),
        }
    }

    /// A summary that is true whether or not the arithmetic assumptions hold.
    pub fn without_arithmetic(&self) -> Summary {
        let mut plain = Summary { accesses: Vec::new(), checks: Vec::new(), ..self.clone() };
        plain.assumptions.retain(|check| !check.fact.is_arithmetic());
        let reads_element = |atom: &Atom| atom.as_element().is_some();
        let keep_points =
            &mut |range: &Range| (range.is_point() && !range.mentions(&reads_element)).then(|| range.clone());
        self.accesses.iter().for_each(|access| plain.add_access(access.map_ranges(keep_points)));
        if let Some(check) = self.assumptions.iter().find(|check| check.fact.is_arithmetic()) {
            plain.add_hazard(Hazard::Throws, check.cause.clone());
            let endless = if check.cause.through.is_some() { Hazard::CallMayNotEnd } else { Hazard::LoopMayNotEnd };
            plain.add_hazard(endless, check.cause.clone());
        } else if let Some(check) = self.checks.first() {
            plain.add_hazard(Hazard::Throws, check.cause.clone());
        }
        plain
    }
}

/// Adds a check to a list that holds each fact once, and of two that differ by a constant the stronger.
pub fn add_check(checks: &mut Vec<Check>, check: Check) {
    // How much more the new fact demands than a known one about the same things.
    let excess = |known: &Check| match (&known.fact, &check.fact) {
        (Fact::NonNegative(old), Fact::NonNegative(new)) => old.offset_from(new),
        (Fact::MinLength(array, old), Fact::MinLength(same, new)) if array == same => new.offset_from(old),
        (old, new) => (old == new).then_some(0),
    };
    match checks.iter().enumerate().find_map(|(n, known)| Some((n, excess(known)?))) {
        Some((n, 0)) => checks[n].is_certain |= check.is_certain,
        Some((n, 1..)) => checks[n] = check,
        Some(_) => {}
        None => checks.push(check),
    }
}

impl Access {
    pub fn covers(&self, other: &Access) -> bool {
        let part_covers = match (&self.part, &other.part) {
            (Part::Elements(a, None), Part::Elements(b, _)) => a == b,
            (a, b) => a == b,
        };
        (self.is_write || !other.is_write)
            && part_covers
            && self.object.covers(&other.object)
            && (self.domain.is_none() || self.domain == other.domain)
    }

    pub fn new(object: Path, part: Part, is_write: bool, cause: Cause) -> Access {
        Access { object, part, is_write, cause, domain: None }
    }

    /// What unknown code does, in terms of regions.
    pub fn writing_all(cause: Cause) -> Access {
        Access::new(Path::new(Root::Statics), Part::Declared(Declared::Region(Type::UNKNOWN, Region::All)), true, cause)
    }

    /// One for each element on its path, then one for its own elements, if it has those.
    pub fn subscripts(&self) -> Vec<Option<Range>> {
        let own = if let Part::Elements(_, range) = &self.part { Some(range.as_ref()) } else { None };
        self.object.subscripts().chain(own).map(Option::<&Range>::cloned).collect()
    }

    /// Whether every iteration makes it on the same object, and at subscripts that do not follow the counter.
    pub fn is_invariant(&self) -> bool {
        self.object.is_invariant()
            && !self.subscripts().iter().flatten().any(|range| range.lo.mentions(&Atom::is_index))
    }

    /// The same access with other subscripts, in the order of [`Access::subscripts`].
    pub fn at(&self, subscripts: &[Option<Range>]) -> Access {
        let mut next = subscripts.iter().cloned();
        let step =
            |step: &Step| if let Step::Element(_) = step { Step::Element(next.next().flatten()) } else { step.clone() };
        let object = Path::with_steps(self.object.root, &self.object.steps().iter().map(step).collect::<Vec<_>>());
        let part = match self.part {
            Part::Elements(ty, _) => Part::Elements(ty, next.next().flatten()),
            ref other => other.clone(),
        };
        Access::new(object, part, self.is_write, self.cause.clone())
    }

    /// One that covers both, where they lie at most `gap` elements apart in one array.
    pub fn hull(&self, other: &Access, gap: i128) -> Option<Access> {
        let (Part::Elements(ty, Some(own)), Part::Elements(same, Some(others))) = (&self.part, &other.part) else {
            return None;
        };
        let is_near = |distance: i128| distance.abs() <= gap;
        let is_alike = self.is_write == other.is_write
            && ty == same
            && (own.lo.offset_from(&others.lo).is_some_and(is_near)
                || own.hi.offset_from(&others.hi).is_some_and(is_near))
            && self.object == other.object;
        let part = Part::Elements(*ty, Some(is_alike.then(|| own.hull(others))??));
        let domain = self.domain.as_ref().zip(other.domain.as_ref()).and_then(|(own, others)| own.hull(others));
        Some(Access { part, domain: domain.map(Arc::new), ..self.clone() })
    }

    /// Maps the ranges in the path and in the part; `None` stands for any subscript. The domain is dropped.
    pub fn map_ranges(&self, map: &mut dyn FnMut(&Range) -> Option<Range>) -> Access {
        let part = match &self.part {
            Part::Elements(ty, Some(range)) => Part::Elements(*ty, map(range)),
            other => other.clone(),
        };
        Access::new(self.object.map_ranges(map), part, self.is_write, self.cause.clone())
    }
}

impl Cause {
    pub fn at(file: FileId, span: Span) -> Cause {
        Cause { file, span, through: None, is_asserted: false }
    }

    /// This cause, then the one inside its call, and so on.
    pub fn chain(&self) -> impl Iterator<Item = &Cause> {
        std::iter::successors(Some(self), |cause| cause.through.as_deref().map(|through| &through.1))
    }

    /// A cause outside any `assert` is the better one to name.
    fn yield_to(&mut self, other: Cause) {
        if self.is_asserted && !other.is_asserted {
            *self = other;
        }
    }

    /// The expression at the end of the chain of calls.
    pub fn innermost(&self) -> &Cause {
        self.chain().last().unwrap_or(self)
    }
}

impl Fact {
    /// Whether only ranges, checks and termination can depend on it.
    pub fn is_arithmetic(&self) -> bool {
        matches!(self, Fact::NonNegative(_) | Fact::Apart(..))
    }
    pub fn hope(&self) -> Option<&Hope> {
        if let Fact::Hoped(hope) = self { Some(hope) } else { None }
    }

    pub fn path(&self) -> Option<&Path> {
        match self {
            Fact::NonNull(path)
            | Fact::Exact(path, _)
            | Fact::Instance(path, _)
            | Fact::MinLength(path, _)
            | Fact::Library(path, _)
            | Fact::Apart(_, path) => Some(path),
            Fact::NonNegative(_) | Fact::NonZero(_) | Fact::Hoped(_) => None,
        }
    }

    /// The same fact about another object.
    pub fn with_path(&self, path: Path) -> Fact {
        match self {
            Fact::NonNull(_) => Fact::NonNull(path),
            Fact::Exact(_, ty) => Fact::Exact(path, *ty),
            Fact::Instance(_, ty) => Fact::Instance(path, *ty),
            Fact::MinLength(_, length) => Fact::MinLength(path, length.clone()),
            Fact::Library(_, expected) => Fact::Library(path, *expected),
            Fact::Apart(read, _) => Fact::Apart(read.clone(), path),
            Fact::NonNegative(_) | Fact::NonZero(_) | Fact::Hoped(_) => self.clone(),
        }
    }

    pub fn mentions(&self, test: &dyn Fn(&Atom) -> bool) -> bool {
        self.path().is_some_and(|path| path.mentions(test))
            || matches!(self, Fact::NonNegative(amount) | Fact::NonZero(amount) | Fact::MinLength(_, amount)
                if amount.mentions(test))
    }
}

impl Value {
    /// As a reference; anything else may be any object.
    pub fn reference(&self) -> Reference {
        match self {
            Value::Reference(reference) => reference.clone(),
            _ => Reference::to(Path::ANY),
        }
    }

    pub fn join(&self, other: &Value) -> Value {
        match (self, other) {
            _ if self == other => self.clone(),
            (Value::Reference(a), Value::Reference(b)) => Value::Reference(a.join(b)),
            _ => Value::Unknown,
        }
    }
}

impl Reference {
    const MAX_PATHS: usize = 6;

    pub fn to(path: Path) -> Reference {
        Reference { paths: smallvec![path], ..Reference::nothing() }
    }

    pub fn null() -> Reference {
        Reference { may_be_literal_null: true, ..Reference::nothing() }
    }

    /// The value of an expression that never completes. Joining it changes nothing.
    pub fn nothing() -> Reference {
        Reference { paths: smallvec![], may_be_literal_null: false, is_non_null: false, exact: None, length: None }
    }

    /// An object that is not null and has exactly this type.
    pub fn exactly(path: Path, ty: Type) -> Reference {
        Reference { is_non_null: true, exact: Some(ty), ..Reference::to(path) }
    }

    /// The one object that it is, where a path names it.
    pub fn definite(&self) -> Option<&Path> {
        match self.paths.as_slice() {
            [path] if path.is_definite() && !self.may_be_literal_null => Some(path),
            _ => None,
        }
    }

    pub fn join(&self, other: &Reference) -> Reference {
        if self.paths.is_empty() || other.paths.is_empty() {
            let (empty, full) = if self.paths.is_empty() { (self, other) } else { (other, self) };
            return Reference {
                may_be_literal_null: full.may_be_literal_null || empty.may_be_literal_null,
                is_non_null: full.is_non_null && !empty.may_be_literal_null,
                ..full.clone()
            };
        }
        let mut joined = Reference {
            paths: self.paths.clone(),
            may_be_literal_null: self.may_be_literal_null || other.may_be_literal_null,
            is_non_null: self.is_non_null && other.is_non_null,
            exact: self.exact.filter(|_| self.exact == other.exact),
            length: self.length.clone().filter(|_| self.length == other.length),
        };
        other.paths.iter().for_each(|path| joined.add_path(path.clone()));
        joined
    }

    pub fn map_paths(&self, map: &mut dyn FnMut(&Path) -> Path) -> Reference {
        let mut mapped = Reference { paths: smallvec![], ..self.clone() };
        self.paths.iter().for_each(|path| mapped.add_path(map(path)));
        mapped
    }

    fn add_path(&mut self, path: Path) {
        // A new object stays in the list beside `Any`, so that stores into it are still recorded.
        let covers = |wide: &Path, narrow: &Path| wide.covers(narrow) && wide.is_fresh() == narrow.is_fresh();
        if self.paths.iter().any(|known| covers(known, &path)) {
            return;
        }
        self.paths.retain(|known| !covers(&path, known));
        self.paths.push(path);
        self.paths.sort();
        if self.paths.len() > Self::MAX_PATHS {
            self.paths = smallvec![Path::ANY];
        }
    }
}

impl Cost {
    pub fn add(&mut self, other: &Cost) {
        let sum = &self.operations + &other.operations;
        self.is_guess |= other.is_guess || !sum.is_tame();
        if sum.is_tame() {
            self.operations = sum;
        }
    }
}
