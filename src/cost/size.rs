//! About how much bytecode a method has.

use crate::flow::view::View;
use crate::syntax::{BinaryOp, ExprKind, Member, MethodKind, Modifiers, Node, StmtId, StmtKind, Switch, Try};

/// Roughly the bytes of bytecode that the code compiles to. A lambda's body is a method of its own.
pub fn size(view: View, node: Node) -> usize {
    let mut bytes = 0_usize;
    view.unit.walk(node, &mut |each| {
        bytes = bytes.saturating_add(own_size(view, each));
        each == node || !matches!(each, Node::Class(_)) && !view.is_lambda(each)
    });
    bytes
}

/// The frames that end up in one method with this one. All of a class's static initialisers make one, and its instance
/// initialisers go into every constructor.
pub fn compiled_together(view: View, frame: Node) -> Vec<Node> {
    let unit = view.unit;
    let Some(Node::Class(class)) = unit.parent(frame) else { return vec![frame] };
    let initialisers = unit[class].members.iter().filter_map(|member| match *member {
        Member::Field(field) => {
            let modifiers = view.program.field(view.typed.field(field)).modifiers;
            Some((Node::Field(field), modifiers.contains(Modifiers::STATIC)))
        }
        Member::Initialiser { is_static, body } => Some((Node::Stmt(body), is_static)),
        Member::Method(method) if unit[method].kind != MethodKind::Method => Some((Node::Method(method), false)),
        _ => None,
    });
    match initialisers.clone().find(|each| each.0 == frame) {
        Some((_, is_static)) => initialisers.filter(|each| each.1 == is_static).map(|each| each.0).collect(),
        None => vec![frame],
    }
}

/// More than once for a `finally` block.
pub fn times_compiled(view: View, node: Node) -> usize {
    let Some(Node::Stmt(parent)) = view.unit.parent(node) else { return 1 };
    match &view.unit[parent].kind {
        StmtKind::Try(attempt) if attempt.finally.map(Node::Stmt) == Some(node) => exits(view, attempt),
        _ => 1,
    }
}

/// The ways out of a `try` block and its handlers, a throw included. javac repeats the clean-up for each.
fn exits(view: View, attempt: &Try) -> usize {
    let blocks = std::iter::once(attempt.body).chain(attempt.catches.iter().map(|catch| catch.body));
    1 + blocks.map(|block| 1 + view.jumps_out_of(Node::Stmt(block)).len()).sum::<usize>()
}

/// Beside that of its children, counted once.
fn own_size(view: View, node: Node) -> usize {
    match node {
        Node::Expr(expr) => match &view.unit[expr].kind {
            ExprKind::Parenthesised(_) => 0,
            ExprKind::Name(_) if view.local(expr).is_some() => 2,
            ExprKind::Name(_) | ExprKind::Call(_) | ExprKind::Conditional { .. } => 4,
            ExprKind::New(_) | ExprKind::Lambda { .. } | ExprKind::MethodRef { .. } => 7,
            ExprKind::Field { .. } => 3,
            ExprKind::ArrayInit(items) => 4 + 4 * items.len(),
            ExprKind::Switch(switch) => table_size(view, switch),
            ExprKind::Binary { op: BinaryOp::Add, .. } if view.typed.type_of(expr).is_reference() => 8,
            _ => 2,
        },
        Node::Stmt(stmt) => statement_size(view, stmt),
        _ => 2,
    }
}

fn statement_size(view: View, stmt: StmtId) -> usize {
    match &view.unit[stmt].kind {
        StmtKind::ForEach { .. } => 24,
        StmtKind::Assert { .. } | StmtKind::Synchronized { .. } => 18,
        StmtKind::Switch(switch) => table_size(view, switch),
        StmtKind::Try(attempt) => {
            let finally = attempt.finally.map_or(0, |block| size(view, Node::Stmt(block)));
            let exits = exits(view, attempt);
            finally.saturating_mul(exits - 1).saturating_add(12 * exits * (1 + attempt.resources.len()))
        }
        _ => 2,
    }
}

fn table_size(view: View, switch: &Switch) -> usize {
    let each = if view.typed.type_of(switch.subject).is_reference() { 28 } else { 12 };
    16 + each * switch.arms.iter().map(|arm| arm.constants.len() + arm.patterns.len()).sum::<usize>()
}
