//! Contracts for recursion over a range of some arrays.
//!
//! The precondition is `0 <= start`, `start + min_length <= end`, `end <= MAX_END`, and that each listed array is not
//! null and, if it is ranged, at least `end` long. It is assumed on entry and proved at each recursive call, so the
//! contract follows by induction on the depth. All ranged arrays share one range, so it is harmless if two are the same.

use super::loops::has_scan;
use super::machine::{Event, Frame, Goal, Machine, Oracle, SelfCall, Touch};
use super::state::{Object, Origin, Slot, State, Val};
use crate::arith::linear::{Budget, Kind, Linear};
use crate::resolve::{Body, FieldId, Meaning, MethodId, Program, Type};
use crate::syntax::{BinaryOp, ExprId, ExprKind, Literal, Modifiers, Node};

/// Below this, a sum of a few subscripts cannot wrap.
pub const MAX_END: i128 = 1 << 29;

const STEPS_FOR_A_CONTRACT: usize = 4_000_000;
const STEPS_FOR_TERMINATION: usize = 500_000;
const MAX_INT_PARAMS: usize = 4;
const MAX_HELPERS: usize = 12;

/// What a call does when the precondition holds. It writes nothing but the ranges of the arrays listed as written.
#[derive(Debug)]
pub struct RangeContract {
    pub extent: Extent,
    pub min_length: u8,
    pub arrays: Vec<ArrayUse>,
    /// Positions in `arrays`: the first is written, the second is read anywhere, so they must not be the same.
    pub distinct: Vec<(usize, usize)>,
    /// The precondition includes that the receiver's class is exactly the method's.
    pub needs_exact_class: bool,
    pub may_throw: bool,
    pub loops_end: bool,
    /// Recursive calls, the earlier first, whose ranges may meet.
    pub overlapping: Vec<(ExprId, ExprId)>,
}

/// Which parameters, by position, give the range.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Extent {
    Exclusive { start: usize, end: usize },
    Inclusive { start: usize, last: usize },
    Counted { start: usize, length: usize },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ArrayUse {
    pub holder: Holder,
    pub ty: Type,
    /// It is touched only within the range. Otherwise it is only read.
    pub is_ranged: bool,
    pub is_written: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Holder {
    Param(usize),
    /// Of `this`, or static.
    Field(FieldId),
}

/// The best contract of a method that calls itself: one that rules out a throw, if there is one.
pub fn range_contract(program: &Program, method: MethodId, harmless: Oracle) -> Option<RangeContract> {
    let (arrays, tracks_cells) = survey(program, method);
    let (mut best, budget) = (None, Budget::new(STEPS_FOR_A_CONTRACT));
    for extent in extents(program, method).into_iter().filter(|_| !arrays.is_empty()) {
        let attempt = Attempt { program, method, harmless, extent, min_length: 0, tracks_cells };
        for min_length in [0, 1] {
            match (Attempt { min_length, ..attempt }).contract(arrays.clone(), &budget) {
                Some(contract) if !contract.may_throw => return Some(contract),
                contract => best = best.or(contract),
            }
        }
        if best.is_some() {
            break;
        }
    }
    best
}

/// Whether every loop of a method and its helpers ends, whatever the arguments. Its calls to itself are not followed.
pub fn loops_end(program: &Program, method: MethodId, harmless: Oracle) -> bool {
    let budget = Budget::new(STEPS_FOR_TERMINATION);
    let mut machine = Machine::new(program, &budget, Goal::Recursion { method, extent: None, harmless });
    let args = program.method(method).params.iter().map(|&ty| machine.unknown(ty)).collect();
    run(&mut machine, method, State::default(), args);
    let may_not_end = machine.events.iter().any(|event| matches!(event, Event::MayNotEnd));
    !machine.has_given_up() && !machine.needs_exact_class && !may_not_end
}

impl Extent {
    /// The first subscript, and the one after the last.
    pub(super) fn of(self, args: &[Val]) -> Option<(Linear, Linear)> {
        let arg = |at: usize| args.get(at).and_then(Val::int).cloned();
        Some(match self {
            Extent::Exclusive { start, end } => (arg(start)?, arg(end)?),
            Extent::Inclusive { start, last } => (arg(start)?, &arg(last)? + 1),
            Extent::Counted { start, length } => (arg(start)?, &arg(start)? + &arg(length)?),
        })
    }
}

#[derive(Clone, Copy)]
struct Attempt<'a> {
    program: &'a Program,
    method: MethodId,
    harmless: Oracle<'a>,
    extent: Extent,
    min_length: u8,
    tracks_cells: bool,
}

/// What one run of the body found, under the precondition for some list of arrays.
struct Findings<'a> {
    attempt: Attempt<'a>,
    budget: &'a Budget,
    range: (Linear, Linear),
    arrays: Vec<ArrayUse>,
    is_touched: Vec<bool>,
    /// The types of the arrays that are read but not listed.
    unlisted_reads: Vec<Type>,
    overlapping: Vec<(ExprId, ExprId)>,
}

impl Attempt<'_> {
    /// Runs again with a weaker precondition for as long as some array turns out unused, or read beyond the range.
    fn contract(self, mut arrays: Vec<ArrayUse>, budget: &Budget) -> Option<RangeContract> {
        loop {
            let goal = Goal::Recursion { method: self.method, extent: Some(self.extent), harmless: self.harmless };
            let mut machine = Machine::new(self.program, budget, goal);
            machine.tracks_cells = self.tracks_cells;
            let (state, args) = self.precondition(&mut machine, &arrays)?;
            let mut findings = Findings::new(self, budget, self.extent.of(&args)?, &arrays);
            run(&mut machine, self.method, state, args);
            machine.events.iter().try_for_each(|event| findings.note(event))?;
            if machine.has_given_up() {
                return None;
            }
            let used = findings.arrays.iter().zip(&findings.is_touched).filter(|each| *each.1);
            let found: Vec<ArrayUse> = used.map(|each| *each.0).collect();
            if found.iter().any(|array| array.is_written && !array.is_ranged) {
                return None;
            }
            if found.len() == arrays.len() && found.iter().zip(&arrays).all(|(a, b)| a.is_ranged == b.is_ranged) {
                return findings.conclude(&machine);
            }
            arrays = found;
        }
    }

    fn precondition(self, machine: &mut Machine, arrays: &[ArrayUse]) -> Option<(State, Vec<Val>)> {
        let mut args: Vec<Val> =
            self.program.method(self.method).params.iter().map(|&ty| machine.unknown(ty)).collect();
        let (start, end) = self.extent.of(&args)?;
        let length = &(&end - &start) - i128::from(self.min_length);
        let mut state = State::default().assuming(start).assuming(length).assuming(&-&end + MAX_END);
        for (position, array) in arrays.iter().enumerate() {
            let length = machine.unknown_number(Kind::Length);
            state.facts.assume(if array.is_ranged { &length - &end } else { length.clone() });
            let value = Val::Object(Object::new(Origin::Listed(position), length));
            match array.holder {
                Holder::Param(at) => args[at] = value,
                Holder::Field(field) => drop(state.slots.insert(Slot::Field(field), value)),
            }
        }
        Some((state, args))
    }
}

impl<'a> Findings<'a> {
    fn new(attempt: Attempt<'a>, budget: &'a Budget, range: (Linear, Linear), arrays: &[ArrayUse]) -> Findings<'a> {
        let is_touched = vec![false; arrays.len()];
        Findings {
            attempt,
            budget,
            range,
            arrays: arrays.to_vec(),
            is_touched,
            unlisted_reads: vec![],
            overlapping: vec![],
        }
    }

    /// Returns `None` if the event breaks the contract.
    fn note(&mut self, event: &Event) -> Option<()> {
        match event {
            Event::Writes => None,
            Event::Touches(touch) => self.note_touch(touch),
            Event::Recurses(call) => self.note_call(call),
            _ => Some(()),
        }
    }

    fn note_touch(&mut self, touch: &Touch) -> Option<()> {
        let Origin::Listed(position) = touch.origin else {
            self.unlisted_reads.push(touch.ty);
            return (!touch.is_write).then_some(());
        };
        let proves = |form: Linear| touch.facts.proves(&form, self.budget);
        let array = &mut self.arrays[position];
        array.is_ranged = array.is_ranged && proves(&touch.start - &self.range.0) && proves(&self.range.1 - &touch.end);
        array.is_written |= touch.is_write;
        self.is_touched[position] = true;
        (array.is_ranged || !array.is_written).then_some(())
    }

    fn note_call(&mut self, call: &SelfCall) -> Option<()> {
        let (start, end) = self.attempt.extent.of(&call.args).filter(|_| call.is_on_this)?;
        let budget = self.budget;
        let proves = |form: Linear| call.state.facts.proves(&form, budget);
        let is_long_enough = proves(&(&end - &start) - i128::from(self.attempt.min_length));
        (is_long_enough && proves(&start - &self.range.0) && proves(&self.range.1 - &end)).then_some(())?;
        for (slot, earlier_start) in &call.state.slots {
            let Slot::CallStart(earlier) = *slot else { continue };
            let earlier_end = call.state.slots.get(&Slot::CallEnd(earlier))?.int()?;
            if !proves(&start - earlier_end) && !proves(earlier_start.int()? - &end) {
                self.overlapping.push((earlier, call.call));
            }
        }
        (0..self.arrays.len()).try_for_each(|position| self.note_argument(position, call))
    }

    /// A parameter must be passed on as it is, or change places with another ranged array.
    fn note_argument(&mut self, position: usize, call: &SelfCall) -> Option<()> {
        let Holder::Param(at) = self.arrays[position].holder else { return Some(()) };
        let Origin::Listed(passed) = call.args.get(at)?.object()?.origin else { return None };
        for each in [position, passed].into_iter().filter(|_| passed != position) {
            self.arrays[each].is_written = true;
            self.is_touched[each] = true;
        }
        Some(())
    }

    fn conclude(self, machine: &Machine) -> Option<RangeContract> {
        let program = self.attempt.program;
        let written = || self.arrays.iter().enumerate().filter(|each| each.1.is_written);
        let may_be_written = |&ty: &Type| written().any(|(_, array)| program.may_be_same_object(array.ty, ty));
        if written().next().is_none() || self.unlisted_reads.iter().any(may_be_written) {
            return None;
        }
        let unranged = || self.arrays.iter().enumerate().filter(|each| !each.1.is_ranged);
        let pairs = written().flat_map(|first| unranged().map(move |second| (first, second)));
        let distinct =
            pairs.filter(|(a, b)| program.may_be_same_object(a.1.ty, b.1.ty)).map(|(a, b)| (a.0, b.0)).collect();
        Some(RangeContract {
            extent: self.attempt.extent,
            min_length: self.attempt.min_length,
            distinct,
            needs_exact_class: machine.needs_exact_class,
            may_throw: machine.events.iter().any(|event| matches!(event, Event::Throws(_))),
            loops_end: !machine.events.iter().any(|event| matches!(event, Event::MayNotEnd)),
            arrays: self.arrays,
            overlapping: self.overlapping,
        })
    }
}

fn run(machine: &mut Machine, method: MethodId, state: State, args: Vec<Val>) {
    let Some((file, decl)) = machine.source_of(method) else { return machine.give_up() };
    let this = (!machine.program.method(method).modifiers.contains(Modifiers::STATIC)).then(Object::this);
    machine.enter(state, Frame { file, method, this }, decl, args);
}

/// The likeliest first: calls that pass `mid + 1` or `p - 1` suggest an inclusive range.
fn extents(program: &Program, method: MethodId) -> Vec<Extent> {
    let params = &program.method(method).params;
    let ints: Vec<usize> = (0..params.len()).filter(|&at| params[at] == Type::INT).take(MAX_INT_PARAMS).collect();
    let pairs = ints.iter().flat_map(|&start| ints.iter().filter(move |&&at| at > start).map(move |&at| (start, at)));
    let forms = |(start, at)| {
        [
            Extent::Exclusive { start, end: at },
            Extent::Inclusive { start, last: at },
            Extent::Counted { start, length: at },
        ]
    };
    let mut extents: Vec<Extent> = pairs.flat_map(forms).collect();
    if passes_neighbour(program, method) {
        extents.sort_by_key(|extent| !matches!(extent, Extent::Inclusive { .. }));
    }
    extents
}

fn passes_neighbour(program: &Program, method: MethodId) -> bool {
    let Body::Source(file, decl) = program.method(method).body else { return false };
    let (unit, typed) = (program.unit(file), program.typed(file));
    let is_neighbour = |&arg: &ExprId| {
        matches!(unit[arg].kind, ExprKind::Binary { op: BinaryOp::Add | BinaryOp::Sub, right, .. }
            if typed.constant(right) == Some(Literal::Int(1)))
    };
    let mut found = false;
    unit.walk(Node::Method(decl), &mut |node| {
        if let Node::Expr(expr) = node
            && let ExprKind::Call(call) = &unit[expr].kind
        {
            found |=
                typed.callees(expr).iter().any(|callee| callee.method == method) && call.args.iter().any(is_neighbour);
        }
        !found
    });
    found
}

/// The arrays that a method has as parameters, or that it and its helpers name as fields of its class; and whether
/// any of them scans for an element.
fn survey(program: &Program, method: MethodId) -> (Vec<ArrayUse>, bool) {
    let params = program.method(method).params.iter().enumerate().map(|(at, &ty)| (Holder::Param(at), ty));
    let mut holders: Vec<(Holder, Type)> = params.collect();
    let (mut methods, mut next, mut scans) = (vec![method], 0, false);
    while let Some(&each) = methods.get(next).filter(|_| next < MAX_HELPERS) {
        next += 1;
        let Body::Source(file, decl) = program.method(each).body else { continue };
        let (unit, typed) = (program.unit(file), program.typed(file));
        scans |= unit[decl].body.is_some_and(|body| has_scan(unit, body));
        unit.walk(Node::Method(decl), &mut |node| {
            let Node::Expr(expr) = node else { return true };
            if let (ExprKind::Call(_), [callee]) = (&unit[expr].kind, typed.callees(expr)) {
                methods.extend(Some(callee.method).filter(|callee| !methods.contains(callee)));
            } else if let Meaning::Field { field, .. } = typed.meaning(expr)
                && field.class == method.class
                && !program.field(field).modifiers.contains(Modifiers::VOLATILE)
            {
                holders
                    .extend(Some((Holder::Field(field), program.field(field).ty)).filter(|new| !holders.contains(new)));
            }
            true
        });
    }
    let arrays = holders.into_iter().filter(|holder| holder.1.dims > 0);
    (arrays.map(|(holder, ty)| ArrayUse { holder, ty, is_ranged: true, is_written: false }).collect(), scans)
}
