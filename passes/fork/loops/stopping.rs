//! Letting a task stop once an earlier iteration has thrown.
//!
//! The original would never have started that task, so it must not run on for ever. Each loop in it that may not end
//! looks in every iteration whether to stop. A helper method that holds such a loop, or recurses, gets a private copy
//! that does the same, which only the task calls.

use crate::dependence::Refusal;
use crate::dependence::exceptions::{ends_soon, might_hang};
use crate::dependence::guard::Guard;
use crate::dependence::scope::Scope;
use crate::library;
use crate::passes::cost::MAX_PARAMETER_SLOTS;
use crate::resolve::Callee;

use crate::effects::summary::{Cause, Hazard, Summary};
use crate::effects::{Piece, Speculation};
use crate::flow::induction;
use crate::flow::view::View;
use crate::passes::copying::{copied_annotations, parameter_slots, refuse_uncopyable, spelled};
use crate::passes::group::Group;
use crate::passes::plan::Plan;
use crate::print::{Code, Overrides, code, inside_braces};
use crate::resolve::{Body, Dispatch, Meaning};
use crate::source::Span;
use crate::syntax::{BinaryOp, ClassKind, ExprId, ExprKind, MethodIx, Modifiers, Node, StmtId, StmtKind};

const MAX_COPIES: usize = 6;

#[derive(Default)]
pub struct Stopping {
    /// It keeps the inner loops short that do not look.
    pub guard: Guard,
    /// A counted loop looks too, as no guard can bound it.
    polls_lengthy: bool,
    /// The bodies of the loops that look whether to stop.
    polls: Vec<StmtId>,
    /// The calls that go to a copy.
    calls: Vec<ExprId>,
    copies: Vec<MethodIx>,
}

impl Stopping {
    /// For a loop in which `thrower` may throw.
    pub fn of(scope: &Scope, group: &Group, summary: &Summary, thrower: &Cause) -> Result<Stopping, Refusal> {
        let short = |bears_one| {
            let mut each = group.loops.iter().map(|each| ends_soon(scope, &each.summary, Some(&each.space), bears_one));
            each.try_fold(Guard::default(), |all, guard| guard.map(|guard| all.and(guard)))
        };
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
            let can_stop = group.loops.iter().all(|each| stopping.search(scope, each.shape.body, follows_calls));
            if can_stop { Ok(stopping) } else { Err(might_hang(scope, thrower, endless)) }
        };
        match short(false) {
            Ok(guard) => polled(guard, false),
            Err(_) => {
                polled(Guard::default(), true).or_else(|refusal| polled(short(true).map_err(|_| refusal)?, false))
            }
        }
    }

    pub fn is_needed(&self) -> bool {
        !self.polls.is_empty() || !self.calls.is_empty()
    }

    pub fn refuse_uncopyable(&self, plan: &Plan) -> Result<(), Refusal> {
        self.copies.iter().try_for_each(|&method| refuse_uncopyable(plan, Node::Method(method)))
    }

    /// Adds the copies to their class, and returns the changes to the task's own code. `site` makes their names unique.
    pub fn write(&self, plan: &mut Plan, part: &str, site: usize) -> Vec<(Span, Code)> {
        let (view, unit) = (plan.view, plan.view.unit);
        let poll = code![part, ".poll();"];
        let polled = |body| Code::lines([poll.clone(), Code::original(inside_braces(view, body))]).block();
        let mut patches: Vec<_> = self.polls.iter().map(|&body| (unit[body].span, polled(body))).collect();
        for &expr in &self.calls {
            let ExprKind::Call(call) = &unit[expr].kind else { continue };
            let (end, comma) =
                call.args.first().map_or((unit[expr].span.end - 1, ""), |&arg| (unit[arg].span.start, ", "));
            patches.push((
                Span::new(call.name_span.start, end),
                code![format!("{}$stoppable{site}({part}{comma}", call.name)],
            ));
        }
        for &method in &self.copies {
            let decl = &unit[method];
            let (Some(body), Some(result)) = (decl.body, decl.result) else { continue };
            let modifiers = [(Modifiers::STATIC, "static "), (Modifiers::STRICTFP, "strictfp ")]
                .map(|(flag, word)| if decl.modifiers.contains(flag) { word } else { "" });
            let own = Code::original(Span::new(decl.params_span.start + 1, decl.params_span.end));
            let thrown = Code::join(decl.throws.iter().map(|&ty| spelled(plan.view, ty)), &code![", "]);
            let header = code![
                copied_annotations(view, method),
                format!("private {}", modifiers.concat()),
                spelled(plan.view, result),
                format!(" {}$stoppable{site}({} {part}", decl.name, plan.names.runtime("Loop.Part")),
                if decl.params.is_empty() { "" } else { ", " },
                own,
                if thrown.is_empty() { thrown } else { code![" throws ", thrown] },
                " ",
            ];

            let copy = code![header, polled(body)].with(Overrides { patches: patches.clone(), ..Overrides::default() });
            plan.edit(
                Span::new(decl.span.end, decl.span.end),
                code![Code::line(), Code::line(), Plan::generated(copy)].unanchored(),
            );
        }
        patches
    }

    /// False if the code holds something that may not end and cannot be made to stop.
    fn search(&mut self, scope: &Scope, body: StmtId, follows_calls: bool) -> bool {
        let view = scope.view;
        let mut nodes = Vec::new();
        view.walk_executed(Node::Stmt(body), &mut |node| nodes.push(node));
        nodes.into_iter().all(|node| match node {
            Node::Stmt(stmt) => self.search_statement(view, stmt, follows_calls),
            Node::Expr(expr) if follows_calls => self.search_expression(scope, expr),
            _ => true,
        })
    }

    fn search_statement(&mut self, view: View, stmt: StmtId, follows_calls: bool) -> bool {
        match view.unit[stmt].kind {
            // A handler could swallow the signal to stop.
            StmtKind::Try(_) => return false,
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

    fn search_expression(&mut self, scope: &Scope, expr: ExprId) -> bool {
        let view = scope.view;
        let polls_lengthy = self.polls_lengthy;
        let is_doubtful = |summary: &Summary| {
            (polls_lengthy && !summary.rounds.is_empty())
                || summary.endless().is_some()
                || !summary.open_calls.is_empty()
                || !summary.assumptions.is_empty()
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
        let Some(method) = copyable_callee(scope, expr).filter(|_| runs_code) else {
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
        self.calls.push(expr);
        if self.copies.contains(&method) {
            return true;
        }
        self.copies.push(method);
        self.copies.len() <= MAX_COPIES && view.unit[method].body.is_some_and(|body| self.search(scope, body, true))
    }
}

/// The method of this very class that the call runs, on this very object if on any.
fn copyable_callee(scope: &Scope, expr: ExprId) -> Option<MethodIx> {
    let (view, program) = (scope.view, scope.program);
    let (ExprKind::Call(call), [callee]) = (&view.unit[expr].kind, view.typed.callees(expr)) else { return None };
    let info = program.method(callee.method);
    let Body::Source(_, method) = info.body else { return None };
    let is_fixed = callee.dispatch != Dispatch::Virtual
        || info.modifiers.contains(Modifiers::FINAL)
        || program.has_no_subclass(scope.class);
    let is_own = call.target.is_none_or(|target| {
        matches!(view.unit[target].kind, ExprKind::This(None)) || matches!(view.typed.meaning(target), Meaning::Type(_))
    });
    let is_plain = || {
        !info.is_varargs
            && parameter_slots(view, view.unit[method].params.iter().copied()) <= MAX_PARAMETER_SLOTS
            && view.unit[method].type_params.is_empty()
            && !view.text(view.unit[method].params_span).contains("this")
    };
    (callee.method.class == scope.class
        && program.class(scope.class).kind != ClassKind::Interface
        && is_fixed
        && is_own
        && is_plain())
    .then_some(method)
}

fn plainly_ends(view: View, stmt: StmtId) -> bool {
    matches!(view.unit[stmt].kind, StmtKind::ForEach { iterable, .. } if view.typed.type_of(iterable).dims > 0)
        || induction::parts(view, stmt).is_some_and(|parts| induction::motion(view, stmt, &parts).plainly_ends)
}
