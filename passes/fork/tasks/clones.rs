//! The private copies of a recursive method, and the calls that keep each copy to itself.
//!
//! `name$plain` has the original's text, and `name$task` takes a task as well. A call on another receiver goes through
//! a bridge where the receiver may be null, so that the exception names the original method, or may be of a subclass.

use super::futures::Patches;
use crate::dependence::tasks::callees::{calls_in, is_call_of};
use crate::effects::summary::Hazard;
use crate::flow::marks::PLAIN_COPY;
use crate::flow::view::View;
use crate::guard::Refusal;
use crate::guard::copying::MAX_PARAMETER_SLOTS;
use crate::guard::copying::parameter_slots;
use crate::passes::plan::Plan;
use crate::print::declarations::clone_header;
use crate::print::{Code, code, java};
use crate::report::Reason;
use crate::resolve::{Dispatch, Meaning, MethodId, Type};
use crate::source::Span;
use crate::syntax::{
    Annotated, Call, ClassKind, ExprId, ExprKind, MethodDecl, MethodIx, Modifiers, Node, StmtId, TypeIx, TypeKind,
    TypeParam,
};

pub struct Clones<'p> {
    view: View<'p>,
    ix: MethodIx,
    decl: &'p MethodDecl,
    /// Only a receiver of exactly the method's class may be given to a copy.
    is_overridable: bool,
    /// What was proved holds only for such receivers, so the task gives up on meeting another.
    needs_exact_receivers: bool,
    /// Each with whether it goes through a bridge.
    calls: Vec<(ExprId, bool)>,
    /// The class as the type of `this`.
    own_type: String,
    task_type: String,
    plain: String,
    forking: String,
    /// Where the task runs the plain copy further down: the parameter that counts the levels, and its first value.
    pub levels: Option<(String, u8)>,
}

/// Whether a call of the method from within itself may run another.
pub fn is_overridable(plan: &Plan, method: MethodId, calls: &[ExprId]) -> bool {
    let is_virtual =
        |&call: &ExprId| plan.view.typed.callees(call).iter().any(|callee| callee.dispatch == Dispatch::Virtual);
    calls.iter().any(is_virtual)
        && plan.program.all_implementations(method.class, method).is_none_or(|all| all != [method])
}

impl<'p> Clones<'p> {
    pub fn of(
        plan: &Plan<'_, 'p>,
        ix: MethodIx,
        body: StmtId,
        calls: &[ExprId],
        needs_exact_receivers: bool,
    ) -> Result<Clones<'p>, Refusal> {
        let (view, decl) = (plan.view, &plan.view.unit[ix]);
        let (class, method) = (&view.unit[decl.class], view.typed.method(ix));
        let unsupported = |what| Err(Refusal::new(Reason::Unsupported, format!("`{}` {what}", decl.name)));
        if matches!(class.kind, ClassKind::Interface | ClassKind::Annotation) {
            return unsupported("is in an interface, which cannot have private copies of it at every release");
        }
        let before_body = Span::new(decl.params_span.end, view.unit[body].span.start);
        let has_receiver =
            view.text(decl.params_span).split(|c: char| !c.is_alphanumeric() && c != '_').any(|word| word == "this");
        let is_hidden =
            !class.name.is_empty() && !plan.scope(vec![Node::Stmt(body)]).has_simple_name(view.typed.class(decl.class));
        if has_receiver
            || is_hidden
            || view.text(before_body).contains('[')
            || parameter_slots(view, decl.params.iter().copied()) > MAX_PARAMETER_SLOTS
            || view.unit.has_annotation(Annotated::Method(ix), decl.span, "SafeVarargs")
        {
            return unsupported("has a header that cannot be copied");
        }
        let names: Vec<&str> = class.type_params.iter().map(|param| param.name.as_str()).collect();
        let own_type =
            if names.is_empty() { class.name.to_string() } else { format!("{}<{}>", class.name, names.join(", ")) };
        let mut clones = Clones {
            view,
            ix,
            decl,
            is_overridable: needs_exact_receivers || is_overridable(plan, method, calls),
            needs_exact_receivers,
            calls: Vec::new(),
            levels: None,
            own_type,
            task_type: plan.names.runtime("Task"),
            plain: plan.names.fresh(&format!("{}{PLAIN_COPY}", decl.name)),
            forking: plan.names.fresh(&format!("{}$task{}", decl.name, overload_number(view, ix))),
        };
        let summary = plan.effects.of_method(method);
        let is_total = summary.hazard(Hazard::Throws).is_none() && summary.checks.is_empty();
        for &call in calls {
            let Some(is_bridged) = clones.needs_bridge(call, method, is_total) else {
                return unsupported("calls itself on a receiver whose type a private copy cannot take");
            };
            clones.calls.push((call, is_bridged));
        }
        Ok(clones)
    }

    /// Whether the task may meet a receiver that it cannot handle, and start again with the plain copy.
    pub fn restarts(&self) -> bool {
        self.needs_exact_receivers && self.calls.iter().any(|&(call, _)| self.receiver(call).is_some())
    }

    /// Whether the task may be opened only on an object of exactly the method's class.
    pub fn is_overridable(&self) -> bool {
        self.is_overridable
    }

    /// Whether this object's class is exactly the method's.
    pub fn is_exact(&self, object: &str) -> Code {
        code![object, "getClass() == ", self.view.unit[self.decl.class].name.as_str(), ".class"]
    }

    /// The arguments that begin a new task's first call.
    pub fn starting(&self, task: &str) -> String {
        self.levels.as_ref().map_or(task.to_owned(), |levels| format!("{task}, {}", levels.1))
    }

    /// The arguments that begin a call one level down.
    pub fn descending(&self, task: &str) -> String {
        self.levels.as_ref().map_or(task.to_owned(), |levels| format!("{task}, {} - 1", levels.0))
    }

    /// The statement that leaves a subtree to the plain copy, if there is work enough on offer.
    pub fn cut_off(&self, task: &str) -> Code {
        let Some((levels, first)) = &self.levels else { return Code::default() };
        let plain = code!["if (", task, ".hasEnoughOnOffer()) ", self.delegation(None, false).block()];
        code!["if (", levels, " == 0) ", Code::lines([plain, code![levels, " = ", first.to_string(), ";"]]).block()]
    }

    /// Statements that call the copy with the method's own arguments, and return.
    pub fn delegation(&self, task: Option<&str>, is_last: bool) -> Code {
        self.leaving(code![self.name(task), "(", self.arguments(task), ")"], is_last)
    }

    /// The member with this body that takes a run before the method's own arguments, and statements that leave by it.
    pub fn arrived(&self, plan: &Plan, run: &str, body: Code) -> (Code, Code) {
        let name = &plan.names.fresh_member(&format!("{}$run", self.decl.name));
        let header = self.header(name, [code![plan.names.runtime("Run"), " ", run]].into_iter());
        let call = code![name, "(", self.arguments(Some(run)), ")"];
        (Code::generated(code![header, " ", body.block()]), self.leaving(call, false))
    }

    fn leaving(&self, call: Code, is_last: bool) -> Code {
        if is_last || !self.is_void() {
            self.returning(call)
        } else {
            Code::lines([self.returning(call), code!["return;"]])
        }
    }

    /// What turns the recursive calls into calls of the plain copy, or of the other one with these first arguments.
    pub fn patches(&self, task: Option<&str>) -> Patches {
        let unit = self.view.unit;
        let patch = |&(expr, is_bridged): &(ExprId, bool)| {
            let (span, call) = (unit[expr].span, self.call(expr)?);
            if !is_bridged && task.is_none() {
                return Some((call.name_span, code![&self.plain]));
            }
            let is_bridged = is_bridged && (task.is_none() || self.receiver(expr).is_some());
            let receiver = call.target.map_or(code!["this"], |target| code![unit[target].span]);
            let leading = task.map(Code::from).into_iter().chain(is_bridged.then_some(receiver));
            let separator = if call.args.is_empty() { "" } else { ", " };
            let name = if is_bridged { format!("{}On", self.name(task)) } else { self.name(task).to_owned() };
            let start = if is_bridged { span.start } else { call.name_span.start };
            let end = call.args.first().map_or(span.end - 1, |&first| unit[first].span.start);
            Some((Span::new(start, end), code![name, "(", Code::join(leading, &code![", "]), separator]))
        };
        self.calls.iter().filter_map(patch).collect()
    }

    /// The copy with this body, and its bridge if a call needs one.
    pub fn members(&self, plan: &Plan, task: Option<&str>, body: Code) -> Vec<Code> {
        let levels = self.levels.as_ref().map_or(String::new(), |levels| format!(", int {}", levels.0));
        let task_param = task.map(|task| code![&self.task_type, " ", task, levels]);
        let mut members =
            vec![Code::generated(code![self.header(self.name(task), task_param.iter().cloned()), " ", body])];
        if self.calls.iter().any(|&(call, is_bridged)| is_bridged && (task.is_none() || self.receiver(call).is_some()))
        {
            let receiver = plan.names.fresh("receiver");
            let params = task_param.into_iter().chain([code![&self.own_type, " ", &receiver]]);
            let header = self.header(&format!("{}On", self.name(task)), params);
            members.push(Code::generated(code![header, " ", self.bridge(&receiver, task).block()]));
        }
        members
    }

    fn bridge(&self, receiver: &str, task: Option<&str>) -> Code {
        let call = |name: &str, task| self.returning(code![receiver, ".", name, "(", self.arguments(task), ")"]);
        let passed =
            task.map(|task| self.levels.as_ref().map_or(task.to_owned(), |levels| format!("{task}, {}", levels.0)));
        let is_known = match self.is_overridable {
            true => code![receiver, " != null && ", self.is_exact(&format!("{receiver}."))],
            false => code![receiver, " != null"],
        };
        let otherwise = match task.filter(|_| self.needs_exact_receivers) {
            Some(task) => code!["throw ", task, ".restart();"],
            None => call(&self.decl.name, None),
        };
        let choice = java! {
            if ($is_known) {
                $(call(self.name(task), passed.as_deref()))
            } else {
                $otherwise
            }
        };
        // So marked, the plain bridge reads as the original call in a later run.
        if task.is_none() { Code::generated(choice) } else { choice }
    }

    /// `None` if neither a direct call nor a bridge would compile.
    fn needs_bridge(&self, expr: ExprId, method: MethodId, is_total: bool) -> Option<bool> {
        let (view, call) = (self.view, self.call(expr)?);
        let own = Type::of_class(method.class);
        let is_own = |target| {
            view.typed.meaning(target) == Meaning::Type(own)
                || view.typed.meaning(target) == Meaning::This(method.class)
        };
        let class = &view.unit[self.decl.class];
        let hides_own_type = |param: &TypeParam| {
            param.name == class.name || class.type_params.iter().any(|outer| outer.name == param.name)
        };
        let can_bridge =
            call.type_args.is_empty() && !class.name.is_empty() && !self.decl.type_params.iter().any(hides_own_type);
        if call.target.is_none_or(|target| is_own(target) && !matches!(view.unit[target].kind, ExprKind::Super(_))) {
            return (!self.is_overridable || can_bridge).then_some(self.is_overridable);
        }
        let target = call
            .target
            .filter(|_| !self.decl.modifiers.contains(Modifiers::STATIC) && is_call_of(view, expr, method))?;
        let squeezed = |text: &str| text.split_whitespace().collect::<String>();
        let is_declared_so = self
            .declared_type(target)
            .is_some_and(|ty| squeezed(view.text(view.unit[ty].span)) == squeezed(&self.own_type));
        if is_declared_so && is_total && !self.is_overridable {
            return Some(false);
        }
        let is_generic = !view.unit[self.decl.class].type_params.is_empty();
        (can_bridge && (is_declared_so || !is_generic) && !matches!(view.unit[target].kind, ExprKind::Super(_)))
            .then_some(true)
    }

    /// The written type of a local, or of a field of this object.
    fn declared_type(&self, variable: ExprId) -> Option<TypeIx> {
        let (unit, typed) = (self.view.unit, self.view.typed);
        let is_of_this = match unit[variable].kind {
            ExprKind::Field { target, .. } => matches!(unit[target].kind, ExprKind::This(None)),
            _ => true,
        };
        match typed.meaning(variable) {
            Meaning::Local(var) => unit[var].ty,
            Meaning::Field { field, .. } if is_of_this && field.class == typed.class(self.decl.class) => {
                unit.fields.iter().find(|(ix, _)| typed.field(*ix) == field)?.1.ty
            }
            _ => None,
        }
    }

    fn call(&self, expr: ExprId) -> Option<&'p Call> {
        match &self.view.unit[expr].kind {
            ExprKind::Call(call) => Some(call),
            _ => None,
        }
    }

    /// The receiver of a call, unless it is `this` or there is none.
    fn receiver(&self, call: ExprId) -> Option<ExprId> {
        let own = self.view.typed.class(self.decl.class);
        self.call(call)?.target.filter(|&target| {
            !matches!(self.view.typed.meaning(target), Meaning::Type(_))
                && self.view.typed.meaning(target) != Meaning::This(own)
        })
    }

    fn name(&self, task: Option<&str>) -> &str {
        if task.is_some() { &self.forking } else { &self.plain }
    }

    fn is_void(&self) -> bool {
        self.decl.result.is_none_or(|result| matches!(self.view.unit[result].kind, TypeKind::Void))
    }

    fn returning(&self, call: Code) -> Code {
        code![if self.is_void() { "" } else { "return " }, call, ";"]
    }

    fn arguments(&self, task: Option<&str>) -> Code {
        Code::join(
            task.map(Code::from).into_iter().chain(self.decl.params.iter().map(|&param| code![param])),
            &code![", "],
        )
    }

    fn header(&self, name: &str, leading: impl Iterator<Item = Code>) -> Code {
        clone_header(self.view, self.ix, name, leading)
    }
}

/// Keeps apart the forking copies of recursive overloads, where one's count of levels could pass for another's argument.
fn overload_number(view: View, ix: MethodIx) -> String {
    let own = &view.unit[ix];
    let is_earlier_and_recursive = |&(other, decl): &(MethodIx, &MethodDecl)| {
        let calls_itself = |body| {
            calls_in(view, Node::Stmt(body)).into_iter().any(|call| is_call_of(view, call, view.typed.method(other)))
        };
        (decl.class, decl.name) == (own.class, own.name)
            && decl.span.start < own.span.start
            && decl.body.is_some_and(calls_itself)
    };
    match view.unit.methods.iter().filter(is_earlier_and_recursive).count() {
        0 => String::new(),
        earlier => format!("${earlier}"),
    }
}
