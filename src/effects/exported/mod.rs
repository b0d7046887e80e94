//! Effects as text that a class carries, for guards to look up at run time.
//!
//! An entry keeps which objects and parts are touched, and drops all arithmetic. It never holds what another module's
//! code does: a call into the class path stays a call, and is looked up in the class that is loaded. So no entry can be
//! made false by a change elsewhere.

pub mod format;
pub mod imported;
pub mod words;

use super::summary::{Access, Fact, Hazard, Part, Summary};
use super::{Effects, Timing};
use crate::arith::path::{Path, Root, Step};
use crate::resolve::{Body, ClassId, MethodId, Origin, Program};
use crate::syntax::{ClassKind, Modifiers};
use format::{Clause, Place};
use words::{access_clause, call_clause, class_word, has_word, method_word, step_words};

/// A longer entry would make its guard slow.
const MAX_CLAUSES: usize = 32;

/// The JDK's interfaces that programs implement to pass an operation, beside those of `java.util.function`.
const JDK_OPERATIONS: [&str; 3] = ["java.util.Comparator", "java.lang.Runnable", "java.util.concurrent.Callable"];

/// For a root other than a parameter: the steps from the receiver to each object that it may be. None if not known.
pub type Roots<'a> = &'a dyn Fn(Root) -> Vec<Vec<String>>;

/// Whether a guard may ask about calls of this method. The JDK's own classes carry no summaries.
pub fn can_be_asked(program: &Program, method: MethodId) -> bool {
    let class = program.class(method.class);
    let is_operation = || {
        (class.package == "java.util.function" || JDK_OPERATIONS.contains(&class.binary_name.as_str()))
            && program.functional_method(method.class) == Some(method)
    };
    has_word(program, method) && (!class.package.starts_with("java.") || is_operation())
}

/// The class, and all that it extends or implements.
pub fn ancestors(program: &Program, class: ClassId) -> Vec<ClassId> {
    let (mut found, mut next) = (vec![class], 0);
    while let Some(&each) = found.get(next) {
        next += 1;
        for parent in program.class(each).superclass.iter().chain(&program.class(each).interfaces) {
            found.extend((!found.contains(parent)).then_some(parent));
        }
    }
    found
}

/// The nearest of the class and its superclasses that is not in the sources.
pub fn compiled_base(program: &Program, class: ClassId) -> Option<ClassId> {
    let mut lineage = ancestors(program, class).into_iter().map(|each| (each, program.class(each)));
    lineage
        .find(|(_, info)| info.kind != ClassKind::Interface && !matches!(info.origin, Origin::Source(..)))
        .map(|found| found.0)
}

impl Effects<'_> {
    /// What a call of `asked` does on an object of exactly this class. `None` if it may do anything.
    pub fn exported_method(&self, class: ClassId, asked: MethodId) -> Option<Vec<Clause>> {
        let program = self.program;
        let method = program.implementation(class, asked)?;
        let info = program.method(method);
        if info.body == Body::External {
            return self.inherited(class, asked);
        }
        let mut summary = self.of_method_in_depth(method);
        if info.modifiers.contains(Modifiers::STATIC) && !self.starts_unobserved(class) {
            return None;
        }
        let declarer = class_word(program, method.class);
        let roots = |root| match (root, program.class(method.class)) {
            (Root::This, _) => vec![Vec::new()],
            (Root::Outer(outer), own) if own.outer == Some(outer) => vec![vec![format!("{declarer}.this$")]],
            (Root::Local(var), own) => match own.origin {
                Origin::Source(file, _) => vec![vec![format!("{declarer}.val${}", program.unit(file)[var].name)]],
                _ => Vec::new(),
            },
            _ => Vec::new(),
        };
        let clauses = self.exported(&mut summary, &roots)?;
        Some(with_casts(clauses, info.params != program.method(asked).params))
    }

    /// The clauses for the summary of a method or lambda. `None` if it may do anything, or must not be moved.
    pub fn exported(&self, summary: &mut Summary, roots: Roots) -> Option<Vec<Clause>> {
        let program = self.program;
        if summary.is_barrier() {
            return None;
        }
        if !summary.assumptions.is_empty() {
            *summary = Some(summary.without_arithmetic()).filter(|plain| plain.assumptions.is_empty())?;
        }
        let places = |path: &Path| places(program, path, roots);
        let mut clauses = self.hazard_clauses(summary, &places)?;
        for access in summary.accesses.iter().filter(|access| !self.reads_constant(access)) {
            clauses.extend(places(&access.object).into_iter().map(|place| access_clause(program, access, place)));
        }
        let only = |path: &Path| <[Place; 1]>::try_from(places(path)).map_or(Place::Any, |[only]| only);
        for call in &summary.open_calls {
            for receiver in call.receiver.paths.iter().flat_map(places) {
                let is_found = call.runs_in.is_some() || matches!(receiver, Place::Path(..));
                (is_found && can_be_asked(program, call.method)).then_some(())?;
                clauses.push(call_clause(program, call, receiver, &only));
            }
        }
        clauses.sort();
        clauses.dedup();
        // How many paths a recursion lists beside `any` depends on its cycle, which a generated twin changes.
        let all = clauses.clone();
        clauses.retain(|clause| match clause {
            Clause::Access(mode, Place::Path(..), part) => {
                !all.contains(&Clause::Access(*mode, Place::Any, part.clone()))
            }
            _ => true,
        });
        (clauses.len() <= MAX_CLAUSES).then_some(clauses)
    }

    /// Whether the access reads a table that nothing changes.
    pub fn reads_constant(&self, access: &Access) -> bool {
        !access.is_write
            && matches!((access.object.root, access.object.steps(), &access.part),
                (Root::Statics, [Step::Field(table), rest @ ..], Part::Elements(..))
                    if rest.iter().all(|step| matches!(step, Step::Element(_)))
                        && self.sharing.is_constant_table(*table, rest.len() + 1))
    }

    fn hazard_clauses(&self, summary: &Summary, places: &dyn Fn(&Path) -> Vec<Place>) -> Option<Vec<Clause>> {
        let started = summary.initialisations.iter().filter(|each| !each.has_begun);
        let timing = started.map(|each| self.timing_of(each.class)).max().unwrap_or(Timing::Unobservable);
        if timing != Timing::Unobservable {
            return None;
        }
        let needs = |fact: &Fact| match fact {
            Fact::NonNull(path) => Some(places(path)).filter(|all| all.iter().all(|it| matches!(it, Place::Path(..)))),
            _ => None,
        };
        let needed: Option<Vec<_>> = summary.checks.iter().map(|check| needs(&check.fact)).collect();
        let mut clauses = match needed {
            Some(needed) if summary.hazard(Hazard::Throws).is_none() => {
                needed.into_iter().flatten().map(Clause::Needs).collect()
            }
            _ => vec![Clause::Throws],
        };
        let is_endless = summary.endless().is_some() || summary.rounds.iter().any(|rounds| rounds.is_nested);
        clauses.extend(is_endless.then_some(Clause::Endless));
        Some(clauses)
    }

    /// A method that a class of the sources inherits from one of the class path.
    fn inherited(&self, class: ClassId, asked: MethodId) -> Option<Vec<Clause>> {
        let program = self.program;
        let is_from_base =
            |base: &ClassId| program.implementation(*base, asked) == program.implementation(class, asked);
        let base = compiled_base(program, class)
            .filter(is_from_base)
            .filter(|&base| self.imported.has(program, base, asked))?;
        let operands =
            (1..=program.method(asked).params.len()).map(|n| Some(Place::Path(n.try_into().ok()?, Vec::new())));
        Some(vec![Clause::Call {
            receiver: Place::Path(0, Vec::new()),
            class: Some(program.class(base).binary_name.to_string()),
            method: method_word(program, asked),
            args: operands.collect::<Option<_>>()?,
        }])
    }

    /// Whether nobody can tell when a first call of a static method initialises the class.
    fn starts_unobserved(&self, class: ClassId) -> bool {
        ancestors(self.program, class).into_iter().all(|each| {
            let info = self.program.class(each);
            match info.origin {
                Origin::Jdk => true,
                Origin::ClassPath => false,
                Origin::Source(..) => {
                    !info.is_incomplete
                        && (!info.has_static_initialiser || self.timing_of(each) == Timing::Unobservable)
                }
            }
        })
    }
}

/// Where the parameters' types are narrower than those of the method that is called, a bridge casts the arguments.
pub fn with_casts(mut clauses: Vec<Clause>, has_casts: bool) -> Vec<Clause> {
    if has_casts && !clauses.contains(&Clause::Throws) {
        clauses.retain(|clause| !matches!(clause, Clause::Needs(_)));
        clauses.insert(0, Clause::Throws);
    }
    clauses
}

/// Places that together name every object of the path.
fn places(program: &Program, path: &Path, roots: Roots) -> Vec<Place> {
    let starts: Vec<(u8, Vec<String>)> = match path.root {
        Root::Statics if path.steps().is_empty() => return vec![Place::Static],
        Root::Param(n) => u8::try_from(n + 1).map(|operand| (operand, Vec::new())).into_iter().collect(),
        Root::This | Root::Outer(_) | Root::Local(_) => roots(path.root).into_iter().map(|steps| (0, steps)).collect(),
        _ => Vec::new(),
    };
    match step_words(program, path.steps()).filter(|_| !starts.is_empty()) {
        Some(steps) => {
            starts.into_iter().map(|(operand, first)| Place::Path(operand, [first, steps.clone()].concat())).collect()
        }
        None => vec![Place::Any],
    }
}
