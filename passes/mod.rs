//! The passes, and the table that runs them.
//!
//! Every list of statements is offered to each pass in turn, outer lists first. A pass records sites and edits in the
//! file's [`Plan`]; nothing is printed until all have run.

mod block;
mod copying;
mod cost;
mod fork;
mod fuse_loops;
mod group;
mod plan;
mod reorder;
mod size;
pub mod summaries;

pub use plan::{Plan, Planned};

use crate::effects::Effects;
use crate::options::{Options, Pass};
use crate::report::{Diagnostic, Site};
use crate::source::{FileId, Span};
use crate::syntax::{Annotated, ExprKind, Node, StmtId, StmtKind, Switch};
use block::Block;

type Run = for<'e, 'p> fn(&mut Plan<'e, 'p>, &mut Block<'e, 'p>);

const PASSES: [(Pass, Run); 3] =
    [(Pass::Reorder, reorder::run), (Pass::FuseLoops, fuse_loops::run), (Pass::Fork, fork::run)];

/// What the passes made of one file.
#[derive(Default)]
pub struct Rewritten {
    /// Sorted and disjoint. Text outside them does not change.
    pub edits: Vec<(Span, String)>,
    pub sites: Vec<Site>,
    pub warnings: Vec<Diagnostic>,
    /// The package in which the new code expects the run-time support, if it calls it.
    pub runtime_package: Option<String>,
}

pub fn plan(effects: &Effects, file: FileId, options: &Options) -> Planned {
    let mut plan = Plan::new(effects, file, options);
    for &class in &plan.view.unit.top_level {
        visit(&mut plan, Node::Class(class));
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
    if !matches!(node, Node::Expr(_)) && plan.refuse_cold(node).is_err() {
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
    if let (Node::Method(method), true) = (node, plan.runs(Pass::Fork)) {
        fork::recursion(plan, method);
    }
    // The statements of a `/*@Fork*/` block are meant to stay apart.
    let only_forks = plan.runs(Pass::Fork) && fork::is_requested(plan, node);
    for (stmts, is_list) in statement_lists(plan, node) {
        let mut block = Block::new(node, stmts, is_list);
        for (pass, run) in PASSES {
            if plan.runs(pass) && (pass == Pass::Fork || !only_forks) {
                run(plan, &mut block);
            }
        }
        fuse_loops::finish(plan, block);
    }
    unit.children(node, &mut |child| visit(plan, child));
}

/// The statements directly under a node, each list with whether more statements could stand beside them.
fn statement_lists(plan: &Plan, node: Node) -> Vec<(Vec<StmtId>, bool)> {
    let unit = plan.view.unit;
    let arms = |switch: &Switch| switch.arms.iter().map(|arm| (arm.body.clone(), !arm.is_arrow)).collect();
    let alone = |stmts: &[StmtId]| {
        let bare = stmts.iter().filter(|&&stmt| !matches!(unit[stmt].kind, StmtKind::Block(_)));
        bare.map(|&stmt| (vec![stmt], false)).collect()
    };
    match node {
        Node::Stmt(stmt) => match &unit[stmt].kind {
            StmtKind::Block(stmts) if !stmts.is_empty() => vec![(stmts.clone(), true)],
            StmtKind::Switch(switch) => arms(switch),
            StmtKind::If { then, otherwise, .. } => alone(&[std::slice::from_ref(then), otherwise.as_slice()].concat()),
            StmtKind::For { body, .. }
            | StmtKind::ForEach { body, .. }
            | StmtKind::While { body, .. }
            | StmtKind::DoWhile { body, .. } => alone(&[*body]),
            _ => Vec::new(),
        },
        Node::Expr(expr) => match &unit[expr].kind {
            ExprKind::Switch(switch) => arms(switch),
            _ => Vec::new(),
        },
        _ => Vec::new(),
    }
}
