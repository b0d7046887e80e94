//! Where the value of an expression goes next.

use super::code::Code;
use crate::library::Subject;
use crate::resolve::FieldId;
use crate::syntax::{BinaryOp, ExprId, ExprKind, Node, Pattern, StmtId, StmtKind, Switch, VarId};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sink {
    /// It is compared, locked, selected from or dropped.
    Inspected,
    /// It initialises a local or matches a pattern.
    Local(VarId),
    /// It initialises a field.
    Field(FieldId),
    /// It is assigned, and is then also the value of the assignment.
    Assigned {
        assignment: ExprId,
        target: ExprId,
    },
    Operand {
        call: ExprId,
        subject: Subject,
    },
    /// It is converted to a string.
    Printed,
    /// A `for` loop takes its elements into this variable.
    Iterated(VarId),
    Indexed(ExprId),
    /// From a method or lambda.
    Returned,
    /// It goes where it is not followed: into an array, a method reference, an exception handler.
    Lost,
}

impl Code<'_> {
    pub fn sink(self, mut expr: ExprId) -> Sink {
        loop {
            let next = match self.unit[expr].parent {
                Some(Node::Expr(parent)) => self.sink_in_expr(expr, parent),
                Some(Node::Stmt(parent)) => self.sink_in_stmt(expr, parent),
                Some(Node::Field(field)) => Ok(Sink::Field(self.typed.field(field))),
                _ => Ok(Sink::Lost),
            };
            match next {
                Ok(sink) => return sink,
                Err(outer) => expr = outer,
            }
        }
    }

    /// The sink, or else the expression that has the same value.
    fn sink_in_expr(self, expr: ExprId, parent: ExprId) -> Result<Sink, ExprId> {
        let operand = |subject| Sink::Operand { call: parent, subject };
        Ok(match &self.unit[parent].kind {
            ExprKind::Parenthesised(_) | ExprKind::Cast { .. } => return Err(parent),
            ExprKind::Conditional { condition, .. } if *condition != expr => return Err(parent),
            ExprKind::Index { array, .. } if *array == expr => Sink::Indexed(parent),
            ExprKind::Call(call) if call.target == Some(expr) => operand(Subject::Receiver),
            ExprKind::Call(_) | ExprKind::New(_) | ExprKind::ConstructorCall { .. } => {
                let position = self.args(parent).iter().position(|&arg| arg == expr);
                position.map_or(Sink::Lost, |index| operand(Subject::Argument(index)))
            }
            ExprKind::Assign { op: None, target, value } if *value == expr => {
                Sink::Assigned { assignment: parent, target: self.unit.bare(*target) }
            }
            ExprKind::Binary { op: BinaryOp::Add, .. } | ExprKind::Assign { op: Some(BinaryOp::Add), .. } => {
                Sink::Printed
            }
            ExprKind::InstanceOf { pattern: Some(pattern), .. } => match **pattern {
                Pattern::Any => Sink::Inspected,
                Pattern::Binding(var) => Sink::Local(var),
                Pattern::Record { .. } => Sink::Lost,
            },
            ExprKind::Switch(switch) => switched(switch),
            ExprKind::Lambda { .. } => Sink::Returned,
            ExprKind::ArrayInit(_) | ExprKind::MethodRef { .. } => Sink::Lost,
            ExprKind::NewArray { init, .. } if *init == Some(expr) => return Err(parent),
            _ => Sink::Inspected,
        })
    }

    fn sink_in_stmt(self, expr: ExprId, parent: StmtId) -> Result<Sink, ExprId> {
        Ok(match &self.unit[parent].kind {
            StmtKind::Local(vars) => {
                vars.iter().find(|&&var| self.unit[var].init == Some(expr)).map_or(Sink::Lost, |&var| Sink::Local(var))
            }
            StmtKind::ForEach { var, .. } => Sink::Iterated(*var),
            StmtKind::Return(_) => Sink::Returned,
            StmtKind::Yield(_) => match self.unit.jump_target(parent) {
                Some(Node::Expr(switch)) => return Err(switch),
                _ => Sink::Lost,
            },
            StmtKind::Switch(switch) => switched(switch),
            StmtKind::Throw(_) | StmtKind::Try(_) => Sink::Lost,
            StmtKind::Assert { message, .. } if *message == Some(expr) => Sink::Lost,
            _ => Sink::Inspected,
        })
    }
}

fn switched(switch: &Switch) -> Sink {
    if switch.arms.iter().all(|arm| arm.patterns.is_empty()) { Sink::Inspected } else { Sink::Lost }
}
