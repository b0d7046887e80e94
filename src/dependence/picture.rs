//! A method's dependence graph, with each edge named, for people to look at.

use super::Verdict;
use super::conflict::{self, Order};
use super::graph::Graph;
use super::guard::Guard;
use super::loops;
use super::scope::Scope;
use super::shape::{Shape, loop_in};
use super::statements::Step;
use crate::arith::path::{self, Path, Root};
use crate::effects::summary::{Access, Part, Summary};
use crate::effects::{Effects, Speculation};
use crate::flow::view::View;
use crate::report::Reason;
use crate::source::{FileId, Span};
use crate::syntax::{Node, StmtId};
use petgraph::visit::EdgeRef;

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
    /// The edge disappears when this holds.
    pub guard: Option<String>,
}

/// The graph of the statements directly in `body`.
pub fn picture(effects: &Effects, file: FileId, body: StmtId, is_relaxed: bool) -> Picture {
    let view = View::of(effects.program, file);
    let mut stmts = view.statements(body);
    let is_cut_off = stmts.len() > MAX_STATEMENTS;
    stmts.truncate(MAX_STATEMENTS);
    let mut picture =
        Picture { statements: stmts.iter().map(|&stmt| view.unit[stmt].span).collect(), edges: Vec::new(), is_cut_off };
    if stmts.is_empty() {
        return picture;
    }
    let mut scope = Scope::new(effects, file, stmts.iter().map(|&stmt| Node::Stmt(stmt)).collect(), is_relaxed);
    // A guard for two statements would stand just before them, where the earlier declarations are in scope.
    scope.hoisted =
        view.unit.vars.iter().map(|(var, _)| var).filter(|&var| view.is_declared_in(var, scope.span)).collect();
    let graph = Graph::of(&scope, &stmts, Speculation::LikelyClasses).graph;
    for edge in graph.edge_references() {
        let ends = (edge.source().index(), edge.target().index());
        picture.between(&scope, ends, (&graph[edge.source()], &graph[edge.target()]), edge.weight());
    }
    for (position, &stmt) in stmts.iter().enumerate().filter(|(_, stmt)| loop_in(view, **stmt).is_some()) {
        picture.across_iterations(Scope::new(effects, file, vec![Node::Stmt(stmt)], is_relaxed), position, stmt);
    }
    picture.edges.sort_by_key(|edge| (edge.from, edge.to));
    picture
}

impl Picture {
    fn add(&mut self, (from, to): (usize, usize), kind: &'static str, target: String, guard: Option<&Guard>) {
        let edge = Edge { from, to, kind, target, guard: guard.map(Guard::in_words) };
        if !self.edges.contains(&edge) {
            self.edges.push(edge);
        }
    }

    fn between(&mut self, scope: &Scope, ends: (usize, usize), (first, second): (&Step, &Step), verdict: &Verdict) {
        let (view, known) = (scope.view, self.edges.len());
        for used in &second.mentions {
            let is_declared = view.is_declared_in(used.var, view.unit.span(first.node));
            let earlier =
                first.mentions.iter().filter(|each| each.var == used.var).map(|each| each.assignment.is_some());
            if let Some(is_written) = earlier
                .chain(is_declared.then_some(true))
                .max()
                .filter(|&is_written| is_written || used.assignment.is_some())
            {
                self.add(ends, kind(is_written, used.assignment.is_some()), view.unit[used.var].name.to_string(), None);
            }
        }
        self.in_heap(scope, ends, (&first.summary, &second.summary), Order::Any);
        let is_settled = self.edges[known..].iter().any(|edge| edge.guard.is_none());
        match verdict {
            Ok(guard) if self.edges.len() == known => self.add(ends, "exception", String::new(), Some(guard)),
            Err(refusal) if !is_settled => match refusal.reason {
                Reason::MayThrow | Reason::MayNotEnd => self.add(ends, "exception", String::new(), None),
                Reason::EarlyExit => self.add(ends, "control", String::new(), None),
                reason => self.add(ends, "unknown", reason.code().to_owned(), None),
            },
            _ => {}
        }
    }

    fn in_heap(&mut self, scope: &Scope, ends: (usize, usize), (first, second): (&Summary, &Summary), order: Order) {
        let alone = |summary: &Summary, access: &Access| Summary {
            accesses: vec![access.clone()],
            assumptions: summary.assumptions.clone(),
            ..Summary::default()
        };
        for (a, b) in first.accesses.iter().flat_map(|a| second.accesses.iter().map(move |b| (a, b))) {
            let guard = conflict::independent(scope, &alone(first, a), &alone(second, b), order).ok();
            // Limits on overflow alone are not worth an edge.
            if guard.as_ref().is_some_and(|guard| {
                guard.tests.iter().all(|test| test.amounts().iter().any(|amount| amount.is_vague()))
            }) {
                continue;
            }
            let (one, other) = (name(scope, a), name(scope, b));
            self.add(
                ends,
                kind(a.is_write, b.is_write),
                if one == other { one } else { format!("{one}, {other}") },
                guard.as_ref(),
            );
        }
    }

    fn across_iterations(&mut self, mut scope: Scope, position: usize, stmt: StmtId) {
        let (view, ends) = (scope.view, (position, position));
        let analysed = Shape::of(view, stmt)
            .and_then(|shape| loops::analyse(&mut scope, &[shape], &[], Speculation::LikelyClasses));
        match analysed.as_deref() {
            Ok([each, ..]) => {
                let body = Node::Stmt(each.shape.body);
                let is_carried =
                    |&var: &_| var != each.shape.var() && each.flow.is_live_into(view, each.shape.body, var);
                for var in view.assigned_in(body).into_iter().filter(is_carried) {
                    self.add(ends, "flow", view.unit[var].name.to_string(), None);
                }
                self.in_heap(&scope, ends, (&each.summary, &each.summary), Order::Iterations(&each.space));
            }
            Ok([]) => {}
            Err(refusal) if refusal.reason == Reason::EarlyExit => self.add(ends, "control", String::new(), None),
            Err(refusal) => self.add(ends, "unknown", refusal.reason.code().to_owned(), None),
        }
    }
}

fn kind(first_writes: bool, second_writes: bool) -> &'static str {
    match (first_writes, second_writes) {
        (true, true) => "output",
        (true, false) => "flow",
        (false, _) => "anti",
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
        path::Step::Star(_) => ".*".to_owned(),
    });
    (root + &steps.collect::<String>()).trim_start_matches('.').to_owned()
}
