//! Letting a task stop once an earlier iteration has thrown.
//!
//! The original would never have started that task, so it must not run on for ever. Each loop in it that may not end
//! looks in every iteration whether to stop. A helper method that holds such a loop, or recurses, gets a clone
//! that does the same, which only the task calls.

use super::clones::{Clones, copyable_callee};
use super::exceptions::{ends_soon, might_hang};
use crate::effects::summary::{Cause, Hazard, Summary};
use crate::effects::{Piece, Speculation};
use crate::flow::induction;
use crate::flow::view::View;
use crate::guard::scope::Scope;
use crate::guard::{Guard, Refusal};
use crate::library;
use crate::nest::{Loop, Nest};
use crate::report::Reason;
use crate::resolve::{Body, Callee, Type};
use crate::syntax::{BinaryOp, Catch, ExprId, ExprKind, Node, StmtId, StmtKind, Try, TypeKind};

const MAX_COPIES: usize = 6;

#[derive(Default)]
pub struct Stopping {
    /// It keeps the inner loops short that do not look.
    pub guard: Guard,
    /// A counted loop looks too, as no guard can bound it.
    polls_lengthy: bool,
    /// The bodies of the loops that look whether to stop.
    pub polls: Vec<StmtId>,
    pub clones: Clones,
}

impl Stopping {
    /// For a loop in which `thrower` may throw.
    pub fn of(scope: &Scope, nest: &Nest, summary: &Summary, thrower: &Cause) -> Result<Stopping, Refusal> {
        let mut each = nest.loops.iter().map(|each| ends_soon(scope, &each.summary, Some(&each.space)));
        let short = each.try_fold(Guard::default(), |all, guard| guard.map(|guard| all.and(guard)));
        let polled = |guard, polls_lengthy: bool| {
            let mut stopping = Stopping { guard, polls_lengthy, ..Stopping::default() };
            // A recursion that does not branch is soon stopped by the size of the stack.
            let in_callee = summary.hazard(Hazard::CallMayNotEnd).or(summary.hazard(Hazard::RecursionBranches));
            let lengthy = || summary.rounds.iter().map(|rounds| &rounds.cause).filter(|_| polls_lengthy);
            let in_callee = in_callee.or(lengthy().find(|cause| cause.through.is_some()));
            let Some(endless) = in_callee.or(summary.hazard(Hazard::LoopMayNotEnd)).or(lengthy().next()) else {
                return Ok(stopping);
            };
            let follows_calls = in_callee.is_some() || polls_lengthy;
            let can_stop = nest.loops.iter().all(|each| stopping.search(scope, each, each.shape.body, follows_calls));
            if can_stop { Ok(stopping) } else { Err(might_hang(scope, thrower, endless)) }
        };
        short.map_or_else(|_| polled(Guard::default(), true), |guard| polled(guard, false))
    }

    /// Refuses to send a call to a clone in which places have stand-ins, unless the call is known to mean those places.
    pub fn refuse_other_meanings(&self, scope: &Scope, patched: &Clones) -> Result<(), Refusal> {
        let typed = scope.view.typed;
        let is_patched = |callee: &Callee| patched.methods.iter().any(|&method| typed.method(method) == callee.method);
        let mut others = self.clones.calls.iter().filter(|call| !patched.calls.contains(call));
        others.find(|&&call| typed.callees(call).iter().any(is_patched)).map_or(Ok(()), |&call| {
            let call = scope.describe(&scope.cause(Node::Expr(call)));
            Err(Refusal::new(Reason::MayNotEnd, format!("{call} may not end, and its method's clone has another use")))
        })
    }

    pub fn is_needed(&self) -> bool {
        !self.polls.is_empty() || !self.clones.calls.is_empty()
    }

    /// False if the code holds something that may not end and cannot be made to stop.
    fn search(&mut self, scope: &Scope, each: &Loop, body: StmtId, follows_calls: bool) -> bool {
        let view = scope.view;
        let mut nodes = Vec::new();
        view.walk_executed(Node::Stmt(body), &mut |node| nodes.push(node));
        nodes.into_iter().all(|node| match node {
            Node::Stmt(stmt) => self.search_statement(view, stmt, follows_calls),
            Node::Expr(expr) if follows_calls => self.search_expression(scope, each, expr),
            _ => true,
        })
    }

    fn search_statement(&mut self, view: View, stmt: StmtId, follows_calls: bool) -> bool {
        match view.unit[stmt].kind {
            StmtKind::Try(ref attempt) => return lets_errors_through(view, attempt),
            StmtKind::ForEach { iterable, .. } if follows_calls && view.typed.type_of(iterable).dims == 0 => {
                return false;
            }
            StmtKind::DoWhile { body, .. } => self.polls.push(body),
            _ => {
                let is_counted = !matches!(view.unit[stmt].kind, StmtKind::ForEach { .. });
                let must_look = |_: &_| (self.polls_lengthy && is_counted) || !plainly_ends(view, stmt);
                let body = induction::parts(view, stmt).filter(must_look).map(|parts| parts.body);
                self.polls.extend(body);
            }
        }
        true
    }

    fn search_expression(&mut self, scope: &Scope, each: &Loop, expr: ExprId) -> bool {
        let view = scope.view;
        let polls_lengthy = self.polls_lengthy;
        let is_doubtful = |summary: &Summary| {
            (polls_lengthy && !summary.rounds.is_empty())
                || summary.endless().is_some()
                || !summary.open_calls.is_empty()
                || summary.is_barrier()
                || summary.assumptions.iter().any(|check| check.fact.hope().is_none())
        };
        let is_in_source =
            || view.typed.callees(expr).iter().any(|callee| scope.program.method(callee.method).body != Body::External);
        let is_unbounded = || {
            let entry = |callee: &Callee| library::lookup(scope.program, callee.method.class, callee.method);
            view.typed.callees(expr).iter().any(|callee| entry(callee).is_none_or(|entry| entry.is_unbounded))
        };
        let is_object = |operand| {
            view.typed
                .type_of(operand)
                .class()
                .is_some_and(|class| !scope.program.is_jdk_class(class, "java.lang.String"))
        };
        let runs_code = match view.unit[expr].kind {
            ExprKind::Call(_) | ExprKind::New(_) => is_in_source() || is_unbounded(),
            ExprKind::Binary { op: BinaryOp::Add, left, right } => is_object(left) || is_object(right),
            ExprKind::Assign { op: Some(BinaryOp::Add), value, .. } => is_object(value),
            _ => false,
        };
        let Some(method) = copyable_callee(scope, each, expr).filter(|_| runs_code) else {
            return !runs_code
                || !scope
                    .effects
                    .of_pieces(view.file, &[Piece::Expr(expr)], Speculation::None)
                    .iter()
                    .any(is_doubtful);
        };
        if !is_doubtful(&scope.effects.of_method(view.typed.method(method))) {
            return true;
        }
        self.clones.calls.push(expr);
        if self.clones.methods.contains(&method) {
            return true;
        }
        self.clones.methods.push(method);
        self.clones.methods.len() <= MAX_COPIES
            && view.unit[method].body.is_some_and(|body| self.search(scope, each, body, true))
    }
}

/// The signal to stop is an `Error`.
fn lets_errors_through(view: View, attempt: &Try) -> bool {
    let exception = view.program.find_class("java.lang.Exception").map(Type::of_class);
    let is_exception = |ty| {
        view.typed.type_ref(ty) != Type::UNKNOWN
            && exception.is_some_and(|exception| view.program.is_subtype(view.typed.type_ref(ty), exception))
    };
    let catches_exceptions = |catch: &Catch| {
        view.unit[catch.var].ty.is_some_and(|ty| match &view.unit[ty].kind {
            TypeKind::Union(each) => each.iter().copied().all(is_exception),
            _ => is_exception(ty),
        })
    };
    attempt.resources.is_empty() && attempt.finally.is_none() && attempt.catches.iter().all(catches_exceptions)
}

fn plainly_ends(view: View, stmt: StmtId) -> bool {
    matches!(view.unit[stmt].kind, StmtKind::ForEach { iterable, .. } if view.typed.type_of(iterable).dims > 0)
        || induction::parts(view, stmt).is_some_and(|parts| induction::motion(view, stmt, &parts).plainly_ends)
}
