//! Open calls in forked statements and recursion.

use super::legality::{Permit, Traits};
use super::method::Method;
use crate::arith::path::{Path, Root};
use crate::dependence::open;
use crate::dependence::statements::Step;
use crate::effects::exported::can_be_asked;
use crate::effects::summary::{OpenCall, Summary};
use crate::effects::{Piece, Speculation};
use crate::guard::FileContext;
use crate::guard::Guard;
use crate::guard::Refusal;
use crate::guard::question::Limits;
use crate::guard::scope::Scope;
use crate::resolve::{Dispatch, MethodId};
use crate::syntax::{ExprId, Modifiers, Node};

/// Open calls that only read and end. What they throw is thrown in its place, like anything else in a recursion.
pub const MAY_THROW: Limits = Limits::PURE.union(Limits::FINITE);

/// Whether a call that unseen code may answer counts as costly: its receiver is marked `@Open`, or nothing is priced
/// and there is no body to judge by.
pub fn is_worth_asking(cx: &FileContext, call: ExprId) -> bool {
    let [callee] = cx.view.typed.callees(call) else { return false };
    if callee.dispatch != Dispatch::Virtual || !can_be_asked(cx.program, callee.method) {
        return false;
    }
    let is_marked = || {
        let scope = cx.scope(vec![Node::Expr(call)]);
        let summaries = cx.effects.of_pieces(cx.view.file, &[Piece::Expr(call)], Speculation::None);
        summaries.iter().flat_map(|summary| &summary.open_calls).any(|open| open::is_marked(&scope, open))
    };
    let is_abstract = cx.program.method(callee.method).modifiers.contains(Modifiers::ABSTRACT);
    (is_abstract && !cx.options.cost_model) || (cx.marks.has_open() && is_marked())
}

/// Where nothing throws, lets the calls of each side write what the other side leaves alone, and take any time.
pub fn let_write(scope: &Scope, sides: [&[&Step]; 2], permit: &mut Permit) -> Result<(), Refusal> {
    let mut steps = sides.into_iter().flatten();
    let quiet = steps.try_fold(Guard::default(), |guard, step| Some(guard.and(step.no_throw.clone().ok()?)));
    let Some(quiet) = quiet.filter(|_| permit.guard.has_questions()) else { return Ok(()) };
    let [first, second] = sides.map(|steps| {
        let mut all = Summary::default();
        steps.iter().for_each(|step| all.merge(&step.summary));
        all
    });
    permit.guard.tests.retain(|test| test.question().is_none());
    permit.guard.add(quiet.and(open::apart(scope, &first, &second, Limits::SAFE)?));
    permit.traits = Traits { writes: true, writes_visibly: true, may_not_end: false };
    Ok(())
}

/// The guard, for the entry of a recursive method, on the open calls of all its levels.
pub fn throughout(method: &Method, limits: Limits) -> Option<Guard> {
    let summary = method.scope.effects.of_method(method.id);
    // Behind an open call of the method itself, there are levels that the summary does not show.
    summary.open_calls.iter().all(|call| call.method != method.id).then(|| on_entry(method, &summary, limits))?
}

/// The same for a method that only reads, apart from the calls that a test of the receiver's class settles.
pub fn beside_own(method: &Method) -> Option<Guard> {
    let mut summary = Summary::clone(&method.scope.effects.of_method(method.id));
    summary.open_calls.retain(|call| call.method != method.id && !is_on_this(call));
    // One level's arguments say nothing of the others'.
    summary.open_calls.iter_mut().for_each(|call| call.args.clear());
    on_entry(method, &summary, MAY_THROW)
}

/// Whether each level of an overridable recursion makes the call on the same object.
pub fn is_handed_down(summary: &Summary, method: MethodId, call: &OpenCall) -> bool {
    let Some(root) = call.receiver.definite().filter(|path| path.without_ranges() == **path).map(|path| path.root)
    else {
        return false;
    };
    let keeps_root = |own: &OpenCall| match root {
        Root::This => is_on_this(own),
        Root::Param(n) => {
            own.args.get(usize::from(n)).is_some_and(|arg| arg.reference().definite() == Some(&Path::new(root)))
        }
        _ => root == Root::Statics,
    };
    !is_on_this(call) && summary.open_calls.iter().filter(|own| own.method == method).all(keeps_root)
}

fn on_entry(method: &Method, summary: &Summary, limits: Limits) -> Option<Guard> {
    open::throughout(&method.scope, summary, &method.scope.view.unit[method.decl].params, limits).ok()
}

fn is_on_this(call: &OpenCall) -> bool {
    call.runs_in.is_none() && call.receiver.definite() == Some(&Path::new(Root::This))
}
