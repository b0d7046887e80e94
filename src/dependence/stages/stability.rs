//! Whether what a task reads stays as it is while the loop runs.

use super::head::Head;
use super::leaving::{self, Leaving};
use super::outline::{Outline, piece_of};
use super::slice::{Slice, bodies};
use super::units::Unit;
use crate::arith::path::{Root, Step};
use crate::dependence::conflict::{self, Order};
use crate::dependence::{alias, open};
use crate::effects::summary::{Access, Cause, Part, Summary};
use crate::effects::{Given, Piece, Speculation};
use crate::guard::scope::Scope;
use crate::guard::{Guard, Refusal, Test};
use crate::report::Reason;

use crate::source::Span;
use crate::syntax::{ExprId, ExprKind, Modifiers, Node, StmtId, StmtKind, VarId};

pub struct Stable {
    pub guard: Guard,
    pub disturbing: Vec<StmtId>,
    pub tail: Summary,
    pub leaving: Leaving,
    pub reads_state: bool,
}

/// A part of the task, with its reads that the tail may change.
pub struct Unstable {
    pub place: Node,
    pub reads: Vec<Access>,
    pub refusal: Refusal,
}

/// What is left of an iteration without the units.
pub struct Tail {
    pub summary: Summary,
    /// Under which the summary tells all that it writes; or why it may write anything.
    pub verdict: Result<Guard, Refusal>,
}

/// The units may get tests of their own.
pub fn of(outline: &Outline, units: &mut [Unit], slice: &Slice, head: &Head) -> Result<Stable, Box<Unstable>> {
    let spans: Vec<Span> = units.iter().map(|unit| unit.span).collect();
    let watch = Watch { scope: &outline.scope, quiet: &spans, is_sure: units.iter().all(|unit| !unit.seldom_writes) };
    let mut guard = units.iter().fold(slice.guard.clone(), |all, unit| all.and(unit.guard.clone()));
    let summaries = || units.iter().map(|unit| &unit.summary).chain(slice.summaries.iter().map(|it| &it.1));
    let reads_state =
        summaries().any(|it| !it.open_calls.is_empty() || it.accesses.iter().any(|read| !watch.never_changes(read)));

    let mut disturbing = Vec::new();
    let mut tail = tail_of(outline, units, head, &disturbing);
    if !reads_state {
        return Ok(Stable { guard, disturbing, tail: tail.summary, leaving: Leaving::default(), reads_state });
    }
    if tail.verdict.is_err() {
        disturbing = rare_branches(outline, &spans);
        match Some(tail_of(outline, units, head, &disturbing)).filter(|it| it.verdict.is_ok()) {
            Some(calmer) => tail = calmer,
            None => disturbing.clear(),
        }
    }
    let mut fault = |place: Node, summary: &Summary, mut unit: Option<&mut Unit>| {
        let (mut reads, mut first) = (Vec::new(), None);
        for read in summary.accesses.iter().filter(|read| !watch.never_changes(read)) {
            let changed = match &tail.verdict {
                Err(refusal) => Some(after_unknown(&outline.scope, &read.cause, refusal)),
                Ok(_) => tail.summary.writes().find_map(|write| {
                    let lasting = watch.apart(&outline.access_for_all(read), &outline.access_for_all(write));
                    let is_apart = lasting.map(|apart| guard.add(apart)).is_some()
                        || unit.as_deref_mut().is_some_and(|unit| each_time(outline, unit, read, write));
                    (!is_apart).then(|| after_write(&outline.scope, &read.cause, &write.cause))
                }),
            };
            reads.extend(changed.is_some().then(|| read.clone()));
            first = first.or(changed);
        }
        first.map_or(Ok(()), |refusal| Err(Box::new(Unstable { place, reads, refusal })))
    };
    units.iter_mut().try_for_each(|unit| fault(unit.node(), &unit.summary.clone(), Some(unit)))?;
    slice.summaries.iter().try_for_each(|(node, summary)| fault(*node, summary, None))?;
    let place = units.iter().find(|unit| !unit.summary.open_calls.is_empty()).unwrap_or(&units[0]).node();
    let refused = |refusal| Box::new(Unstable { place, reads: Vec::new(), refusal });
    guard.add(tail.verdict.map_err(|it| refused(after_unknown(&outline.scope, &outline.scope.cause(place), &it)))?);
    let asked = outline.for_question(units.iter().map(|unit| &unit.summary).chain([&tail.summary]));
    guard.add(open::iterations_apart(&outline.scope, &asked).map_err(refused)?);
    let task: Vec<&Summary> =
        units.iter().map(|unit| &unit.summary).chain(slice.summaries.iter().map(|it| &it.1)).collect();
    let guards = units.iter().flat_map(|unit| [&unit.guard, &unit.own_guard]).chain([&slice.guard]);
    let tests: Vec<&Test> = guards.flat_map(|it| &it.tests).collect();
    let leaving = leaving::of(outline, &watch, &task, &tests, &mut guard).map_err(refused)?;
    Ok(Stable { guard, disturbing, tail: tail.summary, leaving, reads_state })
}

fn tail_of(outline: &Outline, units: &[Unit], head: &Head, disturbing: &[StmtId]) -> Tail {
    let (view, shape, sources) = (outline.view, &outline.shape, &outline.sources);
    let header = shape.update.iter().chain(&shape.condition).map(|&expr| Piece::Expr(expr));
    let pieces: Vec<Piece> = [Piece::Stmt(shape.body)].into_iter().chain(header).collect();
    // Having a twin shows that a `Random` is the JDK's own. Other generators are left to inference.
    let is_known = |expr: &ExprId| {
        let mut generators = sources.generators.iter().enumerate().filter(|it| it.1.draws.contains(expr));
        generators.all(|(at, it)| head.twins.contains(&at) && is_draw_from_random(outline, it, *expr))
    };
    let mut nodes: Vec<Node> = sources.exprs().filter(is_known).map(Node::Expr).collect();
    nodes.extend(
        units.iter().flat_map(|unit| unit.piece.nodes(view)).chain(disturbing.iter().map(|&it| Node::Stmt(it))),
    );
    let inside = units
        .iter()
        .flat_map(|unit| &unit.given)
        .filter(|&it| sources.changing().any(|draw| draw == *it) && !is_known(it));
    let pieces: Vec<Piece> = pieces.into_iter().chain(inside.map(|&expr| Piece::Expr(expr))).collect();
    let given = Given { nodes, varying: outline.varying.clone(), ..Given::default() };
    let mut summary = Summary::default();
    outline
        .cx
        .effects
        .of_pieces_given(view.file, &pieces, Speculation::LikelyClasses, given)
        .iter()
        .for_each(|it| summary.merge(it));
    // By itself, since an object that it returns may be a helper's, and so is not new to the tail.
    for unit in units.iter().filter(|unit| unit.seldom_writes) {
        summary.merge(&outline.summarise(&[unit.piece], unit.given.iter().map(|&it| Node::Expr(it))).remove(0));
    }
    let mut verdict = outline.known_writes(&summary);
    let twins = head.twin_fields(sources);
    if let Some(write) = summary.writes().find(|it| matches!(it.part, Part::Field(field) if twins.contains(&field))) {
        verdict = Err(Refusal::new(
            Reason::Dependence,
            format!("{} replaces the generator", outline.scope.describe(&write.cause)),
        ));
    }
    Tail { summary: summary.without_arithmetic(), verdict }
}

fn is_draw_from_random(outline: &Outline, generator: &super::sources::Generator, draw: ExprId) -> bool {
    let view = outline.view;
    let is_random = view
        .typed
        .type_of(generator.mentions[0])
        .class()
        .is_some_and(|it| view.program.is_jdk_class(it, "java.util.Random"));
    is_random
        && matches!(&view.unit[draw].kind, ExprKind::Call(call) if call.target.is_some_and(|it| generator.mentions.contains(&it)))
}

/// The outermost branches and handlers that hold no unit, and that may write anything.
fn rare_branches(outline: &Outline, units: &[Span]) -> Vec<StmtId> {
    let (view, mut found) = (outline.view, Vec::<StmtId>::new());
    let is_unknown = |&stmt: &StmtId| {
        !units.iter().any(|&unit| view.unit[stmt].span.contains(unit))
            && outline.known_writes(&outline.summarise(&[piece_of(Node::Stmt(stmt))], []).remove(0)).is_err()
    };
    view.walk_executed(Node::Stmt(outline.shape.body), &mut |node| {
        let Node::Stmt(stmt) = node else { return };
        let span = view.unit[stmt].span;
        if units.iter().copied().chain(found.iter().map(|&it| view.unit[it].span)).any(|outer| outer.contains(span)) {
            return;
        }
        match &view.unit[stmt].kind {
            StmtKind::If { .. } => {
                let unknown: Vec<StmtId> = bodies(view, stmt).into_iter().filter(is_unknown).collect();
                found.extend(Some(unknown).filter(|it| it.len() == 1).into_iter().flatten());
            }
            StmtKind::Try(attempt) => found.extend(attempt.catches.iter().map(|catch| catch.body).filter(is_unknown)),
            _ => {}
        }
    });
    found
}

/// Has the task test, for each run of the unit, that the object which it reads is not the one that is written.
fn each_time(outline: &Outline, unit: &mut Unit, read: &Access, write: &Access) -> bool {
    let is_declared = |access: &Access| matches!(access.part, Part::Declared(_));
    let fits = outline.starts_at_varying(&read.object)
        && !outline.starts_at_varying(&write.object)
        && [read, write].iter().all(|access| access.object.is_definite() && !is_declared(access));
    fits && unit.require(outline, Test::Distinct(read.object.clone(), write.object.clone()))
}

pub fn after_unknown(scope: &Scope, read: &Cause, unknown: &Refusal) -> Refusal {
    let message = format!("{}, and so may change what {} reads", unknown.message, scope.describe(read));
    Refusal { message, ..unknown.clone() }
        .noting(read, "a helper would read this early")
        .advising("give the costly part only numbers, strings, immutable objects and arrays that the method has made")
}

pub fn after_write(scope: &Scope, read: &Cause, write: &Cause) -> Refusal {
    Refusal::new(
        Reason::MayAlias,
        format!("{} perhaps writes what {} reads in a later iteration", scope.describe(write), scope.describe(read)),
    )
    .noting(write, "this writes")
    .noting(read, "this reads")
}

/// A region in which only the `quiet` parts are known to write nothing.
pub struct Watch<'s, 'e, 'p> {
    pub scope: &'s Scope<'e, 'p>,
    pub quiet: &'s [Span],
    /// They write nothing on the caller either.
    pub is_sure: bool,
}

impl Watch<'_, '_, '_> {
    /// Whether no code at all can write the place while the region runs.
    pub fn never_changes(&self, read: &Access) -> bool {
        let scope = self.scope;
        let is_constructing =
            |class| scope.class == class && scope.method.is_none_or(|it| scope.program.method(it).name == "<init>");
        let is_frozen = matches!(read.part, Part::Field(field) if scope.effects.sharing.is_set_once(field) && !is_constructing(field.class));
        is_frozen
            || (scope.effects.reads_constant(read) && !alias::may_fill_a_table(scope))
            || matches!(read.object.root, Root::Local(var) if self.is_sure && alias::is_private(scope, &read.object) && self.only_reads(var))
    }

    /// Whether the region, outside its quiet parts, takes only numbers and lengths from the array.
    fn only_reads(&self, var: VarId) -> bool {
        let view = self.scope.view;
        let is_read = |mut expr: ExprId| loop {
            let Some(Node::Expr(parent)) = view.unit[expr].parent else { break false };
            match view.unit[parent].kind {
                ExprKind::Index { array, .. } if array == expr && view.typed.type_of(parent).dims > 0 => expr = parent,
                ExprKind::Index { array, .. } => break array == expr && view.assignment_to(parent).is_none(),
                ExprKind::Field { .. } => break view.typed.type_of(expr).dims > 0,
                _ => break false,
            }
        };
        !view.is_declared_in(var, self.scope.span)
            && view.uses_in(var, self.scope.span).iter().all(|&at| self.is_quiet(at) || is_read(at))
    }

    fn is_quiet(&self, expr: ExprId) -> bool {
        self.quiet.iter().any(|span| span.contains(self.scope.view.unit[expr].span))
    }

    /// The guard under which a read of the quiet parts and a write of the rest never meet.
    pub fn apart(&self, read: &Access, write: &Access) -> Option<Guard> {
        let (scope, view) = (self.scope, self.scope.view);
        let is_hidden = |var| {
            alias::is_private(scope, &write.object)
                && read.object.root != write.object.root
                && !view.uses_in(var, scope.span).iter().any(|&at| self.is_quiet(at))
        };
        let is_final =
            |step: &Step| step.field().is_some_and(|it| scope.program.field(it).modifiers.contains(Modifiers::FINAL));
        match write.object.root {
            Root::Local(var) if write.object.steps().iter().all(is_final) && is_hidden(var) => Some(Guard::default()),
            _ => conflict::apart(scope, [read, write], Order::Any, &[]),
        }
    }
}
