//! Whether anyone can tell when a class is initialised.
//!
//! An initialiser that fills only its own fields, from constants, gives the same result at any time and on any thread.

use super::call_graph::Solver;
use super::summary::{Access, Cause, Hazard, Part};
use super::{Effects, infer};
use crate::arith::path::{Root, Step};
use crate::flow::view::View;
use crate::resolve::{ClassId, Type};
use crate::source::Span;
use crate::syntax::{ClassKind, ExprKind, FieldDecl, Modifiers, Name, StmtKind};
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
    cause: Option<Cause>,
    starts: Vec<ClassId>,
}

/// What makes the time of an initialisation observable.
pub struct Fault {
    pub class: ClassId,
    /// The static field whose first value holds the cause.
    pub field: Option<Name>,
    pub cause: Cause,
}

impl Effects<'_> {
    /// Whether code that runs in class `from` implies that the initialisation of `class` has begun.
    pub fn has_begun(&self, class: ClassId, from: ClassId) -> bool {
        let info = self.program.class(from);
        let is_interface = |class| self.program.class(class).kind == ClassKind::Interface;
        // An inner class's object has an outer one, but its static code can run without either.
        let is_static = |method| self.program.method(method).modifiers.contains(Modifiers::STATIC);
        let needs_outer = || {
            !info.modifiers.contains(Modifiers::STATIC)
                && info.kind == ClassKind::Class
                && !info.has_static_initialiser
                && !self.program.methods_of(from).any(is_static)
        };
        // A default method runs without its interface's superinterfaces, but never without the interface itself.
        class == from
            || (!is_interface(class) && !is_interface(from) && self.program.is_subclass(from, class))
            || info.outer.is_some_and(|outer| needs_outer() && self.has_begun(class, outer))
    }

    /// The enums that a switch in this place may initialise. javac keeps the tables for all enum switches of a top-level
    /// class in one class of its own, and fills them together. An unknown type stands for a subject that may be an enum.
    pub(super) fn enums_switched_with(&self, view: View, at: Span) -> impl Iterator<Item = Type> {
        let all = self.switched_enums[view.file.0 as usize].get_or_init(|| switched_enums(view));
        all.iter().filter(move |(top_level, _)| top_level.contains(at)).map(|each| each.1)
    }

    /// Counts the initialisers that this one starts. A cycle among them makes the order observable.
    pub fn timing_of(&self, class: ClassId) -> Timing {
        self.timing_on_path(class, &mut Vec::new(), &mut Vec::new())
    }

    /// The first fault in the class's initialiser, or in one that it starts.
    pub fn fault_of(&self, class: ClassId) -> Option<Fault> {
        let (mut classes, mut next) = (vec![class], 0);
        while let Some(&class) = classes.get(next).filter(|_| next < MAX_CLASSES) {
            next += 1;
            let own = self.initialiser(class);
            if let Some(cause) = own.cause.clone() {
                let unit = self.program.unit(cause.file);
                let holds = |field: &&FieldDecl| field.init.is_some_and(|init| unit[init].span.contains(cause.span));
                return Some(Fault { class, field: unit.fields.values().find(holds).map(|field| field.name), cause });
            }
            classes.extend(own.starts.iter().filter(|it| !classes.contains(it)).collect::<Vec<_>>());
        }
        None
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
        if let Some(plain) = &self.plain {
            return plain.initialiser(class);
        }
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
            return Initialiser { timing: Timing::Observable, cause: None, starts: Vec::new() };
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
        let hazards = |is_barrier| {
            summary.hazards.iter().filter(move |it| (it.0 <= Hazard::ThreadBound) == is_barrier).map(|it| &it.1)
        };
        let mut cause = hazards(true)
            .chain(summary.open_calls.iter().map(|call| &call.cause))
            .chain(
                summary.accesses.iter().filter(|access| !self.reads_constant_table(access)).map(|access| &access.cause),
            )
            .chain(hazards(false))
            .chain(summary.checks.iter().chain(&summary.assumptions).map(|check| &check.cause));
        Initialiser { timing, cause: cause.next().cloned(), starts }
    }

    fn reads_constant_table(&self, access: &Access) -> bool {
        matches!((access.object.root, access.object.steps(), &access.part), (Root::Statics, [Step::Field(table), rows @ ..], Part::Elements(..))
            if !access.is_write && self.sharing.is_constant_table(*table, rows.len() + 1) && !matches!(rows.last(), Some(Step::Star(_))))
    }
}

/// Each with the span of its top-level class.
fn switched_enums(view: View) -> Vec<(Span, Type)> {
    let in_stmts = view.unit.stmts.values().filter_map(|stmt| match &stmt.kind {
        StmtKind::Switch(switch) => Some(switch),
        _ => None,
    });
    let in_exprs = view.unit.exprs.values().filter_map(|expr| match &expr.kind {
        ExprKind::Switch(switch) => Some(switch),
        _ => None,
    });
    let mut found = Vec::new();
    for switch in in_stmts.chain(in_exprs) {
        let (ty, at) = (view.typed.type_of(switch.subject), view.unit[switch.subject].span);
        let may_be_enum =
            ty.class().map_or(ty == Type::UNKNOWN, |class| view.program.class(class).kind == ClassKind::Enum);
        let top_level = view.unit.top_level.iter().map(|&class| view.unit[class].span).find(|span| span.contains(at));
        let entry = top_level.filter(|_| may_be_enum).map(|top_level| (top_level, ty));
        found.extend(entry.filter(|entry| !found.contains(entry)));
    }
    found
}
