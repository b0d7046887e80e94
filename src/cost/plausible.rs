//! Loops that are not plausibly long enough for a fork, though nothing proves it.

use crate::arith::path::{Path, Root};
use crate::arith::poly::{Atom, Poly};
use crate::effects::summary::{OpenCall, Part, Summary};
use crate::flow::induction;
use crate::flow::view::View;
use crate::guard::scope::Scope;
use crate::nest::Nest;
use crate::resolve::{FieldId, Meaning};
use crate::syntax::{ExprId, ExprKind, Literal, Modifiers, Node, StmtId, VarId};

/// How far a local is followed back through the initialisers of others.
const DEPTH: u8 = 4;

/// Whether each run of the nest takes another row or stretch, chosen by a loop around it. The size of the data is then a
/// product, of which the nest has one factor. A sweep over whole arrays in every step of an outer loop is no slice.
pub fn is_slice(view: View, nest: &Nest, summary: &Summary) -> bool {
    let at = Node::Stmt(nest.first().shape.whole);
    let frame = view.frame(at);
    let mut around = view.unit.ancestors(at).take_while(|&node| node != frame).filter(|&node| view.is_loop(node));
    around.any(|outer| {
        let moves = |atom: &Atom| match atom {
            Atom::Value(Path { root: Root::Local(var), .. }) => varies(view, outer, *var, DEPTH),
            _ => false,
        };
        let is_row = |path: &Path| match path.root {
            Root::Local(var) if view.is_declared_in(var, view.unit.span(outer)) => {
                let is_element = |init| matches!(view.unit[view.unit.bare(init)].kind, ExprKind::Index { .. });
                view.unit[var].init.is_none_or(is_element) && varies(view, outer, var, DEPTH)
            }
            _ => false,
        };
        nest.space.distance().mentions(&moves)
            || summary.accesses.iter().any(|access| {
                let Part::Elements(_, Some(range)) = &access.part else { return false };
                let walks = range.mentions(&Atom::is_index);
                (walks || access.object.mentions(&Atom::is_index))
                    && (range.mentions(&moves) || access.object.mentions(&moves) || is_row(&access.object))
            })
    })
}

/// The amount, with the length of each string or array that its declaration shows. For a string that is an upper bound.
pub fn with_known_lengths(scope: &Scope, amount: &Poly) -> Poly {
    amount.map_atoms(&|atom| match atom {
        Atom::Length(path) => {
            let holder = match (path.root, path.steps().last()) {
                (_, Some(step)) => initialiser_of_field(scope, step.field()?),
                (Root::Local(var), None) => initialiser_of_local(scope.view, var),
                _ => None,
            };
            holder.and_then(|(view, init)| length_of(view, init)).map(Poly::constant)
        }
        // A constant string has no path.
        &Atom::Source(expr) => {
            let view = scope.view;
            let ExprKind::Call(call) = &view.unit[view.unit.bare(expr)].kind else { return None };
            let text = call.target.filter(|_| call.name == "length")?;
            let (view, init) = match view.typed.meaning(text) {
                Meaning::Field { field, .. } => initialiser_of_field(scope, field)?,
                Meaning::Local(var) => initialiser_of_local(view, var)?,
                _ => (view, text),
            };
            length_of(view, init).map(Poly::constant)
        }
        _ => None,
    })
}

fn varies(view: View, outer: Node, var: VarId, depth: u8) -> bool {
    let span = view.unit.span(outer);
    if view.uses_in(var, span).iter().any(|&at| view.assignment_to(at).is_some()) {
        return true;
    }
    let follows = |init: ExprId| {
        let mentions = view.outer_mentions(Node::Expr(init));
        depth > 0 && mentions.iter().any(|each| varies(view, outer, each.var, depth - 1))
    };
    view.is_declared_in(var, span) && view.unit[var].init.is_none_or(follows)
}

fn initialiser_of_field<'p>(scope: &Scope<'_, 'p>, field: FieldId) -> Option<(View<'p>, ExprId)> {
    let info = scope.program.field(field);
    let (file, decl) = info.decl.filter(|_| info.modifiers.contains(Modifiers::FINAL))?;
    let view = View::of(scope.program, file);
    Some((view, view.unit[decl].init?))
}

fn initialiser_of_local(view: View<'_>, var: VarId) -> Option<(View<'_>, ExprId)> {
    Some((view, view.unit[var].init.filter(|_| !view.is_reassigned(var))?))
}

fn length_of(view: View, expr: ExprId) -> Option<i128> {
    let expr = view.unit.bare(expr);
    match &view.unit[expr].kind {
        ExprKind::Literal(Literal::String) => i128::try_from(view.text(view.unit[expr].span).len()).ok(),
        ExprKind::ArrayInit(elements) => i128::try_from(elements.len()).ok(),
        ExprKind::NewArray { init: Some(init), .. } => length_of(view, *init),
        ExprKind::NewArray { sizes, .. } => match view.typed.constant(*sizes.first()?)? {
            Literal::Int(size) => Some(size.into()),
            _ => None,
        },
        ExprKind::Call(call) if call.name == "toCharArray" => length_of(view, call.target?),
        _ => None,
    }
}

/// Whether a short or inner loop is costly only if its open calls are, and the sources answer each with a plain accessor.
pub fn only_calls_accessors(scope: &Scope, stmt: StmtId, summary: &Summary) -> bool {
    const ACCESSOR: i128 = 24;
    let (view, program) = (scope.view, scope.program);
    let is_cheap = |summary: &Summary, most| {
        summary.endless().is_none() && summary.cost.operations.as_constant().is_some_and(|it| it <= most)
    };
    let has_accessor = |call: &OpenCall| {
        let targets = program
            .source_subclasses(call.method.class)
            .into_iter()
            .filter_map(|it| program.implementation(it, call.method));
        let reads_an_element = |it: &Summary| it.accesses.iter().any(|read| matches!(read.part, Part::Elements(..)));
        targets
            .take(16)
            .map(|it| scope.effects.of_method(it))
            .any(|it| is_cheap(&it, ACCESSOR) && reads_an_element(&it))
    };
    let frame = view.frame(Node::Stmt(stmt));
    let is_inner = view.unit.ancestors(Node::Stmt(stmt)).take_while(|&it| it != frame).any(|it| view.is_loop(it));
    let is_short = induction::constant_trips(view, stmt).is_some_and(|trips| trips <= 16);
    let is_light = summary.endless().is_none() && summary.cost.operations.as_constant().is_some_and(|it| it <= 2_000);
    (is_inner || is_short) && is_light && !summary.open_calls.is_empty() && summary.open_calls.iter().all(has_accessor)
}
