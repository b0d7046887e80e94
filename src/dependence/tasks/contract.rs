//! What keeps the calls of a recursion to their own parts of some arrays, in the terms of a guard at the method's start.

use super::callees::{calls_in, targets};
use super::method::Method;
use crate::arith::path::{Path, Range, Root, Step};
use crate::arith::poly::{Atom, Poly};
use crate::effects::summary::Fact;
use crate::flow::view::View;
use crate::guard::{Guard, Test};
use crate::recursion::{Extent, Holder, MAX_END, RangeContract};
use crate::resolve::{Body, Meaning, Type};
use crate::syntax::{BinaryOp, ExprId, ExprKind, Modifiers, Node, StmtKind, VarId};

const MAX_HELPERS: usize = 32;

pub struct Contract {
    pub guard: Guard,
    /// Grows with the work.
    pub size: Poly,
    pub written: Vec<Written>,
    /// The guard must include that the receiver's class is exactly the method's.
    pub needs_exact_class: bool,
    pub may_throw: bool,
    pub loops_end: bool,
    /// Recursive calls, the earlier first, whose parts may meet.
    pub overlapping: Vec<(ExprId, ExprId)>,
}

pub struct Written {
    pub array: Path,
    /// The elements, or the rows, that are touched. `None` stands for all.
    pub range: Option<Range>,
    pub has_rows: bool,
}

impl Contract {
    pub(super) fn of_ranges(method: &Method, found: &RangeContract) -> Contract {
        let path = |holder| match holder {
            Holder::Param(at) => Path::local(method.scope.view.unit[method.decl].params[at]),
            Holder::Field(field) => {
                let is_static = method.scope.program.field(field).modifiers.contains(Modifiers::STATIC);
                Path::new(if is_static { Root::Statics } else { Root::This }).then(Step::Field(field))
            }
        };
        let value = |param| Poly::atom(Atom::Value(path(Holder::Param(param))));
        let (start, end) = match found.extent {
            Extent::Exclusive { start, end } => (value(start), value(end)),
            Extent::Inclusive { start, last } => (value(start), &value(last) + 1),
            Extent::Counted { start, length } => (value(start), &value(start) + &value(length)),
        };
        let size = &end - &start;
        let mut guard = Guard::non_negative([start.clone(), &size - i128::from(found.min_length), &-&end + MAX_END]);
        for array in &found.arrays {
            let fact = if array.is_ranged {
                Fact::MinLength(path(array.holder), end.clone())
            } else {
                Fact::NonNull(path(array.holder))
            };
            Test::Holds(fact).reduced().into_iter().for_each(|test| guard.push(test));
        }
        let written = || found.arrays.iter().filter(|array| array.is_written);
        let pairs = found.distinct.iter().map(|&(written, read)| (&found.arrays[written], &found.arrays[read]));
        // A field would go on leading to an array whose shadow is written.
        let fields = found
            .arrays
            .iter()
            .filter(|array| found.may_throw && !array.is_written && matches!(array.holder, Holder::Field(_)));
        let shadowed = fields
            .flat_map(|field| written().map(move |array| (array, field)))
            .filter(|(a, b)| method.scope.program.may_be_same_object(a.ty, b.ty));
        pairs
            .chain(shadowed)
            .for_each(|(written, read)| guard.push(Test::Distinct(path(written.holder), path(read.holder))));
        let range = Range { lo: start, hi: &end - 1 };
        Contract {
            guard,
            size,
            written: written()
                .map(|array| Written { array: path(array.holder), range: Some(range.clone()), has_rows: false })
                .collect(),
            needs_exact_class: found.needs_exact_class,
            may_throw: found.may_throw,
            loops_end: found.loops_end,
            overlapping: found.overlapping.clone(),
        }
    }

    /// Whether the task runs on shadows of the written arrays, and copies back what it changed only once it has succeeded.
    pub fn needs_shadows(&self, method: &Method) -> bool {
        self.may_throw && !method.scope.is_relaxed
    }

    /// The contract, if the method's entry can test it and keep its exceptions exact.
    pub(super) fn for_entry(self, method: &Method) -> Option<Contract> {
        let scope = &method.scope;
        let is_parameter =
            |written: &Written| matches!(written.array.root, Root::Local(_)) && written.array.steps().is_empty();
        let can_shadow = || self.written.iter().all(is_parameter) && !may_tell_shadows(method);
        (scope.can_test(&self.guard) && scope.can_compute(&self.size) && (!self.needs_shadows(method) || can_shadow()))
            .then_some(self)
    }
}

/// Whether the method may return, store or compare an array.
fn may_tell_shadows(method: &Method) -> bool {
    let program = method.scope.program;
    let may_be_array = |ty: Type| {
        ty.dims > 0 || ty == Type::UNKNOWN || ty.class().is_some_and(|it| program.is_jdk_class(it, "java.lang.Object"))
    };
    let (mut methods, mut next) = (vec![method.id], 0);
    while let Some(&each) = methods.get(next) {
        next += 1;
        let Body::Source(file, decl) = program.method(each).body else { continue };
        let view = View::of(program, file);
        let is_array =
            |expr| view.typed.type_of(expr).dims > 0 && !matches!(view.typed.meaning(expr), Meaning::Type(_));
        let tells = |node| matches!(node, Node::Expr(expr) if is_array(expr) && !stays_an_array(view, expr));
        if next > MAX_HELPERS || view.holds(Node::Method(decl), tells) {
            return true;
        }
        let called = view.unit[decl].body.into_iter().flat_map(|body| calls_in(view, Node::Stmt(body)));
        for target in called.flat_map(|call| targets(program, view, call)) {
            methods.extend((!methods.contains(&target)).then_some(target));
        }
    }
    may_be_array(program.method(method.id).result)
}

/// Whether the array is only read or written there, or goes to a local or parameter with as many dimensions.
fn stays_an_array(view: View, array: ExprId) -> bool {
    let dims = view.typed.type_of(array).dims;
    let is_array = |expr| view.typed.type_of(expr).dims == dims;
    let parent = match view.unit[array].parent {
        Some(Node::Expr(parent)) => parent,
        Some(Node::Stmt(stmt)) => {
            let is_widened = |&var: &VarId| view.unit[var].init == Some(array) && view.typed.var_type(var).dims != dims;
            return match &view.unit[stmt].kind {
                StmtKind::Local(vars) => !vars.iter().any(is_widened),
                &StmtKind::ForEach { var, .. } => view.typed.var_type(var).dims + 1 == dims,
                StmtKind::Return(_) => matches!(view.frame(Node::Stmt(stmt)), Node::Method(method)
                    if view.program.method(view.typed.method(method)).result.dims == dims),
                kind => matches!(kind, StmtKind::Expr(_)),
            };
        }
        _ => return false,
    };
    match &view.unit[parent].kind {
        ExprKind::Index { .. } | ExprKind::Field { .. } => true,
        ExprKind::Parenthesised(_) | ExprKind::Conditional { .. } | ExprKind::Cast { .. } => is_array(parent),
        &ExprKind::Assign { target, .. } => view.local(target).is_some() && is_array(target),
        &ExprKind::Binary { op: BinaryOp::Eq | BinaryOp::Ne, left, right } => {
            [left, right].into_iter().any(|it| view.text(view.unit[it].span) == "null")
        }
        ExprKind::Call(call) => view.typed.callees(parent).iter().all(|callee| {
            let info = view.program.method(callee.method);
            let is_copy =
                view.program.is_jdk_class(callee.method.class, "java.lang.System") && info.name == "arraycopy";
            match call.args.iter().position(|&arg| arg == array) {
                Some(at) => is_copy || (!info.is_varargs && info.params.get(at).is_some_and(|ty| ty.dims == dims)),
                None => info.name == "clone",
            }
        }),
        _ => false,
    }
}
