//! Applying a library entry at a call.

use super::Walker;
use super::call::Call;
use super::heap::holds_references;
use crate::arith::path::{Made, Path, Range, Root};
use crate::arith::poly::{Op, Poly};
use crate::effects::summary::{Cause, Cost, Expected, Fact, Hazard, Part, Reference, Value};
use crate::library::{self, Amount, Behaviour, Entry, Need, Overwrites, Quantity, Returns, Subject, Target};
use crate::resolve::{ClassId, Type};
use crate::syntax::Modifiers;
use std::borrow::Cow;

/// Stands for the number of elements in a collection or a stream.
const GUESSED_SIZE: i128 = 16;

/// A call, with the class of its receiver.
pub(super) struct Site<'c> {
    /// Its arguments are followed by what the steps have given.
    pub call: Cow<'c, Call>,
    pub class: ClassId,
    pub cause: Cause,
    /// Tells apart the objects that several entries make at one place.
    pub context: u32,
    /// The entry replaces all of what it writes.
    pub overwrites: bool,
    /// The entry writes nothing, and returns something that a collection holds.
    pub gets_value: bool,
    /// The entry has steps, which say all that it stores.
    pub has_steps: bool,
}

impl Site<'_> {
    pub fn define(&mut self, object: Reference, ty: Type) {
        let call = self.call.to_mut();
        call.arg_types.resize(call.args.len(), Type::UNKNOWN);
        call.args.push(Value::Reference(object));
        call.arg_types.push(ty);
    }
}

impl Walker<'_, '_> {
    pub(super) fn site<'c>(&self, class: ClassId, call: &'c Call) -> Site<'c> {
        let (cause, context) = (self.cause(call.span), self.frame.context);
        Site {
            call: Cow::Borrowed(call),
            class,
            cause,
            context,
            overwrites: false,
            gets_value: false,
            has_steps: false,
        }
    }

    pub(super) fn library_call(&mut self, entry: &Entry, class: ClassId, call: &Call) -> Value {
        let site = self.site(class, call);
        let barrier = match entry.behaviour {
            Behaviour::Plain => return self.apply_entry(entry, site),
            _ if self.is_as_declared() => return self.unknown(&site.cause),
            Behaviour::Synchronises => match self.lock(entry, &site) {
                None => return self.apply_entry(entry, site),
                Some(hazard) => hazard,
            },
            Behaviour::InputOutput => Hazard::InputOutput,
            Behaviour::ThreadBound => Hazard::ThreadBound,
        };
        self.hazard(barrier, &site.cause);
        if barrier == Hazard::Atomic {
            return self.apply_entry(entry, site);
        }
        self.operations += i128::from(entry.cost);
        self.hazard(Hazard::Throws, &site.cause);
        Value::Unknown
    }

    /// What a method that synchronises counts as. No other thread can want the lock of a new object.
    fn lock(&mut self, entry: &Entry, site: &Site) -> Option<Hazard> {
        let is_described = self.is_jdk(site.class) && !(entry.reads.is_empty() && entry.writes.is_empty());
        let Some(receiver) = site.call.receiver.as_ref().filter(|_| is_described) else {
            return Some(Hazard::Synchronises);
        };
        let is_exact = receiver.exact == Some(Type::of_class(site.class))
            || self.program.has_no_subclass(site.class)
            || self.program.method(site.call.method).modifiers.contains(Modifiers::FINAL);
        if is_exact && receiver.paths.iter().all(Path::is_new_object) {
            return None;
        }
        if self.region_body.is_none()
            && receiver.paths.iter().any(|path| matches!(path.root, Root::Param(_) | Root::This))
        {
            // It may be a caller's new object.
            self.give_up(receiver, site.call.method, &site.cause);
        }
        let is_atomic = !entry.writes.is_empty()
            && (is_exact || (self.is_speculating() && self.assume_class(receiver, site.class, &site.cause)));
        Some(if is_atomic { Hazard::Atomic } else { Hazard::Synchronises })
    }

    pub(super) fn apply_entry(&mut self, entry: &Entry, mut site: Site) -> Value {
        // A message that is built only for an exception is worth no assumption.
        if (entry.is_higher_order() && self.leave_out_exceptional(&site.cause))
            || !self.calls_nothing_back(entry, &site)
        {
            return Value::Unknown;
        }
        self.trace_operands(entry, &site);
        if entry.is_unbounded {
            self.hazard(Hazard::CallMayNotEnd, &site.cause);
            self.remark_on_loop(None, &site.cause);
        }
        let is_total = entry.is_total || (entry.is_total_on_like_arrays && self.has_like_arrays(&site));
        if !is_total {
            self.hazard(Hazard::Throws, &site.cause);
        }
        // A need is enough for the call to return, but the call may return without it.
        self.perhaps(|walker| entry.needs.iter().for_each(|need| walker.need(need, &site)));
        let is_zero = |arg: &Value| *arg == Value::Int(Poly::default());
        site.overwrites = match entry.overwrites {
            Overwrites::Never => false,
            Overwrites::Always => true,
            Overwrites::GivenZero => site.call.args.first().is_some_and(is_zero),
        };
        site.gets_value = entry.writes.is_empty() && matches!(entry.returns, Returns::OneOf(_));
        site.has_steps = !entry.steps.is_empty();
        self.run_steps(entry, &mut site);
        entry.reads.iter().for_each(|target| self.touch(target, false, &site));
        let result = self.library_result(&entry.returns, &site);
        let write = |walker: &mut Self| entry.writes.iter().for_each(|target| walker.touch(target, true, &site));
        self.in_library(site.overwrites, write);
        result
    }

    fn run_steps(&mut self, entry: &Entry, site: &mut Site) {
        let is_collection =
            || library::is_collection(self.program, site.class) || self.is_a(site.class, "java.util.Vector");
        if let Some(object) = &site.call.receiver
            && self.program.method(site.call.method).name == "<init>"
            && is_collection()
        {
            self.make_empty(object, site.class);
        }
        let mut run = |walker: &mut Self| {
            walker.operations += i128::from(entry.cost);
            entry.steps.iter().for_each(|step| walker.run_step(step, site));
        };
        if entry.is_per_element {
            let each = self.measured(run).1.operations;
            self.out.cost.add(&Cost { operations: &each * GUESSED_SIZE, is_guess: true });
        } else {
            run(self);
        }
    }

    /// An operand may be kept or compared, unless the entry says what else is done with it.
    fn trace_operands(&mut self, entry: &Entry, site: &Site) {
        let is_used = |subject| {
            entry
                .reads
                .iter()
                .chain(&entry.writes)
                .any(|(Target::Instance(own) | Target::Elements(own, ..))| *own == subject)
        };
        let is_compared = self.program.method(site.call.method).name == "equals";
        let objects = site
            .call
            .args
            .iter()
            .enumerate()
            .filter(|arg| matches!(arg.1, Value::Reference(_)))
            .map(|arg| Subject::Argument(arg.0));
        for subject in objects
            .chain(site.call.receiver.as_ref().map(|_| Subject::Receiver))
            .filter(|_| self.tracer.is_some())
            .collect::<Vec<_>>()
        {
            if entry.keeps.contains(&subject) || !is_used(subject) || (is_compared && subject == Subject::Receiver) {
                let (object, ty) = self.subject(subject, site);
                self.trace_escape(&object, ty);
            }
        }
    }

    fn need(&mut self, need: &Need, site: &Site) {
        match need {
            Need::NonNull(subject) => {
                let object = self.subject(*subject, site).0;
                if !self.is_non_null(&object) {
                    self.require_of_each(&object, &Fact::NonNull(Path::ANY), &site.cause);
                }
            }
            Need::NonNegative(amount) => {
                let amount = self.amount(amount, site);
                self.require_non_negative(&amount, &site.cause);
            }
        }
    }

    /// Whether the arguments whose methods it calls are known to be the JDK's own. If not, it gives up.
    fn calls_nothing_back(&mut self, entry: &Entry, site: &Site) -> bool {
        for &subject in &entry.plain {
            let (object, ty) = self.subject(subject, site);
            let is_plain = match subject {
                Subject::Receiver => object.paths.iter().all(|path| self.is_set_up_here(path, site)),
                _ => self.is_plain(&object, ty) || self.by_class(&(object.clone(), ty), site).is_empty(),
            };
            if !is_plain {
                self.give_up(&object, site.call.method, &site.cause);
                return false;
            }
        }
        entry.exact.iter().all(|&subject| {
            let (object, declared) = (self.subject(subject, site).0, self.declared_type(subject, site));
            let is_exact = declared.class().is_some_and(|class| {
                let is_likely = self.likely_class(class) == Some(class);
                object.paths.is_empty()
                    || object.exact == Some(declared)
                    || self.program.has_no_subclass(class)
                    || (is_likely && self.assume_class(&object, class, &site.cause))
                    || (is_likely && object.paths.iter().all(|it| self.expect(it, Expected::Class(class), &site.cause)))
            });
            if !is_exact {
                self.give_up(&object, site.call.method, &site.cause);
            }
            is_exact
        })
    }

    /// Whether only entries have touched the object: it is new, or a local that nothing else has been given.
    fn is_set_up_here(&self, path: &Path, site: &Site) -> bool {
        let (file, span) = self.calls.first().map_or((self.view().file, site.call.span), |it| (it.1.file, it.1.span));
        let is_created = || {
            self.initialiser_of(path).is_some_and(|(view, init)| {
                matches!(view.typed.callees(view.unit.bare(init)), [callee] if callee.method.class == site.class
                && self.program.method(callee.method).name == "<init>"
                && library::lookup(self.program, site.class, callee.method).is_some())
            })
        };
        match path.root {
            Root::Local(var) => is_created() && self.effects.sharing.is_confined(file, var, span),
            _ => path.is_fresh(),
        }
    }

    pub(super) fn declared_type(&self, subject: Subject, site: &Site) -> Type {
        match subject {
            Subject::Receiver => Type::of_class(site.class),
            Subject::Argument(n) => {
                self.program.method(site.call.method).params.get(n).copied().unwrap_or(Type::UNKNOWN)
            }
        }
    }

    pub(super) fn subject(&self, subject: Subject, site: &Site) -> (Reference, Type) {
        let declared = self.declared_type(subject, site);
        match subject {
            Subject::Receiver => (site.call.receiver.clone().unwrap_or_else(|| Reference::to(Path::ANY)), declared),
            Subject::Argument(n) => {
                let object = site.call.args.get(n).map_or_else(|| Reference::to(Path::ANY), Value::reference);
                (object, site.call.arg_types.get(n).copied().filter(|&ty| ty != Type::UNKNOWN).unwrap_or(declared))
            }
        }
    }

    fn amount(&mut self, amount: &Amount, site: &Site) -> Poly {
        amount.terms.iter().fold(Poly::constant(amount.constant.into()), |sum, &(factor, quantity)| {
            let value = match quantity {
                Quantity::Argument(n) => {
                    let value = self.int(site.call.args.get(n).cloned().unwrap_or_default());
                    self.settle(&value, &site.cause)
                }
                Quantity::Length(subject) => {
                    let (object, ty) = self.subject(subject, site);
                    if ty.dims == 0 && subject != Subject::Receiver && !self.is_plain(&object, ty) {
                        // It may be no array at all.
                        self.hazard(Hazard::Throws, &site.cause);
                        return self.int(Value::Unknown);
                    }
                    self.size_of(&object, ty)
                }
            };
            &sum + &(&value * i128::from(factor))
        })
    }

    fn touch(&mut self, target: &Target, is_write: bool, site: &Site) {
        let (Target::Instance(subject) | Target::Elements(subject, ..)) = target;
        let (object, ty) = self.subject(*subject, site);
        let Target::Elements(_, from, to) = target else {
            if !ty.class().is_some_and(|class| library::is_immutable(self.program, class)) {
                self.holders_of(*subject, site).iter().for_each(|holder| self.touch_holder(holder, is_write, site));
            }
            return;
        };
        let (lo, end) = (self.amount(from, site), self.amount(to, site));
        self.add_bulk_cost(&(&end - &lo));
        let ty = if ty.class().is_some() && *subject != Subject::Receiver { Type::UNKNOWN } else { ty };
        let part = Part::Elements(ty, Some(Range { lo, hi: &end - 1 }));
        self.access(&object, &part, is_write, &site.cause);
        if is_write {
            self.overwrite(&part);
        }
        if is_write && holds_references(ty) && !site.has_steps {
            self.store(&object, None, &Reference::to(Path::ANY));
            // An array of references may refuse what is stored in it.
            self.hazard(Hazard::Throws, &site.cause);
        }
    }

    /// Whether the two arrays among the arguments have one primitive array type, as `System.arraycopy` needs.
    fn has_like_arrays(&self, site: &Site) -> bool {
        let arrays: Vec<_> = site.call.arg_types.iter().filter(|ty| ty.dims > 0).collect();
        matches!(arrays[..], [from, to] if from == to && !holds_references(*from))
    }

    fn library_result(&mut self, returns: &Returns, site: &Site) -> Value {
        let ty = self.program.method(site.call.method).result;
        match returns {
            Returns::Unknown => Value::Unknown,
            Returns::Exact => Value::Reference(Reference::exactly(Path::ANY, ty)),
            Returns::Fresh(length) => {
                let length = length.as_ref().map(|length| self.amount(length, site)).filter(|_| ty.dims > 0);
                let is_generic_array = ty.dims > 0 && holds_references(ty);
                let object = Reference {
                    length,
                    exact: (!is_generic_array).then_some(ty),
                    ..Reference::exactly(
                        self.made(site.call.span, 1, ty.class().map_or(Made::Unknown, Made::Class)),
                        ty,
                    )
                };
                if is_generic_array {
                    self.store(&object, None, &Reference::to(Path::ANY));
                }
                Value::Reference(object)
            }
            Returns::Subject(Subject::Argument(n)) => site.call.args.get(*n).cloned().unwrap_or_default(),
            Returns::Subject(Subject::Receiver) => Value::Reference(self.subject(Subject::Receiver, site).0),
            Returns::Element(index) => {
                let ((list, ty), index) = (self.subject(Subject::Receiver, site), self.amount(index, site));
                Value::Reference(self.load_element(&list, Some(index), ty))
            }
            Returns::OneOf(term) => Value::Reference(self.any_of(term, site).join(&Reference::null())),
            Returns::Function(_, body) => self.make_closure(body, site),
            Returns::Amount(amount) => Value::Int(self.amount(amount, site)),
            Returns::Between(lo, hi) => {
                let range = Range { lo: self.amount(lo, site), hi: self.amount(hi, site) };
                Value::Int(self.bounds.between(range))
            }
            Returns::Min | Returns::Max => match site.call.args.as_slice() {
                [Value::Int(a), Value::Int(b)] => {
                    Value::Int(self.formula(if matches!(returns, Returns::Min) { Op::Min } else { Op::Max }, a, b))
                }
                _ => Value::Unknown,
            },
        }
    }
}
