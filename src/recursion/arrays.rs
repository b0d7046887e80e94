//! Making, reading and writing arrays.

use super::machine::{Event, Machine, Outcomes, Touch};
use super::state::{Cell, Object, Origin, State, Val};
use crate::arith::linear::Linear;
use crate::arith::poly::LENGTH_MAX;
use crate::resolve::{ClassId, Type};
use crate::syntax::{ExprId, ExprKind, Node};

const MAX_CELLS: usize = 6;

/// One element of an array of static type `ty`.
#[derive(Clone)]
pub struct Element {
    pub array: Object,
    pub ty: Type,
    pub index: Linear,
}

impl Machine<'_> {
    pub fn new_array(&mut self, state: State, ty: Type, sizes: &[ExprId]) -> Outcomes {
        let operands: Vec<_> = sizes.iter().map(|&size| (size, Type::INT)).collect();
        let evaluated = self.eval_all(state, &operands);
        self.then(evaluated, |machine, (state, sizes)| {
            let sizes: Vec<Linear> = sizes.iter().filter_map(Val::int).cloned().collect();
            let Some(length) = sizes.first().cloned() else { return machine.give_up() };
            machine.require(state, &sizes).map_or(vec![], |state| machine.allocate(state, ty, length))
        })
    }

    /// An array of exactly this type. A length that no array has is an error of the virtual machine.
    pub fn allocate(&mut self, state: State, ty: Type, length: Linear) -> Outcomes {
        let holds_anything = self.is_object_array(ty);
        let limit = &-&length + LENGTH_MAX;
        let array = Val::Object(Object { holds_anything, ..Object::new(Origin::Fresh, length.clone()) });
        self.provided(state.assuming(length), limit).map(|state| (state, array)).into_iter().collect()
    }

    /// `is_scanned`: the value decides whether a scan goes on, so it matters which known cell this is.
    pub fn load(&mut self, state: State, element: &Element, is_scanned: bool) -> Outcomes {
        let Some(state) = self.access(state, element, false) else { return vec![] };
        let mut value = self.unknown(element.ty.element().unwrap_or(Type::UNKNOWN));
        if let Val::Object(object) = &mut value {
            object.element_of = Some(element.array.origin);
        }
        let Some(array) = self.cells_of(element) else { return vec![(state, value)] };
        let cells: Vec<Cell> = state.cells.iter().filter(|cell| cell.array == array).cloned().collect();
        let same = cells.iter().find(|cell| state.facts.proves_zero(&(&cell.index - &element.index), self.budget));
        let (mut outcomes, is_new) = (Vec::new(), same.is_none());
        match same {
            Some(cell) => outcomes.push((state, cell.value.clone())),
            None => {
                let mut others = vec![state];
                for cell in cells.iter().filter(|_| is_scanned) {
                    let split =
                        self.then(others, |machine, state| machine.is_zero(state, &(&cell.index - &element.index)));
                    let (equal, unequal): (Vec<_>, Vec<_>) = split.into_iter().partition(|outcome| outcome.1);
                    outcomes.extend(equal.into_iter().map(|outcome| (outcome.0, cell.value.clone())));
                    others = unequal.into_iter().map(|outcome| outcome.0).collect();
                }
                outcomes.extend(others.into_iter().map(|state| (state, value.clone())));
            }
        }
        for (state, value) in outcomes.iter_mut().filter(|_| is_scanned || is_new) {
            remember(state, Cell { array, index: element.index.clone(), value: value.clone(), is_stored: false });
        }
        outcomes
    }

    pub fn store(&mut self, state: State, element: &Element, value: &Val) -> Vec<State> {
        let Some(state) = self.access(state, element, true) else { return vec![] };
        if let Val::Object(object) = value {
            let came_from_it =
                matches!(object.element_of, Some(from @ Origin::Listed(_)) if from == element.array.origin);
            if !came_from_it && !self.accepts_its_elements(&element.array, element.ty) {
                self.may_throw(&state);
            }
        }
        let mut states = self.forget_cell(state, element);
        if let Some(array) = self.cells_of(element) {
            for state in &mut states {
                remember(state, Cell { array, index: element.index.clone(), value: value.clone(), is_stored: true });
            }
        }
        states
    }

    /// Whether every value of the static element type can be stored in the array.
    pub fn accepts_its_elements(&self, array: &Object, ty: Type) -> bool {
        array.holds_anything
            || (ty.dims > 0 && Type { dims: 0, ..ty }.primitive().is_some())
            || self.element_class_is(ty, |class| self.program.has_no_subclass(class))
    }

    pub fn is_object_array(&self, ty: Type) -> bool {
        self.element_class_is(ty, |class| self.program.is_jdk_class(class, "java.lang.Object"))
    }

    /// Records an access to a whole range.
    pub fn touch(&mut self, state: &mut State, array: &Object, ty: Type, range: (Linear, Linear), is_write: bool) {
        if is_write && array.origin != Origin::Fresh {
            state.cells.clear();
        }
        self.record(state, array.origin, ty, range, is_write);
    }

    /// Whether `index` is compared in the condition of a loop, and with nothing else beside it.
    pub fn is_scanned(&self, index: ExprId) -> bool {
        self.tracks_cells && super::loops::scanned_element(self.unit(), Node::Expr(index))
    }

    pub fn array_init(&mut self, state: State, expr: ExprId) -> Outcomes {
        let (ty, ExprKind::ArrayInit(items)) = (self.typed().type_of(expr), &self.unit()[expr].kind) else {
            return self.give_up();
        };
        let operands: Vec<_> = items.iter().map(|&item| (item, ty.element().unwrap_or(Type::UNKNOWN))).collect();
        let evaluated = self.eval_all(state, &operands);
        self.then(evaluated, |machine, (state, _)| machine.allocate(state, ty, Linear::constant(items.len() as i128)))
    }

    fn element_class_is(&self, ty: Type, test: impl Fn(ClassId) -> bool) -> bool {
        ty.element().and_then(Type::class).is_some_and(test)
    }

    fn access(&mut self, state: State, element: &Element, is_write: bool) -> Option<State> {
        let Element { array, ty, index } = element;
        let state = self.require(state, &[index.clone(), &(&array.length - index) - 1])?;
        self.record(&state, array.origin, *ty, (index.clone(), index + 1), is_write);
        Some(state)
    }

    fn record(&mut self, state: &State, origin: Origin, ty: Type, (start, end): (Linear, Linear), is_write: bool) {
        if origin != Origin::Fresh {
            self.events.push(Event::Touches(Touch { facts: state.facts.clone(), origin, ty, start, end, is_write }));
        }
    }

    fn cells_of(&self, element: &Element) -> Option<usize> {
        match element.array.origin {
            Origin::Listed(array) if self.tracks_cells => Some(array),
            _ => None,
        }
    }

    /// Drops the cells that a store may overwrite. The states split to save one that the code itself stored.
    fn forget_cell(&mut self, mut state: State, element: &Element) -> Vec<State> {
        if element.array.origin == Origin::Fresh {
            return vec![state];
        }
        let cells = std::mem::take(&mut state.cells);
        let mut states = vec![state];
        for cell in cells {
            states = self.then(states, |machine, state| {
                let mut split = machine.is_zero(state.clone(), &(&cell.index - &element.index));
                if split.len() > 1 && !cell.is_stored {
                    return vec![state];
                }
                split.iter_mut().filter(|outcome| !outcome.1).for_each(|outcome| outcome.0.cells.push(cell.clone()));
                split.into_iter().map(|outcome| outcome.0).collect()
            });
        }
        states
    }
}

fn remember(state: &mut State, cell: Cell) {
    if !state.cells.contains(&cell) {
        state.cells.push(cell);
    }
    if state.cells.len() > MAX_CELLS {
        state.cells.remove(0);
    }
}
