//! Whether two paths can name the same object.

use crate::arith::path::{Path, Root, Step};
use crate::effects::annotations::Disjointness;
use crate::effects::summary::{Check, Fact};
use crate::guard::scope::Scope;
use crate::resolve::{ClassId, FieldId, Type};
use crate::syntax::{ExprId, ExprKind, Node, VarId};

#[derive(Debug, PartialEq, Eq)]
pub enum Overlap {
    Never,
    /// Only if these two paths name the same object. They may be shorter than the ones asked about.
    OnlyIf(Path, Path),
}

/// `assumed` are the facts that the guard will establish anyway.
pub fn objects_may_overlap(scope: &Scope, a: &Path, b: &Path, assumed: &[&Check]) -> Overlap {
    if [(a, b), (b, a)].into_iter().any(|(one, other)| is_out_of_reach(scope, one, other) || is_constant(scope, one)) {
        return Overlap::Never;
    }
    if by_annotations(scope, |known| known.have_other_owners(a, b)) == Some(true) {
        return Overlap::Never;
    }
    let (owned_a, owned_b) = (owned_steps(scope, a, assumed), owned_steps(scope, b, assumed));
    let undecided = || Overlap::OnlyIf(a.clone(), b.clone());
    let is_starred = |path: &Path| matches!(path.steps().last(), Some(Step::Star(_)));
    match (a.split_last(), b.split_last()) {
        _ if owned_a == 0 && owned_b == 0 => undecided(),
        (Some((owner_a, last_a)), Some((owner_b, last_b))) if !is_starred(a) && !is_starred(b) => {
            // An unshared object stands in one field of one owner, and nowhere else.
            if last_a.field() == last_b.field() {
                objects_may_overlap(scope, &owner_a, &owner_b, assumed)
            } else {
                Overlap::Never
            }
        }
        _ => in_trees(scope, (a, owned_a), (b, owned_b)).unwrap_or_else(undecided),
    }
}

/// Asks what the annotations say of the region's objects. `None` for a program that has none.
pub fn by_annotations<T>(scope: &Scope, ask: impl FnOnce(&Disjointness) -> T) -> Option<T> {
    let may_borrow = |field| may_borrow(scope, field);
    scope.effects.annotations().disjointness(scope.view.file, scope.class, &may_borrow).as_ref().map(ask)
}

/// For paths that go down trees of unshared fields, or stop at a root.
fn in_trees(scope: &Scope, (a, owned_a): (&Path, usize), (b, owned_b): (&Path, usize)) -> Option<Overlap> {
    let (top_a, down_a) = split_at_owner(a, owned_a);
    let (top_b, down_b) = split_at_owner(b, owned_b);
    if top_a == top_b && top_a.is_definite() {
        let first_difference =
            down_a.iter().map(Some).chain([None]).zip(down_b.iter().map(Some).chain([None])).find(|(x, y)| {
                match (x, y) {
                    (Some(x), Some(y)) => x.field().is_none() || x.field() != y.field(),
                    _ => true,
                }
            })?;
        let is_star = |step: Option<&Step>| matches!(step, Some(Step::Star(_)));
        return (first_difference != (None, None) && !is_star(first_difference.0) && !is_star(first_difference.1))
            .then_some(Overlap::Never);
    }
    let is_outside = |top: &Path, tree: &[Step]| {
        let fields: Vec<_> = tree.iter().flat_map(Step::links).flatten().collect();
        match top.steps().last() {
            None => top.root != Root::Any && fields.iter().all(|&field| !may_borrow(scope, field)),
            Some(step) => {
                step.links().iter().all(|link| link.is_none_or(|field| !fields.contains(&field)))
                    && !matches!(step, Step::Star(_))
            }
        }
    };
    let starts_below = |down: &[Step]| down.first().is_some_and(|step| step.field().is_some());
    match (is_outside(&top_a, down_b) && is_outside(&top_b, down_a), down_a.is_empty() || down_b.is_empty()) {
        (false, _) => None,
        (true, true) if starts_below(down_a) || starts_below(down_b) => Some(Overlap::Never),
        (true, _) => Some(Overlap::OnlyIf(top_a, top_b)),
    }
}

fn split_at_owner(path: &Path, owned: usize) -> (Path, &[Step]) {
    let (top, down) = path.steps().split_at(path.steps().len() - owned);
    (Path::with_steps(path.root, top), down)
}

fn may_borrow(scope: &Scope, field: FieldId) -> bool {
    scope.method.is_none_or(|method| scope.effects.sharing.may_lend(field, method))
}

/// How many of the last steps go through unshared fields.
fn owned_steps(scope: &Scope, path: &Path, assumed: &[&Check]) -> usize {
    let sharing = &scope.effects.sharing;
    let is_owned = |(n, step): &(usize, &Step)| match step {
        Step::Field(field) | Step::Current(field) => {
            sharing.is_unshared(*field)
                || (sharing.is_encapsulated(*field)
                    && cannot_be_cloned(scope, &Path::with_steps(path.root, &path.steps()[..*n]), assumed))
        }
        Step::Star(links) => links.iter().all(|link| link.is_some_and(|field| sharing.is_unshared(field))),
        Step::Element(_) | Step::Key => false,
    };
    path.steps().iter().enumerate().rev().take_while(is_owned).count()
}

fn cannot_be_cloned(scope: &Scope, owner: &Path, assumed: &[&Check]) -> bool {
    let guarded = assumed.iter().find_map(|check| match &check.fact {
        Fact::Exact(path, ty) if path == owner => ty.class(),
        _ => None,
    });
    let is_plain = |class: ClassId| {
        let lacks =
            |marker| scope.program.find_class(marker).is_some_and(|marker| !scope.program.is_subclass(class, marker));
        !scope.program.class(class).is_incomplete && lacks("java.lang.Cloneable") && lacks("java.io.Serializable")
    };
    let stored = || scope.effects.sharing.exact_class(owner.steps().last()?.field()?);
    guarded.or_else(|| created_class(scope, owner)).or_else(stored).is_some_and(is_plain)
}

/// The class of a local that only ever holds the object of its `new`.
fn created_class(scope: &Scope, path: &Path) -> Option<ClassId> {
    let (Root::Local(var), []) = (path.root, path.steps()) else { return None };
    let view = scope.view;
    let init = view.unit[var].init.filter(|_| !view.is_reassigned(var))?;
    matches!(&view.unit[view.unit.bare(init)].kind, ExprKind::New(new) if new.body.is_none())
        .then(|| view.typed.type_of(init))
        .and_then(Type::class)
}

/// Whether the region may run while it, or its caller, fills a constant table of its class.
pub fn may_fill_a_table(scope: &Scope) -> bool {
    let is_filled = |table| scope.effects.sharing.is_constant_table(table, 1) && may_fill(scope, table, 1);
    let is_in_lambda =
        scope.view.unit.ancestors(scope.nodes[0]).any(
            |node| matches!(node, Node::Expr(expr) if matches!(scope.view.unit[expr].kind, ExprKind::Lambda { .. })),
        );
    !is_in_lambda && scope.program.fields_of(scope.class).any(is_filled)
}

/// A constant table is written by its class's initialiser, and by the methods that this lends it to.
fn may_fill(scope: &Scope, table: FieldId, dims: usize) -> bool {
    scope.method.map_or(scope.class == table.class, |method| scope.effects.sharing.may_fill(table, dims, method))
}

fn is_constant(scope: &Scope, path: &Path) -> bool {
    let (Root::Statics, &[Step::Field(table), ref rest @ ..]) = (path.root, path.steps()) else { return false };
    let dims = rest.len() + 1;
    rest.iter().all(|step| matches!(step, Step::Element(_)))
        && scope.effects.sharing.is_constant_table(table, dims)
        && !may_fill(scope, table, dims)
}

/// Whether `one` names an object that only its own local leads to, and `other` does not start there.
fn is_out_of_reach(scope: &Scope, one: &Path, other: &Path) -> bool {
    let Root::Local(var) = one.root else { return false };
    let is_other_depth = |rows: bool| {
        rows && one.steps().len() != other.steps().len()
            && other.steps().iter().all(|step| matches!(step, Step::Element(_)))
    };
    let has_private_rows = || one.steps().len() <= 1 && has_private_rows(scope, var);
    if other.root == one.root {
        return is_other_depth(has_private_rows());
    }
    match one.steps() {
        [] => is_confined(scope, var) && (other.root != Root::Any || is_only_indexed(scope, var, 1)),
        [Step::Element(_)] => has_private_rows(),
        _ => false,
    }
}

pub fn is_confined(scope: &Scope, var: VarId) -> bool {
    scope.view.unit[var].init.is_some() && scope.effects.sharing.is_confined(scope.view.file, var, scope.span)
}

/// Whether nothing outside the region can see the object once the region has thrown.
pub fn dies_with_a_throw(scope: &Scope, path: &Path) -> bool {
    matches!(path.root, Root::Local(var) if is_private(scope, path) && !scope.outlives_a_throw(var))
}

/// Whether nothing leads to the object but one local, so that no other thread can have it.
pub fn is_private(scope: &Scope, path: &Path) -> bool {
    let Root::Local(var) = path.root else { return false };
    let is_held_alone = |step: &Step| {
        step.links().iter().all(|link| link.is_some_and(|field| scope.effects.sharing.is_encapsulated(field)))
    };
    match path.steps() {
        [] => is_confined(scope, var),
        [Step::Element(_)] => has_private_rows(scope, var),
        steps => {
            steps.iter().all(is_held_alone)
                && is_confined(scope, var)
                && cannot_be_cloned(scope, &Path::local(var), &[])
        }
    }
}

/// Whether it is known, with no guard, that no object stands twice in the container.
pub fn has_distinct_rows(scope: &Scope, container: &Path) -> bool {
    matches!((container.root, container.steps()), (Root::Local(var), []) if has_private_rows(scope, var))
        || by_annotations(scope, |known| known.has_distinct_elements(container)) == Some(true)
}

/// A confined `new T[m][n]` whose rows are never replaced or handed out: they are distinct, and known to nobody else.
pub fn has_private_rows(scope: &Scope, var: VarId) -> bool {
    let unit = scope.view.unit;
    let is_matrix = |init| matches!(&unit[unit.bare(init)].kind, ExprKind::NewArray { sizes, .. } if sizes.len() >= 2);
    unit[var].init.is_some_and(is_matrix) && is_confined(scope, var) && is_only_indexed(scope, var, 2)
}

/// Whether each use that can run before the region ends has this many subscripts, or only takes a length.
pub fn is_only_indexed(scope: &Scope, var: VarId, depth: u32) -> bool {
    let unit = scope.view.unit;
    let repeated = unit
        .ancestors(scope.nodes[0])
        .filter(|&node| scope.view.is_loop(node))
        .map(|node| unit.span(node))
        .filter(|&span| !scope.view.is_declared_in(var, span));
    let end = repeated.last().unwrap_or(scope.span).end;
    let is_indexed = |mut expr: ExprId| {
        for _ in 0..depth {
            let Some(Node::Expr(parent)) = unit[expr].parent else { return false };
            match unit[parent].kind {
                ExprKind::Index { array, .. } if array == expr => expr = parent,
                ExprKind::Field { .. } => return true,
                _ => return false,
            }
        }
        true
    };
    scope.view.typed.var_type(var).dims > 0
        && scope.view.typed.uses(var).iter().all(|&at| unit[at].span.start >= end || is_indexed(at))
}
