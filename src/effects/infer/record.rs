//! Adding effects to the summary, in terms that hold no [`Atom::Bound`].

use super::Walker;
use super::bounds::is_plausible;
use super::state::remember;
use crate::arith::domain::Domain;
use crate::arith::path::{Path, Root, Step};
use crate::arith::poly::{Atom, End, Interval, Poly};
use crate::effects::Timing;
use crate::effects::summary::{
    Access, Cause, Check, Fact, Hazard, Initialisation, Part, Reference, Summary, Value, add_check,
};
use crate::resolve::{ClassId, Origin, Type};
use crate::syntax::{ClassKind, Modifiers};
use std::borrow::Cow;
use std::sync::Arc;

/// Past these, a summary gives up precision, so that its size and the time to use it stay bounded.
const MAX_ACCESSES: usize = 256;
const MAX_CHECKS: usize = 256;
const MAX_OTHER_EFFECTS: usize = 64;

/// With this many accesses, one joins another that lies up to [`NEAR`] elements from it.
const MANY_ACCESSES: usize = 24;
const NEAR: i128 = 64;

impl Walker<'_, '_> {
    pub(super) fn access(&mut self, object: &Reference, part: &Part, is_write: bool, cause: &Cause) {
        if self.state.is_dead {
            return;
        }
        if matches!(part, Part::Field(field) if matches!(self.holder(object, *field), Cow::Owned(_))) {
            return;
        }
        if is_write && self.leave_out_write(object, part, cause) {
            return;
        }
        if let (Part::Declared(part), true) = (part, is_write) {
            self.note_declared_write(object, part, cause);
        }
        self.trace_access(object, part, is_write, cause);
        for path in object.paths.iter().filter(|path| !path.is_fresh()) {
            if is_write {
                self.heap.note_write(self.program, part);
                self.heap.note_blind_write(self.program, path, part);
                self.note_int_write(path, part, cause);
            }
            let mut assumed = Vec::new();
            let open = Access::new(path.clone(), part.clone(), is_write, cause.clone());
            let access = open.map_ranges(&mut |range| self.bounds.close_range(range, &mut assumed));
            if self.lists_every_cause() {
                self.list_access(access)
            } else {
                let domain = self.domain_of(&open, &access);
                self.add_access(Access { domain, ..access })
            }
            self.assume_closed(assumed, cause);
        }
        if self.out.accesses.len() > MAX_ACCESSES && !self.lists_every_cause() {
            self.note_cap("separate accesses", cause);
            if !coarsen(&mut self.out) {
                self.out.accesses.truncate(MAX_ACCESSES / 2);
                self.unknown(cause);
            }
        }
    }

    /// `closed` is the hull of `open`, whose subscripts still mention the counters of inner loops.
    fn domain_of(&self, open: &Access, closed: &Access) -> Option<Arc<Domain>> {
        let kept = open.subscripts().into_iter().zip(closed.subscripts()).map(|(open, closed)| closed.and(open));
        let subscripts: Vec<_> = kept.collect();
        if subscripts.iter().all(Option::is_none) || self.is_exporting() || self.is_as_declared() {
            return None;
        }
        let domain = self.bounds.domain(subscripts, &self.state.facts, &self.state.non_zero);
        (domain.is_informative() || self.keeps_every_domain()).then(|| Arc::new(domain))
    }

    fn add_access(&mut self, mut access: Access) {
        let known = &mut self.out.accesses;
        // Two that differ only in their domains would otherwise both stay, one for each branch and call.
        let is_twin = |other: &Access| {
            other.is_write == access.is_write && other.part == access.part && other.object == access.object
        };
        if known.iter().filter(|other| is_twin(other)).count() >= 3 {
            access.domain = None;
        }
        if known.len() >= MANY_ACCESSES
            && let Some((at, both)) =
                known.iter().enumerate().find_map(|(at, other)| Some((at, other.hull(&access, NEAR)?)))
        {
            known.remove(at);
            access = both;
        }
        self.out.add_access(access);
    }

    /// Gives up on a summary whose other lists have grown too long.
    pub(super) fn limit_size(&mut self, cause: &Cause) {
        let Summary { open_calls, stores, initialisations, assumptions, .. } = &mut self.out;
        if [open_calls.len(), stores.len() / 2, initialisations.len(), tests(assumptions), assumptions.len() / 4]
            .iter()
            .any(|&n| n > MAX_OTHER_EFFECTS)
        {
            open_calls.truncate(MAX_OTHER_EFFECTS);
            initialisations.truncate(MAX_OTHER_EFFECTS);
            stores.clear();
            assumptions.clear();
            self.note_cap("calls, stores and classes", cause);
            self.unknown(cause);
        }
    }

    /// Makes the summary depend on `amount` not being negative. False where no guard could test that.
    pub(super) fn assume(&mut self, amount: &Poly, cause: &Cause) -> bool {
        if tests(&self.out.assumptions) >= MAX_OTHER_EFFECTS * 3 / 4 {
            self.note_cap("amounts that must not overflow", cause);
            return self.bounds.proves(amount);
        }
        let mut assumed = Vec::new();
        let is_testable = |lowest: &Poly| is_plausible(lowest) && !self.is_exporting();
        let Some(lowest) = self.bounds.close(amount, End::Low, &mut assumed).filter(is_testable) else {
            return self.bounds.proves(amount);
        };
        if !self.bounds.proves(amount) {
            assumed.push(lowest);
            self.assume_closed(assumed, cause);
        }
        true
    }

    fn assume_closed(&mut self, amounts: Vec<Poly>, cause: &Cause) {
        // A bound speaks of no subscripts, so nothing rests on arithmetic.
        let matters = !self.is_as_declared() && !self.is_exporting();
        for amount in amounts.into_iter().filter(|amount| matters && !amount.is_non_negative()) {
            add_check(
                &mut self.out.assumptions,
                Check { fact: Fact::NonNegative(amount), is_certain: false, cause: cause.clone() },
            );
        }
        self.limit_size(cause);
    }

    /// A polynomial that is the value itself, not only congruent to it.
    pub(super) fn settle(&mut self, value: &Poly, cause: &Cause) -> Poly {
        if self.bounds.interval(value).fits_int() {
            return value.clone();
        }
        let is_guardable = |amount: &Poly| {
            let lowest = self.bounds.close(amount, End::Low, &mut Vec::new());
            lowest.is_some_and(|lowest| lowest.is_non_negative() || lowest.constant_term() > 1 << 29)
        };
        let conditions = value.fit_conditions();
        if conditions.iter().all(is_guardable) && conditions.iter().all(|amount| self.assume(amount, cause)) {
            return value.clone();
        }
        self.bounds.within(Interval::INT)
    }

    /// Assumes that an object has exactly this class. False where no guard could test that.
    pub(super) fn assume_class(&mut self, object: &Reference, class: ClassId, cause: &Cause) -> bool {
        let Some(path) = object.definite() else { return false };
        let mut assumed = Vec::new();
        let path = self.bounds.close_path(path, &mut assumed);
        if !is_testable(&path) {
            return false;
        }
        self.assume_closed(assumed, cause);
        let fact = Fact::Exact(path, Type::of_class(class));
        add_check(&mut self.out.assumptions, Check { fact, is_certain: false, cause: cause.clone() });
        true
    }

    /// The code throws unless `fact` holds.
    pub(super) fn require(&mut self, fact: &Fact, cause: &Cause) {
        if self.state.is_dead || self.out.hazard(Hazard::Throws).is_some() {
            return;
        }
        if self.out.checks.len() >= MAX_CHECKS {
            self.note_cap("places that may throw", cause);
        }
        let mut assumed = Vec::new();
        match self.close_fact(fact, &mut assumed).filter(|_| self.out.checks.len() < MAX_CHECKS) {
            Some(closed) => {
                let is_certain = self.doubt == 0 && closed == *fact;
                add_check(&mut self.out.checks, Check { fact: closed, is_certain, cause: cause.clone() });
                for fact in assumed.into_iter().map(Fact::NonNegative) {
                    add_check(&mut self.out.checks, Check { fact, is_certain: false, cause: cause.clone() });
                }
            }
            None => self.hazard(Hazard::Throws, cause),
        }
    }

    fn close_fact(&self, fact: &Fact, assumed: &mut Vec<Poly>) -> Option<Fact> {
        if let Some(length) = as_row_length(fact) {
            return self.close_fact(&length, assumed);
        }
        let fact = match fact {
            Fact::NonNegative(amount) => {
                Fact::NonNegative(self.bounds.close(amount, End::Low, assumed).filter(is_plausible)?)
            }
            Fact::NonZero(amount) if amount.mentions(&Atom::is_bound) => Fact::NonNegative(
                self.bounds
                    .close(&(amount - 1), End::Low, assumed)
                    .filter(is_plausible)
                    .filter(|_| self.bounds.interval(amount).hi < 1 << 32)?,
            ),
            Fact::NonZero(amount) if amount.as_constant().is_some() => return None,
            Fact::MinLength(path, length) => Fact::MinLength(
                path.clone(),
                self.bounds.close(length, End::High, assumed).filter(|length| !length.is_vague())?,
            ),
            other => other.clone(),
        };
        match fact.path() {
            Some(path) => {
                Some(self.bounds.close_path(path, assumed)).filter(is_testable).map(|path| fact.with_path(path))
            }
            None => Some(fact),
        }
    }

    pub(super) fn is_non_null(&self, object: &Reference) -> bool {
        object.is_non_null
            || (!object.may_be_literal_null && object.paths.iter().all(|path| self.state.non_null.contains(path)))
    }

    pub(super) fn require_non_null(&mut self, object: &Reference, cause: &Cause) {
        if self.is_non_null(object) {
            return;
        }
        self.require_of_each(object, &Fact::NonNull(Path::ANY), cause);
        if let Some(path) = object.definite() {
            remember(&mut self.state.non_null, path.clone());
        }
    }

    /// Requires the fact of each object that the reference may be.
    pub(super) fn require_of_each(&mut self, object: &Reference, fact: &Fact, cause: &Cause) {
        if object.may_be_literal_null && !object.is_non_null && !matches!(fact, Fact::Instance(..)) {
            self.hazard(Hazard::Throws, cause);
        }
        let doubt = u32::from(object.paths.len() > 1);
        self.doubt += doubt;
        object.paths.iter().for_each(|path| self.require(&fact.with_path(path.clone()), cause));
        self.doubt -= doubt;
    }

    pub(super) fn require_instance(&mut self, object: &Reference, ty: Type, cause: &Cause) {
        let is_object = ty.class().is_some_and(|class| self.program.is_jdk_class(class, "java.lang.Object"));
        if !is_object && !object.exact.is_some_and(|exact| self.program.is_subtype(exact, ty)) {
            self.require_of_each(object, &Fact::Instance(Path::ANY, ty), cause);
        }
    }

    pub(super) fn require_non_zero(&mut self, value: &Poly, cause: &Cause) {
        let interval = self.bounds.interval(value).wrapped();
        let is_positive =
            |fact: &Poly| self.bounds.interval(value).fits_int() && self.bounds.proves(&(&(value - 1) - fact));
        let is_known = || self.state.non_zero.contains(value) || self.state.facts.iter().any(is_positive);
        if interval.lo <= 0 && interval.hi >= 0 && !is_known() {
            self.require(&Fact::NonZero(value.clone()), cause);
        }
    }

    pub(super) fn require_non_negative(&mut self, amount: &Poly, cause: &Cause) {
        if self.out.hazard(Hazard::Throws).is_none() && !self.discharge(amount, cause) {
            self.require(&Fact::NonNegative(amount.clone()), cause);
        }
    }

    /// The code throws unless the array or list is not null and has at least `length` elements.
    pub(super) fn require_length(&mut self, array: &Reference, length: &Poly, cause: &Cause) {
        if self.out.hazard(Hazard::Throws).is_some() {
            return;
        }
        match (&array.length, array.definite()) {
            (Some(known), _) => self.require_non_negative(&(known - length), cause),
            (None, Some(path)) if self.discharge(&(&Poly::atom(Atom::Length(path.clone())) - length), cause) => {}
            _ => return self.require_of_each(array, &Fact::MinLength(Path::ANY, length.clone()), cause),
        }
        self.require_non_null(array, cause);
    }

    /// Proves that `amount` is not negative, or uses an enclosing condition to reduce that to a fixed check.
    fn discharge(&mut self, amount: &Poly, cause: &Cause) -> bool {
        if self.bounds.proves(amount) {
            return true;
        }
        let moves = |poly: &Poly| poly.mentions(&|atom| atom.is_bound() || atom.is_index());
        let slacks: Vec<_> = self.state.facts.iter().map(|fact| amount - fact).collect();
        if slacks.iter().any(|slack| self.bounds.proves(slack)) {
            return true;
        }
        let fixed = slacks
            .iter()
            .find(|slack| moves(amount) && !moves(slack) && slack.as_constant().is_none() && is_plausible(slack));
        fixed
            .inspect(|&slack| self.perhaps(|walker| walker.require(&Fact::NonNegative(slack.clone()), cause)))
            .is_some()
    }

    /// The code makes active use of a class.
    pub(super) fn initialise(&mut self, class: ClassId, cause: &Cause) {
        let info = self.program.class(class);
        if info.origin == Origin::Jdk || self.is_as_declared() {
            return;
        }
        if (info.is_incomplete || info.is_generated_into) && !self.has_begun(class) {
            self.unknown(cause);
        }
        let mut pending = vec![class];
        let mut seen = Vec::new();
        while let Some(each) = pending.pop() {
            let info = self.program.class(each);
            if info.origin == Origin::Jdk || seen.contains(&each) {
                continue;
            }
            seen.push(each);
            if info.has_static_initialiser && (each == class || self.is_initialised_with_subclasses(each)) {
                self.needs_initialiser(each, false, cause);
            }
            if self.program.class(class).kind != ClassKind::Interface {
                pending.extend(info.superclass.iter().chain(&info.interfaces));
            }
        }
    }

    /// Making a lambda initialises those of its interfaces that have default methods.
    pub(super) fn initialise_implementer(&mut self, interface: ClassId, cause: &Cause) {
        let (mut all, mut next) = (vec![interface], 0);
        while let Some(&each) = all.get(next) {
            next += 1;
            let info = self.program.class(each);
            if info.origin != Origin::Jdk && self.is_initialised_with_subclasses(each) {
                self.initialise(each, cause);
            }
            all.extend(info.interfaces.iter().filter(|it| !all.contains(it)).collect::<Vec<_>>());
        }
    }

    pub(super) fn needs_initialiser(&mut self, class: ClassId, has_begun: bool, cause: &Cause) {
        let has_begun = has_begun || self.has_begun(class);
        let is_observable =
            || !has_begun && !self.state.gates.is_empty() && self.effects.timing_of(class) != Timing::Unobservable;
        let is_left_out = is_observable() && self.leave_out_exceptional(cause);
        if !self.state.is_dead && !is_left_out {
            self.out.add_initialisation(Initialisation { class, has_begun, cause: cause.clone() });
            self.limit_size(cause);
        }
    }

    fn has_begun(&self, class: ClassId) -> bool {
        self.effects.has_begun(class, self.frame.class)
    }

    fn is_initialised_with_subclasses(&self, class: ClassId) -> bool {
        let has_default = || {
            let mut modifiers = self.program.methods_of(class).map(|method| self.program.method(method).modifiers);
            modifiers.any(|modifiers| !modifiers.intersects(Modifiers::ABSTRACT | Modifiers::STATIC))
        };
        self.program.class(class).kind != ClassKind::Interface || has_default()
    }

    /// The value as a summary may hold it.
    pub(super) fn close_value(&self, value: &Value) -> Value {
        match value {
            Value::Int(poly) | Value::Long(poly) if poly.mentions(&Atom::is_bound) => Value::Unknown,
            Value::Reference(reference) => Value::Reference(without_atoms(reference, &Atom::is_bound)),
            other => other.clone(),
        }
    }
}

/// How many of the assumptions a guard tests one by one.
fn tests(assumptions: &[Check]) -> usize {
    assumptions.iter().filter(|check| check.fact.hope().is_none()).count()
}

/// The reference with no subscript or length that mentions such an atom.
pub(super) fn without_atoms(reference: &Reference, test: &dyn Fn(&Atom) -> bool) -> Reference {
    let strip = &mut |path: &Path| path.map_ranges(&mut |range| (!range.mentions(test)).then(|| range.clone()));
    Reference { length: reference.length.clone().filter(|length| !length.mentions(test)), ..reference.map_paths(strip) }
}

/// `rows[i].length - n >= 0`, in the form that a guard can test for a range of rows.
fn as_row_length(fact: &Fact) -> Option<Fact> {
    let Fact::NonNegative(amount) = fact else { return None };
    amount.atoms().find_map(|atom| {
        let Atom::Length(row) = atom else { return None };
        let (factor, rest) =
            amount.linear_in(atom).filter(|_| row.mentions(&|atom| atom.is_bound() || atom.is_index()))?;
        (factor.as_constant() == Some(1)).then(|| Fact::MinLength(row.clone(), -&rest))
    })
}

/// Whether a guard could find the objects that the path names.
fn is_testable(path: &Path) -> bool {
    !matches!(path.root, Root::Any | Root::Owned(_) | Root::Fresh(..))
        && path.steps().iter().all(|step| matches!(step, Step::Field(_) | Step::Element(Some(_))))
}

/// Merges accesses, first by dropping subscripts and then paths. False if too many remain.
fn coarsen(summary: &mut Summary) -> bool {
    let widenings: [&dyn Fn(Access) -> Access; 4] = [
        &|access| Access { domain: None, ..access },
        &|access| if access.is_write { access } else { access.map_ranges(&mut |_| None) },
        &|access| access.map_ranges(&mut |_| None),
        &|access| match access.object.steps().is_empty() || !Path::ANY.covers(&access.object) {
            true => access,
            false => Access { object: Path::ANY, ..access },
        },
    ];
    widenings.iter().any(|widen| {
        std::mem::take(&mut summary.accesses).into_iter().for_each(|access| summary.add_access(widen(access)));
        summary.accesses.len() <= MAX_ACCESSES * 3 / 4
    })
}
