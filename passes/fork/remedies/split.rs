//! One iteration that writes what all the others read, such as the pivot's. It runs by itself, between those before it and
//! those after it.

use super::{Case, Frame, Remedy};
use crate::arith::poly::Poly;
use crate::dependence::graph::Edge;
use crate::dependence::premises::{Premise, pivots};
use crate::print::java;

struct Split {
    pivot: Poly,
}

pub fn apply(case: &mut Case, edge: &Edge) -> Option<Box<dyn Remedy>> {
    let removed = &mut case.remedies.removed;
    (!removed.premises.iter().any(|premise| matches!(premise, Premise::Alone(_)))).then_some(())?;
    let mut pivots =
        pivots(edge.accesses(), &case.nest.space).into_iter().filter(|pivot| case.scope.can_compute(pivot));
    let pivot = pivots.find(|pivot| removed.assume(case.scope, case.nest, edge, Premise::Alone(pivot.clone())))?;
    Some(Box::new(Split { pivot }))
}

impl Remedy for Split {
    fn words(&self) -> Option<String> {
        Some("but for the one that the others depend on".to_owned())
    }

    fn write(&self, frame: &mut Frame) {
        let space = &frame.nest.space;
        let number = frame.printer.long(&(&(&self.pivot - &space.first) * space.direction()));
        frame.tell(java!(alone($number)));
    }
}
