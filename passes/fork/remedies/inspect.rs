//! Subscripts that come from a table, as in `a[order[i]]` or from `start[i]` to `start[i + 1]`. The guard looks through it.

use super::{Case, Frame, Remedy};
use crate::arith::path::Path;
use crate::dependence::graph::Edge;
use crate::dependence::premises::{Premise, tables};
use crate::guard::Order;

struct Inspect;

pub fn apply(case: &mut Case, edge: &Edge) -> Option<Box<dyn Remedy>> {
    let both = |table: Path| [Order::Distinct, Order::Ascending].map(|order| Premise::Values(table.clone(), order));
    let mut premises = tables(edge.accesses()).into_iter().flat_map(both);
    premises
        .any(|premise| case.remedies.removed.assume(case.scope, case.nest, edge, premise))
        .then(|| Box::new(Inspect) as _)
}

impl Remedy for Inspect {
    /// The tests are those of the edges, and so part of the guard.
    fn write(&self, _: &mut Frame) {}
}
