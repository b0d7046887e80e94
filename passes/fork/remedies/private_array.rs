//! A work array or matrix, of which every iteration reads only what it has written. Each thread has its own.

use super::{Case, Frame, Remedy, undo};
use crate::arith::poly::{Atom, Poly};
use crate::cost::{self, fork::Overhead};
use crate::dependence::graph::Edge;
use crate::dependence::scratch::{self, Array, LastValues};
use crate::nest::Nest;
use crate::print::java;

pub fn apply(case: &mut Case, edge: &Edge) -> Option<Box<dyn Remedy>> {
    let array = edge.writes().find_map(|write| scratch::array(case.scope, case.nest.single()?, write))?;
    case.take_object(&array.holder, &array.guard)?;
    if let LastValues::Noted(stores) = &array.last_values {
        case.remedies.clones.add(&stores.clones);
    }
    Some(Box::new(array))
}

impl Remedy for Array {
    fn words(&self) -> Option<String> {
        Some(format!("with a `{}` for each task", self.holder.name))
    }

    fn overhead(&self, _: &Nest) -> Overhead {
        let at = if let LastValues::Noted(stores) = &self.last_values {
            undo::prices(stores, cost::MARKED_STORE)
        } else {
            Vec::new()
        };
        Overhead { once: &Poly::atom(Atom::Length(self.holder.path.clone())) * cost::OWN_ELEMENT, at }
    }

    fn write(&self, frame: &mut Frame) {
        let (slot, array) = (frame.slot(), frame.home(&self.holder));
        frame.tell(java!($(if self.has_rows { scratchRows } else { scratch })($slot, $array)));
        match &self.last_values {
            LastValues::Unread => {}
            LastValues::Ranges(ranges) => {
                for range in ranges {
                    let range = frame.printer.range(range);
                    frame.tell(java!(copyBack($slot, $range)));
                }
            }
            LastValues::Noted(stores) => {
                frame.tell(java!(copyBackNoted($slot)));
                undo::note_elements(frame, &stores.elements);
            }
        }
        frame.replace_object(&self.holder, java!($(&frame.part).own($slot)));
    }
}
