//! A sum, product or extremum in a local, a field or an element.
//!
//! Integers are combined in any order. Floating-point terms are computed in parallel and applied in their original order.

use super::{Case, Frame, Remedy};
use crate::cost::{self, fork::Overhead};
use crate::dependence::cells::Cell;
use crate::dependence::graph::Edge;
use crate::dependence::reductions::{self, Kind, Reduction};
use crate::flow::update::{Operator, Term, is_integer};
use crate::nest::Nest;
use crate::print::{Code, code, java};
use crate::syntax::{BinaryOp, Primitive};

struct Reduce {
    cell: Cell,
    reduction: Reduction,
}

pub fn apply(case: &mut Case, edge: &Edge) -> Option<Box<dyn Remedy>> {
    let (cell, guard) = case.cell(edge)?;
    let reduction = reductions::of(case.scope.view, &cell).filter(|reduction| reduction.kind != Kind::Best)?;
    case.take(&cell, guard);
    Some(Box::new(Reduce { cell, reduction }))
}

/// As the run-time support knows it.
pub fn symbol(operator: Operator) -> &'static str {
    match operator {
        Operator::Binary(BinaryOp::Sub) => "'-'",
        Operator::Binary(BinaryOp::Mul) => "'*'",
        Operator::Binary(BinaryOp::Div) => "'/'",
        Operator::Binary(BinaryOp::BitAnd) => "'&'",
        Operator::Binary(BinaryOp::BitOr) => "'|'",
        Operator::Binary(BinaryOp::BitXor) => "'^'",
        Operator::Binary(_) => "'+'",
        Operator::Min => "'<'",
        Operator::Max => "'>'",
        Operator::Choice(BinaryOp::Lt) => "'l'",
        Operator::Choice(_) => "'g'",
    }
}

impl Remedy for Reduce {
    fn words(&self) -> Option<String> {
        let name = self.cell.name;
        Some(if self.reduction.kind == Kind::Ordered {
            format!("applying the terms of `{name}` in order")
        } else {
            format!("reducing `{name}`")
        })
    }

    fn overhead(&self, _: &Nest) -> Overhead {
        let terms =
            self.reduction.updates.iter().map(|update| update.target()).chain(self.cell.clones.calls.iter().copied());
        Overhead {
            at: terms.filter(|_| self.reduction.kind == Kind::Ordered).map(|at| (at, cost::FOLD_TERM)).collect(),
            ..Overhead::default()
        }
    }

    fn is_passed(&self) -> bool {
        self.reduction.kind == Kind::Extremum || !self.cell.clones.calls.is_empty()
    }

    fn write(&self, frame: &mut Frame) {
        let (cell, slot, home) = (&self.cell, frame.slot(), &frame.home(&self.cell));
        let (part, mut operator) = (&frame.part.clone(), self.reduction.operator);
        let as_number = |value: &Code| {
            if cell.ty.primitive() == Some(Primitive::Boolean) { java!($value ? 1 : 0) } else { value.clone() }
        };
        match self.reduction.kind {
            Kind::Commutative => {
                let own = frame.replace(cell, code![self.identity()]);
                frame.epilogue.push(java!($part.reduce($slot, $(as_number(&own)));));
            }
            Kind::Ordered => operator = self.hand_over_terms(frame, slot),
            _ => {
                let start = frame.constant(frame.type_of(cell), frame.fresh(&cell.name, "Start"), home.clone());
                let own = frame.replace(cell, code![start]);
                frame.epilogue.push(java!($part.term($slot, $own);));
            }
        }
        let (declare, getter) =
            if self.reduction.kind == Kind::Commutative { ("reduce", "integer") } else { ("fold", "floating") };
        frame.tell(java!($declare($slot, $(symbol(operator)), $(as_number(home)))));
        let total = frame.narrowed(cell, java!($(&frame.runner).$getter($slot)));
        if cell.var().is_some() {
            return frame.results.push(java!($home = $total;));
        }
        // If no iteration came to the place, another thread may be writing it.
        let (ty, after) = (&frame.type_of(cell), &frame.fresh(&cell.name, "After"));
        let before = frame.constant(ty, frame.fresh(&cell.name, "Before"), home.clone());
        let differs = match self.reduction.kind {
            Kind::Commutative => java!($after != $before),
            _ => java!($(frame.printer.names.runtime("Loop")).differ($after, $before)),
        };
        frame.results.push(java! {
            final $ty $after = $total;
            if ($differs) {
                $home = $after;
            }
        });
    }
}

impl Reduce {
    fn identity(&self) -> &'static str {
        match (self.reduction.operator, self.cell.ty.primitive()) {
            (Operator::Binary(BinaryOp::BitAnd), Some(Primitive::Boolean)) => "true",
            (_, Some(Primitive::Boolean)) => "false",
            (Operator::Binary(BinaryOp::Mul), _) => "1",
            (Operator::Binary(BinaryOp::BitAnd), _) => "-1",
            (Operator::Min, Some(Primitive::Int)) => "0x7fffffff",
            (Operator::Max, Some(Primitive::Int)) => "0x80000000",
            (Operator::Min, _) => "0x7fffffffffffffffL",
            (Operator::Max, _) => "0x8000000000000000L",
            _ => "0",
        }
    }

    /// Returns the operator that applies them.
    fn hand_over_terms(&self, frame: &mut Frame, slot: usize) -> Operator {
        let (view, updates) = (frame.view(), &self.reduction.updates);
        let operator = if updates.iter().all(|it| it.operator == updates[0].operator) {
            updates[0].operator
        } else {
            self.reduction.operator
        };
        let first = frame.overrides.patches.len();
        for update in updates {
            let mut value = match update.term {
                Term::Expr(term) if is_integer(view, term) => {
                    java!(($(frame.type_of(&self.cell))) ($(view.unit[term].span)))
                }
                Term::Expr(term) => code![view.unit[term].span],
                Term::One | Term::Several => code!["1"],
            };
            if update.operator != operator {
                value = java!(-($value));
            }
            let handed = java!($(&frame.part).term($slot, $value););
            frame.overrides.patches.extend(update.stmt.map(|stmt| (view.unit[stmt].span, handed)));
        }
        frame.note_patches(&self.cell, first);
        frame.is_redirected |= self.cell.var().is_none();
        operator
    }
}
