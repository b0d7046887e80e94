//! The best value so far, with whatever is set along with it, such as its position.
//!
//! Each part finds its own best, and the caller repeats the comparison on those, in order. So a tie goes the same way.

use super::{Case, Frame, Remedy};
use crate::dependence::cells::Cell;
use crate::dependence::graph::Edge;
use crate::dependence::reductions::{self, Kind};
use crate::flow::update::Operator;
use crate::guard::Guard;
use crate::print::declarations::zero_of;
use crate::print::{Code, code, java};
use crate::syntax::{BinaryOp, ExprId};

struct Best {
    leader: Cell,
    comparison: BinaryOp,
    followers: Vec<Cell>,
}

pub fn apply(case: &mut Case, edge: &Edge) -> Option<Box<dyn Remedy>> {
    let (view, (own, _)) = (case.scope.view, case.cell(edge)?);
    let cell_at = |target: ExprId| match view.local(target) {
        Some(var) => Some((case.nest.cell(view, var)?, Guard::default())),
        None => case.followed()?.cell_at(target),
    };
    let (leader, mut guard) = cell_at(reductions::leader_of(view, *own.assignments(view).first()?)?)?;
    let best = reductions::of(view, &leader).filter(|best| best.kind == Kind::Best)?;
    let (Operator::Choice(comparison), targets) =
        (best.operator, reductions::followers(case.scope, case.nest, &leader, &best)?)
    else {
        return None;
    };
    let mut followers = Vec::new();
    for &target in targets.first()? {
        let (cell, more) = cell_at(target)?;
        guard.add(more);
        followers.push(cell);
    }
    // Every update sets each follower once, and nothing else mentions one.
    let is_set_by_all = |cell: &Cell| {
        cell.mentions.len() == targets.len()
            && targets.iter().all(|own| own.len() == followers.len() && own.iter().any(|it| cell.mentions.contains(it)))
    };
    let cells = || followers.iter().chain([&leader]);
    let is_free = |cell: &Cell| !case.remedies.removed.has(cell);
    (followers.iter().all(is_set_by_all) && cells().all(is_free) && cells().any(|cell| cell.path == own.path))
        .then_some(())?;
    cells().for_each(|cell| case.take(cell, std::mem::take(&mut guard)));
    Some(Box::new(Best { leader, comparison, followers }))
}

impl Remedy for Best {
    fn words(&self) -> Option<String> {
        Some(format!("keeping the best `{}`", self.leader.name))
    }

    fn write(&self, frame: &mut Frame) {
        let (leader, slot, home) = (&self.leader, frame.slot(), &frame.home(&self.leader));
        let (ty, kept, value) = (frame.type_of(leader), &frame.fresh("kept", ""), &frame.fresh(&leader.name, "Kept"));
        let start = frame.constant(&ty, frame.fresh(&leader.name, "Start"), home.clone());
        let (mut values, mut assignments) = (vec![frame.replace(leader, code![start])], Vec::new());
        for cell in &self.followers {
            assignments.push(java!($(frame.home(cell)) = $kept.get($(values.len()));));
            values.push(frame.replace(cell, code![zero_of(cell.ty)]));
        }
        let is_set = frame.flag(leader);
        let comparison = match self.comparison {
            BinaryOp::Lt => "<",
            BinaryOp::Le => "<=",
            BinaryOp::Gt => ">",
            _ => ">=",
        };
        frame.epilogue.push(java! {
            if ($is_set) {
                $(&frame.part).keep($slot, $(Code::join(values, &code![", "])));
            }
        });
        frame.results.push(java! {
            for ($(frame.printer.names.runtime("Loop.Kept")) $kept : $(&frame.runner).kept($slot)) {
                final $ty $value = $kept.get(0);
                if ($value $comparison $home) {
                    $home = $value;
                    $(Code::lines(assignments))
                }
            }
        });
    }
}
