//! Applying a library entry at a call.

use super::Walker;
use super::call::Call;
use super::heap::holds_references;
use crate::arith::path::{Path, Range};
use crate::arith::poly::{Op, Poly};
use crate::effects::summary::{Cause, Fact, Hazard, Part, Reference, Value};
use crate::library::{self, Amount, Behaviour, Entry, Need, Overwrites, Quantity, Returns, Subject, Target};
use crate::resolve::{ClassId, Type};

/// A call, with the class of its receiver.
struct Site<'c> {
    call: &'c Call,
    class: ClassId,
    cause: Cause,
}

impl Walker<'_, '_> {
    pub(super) fn library_call(&mut self, entry: &Entry, class: ClassId, call: &Call) -> Value {
        let site = Site { call, class, cause: self.cause(call.span) };
        match entry.behaviour {
            Behaviour::Plain => {}
            _ if self.is_as_declared() => return self.unknown(&site.cause),
            Behaviour::Synchronises if entry.is_total && is_on_new_object(&site) => {}
            Behaviour::InputOutput => self.hazard(Hazard::InputOutput, &site.cause),
            Behaviour::Synchronises => self.hazard(Hazard::Synchronises, &site.cause),
            Behaviour::ThreadBound => self.hazard(Hazard::ThreadBound, &site.cause),
        }
        if !self.calls_nothing_back(entry, &site) {
            return self.unknown(&site.cause);
        }
        self.operations += i128::from(entry.cost);
        self.trace_operands(entry, &site);
        if entry.is_unbounded {
            self.hazard(Hazard::CallMayNotEnd, &site.cause);
        }
        let is_total = entry.is_total || (entry.is_total_on_like_arrays && self.has_like_arrays(&site));
        if !is_total {
            self.hazard(Hazard::Throws, &site.cause);
        }
        // A need is enough for the call to return, but the call may return without it.
        self.perhaps(|walker| entry.needs.iter().for_each(|need| walker.need(need, &site)));
        entry.reads.iter().for_each(|target| self.touch(target, false, &site));
        let result = self.library_result(&entry.returns, &site);
        let is_zero = |arg: &Value| *arg == Value::Int(Poly::default());
        let overwrites = match entry.overwrites {
            Overwrites::Never => false,
            Overwrites::Always => true,
            Overwrites::GivenZero => call.args.first().is_some_and(is_zero),
        };
        self.in_library(overwrites, |walker| entry.writes.iter().for_each(|target| walker.touch(target, true, &site)));
        result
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

    /// Whether the arguments whose methods it calls are known to be the JDK's own.
    fn calls_nothing_back(&mut self, entry: &Entry, site: &Site) -> bool {
        let is_plain = |&subject: &Subject| {
            let (object, ty) = self.subject(subject, site);
            if subject == Subject::Receiver {
                object.paths.iter().all(Path::is_fresh)
            } else {
                self.is_plain(&object, ty)
            }
        };
        entry.plain.iter().all(is_plain)
            && entry.exact.iter().all(|&subject| {
                let object = self.subject(subject, site).0;
                let Some(class) = self.declared_type(subject, site).class() else { return false };
                object.paths.is_empty()
                    || object.exact == Some(Type::of_class(class))
                    || self.program.has_no_subclass(class)
                    || (self.likely_class(class) == Some(class) && self.assume_class(&object, class, &site.cause))
                    || self.defer(&object, site)
            })
    }

    /// In a method's own summary, leaves the call open, so that a region that knows the argument's class can settle it.
    fn defer(&mut self, argument: &Reference, site: &Site) -> bool {
        let is_deferred = self.depth == super::Depth::Shallow;
        if is_deferred {
            self.open_call(
                &Reference::to(Path::ANY),
                (site.call.method, None),
                &[Value::Reference(argument.clone())],
                site.cause.clone(),
            );
        }
        is_deferred
    }

    fn declared_type(&self, subject: Subject, site: &Site) -> Type {
        match subject {
            Subject::Receiver => Type::of_class(site.class),
            Subject::Argument(n) => {
                self.program.method(site.call.method).params.get(n).copied().unwrap_or(Type::UNKNOWN)
            }
        }
    }

    fn subject(&self, subject: Subject, site: &Site) -> (Reference, Type) {
        let declared = self.declared_type(subject, site);
        match subject {
            Subject::Receiver => (site.call.receiver.clone().unwrap_or_else(|| Reference::to(Path::ANY)), declared),
            Subject::Argument(n) => {
                let object = site.call.args.get(n).map_or_else(|| Reference::to(Path::ANY), Value::reference);
                (object, site.call.arg_types.get(n).copied().unwrap_or(declared))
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
        let part = match (target, ty.class()) {
            (Target::Instance(_), Some(class)) if library::is_immutable(self.program, class) => return,
            (Target::Instance(_), Some(class)) => {
                Part::Instance(self.declared_type(*subject, site).class().unwrap_or(class))
            }
            (Target::Instance(_), None) => Part::Elements(ty, None),
            (Target::Elements(_, from, to), class) => {
                let (lo, end) = (self.amount(from, site), self.amount(to, site));
                self.add_bulk_cost(&(&end - &lo));
                let ty = if class.is_some() && *subject != Subject::Receiver { Type::UNKNOWN } else { ty };
                Part::Elements(ty, Some(Range { lo, hi: &end - 1 }))
            }
        };
        self.access(&object, &part, is_write, &site.cause);
        if is_write {
            self.overwrite(&part);
        }
        if is_write && matches!(part, Part::Elements(ty, _) if holds_references(ty)) {
            self.store(&object, None, &Reference::to(Path::ANY));
            if *subject != Subject::Receiver {
                // An array of references may refuse what is stored in it.
                self.hazard(Hazard::Throws, &site.cause);
            }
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
                    ..Reference::exactly(self.fresh(site.call.span, 1), ty)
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
                let held = if list.paths.iter().any(Path::is_fresh) {
                    Reference::to(Path::ANY)
                } else {
                    self.load_element(&list, Some(index), ty)
                };
                Value::Reference(held)
            }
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

/// Whether the receiver is of exactly the entry's class, and so new that no other thread can want its lock.
fn is_on_new_object(site: &Site) -> bool {
    site.call.receiver.as_ref().is_some_and(|receiver| {
        receiver.exact == Some(Type::of_class(site.call.method.class)) && receiver.paths.iter().all(Path::is_fresh)
    })
}
