//! Lambdas. The body is visited once, as soon as the types of the parameters are known.

use super::function::Function;
use super::operand::{Branch, Operand, Work};
use super::{Attributor, Returns};
use crate::resolve::ty::Ty;
use crate::resolve::typed::place;
use crate::syntax::{ExprId, ExprKind, LambdaBody, Node, StmtId, StmtKind, VarId};

pub struct Lambda {
    expr: ExprId,
    pub arity: usize,
    pub may_be_void: bool,
    pub may_have_value: bool,
    /// For a lambda with no parameter whose type is left out.
    pub explicit: Option<Explicit>,
}

pub struct Explicit {
    pub params: Vec<Ty>,
    pub results: Vec<Branch>,
}

impl Lambda {
    pub fn declared(&self) -> &[Ty] {
        self.explicit.as_ref().map_or(&[], |explicit| &explicit.params)
    }
}

impl Attributor<'_> {
    pub(super) fn lambda(&mut self, expr: ExprId, params: &[VarId], body: LambdaBody) -> Operand {
        let (may_be_void, may_have_value) = match body {
            LambdaBody::Block(block) => self.block_shape(block),
            LambdaBody::Expr(value) => (
                matches!(
                    self.unit[value].kind,
                    ExprKind::Call(_) | ExprKind::New(_) | ExprKind::Assign { .. } | ExprKind::Step { .. }
                ),
                true,
            ),
        };
        let explicit = params.iter().all(|&param| self.unit[param].ty.is_some()).then(|| {
            params.iter().for_each(|&param| self.declare_written(param));
            Explicit {
                params: params.iter().map(|&param| self.var_types[place(param)].clone()).collect(),
                results: self.body(body),
            }
        });
        Operand::Lambda(Box::new(Lambda { expr, arity: params.len(), may_be_void, may_have_value, explicit }))
    }

    pub(super) fn commit_lambda(&mut self, lambda: Lambda, target: &Ty, work: &mut Work) {
        let ExprKind::Lambda { params, body } = &self.unit[lambda.expr].kind else { return };
        let function = self.implement(lambda.expr, target, lambda.declared());
        let results = match lambda.explicit {
            Some(explicit) => {
                if function
                    .as_ref()
                    .is_some_and(|function| !self.solver.declared_params_fit(&explicit.params, function, target))
                {
                    self.solver.poison(target);
                }
                explicit.results
            }
            None => {
                for (&param, ty) in params.iter().zip(function.iter().flat_map(|function| &function.params)) {
                    let ty = self.solver.resolve(ty);
                    self.declare(param, ty);
                }
                self.body(*body)
            }
        };
        let result = function.map(|function| function.result).unwrap_or_default();
        for branch in results {
            if result == Ty::Void {
                self.standalone(branch.operand);
            } else {
                self.commit(branch.operand, &result, work);
            }
        }
    }

    /// Records which interface a lambda or method reference implements, and gives its function type.
    pub(super) fn implement(&mut self, expr: ExprId, target: &Ty, declared: &[Ty]) -> Option<Function> {
        let function = self.solver.function(target, declared);
        let parts = self.program.upper_types(&self.solver.shallow(target));
        self.typed.lambda_targets.extend(parts.iter().map(Ty::class));
        match &function {
            Some(function) => self.record(expr, &Ty::raw(function.interface)),
            None => {
                self.typed.lambda_targets.push(None);
                self.solver.poison(target);
            }
        }
        function
    }

    fn body(&mut self, body: LambdaBody) -> Vec<Branch> {
        let block = match body {
            LambdaBody::Expr(value) => return vec![self.branch(value)],
            LambdaBody::Block(block) => block,
        };
        let outer = std::mem::replace(&mut self.returns, Returns::Collected(Vec::new()));
        self.stmt(block);
        match std::mem::replace(&mut self.returns, outer) {
            Returns::Collected(results) => results,
            Returns::To(_) => Vec::new(),
        }
    }

    /// Whether a body suits a method with no result, and one with a result.
    fn block_shape(&mut self, block: StmtId) -> (bool, bool) {
        let mut returns_value = None;
        self.unit.walk(Node::Stmt(block), &mut |node| {
            let Node::Stmt(stmt) = node else { return false };
            if let StmtKind::Return(value) = self.unit[stmt].kind {
                returns_value = Some(value.is_some());
            }
            returns_value.is_none()
        });
        returns_value.map_or_else(|| (true, !self.flow.completes(block)), |has_value| (!has_value, has_value))
    }
}
