//! What the annotations mean.
//!
//! `grammar` parses the strings, and `regions`, `names` and `owners` give them meaning. `values` finds the owners of
//! expressions, and `covers` describes an access by the targets that would cover it.

pub mod contexts;
pub mod covers;
mod disjoint;
pub mod frames;
pub mod grammar;
pub mod names;
mod owners;
mod reach;
pub mod regions;
mod show;
pub mod targets;
pub mod values;

pub use contexts::{Context, Level, Owned, Variable};
pub use disjoint::{Disjointness, Meeting};

pub use regions::Region;
pub use targets::{Bound, Holder, Target};

use super::summary::Initialisation;
use crate::escape::Sharing;
use crate::escape::written::{Declaration, Kind, Text, Violation, Written};
use crate::resolve::{ClassId, FieldId, MethodId, Program, Type};
use crate::source::{FileId, Span};
use crate::syntax::{ExprId, Name, VarId};
use rustc_hash::FxHashMap;
use std::hash::Hash;
use std::sync::{Arc, OnceLock, RwLock};

/// A view of a program's annotations. Shared between threads.
#[derive(Clone, Copy)]
pub struct Annotations<'a> {
    pub program: &'a Program,
    pub sharing: &'a Sharing<'a>,
    pub known: &'a Known,
}

/// What has been worked out so far.
#[derive(Default)]
pub struct Known {
    bounds: Cache<MethodId, Option<Arc<Bound>>>,
    var_types: Cache<(FileId, VarId), Option<Owned>>,
    calls: Cache<FileId, Arc<FxHashMap<Span, ExprId>>>,
    unshared_below: Cache<(Type, Region), Arc<[FieldId]>>,
    overridden: Cache<MethodId, Arc<[MethodId]>>,
    /// The types that [`Root::Owned`](super::path::Root::Owned) stands for.
    types: RwLock<FxHashMap<u32, Owned>>,
    homes: OnceLock<Vec<Context>>,
    holder_fields: OnceLock<Vec<FieldId>>,
    pub verified: OnceLock<Vec<Initialisation>>,
}

struct Cache<K, V>(RwLock<FxHashMap<K, V>>);

/// An error in one annotation.
#[derive(Debug, PartialEq)]
pub struct Problem {
    pub violation: Violation,
    pub message: String,
}

pub type Resolved<T> = Result<T, Problem>;

impl<'a> Annotations<'a> {
    pub fn new(program: &'a Program, sharing: &'a Sharing<'a>, known: &'a Known) -> Annotations<'a> {
        Annotations { program, sharing, known }
    }

    pub fn written(self) -> &'a Written<'a> {
        &self.sharing.written
    }

    pub fn parsed<T>(
        self,
        on: Declaration,
        kind: Kind,
        grammar: fn(&str) -> grammar::Parsed<T>,
    ) -> Resolved<Option<T>> {
        self.written().on(on, kind).map(|text| parse(&text, grammar)).transpose()
    }

    pub fn overridden(self, method: MethodId) -> Arc<[MethodId]> {
        self.known.overridden.get(method, || self.program.overridden(method).into())
    }

    /// The class, then its supertypes, nearest first.
    pub fn supertypes(self, class: ClassId) -> Vec<ClassId> {
        let mut all = vec![class];
        let mut done = 0;
        while let Some(declared) = all.get(done).map(|&class| self.program.class(class)) {
            for &above in declared.superclass.iter().chain(&declared.interfaces) {
                all.extend((!all.contains(&above)).then_some(above));
            }
            done += 1;
        }
        all
    }

    /// The class, then those around it.
    pub fn enclosing(self, class: ClassId) -> impl Iterator<Item = ClassId> + 'a {
        // A damaged class file may enclose itself.
        std::iter::successors(Some(class), move |&class| self.program.class(class).outer).take(256)
    }

    pub fn is_object(self, class: ClassId) -> bool {
        self.program.is_jdk_class(class, "java.lang.Object")
    }
}

pub fn parse<T>(text: &Text, grammar: fn(&str) -> grammar::Parsed<T>) -> Resolved<T> {
    let parsed = text.value.as_deref().map_or_else(|| Err("expected one string literal".to_owned()), grammar);
    parsed.map_err(|why| Problem::new(Violation::Malformed, format!("malformed @{}: {why}", text.kind.name())))
}

impl Problem {
    pub fn new(violation: Violation, message: String) -> Problem {
        Problem { violation, message }
    }

    pub fn unknown(what: &str, name: &[Name]) -> Problem {
        let name = name.iter().map(Name::as_str).collect::<Vec<_>>().join(".");
        Problem::new(Violation::UnknownName, format!("`{name}` is no {what} in scope"))
    }
}

impl<K, V> Default for Cache<K, V> {
    fn default() -> Self {
        Cache(RwLock::default())
    }
}

impl<K: Eq + Hash, V: Clone> Cache<K, V> {
    fn get(&self, key: K, compute: impl FnOnce() -> V) -> V {
        if let Some(known) = self.0.read().unwrap().get(&key) {
            return known.clone();
        }
        let value = compute();
        self.0.write().unwrap().entry(key).or_insert(value).clone()
    }
}
