//! Whether two statements may change places.

use super::conflict::{self, Order};
use super::exceptions::{self, might_hang, state_would_differ, visible_write};
use super::graph::{Edge, Kind, Place, Search, verdict};
use super::hazards;
use crate::effects::summary::{Cause, Summary};
use crate::effects::{Piece, Speculation};
use crate::flow::block::has_identifier;
use crate::flow::view::Mention;
use crate::guard::scope::Scope;
use crate::guard::{Guard, Refusal, Verdict};
use crate::report::Reason;
use crate::syntax::{Annotated, ExprKind, Name, Node, Pattern, StmtId, StmtKind};

/// A statement or an expression, with what it does.
pub struct Step {
    pub node: Node,
    pub summary: Summary,
    /// Under what guard the summary is complete, or why it is not.
    pub understood: Verdict,
    /// Under what guard it throws nothing, or what may throw.
    pub no_throw: Result<Guard, Cause>,
    pub mentions: Vec<Mention>,
}

/// Analyses pieces that may be rearranged among themselves.
pub fn analyse(scope: &Scope, pieces: &[Piece], speculation: Speculation) -> Vec<Step> {
    let summaries = scope.effects.of_pieces(scope.view.file, pieces, speculation);
    let step = |(piece, mut summary): (&Piece, Summary)| {
        let understood = hazards::understand(scope, &mut summary, None);
        let no_throw = exceptions::no_throw(scope, &summary, None);
        Step { node: piece.node(), mentions: scope.view.outer_mentions(piece.node()), summary, understood, no_throw }
    };
    pieces.iter().zip(summaries).map(step).collect()
}

impl Step {
    /// Only its locals, which take no inference to find.
    pub fn unread(scope: &Scope, node: Node) -> Step {
        let unknown = Refusal::new(Reason::UnknownCall, String::new());
        Step {
            node,
            summary: Summary::default(),
            understood: Err(unknown),
            no_throw: Err(scope.cause(node)),
            mentions: scope.view.outer_mentions(node),
        }
    }
}

/// May `second` run before `first`?
pub fn commute(scope: &Scope, first: &Step, second: &Step) -> Verdict {
    verdict(&edges(scope, first, second, Search::UntilRefused))
}

/// Whether neither reads or writes what the other writes. Exceptions and jumps are not considered.
pub fn data_independent(scope: &Scope, first: &Step, second: &Step) -> Verdict {
    verdict(&data_edges(scope, first, second, Search::UntilRefused))
}

/// What keeps `second` after `first`.
pub fn edges(scope: &Scope, first: &Step, second: &Step, search: Search) -> Vec<Edge> {
    let fixed = [first, second].into_iter().find_map(|step| refuse_fixed(scope, step.node).err());
    let kind = |refusal: &Refusal| if refusal.reason == Reason::EarlyExit { Kind::Control } else { Kind::Unknown };
    let mut edges = Vec::from_iter(fixed.and_then(|refusal| Edge::of_order(kind(&refusal), Err(refusal))));
    if is_settled(&edges, search) {
        return edges;
    }
    if is_inert(scope, first, second) || is_inert(scope, second, first) {
        edges.extend(local_edges(scope, first, second, search));
        return edges;
    }
    edges.extend(data_edges(scope, first, second, search));
    for (thrower, other) in [(first, second), (second, first)] {
        if !is_settled(&edges, search) {
            edges.extend(Edge::of_order(Kind::Exception, throws_alike(scope, thrower, other)));
        }
    }
    edges
}

/// Those that pass through a local or the heap, or may.
pub fn data_edges(scope: &Scope, first: &Step, second: &Step, search: Search) -> Vec<Edge> {
    let mut edges = local_edges(scope, first, second, search);
    edges.extend([first, second].into_iter().filter_map(|step| Edge::of_order(Kind::Unknown, step.understood.clone())));
    if !is_settled(&edges, search) {
        edges.extend(conflict::edges(scope, &first.summary, &second.summary, Order::Any, search));
    }
    edges
}

fn is_settled(edges: &[Edge], search: Search) -> bool {
    search == Search::UntilRefused && edges.iter().any(|edge| edge.verdict.is_err())
}

/// Code that only computes on locals may pass anything but synchronisation, however little is known of it.
fn is_inert(scope: &Scope, step: &Step, other: &Step) -> bool {
    step.summary.touches_nothing()
        && step.summary.endless().is_none()
        && step.summary.rounds.is_empty()
        && step.understood.as_ref().is_ok_and(Guard::is_empty)
        && step.no_throw.as_ref().is_ok_and(Guard::is_empty)
        && visible_write(scope, &step.summary, step.node).is_none()
        && !other.summary.synchronises()
        && hazards::final_write(scope, &other.summary).is_none()
}

/// If `thrower` throws, it must make no difference whether `other` has run.
fn throws_alike(scope: &Scope, thrower: &Step, other: &Step) -> Verdict {
    let write = visible_write(scope, &other.summary, other.node);
    let endless = other.summary.endless().or(other.summary.rounds.first().map(|rounds| &rounds.cause));
    match (&thrower.no_throw, &other.no_throw) {
        (Ok(none), _) if none.is_empty() => Ok(Guard::default()),
        (own, Ok(guard))
            if write.is_none()
                && endless.is_none()
                && own.as_ref().ok().is_none_or(|own| guard.tests.len() < own.tests.len()) =>
        {
            Ok(guard.clone())
        }
        (Ok(guard), _) => Ok(guard.clone()),
        (Err(cause), other_throws) => Err(match (write, endless, other_throws) {
            (_, Some(endless), _) => might_hang(scope, cause, endless),
            (Some(write), _, Ok(_)) => state_would_differ(scope, cause, &write),
            (_, _, other_throws) => {
                let second = other_throws.as_ref().err().unwrap_or(cause);
                let message = format!(
                    "{} and {} may both throw, and the first must stay first",
                    scope.describe(cause),
                    scope.describe(second)
                );
                Refusal::new(Reason::MayThrow, message).noting(cause, "this may throw").noting(second, "so may this")
            }
        }),
    }
}

/// Refuses a statement that jumps, is kept, or declares something that is no plain local.
pub fn refuse_fixed(scope: &Scope, node: Node) -> Result<(), Refusal> {
    let (view, Node::Stmt(stmt)) = (scope.view, node) else { return Ok(()) };
    let text = || scope.quote(view.file, view.unit[stmt].span);
    if scope.effects.marks(view.file).is_kept(Annotated::Stmt(stmt)) {
        return Err(Refusal::new(Reason::Kept, format!("{} is marked @Keep", text())));
    }
    if let Some(&(jump, _)) = view.jumps_out_of(node).first() {
        let cause = scope.cause(Node::Stmt(jump));
        return Err(Refusal::new(Reason::EarlyExit, format!("{} may leave the block", scope.describe(&cause)))
            .noting(&cause, "this jumps"));
    }
    if declares_unusually(scope, stmt) {
        return Err(Refusal::new(
            Reason::Unsupported,
            format!("{} declares a class or a pattern variable, or calls a constructor", text()),
        ));
    }
    Ok(())
}

fn declares_unusually(scope: &Scope, stmt: StmtId) -> bool {
    let unit = scope.view.unit;
    let mut found = false;
    unit.walk(Node::Stmt(stmt), &mut |node| {
        found |= match node {
            Node::Class(_) => true,
            Node::Expr(expr) => match &unit[expr].kind {
                ExprKind::ConstructorCall { .. } => true,
                ExprKind::InstanceOf { pattern, .. } => {
                    pattern.is_some() && !matches!(unit[stmt].kind, StmtKind::Local(_) | StmtKind::Expr(_))
                }
                _ => false,
            },
            _ => false,
        };
        !found
    });
    found
}

pub fn locals_independent(scope: &Scope, first: &Step, second: &Step) -> Result<(), Refusal> {
    verdict(&local_edges(scope, first, second, Search::UntilRefused)).map(drop)
}

fn local_edges(scope: &Scope, first: &Step, second: &Step, search: Search) -> Vec<Edge> {
    let view = scope.view;
    let set_in = |step: &Step, var| {
        let declared = view.is_declared_in(var, view.unit.span(step.node)).then(|| view.unit[var].name_span);
        let assigned = step.mentions.iter().find(|own| own.var == var && own.assignment.is_some());
        declared.or(assigned.map(|own| view.unit[own.at].span))
    };
    let edge = |setter: &Step, used: &Mention, kind| {
        let (set, name) = (set_in(setter, used.var)?, view.unit[used.var].name);
        let lines = [set, view.unit[used.at].span].map(|span| view.source.line(span.start));
        let refusal = Refusal::new(
            Reason::CarriedVariable,
            format!("`{name}` is set on line {} and used on line {}", lines[0], lines[1]),
        )
        .noting(&Cause::at(view.file, set), "set here")
        .noting(&scope.cause(Node::Expr(used.at)), "used here");
        Some(Edge { kind, place: Place::Local(used.var), distance: None, verdict: Err(refusal) })
    };
    let forwards =
        second.mentions.iter().filter_map(|used| edge(first, used, Kind::between(true, used.assignment.is_some())));
    let backwards = first
        .mentions
        .iter()
        .filter(|used| set_in(first, used.var).is_none())
        .filter_map(|used| edge(second, used, Kind::Anti));
    let hidden = std::iter::once(second.node).filter_map(|node| {
        let name = declared_names(scope, node).into_iter().find(|&name| has_identifier(view, first.node, name))?;
        let message = format!("`{name}` would hide or clash with another `{name}` if its declaration moved up");
        Edge::of_order(Kind::Unknown, Err(Refusal::new(Reason::Unsupported, message)))
    });
    forwards.chain(backwards).chain(hidden).take(if search == Search::All { usize::MAX } else { 1 }).collect()
}

/// The variables that a statement may leave in scope: those that it declares, or those of its patterns.
fn declared_names(scope: &Scope, node: Node) -> Vec<Name> {
    let (unit, Node::Stmt(stmt)) = (scope.view.unit, node) else { return Vec::new() };
    if let StmtKind::Local(vars) = &unit[stmt].kind {
        return vars.iter().map(|&var| unit[var].name).collect();
    }
    let (mut patterns, mut names) = (Vec::new(), Vec::new());
    scope.view.walk_executed(node, &mut |each| {
        if let Node::Expr(expr) = each
            && let ExprKind::InstanceOf { pattern, .. } = &unit[expr].kind
        {
            patterns.extend(pattern.as_deref());
        }
    });
    while let Some(pattern) = patterns.pop() {
        match pattern {
            Pattern::Any => {}
            Pattern::Binding(var) => names.push(unit[*var].name),
            Pattern::Record { parts, .. } => patterns.extend(parts),
        }
    }
    names
}
