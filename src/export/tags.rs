//! Tags for lambdas that their host's summary cannot describe: the host is an interface, or has a lambda that looks the
//! same and does more.
//!
//! ```text
//! run(x -> x * x);        run(Open.lambda("plait-effects 1; method Op.apply(int): none", x -> x * x));
//! ```
//!
//! The call returns the very object. It stands only where the lambda's type is fixed by its context alone, so that
//! neither inference nor the choice of an overload can change.

use super::lambdas::Lambda;
use super::{can_carry, is_kept};
use crate::effects::Effects;
use crate::effects::exported::format::{self, Clause, Entry, SUMMARY};
use crate::flow::view::View;
use crate::guard::FileContext;
use crate::print::{Edit, Names, code, string_literal};
use crate::resolve::{Meaning, MethodId, Origin, Program, Type};
use crate::syntax::{ExprId, ExprKind, Import, ImportKind, Node, StmtKind, TypeIx, TypeKind, VarId};

/// How the literal of a tag starts.
pub const START: &str = "\"plait-effects ";

pub struct Tag {
    place: Place,
    pub entries: Vec<Entry>,
}

enum Place {
    /// The literal of a tag that is there already.
    Existing(ExprId),
    /// The expression to wrap.
    Around(ExprId),
}

pub fn of(effects: &Effects, view: View, lambdas: &[Lambda]) -> Vec<Tag> {
    let tag = |lambda: &Lambda| {
        let place = around(view, lambda.expr).map(Place::Existing).or_else(|| {
            let is_wanted = !lambda.effects.is_empty() && !is_described_by_host(effects, view, lambda, lambdas);
            let expr = is_wanted.then(|| wrapped(effects.program, view, lambda.expr))??;
            (!is_kept(effects, view, Node::Expr(expr))).then_some(Place::Around(expr))
        })?;
        let entry = |(method, clauses): &(String, Vec<Clause>)| Entry {
            head: vec!["method".to_owned(), method.clone()],
            clauses: clauses.clone(),
        };
        Some(Tag { place, entries: lambda.effects.iter().map(entry).collect() })
    };
    lambdas.iter().filter_map(tag).collect()
}

/// The literal of the tag that a lambda has.
pub fn around(view: View, lambda: ExprId) -> Option<ExprId> {
    let is_around = |&node: &Node| matches!(node, Node::Expr(it) if matches!(view.unit[it].kind, ExprKind::Parenthesised(_) | ExprKind::Cast { .. }));
    match view.unit.ancestors(Node::Expr(lambda)).find(|node| !is_around(node))? {
        Node::Expr(call) => view.tag_at(call).map(|(literal, _)| literal),
        _ => None,
    }
}

impl Tag {
    pub fn edit(&self, cx: &FileContext, names: &Names) -> Option<Edit> {
        let view = cx.view;
        let literal = string_literal(&format::print(SUMMARY, &self.entries));
        match self.place {
            Place::Existing(old) => {
                let span = view.unit[old].span;
                (view.text(span) != literal).then(|| Edit { span, code: code![literal] })
            }
            Place::Around(_) if cx.is_runtime_hidden() => None,
            Place::Around(expr) => {
                let span = view.unit[expr].span;
                Some(Edit { span, code: code![names.runtime("Open"), ".lambda(", literal, ", ", span, ")"] })
            }
        }
    }
}

/// Whether the lambdas that look the same could add nothing to its effects but a throw, which a fork can mostly undo.
fn is_described_by_host(effects: &Effects, view: View, lambda: &Lambda, lambdas: &[Lambda]) -> bool {
    let has_carrier =
        matches!(effects.program.class(lambda.host).origin, Origin::Source(_, decl) if can_carry(effects, view, decl));
    let own: Vec<&Clause> = lambda.effects.iter().flat_map(|each| &each.1).collect();
    let is_harmless = |clause: &Clause| {
        own.contains(&clause)
            || (matches!(clause, Clause::Throws | Clause::Needs(_)) && !own.contains(&&Clause::Endless))
    };
    has_carrier
        && lambda
            .lookalikes(lambdas)
            .all(|other| !other.effects.is_empty() && other.effects.iter().flat_map(|each| &each.1).all(is_harmless))
}

/// The expression to wrap, the lambda or its cast, if that is safe.
fn wrapped(program: &Program, view: View, lambda: ExprId) -> Option<ExprId> {
    let unit = view.unit;
    let is_declared = |var: &VarId| unit[*var].init == Some(lambda);
    let is_safe = match unit[lambda].parent? {
        Node::Field(_) => true,
        Node::Stmt(stmt) => match &unit[stmt].kind {
            StmtKind::Local(vars) => vars.iter().any(is_declared),
            StmtKind::Return(_) => {
                let is_lambda =
                    |node: &Node| matches!(*node, Node::Expr(it) if matches!(unit[it].kind, ExprKind::Lambda { .. }));
                !unit
                    .ancestors(Node::Stmt(stmt))
                    .take_while(|node| !matches!(node, Node::Class(_)))
                    .any(|node| is_lambda(&node))
            }
            _ => false,
        },
        Node::Expr(parent) => match &unit[parent].kind {
            ExprKind::Assign { op: None, .. } | ExprKind::ArrayInit(_) => true,
            ExprKind::Cast { ty, .. } => return is_inferred_as_itself(view, *ty).then_some(parent),
            ExprKind::Call(call) => {
                let around = call.target.map_or_else(
                    || Type::of_class(view.enclosing_class(Node::Expr(parent))),
                    |it| view.typed.type_of(it),
                );
                is_plain_argument(program, view, (parent, &call.args), lambda, around)
            }
            ExprKind::New(new) => {
                new.body.is_none() && is_plain_argument(program, view, (parent, &new.args), lambda, Type::UNKNOWN)
            }
            _ => false,
        },
        Node::Class(_) | Node::Method(_) => false,
    };
    is_safe.then_some(lambda)
}

/// Whether the tag of a cast to this type has the same type.
fn is_inferred_as_itself(view: View, ty: TypeIx) -> bool {
    match &view.unit[ty].kind {
        TypeKind::Named(segments) => segments.iter().all(|segment| segment.args.is_none()),
        TypeKind::Intersection(parts) => parts.iter().all(|&part| is_inferred_as_itself(view, part)),
        _ => false,
    }
}

fn is_plain_argument(
    program: &Program,
    view: View,
    (call, args): (ExprId, &[ExprId]),
    lambda: ExprId,
    searched: Type,
) -> bool {
    let ([callee], Some(position)) = (view.typed.callees(call), args.iter().position(|&arg| arg == lambda)) else {
        return false;
    };
    let target = match &view.unit[call].kind {
        ExprKind::Call(call) => call.target.map(|target| view.typed.meaning(target)),
        _ => None,
    };
    let named = match target {
        Some(Meaning::Type(ty)) => ty.class(),
        _ => None,
    };
    let classes = [named, searched.class(), callee.of, Some(callee.method.class)];
    program.has_fixed_parameter(callee.method, position)
        && classes.into_iter().flatten().all(|class| !program.has_rival(class, callee.method, args.len()))
        && !view.unit.imports.iter().any(|import| imports_rival(program, import, callee.method, target.is_none()))
}

/// Whether a static import could supply another method of the name, for a call that has no qualifier.
fn imports_rival(program: &Program, import: &Import, method: MethodId, is_bare: bool) -> bool {
    let name = program.method(method).name;
    is_bare
        && name != "<init>"
        && (import.kind == ImportKind::StaticOnDemand
            || (import.kind == ImportKind::Static && import.path.last() == Some(&name)))
}
