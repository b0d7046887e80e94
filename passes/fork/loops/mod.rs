//! Runs the iterations of a loop on several threads.
//!
//! ```text
//! for (int i = 0; i < n; i++) {           fork: {
//!     out[i] = Math.exp(in[i]);               final Run run = n >= 1500 ? Run.estimated(...) : null;
//! }                                           if (Run.isFast(run) && f$fork(run, in, out, n)) break fork;
//!                                             /* the original loop */
//!                                             Run.end(run);
//!                                         }
//! ```
//!
//! Any order of the iterations gives the same result when the range is fixed before the loop starts; nothing leaves the
//! loop early; the body does no input or output, takes no lock, ignores its thread and starts no observable initialiser; and
//! each edge that the loop carries has a guard or a [remedy](super::remedies).

mod frame;
mod helpers;
mod outline;
mod rewrite;

pub use frame::Frame;

use super::remedies::{self, Remedies};
use crate::cost;
use crate::cost::fork::{Overhead, Trigger};
use crate::dependence::{carried, readings};
use crate::effects::hopes::Hope;
use crate::flow::block::Block;
use crate::guard::copying::{self, can_declare_copy};
use crate::guard::scope::Scope;
use crate::guard::{FileContext, Guard, Refusal};
use crate::nest::shape::{Shape, loop_in};
use crate::nest::{Nest, is_indexable};
use crate::options::Pass;
use crate::passes::plan::Plan;
use crate::passes::{Proposals, Rewrite};
use crate::print::Code;
use crate::report::Reason;
use crate::syntax::{Annotated, ClassKind, Node, StmtId, StmtKind, VarId};

/// How a nest is forked.
pub struct Fork {
    /// Its guard is simplified.
    remedies: Remedies,
    trigger: Trigger,
    /// The outer locals that the tasks only read.
    captured: Vec<VarId>,
    /// The body may need a class that is not its own or a superclass.
    may_initialise: bool,
}

/// A loop that is forked by itself.
pub struct ForkedLoop<'e, 'p> {
    scope: Scope<'e, 'p>,
    nest: Nest,
    fork: Fork,
}

pub fn propose<'e, 'p>(plan: &mut Plan<'e, 'p>, block: &Block, proposals: &mut Proposals<'e, 'p>) {
    let view = plan.view;
    let (mut fused, mut lightened) = (Vec::new(), Vec::new());
    for rewrite in &mut proposals.rewrites {
        match rewrite {
            // The estimate of such a loop still counts the calls that have left it.
            Rewrite::Hoist(hoist) => lightened.push(hoist.scope.nodes[0]),
            Rewrite::Fusion(fusion) => {
                let mut scope = fusion.scope.clone();
                // The fork stands below the statements that moved up.
                scope.hoisted.extend(fusion.schedule.up.iter().flat_map(|&n| match &view.unit[block.stmts[n]].kind {
                    StmtKind::Local(vars) => vars.as_slice(),
                    _ => &[],
                }));
                let judged = plan.judged(|| judge(plan, &scope, &fusion.nest, &fusion.guard, false));
                match judged.and_then(|fork| admit(plan, &scope, &fusion.nest, &fork).map(|()| fork)) {
                    Ok(fork) => fusion.fork = Some((scope, fork)),
                    Err(refusal) => plan.decline(Pass::Fork, (scope.nodes[0], scope.span), refusal),
                }
                fused.extend(fusion.members.iter().map(|&n| block.stmts[n]));
            }
            _ => {}
        }
    }
    for &stmt in block.stmts.iter().filter(|&&stmt| loop_in(view, stmt).is_some() && !fused.contains(&stmt)) {
        if plan.marks.is_generated(Annotated::Stmt(stmt)) {
            continue;
        }
        match super::choice::best(plan, stmt, lightened.contains(&Node::Stmt(stmt))) {
            Ok(rewrite) => proposals.add(rewrite, &[stmt]),
            Err(refusal) => decline(plan, stmt, refusal),
        }
    }
}

impl ForkedLoop<'_, '_> {
    pub fn guard(&self) -> &Guard {
        &self.fork.remedies.guard
    }

    pub fn admit(&self, plan: &mut Plan) -> Result<(), Refusal> {
        admit(plan, &self.scope, &self.nest, &self.fork)
    }
    pub fn emit(&self, plan: &mut Plan) {
        let code = self.fork.attempt(plan, &self.scope, &self.nest, &Guard::default()).around(self.scope.span.into());
        plan.edit(self.scope.span, Code::generated(code));
    }
}

fn decline(plan: &mut Plan, stmt: StmtId, refusal: Refusal) {
    let span = plan.view.unit[stmt].span;
    if plan.marks.is_forked(stmt) && matches!(refusal.reason, Reason::Dependence | Reason::CarriedVariable) {
        plan.warn(
            "fork-conflict",
            span,
            format!("this loop stays in order: {}", refusal.message),
            refusal.notes.clone(),
        );
    }
    plan.decline(Pass::Fork, (Node::Stmt(stmt), span), refusal);
}

/// Makes room for the fork in its method.
fn admit(plan: &mut Plan, scope: &Scope, nest: &Nest, fork: &Fork) -> Result<(), Refusal> {
    let parts = fork.remedies.guard.tests.len() + fork.remedies.chosen.len() + fork.captured.len();
    crate::passes::size::grow(plan, scope.nodes[0], cost::FORK_BYTES + parts * cost::TEST_BYTES)?;
    plan.forked.extend(nest.loops.iter().map(|each| scope.view.unit[each.shape.body].span));
    Ok(())
}

/// `cx` is the file in the reading that counts.
pub fn judge_alone<'e, 'p>(
    plan: &Plan<'e, 'p>,
    cx: &FileContext<'e, 'p>,
    stmt: StmtId,
    is_lightened: bool,
) -> Result<ForkedLoop<'e, 'p>, Refusal> {
    let scope = cx.scope(vec![Node::Stmt(stmt)]).checking_any_receiver();
    refuse_place(plan, &scope, stmt)?;
    let shape = Shape::of(&scope, stmt).map_err(|refusal| readings::beside_its_form(&scope, stmt, refusal))?;
    carried::refuse_recurrence(&scope, &shape)?;
    scope.past(copying::refuse_uncopyable(plan, Node::Stmt(stmt)))?;
    let (scope, nest, fork) = readings::best_reading(&scope, &shape, |scope, nest| {
        judge(plan, scope, nest, &Guard::default(), is_lightened)
    })?;
    Ok(ForkedLoop { scope, nest, fork })
}

fn refuse_place(plan: &Plan, scope: &Scope, stmt: StmtId) -> Result<(), Refusal> {
    if plan.is_inside_fork(plan.view.unit[stmt].span) {
        return Err(Refusal::new(Reason::InsideFork, "the code around this loop is forked"));
    }
    scope.past(copying::refuse_lambda(plan.view, stmt))
}

/// `known` holds wherever the fork will stand.
fn judge(plan: &Plan, scope: &Scope, nest: &Nest, known: &Guard, is_lightened: bool) -> Result<Fork, Refusal> {
    let view = plan.view;
    let unsupported = |message: &str| scope.obstacle(Refusal::new(Reason::Unsupported, message));
    refuse_place(plan, scope, nest.first().shape.whole)?;
    scope.past(copying::refuse_unassigned(scope))?;
    if !nest.loops.iter().all(|each| is_indexable(scope, each)) {
        unsupported("only an array or a `List` that is an `ArrayList` can be split among threads")?;
    }
    if (0..nest.loops.len()).any(|position| nest.keeps_counter(view, position)) {
        scope.obstacle(Refusal::new(
            Reason::CarriedVariable,
            "the last value of a second counter is read after the loops",
        ))?;
    }
    let mut summary = nest.summary();
    summary.cost.is_guess |= is_lightened;
    let mut remedies = remedies::choose(scope, nest, &summary)?;
    remedies
        .clones
        .methods
        .iter()
        .try_for_each(|&method| scope.past(copying::refuse_uncopyable(plan, Node::Method(method))))?;
    let mut captured = carried::locals_read(view, nest);
    captured.retain(|var| !remedies.removed.locals.contains(var));
    if let Some(&var) = captured.iter().find(|&&var| view.is_reassigned(var) && !can_declare_copy(view, var)) {
        unsupported(&format!(
            "the type of `{}` is not written out, so a task cannot have its own",
            view.unit[var].name
        ))?;
    }
    if !frame::has_room(view, &captured, &remedies) {
        scope.obstacle(Refusal::new(Reason::MethodTooLarge, "the body uses more locals than a lambda can capture"))?;
    }
    scope.past(readings::refuse_hopeless(plan, scope, &summary))?;
    let useless = || {
        Refusal::new(
            Reason::Dependence,
            "the iterations are independent only where there are next to none, or one throws",
        )
    };
    let guard = remedies.guard.clone().and(Guard::non_negative([nest.space.reach()]));
    remedies.guard = guard.simplified(known).filter(|guard| guard.is_useful(&nest.usual())).ok_or_else(useless)?;
    if !scope.can_test(&remedies.guard) {
        unsupported("the guard would need a variable that is not in scope")?;
    }
    scope.past(plan.editable.settle(scope, &mut remedies.guard))?;
    let has_stops = remedies.guard.hopes().any(Hope::is_stop);
    if has_stops && !remedies.replays && !scope.has_met_obstacles() {
        unsupported("the loop could not run again after a helper had met a rare branch")?;
    }
    let mut overhead = Overhead { once: remedies.guard.scan_cost(), at: Vec::new() };
    remedies.chosen.iter().for_each(|remedy| overhead.add(remedy.overhead(nest)));
    let trigger = cost::fork::trigger(plan, scope, nest, &summary, &overhead)?;
    let is_own = |class| {
        class == scope.class
            || (plan.program.class(class).kind != ClassKind::Interface && plan.program.is_subclass(scope.class, class))
    };
    let may_initialise =
        has_stops || !summary.open_calls.is_empty() || summary.initialisations.iter().any(|each| !is_own(each.class));
    Ok(Fork { remedies, trigger, captured, may_initialise })
}
