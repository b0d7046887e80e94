//! The passes, and the table that runs them.
//!
//! Every list of statements is offered to each step in turn, outer lists first. A step asks the analyses what is legal and
//! the cost model what pays, and proposes a [`Rewrite`]. Code is emitted once all steps have seen the list, and nothing is
//! printed until the whole file is done.

mod fork;
mod fuse_loops;
mod plan;
mod proposals;
mod reorder;
mod size;

pub use plan::Planned;

use crate::export::hopes::Editable;
use crate::flow::block::Block;
use crate::options::Pass;
use crate::report::{Diagnostic, Site};
use crate::source::{FileId, Span};
use crate::syntax::{Annotated, Node};
use plan::Plan;
use proposals::{Proposals, Rewrite};

type Step = for<'e, 'p> fn(&mut Plan<'e, 'p>, &Block, &mut Proposals<'e, 'p>);

/// A step leaves alone the statements that an earlier one has claimed.
const STEPS: [(Pass, Step); 8] = [
    (Pass::Fork, fork::recursion),
    (Pass::Reorder, reorder::sink::propose),
    (Pass::Reorder, reorder::hoist::propose),
    (Pass::Reorder, reorder::gather::propose),
    (Pass::FuseLoops, fuse_loops::propose),
    (Pass::Fork, fork::statements),
    (Pass::Fork, fork::loops),
    (Pass::Fork, fork::streams),
];

/// What the passes made of one file.
#[derive(Default)]
pub struct Rewritten {
    /// Sorted and disjoint. Text outside them does not change.
    pub edits: Vec<(Span, String)>,
    pub sites: Vec<Site>,
    pub warnings: Vec<Diagnostic>,
    /// The package in which the new code expects the run-time support, if it calls it.
    pub runtime_package: Option<String>,
    /// Rewrites in other files may be wrong without these edits.
    pub is_relied_on: bool,
}

pub fn plan(editable: &Editable, file: FileId) -> Planned {
    let mut plan = Plan::new(editable, file);
    // A summary from an earlier run must be kept true, and a hope enforced, also in a file that no profile has seen.
    if editable.options.profile.as_ref().is_none_or(|profile| profile.concerns(file)) {
        for &class in &plan.view.unit.top_level {
            visit(&mut plan, Node::Class(class));
        }
    }
    plan.finish()
}

fn visit(plan: &mut Plan, node: Node) {
    let unit = plan.view.unit;
    let kept = match node {
        Node::Class(class) => Annotated::Class(class),
        Node::Method(method) => Annotated::Method(method),
        Node::Field(field) => Annotated::Field(field),
        Node::Stmt(stmt) => Annotated::Stmt(stmt),
        Node::Expr(_) => Annotated::Nothing,
    };
    let is_rewritten_later =
        matches!(node, Node::Class(class) if plan.program.class(plan.view.typed.class(class)).is_generated_into);
    if is_rewritten_later || (kept != Annotated::Nothing && plan.marks.is_kept(kept)) {
        return;
    }
    if !matches!(node, Node::Expr(_)) && (plan.refuse_cold(node).is_err() || plan.covered.contains(&unit.span(node))) {
        return;
    }
    let is_member = matches!(unit.parent(node), Some(Node::Class(_)));
    // A rewrite changes what is known of the code around it, and how large its method is. So the verdicts of a second
    // run could differ, and it asks for none.
    if is_member && !matches!(node, Node::Class(_)) && plan.marks.holds_generated_statement(unit.span(node)) {
        return;
    }
    if is_member && !unit.ancestors(node).any(|outer| matches!(outer, Node::Stmt(_) | Node::Expr(_))) {
        plan.names.forget_given();
    }
    // The statements of a `/*@Fork*/` block are meant to stay apart.
    let only_forks = plan.runs(Pass::Fork) && fork::is_requested(plan, node);
    for block in Block::under(plan.view, node) {
        let mut proposals = Proposals::default();
        for (pass, step) in STEPS {
            if plan.runs(pass) && (pass == Pass::Fork || !only_forks) {
                step(plan, &block, &mut proposals);
            }
        }
        proposals.emit(plan, &block);
    }
    unit.children(node, &mut |child| visit(plan, child));
}
