//! Has helpers run the costly functions of a sequential stream ahead.
//!
//! ```text
//! members.stream()                  Stage.over(stage, members, null).stream()
//!     .map(m -> grow(m))                .map(pipeline.function(m -> grow(m)))
//!     .collect(toList())                .collect(toList())
//! ```
//!
//! The stream itself still runs on the caller, one element at a time, so all that follows those functions is as it was.

use super::counts::Counts;
use super::{arrive, traits};
use crate::arith::path::Root;
use crate::cost::{self, size::size};
use crate::dependence::stages::outline::{can_pass_on, may_be_costly};
use crate::dependence::stages::streams::{self, StagedStream};
use crate::flow::block::Block;
use crate::flow::pipelines::{self, Pipeline, Source};
use crate::guard::copying::{self, can_declare_copy, can_part_declaration};
use crate::guard::{FileContext, Guard, Refusal, Test};
use crate::options::Pass;
use crate::passes::plan::Plan;
use crate::passes::{Proposals, Rewrite};
use crate::print::declarations::{bare_declaration, type_for_copy};
use crate::print::{Code, Overrides, code, java};
use crate::report::Reason;
use crate::resolve::Type;
use crate::source::Span;
use crate::syntax::{ExprId, ExprKind, Node, StmtId, StmtKind, VarId};

pub struct ForkedStream<'e, 'p> {
    stmt: StmtId,
    is_in_list: bool,
    pipeline: Pipeline,
    staged: StagedStream<'e, 'p>,
}

pub fn propose<'e, 'p>(plan: &mut Plan<'e, 'p>, block: &Block, proposals: &mut Proposals<'e, 'p>) {
    let view = plan.view;
    for &stmt in &block.stmts {
        let is_free = !proposals.is_claimed(stmt) && !plan.is_inside_fork(view.unit[stmt].span);
        let Some(pipeline) = own_expression(plan, stmt).filter(|_| is_free).and_then(|expr| pipeline_in(plan, expr))
        else {
            continue;
        };
        let judged = judge(plan, plan, stmt, &pipeline)
            .or_else(|first| judge(plan, &plan.hopeful, stmt, &pipeline).map_err(|it| it.or(first)));
        let bytes = cost::stage::STAGE_BYTES + size(view, Node::Stmt(stmt));
        match judged
            .and_then(|staged| crate::passes::size::grow(plan, Node::Stmt(stmt), bytes).map(|()| staged).map_err(Some))
        {
            Ok(staged) => {
                super::cover(plan, stmt);
                proposals
                    .add(Rewrite::Stream(ForkedStream { stmt, is_in_list: block.is_list, pipeline, staged }), &[stmt]);
            }
            Err(Some(refusal)) => plan.decline(Pass::Fork, (Node::Stmt(stmt), view.unit[stmt].span), refusal),
            Err(None) => {}
        }
    }
}

/// What the statement evaluates once.
fn own_expression(cx: &FileContext, stmt: StmtId) -> Option<ExprId> {
    let unit = cx.view.unit;
    match &unit[stmt].kind {
        &StmtKind::Expr(expr) | &StmtKind::Return(Some(expr)) | &StmtKind::If { condition: expr, .. } => Some(expr),
        StmtKind::Local(vars) if vars.len() == 1 => unit[vars[0]].init,
        _ => None,
    }
}

/// The first that has a function which may be costly.
fn pipeline_in(cx: &FileContext, root: ExprId) -> Option<Pipeline> {
    let (view, mut found) = (cx.view, None);
    let calls = |function| {
        may_be_costly(view, Node::Expr(function)) || matches!(view.unit[function].kind, ExprKind::MethodRef { .. })
    };
    view.unit.walk(Node::Expr(root), &mut |node| {
        let Node::Expr(expr) = node else { return false };
        if found.is_none() {
            found = pipelines::ending_at(view, expr).filter(|it| it.steps.iter().any(|step| calls(step.function)));
        }
        !view.is_lambda(node)
    });
    found
}

fn judge<'e, 'p>(
    plan: &Plan<'e, 'p>,
    cx: &FileContext<'e, 'p>,
    stmt: StmtId,
    pipeline: &Pipeline,
) -> Result<StagedStream<'e, 'p>, Option<Refusal>> {
    let view = plan.view;
    let mut staged = streams::stage(cx, stmt, pipeline, 2 * cost::stage::least_work(plan.options))?;
    let scope = &staged.scope;
    copying::refuse_lambda(view, stmt)?;
    copying::refuse_uncopyable(plan, Node::Stmt(stmt))?;
    copying::refuse_unassigned(scope)?;
    plan.editable.settle(scope, &mut staged.guard)?;
    staged.guard = staged.guard.simplified(&Guard::default()).filter(|guard| scope.can_test(guard)).ok_or(None)?;
    let unsupported = |message: &str, advice| Err(Some(Refusal::new(Reason::Unsupported, message).advising(advice)));
    let own = crate::flow::block::declared(view, &[stmt]);
    if !own.iter().all(|&var| can_part_declaration(view, var))
        || !view.declared_for_later(Node::Stmt(stmt)).iter().all(|var| own.contains(var))
    {
        return unsupported(
            "the statement declares a variable that cannot be given its value in two places",
            "write out the variable's type",
        );
    }
    if !tested_locals(&staged).into_iter().all(|var| !view.is_reassigned(var) || can_declare_copy(view, var)) {
        return unsupported(
            "the guard needs a variable whose type is not written out",
            "write out the variable's type",
        );
    }
    let is_accessible = |expr| {
        Type { dims: 0, ..view.typed.type_of(expr) }
            .class()
            .is_none_or(|it| view.program.is_accessible(it, staged.scope.class))
    };
    match pipeline.source {
        Source::Elements(source) if !is_accessible(source) || !can_pass_on(view, source) => Err(None),
        _ => Ok(staged),
    }
}

fn tested_locals(staged: &StagedStream) -> Vec<VarId> {
    let guards = [&staged.guard].into_iter().chain(&staged.leaving.steady).chain(&staged.leaving.finite);
    let roots = guards.flat_map(|guard| &guard.tests).flat_map(Test::paths).map(|path| path.root);
    let mut vars: Vec<VarId> =
        roots.filter_map(|root| if let Root::Local(var) = root { Some(var) } else { None }).collect();
    vars.sort_unstable();
    vars.dedup();
    vars
}

impl ForkedStream<'_, '_> {
    pub fn emit(&self, plan: &mut Plan) {
        let (view, StagedStream { scope, guard, leaving, .. }) = (plan.view, &self.staged);
        let (span, steps) = (view.unit[self.stmt].span, &self.pipeline.steps[..self.staged.steps]);
        let costly = scope.quote(view.file, view.unit[steps[steps.len() - 1].function].span);
        let message = super::describe(plan, &format!("the stream up to {costly}"), guard);
        let site = plan.accept(Pass::Fork, (Node::Stmt(self.stmt), span), true, message);
        let names = &plan.names;
        let (stage, pipeline, class) = (&names.fresh("stage"), &names.fresh("pipeline"), &names.runtime("Pipeline"));
        let (mut setup, mut now) = (Vec::new(), Overrides::default());
        for var in tested_locals(&self.staged).into_iter().filter(|&var| view.is_reassigned(var)) {
            let copy = names.fresh(&format!("{}Now", view.unit[var].name));
            setup.push(java!(final $(type_for_copy(view, var)) $(&copy) = $var;));
            now.renames.push((var, code![copy]));
        }
        let test = plan.counted(site, super::lasting_guard(scope, names, (guard, leaving), stage));
        let traits = traits(names, guard, leaving, true);
        setup.push(java!(final $class $pipeline = new $class($stage, $traits, () -> $(test.with(now)));));
        let overrides =
            Overrides { renames: Vec::new(), patches: self.patches(&names.runtime("Stage"), stage, pipeline) };
        let declared = crate::flow::block::declared(view, &[self.stmt]).pop();
        let assigning = |var: VarId, text: fn(Span) -> Code| {
            view.unit[var].init.map(|init| java!($var = $(text(view.unit[init].span));))
        };
        let fast = declared.and_then(|var| assigning(var, Code::original)).unwrap_or_else(|| Code::original(span));
        let original = declared.and_then(|var| assigning(var, Code::from)).unwrap_or_else(|| span.into());
        let counts = Counts { scope, class: &names.runtime("Stage"), stmt: self.stmt };
        let count = match self.pipeline.source {
            Source::Elements(source) => counts.size_of(source),
            Source::Range { start, bound, is_included } => {
                counts.amount(start).and_then(|start| counts.between(start, counts.amount(bound)?, is_included))
            }
        };
        let fast = Code::lines([Code::lines(setup).unanchored(), fast.with(overrides)]);
        let code = arrive(plan, (site, Node::Stmt(self.stmt)), stage, count, [fast, original]);
        let code = Code::lines(declared.map(|var| bare_declaration(view, var)).into_iter().chain([code]));
        plan.edit(span, if self.is_in_list { code } else { code.block() });
    }

    fn patches(&self, class: &str, stage: &str, pipeline: &str) -> Vec<(Span, Code)> {
        let unit = self.staged.scope.view.unit;
        let around = |expr: ExprId, before: String, after: &str| {
            (unit[expr].span, code![before, Code::original(unit[expr].span), after])
        };
        let mut patches = vec![match self.pipeline.source {
            Source::Elements(source) => around(source, format!("{class}.over({stage}, "), ", null)"),
            Source::Range { bound, is_included, .. } => {
                around(bound, format!("{pipeline}.until("), &format!(", {is_included})"))
            }
        }];
        for step in &self.pipeline.steps[..self.staged.steps] {
            let wrapper = format!("{pipeline}.{}{}(", step.interface[..1].to_lowercase(), &step.interface[1..]);
            patches.push(match &unit[step.function].kind {
                ExprKind::Call(boxed) => {
                    let kind = step.interface.trim_end_matches("Function").to_lowercase();
                    (
                        Span::new(boxed.name_span.start, unit[step.function].span.end),
                        code![format!("mapToObj({pipeline}.{kind}Boxing())")],
                    )
                }
                _ if step.is_aside => around(step.function, format!("{pipeline}.aside({wrapper}"), "))"),
                _ => around(step.function, wrapper, ")"),
            });
        }
        patches
    }
}
