//! Whether the loops' ranges agree, and their iterations may interleave.

use super::schedule::Schedule;
use crate::arith::poly::{Atom, Poly};
use crate::dependence::conflict::{self, Order};
use crate::effects::summary::Part;
use crate::flow::block::has_identifier;
use crate::guard::FileContext;
use crate::guard::Guard;
use crate::guard::copying::refuse_uncopyable;
use crate::guard::scope::Scope;
use crate::guard::{Refusal, Verdict};
use crate::nest::Loop;
use crate::nest::shape::{Form, Shape};
use crate::nest::space::Space;
use crate::nest::{Nest, is_indexable, steps_last};
use crate::report::Reason;
use crate::syntax::{Node, StmtId, VarId};

/// Ranges further apart than this leave too many iterations with only one body to run.
const MAX_OFFSET: i128 = 64;

/// The checks that need no analysis.
pub fn refuse_by_form(cx: &FileContext, shapes: &[Shape]) -> Result<(), Refusal> {
    if shapes.iter().any(|shape| shape.counted().is_some_and(|counted| counted.is_numbered) || !shape.setup.is_empty())
    {
        return Err(Refusal::new(Reason::NotCounted, "a loop's header does more than step one `int` by a constant"));
    }
    let step = |shape: &Shape| shape.counted().map_or(1, |counted| counted.step);
    if let Some(other) = shapes.iter().find(|shape| step(shape) != step(&shapes[0])) {
        return Err(different(format!("one loop steps by {} and the other by {}", step(&shapes[0]), step(other))));
    }
    shapes.iter().try_for_each(|shape| refuse_uncopyable(cx, Node::Stmt(shape.whole)))
}

/// The range that covers all the loops, and the guard under which it does.
pub fn common_space(scope: &Scope, loops: &[Loop], between: &[StmtId]) -> Result<(Space, Guard), Refusal> {
    let mut space = loops[0].space.clone();
    let mut guard = Guard::default();
    for (position, each) in loops.iter().enumerate() {
        if !steps_last(scope.view, each) {
            return Err(Refusal::new(
                Reason::NotCounted,
                "a loop's counter does not step last, or does not step alone",
            ));
        }
        refuse_resumed(scope, each, &loops[..position], between)?;
        refuse_stale_start(scope, each, between)?;
        guard.add(each.guard.clone());
        let start = offset(scope, each, (&each.space.first, &loops[0].space.first), &mut guard)?;
        let end = offset(scope, each, (&each.space.limit, &loops[0].space.limit), &mut guard)?;
        if start % i128::from(space.step) != 0 {
            return Err(different("the loops' counters take different values".to_owned()));
        }
        let ahead = |poly: &Poly, base: &Poly| (poly - base).constant_term() * each.space.direction();
        if start * space.direction() < ahead(&space.first, &loops[0].space.first) {
            space.first = each.space.first.clone();
        }
        if end * space.direction() > ahead(&space.limit, &loops[0].space.limit) {
            space.limit = each.space.limit.clone();
        }
    }
    let is_shorter = |each: &&Loop| {
        [&each.space.first - &space.first, &each.space.limit - &space.limit]
            .iter()
            .any(|gap| gap.as_constant().is_some_and(|gap| gap != 0))
    };
    let is_live = |var| loops[0].flow.is_live_after_all(scope.view, loops.iter().map(|each| each.shape.whole), var);
    let is_read_later =
        |each: &Loop| each.shape.counted().is_some_and(|counted| !counted.is_declared_here && is_live(counted.var));
    if loops.iter().any(|each| is_shorter(&each)) {
        let has_formula = |each: &Loop| {
            (&each.space.first - &space.first).as_constant().is_some()
                && (&each.space.limit - &space.limit).as_constant().is_some()
        };
        if loops.iter().any(is_read_later) || !loops.iter().all(has_formula) {
            return Err(different(
                "the ranges differ, and a counter's last value is read or a bound is known only at run time".to_owned(),
            ));
        }
    }
    Ok((space, guard))
}

/// How far one end of a loop's range lies from the first loop's. Where that is no constant, the guard makes it zero.
fn offset(scope: &Scope, each: &Loop, (own, first): (&Poly, &Poly), guard: &mut Guard) -> Result<i128, Refusal> {
    let difference = own - first;
    let header = || scope.quote(scope.view.file, each.shape.header_span(scope.view));
    match difference.as_constant() {
        Some(offset) if offset.abs() <= MAX_OFFSET => Ok(offset),
        // Only two plain quantities, such as two lengths, are likely to be equal.
        None if difference.constant_term() == 0
            && own.as_constant().is_none()
            && first.as_constant().is_none()
            && is_balanced(&difference) =>
        {
            guard.add(Guard::non_negative([-&difference, difference]));
            Ok(0)
        }
        None if is_length_against_constant(own, first) || is_length_against_constant(first, own) => {
            guard.add(Guard::non_negative([-&difference, difference]));
            Ok(0)
        }
        _ => Err(different(format!("{} covers another range than the loop before it", header()))),
    }
}

fn is_balanced(difference: &Poly) -> bool {
    let terms = difference.terms();
    terms.iter().any(|term| term.1 > 0) && terms.iter().any(|term| term.1 < 0)
}

fn is_length_against_constant(a: &Poly, b: &Poly) -> bool {
    matches!((a + 1).as_atom(), Some(Atom::Length(_))) && b.as_constant().is_some_and(|limit| limit > 0)
}

/// Refuses a later loop that starts from a value which the code before it may change.
fn refuse_resumed(scope: &Scope, each: &Loop, earlier: &[Loop], between: &[StmtId]) -> Result<(), Refusal> {
    let view = scope.view;
    let Some(counted) = each.shape.counted().filter(|counted| !counted.is_declared_here && !earlier.is_empty()) else {
        return Ok(());
    };
    let has_own_start =
        counted.start.is_some() && (!each.shape.is_restarted(view) || counted.var == earlier[0].shape.var());
    let assigns = |stmt: StmtId| view.assigned_in(Node::Stmt(stmt)).contains(&counted.var);
    let is_shared = earlier.iter().any(|other| assigns(other.shape.stmt));
    let is_set_between =
        between.iter().any(|&stmt| assigns(stmt) || view.is_declared_in(counted.var, view.unit[stmt].span));
    if !has_own_start && (is_shared || (counted.start.is_none() && is_set_between)) {
        return Err(different(format!(
            "`{}` starts from a value that the code before it sets",
            view.unit[counted.var].name
        )));
    }
    Ok(())
}

/// A start that stands before its loop is read again by the guard, which a statement from below may have passed.
fn refuse_stale_start(scope: &Scope, each: &Loop, between: &[StmtId]) -> Result<(), Refusal> {
    let view = scope.view;
    let start = each.shape.counted().and_then(|counted| counted.start).filter(|_| each.shape.is_restarted(view));
    let is_set = |var| between.iter().any(|&stmt| view.assigned_in(Node::Stmt(stmt)).contains(&var));
    match start.into_iter().flat_map(|start| view.outer_mentions(Node::Expr(start))).find(|it| is_set(it.var)) {
        Some(mention) => {
            let name = view.unit[mention.var].name;
            Err(different(format!("a loop starts from `{name}`, which changes between the loops")))
        }
        None => Ok(()),
    }
}

pub fn independence(scope: &Scope, nest: &Nest) -> Verdict {
    let mut guard = Guard::default();
    for (position, later) in nest.loops.iter().enumerate() {
        for earlier in &nest.loops[..position] {
            scope.past(locals_independent(scope, nest, earlier, later))?;
            guard.add(conflict::independent(
                scope,
                &earlier.summary,
                &later.summary,
                Order::Fusion(&earlier.space, &later.space),
            )?);
        }
        for writer in &nest.loops {
            guard.add(later.range_survives(scope, writer)?);
        }
    }
    if !walks_elements(scope, nest) && !nest.loops.iter().all(|each| is_indexable(scope, each)) {
        return Err(Refusal::new(
            Reason::Unsupported,
            "only two plain walks of one collection that is no `ArrayList` can be fused",
        ));
    }
    Ok(guard)
}

/// Whether every loop is an enhanced `for` that sees the same elements, so that one such `for` serves all.
pub fn walks_elements(scope: &Scope, nest: &Nest) -> bool {
    let (view, first) = (scope.view, nest.first());
    let written_type = |var: VarId| view.unit[var].ty.map(|ty| (view.text(view.unit[ty].span), view.unit[ty].dims));
    let name = view.unit[first.shape.var()].name;
    let container = match first.shape.form {
        Form::Each { iterable, .. } => view.typed.type_of(iterable),
        Form::Counted(_) => return false,
    };
    nest.loops.iter().all(|each| {
        let var = each.shape.var();
        let changes_elements = |part: &Part| match *part {
            Part::Elements(ty, _) => scope.program.may_be_same_object(ty, container),
            Part::Declared(ref part) => scope.effects.annotations().may_touch(part, container),
            _ => false,
        };
        let has_the_name =
            view.unit[var].name == name || !has_identifier(scope.view, Node::Stmt(each.shape.stmt), name);
        each.container.is_some()
            && each.container == first.container
            && written_type(var) == written_type(first.shape.var())
            && !view.is_reassigned(var)
            && has_the_name
            && (!view.is_unnamed(first.shape.var()) || view.is_unnamed(var))
            && !each.summary.writes().any(|access| changes_elements(&access.part))
    })
}

/// A local that one loop assigns may appear in the other only as its counter, or as a scratch variable of both.
fn locals_independent(scope: &Scope, nest: &Nest, a: &Loop, b: &Loop) -> Result<(), Refusal> {
    let view = scope.view;
    let is_own = |each: &Loop, var| each.shape.var() == var || !each.flow.is_live_into(view, each.shape.body, var);
    let is_harmless = |var| match (a.shape.var() == var, b.shape.var() == var) {
        (true, true) => var == nest.first().shape.var() || !nest.leaves_live(view, var),
        (false, false) => is_own(a, var) && is_own(b, var) && !nest.leaves_live(view, var),
        _ => false,
    };
    for (writer, other) in [(a, b), (b, a)] {
        let assigned = view.outer_mentions(Node::Stmt(writer.shape.stmt));
        for mention in view.outer_mentions(Node::Stmt(other.shape.stmt)) {
            if let Some(write) = assigned
                .iter()
                .find(|write| write.var == mention.var && write.assignment.is_some() && !is_harmless(write.var))
            {
                let (write, used) = (
                    scope.cause(Node::Expr(write.assignment.unwrap_or(write.at))),
                    scope.cause(Node::Expr(mention.at)),
                );
                let message = format!(
                    "{} in one loop changes `{}`, which the other uses on line {}",
                    scope.describe(&write),
                    view.unit[mention.var].name,
                    view.source.line(used.span.start)
                );
                return Err(Refusal::new(Reason::CarriedVariable, message)
                    .noting(&write, "this assigns")
                    .noting(&used, "this uses it"));
            }
        }
    }
    Ok(())
}

/// Adds what the headers need, and simplifies. What the first header tests itself needs no guard, if nothing else does
/// and nothing that a handler could see has moved above that header.
pub fn finished_guard(scope: &Scope, nest: &Nest, schedule: &Schedule, mut guard: Guard) -> Verdict {
    nest.loops.iter().for_each(|each| guard.add(each.header_guard.clone()));
    let never = || Refusal::new(Reason::MayThrow, "the loops could be fused only under a guard that can never hold");
    if !guard.is_useful(&nest.usual()) {
        return Err(Refusal::new(
            Reason::Dependence,
            "the loops could be fused only where they are very short, or throw",
        ));
    }
    let tested = Guard {
        tests: nest.first().header_guard.tests.iter().filter(|test| nest.first().tests_itself(test)).cloned().collect(),
    };
    let shows_start = |n: usize| nest.keeps_counter(scope.view, n) && scope.outlives_a_throw(nest.loops[n].shape.var());
    let is_header_first = schedule.up.is_empty() && !(0..nest.loops.len()).any(shows_start);
    if is_header_first && nest.space == nest.first().space && guard.simplified(&tested).ok_or_else(never)?.is_empty() {
        return Ok(Guard::default());
    }
    let plain = guard.simplified(&Guard::default()).ok_or_else(never)?;
    let when_not_empty =
        guard.and(Guard::non_negative([nest.space.reach()])).simplified(&Guard::default()).ok_or_else(never)?;
    let has_limits =
        |guard: &Guard| guard.tests.iter().flat_map(|test| test.amounts()).filter(|amount| amount.is_vague()).count();
    let best = if has_limits(&when_not_empty) < has_limits(&plain) { when_not_empty } else { plain };
    if scope.can_test(&best) {
        Ok(best)
    } else {
        Err(Refusal::new(Reason::Unsupported, "the guard would need a variable that is not in scope"))
    }
}

fn different(message: String) -> Refusal {
    Refusal::new(Reason::DifferentRanges, message)
}
