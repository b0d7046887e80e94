//! Moves a forked loop's guard and fast path into a private method, since a hot method that grows is no longer inlined.
//!
//! The method takes the locals that its code names, and hands back through the run those that the results assign. Where
//! that might not compile or might change a meaning, the code stays in place.

use crate::flow::constants::may_be_constant_variable;
use crate::flow::view::View;
use crate::guard::copying::{MAX_PARAMETER_SLOTS, can_declare, parameter_slots};
use crate::guard::scope::Scope;
use crate::nest::Nest;
use crate::passes::plan::Plan;
use crate::print::declarations::{private_header, type_of};
use crate::print::{Code, Mentions, code, java};
use crate::resolve::Type;
use crate::syntax::{Annotated, ClassKind, ExprKind, Literal, MethodIx, MethodKind, Node, StmtKind, VarId};

pub struct Outline {
    host: MethodIx,
    params: Vec<VarId>,
    /// For the locals that are not passed: constants, and a counter that has no value yet.
    declarations: Vec<Code>,
    /// The locals that the results assign.
    assigned: Vec<VarId>,
}

impl Outline {
    /// `before` is all the code that comes before the `results`.
    pub fn of(plan: &Plan, scope: &Scope, nest: &Nest, before: &Code, results: &Code) -> Option<Outline> {
        let (view, first) = (scope.view, nest.first());
        let host = host(plan, scope)?;
        let mentions = Mentions::of(view, Node::Method(host));
        let (read, set) = (mentions.in_code(before), mentions.in_code(results));
        let wholes = || nest.loops.iter().map(|each| each.shape.whole);
        let is_outer = |&var: &VarId| {
            view.is_declared_in(var, view.unit[host].span)
                && !wholes().any(|whole| view.is_declared_in(var, view.unit[whole].span))
        };
        let changed: Vec<VarId> = wholes().flat_map(|whole| view.assigned_in(Node::Stmt(whole))).collect();
        let assigned = set.iter().copied().filter(|var| is_outer(var) && changed.contains(var)).collect();
        let mut outline = Outline { host, params: Vec::new(), declarations: Vec::new(), assigned };
        for var in read.union(&set).copied().filter(is_outer) {
            let is_counter = first.shape.counted().is_some_and(|counted| counted.var == var);
            if !can_declare(view, var) {
                return None;
            } else if may_be_constant_variable(view, var) {
                outline.declarations.push(java!(final $(type_of(view, var)) $var = $(constant(view, var)?);));
            } else if is_counter && !read.contains(&var) {
                outline.declarations.push(java!($(type_of(view, var)) $var;));
            } else if first.flow.is_assigned_before(view, first.shape.whole, var) {
                outline.params.push(var);
            } else {
                return None;
            }
        }
        (parameter_slots(view, outline.params.iter().copied()) <= MAX_PARAMETER_SLOTS).then_some(outline)
    }

    /// What follows the results in the method.
    pub fn success(&self, run: &str) -> Code {
        Code::lines(self.assigned.iter().map(|&var| java!($run.keep($var);)).chain([java!(return true;)]))
    }

    /// Adds the method that makes the `attempt`. Returns its call, and what follows a call that returns true.
    pub fn write(self, plan: &mut Plan, run: &str, attempt: Code) -> (Code, Code) {
        let (view, comma) = (plan.view, &code![", "]);
        let name = &plan.names.fresh_member(&format!("{}$fork", view.unit[self.host].name));
        let params = self.params.iter().map(|&var| java!($(type_of(view, var)) $var));
        let params = Code::join([java!($(plan.names.runtime("Run")) $run)].into_iter().chain(params), comma);
        let body = Code::lines([Code::lines(self.declarations), attempt, java!(return false;)]);
        let header = private_header(view, self.host, Some(code!["boolean"]), name, params);
        plan.add_member(self.host, code![header, " ", body.block()]);
        let arguments = Code::join([code![run]].into_iter().chain(self.params.iter().map(|&var| code![var])), comma);
        let taken = self.assigned.iter().enumerate().map(|(position, &var)| java!($var = $run.kept($position);));
        (java!($name($arguments)), Code::lines(taken))
    }
}

/// The method around the loop, if a private one beside it has the same types in scope and may throw the same.
fn host(plan: &Plan, scope: &Scope) -> Option<MethodIx> {
    let (view, unit, at) = (scope.view, scope.view.unit, scope.nodes[0]);
    let Node::Method(method) = view.frame(at) else { return None };
    let decl = &unit[method];
    let catches = |node| matches!(node, Node::Stmt(stmt) if matches!(&unit[stmt].kind, StmtKind::Try(it) if !it.catches.is_empty()));
    let is_local_class = |node| matches!(node, Node::Class(class) if !unit[class].name.is_empty());
    let fits = decl.kind == MethodKind::Method
        && !matches!(unit[decl.class].kind, ClassKind::Interface | ClassKind::Annotation)
        && !unit.lombok.adds_to(method)
        && !unit.has_annotation(Annotated::Method(method), decl.span, "SafeVarargs")
        && !unit.ancestors(at).take_while(|&node| node != Node::Method(method)).any(catches)
        && !view.holds(Node::Method(method), is_local_class)
        // The changes that an outer rewrite makes to this text would not reach the method.
        && !plan.is_inside_edit(scope.span);
    fits.then_some(method)
}

/// The value of a local that may be a constant, which a parameter would not be.
fn constant(view: View, var: VarId) -> Option<Code> {
    let init = view.unit[var].init?;
    if let Some(Literal::Int(value)) = view.typed.constant(init).filter(|_| view.typed.var_type(var) == Type::INT) {
        return Some(code![value.to_string()]);
    }
    let is_name = |node| matches!(node, Node::Expr(expr) if matches!(view.unit[expr].kind, ExprKind::Name(_) | ExprKind::Field { .. }));
    let is_one_line = !view.text(view.unit[init].span).contains(['\n', '\r']);
    (is_one_line && !view.holds(Node::Expr(init), is_name)).then(|| Code::original(view.unit[init].span))
}
