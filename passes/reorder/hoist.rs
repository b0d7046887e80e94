//! Computes a costly call once, before the loop that repeats it.
//!
//! ```text
//! for (int i = 0; i < n; i++)             if (n > 0) {
//!     a[i] /= harmonic(terms);                final double harmonicValue = harmonic(terms);
//!                                             for (int i = 0; i < n; i++) a[i] /= harmonicValue;
//!                                         } else { /* the original loop */ }
//! ```
//!
//! The call writes nothing, returns a primitive, and the loop changes nothing that it reads, so each run gives the same
//! value. Every iteration makes it and the guard knows that there is one, so no work is added. It now runs earlier than
//! the start of the first iteration: that is unobservable if it returns normally, or if nothing came before it.

use crate::cost::size::size;
use crate::dependence::{motion, statements};
use crate::effects::{Piece, Speculation};
use crate::flow::block::Block;
use crate::guard::scope::Scope;
use crate::guard::{Guard, Refusal, copying};
use crate::nest::shape::{Shape, loop_in};
use crate::options::Pass;
use crate::passes::plan::Plan;
use crate::passes::size::grow;
use crate::passes::{Proposals, Rewrite};
use crate::print::{Code, GuardPrinter, Overrides, code, java};
use crate::report::Reason;
use crate::syntax::{ExprId, ExprKind, Node};

pub struct Hoist<'e, 'p> {
    /// The loop.
    pub scope: Scope<'e, 'p>,
    guard: Guard,
    calls: Vec<ExprId>,
}

pub fn propose<'e, 'p>(plan: &mut Plan<'e, 'p>, block: &Block, proposals: &mut Proposals<'e, 'p>) {
    let view = plan.view;
    for &stmt in block.stmts.iter().filter(|&&stmt| loop_in(view, stmt).is_some()) {
        let scope = plan.scope(vec![Node::Stmt(stmt)]);
        let Ok(shape) = Shape::of(&scope, stmt) else { continue };
        let calls = motion::costly_invariant_calls(plan, &shape);
        if let Some(hoist) = (!calls.is_empty()).then(|| judge(plan, scope, &shape, &calls)).flatten() {
            proposals.add(Rewrite::Hoist(hoist), &[stmt]);
        }
    }
}

fn judge<'e, 'p>(
    plan: &mut Plan<'e, 'p>,
    mut scope: Scope<'e, 'p>,
    shape: &Shape,
    calls: &[ExprId],
) -> Option<Hoist<'e, 'p>> {
    let (view, whole) = (plan.view, Node::Stmt(shape.whole));
    let pieces: Vec<_> =
        std::iter::once(Piece::Stmt(shape.whole)).chain(calls.iter().map(|&call| Piece::Expr(call))).collect();
    let steps = statements::analyse(&scope, &pieces, Speculation::LikelyClasses);
    let entered = copying::refuse_uncopyable(plan, whole)
        .and_then(|()| copying::refuse_unassigned(&scope))
        .and_then(|()| motion::is_entered(plan, &mut scope, shape));
    let never = || Refusal::new(Reason::MayThrow, "the call could move only under a guard that can never hold");
    let mut hoist = Hoist { scope, guard: entered.clone().unwrap_or_default(), calls: Vec::new() };
    for (&call, step) in calls.iter().zip(&steps[1..]) {
        let growth = if hoist.calls.is_empty() { size(view, whole) } else { 0 };
        let verdict = entered
            .clone()
            .and_then(|_| motion::may_run_first(&hoist.scope, shape, &steps[0], step))
            .and_then(|more| hoist.guard.clone().and(more).simplified(&Guard::default()).ok_or_else(never))
            .and_then(|all| grow(plan, whole, growth).map(|()| all));
        match verdict {
            Ok(all) => {
                hoist.guard = all;
                hoist.calls.push(call);
            }
            Err(refusal) => plan.decline(Pass::Reorder, (step.node, view.unit[call].span), refusal),
        }
    }
    (!hoist.calls.is_empty()).then_some(hoist)
}

impl Hoist<'_, '_> {
    pub fn emit(&self, plan: &mut Plan) {
        let (view, scope) = (plan.view, &self.scope);
        let mut printer = GuardPrinter::new(scope, &plan.names, &Guard::default());
        printer.guard(&self.guard);
        let condition = printer.take();
        let (mut overrides, mut values) = (Overrides::default(), Vec::new());
        for &call in &self.calls {
            let ExprKind::Call(called) = &view.unit[call].kind else { continue };
            let (name, span) = (plan.names.fresh(&format!("{}Value", called.name)), view.unit[call].span);
            let ty = plan.program.source_name(view.typed.type_of(call));
            values.push(java!(final $ty $(&name) = $(Code::original(span).unanchored());));
            overrides.patches.push((span, code![name]));
        }
        let fast = Code::lines([Code::lines(values), code![scope.span].with(overrides)]);
        let quoted: Vec<_> = self.calls.iter().map(|&call| scope.quote(view.file, view.unit[call].span)).collect();
        let message = format!("computes {} once, before the loop", quoted.join(" and "));
        let site = plan.accept(Pass::Reorder, (scope.nodes[0], scope.span), condition.is_some(), message);
        let code = match condition {
            Some(condition) => java! {
                if ($(plan.counted(site, condition))) {
                    $fast
                } else {
                    $(Code::original(scope.span))
                }
            },
            None => Code::lines([plan.count(site, true), fast]).block(),
        };
        plan.edit(scope.span, Code::generated(code));
    }
}
