//! Giving an object to an unshared field, a unique parameter or a unique result.
//!
//! The value is followed back through the assignments that can reach it. Each local on the way must have kept the
//! object to itself. After a field has taken it they may still borrow it; after a callee has, they are dead.

use super::Checker;
use crate::escape::code::CONSTRUCTOR;
use crate::escape::fate::Tracked;
use crate::escape::freshness::{Hop, is_plain_local};
use crate::escape::sinks::Sink;
use crate::escape::solver::Question;
use crate::escape::written::Violation;
use crate::flow::graph::Event;
use crate::library::{self, Returns, Subject};
use crate::resolve::{FieldId, MethodId};
use crate::syntax::{ExprId, ExprKind, Node, VarId};
use rustc_hash::FxHashSet;

#[derive(Clone, Copy)]
pub(super) struct Taking {
    pub taker: Taker,
    pub value: ExprId,
    /// The object is taken once this is evaluated.
    pub at: ExprId,
}

#[derive(Clone, Copy)]
pub(super) enum Taker {
    Field(FieldId),
    Param(MethodId),
    Result,
}

impl Checker<'_> {
    pub(super) fn take(&mut self, taking: Taking) {
        let code = self.code;
        for given in code.choices(taking.value) {
            let (mut work, mut seen) = (vec![given], FxHashSet::from_iter([given]));
            while let Some(source) = work.pop() {
                let outcome = match code.local(source) {
                    Some(var) => self.take_from_local(taking, var, source, source == given),
                    None => self.take_directly(taking, source).map(|()| Vec::new()),
                };
                match outcome {
                    Ok(values) => {
                        let earlier = values.into_iter().flat_map(|value| code.choices(value));
                        work.extend(earlier.filter(|&choice| seen.insert(choice)));
                    }
                    Err(why) => {
                        let message =
                            format!("{} needs the only reference to its object, but {why}", self.name_of(taking.taker));
                        self.report(Violation::SharedValue, given, message);
                    }
                }
            }
        }
    }

    pub(super) fn makes_unique(&mut self, method: MethodId) -> bool {
        let program = self.code.program;
        let entry = library::lookup(program, method.class, method);
        program.method(method).name == CONSTRUCTOR
            || self.is_unique(method, None)
            || entry.is_some_and(|entry| matches!(entry.returns, Returns::Fresh(_)))
            || (program.all_implementations(method.class, method) == Some(vec![method])
                && self.query.ask(Question::Result(method)).is_empty())
    }

    fn take_directly(&mut self, taking: Taking, source: ExprId) -> Result<(), String> {
        let code = self.code;
        let callees = code.typed.callees(source);
        let (is_unique, why) = match code.unit[source].kind {
            _ if self.unshared_field(source).is_some() => {
                (self.is_moved(source, taking.at), "is not overwritten before it can be read again")
            }
            ExprKind::New(_) => {
                let fate = self.query.fate_in_call(code, source, Subject::Receiver, Tracked::Declared);
                (callees.is_empty() || fate.is_empty(), "may be kept by its constructor")
            }
            _ if !callees.is_empty() && callees.iter().all(|callee| self.is_unique(callee.method, None)) => (true, ""),
            _ => (self.query.is_fresh(code, source, Hop::Onward), "may be shared"),
        };
        if is_unique { Ok(()) } else { Err(format!("{} {why}", self.quoted(source))) }
    }

    /// Checks the other uses of the local's object, and returns the values that the local may have been given.
    fn take_from_local(
        &mut self,
        taking: Taking,
        var: VarId,
        name: ExprId,
        is_given: bool,
    ) -> Result<Vec<ExprId>, String> {
        let (code, frame, tracked) = (self.code, self.code.frame_of(name), self.tracked(name));
        let shown = self.quoted(name);
        if code.frame_of_var(var) != Some(frame) {
            return Err(format!("{shown} is captured"));
        }
        let before = self.sharing.order(code, frame).before(Event::Expr(name), &|event| code.defines(event, var));
        let earlier = code.uses_among(before.clone(), var);
        let later = self.uses_after(Event::Expr(name), var, frame);
        if later.contains(&name) {
            return Err(format!("{shown} was handed over in an earlier iteration"));
        }
        if earlier.iter().any(|&other| self.query.fate_of_use(code, var, other, tracked).escapes()) {
            return Err(format!("{shown} has already been stored or handed over"));
        }
        let aliases = self.aliases(&earlier, frame);
        let shares =
            |operand| later.contains(operand) || aliases.contains(operand) || (is_given && earlier.contains(operand));
        if self.other_operands(taking).iter().any(shares) {
            return Err(format!("{shown} is also given as another operand"));
        }
        for other in later.into_iter().chain(aliases) {
            self.use_after(taking, other, frame);
        }
        let definitions = before.into_iter().filter(|&event| code.defines(event, var));
        let values =
            definitions.map(|definition| self.defined_value(definition, var).ok_or(format!("{shown} may be shared")));
        Ok(values.collect::<Result<Vec<_>, _>>()?.into_iter().flatten().collect())
    }

    /// `Some(None)` where the variable starts out unique or empty, and `None` where it starts out shared.
    fn defined_value(&mut self, definition: Event, var: VarId) -> Option<Option<ExprId>> {
        let code = self.code;
        if let Event::Expr(assignment) = definition {
            return code.assigned_value(assignment).filter(|_| code.sink(assignment) == Sink::Inspected).map(Some);
        }
        if is_plain_local(code, var) {
            return Some(code.unit[var].init);
        }
        let frame = code.unit[var].parent.filter(|&parent| Some(parent) == code.frame_of_var(var))?;
        let mut params = Vec::new();
        code.unit.declared_vars(frame, &mut |param| params.push(param));
        let index = params.iter().position(|&param| param == var);
        self.is_unique(self.implemented(frame)?, index).then_some(None)
    }

    fn use_after(&mut self, taking: Taking, other: ExprId, frame: Node) {
        let code = self.code;
        let Some(var) = code.local(other) else { return };
        let (shown, taker) = (self.quoted(other), self.name_of(taking.taker));
        let is_after = self.uses_after(Event::Expr(taking.at), var, frame).contains(&other);
        if is_after && matches!(taking.taker, Taker::Param(_)) {
            self.report(
                Violation::UseAfterHandOver,
                other,
                format!("{shown} is used after it was handed over to {taker}"),
            );
        } else if is_after && self.query.fate_of_use(code, var, other, self.tracked(other)).escapes() {
            self.report(
                Violation::UnsharedLeak,
                other,
                format!("{shown} is kept here, though {taker} has taken its object"),
            );
        }
    }

    /// The uses of the locals that these uses lend the object to, or an unshared part of it.
    fn aliases(&self, uses: &[ExprId], frame: Node) -> Vec<ExprId> {
        let code = self.code;
        let (mut work, mut found) = (uses.to_vec(), Vec::new());
        while let Some(mut value) = work.pop() {
            while let Some(Node::Expr(parent)) = code.unit[value].parent
                && self.unshared_field(parent).is_some()
            {
                value = parent;
            }
            // A part that is overwritten has moved out.
            let is_overwritten = |name| self.place(name) == self.place(value) && code.assignment_to(name).is_some();
            if code.field(value).is_some() && code.contains(frame, &mut { is_overwritten }) {
                continue;
            }
            let (definition, var) = match code.sink(value) {
                Sink::Local(var) => (Event::Declared(var), Some(var)),
                Sink::Assigned { assignment, target } => (Event::Expr(assignment), code.local(target)),
                _ => continue,
            };
            for name in var.into_iter().flat_map(|var| self.uses_after(definition, var, frame)) {
                if !found.contains(&name) {
                    found.push(name);
                    work.push(name);
                }
            }
        }
        found
    }

    /// The locals from which the taker's own object, and the other arguments, are reached.
    fn other_operands(&self, taking: Taking) -> Vec<ExprId> {
        let code = self.code;
        let operands = match (taking.taker, &code.unit[taking.at].kind) {
            (Taker::Param(_), _) => code.target(taking.at).iter().chain(code.args(taking.at)).copied().collect(),
            (Taker::Field(_), &ExprKind::Assign { target, .. }) if taking.at != taking.value => vec![target],
            _ => Vec::new(),
        };
        let root = |mut operand: ExprId| {
            operand = code.unit.bare(operand);
            while let Some(holder) = code.target(operand).filter(|_| self.unshared_field(operand).is_some()) {
                operand = code.unit.bare(holder);
            }
            operand
        };
        operands.into_iter().filter(|&operand| operand != taking.value).map(root).collect()
    }

    fn name_of(&self, taker: Taker) -> String {
        let program = self.code.program;
        match taker {
            Taker::Field(field) => format!("the unshared field `{}`", program.field(field).name),
            Taker::Param(method) if program.method(method).name == CONSTRUCTOR => {
                format!("a unique parameter of `{}`", program.class(method.class).simple_name)
            }
            Taker::Param(method) => format!("a unique parameter of `{}`", program.method(method).name),
            Taker::Result => "a unique result".to_owned(),
        }
    }
}
