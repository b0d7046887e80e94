//! An array of integers whose elements the iterations only add to, at any subscripts. Each thread counts in one of its own.

use super::reduce::symbol;
use super::{Case, Frame, Remedy};
use crate::arith::poly::{Atom, Poly};
use crate::cost::{self, fork::Overhead};
use crate::dependence::cells::Cell;
use crate::dependence::graph::Edge;
use crate::dependence::{reductions, scratch};
use crate::effects::summary::{Access, Fact, Part};
use crate::effects::trace::Watched;
use crate::flow::update::Operator;
use crate::guard::Test;
use crate::nest::Nest;
use crate::print::java;

struct Histogram {
    holder: Cell,
    operator: Operator,
}

pub fn apply(case: &mut Case, edge: &Edge) -> Option<Box<dyn Remedy>> {
    let may_count =
        |write: &&Access| write.object.is_invariant() && matches!(write.part, Part::Elements(ty, _) if ty.dims == 1);
    let (write, followed) = (edge.writes().find(may_count)?, case.followed()?);
    let operator = reductions::of_elements(followed, &write.object)?;
    let holder = scratch::replaceable(followed, &write.object)?;
    let whole = Access::new(write.object.clone(), Watched::of(write).part, true, write.cause.clone());
    let mut guard = followed.isolation(&whole, &|access| access.object == write.object)?;
    guard.push(Test::Holds(Fact::NonNull(write.object.clone())));
    case.take_object(&holder, &guard)?;
    Some(Box::new(Histogram { holder, operator }))
}

impl Remedy for Histogram {
    fn words(&self) -> Option<String> {
        Some(format!("counting in a `{}` for each thread", self.holder.name))
    }

    fn overhead(&self, _: &Nest) -> Overhead {
        Overhead {
            once: &Poly::atom(Atom::Length(self.holder.path.clone())) * cost::OWN_ELEMENT,
            ..Overhead::default()
        }
    }

    fn write(&self, frame: &mut Frame) {
        let (slot, array) = (frame.slot(), frame.home(&self.holder));
        frame.tell(java!(histogram($slot, $(symbol(self.operator)), $array)));
        frame.replace_object(&self.holder, java!($(&frame.part).own($slot)));
    }
}
