//! A place that a pass looked at, and what it decided.

use super::{Note, Reason};
use crate::options::Pass;
use crate::source::{FileId, Span};

#[derive(Clone, Debug)]
pub struct Site {
    /// Unique in a run; the trace file uses it.
    pub id: String,
    pub pass: Pass,
    pub file: FileId,
    /// The original code concerned. The site's line is that of its start.
    pub span: Span,
    pub class: String,
    pub method: String,
    pub status: Status,
    pub message: String,
    /// For a declined site, all that stand in its way. The first is that of its status and message.
    pub obstacles: Vec<Obstacle>,
    /// With a profile, its part of the samples.
    pub share: Option<f64>,
    /// A guess at the simple operations that it does in one call of its method.
    pub estimate: u64,
    /// The accesses or calls that the message names.
    pub notes: Vec<Note>,
    /// The rewritten region: its span in the original, and the text that replaces it.
    pub rewritten: Option<(Span, String)>,
}

#[derive(Clone, Debug)]
pub struct Obstacle {
    pub reason: Reason,
    pub message: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    Applied,
    Guarded,
    Declined(Reason),
}

impl Site {
    /// The message in two parts, where its end says what would unlock the site.
    pub fn cause_and_remedy(&self) -> (&str, Option<&str>) {
        cause_and_remedy(&self.message)
    }

    pub fn is_declined(&self) -> bool {
        self.status.reason().is_some()
    }
}

impl Obstacle {
    pub fn cause_and_remedy(&self) -> (&str, Option<&str>) {
        cause_and_remedy(&self.message)
    }
}

fn cause_and_remedy(message: &str) -> (&str, Option<&str>) {
    message.rsplit_once("; to unlock it, ").map_or((message, None), |(cause, remedy)| (cause, Some(remedy)))
}

impl Status {
    pub fn name(self) -> &'static str {
        match self {
            Status::Applied => "applied",
            Status::Guarded => "guarded",
            Status::Declined(_) => "declined",
        }
    }

    pub fn reason(self) -> Option<Reason> {
        match self {
            Status::Declined(reason) => Some(reason),
            Status::Applied | Status::Guarded => None,
        }
    }
}
