//! The order in which the expressions of one frame can be evaluated, as a graph.
//!
//! Every path of a run is a path of the graph. Anything inside a `try` may throw. What a lambda or a local class holds
//! counts as evaluated where it is written, since that is when it captures variables.

use super::code::Code;
use crate::syntax::{BinaryOp, ExprId, ExprKind, LambdaBody, Node, Resource, StmtId, StmtKind, Switch, Try, VarId};
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

pub(super) struct Order {
    points: Vec<Point>,
    positions: FxHashMap<Event, usize>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Event {
    Entry,
    /// The expression is complete. The target of a simple assignment has no event.
    Expr(ExprId),
    /// The variable is declared, and has its first value if there is one.
    Declared(VarId),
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

impl Order {
    pub fn of(code: Code, frame: Node) -> Order {
        let order = Order { points: Vec::new(), positions: FxHashMap::default() };
        let mut builder = Builder { code, order, at: ENTRY, scopes: Vec::new() };
        builder.point(Event::Entry);
        builder.point(Event::Exit);
        builder.frame(frame);
        builder.link(builder.at, EXIT);
        builder.order
    }

    /// The events that can follow, nearest first, up to and including those that are `last`.
    pub fn after(&self, from: Event, last: &dyn Fn(Event) -> bool) -> Vec<Event> {
        self.search(from, last, |point| &point.next)
    }

    /// The events that can come before, nearest first, back to and including those that are `last`.
    pub fn before(&self, from: Event, last: &dyn Fn(Event) -> bool) -> Vec<Event> {
        self.search(from, last, |point| &point.previous)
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

impl Code<'_> {
    /// Whether the event gives the variable a value, or declares it anew.
    pub(super) fn defines(self, event: Event, var: VarId) -> bool {
        match event {
            Event::Declared(declared) => declared == var,
            Event::Expr(expr) => matches!(self.unit[expr].kind, ExprKind::Assign { target, .. }
                if self.local(self.unit.bare(target)) == Some(var)),
            _ => false,
        }
    }

    /// The events that are uses of the variable.
    pub(super) fn uses_among(self, events: Vec<Event>, var: VarId) -> Vec<ExprId> {
        let uses = events.into_iter().filter_map(|event| match event {
            Event::Expr(expr) if self.local(expr) == Some(var) => Some(expr),
            _ => None,
        });
        uses.collect()
    }
}

struct Builder<'s> {
    code: Code<'s>,
    order: Order,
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
        let unit = self.code.unit;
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
        self.code.unit.children(node, &mut |child| match child {
            Node::Stmt(stmt) => self.stmt(stmt),
            Node::Expr(expr) => self.expr(expr),
            _ => self.capture(child),
        });
    }

    fn capture(&mut self, root: Node) {
        let code = self.code;
        code.walk(root, &mut |node| {
            if let Node::Expr(expr) = node
                && code.local(expr).is_some()
            {
                self.step(Event::Expr(expr));
            }
            true
        });
    }

    fn expr(&mut self, expr: ExprId) {
        let (unit, node) = (self.code.unit, Node::Expr(expr));
        match unit[expr].kind {
            ExprKind::Lambda { .. } => self.capture(node),
            ExprKind::Assign { op: None, target, value } => {
                self.children(Node::Expr(unit.bare(target)));
                self.expr(value);
            }
            ExprKind::Conditional { condition, then, otherwise } => {
                self.expr(condition);
                self.either(|builder| builder.expr(then), |builder| builder.expr(otherwise));
            }
            ExprKind::Binary { op: BinaryOp::And | BinaryOp::Or, left, right } => {
                self.expr(left);
                self.either(|builder| builder.expr(right), |_| {});
            }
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
        let (unit, node) = (self.code.unit, Node::Stmt(stmt));
        if let Some(fallback) = self.code.mentions.marks.fallback(unit, stmt) {
            return fallback.iter().for_each(|&inner| self.stmt(inner));
        }
        match unit[stmt].kind {
            StmtKind::Local(ref vars) => vars.iter().for_each(|&var| self.initialise(var)),
            StmtKind::If { condition, then, otherwise } => {
                self.expr(condition);
                self.either(|builder| builder.stmt(then), |builder| otherwise.iter().for_each(|&s| builder.stmt(s)));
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
            StmtKind::DoWhile { body, condition } => self.repeat(node, None, body, &[condition]),
            StmtKind::Labeled { body, .. } => self.breakable(node, |builder, _, _| builder.stmt(body)),
            StmtKind::Switch(ref switch) => self.switch(node, switch),
            StmtKind::Try(ref statement) => self.attempt(statement),
            StmtKind::Assert { .. } => self.either(|builder| builder.children(node), |_| {}),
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
            condition.iter().for_each(|&condition| builder.expr(condition));
            builder.link(builder.at, end);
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

    fn either(&mut self, first: impl FnOnce(&mut Self), second: impl FnOnce(&mut Self)) {
        let (start, end) = (self.at, self.point(Event::Join));
        first(self);
        self.link(self.at, end);
        self.at = start;
        second(self);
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
        self.code.unit[var].init.iter().for_each(|&init| self.expr(init));
        self.step(Event::Declared(var));
    }

    fn declare(&mut self, node: Node) {
        self.code.unit.declared_vars(node, &mut |var| self.step(Event::Declared(var)));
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
        let position = self.order.points.len();
        self.order.points.push(Point { event, next: SmallVec::new(), previous: SmallVec::new() });
        self.order.positions.insert(event, position);
        position
    }

    fn link(&mut self, from: usize, to: usize) {
        self.order.points[from].next.push(to);
        self.order.points[to].previous.push(from);
    }
}
