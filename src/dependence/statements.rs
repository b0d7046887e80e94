//! Whether two statements may change places.

use super::conflict::{self, Order};
use super::exceptions::{self, might_hang, state_would_differ, visible_write};
use super::guard::Guard;
use super::scope::Scope;
use super::{Refusal, Verdict, hazards};
use crate::effects::summary::{Cause, Hazard, Summary};
use crate::effects::{Piece, Speculation};
use crate::flow::view::Mention;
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
    [first, second].into_iter().try_for_each(|step| refuse_fixed(scope, step.node))?;
    if let Some(guard) = pass_inert(scope, first, second)? {
        return Ok(guard);
    }
    let guard = data_independent(scope, first, second)?;
    Ok(guard.and(throws_alike(scope, first, second)?).and(throws_alike(scope, second, first)?))
}

/// Whether neither reads or writes what the other writes. Exceptions and jumps are not considered.
pub fn data_independent(scope: &Scope, first: &Step, second: &Step) -> Verdict {
    locals_independent(scope, first, second)?;
    let guard = first.understood.clone()?.and(second.understood.clone()?);
    Ok(guard.and(conflict::independent(scope, &first.summary, &second.summary, Order::Any)?))
}

/// Code that only computes on locals may pass anything but synchronisation, however little is known of it.
fn pass_inert(scope: &Scope, first: &Step, second: &Step) -> Result<Option<Guard>, Refusal> {
    for (inert, other) in [(first, second), (second, first)] {
        let is_inert = inert.summary.touches_nothing()
            && inert.summary.endless().is_none()
            && inert.summary.rounds.is_empty()
            && visible_write(scope, &inert.summary, inert.node).is_none()
            && other.summary.hazard(Hazard::Synchronises).is_none()
            && hazards::final_write(scope, &other.summary).is_none();
        if let (true, Ok(understood), Ok(no_throw)) = (is_inert, &inert.understood, &inert.no_throw)
            && understood.is_empty()
            && no_throw.is_empty()
        {
            return locals_independent(scope, first, second).map(|()| Some(Guard::default()));
        }
    }
    Ok(None)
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
    let view = scope.view;
    for (one, other) in [(first, second), (second, first)] {
        let clash = other.mentions.iter().find_map(|mention| {
            let declared =
                view.is_declared_in(mention.var, view.unit.span(one.node)).then(|| view.unit[mention.var].name_span);
            let assigned = || {
                one.mentions
                    .iter()
                    .find(|own| own.var == mention.var && own.assignment.is_some())
                    .map(|own| view.unit[own.at].span)
            };
            declared.or_else(assigned).map(|span| (mention, span))
        });
        if let Some((mention, span)) = clash {
            let (lines, name) = (
                [span, view.unit[mention.at].span].map(|span| view.source.line(span.start)),
                view.unit[mention.var].name,
            );
            let refusal = Refusal::new(
                Reason::CarriedVariable,
                format!("`{name}` is set on line {} and used on line {}", lines[0], lines[1]),
            );
            return Err(refusal
                .noting(&Cause::at(view.file, span), "set here")
                .noting(&scope.cause(Node::Expr(mention.at)), "used here"));
        }
    }
    match declared_names(scope, second.node).into_iter().find(|&name| has_identifier(scope, first.node, name)) {
        Some(name) => Err(Refusal::new(
            Reason::Unsupported,
            format!("`{name}` would hide or clash with another `{name}` if its declaration moved up"),
        )),
        None => Ok(()),
    }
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

/// Whether the code declares a variable of this name, or uses it as a simple name.
pub fn has_identifier(scope: &Scope, node: Node, name: Name) -> bool {
    let unit = scope.view.unit;
    let span = unit.span(node);
    let mut found = false;
    unit.walk(node, &mut |each| {
        found |= matches!(each, Node::Expr(expr) if matches!(unit[expr].kind, ExprKind::Name(own) if own == name));
        !found
    });
    let may_declare = || scope.view.text(span).contains(name.as_str()) || scope.view.text(span).contains("\\u");
    found || (may_declare() && unit.vars.values().any(|var| var.name == name && span.contains(var.name_span)))
}
