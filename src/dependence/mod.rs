//! May the order of two pieces of code change? The answer is a [`Verdict`]: yes, yes if a guard holds, or no because of
//! something named.
//!
//! A guard is evaluated once, before all the code concerned, and is only ever a sufficient condition: where it is
//! false, the original code runs.

pub mod alias;
pub mod class_files;
pub mod conflict;
pub mod exceptions;
pub mod graph;
pub mod guard;
pub mod hazards;
pub mod loops;
pub mod open;
pub mod picture;
pub mod scope;
pub mod shape;
pub mod space;
pub mod statements;

mod simplify;
mod subscripts;

use crate::effects::summary::Cause;
use crate::report::{Note, Reason};
use guard::Guard;

/// An empty guard is a plain yes.
pub type Verdict = Result<Guard, Refusal>;

#[derive(Clone, Debug)]
pub struct Refusal {
    pub reason: Reason,
    pub message: String,
    pub notes: Vec<Note>,
}

impl Refusal {
    pub fn new(reason: Reason, message: impl Into<String>) -> Refusal {
        Refusal { reason, message: message.into(), notes: Vec::new() }
    }

    /// Points at the cause and, where that is a call, at the expression behind it.
    pub fn noting(mut self, cause: &Cause, message: &str) -> Refusal {
        self.notes.push(Note { file: cause.file, span: cause.span, message: message.to_owned() });
        if cause.through.is_some() {
            let inner = cause.innermost();
            self.notes.push(Note { file: inner.file, span: inner.span, message: "that call leads here".to_owned() });
        }
        self
    }
}
