//! The effects of a whole program, computed on demand.

use super::marks::Marks;
use super::sharing::Sharing;
use super::summary::Summary;
use crate::resolve::{MethodId, Program};
use crate::source::FileId;
use crate::syntax::{ExprId, StmtId};
use std::sync::Arc;

/// Shared between threads. No answer depends on the order of the questions.
pub struct Effects<'p> {
    pub program: &'p Program,
    pub sharing: Sharing<'p>,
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

impl<'p> Effects<'p> {
    pub fn new(program: &'p Program) -> Effects<'p> {
        Effects { program, sharing: Sharing::new(program) }
    }

    pub fn marks(&self, file: FileId) -> &Marks {
        todo!()
    }

    /// The least summary of the method's own body. Every call that an unseen override could answer is an open call.
    pub fn of_method(&self, method: MethodId) -> Arc<Summary> {
        todo!()
    }

    /// Like [`Effects::of_method`], but a call on an object whose class is known, as a new one's is, is followed.
    pub fn of_method_in_depth(&self, method: MethodId) -> Summary {
        todo!()
    }

    /// The body of a lambda or method reference, in terms of its parameters, captured locals and enclosing instance.
    pub fn of_lambda(&self, file: FileId, lambda: ExprId) -> Summary {
        todo!()
    }

    /// One summary for each piece of one method, all in terms of the state before the first. They stay true in any
    /// order and interleaving of the pieces.
    pub fn of_pieces(&self, file: FileId, pieces: &[Piece], speculation: Speculation) -> Vec<Summary> {
        todo!()
    }
}
