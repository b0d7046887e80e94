//! The dependences that a nest carries from one iteration to a later one.

use super::cells::Cell;
use super::conflict::{self, Order};
use super::exceptions::no_throw;
use super::graph::{Edge, Graph, Kind, Place, Search};
use super::premises::Premise;
use super::{open, reductions};
use crate::arith::path::Path;
use crate::effects::summary::{Access, Part, Summary};
use crate::flow::delays;
use crate::flow::induction::{self, Stepping};
use crate::flow::view::{Mention, View};
use crate::guard::scope::Scope;
use crate::guard::{Guard, Refusal};
use crate::nest::Nest;
use crate::nest::shape::Shape;
use crate::report::Reason;
use crate::source::Span;
use crate::syntax::{Node, StmtId, VarId};

/// Each is followed through the whole body.
const MAX_ASSIGNED: usize = 1024;

/// What remedies have taken out of the graph.
#[derive(Clone, Default)]
pub struct Removed {
    pub locals: Vec<VarId>,
    /// A field or element; or, with no part, an object and all that is reached through it.
    pub places: Vec<(Path, Option<Part>)>,
    pub premises: Vec<Premise>,
}

impl Removed {
    pub fn holds(&self, access: &Access) -> bool {
        self.has_place(&access.object, &access.part)
    }

    fn has_place(&self, object: &Path, part: &Part) -> bool {
        self.places.iter().any(|(known, own)| match own {
            Some(own) => known == object && own == part,
            None => object.starts_with(known),
        })
    }

    /// Adds the premise, if the edge then has a guard.
    pub fn assume(&mut self, scope: &Scope, nest: &Nest, edge: &Edge, premise: Premise) -> bool {
        let [a, b] = edge.accesses() else { return false };
        let premises = [self.premises.as_slice(), std::slice::from_ref(&premise)].concat();
        let helps = !self.premises.contains(&premise)
            && conflict::apart(scope, [a, b], Order::Iterations(&nest.space, &premises), &[]).is_some();
        self.premises.extend(helps.then_some(premise));
        helps
    }

    pub fn has(&self, cell: &Cell) -> bool {
        let is_place = |(object, part): &(Path, Part)| self.has_place(object, part);
        cell.var().is_some_and(|var| self.locals.contains(&var)) || cell.place.as_ref().is_some_and(is_place)
    }

    /// The summary with only the accesses that tasks still share.
    pub fn shared(&self, summary: &Summary) -> Summary {
        Summary {
            accesses: summary.accesses.iter().filter(|access| !self.holds(access)).cloned().collect(),
            ..summary.clone()
        }
    }
}

/// A node for each loop's header, and for each statement of its body. `summary` is one iteration of the whole nest.
pub fn graph(scope: &Scope, nest: &Nest, summary: &Summary, removed: &Removed, search: Search) -> Graph<StmtId> {
    let view = scope.view;
    let shapes: Vec<&Shape> = nest.loops.iter().map(|each| &each.shape).collect();
    let nodes: Vec<StmtId> =
        shapes.iter().flat_map(|shape| [vec![shape.stmt], view.statements(shape.body)].concat()).collect();
    let at = |span: Span| nodes.iter().rposition(|&stmt| view.unit[stmt].span.contains(span)).unwrap_or(0);
    let mut graph = Graph::new(nodes.iter().copied());
    let mentions = mentions_in(view, &shapes);
    for var in assigned(&mentions).into_iter().filter(|var| !removed.locals.contains(var)) {
        let own = || mentions.iter().filter(|mention| mention.var == var);
        let ends = [own().rfind(|it| it.assignment.is_some()), own().next()]
            .map(|it| it.map_or(0, |it| at(view.unit[it.at].span)));
        graph.add(ends[0], ends[1], local_edge(scope, &shapes, var, &mentions));
    }
    if search == Search::UntilRefused && graph.edges().next().is_some() {
        return graph;
    }
    let shared = removed.shared(summary);
    for edge in conflict::edges(scope, &shared, &shared, Order::Iterations(&nest.space, &removed.premises), search) {
        let ends = [0, 1].map(|n| edge.accesses().get(n).map_or(0, |access| at(access.cause.span)));
        graph.add(ends[0], ends[1], edge);
    }
    // Where a task has its own copy of a place, the open calls must not read the original either.
    let calls = (!removed.places.is_empty()).then(|| open::iterations_apart(scope, summary));
    calls.and_then(|verdict| Edge::of_order(Kind::Unknown, verdict)).into_iter().for_each(|edge| graph.add(0, 0, edge));
    for each in &nest.loops {
        let (from, verdict) = match no_throw(scope, &each.summary, Some(&each.space)) {
            Ok(guard) => (at(view.unit[each.shape.stmt].span), Ok::<Guard, Refusal>(guard)),
            Err(cause) => {
                (at(cause.span), Err(Refusal::new(Reason::MayThrow, format!("{} may throw", scope.describe(&cause)))))
            }
        };
        Edge::of_order(Kind::Exception, verdict).into_iter().for_each(|edge| graph.add(from, 0, edge));
    }
    graph
}

/// Refuses a loop that carries a local for which there can be no remedy. That takes no inference to see.
pub fn refuse_recurrence(scope: &Scope, shape: &Shape) -> Result<(), Refusal> {
    let (view, mentions) = (scope.view, mentions_in(scope.view, &[shape]));
    let vars = assigned(&mentions);
    if vars.len() > MAX_ASSIGNED {
        let message = format!("the loop assigns more than {MAX_ASSIGNED} locals that are declared outside it");
        return Err(Refusal::new(Reason::TooComplex, message));
    }
    for var in vars {
        let edge = local_edge(scope, &[shape], var, &mentions);
        let is_reduction = || reductions::of(view, &Cell::local(view, &[shape], var)).is_some();
        let is_delayed = || delays::of(view, shape.stmt).is_some_and(|it| it.vars.contains(&var));
        if edge.kind == Kind::Flow && induction_step(view, shape, var).is_none() && !is_reduction() && !is_delayed() {
            scope.past(edge.verdict)?;
        }
    }
    Ok(())
}

/// How the variable moves, where a task can work out its value from the number of the iteration.
pub fn induction_step(view: View, shape: &Shape, var: VarId) -> Option<Stepping> {
    let is_simple = |amount| view.typed.constant(amount).is_some() || view.local(amount).is_some();
    shape.steps.iter().find(|step| step.var == var && step.amount.is_none_or(is_simple)).copied()
}

/// The mentions, in the bodies and updates, of outer locals other than the counters.
pub fn mentions_in(view: View, shapes: &[&Shape]) -> Vec<Mention> {
    let of_shape = |shape: &&Shape| {
        let updates = induction::parts(view, shape.stmt)
            .map_or(&[][..], |parts| parts.update)
            .iter()
            .map(|&update| Node::Expr(update));
        let mut mentions: Vec<_> =
            [Node::Stmt(shape.body)].into_iter().chain(updates).flat_map(|node| view.outer_mentions(node)).collect();
        mentions.retain(|mention| mention.var != shape.var());
        mentions
    };
    shapes.iter().flat_map(of_shape).collect()
}

/// The outer locals that an iteration of the nest names, with those that it needs to fetch its element.
pub fn locals_read(view: View, nest: &Nest) -> Vec<VarId> {
    let shapes: Vec<&Shape> = nest.loops.iter().map(|each| &each.shape).collect();
    let copied = shapes.iter().filter(|shape| shapes.len() > 1 || shape.counted().is_none());
    let headers = copied.flat_map(|shape| shape.header(view)).flat_map(|expr| view.outer_mentions(Node::Expr(expr)));
    let mut vars: Vec<VarId> =
        mentions_in(view, &shapes).into_iter().chain(headers).map(|mention| mention.var).collect();
    vars.retain(|&var| !nest.temporaries.iter().any(|temporary| temporary.array == var));
    vars.sort_unstable();
    vars.dedup();
    vars
}

fn assigned(mentions: &[Mention]) -> Vec<VarId> {
    let mut vars: Vec<_> =
        mentions.iter().filter(|mention| mention.assignment.is_some()).map(|mention| mention.var).collect();
    vars.sort_unstable();
    vars.dedup();
    vars
}

fn local_edge(scope: &Scope, shapes: &[&Shape], var: VarId, mentions: &[Mention]) -> Edge {
    let (view, flow, name) = (scope.view, scope.flow(), scope.view.unit[var].name);
    let writes = || mentions.iter().filter(|mention| mention.var == var).filter_map(|mention| mention.assignment);
    let is_in_header =
        |write| !shapes.iter().any(|shape| view.unit[shape.body].span.contains(view.unit.span(Node::Expr(write))));
    let is_read = writes().any(is_in_header) || shapes.iter().any(|shape| flow.is_live_into(view, shape.body, var));
    let write = scope.cause(writes().next().map_or(Node::Stmt(shapes[0].stmt), Node::Expr));
    let refusal = match is_read {
        true => Refusal::new(
            Reason::CarriedVariable,
            format!("{} carries `{name}` from one iteration to the next", scope.describe(&write)),
        )
        .noting(&write, "the next iteration needs this value"),
        false => Refusal::new(
            Reason::Unsupported,
            format!("a task cannot have its own `{name}`, or hand back the value of {}", scope.describe(&write)),
        )
        .advising("write out the variable's type, and assign it in statements of their own"),
    };
    Edge { kind: Kind::between(true, !is_read), place: Place::Local(var), distance: None, verdict: Err(refusal) }
}
