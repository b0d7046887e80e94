//! A counted loop with its range and the effects of one iteration.

use super::conflict::{self, Order};
use super::{exceptions, hazards};
use crate::arith::path::{Path, Range};
use crate::arith::poly::{Atom, Poly};
use crate::effects::summary::{Access, Fact, Part, Summary, Value};
use crate::effects::{Piece, Speculation};
use crate::guard::scope::{Scope, Source};
use crate::guard::{Guard, Refusal, Test, Verdict};
use crate::nest::Loop;
use crate::nest::shape::{Form, Shape};
use crate::nest::space::Space;
use crate::report::Reason;
use crate::syntax::{ExprId, Node, StmtId};

/// A start or bound that costs more simple operations than this is not evaluated again for a guard.
const MAX_HEADER_COST: i128 = 80;

/// Analyses loops that will be interleaved with each other and with the statements `others`. They share one index atom.
pub fn analyse(
    scope: &mut Scope,
    shapes: &[Shape],
    others: &[StmtId],
    speculation: Speculation,
) -> Result<Vec<Loop>, Refusal> {
    let view = scope.view;
    let speculation = if scope.is_surveying() { Speculation::Survey } else { speculation };
    let own = shapes
        .iter()
        .flat_map(|shape| shape.header(view).into_iter().map(Piece::Expr).chain([Piece::Iteration(shape.stmt)]));
    let pieces: Vec<_> = own.chain(others.iter().map(|&stmt| Piece::Stmt(stmt))).collect();
    let summaries = scope.effects.of_pieces(scope.view.file, &pieces, speculation);
    scope.only_reads_lists = summaries.iter().all(leaves_lists_alone);
    let mut summaries = summaries.into_iter();
    let analyse_one = |shape: &Shape| {
        let header: Vec<_> = shape.header(view).into_iter().zip(summaries.by_ref()).collect();
        Loop::new(scope, shape, header, summaries.next().unwrap_or_default(), speculation)
    };
    let mut loops: Vec<Loop> = shapes.iter().map(analyse_one).collect::<Result<_, _>>()?;
    loops.iter().try_for_each(|each| scope.past(refuse_moving_bound(scope, each, shapes)))?;
    if let [first, _, ..] = shapes {
        let common = Atom::Index(first.var(), i32::MIN, i32::MAX);
        loops.iter_mut().for_each(|each| each.rename_index(&common));
    }
    Ok(loops)
}

/// The loop's range as it is when the loop starts, with nothing known of its body.
pub fn analyse_header(scope: &mut Scope, shape: &Shape, speculation: Speculation) -> Result<Loop, Refusal> {
    let view = scope.view;
    let pieces: Vec<_> = shape.header(view).into_iter().map(Piece::Expr).collect();
    let summaries = scope.effects.of_pieces(scope.view.file, &pieces, speculation);
    Loop::new(scope, shape, shape.header(view).into_iter().zip(summaries).collect(), Summary::default(), speculation)
}

impl Loop {
    fn new(
        scope: &mut Scope,
        shape: &Shape,
        parts: Vec<(ExprId, Summary)>,
        mut summary: Summary,
        speculation: Speculation,
    ) -> Result<Loop, Refusal> {
        let (mut header, mut guard, mut header_guard) = (Summary::default(), Guard::default(), Guard::default());
        let mut values = Vec::new();
        let fixes_range =
            |expr| shape.counted().is_none_or(|it| !it.is_numbered && (it.start == Some(expr) || it.bound == expr));
        for (expr, mut part) in parts {
            let assumed = scope.past(hazards::understand(scope, &mut part, None))?;
            let needs = assumed.clone().and(scope.past(no_surprises(scope, expr, &part))?);
            if fixes_range(expr) {
                values.push(header_value(scope, shape, expr, &part, &needs)?);
            }
            header.merge(&part);
            guard.add(assumed);
            header_guard.add(needs);
        }
        let (space, container) = match (shape.form, values.as_slice()) {
            (Form::Counted(counted), _) if counted.is_numbered => {
                let atom = Atom::Source(counted.bound);
                scope.sources.push(Source {
                    atom: atom.clone(),
                    expr: counted.bound,
                    needs: header_guard.clone(),
                    trips_of: Some((counted.counter, counted.start)),
                });
                (
                    Space { index: shape.index.clone(), first: Poly::default(), limit: &Poly::atom(atom) - 1, step: 1 },
                    None,
                )
            }
            (Form::Counted(counted), [start @ .., Value::Int(bound)]) => {
                let first = match start {
                    [Value::Int(first)] => first.clone(),
                    _ => Poly::atom(Atom::Value(Path::local(counted.var))),
                };
                let limit = bound - if counted.counter.is_inclusive { 0 } else { counted.step.signum().into() };
                let space = Space { index: shape.index.clone(), first, limit, step: counted.step };
                let [above_min, below_max] = (&space.limit + i128::from(space.step)).fit_conditions();
                guard.add(Guard::non_negative(counted.counter.must_meet.then(|| space.distance())));
                let reach = if space.step.abs() > 1 { space.reach() } else { Poly::default() };
                let wraps = [&space.first, bound, &reach].into_iter().flat_map(Poly::fit_conditions);
                guard.add(Guard::non_negative(wraps.chain([if space.step > 0 { below_max } else { above_min }])));
                (space, None)
            }
            (_, [Value::Reference(source)]) => {
                let path = source.definite().cloned();
                header.accesses.extend(path.clone().and_then(|path| size_read(scope, shape, path)));
                let length = source.length.clone().or_else(|| Some(Poly::atom(Atom::Length(path.clone()?))));
                header_guard
                    .tests
                    .extend(path.clone().filter(|_| !source.is_non_null).map(|path| Test::Holds(Fact::NonNull(path))));
                let space = Space {
                    index: shape.index.clone(),
                    first: Poly::default(),
                    limit: &length.unwrap_or_default() - 1,
                    step: 1,
                };
                (space, path)
            }
            _ => return Err(Refusal::new(Reason::NotCounted, "the loop's range is not known")),
        };
        guard.add(hazards::understand(scope, &mut summary, Some(&space))?);
        if !scope.can_test(&guard) || !scope.can_test(&header_guard) || !scope.can_compute(&space.reach()) {
            scope.obstacle(Refusal::new(Reason::NotCounted, "the loop's range cannot be computed before it starts"))?;
        }
        Ok(Loop {
            flow: scope.flow(),
            traces: Default::default(),
            shape: shape.clone(),
            space,
            summary,
            header,
            container,
            speculation,
            guard,
            header_guard,
        })
    }

    fn rename_index(&mut self, index: &Atom) {
        let rename = |poly: &Poly| poly.map_atoms(&|atom| atom.is_index().then(|| Poly::atom(index.clone())));
        let rename_range = &mut |range: &Range| Some(Range { lo: rename(&range.lo), hi: rename(&range.hi) });
        let summary = &mut self.summary;
        summary.accesses.iter_mut().for_each(|access| *access = access.map_ranges(rename_range));
        for check in summary.checks.iter_mut().chain(&mut summary.assumptions) {
            if let Fact::NonNegative(amount) | Fact::NonZero(amount) | Fact::MinLength(_, amount) = &mut check.fact {
                *amount = rename(amount);
            }
            if let Some(path) = check.fact.path() {
                check.fact = check.fact.with_path(path.map_ranges(rename_range));
            }
        }
        summary.cost.operations = rename(&summary.cost.operations);
        summary.rounds.iter_mut().filter_map(|rounds| rounds.most.as_mut()).for_each(|most| *most = rename(most));
        self.space.index = index.clone();
    }

    /// Whether the iterations of `writer` leave this loop's start and bound alone.
    pub fn range_survives(&self, scope: &Scope, writer: &Loop) -> Verdict {
        if self.header.accesses.is_empty() {
            return Ok(Guard::default());
        }
        let (whole, assumed) = writer.whole();
        let guard = conflict::independent(scope, &whole, &self.header, Order::Any)?;
        Ok(if guard.is_empty() { guard } else { guard.and(assumed) })
    }
}

fn leaves_lists_alone(summary: &Summary) -> bool {
    let is_plain = |access: &Access| match access.part {
        Part::Field(_) => true,
        Part::Elements(ty, _) => ty.element().is_some_and(|element| element.primitive().is_some()),
        _ => false,
    };
    summary.open_calls.is_empty() && summary.writes().all(is_plain)
}

/// What an enhanced `for` over a list reads besides the elements: it notices any change of the size.
fn size_read(scope: &Scope, shape: &Shape, list: Path) -> Option<Access> {
    let Form::Each { iterable, .. } = shape.form else { return None };
    let ty = scope.view.typed.type_of(iterable);
    let part = Part::Elements(ty, Some(Range { lo: Poly::default(), hi: Poly::constant(-1) }));
    (ty.dims == 0).then(|| Access::new(list, part, false, scope.cause(Node::Expr(iterable))))
}

/// A guard under which a header expression throws nothing, provided that it is cheap and writes nothing.
fn no_surprises(scope: &Scope, expr: ExprId, part: &Summary) -> Verdict {
    let text = scope.quote(scope.view.file, scope.view.unit[expr].span);
    if scope.view.typed.constant(expr).is_none() && scope.view.loses_suppression(expr, scope.span) {
        return Err(Refusal::new(Reason::Unsupported, format!("a copy of {text} would lose its @SuppressWarnings")));
    }
    let is_cheap =
        part.cost.operations.as_constant().is_some_and(|cost| cost <= MAX_HEADER_COST) && part.endless().is_none();
    if part.writes().next().is_some() || !is_cheap || !part.open_calls.is_empty() {
        return Err(Refusal::new(
            Reason::NotCounted,
            format!("{text}, in the loop's header, is costly or has effects"),
        ));
    }
    exceptions::no_throw(scope, part, None).map_err(|cause| {
        Refusal::new(Reason::NotCounted, format!("{}, in the loop's header, may throw", scope.describe(&cause)))
            .noting(&cause, "this may throw")
    })
}

/// The value of a header expression. One that has no formula here gets an atom, which a guard evaluates anew.
fn header_value(
    scope: &mut Scope,
    shape: &Shape,
    expr: ExprId,
    part: &Summary,
    needs: &Guard,
) -> Result<Value, Refusal> {
    let view = scope.view;
    let text = scope.quote(view.file, view.unit[expr].span);
    let mentions = view.outer_mentions(Node::Expr(expr));
    let is_in_scope = mentions.iter().all(|mention| scope.is_in_scope(mention.var));
    let atom = match (&part.result, shape.form) {
        (Value::Reference(source), Form::Each { .. }) if source.definite().is_some() => return Ok(part.result.clone()),
        (_, Form::Each { .. }) => {
            return Err(Refusal::new(
                Reason::NotCounted,
                format!("{text} is not held in a variable or field that the loop leaves alone"),
            ));
        }
        (Value::Int(value), _) if scope.can_compute(value) => return Ok(part.result.clone()),
        _ if !is_in_scope => {
            return Err(Refusal::new(Reason::NotCounted, format!("{text} cannot be computed before the first loop")));
        }
        (Value::Int(value), _) if value.as_atom().is_some() => value.as_atom().cloned(),
        _ => None,
    };
    let vars = |expr| view.outer_mentions(Node::Expr(expr)).iter().map(|mention| mention.var).collect::<Vec<_>>();
    let is_same = |source: &&Source| {
        view.text(view.unit[source.expr].span) == view.text(view.unit[expr].span) && vars(source.expr) == vars(expr)
    };
    let atom = atom
        .or_else(|| scope.sources.iter().find(is_same).map(|source| source.atom.clone()))
        .unwrap_or(Atom::Source(expr));
    scope.sources.push(Source { atom: atom.clone(), expr, needs: needs.clone(), trips_of: None });
    Ok(Value::Int(Poly::atom(atom)))
}

/// Refuses a loop whose header reads a local that one of the loops assigns.
fn refuse_moving_bound(scope: &Scope, each: &Loop, shapes: &[Shape]) -> Result<(), Refusal> {
    let view = scope.view;
    let mut assigned: Vec<_> = shapes.iter().flat_map(|shape| view.assigned_in(Node::Stmt(shape.stmt))).collect();
    assigned.push(each.shape.var());
    let mut read = each.shape.header(view).into_iter().flat_map(|expr| view.outer_mentions(Node::Expr(expr)));
    match read.find(|mention| assigned.contains(&mention.var)) {
        Some(mention) => {
            let message = format!("the range depends on `{}`, which a loop assigns", view.unit[mention.var].name);
            Err(Refusal::new(Reason::NotCounted, message).noting(&scope.cause(Node::Expr(mention.at)), "this changes"))
        }
        None => Ok(()),
    }
}
