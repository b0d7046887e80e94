//! Loops, what they iterate over, and what one iteration does.
//!
//! The inner loops of a nest are in its accesses: each has a [`Domain`](crate::arith::domain::Domain) with the counter of
//! every loop around it, also where that loop is in a helper.

pub mod shape;
pub mod space;

use crate::arith::path::Path;
use crate::arith::poly::{Atom, Poly};
use crate::effects::Speculation;
use crate::effects::summary::{Access, Fact, Part, Summary};
use crate::effects::trace::{Trace, Watched};
use crate::flow::block::has_identifier;
use crate::flow::graph::FlowGraph;
use crate::flow::induction;
use crate::flow::view::View;
use crate::guard::scope::Scope;
use crate::guard::{Guard, Test};
use crate::resolve::Type;
use crate::source::Span;
use crate::syntax::{ExprId, Node, StmtId, StmtKind, VarId};
use shape::{Form, Shape};
use space::Space;
use std::cell::RefCell;
use std::rc::Rc;
use std::sync::Arc;

/// Loops that run as one: a single loop, or a fused chain.
pub struct Nest {
    pub loops: Vec<Loop>,
    /// Covers the range of every loop.
    pub space: Space,
    /// Arrays that the loops use only at the counter, and that become a variable of the iteration.
    pub temporaries: Vec<Temporary>,
    /// When the last body throws, the other loops run to their end before the exception goes on.
    pub catches_up: bool,
    /// For each loop, the comments that would be lost with its header.
    pub comments: Vec<Vec<Span>>,
}

pub struct Temporary {
    pub array: VarId,
    pub elements: Vec<ExprId>,
}

/// The places that a walk watched, and what it found.
type Traced = (Vec<Watched>, Option<Rc<Trace>>);

pub struct Loop {
    /// Of the method or lambda around it.
    pub flow: Arc<FlowGraph>,
    pub shape: Shape,
    pub space: Space,
    /// One iteration.
    pub summary: Summary,
    /// The start and the bound.
    pub header: Summary,
    /// What an enhanced `for` walks.
    pub container: Option<Path>,
    /// How its calls were read.
    pub speculation: Speculation,
    /// The walks of an iteration so far.
    pub traces: RefCell<Vec<Traced>>,
    /// `space` and `summary` are true when this holds.
    pub guard: Guard,
    /// The header throws nothing when this holds.
    pub header_guard: Guard,
}

impl Nest {
    pub fn of(single: Loop) -> Nest {
        Nest {
            space: single.space.clone(),
            loops: vec![single],
            temporaries: Vec::new(),
            catches_up: false,
            comments: vec![Vec::new()],
        }
    }

    pub fn first(&self) -> &Loop {
        &self.loops[0]
    }

    /// The first loop's counter, unless another body has its own use for that name.
    pub fn own_counter(&self, scope: &Scope) -> Option<VarId> {
        let counted = self.first().shape.counted()?;
        let name = scope.view.unit[counted.var].name;
        let clashes = |each: &Loop| {
            let is_same_counter = each.shape.counted().is_some() && scope.view.unit[each.shape.var()].name == name;
            !is_same_counter && has_identifier(scope.view, Node::Stmt(each.shape.stmt), name)
        };
        (!counted.is_declared_here || !self.loops[1..].iter().any(clashes)).then_some(counted.var)
    }

    /// Whether the value that the loops leave in the variable may be read.
    pub fn leaves_live(&self, view: View, var: VarId) -> bool {
        self.first().flow.is_live_after_all(view, self.loops.iter().map(|each| each.shape.whole), var)
    }

    /// Whether a later loop's counter is read afterwards, and so goes on stepping beside the first one's.
    pub fn keeps_counter(&self, view: View, position: usize) -> bool {
        let shape = &self.loops[position].shape;
        let is_other = position > 0 && shape.var() != self.first().shape.var();
        is_other
            && shape.counted().is_some_and(|counted| !counted.is_declared_here && self.leaves_live(view, counted.var))
    }

    pub fn single(&self) -> Option<&Loop> {
        <&[Loop; 1]>::try_from(self.loops.as_slice()).ok().map(|[only]| only)
    }

    /// One iteration of all the loops.
    pub fn summary(&self) -> Summary {
        let mut all = Summary::default();
        self.loops.iter().for_each(|each| all.merge(&each.summary));
        all
    }

    /// Amounts that are not negative where the nest is worth rewriting: it runs several times, its inner loops do too, and
    /// it passes the checks that every iteration makes.
    pub fn usual(&self) -> Vec<Poly> {
        let mut amounts = vec![self.space.several()];
        for each in &self.loops {
            let ranges = each.summary.accesses.iter().flat_map(Access::subscripts).flatten();
            amounts.extend(ranges.map(|range| &range.width() - 2).filter(|extra| !extra.mentions(&Atom::is_counter)));
            let certain = each.summary.checks.iter().filter(|check| check.is_certain);
            let tests = certain
                .filter_map(|check| each.space.for_all(&check.fact))
                .flatten()
                .flat_map(|it| Test::Holds(it).reduced());
            amounts.extend(
                tests.filter_map(|test| if let Test::Holds(Fact::NonNegative(it)) = test { Some(it) } else { None }),
            );
        }
        amounts.retain(|amount| !amount.is_vague());
        amounts
    }
}

impl Loop {
    /// Its space in terms of its own counter, which a fusion has replaced by a common one.
    pub fn own_space(&self) -> Space {
        Space { index: self.shape.index.clone(), ..self.space.clone() }
    }

    /// Whether the header throws unless the test holds.
    pub fn tests_itself(&self, test: &Test) -> bool {
        let Test::Holds(fact @ Fact::NonNull(path)) = test else { return false };
        self.container.as_ref() == Some(path)
            || self.header.checks.iter().any(|check| check.is_certain && check.fact == *fact)
    }

    /// What all iterations together read and write, and the guard under which that is true.
    pub fn whole(&self) -> (Summary, Guard) {
        let mut assumed = Vec::new();
        let (assumptions, open_calls) = (self.summary.assumptions.clone(), self.summary.open_calls.clone());
        let mut whole =
            Summary { assumptions, open_calls, relinked: self.summary.relinked.clone(), ..Summary::default() };
        self.summary.accesses.iter().for_each(|access| whole.add_access(self.space.whole_access(access, &mut assumed)));
        (whole, Guard::non_negative(assumed))
    }
}

/// Whether the counter steps last: in the header, or as the body's last statement.
pub fn steps_last(view: View, each: &Loop) -> bool {
    let Some(counted) = each.shape.counted() else { return true };
    let at = counted.counter.step.at;
    let update = induction::parts(view, each.shape.stmt).map_or(&[][..], |parts| parts.update);
    update == [at] || (update.is_empty() && trailing_step(view, each).is_some())
}

pub fn trailing_step(view: View, each: &Loop) -> Option<StmtId> {
    let (at, last) = (each.shape.counted()?.counter.step.at, *view.statements(each.shape.body).last()?);
    matches!(view.unit[last].kind, StmtKind::Expr(expr) if expr == at).then_some(last)
}

/// Whether the element at a position can be fetched at once: from an array, or an `ArrayList` held as a `List`.
pub fn is_indexable(scope: &Scope, each: &Loop) -> bool {
    let Form::Each { var, iterable } = each.shape.form else { return true };
    let (program, ty) = (scope.program, scope.view.typed.type_of(iterable));
    let is_linked = |access: &Access| matches!(access.part, Part::Elements(ty, _) if ty.class().is_some_and(|class| program.is_jdk_class(class, "java.util.LinkedList")));
    let is_list =
        |class| ["java.util.List", "java.util.ArrayList"].iter().any(|name| program.is_jdk_class(class, name));
    let can_declare = Type { dims: 0, ..scope.view.typed.var_type(var) }.primitive().is_some()
        || !scope.view.suppresses_warnings(var);
    can_declare && (ty.dims > 0 || (ty.class().is_some_and(is_list) && !each.summary.accesses.iter().any(is_linked)))
}
