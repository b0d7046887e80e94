//! Lambdas, method references, and the comparators, streams and collectors that the JDK builds from them.
//!
//! Each is a new object that holds what it captures. Its effects count where it is run, not where it is made.

use super::call::Call;
use super::callbacks::Typed;
use super::library_call::Site;
use super::made::{among, plain};
use super::{Depth, Frame, Walker};
use crate::arith::path::{Made, Path, Root, Step};
use crate::effects::summary::{Cause, Hazard, Reference, Slot, Value};
use crate::flow::view::View;
use crate::library::{self, Entry, Hook, Returns};
use crate::resolve::{Base, ClassId, Dispatch, Meaning, MethodId, Type};
use crate::source::{FileId, Span};
use crate::syntax::{ExprId, ExprKind, LambdaBody, Modifiers, Node};

impl<'p> Walker<'_, 'p> {
    /// Evaluates a lambda or a method reference.
    pub(super) fn make_function(&mut self, expr: ExprId) -> Value {
        let view = self.view();
        if !self.is_only_a_function(expr) {
            return self.unknown(&self.cause_at(expr));
        }
        let path = self.made(view.unit[expr].span, 0, Made::Lambda(view.file, expr));
        let function = Reference { is_non_null: true, ..Reference::to(path) };
        if let Some(interface) = view.typed.type_of(expr).class() {
            self.initialise_implementer(interface, &self.cause_at(expr));
        }
        match view.unit[expr].kind {
            ExprKind::MethodRef { target, .. } if self.is_value(target) => {
                let receiver = self.receiver(target);
                self.hold(&function, Slot::Receiver, &receiver);
            }
            ExprKind::MethodRef { .. } => {}
            _ => {
                self.hold(&function, Slot::Receiver, &self.frame.this.clone());
                for mention in view.outer_mentions(Node::Expr(expr)) {
                    if view.typed.var_type(mention.var).is_reference() {
                        let captured = self.read_local(mention.var).reference();
                        self.hold(&function, Slot::Captured(mention.var), &captured);
                    }
                }
            }
        }
        Value::Reference(function)
    }

    /// The result of an entry that ends in `then`.
    pub(super) fn make_closure(&mut self, body: &Entry, site: &Site) -> Value {
        let method = site.call.method;
        if !self.closure_body(method).is_some_and(|(_, found)| found == body) {
            return self.unknown(&site.cause);
        }
        let closure =
            Reference { is_non_null: true, ..Reference::to(self.made(site.call.span, 1, Made::Closure(method))) };
        if let Some(receiver) = &site.call.receiver {
            let receiver = self.classed(&Value::Reference(receiver.clone()), Type::of_class(site.class));
            self.hold(&closure, Slot::Receiver, &receiver);
        }
        for position in 0..self.program.method(method).params.len() {
            let operand = self.operand(library::Subject::Argument(position), site).0;
            self.hold(&closure, Slot::Operand(position as u16), &operand);
        }
        Value::Reference(closure)
    }

    fn closure_body(&self, method: MethodId) -> Option<(usize, &'static Entry)> {
        match &library::model(self.program, method.class, method)?.returns {
            Returns::Function(arity, body) => Some((*arity, body)),
            _ => None,
        }
    }

    fn captured(&mut self, function: Root, slot: Slot) -> Reference {
        self.heap.content(function, slot).unwrap_or_else(|| Reference::to(Path::ANY))
    }

    /// A virtual call on one lambda or closure.
    pub(super) fn call_on_function(&mut self, call: &Call) -> Value {
        let (info, function) =
            (self.program.method(call.method), call.receiver.clone().unwrap_or_else(Reference::null));
        let ty = match function.paths.first().map(Path::made) {
            Some(Made::Lambda(file, expr)) => self.program.typed(file).type_of(expr),
            Some(Made::Closure(method)) => self.program.method(method).result,
            _ => Type::UNKNOWN,
        };
        let Some(class) = ty.class() else { return self.unknown(&self.cause(call.span)) };
        let site = self.site(class, call);
        let is_run =
            |run: MethodId| self.program.method(run).name == info.name && info.modifiers.contains(Modifiers::ABSTRACT);
        let own = self.program.implementation(class, call.method).filter(|own| !self.is_jdk(own.class));
        match (self.program.functional_method(class).filter(|&run| is_run(run)), own) {
            (Some(_), None) => {
                let result = self.apply_function(&(function, ty), ty, &call.args, &site);
                if info.result.is_reference() { Value::Reference(result) } else { Value::Unknown }
            }
            (_, Some(_)) if self.depth == Depth::Shallow => {
                self.give_up(&function, call.method, &site.cause);
                Value::Unknown
            }
            (_, Some(method)) => self.invoke_exactly(&Call { method, ..call.clone() }),
            (None, None) => self.call_on_member(call, class),
        }
    }

    /// Runs a function of this interface, a stream or a collector, and gives all that it may return.
    pub(super) fn apply_function(
        &mut self,
        function: &Typed,
        interface: Type,
        args: &[Value],
        site: &Site,
    ) -> Reference {
        self.hazard(Hazard::Throws, &site.cause);
        let object = self.as_initialised(&function.0, &site.call);
        let (mut result, mut rest) = (Reference::nothing(), Vec::new());
        for path in &object.paths {
            let is_running = self.heap.running.functions.contains(&path.root);
            self.heap.running.functions.push(path.root);
            let value = match path.made() {
                Made::Lambda(..) | Made::Closure(_) if is_running => self.unknown(&site.cause),
                Made::Lambda(file, expr) if !self.runs_its_body(file, expr, interface) => self.unknown(&site.cause),
                Made::Lambda(..) if self.depth == Depth::Shallow || self.is_as_declared() => {
                    self.give_up(&object, site.call.method, &site.cause);
                    Value::Unknown
                }
                Made::Lambda(file, expr) => {
                    self.calling_back(site, |walker| walker.run_lambda(path.root, (file, expr), args, site.call.span))
                }
                Made::Closure(method) => self.calling_back(site, |walker| walker.run_closure(path, method, args, site)),
                _ => {
                    rest.extend((!self.is_harmless_constant(path)).then(|| path.clone()));
                    Value::Reference(Reference::nothing())
                }
            };
            self.heap.running.functions.pop();
            result = result.join(&value.reference());
        }
        if !rest.is_empty() {
            let object = Reference { is_non_null: true, ..among(&object, rest) };
            result = result.join(&self.run_object(&(object, function.1), interface, args, site));
        }
        result
    }

    /// Whether the interface's method is the one that the lambda implements, and no default in between.
    fn runs_its_body(&self, file: FileId, lambda: ExprId, interface: Type) -> bool {
        let (program, own) = (self.program, self.program.typed(file).type_of(lambda).class());
        let called = interface.class().and_then(|class| program.functional_method(class));
        let is_default = |method| !program.method(method).modifiers.contains(Modifiers::ABSTRACT);
        own.is_some_and(|own| {
            self.is_jdk(own)
                || called.is_some_and(|called| !program.implementation(own, called).is_some_and(is_default))
        })
    }

    /// Whether the JDK would call the lambda only where it expects a function: it is no `Comparable`, say.
    fn is_only_a_function(&self, lambda: ExprId) -> bool {
        const FUNCTIONS: [&str; 4] = ["Comparator", "Runnable", "Callable", "Serializable"];
        let view = self.view();
        let is_intersection = |node| {
            matches!(node, Node::Expr(it) if matches!(view.unit[it].kind, ExprKind::Cast { operand, .. }
            if view.text(Span::new(view.unit[it].span.start, view.unit[operand].span.start)).contains('&')))
        };
        let (mut all, mut next) = (Vec::from_iter(view.typed.type_of(lambda).class()), 0);
        while let Some(&each) = all.get(next) {
            next += 1;
            all.extend(self.program.class(each).interfaces.iter().filter(|it| !all.contains(it)).collect::<Vec<_>>());
        }
        let is_function = |&class: &ClassId| {
            let info = self.program.class(class);
            !info.is_incomplete
                && (!self.is_jdk(class)
                    || info.package == "java.util.function"
                    || FUNCTIONS.contains(&info.simple_name.as_str()))
        };
        all.iter().all(is_function) && !view.unit.ancestors(Node::Expr(lambda)).take(3).any(is_intersection)
    }

    fn is_harmless_constant(&self, path: &Path) -> bool {
        matches!((path.root, path.steps()), (Root::Statics, [Step::Field(field)])
            if self.program.is_jdk_class(field.class, "java.lang.String"))
    }

    /// Runs an object that implements the interface in a class.
    fn run_object(&mut self, function: &Typed, interface: Type, args: &[Value], site: &Site) -> Reference {
        let method = interface.class().and_then(|class| self.program.functional_method(class));
        let Some(method) = method.filter(|_| self.depth != Depth::Shallow) else {
            self.give_up(&function.0, site.call.method, &site.cause);
            return Reference::to(Path::ANY);
        };
        let mut receivers =
            vec![(function.0.clone(), if function.1.class().is_some() { function.1 } else { interface })];
        if self.program.is_jdk_class(method.class, "java.util.Comparator") {
            // Sorted collections also ask whether two comparators are equal, which no lookup at run time answers.
            receivers.clear();
            for group in self.by_class(function, site) {
                self.call_back_on(Hook::Equals, &group, &Reference::to(Path::ANY), site);
                receivers.push((group.object, Type::of_class(group.class)));
            }
        }
        let (info, args) = (self.program.method(method), self.as_parameters(args, method));
        receivers.into_iter().fold(Reference::nothing(), |all, (object, ty)| {
            let call = Call::new(method, Some(object), args.clone(), site.call.span);
            let result = self.calling_back(site, |walker| walker.invoke_virtual(&call, ty));
            all.join(&self.classed(&result, info.result))
        })
    }

    fn as_parameters(&self, args: &[Value], method: MethodId) -> Vec<Value> {
        let args = args.iter().chain(std::iter::repeat(&Value::Unknown));
        let convert = |(value, ty): (&Value, &Type)| match value {
            Value::Reference(_) if !ty.is_reference() => Value::Unknown,
            _ => value.clone(),
        };
        args.zip(&self.program.method(method).params).map(convert).collect()
    }

    fn run_closure(&mut self, closure: &Path, method: MethodId, args: &[Value], site: &Site) -> Value {
        let (Some((arity, body)), Root::Fresh(context, _)) = (self.closure_body(method), closure.root) else {
            return self.unknown(&site.cause);
        };
        let info = self.program.method(method);
        let receiver =
            (!info.modifiers.contains(Modifiers::STATIC)).then(|| self.captured(closure.root, Slot::Receiver));
        let held =
            (0..info.params.len()).map(|n| Value::Reference(self.captured(closure.root, Slot::Operand(n as u16))));
        let mut operands: Vec<Value> = held.collect();
        operands.extend(args.iter().cloned());
        operands.resize(info.params.len() + arity, Value::Unknown);
        let call = Call::new(method, receiver, operands, site.call.span);
        let site = Site { context, ..self.site(method.class, &call) };
        self.apply_entry(body, site)
    }

    /// Walks code of another method, which a call of `method` at `span` runs.
    fn in_frame(
        &mut self,
        frame: Frame<'p>,
        (method, span): (MethodId, Span),
        run: impl FnOnce(&mut Self) -> Value,
    ) -> Value {
        self.calls.push((method, Cause::at(self.view().file, span)));
        let caller = std::mem::replace(&mut self.frame, frame);
        let vars = (std::mem::take(&mut self.state.vars), std::mem::take(&mut self.state.non_null_vars));
        let result = run(self);
        (self.state.vars, self.state.non_null_vars) = vars;
        self.frame = caller;
        self.calls.pop();
        result
    }

    fn run_lambda(&mut self, root: Root, (file, expr): (FileId, ExprId), args: &[Value], span: Span) -> Value {
        let view = View::of(self.program, file);
        let method = view.typed.type_of(expr).class().and_then(|class| self.program.functional_method(class));
        let Some(method) = method else { return self.unknown(&self.cause(span)) };
        let (args, class) = (self.as_parameters(args, method), view.enclosing_class(Node::Expr(expr)));
        let (this, context) = (self.captured(root, Slot::Receiver), self.heap.site(self.frame.context, span, u32::MAX));
        self.in_frame(Frame::new(view, class, this, context), (method, span), |walker| {
            // Its body is a method of the class around it, which another thread must find initialised.
            walker.initialise(class, &walker.cause_at(expr));
            let ExprKind::Lambda { params, body } = &view.unit[expr].kind else {
                return walker.run_reference(expr, method, args);
            };
            for mention in view.outer_mentions(Node::Expr(expr)) {
                let held = walker.heap.content(root, Slot::Captured(mention.var));
                walker.write_local(mention.var, held.map_or(Value::Unknown, Value::Reference));
            }
            for (&param, value) in params.iter().zip(args) {
                let ty = view.typed.var_type(param);
                let value = if ty.is_reference() { Value::Reference(walker.classed(&value, ty)) } else { value };
                walker.write_local(param, value);
            }
            let ty = walker.program.method(method).result;
            let result = match *body {
                LambdaBody::Expr(body) if ty.base == Base::Void => walker.eval(body),
                LambdaBody::Expr(body) => walker.eval_as(body, ty),
                LambdaBody::Block(block) => {
                    walker.stmt(block);
                    walker.land(None, false).unwrap_or(Value::Reference(Reference::nothing()))
                }
            };
            Value::Reference(walker.classed(&result, ty))
        })
    }

    /// A method reference, in a frame whose `this` is the receiver that it was bound to.
    fn run_reference(&mut self, expr: ExprId, implemented: MethodId, args: Vec<Value>) -> Value {
        let view = self.view();
        let (span, cause) = (view.unit[expr].span, self.cause_at(expr));
        let ExprKind::MethodRef { target, name, .. } = view.unit[expr].kind else { return self.unknown(&cause) };
        let qualifier = match view.typed.meaning(target) {
            Meaning::Type(ty) => ty,
            _ => view.typed.type_of(target),
        };
        let callee = match view.typed.callees(expr) {
            [] if name == "new" && qualifier.dims > 0 => {
                let array = Reference::exactly(self.fresh(span, 1), qualifier);
                self.hold(&array, Slot::Element, &Reference::null());
                return Value::Reference(array);
            }
            [callee] => callee,
            _ => return self.unknown(&cause),
        };
        let called = self.program.method(callee.method);
        let mut args: Vec<_> = args.into_iter().zip(self.program.method(implemented).params.iter().copied()).collect();
        let receiver = match callee.dispatch {
            _ if self.is_value(target) => self.frame.this.clone(),
            Dispatch::Static => Reference::null(),
            _ if name == "new" || args.is_empty() => Reference::null(),
            _ => args.remove(0).0.reference(),
        };
        // The arguments are cast from their erased types.
        for (arg, &param) in args.iter_mut().zip(&called.params).filter(|_| !callee.packs_varargs) {
            arg.1 = if arg.1.is_reference() && param.is_reference() { param } else { arg.1 };
        }
        if name == "new" {
            let (object, args) = (self.allocate(callee.method.class, span), self.arguments(callee, &args, span));
            self.invoke_exactly(&Call::new(callee.method, Some(object.clone()), args, span));
            return Value::Reference(object);
        }
        let is_narrower = qualifier.dims > 0 || self.program.is_subtype(qualifier, Type::of_class(callee.method.class));
        let ty = if is_narrower { qualifier } else { Type::of_class(callee.method.class) };
        let result = self.dispatch(callee, (receiver, ty), &args, span);
        Value::Reference(if called.result.is_reference() { self.classed(&result, called.result) } else { plain() })
    }

    /// Whether each function is a reference to a constructor of the JDK's.
    pub(super) fn are_constructors(&self, function: &Reference) -> bool {
        function.paths.iter().all(|path| {
            let Made::Lambda(file, expr) = path.made() else { return false };
            let is_constructor =
                |method: MethodId| self.is_jdk(method.class) && self.program.method(method).name == "<init>";
            matches!(self.program.typed(file).callees(expr), [callee] if is_constructor(callee.method))
        })
    }

    /// Replaces each constant or local that is known to hold a function by what its initialiser makes.
    pub(super) fn as_initialised(&mut self, function: &Reference, call: &Call) -> Reference {
        let mut all = among(function, []);
        let mut is_non_null = true;
        for path in &function.paths {
            let found = self.initialiser_of(path).filter(|&(view, init)| is_function(view, init));
            let is_possible = self.depth != Depth::Shallow && !self.is_as_declared() && self.calls.len() < 32;
            let Some((view, init)) = found.filter(|_| is_possible) else {
                is_non_null &= self.state.non_null.contains(path);
                all.paths.push(path.clone());
                continue;
            };
            // A local's initialiser speaks of the outermost activation. A constant is null until it has been run.
            let is_local = matches!(path.root, Root::Local(_));
            is_non_null &= is_local;
            let context = if is_local { 0 } else { self.heap.site(0, view.unit[init].span, u32::MAX - 1) };
            let this = Reference {
                is_non_null: true,
                ..Reference::to(if is_local { Path::new(Root::This) } else { Path::ANY })
            };
            let frame = Frame::new(view, view.enclosing_class(Node::Expr(init)), this, context);
            let (before, depth) = (self.state.clone(), (call.method, call.span));
            let made =
                self.measured(|walker| walker.perhaps(|walker| walker.in_frame(frame, depth, |it| it.eval(init)))).0;
            self.state = before;
            all.paths.extend(made.reference().paths);
        }
        let is_non_null = function.is_non_null || (is_non_null && !function.may_be_literal_null);
        Reference { is_non_null, ..all }.map_paths(&mut Path::clone)
    }
}

/// Whether evaluating the expression again gives a function that does the same as the first one.
fn is_function(view: View, expr: ExprId) -> bool {
    let (program, expr) = (view.program, view.unit.bare(expr));
    let is_type = |target| {
        matches!(view.typed.meaning(target), Meaning::Type(_)) || matches!(view.unit[target].kind, ExprKind::Type(_))
    };
    let is_lasting = |operand| match view.typed.meaning(operand) {
        Meaning::Local(var) => !view.is_reassigned(var),
        Meaning::Field { field, .. } => {
            let is_named = !matches!(view.unit[operand].kind, ExprKind::Field { target, .. } if !is_type(target));
            is_named && program.field(field).modifiers.contains(Modifiers::STATIC | Modifiers::FINAL)
        }
        _ => is_function(view, operand),
    };
    match &view.unit[expr].kind {
        ExprKind::Lambda { .. } => view.outer_mentions(Node::Expr(expr)).iter().all(|it| !view.is_reassigned(it.var)),
        &ExprKind::MethodRef { target, .. } => {
            is_type(target)
                || matches!(view.unit[target].kind, ExprKind::This(None))
                || view.local(target).is_some_and(|var| !view.is_reassigned(var))
        }
        ExprKind::Call(call) => {
            let is_factory = |method: MethodId| {
                let is_functional = |class: ClassId| program.functional_method(class).is_some();
                program.method(method).result.class().is_some_and(is_functional)
                    && library::model(program, method.class, method)
                        .is_some_and(|entry| matches!(entry.returns, Returns::Function(..)))
            };
            view.tag_at(expr).map_or_else(
                || {
                    matches!(view.typed.callees(expr), [callee] if is_factory(callee.method))
                        && call.target.is_none_or(|target| is_type(target) || is_lasting(target))
                        && (call.target.is_some() || view.typed.callees(expr)[0].dispatch == Dispatch::Static)
                        && call.args.iter().all(|&arg| is_lasting(arg))
                },
                |(_, lambda)| is_function(view, lambda),
            )
        }
        _ => false,
    }
}
