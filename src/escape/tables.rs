//! Constant tables: `static final` arrays that only their class's initialiser writes, and whose rows no one else holds.

use super::code::Code;
use super::fate::{Fate, Tracked};
use super::freshness::Hop;
use super::sinks::Sink;
use super::solver::Query;
use crate::resolve::FieldId;
use crate::syntax::{ExprId, ExprKind, Literal, Member, Modifiers, Node};

impl Query<'_> {
    pub fn is_constant_table(&mut self, field: FieldId, dims: u8) -> bool {
        let declared = self.sharing.program.field(field);
        if !(1..=declared.ty.dims).contains(&dims) || !declared.modifiers.contains(Modifiers::STATIC | Modifiers::FINAL)
        {
            return false;
        }
        let Some(accesses) = self.accesses(field) else { return false };
        accesses.stores.iter().all(|store| self.is_fresh_table(store.code, store.value, dims))
            && accesses.reads.into_iter().all(|(code, read)| match initialises(code, read, field) {
                true => self.only_fills(code, read, dims),
                false => !self.fate(code, read, Tracked::Table(dims)).intersects(Fate::RETURNED | Fate::WRITTEN),
            })
    }

    /// Whether the array and all its rows are fresh.
    fn is_fresh_table(&mut self, code: Code, value: ExprId, dims: u8) -> bool {
        if dims == 1 {
            return self.is_fresh(code, value, Hop::Last);
        }
        code.choices(value).into_iter().all(|choice| match &code.unit[choice].kind {
            ExprKind::Literal(Literal::Null) => true,
            ExprKind::NewArray { init, .. } => init.is_none_or(|init| self.is_fresh_table(code, init, dims)),
            ExprKind::ArrayInit(rows) => rows.iter().all(|&row| self.is_fresh_table(code, row, dims - 1)),
            _ => false,
        })
    }

    /// Whether this use in the initialiser keeps the table to itself, and gives it only fresh rows.
    fn only_fills(&mut self, code: Code, table: ExprId, dims: u8) -> bool {
        match code.sink(table) {
            Sink::Indexed(row) if dims > 1 => match code.assignment_to(row) {
                Some(assignment) => {
                    code.sink(assignment) == Sink::Inspected
                        && code.assigned_value(assignment).is_some_and(|row| self.is_fresh_table(code, row, dims - 1))
                }
                None => self.only_fills(code, row, dims - 1),
            },
            _ => !self.fate(code, table, Tracked::Table(dims)).escapes(),
        }
    }
}

/// Whether the expression is evaluated directly by the static initialiser of the field's class.
fn initialises(code: Code, expr: ExprId, field: FieldId) -> bool {
    let frame = code.frame_of(expr);
    let Some(Node::Class(class)) = code.unit.parent(frame) else { return false };
    let is_frame = |member: &Member| match *member {
        Member::Field(each) => frame == Node::Field(each) && code.unit[each].modifiers.contains(Modifiers::STATIC),
        Member::Initialiser { is_static, body } => is_static && frame == Node::Stmt(body),
        _ => false,
    };
    code.typed.class(class) == field.class && code.unit[class].members.iter().any(is_frame)
}
