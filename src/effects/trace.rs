//! One iteration followed through every helper: each access where it stands, and what is certainly written.
//!
//! A summary merges accesses and says only what may happen. To give a task its own copy of something, or to take back a
//! write, a pass needs every mention, and must know that a write comes before a read. That costs a walk of each callee, so
//! it is asked for only where a summary shows that it would help.

use super::summary::{Access, Cause, Check, Part, Summary, Value};
use crate::arith::cover::{Filled, Needs};
use crate::arith::path::{Path, Range, Step};
use crate::arith::poly::Poly;
use crate::resolve::Type;

/// A field, the elements of an array, or the state of a JDK object.
#[derive(Clone, Debug, PartialEq)]
pub struct Watched {
    /// A definite path; or one to all rows of a matrix, whose elements are then numbered row by row.
    pub object: Path,
    /// With no range.
    pub part: Part,
    pub row_length: Option<Poly>,
    /// A read counts as a write. The question is then what an iteration is certain to touch.
    pub counts_reads: bool,
}

#[derive(Default)]
pub struct Trace {
    /// Every access, also of final fields and new objects.
    pub events: Vec<Event>,
    /// For each watched place.
    pub findings: Vec<Finding>,
    /// The objects that are compared or stored, each with a type that it has. A star stands for all that a callee which was not followed may reach.
    pub observed: Vec<(Path, Type)>,
    /// The trace is true only when these hold.
    pub assumptions: Vec<Check>,
}

#[derive(Clone)]
pub struct Event {
    pub access: Access,
    /// The expression can mean no other object.
    pub is_exclusive: bool,
    /// The innermost cause is the very variable, field or element, and not a call that stands for several.
    pub is_direct: bool,
}

#[derive(Clone, Default)]
pub struct Finding {
    /// A read that may see a value from before the iteration.
    pub exposed: Option<Cause>,
    /// The other reads see the iteration's own values only if these hold.
    pub needs: Needs,
    /// What every iteration that completes has written. A field or an object's state is the subscript 0.
    pub filled: Filled,
}

/// The body of a recursive method, with its calls to itself left out.
#[derive(Default)]
pub struct Level {
    pub summary: Summary,
    pub calls: Vec<OwnCall>,
}

#[derive(Clone)]
pub struct OwnCall {
    pub cause: Cause,
    pub is_on_this: bool,
    pub args: Vec<Value>,
    /// Amounts that are not negative where it is made.
    pub facts: Vec<Poly>,
}

impl Watched {
    pub fn of(access: &Access) -> Watched {
        let part = match access.part {
            Part::Elements(ty, _) if ty.dims > 0 => Part::Elements(ty, None),
            Part::Elements(ty, _) => ty.class().map_or(Part::Elements(ty, None), Part::Instance),
            ref other => other.clone(),
        };
        Watched { object: access.object.clone(), part, row_length: None, counts_reads: false }
    }

    /// Whether an access of this object and part is one of the place.
    pub fn holds(&self, object: &Path, part: &Part) -> bool {
        let is_same_part = match (&self.part, part) {
            (Part::Field(own), Part::Field(other)) => own == other,
            (Part::Field(_) | Part::Declared(_), _) | (_, Part::Field(_) | Part::Declared(_)) => false,
            _ => true,
        };
        let is_row = || self.row_length.is_some() && self.object.root == object.root && self.object.covers(object);
        is_same_part && (*object == self.object || is_row())
    }

    /// The subscripts that an access of the place touches, if they are known.
    pub fn subscripts(&self, object: &Path, part: &Part) -> Option<Range> {
        match (&self.part, part, &self.row_length) {
            (Part::Elements(..), Part::Elements(_, range), None) => range.clone(),
            (Part::Elements(..), Part::Elements(_, Some(range)), Some(length)) => match object.steps().last() {
                Some(Step::Element(Some(rows))) if rows.is_point() => {
                    let start = &rows.lo * length;
                    Some(Range { lo: &start + &range.lo, hi: &start + &range.hi })
                }
                _ => None,
            },
            (Part::Elements(..), ..) => None,
            _ => Some(Range::point(Poly::default())),
        }
    }
}
