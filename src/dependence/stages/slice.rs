//! The statements that a helper runs to get from what the head has predicted to each unit.

use super::Setback;
use super::outline::{Outline, piece_of};
use super::units::{Choices, Unit, allocates};
use crate::effects::summary::Summary;
use crate::flow::assignment::completes;
use crate::flow::constants::{may_be_constant, may_be_constant_variable};
use crate::flow::induction;
use crate::flow::view::View;
use crate::guard::copying::can_declare;
use crate::guard::{Guard, Refusal};
use crate::report::Reason;
use crate::syntax::{Node, StmtId, StmtKind, VarId};

#[derive(Clone, Default)]
pub struct Slice {
    /// The positions in the body of the first statement that it covers, and of the last. The head has those before.
    pub first: usize,
    pub last: usize,
    /// Simple statements that it repeats, and those with a body of which it repeats the header.
    pub kept: Vec<StmtId>,
    /// Branches that it enters without a test, as only the caller could make that.
    pub assumed: Vec<StmtId>,
    /// The varying locals that it reads or assigns.
    pub needed: Vec<VarId>,
    /// What it runs outside the units, with a guard for each.
    pub summaries: Vec<(Node, Summary)>,
    pub guard: Guard,
}

pub fn of(outline: &Outline, units: &[Unit], choices: &Choices) -> Result<Slice, Setback> {
    let (view, top) = (outline.view, &outline.shape.top);
    let position = |offset: u32| top.partition_point(|&stmt| view.unit[stmt].span.end <= offset);
    let (mut first, last) = (position(units[0].span.start), position(units[units.len() - 1].span.end - 1));
    let unknown = outline.unknown_before(&outline.steps());
    loop {
        let mut builder = Builder { outline, view, units, choices, slice: Slice { first, last, ..Slice::default() } };
        for unit in units {
            builder.add_unit(unit).ok_or_else(|| Setback::Reject(unit.node(), Some(unpredictable(outline, unit))))?;
        }
        builder.add_jumps();
        if let Some(stuck) = builder.endless_loop() {
            let unit = units.iter().find(|unit| view.unit[stuck].span.contains(unit.span)).unwrap_or(&units[0]);
            return Err(Setback::Reject(unit.node(), None));
        }
        // What the head cannot compute may still be within the task's reach.
        // The task declares constants itself, as javac's view of its code depends on them.
        let is_missing = |var: &VarId| {
            let is_earlier = view.unit[*var].name_span.end <= view.unit[top[first]].span.start;
            (is_earlier && may_be_constant_variable(view, *var))
                || (unknown[first].contains(var) && outline.is_live_before(top[first], *var))
        };
        let is_made_anew = |at: usize, var: &VarId| {
            outline.defines(Node::Stmt(top[at])).contains(var) && allocates(outline, Node::Stmt(top[at]))
        };
        let needed = &builder.slice.needed;
        if let Some(var) = needed.iter().find(|var| (0..first).any(|at| is_made_anew(at, var))) {
            let unit = units.iter().find(|unit| unit.inputs.contains(var)).unwrap_or(&units[0]);
            return Err(Setback::Reject(unit.node(), Some(unpredictable(outline, unit))));
        } else if !needed.iter().any(is_missing) {
            return Ok(builder.slice);
        } else if first == 0 {
            return Err(Setback::Reject(units[0].node(), Some(unpredictable(outline, &units[0]))));
        }
        first -= 1;
    }
}

fn unpredictable(outline: &Outline, unit: &Unit) -> Refusal {
    let cause = outline.scope.cause(unit.node());
    let message =
        format!("{} could run ahead, but its operands come from code that cannot", outline.scope.describe(&cause));
    Refusal::new(Reason::CarriedVariable, message)
        .noting(&cause, "this is costly")
        .advising("compute its operands next to it, from the loop's variable alone")
}

struct Builder<'s, 'a, 'e, 'p> {
    outline: &'s Outline<'a, 'e, 'p>,
    view: View<'p>,
    units: &'s [Unit],
    choices: &'s Choices,
    slice: Slice,
}

impl Builder<'_, '_, '_, '_> {
    fn add_unit(&mut self, unit: &Unit) -> Option<()> {
        let view = self.view;
        let holder = std::iter::once(unit.node()).chain(view.unit.ancestors(unit.node())).find_map(as_stmt)?;
        // The head evaluates these once an iteration.
        (unit.given.is_empty() || !self.around(holder).any(|stmt| view.is_loop(Node::Stmt(stmt)))).then_some(())?;
        self.enter(holder, true)?;
        let assigned = unit.piece.nodes(view).into_iter().flat_map(|node| view.assigned_in(node));
        let assigned: Vec<VarId> = assigned.filter(|&var| !view.is_declared_in(var, unit.span)).collect();
        unit.inputs.iter().try_for_each(|&var| self.need(var))?;
        assigned.into_iter().try_for_each(|var| self.declare(var))
    }

    /// The statements around this one, up to the body.
    fn around(&self, stmt: StmtId) -> impl Iterator<Item = StmtId> + use<'_> {
        let body = self.outline.shape.stmt;
        self.view.unit.ancestors(Node::Stmt(stmt)).filter_map(as_stmt).take_while(move |&each| each != body)
    }

    /// Makes sure that the task gets to the statement. With `may_assume`, it may do so more often than the loop.
    fn enter(&mut self, stmt: StmtId, may_assume: bool) -> Option<()> {
        let (view, mut inner) = (self.view, stmt);
        for outer in self.around(stmt).collect::<Vec<_>>() {
            match &view.unit[outer].kind {
                StmtKind::Block(_) | StmtKind::Labeled { .. } => {}
                StmtKind::Try(attempt) if attempt.body == inner && attempt.resources.is_empty() => {}
                StmtKind::If { .. } if self.slice.assumed.contains(&inner) => may_assume.then_some(())?,
                &StmtKind::If { then, otherwise, .. } => {
                    let is_first =
                        ![Some(then), otherwise].into_iter().flatten().any(|it| self.slice.assumed.contains(&it));
                    is_first.then_some(())?;
                    if self.attempt(|builder| builder.repeat(outer)).is_none() {
                        may_assume.then(|| self.slice.assumed.push(inner))?;
                    }
                }
                StmtKind::For { .. } | StmtKind::ForEach { .. } | StmtKind::While { .. } => self.repeat(outer)?,
                _ => return None,
            }
            inner = outer;
        }
        Some(())
    }

    /// Changes nothing if it fails.
    fn attempt(&mut self, add: impl FnOnce(&mut Self) -> Option<()>) -> Option<()> {
        let before = self.slice.clone();
        add(self).or_else(|| {
            self.slice = before;
            None
        })
    }

    /// Has the task run a simple statement, or the header of one with a body.
    fn repeat(&mut self, stmt: StmtId) -> Option<()> {
        let (view, outline, node) = (self.view, self.outline, Node::Stmt(stmt));
        if self.slice.kept.contains(&stmt) {
            return Some(());
        }
        let bodies: Vec<Node> = bodies(view, stmt).into_iter().map(Node::Stmt).collect();
        let is_own = |span| !bodies.iter().any(|&body| view.unit.span(body).contains(span));
        let own_units: Vec<&Unit> =
            self.units.iter().filter(|it| view.unit[stmt].span.contains(it.span) && is_own(it.span)).collect();
        let is_outside_units = |span| is_own(span) && !own_units.iter().any(|unit| unit.span.contains(span));
        let has_source = outline
            .sources
            .exprs()
            .any(|it| view.unit[stmt].span.contains(view.unit[it].span) && is_outside_units(view.unit[it].span));
        let is_simple = matches!(view.unit[stmt].kind, StmtKind::Expr(_) | StmtKind::Local(_));
        let is_new = is_simple && own_units.is_empty() && allocates(outline, node);
        let has_jump = bodies.is_empty() && !view.jumps_out_of(node).is_empty();
        (!has_source && !is_new && !has_jump && !self.choices.rejected.contains(&node)).then_some(())?;
        let given = bodies.iter().copied().chain(own_units.iter().map(|unit| unit.node()));
        let summary = outline.summarise(&[piece_of(node)], given).remove(0);
        let guard = outline.understand(&summary).ok()?;
        let is_quiet = summary.writes().next().is_none() && summary.open_calls.is_empty();
        (is_quiet && !guard.tests.iter().any(|test| outline.is_for_each_iteration(test))).then_some(())?;
        self.slice.kept.push(stmt);
        self.slice.guard.add(guard);
        self.slice.summaries.push((node, summary));
        let mut mentions = Vec::new();
        view.unit.walk(node, &mut |each| {
            mentions.extend(if let Node::Expr(it) = each { view.local(it) } else { None });
            each == node || is_outside_units(view.unit.span(each))
        });
        let mut own = Vec::new();
        view.unit.declared_vars(node, &mut |var| own.push(var));
        mentions.into_iter().chain(own).try_for_each(|var| self.need(var))
    }

    /// Has the task follow the local's value.
    fn need(&mut self, var: VarId) -> Option<()> {
        let (view, outline) = (self.view, self.outline);
        if !outline.is_varying(var) || self.slice.needed.contains(&var) {
            return Some(());
        }
        (!outline.late.contains(&var)).then_some(())?;
        self.declare(var)?;
        self.slice.needed.push(var);
        let span = self.span();
        let assignments = view.uses_in(var, span).iter().filter_map(|&at| view.assignment_to(at)).map(Node::Expr);
        let is_declared = view.is_declared_in(var, span) && !is_blank(view, var);
        for node in assignments.chain(view.unit[var].parent.filter(|_| is_declared)).collect::<Vec<_>>() {
            if !self.units.iter().any(|unit| unit.span.contains(view.unit.span(node))) {
                let stmt = self.repeatable_around(node)?;
                self.enter(stmt, false)?;
                self.repeat(stmt)?;
            }
        }
        Some(())
    }

    /// The task declares a local anew if it comes from outside, or has no first value.
    fn declare(&mut self, var: VarId) -> Option<()> {
        let view = self.view;
        let is_captured = |&at: &_| view.frame(Node::Expr(at)) != view.frame(Node::Stmt(self.outline.shape.stmt));
        let is_assigned = view.uses_in(var, self.span()).iter().any(|&at| view.assignment_to(at).is_some());
        if is_blank(view, var) && (is_assigned || view.is_declared_in(var, self.span())) {
            let can_start = can_declare(view, var) || !view.is_declared_in(var, self.span());
            (can_start && !view.typed.uses(var).iter().any(is_captured)).then_some(())?;
        } else if view.is_declared_in(var, self.span()) && !self.slice.needed.contains(&var) {
            // A unit assigns it, so its declaration must be there.
            let is_in_unit = self.units.iter().any(|unit| view.is_declared_in(var, unit.span));
            let is_assigned_by_unit = self
                .units
                .iter()
                .any(|unit| view.uses_in(var, unit.span).iter().any(|&at| view.assignment_to(at).is_some()));
            if is_assigned_by_unit && !is_in_unit {
                let stmt = self.repeatable_around(view.unit[var].parent?)?;
                self.enter(stmt, false)?;
                self.repeat(stmt)?;
            }
        }
        Some(())
    }

    /// The statement to repeat for the sake of this node: the outermost that cannot be taken apart.
    fn repeatable_around(&self, node: Node) -> Option<StmtId> {
        let view = self.view;
        let nearest = std::iter::once(node).chain(view.unit.ancestors(node)).find_map(as_stmt)?;
        let mut whole = nearest;
        let mut inner = nearest;
        for outer in self.around(nearest) {
            let is_open = match &view.unit[outer].kind {
                StmtKind::Block(_) | StmtKind::Labeled { .. } => true,
                StmtKind::Try(attempt) => attempt.body == inner && attempt.resources.is_empty(),
                _ => bodies(view, outer).contains(&inner),
            };
            whole = if is_open { whole } else { outer };
            inner = outer;
        }
        Some(whole)
    }

    fn span(&self) -> crate::source::Span {
        let (unit, top) = (self.view.unit, &self.outline.shape.top);
        unit[top[self.slice.first]].span.to(unit[top[self.slice.last]].span)
    }

    /// Keeps the jumps that spare the task a unit, where it can tell when they are taken.
    fn add_jumps(&mut self) {
        let (view, end) = (self.view, self.units[self.units.len() - 1].span.end);
        let mut jumps = Vec::new();
        for &stmt in &self.outline.shape.top[self.slice.first..=self.slice.last] {
            view.walk_executed(Node::Stmt(stmt), &mut |node| {
                jumps.extend(as_stmt(node).filter(|&it| is_jump(view, it)))
            });
        }
        for jump in jumps {
            let is_in_loop = self.around(jump).any(|it| view.is_loop(Node::Stmt(it)) && self.slice.kept.contains(&it));
            let is_in_unit = self.units.iter().any(|unit| unit.span.contains(view.unit[jump].span));
            if !is_in_unit && (is_in_loop || view.unit[jump].span.start < end) && self.can_keep(jump) {
                self.attempt(|builder| builder.enter(jump, false).map(|()| builder.slice.kept.push(jump)));
            }
        }
    }

    /// Whether the jump ends one branch of an `if`, so that no code becomes unreachable if others are dropped.
    fn can_keep(&self, jump: StmtId) -> bool {
        let view = self.view;
        let mut inner = jump;
        let is_odd = |&stmt: &StmtId| {
            let is_unused_loop = view.is_loop(Node::Stmt(stmt)) && !self.slice.kept.contains(&stmt);
            is_unused_loop || matches!(view.unit[stmt].kind, StmtKind::Try(_) | StmtKind::Switch(_))
        };
        let is_in_expression = view
            .unit
            .ancestors(Node::Stmt(jump))
            .take_while(|&it| it != Node::Stmt(self.outline.shape.stmt))
            .any(|it| matches!(it, Node::Expr(_)));
        for outer in self.around(jump).filter(|_| !is_in_expression && !self.around(jump).any(|it| is_odd(&it))) {
            match view.unit[outer].kind {
                StmtKind::Block(_) => inner = outer,
                StmtKind::If { then, otherwise, .. } => {
                    return if then == inner { otherwise } else { Some(then) }
                        .is_none_or(|other| completes(view, other));
                }
                _ => break,
            }
        }
        false
    }

    /// A loop that only a jump ends, and that has lost all of those.
    fn endless_loop(&self) -> Option<StmtId> {
        let view = self.view;
        self.slice.kept.iter().copied().find(|&stmt| {
            let is_each = matches!(view.unit[stmt].kind, StmtKind::ForEach { .. });
            let is_endless = induction::parts(view, stmt)
                .is_some_and(|it| !is_each && it.condition.is_none_or(|it| may_be_constant(view, it)));
            let leaves = |&jump: &StmtId| {
                matches!(view.unit[jump].kind, StmtKind::Break(None))
                    && view.unit.jump_target(jump) == Some(Node::Stmt(stmt))
            };
            is_endless && !self.slice.kept.iter().any(leaves)
        })
    }
}

fn as_stmt(node: Node) -> Option<StmtId> {
    if let Node::Stmt(stmt) = node { Some(stmt) } else { None }
}

/// Whether a statement declares the local and gives it no value.
pub fn is_blank(view: View, var: VarId) -> bool {
    view.unit[var].init.is_none()
        && matches!(view.unit[var].parent, Some(Node::Stmt(it)) if matches!(view.unit[it].kind, StmtKind::Local(_)))
}

pub fn is_jump(view: View, stmt: StmtId) -> bool {
    matches!(
        view.unit[stmt].kind,
        StmtKind::Break(_) | StmtKind::Continue(_) | StmtKind::Return(_) | StmtKind::Throw(_)
    )
}

/// The branches of an `if`, or the body of a loop that tests first.
pub fn bodies(view: View, stmt: StmtId) -> Vec<StmtId> {
    match view.unit[stmt].kind {
        StmtKind::If { then, otherwise, .. } => [then].into_iter().chain(otherwise).collect(),
        _ => induction::parts(view, stmt).map(|parts| parts.body).into_iter().collect(),
    }
}
