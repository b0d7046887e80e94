//! Expressions that wait for a target type, and how they are completed once they have one.

use super::Attributor;
use super::lambda::Lambda;
use super::method_ref::Reference;
use crate::resolve::constant::{convert, fold};
use crate::resolve::ty::{Ty, widens};
use crate::syntax::{ExprId, ExprKind, Literal, Primitive};

pub enum Operand {
    /// Complete: its type does not depend on the context.
    Known(Ty),
    /// A call whose method is chosen, and whose result mentions inference variables.
    Generic(Ty, Work),
    /// A conditional or a switch expression.
    Choice(ExprId, Vec<Branch>),
    Lambda(Box<Lambda>),
    MethodRef(Box<Reference>),
}

/// One of the results of a conditional, a switch or a lambda.
pub struct Branch {
    pub operand: Operand,
    pub constant: Option<Literal>,
}

/// What is left to do for a nest of generic calls until the outermost has its target.
#[derive(Default)]
pub struct Work {
    /// Lambdas and method references whose parameter types are not inferred yet, with their targets.
    pub deferred: Vec<(Operand, Ty)>,
    pub results: Vec<(ExprId, Ty)>,
}

/// How many deferred operands are compared to find which must go first.
const LOOKAHEAD: usize = 8;

const NUMERIC: [Primitive; 7] = [
    Primitive::Byte,
    Primitive::Char,
    Primitive::Short,
    Primitive::Int,
    Primitive::Long,
    Primitive::Float,
    Primitive::Double,
];

impl Attributor<'_> {
    /// Types an expression that has no target.
    pub(super) fn value(&mut self, expr: ExprId) -> Ty {
        let operand = self.operand(expr);
        self.standalone(operand)
    }

    pub(super) fn values(&mut self, exprs: &[ExprId]) {
        for &expr in exprs {
            self.value(expr);
        }
    }

    /// Types an expression that is assigned to `target`.
    pub(super) fn check(&mut self, expr: ExprId, target: &Ty) {
        if let ExprKind::ArrayInit(elements) = &self.unit[expr].kind {
            let element = if let Ty::Array(element) = target { Ty::clone(element) } else { Ty::Unknown };
            elements.iter().for_each(|&item| self.check(item, &element));
            return self.record(expr, target);
        }
        let operand = self.operand(expr);
        self.complete(operand, target);
    }

    pub(super) fn branch(&mut self, expr: ExprId) -> Branch {
        Branch { operand: self.operand(expr), constant: self.typed.constant(expr) }
    }

    pub(super) fn operand(&mut self, expr: ExprId) -> Operand {
        match &self.unit[expr].kind {
            ExprKind::Parenthesised(inner) => {
                let operand = self.operand(*inner);
                self.parentheses.push((expr, *inner));
                self.typed.set_constant(expr, self.typed.constant(*inner));
                operand
            }
            ExprKind::Call(call) => self.call(expr, call),
            ExprKind::New(new) => self.creation(expr, new),
            ExprKind::Lambda { params, body } => self.lambda(expr, params, *body),
            ExprKind::MethodRef { target, name } => self.method_ref(expr, *target, *name),
            ExprKind::Conditional { condition, then, otherwise } => {
                self.conditional(expr, *condition, [*then, *otherwise])
            }
            ExprKind::Switch(switch) => {
                let outer = std::mem::take(&mut self.yields);
                self.switch(switch);
                Operand::Choice(expr, std::mem::replace(&mut self.yields, outer))
            }
            _ => Operand::Known(self.plain(expr)),
        }
    }

    pub(super) fn standalone(&mut self, operand: Operand) -> Ty {
        match operand {
            Operand::Known(ty) => ty,
            Operand::Generic(result, work) => {
                self.finish(work);
                let resolved = self.solver.resolve(&result);
                self.solver.capture(resolved)
            }
            Operand::Choice(expr, branches) => {
                let results: Vec<_> =
                    branches.into_iter().map(|branch| (self.standalone(branch.operand), branch.constant)).collect();
                let ty = self.choice_type(&results);
                self.record(expr, &ty);
                self.solver.capture(ty)
            }
            function => {
                self.complete(function, &Ty::Unknown);
                Ty::Unknown
            }
        }
    }

    pub(super) fn complete(&mut self, operand: Operand, target: &Ty) {
        if !matches!(operand, Operand::Known(_)) {
            let mut work = Work::default();
            self.commit(operand, target, &mut work);
            self.finish(work);
        }
    }

    /// Gives an operand its target for good, which may mention inference variables.
    pub(super) fn commit(&mut self, operand: Operand, target: &Ty, work: &mut Work) {
        let is_open = |this: &Self| matches!(this.solver.shallow(target), Ty::Infer(_));
        match operand {
            Operand::Known(ty) => self.constrain(&ty, target),
            Operand::Generic(result, mut inner) => {
                self.constrain(&result, target);
                work.deferred.append(&mut inner.deferred);
                work.results.append(&mut inner.results);
            }
            Operand::Choice(expr, branches) => {
                branches.into_iter().for_each(|branch| self.commit(branch.operand, target, work));
                work.results.push((expr, target.clone()));
            }
            Operand::Lambda(lambda) if lambda.explicit.is_some() && !is_open(self) => {
                self.commit_lambda(*lambda, target, work)
            }
            Operand::MethodRef(reference) if reference.exact.is_some() && !is_open(self) => {
                self.commit_reference(&reference, target, work)
            }
            function => work.deferred.push((function, target.clone())),
        }
    }

    /// Completes the deferred operands, and then records the inferred types.
    pub(super) fn finish(&mut self, Work { deferred: mut waiting, mut results }: Work) {
        waiting.reverse();
        while !waiting.is_empty() {
            let (operand, mut target) = waiting.remove(self.next_ready(&waiting));
            if matches!(self.solver.shallow(&target), Ty::Infer(_)) {
                target = self.solver.resolve(&target);
            }
            let mut more = Work::default();
            match operand {
                Operand::Lambda(lambda) => self.commit_lambda(*lambda, &target, &mut more),
                Operand::MethodRef(reference) => self.commit_reference(&reference, &target, &mut more),
                other => self.commit(other, &target, &mut more),
            }
            waiting.extend(more.deferred.into_iter().rev());
            results.append(&mut more.results);
        }
        for (expr, ty) in results {
            let ty = if ty.class().is_some() { ty } else { self.solver.resolve(&ty) };
            self.record(expr, &ty);
        }
    }

    fn constrain(&mut self, ty: &Ty, target: &Ty) {
        if !self.solver.converts(ty, target, true) {
            self.solver.poison(ty);
            self.solver.poison(target);
        }
    }

    /// The last of `waiting` whose parameter types do not depend on the result of another.
    fn next_ready(&self, waiting: &[(Operand, Ty)]) -> usize {
        let last = waiting.len() - 1;
        if last == 0 {
            return 0;
        }
        let sides: Vec<_> =
            waiting.iter().rev().take(LOOKAHEAD).map(|(_, target)| self.solver.inputs_and_outputs(target)).collect();
        let is_ready = |at: &usize| {
            let needed = self.solver.related_variables(&sides[*at].0);
            sides
                .iter()
                .enumerate()
                .all(|(other, (_, outputs))| other == *at || !outputs.iter().any(|var| needed.contains(var)))
        };
        last - (0..sides.len()).find(is_ready).unwrap_or(0)
    }

    /// With two primitive or boxed operands, a conditional has its own type; otherwise it takes its target's.
    fn conditional(&mut self, expr: ExprId, condition: ExprId, results: [ExprId; 2]) -> Operand {
        self.check(condition, &Ty::BOOLEAN);
        let branches = Vec::from(results.map(|result| self.branch(result)));
        let may_be_numeric = |branch: &Branch| match &branch.operand {
            Operand::Known(Ty::Primitive(_) | Ty::Null | Ty::Unknown) => true,
            Operand::Known(ty @ Ty::Class(..)) => self.program.primitive_in(ty).is_some(),
            _ => false,
        };
        let value = fold(self.unit, expr, &mut |operand| self.typed.constant(operand));
        if value.is_none() && !branches.iter().all(may_be_numeric) {
            return Operand::Choice(expr, branches);
        }
        let ty = self.standalone(Operand::Choice(expr, branches));
        let value =
            if let Ty::Primitive(primitive) = ty { value.and_then(|value| convert(value, primitive)) } else { value };
        self.typed.set_constant(expr, value);
        Operand::Known(ty)
    }

    fn choice_type(&mut self, results: &[(Ty, Option<Literal>)]) -> Ty {
        let Some((first, _)) = results.first() else { return Ty::Unknown };
        if results.iter().all(|(ty, _)| ty == first) {
            return first.clone();
        }
        let primitives: Option<Vec<_>> =
            results.iter().map(|(ty, value)| Some((self.program.primitive_in(ty)?, *value))).collect();
        if let Some(common) = primitives.and_then(|primitives| common_primitive(&primitives)) {
            return Ty::Primitive(common);
        }
        self.solver.lub(&results.iter().map(|(ty, _)| self.program.boxed(ty)).collect::<Vec<Ty>>())
    }
}

/// `int` constants that fit take the narrower type of the other results. As in `javac`, those must all have one type,
/// and be no constants if there are several.
fn common_primitive(results: &[(Primitive, Option<Literal>)]) -> Option<Primitive> {
    let &(narrowest, _) = results.iter().min_by_key(|(primitive, _)| primitive)?;
    let (same, others): (Vec<_>, Vec<_>) = results.iter().copied().partition(|&(primitive, _)| primitive == narrowest);
    let fits = |value: Literal| {
        convert(value, narrowest).and_then(|narrowed| convert(narrowed, Primitive::Int)) == Some(value)
    };
    let constants_fit = others.iter().all(|&(primitive, value)| primitive == Primitive::Int && value.is_some_and(fits));
    if others.is_empty() || (constants_fit && (same.len() == 1 || same.iter().all(|(_, value)| value.is_none()))) {
        return Some(narrowest);
    }
    NUMERIC.into_iter().find(|&wide| results.iter().all(|&(primitive, _)| widens(primitive, wide)))
}
