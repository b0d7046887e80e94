//! Private copies of helpers, which only a loop's tasks call. In them a place can have a stand-in, a store can be noted,
//! and a loop can look whether to stop.

use crate::arith::path::{Path, Root, Step};
use crate::effects::summary::{Cause, Fact, Hazard};
use crate::flow::view::View;
use crate::guard::Test;
use crate::guard::class_files::shows_accessors;
use crate::guard::copying::{MAX_PARAMETER_SLOTS, parameter_slots};
use crate::guard::scope::Scope;
use crate::nest::Loop;
use crate::resolve::{Body, ClassId, Dispatch, Meaning, Type};
use crate::syntax::{ClassKind, ExprId, ExprKind, Member, MethodIx, Modifiers, Name, Node, StmtKind};
use crate::syntax::{TypeKind, TypeParam};

const MAX_CLONES: usize = 12;

/// The helpers that a task runs a clone of, and the calls that go there.
#[derive(Clone, Default)]
pub struct Clones {
    pub methods: Vec<MethodIx>,
    pub calls: Vec<ExprId>,
}

impl Clones {
    pub fn add(&mut self, other: &Clones) {
        other.methods.iter().for_each(|method| self.methods.extend((!self.methods.contains(method)).then_some(method)));
        other.calls.iter().for_each(|call| self.calls.extend((!self.calls.contains(call)).then_some(call)));
    }

    /// Whether the loop's body, or one of these helpers, may go on after a throw.
    pub fn may_catch(&self, view: View, each: &Loop) -> bool {
        let is_try = |node| matches!(node, Node::Stmt(stmt) if matches!(view.unit[stmt].kind, StmtKind::Try(_)));
        let mut roots = self.methods.iter().map(|&method| Node::Method(method)).chain([Node::Stmt(each.shape.body)]);
        roots.any(|root| view.holds(root, is_try))
    }

    /// The expression at the end of the cause's calls, all of which then go to clones.
    pub fn reach(&mut self, scope: &Scope, each: &Loop, cause: &Cause) -> Option<ExprId> {
        let (view, mut root) = (scope.view, Node::Stmt(each.shape.body));
        for link in cause.chain() {
            let expr = view.expr_at(root, link.span).filter(|_| link.file == view.file)?;
            let Some(through) = &link.through else { return (self.methods.len() <= MAX_CLONES).then_some(expr) };
            let method = copyable_callee(scope, each, expr).filter(|&method| view.typed.method(method) == through.0)?;
            self.add(&Clones { methods: vec![method], calls: vec![expr] });
            root = Node::Method(method);
        }
        None
    }
}

/// The one method that the call can run, if a private clone of it could be called in its place.
pub(super) fn copyable_callee(scope: &Scope, each: &Loop, expr: ExprId) -> Option<MethodIx> {
    let (view, program) = (scope.view, scope.program);
    let (ExprKind::Call(call), [callee]) = (&view.unit[expr].kind, view.typed.callees(expr)) else { return None };
    let (info, class) = (program.method(callee.method), callee.method.class);
    let (Body::Source(file, method), caller) = (info.body, view.enclosing_class(Node::Expr(expr))) else { return None };
    let is_near = file == view.file
        && (class == scope.class || is_in_member_class(scope, method))
        && (class == caller || !shows_accessors(scope, Some(class)))
        && program.class(class).kind != ClassKind::Interface;
    let target = call.target.filter(|&target| !matches!(view.unit[target].kind, ExprKind::This(None)));
    let is_this = |class| class == scope.class && has_class(each, Path::new(Root::This), class);
    // A private method is not inherited, so the call has to name its very class.
    let (names_class, is_exact) = match target.map(|target| (target, view.typed.meaning(target))) {
        None => (caller == class, is_this(class)),
        Some((_, Meaning::Type(ty))) => (ty == Type::of_class(class), true),
        // In a clone of the loop's own class, `this` is taken for the object that runs the loop.
        Some(_) if class == scope.class && !program.has_no_subclass(class) => return None,
        Some((target, _)) => (is_declared_as(view, target, class), is_exact(scope, each, target, class)),
    };
    let is_fixed = is_exact
        || callee.dispatch != Dispatch::Virtual
        || info.modifiers.contains(Modifiers::FINAL)
        || program.has_no_subclass(class);
    let is_plain = || {
        !info.is_varargs
            && parameter_slots(view, view.unit[method].params.iter().copied()) <= MAX_PARAMETER_SLOTS
            && view.unit[method].type_params.is_empty()
            && !view.text(view.unit[method].params_span).contains("this")
    };
    (is_near && names_class && is_fixed && is_plain()).then_some(method)
}

/// Whether the method's class is a member of the loop's, in which the name of a type means what it does there.
fn is_in_member_class(scope: &Scope, method: MethodIx) -> bool {
    let (view, class) = (scope.view, &scope.view.unit[scope.view.unit[method].class]);
    let hides = |name| scope.program.class_in_scope(view.file, scope.nodes[0], &[name]).is_some();
    matches!(class.parent, Some(Node::Class(outer)) if view.typed.class(outer) == scope.class)
        && class.extends.is_none()
        && class.implements.is_empty()
        && !class.type_params.iter().any(|param| hides(param.name))
        && !class.members.iter().any(|member| matches!(member, Member::Class(_)))
}

/// Whether it is a local or field of this type, and not of a type variable.
fn is_declared_as(view: View, holder: ExprId, class: ClassId) -> bool {
    let is_named = |kind: &TypeKind| {
        let TypeKind::Named(segments) = kind else { return false };
        let name: Vec<Name> = segments.iter().map(|segment| segment.name).collect();
        let is_variable = |params: &[TypeParam]| params.iter().any(|param| name == [param.name]);
        !view.unit.ancestors(Node::Expr(holder)).any(|outer| match outer {
            Node::Class(class) => is_variable(&view.unit[class].type_params),
            Node::Method(method) => is_variable(&view.unit[method].type_params),
            _ => false,
        })
    };
    view.typed.type_of(holder) == Type::of_class(class)
        && match view.typed.meaning(holder) {
            Meaning::Local(var) => match view.unit[var].ty {
                Some(written) => is_named(&view.unit[written].kind),
                None => is_new(view, view.unit[var].init, class),
            },
            Meaning::Field { field, .. } => !view.program.has_variable_type(field),
            _ => false,
        }
}

/// Whether the local or field, named in the loop's own body, holds an object of exactly this class.
fn is_exact(scope: &Scope, each: &Loop, holder: ExprId, class: ClassId) -> bool {
    let view = scope.view;
    // In a recursion the same text runs with other values than those that the guard has tested.
    let has_class =
        |each: &Loop, path, class| each.summary.hazard(Hazard::Recurses).is_none() && has_class(each, path, class);
    match (view.typed.meaning(holder), &view.unit[holder].kind) {
        _ if !view.unit[each.shape.body].span.contains(view.unit[holder].span) => false,
        (Meaning::Local(var), _) if !view.is_reassigned(var) => {
            is_new(view, view.unit[var].init, class) || has_class(each, Path::local(var), class)
        }
        (Meaning::Field { field, of }, ExprKind::Name(_)) => {
            let info = scope.program.field(field);
            let init = info.decl.filter(|decl| decl.0 == view.file).and_then(|decl| view.unit[decl.1].init);
            let is_guarded = || has_class(each, Path::new(Root::This).then(Step::Field(field)), class);
            info.modifiers.contains(Modifiers::FINAL)
                && (is_new(view, init, class) || (of == Some(scope.class) && is_guarded()))
        }
        _ => false,
    }
}

fn is_new(view: View, value: Option<ExprId>, class: ClassId) -> bool {
    value.is_some_and(|value| {
        matches!(&view.unit[value].kind, ExprKind::New(new) if new.body.is_none())
            && view.typed.type_of(value) == Type::of_class(class)
    })
}

fn has_class(each: &Loop, path: Path, class: ClassId) -> bool {
    each.guard.tests.contains(&Test::Holds(Fact::Exact(path, Type::of_class(class))))
}
