//! The effects of a whole program, computed on demand.

use super::call_graph::Solver;
use super::infer::{self, Callees, Depth};
use super::initialisers::Initialiser;
use super::marks::Marks;
use super::sharing::Sharing;
use super::summary::Summary;
use crate::resolve::{ClassId, MethodId, Program};
use crate::source::FileId;
use crate::syntax::{ExprId, Node, StmtId};
use rustc_hash::FxHashMap;
use std::sync::{Arc, OnceLock, RwLock};

/// Shared between threads. No answer depends on the order of the questions.
pub struct Effects<'p> {
    pub program: &'p Program,
    pub sharing: Sharing<'p>,
    marks: Vec<OnceLock<Marks>>,
    pub(super) methods: RwLock<FxHashMap<MethodId, Arc<Summary>>>,
    pub(super) initialisers: RwLock<FxHashMap<ClassId, Arc<Initialiser>>>,
}

/// A part of a method whose effects are wanted.
#[derive(Clone, Copy, Debug)]
pub enum Piece {
    Stmt(StmtId),
    Expr(ExprId),
    /// One iteration of a counted loop.
    Iteration(StmtId),
}

/// Whether inference may assume the class of a receiver, for a guard to test.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Speculation {
    None,
    LikelyClasses,
}

impl Piece {
    pub fn node(self) -> Node {
        match self {
            Piece::Stmt(stmt) | Piece::Iteration(stmt) => Node::Stmt(stmt),
            Piece::Expr(expr) => Node::Expr(expr),
        }
    }
}

impl<'p> Effects<'p> {
    pub fn new(program: &'p Program) -> Effects<'p> {
        let marks = program.files().iter().map(|_| OnceLock::new()).collect();
        Effects { program, sharing: Sharing::new(program), marks, methods: RwLock::default(), initialisers: RwLock::default() }
    }

    pub fn marks(&self, file: FileId) -> &Marks {
        self.marks[file.0 as usize].get_or_init(|| Marks::of(self.program.unit(file)))
    }

    /// The least summary of the method's own body. Every call that an unseen override could answer is an open call.
    pub fn of_method(&self, method: MethodId) -> Arc<Summary> {
        Solver::new(self).summary(method).0
    }

    /// Like [`Effects::of_method`], but a call on an object whose class is known, as a new one's is, is followed.
    pub fn of_method_in_depth(&self, method: MethodId) -> Summary {
        infer::of_method(self, &mut Solver::new(self), method, Depth::Deep(Speculation::None))
    }

    /// The body of a lambda or method reference, in terms of its parameters, captured locals and enclosing instance.
    pub fn of_lambda(&self, file: FileId, lambda: ExprId) -> Summary {
        infer::of_lambda(self, &mut Solver::new(self), file, lambda)
    }

    /// One summary for each piece of one method, all in terms of the state before the first. They stay true in any
    /// order and interleaving of the pieces.
    pub fn of_pieces(&self, file: FileId, pieces: &[Piece], speculation: Speculation) -> Vec<Summary> {
        infer::of_pieces(self, &mut Solver::new(self), file, pieces, speculation)
    }
}
