//! What is known of a local that is declared outside the code being walked.
//!
//! One that is never reassigned still has its initialiser's value. That gives `n == a.length` after
//! `int n = a.length`, and the class and length of a new array.

use super::Walker;
use crate::arith::path::{Path, Step};
use crate::arith::poly::{Atom, INT_MIN, Poly};
use crate::effects::summary::{Reference, Value};
use crate::resolve::{Meaning, Type};
use crate::syntax::{BinaryOp, ExprId, ExprKind, Literal, Modifiers, Node, VarId};

impl Walker<'_, '_> {
    pub(super) fn entry_value(&mut self, var: VarId) -> Value {
        if self.frame.context != 0 {
            return Value::Unknown;
        }
        let ty = self.view().typed.var_type(var);
        let plain = self.value_at(Path::local(var), ty);
        let init =
            self.view().unit[var].init.filter(|_| self.is_in_region_body(var) && !self.view().is_reassigned(var));
        match (init, plain) {
            (Some(init), Value::Int(own)) if ty == Type::INT => {
                Value::Int(self.lasting_int(init).filter(|value| value.interval().fits_int()).unwrap_or(own))
            }
            (Some(init), Value::Reference(own)) => Value::Reference(self.with_origin(own, init)),
            (_, plain) => plain,
        }
    }

    /// Whether the variable's initialiser speaks of the same `this` and the same locals as the region does.
    fn is_in_region_body(&self, var: VarId) -> bool {
        self.region_body.is_some_and(|body| self.view().is_declared_in(var, body))
    }

    fn with_origin(&mut self, own: Reference, init: ExprId) -> Reference {
        let view = self.view();
        let init = view.unit.bare(init);
        let ty = view.typed.type_of(init);
        let created = Reference { is_non_null: true, exact: Some(ty), ..own.clone() };
        match &view.unit[init].kind {
            ExprKind::New(new) if new.body.is_none() && ty.class().is_some() => created,
            ExprKind::NewArray { init: Some(items), .. } => self.with_origin(own, *items),
            ExprKind::ArrayInit(items) => Reference { length: Some(Poly::constant(items.len() as i128)), ..created },
            ExprKind::NewArray { sizes, .. } => {
                // The array exists, so a size that wrapped did not turn negative.
                let cannot_wrap = |size: &Poly| size.interval().lo >= INT_MIN - 1 && size.interval().hi < 1 << 32;
                Reference {
                    length: sizes.first().and_then(|&size| self.lasting_int(size)).filter(cannot_wrap),
                    ..created
                }
            }
            ExprKind::Call(call) if call.name == "clone" && ty.dims > 0 => {
                let array = call.target.filter(|&target| view.typed.type_of(target).dims > 0);
                Reference {
                    is_non_null: array.is_some(),
                    length: array.and_then(|array| self.lasting_length(array)),
                    ..own
                }
            }
            _ => own,
        }
    }

    /// The value of an expression that cannot have changed since it was evaluated.
    fn lasting_int(&mut self, expr: ExprId) -> Option<Poly> {
        let view = self.view();
        let expr = view.unit.bare(expr);
        if let Some(Literal::Int(value)) = view.typed.constant(expr) {
            return Some(Poly::constant(value.into()));
        }
        let value = match view.unit[expr].kind {
            _ if view.typed.type_of(expr) != Type::INT => return None,
            ExprKind::Field { target, .. } if view.typed.meaning(expr) == Meaning::ArrayLength => {
                self.lasting_length(target)?
            }
            ExprKind::Binary { op: BinaryOp::Add, left, right } => {
                &self.lasting_int(left)? + &self.lasting_int(right)?
            }
            ExprKind::Binary { op: BinaryOp::Sub, left, right } => {
                &self.lasting_int(left)? - &self.lasting_int(right)?
            }
            _ => match self.lasting_value(expr)? {
                Value::Int(value) => value,
                _ => return None,
            },
        };
        (value.is_tame() && !value.mentions(&Atom::is_bound)).then_some(value)
    }

    fn lasting_length(&mut self, array: ExprId) -> Option<Poly> {
        let array = self.lasting_value(array)?.reference();
        Some(self.length_of(&array)).filter(|length| !length.mentions(&Atom::is_bound))
    }

    /// A local that is never reassigned or, outside construction, a final field of `this`.
    fn lasting_value(&mut self, expr: ExprId) -> Option<Value> {
        let view = self.view();
        if let Some(var) = view.local(expr) {
            return (!self.view().is_reassigned(var)).then(|| self.read_local(var));
        }
        let (ExprKind::Name(_), Meaning::Field { field, of: Some(class) }) =
            (&view.unit[expr].kind, view.typed.meaning(expr))
        else {
            return None;
        };
        let is_in_method = view.unit.ancestors(Node::Expr(expr)).find_map(|node| match node {
            Node::Method(method) => Some(view.unit[method].result.is_some()),
            Node::Class(_) => Some(false),
            _ => None,
        });
        let info = self.program.field(field);
        let lasts =
            info.modifiers.contains(Modifiers::FINAL) && is_in_method == Some(true) && class == self.frame.class;
        let path = self.frame.this.definite().filter(|_| lasts)?.then(Step::Field(field));
        Some(self.value_at(path, info.ty))
    }
}
