//! A stream as a staged loop: its first functions are the units, and all else in its statement is the tail.

use super::leaving::{self, Leaving};
use super::region::Region;
use super::stability::{Watch, after_unknown, after_write};
use crate::arith::path::Path;
use crate::cost;
use crate::dependence::{open, readings};
use crate::effects::summary::{Access, Summary};
use crate::effects::{Given, Piece, Speculation};
use crate::flow::pipelines::{Pipeline, Source, Step};
use crate::guard::scope::Scope;
use crate::guard::{FileContext, Guard, Refusal};
use crate::report::Reason;
use crate::source::Span;
use crate::syntax::{ExprKind, LambdaBody, Node, StmtId};

pub struct StagedStream<'e, 'p> {
    pub scope: Scope<'e, 'p>,
    /// How many of the pipeline's steps helpers run.
    pub steps: usize,
    pub guard: Guard,
    pub leaving: Leaving,
}

/// `Err(None)` where no step is costly. `least` is the least work that counts as that.
pub fn stage<'e, 'p>(
    cx: &FileContext<'e, 'p>,
    stmt: StmtId,
    pipeline: &Pipeline,
    least: i128,
) -> Result<StagedStream<'e, 'p>, Option<Refusal>> {
    let region = Region::of(cx, stmt, stmt);
    let (mut steps, mut refusal) = (Vec::new(), None);
    for step in &pipeline.steps {
        let summary = summary_of(&region, step);
        match quiet(&region, &summary) {
            Ok(guard) => steps.push((summary, guard)),
            Err(why) => {
                refusal = Some(why);
                break;
            }
        }
    }
    while let Some(last) = steps.iter().rposition(|step| cost::stage::work(&step.0) >= least) {
        steps.truncate(last + 1);
        let spans: Vec<Span> = pipeline.steps[..=last]
            .iter()
            .filter(|it| is_written(&region, it))
            .map(|it| cx.view.unit[it.function].span)
            .collect();
        let (mut all, mut guard) = (Summary::default(), Guard::default());
        for (summary, own) in &steps {
            all.merge(summary);
            guard.add(own.clone());
        }
        let watch = Watch { scope: &region.scope, quiet: &spans, is_sure: true };
        let reads: Vec<&Access> = all.accesses.iter().filter(|read| !watch.never_changes(read)).collect();
        let reads_state = !reads.is_empty() || !all.open_calls.is_empty();
        let is_safe = || {
            let mut apart = left_alone(&region, &watch, (stmt, pipeline), &all, &reads)?;
            let tests: Vec<_> = guard.tests.iter().collect();
            leaving::of(&region, &watch, &[&all], &tests, &mut apart).map(|leaving| (apart, leaving))
        };
        match if reads_state { is_safe() } else { Ok(Default::default()) } {
            Ok((apart, leaving)) => {
                let scope = region.scope.clone();
                return Ok(StagedStream { scope, steps: last + 1, guard: guard.and(apart), leaving });
            }
            Err(why) => refusal = refusal.or(Some(why)),
        }
        steps.pop();
    }
    Err(refusal)
}

fn is_written(region: &Region, step: &Step) -> bool {
    !matches!(region.view.unit[step.function].kind, ExprKind::Call(_))
}

fn summary_of(region: &Region, step: &Step) -> Summary {
    let (view, effects) = (region.view, region.cx.effects);
    let piece = match view.unit[step.function].kind {
        ExprKind::Lambda { body: LambdaBody::Expr(body), .. } => Piece::Expr(body),
        ExprKind::Lambda { body: LambdaBody::Block(body), .. } => Piece::Stmt(body),
        ExprKind::MethodRef { .. } => return effects.of_lambda(view.file, step.function),
        _ => return Summary::default(),
    };
    let given = Given { nodes: Vec::new(), varying: region.varying.clone(), ..Given::default() };
    effects.of_pieces_given(view.file, &[piece], Speculation::LikelyClasses, given).remove(0)
}

/// The guard under which a helper may run the function unseen.
fn quiet(region: &Region, summary: &Summary) -> Result<Guard, Refusal> {
    let scope = &region.scope;
    let guard = region.understand(summary)?;
    if let Some(write) = summary.writes().next() {
        let message = format!("{} writes an object that the function has not made", scope.describe(&write.cause));
        return Err(Refusal::new(Reason::Dependence, message)
            .noting(&write.cause, "this writes")
            .advising("return the result, and store it in a later step"));
    }
    region.refuse_unfound_receivers(summary)?;
    readings::refuse_hopeless(region.cx, scope, summary)?;
    Ok(guard)
}

/// The guard under which the rest of the statement changes none of these reads of the functions.
fn left_alone(
    region: &Region,
    watch: &Watch,
    (stmt, pipeline): (StmtId, &Pipeline),
    functions: &Summary,
    reads: &[&Access],
) -> Result<Guard, Refusal> {
    let (scope, view) = (&region.scope, region.view);
    // Writes to a source that the statement has made would not show, but helpers read it too.
    let is_new = |source| {
        let summary =
            region.cx.effects.of_pieces(view.file, &[Piece::Expr(source)], Speculation::LikelyClasses).remove(0);
        summary.result.reference().paths.iter().any(|path| path.is_fresh() || *path == Path::ANY)
    };
    let nodes = match pipeline.source {
        Source::Elements(source) if is_new(source) => vec![Node::Expr(source)],
        _ => Vec::new(),
    };
    let given = Given { nodes, varying: region.varying.clone(), ..Given::default() };
    let whole =
        region.cx.effects.of_pieces_given(view.file, &[Piece::Stmt(stmt)], Speculation::LikelyClasses, given).remove(0);
    let first = reads.first().map_or_else(|| scope.cause(Node::Stmt(stmt)), |read| read.cause.clone());
    let mut guard = region.known_writes(&whole).map_err(|unknown| after_unknown(scope, &first, &unknown))?;
    let whole = whole.without_arithmetic();
    for (read, write) in reads.iter().flat_map(|read| whole.writes().map(move |write| (read, write))) {
        let apart = watch.apart(&region.access_for_all(read), &region.access_for_all(write));
        guard.add(apart.ok_or_else(|| after_write(scope, &read.cause, &write.cause))?);
    }
    Ok(guard.and(open::iterations_apart(scope, &region.for_question([functions, &whole]))?))
}
