//! Effect inference: an abstract interpreter that runs code once over symbolic values.
//!
//! Integers are polynomials and references are paths, both in terms of the state on entry. A load is taken to give the
//! entry value until the code is seen to write that field or kind of element; then the walk is repeated without that
//! belief. Inner loop counters and unknown values are [`Atom::Bound`]s, which are replaced by the ends of their ranges
//! as each effect is recorded.
//!
//! Deliberate imprecision: what a new object holds is known for the whole walk, not for each moment; a condition
//! narrows only nullness and subscripts; the effects in a `try` block count even if a handler catches what it throws.

mod arithmetic;
mod bounds;
mod branch;
mod call;
mod callbacks;
mod collections;
mod construct;
mod context;
mod declared;
mod delays;
mod elements;
mod entry;
mod expecting;
mod expr;
mod functions;
mod heap;
mod instantiate;
mod library_call;
mod library_steps;
mod loops;
mod made;
mod open;
mod overrides;
mod rare;
mod record;
mod reentry;
mod rounds;
mod state;
mod stmt;
mod tracing;

pub(super) use entry::{bottom, of_initialiser, of_lambda, of_level, of_method, of_method_on, of_pieces, trace};

use super::Effects;
use super::analysis::{Given, Speculation};
use super::summary::{Cause, Cost, Hazard, Reference, Rounds, Summary, Value};
use crate::arith::path::Path;
use crate::flow::view::View;
use crate::resolve::{ClassId, MethodId, Program};
use crate::source::Span;
use crate::syntax::{ExprId, Node, VarId};
use bounds::Bounds;
use heap::Heap;
use rustc_hash::FxHashMap;
use state::State;
use std::sync::Arc;
use tracing::Tracer;

/// Where a walk gets the summaries of the methods that it calls.
pub(super) trait Callees {
    /// The summary so far, and whether the method is in a cycle with the one being walked.
    fn summary(&mut self, method: MethodId) -> (Arc<Summary>, bool);
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Depth {
    /// For a method's own summary: only calls that the call graph shows are followed, and unknown code ends the walk.
    Shallow,
    /// A callee with open calls is walked again with its actual arguments, which may settle them.
    Deep(Speculation),
}

struct Walker<'w, 'p> {
    effects: &'w Effects<'p>,
    program: &'p Program,
    callees: &'w mut dyn Callees,
    depth: Depth,
    out: Summary,
    bounds: Bounds,
    heap: Heap,
    state: State,
    frame: Frame<'p>,
    /// For pieces of a method, the span of that method, field or class.
    region_body: Option<Span>,
    /// The class of the outermost activation.
    region_class: ClassId,
    given: Given,
    /// What made the walk leave out a branch, other than an exceptional one.
    left_out: Option<Cause>,
    /// For a static initialiser, its class. Nobody else can reach that class's fields yet, so they count as a new object's.
    initialised: Option<ClassId>,
    /// The calls being walked through, outermost first.
    calls: Vec<(MethodId, Cause)>,
    /// How many a trace has asked about what is written.
    questions: std::cell::Cell<u32>,
    /// The rounds of the loops around the current point that a number bounds; see [`Rounds`].
    enclosing_rounds: Option<Rounds>,
    /// How many `assert` statements enclose the current point.
    asserts: u32,
    /// Where every access is listed, and certain writes are followed.
    tracer: Option<Box<Tracer>>,
    /// How many more callees may be walked, or loop bodies walked again.
    fuel: u32,
    /// Operations not yet added to `out.cost`.
    operations: i128,
    /// How many branches and loops enclose the current point, plus one for each jump seen.
    doubt: u32,
}

/// One activation of a method.
struct Frame<'p> {
    view: View<'p>,
    class: ClassId,
    this: Reference,
    /// Tells activations apart, so that each has its own new objects. 0 is the outermost.
    context: u32,
    /// Locals that keep their first value. The others are in [`State`].
    fixed: FxHashMap<VarId, Value>,
    /// Jumps whose target has not been reached yet.
    jumps: Vec<Jump>,
}

struct Jump {
    /// `None` for `return`.
    target: Option<Node>,
    is_continue: bool,
    state: State,
    value: Value,
}

impl<'p> Frame<'p> {
    fn new(view: View<'p>, class: ClassId, this: Reference, context: u32) -> Frame<'p> {
        Frame { view, class, this, context, fixed: FxHashMap::default(), jumps: Vec::new() }
    }
}

impl<'p> Walker<'_, 'p> {
    fn view(&self) -> View<'p> {
        self.frame.view
    }

    fn cause(&self, span: Span) -> Cause {
        self.seen_from_outside(Cause { is_asserted: self.asserts > 0, ..Cause::at(self.frame.view.file, span) })
    }

    fn cause_at(&self, expr: ExprId) -> Cause {
        self.cause(self.view().unit[expr].span)
    }

    /// A cause in the current activation, as the outermost one sees it.
    fn seen_from_outside(&self, cause: Cause) -> Cause {
        let wrap = |inner: Cause, (method, call): &(MethodId, Cause)| Cause {
            is_asserted: inner.is_asserted,
            through: Some(Arc::new((*method, inner))),
            ..call.clone()
        };
        self.calls.iter().rev().fold(cause, wrap)
    }

    fn hazard(&mut self, hazard: Hazard, cause: &Cause) {
        if hazard <= Hazard::ThreadBound && self.leave_out(cause) {
            return;
        }
        if !self.state.is_dead && matches!(hazard, Hazard::Unknown | Hazard::InputOutput) && self.lists_every_cause() {
            self.list_access(super::summary::Access::writing_all(cause.clone()));
        } else if !self.state.is_dead && hazard <= Hazard::ThreadBound && self.depth == Depth::Deep(Speculation::Survey)
        {
            let is_known = |known: &(Hazard, Cause)| known.0 == hazard && known.1.span.contains(cause.span);
            if !self.out.hazards.iter().any(is_known) {
                self.out.hazards.retain(|known| known.0 != hazard || !cause.span.contains(known.1.span));
                self.out.hazards.push((hazard, cause.clone()));
            }
        } else if !self.state.is_dead && self.lacks(hazard) {
            self.out.add_hazard(hazard, cause.clone());
        }
    }

    /// Whether the summary has no cause of the hazard yet, or only one in an `assert`.
    fn lacks(&self, hazard: Hazard) -> bool {
        self.out.hazard(hazard).is_none_or(|known| known.is_asserted)
    }

    /// Notes that the summary loses precision here, as the code has more of something than the analysis follows.
    fn note_cap(&mut self, what: &'static str, cause: &Cause) {
        self.out.cap.get_or_insert_with(|| (what, cause.clone()));
    }

    fn unknown(&mut self, cause: &Cause) -> Value {
        self.hazard(Hazard::Unknown, cause);
        Value::Unknown
    }

    /// Nothing that follows can change the answer.
    fn is_done(&self) -> bool {
        self.state.is_dead || (self.stops_at_unknown() && !self.lacks(Hazard::Unknown))
    }

    fn stops_at_unknown(&self) -> bool {
        self.depth == Depth::Shallow || (self.region_body.is_some() && self.depth != Depth::Deep(Speculation::Survey))
    }

    /// No pass can use the piece, however well the rest of it is understood.
    fn is_hopeless(&self) -> bool {
        self.region_body.is_some()
            && self.depth != Depth::Deep(Speculation::Survey)
            && (self.out.is_barrier()
                || self.out.open_calls.iter().any(|call| call.receiver.paths.contains(&Path::ANY)))
    }

    /// Runs `walk` and returns its cost instead of adding it.
    fn measured<T>(&mut self, walk: impl FnOnce(&mut Self) -> T) -> (T, Cost) {
        let outer = (std::mem::take(&mut self.out.cost), std::mem::take(&mut self.operations));
        let result = walk(self);
        let mut cost = std::mem::replace(&mut self.out.cost, outer.0);
        cost.operations = &cost.operations + std::mem::replace(&mut self.operations, outer.1);
        (result, cost)
    }

    /// Runs `walk` as code that may be skipped.
    fn perhaps<T>(&mut self, walk: impl FnOnce(&mut Self) -> T) -> T {
        self.doubt += 1;
        let result = walk(self);
        self.doubt -= 1;
        result
    }
}
