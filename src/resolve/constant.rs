//! Constant expressions, with Java's arithmetic, and the values of constant fields.

use super::model::*;
use super::names::{Denoted, Scope, TypeName};
use super::program::Program;
use super::ty::promoted;
use crate::syntax::{BinaryOp, ExprId, ExprKind, Literal, Modifiers, Name, Primitive, TypeKind, UnaryOp, Unit};
use rustc_hash::FxHashSet;

/// The value of a literal, or of an operator given those of its operands. A conditional of a `char` and an `int`
/// gives an `Int`, whatever its type.
pub fn fold(unit: &Unit, expr: ExprId, operand: &mut impl FnMut(ExprId) -> Option<Literal>) -> Option<Literal> {
    match unit[expr].kind {
        ExprKind::Literal(Literal::Null) => None,
        ExprKind::Literal(literal) => Some(literal),
        ExprKind::Parenthesised(inner) => operand(inner),
        ExprKind::Unary { op, operand: inner } => unary(op, operand(inner)?),
        ExprKind::Binary { op, left, right } => binary(op, operand(left)?, operand(right)?),
        ExprKind::Conditional { condition, then, otherwise } => {
            conditional(operand(condition)?, operand(then)?, operand(otherwise)?)
        }
        ExprKind::Cast { ty, operand: inner } => match &unit[ty].kind {
            TypeKind::Primitive(primitive) => convert(operand(inner)?, *primitive),
            TypeKind::Named(segments) if segments.last()?.name == "String" => {
                operand(inner).filter(|value| *value == Literal::String)
            }
            _ => None,
        },
        _ => None,
    }
}

/// A cast between primitive types. Rust's `as` rounds, saturates and treats NaN as Java does.
pub fn convert(value: Literal, to: Primitive) -> Option<Literal> {
    let (int, long, float, double) = match value {
        Literal::Boolean(_) => return (to == Primitive::Boolean).then_some(value),
        Literal::Char(value) => return convert(Literal::Int(value.into()), to),
        Literal::Int(value) => (value, value.into(), value as f32, value.into()),
        Literal::Long(value) => (value as i32, value, value as f32, value as f64),
        Literal::Float(value) => (value as i32, value as i64, value, value.into()),
        Literal::Double(value) => (value as i32, value as i64, value as f32, value),
        Literal::Null | Literal::String => return None,
    };
    Some(match to {
        Primitive::Boolean => return None,
        Primitive::Byte => Literal::Int((int as i8).into()),
        Primitive::Short => Literal::Int((int as i16).into()),
        Primitive::Char => Literal::Char(int as u16),
        Primitive::Int => Literal::Int(int),
        Primitive::Long => Literal::Long(long),
        Primitive::Float => Literal::Float(float),
        Primitive::Double => Literal::Double(double),
    })
}

pub fn primitive_of(value: Literal) -> Option<Primitive> {
    Some(match value {
        Literal::Boolean(_) => Primitive::Boolean,
        Literal::Char(_) => Primitive::Char,
        Literal::Int(_) => Primitive::Int,
        Literal::Long(_) => Primitive::Long,
        Literal::Float(_) => Primitive::Float,
        Literal::Double(_) => Primitive::Double,
        Literal::Null | Literal::String => return None,
    })
}

impl Program {
    /// The value of a constant variable.
    pub fn field_constant(&self, field: FieldId) -> Option<Literal> {
        Evaluator { program: self, active: FxHashSet::default() }.field(field)
    }

    /// The value that a final variable of this type has, given that of its initialiser.
    pub(super) fn stored_constant(&self, value: Literal, ty: Type) -> Option<Literal> {
        match ty.primitive() {
            Some(primitive) => convert(value, primitive),
            None => {
                (value == Literal::String && ty.class().is_some() && ty.class() == self.known.string).then_some(value)
            }
        }
    }
}

fn promote_both(a: Literal, b: Literal) -> Option<(Literal, Literal)> {
    let common = promoted(primitive_of(a)?, primitive_of(b)?)?;
    Some((convert(a, common)?, convert(b, common)?))
}

fn promote(value: Literal) -> Option<Literal> {
    promote_both(value, Literal::Int(0)).map(|(value, _)| value)
}

fn conditional(condition: Literal, then: Literal, otherwise: Literal) -> Option<Literal> {
    let Literal::Boolean(condition) = condition else { return None };
    let (then, otherwise) =
        if primitive_of(then) == primitive_of(otherwise) { (then, otherwise) } else { promote_both(then, otherwise)? };
    Some(if condition { then } else { otherwise })
}

fn unary(op: UnaryOp, value: Literal) -> Option<Literal> {
    if let (UnaryOp::Not, Literal::Boolean(value)) = (op, value) {
        return Some(Literal::Boolean(!value));
    }
    Some(match (op, promote(value)?) {
        (UnaryOp::Plus, value) => value,
        (UnaryOp::Minus, Literal::Int(value)) => Literal::Int(value.wrapping_neg()),
        (UnaryOp::Minus, Literal::Long(value)) => Literal::Long(value.wrapping_neg()),
        (UnaryOp::Minus, Literal::Float(value)) => Literal::Float(-value),
        (UnaryOp::Minus, Literal::Double(value)) => Literal::Double(-value),
        (UnaryOp::Complement, Literal::Int(value)) => Literal::Int(!value),
        (UnaryOp::Complement, Literal::Long(value)) => Literal::Long(!value),
        _ => return None,
    })
}

fn binary(op: BinaryOp, left: Literal, right: Literal) -> Option<Literal> {
    match (left, right) {
        (Literal::String, _) | (_, Literal::String) => return (op == BinaryOp::Add).then_some(Literal::String),
        (Literal::Boolean(a), Literal::Boolean(b)) => return logical(op, a, b).map(Literal::Boolean),
        _ if matches!(op, BinaryOp::Shl | BinaryOp::Shr | BinaryOp::UShr) => return shift(op, left, right),
        _ => {}
    }
    match promote_both(left, right)? {
        (Literal::Int(a), Literal::Int(b)) => {
            compare(op, a, b).or_else(|| Some(Literal::Int(integral(op, a.into(), b.into())? as i32)))
        }
        (Literal::Long(a), Literal::Long(b)) => compare(op, a, b).or_else(|| integral(op, a, b).map(Literal::Long)),
        // A double has more than twice a float's digits, so rounding twice gives the float operation's result.
        (Literal::Float(a), Literal::Float(b)) => {
            compare(op, a, b).or_else(|| Some(Literal::Float(floating(op, a.into(), b.into())? as f32)))
        }
        (Literal::Double(a), Literal::Double(b)) => {
            compare(op, a, b).or_else(|| floating(op, a, b).map(Literal::Double))
        }
        _ => None,
    }
}

fn logical(op: BinaryOp, a: bool, b: bool) -> Option<bool> {
    Some(match op {
        BinaryOp::And | BinaryOp::BitAnd => a && b,
        BinaryOp::Or | BinaryOp::BitOr => a || b,
        BinaryOp::Ne | BinaryOp::BitXor => a != b,
        BinaryOp::Eq => a == b,
        _ => return None,
    })
}

fn shift(op: BinaryOp, value: Literal, distance: Literal) -> Option<Literal> {
    if let (BinaryOp::UShr, Literal::Long(_), Literal::Long(_)) = (op, value, distance) {
        // `javac` leaves this one to run time, so a field with it is initialised with its class.
        return None;
    }
    let Literal::Int(distance) = convert(distance, Primitive::Int)? else { return None };
    let distance = distance as u32;
    Some(match (op, promote(value)?) {
        (BinaryOp::Shl, Literal::Int(value)) => Literal::Int(value.wrapping_shl(distance)),
        (BinaryOp::Shr, Literal::Int(value)) => Literal::Int(value.wrapping_shr(distance)),
        (_, Literal::Int(value)) => Literal::Int((value as u32).wrapping_shr(distance) as i32),
        (BinaryOp::Shl, Literal::Long(value)) => Literal::Long(value.wrapping_shl(distance)),
        (BinaryOp::Shr, Literal::Long(value)) => Literal::Long(value.wrapping_shr(distance)),
        (_, Literal::Long(value)) => Literal::Long((value as u64).wrapping_shr(distance) as i64),
        _ => return None,
    })
}

fn compare<T: PartialOrd>(op: BinaryOp, a: T, b: T) -> Option<Literal> {
    Some(Literal::Boolean(match op {
        BinaryOp::Eq => a == b,
        BinaryOp::Ne => a != b,
        BinaryOp::Lt => a < b,
        BinaryOp::Le => a <= b,
        BinaryOp::Gt => a > b,
        BinaryOp::Ge => a >= b,
        _ => return None,
    }))
}

fn integral(op: BinaryOp, a: i64, b: i64) -> Option<i64> {
    Some(match op {
        BinaryOp::Add => a.wrapping_add(b),
        BinaryOp::Sub => a.wrapping_sub(b),
        BinaryOp::Mul => a.wrapping_mul(b),
        BinaryOp::Div if b != 0 => a.wrapping_div(b),
        BinaryOp::Rem if b != 0 => a.wrapping_rem(b),
        BinaryOp::BitAnd => a & b,
        BinaryOp::BitOr => a | b,
        BinaryOp::BitXor => a ^ b,
        _ => return None,
    })
}

fn floating(op: BinaryOp, a: f64, b: f64) -> Option<f64> {
    let result = match op {
        BinaryOp::Add => a + b,
        BinaryOp::Sub => a - b,
        BinaryOp::Mul => a * b,
        BinaryOp::Div => a / b,
        BinaryOp::Rem => a % b,
        _ => return None,
    };
    Some(if result.is_nan() { f64::NAN } else { result })
}

/// Evaluates initialisers without resolving the rest of their files. Every field that leads to a cycle is no constant,
/// wherever the evaluation starts, so threads agree.
struct Evaluator<'a> {
    program: &'a Program,
    active: FxHashSet<FieldId>,
}

impl Evaluator<'_> {
    fn field(&mut self, id: FieldId) -> Option<Literal> {
        let entry = self.program.field_entry(id);
        if let Some(known) = entry.constant.get() {
            return *known;
        }
        let (file, index) = entry.erased.decl.filter(|_| entry.erased.modifiers.contains(Modifiers::FINAL))?;
        let field = &self.program.unit(file)[index];
        let init = field.init.filter(|_| self.active.insert(id))?;
        let value = self.expr(Scope::body(file, field.class), init);
        *entry.constant.get_or_init(|| self.program.stored_constant(value?, entry.erased.ty))
    }

    fn expr(&mut self, scope: Scope, expr: ExprId) -> Option<Literal> {
        let unit = self.program.unit(scope.file);
        match self.denoted(scope, expr) {
            Denoted::Field(field, _) => self.field(field),
            _ => fold(unit, expr, &mut |operand| self.expr(scope, operand)),
        }
    }

    fn denoted(&self, scope: Scope, expr: ExprId) -> Denoted {
        let (program, expr) = (self.program, &self.program.unit(scope.file)[expr]);
        match expr.kind {
            ExprKind::Name(name) if !self.may_be_local(scope, name) => program.denoted(scope, expr.span.start, name),
            ExprKind::Field { target, name } => match self.denoted(scope, target) {
                Denoted::Package(package) => program.denoted_in_package(scope.file, &package, name),
                Denoted::Type(TypeName::Class(class)) => program.denoted_in_class(class, name),
                _ => Denoted::Unknown,
            },
            _ => Denoted::Unknown,
        }
    }

    /// Whether a name in a field of a local class may be a variable of the code around that class.
    fn may_be_local(&self, scope: Scope, name: Name) -> bool {
        let program = self.program;
        let mut without_field =
            program.classes_in(scope).take_while(|&class| program.member_field(class, name).found().is_none());
        without_field.any(|class| program.decl(class).is_local)
            && program.unit(scope.file).vars.values().any(|var| var.name == name)
    }
}
