//! A recursive method that is walked with its actual arguments, as its summary says nothing of the collections that it
//! is given. One activation then stands for all: its operands are those of every call, and its numbers are unknown.

use super::Walker;
use super::call::Call;
use super::construct::nothing_of;
use super::instantiate::RECURSIVE_CALL;
use crate::arith::path::{Made, Path, Root};
use crate::effects::exported::can_be_asked;
use crate::effects::summary::{Hazard, Reference, Slot, Summary, Value};
use crate::resolve::MethodId;

#[derive(Default)]
pub(super) struct Activations {
    /// The callees being walked, each with its context.
    stack: Vec<(MethodId, u32)>,
    /// The contexts that have been called from within.
    recursive: Vec<u32>,
}

impl Walker<'_, '_> {
    /// Runs the body of a callee in its own frame.
    pub(super) fn activate(&mut self, call: &Call) -> Value {
        let context = self.frame.context;
        self.heap.activations.stack.push((call.method, context));
        let mut result = Value::Unknown;
        if self.heap.activations.recursive.contains(&context) {
            self.note_operands(context, call, false);
            self.frame.this = self.noted(context, Slot::Receiver);
            let is_reference = self.program.method(call.method).params.iter().map(|ty| ty.is_reference());
            let operand = |(is_reference, n)| match is_reference {
                true => Value::Reference(self.noted(context, Slot::Operand(n))),
                false => Value::Unknown,
            };
            let args: Vec<Value> = is_reference.zip(0..).map(operand).collect();
            self.state.stored.clear();
            self.in_library(false, |walker| result = walker.perhaps(|walker| walker.body(call.method, &args)));
            self.note(context, Slot::Result, &result.reference(), true);
        } else {
            result = self.body(call.method, &call.args);
        }
        self.heap.activations.stack.pop();
        result
    }

    /// A call of a method that is being walked. `None` where its summary serves as well.
    pub(super) fn reenter(&mut self, call: &Call, summary: &Summary) -> Option<Value> {
        let &(_, context) = self.heap.activations.stack.iter().rfind(|each| each.0 == call.method)?;
        if summary.open_calls.iter().all(|open| can_be_asked(self.program, open.method)) {
            return None;
        }
        let cause = self.cause(call.span);
        self.hazard(Hazard::Recurses, &cause);
        if summary.hazard(Hazard::Recurses).is_none() || !self.heap.running.functions.is_empty() {
            self.hazard(Hazard::RecursionBranches, &cause);
        }
        self.operations += RECURSIVE_CALL;
        self.out.cost.is_guess = true;
        self.state.stored.clear();
        if self.heap.activations.recursive.contains(&context) {
            self.note_operands(context, call, true);
        } else {
            self.heap.activations.recursive.push(context);
            self.heap.is_stale = true;
        }
        let ty = self.program.method(call.method).result;
        let result = self.heap.content(Root::Fresh(context, Made::Unknown), Slot::Result).filter(|_| ty.is_reference());
        Some(result.map_or_else(|| nothing_of(ty), Value::Reference))
    }

    fn note_operands(&mut self, context: u32, call: &Call, goes_deeper: bool) {
        let receiver = call.receiver.clone().unwrap_or_else(|| Reference::to(Path::ANY));
        self.note(context, Slot::Receiver, &receiver, goes_deeper);
        for ((arg, ty), n) in call.args.iter().zip(&self.program.method(call.method).params).zip(0..) {
            if ty.is_reference() {
                self.note(context, Slot::Operand(n), &arg.reference(), goes_deeper);
            }
        }
    }

    fn noted(&mut self, context: u32, slot: Slot) -> Reference {
        self.heap.content(Root::Fresh(context, Made::Unknown), slot).unwrap_or_else(|| Reference::to(Path::ANY))
    }

    /// A path that leads on from a known one ends in a star, so that the walks come to an end.
    fn note(&mut self, context: u32, slot: Slot, value: &Reference, goes_deeper: bool) {
        let root = Root::Fresh(context, Made::Unknown);
        let known = self.heap.contents().find(|each| *each.0 == (root, slot)).map(|each| each.1.paths.clone());
        let value = value.map_paths(&mut |path| {
            let start = known.iter().flatten().find(|known| goes_deeper && path.starts_with(known));
            start.map_or_else(|| path.clone(), |start| path.starred_after(start.steps().len()))
        });
        self.hold(&Reference::to(Path::new(root)), slot, &value);
    }
}
