//! What the passes propose for one list of statements, and the one place from which code is emitted.

use super::fork::{ForkedLoop, ForkedStream, Recursion, StagedLoop, Tasks};
use super::fuse_loops::Fusion;
use super::plan::Plan;
use super::reorder::{gather, hoist::Hoist, sink::Sink};
use crate::flow::block::Block;
use crate::syntax::StmtId;

pub enum Rewrite<'e, 'p> {
    Sink(Sink<'e, 'p>),
    Hoist(Hoist<'e, 'p>),
    /// Only the moves that the fusion would need.
    Gather(Fusion<'e, 'p>),
    Fusion(Fusion<'e, 'p>),
    Tasks(Tasks),
    Recursion(Recursion<'e, 'p>),
    Loop(ForkedLoop<'e, 'p>),
    Staged(StagedLoop<'e, 'p>),
    Stream(ForkedStream<'e, 'p>),
}

#[derive(Default)]
pub struct Proposals<'e, 'p> {
    /// Of two that cover the same text, the earlier is the outer.
    pub rewrites: Vec<Rewrite<'e, 'p>>,
    claimed: Vec<StmtId>,
}

impl<'e, 'p> Proposals<'e, 'p> {
    /// The `claimed` statements must then stay where they are.
    pub fn add(&mut self, rewrite: Rewrite<'e, 'p>, claimed: &[StmtId]) {
        self.rewrites.push(rewrite);
        self.claimed.extend(claimed);
    }

    pub fn is_claimed(&self, stmt: StmtId) -> bool {
        self.claimed.contains(&stmt)
    }

    pub fn emit(self, plan: &mut Plan<'e, 'p>, block: &Block) {
        for rewrite in self.rewrites {
            match rewrite {
                Rewrite::Sink(sink) => sink.emit(plan, block),
                Rewrite::Hoist(hoist) => hoist.emit(plan),
                Rewrite::Gather(fusion) => gather::emit(plan, block, &fusion),
                Rewrite::Fusion(fusion) => fusion.emit(plan, block),
                Rewrite::Tasks(tasks) => tasks.emit(plan, block),
                Rewrite::Recursion(recursion) => recursion.emit(plan),
                Rewrite::Loop(forked) => forked.emit(plan),
                Rewrite::Staged(staged) => staged.emit(plan),
                Rewrite::Stream(stream) => stream.emit(plan),
            }
        }
    }
}
