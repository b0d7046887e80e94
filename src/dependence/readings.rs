//! Virtual calls in a forked loop: when to guard on the receiver's class, and when to look up its summary.

use super::hazards;
use crate::arith::path::Path;
use crate::arith::poly::Atom;
use crate::dependence::{loops, open};
use crate::effects::Piece;
use crate::effects::Speculation;
use crate::effects::summary::{Fact, OpenCall, Summary};
use crate::guard::FileContext;
use crate::guard::Refusal;
use crate::guard::scope::Scope;
use crate::nest::Nest;
use crate::nest::shape::Shape;
use crate::report::Reason;
use crate::resolve::{Base, Body, MethodId, Origin};
use crate::syntax::{ExprKind, Node, StmtId};
use std::collections::BTreeSet;

/// How many calls deep a wrapper is followed to see whether it could only read.
const MAX_WRAPPERS: usize = 3;

/// The loop as `judge` accepts it. A guard on the class lets the callee be followed in detail, so it comes first where
/// the callee writes. A lookup also admits subclasses, so it comes first where the callee only computes.
pub fn best_reading<'e, 'p, T>(
    scope: &Scope<'e, 'p>,
    shape: &Shape,
    mut judge: impl FnMut(&Scope, &Nest) -> Result<T, Refusal>,
) -> Result<(Scope<'e, 'p>, Nest, T), Refusal> {
    let read = |speculation| {
        let mut scope = scope.clone();
        let each = loops::analyse(&mut scope, std::slice::from_ref(shape), &[], speculation)?.remove(0);
        Ok((scope, Nest::of(each)))
    };
    let mut judged = |reading: Result<(Scope<'e, 'p>, Nest), Refusal>| {
        let (scope, nest) = reading?;
        judge(&scope, &nest).map(|fork| (scope, nest, fork))
    };
    let by_class = read(Speculation::LikelyClasses);
    if scope.is_surveying() {
        return judged(by_class);
    }
    let may_differ =
        by_class.as_ref().map_or_else(|_| makes_calls(scope), |(scope, nest)| guesses_classes(scope, nest));
    let has_calls = |reading: &(Scope, Nest)| !reading.1.first().summary.open_calls.is_empty();
    let Some(by_lookup) = may_differ.then(|| read(Speculation::OpenHooks).ok()).flatten().filter(has_calls) else {
        return judged(by_class);
    };
    let writes = |nest: &Nest| nest.first().summary.writes().count();
    if by_class.as_ref().is_ok_and(|(_, nest)| writes(nest) <= writes(&by_lookup.1)) {
        judged(Ok(by_lookup)).or_else(|_| judged(by_class))
    } else {
        judged(by_class).or_else(|refusal| judged(Ok(by_lookup)).map_err(|_| refusal))
    }
}

/// Whether the hopeful reading of the statement assumes anything. If not, judging it would say nothing new.
pub fn may_hope(hopeful: &FileContext, stmt: StmtId) -> bool {
    let is_guess = |fact: &Fact| if let Fact::Hoped(hope) = fact { !hope.is_remark() } else { !fact.is_arithmetic() };
    super::stages::outline::may_be_costly(hopeful.view, Node::Stmt(stmt)) && {
        let summary =
            hopeful.effects.of_pieces(hopeful.view.file, &[Piece::Stmt(stmt)], Speculation::LikelyClasses).remove(0);
        summary.initialisations.iter().any(|it| !it.has_begun)
            || !summary.open_calls.is_empty()
            || summary.assumptions.iter().any(|check| is_guess(&check.fact))
    }
}

/// Refuses a lookup that would hardly ever succeed, or that costs as much as the loop.
pub fn refuse_hopeless(cx: &FileContext, scope: &Scope, summary: &Summary) -> Result<(), Refusal> {
    let unmarked = summary.open_calls.iter().filter(|call| cx.options.cost_model && !open::is_marked(scope, call));
    match unmarked.filter_map(|call| Some((call, obstacle(cx, call)?))).next() {
        Some((call, what)) => {
            let message =
                format!("{} {what}, so only `@Open` would say that a check pays", scope.describe(&call.cause));
            Err(Refusal::new(Reason::OpenCall, message).noting(&call.cause, "any override may answer this call"))
        }
        None => Ok(()),
    }
}

/// Whether the open calls may well turn out only to read.
pub fn may_be_looked_up(cx: &FileContext, scope: &Scope, summary: &Summary) -> bool {
    summary.open_calls.iter().all(|call| open::is_marked(scope, call) || obstacle(cx, call).is_none())
}

fn obstacle(cx: &FileContext, call: &OpenCall) -> Option<&'static str> {
    let (program, method) = (cx.program, call.method);
    let can_fill_new_object = call.args.iter().any(|arg| arg.reference().paths.iter().any(Path::is_new_object));
    if call.receiver.paths.iter().any(|path| path.mentions(&Atom::is_index)) {
        Some("has another receiver in each iteration")
    } else if program.method(method).result.base == Base::Void && !can_fill_new_object {
        Some("returns nothing, and is there to write")
    } else if !can_fill_new_object && !may_only_read(cx, method, &mut Vec::new()) {
        Some("does more than read in every class that Plait sees")
    } else {
        None
    }
}

/// Whether a lambda could answer the call, or no class in the sources does, or one that does only reads.
fn may_only_read(cx: &FileContext, method: MethodId, seen: &mut Vec<MethodId>) -> bool {
    let program = cx.program;
    if program.functional_method(method.class) == Some(method) || seen.len() > MAX_WRAPPERS {
        return true;
    }
    if seen.contains(&method) {
        return false;
    }
    let classes = program.source_subclasses(method.class).into_iter().chain([method.class]);
    let known: BTreeSet<MethodId> = classes.filter_map(|class| program.implementation(class, method)).collect();
    seen.push(method);
    let mut only_reads = |each: MethodId| {
        let summary = cx.effects.of_method(each);
        program.method(each).body != Body::External
            && summary.writes().next().is_none()
            && !summary.is_barrier()
            && summary.open_calls.iter().all(|call| call.runs_in.is_some() || may_only_read(cx, call.method, seen))
    };
    let is_unseen = known.iter().all(|each| program.method(*each).body == Body::External);
    let found = is_unseen || known.into_iter().any(&mut only_reads);
    seen.pop();
    found
}

fn makes_calls(scope: &Scope) -> bool {
    let (view, mut found) = (scope.view, false);
    view.walk_executed(scope.nodes[0], &mut |node| {
        let is_own = |expr| {
            view.typed.callees(expr).iter().any(|callee| scope.program.class(callee.method.class).origin != Origin::Jdk)
        };
        found |= matches!(node, Node::Expr(expr) if matches!(view.unit[expr].kind, ExprKind::Call(_)) && is_own(expr));
    });
    found
}

fn guesses_classes(scope: &Scope, nest: &Nest) -> bool {
    nest.first().summary.assumptions.iter().any(|check| {
        matches!(check.fact, Fact::Exact(_, ty) if ty.class().is_some_and(|class| scope.program.class(class).origin != Origin::Jdk))
    })
}

/// In a survey, notes what else would stand in the way of a loop that is refused for its form.
pub fn beside_its_form(scope: &Scope, stmt: StmtId, refusal: Refusal) -> Refusal {
    if scope.is_surveying() {
        let mut summary = scope.effects.of_pieces(scope.view.file, &[Piece::Stmt(stmt)], Speculation::Survey).remove(0);
        hazards::survey(scope, &mut summary);
    }
    refusal
}
