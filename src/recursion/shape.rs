//! One state that stands for many: at the head of a loop, and where paths join.
//!
//! Slots whose values differ get new symbols. The candidate facts bound each of them against the others and against
//! the numbers in scope, and bound sums of how far they have moved since a common ancestor. A candidate starts as
//! strong as it can be, and every state that the shape must cover weakens it.

use super::machine::Machine;
use super::state::{Cell, Object, Origin, Slot, State, Val};
use crate::arith::linear::{Kind, Linear, Symbol};

/// Bounds above the first are cut down to it, and those below the second are dropped.
const STRONGEST: i128 = 1;
const WEAKEST: i128 = -2;

/// With more moving slots than this, only the first are related by their distances.
const MAX_MOVING: usize = 5;

pub struct Shape {
    /// Without the candidates.
    base: State,
    /// The slots that differ, with their symbols.
    varying: Vec<(Slot, Symbol)>,
    bounds: Vec<Bound>,
    sentinels: Vec<Sentinel>,
}

/// What the code suggests as candidates.
#[derive(Default)]
pub struct Hints {
    /// Further numbers to compare with.
    pub anchors: Vec<Linear>,
    /// The loop makes new sentinels in each iteration, so only those beside a varying slot matter.
    pub renews_sentinels: bool,
}

/// How a shape covers one more state.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Fit {
    Already,
    Weakened,
    /// A slot that the shape holds fixed differs.
    Misses,
}

struct Bound {
    form: Linear,
    least: i128,
    /// Below this it is dropped.
    weakest: i128,
}

/// A cell that is not less than (`true`), or not greater than (`false`), some values.
struct Sentinel {
    cell: Cell,
    order: Vec<(Symbol, bool)>,
}

impl Machine<'_> {
    /// Covers the states, which all descend from `ancestor`, with one for each set of slots.
    pub fn join(&mut self, ancestor: &State, mut states: Vec<State>, hints: &Hints) -> Vec<State> {
        let mut joined = Vec::new();
        while let Some(first) = states.first() {
            let slots: Vec<Slot> = first.slots.keys().copied().collect();
            let alike: Vec<State> = states.extract_if(.., |state| state.slots.keys().eq(&slots)).collect();
            if alike.len() == 1 {
                joined.extend(alike);
            } else {
                joined.push(Shape::covering(self, ancestor, &alike, hints).state(self));
            }
        }
        joined
    }
}

impl Shape {
    /// The strongest shape of the samples, of which there is at least one.
    pub fn covering(machine: &mut Machine, ancestor: &State, samples: &[State], hints: &Hints) -> Shape {
        let mut shape =
            Shape { base: samples[0].clone(), varying: Vec::new(), bounds: Vec::new(), sentinels: Vec::new() };
        shape.base.cells.clear();
        for sample in &samples[1..] {
            shape.base.facts.keep_common(&sample.facts);
            shape.base.not_less.retain(|pair| sample.not_less.contains(pair));
            shape.base.is_unpublished &= sample.is_unpublished;
            shape.base.slots.retain(|slot, _| sample.slots.contains_key(slot));
        }
        for (slot, value) in &mut shape.base.slots {
            let values: Vec<&Val> = samples.iter().map(|sample| &sample.slots[slot]).collect();
            if values.iter().any(|other| *other != value) {
                let symbol = machine.symbol(kind_of(machine, *slot, value));
                *value = widened(&values, symbol);
                shape.varying.push((*slot, symbol));
            }
        }
        shape.propose_bounds(ancestor, &hints.anchors);
        shape.propose_sentinels(machine, &samples[0], hints);
        for sample in samples {
            shape.cover(machine, sample);
        }
        shape
    }

    /// Weakens the candidates until they hold in `state`.
    pub fn cover(&mut self, machine: &Machine, state: &State) -> Fit {
        if !self.has_room_for(state) {
            return Fit::Misses;
        }
        let (values, mut fit) = (self.values_in(state), Fit::Already);
        self.bounds.retain_mut(|bound| {
            let least = state.facts.minimum(&bound.form.substitute(&values), bound.least, machine.budget);
            if least >= bound.least {
                return true;
            }
            (fit, bound.least) = (Fit::Weakened, least);
            least >= bound.weakest
        });
        self.sentinels.retain_mut(|sentinel| {
            let index = sentinel.cell.index.substitute(&values);
            let is_there = |cell: &&Cell| {
                cell.array == sentinel.cell.array && state.facts.proves_zero(&(&cell.index - &index), machine.budget)
            };
            let found: Vec<Symbol> =
                state.cells.iter().filter(is_there).filter_map(|cell| cell.value.identity()).collect();
            let before = sentinel.order.len();
            sentinel.order.retain(|&order| found.iter().any(|&value| is_ordered(state, value, order)));
            if sentinel.order.len() < before {
                fit = Fit::Weakened;
            }
            !sentinel.order.is_empty()
        });
        fit
    }

    /// The state that the shape stands for.
    pub fn state(&self, machine: &Machine) -> State {
        let mut state = self.base.clone();
        for bound in &self.bounds {
            let fact = &bound.form - bound.least;
            if !machine.proves(&state, &fact) {
                state.facts.assume(fact);
            }
        }
        for sentinel in &self.sentinels {
            let Some(value) = sentinel.cell.value.identity() else { continue };
            let pair = |&(other, is_above): &(Symbol, bool)| if is_above { (value, other) } else { (other, value) };
            state.not_less.extend(sentinel.order.iter().map(pair));
            state.cells.push(sentinel.cell.clone());
        }
        state
    }

    /// Whether some sum of `int` slots grows from this shape to each of the states, as it cannot do for ever.
    pub fn makes_progress(&self, machine: &Machine, states: &[State]) -> bool {
        let counters = self.numbers().filter(|each| each.1.kind == Kind::Int).map(|each| Linear::symbol(each.1));
        let values: Vec<_> = states.iter().map(|state| self.values_in(state)).collect();
        let grows = |sum: &Linear| {
            states
                .iter()
                .zip(&values)
                .all(|(state, values)| machine.proves(state, &(&(&sum.substitute(values) - sum) - 1)))
        };
        states.is_empty() || signed_sums(&counters.collect::<Vec<_>>()).iter().any(grows)
    }

    fn numbers(&self) -> impl Iterator<Item = (Slot, Symbol)> + '_ {
        self.varying.iter().copied().filter(|each| self.base.slots[&each.0].number().is_some())
    }

    fn is_varying(&self, slot: Slot) -> bool {
        self.varying.iter().any(|each| each.0 == slot)
    }

    fn values_in(&self, state: &State) -> Vec<(Symbol, Linear)> {
        self.numbers().filter_map(|(slot, symbol)| Some((symbol, state.slots.get(&slot)?.number()?.clone()))).collect()
    }

    fn has_room_for(&self, state: &State) -> bool {
        let fits = |(slot, held): (&Slot, &Val)| match (held, state.slots.get(slot)) {
            (held, Some(value)) if !self.is_varying(*slot) => held == value,
            (Val::Object(held), Some(Val::Object(object))) => *held == common(held.clone(), object),
            (held, Some(value)) => std::mem::discriminant(held) == std::mem::discriminant(value),
            (_, None) => false,
        };
        self.base.slots.iter().all(fits)
            && state.slots.keys().all(|slot| !matches!(slot, Slot::CallStart(_)) || self.base.slots.contains_key(slot))
            && (state.is_unpublished || !self.base.is_unpublished)
    }

    fn propose_bounds(&mut self, ancestor: &State, anchors: &[Linear]) {
        let (varying, fixed): (Vec<_>, Vec<_>) = self.base.slots.iter().partition(|each| self.is_varying(*each.0));
        let moved = |(slot, value): &(&Slot, &Val)| Some(value.int()? - ancestor.slots.get(slot)?.int()?);
        let moves: Vec<Linear> =
            varying.iter().chain(&fixed).filter_map(moved).filter(|by| by.as_constant().is_none()).collect();
        let mut distances = signed_sums(&moves);
        distances.retain(|sum| self.varying.iter().any(|each| sum.mentions(each.1)));
        // A contract bounds subscripts by its range, and that by the lengths.
        let is_listed = |value: &Val| value.object().is_some_and(|array| matches!(array.origin, Origin::Listed(_)));
        let fixed = fixed.iter().filter(|each| !is_listed(each.1)).filter_map(|each| each.1.number());
        let cells = ancestor.cells.iter().map(|cell| &cell.index);
        let mut others: Vec<Linear> = fixed.chain(cells).chain(anchors).cloned().chain([Linear::default()]).collect();
        others.sort();
        others.dedup();
        let mut differences = Vec::new();
        for number in self.numbers().map(|each| Linear::symbol(each.1)) {
            differences.extend(others.iter().flat_map(|other| [&number - other, other - &number]));
            others.push(number);
        }
        let distances = distances.into_iter().map(|form| Bound { form, least: STRONGEST, weakest: 0 });
        let differences = differences.into_iter().map(|form| Bound { form, least: STRONGEST, weakest: WEAKEST });
        self.bounds = distances.chain(differences).collect();
    }

    fn propose_sentinels(&mut self, machine: &mut Machine, sample: &State, hints: &Hints) {
        let fixed = self.base.slots.iter().filter(|each| !self.is_varying(*each.0));
        let pivots: Vec<Symbol> = fixed.filter_map(|each| each.1.identity()).collect();
        for cell in &sample.cells {
            let Some(value) = cell.value.identity() else { continue };
            let orders = pivots.iter().flat_map(|&pivot| [(pivot, true), (pivot, false)]);
            let order: Vec<_> = orders.filter(|&order| is_ordered(sample, value, order)).collect();
            let near = |(symbol, held): (Symbol, Linear)| {
                Some(&Linear::symbol(symbol) + (&cell.index - &held).as_constant().filter(|gap| gap.abs() <= 1)?)
            };
            let same = (!hints.renews_sentinels).then(|| cell.index.clone());
            for index in self.values_in(sample).into_iter().filter_map(near).chain(same) {
                let is_known = |each: &Sentinel| each.cell.index == index && each.order == order;
                if !order.is_empty() && !self.sentinels.iter().any(is_known) {
                    let value = widened(&[&cell.value], machine.symbol(value.kind));
                    let cell = Cell { array: cell.array, index, value, is_stored: false };
                    self.sentinels.push(Sentinel { cell, order: order.clone() });
                }
            }
        }
    }
}

fn is_ordered(state: &State, value: Symbol, (other, is_above): (Symbol, bool)) -> bool {
    if is_above { state.is_not_less(value, other) } else { state.is_not_less(other, value) }
}

/// Every sum of up to three of the forms, each with either sign, shortest first.
fn signed_sums(forms: &[Linear]) -> Vec<Linear> {
    let mut sums = vec![(0, Linear::default())];
    for form in forms.iter().take(MAX_MOVING) {
        let short = sums.iter().filter(|each| each.0 < 3);
        let longer: Vec<_> =
            short.flat_map(|(count, sum)| [(count + 1, sum + form), (count + 1, sum - form)]).collect();
        sums.extend(longer);
    }
    sums.sort_by_key(|each| each.0);
    sums.into_iter().skip(1).map(|each| each.1).collect()
}

fn kind_of(machine: &Machine, slot: Slot, value: &Val) -> Kind {
    let ty = match slot {
        Slot::Local(depth, var) => machine.program.typed(machine.frames[depth - 1].file).var_type(var),
        Slot::Result(depth) => machine.program.method(machine.frames[depth - 1].method).result,
        Slot::Field(field) => machine.program.field(field).ty,
        Slot::CallStart(_) | Slot::CallEnd(_) => return Kind::Long,
    };
    match value {
        Val::Object(_) => Kind::Length,
        _ if ty.primitive().is_some_and(|primitive| primitive <= crate::syntax::Primitive::Int) => Kind::Int,
        _ => Kind::Long,
    }
}

/// A value that stands for all of these, which have one type.
fn widened(values: &[&Val], symbol: Symbol) -> Val {
    match values[0] {
        Val::Int(_) => Val::Int(Linear::symbol(symbol)),
        Val::Real(_) => Val::Real(symbol),
        Val::Object(first) => {
            let start = Object { length: Linear::symbol(symbol), ..first.clone() };
            Val::Object(values.iter().filter_map(|value| value.object()).fold(start, common))
        }
        Val::Void => Val::Void,
    }
}

/// What is true of both objects, with the length of the first.
fn common(first: Object, second: &Object) -> Object {
    Object {
        origin: if first.origin == second.origin { first.origin } else { Origin::Unknown },
        holds_anything: first.holds_anything && second.holds_anything,
        element_of: first.element_of.filter(|_| first.element_of == second.element_of),
        length: first.length,
    }
}
