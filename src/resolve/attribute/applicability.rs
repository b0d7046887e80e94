//! Whether an argument fits a parameter, and which of two parameters fits it better. Nothing here visits an
//! expression, so all of it can be undone.

use super::function::Function;
use super::lambda::Lambda;
use super::method_ref::Reference;
use super::operand::{Branch, Operand};
use crate::resolve::constant::convert;
use crate::resolve::infer::Solver;
use crate::resolve::ty::Ty;
use crate::syntax::{Literal, Primitive};

impl Solver<'_> {
    pub(super) fn fits(&mut self, operand: &Operand, target: &Ty, is_loose: bool) -> bool {
        match operand {
            Operand::Known(ty) | Operand::Generic(ty, _) => self.converts(ty, target, is_loose),
            Operand::Choice(_, branches) => branches.iter().all(|branch| self.fits(&branch.operand, target, is_loose)),
            Operand::Lambda(lambda) => match self.function(target, lambda.declared()) {
                Some(function) => self.lambda_fits(lambda, &function, target),
                None => self.may_be_function(target),
            },
            Operand::MethodRef(reference) => match self.function(target, &[]) {
                Some(function) => self.reference_fits(reference, &function),
                None => self.may_be_function(target),
            },
        }
    }

    /// Ties the parameter types that a lambda declares to those of its target.
    pub(super) fn declared_params_fit(&mut self, declared: &[Ty], function: &Function, target: &Ty) -> bool {
        let Some(bounds) = self.function(target, &[]) else { return false };
        declared.iter().zip(&function.params).zip(&bounds.params).all(|((written, param), bound)| {
            if param == bound {
                return self.same(written, param);
            }
            let Ty::Class(_, args) = self.shallow(target) else { return true };
            let wildcard =
                args.iter().find(|arg| matches!(arg, Ty::Extends(other) | Ty::Super(other) if **other == *bound));
            wildcard.is_none_or(|wildcard| self.contains(wildcard, written))
        })
    }

    /// Ties the parameters of an exact method reference to those of its target.
    pub(super) fn exact_params_fit(&mut self, params: &[Ty], function: &Function) -> bool {
        params.len() == function.params.len()
            && function.params.iter().zip(params).all(|(given, param)| self.converts(given, param, true))
    }

    /// Whether `narrow` is at least as specific as `wide` for this argument.
    pub(super) fn is_better_target(&mut self, arg: Option<&Operand>, narrow: &Ty, wide: &Ty) -> bool {
        let is_related = |a: &Function, b: &Function| {
            self.program.is_subclass(a.interface, b.interface) || self.program.is_subclass(b.interface, a.interface)
        };
        let is_function = matches!(arg, Some(Operand::Lambda(lambda)) if lambda.explicit.is_some())
            || matches!(arg, Some(Operand::MethodRef(reference)) if reference.exact.is_some());
        match (arg, is_function.then(|| self.function(narrow, &[]).zip(self.function(wide, &[]))).flatten()) {
            (Some(arg), Some((a, b))) if !is_related(&a, &b) => {
                a.params.len() == b.params.len()
                    && a.params.iter().zip(&b.params).all(|(a, b)| self.same(a, b))
                    && self.is_better_result(arg, &a.result, &b.result)
            }
            _ => self.subtype(narrow, wide),
        }
    }

    fn is_better_result(&mut self, function: &Operand, narrow: &Ty, wide: &Ty) -> bool {
        if *narrow == Ty::Void || *wide == Ty::Void {
            return *wide == Ty::Void;
        }
        let results = match function {
            Operand::Lambda(lambda) => lambda.explicit.as_ref().map_or(&[][..], |explicit| &explicit.results),
            Operand::MethodRef(reference) if narrow.is_primitive() != wide.is_primitive() => {
                return reference
                    .exact
                    .as_ref()
                    .is_some_and(|exact| exact.result.is_primitive() == narrow.is_primitive());
            }
            _ => &[],
        };
        if results.is_empty() {
            return self.subtype(narrow, wide);
        }
        results.iter().all(|Branch { operand, .. }| match narrow.is_primitive() == wide.is_primitive() {
            true => self.is_better_target(Some(operand), narrow, wide),
            false => matches!(operand, Operand::Known(Ty::Primitive(_))) == narrow.is_primitive(),
        })
    }

    fn lambda_fits(&mut self, lambda: &Lambda, function: &Function, target: &Ty) -> bool {
        let has_shape = if function.result == Ty::Void { lambda.may_be_void } else { lambda.may_have_value };
        if !has_shape || lambda.arity != function.params.len() {
            return false;
        }
        let Some(explicit) = &lambda.explicit else { return true };
        self.declared_params_fit(&explicit.params, function, target)
            && (function.result == Ty::Void
                || explicit.results.iter().all(|result| self.result_fits(result, &function.result)))
    }

    /// As in an assignment, a constant may narrow.
    fn result_fits(&mut self, result: &Branch, target: &Ty) -> bool {
        let as_int = |value: Literal| convert(value, Primitive::Int);
        match (&result.operand, result.constant, self.program.primitive_in(target)) {
            (_, Some(value @ (Literal::Int(_) | Literal::Char(_))), Some(narrow)) if narrow < Primitive::Int => {
                convert(value, narrow).and_then(as_int) == as_int(value)
            }
            (Operand::Choice(_, branches), ..) => branches.iter().all(|branch| self.result_fits(branch, target)),
            (operand, ..) => self.fits(operand, target, true),
        }
    }

    fn reference_fits(&mut self, reference: &Reference, function: &Function) -> bool {
        let Some(exact) = &reference.exact else {
            return reference.may_take(self.program, function.params.len())
                || (!reference.overloads.is_complete && self.doubt());
        };
        self.exact_params_fit(&exact.params, function)
            && (function.result == Ty::Void || self.converts(&exact.result, &function.result, true))
    }
}
