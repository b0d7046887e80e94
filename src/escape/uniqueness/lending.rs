//! Reads of an unshared field: the object may be borrowed, but nothing may keep it while the field does.

use super::Checker;
use crate::escape::sinks::Sink;
use crate::escape::written::{Declaration, Kind, Violation};
use crate::flow::graph::Event;
use crate::library::Subject;
use crate::resolve::{Base, Callee, Dispatch};
use crate::syntax::{ExprId, Node, VarId};
use rustc_hash::FxHashSet;

/// What happens next to a borrowed object.
enum Use {
    /// These expressions have it as their value.
    Passed(Vec<ExprId>),
    /// It is kept once the expression is complete, in the way described.
    Kept(ExprId, String),
}

impl Checker<'_> {
    /// Follows the object of the field that `field` names, which is the value of `value`.
    pub(super) fn lend(&mut self, field: ExprId, value: ExprId) {
        let frame = self.code.frame_of(value);
        let (mut work, mut seen) = (vec![value], FxHashSet::default());
        while let Some(borrowed) = work.pop() {
            let next = match self.code.frame_of(borrowed) == frame {
                true => self.next_use(borrowed, frame),
                false => Use::Kept(borrowed, "is captured".to_owned()),
            };
            match next {
                Use::Passed(values) => work.extend(values.into_iter().filter(|&value| seen.insert(value))),
                Use::Kept(at, _) if value == field && self.is_moved(field, at) => {}
                Use::Kept(_, how) => {
                    let message = format!("the object of the unshared field {} {how}", self.quoted(field));
                    self.report(Violation::UnsharedLeak, borrowed, message);
                }
            }
        }
    }

    /// The uses of a local that can see the value that `definition` gave it.
    pub(super) fn uses_after(&self, definition: Event, var: VarId, frame: Node) -> Vec<ExprId> {
        let code = self.code;
        code.uses_among(self.sharing.order(code, frame).after(definition, &|event| code.defines(event, var)), var)
    }

    /// What takes an object is left out, as it has its own check.
    fn next_use(&mut self, value: ExprId, frame: Node) -> Use {
        let (code, tracked) = (self.code, self.tracked(value));
        let kept = |at, how: &str| Use::Kept(at, how.to_owned());
        match code.sink(value) {
            Sink::Inspected | Sink::Indexed(_) | Sink::Iterated(_) => Use::Passed(Vec::new()),
            Sink::Local(var) => Use::Passed(self.uses_after(Event::Declared(var), var, frame)),
            Sink::Assigned { assignment, target } => match code.local(target) {
                Some(var) => {
                    Use::Passed([self.uses_after(Event::Expr(assignment), var, frame), vec![assignment]].concat())
                }
                None if self.unshared_field(target).is_some() => Use::Passed(Vec::new()),
                None => kept(assignment, "is stored"),
            },
            Sink::Field(field) if self.sharing.written.is_unshared(field) => Use::Passed(Vec::new()),
            Sink::Field(_) => kept(value, "is stored"),
            Sink::Operand { call, subject: Subject::Argument(index) }
                if self.taker_of_argument(call, index).is_some() =>
            {
                Use::Passed(Vec::new())
            }
            Sink::Operand { call, subject } => match self.query.fate_in_call(code, call, subject, tracked) {
                fate if fate.is_kept() && self.has_nowhere_to_keep(call) => Use::Passed(Vec::new()),
                fate if fate.is_kept() => kept(call, "goes to code that may keep it"),
                fate => Use::Passed(fate.escapes().then_some(call).into_iter().collect()),
            },
            Sink::Printed if !self.query.fate(code, value, tracked).escapes() => Use::Passed(Vec::new()),
            Sink::Printed => kept(value, "may be kept by its `toString`"),
            Sink::Returned if self.has_unique_result(frame) => Use::Passed(Vec::new()),
            Sink::Returned => kept(value, "is returned"),
            Sink::Lost => kept(value, "is stored or captured"),
        }
    }

    /// Whether a bound leaves the callees, and their overrides, no place to put a reference.
    fn has_nowhere_to_keep(&self, call: ExprId) -> bool {
        let is_read_only = |text: &str| !text.split(';').any(|clause| clause.trim_start().starts_with("writes"));
        let is_harmless = |callee: &Callee| {
            let bound = self.sharing.written.on(Declaration::Method(callee.method), Kind::Effects);
            let result = self.code.program.method(callee.method).result;
            callee.dispatch == Dispatch::Virtual
                && (result.primitive().is_some() || result.base == Base::Void)
                && bound.is_some_and(|bound| bound.value.as_deref().is_some_and(is_read_only))
        };
        let callees = self.code.typed.callees(call);
        !callees.is_empty() && callees.iter().all(is_harmless)
    }
}
