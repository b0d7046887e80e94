//! Invariants of a class's own `int` and array fields, such as `0 <= size <= items.length`.
//!
//! An invariant holds of every object whenever code outside the class's writing methods can run: when such a method
//! returns or throws, and when it calls out. It is the strongest one that every constructor establishes and every
//! method keeps. A private method that is only called on `this` is a helper: it is part of its callers, and may run
//! while the invariant is broken.
//!
//! A field counts only if it is final, or private and assigned only through `this` by the class's own methods.
//! A class has no invariant if it is serialisable, has a finaliser, or has a superclass whose constructor might
//! call it. A clone is made while the invariant holds, and lengths never change, so it holds of the clone.

use super::machine::{Event, Frame, Goal, Machine, superclasses};
use super::state::{Object, Slot, State, Val};
use super::statements::Jump;
use crate::arith::linear::{Budget, Kind, Linear, Symbol};

use crate::resolve::{self, Body, ClassId, FieldId, Meaning, MethodId, Program, Type, Typed};
use crate::source::FileId;
use crate::syntax::{
    ClassIx, ClassKind, ExprId, ExprKind, Member, MethodIx, Modifiers, Name, Node, StmtId, StmtKind, Unit,
};
use rustc_hash::{FxHashMap, FxHashSet};
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

const CLASS_STEPS: usize = 60_000;
const METHOD_STEPS: usize = 10_000;
const MAX_FIELDS: usize = 6;
const STRONGEST: i128 = 1;
const WEAKEST: i128 = -1;

/// The superclasses whose constructors are known to do nothing.
const QUIET_SUPERCLASSES: [&str; 7] = [
    "java.lang.Object",
    "java.util.AbstractCollection",
    "java.util.AbstractList",
    "java.util.AbstractSequentialList",
    "java.util.AbstractSet",
    "java.util.AbstractQueue",
    "java.util.AbstractMap",
];

/// The invariants of a program's classes, each found on first use. Shared between threads.
pub struct Invariants<'p> {
    program: &'p Program,
    classes: Mutex<FxHashMap<ClassId, Arc<OnceLock<Option<Invariant>>>>>,
}

pub struct Invariant {
    /// With whether each is final. In the bounds, the symbol of a field is its position here.
    fields: Vec<(FieldId, bool)>,
    /// The fields that are null or exactly an `Object[]`.
    holding_anything: Vec<FieldId>,
    /// Forms, each with its least value.
    bounds: Vec<(Linear, i128)>,
    helpers: FxHashSet<MethodId>,
}

/// A class in its file.
#[derive(Clone, Copy)]
struct Source<'p> {
    program: &'p Program,
    file: FileId,
    unit: &'p Unit,
    typed: &'p Typed,
    class: ClassId,
    decl: ClassIx,
}

/// Who touches the fields and private methods of a class.
#[derive(Default)]
struct Uses {
    /// The methods that assign each field through `this`; `None` for an initialiser.
    writes: Vec<(FieldId, Option<MethodIx>)>,
    calls: Vec<(MethodId, Option<MethodIx>)>,
    foreign_writes: FxHashSet<FieldId>,
    /// By name, so that a call that did not resolve counts too.
    foreign_calls: FxHashSet<Name>,
}

impl<'p> Invariants<'p> {
    pub fn new(program: &'p Program) -> Invariants<'p> {
        Invariants { program, classes: Mutex::default() }
    }

    /// Whether the invariant of its class shows that this method's own body returns, whatever its arguments.
    pub fn is_total(&self, method: MethodId) -> bool {
        let declared = self.program.method(method);
        if declared.name == "<init>" || declared.modifiers.contains(Modifiers::STATIC) {
            return false;
        }
        let cell = self.classes.lock().unwrap_or_else(PoisonError::into_inner).entry(method.class).or_default().clone();
        let Some(invariant) = cell.get_or_init(|| Source::of(self.program, method.class)?.invariant()) else {
            return false;
        };
        let budget = Budget::new(METHOD_STEPS);
        let mut machine = Machine::new(self.program, &budget, Goal::Fields(invariant));
        invariant.run_method(&mut machine, method);
        let may_fail = machine.events.iter().any(|event| matches!(event, Event::Throws(_) | Event::MayNotEnd));
        !invariant.is_helper(method) && !machine.has_given_up() && !may_fail
    }
}

impl Invariant {
    pub fn is_helper(&self, method: MethodId) -> bool {
        self.helpers.contains(&method)
    }

    /// Forgets all but the invariant about the fields that other code may have changed.
    pub fn reestablish(&self, machine: &mut Machine, state: &mut State) {
        for &(field, is_final) in &self.fields {
            if !is_final || !state.slots.contains_key(&Slot::Field(field)) {
                let mut value = machine.unknown(machine.program.field(field).ty);
                if let Val::Object(array) = &mut value {
                    array.holds_anything = self.holding_anything.contains(&field);
                }
                state.slots.insert(Slot::Field(field), value);
            }
        }
        let values = self.values_in(state);
        self.bounds.iter().for_each(|(form, least)| state.facts.assume(&form.substitute(&values) - *least));
    }

    /// The strongest candidate, which is false.
    fn strongest(program: &Program, fields: Vec<(FieldId, bool)>, helpers: FxHashSet<MethodId>) -> Invariant {
        let mut forms = Vec::new();
        for at in 0..fields.len() {
            let number = Linear::symbol(symbol_at(at));
            let earlier = (0..at).map(|other| Linear::symbol(symbol_at(other)));
            forms.extend(earlier.flat_map(|other| [&number - &other, &other - &number]));
            forms.push(number);
        }
        let arrays = fields.iter().map(|each| each.0).filter(|&field| program.field(field).ty.dims > 0);
        let bounds = forms.into_iter().map(|form| (form, STRONGEST)).collect();
        Invariant { holding_anything: arrays.collect(), fields, bounds, helpers }
    }

    /// Weakens it until it holds wherever the events say that it must. Returns whether it changed.
    fn cover(&mut self, events: &[Event], budget: &Budget) -> bool {
        let mut changed = false;
        for event in events {
            let state = match event {
                Event::Observed(state) => state,
                Event::Throws(state) if !state.is_unpublished => state,
                _ => continue,
            };
            let values = self.values_in(state);
            self.bounds.retain_mut(|(form, least)| {
                let found = state.facts.minimum(&form.substitute(&values), *least, budget);
                changed |= found < *least;
                *least = found.min(*least);
                *least >= WEAKEST
            });
            let holds = |field: &FieldId| {
                state.slots.get(&Slot::Field(*field)).and_then(Val::object).is_some_and(|a| a.holds_anything)
            };
            changed |= !self.holding_anything.iter().all(holds);
            self.holding_anything.retain(holds);
        }
        changed
    }

    fn values_in(&self, state: &State) -> Vec<(Symbol, Linear)> {
        let value = |field| state.slots.get(&Slot::Field(field)).and_then(Val::number).cloned();
        self.fields.iter().enumerate().filter_map(|(at, field)| Some((symbol_at(at), value(field.0)?))).collect()
    }

    fn run_method(&self, machine: &mut Machine, method: MethodId) {
        let Some((file, decl)) = machine.source_of(method) else { return machine.give_up() };
        let mut state = State::default();
        self.reestablish(machine, &mut state);
        let args = machine.program.method(method).params.iter().map(|&ty| machine.unknown(ty)).collect();
        let ends = machine.enter(state, Frame { file, method, this: Some(Object::this()) }, decl, args);
        machine.events.extend(ends.into_iter().map(|end| Event::Observed(end.0)));
    }

    fn run_constructor(&self, machine: &mut Machine, source: Source, constructor: MethodId) {
        machine.frames.push(Frame { file: source.file, method: constructor, this: Some(Object::this()) });
        let mut state = State { is_unpublished: true, ..State::default() };
        for &(field, _) in &self.fields {
            let is_array = source.program.field(field).ty.dims > 0;
            state
                .slots
                .insert(Slot::Field(field), if is_array { Val::Object(Object::null()) } else { Val::constant(0) });
        }
        let mut body: &[StmtId] = &[];
        if let Some((_, decl)) = machine.source_of(constructor) {
            for &param in &decl.params {
                let value = machine.unknown(source.typed.var_type(param));
                state.slots.insert(machine.local(param), value);
            }
            if let Some(StmtKind::Block(stmts)) = decl.body.map(|body| &source.unit[body].kind) {
                body = stmts;
            }
        }
        let delegation = body.first().and_then(|&first| source.constructor_call(first));
        let states = if delegation == Some(Delegation::This) {
            state.slots.retain(|slot, _| !matches!(slot, Slot::Field(_)));
            state.is_unpublished = false;
            self.reestablish(machine, &mut state);
            vec![state]
        } else {
            self.run_initialisers(machine, source, state)
        };
        for state in states {
            let mut flow = machine.exec_all(state, &body[usize::from(delegation.is_some())..]);
            flow.land(Jump::Return);
            machine.events.extend(flow.normal.into_iter().map(Event::Observed));
        }
    }

    fn run_initialisers(&self, machine: &mut Machine, source: Source, state: State) -> Vec<State> {
        source.unit[source.decl].members.iter().fold(vec![state], |states, member| match *member {
            Member::Initialiser { is_static: false, body } => {
                machine.then(states, |m, state| m.exec(state, body).normal)
            }
            Member::Field(decl) => {
                let field = source.typed.field(decl);
                let declared = source.program.field(field);
                let Some(init) = source.unit[decl].init.filter(|_| !declared.modifiers.contains(Modifiers::STATIC))
                else {
                    return states;
                };
                let assigned = |(mut state, value): (State, Val)| {
                    state.slots.entry(Slot::Field(field)).and_modify(|held| *held = value);
                    state
                };
                machine.then(states, |m, state| m.eval_as(state, init, declared.ty)).into_iter().map(assigned).collect()
            }
            _ => states,
        })
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Delegation {
    This,
    Super,
}

impl<'p> Source<'p> {
    /// The class, if it can have an invariant.
    fn of(program: &'p Program, class: ClassId) -> Option<Source<'p>> {
        let declared = program.class(class);
        let resolve::Origin::Source(file, decl) = declared.origin else { return None };
        let is_quiet = |each| QUIET_SUPERCLASSES.iter().any(|name| program.is_jdk_class(each, name));
        let has_finaliser = |each| program.methods_of(each).any(|method| program.method(method).name == "finalize");
        let is_plain = declared.kind == ClassKind::Class
            && !declared.is_incomplete
            && !declared.is_generated_into
            && !program
                .unit(file)
                .methods
                .values()
                .any(|it| it.class == decl && program.unit(file).lombok.checks_parameters(it))
            && program.fields_of(class).any(|field| program.field(field).ty.dims > 0)
            && superclasses(program, class).skip(1).all(is_quiet)
            && !program.is_subclass(class, program.find_class("java.io.Serializable")?)
            && !program.source_subclasses(class).into_iter().chain([class]).any(has_finaliser);
        is_plain.then(|| Source { program, file, unit: program.unit(file), typed: program.typed(file), class, decl })
    }

    fn invariant(self) -> Option<Invariant> {
        let uses = self.uses();
        let fields = self.tracked_fields(&uses)?;
        let (helpers, writers) = self.helpers_and_writers(&uses, &fields);
        let mut invariant = Invariant::strongest(self.program, fields, helpers);
        let is_constructor = |&method: &MethodId| self.program.method(method).name == "<init>";
        let constructors: Vec<MethodId> = self.program.methods_of(self.class).filter(is_constructor).collect();
        let budget = Budget::new(CLASS_STEPS);
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for method in constructors.iter().chain(writers.iter().filter(|method| !is_constructor(method))) {
                let mut machine = Machine::new(self.program, &budget, Goal::Fields(&invariant));
                if is_constructor(method) {
                    invariant.run_constructor(&mut machine, self, *method);
                } else {
                    invariant.run_method(&mut machine, *method);
                }
                let events = machine.events;
                changed |= invariant.cover(&events, &budget);
                if budget.is_spent() {
                    return None;
                }
            }
        }
        Some(invariant)
    }

    fn tracked_fields(self, uses: &Uses) -> Option<Vec<(FieldId, bool)>> {
        let tracked = |field: FieldId| {
            let declared = self.program.field(field);
            let is_final = declared.modifiers.contains(Modifiers::FINAL);
            let is_own =
                is_final || declared.modifiers.contains(Modifiers::PRIVATE) && !uses.foreign_writes.contains(&field);
            let is_plain = !declared.modifiers.intersects(Modifiers::STATIC | Modifiers::VOLATILE);
            (is_own && is_plain && (declared.ty == Type::INT || declared.ty.dims > 0)).then_some((field, is_final))
        };
        let fields: Vec<_> = self.program.fields_of(self.class).filter_map(tracked).take(MAX_FIELDS).collect();
        fields.iter().any(|field| self.program.field(field.0).ty.dims > 0).then_some(fields)
    }

    /// The helpers, and the other methods that can assign a tracked field themselves or through helpers.
    fn helpers_and_writers(self, uses: &Uses, fields: &[(FieldId, bool)]) -> (FxHashSet<MethodId>, Vec<MethodId>) {
        let is_helper = |&method: &MethodId| {
            let declared = self.program.method(method);
            declared.modifiers & (Modifiers::PRIVATE | Modifiers::STATIC) == Modifiers::PRIVATE
                && declared.name != "<init>"
                && matches!(declared.body, Body::Source(..))
                && !uses.foreign_calls.contains(&declared.name)
        };
        let helpers: FxHashSet<MethodId> = self.program.methods_of(self.class).filter(is_helper).collect();
        let direct = uses.writes.iter().filter(|write| fields.iter().any(|field| field.0 == write.0));
        let mut writers: Vec<MethodId> = direct.filter_map(|write| Some(self.typed.method(write.1?))).collect();
        let mut next = 0;
        while let Some(&writer) = writers.get(next) {
            next += 1;
            for call in uses.calls.iter().filter(|call| call.0 == writer && helpers.contains(&writer)) {
                let caller = call.1.map(|caller| self.typed.method(caller));
                writers.extend(caller.filter(|caller| !writers.contains(caller)));
            }
        }
        writers.retain(|writer| !helpers.contains(writer));
        writers.sort();
        writers.dedup();
        (helpers, writers)
    }

    fn uses(self) -> Uses {
        let mut uses = Uses::default();
        for (expr, node) in self.unit.exprs.iter() {
            match &node.kind {
                ExprKind::Assign { target, .. } | ExprKind::Step { target, .. } => self.note_write(&mut uses, *target),
                ExprKind::MethodRef { name, .. } => drop(uses.foreign_calls.insert(*name)),
                ExprKind::Call(call) => match (self.typed.callees(expr), self.own_method(expr, call.target)) {
                    ([callee], _) if callee.method.class != self.class => {}
                    ([callee], Some(caller)) => uses.calls.push((callee.method, caller)),
                    _ => drop(uses.foreign_calls.insert(call.name)),
                },
                _ => {}
            }
        }
        uses
    }

    fn note_write(self, uses: &mut Uses, target: ExprId) {
        let target = self.unit.bare(target);
        let (receiver, name) = match self.unit[target].kind {
            ExprKind::Name(name) => (None, name),
            ExprKind::Field { target, name } => (Some(target), name),
            _ => return,
        };
        match (self.typed.meaning(target), self.own_method(target, receiver)) {
            (Meaning::Field { field, .. }, Some(writer)) => uses.writes.push((field, writer)),
            (Meaning::Field { field, .. }, None) => drop(uses.foreign_writes.insert(field)),
            (Meaning::Unknown, _) => {
                let namesakes =
                    self.program.fields_of(self.class).filter(|&field| self.program.field(field).name == name);
                uses.foreign_writes.extend(namesakes);
            }
            _ => {}
        }
    }

    /// The method of this class that holds an access through `this`, outside any lambda or nested class.
    /// It is `Some(None)` in an initialiser.
    fn own_method(self, expr: ExprId, receiver: Option<ExprId>) -> Option<Option<MethodIx>> {
        if receiver.is_some_and(|receiver| !matches!(self.unit[receiver].kind, ExprKind::This(None))) {
            return None;
        }
        let mut method = None;
        for node in self.unit.ancestors(Node::Expr(expr)) {
            match node {
                Node::Expr(outer) if matches!(self.unit[outer].kind, ExprKind::Lambda { .. }) => return None,
                Node::Method(decl) => method = Some(decl),
                Node::Class(decl) => return (decl == self.decl).then_some(method),
                _ => {}
            }
        }
        None
    }

    fn constructor_call(self, stmt: StmtId) -> Option<Delegation> {
        let StmtKind::Expr(expr) = self.unit[stmt].kind else { return None };
        match self.unit[expr].kind {
            ExprKind::ConstructorCall { is_super, .. } => {
                Some(if is_super { Delegation::Super } else { Delegation::This })
            }
            _ => None,
        }
    }
}

/// A symbol that no machine makes.
fn symbol_at(position: usize) -> Symbol {
    Symbol { id: u32::MAX - 1 - position as u32, kind: Kind::Long }
}
