//! The effects of a whole program, computed on demand.

use super::annotations::{self, Annotations, Bound};
use super::call_graph::Solver;
use super::exported::imported::Imported;
use super::exported::words::is_link;
use super::hopes::Hope;
use super::infer::{self, Callees, Depth};
use super::initialisers::Initialiser;
use super::summary::Summary;
use super::trace::{Level, Trace, Watched};
use crate::escape::Sharing;
use crate::flow::marks::Marks;
use crate::flow::view::View;
use crate::recursion::Invariants;
use crate::resolve::{ClassId, MethodId, Program, Type};
use crate::source::{FileId, Span};
use crate::syntax::{ExprId, Node, StmtId, VarId};
use rustc_hash::FxHashMap;
use std::sync::{Arc, OnceLock, PoisonError, RwLock};

/// Shared between threads. No answer depends on the order of the questions.
pub struct Effects<'p> {
    pub program: &'p Program,
    pub sharing: Arc<Sharing<'p>>,
    annotations: Arc<annotations::Known>,
    pub(super) reading: Reading,
    /// For the [hopeful](super::hopes) reading, the plain one.
    pub(super) plain: Option<Arc<Effects<'p>>>,
    pub(super) invariants: Invariants<'p>,
    pub(super) imported: Imported,
    pub(super) switched_enums: Vec<OnceLock<Vec<(Span, Type)>>>,

    pub(super) methods: RwLock<FxHashMap<MethodId, Arc<Summary>>>,
    deep_methods: RwLock<FxHashMap<OnReceiver, Arc<Summary>>>,
    pub(super) looping: RwLock<FxHashMap<(MethodId, u8), bool>>,
    pub(super) initialisers: RwLock<FxHashMap<ClassId, Arc<Initialiser>>>,
}

/// A method, and the class of its receiver where that is known.
type OnReceiver = (MethodId, Option<Type>);

/// What a call of a method with a bound counts as.
pub(super) enum Reading {
    /// Its body, or where that is not known a `total` bound, once the annotations have been checked.
    Inferred,
    /// The same before the check, for the check of `total` itself.
    TrustingTotals,
    /// Its body, with nothing assumed of its arithmetic. For the summaries that classes carry.
    Exported,
    /// Its bound.
    Declared(Assumed),
}

/// Bounds for methods that have none written.
#[derive(Default)]
pub struct Assumed {
    pub bounds: FxHashMap<MethodId, Arc<Bound>>,
    /// They count also where the callee is known, as written ones do.
    pub replace_bodies: bool,
}

/// A part of a method whose effects are wanted.
#[derive(Clone, Copy, Debug)]
pub enum Piece {
    Stmt(StmtId),
    Expr(ExprId),
    /// One iteration of a counted loop.
    Iteration(StmtId),
    /// Statements of one list, from the first to the last.
    Run(StmtId, StmtId),
}

/// What a walk of some pieces takes as it comes.
#[derive(Clone, Default)]
pub struct Given {
    /// Code that counts as having no effect, and any result.
    pub nodes: Vec<Node>,
    /// Locals that no guard can test beforehand, as each iteration has its own value.
    pub varying: Vec<VarId>,
    /// In the hopeful reading, any branch of a callee that writes a field is taken to be rare.
    pub seldom_writes: bool,
    /// Such branches that are known already, and so are not entered at all.
    pub avoided: Vec<Hope>,
}

/// Whether inference may assume the class of a receiver, for a guard to test.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Speculation {
    None,
    LikelyClasses,
    /// The same, but a call that subclasses are likely to answer stays open.
    OpenHooks,
    /// Likely classes, and the walk goes on past unknown code, to find what else stands in the way.
    Survey,
}

impl Piece {
    pub fn node(self) -> Node {
        match self {
            Piece::Stmt(stmt) | Piece::Iteration(stmt) | Piece::Run(stmt, _) => Node::Stmt(stmt),
            Piece::Expr(expr) => Node::Expr(expr),
        }
    }

    /// One for each statement of a run.
    pub fn nodes(self, view: View) -> Vec<Node> {
        match self {
            Piece::Run(first, last) => view.run(first, last).into_iter().map(Node::Stmt).collect(),
            _ => vec![self.node()],
        }
    }
}

impl<'p> Effects<'p> {
    pub fn new(program: &'p Program) -> Effects<'p> {
        Effects::with(program, Arc::new(Sharing::new(program)), Arc::default(), Reading::Inferred)
    }

    /// The same analysis, with each call of a method that has a bound counted as that bound.
    pub fn as_declared(&self, assumed: Assumed) -> Effects<'p> {
        Effects::with(self.program, self.sharing.clone(), self.annotations.clone(), Reading::Declared(assumed))
    }

    /// The same analysis, for summaries that must hold on every input and with any version of the class path.
    pub fn exporting(&self) -> Effects<'p> {
        Effects::with(self.program, self.sharing.clone(), self.annotations.clone(), Reading::Exported)
    }

    /// The same analysis, leaving out what is [unlikely](super::hopes) to happen.
    pub fn hoping(self: &Arc<Self>) -> Effects<'p> {
        let same = Effects::with(self.program, self.sharing.clone(), self.annotations.clone(), Reading::Inferred);
        Effects { plain: Some(self.clone()), ..same }
    }

    pub fn is_hopeful(&self) -> bool {
        self.plain.is_some()
    }

    /// The reading that hopes for nothing.
    pub fn plain(&self) -> &Effects<'p> {
        self.plain.as_deref().unwrap_or(self)
    }

    pub fn trusting_totals(&self) -> Effects<'p> {
        Effects::with(self.program, self.sharing.clone(), self.annotations.clone(), Reading::TrustingTotals)
    }

    pub fn annotations(&self) -> Annotations<'_> {
        Annotations::new(self.program, &self.sharing, &self.annotations)
    }

    fn with(
        program: &'p Program,
        sharing: Arc<Sharing<'p>>,
        annotations: Arc<annotations::Known>,
        reading: Reading,
    ) -> Self {
        Effects {
            program,
            sharing,
            annotations,
            reading,
            plain: None,
            invariants: Invariants::new(program),
            imported: Imported::default(),
            switched_enums: program.files().iter().map(|_| OnceLock::new()).collect(),
            methods: RwLock::default(),
            deep_methods: RwLock::default(),
            looping: RwLock::default(),
            initialisers: RwLock::default(),
        }
    }

    pub fn marks(&self, file: FileId) -> &Marks {
        self.sharing.flows.marks(file)
    }

    /// The least summary of the method's own body. Every call that an unseen override could answer is an open call.
    pub fn of_method(&self, method: MethodId) -> Arc<Summary> {
        Solver::new(self).summary(method).0
    }

    /// Like [`Effects::of_method`], but a call on an object whose class is known, as a new one's is, is followed.
    pub fn of_method_in_depth(&self, method: MethodId) -> Summary {
        infer::of_method(self, &mut Solver::new(self), method, Depth::Deep(Speculation::None))
    }

    /// The same for a receiver of exactly this class, remembered.
    pub(super) fn of_method_on(&self, method: MethodId, exact: Option<Type>) -> Arc<Summary> {
        if let Some(known) = self.deep_methods.read().unwrap_or_else(PoisonError::into_inner).get(&(method, exact)) {
            return known.clone();
        }
        let summary =
            Arc::new(infer::of_method_on(self, &mut Solver::new(self), method, Depth::Deep(Speculation::None), exact));
        self.deep_methods.write().unwrap_or_else(PoisonError::into_inner).insert((method, exact), summary.clone());
        summary
    }

    /// The body of a lambda or method reference, in terms of its parameters, captured locals and enclosing instance.
    pub fn of_lambda(&self, file: FileId, lambda: ExprId) -> Summary {
        infer::of_lambda(self, &mut Solver::new(self), file, lambda)
    }

    /// Follows one iteration of a counted loop through its callees.
    pub fn trace(&self, file: FileId, piece: Piece, speculation: Speculation, watched: &[Watched]) -> Option<Trace> {
        // Unknown code leaves no trace, so there is no use in going past it.
        let speculation = if speculation == Speculation::Survey { Speculation::LikelyClasses } else { speculation };
        infer::trace(self, &mut Solver::new(self), (file, piece), speculation, watched)
    }

    pub fn of_level(&self, method: MethodId) -> Option<Level> {
        infer::of_level(self, &mut Solver::new(self), method)
    }

    /// One summary for each piece of one method, all in terms of the state before the first. They stay true in any
    /// order and interleaving of the pieces.
    pub fn of_pieces(&self, file: FileId, pieces: &[Piece], speculation: Speculation) -> Vec<Summary> {
        self.of_pieces_given(file, pieces, speculation, Given::default())
    }

    pub fn of_pieces_given(
        &self,
        file: FileId,
        pieces: &[Piece],
        speculation: Speculation,
        given: Given,
    ) -> Vec<Summary> {
        let mut summaries = infer::of_pieces(self, &mut Solver::new(self), (file, pieces), speculation, given);
        if summaries.iter().any(|summary| !summary.open_calls.is_empty()) {
            let writes = summaries.iter().flat_map(Summary::writes);
            let links: Vec<_> = writes.filter(|write| is_link(self.program, &write.part)).cloned().collect();
            summaries
                .iter_mut()
                .filter(|each| !each.open_calls.is_empty())
                .for_each(|each| each.relinked = links.clone());
        }
        summaries
    }
}
