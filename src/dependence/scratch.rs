//! Storage that stands outside a loop only to save an allocation: every iteration writes what it then reads.
//!
//! No value passes through it from one iteration to another, so each task can have its own. The original is then not
//! written at all until every task has succeeded, when it gets the last values.

use super::alias;
use super::cells::{Cell, Followed};
use super::subscripts::never_wraps;
use super::undo::Stores;
use crate::arith::path::{Path, Range, Root, Step};
use crate::arith::poly::{Atom, Poly};
use crate::effects::summary::{Access, Fact, Part};
use crate::effects::trace::Watched;
use crate::effects::{Piece, Speculation};
use crate::guard::copying::can_declare;
use crate::guard::scope::Scope;
use crate::guard::{Guard, Test, warnings};
use crate::nest::Loop;
use crate::resolve::{FieldId, Meaning, Type};
use crate::syntax::{ExprId, ExprKind, Modifiers, Node, StmtKind};

pub struct Array {
    /// What holds it.
    pub holder: Cell,
    /// It is a matrix, and its rows are what is written.
    pub has_rows: bool,
    pub last_values: LastValues,
    pub guard: Guard,
}

pub enum LastValues {
    /// Nobody reads them.
    Unread,
    /// Every iteration writes all of these.
    Ranges(Vec<Range>),
    /// The stores note what they write.
    Noted(Stores),
}

pub struct Object {
    pub holder: Cell,
    /// Makes another like it.
    pub creation: ExprId,
    /// Those whose last values may be read. Every iteration writes them.
    pub fields: Vec<FieldId>,
    pub guard: Guard,
}

/// The field that the access writes, its guard, and whether every iteration writes it.
pub fn field(scope: &Scope, each: &Loop, write: &Access) -> Option<(Cell, Guard, bool)> {
    let followed = (matches!(write.part, Part::Field(_)) && write.object.is_invariant())
        .then(|| Followed::new(scope, each, &[Watched::of(write)]))??;
    let (cell, guard) =
        unexposed(&followed, 0).and_then(|needs| followed.written_cell(write).map(|it| (it.0, it.1.and(needs))))?;
    Some((cell, guard, followed.fills(0, &Range::point(Poly::default())).is_some_and(|needs| needs.is_empty())))
}

/// The array, or else the matrix, whose elements the access writes.
pub fn array(scope: &Scope, each: &Loop, write: &Access) -> Option<Array> {
    let is_fixed = |range: &Range| !range.lo.mentions(&Atom::is_index);
    let Part::Elements(ty, _) = write.part else { return None };
    if ty.dims == 0 || !write.subscripts().iter().flatten().all(is_fixed) {
        return None;
    }
    let plain = write
        .object
        .is_invariant()
        .then(|| watched_array(scope, each, &write.object, Watched::of(write), Guard::default()));
    plain
        .flatten()
        .or_else(|| matrix(scope, each, write).filter(|_| ty.element().is_some_and(|it| it.primitive().is_some())))
}

/// The object that the access writes, or that owns what it writes.
pub fn object(scope: &Scope, each: &Loop, write: &Access) -> Option<Object> {
    let (path, creation) = [Path::new(write.object.root), write.object.clone()]
        .into_iter()
        .find_map(|path| Some((path.clone(), creation_of(scope, &path)?)))?;
    let mut watched: Vec<Watched> = Vec::new();
    for place in each.summary.writes().filter(|access| access.object.starts_with(&path)).map(Watched::of) {
        watched.extend((!watched.contains(&place)).then_some(place));
    }
    let followed =
        watched.iter().all(|place| place.object.is_invariant()).then(|| Followed::new(scope, each, &watched))??;
    let mut guard =
        (0..watched.len()).try_fold(Guard::default(), |guard, place| Some(guard.and(unexposed(&followed, place)?)))?;
    let is_hidden = guard.is_empty() && followed.guard.is_empty();
    let holder = replaceable(&followed, &path)?;
    let is_own = |access: &Access| access.object.starts_with(&path);
    let is_watched = |access: &Access| watched.iter().any(|place| place.holds(&access.object, &access.part));
    let own = || followed.events().filter(|event| is_own(&event.access));
    own().all(|event| event.is_exclusive && (!event.access.is_write || is_watched(&event.access))).then_some(())?;
    // What no iteration writes must still be as the constructor left it.
    let is_untouched =
        is_only_used_here(scope, each, &holder) && own().all(|event| alias::is_private(scope, &event.access.object));
    let mut fields = Vec::new();
    if !is_untouched || (!is_hidden && is_read_later(scope, each, &holder)) {
        let is_final = |field| {
            scope.program.field(field).modifiers.contains(Modifiers::FINAL)
                && scope.program.field(field).ty.primitive().is_some()
        };
        let is_plain = |access: &Access| {
            access.object == path && matches!(access.part, Part::Field(field) if is_watched(access) || is_final(field))
        };
        own().all(|event| is_plain(&event.access)).then_some(())?;
        for (n, place) in watched.iter().enumerate() {
            let Part::Field(field) = place.part else { return None };
            (scope.can_assign(field) && holder.ty == Type::of_class(field.class)).then_some(())?;
            guard.add(followed.fills(n, &Range::point(Poly::default()))?);
            fields.push(field);
        }
    }
    for place in &watched {
        guard.add(
            followed.isolation(
                &Access::new(place.object.clone(), place.part.clone(), true, write.cause.clone()),
                &is_own,
            )?,
        );
    }
    guard.push(Test::Holds(Fact::NonNull(path)));
    Some(Object { holder, creation, fields, guard })
}

/// What holds the array or object, if a task can be given another in its place and nothing can tell.
pub fn replaceable(followed: &Followed, path: &Path) -> Option<Cell> {
    let (scope, each, view) = (followed.scope, followed.each, followed.scope.view);
    let holder = followed.cell(path).filter(|cell| {
        cell.assignments(view).is_empty()
            && cell.var().is_none_or(|var| can_declare(view, var) && scope.is_in_scope(var))
    })?;
    let may_be_it = |ty| {
        [Some(holder.ty), holder.ty.element()]
            .into_iter()
            .flatten()
            .any(|own| own.is_reference() && scope.program.may_be_same_object(own, ty))
    };
    let shows = |(seen, ty): &(Path, Type)| match seen.split_last() {
        Some((start, Step::Star(_))) => seen.starts_with(path) || path.starts_with(&start),
        _ => (seen.root == Root::Any && may_be_it(*ty)) || seen.starts_with(path),
    };
    let is_only_indexed =
        holder.var().is_some_and(|var| alias::is_only_indexed(scope, var, holder.ty.dims.max(1).into()))
            && holder.mentions.iter().all(|&it| view.frame(Node::Expr(it)) == view.frame(scope.nodes[0]));
    let may_keep_it =
        |&var: &_| view.typed.var_type(var).is_reference() && each.flow.is_live_after(view, each.shape.whole, var);
    let is_seen = followed.trace.observed.iter().any(shows)
        || view.assigned_in(Node::Stmt(each.shape.body)).iter().any(may_keep_it)
        || !each.summary.open_calls.is_empty();
    (is_only_indexed || !is_seen).then_some(holder)
}

/// The guard under which no read of the watched place sees a value from before the iteration.
fn unexposed(followed: &Followed, place: usize) -> Option<Guard> {
    let finding = &followed.trace.findings[place];
    finding.exposed.is_none().then(|| followed.guard_for(&finding.needs))?
}

/// Numbers the elements row by row, with as many to a row as the loop uses.
fn matrix(scope: &Scope, each: &Loop, write: &Access) -> Option<Array> {
    let (matrix, Step::Element(_)) = write.object.split_last().filter(|it| it.0.is_invariant())? else { return None };
    let rows = matrix.then(Step::Element(None));
    let columns = each
        .summary
        .accesses
        .iter()
        .filter(|access| rows.covers(&access.object))
        .map(|access| access.subscripts().pop()?);
    let ends: Vec<Poly> = columns
        .map(|range| Some(&range?.hi + 1).filter(|end| !end.mentions(&Atom::is_counter)))
        .collect::<Option<_>>()?;
    let length = ends
        .iter()
        .reduce(|longest, end| if end.offset_from(longest).is_some_and(|more| more > 0) { end } else { longest })?;
    let mut guard = Guard::non_negative(ends.iter().map(|end| length - end));
    guard.tests.extend((!alias::has_distinct_rows(scope, &matrix)).then(|| Test::DistinctElements(rows.clone())));
    watched_array(
        scope,
        each,
        &matrix,
        Watched { object: rows, row_length: Some(length.clone()), ..Watched::of(write) },
        guard,
    )
}

fn watched_array(scope: &Scope, each: &Loop, path: &Path, watched: Watched, mut guard: Guard) -> Option<Array> {
    let followed = Followed::new(scope, each, std::slice::from_ref(&watched))?;
    guard.add(unexposed(&followed, 0)?);
    // Then the next run of this loop reads no old value either, even if it takes the fallback.
    let is_hidden = guard.is_empty() && followed.guard.is_empty();
    let holder = replaceable(&followed, path)?;
    let is_own = |access: &Access| watched.holds(&access.object, &access.part);
    let own = || followed.events().filter(|event| is_own(&event.access));
    let first = own().next().filter(|_| own().all(|event| event.is_exclusive))?;
    guard.add(followed.isolation(
        &Access::new(watched.object.clone(), watched.part.clone(), true, first.access.cause.clone()),
        &is_own,
    )?);
    let has_rows = watched.row_length.is_some();
    let writes = || own().filter(|event| event.access.is_write);
    let last_values = if alias::is_private(scope, &watched.object)
        && (!is_read_later(scope, each, &holder) || (is_hidden && is_only_used_here(scope, each, &holder)))
    {
        LastValues::Unread
    } else {
        let whole = Range::below(&Poly::atom(Atom::Length(path.clone())));
        let ranges =
            merged(writes().map(|event| event.access.subscripts().pop().flatten().unwrap_or_else(|| whole.clone())));
        let is_known = |range: &Range| !has_rows && scope.can_compute(&range.lo) && scope.can_compute(&range.hi);
        let filled = ranges.iter().try_fold(Guard::default(), |all, range| {
            Some(all.and(is_known(range).then(|| followed.fills(0, range))??))
        });
        let is_sure = filled.as_ref().is_some_and(Guard::is_empty);
        // A store that is noted and then fails would count as made, if the iteration could go on.
        match Stores::of(&followed, writes()).filter(|stores| !is_sure && !stores.clones.may_catch(scope.view, each)) {
            Some(stores) => LastValues::Noted(stores),
            None => {
                guard.add(filled?);
                // What is copied back is reckoned in exact arithmetic.
                ranges.iter().try_for_each(|range| never_wraps(range, None).map(|fits| guard.add(fits)))?;
                LastValues::Ranges(ranges)
            }
        }
    };
    guard.push(Test::Holds(Fact::NonNull(path.clone())));
    scope.can_test(&guard).then_some(Array { holder, has_rows, last_values, guard })
}

/// The ranges, each once, with the single elements that lie side by side joined.
fn merged(ranges: impl Iterator<Item = Range>) -> Vec<Range> {
    ranges.fold(Vec::new(), |mut kept: Vec<Range>, range| {
        let follows = |known: &Range| {
            range.is_point()
                && known
                    .width()
                    .as_constant()
                    .is_some_and(|width| range.lo.offset_from(&known.lo).is_some_and(|at| (0..=width).contains(&at)))
        };
        match kept.iter_mut().find(|known| **known == range || follows(known)) {
            Some(known) => *known = known.hull(&range).unwrap_or_else(|| known.clone()),
            None => kept.push(range),
        }
        kept
    })
}

fn is_read_later(scope: &Scope, each: &Loop, holder: &Cell) -> bool {
    holder.var().is_none_or(|var| each.flow.is_live_after(scope.view, each.shape.whole, var))
}

/// Whether it is a confined local, of which the code outside the loop's body takes at most the length.
fn is_only_used_here(scope: &Scope, each: &Loop, holder: &Cell) -> bool {
    let view = scope.view;
    let is_here = |&at: &ExprId| {
        view.unit[each.shape.body].span.contains(view.unit[at].span)
            || matches!(view.unit[at].parent, Some(Node::Expr(parent)) if view.typed.meaning(parent) == Meaning::ArrayLength)
    };
    holder.var().is_some_and(|var| alias::is_confined(scope, var) && view.typed.uses(var).iter().all(is_here))
}

/// The `new` that made the object of a local or a final field, if it would make another just like it here.
fn creation_of(scope: &Scope, path: &Path) -> Option<ExprId> {
    let view = scope.view;
    let init = match (path.root, path.steps()) {
        (Root::Local(var), []) if !view.is_reassigned(var) => view.unit[var].init?,
        (Root::This | Root::Statics, &[Step::Field(field)])
            if field.class == scope.class && scope.program.field(field).modifiers.contains(Modifiers::FINAL) =>
        {
            view.unit[scope.program.field(field).decl?.1].init?
        }
        _ => return None,
    };
    let ExprKind::New(new) = &view.unit[init].kind else { return None };
    // In a class that is declared further in, the same text may name other variables and types.
    let member = view.member(scope.nodes[0]);
    let hides_types = view
        .holds(member, |node| matches!(node, Node::Stmt(it) if matches!(view.unit[it].kind, StmtKind::Class(_))))
        || (member != view.member(Node::Expr(init))
            && matches!(member, Node::Method(it) if !view.unit[it].type_params.is_empty()));
    let warns = !warnings::drawn(view, Node::Expr(init), &[view.unit[init].span]).is_empty();
    (view.enclosing_class(Node::Expr(init)) == scope.class && !hides_types && !warns).then_some(())?;
    let is_fixed = |&arg: &ExprId| {
        matches!(view.unit[arg].kind, ExprKind::Literal(_))
            || view
                .local(arg)
                .is_some_and(|var| !view.is_reassigned(var) && view.typed.var_type(var).primitive().is_some())
                // A lambda around the loop would come to capture the local, and its summary would not fit it.
                && view.frame(Node::Expr(init)) == view.frame(scope.nodes[0])
    };
    let made = view.typed.type_of(init);
    if new.body.is_some()
        || new.outer.is_some()
        || !new.args.iter().all(is_fixed)
        || !scope.can_name(made)
        || view.loses_suppression(init, view.unit.span(view.member(Node::Expr(init))))
    {
        return None;
    }
    let summary = scope.effects.of_pieces(view.file, &[Piece::Expr(init)], Speculation::None).pop()?;
    summary.assumptions.iter().all(|check| check.fact.hope().is_none()).then_some(())?;
    // A final field may have had no value yet when the first was made.
    let trace = scope.effects.trace(view.file, Piece::Expr(init), Speculation::None, &[])?;
    (summary.touches_nothing() && trace.events.iter().all(|event| event.access.object.is_fresh())).then_some(init)
}
