//! Virtual calls in the hopeful reading: they are taken to run one of the overrides that Plait sees.

use super::call::Call;
use super::{Depth, Walker};
use crate::arith::path::{Path, Root, Step};
use crate::effects::hopes::{Hope, Stop, census_root, known_classes};
use crate::effects::summary::{Hazard, Reference, Summary, Value};
use crate::flow::view::View;
use crate::library;
use crate::resolve::{Base, ClassId, MethodId, Origin, Type};
use crate::syntax::{ClassKind, ExprId, ExprKind, Modifiers, Node};

/// With more overrides, the call is one for a guard to look up.
const MAX_OVERRIDES: usize = 12;

impl Walker<'_, '_> {
    /// `None` leaves the call to a guard on its receiver.
    pub(super) fn hoped_call(&mut self, call: &Call, declared: ClassId) -> Option<Value> {
        let (program, cause) = (self.program, self.cause(call.span));
        let receiver = call.receiver.as_ref().filter(|_| self.is_hoping())?;
        let is_for_effect =
            program.method(call.method).result.base == Base::Void && !receiver.paths.iter().any(Path::is_fresh);
        if self.leave_out_exceptional(&cause) || (is_for_effect && self.leave_out(&cause)) {
            return Some(Value::Unknown);
        }
        if !matches!(program.class(declared).origin, Origin::Source(..)) {
            return self.call_on_a_plain_library_object(call, declared);
        }
        if self.is_guardable(receiver) && !self.are_all_harmless(declared, call.method) {
            return None;
        }
        let checked = match census_root(program, declared) {
            Some(_) => None,
            None if self.may_be_settled_later(receiver) => return None,
            None => Some(self.receiver_at(call)?),
        };
        let (classes, targets) = self.harmless_overrides(declared, call.method)?;
        match checked {
            Some(expr) => self.hope(Hope::Avoids(self.view().file, Stop::Unless(expr, classes.into())), &cause),
            None => self.hope(Hope::Only(declared, classes.into()), &cause),
        }
        Some(self.one_of(&targets, |walker, &method| walker.invoke_exactly(&Call { method, ..call.clone() })))
    }

    /// For a class of the JDK that could have subclasses, such as `Color`, where no guard can find the object.
    fn call_on_a_plain_library_object(&mut self, call: &Call, declared: ClassId) -> Option<Value> {
        let (info, receiver) = (self.program.class(declared), call.receiver.as_ref()?);
        let is_concrete = info.kind == ClassKind::Class && !info.modifiers.contains(Modifiers::ABSTRACT);
        let entry =
            library::model(self.program, declared, call.method).filter(|_| is_concrete && info.superclass.is_some())?;
        (!self.is_guardable(receiver) && !self.may_be_settled_later(receiver)).then_some(())?;
        let stop = Stop::Unless(self.receiver_at(call)?, [declared].into());
        self.hope(Hope::Avoids(self.view().file, stop), &self.cause(call.span));
        let receiver = Reference { exact: Some(Type::of_class(declared)), ..receiver.clone() };
        Some(self.library_call(entry, declared, &Call { receiver: Some(receiver), ..call.clone() }))
    }

    /// Whether a concrete class has subclasses, and none of them need be ruled out. A guess at one class would be worse.
    fn are_all_harmless(&mut self, declared: ClassId, method: MethodId) -> bool {
        let known = known_classes(self.program, declared);
        known.len() > 1
            && known.contains(&declared)
            && census_root(self.program, declared).is_some()
            && !self.rules_some_out(declared, method)
    }

    fn rules_some_out(&mut self, declared: ClassId, method: MethodId) -> bool {
        let known = known_classes(self.program, declared).len();
        self.harmless_overrides(declared, method).is_none_or(|(classes, _)| classes.len() < known)
    }

    /// What the region knows of an object that a callee takes to be of the class `declared`: a narrower class of the
    /// sources, and the exact one if it has made the object.
    pub(super) fn class_in_region(&self, object: &Reference, declared: ClassId) -> Option<(ClassId, Option<ClassId>)> {
        let path =
            object.definite().filter(|it| self.is_hoping() && self.region_body.is_some() && it.steps().is_empty())?;
        let view = View::of(self.program, self.outermost_file());
        let (class, is_exact) = match path.root {
            Root::This => (self.region_class, false),
            Root::Local(var) => {
                let is_new = |&init: &ExprId| matches!(&view.unit[init].kind, ExprKind::New(new) if new.body.is_none());
                let made = view.unit[var].init.filter(|it| is_new(it) && !view.is_reassigned(var));
                (view.typed.type_of(made?).class()?, true)
            }
            _ => return None,
        };
        let is_source = |class| matches!(self.program.class(class).origin, Origin::Source(..));
        (is_source(class) && is_source(declared) && self.program.is_subclass(class, declared))
            .then_some((class, is_exact.then_some(class)))
    }

    /// Whether a guard in front of the region can name the object.
    fn is_guardable(&self, object: &Reference) -> bool {
        let Some(path) = object.definite().filter(|_| self.region_body.is_some()) else { return false };
        let top = self.program.top_level_of(self.region_class);
        let is_visible = |step: &Step| {
            matches!(step, Step::Field(field) if self.program.top_level_of(field.class) == top
                || !self.program.field(*field).modifiers.contains(Modifiers::PRIVATE))
        };
        !matches!(path.root, Root::Local(var) if self.given.varying.contains(&var))
            && path.steps().iter().all(is_visible)
    }

    /// Whether a caller may know more of the object than this method does.
    fn may_be_settled_later(&self, object: &Reference) -> bool {
        let is_given = |path: &Path| path.root != Root::Any && !path.is_fresh() && path.subscripts().next().is_none();
        (self.region_body.is_none() || self.depth == Depth::Shallow) && object.paths.iter().all(is_given)
    }

    /// The expression in front of the call's dot.
    pub(super) fn receiver_at(&self, call: &Call) -> Option<ExprId> {
        let view = self.view();
        let expr = view.unit.top_level.iter().find_map(|&class| view.expr_at(Node::Class(class), call.span))?;
        let ExprKind::Call(written) = &view.unit[expr].kind else { return None };
        let is_this_call = matches!(view.typed.callees(expr), [callee] if callee.method == call.method);
        written.target.filter(|&target| {
            is_this_call && self.is_value(target) && !matches!(view.unit[target].kind, ExprKind::Super(_))
        })
    }

    /// The classes whose version of the method could run on a helper, and those versions. Where some only read, the rest are
    /// left out.
    fn harmless_overrides(&mut self, declared: ClassId, method: MethodId) -> Option<(Vec<ClassId>, Vec<MethodId>)> {
        let program = self.program;
        let runs = |class| Some((class, program.implementation(class, method)?));
        let known: Vec<(ClassId, MethodId)> = known_classes(program, declared).into_iter().filter_map(runs).collect();
        let mut targets: Vec<MethodId> = known.iter().map(|each| each.1).collect();
        targets.sort();
        targets.dedup();
        targets.retain(|target| matches!(program.class(target.class).origin, Origin::Source(..)));
        if targets.len() > MAX_OVERRIDES {
            return None;
        }
        let harms: Vec<Harm> = targets.iter().map(|&target| Harm::of(&self.callees.summary(target).0)).collect();
        let least = *harms.iter().min().filter(|&&least| least != Harm::Grave)?;
        let targets: Vec<MethodId> = targets.into_iter().zip(harms).filter(|it| it.1 == least).map(|it| it.0).collect();
        Some((known.into_iter().filter(|each| targets.contains(&each.1)).map(|each| each.0).collect(), targets))
    }
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Harm {
    /// It only reads, or fills its arguments.
    None,
    WritesItsReceiver,
    Grave,
}

impl Harm {
    fn of(summary: &Summary) -> Harm {
        let of_root = |root| match root {
            Root::Param(_) => Harm::None,
            // It may come back to the code in hand, whose own writes those then are.
            Root::This if summary.hazard(Hazard::Recurses).is_some() => Harm::None,
            Root::This => Harm::WritesItsReceiver,
            _ => Harm::Grave,
        };
        let of_writes = summary.writes().map(|write| of_root(write.object.root)).max().unwrap_or(Harm::None);
        if summary.is_barrier() { Harm::Grave } else { of_writes }
    }
}
