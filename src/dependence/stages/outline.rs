//! A loop of any form, with the summaries of its parts and the locals whose values only the loop itself can find.

use super::region::Region;
use super::sources::Sources;

use crate::cost;

use crate::effects::summary::{Fact, Summary};
use crate::effects::{Given, Piece, Speculation};
use crate::flow::assignment::completes;
use crate::flow::block::declared;
use crate::flow::constants::may_be_constant_variable;
use crate::flow::graph::{Event, FlowGraph};
use crate::flow::induction::{self, is_plain_assignment};
use crate::flow::view::View;

use crate::guard::{FileContext, Guard, Test};
use crate::nest::shape::loop_in;
use crate::resolve::Base;
use crate::syntax::{BinaryOp, ExprId, ExprKind, Node, StmtId, StmtKind, VarId};
use rustc_hash::FxHashMap;
use std::cell::RefCell;
use std::rc::Rc;
use std::sync::Arc;

/// A longer body is left alone, as each of its statements is walked by itself.
const MAX_STATEMENTS: usize = 200;

pub struct Shape {
    /// The loop with its labels.
    pub whole: StmtId,
    pub stmt: StmtId,
    pub body: StmtId,
    /// The statements of the body.
    pub top: Vec<StmtId>,
    pub condition: Option<ExprId>,
    pub update: Vec<ExprId>,
}

pub struct Outline<'a, 'e, 'p> {
    pub region: Region<'a, 'e, 'p>,
    pub flow: Arc<FlowGraph>,
    pub shape: Shape,
    pub sources: Sources,
    /// Locals that bring a value into an iteration which the head cannot compute, such as a sum of the results.
    pub late: Vec<VarId>,
    least: i128,
    summaries: RefCell<FxHashMap<Node, Rc<Summary>>>,
    head_guards: RefCell<FxHashMap<Node, Option<Guard>>>,
}

impl<'a, 'e, 'p> Outline<'a, 'e, 'p> {
    pub fn of(cx: &'a FileContext<'e, 'p>, whole: StmtId, least: i128) -> Option<Self> {
        let view = cx.view;
        let stmt = loop_in(view, whole)?;
        let parts = induction::parts(view, stmt)?;
        let top = view.statements(parts.body);
        let binds = |node| matches!(node, Node::Expr(it) if matches!(view.unit[it].kind, ExprKind::InstanceOf { pattern: Some(_), .. }));
        if top.len() > MAX_STATEMENTS
            || !may_be_costly(view, Node::Stmt(parts.body))
            || parts.condition.is_some_and(|condition| view.holds(Node::Expr(condition), binds))
            || matches!(view.unit[stmt].kind, StmtKind::ForEach { iterable, .. } if !can_pass_on(view, iterable))
        {
            return None;
        }
        let shape =
            Shape { whole, stmt, body: parts.body, top, condition: parts.condition, update: parts.update.to_vec() };
        let region = Region::of(cx, whole, stmt);
        // The head and the task declare such a local in their own way, which would make it a variable.
        let is_redeclared = |&var: &VarId| {
            let siblings = match view.unit[var].parent {
                Some(Node::Stmt(it)) => declared(view, &[it]),
                _ => Vec::new(),
            };
            !view.is_declared_in(var, view.unit[parts.body].span)
                || siblings.iter().any(|&it| view.unit[it].init.is_none())
        };
        if region.varying.iter().any(|var| may_be_constant_variable(view, *var) && is_redeclared(var)) {
            return None;
        }
        let mut outline = Outline {
            flow: region.scope.flow(),
            region,
            shape,
            sources: Sources::default(),
            late: Vec::new(),
            least,
            summaries: RefCell::default(),
            head_guards: RefCell::default(),
        };
        outline.sources = Sources::of(&outline);
        outline.summaries.take();
        outline.find_late();
        Some(outline)
    }

    /// Draws and steps of the iterator count as having no effect, and so does the code in `given`.
    pub fn summarise(&self, pieces: &[Piece], given: impl IntoIterator<Item = Node>) -> Vec<Summary> {
        let nodes = self.sources.exprs().map(Node::Expr).chain(given).collect();
        let given = Given { nodes, varying: self.varying.clone(), ..Given::default() };
        self.cx.effects.of_pieces_given(self.view.file, pieces, Speculation::LikelyClasses, given)
    }

    /// The same for an expression, without the branches of its callees that write fields.
    pub fn summarise_mostly(&self, expr: ExprId, given: &[ExprId]) -> Summary {
        let without = |avoided| {
            let nodes = self.sources.exprs().chain(given.iter().copied()).map(Node::Expr).collect();
            let given = Given { nodes, varying: self.varying.clone(), seldom_writes: true, avoided };
            self.cx
                .effects
                .of_pieces_given(self.view.file, &[Piece::Expr(expr)], Speculation::LikelyClasses, given)
                .remove(0)
        };
        // The first walk keeps what such a branch reads before it writes.
        let hopes = without(Vec::new()).assumptions.into_iter();
        without(hopes.filter_map(|it| if let Fact::Hoped(hope) = it.fact { Some(hope) } else { None }).collect())
    }

    pub fn summary(&self, node: Node) -> Rc<Summary> {
        if let Some(known) = self.summaries.borrow().get(&node) {
            return known.clone();
        }
        let summary = Rc::new(self.summarise(&[piece_of(node)], []).remove(0));
        self.summaries.borrow_mut().insert(node, summary.clone());
        summary
    }

    pub fn is_costly(&self, summary: &Summary) -> bool {
        cost::stage::work(summary) >= self.least
    }

    /// The guard under which the head can run this code unseen: it is cheap, and changes only locals and twins.
    pub fn head_guard(&self, node: Node) -> Option<Guard> {
        if let Some(known) = self.head_guards.borrow().get(&node) {
            return known.clone();
        }
        let guard = self.find_head_guard(node);
        self.head_guards.borrow_mut().insert(node, guard.clone());
        guard
    }

    fn find_head_guard(&self, node: Node) -> Option<Guard> {
        let view = self.view;
        let is_odd = |each| {
            view.is_lambda(each) || matches!(each, Node::Stmt(it) if matches!(view.unit[it].kind, StmtKind::Try(_)))
        };
        let stays_in_place = matches!(node, Node::Stmt(stmt) if !completes(view, stmt));
        if view.holds(node, is_odd) || stays_in_place {
            return None;
        }
        let summary = self.summary(node);
        if self.is_costly(&summary) || summary.writes().next().is_some() || !summary.open_calls.is_empty() {
            return None;
        }
        self.guard_for_head(&summary)
    }

    /// The head runs on the caller, where a stop would not stop it.
    pub fn guard_for_head(&self, summary: &Summary) -> Option<Guard> {
        let is_unfit = |test: &Test| {
            !test.is_quick() || self.is_for_each_iteration(test) || test.hope().is_some_and(|it| it.is_stop())
        };
        let ends = summary.endless().is_none() && summary.rounds.is_empty();
        self.understand(summary).ok().filter(|guard| ends && !guard.tests.iter().any(is_unfit))
    }

    /// The locals that the code needs from outside.
    pub fn reads(&self, node: Node) -> Vec<VarId> {
        let mentions = self.view.outer_mentions(node).into_iter();
        let reads = mentions.filter(|it| !it.assignment.is_some_and(|at| is_plain_assignment(self.view, at)));
        let mut vars: Vec<VarId> = reads.map(|it| it.var).collect();
        vars.sort_unstable();
        vars.dedup();
        vars
    }

    /// The locals that the code assigns, or declares for later code.
    pub fn defines(&self, node: Node) -> Vec<VarId> {
        let mut vars = self.view.assigned_in(node);
        vars.extend(self.view.declared_for_later(node));
        vars
    }

    /// Whether the value that the local has before this statement may be read.
    pub fn is_live_before(&self, stmt: StmtId, var: VarId) -> bool {
        let view = self.view;
        let is_read = |event| matches!(event, Event::Expr(expr) if view.local(expr) == Some(var));
        view.assigned_in(Node::Stmt(self.shape.body)).binary_search(&var).is_err()
            || self.flow.leads_to(Event::Start(stmt), &is_read, &|event| event.defines(view, var))
    }

    /// The statements of the body, then the updates, then the parts of the condition.
    pub fn steps(&self) -> Vec<Node> {
        let mut steps: Vec<Node> = self.shape.top.iter().map(|&stmt| Node::Stmt(stmt)).collect();
        steps.extend(self.shape.update.iter().map(|&update| Node::Expr(update)));
        self.shape.condition.into_iter().for_each(|condition| conjuncts(self.view, condition, &mut steps));
        steps
    }

    /// Follows the steps as the head would, and returns the locals that it does not know before each, and after the last.
    pub fn unknown_before(&self, steps: &[Node]) -> Vec<Vec<VarId>> {
        let mut all = vec![self.late.clone()];
        for &step in steps {
            let (mut unknown, defined) = (all[all.len() - 1].clone(), self.defines(step));
            if !defined.is_empty() {
                if self.reads(step).iter().any(|var| unknown.contains(var)) || self.head_guard(step).is_none() {
                    unknown.extend(defined);
                } else {
                    let overwritten = self.overwritten_by(step);
                    unknown.retain(|var| !overwritten.contains(var));
                }
            }
            all.push(unknown);
        }
        all
    }

    fn overwritten_by(&self, step: Node) -> Vec<VarId> {
        let (view, Node::Stmt(stmt)) = (self.view, step) else { return Vec::new() };
        match view.unit[stmt].kind {
            StmtKind::Expr(expr) => match view.unit[expr].kind {
                ExprKind::Assign { op: None, target, .. } => view.local(target).into_iter().collect(),
                _ => Vec::new(),
            },
            _ => declared(view, &[stmt]),
        }
    }

    fn find_late(&mut self) {
        let (steps, body) = (self.steps(), self.view.unit[self.shape.body].span);
        loop {
            let mut late = self.unknown_before(&steps).pop().unwrap_or_default();
            late.extend(&self.late);
            late.sort_unstable();
            late.dedup();
            late.retain(|&var| !self.view.is_declared_in(var, body) && self.is_live_before(self.shape.body, var));
            if late == self.late {
                return;
            }
            self.late = late;
        }
    }
}

impl<'a, 'e, 'p> std::ops::Deref for Outline<'a, 'e, 'p> {
    type Target = Region<'a, 'e, 'p>;

    fn deref(&self) -> &Self::Target {
        &self.region
    }
}

pub fn piece_of(node: Node) -> Piece {
    match node {
        Node::Stmt(stmt) => Piece::Stmt(stmt),
        Node::Expr(expr) => Piece::Expr(expr),
        _ => unreachable!("a loop's parts are statements and expressions"),
    }
}

/// Whether the array or collection keeps its type as the argument of a generic method.
pub fn can_pass_on(view: View, source: ExprId) -> bool {
    view.typed.type_of(source).base != Base::Unknown
        && !matches!(view.unit[view.unit.bare(source)].kind, ExprKind::Conditional { .. } | ExprKind::Switch(_))
}

/// Whether the code holds a call or a loop.
pub fn may_be_costly(view: View, node: Node) -> bool {
    view.holds(node, |each| {
        view.is_loop(each)
            || matches!(each, Node::Expr(it) if matches!(view.unit[it].kind, ExprKind::Call(_) | ExprKind::New(_)))
    })
}

fn conjuncts(view: View, condition: ExprId, found: &mut Vec<Node>) {
    match view.unit[view.unit.bare(condition)].kind {
        ExprKind::Binary { op: BinaryOp::And, left, right } => {
            [left, right].into_iter().for_each(|it| conjuncts(view, it, found))
        }
        _ if view.typed.constant(condition).is_some() => {}
        _ => found.push(Node::Expr(condition)),
    }
}
