//! A guess, from the text alone, at how much work a piece of code does. It ranks sites where there is no profile.
//!
//! Each operation counts once for every time that the loops around it, in its own method, run it.

use crate::resolve::{Program, Typed};
use crate::source::{FileId, Span};
use crate::syntax::{BinaryOp, ExprId, ExprKind, Literal, MethodIx, Node, StmtKind, Unit};

/// How often a loop is taken to run, unless it counts up to a smaller constant.
const TRIPS: f64 = 100.0;
/// What a call or an allocation counts for, in simple operations. The callee's own loops have sites of their own.
const CALL: f64 = 10.0;

/// The operations of one file, in order: where each starts, and how much it counts.
pub struct Estimates(Vec<(u32, f64)>);

struct Counter<'a> {
    unit: &'a Unit,
    typed: &'a Typed,
    operations: Vec<(u32, f64)>,
}

impl Estimates {
    pub fn of(program: &Program, file: FileId) -> Estimates {
        let mut counter = Counter { unit: program.unit(file), typed: program.typed(file), operations: Vec::new() };
        program.unit(file).top_level.iter().for_each(|&class| counter.count(Node::Class(class), 1.0));
        counter.operations.sort_by_key(|operation| operation.0);
        Estimates(counter.operations)
    }

    /// In simple operations, for one call of the method around `span`.
    pub fn within(&self, span: Span) -> u64 {
        let from = self.0.partition_point(|operation| operation.0 < span.start);
        self.0[from..].iter().take_while(|operation| operation.0 < span.end).map(|it| it.1).sum::<f64>() as u64
    }
}

impl Counter<'_> {
    fn count(&mut self, node: Node, times: f64) {
        let unit = self.unit;
        let (mut inside, mut once) = (times, None);
        match node {
            Node::Class(_) | Node::Field(_) => inside = 1.0,
            Node::Method(method) => inside = if self.calls_itself(method) { TRIPS } else { 1.0 },
            Node::Stmt(stmt) => match unit[stmt].kind {
                // It runs at most once.
                StmtKind::Throw(_) => inside = 0.0,
                StmtKind::For { condition, .. } => inside *= condition.and_then(|it| self.bound(it)).unwrap_or(TRIPS),
                StmtKind::ForEach { iterable, .. } => (inside, once) = (times * TRIPS, Some(Node::Expr(iterable))),
                StmtKind::While { .. } | StmtKind::DoWhile { .. } => inside *= TRIPS,
                _ => {}
            },
            Node::Expr(expr) => {
                let cost = match unit[expr].kind {
                    ExprKind::Call(_) | ExprKind::New(_) | ExprKind::NewArray { .. } => CALL,
                    ExprKind::Binary { .. }
                    | ExprKind::Assign { .. }
                    | ExprKind::Step { .. }
                    | ExprKind::Index { .. } => 1.0,
                    _ => 0.0,
                };
                self.operations.extend((cost > 0.0).then_some((unit[expr].span.start, cost * times)));
            }
        }
        unit.children(node, &mut |child| self.count(child, if Some(child) == once { times } else { inside }));
    }

    fn bound(&self, condition: ExprId) -> Option<f64> {
        let ExprKind::Binary { op: BinaryOp::Lt | BinaryOp::Le, right, .. } = self.unit[condition].kind else {
            return None;
        };
        let Literal::Int(bound @ 1..) = self.typed.constant(right)? else { return None };
        Some(TRIPS.min(bound.into()))
    }

    fn calls_itself(&self, method: MethodIx) -> bool {
        let (own, mut is_found) = (self.typed.method(method), false);
        self.unit.walk(Node::Method(method), &mut |node| {
            is_found |=
                matches!(node, Node::Expr(expr) if matches!(self.typed.callees(expr), [only] if only.method == own));
            !is_found
        });
        is_found
    }
}
