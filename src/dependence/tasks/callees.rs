//! What the calls in a piece of code lead to, as far as the text shows.

use crate::cost;
use crate::effects::Effects;
use crate::effects::summary::Hazard;
use crate::flow::view::View;
use crate::resolve::{Body, Dispatch, MethodId, Program};
use crate::syntax::{ExprId, ExprKind, Node};

const MAX_METHODS: usize = 64;

/// The calls and object creations that running the node may make, in source order.
pub fn calls_in(view: View, node: Node) -> Vec<ExprId> {
    let mut calls = Vec::new();
    view.walk_executed(node, &mut |each| {
        if let Node::Expr(expr) = each
            && matches!(view.unit[expr].kind, ExprKind::Call(_) | ExprKind::New(_))
        {
            calls.push(expr);
        }
    });
    calls
}

pub fn is_call_of(view: View, expr: ExprId, method: MethodId) -> bool {
    matches!((&view.unit[expr].kind, view.typed.callees(expr)), (ExprKind::Call(_), [callee]) if callee.method == method)
}

/// Whether it calls `Math` or `StrictMath` with nothing but numbers.
pub fn is_arithmetic(program: &Program, view: View, call: ExprId) -> bool {
    let [callee] = view.typed.callees(call) else { return false };
    ["java.lang.Math", "java.lang.StrictMath"].iter().any(|name| program.is_jdk_class(callee.method.class, name))
        && program.method(callee.method).name != "random"
}

/// Whether it is a call of `Math` that takes an instruction or two, and cannot throw.
pub fn is_trivial(program: &Program, view: View, call: ExprId) -> bool {
    let names = ["min", "max", "abs"];
    is_arithmetic(program, view, call)
        && matches!(&view.unit[call].kind, ExprKind::Call(call) if names.contains(&call.name.as_str()))
}

/// Whether the call runs a loop or a recursion of the program's own, and could be a task.
pub fn is_costly(effects: &Effects, view: View, call: ExprId) -> bool {
    targets(effects.program, view, call).into_iter().filter(|&target| effects.runs_a_loop(target)).any(|target| {
        let summary = effects.of_method(target);
        let is_slight = summary.cost.operations.as_constant().is_some_and(|operations| operations < cost::COSTLY_TASK);
        !summary.is_barrier()
            && (!is_slight
                || summary.endless().is_some()
                || summary.open_calls.iter().any(|open| open.method == target))
    })
}

/// Whether one of the calls may lead to `method`, which they do not call themselves.
pub fn lead_back(effects: &Effects, view: View, calls: &[ExprId], method: MethodId) -> bool {
    let program = effects.program;
    let mut found: Vec<MethodId> = calls.iter().flat_map(|&call| targets(program, view, call)).collect();
    let mut next = 0;
    while let Some(&each) = found.get(next) {
        if each == method || next == MAX_METHODS {
            return true;
        }
        next += 1;
        let summary = effects.of_method(each);
        let Some((view, body)) = body_of(program, each) else { continue };
        if summary.hazard(Hazard::Recurses).is_some() || !summary.open_calls.is_empty() {
            for target in calls_in(view, body).into_iter().flat_map(|call| targets(program, view, call)) {
                found.extend(Some(target).filter(|target| !found.contains(target)));
            }
        }
    }
    false
}

/// The methods with source that a call is likely to run. For an open call, they are those of its own file.
pub fn targets(program: &Program, view: View, call: ExprId) -> Vec<MethodId> {
    let [callee] = view.typed.callees(call) else { return Vec::new() };
    let method = callee.method;
    if !matches!(program.method(method).body, Body::Source(..)) && callee.dispatch != Dispatch::Virtual {
        return Vec::new();
    }
    if body_of(program, method).is_some() {
        return vec![method];
    }
    let name = program.method(method).name;
    let namesakes = view.unit.methods.iter().filter(|(_, decl)| decl.name == name && decl.body.is_some());
    namesakes
        .map(|(decl, _)| view.typed.method(decl))
        .filter(|&each| program.overridden(each).contains(&method))
        .collect()
}

fn body_of(program: &Program, method: MethodId) -> Option<(View<'_>, Node)> {
    let Body::Source(file, decl) = program.method(method).body else { return None };
    let body = program.unit(file)[decl].body?;
    Some((View::of(program, file), Node::Stmt(body)))
}
