//! Moving an object out of an unshared field: the field must be overwritten before it is read again.

use super::Checker;
use crate::escape::freshness::only_value;
use crate::escape::sinks::Sink;
use crate::flow::graph::Event;
use crate::resolve::{FieldId, Meaning};
use crate::syntax::{ExprId, ExprKind, VarId};

/// A path of fields from a local, or else from `this` or a class.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Place {
    pub root: Option<VarId>,
    fields: Vec<FieldId>,
}

impl Checker<'_> {
    /// Whether the field that `read` names has lost its object before it can be read after `kept`.
    pub(super) fn is_moved(&mut self, read: ExprId, kept: ExprId) -> bool {
        let code = self.code;
        let Some(place) = self.place(read) else { return false };
        let order = self.sharing.order(code, code.frame_of(read));
        let is_overwritten = |event| self.overwrites(event, &place, read);
        let until_overwritten = order.after(Event::Expr(read), &is_overwritten);
        let is_held = kept == read || until_overwritten.contains(&Event::Expr(kept));
        let is_still_held = is_held && !is_overwritten(Event::Expr(kept));
        let after_kept = if is_still_held { order.after(Event::Expr(kept), &is_overwritten) } else { Vec::new() };
        if after_kept.into_iter().any(|event| !is_overwritten(event) && self.may_read(event, &place)) {
            return false;
        }
        let is_rebound = |&event: &Event| place.root.is_some_and(|var| code.defines(event, var));
        let tracked = self.tracked(read);
        !until_overwritten.iter().any(is_rebound)
            && until_overwritten.into_iter().all(|event| match event {
                Event::Expr(other) if self.place(other).as_ref() == Some(&place) => {
                    !self.query.fate(code, other, tracked).escapes()
                }
                _ => true,
            })
    }

    pub(super) fn place(&self, expr: ExprId) -> Option<Place> {
        let expr = self.code.unit.bare(expr);
        let mut place = Place { root: None, fields: Vec::new() };
        match (self.code.typed.meaning(expr), self.code.target(expr)) {
            (Meaning::Local(var), _) => place.root = Some(var),
            (Meaning::This(_) | Meaning::Type(_), _) => {}
            (Meaning::Field { field, .. }, target) => {
                place = target.map_or(Some(place), |target| self.place(target))?;
                place.fields.push(field);
            }
            _ => return None,
        }
        Some(place)
    }

    /// Whether the event assigns the place, or the unshared field that holds its object, which is then garbage.
    fn overwrites(&self, event: Event, place: &Place, read: ExprId) -> bool {
        let Event::Expr(expr) = event else { return false };
        let ExprKind::Assign { target, .. } = self.code.unit[expr].kind else { return false };
        let Some(assigned) = self.place(target) else { return false };
        assigned == *place
            || (self.unshared_field(self.code.unit.bare(target)).is_some()
                && self.holder_of(read).is_some_and(|holder| holder == assigned))
    }

    /// Where the object that has the field was read from: directly, or into a local that is used only for its fields.
    fn holder_of(&self, read: ExprId) -> Option<Place> {
        let code = self.code;
        let holder = code.unit.bare(code.target(read)?);
        let Some(var) = code.local(holder) else { return self.place(holder) };
        let is_only_inspected = code.uses(var).all(|name| code.sink(name) == Sink::Inspected);
        self.place(only_value(code, var).filter(|_| is_only_inspected)?)
    }

    fn may_read(&self, event: Event, place: &Place) -> bool {
        let code = self.code;
        let Event::Expr(expr) = event else { return event == Event::Exit };
        let holds_it = |operand: ExprId| {
            self.place(operand).is_some_and(|given| given.root == place.root && place.fields.starts_with(&given.fields))
                && !matches!(code.typed.meaning(operand), Meaning::Type(_))
        };
        match &code.unit[expr].kind {
            ExprKind::Call(call) if call.target.is_none() && place.root.is_none() => {
                code.typed.callees(expr).iter().any(|callee| callee.of.is_some())
                    || call.args.iter().copied().any(holds_it)
            }
            ExprKind::Call(_) | ExprKind::New(_) => {
                code.target(expr).iter().chain(code.args(expr)).copied().any(holds_it)
            }
            _ => self.place(expr).as_ref() == Some(place),
        }
    }
}
