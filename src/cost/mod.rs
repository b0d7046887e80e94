//! The cost model's constants, and the kinds of loop body that it tells apart.
//!
//! Work is counted in simple operations, of about 0.3 ns each. `docs/benchmarks.md` gives the measurements.

pub mod fork;
pub mod fusion;
pub mod plausible;
pub mod size;
pub mod stage;

use crate::arith::poly::Atom;
use crate::effects::summary::{Cost, Part};
use crate::flow::view::View;
use crate::nest::Loop;
use crate::syntax::{BinaryOp, ExprKind, Node, Primitive, StmtKind};

/// HotSpot does not compile a method of 8,000 bytes. Sizes are estimates, hence the margin.
pub const JIT_METHOD_BYTES: usize = 7_500;
/// javac refuses a method of 65,536 bytes.
pub const JVM_METHOD_BYTES: usize = 40_000;
/// About what one test of a guard compiles to.
pub const TEST_BYTES: usize = 14;
/// About what the calls around a forked loop compile to.
pub const FORK_BYTES: usize = 90;

/// A call is worth moving from this cost on.
pub const COSTLY_CALL: i128 = 40;

/// A call is worth a task of its own only from this cost on.
pub const COSTLY_TASK: i128 = 200;

/// An iteration that costs this much may allocate enough to exhaust the heap, and is not slowed by a copy of its result.
pub const ROOMY_BODY: i128 = 10_000;

/// Fusion saves memory traffic and loop overhead, which vanish beside a body that costs more than this.
pub const HEAVY_BODY: i128 = 60;
/// Where fusion stops the JIT from vectorising a loop, it pays only once the arrays have outgrown the caches.
pub const UNCACHED_ELEMENTS: i128 = 4_000_000;

/// The least work for which a loop asks the run-time support whether to fork.
pub const FORK_WORK: i128 = 100_000;
/// Statements whose work is only guessed are timed from this fraction of it on.
pub const GUESS_MARGIN: i128 = 10;
/// Where a call does next to nothing itself, a task goes this many levels down, and then runs the plain method.
pub const LEVELS_OF_PAIRS: u8 = 8;
/// The same where the calls are made in a loop, so that a level is wider.
pub const LEVELS_OF_LOOPS: u8 = 3;
/// A vectorised loop is bound by memory, and each of its iterations counts as one operation against this.
pub const FORK_VECTOR_ELEMENTS: i128 = 500_000;
/// A loop must do this many times the work of its guard's scans and of the copies that it keeps for a replay.
pub const WORK_PER_OVERHEAD: i128 = 3;
/// What handing over one term of an ordered sum and adding it costs.
pub const FOLD_TERM: i128 = 10;
/// What marking an element of a work array as written costs.
pub const MARKED_STORE: i128 = 3;
/// What keeping the old value of an element costs.
pub const NOTED_STORE: i128 = 12;
/// What an element of a thread's own array costs, to make and to merge.
pub const OWN_ELEMENT: i128 = 2;
/// What keeping the old value of a field costs.
pub const SAVED_FIELD: i128 = 40;

/// Functions of `Math` that the JIT computes one element at a time.
const SCALAR_FUNCTIONS: [&str; 18] = [
    "exp", "expm1", "log", "log10", "log1p", "pow", "cbrt", "hypot", "sin", "cos", "tan", "asin", "acos", "atan",
    "atan2", "sinh", "cosh", "tanh",
];

pub fn is_costly(cost: &Cost) -> bool {
    cost.operations.as_constant().is_none_or(|operations| operations >= COSTLY_CALL)
}

/// The cost of one iteration, where the body holds no loop and no costly call.
pub fn light_cost(each: &Loop) -> Option<i128> {
    each.summary.cost.operations.as_constant().filter(|&cost| cost <= HEAVY_BODY && each.summary.endless().is_none())
}

/// Whether the loop adds up floating-point values, which the JIT must do one at a time.
pub fn has_floating_chain(view: View, each: &Loop) -> bool {
    let is_floating =
        |&var: &_| matches!(view.typed.var_type(var).primitive(), Some(Primitive::Float | Primitive::Double));
    view.assigned_in(Node::Stmt(each.shape.body)).iter().any(is_floating)
}

/// Whether the JIT is likely to turn the loop into vector instructions.
pub fn is_vectorisable(view: View, each: &Loop) -> bool {
    let mut is_straight = true;
    view.walk_executed(Node::Stmt(each.shape.body), &mut |node| {
        is_straight &= match node {
            Node::Stmt(stmt) => {
                matches!(view.unit[stmt].kind, StmtKind::Block(_) | StmtKind::Expr(_) | StmtKind::Local(_))
            }
            Node::Expr(expr) => match &view.unit[expr].kind {
                ExprKind::Conditional { .. } | ExprKind::New(_) | ExprKind::NewArray { .. } | ExprKind::Switch(_) => {
                    false
                }
                ExprKind::Call(call) => !SCALAR_FUNCTIONS.contains(&call.name.as_str()),
                ExprKind::Binary { op, .. } | ExprKind::Assign { op: Some(op), .. } => {
                    let is_floating =
                        matches!(view.typed.type_of(expr).primitive(), Some(Primitive::Float | Primitive::Double));
                    *op < BinaryOp::And && *op != BinaryOp::Rem && (*op != BinaryOp::Div || is_floating)
                }
                _ => true,
            },
            _ => false,
        };
    });
    let is_contiguous = |part: &Part| match part {
        Part::Elements(ty, Some(range))
            if range.is_point() && ty.element().is_some_and(|element| element.primitive().is_some()) =>
        {
            range.lo.linear_in(&each.space.index).is_some_and(|(factor, rest)| {
                matches!(factor.as_constant(), Some(0 | 1)) && !rest.mentions(&Atom::is_index)
            })
        }
        Part::Elements(_, Some(range)) => !range.mentions(&Atom::is_index),
        Part::Field(_) => true,
        _ => false,
    };
    is_straight
        && each.space.step == 1
        && each.summary.cost.operations.as_constant().is_some_and(|cost| cost < COSTLY_CALL)
        && each
            .summary
            .accesses
            .iter()
            .all(|access| is_contiguous(&access.part) && !(access.is_write && matches!(access.part, Part::Field(_))))
        && !has_floating_chain(view, each)
}
