//! Whether anyone can tell when a class is initialised.
//!
//! An initialiser that fills only its own fields, from constants, gives the same result at any time and on any thread.

use super::Effects;
use super::call_graph::Solver;
use super::infer;
use super::path::{Root, Step};
use super::summary::{Access, Part};
use crate::resolve::ClassId;
use crate::syntax::{ClassKind, Modifiers};
use std::sync::{Arc, PoisonError};

/// Initialisers that start more than this many others are not followed.
const MAX_CLASSES: usize = 64;

/// From the most harmless to the least.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Timing {
    Unobservable,
    /// It does the same whenever it runs, but that is not proved to be returning normally.
    UnobservableIfItReturns,
    Observable,
}

/// One class's initialiser, apart from those that it starts.
pub struct Initialiser {
    timing: Timing,
    starts: Vec<ClassId>,
}

impl Effects<'_> {
    /// Whether code that runs in class `from` implies that the initialisation of `class` has begun.
    pub fn has_begun(&self, class: ClassId, from: ClassId) -> bool {
        let info = self.program.class(from);
        let is_interface = |class| self.program.class(class).kind == ClassKind::Interface;
        let is_inner = !info.modifiers.contains(Modifiers::STATIC) && info.kind == ClassKind::Class;
        // A default method runs without its interface's superinterfaces, but never without the interface itself.
        class == from
            || (!is_interface(class) && !is_interface(from) && self.program.is_subclass(from, class))
            || info.outer.is_some_and(|outer| is_inner && self.has_begun(class, outer))
    }

    /// Counts the initialisers that this one starts. A cycle among them makes the order observable.
    pub fn timing_of(&self, class: ClassId) -> Timing {
        self.timing_on_path(class, &mut Vec::new(), &mut Vec::new())
    }

    fn timing_on_path(&self, class: ClassId, path: &mut Vec<ClassId>, seen: &mut Vec<ClassId>) -> Timing {
        if path.contains(&class) || seen.len() > MAX_CLASSES {
            return Timing::Observable;
        }
        if seen.contains(&class) {
            return Timing::Unobservable;
        }
        seen.push(class);
        let own = self.initialiser(class);
        path.push(class);
        let timing = own.starts.iter().fold(own.timing, |worst, &next| match worst {
            Timing::Observable => worst,
            _ => worst.max(self.timing_on_path(next, path, seen)),
        });
        path.pop();
        timing
    }

    fn initialiser(&self, class: ClassId) -> Arc<Initialiser> {
        if let Some(known) = self.initialisers.read().unwrap_or_else(PoisonError::into_inner).get(&class) {
            return known.clone();
        }
        let found = Arc::new(self.analyse_initialiser(class));
        self.initialisers.write().unwrap_or_else(PoisonError::into_inner).insert(class, found.clone());
        found
    }

    fn analyse_initialiser(&self, class: ClassId) -> Initialiser {
        let summary = infer::of_initialiser(self, &mut Solver::new(self), class);
        let Some(summary) = summary.filter(|_| !self.program.class(class).is_generated_into) else {
            return Initialiser { timing: Timing::Observable, starts: Vec::new() };
        };

        let timing = if summary.is_barrier()
            || !summary.open_calls.is_empty()
            || !summary.accesses.iter().all(|access| self.reads_constant_table(access))
        {
            Timing::Observable
        } else if summary.hazards.is_empty() && summary.checks.is_empty() && summary.assumptions.is_empty() {
            Timing::Unobservable
        } else {
            Timing::UnobservableIfItReturns
        };
        let starts = summary.initialisations.iter().map(|each| each.class).filter(|&other| other != class).collect();
        Initialiser { timing, starts }
    }

    fn reads_constant_table(&self, access: &Access) -> bool {
        matches!((access.object.root, access.object.steps(), &access.part), (Root::Statics, [Step::Field(table), rows @ ..], Part::Elements(..))
            if !access.is_write && self.sharing.is_constant_table(*table, rows.len() + 1) && !matches!(rows.last(), Some(Step::Star(_))))
    }
}
