//! About how often a loop or a stream runs, by an expression that can stand in front of it and cannot throw.

use crate::dependence::stages::sources::{is_name, viewed_map};
use crate::flow::induction;
use crate::flow::update::is_integer;
use crate::guard::scope::Scope;
use crate::print::{Code, code, java};
use crate::resolve::Meaning;
use crate::syntax::{BinaryOp, ExprId, ExprKind, StmtId};

pub struct Counts<'c, 'e, 'p> {
    pub scope: &'c Scope<'e, 'p>,
    /// The support's `Stage`.
    pub class: &'c str,
    pub stmt: StmtId,
}

impl Counts<'_, '_, '_> {
    pub fn size_of(&self, source: ExprId) -> Option<Code> {
        let view = self.scope.view;
        Some(java!($(self.class).sizeOf($(self.name(viewed_map(view, source).unwrap_or(source))?))))
    }

    pub fn of_counted_loop(&self, stmt: StmtId) -> Option<Code> {
        let (view, span) = (self.scope.view, self.scope.span);
        let parts = induction::parts(view, stmt)?;
        let counter = induction::motion(view, stmt, &parts).any_counter().filter(|it| it.is_alone)?;
        let first = match induction::start(view, stmt, counter.step.var).filter(|&it| span.contains(view.unit[it].span))
        {
            Some(start) => self.amount(start)?,
            None => parts.init.is_empty().then(|| code![counter.step.var])?,
        };
        let bound = self.amount(counter.bound)?;
        let (from, to) = if counter.is_rising { (first, bound) } else { (bound, first) };
        let distance = self.between(from, to, counter.is_inclusive)?;
        match counter.step.constant(view)?.unsigned_abs() {
            0 => None,
            1 => Some(distance),
            step => Some(java!(($distance) / $step)),
        }
    }

    pub fn between(&self, from: Code, to: Code, is_included: bool) -> Option<Code> {
        let less = if from == code!["0"] { Code::default() } else { code![" - ", from] };
        Some(code![to, less, if is_included { " + 1" } else { "" }])
    }

    pub fn amount(&self, expr: ExprId) -> Option<Code> {
        let (view, expr) = (self.scope.view, self.scope.view.unit.bare(expr));
        is_integer(view, expr).then_some(())?;
        match &view.unit[expr].kind {
            ExprKind::Literal(_) => Some(code![view.text(view.unit[expr].span)]),
            &ExprKind::Field { target, .. } if view.typed.meaning(expr) == Meaning::ArrayLength => self.size_of(target),
            ExprKind::Call(call) if call.name == "size" && call.args.is_empty() => self.size_of(call.target?),
            &ExprKind::Binary { op, left, right } => {
                let sign = match op {
                    BinaryOp::Add => " + ",
                    BinaryOp::Sub => " - ",
                    BinaryOp::Mul => " * ",
                    _ => return None,
                };
                Some(code!["(", self.amount(left)?, sign, self.amount(right)?, ")"])
            }
            _ => view.typed.type_of(expr).primitive().and(self.name(expr)),
        }
    }

    /// A local or a field that has a value in front of the statement.
    fn name(&self, expr: ExprId) -> Option<Code> {
        let (scope, view) = (self.scope, self.scope.view);
        let has_value = |var| scope.is_in_scope(var) && scope.flow().is_assigned_before(view, self.stmt, var);
        (is_name(view, expr) && view.local(expr).is_none_or(has_value)).then(|| Code::original(view.unit[expr].span))
    }
}
