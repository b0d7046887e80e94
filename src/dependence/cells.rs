//! Variables, fields and elements that a task can have for itself, with every place in the text that names them.

use super::clones::Clones;
use super::conflict::{self, Order};
use super::{carried, hazards};
use crate::arith::path::{Path, Range, Root, Step};
use crate::arith::poly::Poly;
use crate::effects::Piece;
use crate::effects::summary::{Access, Cause, Check, Fact, Part};
use crate::effects::trace::{Event, Trace, Watched};
use crate::flow::update::is_repeatable;
use crate::flow::view::View;
use crate::guard::copying::can_declare;
use crate::guard::scope::Scope;
use crate::guard::{Guard, is_ordinary};
use crate::nest::shape::Shape;
use crate::nest::{Loop, Nest};
use crate::resolve::Type;
use crate::syntax::{BinaryOp, ExprId, ExprKind, Name, Node, VarId};
use std::rc::Rc;

#[derive(Clone)]
pub struct Cell {
    /// A local; or a path whose last step is the field or element.
    pub path: Path,
    /// For a field or element, the object and the part by which accesses name it.
    pub place: Option<(Path, Part)>,
    pub name: Name,
    pub ty: Type,
    pub mentions: Vec<ExprId>,
    pub clones: Clones,
}

/// One iteration, followed through its helpers.
pub struct Followed<'a, 'e, 'p> {
    pub scope: &'a Scope<'e, 'p>,
    pub each: &'a Loop,
    pub trace: Rc<Trace>,
    /// The trace is true when this holds.
    pub guard: Guard,
}

impl Cell {
    pub fn local(view: View, shapes: &[&Shape], var: VarId) -> Cell {
        let mentions =
            carried::mentions_in(view, shapes).into_iter().filter(|it| it.var == var).map(|it| it.at).collect();
        Cell {
            path: Path::local(var),
            place: None,
            name: view.unit[var].name,
            ty: view.typed.var_type(var),
            mentions,
            clones: Clones::default(),
        }
    }

    pub fn var(&self) -> Option<VarId> {
        if let (Root::Local(var), []) = (self.path.root, self.path.steps()) { Some(var) } else { None }
    }

    pub fn assignments(&self, view: View) -> Vec<ExprId> {
        self.mentions.iter().filter_map(|&mention| view.assignment_to(mention)).collect()
    }
}

impl Nest {
    /// An outer local, if a task can declare another of its type.
    pub fn cell(&self, view: View, var: VarId) -> Option<Cell> {
        let is_outer = !self
            .loops
            .iter()
            .any(|each| view.is_declared_in(var, view.unit[each.shape.body].span) || each.shape.var() == var);
        (is_outer && can_declare(view, var) && !is_captured_elsewhere(view, var, &self.first().shape))
            .then(|| Cell::local(view, &self.loops.iter().map(|each| &each.shape).collect::<Vec<_>>(), var))
    }
}

/// Whether a function that is made before the loop holds the local's object, and so would not see a stand-in.
fn is_captured_elsewhere(view: View, var: VarId, shape: &Shape) -> bool {
    let is_function = |node| {
        view.is_lambda(node)
            || matches!(node, Node::Expr(it) if matches!(view.unit[it].kind, ExprKind::MethodRef { .. }))
    };
    let start = view.unit[shape.stmt].span.start;
    let is_elsewhere = |node| {
        is_function(node) && view.unit.span(node).end <= start && !view.is_declared_in(var, view.unit.span(node))
    };
    view.typed.uses(var).iter().any(|&at| view.unit.ancestors(Node::Expr(at)).any(is_elsewhere))
}

impl<'a, 'e, 'p> Followed<'a, 'e, 'p> {
    pub fn new(scope: &'a Scope<'e, 'p>, each: &'a Loop, watched: &[Watched]) -> Option<Self> {
        let mut known = each.traces.borrow_mut();
        // Where one walk has failed, the next would be as long and fail too.
        if each.summary.is_barrier() || known.iter().any(|earlier| earlier.1.is_none()) {
            return None;
        }
        if known.iter().all(|earlier| earlier.0 != watched) {
            let trace =
                scope.effects.trace(scope.view.file, Piece::Iteration(each.shape.stmt), each.speculation, watched);
            known.push((watched.to_vec(), trace.map(Rc::new)));
        }
        let trace = known.iter().find(|earlier| earlier.0 == watched)?.1.clone()?;
        let guard = hazards::guard_of(scope, &trace.assumptions, Some(&each.own_space())).ok()?;
        Some(Followed { scope, each, trace, guard })
    }

    /// Those on objects that exist before the iteration.
    pub fn events(&self) -> impl Iterator<Item = &Event> {
        self.trace.events.iter().filter(|event| !event.access.object.is_fresh())
    }

    /// The cell at the end of the path, if it is the same in every iteration and each access to it is a plain mention.
    pub fn cell(&self, path: &Path) -> Option<Cell> {
        let (scope, view) = (self.scope, self.scope.view);
        let Some((object, step)) = path.split_last() else {
            let Root::Local(var) = path.root else { return None };
            return (!is_captured_elsewhere(view, var, &self.each.shape))
                .then(|| Cell::local(view, &[&self.each.shape], var));
        };
        let ty = scope
            .type_of(path)
            .filter(|&ty| path.is_invariant() && scope.has_plain_type(path) && scope.spell_plain(ty).is_some())?;
        let name = path.steps().iter().rev().find_map(Step::field).map(|field| scope.program.field(field).name);
        let name =
            name.unwrap_or(if let Root::Local(var) = path.root { view.unit[var].name } else { Name::from("cell") });
        let is_own = |event: &Event| event.access.object == object && last_step(&event.access).as_ref() == Some(step);
        let mut cell =
            Cell { path: path.clone(), place: None, name, ty, mentions: Vec::new(), clones: Clones::default() };
        let mut places = Vec::new();
        for event in self.events().filter(|event| is_own(event)) {
            let mention = cell
                .clones
                .reach(scope, self.each, &event.access.cause)
                .filter(|&it| event.is_direct && event.is_exclusive && is_plain_place(view, it))?;
            cell.mentions.extend((!cell.mentions.contains(&mention)).then_some(mention));
            places.push(event.access.cause.innermost().span);
        }
        let has_the_text = |cause: &Cause| cause.file == view.file && places.contains(&cause.span);
        self.trace
            .events
            .iter()
            .all(|event| is_own(event) || !has_the_text(event.access.cause.innermost()))
            .then_some(cell)
    }

    /// The cell that the access writes, and the guard under which nothing but its mentions touches it.
    pub fn written_cell(&self, write: &Access) -> Option<(Cell, Guard)> {
        let cell = Cell {
            place: Some((write.object.clone(), write.part.clone())),
            ..self.cell(&write.object.then(last_step(write)?))?
        };
        Some((cell, self.isolation(write, &|access| access.object == write.object && access.part == write.part)?))
    }

    /// The same for the field or element that an expression of the loop or its helpers assigns.
    pub fn cell_at(&self, target: ExprId) -> Option<(Cell, Guard)> {
        let is_there =
            |cause: &Cause| cause.file == self.scope.view.file && cause.span == self.scope.view.unit[target].span;
        self.written_cell(
            &self.events().find(|event| event.access.is_write && is_there(event.access.cause.innermost()))?.access,
        )
    }

    /// The guard under which the trace is true, and no access but the `own` ones touches what `place` does.
    pub fn isolation(&self, place: &Access, own: &dyn Fn(&Access) -> bool) -> Option<Guard> {
        let (space, mut assumed) = (self.each.own_space(), Vec::new());
        let mut guard = self.guard.clone();
        let mut seen: Vec<&Access> = Vec::new();
        for other in self.events().map(|event| &event.access).filter(|access| !own(access)) {
            if !seen.iter().any(|known| known.object == other.object && known.part == other.part) {
                seen.push(other);
                let apart = conflict::apart(
                    self.scope,
                    [place, &space.whole_access(other, &mut assumed)],
                    Order::Any,
                    &self.trace.assumptions,
                )?;
                let needs = Guard::non_negative(assumed.drain(..));
                guard.add(if apart.is_empty() { apart } else { apart.and(needs) });
            }
        }
        Some(guard).filter(|guard| self.scope.can_test(guard))
    }

    /// A guard, of some use, under which none of the amounts is negative in any iteration.
    pub fn guard_for(&self, needs: &[Poly]) -> Option<Guard> {
        let check = |need: &Poly| Check {
            fact: Fact::NonNegative(need.clone()),
            is_certain: false,
            cause: self.scope.cause(self.scope.nodes[0]),
        };
        let guard =
            hazards::guard_of(self.scope, &needs.iter().map(check).collect::<Vec<_>>(), Some(&self.each.own_space()))
                .ok()?;
        guard.is_useful(&[self.each.space.several()]).then_some(guard)
    }

    /// The guard under which every iteration certainly writes these subscripts of a watched place.
    pub fn fills(&self, place: usize, range: &Range) -> Option<Guard> {
        let oracle = |amount: &Poly| match amount.is_non_negative() {
            true => Some(Vec::new()),
            false => (!amount.is_vague() && is_ordinary(std::slice::from_ref(amount), &[&range.width() - 2]))
                .then(|| vec![amount.clone()]),
        };
        self.guard_for(&self.trace.findings[place].filled.covers(range, &oracle)?)
    }
}

/// The step from the access's object to the one field or element that it touches.
fn last_step(access: &Access) -> Option<Step> {
    match &access.part {
        Part::Field(field) => Some(Step::Field(*field)),
        Part::Elements(ty, Some(range)) if ty.dims > 0 && range.is_point() => Some(Step::Element(Some(range.clone()))),
        _ => None,
    }
}

/// Whether leaving the expression out loses nothing but checks of null and of bounds, which the guard makes.
fn is_plain_place(view: View, expr: ExprId) -> bool {
    let may_throw = |node| {
        matches!(node, Node::Expr(each) if matches!(view.unit[each].kind,
            ExprKind::Cast { .. } | ExprKind::Call(_) | ExprKind::Conditional { .. } | ExprKind::Binary { op: BinaryOp::Div | BinaryOp::Rem, .. }))
    };
    is_repeatable(view, expr) && !view.holds(Node::Expr(expr), may_throw)
}
