//! The steps of a library entry.

use super::Walker;
use super::callbacks::Typed;
use super::collections::Holder;
use super::expr::statics;
use super::heap::holds_references;
use super::library_call::Site;
use super::made::plain;
use crate::arith::path::{Made, Path, Root};
use crate::effects::summary::{Expected, Part, Reference, Slot, Value};
use crate::library::{self, Held, Source, Step, Subject, Term};
use crate::resolve::Type;
use crate::syntax::{Modifiers, Primitive};

impl Walker<'_, '_> {
    pub(super) fn run_step(&mut self, step: &Step, site: &mut Site) {
        match step {
            Step::New(class) => {
                let (object, ty) = self.make(class, site);
                match ty.class() {
                    Some(class) => self.make_empty(&object, class),
                    None if holds_references(ty) => self.hold(&object, Slot::Element, &Reference::null()),
                    None => {}
                }
                site.define(object, ty);
            }
            Step::View(class, base, shown) => {
                let ((view, ty), bases) = (self.make(class, site), self.holders_of(*base, site));
                self.set_base(&view, *shown, &bases);
                site.define(view, ty);
            }
            Step::Applies(function, args) => {
                let args: Vec<_> = args.iter().map(|arg| Value::Reference(self.any_of(arg, site))).collect();
                let (object, interface) = (self.operand(*function, site), self.declared_type(*function, site));
                let result = self.apply_function(&object, interface, &args, site);
                site.define(result, Type::UNKNOWN);
            }
            Step::Calls(hook, receivers, argument) => {
                let argument = self.any_of(argument, site);
                self.passed(receivers, site).iter().for_each(|each| self.call_back(*hook, each, &argument, site));
            }
            Step::Stores(holder, held, value) => {
                let value = self.passed(value, site).iter().fold(Reference::nothing(), |all, each| all.join(&each.0));
                self.holders_of(*holder, site).iter().for_each(|each| self.store_held(each, *held, &value, site));
            }
            Step::Finds(keys, holder) => {
                let keys = self.passed(keys, site);
                self.holders_of(*holder, site).iter().for_each(|each| self.find(&keys, each, site));
            }
            Step::Adds(keys, holder) => {
                let keys = self.passed(keys, site);
                self.holders_of(*holder, site).iter().for_each(|each| self.add(&keys, each, site));
            }
            Step::Drops(holder) => self.holders_of(*holder, site).iter().for_each(|each| self.drop_from(each, site)),
            Step::Orders(values, comparator) => {
                let (values, comparator) = (self.passed(values, site), self.any_of(comparator, site));
                self.order(&values, &Reference::nothing(), &comparator, site);
            }
            Step::Formats(values) => self.passed(values, site).iter().for_each(|each| self.format(each, site)),
            Step::Immutable(values) => {
                for group in self.term(values, site).iter().flat_map(|it| self.by_class(it, site)).collect::<Vec<_>>() {
                    if group.object.exact.is_none() || !library::is_immutable(self.program, group.class) {
                        self.give_up(&group.object, site.call.method, &site.cause);
                    }
                }
            }
            Step::Empty(supplier) => {
                let supplier = self.operand(*supplier, site).0;
                if !self.are_constructors(&supplier) {
                    self.give_up(&supplier, site.call.method, &site.cause);
                }
            }
            Step::Asks(service) => {
                // Only unknown code can change the defaults, so this read stands for all of them.
                let defaults = self.program.find_class("java.util.Locale").map(Part::Instance);
                defaults.iter().for_each(|part| self.access(&Reference::to(Path::ANY), part, false, &site.cause));
                if !self.expect(&Path::new(Root::Statics), Expected::Providers(*service), &site.cause) {
                    self.give_up(&statics(), site.call.method, &site.cause);
                }
            }
        }
    }

    /// An object of a class as entries name it.
    fn make(&mut self, name: &str, site: &Site) -> Typed {
        let class = |name: &str| self.program.find_class(name).map_or(Type::UNKNOWN, Type::of_class);
        let ty = match name {
            "Object[]" => Type { dims: 1, ..class("java.lang.Object") },
            "byte[]" => Type { dims: 1, ..Type::of(Primitive::Byte) },
            "float[]" => Type { dims: 1, ..Type::of(Primitive::Float) },
            _ if name.contains('.') => class(name),
            _ => class(&format!("java.util.{name}")),
        };
        let is_abstract = |class| self.program.class(class).modifiers.contains(Modifiers::ABSTRACT);
        let (made, exact) = match ty.class() {
            Some(class) if is_abstract(class) => (Made::Member(class), None),
            Some(class) if library::is_immutable(self.program, class) => (Made::Member(class), Some(ty)),
            Some(class) => (Made::Class(class), Some(ty)),
            None => (Made::Unknown, self.if_final(ty)),
        };
        if ty == Type::UNKNOWN {
            self.unknown(&site.cause);
        }
        let number = self.heap.site(site.context, site.call.span, 8 + site.call.args.len() as u32);
        (Reference { is_non_null: true, exact, ..Reference::to(Path::new(Root::Fresh(number, made))) }, ty)
    }

    /// The receiver, an argument or what a step gave, as a collection would hold it.
    pub(super) fn operand(&self, subject: Subject, site: &Site) -> Typed {
        let (object, ty) = self.subject(subject, site);
        (self.classed(&Value::Reference(object), ty), ty)
    }

    pub(super) fn holders_of(&mut self, subject: Subject, site: &Site) -> Vec<Holder> {
        let declared = self.declared_type(subject, site);
        // Only a receiver is known to have exactly its class.
        let class =
            declared.class().filter(|&it| subject != Subject::Receiver && library::is_collection(self.program, it));
        let interface = class.and_then(|class| library::interfaces_of(self.program, class).next());
        self.holders(&self.subject(subject, site), interface.map_or(declared, Type::of_class), site)
    }

    fn term(&mut self, term: &Term, site: &Site) -> Vec<Typed> {
        let mut values = Vec::new();
        for source in term {
            match *source {
                Source::Null => values.push((Reference::null(), Type::UNKNOWN)),
                Source::Plain => values.push((plain(), Type::UNKNOWN)),
                Source::Operand(subject) => values.push(self.operand(subject, site)),
                Source::HeldBy(subject, held) => {
                    for holder in self.holders_of(subject, site) {
                        let ty = holder.ty.element().filter(|_| held == Held::Element).unwrap_or(Type::UNKNOWN);
                        let value = if held == Held::Order {
                            self.order_to_copy(&holder, site)
                        } else {
                            self.held(&holder, held, site)
                        };
                        values.push((value, ty));
                    }
                }
            }
        }
        values
    }

    /// The values of a term that is stored or compared.
    fn passed(&mut self, term: &Term, site: &Site) -> Vec<Typed> {
        let values = self.term(term, site);
        values.iter().for_each(|(object, ty)| self.trace_escape(object, *ty));
        values
    }

    pub(super) fn any_of(&mut self, term: &Term, site: &Site) -> Reference {
        self.term(term, site).iter().fold(Reference::nothing(), |all, each| all.join(&each.0))
    }
}
