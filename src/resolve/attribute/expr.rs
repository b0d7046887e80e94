//! Expressions whose type does not depend on their context.

use super::Attributor;
use super::name::Qualifier;
use crate::resolve::constant::{fold, primitive_of};
use crate::resolve::ty::{Ty, promoted};
use crate::syntax::*;

impl Attributor<'_> {
    pub(super) fn plain(&mut self, expr: ExprId) -> Ty {
        let ty = match &self.unit[expr].kind {
            ExprKind::Name(_) | ExprKind::Field { .. } | ExprKind::This(_) | ExprKind::Super(_) | ExprKind::Type(_) => {
                return if let Qualifier::Value(ty) = self.qualifier(expr) { ty } else { Ty::Unknown };
            }
            ExprKind::Literal(Literal::Null) => Ty::Null,
            ExprKind::Literal(literal) => {
                primitive_of(*literal).map_or(Ty::of(self.program.known.string), Ty::Primitive)
            }
            ExprKind::Index { array, index } => self.element(*array, *index),
            ExprKind::ConstructorCall { is_super, outer, args } => self.constructor_call(expr, *is_super, *outer, args),
            ExprKind::NewArray { ty, sizes, init } => {
                let ty = self.written_type(*ty);
                sizes.iter().for_each(|&size| self.check(size, &Ty::INT));
                init.iter().for_each(|&init| self.check(init, &ty));
                ty
            }
            ExprKind::ArrayInit(elements) => {
                self.values(elements);
                Ty::Unknown
            }
            ExprKind::Unary { op, operand } => self.unary(*op, *operand),
            ExprKind::Step { target, .. } => self.value(*target),
            ExprKind::Binary { op, left, right } => self.binary(*op, *left, *right),
            ExprKind::Assign { op, target, value } => self.assignment(op.is_some(), *target, *value),
            ExprKind::Cast { ty, operand } => self.cast(*ty, *operand),
            ExprKind::InstanceOf { operand, ty, pattern } => {
                let subject = self.value(*operand);
                self.written_type(*ty);
                pattern.iter().for_each(|pattern| self.pattern(pattern, subject.clone()));
                Ty::BOOLEAN
            }
            ExprKind::ClassLiteral(ty) => self.class_literal(*ty),
            _ => return self.value(expr),
        };
        self.record(expr, &ty);
        let value = fold(self.unit, expr, &mut |operand| self.typed.constant(operand));
        self.typed.set_constant(expr, value);
        self.solver.capture(ty)
    }

    /// `Class<argument>`
    pub(super) fn class_type(&self, argument: Ty) -> Ty {
        self.program.known.class.map_or(Ty::Unknown, |class| Ty::Class(class, vec![argument].into()))
    }

    fn element(&mut self, array: ExprId, index: ExprId) -> Ty {
        let array = self.value(array);
        self.check(index, &Ty::INT);
        match self.program.upper_types(&array).first() {
            Some(Ty::Array(element)) => Ty::clone(element),
            _ => Ty::Unknown,
        }
    }

    fn unary(&mut self, op: UnaryOp, operand: ExprId) -> Ty {
        let operand = self.value(operand);
        if op == UnaryOp::Not { Ty::BOOLEAN } else { self.promotion(&operand, &Ty::INT) }
    }

    fn binary(&mut self, op: BinaryOp, left: ExprId, right: ExprId) -> Ty {
        use BinaryOp::*;
        let operands = [self.value(left), self.value(right)];
        let program = self.program;
        let is_string = |ty: &Ty| program.erasure(ty).class().is_some_and(|class| Some(class) == program.known.string);
        let is_boolean = |ty: &Ty| program.primitive_in(ty) == Some(Primitive::Boolean);
        match op {
            And | Or | Eq | Ne | Lt | Le | Gt | Ge => Ty::BOOLEAN,
            BitAnd | BitOr | BitXor if operands.iter().any(is_boolean) => Ty::BOOLEAN,
            Add if operands.iter().any(is_string) => Ty::of(program.known.string),
            Shl | Shr | UShr => self.promotion(&operands[0], &Ty::INT),
            _ => self.promotion(&operands[0], &operands[1]),
        }
    }

    fn promotion(&self, a: &Ty, b: &Ty) -> Ty {
        let operands = self.program.primitive_in(a).zip(self.program.primitive_in(b));
        operands.and_then(|(a, b)| promoted(a, b)).map_or(Ty::Unknown, Ty::Primitive)
    }

    fn assignment(&mut self, is_compound: bool, target: ExprId, value: ExprId) -> Ty {
        let ty = self.variable(target);
        if is_compound {
            self.value(value);
        } else {
            self.check(value, &ty);
        }
        ty
    }

    fn cast(&mut self, ty: TypeIx, operand: ExprId) -> Ty {
        let ty = self.written_type(ty);
        if matches!(self.unit[self.unit.bare(operand)].kind, ExprKind::Lambda { .. } | ExprKind::MethodRef { .. }) {
            self.check(operand, &ty);
        } else {
            self.value(operand);
        }
        ty
    }

    fn class_literal(&mut self, ty: TypeIx) -> Ty {
        let argument = match self.written_type(ty) {
            Ty::Void => Ty::of(self.program.known.void),
            ty => self.program.boxed(&self.program.erasure(&ty).into()),
        };
        self.class_type(argument)
    }

    /// The type that an assignment to a variable asks for: its own, with wildcards not captured.
    fn variable(&mut self, target: ExprId) -> Ty {
        match self.unit[target].kind {
            ExprKind::Index { array, index } => {
                let ty = self.element(array, index);
                self.record(target, &ty);
                ty
            }
            _ => {
                if let Qualifier::Value(ty) = self.uncaptured_qualifier(target) {
                    ty
                } else {
                    Ty::Unknown
                }
            }
        }
    }
}
