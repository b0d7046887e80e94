//! A method's dependence graph, with each edge named, for people to look at.

use super::graph::{self, Graph, Kind, Place, Search};
use super::{carried, loops, statements};
use crate::arith::path::{self, Path, Root};
use crate::effects::summary::{Access, Part};
use crate::effects::{Piece, Speculation};
use crate::guard::scope::Scope;
use crate::guard::{FileContext, Guard};
use crate::nest::Nest;
use crate::nest::shape::{Shape, loop_in};
use crate::report::Reason;
use crate::source::Span;
use crate::syntax::{Node, StmtId};

/// Every pair of statements is asked about, so a longer method is cut off here.
pub const MAX_STATEMENTS: usize = 400;

pub struct Picture {
    pub statements: Vec<Span>,
    pub edges: Vec<Edge>,
    pub is_cut_off: bool,
}

#[derive(PartialEq)]
pub struct Edge {
    pub from: usize,
    /// The same as `from` for a dependence between the iterations of a loop.
    pub to: usize,
    /// `flow`, `anti`, `output`, `exception`, `control` or `unknown`.
    pub kind: &'static str,
    pub target: String,
    /// How many iterations lie between its ends, where that is always the same.
    pub distance: Option<i128>,
    /// The edge disappears when this holds.
    pub guard: Option<String>,
}

/// The graph of the statements directly in `body`.
pub fn picture(cx: &FileContext, body: StmtId) -> Picture {
    let view = cx.view;
    let mut stmts = view.statements(body);
    let is_cut_off = stmts.len() > MAX_STATEMENTS;
    stmts.truncate(MAX_STATEMENTS);
    let mut picture =
        Picture { statements: stmts.iter().map(|&stmt| view.unit[stmt].span).collect(), edges: Vec::new(), is_cut_off };
    if stmts.is_empty() {
        return picture;
    }
    let mut scope = cx.scope(stmts.iter().map(|&stmt| Node::Stmt(stmt)).collect());
    // A guard for two statements would stand just before them, where the earlier declarations are in scope.
    scope.hoisted =
        view.unit.vars.iter().map(|(var, _)| var).filter(|&var| view.is_declared_in(var, scope.span)).collect();
    let pieces: Vec<_> = stmts.iter().map(|&stmt| Piece::Stmt(stmt)).collect();
    let steps = statements::analyse(&scope, &pieces, Speculation::LikelyClasses);
    let graph = Graph::in_sequence(steps, |_, _| true, |a, b| statements::edges(&scope, a, b, Search::All));
    for pair in graph.edges().collect::<Vec<_>>().chunk_by(|a, b| (a.0, a.1) == (b.0, b.1)) {
        picture.add(&scope, (pair[0].0, pair[0].1), pair.iter().map(|each| each.2));
    }
    for (position, &stmt) in stmts.iter().enumerate().filter(|(_, stmt)| loop_in(view, **stmt).is_some()) {
        let mut scope = cx.scope(vec![Node::Stmt(stmt)]);
        let edges = carried_by(&mut scope, stmt);
        picture.add(&scope, (position, position), edges.iter());
    }
    picture.edges.sort_by_key(|edge| (edge.from, edge.to));
    picture
}

fn carried_by(scope: &mut Scope, stmt: StmtId) -> Vec<graph::Edge> {
    match Shape::of(scope, stmt).and_then(|shape| loops::analyse(scope, &[shape], &[], Speculation::LikelyClasses)) {
        Ok(mut loops) => {
            let nest = Nest::of(loops.remove(0));
            let graph = carried::graph(scope, &nest, &nest.summary(), &carried::Removed::default(), Search::All);
            graph.edges().map(|each| each.2.clone()).collect()
        }
        Err(refusal) => {
            let kind = if refusal.reason == Reason::EarlyExit { Kind::Control } else { Kind::Unknown };
            Vec::from_iter(graph::Edge::of_order(kind, Err(refusal)))
        }
    }
}

impl Picture {
    /// Adds the edges between two statements. One with no place is shown only where it says more than the others.
    fn add<'e>(&mut self, scope: &Scope, (from, to): (usize, usize), edges: impl Iterator<Item = &'e graph::Edge>) {
        // Limits on overflow alone are not worth an edge.
        let is_limit =
            |guard: &Guard| guard.tests.iter().all(|test| test.amounts().iter().any(|amount| amount.is_vague()));
        let mut edges: Vec<_> = edges.filter(|edge| !edge.verdict.as_ref().is_ok_and(is_limit)).collect();
        edges.sort_by_key(|edge| (matches!(edge.place, Place::Nowhere), edge.verdict.is_ok()));
        let known = self.edges.len();
        for edge in edges {
            let target = match (&edge.place, &edge.verdict) {
                (Place::Local(var), _) => scope.view.unit[*var].name.to_string(),
                (Place::Heap(both), _) => match [name(scope, &both[0]), name(scope, &both[1])] {
                    [one, other] if one == other => one,
                    names => names.join(", "),
                },
                (_, verdict) if self.edges[known..].iter().any(|shown| shown.guard.is_none() || verdict.is_ok()) => {
                    continue;
                }
                (_, Err(refusal)) if edge.kind == Kind::Unknown => refusal.reason.code().to_owned(),
                _ => String::new(),
            };
            let guard = edge.verdict.as_ref().ok().map(Guard::in_words);
            let shown = Edge { from, to, kind: edge.kind.name(), target, distance: edge.distance, guard };
            if !self.edges[known..].contains(&shown) {
                self.edges.push(shown);
            }
        }
    }
}

/// As in `this.rows[][]`.
fn name(scope: &Scope, access: &Access) -> String {
    let object = object_name(scope, &access.object);
    match &access.part {
        Part::Field(field) if access.object.root == Root::Statics && access.object.steps().is_empty() => {
            scope.program.field(*field).name.to_string()
        }
        Part::Field(field) => format!("{object}.{}", scope.program.field(*field).name),
        Part::Elements(..) => format!("{object}[]"),
        Part::Instance(_) | Part::Declared(_) => object,
    }
}

fn object_name(scope: &Scope, path: &Path) -> String {
    let root = match path.root {
        Root::This => "this".to_owned(),
        Root::Outer(class) => format!("{}.this", scope.program.class(class).simple_name),
        Root::Local(var) => scope.view.unit[var].name.to_string(),
        Root::Statics => String::new(),
        _ => "any".to_owned(),
    };
    let steps = path.steps().iter().map(|step| match step {
        path::Step::Field(field) | path::Step::Current(field) => format!(".{}", scope.program.field(*field).name),
        path::Step::Element(_) => "[]".to_owned(),
        path::Step::Key => ".key".to_owned(),
        path::Step::Star(_) => ".*".to_owned(),
    });
    (root + &steps.collect::<String>()).trim_start_matches('.').to_owned()
}
