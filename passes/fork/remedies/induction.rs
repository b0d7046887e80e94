//! A local that moves by the same amount in every iteration. A part works out where it starts.

use super::{Case, Frame, Remedy};
use crate::dependence::carried::induction_step;
use crate::dependence::cells::Cell;
use crate::dependence::graph::{Edge, Place};
use crate::flow::induction::Stepping;
use crate::guard::Guard;
use crate::print::{Code, code, declarations, java};

struct Induction {
    cell: Cell,
    step: Stepping,
}

pub fn apply(case: &mut Case, edge: &Edge) -> Option<Box<dyn Remedy>> {
    let (view, Place::Local(var)) = (case.scope.view, &edge.place) else { return None };
    let (step, cell) = (induction_step(view, &case.nest.single()?.shape, *var)?, case.nest.cell(view, *var)?);
    case.take(&cell, Guard::default());
    Some(Box::new(Induction { cell, step }))
}

impl Remedy for Induction {
    fn write(&self, frame: &mut Frame) {
        let (view, Induction { cell, step }) = (frame.view(), self);
        let stride = step.amount.map(|amount| {
            let amount = &declarations::amount(view, amount);
            let value = if step.is_nested { java!(($amount) > 0 ? $amount : 0) } else { amount.clone() };
            code![" * ", frame.constant("int", frame.fresh(&cell.name, "Step"), value)]
        });
        let start = frame.constant("int", frame.fresh(&cell.name, "Start"), code![step.var]);
        let after = |trips: Code| java!($(&start) $(if step.sign > 0 { + } else { - }) $trips$(stride.clone()));
        frame.replace(cell, after(java!($(&frame.part).from())));
        frame.results.push(java!($(step.var) = $(after(java!($(&frame.runner).count())));));
    }
}
