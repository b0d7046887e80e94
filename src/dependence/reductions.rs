//! Places that iterations only add to, or otherwise combine a value into, and never look at.

use super::cells::{Cell, Followed};
use crate::arith::path::Path;
use crate::effects::summary::{Access, Part};
use crate::flow::update::{Operator, Term, Update, is_repeatable, statement_of};
use crate::flow::view::View;
use crate::guard::scope::Scope;
use crate::nest::Nest;
use crate::resolve::Type;
use crate::source::FileId;
use crate::syntax::{BinaryOp, ExprId, ExprKind, Node, Primitive, StmtId, StmtKind};

pub struct Reduction {
    pub kind: Kind,
    /// A sum's is `Add`, whichever terms it subtracts.
    pub operator: Operator,
    pub updates: Vec<Update>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// On integers or booleans, so that the terms can be combined in any order.
    Commutative,
    /// Floating-point arithmetic, whose terms must be applied one by one.
    Ordered,
    /// A floating-point minimum or maximum. That of each stretch of iterations can be found by itself.
    Extremum,
    /// The best value under an `if`, which may set other variables along with it.
    Best,
}

/// What the iterations do to the cell, if all its mentions are updates by one operator.
pub fn of(view: View, cell: &Cell) -> Option<Reduction> {
    let reduction = of_mentions(view, cell.ty, &cell.mentions)?;
    // An update that runs in the middle of another is lost in the original.
    let stands_alone = |update: &Update| {
        let is_inside =
            |expr: &ExprId| update.stmt.is_some_and(|stmt| view.unit[stmt].span.contains(view.unit[*expr].span));
        cell.mentions.iter().chain(&cell.clones.calls).filter(|expr| is_inside(expr)).count() == update.mentions.len()
    };
    reduction.updates.iter().all(stands_alone).then_some(reduction)
}

/// The operator by which all accesses update the elements of an array of `int` or `long`, if it commutes.
pub fn of_elements(followed: &Followed, array: &Path) -> Option<Operator> {
    let (mut mentions, mut element) = (Vec::<(FileId, ExprId)>::new(), None);
    for event in followed.events().filter(|event| event.access.object == *array) {
        let (Access { part: Part::Elements(ty, _), cause, .. }, true) =
            (&event.access, event.is_direct && event.is_exclusive)
        else {
            return None;
        };
        let (cause, view) = (cause.innermost(), View::of(followed.scope.program, cause.innermost().file));
        mentions.push((
            cause.file,
            view.unit.top_level.iter().find_map(|&class| view.expr_at(Node::Class(class), cause.span))?,
        ));
        element = ty.element().filter(|it| matches!(it.primitive(), Some(Primitive::Int | Primitive::Long)));
    }
    mentions.sort_unstable();
    mentions.dedup();
    let in_file = |own: &[(FileId, ExprId)]| {
        let view = View::of(followed.scope.program, own[0].0);
        let reduction = of_mentions(view, element?, &own.iter().map(|it| it.1).collect::<Vec<_>>())?;
        // Where the subscript is written twice, nothing between the two may change it.
        let has_one_subscript = |update: &Update| {
            update.mentions.len() == 1 || matches!(update.term, Term::Expr(term) if is_repeatable(view, term))
        };
        (reduction.kind == Kind::Commutative && reduction.updates.iter().all(has_one_subscript))
            .then_some(reduction.operator)
    };
    let operators: Vec<Operator> = mentions.chunk_by(|a, b| a.0 == b.0).map(in_file).collect::<Option<_>>()?;
    operators.first().copied().filter(|first| operators.iter().all(|other| other == first))
}

/// The place that is compared and replaced under the same `if` as this assignment, which may be its own.
pub fn leader_of(view: View, assignment: ExprId) -> Option<ExprId> {
    let stmt = statement_of(view, assignment)?;
    let siblings = match view.unit[stmt].parent? {
        Node::Stmt(block) if matches!(view.unit[block].kind, StmtKind::Block(_)) => view.statements(block),
        _ => vec![stmt],
    };
    let update =
        |stmt: StmtId| if let StmtKind::Expr(expr) = view.unit[stmt].kind { Update::at(view, expr) } else { None };
    siblings.into_iter().filter_map(update).find(|it| is_under_an_if(view, it)).map(|it| it.target())
}

/// For each update, what its other statements assign. A task may run them for a value that an earlier task has beaten, so
/// they must do nothing else.
pub fn followers(scope: &Scope, nest: &Nest, leader: &Cell, best: &Reduction) -> Option<Vec<Vec<ExprId>>> {
    let view = scope.view;
    // What such a run throws does no harm only if it ends the task, and the original loop then runs.
    let must_not_throw = scope.is_relaxed || nest.loops.iter().any(|each| leader.clones.may_catch(view, each));
    let is_harmless = |value| {
        if must_not_throw {
            view.typed.constant(value).is_some() || view.local(value).is_some()
        } else {
            is_repeatable(view, value)
        }
    };
    let target = |&stmt: &StmtId| {
        let StmtKind::Expr(expr) = view.unit[stmt].kind else { return None };
        let ExprKind::Assign { op: None, target, value } = view.unit[expr].kind else { return None };
        let converts =
            view.typed.type_of(value).primitive().is_none() && view.typed.type_of(target).primitive().is_some();
        (is_harmless(value) && !converts).then(|| view.unit.bare(target))
    };
    best.updates.iter().map(|update| update.followers.iter().map(target).collect()).collect()
}

fn is_under_an_if(view: View, update: &Update) -> bool {
    update.stmt.is_some_and(|stmt| matches!(view.unit[stmt].kind, StmtKind::If { .. }))
}

fn of_mentions(view: View, ty: Type, mentions: &[ExprId]) -> Option<Reduction> {
    let assignments = mentions.iter().filter_map(|&mention| view.assignment_to(mention));
    let updates: Vec<Update> =
        assignments.map(|at| Update::at(view, at).filter(|it| it.stmt.is_some())).collect::<Option<_>>()?;
    let accounted: Vec<&ExprId> = updates.iter().flat_map(|update| &update.mentions).collect();
    let own = ty
        .primitive()
        .filter(|_| accounted.len() == mentions.len() && mentions.iter().all(|it| accounted.contains(&it)))?;
    let has_followers = updates.iter().any(|update| !update.followers.is_empty());
    let is_word = matches!(own, Primitive::Int | Primitive::Long);
    let plain = |update: &Update| match update.operator {
        Operator::Binary(BinaryOp::Sub) => Operator::Binary(BinaryOp::Add),
        Operator::Choice(BinaryOp::Gt | BinaryOp::Ge) if is_word && !has_followers => Operator::Max,
        Operator::Choice(_) if is_word && !has_followers => Operator::Min,
        other => other,
    };
    let operator =
        Some(plain(updates.first()?)).filter(|&first| updates.iter().all(|update| plain(update) == first))?;
    let terms_fit = |widest: Primitive| {
        let fits = |term| {
            view.typed
                .type_of(term)
                .primitive()
                .is_some_and(|it| (it == Primitive::Boolean) == (own == Primitive::Boolean) && it <= widest)
        };
        updates.iter().all(|update| if let Term::Expr(term) = update.term { fits(term) } else { true })
    };
    let is_floating = matches!(own, Primitive::Float | Primitive::Double);
    let kind = match operator {
        Operator::Binary(BinaryOp::BitAnd | BinaryOp::BitOr | BinaryOp::BitXor)
            if own == Primitive::Boolean && terms_fit(own) =>
        {
            Kind::Commutative
        }
        Operator::Binary(BinaryOp::Add | BinaryOp::Mul | BinaryOp::BitAnd | BinaryOp::BitOr | BinaryOp::BitXor)
            if is_word && terms_fit(Primitive::Long) =>
        {
            Kind::Commutative
        }
        Operator::Binary(BinaryOp::Add | BinaryOp::Mul | BinaryOp::Div)
            if is_floating && terms_fit(Primitive::Double) =>
        {
            Kind::Ordered
        }
        Operator::Binary(_) => return None,
        _ if !terms_fit(own) => return None,
        Operator::Min | Operator::Max if is_word => Kind::Commutative,
        Operator::Min | Operator::Max | Operator::Choice(BinaryOp::Lt | BinaryOp::Gt)
            if is_floating && !has_followers =>
        {
            Kind::Extremum
        }
        Operator::Choice(_) if updates.iter().all(|update| is_under_an_if(view, update)) => Kind::Best,
        _ => return None,
    };
    Some(Reduction { kind, operator, updates })
}
