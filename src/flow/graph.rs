//! The control flow of one method, lambda or initialiser, as a graph of its expressions and statements.
//!
//! Every path of a run is a path of the graph. Anything inside a `try` may throw. What a lambda or a local class holds
//! counts as evaluated where it is written, since that is when it captures variables. Of a statement that Plait wrote,
//! only the fallback is there.

use super::marks::Marks;
use super::view::View;
use crate::syntax::{BinaryOp, ExprId, ExprKind, LambdaBody, Node, Resource, StmtId, StmtKind, Switch, Try, VarId};
use crate::syntax::{Literal, UnaryOp};
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;
use std::sync::RwLock;

pub struct FlowGraph {
    points: Vec<Point>,
    positions: FxHashMap<Event, usize>,
    /// The answers so far. Finding that a value is dead may take a search of the rest of the method.
    pub(super) live_after: RwLock<FxHashMap<(StmtId, VarId), bool>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Event {
    Entry,
    /// The expression is complete. The target of a simple assignment has no event.
    Expr(ExprId),
    /// The variable is declared, and has its first value if there is one.
    Declared(VarId),
    Start(StmtId),
    /// The statement has completed normally.
    End(StmtId),
    /// The frame is left, by any statement.
    Exit,
    Join,
}

struct Point {
    event: Event,
    next: SmallVec<[usize; 2]>,
    previous: SmallVec<[usize; 2]>,
}

const ENTRY: usize = 0;
const EXIT: usize = 1;

impl FlowGraph {
    pub fn of(view: View, marks: &Marks, frame: Node) -> FlowGraph {
        let graph = FlowGraph { points: Vec::new(), positions: FxHashMap::default(), live_after: RwLock::default() };
        let mut builder = Builder { view, marks, graph, at: ENTRY, scopes: Vec::new() };
        builder.point(Event::Entry);
        builder.point(Event::Exit);
        builder.frame(frame);
        builder.link(builder.at, EXIT);
        builder.graph
    }

    /// The events that can follow, nearest first, up to and including those that are `last`.
    pub fn after(&self, from: Event, last: &dyn Fn(Event) -> bool) -> Vec<Event> {
        self.search(from, last, |point| &point.next)
    }

    /// The events that can come before, nearest first, back to and including those that are `last`.
    pub fn before(&self, from: Event, last: &dyn Fn(Event) -> bool) -> Vec<Event> {
        self.search(from, last, |point| &point.previous)
    }

    /// Whether an event that is `wanted` can follow, with none that is a `barrier` before it.
    pub fn leads_to(&self, from: Event, wanted: &dyn Fn(Event) -> bool, barrier: &dyn Fn(Event) -> bool) -> bool {
        self.finds(&[from], wanted, barrier, |point| &point.next)
    }

    /// Whether an event that is `wanted` can come before one of these, with none that is a `barrier` between them.
    pub fn comes_from(&self, to: &[Event], wanted: &dyn Fn(Event) -> bool, barrier: &dyn Fn(Event) -> bool) -> bool {
        self.finds(to, wanted, barrier, |point| &point.previous)
    }

    fn finds(
        &self,
        starts: &[Event],
        wanted: &dyn Fn(Event) -> bool,
        barrier: &dyn Fn(Event) -> bool,
        edges: fn(&Point) -> &[usize],
    ) -> bool {
        let positions: Option<Vec<usize>> = starts.iter().map(|start| self.positions.get(start).copied()).collect();
        let (Some(mut pending), mut seen) = (positions, FxHashSet::default()) else { return true };
        while let Some(position) = pending.pop() {
            for &other in edges(&self.points[position]).iter().filter(|&&other| seen.insert(other)) {
                let event = self.points[other].event;
                if wanted(event) {
                    return true;
                }
                pending.extend((!barrier(event)).then_some(other));
            }
        }
        false
    }

    fn search(&self, from: Event, last: &dyn Fn(Event) -> bool, edges: fn(&Point) -> &[usize]) -> Vec<Event> {
        let Some(&start) = self.positions.get(&from) else {
            return self.points.iter().map(|point| point.event).collect();
        };
        let (mut reached, mut seen) = (vec![start], FxHashSet::default());
        let mut done = 0;
        while let Some(&position) = reached.get(done) {
            if done == 0 || !last(self.points[position].event) {
                reached.extend(edges(&self.points[position]).iter().filter(|&&other| seen.insert(other)));
            }
            done += 1;
        }
        reached[1..].iter().map(|&position| self.points[position].event).collect()
    }
}

impl Event {
    /// Whether it gives the variable a value, or declares it anew.
    pub fn defines(self, view: View, var: VarId) -> bool {
        match self {
            Event::Declared(declared) => declared == var,
            Event::Expr(expr) => {
                matches!(view.unit[expr].kind, ExprKind::Assign { target, .. } if view.local(target) == Some(var))
            }
            _ => false,
        }
    }
}

struct Builder<'s> {
    view: View<'s>,
    marks: &'s Marks,
    graph: FlowGraph,
    at: usize,
    scopes: Vec<Scope>,
}

enum Scope {
    Breakable {
        node: Node,
        end: usize,
        repeat: usize,
    },
    /// The body of a `try`, whose catch clauses start here.
    Catching(usize),
    /// What a `finally` block guards, with the jumps that go on after it.
    Finally {
        start: usize,
        jumps: Vec<Jump>,
    },
}

#[derive(Clone, Copy)]
enum Jump {
    Break(Node),
    Continue(Node),
    Return,
    Throw,
}

impl Builder<'_> {
    fn frame(&mut self, frame: Node) {
        let unit = self.view.unit;
        match frame {
            Node::Stmt(block) => self.stmt(block),
            Node::Expr(lambda) => {
                self.declare(frame);
                match unit[lambda].kind {
                    ExprKind::Lambda { body: LambdaBody::Block(body), .. } => self.stmt(body),
                    _ => self.children(frame),
                }
            }
            _ => {
                self.declare(frame);
                self.children(frame);
            }
        }
    }

    fn children(&mut self, node: Node) {
        self.view.unit.children(node, &mut |child| match child {
            Node::Stmt(stmt) => self.stmt(stmt),
            Node::Expr(expr) => self.expr(expr),
            _ => self.capture(child),
        });
    }

    fn capture(&mut self, root: Node) {
        let (view, marks) = (self.view, self.marks);
        marks.walk_original(view.unit, root, &mut |node| {
            if let Node::Expr(expr) = node
                && matches!(view.unit[expr].kind, ExprKind::Name(_))
                && view.local(expr).is_some()
            {
                self.step(Event::Expr(expr));
            }
            true
        });
    }

    /// Evaluates a condition, and goes on where it is true. Returns the point at which it is false.
    fn test(&mut self, condition: ExprId) -> usize {
        let otherwise = match self.view.unit[condition].kind {
            ExprKind::Parenthesised(inner) => self.test(inner),
            ExprKind::Unary { op: UnaryOp::Not, operand } => {
                let otherwise = self.test(operand);
                std::mem::replace(&mut self.at, otherwise)
            }
            ExprKind::Binary { op: BinaryOp::And, left, right } => {
                let (first, second) = (self.test(left), self.test(right));
                self.joined(first, second)
            }
            ExprKind::Binary { op: BinaryOp::Or, left, right } => {
                let otherwise = self.test(left);
                let first = std::mem::replace(&mut self.at, otherwise);
                let neither = self.test(right);
                self.at = self.joined(first, self.at);
                neither
            }
            _ => {
                self.expr(condition);
                self.at
            }
        };
        match self.view.typed.constant(condition) {
            Some(Literal::Boolean(true)) => return self.point(Event::Join),
            Some(Literal::Boolean(false)) => self.at = self.point(Event::Join),
            _ => {}
        }
        otherwise
    }

    fn joined(&mut self, first: usize, second: usize) -> usize {
        let both = self.point(Event::Join);
        self.link(first, both);
        self.link(second, both);
        both
    }

    fn choose(&mut self, condition: ExprId, then: impl FnOnce(&mut Self), otherwise: impl FnOnce(&mut Self)) {
        let refused = self.test(condition);
        then(self);
        let first = std::mem::replace(&mut self.at, refused);
        otherwise(self);
        self.at = self.joined(first, self.at);
    }

    fn expr(&mut self, expr: ExprId) {
        let (unit, node) = (self.view.unit, Node::Expr(expr));
        match unit[expr].kind {
            ExprKind::Lambda { .. } => self.capture(node),
            ExprKind::Assign { op: None, target, value } => {
                self.children(Node::Expr(unit.bare(target)));
                self.expr(value);
            }
            ExprKind::Conditional { condition, then, otherwise } => {
                self.choose(condition, |builder| builder.expr(then), |builder| builder.expr(otherwise));
            }
            ExprKind::Binary { op: BinaryOp::And | BinaryOp::Or, .. } => self.choose(expr, |_| {}, |_| {}),
            ExprKind::Switch(ref switch) => self.switch(node, switch),
            ExprKind::InstanceOf { operand, .. } => {
                self.expr(operand);
                self.declare(node);
            }
            _ => self.children(node),
        }
        self.step(Event::Expr(expr));
    }

    fn stmt(&mut self, stmt: StmtId) {
        self.step(Event::Start(stmt));
        self.inside(stmt);
        self.step(Event::End(stmt));
    }

    fn inside(&mut self, stmt: StmtId) {
        let (unit, node) = (self.view.unit, Node::Stmt(stmt));
        if let Some(fallback) = self.marks.fallback(unit, stmt) {
            return fallback.iter().for_each(|&inner| self.stmt(inner));
        }
        match unit[stmt].kind {
            StmtKind::Local(ref vars) => vars.iter().for_each(|&var| self.initialise(var)),
            StmtKind::If { condition, then, otherwise } => {
                self.choose(
                    condition,
                    |builder| builder.stmt(then),
                    |builder| otherwise.iter().for_each(|&s| builder.stmt(s)),
                );
            }
            StmtKind::While { condition, body } => self.repeat(node, Some(condition), body, &[]),
            StmtKind::For { ref init, condition, ref update, body } => {
                init.iter().for_each(|&each| self.stmt(each));
                self.repeat(node, condition, body, update);
            }
            StmtKind::ForEach { iterable, body, .. } => {
                self.expr(iterable);
                self.repeat(node, None, body, &[]);
            }
            StmtKind::DoWhile { body, condition } => self.breakable(node, |builder, _, repeat| {
                builder.step(Event::Join);
                let head = builder.at;
                builder.stmt(body);
                builder.go_to(repeat);
                let done = builder.test(condition);
                builder.link(builder.at, head);
                builder.at = done;
            }),
            StmtKind::Labeled { body, .. } => self.breakable(node, |builder, _, _| builder.stmt(body)),
            StmtKind::Switch(ref switch) => self.switch(node, switch),
            StmtKind::Try(ref statement) => self.attempt(statement),
            StmtKind::Assert { .. } => {
                let disabled = self.at;
                self.children(node);
                self.at = self.joined(disabled, self.at);
            }
            StmtKind::Break(_) | StmtKind::Yield(_) => self.leave(node, unit.jump_target(stmt).map(Jump::Break)),
            StmtKind::Continue(_) => self.leave(node, unit.jump_target(stmt).map(Jump::Continue)),
            StmtKind::Return(_) => self.leave(node, Some(Jump::Return)),
            StmtKind::Throw(_) => self.leave(node, Some(Jump::Throw)),
            _ => self.children(node),
        }
    }

    /// A loop, which may end before any iteration.
    fn repeat(&mut self, node: Node, condition: Option<ExprId>, body: StmtId, update: &[ExprId]) {
        self.breakable(node, |builder, end, repeat| {
            builder.step(Event::Join);
            let head = builder.at;
            let done = condition.map_or(head, |condition| builder.test(condition));
            builder.link(done, end);
            builder.declare(node);
            builder.stmt(body);
            builder.go_to(repeat);
            update.iter().for_each(|&each| builder.expr(each));
            builder.link(builder.at, head);
            builder.at = builder.point(Event::Join);
        });
    }

    fn switch(&mut self, node: Node, switch: &Switch) {
        self.expr(switch.subject);
        self.declare(node);
        self.breakable(node, |builder, end, _| {
            let mut fallen = None;
            for arm in &switch.arms {
                let tested = builder.at;
                arm.guard.iter().for_each(|&guard| builder.expr(guard));
                let (guarded, next) = (builder.at, builder.point(Event::Join));
                builder.link(tested, next);
                builder.link(guarded, next);
                builder.step(Event::Join);
                fallen.take().into_iter().for_each(|from| builder.link(from, builder.at));
                arm.body.iter().for_each(|&stmt| builder.stmt(stmt));
                if arm.is_arrow {
                    builder.link(builder.at, end);
                } else {
                    fallen = Some(builder.at);
                }
                builder.at = next;
            }
            if switch.arms.iter().any(|arm| arm.is_default) {
                builder.at = builder.point(Event::Join);
            }
            fallen.into_iter().for_each(|from| builder.link(from, end));
        });
    }

    fn attempt(&mut self, statement: &Try) {
        let (handlers, end) = (self.point(Event::Join), self.point(Event::Join));
        if statement.finally.is_some() {
            self.scopes.push(Scope::Finally { start: end, jumps: vec![Jump::Throw] });
        }
        self.scopes.push(Scope::Catching(handlers));
        self.step(Event::Join);
        for resource in &statement.resources {
            match *resource {
                Resource::Declared(var) => self.initialise(var),
                Resource::Existing(expr) => self.expr(expr),
            }
        }
        self.stmt(statement.body);
        self.link(self.at, end);
        self.scopes.pop();
        self.handler().into_iter().for_each(|outer| self.link(handlers, outer));
        for catch in &statement.catches {
            self.at = handlers;
            self.step(Event::Declared(catch.var));
            self.stmt(catch.body);
            self.link(self.at, end);
        }
        self.at = end;
        if let Some(block) = statement.finally
            && let Some(Scope::Finally { jumps, .. }) = self.scopes.pop()
        {
            self.stmt(block);
            jumps.into_iter().for_each(|jump| self.jump(jump));
        }
    }

    fn breakable(&mut self, node: Node, inside: impl FnOnce(&mut Self, usize, usize)) {
        let (end, repeat) = (self.point(Event::Join), self.point(Event::Join));
        self.scopes.push(Scope::Breakable { node, end, repeat });
        inside(self, end, repeat);
        self.scopes.pop();
        self.go_to(end);
    }

    fn leave(&mut self, node: Node, jump: Option<Jump>) {
        self.children(node);
        self.jump(jump.unwrap_or(Jump::Return));
        self.at = self.point(Event::Join);
    }

    fn jump(&mut self, jump: Jump) {
        let target = self.scopes.iter_mut().rev().find_map(|scope| match (scope, jump) {
            (Scope::Finally { start, jumps }, _) => {
                jumps.push(jump);
                Some(*start)
            }
            (Scope::Catching(handlers), Jump::Throw) => Some(*handlers),
            (Scope::Breakable { node, end, .. }, Jump::Break(target)) if *node == target => Some(*end),
            (Scope::Breakable { node, repeat, .. }, Jump::Continue(target)) if *node == target => Some(*repeat),
            _ => None,
        });
        self.link(self.at, target.unwrap_or(EXIT));
    }

    fn handler(&self) -> Option<usize> {
        self.scopes.iter().rev().find_map(|scope| match *scope {
            Scope::Catching(start) | Scope::Finally { start, .. } => Some(start),
            Scope::Breakable { .. } => None,
        })
    }

    fn initialise(&mut self, var: VarId) {
        self.view.unit[var].init.iter().for_each(|&init| self.expr(init));
        self.step(Event::Declared(var));
    }

    fn declare(&mut self, node: Node) {
        self.view.unit.declared_vars(node, &mut |var| self.step(Event::Declared(var)));
    }

    fn step(&mut self, event: Event) {
        let point = self.point(event);
        self.go_to(point);
        self.handler().into_iter().for_each(|handler| self.link(point, handler));
    }

    fn go_to(&mut self, point: usize) {
        self.link(self.at, point);
        self.at = point;
    }

    fn point(&mut self, event: Event) -> usize {
        let position = self.graph.points.len();
        self.graph.points.push(Point { event, next: SmallVec::new(), previous: SmallVec::new() });
        self.graph.positions.insert(event, position);
        position
    }

    fn link(&mut self, from: usize, to: usize) {
        self.graph.points[from].next.push(to);
        self.graph.points[to].previous.push(from);
    }
}
