//! Cuts a list of statements into runs, each a first costly statement and the parts that may overtake it.
//!
//! A costly statement is tried as a part of its own, then with the cheap statements that feed it, then as the
//! continuation of the part before. One that depends on the first statement stays with that.

use crate::dependence::tasks::callees::is_call_of;
use crate::dependence::tasks::legality::{Basis, Permit, Question, Traits};
use crate::dependence::tasks::operands::{self, IsCostly, Operand, holds_costly};
use crate::effects::Piece;
use crate::flow::assignment::{always_has_value, completes};
use crate::flow::block::{captured, declared};
use crate::flow::view::View;
use crate::guard::copying::{can_capture, can_declare, can_declare_copy, can_part_declaration, refuse_unassigned};
use crate::guard::scope::Scope;
use crate::guard::{Guard, Refusal};
use crate::passes::plan::Plan;
use crate::print::Code;
use crate::print::declarations::spelled;
use crate::report::Reason;
use crate::resolve::{Origin, Type};
use crate::source::Span;
use crate::syntax::{ExprId, ExprKind, Node, StmtId, StmtKind, TypeIx, VarId};

/// A run spans at most this many statements, and this many costly ones may stay with the first.
const MAX_STATEMENTS: usize = 24;
const MAX_FOLLOWERS: usize = 2;
const MAX_FEEDERS: usize = 4;

pub struct Run {
    pub stmts: Vec<StmtId>,
    pub parts: Vec<(Part, Permit)>,
}

#[derive(Clone)]
pub enum Part {
    /// In the statement at this position of the run, with its type as the source can spell it.
    Operand(usize, Operand, Code),
    /// The first and the last position.
    Statements(usize, usize),
}

/// A refusal, with the position of the later statement.
type Refused = (usize, Refusal);

/// Costly code that stays in order.
pub struct Declined {
    pub first: StmtId,
    pub span: Span,
    pub refusal: Refusal,
}

pub struct Grouping<'a, 'e, 'p> {
    pub plan: &'a Plan<'e, 'p>,
    pub basis: Basis<'a>,
    pub is_costly: IsCostly<'a>,
    /// In a `/*@Fork*/` block, every statement but a cheap declaration counts as costly.
    pub is_requested: bool,
}

impl Run {
    pub fn span(&self, view: View) -> Span {
        view.unit[self.stmts[0]].span.to(view.unit[self.stmts[self.stmts.len() - 1]].span)
    }

    pub fn scope<'e, 'p>(&self, plan: &Plan<'e, 'p>) -> Scope<'e, 'p> {
        plan.scope(self.stmts.iter().map(|&stmt| Node::Stmt(stmt)).collect())
    }

    /// Simplified; `None` if it can never hold for ordinary input.
    pub fn guard(&self) -> Option<Guard> {
        self.parts
            .iter()
            .fold(Guard::default(), |guard, part| guard.and(part.1.guard.clone()))
            .simplified(&Guard::default())
            .filter(|guard| guard.is_useful(&[]))
    }

    pub fn traits(&self) -> Traits {
        self.parts.iter().fold(Traits::default(), |traits, part| traits.and(part.1.traits))
    }
}

impl Part {
    pub fn positions(&self) -> (usize, usize) {
        match *self {
            Part::Operand(at, ..) => (at, at),
            Part::Statements(first, last) => (first, last),
        }
    }

    /// The code that its task runs. `stmts` are those of the run.
    pub fn nodes(&self, stmts: &[StmtId]) -> Vec<Node> {
        match self {
            Part::Operand(_, operand, _) => vec![Node::Expr(operand.expr)],
            &Part::Statements(first, last) => stmts[first..=last].iter().map(|&stmt| Node::Stmt(stmt)).collect(),
        }
    }
}

/// Whether a local's declaration can be parted from its first value.
pub fn is_plainly_declared(view: View, var: VarId) -> bool {
    let unit = view.unit;
    let (Some(Node::Stmt(stmt)), Some(init)) = (unit[var].parent, unit[var].init) else { return false };
    matches!(&unit[stmt].kind, StmtKind::Local(vars) if vars.len() == 1)
        && can_part_declaration(view, var)
        && !view.text(Span::new(unit[var].name_span.end, unit[init].span.start)).contains('[')
}

impl Grouping<'_, '_, '_> {
    pub fn runs(&self, stmts: &[StmtId]) -> (Vec<Run>, Vec<Declined>) {
        let costly: Vec<usize> = (0..stmts.len()).filter(|&at| self.counts(stmts[at])).collect();
        let (mut runs, mut declined) = (Vec::new(), Vec::new());
        let mut next = 0;
        for &first in &costly {
            if first < next {
                continue;
            }
            let window = &stmts[first..stmts.len().min(first + MAX_STATEMENTS)];
            let later = costly.iter().filter(|&&at| at > first && at - first < window.len()).map(|at| at - first);
            let (parts, refused) = self.parts(window, later);
            if let Some(last) = parts.last().map(|part| part.0.positions().1) {
                runs.push(Run { stmts: window[..=last].to_vec(), parts });
                next = first + last + 1;
            }
            declined.extend(refused.map(|(at, refusal)| {
                let span = self.plan.view.unit[window[0]].span.to(self.plan.view.unit[window[at]].span);
                Declined { first: window[0], span, refusal }
            }));
        }
        (runs, declined)
    }

    fn counts(&self, stmt: StmtId) -> bool {
        let view = self.plan.view;
        holds_costly(view, Node::Stmt(stmt), self.is_costly)
            || self.is_requested && !matches!(view.unit[stmt].kind, StmtKind::Local(_) | StmtKind::Empty)
    }

    /// The parts that may overtake the first statement, and the first refusal if there are none or more were asked for.
    fn parts(&self, stmts: &[StmtId], later: impl Iterator<Item = usize>) -> (Vec<(Part, Permit)>, Option<Refused>) {
        let mut refused = None;
        let mut parts = Vec::new();
        let follows_costly = |operand: &Operand| {
            operand.before.iter().any(|&expr| holds_costly(self.plan.view, Node::Expr(expr), self.is_costly))
        };
        for operand in operands::of(self.plan, stmts[0], self.is_costly, false).into_iter().filter(follows_costly) {
            match self.operand(stmts, 0, operand) {
                Ok(part) => parts.push(part),
                Err(refusal) => refused = refused.or(Some((0, refusal))),
            }
        }
        let (mut previous, mut followers) = (0, 0);
        for at in later {
            if let Err(refusal) = self.extend(stmts, (previous, at), &mut parts) {
                let is_final = !parts.is_empty() || followers == MAX_FOLLOWERS || !is_conflict(&refusal);
                refused = refused.or(Some((at, refusal)));
                followers += 1;
                if is_final {
                    break;
                }
            }
            previous = at;
        }
        let refused = refused.filter(|_| parts.is_empty() || self.is_requested);
        (parts, refused)
    }

    /// Makes the costly statement at `at` one or more parts. `previous` is the costly statement before it.
    fn extend(
        &self,
        stmts: &[StmtId],
        (previous, at): (usize, usize),
        parts: &mut Vec<(Part, Permit)>,
    ) -> Result<(), Refusal> {
        let asked = operands::of(self.plan, stmts[at], self.is_costly, true)
            .into_iter()
            .map(|each| self.operand(stmts, at, each));
        let (granted, refused): (Vec<_>, Vec<_>) = asked.partition(Result::is_ok);
        if !granted.is_empty() {
            parts.extend(granted.into_iter().flatten());
            return Ok(());
        }
        let refusal = match refused.into_iter().find_map(Result::err) {
            Some(refusal) => refusal,
            None => match self.statements(stmts, at, at) {
                Ok(part) => {
                    parts.push(part);
                    return Ok(());
                }
                Err(refusal) => refusal,
            },
        };
        let fed = (previous + 1..=at).rev().take(MAX_FEEDERS + 1);
        let continued = parts.last().map(|part| part.0.positions().0).filter(|&first| first > 0);
        let may_grow = is_conflict(&refusal) || refusal.reason == Reason::Unsupported;
        let grown = fed
            .chain(continued)
            .filter(|_| may_grow)
            .find_map(|first| self.statements(stmts, first, at).ok())
            .ok_or(refusal)?;
        parts.retain(|part| part.0.positions().1 < grown.0.positions().0);
        parts.push(grown);
        Ok(())
    }

    fn operand(&self, stmts: &[StmtId], at: usize, operand: Operand) -> Result<(Part, Permit), Refusal> {
        let earlier = stmts[..at].iter().map(|&stmt| Piece::Stmt(stmt));
        let question = Question {
            overtaken: earlier.chain(operand.before.iter().map(|&expr| Piece::Expr(expr))).collect(),
            conditions: operand.conditions.iter().map(|condition| Piece::Expr(condition.0)).collect(),
            part: vec![Piece::Expr(operand.expr)],
        };
        let scope = self.scope(&stmts[..=at]);
        let permit = self.basis.ask(&scope, &question)?;
        let captured = captured(scope.view, &[Node::Expr(operand.expr)]);
        refuse_unassigned(&scope)?;
        let ty = self
            .type_of(&scope, operand.expr)
            .filter(|_| can_capture(&scope, &captured) && !scope.view.loses_suppression(operand.expr, scope.span))
            .filter(|_| captured.iter().all(|&(var, is_assigned)| !is_assigned && self.can_copy(var)));
        let ty = ty.ok_or_else(|| unsupported(&scope, Node::Expr(operand.expr)))?;
        Ok((Part::Operand(at, operand, ty), permit))
    }

    fn statements(&self, stmts: &[StmtId], first: usize, last: usize) -> Result<(Part, Permit), Refusal> {
        let pieces = |stmts: &[StmtId]| stmts.iter().map(|&stmt| Piece::Stmt(stmt)).collect();
        let question =
            Question { overtaken: pieces(&stmts[..first]), conditions: Vec::new(), part: pieces(&stmts[first..=last]) };
        let (scope, part) = (self.scope(&stmts[..=last]), Part::Statements(first, last));
        let permit = self.basis.ask(&scope, &question)?;
        let view = scope.view;
        let can_pass = |(var, is_assigned): (VarId, bool)| {
            self.can_copy(var) && (!is_assigned || always_has_value(view, var) && can_declare(self.plan.view, var))
        };
        refuse_unassigned(&scope)?;
        let captured = captured(view, &part.nodes(stmts));
        let can_move = can_capture(&scope, &captured)
            && captured.into_iter().all(can_pass)
            && declared(view, &stmts[first..=last]).into_iter().all(|var| is_plainly_declared(self.plan.view, var))
            && completes(view, stmts[last]);
        if can_move { Ok((part, permit)) } else { Err(unsupported(&scope, Node::Stmt(stmts[last]))) }
    }

    fn scope(&self, stmts: &[StmtId]) -> Scope<'_, '_> {
        self.plan.scope(stmts.iter().map(|&stmt| Node::Stmt(stmt)).collect())
    }

    fn can_copy(&self, var: VarId) -> bool {
        !self.plan.view.is_reassigned(var) || can_declare_copy(self.plan.view, var)
    }

    /// A type for the value of a call that fits wherever the call does.
    fn type_of(&self, scope: &Scope, call: ExprId) -> Option<Code> {
        let (program, view) = (scope.program, scope.view);
        let ty = view.typed.type_of(call);
        let is_generic = |class| match program.class(class).origin {
            Origin::Source(file, decl) => !program.unit(file)[decl].type_params.is_empty(),
            _ => {
                program.class(class).package != "java.math"
                    && !program.is_jdk_class(class, "java.lang.String")
                    && program.unboxed(Type::of_class(class)).is_none()
            }
        };
        let lineage = std::iter::successors(Type { dims: 0, ..ty }.class(), |&class| program.class(class).outer);
        if !view.typed.has_hidden_cast(call) && !lineage.clone().any(is_generic) && scope.can_name(ty) {
            return scope.spell(ty).map(Code::from);
        }
        let Some(Node::Method(decl)) =
            view.unit.ancestors(Node::Expr(call)).find(|node| matches!(node, Node::Method(_)))
        else {
            return None;
        };
        let is_on_this = matches!(&view.unit[call].kind, ExprKind::Call(call) if call.target.is_none());
        let is_own_type = is_call_of(view, call, view.typed.method(decl))
            && view.unit[decl].type_params.is_empty()
            && (is_on_this || view.unit[view.unit[decl].class].type_params.is_empty());
        // Each branch of a conditional captures a wildcard anew, and an outer call cannot infer one type from both.
        let is_operand = matches!(view.unit[call].parent, Some(Node::Expr(parent))
            if !matches!(view.unit[parent].kind, ExprKind::Assign { .. }));
        let fits = |&result: &TypeIx| is_own_type && !(is_operand && view.text(view.unit[result].span).contains('?'));
        view.unit[decl].result.filter(fits).map(|result| spelled(view, result))
    }
}

/// Whether the two certainly depend on each other.
pub fn is_conflict(refusal: &Refusal) -> bool {
    matches!(refusal.reason, Reason::Dependence | Reason::CarriedVariable)
}

fn unsupported(scope: &Scope, node: Node) -> Refusal {
    let what = scope.describe(&scope.cause(node));
    Refusal::new(
        Reason::Unsupported,
        format!("{what} has a value or a variable that cannot be handed to another thread"),
    )
}
