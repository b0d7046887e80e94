//! Calls: inlined, read from the library's entries, or unknown.

use super::machine::{Event, Frame, Goal, Harmless, Machine, Outcomes, SelfCall};
use super::state::{Object, Origin, Slot, State, Val};
use super::statements::Jump;
use crate::arith::linear::{Kind, Linear};
use crate::library::{self, Amount, Behaviour, Entry, Need, Quantity, Returns, Subject, Target};
use crate::resolve::{Callee, ClassId, Dispatch, Meaning, MethodId, Type};
use crate::source::FileId;
use crate::syntax::{BinaryOp, ExprId, ExprKind, MethodDecl, Modifiers};

const MAX_DEPTH: usize = 5;

/// A call whose receiver and arguments have been evaluated.
struct Invocation {
    expr: ExprId,
    callee: Callee,
    /// With static types.
    receiver: Option<(Object, Type)>,
    args: Vec<(Val, Type)>,
    result: Type,
}

impl Machine<'_> {
    pub fn call(&mut self, mut state: State, expr: ExprId) -> Outcomes {
        let (target, args) = match &self.unit()[expr].kind {
            ExprKind::Call(call) => (call.target, &call.args),
            ExprKind::New(new) if new.outer.is_none() => {
                // An inner class is given `this`.
                let is_nested = |class| self.program.class(class).outer.is_some();
                state.is_unpublished &= self.typed().type_of(expr).class().is_some_and(|class| !is_nested(class));
                (None, &new.args)
            }
            _ => return self.give_up(),
        };
        let &[callee] = self.typed().callees(expr) else { return self.give_up() };
        let types: Vec<Type> = args.iter().map(|&arg| self.typed().type_of(arg)).collect();
        let params = if callee.packs_varargs { &types } else { &self.program.method(callee.method).params };
        let operands: Vec<_> = args.iter().copied().zip(params.iter().copied()).collect();
        let result = self.typed().type_of(expr);
        let receivers = self.receiver(state, target, callee);
        self.then(receivers, |machine, (state, receiver)| {
            let outcomes = machine.eval_all(state, &operands);
            machine.then(outcomes, |machine, (state, values)| {
                let args = values.into_iter().zip(types.iter().copied()).collect();
                machine.invoke(state, &Invocation { expr, callee, receiver: receiver.clone(), args, result })
            })
        })
    }

    /// Runs a body in a new frame. The outcomes have lost that frame's locals.
    pub fn enter(&mut self, mut state: State, frame: Frame, decl: &MethodDecl, args: Vec<Val>) -> Outcomes {
        let Some(body) = decl.body else { return self.give_up() };
        self.frames.push(frame);
        let depth = self.frames.len();
        state.slots.extend(decl.params.iter().map(|&param| self.local(param)).zip(args));
        let mut flow = self.exec(state.clone(), body);
        flow.land(Jump::Return);
        flow.states()
            .for_each(|state| state.slots.retain(|slot, _| !matches!(*slot, Slot::Local(at, _) if at == depth)));
        let ends = if depth == 1 { flow.normal } else { self.fewer(&state, flow.normal) };
        self.frames.pop();
        let returned = |mut state: State| {
            let value = state.slots.remove(&Slot::Result(depth)).unwrap_or(Val::Void);
            (state, value)
        };
        ends.into_iter().map(returned).collect()
    }

    fn receiver(&mut self, state: State, target: Option<ExprId>, callee: Callee) -> Outcomes<Option<(Object, Type)>> {
        let is_value = |&target: &ExprId| !matches!(self.typed().meaning(target), Meaning::Type(_));
        let Some(target) = target.filter(is_value) else {
            return vec![(state, callee.of.map(|class| (self.instance_of(class), Type::of_class(class))))];
        };
        let ty = self.typed().type_of(target);
        let receiver = |value: Val| Some((value.object().filter(|_| callee.dispatch != Dispatch::Static)?.clone(), ty));
        self.eval(state, target).into_iter().map(|(state, value)| (state, receiver(value))).collect()
    }

    fn invoke(&mut self, state: State, call: &Invocation) -> Outcomes {
        let state = match &call.receiver {
            Some((object, _)) => self.require(state, std::slice::from_ref(&object.length)),
            None => Some(state),
        };
        let Some(state) = state else { return vec![] };
        if let Some((array, ty)) = call.receiver.as_ref().filter(|receiver| receiver.1.dims > 0) {
            return match self.program.method(call.callee.method).name.as_str() {
                "clone" => self.clone_array(state, array, *ty),
                _ => self.unknown_call(state, call),
            };
        }
        let Some((class, method)) = self.target_of(call).filter(|_| !call.callee.packs_varargs) else {
            // The oracle speaks of bodies, so only its word on a method that has none holds for every override.
            let is_abstract = self.program.method(call.callee.method).modifiers.contains(Modifiers::ABSTRACT);
            if let Goal::Recursion { harmless, .. } = self.goal
                && let Some(harmless) = is_abstract.then(|| harmless(call.callee.method)).flatten()
            {
                return self.harmless_call(state, call, harmless);
            }
            return self.unknown_call(state, call);
        };
        if let Some(entry) = library::lookup(self.program, class, method) {
            return self.library_call(state, call, entry);
        }
        match self.goal {
            Goal::Recursion { method: recursive, .. } if recursive == method => return self.self_call(state, call),
            Goal::Recursion { harmless, .. } if call.result != Type::INT || self.frames.len() >= MAX_DEPTH => {
                let takes_array = call.args.iter().any(|arg| arg.1.dims > 0);
                if let Some(harmless) = (!takes_array).then(|| harmless(method)).flatten() {
                    return self.harmless_call(state, call, harmless);
                }
            }
            _ => {}
        }
        match self.source_of(method).filter(|&(file, _)| self.may_inline(method, file)) {
            Some((file, decl)) => self.inline(state, call, method, file, decl),
            None => self.unknown_call(state, call),
        }
    }

    /// The exact class of the receiver and the method that runs, where both are certain.
    fn target_of(&mut self, call: &Invocation) -> Option<(ClassId, MethodId)> {
        let (program, method) = (self.program, call.callee.method);
        let Some((receiver, ty)) = call.receiver.as_ref().filter(|_| call.callee.dispatch == Dispatch::Virtual) else {
            return Some((method.class, method));
        };
        let class = ty.class()?;
        if let Some(&[only]) = program.all_implementations(class, method).as_deref()
            && (program.has_no_subclass(class) || self.source_of(only).is_some())
        {
            return Some((class, only));
        }
        let Goal::Recursion { method: recursive, .. } = self.goal else { return None };
        let exact = program.implementation(recursive.class, method).filter(|_| receiver.origin == Origin::This)?;
        self.needs_exact_class = true;
        Some((recursive.class, exact))
    }

    fn may_inline(&self, method: MethodId, file: FileId) -> bool {
        let declared = self.program.method(method);
        let is_near = matches!(self.goal, Goal::Recursion { .. }) || file == self.frame().file;
        is_near
            && declared.name != "<init>"
            && !declared.modifiers.contains(Modifiers::SYNCHRONIZED)
            && self.frames.len() < MAX_DEPTH
            && self.frames.iter().all(|frame| frame.method != method)
    }

    fn inline(
        &mut self,
        state: State,
        call: &Invocation,
        method: MethodId,
        file: FileId,
        decl: &MethodDecl,
    ) -> Outcomes {
        let this = call.receiver.as_ref().map(|receiver| receiver.0.clone());
        if let (Goal::Fields(invariant), Some(_)) = (self.goal, &this) {
            // Another reference may be `this` as well, and then the callee's writes would be missed.
            if !call.is_on_this() {
                return self.unknown_call(state, call);
            }
            if !invariant.is_helper(method) {
                self.events.push(Event::Observed(state.clone()));
            }
        }
        let states = if this.is_none() { self.initialise(state, method.class) } else { vec![state] };
        self.then(states, |machine, state| {
            let args = call.args.iter().map(|arg| arg.0.clone()).collect();
            machine.enter(state, Frame { file, method, this: this.clone() }, decl, args)
        })
    }

    fn unknown_call(&mut self, mut state: State, call: &Invocation) -> Outcomes {
        if matches!(self.goal, Goal::Fields(invariant) if invariant.is_helper(call.callee.method)) {
            return self.give_up();
        }
        state.is_unpublished &= !call.is_on_this();
        self.call_out(state, call.result)
    }

    fn self_call(&mut self, mut state: State, call: &Invocation) -> Outcomes {
        let args: Vec<Val> = call.args.iter().map(|arg| arg.0.clone()).collect();
        let is_on_this = self.frames.len() == 1 && (call.receiver.is_none() || call.is_on_this());
        self.events.push(Event::Recurses(SelfCall {
            state: state.clone(),
            call: call.expr,
            args: args.clone(),
            is_on_this,
        }));
        if let Goal::Recursion { extent: Some(extent), .. } = self.goal {
            let Some((start, end)) = extent.of(&args) else { return self.give_up() };
            state.slots.insert(Slot::CallStart(call.expr), Val::Int(start));
            state.slots.insert(Slot::CallEnd(call.expr), Val::Int(end));
        }
        state.cells.clear();
        vec![(state, self.unknown(call.result))]
    }

    fn harmless_call(&mut self, state: State, call: &Invocation, harmless: Harmless) -> Outcomes {
        if harmless.may_throw {
            self.may_throw(&state);
        }
        if !harmless.ends {
            self.events.push(Event::MayNotEnd);
        }
        vec![(state, self.unknown(call.result))]
    }

    fn clone_array(&mut self, mut state: State, array: &Object, ty: Type) -> Outcomes {
        self.touch(&mut state, array, ty, (Linear::default(), array.length.clone()), false);
        vec![(state, Val::Object(Object { origin: Origin::Fresh, element_of: None, ..array.clone() }))]
    }

    fn library_call(&mut self, mut state: State, call: &Invocation, entry: &Entry) -> Outcomes {
        let is_plain = |subject: &Subject| {
            let class = call.subject(*subject).and_then(|each| each.1.class());
            class.is_some_and(|class| library::is_immutable(self.program, class) && self.program.has_no_subclass(class))
        };
        if entry.behaviour != Behaviour::Plain
            || call.is_on_this()
            || !entry.exact.iter().chain(&entry.plain).all(is_plain)
        {
            return self.unknown_call(state, call);
        }
        let is_met = |machine: &mut Self, need: &Need| {
            let form = match need {
                Need::NonNull(subject) => call.subject(*subject).and_then(|each| each.0.number().cloned()),
                Need::NonNegative(amount) => Some(machine.amount(call, amount)),
            };
            form.is_some_and(|form| machine.proves(&state, &form))
        };
        self.events.extend(entry.is_unbounded.then_some(Event::MayNotEnd));
        let is_total = entry.is_total || (entry.is_total_on_like_arrays && self.has_like_arrays(call));
        if !is_total || !entry.needs.iter().all(|need| is_met(self, need)) {
            self.may_throw(&state);
        }
        entry.reads.iter().for_each(|target| self.reach_target(&mut state, call, target, false));
        entry.writes.iter().for_each(|target| self.reach_target(&mut state, call, target, true));
        self.library_result(state, call, &entry.returns)
    }

    /// Whether the last array among the arguments can hold every element of the first.
    fn has_like_arrays(&self, call: &Invocation) -> bool {
        let arrays: Vec<_> = call.args.iter().filter(|arg| arg.1.dims > 0).collect();
        matches!(arrays.as_slice(), [(_, from), (Val::Object(array), to)] if from == to && self.accepts_its_elements(array, *to))
    }

    fn reach_target(&mut self, state: &mut State, call: &Invocation, target: &Target, is_write: bool) {
        let (Target::Instance(subject) | Target::Elements(subject, ..)) = target;
        let Some((Val::Object(object), ty)) = call.subject(*subject) else { return };
        match target {
            Target::Elements(_, start, end) if ty.dims > 0 => {
                let range = (self.amount(call, start), self.amount(call, end));
                self.touch(state, &object, ty, range, is_write);
            }
            _ if is_write => self.events.push(Event::Writes),
            _ if ty.class().is_some_and(|class| library::is_immutable(self.program, class)) => {}
            // It may be a view of any array.
            _ => {
                let anywhere = (self.unknown_number(Kind::Int), self.unknown_number(Kind::Int));
                self.touch(state, &Object { origin: Origin::Unknown, ..object }, Type::UNKNOWN, anywhere, false);
            }
        }
    }

    fn library_result(&mut self, mut state: State, call: &Invocation, returns: &Returns) -> Outcomes {
        let method = self.program.method(call.callee.method);
        let is_math = self.program.is_jdk_class(call.callee.method.class, "java.lang.Math");
        let wants_smaller = match returns {
            Returns::Min | Returns::Max => Some(matches!(returns, Returns::Min)),
            _ => (is_math && (method.name == "min" || method.name == "max")).then(|| method.name == "min"),
        };
        if let (Some(wants_smaller), [(first @ Val::Int(_), _), (second, _)]) = (wants_smaller, call.args.as_slice()) {
            let chosen = |(state, is_less)| (state, if is_less == wants_smaller { first } else { second }.clone());
            return self.compare(state, BinaryOp::Lt, first, second).into_iter().map(chosen).collect();
        }
        let value = self.unknown(call.result);
        match (returns, &value) {
            (Returns::Fresh(Some(length)), _) if call.result.dims > 0 => {
                let is_copy = method.name.starts_with("copyOf") && method.params.iter().all(|ty| ty.class().is_none());
                let source = call.args.first().and_then(|arg| arg.0.object());
                let length = self.amount(call, length);
                let mut made = self.allocate(state, call.result, length);
                for (_, array) in &mut made {
                    if let Val::Object(array) = array {
                        array.holds_anything = is_copy && source.is_some_and(|source| source.holds_anything);
                    }
                }
                return made;
            }
            (Returns::Fresh(_) | Returns::Exact, Val::Object(object)) => state.facts.assume(object.length.clone()),
            (Returns::Between(lo, hi), Val::Int(number)) => {
                state = state.assuming(number - &self.amount(call, lo)).assuming(&self.amount(call, hi) - number);
            }
            _ => {}
        }
        vec![(state, value)]
    }

    fn amount(&mut self, call: &Invocation, amount: &Amount) -> Linear {
        amount.terms.iter().fold(Linear::constant(amount.constant.into()), |sum, &(factor, quantity)| {
            let known = match quantity {
                Quantity::Argument(at) => call.args.get(at).and_then(|arg| arg.0.int().cloned()),
                Quantity::Length(subject) => {
                    call.subject(subject).filter(|each| each.1.dims > 0).and_then(|each| each.0.number().cloned())
                }
            };
            &sum + &(&known.unwrap_or_else(|| self.unknown_number(Kind::Long)) * factor)
        })
    }
}

impl Invocation {
    fn is_on_this(&self) -> bool {
        self.receiver.as_ref().is_some_and(|receiver| receiver.0.origin == Origin::This)
    }

    fn subject(&self, subject: Subject) -> Option<(Val, Type)> {
        match subject {
            Subject::Receiver => self.receiver.clone().map(|(object, ty)| (Val::Object(object), ty)),
            Subject::Argument(at) => self.args.get(at).cloned(),
        }
    }
}
