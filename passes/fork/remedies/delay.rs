//! Locals that only hand a value on to the next few iterations. A part finds what they hold by running their assignments
//! for the iterations just before its own.

use super::private_variable::{hand_back, has_iterations};
use super::{Case, Frame, Remedy};
use crate::dependence::cells::Cell;
use crate::dependence::graph::{Edge, Place};
use crate::flow::delays::{self, Delays};
use crate::guard::Guard;
use crate::print::{Code, Overrides, code, java};

struct Delay {
    delays: Delays,
    cells: Vec<Cell>,
}

pub fn apply(case: &mut Case, edge: &Edge) -> Option<Box<dyn Remedy>> {
    let (view, Place::Local(var), shape) = (case.scope.view, &edge.place, &case.nest.single()?.shape) else {
        return None;
    };
    let delays = delays::of(view, shape.stmt).filter(|it| it.vars.contains(var))?;
    let is_at_hand = |var| {
        case.scope.flow().is_assigned_before(view, shape.whole, var) && !case.remedies.removed.locals.contains(&var)
    };
    let cells: Vec<Cell> =
        delays.vars.iter().map(|&var| case.nest.cell(view, var).filter(|_| is_at_hand(var))).collect::<Option<_>>()?;
    cells.iter().for_each(|cell| case.take(cell, Guard::default()));
    Some(Box::new(Delay { delays, cells }))
}

impl Remedy for Delay {
    fn write(&self, frame: &mut Frame) {
        let view = frame.view();
        for cell in &self.cells {
            let home = frame.home(cell);
            let start = frame.constant(frame.type_of(cell), frame.fresh(&cell.name, "Start"), home.clone());
            let own = frame.replace(cell, code![start]);
            if cell.var().is_some_and(|var| frame.nest.leaves_live(view, var)) {
                hand_back(frame, cell, has_iterations(frame), own, home);
            }
        }
        let first = frame.printer.int(&frame.nest.space.first);
        let first = frame.constant("int", frame.fresh("first", ""), first);
        let (back, counter, part) =
            (&frame.fresh("back", ""), &frame.fresh(&view.unit[self.delays.counter].name, "Before"), &frame.part);
        let renames = [frame.overrides.renames.clone(), vec![(self.delays.counter, code![counter])]].concat();
        let assignments = Code::lines(self.delays.stmts.iter().map(|&stmt| Code::original(view.unit[stmt].span)));
        let depth = self.cells.len();
        frame.prologue.push(java! {
            for (int $back = $part.from() < $depth ? $part.from() : $depth; $back > 0; $back--) {
                final int $counter = $first + ($part.from() - $back) * $(self.delays.step);
                $(assignments.with(Overrides { renames, patches: Vec::new() }))
            }
        });
    }
}
