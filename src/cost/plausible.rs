//! Loops that are not plausibly long enough for a fork, though nothing proves it.

use crate::arith::path::{Path, Root, Step};
use crate::arith::poly::{Atom, Poly};
use crate::effects::summary::{Part, Summary};
use crate::flow::view::View;
use crate::guard::scope::Scope;
use crate::nest::Nest;
use crate::syntax::{ExprId, ExprKind, Literal, Modifiers, Node, VarId};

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
        Atom::Length(path) => declared_length(scope, path).map(Poly::constant),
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

fn declared_length(scope: &Scope, path: &Path) -> Option<i128> {
    let (view, init) = match (path.root, path.steps().last().and_then(Step::field)) {
        (_, Some(field)) => {
            let info = scope.program.field(field);
            let (file, decl) = info.decl.filter(|_| info.modifiers.contains(Modifiers::FINAL))?;
            let view = View::of(scope.program, file);
            (view, view.unit[decl].init?)
        }
        (Root::Local(var), None) if path.steps().is_empty() && !scope.view.is_reassigned(var) => {
            (scope.view, scope.view.unit[var].init?)
        }
        _ => return None,
    };
    length_of(view, init)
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
