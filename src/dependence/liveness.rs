//! Whether a local's value can still be read.

use crate::effects::counters::is_plain_assignment;
use crate::effects::locals::View;
use crate::source::Span;
use crate::syntax::{BinaryOp, ExprId, ExprKind, Node, StmtId, StmtKind, VarId};

/// Past these a value is taken to be read, so that a question costs the same in a method of any size.
const MAX_MENTIONS: usize = 256;
const MAX_LATER_STATEMENTS: usize = 48;

/// What a piece of code does first with a variable.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FirstUse {
    /// On some path it reads the value that the variable came with.
    Reads,
    /// Every path to its end assigns the variable before any read.
    Overwrites,
    Neither,
}

pub fn first_use(view: View, node: Node, var: VarId) -> FirstUse {
    let mentions = view.uses_in(var, view.unit.span(node)).len();
    match node {
        Node::Stmt(stmt) if is_jump(view, stmt) && mentions == 0 => FirstUse::Overwrites,
        _ if mentions == 0 => FirstUse::Neither,
        _ if mentions > MAX_MENTIONS => FirstUse::Reads,
        Node::Stmt(stmt) => in_statement(view, stmt, var),
        Node::Expr(expr) => in_expression(view, expr, var),
        _ => FirstUse::Reads,
    }
}

/// Whether the value that the variable has after this statement may be read.
pub fn is_live_after(view: View, stmt: StmtId, var: VarId) -> bool {
    let unit = view.unit;
    let reads = |node| first_use(view, node, var) == FirstUse::Reads;
    let is_try = |node: Node| matches!(node, Node::Stmt(stmt) if matches!(unit[stmt].kind, StmtKind::Try(_)));
    // A jump or a throw may pass over an assignment, so that it no longer shields what lies beyond the block.
    let mut may_skip = unit.ancestors(Node::Stmt(stmt)).any(is_try);
    let mut inner = Node::Stmt(stmt);
    for outer in unit.ancestors(inner) {
        let Node::Stmt(parent) = outer else {
            if matches!(outer, Node::Expr(expr) if matches!(unit[expr].kind, ExprKind::Lambda { .. }))
                || !matches!(outer, Node::Expr(_))
            {
                return false;
            }
            return true;
        };
        let later = || children(view, outer).into_iter().skip_while(|&child| child != inner).skip(1);
        match unit[parent].kind {
            StmtKind::Block(ref stmts) => {
                let rest = &stmts[stmts.partition_point(|&each| unit[each].span.start < unit.span(inner).end)..];
                for (distance, next) in rest.iter().map(|&next| Node::Stmt(next)).enumerate() {
                    if distance == MAX_LATER_STATEMENTS {
                        if !view.uses_in(var, Span::new(unit.span(next).start, unit[parent].span.end)).is_empty() {
                            return true;
                        }
                        may_skip = true;
                        break;
                    }
                    may_skip |= view.jumps_out_of(next).iter().any(|jump| jump.1.is_some());
                    match first_use(view, next, var) {
                        FirstUse::Reads => return true,
                        FirstUse::Overwrites if may_skip => break,
                        FirstUse::Overwrites => return false,
                        FirstUse::Neither => {}
                    }
                }
            }
            StmtKind::For { ref init, .. } => {
                let is_repeated = |child: &Node| !matches!(child, Node::Stmt(stmt) if init.contains(stmt));
                if children(view, outer).into_iter().filter(is_repeated).any(reads) {
                    return true;
                }
            }
            StmtKind::While { .. } | StmtKind::DoWhile { .. } | StmtKind::ForEach { .. }
                if children(view, outer).into_iter().any(reads) =>
            {
                return true;
            }
            StmtKind::Try(_) | StmtKind::Switch(_) if later().any(reads) => return true,
            _ => {}
        }
        if view.is_declared_in(var, unit[parent].span) {
            return false;
        }
        inner = outer;
    }
    false
}

/// The same for loops that will run as one. A statement between them counts, as it may move below them all.
pub fn is_live_after_all(view: View, loops: impl IntoIterator<Item = StmtId>, var: VarId) -> bool {
    let loops: Vec<StmtId> = loops.into_iter().collect();
    let is_read = |&at: &ExprId| view.assignment_to(at).is_none_or(|write| !is_plain_assignment(view, write));
    let is_read_between = |pair: &[StmtId]| {
        let gap = view.unit[pair[0]].span.end..view.unit[pair[1]].span.start;
        view.typed.uses(var).iter().any(|at| gap.contains(&view.unit[*at].span.start) && is_read(at))
    };
    loops.windows(2).any(is_read_between) || loops.last().is_some_and(|&last| is_live_after(view, last, var))
}

fn is_jump(view: View, stmt: StmtId) -> bool {
    matches!(
        view.unit[stmt].kind,
        StmtKind::Break(_) | StmtKind::Continue(_) | StmtKind::Return(_) | StmtKind::Throw(_) | StmtKind::Yield(_)
    )
}

fn children(view: View, node: Node) -> Vec<Node> {
    let mut all = Vec::new();
    view.unit.children(node, &mut |child| all.push(child));
    all
}

fn in_sequence(view: View, nodes: impl IntoIterator<Item = Node>, var: VarId) -> FirstUse {
    nodes
        .into_iter()
        .map(|node| first_use(view, node, var))
        .find(|&first| first != FirstUse::Neither)
        .unwrap_or(FirstUse::Neither)
}

/// `head` runs, and then any of `rest`, in any order.
fn then_perhaps(view: View, head: &[Node], rest: &[Node], var: VarId) -> FirstUse {
    match in_sequence(view, head.iter().copied(), var) {
        FirstUse::Neither if rest.iter().any(|&node| first_use(view, node, var) == FirstUse::Reads) => FirstUse::Reads,
        first => first,
    }
}

/// The first of `parts` runs, and then exactly one of the other two.
fn in_choice(view: View, parts: &[Node], var: VarId) -> FirstUse {
    let first = first_use(view, parts[0], var);
    let branches: Vec<_> = parts[1..].iter().map(|&node| first_use(view, node, var)).collect();
    match first {
        FirstUse::Neither if branches.contains(&FirstUse::Reads) => FirstUse::Reads,
        FirstUse::Neither if branches == [FirstUse::Overwrites; 2] => FirstUse::Overwrites,
        _ => first,
    }
}

fn in_statement(view: View, stmt: StmtId, var: VarId) -> FirstUse {
    if let StmtKind::Block(stmts) = &view.unit[stmt].kind {
        // Only a statement that mentions the variable matters, or a jump, which can only come last.
        let around =
            |at: &ExprId| stmts[stmts.partition_point(|&each| view.unit[each].span.end <= view.unit[*at].span.start)];
        let mut mentioning: Vec<_> = view.uses_in(var, view.unit[stmt].span).iter().map(around).collect();
        mentioning.extend(stmts.last());
        mentioning.dedup();
        return in_sequence(view, mentioning.into_iter().map(Node::Stmt), var);
    }
    let all = children(view, Node::Stmt(stmt));
    match &view.unit[stmt].kind {
        StmtKind::If { .. } => in_choice(view, &all, var),
        StmtKind::For { init, .. } => then_perhaps(view, &all[..init.len()], &all[init.len()..], var),
        StmtKind::Local(_) | StmtKind::Expr(_) | StmtKind::Return(_) | StmtKind::Throw(_) | StmtKind::Yield(_) => {
            in_sequence(view, all, var)
        }
        _ => then_perhaps(view, &[], &all, var),
    }
}

fn in_expression(view: View, expr: ExprId, var: VarId) -> FirstUse {
    let all = children(view, Node::Expr(expr));
    match view.unit[expr].kind {
        ExprKind::Name(_) => FirstUse::Reads,
        ExprKind::Assign { target, value, .. }
            if view.local(target) == Some(var) && is_plain_assignment(view, expr) =>
        {
            if first_use(view, Node::Expr(value), var) == FirstUse::Reads {
                FirstUse::Reads
            } else {
                FirstUse::Overwrites
            }
        }
        ExprKind::Conditional { .. } => in_choice(view, &all, var),
        ExprKind::Binary { op: BinaryOp::And | BinaryOp::Or, .. } | ExprKind::Switch(_) => {
            then_perhaps(view, &all[..1], &all[1..], var)
        }
        ExprKind::Lambda { .. } => FirstUse::Reads,
        _ => in_sequence(view, all, var),
    }
}
