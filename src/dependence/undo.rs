//! How the writes of a forked loop are taken back after a throw.
//!
//! Only what the loop really touches may be put back: another thread may own the elements in between. So a range is copied
//! beforehand only if no other thread can have its array, or if each iteration is certain to touch its share of it. Any
//! other store notes the old value as it happens.

use super::alias;
use super::carried::Removed;
use super::cells::Followed;
use super::clones::Clones;
use super::subscripts::never_wraps;
use crate::arith::path::{Path, Range, Root, Step};
use crate::arith::poly::{Atom, Poly};
use crate::effects::summary::{Access, Cause, Part};
use crate::effects::trace::{Event, Watched};
use crate::flow::induction::is_plain_assignment;
use crate::flow::update::{is_repeatable, statement_of};
use crate::guard::scope::Scope;
use crate::guard::{Guard, count, scanned};
use crate::nest::space::Space;
use crate::nest::{Loop, Nest};
use crate::resolve::{FieldId, Meaning};
use crate::syntax::{ExprId, ExprKind, Node};

#[derive(Default)]
pub struct Undo {
    pub copies: Vec<Copy>,
    pub stores: Stores,
    pub guard: Guard,
}

#[derive(PartialEq)]
pub enum Copy {
    /// Elements of a private array, or of each of its rows in a range. `None` stands for all of them.
    Private { object: Path, elements: Option<Range> },
    /// Each iteration's own stretch of one array.
    Stretches { array: Path, start: Progression, width: Poly },
    /// Elements of each iteration's own row. With no end, they go on to that of the row.
    Rows { matrix: Path, row: Progression, from: Poly, to: Option<Poly> },
    /// A field of each iteration's own object.
    Fields { container: Path, at: Poly, field: FieldId },
}

/// A subscript in the first iteration, and how it moves from each to the next.
#[derive(PartialEq)]
pub struct Progression {
    pub first: Poly,
    pub stride: Poly,
}

/// Stores that can be made to note what they do.
#[derive(Default)]
pub struct Stores {
    /// Each is an element that is assigned, or a call of `set` on a list.
    pub elements: Vec<ExprId>,
    /// Each is a field that a statement of its own assigns.
    pub fields: Vec<(ExprId, FieldId)>,
    pub clones: Clones,
}

impl Undo {
    /// For the writes that tasks share; or the first that cannot be taken back.
    pub fn of(scope: &Scope, nest: &Nest, removed: &Removed) -> Result<Undo, Cause> {
        let mut undo = Undo::default();
        for each in &nest.loops {
            let (mut copied, mut left) = (Vec::new(), Vec::new());
            for write in each.summary.writes().filter(|write| !removed.holds(write)) {
                let is_done =
                    is_overwritten_anyway(scope, nest, write) || undo.copy(scope, nest, each, write).is_some();
                if is_done { &mut copied } else { &mut left }.push(write);
            }
            let Some(first) = left.first() else { continue };
            let followed = Followed::new(scope, each, &[]).ok_or_else(|| first.cause.clone())?;
            let is_like = |write: &&Access, access: &Access| {
                write.object.without_ranges().covers(&access.object)
                    && Watched::of(write).part == Watched::of(access).part
            };
            let is_copied = |access: &Access| {
                copied.iter().any(|it| is_like(it, access))
                    && !left
                        .iter()
                        .any(|it| it.object.without_ranges().covers(&access.object) && !is_other_field(it, access))
            };
            let is_temporary =
                |access: &Access| nest.temporaries.iter().any(|it| access.object.root == Root::Local(it.array));
            let events = followed.events().filter(|it| {
                it.access.is_write && !removed.holds(&it.access) && !is_copied(&it.access) && !is_temporary(&it.access)
            });
            let stores = Stores::of(&followed, events)
                .filter(|_| !left.iter().any(|it| matches!(it.part, Part::Declared(_))))
                .ok_or_else(|| first.cause.clone())?;
            undo.guard.add(followed.guard.clone());
            undo.stores
                .elements
                .extend(stores.elements.iter().filter(|it| !undo.stores.elements.contains(it)).collect::<Vec<_>>());
            undo.stores
                .fields
                .extend(stores.fields.iter().filter(|it| !undo.stores.fields.contains(it)).collect::<Vec<_>>());
            undo.stores.clones.add(&stores.clones);
        }
        Ok(undo)
    }

    /// About how many elements are copied beforehand.
    pub fn copied(&self, space: &Space) -> Poly {
        let trips = space.distance();
        self.copies.iter().fold(Poly::default(), |sum, copy| {
            &sum + &match copy {
                Copy::Private { object, elements } => {
                    &count(object) * &elements.as_ref().map_or(Poly::constant(1), Range::width)
                }
                Copy::Stretches { width, .. } => &trips * width,
                Copy::Rows { from, to, .. } => &trips * &to.as_ref().map_or(Poly::constant(1), |to| to - from),
                Copy::Fields { .. } => &trips * crate::cost::SAVED_FIELD,
            }
        })
    }

    fn copy(&mut self, scope: &Scope, nest: &Nest, each: &Loop, write: &Access) -> Option<()> {
        let (copy, guard) = private(scope, &nest.space, write).or_else(|| certain(scope, nest, each, write))?;
        scope.can_test(&guard).then(|| {
            self.guard.add(guard);
            self.copies.extend((!self.copies.contains(&copy)).then_some(copy));
        })
    }
}

impl Stores {
    pub fn of<'t>(followed: &Followed, events: impl Iterator<Item = &'t Event>) -> Option<Stores> {
        let (scope, view, mut stores) = (followed.scope, followed.scope.view, Stores::default());
        let is_array_list = |part: &Part| matches!(part, Part::Elements(ty, _) if ty.class().is_some_and(|it| scope.program.is_jdk_class(it, "java.util.ArrayList")));
        for event in events {
            let expr = stores.clones.reach(scope, followed.each, &event.access.cause)?;
            let holder = match &view.unit[expr].kind {
                &ExprKind::Index { array, .. } if event.is_direct => Some(array),
                ExprKind::Call(call)
                    if call.name == "set"
                        && is_array_list(&event.access.part)
                        && view.typed.callees(expr).iter().all(|it| it.method.class != scope.class) =>
                {
                    Some(call.target?)
                }
                kind => {
                    let Meaning::Field { field, of } = view.typed.meaning(expr) else { return None };
                    let holder = if let &ExprKind::Field { target, .. } = kind { Some(target) } else { None };
                    let is_reached = holder.map_or(of.is_none_or(|class| class == scope.class), |it| {
                        is_repeatable(view, it) && !matches!(view.unit[it].kind, ExprKind::Super(_))
                    });
                    statement_of(view, view.assignment_to(expr)?)
                        .filter(|_| event.is_direct && is_reached && scope.can_assign(field))?;
                    stores.fields.extend((!stores.fields.contains(&(expr, field))).then_some((expr, field)));
                    None
                }
            };
            if let Some(holder) = holder {
                is_repeatable(view, holder).then_some(())?;
                stores.elements.extend((!stores.elements.contains(&expr)).then_some(expr));
            }
        }
        // The old value is fetched before the right side runs, so a holder that is null would throw too early.
        let has_holder = |&(at, _): &(ExprId, FieldId)| matches!(view.unit[at].kind, ExprKind::Field { .. });
        (!stores.fields.iter().any(has_holder) || !stores.clones.may_catch(view, followed.each)).then_some(stores)
    }
}

fn is_other_field(a: &Access, b: &Access) -> bool {
    matches!((&a.part, &b.part), (Part::Field(one), Part::Field(other)) if one != other)
}

fn private(scope: &Scope, space: &Space, write: &Access) -> Option<(Copy, Guard)> {
    let mut assumed = Vec::new();
    let Access { object, part: Part::Elements(ty, elements), .. } = space.whole_access(write, &mut assumed) else {
        return None;
    };
    let is_copyable =
        ty.dims > 0 || ty.class().is_some_and(|class| scope.program.is_jdk_class(class, "java.util.ArrayList"));
    (is_copyable && alias::is_private(scope, &object) && scope.can_find(&object)).then_some(())?;
    let elements = elements.filter(|range| scope.can_compute(&range.lo) && scope.can_compute(&range.hi));
    let mut ranges = elements.iter().chain(scanned(&object).and_then(|rows| rows.1));
    let guard =
        ranges.try_fold(Guard::non_negative(assumed), |guard, range| Some(guard.and(never_wraps(range, None)?)))?;
    Some((Copy::Private { object, elements }, guard))
}

fn certain(scope: &Scope, nest: &Nest, each: &Loop, write: &Access) -> Option<(Copy, Guard)> {
    let space = Some(&nest.space).filter(|space| **space == each.space && write.object.is_definite())?;
    let progression = |subscript: &Poly| {
        let (factor, _) = subscript.linear_in(&space.index)?;
        let moves =
            Progression { first: subscript.with(&space.index, &space.first), stride: &factor * i128::from(space.step) };
        let is_linear = !subscript.atoms().any(|atom| !atom.is_index() && atom.mentions(&Atom::is_index));
        (is_linear && scope.can_compute(&moves.first) && scope.can_compute(&moves.stride)).then_some(moves)
    };
    let length = Poly::atom(Atom::Length(write.object.clone()));
    let element = match write.object.split_last() {
        Some((container, Step::Element(Some(at)))) if container.is_invariant() && scope.can_find(&container) => {
            Some((container, at.lo.clone()))
        }
        _ => None,
    };
    let (copy, touched) = match (&write.part, element) {
        (Part::Elements(ty, Some(range)), _)
            if ty.dims > 0 && write.object.is_invariant() && scope.can_find(&write.object) =>
        {
            let width = Some(range.width()).filter(|width| scope.can_compute(width))?;
            (Copy::Stretches { array: write.object.clone(), start: progression(&range.lo)?, width }, range.clone())
        }
        (Part::Elements(ty, range), Some((matrix, row))) if ty.dims > 0 => {
            let range = range.clone().unwrap_or_else(|| Range::below(&length));
            let to = Some(&range.hi + 1).filter(|end| *end != length);
            to.iter().chain([&range.lo]).all(|end| scope.can_compute(end)).then_some(())?;
            (Copy::Rows { matrix, row: progression(&row)?, from: range.lo.clone(), to }, range)
        }
        (&Part::Field(field), Some((container, at)))
            if scope.can_assign(field)
                && scope.jdk_type("Object").is_some()
                && nest.single()?.shape.counted().is_none_or(|it| !it.is_numbered) =>
        {
            at.linear_in(&space.index).filter(|(factor, rest)| scope.can_compute(factor) && scope.can_compute(rest))?;
            (Copy::Fields { container, at, field }, Range::point(Poly::default()))
        }
        _ => return None,
    };
    let own = |range: &Range| range.map_atoms(&|atom| atom.is_index().then(|| Poly::atom(each.shape.index.clone())));
    let place = Watched { counts_reads: true, ..Watched::of(&write.map_ranges(&mut |range| Some(own(range)))) };
    let followed = Followed::new(scope, each, &[place])?;
    let filled = followed.fills(0, &own(&touched))?.and(followed.guard.clone());
    let guard = write
        .subscripts()
        .iter()
        .flatten()
        .try_fold(filled, |guard, range| Some(guard.and(never_wraps(range, Some(space))?)))?;
    Some((copy, guard))
}

/// A private array that the loop never reads needs no copy: a replay either throws, and the array is dropped, or
/// writes the same elements again.
pub fn is_overwritten_anyway(scope: &Scope, nest: &Nest, access: &Access) -> bool {
    let (view, Root::Local(var)) = (scope.view, access.object.root) else { return false };
    let is_only_assigned = |at: ExprId| {
        let mut expr = at;
        for _ in 0..=access.object.steps().len() {
            match view.unit[expr].parent {
                Some(Node::Expr(parent)) if matches!(view.unit[parent].kind, ExprKind::Index { array, .. } if array == expr) => {
                    expr = parent
                }
                Some(Node::Expr(parent)) => return matches!(view.unit[parent].kind, ExprKind::Field { .. }),
                _ => return false,
            }
        }
        view.assignment_to(expr).is_some_and(|assignment| is_plain_assignment(view, assignment))
    };
    let in_bodies = nest.loops.iter().flat_map(|each| view.uses_in(var, view.unit[each.shape.body].span));
    let is_walked =
        nest.loops.iter().any(|each| each.container.as_ref().is_some_and(|path| path.root == access.object.root));
    matches!(access.part, Part::Elements(ty, _) if ty.dims > 0)
        && !is_walked
        && alias::dies_with_a_throw(scope, &access.object)
        && in_bodies.copied().all(is_only_assigned)
}
