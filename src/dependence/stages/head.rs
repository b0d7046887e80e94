//! The statements that the caller runs a second time, on copies of their locals, to predict later iterations.

use super::outline::Outline;
use super::slice::{Slice, is_blank};
use super::sources::{Holder, Walk};
use super::units::Unit;
use crate::flow::block::declared;
use crate::flow::view::View;
use crate::guard::copying::can_declare;
use crate::guard::{Guard, Refusal};
use crate::report::Reason;
use crate::syntax::{ExprId, Node, VarId};

pub struct Head {
    /// Statements of the body, updates, and parts of the condition.
    pub steps: Vec<Node>,
    /// The locals that it hands to the task, before the task's first statement.
    pub pushed: Vec<VarId>,
    /// The varying locals that it mentions, and that the body does not declare.
    pub copied: Vec<VarId>,
    /// The locals of the body that it assigns, though it cannot run their declarations.
    pub undeclared: Vec<VarId>,
    /// The positions of the generators that it has twins of.
    pub twins: Vec<usize>,
    pub guard: Guard,
}

pub fn of(outline: &Outline, units: &[Unit], slice: &Slice) -> Result<Head, Refusal> {
    let (view, shape) = (outline.view, &outline.shape);
    let steps = outline.steps();
    let unknown = outline.unknown_before(&steps);
    let start = shape.top[slice.first];
    let span = view.unit[start].span.to(view.unit[shape.top[slice.last]].span);
    let mut pushed = slice.needed.clone();
    pushed.retain(|&var| {
        !view.is_declared_in(var, span)
            && outline.is_live_before(start, var)
            && outline.flow.is_assigned_before(view, start, var)
    });
    let given: Vec<Node> = units.iter().flat_map(|unit| &unit.given).map(|&expr| Node::Expr(expr)).collect();
    let mut builder =
        Builder { outline, view, needed: pushed.clone(), included: vec![false; steps.len()], twins: Vec::new() };
    let cannot = |node: Node| {
        let (scope, cause) = (&outline.scope, outline.scope.cause(node));
        Refusal::new(
            Reason::CarriedVariable,
            format!("{} cannot be computed ahead of the iterations before it", scope.describe(&cause)),
        )
        .noting(&cause, "a costly part of the loop depends on this")
        .advising("compute it from the loop's variable, or at the start of the body")
    };
    let mut guard = Guard::default();
    for &node in &given {
        let is_known = |var: &VarId| {
            !unknown[slice.first].contains(var)
                && !view.is_declared_in(*var, span)
                && view.uses_in(*var, span).iter().all(|&at| view.assignment_to(at).is_none())
        };
        guard.add(
            outline
                .head_guard(node)
                .filter(|_| outline.reads(node).iter().all(is_known))
                .ok_or_else(|| cannot(node))?,
        );
        builder.note(node);
    }
    let can_run = |at: usize| {
        outline.head_guard(steps[at]).is_some() && !outline.reads(steps[at]).iter().any(|var| unknown[at].contains(var))
    };
    let is_test = |at: usize| at >= shape.top.len() + shape.update.len() || !view.jumps_out_of(steps[at]).is_empty();
    let walks = |at: usize| matches!(&outline.sources.walk, Some(Walk::Iterator { nexts, .. }) if view.unit.span(steps[at]).contains(view.unit[nexts[0]].span));
    let holds_given = |at: usize| given.iter().any(|&node| view.unit.span(steps[at]).contains(view.unit.span(node)));
    while let Some(at) = (0..steps.len()).find(|&at| {
        !builder.included[at]
            && (is_test(at) || walks(at) || builder.is_needed(steps[at]))
            && !holds_given(at)
            && can_run(at)
    }) {
        builder.included[at] = true;
        builder.note(steps[at]);
        guard.add(outline.head_guard(steps[at]).unwrap_or_default());
    }
    let steps: Vec<Node> = steps.iter().zip(&builder.included).filter(|it| *it.1).map(|it| *it.0).collect();
    let is_run =
        |&expr: &ExprId| steps.iter().chain(&given).any(|&node| view.unit.span(node).contains(view.unit[expr].span));
    let generators = builder.twins.iter().map(|&twin| &outline.sources.generators[twin]);
    let nexts = if let Some(Walk::Iterator { nexts, .. }) = &outline.sources.walk { nexts.as_slice() } else { &[] };
    if let Some(&missed) = generators.clone().flat_map(|it| &it.draws).chain(nexts).find(|&draw| !is_run(draw)) {
        return Err(cannot(Node::Expr(missed)));
    }
    generators.for_each(|generator| guard.add(generator.guard.clone()));
    let mut copied = builder.needed;
    copied.retain(|&var| outline.is_varying(var));
    let is_element = |var| matches!(outline.sources.walk, Some(Walk::Each { var: own, .. }) if own == var && !view.is_reassigned(var));
    let is_iterator = |var| matches!(outline.sources.walk, Some(Walk::Iterator { var: own, .. }) if own == var);
    copied.retain(|&var| !is_iterator(var));
    let is_outer = |var| !view.is_declared_in(var, view.unit[shape.body].span);
    let is_typed = |var| {
        can_declare(view, var) || outline.scope.spell_plain(view.typed.var_type(var)).is_some() || is_element(var)
    };
    let declared_anew = copied
        .iter()
        .filter(|&&var| is_outer(var) || is_blank(view, var))
        .chain(&slice.needed)
        .filter(|&&var| !view.is_declared_in(var, span));
    if let Some(&var) = declared_anew.into_iter().find(|&&var| !is_typed(var)) {
        let message =
            format!("the type of `{}` is not written out, so a task cannot have its own", view.unit[var].name);
        return Err(Refusal::new(Reason::Unsupported, message).advising("write out the variable's type"));
    }
    let left_out = shape.top.iter().map(|&stmt| Node::Stmt(stmt)).filter(|step| !steps.contains(step));
    let mut undeclared = Vec::new();
    for step in left_out {
        for var in view.declared_for_later(step).into_iter().filter(|var| copied.contains(var)) {
            let is_local = matches!(step, Node::Stmt(stmt) if declared(view, &[stmt]).contains(&var));
            undeclared.push(Some(var).filter(|_| is_local && can_declare(view, var)).ok_or_else(|| cannot(step))?);
        }
    }
    copied.retain(|&var| is_outer(var));
    Ok(Head { steps, pushed, copied, undeclared, twins: builder.twins, guard })
}

struct Builder<'s, 'a, 'e, 'p> {
    outline: &'s Outline<'a, 'e, 'p>,
    view: View<'p>,
    needed: Vec<VarId>,
    included: Vec<bool>,
    twins: Vec<usize>,
}

impl Builder<'_, '_, '_, '_> {
    /// Takes note of what code that the head runs mentions.
    fn note(&mut self, node: Node) {
        let (view, span) = (self.view, self.view.unit.span(node));
        for mention in view.outer_mentions(node) {
            self.needed.extend(Some(mention.var).filter(|var| !self.needed.contains(var)));
        }
        for (position, generator) in self.outline.sources.generators.iter().enumerate() {
            if generator.mentions.iter().any(|&it| span.contains(view.unit[it].span)) && !self.twins.contains(&position)
            {
                self.twins.push(position);
            }
        }
    }

    fn is_needed(&self, step: Node) -> bool {
        let (view, span) = (self.view, self.view.unit.span(step));
        let draws = |&twin: &usize| {
            self.outline.sources.generators[twin].draws.iter().any(|&it| span.contains(view.unit[it].span))
        };
        self.outline.defines(step).iter().any(|var| self.needed.contains(var)) || self.twins.iter().any(draws)
    }
}

impl Head {
    /// Whether it makes a generator as the program did, and so can start only where the loop does.
    pub fn is_pinned(&self, sources: &super::sources::Sources) -> bool {
        self.twins.iter().any(|&twin| sources.generators[twin].creation.is_some())
    }

    /// The fields whose `Random` it has copied.
    pub fn twin_fields(&self, sources: &super::sources::Sources) -> Vec<crate::resolve::FieldId> {
        let holders = self.twins.iter().map(|&twin| sources.generators[twin].holder);
        holders.filter_map(|holder| if let Holder::Field(field) = holder { Some(field) } else { None }).collect()
    }
}
