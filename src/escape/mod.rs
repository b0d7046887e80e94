//! Who can hold a reference to an object: unshared fields, constant tables and confined locals.
//!
//! Two questions carry everything. `fate` follows a reference forwards, through locals and into callees, to see whether
//! anything keeps it. `freshness` follows a value backwards, to see whether it is the only reference to its object.
//! The answers for the passes are proved from the code that Plait sees; an annotation adds only that unseen code
//! obeys it. `uniqueness` checks the annotations themselves, and also accepts objects that move between fields.
//!
//! This analysis stands below effect inference and never uses a summary. Every answer is computed on first use, and
//! is the same whichever thread asks first.

mod code;
mod fate;
mod fields;
mod freshness;
mod sinks;
mod solver;
mod tables;
#[cfg(test)]
mod tests;
mod uniqueness;
pub mod written;

pub use code::{CONSTRUCTOR, Code, has_statements};
pub use sinks::Sink;

use crate::escape::written::Written;
use crate::flow::Flows;
use crate::flow::graph::{Event, FlowGraph};
use crate::report::Diagnostic;
use crate::resolve::{ClassId, FieldId, MethodId, Program};
use crate::source::{FileId, Span};
use crate::syntax::{Modifiers, Name, Node, VarId};
use code::Mentions;
use fate::Fate;
use rustc_hash::{FxHashMap, FxHashSet};
use solver::{Answers, Query, Question};
use std::sync::{Arc, OnceLock, RwLock};

pub struct Sharing<'p> {
    program: &'p Program,
    pub written: Written<'p>,
    mentions: Vec<OnceLock<Mentions>>,
    files_by_name: OnceLock<FxHashMap<Name, Vec<FileId>>>,
    pub flows: Flows<'p>,
    answers: Answers,
    exact_classes: RwLock<FxHashMap<FieldId, Option<ClassId>>>,
    borrowers: RwLock<FxHashMap<Question, FxHashSet<MethodId>>>,
}

impl<'p> Sharing<'p> {
    pub fn new(program: &'p Program) -> Sharing<'p> {
        Sharing {
            program,
            written: Written::new(program),
            mentions: program.files().iter().map(|_| OnceLock::new()).collect(),
            files_by_name: OnceLock::new(),
            flows: Flows::new(program),
            answers: Answers::default(),
            exact_classes: RwLock::default(),
            borrowers: RwLock::default(),
        }
    }

    /// No other field, element or capture ever holds this instance field's object, unless its owner is cloned or
    /// deserialised. Declared with `@Unshared`, or inferred where Plait sees every use.
    pub fn is_encapsulated(&self, field: FieldId) -> bool {
        !self.program.field(field).modifiers.contains(Modifiers::STATIC) && self.is_only_holder(field)
    }

    /// Like [`Sharing::is_encapsulated`], but also for a static field.
    pub fn is_only_holder(&self, field: FieldId) -> bool {
        Query::new(self).ask(Question::Field(field)).is_empty()
    }

    /// The class of every object that the field ever holds, where each is stored straight from its `new`.
    pub fn exact_class(&self, field: FieldId) -> Option<ClassId> {
        if let Some(&known) = self.exact_classes.read().unwrap().get(&field) {
            return known;
        }
        let accesses = Query::new(self).accesses(field);
        let exact = match accesses.map(|accesses| fields::track_stored(&accesses.stores, self.program.field(field).ty))
        {
            Some(fate::Tracked::Object(exact)) => exact,
            _ => None,
        };
        *self.exact_classes.write().unwrap().entry(field).or_insert(exact)
    }

    /// Whether only the making of its object, or the initialiser of its class, assigns the field.
    pub fn is_set_once(&self, field: FieldId) -> bool {
        let is_static = self.program.field(field).modifiers.contains(Modifiers::STATIC);
        Query::new(self)
            .accesses(field)
            .is_some_and(|all| all.stores.iter().all(|store| fields::initialises(store, field, is_static)))
    }

    /// It is encapsulated, and no code, seen or unseen, can share its object by `clone()` or serialisation. Such
    /// fields form no cycle.
    pub fn is_unshared(&self, field: FieldId) -> bool {
        self.is_encapsulated(field) && !self.may_be_copied(field)
    }

    /// Whether a parameter, a local or the receiver of `method` may ever refer to the object of this encapsulated field.
    pub fn may_lend(&self, field: FieldId, method: MethodId) -> bool {
        !self.is_encapsulated(field) || self.is_borrower(Question::Field(field), Fate::empty(), method)
    }

    /// Whether the initialiser of this constant table may lend it to `method` to be filled.
    pub fn may_fill(&self, field: FieldId, dims: usize, method: MethodId) -> bool {
        u8::try_from(dims).is_ok_and(|dims| self.is_borrower(Question::Table(field, dims), Fate::WRITTEN, method))
    }

    /// A `static final` array none of whose elements change once its class is initialised, in its first `dims`
    /// dimensions. A shallow copy of a table may have constant elements, and yet share its rows.
    pub fn is_constant_table(&self, field: FieldId, dims: usize) -> bool {
        u8::try_from(dims).is_ok_and(|dims| Query::new(self).ask(Question::Table(field, dims)).is_empty())
    }

    /// The local is assigned only where it is declared, with a new array or object (directly, or by a call whose
    /// result has no other reference), and up to the end of any run of `region` no other reference to that object
    /// exists, but for those of calls that borrow it. It may escape later.
    pub fn is_confined(&self, file: FileId, var: VarId, region: Span) -> bool {
        Query::new(self).is_confined(self.code(file), var, region)
    }

    /// The violations of `@Unshared` and `@Unique` in one file.
    pub fn check_uniqueness(&self, file: FileId) -> Vec<Diagnostic> {
        uniqueness::check(self, self.code(file))
    }

    /// Whether the variable is given a value only once.
    pub fn is_effectively_final(&self, code: Code, var: VarId) -> bool {
        let is_blank = code.unit[var].init.is_none() && freshness::is_plain_local(code, var);
        code.uses(var).filter_map(|name| code.assignment_to(name)).all(|assignment| {
            let is_declared = |event| event == Event::Declared(var);
            is_blank && code.assigned_value(assignment).is_some() && {
                let later = self.order(code, code.frame_of(assignment)).after(Event::Expr(assignment), &is_declared);
                later.into_iter().all(|event| is_declared(event) || !code.defines(event, var))
            }
        })
    }

    pub fn code(&self, file: FileId) -> Code<'_> {
        Code::new(self.program, file, self.flows.marks(file), self.mentions(file))
    }

    /// `fate` is the same each time for one kind of question.
    fn is_borrower(&self, proved: Question, fate: Fate, method: MethodId) -> bool {
        if let Some(borrowers) = self.borrowers.read().unwrap().get(&proved) {
            return borrowers.contains(&method);
        }
        let borrowers = self.borrowers_of(proved, fate);
        self.borrowers.write().unwrap().entry(proved).or_insert(borrowers).contains(&method)
    }

    fn mentions(&self, file: FileId) -> &Mentions {
        self.mentions[file.0 as usize].get_or_init(|| Mentions::of(self.program.unit(file), self.flows.marks(file)))
    }

    /// The files in which an expression ends in this name.
    fn files_mentioning(&self, name: Name) -> &[FileId] {
        let index = self.files_by_name.get_or_init(|| {
            let mut index = FxHashMap::<Name, Vec<FileId>>::default();
            for file in self.program.parsed_files() {
                self.mentions(file).names().for_each(|name| index.entry(name).or_default().push(file));
            }
            index
        });
        index.get(&name).map_or(&[], Vec::as_slice)
    }

    fn order(&self, code: Code, frame: Node) -> Arc<FlowGraph> {
        self.flows.graph(code.file, frame)
    }
}
