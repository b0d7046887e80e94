//! Calls that are left for a guard to look up at run time.

use super::call::Call;
use super::expr::statics;
use super::{Depth, Walker};
use crate::arith::path::{Path, Root};
use crate::effects::analysis::{Reading, Speculation};
use crate::effects::exported::{can_be_asked, compiled_base};
use crate::effects::summary::{Cause, Hazard, OpenCall, Part, Reference, Value};
use crate::resolve::{Base, ClassId, MethodId, Origin, Type};
use crate::syntax::Modifiers;

/// Stands for the cost of an open call, in simple operations.
const OPEN_CALL: i128 = 20;

impl Walker<'_, '_> {
    pub(super) fn is_exporting(&self) -> bool {
        matches!(self.effects.reading, Reading::Exported)
    }

    pub(super) fn open_call(
        &mut self,
        receiver: &Reference,
        (method, runs_in): (MethodId, Option<ClassId>),
        args: &[Value],
        cause: Cause,
    ) {
        if self.state.is_dead || self.leave_out_exceptional(&cause) {
            return;
        }
        let receiver = self.close_value(&Value::Reference(receiver.clone())).reference();
        let closed = |arg: &Value| match arg {
            Value::Reference(object) => self
                .close_value(&Value::Reference(Reference { is_non_null: self.is_non_null(object), ..object.clone() })),
            // A question has no use for numbers, and they would only keep like calls apart.
            _ => Value::Unknown,
        };
        let args = args.iter().map(closed).collect();
        self.operations += OPEN_CALL;
        self.out.cost.is_guess = true;
        if self.lists_every_cause() {
            return self.hazard(Hazard::Unknown, &cause);
        }
        self.out.add_open_call(OpenCall { receiver, method, args, runs_in, cause: cause.clone() });
        self.limit_size(&cause);
    }

    /// A call of this very method, where its class is on the class path and carries a summary of it.
    pub(super) fn summarised_call(&mut self, call: &Call) -> Option<Value> {
        self.summarised_as(call).map(|method| {
            let receiver = call.receiver.clone().unwrap_or_else(statics);
            self.open_call(&receiver, (method, Some(call.method.class)), &call.args, self.cause(call.span));
            Value::Unknown
        })
    }

    /// The method that its class's summary lists it under: itself, or one that it overrides. That entry must still be
    /// the one that counts if a class between the receiver's and the method's gains an override.
    pub(super) fn summarised_as(&self, call: &Call) -> Option<MethodId> {
        let (program, declarer) = (self.program, call.method.class);
        let is_nearest = |receiver: &Reference| {
            let class = receiver.exact.and_then(Type::class).unwrap_or(self.frame.class);
            program.method(call.method).modifiers.contains(Modifiers::FINAL)
                || program.has_no_subclass(declarer)
                || compiled_base(program, class) == Some(declarer)
        };
        if program.class(declarer).origin != Origin::ClassPath || self.is_as_declared() {
            return None;
        }
        let mut names = std::iter::once(call.method).chain(program.overridden(call.method));
        let listed = names.find(|&method| self.effects.imported.has(program, declarer, method));
        listed.filter(|_| call.receiver.as_ref().is_none_or(is_nearest))
    }

    /// The object that a method reference was bound to, where no variable names it any more. The reference has no other
    /// use for `this`, so in an exported summary that stands for it.
    pub(super) fn bound_receiver(&self) -> Reference {
        Reference::to(if self.is_exporting() { Path::new(Root::This) } else { Path::ANY })
    }

    /// Whether a call on an object that is likely of this class is better looked up at run time than guarded by its
    /// class. That is so where the method maps arguments to a result and subclasses are expected to do it their own way,
    /// unless what it does to arrays has to be followed subscript by subscript.
    pub(super) fn is_left_open(&mut self, class: ClassId, call: &Call) -> bool {
        let (program, info) = (self.program, self.program.method(call.method));
        let is_operation = self.depth == Depth::Deep(Speculation::OpenHooks)
            && info.result.base != Base::Void
            && !info.params.is_empty()
            && can_be_asked(program, call.method);
        let Some(own) = program.implementation(class, call.method).filter(|_| is_operation) else { return false };
        if !matches!(program.class(own.class).origin, Origin::Source(..)) {
            return false;
        }
        let summary = self.callees.summary(own).0;
        let is_overridden = || {
            program
                .source_subclasses(class)
                .into_iter()
                .any(|below| program.implementation(below, call.method) != Some(own))
        };
        let is_accessor =
            summary.accesses.iter().any(|access| !access.is_write && !matches!(access.part, Part::Field(_)));
        !is_accessor || is_overridden()
    }
}
