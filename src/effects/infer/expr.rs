//! Expressions, other than calls and conditions.

use super::Walker;
use super::heap::holds_references;
use crate::arith::path::{Path, Root};
use crate::arith::poly::{Op, Poly};
use crate::effects::summary::{Cause, Fact, Hazard, Reference, Value};
use crate::flow::induction::is_int;
use crate::resolve::{Base, ClassId, FieldId, Meaning, Type};
use crate::syntax::{BinaryOp, ExprId, ExprKind, Modifiers, Node, StmtKind, TypeKind, UnaryOp, VarId};

/// What building a string costs, in simple operations.
const CONCATENATION: i128 = 30;

/// Something that can be read and assigned, with its operands evaluated.
enum Place {
    Local(VarId),
    Field(Reference, FieldId),
    Element(Reference, Poly, Type),
    Unknown,
}

impl Walker<'_, '_> {
    /// The value after the conversion to `ty` that its context applies.
    pub(super) fn eval_as(&mut self, expr: ExprId, ty: Type) -> Value {
        let value = self.eval(expr);
        let from = self.view().typed.type_of(expr);
        if from == ty { value } else { self.convert(self.widened(value, expr), from, ty, &self.cause_at(expr)) }
    }

    pub(super) fn eval(&mut self, expr: ExprId) -> Value {
        if self.is_done() {
            return Value::Unknown;
        }
        let view = self.view();
        let ty = view.typed.type_of(expr);
        if let Some(literal) = view.typed.constant(expr) {
            return self.literal(literal, ty);
        }
        if self.is_given(Node::Expr(expr)) {
            self.forget(&view.assigned_in(Node::Expr(expr)));
            return self.any_value(ty);
        }
        let value = self.eval_form(expr, ty);
        if ty == Type::UNKNOWN && !matches!(view.unit[expr].kind, ExprKind::ConstructorCall { .. }) {
            self.unknown(&self.cause_at(expr));
        } else if view.typed.has_hidden_cast(expr)
            && ty.is_reference()
            && !self.is_discarded(expr)
            && view.tag_at(expr).is_none()
            && view.support_call(expr, "Speculation").is_none()
        {
            self.require_instance(&value.reference(), ty, &self.cause_at(expr));
        }
        self.with_owners(value, expr, ty)
    }

    fn is_discarded(&self, expr: ExprId) -> bool {
        let unit = self.view().unit;
        matches!(unit[expr].parent, Some(Node::Stmt(stmt)) if matches!(unit[stmt].kind, StmtKind::Expr(_)))
    }

    fn eval_form(&mut self, expr: ExprId, ty: Type) -> Value {
        let view = self.view();
        let span = view.unit[expr].span;
        if matches!(view.unit[expr].kind, ExprKind::Lambda { .. } | ExprKind::MethodRef { .. }) {
            // It holds whatever it captures.
            self.trace_escape(&Reference::to(Path::ANY), Type::UNKNOWN);
        }
        match &view.unit[expr].kind {
            &ExprKind::Literal(literal) => self.literal(literal, ty),
            &ExprKind::Parenthesised(inner) => self.eval(inner),
            ExprKind::This(_) | ExprKind::Super(_) => match view.typed.meaning(expr) {
                Meaning::This(class) => Value::Reference(self.instance_of(class)),
                _ => self.unknown(&self.cause(span)),
            },
            &ExprKind::Field { target, .. } if view.typed.meaning(expr) == Meaning::ArrayLength => {
                let array = self.receiver(target);
                Value::Int(self.length_of(&array))
            }
            ExprKind::Name(_) | ExprKind::Field { .. } | ExprKind::Index { .. } => {
                let place = self.place(expr);
                self.read(&place, expr)
            }
            ExprKind::Call(_) | ExprKind::ConstructorCall { .. } => self.call(expr),
            ExprKind::New(new) => self.new_object(expr, new),
            ExprKind::NewArray { init: Some(init), .. } => self.array_of(*init, ty),
            ExprKind::NewArray { sizes, .. } => self.new_array(expr, sizes, ty),
            ExprKind::ArrayInit(_) => self.array_of(expr, ty),
            ExprKind::Unary { op: UnaryOp::Not, .. } | ExprKind::InstanceOf { .. } => self.boolean(expr),
            &ExprKind::Binary { op, .. } if op >= BinaryOp::And => self.boolean(expr),
            &ExprKind::Unary { op, operand } => self.unary(op, operand, ty),
            &ExprKind::Binary { op, left, right } => {
                let operand = (self.eval(left), view.typed.type_of(left));
                self.binary(expr, op, (operand, left), right).0
            }
            &ExprKind::Step { target, by, is_prefix } => self.step(target, by, is_prefix),
            &ExprKind::Assign { op, target, value } => self.assign(expr, op, target, value),
            &ExprKind::Conditional { condition, then, otherwise } => self.conditional(condition, [then, otherwise], ty),
            &ExprKind::Cast { operand, ty: target } => {
                self.cast(operand, ty, matches!(view.unit[target].kind, TypeKind::Intersection(_)))
            }
            ExprKind::Switch(switch) => {
                self.switch(switch, Node::Expr(expr));
                self.land(Some(Node::Expr(expr)), false).unwrap_or_default()
            }
            ExprKind::Lambda { .. } | ExprKind::MethodRef { .. } => self.make_function(expr),
            ExprKind::ClassLiteral(_) | ExprKind::Type(_) => {
                Value::Reference(Reference { is_non_null: true, ..Reference::to(Path::ANY) })
            }
        }
    }

    /// Whether the target of a member access is an expression, rather than a type or a package.
    pub(super) fn is_value(&self, target: ExprId) -> bool {
        let view = self.view();
        let is_name = matches!(view.unit[target].kind, ExprKind::Name(_) | ExprKind::Field { .. } | ExprKind::Type(_));
        !(is_name && matches!(view.typed.meaning(target), Meaning::Type(_) | Meaning::Package))
    }

    /// Evaluates an expression that must not be null.
    pub(super) fn receiver(&mut self, expr: ExprId) -> Reference {
        let value = self.eval(expr);
        let object = value.reference();
        if !object.is_non_null {
            self.require_non_null(&object, &self.cause_at(expr));
            self.learn_non_null(expr, &value);
        }
        Reference { is_non_null: true, ..object }
    }

    /// `this`, or the enclosing instance of that class.
    pub(super) fn instance_of(&self, class: ClassId) -> Reference {
        if class == self.frame.class {
            return self.frame.this.clone();
        }
        let root = if self.frame.context == 0 { Root::Outer(class) } else { Root::Any };
        Reference { is_non_null: true, ..Reference::to(Path::new(root)) }
    }

    fn place(&mut self, expr: ExprId) -> Place {
        let view = self.view();
        let expr = view.unit.bare(expr);
        let target = match view.unit[expr].kind {
            ExprKind::Index { array, index } => {
                let object = self.eval(array).reference();
                let index = self.eval_as(index, Type::INT);
                return Place::Element(object, self.int(index), view.typed.type_of(array));
            }
            ExprKind::Field { target, .. } => Some(target).filter(|&target| self.is_value(target)),
            _ => None,
        };
        let object = target.map(|target| self.eval(target).reference());
        match view.typed.meaning(expr) {
            Meaning::Local(var) => Place::Local(var),
            Meaning::Field { field, .. } if self.program.field(field).modifiers.contains(Modifiers::STATIC) => {
                Place::Field(statics(), field)
            }
            Meaning::Field { field, of } => {
                Place::Field(object.unwrap_or_else(|| self.instance_of(of.unwrap_or(self.frame.class))), field)
            }
            _ => Place::Unknown,
        }
    }

    /// Records that the place must exist.
    fn reach(&mut self, place: &Place, at: ExprId) -> Cause {
        let cause = self.cause_at(at);
        self.operations += 1;
        match place {
            Place::Local(_) => {}
            Place::Field(object, _) => self.require_non_null(object, &cause),
            Place::Element(array, index, _) => {
                self.require_length(array, &(index + 1), &cause);
                self.require_non_negative(index, &cause);
            }
            Place::Unknown => drop(self.unknown(&cause)),
        }
        cause
    }

    fn read(&mut self, place: &Place, at: ExprId) -> Value {
        if let Place::Local(var) = place {
            return self.read_local(*var);
        }
        let cause = self.reach(place, at);
        match place {
            Place::Field(object, field) => match self.program.field_constant(*field) {
                Some(literal) if self.program.field(*field).modifiers.contains(Modifiers::STATIC) => {
                    self.literal(literal, self.program.field(*field).ty)
                }
                _ => self.read_field(object, *field, &cause),
            },
            Place::Element(array, index, ty) => match self.read_element(array, index, *ty, &cause) {
                _ if ty.element() == Some(Type::INT) && self.steers(at) => self.int_element(array, index),
                value => value,
            },
            Place::Local(_) | Place::Unknown => Value::Unknown,
        }
    }

    fn write(&mut self, place: &Place, value: Value, at: ExprId) {
        if let Place::Local(var) = place {
            return self.write_local(*var, value);
        }
        let cause = self.reach(place, at);
        match place {
            Place::Field(object, field) => self.write_field(object, *field, value, &cause),
            Place::Element(array, index, ty) => {
                if holds_references(*ty) && !value.reference().paths.is_empty() {
                    self.require_array_type(array, *ty, &cause);
                }
                self.write_element(array, index, *ty, value, &cause);
            }
            Place::Local(_) | Place::Unknown => {}
        }
    }

    /// A store throws if the array is really one of a narrower type.
    pub(super) fn require_array_type(&mut self, array: &Reference, ty: Type, cause: &Cause) {
        let has_no_subtype = match ty.base {
            Base::Class(class) => self.program.has_no_subclass(class),
            base => base != Base::Unknown,
        };
        if !has_no_subtype && array.exact != Some(ty) {
            self.require_of_each(array, &Fact::Exact(Path::ANY, ty), cause);
        }
    }

    fn assign(&mut self, expr: ExprId, op: Option<BinaryOp>, target: ExprId, value: ExprId) -> Value {
        let ty = self.view().typed.type_of(target);
        let place = self.place(target);
        let result = match op {
            None => self.eval_as(value, ty),
            Some(op) => {
                let old = (self.read(&place, target), ty);
                let (result, from) = self.binary(expr, op, (old, target), value);
                self.convert(result, from, ty, &self.cause_at(expr))
            }
        };
        self.write(&place, result.clone(), target);
        result
    }

    fn step(&mut self, target: ExprId, by: i8, is_prefix: bool) -> Value {
        let (ty, cause) = (self.view().typed.type_of(target), self.cause_at(target));
        let place = self.place(target);
        let old = self.read(&place, target);
        let amount = (Value::Int(Poly::constant(by.into())), Type::INT);
        let (sum, from) = self.operate(BinaryOp::Add, (old.clone(), ty), amount, &cause);
        let new = self.convert(sum, from, ty, &cause);
        self.write(&place, new.clone(), target);
        if is_prefix { new } else { old }
    }

    fn binary(
        &mut self,
        at: ExprId,
        op: BinaryOp,
        (left, left_at): ((Value, Type), ExprId),
        right_at: ExprId,
    ) -> (Value, Type) {
        let typed = self.view().typed;
        let right = (self.eval(right_at), typed.type_of(right_at));
        let is_string = |ty: Type| ty.class().is_some_and(|class| self.program.is_jdk_class(class, "java.lang.String"));
        match [left.1, right.1].into_iter().find(|&ty| op == BinaryOp::Add && is_string(ty)) {
            Some(string) => {
                self.stringify(&left.0, left_at);
                self.stringify(&right.0, right_at);
                self.operations += CONCATENATION;
                (Value::Reference(Reference::exactly(Path::ANY, string)), string)
            }
            None => self.operate(op, left, right, &self.cause_at(at)),
        }
    }

    fn unary(&mut self, op: UnaryOp, operand: ExprId, ty: Type) -> Value {
        self.operations += 1;
        match (self.eval_as(operand, ty), op) {
            (Value::Int(value), UnaryOp::Minus) => Value::Int(-&value),
            (Value::Int(value), UnaryOp::Complement) => Value::Int(&-&value - 1),
            (value, UnaryOp::Plus) => value,
            _ => Value::Unknown,
        }
    }

    fn boolean(&mut self, expr: ExprId) -> Value {
        let otherwise = self.test(expr);
        self.join(otherwise);
        Value::Unknown
    }

    /// The value of `a < b ? a : b` and its like, on two `int` locals.
    fn smaller_or_larger(&mut self, condition: ExprId, arms: [ExprId; 2]) -> Option<Value> {
        let view = self.view();
        let ExprKind::Binary { op, left, right } = view.unit[view.unit.bare(condition)].kind else { return None };
        let int_local = |expr| view.local(expr).filter(|&var| view.typed.var_type(var) == Type::INT);
        let (compared, chosen) = ([int_local(left)?, int_local(right)?], [int_local(arms[0])?, int_local(arms[1])?]);
        let is_less = (op > BinaryOp::Ne).then_some(op <= BinaryOp::Le)?;
        let takes_left = (chosen == compared || chosen == [compared[1], compared[0]]).then_some(chosen == compared)?;
        let [a, b] = compared.map(|var| {
            let value = self.read_local(var);
            self.int(value)
        });
        Some(Value::Int(self.formula(if is_less == takes_left { Op::Min } else { Op::Max }, &a, &b)))
    }

    fn conditional(&mut self, condition: ExprId, arms: [ExprId; 2], ty: Type) -> Value {
        if let Some(value) = self.smaller_or_larger(condition, arms) {
            return value;
        }
        let results = self.choose(condition, |walker, side| match walker.eval_as(arms[usize::from(!side)], ty) {
            Value::Reference(object) => {
                Value::Reference(Reference { is_non_null: walker.is_non_null(&object), ..object })
            }
            other => other,
        });
        match results {
            [Some(a), Some(b)] => self.join_values(&a, &b),
            [a, b] => a.or(b).unwrap_or_default(),
        }
    }

    fn cast(&mut self, operand: ExprId, to: Type, is_intersection: bool) -> Value {
        let (from, cause) = (self.view().typed.type_of(operand), self.cause_at(operand));
        let value = self.eval_as(operand, to);
        if is_intersection {
            self.hazard(Hazard::Throws, &cause);
        } else if from.is_reference() && to.is_reference() && !self.program.is_subtype(from, to) {
            self.require_instance(&value.reference(), to, &cause);
        }
        if is_int(to) { Value::Int(self.int(value)) } else { value }
    }
}

pub(super) fn statics() -> Reference {
    Reference { is_non_null: true, ..Reference::to(Path::new(Root::Statics)) }
}
