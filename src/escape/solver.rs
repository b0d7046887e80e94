//! Least solutions of questions that depend on one another, found on demand.
//!
//! Every question starts with the best answer and is asked again whenever one that it used gets worse. Answers are
//! monotonic in those they use, so the solution is unique, whoever asks first. Only final answers are shared.

use super::Sharing;
use super::fate::{Fate, Tracked};
use super::freshness::Hop;
use crate::resolve::{FieldId, MethodId};
use crate::source::FileId;
use crate::syntax::{ExprId, VarId};
use rustc_hash::FxHashMap;
use std::collections::BTreeSet;
use std::sync::RwLock;

/// A question met deeper than this waits in the queue, which spares the stack.
const MAX_DEPTH: usize = 24;

/// Those that are answered yes or no have the empty fate for yes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Question {
    /// What becomes of the object in this variable?
    Var(FileId, VarId, Tracked),
    /// What becomes of the receiver?
    Receiver(MethodId, Tracked),
    /// Does the result have no other reference?
    Result(MethodId),
    /// Does this use of a local take the only reference to its object?
    Sole(FileId, ExprId, Hop),
    /// Does every caller give this argument up?
    HandedOver(MethodId, usize),
    /// Is the field encapsulated?
    Field(FieldId),
    /// Is the field a table that is constant in this many dimensions?
    Table(FieldId, u8),
}

#[derive(Default)]
pub(super) struct Answers(RwLock<FxHashMap<Question, Fate>>);

/// One thread's work towards some answers.
pub(super) struct Query<'s> {
    pub sharing: &'s Sharing<'s>,
    positions: FxHashMap<Question, usize>,
    open: Vec<Open>,
    /// Later questions are taken first, as earlier ones wait for them.
    queue: BTreeSet<usize>,
    asking: Vec<usize>,
    /// Where set, the questions that were asked directly.
    asked: Option<Vec<Question>>,
}

struct Open {
    question: Question,
    answer: Fate,
    readers: Vec<usize>,
}

impl<'s> Query<'s> {
    pub fn new(sharing: &'s Sharing<'s>) -> Query<'s> {
        let (positions, queue) = Default::default();
        Query { sharing, positions, open: Vec::new(), queue, asking: Vec::new(), asked: None }
    }

    /// The final answer, except while another question is being answered.
    pub fn ask(&mut self, question: Question) -> Fate {
        if let Some(asked) = self.asked.as_mut().filter(|_| self.asking.is_empty()) {
            asked.push(question);
        }
        if let Some(&known) = self.sharing.answers.0.read().unwrap().get(&question) {
            return known;
        }
        let position = self.positions.get(&question).copied().unwrap_or_else(|| self.pose(question));
        match self.asking.last() {
            Some(&reader) => {
                self.open[position].readers.push(reader);
                self.open[position].answer
            }
            None => self.finish(position),
        }
    }

    /// The questions that the answer to this one rests on directly.
    pub fn grounds(&mut self, question: Question) -> Vec<Question> {
        self.asked = Some(Vec::new());
        self.answer(question);
        self.asked.take().unwrap_or_default()
    }

    fn pose(&mut self, question: Question) -> usize {
        let position = self.open.len();
        self.positions.insert(question, position);
        self.open.push(Open { question, answer: Fate::empty(), readers: Vec::new() });
        if self.asking.len() < MAX_DEPTH {
            self.update(position);
        } else {
            self.queue.insert(position);
        }
        position
    }

    fn update(&mut self, position: usize) {
        self.asking.push(position);
        let answer = self.answer(self.open[position].question);
        self.asking.pop();
        let open = &mut self.open[position];
        if !open.answer.contains(answer) {
            open.answer |= answer;
            self.queue.extend(open.readers.drain(..));
        }
    }

    fn finish(&mut self, wanted: usize) -> Fate {
        while let Some(position) = self.queue.pop_last() {
            self.update(position);
        }
        let answer = self.open[wanted].answer;
        self.positions.clear();
        self.sharing.answers.0.write().unwrap().extend(self.open.drain(..).map(|open| (open.question, open.answer)));
        answer
    }

    fn answer(&mut self, question: Question) -> Fate {
        let holds = match question {
            Question::Var(file, var, tracked) => return self.fate_of_var(self.sharing.code(file), var, tracked),
            Question::Receiver(method, tracked) => return self.fate_of_receiver(method, tracked),
            Question::Result(method) => self.returns_fresh(method),
            Question::Sole(file, name, hop) => self.is_sole(self.sharing.code(file), name, hop),
            Question::HandedOver(method, index) => self.is_handed_over(method, index),
            Question::Field(field) => self.is_encapsulated(field),
            Question::Table(field, dims) => self.is_constant_table(field, dims),
        };
        if holds { Fate::empty() } else { Fate::KEPT }
    }
}
