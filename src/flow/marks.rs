//! The marks that tell the passes what to leave alone and what to fork.

use crate::source::Span;
use crate::syntax::{Annotated, Annotation, AnnotationArgument, ImportKind, Node, StmtId, StmtKind, Unit};
use rustc_hash::FxHashSet;

/// Stands before every statement and member that Plait writes.
pub const GENERATED: &str = "/*@Keep(\"generated\")*/";

/// In the name of a generated method that holds a recursive method's original text, or leads to it.
pub const PLAIN_COPY: &str = "$plain";

/// The marks of one file.
#[derive(Default)]
pub struct Marks {
    kept: FxHashSet<Annotated>,
    generated: FxHashSet<Annotated>,
    /// Where each generated statement starts, in order.
    generated_starts: Vec<u32>,
    forked: FxHashSet<Annotated>,
    open: FxHashSet<Annotated>,
}

impl Marks {
    pub fn of(unit: &Unit) -> Marks {
        let mut marks = Marks::default();
        for annotation in &unit.annotations {
            if is_named(unit, annotation, "Fork") {
                marks.forked.insert(annotation.on);
            } else if is_named(unit, annotation, "Open") {
                marks.open.insert(annotation.on);
            } else if is_named(unit, annotation, "Keep") {
                marks.kept.insert(annotation.on);
                if matches!(&annotation.argument, AnnotationArgument::Text(text) if text == "generated") {
                    marks.generated.insert(annotation.on);
                    marks
                        .generated_starts
                        .extend(matches!(annotation.on, Annotated::Stmt(_)).then_some(annotation.span.start));
                    marks.generated.extend(label_after(unit, annotation).map(Annotated::Stmt));
                }
            }
        }
        marks.kept.extend(unit.lombok.untouchable().filter_map(|member| match member {
            Node::Class(class) => Some(Annotated::Class(class)),
            Node::Method(method) => Some(Annotated::Method(method)),
            Node::Field(field) => Some(Annotated::Field(field)),
            Node::Stmt(initialiser) => Some(Annotated::Stmt(initialiser)),
            Node::Expr(_) => None,
        }));
        marks.generated_starts.sort_unstable();
        marks
    }

    pub fn is_kept(&self, on: Annotated) -> bool {
        self.kept.contains(&on)
    }

    pub fn is_generated(&self, on: Annotated) -> bool {
        self.generated.contains(&on)
    }

    pub fn holds_generated_statement(&self, span: Span) -> bool {
        let next = self.generated_starts.partition_point(|&start| start < span.start);
        self.generated_starts.get(next).is_some_and(|&start| start < span.end)
    }

    pub fn has_open(&self) -> bool {
        !self.open.is_empty()
    }

    pub fn is_open(&self, on: Annotated) -> bool {
        self.open.contains(&on)
    }

    pub fn is_forked(&self, stmt: StmtId) -> bool {
        self.forked.contains(&Annotated::Stmt(stmt))
    }

    /// Walks all but what Plait wrote. The plain copy of a forked recursion is walked, since the method itself no longer has that text.
    pub fn walk_original(&self, unit: &Unit, root: Node, visit: &mut dyn FnMut(Node) -> bool) {
        unit.walk(root, &mut |node| match node {
            Node::Stmt(stmt) => match self.fallback(unit, stmt) {
                Some(fallback) => {
                    fallback.iter().for_each(|&inner| self.walk_original(unit, Node::Stmt(inner), visit));
                    false
                }
                None => visit(node),
            },
            Node::Method(method) if unit[method].name.as_str().contains(PLAIN_COPY) => visit(node),
            _ => !self.is_generated_member(node) && visit(node),
        });
    }

    pub fn is_generated_member(&self, node: Node) -> bool {
        match node {
            Node::Method(method) => self.is_generated(Annotated::Method(method)),
            Node::Field(field) => self.is_generated(Annotated::Field(field)),
            Node::Class(class) => self.is_generated(Annotated::Class(class)),
            Node::Stmt(_) | Node::Expr(_) => false,
        }
    }

    /// For a statement that Plait wrote, the fallback inside it. It does the same as the whole, so analyses read only
    /// that: the `else` of a guard, or what follows the attempt in a labelled block. A block that starts by declaring a
    /// run also ends that run, in its last statement or in a `finally`.
    pub fn fallback<'u>(&self, unit: &'u Unit, stmt: StmtId) -> Option<&'u [StmtId]> {
        if self.generated.is_empty() || !self.is_generated(Annotated::Stmt(stmt)) {
            return None;
        }
        let is_run = |first: StmtId| matches!(unit[first].kind, StmtKind::Local(_));
        match &unit[stmt].kind {
            StmtKind::If { otherwise, .. } => Some(otherwise.as_slice()),
            StmtKind::Block(stmts) => match **stmts {
                [run, choice] if is_run(run) => match unit[choice].kind {
                    StmtKind::If { otherwise: None, .. } => Some(&[]),
                    StmtKind::If { otherwise: Some(timed), .. } => match &unit[timed].kind {
                        StmtKind::Try(timed) => Some(std::slice::from_ref(&timed.body)),
                        _ => None,
                    },
                    _ => None,
                },
                _ => None,
            },
            StmtKind::Try(attempt) => match &unit[attempt.body].kind {
                StmtKind::Block(stmts) => match &unit[*stmts.first()?].kind {
                    StmtKind::If { otherwise, .. } => Some(otherwise.as_slice()),
                    _ => None,
                },
                _ => None,
            },
            StmtKind::Labeled { body, .. } => match &unit[*body].kind {
                StmtKind::Block(stmts) if is_run(*stmts.first()?) => stmts.get(2..stmts.len() - 1),
                StmtKind::Block(stmts) => stmts.get(1..),
                _ => None,
            },
            _ => None,
        }
    }
}

/// The labelled statement that follows a comment. The comment itself stands on the statement inside the label.
fn label_after(unit: &Unit, annotation: &Annotation) -> Option<StmtId> {
    let Annotated::Stmt(inner) = annotation.on else { return None };
    let Some(Node::Stmt(outer)) = unit[inner].parent else { return None };
    (unit[outer].span.start >= annotation.span.end).then_some(outer)
}

/// Whether this is Plait's annotation of that name, as a comment, in full, or imported.
pub fn is_named(unit: &Unit, annotation: &Annotation, name: &str) -> bool {
    annotation.name == ["plait", "annotation", name]
        || (annotation.name == [name] && (annotation.is_comment || imports(unit, name)))
}

/// Whether the simple name means Plait's annotation in this file.
pub fn imports(unit: &Unit, name: &str) -> bool {
    let mut single = unit.imports.iter().filter(|import| import.kind == ImportKind::Single);
    match single.find(|import| import.path.last().is_some_and(|last| last == name)) {
        Some(import) => import.path == ["plait", "annotation", name],
        None => unit
            .imports
            .iter()
            .any(|import| import.kind == ImportKind::OnDemand && import.path == ["plait", "annotation"]),
    }
}
