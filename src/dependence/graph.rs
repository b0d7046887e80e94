//! The dependence graph. Between statements an edge leads from the earlier to the later; in a nest, from one iteration to
//! a later one.

use crate::effects::summary::Access;
use crate::guard::{Guard, Verdict};
use crate::syntax::VarId;
use petgraph::graph::{DiGraph, NodeIndex};
use petgraph::visit::EdgeRef;

pub struct Graph<N> {
    graph: DiGraph<N, Edge>,
}

#[derive(Clone)]
pub struct Edge {
    pub kind: Kind,
    pub place: Place,
    /// How many iterations lie between its ends, where that is always the same.
    pub distance: Option<i128>,
    /// The guard under which it vanishes; or why it stays, with the causes.
    pub verdict: Verdict,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// A write, then a read.
    Flow,
    /// A read, then a write.
    Anti,
    /// Two writes.
    Output,
    /// One end may throw, and it shows whether the other has run.
    Exception,
    /// One end may jump past the other.
    Control,
    /// Input or output, a lock, or code that is not understood.
    Unknown,
}

#[derive(Clone)]
pub enum Place {
    Local(VarId),
    /// The access at the edge's start, and that at its end.
    Heap(Box<[Access; 2]>),
    /// Only the order matters.
    Nowhere,
}

/// How many edges are wanted.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Search {
    /// Those up to the first that no guard removes.
    UntilRefused,
    All,
}

impl Kind {
    pub fn between(first_writes: bool, second_writes: bool) -> Kind {
        match (first_writes, second_writes) {
            (true, true) => Kind::Output,
            (true, false) => Kind::Flow,
            (false, _) => Kind::Anti,
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Kind::Flow => "flow",
            Kind::Anti => "anti",
            Kind::Output => "output",
            Kind::Exception => "exception",
            Kind::Control => "control",
            Kind::Unknown => "unknown",
        }
    }
}

impl Edge {
    /// One that has no place. There is none for a plain yes.
    pub fn of_order(kind: Kind, verdict: Verdict) -> Option<Edge> {
        (!verdict.as_ref().is_ok_and(Guard::is_empty)).then_some(Edge {
            kind,
            place: Place::Nowhere,
            distance: None,
            verdict,
        })
    }

    pub fn accesses(&self) -> &[Access] {
        if let Place::Heap(both) = &self.place { both.as_slice() } else { &[] }
    }

    pub fn writes(&self) -> impl Iterator<Item = &Access> {
        self.accesses().iter().filter(|access| access.is_write)
    }
}

/// The guard under which all the edges vanish, or the first that stays.
pub fn verdict<'e>(edges: impl IntoIterator<Item = &'e Edge>) -> Verdict {
    edges.into_iter().try_fold(Guard::default(), |guard, edge| Ok(guard.and(edge.verdict.clone()?)))
}

impl<N> Graph<N> {
    pub fn new(nodes: impl IntoIterator<Item = N>) -> Graph<N> {
        let mut graph = DiGraph::new();
        for node in nodes {
            graph.add_node(node);
        }
        Graph { graph }
    }

    /// Nodes in a row, with the edges `between` each pair of positions that `matters`.
    pub fn in_sequence(
        nodes: Vec<N>,
        matters: impl Fn(usize, usize) -> bool,
        between: impl Fn(&N, &N) -> Vec<Edge>,
    ) -> Graph<N> {
        let count = nodes.len();
        let mut graph = Graph::new(nodes);
        for (earlier, later) in (0..count).flat_map(|later| (0..later).map(move |earlier| (earlier, later))) {
            let edges = matters(earlier, later).then(|| between(graph.node(earlier), graph.node(later)));
            edges.into_iter().flatten().for_each(|edge| graph.add(earlier, later, edge));
        }
        graph
    }

    pub fn add(&mut self, from: usize, to: usize, edge: Edge) {
        self.graph.add_edge(NodeIndex::new(from), NodeIndex::new(to), edge);
    }

    pub fn node(&self, position: usize) -> &N {
        &self.graph[NodeIndex::new(position)]
    }

    /// Each with the positions of its ends, in the order in which they were added.
    pub fn edges(&self) -> impl Iterator<Item = (usize, usize, &Edge)> {
        self.graph.edge_references().map(|edge| (edge.source().index(), edge.target().index(), edge.weight()))
    }

    /// May the node at `later` pass the one at `earlier`?
    pub fn verdict(&self, earlier: usize, later: usize) -> Verdict {
        let mut edges: Vec<_> = self.graph.edges_connecting(NodeIndex::new(earlier), NodeIndex::new(later)).collect();
        edges.sort_by_key(EdgeRef::id);
        verdict(edges.iter().map(|edge| edge.weight()))
    }

    /// May the node at `later` pass all of these?
    pub fn passes(&self, earlier: impl IntoIterator<Item = usize>, later: usize) -> Verdict {
        earlier.into_iter().try_fold(Guard::default(), |guard, each| Ok(guard.and(self.verdict(each, later)?)))
    }
}
