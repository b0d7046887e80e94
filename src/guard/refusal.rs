//! Why a rewrite cannot be made.

use super::Guard;
use super::scope::Scope;
use crate::effects::summary::Cause;
use crate::report::{Note, Reason};
use crate::source::{FileId, Span};
use crate::syntax::Node;

/// The longest piece of source that a message quotes.
const MAX_QUOTE: usize = 48;

/// An empty guard is a plain yes.
pub type Verdict = Result<Guard, Refusal>;

#[derive(Clone, Debug)]
pub struct Refusal {
    pub reason: Reason,
    pub message: String,
    pub notes: Vec<Note>,
    /// What would unlock the site, where the reason's own advice does not fit.
    pub advice: Option<&'static str>,
    /// What else stands in the way.
    pub others: Vec<Refusal>,
}

impl Refusal {
    pub fn new(reason: Reason, message: impl Into<String>) -> Refusal {
        Refusal { reason, message: message.into(), notes: Vec::new(), advice: None, others: Vec::new() }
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

    pub fn advising(self, advice: &'static str) -> Refusal {
        Refusal { advice: Some(advice), ..self }
    }

    /// With the reason why another form of the rewrite was refused as well.
    pub fn beside(mut self, other: Option<Refusal>) -> Refusal {
        let is_new = |other: &Refusal| self.others.iter().chain([&self]).all(|known| known.message != other.message);
        let other = other.filter(is_new);
        self.others.extend(other);
        self
    }

    /// The message, and what would unlock the site.
    pub fn in_full(&self) -> String {
        match (self.advice, self.reason) {
            (None, Reason::InsideFork | Reason::MayThrow) => self.message.clone(),
            (advice, reason) => format!("{}; to unlock it, {}", self.message, advice.unwrap_or(reason.remedy())),
        }
    }
}

impl Scope<'_, '_> {
    /// A short quotation of the source at a cause, and of the expression at the end of its calls.
    pub fn describe(&self, cause: &Cause) -> String {
        let outer = self.quote(cause.file, cause.span);
        let place = match &cause.through {
            None => outer,
            Some(_) => {
                let inner = cause.innermost();
                let file = self.program.file(inner.file);
                let name = file.path.file_name().unwrap_or_default().to_string_lossy();
                format!(
                    "{outer} (through {} at {name}:{})",
                    self.quote(inner.file, inner.span),
                    file.line(inner.span.start)
                )
            }
        };
        if cause.is_asserted { place + ", which only an `assert` reaches," } else { place }
    }

    pub fn quote(&self, file: FileId, span: Span) -> String {
        let mut quoted = String::from("`");
        for (n, word) in self.program.file(file).slice(span).split_whitespace().enumerate() {
            quoted.extend((n > 0).then_some(' ').into_iter().chain(word.chars().take(MAX_QUOTE)));
            if let Some((cut, _)) = quoted.char_indices().nth(MAX_QUOTE) {
                quoted.replace_range(cut.., "...");
                break;
            }
        }
        quoted + "`"
    }

    pub fn cause(&self, node: Node) -> Cause {
        Cause::at(self.view.file, self.view.unit.span(node))
    }
}
