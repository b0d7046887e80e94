//! The dependence graph of a run of statements.

use super::Verdict;
use super::guard::Guard;
use super::scope::Scope;
use super::statements::{self, Step};
use crate::effects::{Piece, Speculation};
use crate::syntax::StmtId;
use petgraph::graph::{DiGraph, NodeIndex};

/// A node for each statement, in order. An edge goes from an earlier statement to a later one that may pass it only
/// under a guard, or not at all.
pub struct Graph {
    pub graph: DiGraph<Step, Verdict>,
}

impl Graph {
    pub fn of(scope: &Scope, stmts: &[StmtId], speculation: Speculation) -> Graph {
        let pieces: Vec<_> = stmts.iter().map(|&stmt| Piece::Stmt(stmt)).collect();
        Graph::with(
            statements::analyse(scope, &pieces, speculation),
            |_, _| true,
            |a, b| statements::commute(scope, a, b),
        )
    }

    /// Asks `question` of each pair of positions that `matters`.
    pub fn with(
        steps: Vec<Step>,
        matters: impl Fn(usize, usize) -> bool,
        question: impl Fn(&Step, &Step) -> Verdict,
    ) -> Graph {
        let mut graph = DiGraph::new();
        let nodes: Vec<_> = steps.into_iter().map(|step| graph.add_node(step)).collect();
        for (n, &later) in nodes.iter().enumerate() {
            for &earlier in nodes[..n].iter().filter(|earlier| matters(earlier.index(), n)) {
                let verdict = question(&graph[earlier], &graph[later]);
                if !verdict.as_ref().is_ok_and(Guard::is_empty) {
                    graph.add_edge(earlier, later, verdict);
                }
            }
        }
        Graph { graph }
    }

    pub fn step(&self, position: usize) -> &Step {
        &self.graph[NodeIndex::new(position)]
    }

    /// May the statement at `later` pass the one at `earlier`?
    pub fn verdict(&self, earlier: usize, later: usize) -> Verdict {
        let edge = self.graph.find_edge(NodeIndex::new(earlier), NodeIndex::new(later));
        edge.map_or_else(|| Ok(Guard::default()), |edge| self.graph[edge].clone())
    }

    /// May the statement at `later` pass all of these?
    pub fn passes(&self, earlier: impl IntoIterator<Item = usize>, later: usize) -> Verdict {
        earlier.into_iter().try_fold(Guard::default(), |guard, each| Ok(guard.and(self.verdict(each, later)?)))
    }
}
