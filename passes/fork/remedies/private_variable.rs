//! A local or field that every iteration writes before it reads. Each part has its own, and the last value is handed back.

use super::{Case, Frame, Remedy};
use crate::dependence::cells::Cell;
use crate::dependence::graph::{Edge, Kind, Place};
use crate::dependence::scratch;
use crate::guard::Guard;
use crate::print::declarations::zero_of;
use crate::print::{Code, code, java};
use crate::syntax::{Node, Primitive};

struct PrivateVariable {
    cell: Cell,
    last: Last,
}

/// Which parts have a value that may be the last.
#[derive(PartialEq)]
enum Last {
    /// Nobody reads it.
    Unread,
    /// All that have an iteration.
    Always,
    /// Those that have raised a flag.
    Flagged,
}

pub fn apply(case: &mut Case, edge: &Edge) -> Option<Box<dyn Remedy>> {
    let view = case.scope.view;
    let (cell, guard, last) = match edge.place {
        Place::Local(var) if edge.kind == Kind::Output => (
            case.nest.cell(view, var)?,
            Guard::default(),
            if case.nest.leaves_live(view, var) { Last::Flagged } else { Last::Unread },
        ),
        _ => {
            let (cell, guard, is_certain) =
                edge.writes().find_map(|write| scratch::field(case.scope, case.nest.single()?, write))?;
            (cell, guard, if is_certain { Last::Always } else { Last::Flagged })
        }
    };
    // The flag is raised in a statement, or in a `for` header, beside the assignment.
    let stands_alone = |assignment| match view.unit.parent(Node::Expr(assignment)) {
        Some(Node::Stmt(stmt)) => view.is_expression_statement(stmt, assignment),
        _ => false,
    };
    (last != Last::Flagged || cell.assignments(view).into_iter().all(stands_alone)).then_some(())?;
    case.take(&cell, guard);
    Some(Box::new(PrivateVariable { cell, last }))
}

impl Remedy for PrivateVariable {
    fn words(&self) -> Option<String> {
        self.cell.var().is_none().then(|| format!("with a `{}` for each task", self.cell.name))
    }

    fn is_passed(&self) -> bool {
        !self.cell.clones.calls.is_empty()
    }

    fn write(&self, frame: &mut Frame) {
        let own = frame.replace(&self.cell, code![zero_of(self.cell.ty)]);
        let is_set = match self.last {
            Last::Unread => return,
            Last::Always => has_iterations(frame),
            Last::Flagged => frame.flag(&self.cell),
        };
        let home = frame.home(&self.cell);
        hand_back(frame, &self.cell, is_set, own, home);
    }
}

pub fn has_iterations(frame: &Frame) -> Code {
    java!($(&frame.part).from() < $(&frame.part).to())
}

/// Assigns to `home` what `own` holds at the end of the last part in which `is_set` holds. They have the type of `like`.
pub fn hand_back(frame: &mut Frame, like: &Cell, is_set: Code, own: Code, home: Code) {
    let (slot, runner, part) = (frame.slot(), &frame.runner.clone(), &frame.part.clone());
    let (given, getter) = match like.ty.primitive() {
        None => (own, "last"),
        Some(Primitive::Float | Primitive::Double) => (own, "lastFloating"),
        Some(Primitive::Boolean) => (java!($own ? 1 : 0), "lastInteger"),
        Some(_) => (own, "lastInteger"),
    };
    let value = frame.narrowed(like, java!($runner.$getter($slot)));
    frame.epilogue.push(java! {
        if ($is_set) {
            $part.last($slot, $given);
        }
    });
    frame.results.push(java! {
        if ($runner.hasLast($slot)) {
            $home = $value;
        }
    });
}
