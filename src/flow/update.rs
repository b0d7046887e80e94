//! `x op= e`, however it is spelled, where `x` is a local, a field or an element.

use super::view::View;
use crate::resolve::Meaning;
use crate::syntax::{BinaryOp, ExprId, ExprKind, Node, Primitive, StmtId, StmtKind};

#[derive(Clone, Debug)]
pub struct Update {
    pub operator: Operator,
    pub term: Term,
    /// Every mention of the place that is part of the form, the assigned one first.
    pub mentions: Vec<ExprId>,
    /// The statement that does nothing but this, if there is one.
    pub stmt: Option<StmtId>,
    /// For a choice by `if`, the other statements under it.
    pub followers: Vec<StmtId>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    Binary(BinaryOp),
    /// `Math.min`, to which a NaN is contagious.
    Min,
    Max,
    /// The term replaces the place where `term op place` holds. That passes over a NaN.
    Choice(BinaryOp),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Term {
    /// `++` or `--`.
    One,
    Expr(ExprId),
    /// `x = x + a - b`, all in integers.
    Several,
}

impl Update {
    /// The update that an assignment, `++` or `--` makes.
    pub fn at(view: View, assignment: ExprId) -> Option<Update> {
        let unit = view.unit;
        let own = statement_of(view, assignment);
        let made = |operator, term, mentions: &[ExprId]| {
            let mentions = mentions.iter().map(|&mention| unit.bare(mention)).collect();
            Some(Update { operator, term, mentions, stmt: own, followers: Vec::new() })
        };
        let (target, value) = match unit[assignment].kind {
            ExprKind::Step { target, by, .. } => {
                return made(
                    Operator::Binary(if by > 0 { BinaryOp::Add } else { BinaryOp::Sub }),
                    Term::One,
                    &[target],
                );
            }
            ExprKind::Assign { op: Some(op), target, value } => {
                return made(Operator::Binary(op), Term::Expr(value), &[target]);
            }
            ExprKind::Assign { target, value, .. } => (target, unit.bare(value)),
            _ => return None,
        };
        let is_place = |expr| is_same(view, expr, target);
        let commutes =
            |op| matches!(op, BinaryOp::Add | BinaryOp::Mul | BinaryOp::BitAnd | BinaryOp::BitOr | BinaryOp::BitXor);
        match &unit[value].kind {
            &ExprKind::Binary { op, left, right } if is_place(left) => {
                made(Operator::Binary(op), Term::Expr(right), &[target, left])
            }
            &ExprKind::Binary { op, left, right } if is_place(right) && commutes(op) => {
                made(Operator::Binary(op), Term::Expr(left), &[target, right])
            }
            ExprKind::Binary { op: BinaryOp::Add | BinaryOp::Sub, .. } => start_of_integer_sum(view, value)
                .filter(|&start| is_place(start))
                .and_then(|start| made(Operator::Binary(BinaryOp::Add), Term::Several, &[target, start])),
            ExprKind::Call(call) if is_min_or_max(view, value) => {
                let &[first, second] = call.args.as_slice() else { return None };
                let (place, term) = [(first, second), (second, first)].into_iter().find(|pair| is_place(pair.0))?;
                made(if call.name == "min" { Operator::Min } else { Operator::Max }, Term::Expr(term), &[target, place])
            }
            &ExprKind::Conditional { condition, then, otherwise } if is_place(otherwise) => {
                let (op, compared) = comparison(view, condition, target, then)?;
                made(Operator::Choice(op), Term::Expr(then), &[target, compared, otherwise])
            }
            // With a NaN, the opposite of a comparison is no comparison.
            &ExprKind::Conditional { condition, then, otherwise } if is_place(then) && is_integer(view, value) => {
                let (op, compared) = comparison(view, condition, target, otherwise)?;
                made(Operator::Choice(negated(op)), Term::Expr(otherwise), &[target, compared, then])
            }
            _ => None,
        }
        .or_else(|| chosen_by_if(view, own?, target, value))
    }

    pub fn target(&self) -> ExprId {
        self.mentions[0]
    }
}

/// The statement that is just this expression, unless it is in the header of a `for`.
pub fn statement_of(view: View, expr: ExprId) -> Option<StmtId> {
    let Some(Node::Stmt(stmt)) = view.unit[expr].parent else { return None };
    let is_in_header = matches!(view.unit[stmt].parent, Some(Node::Stmt(parent))
        if matches!(&view.unit[parent].kind, StmtKind::For { init, .. } if init.contains(&stmt)));
    (matches!(view.unit[stmt].kind, StmtKind::Expr(_)) && !is_in_header).then_some(stmt)
}

/// Whether evaluating it again gives the same value and changes nothing: it only reads and computes.
pub fn is_repeatable(view: View, expr: ExprId) -> bool {
    !view.holds(Node::Expr(expr), |node| match node {
        Node::Expr(each) => match view.unit[each].kind {
            ExprKind::Literal(_)
            | ExprKind::Name(_)
            | ExprKind::This(_)
            | ExprKind::Field { .. }
            | ExprKind::Index { .. }
            | ExprKind::Unary { .. }
            | ExprKind::Cast { .. }
            | ExprKind::Conditional { .. }
            | ExprKind::Parenthesised(_) => false,
            ExprKind::Binary { .. } => view.typed.type_of(each).primitive().is_none(),
            ExprKind::Call(ref call) => !(is_in_math(view, each) && call.name != "random"),
            _ => true,
        },
        _ => true,
    })
}

/// Whether two repeatable expressions are the same, whatever their layout, parentheses and `this.`.
pub fn is_same(view: View, a: ExprId, b: ExprId) -> bool {
    let (unit, typed) = (view.unit, view.typed);
    let (a, b) = (unit.bare(a), unit.bare(b));
    let same = |a, b| is_same(view, a, b);
    let holder = |expr: ExprId| match (&unit[expr].kind, typed.meaning(expr)) {
        (&ExprKind::Field { target, .. }, _) => match typed.meaning(unit.bare(target)) {
            Meaning::This(class) => Ok(Some(class)),
            Meaning::Type(_) => Ok(None),
            _ => Err(target),
        },
        (_, Meaning::Field { of, .. }) => Ok(of),
        _ => Ok(None),
    };
    match (&unit[a].kind, &unit[b].kind) {
        (
            ExprKind::Name(_) | ExprKind::Field { .. } | ExprKind::This(_),
            ExprKind::Name(_) | ExprKind::Field { .. } | ExprKind::This(_),
        ) => {
            let is_same_member = match (typed.meaning(a), typed.meaning(b)) {
                (Meaning::Field { field, .. }, Meaning::Field { field: other, .. }) => field == other,
                (one, other) => one == other && one != Meaning::Unknown,
            };
            is_same_member
                && match (holder(a), holder(b)) {
                    (Err(a), Err(b)) => same(a, b),
                    (a, b) => a == b,
                }
        }
        (ExprKind::Literal(one), ExprKind::Literal(other)) => one == other && typed.type_of(a).primitive().is_some(),
        (&ExprKind::Index { array, index }, &ExprKind::Index { array: other, index: at }) => {
            same(array, other) && same(index, at)
        }
        (&ExprKind::Unary { op, operand }, &ExprKind::Unary { op: own, operand: other }) => {
            op == own && same(operand, other)
        }
        (&ExprKind::Cast { operand, .. }, &ExprKind::Cast { operand: other, .. }) => {
            typed.type_of(a) == typed.type_of(b) && same(operand, other)
        }
        (&ExprKind::Binary { op, left, right }, &ExprKind::Binary { op: own, left: first, right: second }) => {
            op == own && typed.type_of(a).primitive().is_some() && same(left, first) && same(right, second)
        }
        (ExprKind::Call(one), ExprKind::Call(other)) => {
            typed.callees(a) == typed.callees(b)
                && is_repeatable(view, a)
                && one.args.iter().zip(&other.args).all(|(&a, &b)| same(a, b))
        }
        _ => false,
    }
}

/// `if (v > x) { x = v; ... }`
fn chosen_by_if(view: View, assignment: StmtId, target: ExprId, value: ExprId) -> Option<Update> {
    let unit = view.unit;
    let mut around = unit.ancestors(Node::Stmt(assignment)).map_while(|node| match node {
        Node::Stmt(stmt) => Some(stmt),
        _ => None,
    });
    let stmt = around.by_ref().take(2).find(|&stmt| !matches!(unit[stmt].kind, StmtKind::Block(_)))?;
    let StmtKind::If { condition, then, otherwise: None } = unit[stmt].kind else { return None };
    // The tests before the comparison run as often whatever the place holds.
    let last = match unit[unit.bare(condition)].kind {
        ExprKind::Binary { op: BinaryOp::And, right, .. } => right,
        _ => condition,
    };
    let (op, compared) = comparison(view, last, target, value)?;
    Some(Update {
        operator: Operator::Choice(op),
        term: Term::Expr(value),
        mentions: vec![unit.bare(target), unit.bare(compared)],
        stmt: Some(stmt),
        followers: view.statements(then).into_iter().filter(|&each| each != assignment).collect(),
    })
}

/// For a condition that compares the term with the place: the operator of `term op place`, and the place's mention.
fn comparison(view: View, condition: ExprId, place: ExprId, term: ExprId) -> Option<(BinaryOp, ExprId)> {
    let ExprKind::Binary { op, left, right } = view.unit[view.unit.bare(condition)].kind else { return None };
    let mirrored = match op {
        BinaryOp::Lt => BinaryOp::Gt,
        BinaryOp::Le => BinaryOp::Ge,
        BinaryOp::Gt => BinaryOp::Lt,
        BinaryOp::Ge => BinaryOp::Le,
        _ => return None,
    };
    let sides = [(op, left, right), (mirrored, right, left)].into_iter();
    sides
        .into_iter()
        .find(|side| is_same(view, side.1, term) && is_same(view, side.2, place))
        .map(|side| (side.0, side.2))
}

fn negated(op: BinaryOp) -> BinaryOp {
    match op {
        BinaryOp::Lt => BinaryOp::Ge,
        BinaryOp::Le => BinaryOp::Gt,
        BinaryOp::Gt => BinaryOp::Le,
        _ => BinaryOp::Lt,
    }
}

fn start_of_integer_sum(view: View, expr: ExprId) -> Option<ExprId> {
    match view.unit[view.unit.bare(expr)].kind {
        ExprKind::Binary { op: BinaryOp::Add | BinaryOp::Sub, left, .. } => {
            start_of_integer_sum(view, left).filter(|_| is_integer(view, expr))
        }
        _ => Some(expr),
    }
}

pub fn is_integer(view: View, expr: ExprId) -> bool {
    use Primitive::{Byte, Char, Int, Long, Short};
    matches!(view.typed.type_of(expr).primitive(), Some(Byte | Short | Char | Int | Long))
}

fn is_in_math(view: View, call: ExprId) -> bool {
    is_in_one_of(view, call, &["java.lang.Math", "java.lang.StrictMath"])
}

fn is_min_or_max(view: View, call: ExprId) -> bool {
    let boxes = ["java.lang.Integer", "java.lang.Long", "java.lang.Float", "java.lang.Double"];
    matches!(&view.unit[call].kind, ExprKind::Call(call) if call.name == "min" || call.name == "max")
        && (is_in_math(view, call) || is_in_one_of(view, call, &boxes))
}

fn is_in_one_of(view: View, call: ExprId, classes: &[&str]) -> bool {
    matches!(view.typed.callees(call), [callee] if classes.iter().any(|name| view.program.is_jdk_class(callee.method.class, name)))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::flow::sample::Sample;

    /// The operator of the first assignment in the statement.
    fn operator(statement: &str) -> Option<Operator> {
        Sample::ask(&format!("int x = 0; double d = 0; here: {{ {statement} }}"), |_, view, stmt, _| {
            let is_inside = |expr: &ExprId| view.unit[stmt].span.contains(view.unit[*expr].span);
            let mut assignments =
                view.unit.exprs.iter().filter_map(|(expr, _)| view.assignment_to(expr)).filter(is_inside);
            Update::at(view, assignments.next().unwrap()).map(|update| update.operator)
        })
    }

    #[test]
    fn every_spelling_is_one_update() {
        for sum in ["x += n;", "x++;", "x = n + x;", "x = x + n - 1;", "a[n + 1] = (a[n+1]) + 2;"] {
            assert_eq!(operator(sum), Some(Operator::Binary(BinaryOp::Add)), "{sum}");
        }
        for greater in
            ["if (n > x) x = n;", "if (x < a[n]) { x = a[n]; c = true; }", "x = n > x ? n : x;", "x = x >= n ? x : n;"]
        {
            assert_eq!(operator(greater), Some(Operator::Choice(BinaryOp::Gt)), "{greater}");
        }
        assert_eq!(operator("d = Math.max(n, d);"), Some(Operator::Max));
    }

    #[test]
    fn what_only_looks_like_one_is_none() {
        for other in [
            "x = n - x;",
            "a[n] = a[x] + 1;",
            "d = d + n - 1;",
            "d = d > n ? d : n;",
            "if (n > x) x = n + 1;",
            "if (n > x) x = n; else use(0);",
            "if (Math.random() > d) d = Math.random();",
        ] {
            assert_eq!(operator(other), None, "{other}");
        }
    }
}
