//! Finding what a call runs.

use super::loops::is_of_the_jdk;
use super::state::State;
use super::{Depth, Frame, Walker};
use crate::arith::path::{Path, Root};
use crate::effects::analysis::Speculation;
use crate::effects::summary::{Cause, Fact, Hazard, OpenCall, Part, Reference, Summary, Value};
use crate::flow::view::View;
use crate::library::{self, Behaviour};
use crate::resolve::{Body, Callee, ClassId, Dispatch, MethodId, Origin, Type};
use crate::source::{FileId, Span};
use crate::syntax::{ClassKind, ExprId, ExprKind, Modifiers};

const MAX_TARGETS: usize = 8;
const MAX_WALKED_CALLS: usize = 8;

/// A call with its operands evaluated and converted.
#[derive(Clone)]
pub(super) struct Call {
    pub method: MethodId,
    pub receiver: Option<Reference>,
    pub args: Vec<Value>,
    /// The static type of each argument, where it says more than the parameter's.
    pub arg_types: Vec<Type>,
    pub span: Span,
}

impl Call {
    pub fn new(method: MethodId, receiver: Option<Reference>, args: Vec<Value>, span: Span) -> Call {
        Call { method, receiver, args, arg_types: Vec::new(), span }
    }
}

impl Walker<'_, '_> {
    /// A method call, `this(...)` or `super(...)`.
    pub(super) fn call(&mut self, expr: ExprId) -> Value {
        let view = self.view();
        let span = view.unit[expr].span;
        if let Some((_, lambda)) = view.tag_at(expr) {
            return self.eval(lambda);
        }
        let (target, arg_exprs) = match &view.unit[expr].kind {
            ExprKind::Call(call) if call.name == "hit" && view.support_call(expr, "Trace").is_some() => {
                return Value::Unknown;
            }
            // A stop does nothing, or gives its operand.
            ExprKind::Call(call) if view.support_call(expr, "Speculation").is_some() => {
                return call.args.first().map_or(Value::Unknown, |&operand| self.eval(operand));
            }
            ExprKind::Call(call) => (call.target.filter(|&target| self.is_value(target)), call.args.as_slice()),
            ExprKind::ConstructorCall { outer, args, .. } => {
                outer.iter().for_each(|&outer| drop(self.receiver(outer)));
                (None, &**args)
            }
            _ => return Value::Unknown,
        };
        let object = target.map(|target| (self.eval(target).reference(), view.typed.type_of(target)));
        let typed = |(position, &arg)| {
            let value = self.eval(arg);
            let ty = self.enforced_type(expr, (position, arg), &value);
            (value, ty)
        };
        let args: Vec<_> = arg_exprs.iter().enumerate().map(typed).collect();
        let callees = view.typed.callees(expr);
        if callees.is_empty() {
            return self.unknown(&self.cause(span));
        }
        let result = self.one_of(callees, |walker, callee| {
            let of = callee.of.unwrap_or(walker.frame.class);
            let object = object.clone().unwrap_or_else(|| (walker.instance_of(of), Type::of_class(of)));
            walker.dispatch(callee, object, &args, span)
        });
        if matches!(view.unit[expr].kind, ExprKind::ConstructorCall { is_super: true, .. }) {
            self.initialisers(false);
        }
        self.masking_unique(result, expr)
    }

    pub(super) fn dispatch(
        &mut self,
        callee: &Callee,
        (object, ty): (Reference, Type),
        args: &[(Value, Type)],
        span: Span,
    ) -> Value {
        let cause = self.cause(span);
        let mut call = Call::new(callee.method, None, self.arguments(callee, args, span), span);
        if !callee.packs_varargs {
            call.arg_types = args.iter().map(|arg| arg.1).collect();
        }
        if callee.dispatch == Dispatch::Static {
            if library::model(self.program, callee.method.class, callee.method).is_none()
                && self.summarised_as(&call).is_none()
            {
                self.initialise(callee.method.class, &cause);
            }
            return self.invoke_exactly(&call);
        }
        self.require_non_null(&object, &cause);
        let object = Reference { is_non_null: true, ..object };
        if ty.dims > 0 && self.program.method(callee.method).name == "clone" {
            return self.clone_array(&object, ty, span);
        }
        call.receiver = Some(object);
        if callee.dispatch == Dispatch::Direct { self.invoke_exactly(&call) } else { self.invoke_virtual(&call, ty) }
    }

    /// Converts arguments to the parameters' types, and packs trailing ones into an array.
    pub(super) fn arguments(&mut self, callee: &Callee, args: &[(Value, Type)], span: Span) -> Vec<Value> {
        let (params, cause) = (&self.program.method(callee.method).params, self.cause(span));
        let packed = params.last().copied().filter(|_| callee.packs_varargs);
        let fixed = params.len() - usize::from(packed.is_some());
        let wanted = params[..fixed]
            .iter()
            .copied()
            .chain(std::iter::repeat(packed.and_then(Type::element).unwrap_or(Type::UNKNOWN)));
        let mut values: Vec<_> =
            args.iter().zip(wanted).map(|((value, from), to)| self.convert(value.clone(), *from, to, &cause)).collect();
        if let Some(ty) = packed {
            let mut rest = values.split_off(fixed.min(values.len()));
            for (value, arg) in
                rest.iter_mut().zip(args.iter().skip(fixed)).filter(|_| self.is_jdk(callee.method.class))
            {
                *value = Value::Reference(self.classed(value, arg.1));
            }
            values.push(Value::Reference(self.filled_array(&rest, rest.len(), ty, span)));
        }
        values.resize(params.len(), Value::Unknown);
        values
    }

    /// Runs exactly one of `choices`.
    pub(super) fn one_of<T>(&mut self, choices: &[T], mut run: impl FnMut(&mut Self, &T) -> Value) -> Value {
        if let [only] = choices {
            return run(self, only);
        }
        let entry = self.take_state();
        let mut result = None;
        for choice in choices {
            let finished = std::mem::replace(&mut self.state, entry.clone());
            let value = self.perhaps(|walker| run(walker, choice));
            result = Some(result.map_or_else(|| value.clone(), |known| self.join_values(&known, &value)));
            self.join(finished);
        }
        self.out.cost.is_guess = true;
        result.unwrap_or_default()
    }

    /// Calls the method on a receiver of static type `ty`.
    pub(super) fn invoke_virtual(&mut self, call: &Call, ty: Type) -> Value {
        let cause = self.cause(call.span);
        let (Some(declared), Some(receiver)) = (ty.class(), &call.receiver) else { return self.unknown(&cause) };
        let (declared, made) = self.class_in_region(receiver, declared).unwrap_or((declared, None));
        let exact = receiver.exact.and_then(Type::class).or(made);
        let exact = exact.or_else(|| self.program.has_no_subclass(declared).then_some(declared));
        if let Some(result) = exact.is_none().then(|| self.call_by_origin(call, declared)).flatten() {
            return result;
        }
        let is_final = self.program.method(call.method).modifiers.contains(Modifiers::FINAL);
        let known = library::model(self.program, exact.unwrap_or(declared), call.method);
        if let Some(entry) = known.filter(|entry| exact.is_some() || entry.behaviour != Behaviour::Plain) {
            return self.library_call(entry, exact.unwrap_or(declared), call);
        }
        if is_final {
            return self.invoke_exactly(call);
        }
        if let Some(class) = exact.filter(|_| self.depth != Depth::Shallow || self.is_hoping()) {
            return self.invoke_on(class, call);
        }
        if let Some(targets) =
            self.program.all_implementations(declared, call.method).filter(|all| (1..=MAX_TARGETS).contains(&all.len()))
        {
            return self.one_of(&targets, |walker, &method| walker.invoke_exactly(&Call { method, ..call.clone() }));
        }
        if let Some(result) = self.open_call_by_bound(call, ty).or_else(|| self.hoped_call(call, declared)) {
            return result;
        }
        if let Some(class) =
            self.likely_class(declared).filter(|&class| self.is_worth_assuming(class, declared, call.method))
            && !self.is_left_open(class, call)
            && self.assume_class(receiver, class, &cause)
        {
            let receiver = Reference { exact: Some(Type::of_class(class)), ..receiver.clone() };
            return self.invoke_on(class, &Call { receiver: Some(receiver), ..call.clone() });
        }
        self.open_call(receiver, (call.method, None), &call.args, cause);
        Value::Unknown
    }

    /// The class that an object of this static class most likely has, where guessing is allowed.
    pub(super) fn likely_class(&self, declared: ClassId) -> Option<ClassId> {
        if matches!(self.depth, Depth::Shallow | Depth::Deep(Speculation::None)) {
            return None;
        }
        let info = self.program.class(declared);
        let usual = match info.binary_name.as_str() {
            "java.util.List" | "java.util.Collection" | "java.lang.Iterable" => "java.util.ArrayList",
            "java.util.Map" => "java.util.HashMap",
            "java.util.Set" => "java.util.HashSet",
            "java.lang.Object" => return None,
            _ if info.kind == ClassKind::Interface => return None,
            _ if info.modifiers.contains(Modifiers::ABSTRACT) => return self.only_concrete_subclass(declared),
            _ => return Some(declared),
        };
        self.program.find_class(usual)
    }

    fn only_concrete_subclass(&self, class: ClassId) -> Option<ClassId> {
        let mut concrete = self.program.source_subclasses(class);
        concrete.retain(|&each| !self.program.class(each).modifiers.contains(Modifiers::ABSTRACT));
        concrete.first().copied().filter(|_| concrete.len() == 1)
    }

    /// Whether a guess at the receiver's class is worth a guard. One that only implements an abstract method is not, as
    /// the clients that the abstraction is for would all fail it.
    fn is_worth_assuming(&self, class: ClassId, declared: ClassId, method: MethodId) -> bool {
        let is_hook = class != declared
            && self.program.class(class).origin != Origin::Jdk
            && self.program.implementation(declared, method).is_none();
        !is_hook && self.is_understood(class, method)
    }

    fn is_understood(&self, class: ClassId, method: MethodId) -> bool {
        let has_source = |method| self.program.method(method).body != Body::External;
        library::model(self.program, class, method).is_some()
            || self.program.implementation(class, method).is_some_and(has_source)
    }

    fn invoke_on(&mut self, class: ClassId, call: &Call) -> Value {
        match (library::model(self.program, class, call.method), self.program.implementation(class, call.method)) {
            (Some(entry), _) => self.library_call(entry, class, call),
            (None, Some(method)) => self.invoke_exactly(&Call { method, ..call.clone() }),
            (None, None) => self.unknown(&self.cause(call.span)),
        }
    }

    /// Runs this very method.
    pub(super) fn invoke_exactly(&mut self, call: &Call) -> Value {
        let class = call.method.class;
        if let Some(entry) = library::model(self.program, class, call.method).filter(|_| self.entry_holds(call)) {
            return self.library_call(entry, class, call);
        }
        if let Some(result) = self.exact_call_by_bound(call).or_else(|| self.summarised_call(call)) {
            return result;
        }
        let Origin::Source(file, _) = self.program.class(class).origin else {
            return self.unknown(&self.cause(call.span));
        };
        if self.is_done() {
            return Value::Unknown;
        }
        if let Some(result) = self.trace_own_call(call) {
            return result;
        }
        let (summary, is_in_cycle) = self.callees.summary(call.method);
        let may_be_settled =
            self.depth != Depth::Shallow && !summary.open_calls.is_empty() && summary.hazard(Hazard::Unknown).is_none();
        if let Some(result) = may_be_settled.then(|| self.reenter(call, &summary)).flatten() {
            return result;
        }
        let is_being_walked = self.calls.iter().any(|(method, _)| *method == call.method);
        if (self.must_trace_into(call, &summary) || self.may_seldom_write(&summary))
            && !is_being_walked
            && self.calls.len() < MAX_WALKED_CALLS
            && self.fuel > 0
        {
            self.fuel -= 1;
            return self.walk_callee(file, call, &summary);
        }
        let exact = call.receiver.as_ref().and_then(|receiver| receiver.exact);
        if may_be_settled && self.region_body.is_some() {
            // Most open calls are settled by the receiver's class alone, as in the constructor of an exception.
            let deeper = self.effects.of_method_on(call.method, exact);
            let is_given = |path: &Path| !path.is_fresh() && path.root != Root::Any;
            let may_be_settled = |open: &OpenCall| {
                open.receiver.paths.iter().any(is_given)
                    || open
                        .args
                        .iter()
                        .any(|arg| matches!(arg, Value::Reference(object) if object.paths.iter().any(is_given)))
            };
            if !deeper.open_calls.iter().any(may_be_settled) {
                return self.instantiate(&deeper, call, false);
            }
        }
        if may_be_settled
            && !is_being_walked
            && self.calls.len() < MAX_WALKED_CALLS
            && self.fuel > 0
            && !self.is_hopeless()
        {
            self.fuel -= 1;
            return self.walk_callee(file, call, &summary);
        }
        self.instantiate(&summary, call, is_in_cycle)
    }

    /// A library entry speaks of objects of exactly its class, but some hold for subclasses too.
    fn entry_holds(&self, call: &Call) -> bool {
        let (class, info) = (call.method.class, self.program.method(call.method));
        let is_exact =
            |receiver: &Reference| receiver.exact == Some(Type::of_class(class)) || self.program.has_no_subclass(class);
        let is_simple_base = || {
            self.program.class(class).package == "java.lang" && !self.program.is_jdk_class(class, "java.lang.Thread")
                || self
                    .program
                    .find_class("java.lang.Throwable")
                    .is_some_and(|throwable| self.program.is_subclass(class, throwable))
        };
        call.receiver.as_ref().is_none_or(is_exact)
            || info.modifiers.contains(Modifiers::FINAL)
            || (info.name == "<init>" && is_simple_base())
    }

    fn walk_callee(&mut self, file: FileId, call: &Call, summary: &Summary) -> Value {
        let view = View::of(self.program, file);
        for hazard in
            [Hazard::Recurses, Hazard::RecursionBranches].into_iter().filter(|&hazard| summary.hazard(hazard).is_some())
        {
            self.hazard(hazard, &self.cause(call.span));
        }
        let context = self.heap.site(self.frame.context, call.span, u32::MAX);
        let this = call.receiver.clone().unwrap_or_else(|| Reference::to(Path::ANY));
        self.calls.push((call.method, Cause::at(self.frame.view.file, call.span)));
        let caller = std::mem::replace(&mut self.frame, Frame::new(view, call.method.class, this, context));
        let before = self.state.clone();
        self.state.vars.clear();
        self.state.non_null_vars.clear();
        let result = self.activate(call);
        self.frame = caller;
        self.calls.pop();
        let State { stored, filled, is_dead, .. } = self.take_state();
        self.state = if is_dead { State { stored, ..before } } else { State { stored, filled, ..before } };
        result
    }

    fn clone_array(&mut self, array: &Reference, ty: Type, span: Span) -> Value {
        self.access(array, &Part::Elements(ty, None), false, &self.cause(span));
        let length = self.length_of(array);
        self.add_bulk_cost(&length);
        let copy = Reference {
            is_non_null: true,
            exact: array.exact,
            length: Some(length),
            ..Reference::to(self.fresh(span, 0))
        };
        if super::heap::holds_references(ty) {
            let held = self.load_element(array, None, ty);
            self.store(&copy, None, &held);
        }
        Value::Reference(copy)
    }

    /// A call that the language makes by itself, of a method with no parameters.
    fn implicit_call(&mut self, (class, name): (&str, &str), receiver: &Reference, ty: Type, span: Span) -> Value {
        let named = |&method: &MethodId| {
            self.program.method(method).name == name && self.program.method(method).params.is_empty()
        };
        let receiver = Reference { is_non_null: true, ..receiver.clone() };
        match self.program.find_class(class).and_then(|class| self.program.methods_of(class).find(named)) {
            Some(method) => self.invoke_virtual(&Call::new(method, Some(receiver), Vec::new(), span), ty),
            None => self.unknown(&self.cause(span)),
        }
    }

    /// String conversion.
    pub(super) fn stringify(&mut self, value: &Value, at: ExprId) {
        let ty = self.view().typed.type_of(at);
        if ty.class().is_some() && !self.is_plain(&value.reference(), ty) {
            let (before, span) = (self.state.clone(), self.view().unit[at].span);
            self.perhaps(|walker| walker.implicit_call(("java.lang.Object", "toString"), &value.reference(), ty, span));
            self.join(before);
        }
    }

    /// Null, a string or a box.
    pub(super) fn is_plain(&self, object: &Reference, ty: Type) -> bool {
        let is_plain = |ty: Type| {
            self.primitive_of(ty).is_some()
                || ty.class().is_some_and(|class| self.program.is_jdk_class(class, "java.lang.String"))
        };
        object.paths.iter().all(|path| path.root == Root::PLAIN) || is_plain(ty) || object.exact.is_some_and(is_plain)
    }

    pub(super) fn close(&mut self, resource: &Reference, ty: Type, span: Span) {
        self.implicit_call(("java.lang.AutoCloseable", "close"), resource, ty, span);
    }

    pub(super) fn iterator_of(&mut self, source: &Reference, ty: Type, at: Span) -> Reference {
        self.implicit_call(("java.lang.Iterable", "iterator"), source, ty, at).reference()
    }

    /// For a loop that is to be cut into ranges, which an iterator does not allow even where its effects are known.
    pub(super) fn refuse_iterator(&mut self, source: &Reference, ty: Type, at: Span) {
        let iterator = self.iterator_of(source, ty, at);
        let method = self.program.find_class("java.lang.Iterable").and_then(|it| self.program.methods_of(it).next());
        if let Some(method) = method.filter(|_| self.out.open_calls.is_empty() || is_of_the_jdk(&iterator)) {
            self.open_call(&source.join(&Reference::to(Path::ANY)), (method, None), &[], self.cause(at));
        }
    }

    pub(super) fn next_of(&mut self, iterator: &Reference, at: Span) -> Value {
        let ty = self.program.find_class("java.util.Iterator").map_or(Type::UNKNOWN, Type::of_class);
        self.hazard(Hazard::Throws, &self.cause(at));
        self.implicit_call(("java.util.Iterator", "hasNext"), iterator, ty, at);
        self.implicit_call(("java.util.Iterator", "next"), iterator, ty, at)
    }

    /// A list's element is cast to a box and unboxed.
    pub(super) fn require_box(&mut self, element: &Reference, wanted: Type, cause: &Cause) {
        let boxes = ["Integer", "Long", "Double", "Float", "Short", "Byte", "Character", "Boolean"];
        let mut types =
            boxes.iter().filter_map(|name| self.program.find_class(&format!("java.lang.{name}"))).map(Type::of_class);
        match types.find(|&ty| self.program.unboxed(ty) == wanted.primitive()) {
            Some(ty) => self.require_of_each(element, &Fact::Exact(Path::ANY, ty), cause),
            None => self.hazard(Hazard::Throws, cause),
        }
    }

    /// What a record pattern gets from the accessors.
    pub(super) fn components(&mut self, record: &Reference, ty: Type, at: Span) -> Vec<Value> {
        let Some(class) = ty.class() else { return vec![self.unknown(&self.cause(at))] };
        let record = Reference { is_non_null: true, ..record.clone() };
        let program = self.program;
        let fields =
            program.fields_of(class).filter(|&field| !program.field(field).modifiers.contains(Modifiers::STATIC));
        let accessors = fields.map(|field| {
            program.methods_of(class).find(|&method| {
                program.method(method).name == program.field(field).name && program.method(method).params.is_empty()
            })
        });
        let read = |accessor| match accessor {
            Some(method) => {
                self.perhaps(|walker| walker.invoke_exactly(&Call::new(method, Some(record.clone()), Vec::new(), at)))
            }
            None => self.unknown(&self.cause(at)),
        };
        accessors.map(read).collect()
    }
}
