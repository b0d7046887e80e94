//! What the text of one method shows: its control flow, and what happens to its locals. Nothing here follows a call or
//! looks into the heap.

pub mod assignment;
pub mod block;
pub mod constants;
pub mod delays;
pub mod graph;
pub mod induction;
pub mod liveness;
pub mod marks;
mod merging;
pub mod pipelines;
pub mod update;
pub mod view;

use crate::resolve::Program;
use crate::source::FileId;
use crate::syntax::Node;
use graph::FlowGraph;
use marks::Marks;
use rustc_hash::FxHashMap;
use std::sync::{Arc, OnceLock, PoisonError, RwLock};
use view::View;

/// The marks and flow graphs of a program, each made on first use. Shared between threads.
pub struct Flows<'p> {
    program: &'p Program,
    marks: Vec<OnceLock<Marks>>,
    graphs: RwLock<FxHashMap<(FileId, Node), Arc<FlowGraph>>>,
}

impl<'p> Flows<'p> {
    pub fn new(program: &'p Program) -> Flows<'p> {
        Flows { program, marks: program.files().iter().map(|_| OnceLock::new()).collect(), graphs: RwLock::default() }
    }

    pub fn marks(&self, file: FileId) -> &Marks {
        self.marks[file.0 as usize].get_or_init(|| Marks::of(self.program.unit(file)))
    }

    /// The graph of a method, lambda, field or initialiser block.
    pub fn graph(&self, file: FileId, frame: Node) -> Arc<FlowGraph> {
        if let Some(known) = self.graphs.read().unwrap_or_else(PoisonError::into_inner).get(&(file, frame)) {
            return known.clone();
        }
        let graph = Arc::new(FlowGraph::of(View::of(self.program, file), self.marks(file), frame));
        self.graphs.write().unwrap_or_else(PoisonError::into_inner).entry((file, frame)).or_insert(graph).clone()
    }
}

#[cfg(test)]
mod sample {
    use super::*;
    use crate::syntax::{StmtId, StmtKind, VarId};

    pub struct Sample;

    impl Sample {
        /// Asks about the statement labelled `here` and the local `x`, in a method with this body.
        pub fn ask<T>(body: &str, ask: impl Fn(&FlowGraph, View, StmtId, VarId) -> T) -> T {
            let members = "static final boolean OFF = false; static final String S = \"s\"; static void use(int v) {}";
            let text = format!("class A {{ {members} void f(boolean c, int n, int[] a) {{ {body} }} }}");
            let program = Program::from_sources(&[("A.java", &text)]);
            let view = View::of(&program, FileId(0));
            let is_marked = |kind: &StmtKind| matches!(kind, StmtKind::Labeled { label, .. } if label == "here");
            let stmt = view.unit.stmts.iter().find(|(_, stmt)| is_marked(&stmt.kind)).unwrap().0;
            let var = view.unit.vars.iter().find(|(_, var)| var.name == "x").unwrap().0;
            ask(&Flows::new(&program).graph(view.file, view.frame(Node::Stmt(stmt))), view, stmt, var)
        }
    }
}
