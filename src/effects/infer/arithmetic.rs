//! Operators and conversions.

use super::Walker;
use super::state::interval_of;
use crate::arith::path::{Path, Range};
use crate::arith::poly::{Atom, Interval, Op, Poly};
use crate::effects::summary::{Cause, Hazard, Reference, Value};
use crate::flow::induction::is_int;
use crate::resolve::Type;
use crate::syntax::{BinaryOp, Literal, Primitive};

/// What a division costs, in simple operations.
const DIVISION: i128 = 8;
const BOXING: i128 = 8;

impl Walker<'_, '_> {
    pub(super) fn literal(&mut self, literal: Literal, ty: Type) -> Value {
        match literal {
            Literal::Null => Value::Reference(Reference::null()),
            Literal::Int(value) => Value::Int(Poly::constant(value.into())),
            Literal::Char(value) => Value::Int(Poly::constant(value.into())),
            Literal::Long(value) => Value::Long(Poly::constant(i128::from(value != 0))),
            Literal::String => Value::Reference(Reference::exactly(Path::ANY, ty)),
            Literal::Boolean(_) | Literal::Float(_) | Literal::Double(_) => Value::Unknown,
        }
    }

    pub(super) fn int(&mut self, value: Value) -> Poly {
        match value {
            Value::Int(poly) => poly,
            _ => self.bounds.within(Interval::INT),
        }
    }

    /// The primitive type that an operand has once it is unboxed.
    pub(super) fn primitive_of(&self, ty: Type) -> Option<Primitive> {
        ty.primitive().or_else(|| self.program.unboxed(ty))
    }

    /// Boxes, unboxes, widens or narrows. A cast between references is not its concern.
    pub(super) fn convert(&mut self, value: Value, from: Type, to: Type, cause: &Cause) -> Value {
        match (from.primitive(), to.primitive(), value) {
            (None, None, value) => value,
            (Some(_), None, _) => {
                self.operations += BOXING;
                Value::Reference(Reference { exact: self.program.unboxed(to).map(|_| to), ..super::made::plain() })
            }
            (None, Some(_), value) => {
                self.require_non_null(&value.reference(), cause);
                if self.program.unboxed(from).is_none() {
                    self.hazard(Hazard::Throws, cause);
                }
                self.any_value(to)
            }
            (Some(a), Some(b), value) if a == b => value,
            (_, Some(Primitive::Int), Value::Int(poly)) => Value::Int(poly),
            (_, Some(Primitive::Long), Value::Int(poly)) => Value::Long(poly),
            (_, Some(narrow), Value::Int(poly)) if is_int(to) => {
                let (known, room) = (self.bounds.interval(&poly), interval_of(narrow));
                if room.lo <= known.lo && known.hi <= room.hi { Value::Int(poly) } else { self.any_value(to) }
            }
            _ => self.any_value(to),
        }
    }

    /// A numeric or logical operator, on operands with their static types.
    pub(super) fn operate(
        &mut self,
        op: BinaryOp,
        left: (Value, Type),
        right: (Value, Type),
        cause: &Cause,
    ) -> (Value, Type) {
        let (Some(a), Some(b)) = (self.primitive_of(left.1), self.primitive_of(right.1)) else {
            return (self.unknown(cause), Type::UNKNOWN);
        };
        let is_shift = matches!(op, BinaryOp::Shl | BinaryOp::Shr | BinaryOp::UShr);
        let promoted =
            if is_shift { a } else { a.max(b) }.max(if a == Primitive::Boolean { a } else { Primitive::Int });
        let ty = Type::of(promoted);
        let left = self.convert(left.0, left.1, ty, cause);
        let right = self.convert(right.0, right.1, if is_shift { Type::of(b.max(Primitive::Int)) } else { ty }, cause);
        self.operations += 1;
        if matches!(op, BinaryOp::Div | BinaryOp::Rem) {
            self.operations += DIVISION;
            match (&right, promoted) {
                (_, Primitive::Float | Primitive::Double) => {}
                (Value::Int(divisor) | Value::Long(divisor), _) => self.require_non_zero(divisor, cause),
                _ => self.hazard(Hazard::Throws, cause),
            }
        }
        if promoted != Primitive::Int {
            return (Value::Unknown, ty);
        }
        let (left, right) = (self.int(left), self.int(right));
        let is_size = |mask: &Poly| (mask + 1).as_atom().is_some_and(|size| !size.is_bound());
        // `x & (n - 1)` picks one of `n` places.
        if op == BinaryOp::BitAnd && left.mentions(&Atom::is_bound) && is_size(&right) && self.assume(&right, cause) {
            return (Value::Int(self.bounds.between(Range { lo: Poly::default(), hi: right })), ty);
        }
        (Value::Int(self.int_operation(op, &left, &right)), ty)
    }

    fn int_operation(&mut self, op: BinaryOp, left: &Poly, right: &Poly) -> Poly {
        let result = match (op, right.as_constant()) {
            (BinaryOp::Add, _) => left + right,
            (BinaryOp::Sub, _) => left - right,
            (BinaryOp::Mul, _) => left * right,
            (BinaryOp::Shl, Some(by)) => left * (1 << (by & 31)),
            (BinaryOp::Shl, None) => self.formula(Op::Shl, left, right),
            (BinaryOp::Shr, _) => self.formula(Op::Shr, left, right),
            (BinaryOp::UShr, _) => self.formula(Op::UShr, left, right),
            (BinaryOp::BitAnd, _) => self.formula(Op::And, left, right),
            (BinaryOp::Div, Some(by)) if by as i32 != 0 => self.formula(Op::Div, left, right),
            (BinaryOp::Rem, Some(by)) if by as i32 != 0 => self.formula(Op::Rem, left, right),
            (BinaryOp::Rem, None) if self.is_natural(left) && self.is_natural(right) => {
                self.bounds.between(Range { lo: Poly::default(), hi: right - 1 })
            }
            _ => self.bounds.within(Interval::INT),
        };
        match result.as_constant() {
            Some(value) => Poly::constant((value as i32).into()),
            None if result.is_tame() => result,
            None => self.bounds.within(Interval::INT),
        }
    }

    fn is_natural(&self, value: &Poly) -> bool {
        let interval = self.bounds.interval(value);
        interval.fits_int() && interval.lo >= 0
    }

    /// An operation that is no polynomial: an atom where its operands are fixed, and otherwise a range.
    pub(super) fn formula(&mut self, op: Op, left: &Poly, right: &Poly) -> Poly {
        let is_loose = |poly: &Poly| poly.mentions(&Atom::is_bound) || poly.atoms().any(|atom| nesting(atom) >= 3);
        if !is_loose(left) && !is_loose(right) {
            return Poly::op(op, left.clone(), right.clone());
        }
        let interval = op.interval(self.bounds.interval(left), self.bounds.interval(right));
        let fixed =
            [right, left].into_iter().find(|operand| !is_loose(operand) && operand.interval().fits_int()).cloned();
        match (op, fixed) {
            (Op::Min, Some(hi)) if hi.as_constant().is_none() => {
                return self.bounds.between(Range { lo: Poly::constant(interval.lo), hi });
            }
            (Op::Max, Some(lo)) if lo.as_constant().is_none() => {
                return self.bounds.between(Range { lo, hi: Poly::constant(interval.hi) });
            }
            _ => {}
        }
        let shrinks = matches!(op, Op::Shr | Op::UShr | Op::Min) || (op == Op::Div && right.is_non_negative());
        if shrinks && self.is_natural(left) {
            return self.bounds.between(Range { lo: Poly::constant(interval.lo), hi: left.clone() });
        }
        self.bounds.within(interval)
    }
}

fn nesting(atom: &Atom) -> u32 {
    match atom {
        Atom::Op(op) => 1 + op.1.atoms().chain(op.2.atoms()).map(nesting).max().unwrap_or(0),
        _ => 0,
    }
}
