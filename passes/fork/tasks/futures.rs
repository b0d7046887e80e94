//! Writes a run so that its parts are forked first and joined where they stood.

use super::grouping::{Part, Run};
use crate::dependence::tasks::branches::Branches;
use crate::dependence::tasks::operands::Operand;
use crate::flow::block::{captured, declared};
use crate::guard::scope::Scope;
use crate::passes::plan::Plan;
use crate::print::declarations::{type_for_copy, type_of};
use crate::print::{Code, Overrides, code, java};
use crate::resolve::Type;
use crate::source::Span;
use crate::syntax::{ExprKind, Node, StmtId, StmtKind, VarId};

pub type Patches = Vec<(Span, Code)>;

pub struct Futures<'a, 'e, 'p> {
    pub plan: &'a Plan<'e, 'p>,
    /// The variable that holds the running task.
    pub task: &'a str,
    /// The changes to code that runs on the task of this name.
    pub on_task: &'a dyn Fn(&str) -> Patches,
}

/// The locals that a lambda takes from around it.
#[derive(Default)]
pub struct Captures {
    /// Final copies of those that are reassigned, to stand before the lambda.
    pub copies: Vec<Code>,
    /// The lambda's own variables for those that it assigns.
    own: Vec<Code>,
    pub renames: Vec<(VarId, Code)>,
}

impl Futures<'_, '_, '_> {
    /// `guard` is tested once the task wants to split. `in_place` changes the code only where it runs in order.
    pub fn run(&self, scope: &Scope, run: &Run, guard: Option<Code>, mut in_place: Patches) -> Code {
        let (mut declarations, mut forks) = (Vec::new(), Vec::new());
        for (part, _) in &run.parts {
            let name = self.plan.names.fresh("part");
            declarations.push(java!($(self.plan.names.runtime("Task")) $(&name) = null;));
            let (fork, joins) = match part {
                Part::Operand(_, operand, ty) => self.operand(&name, operand, ty),
                &Part::Statements(first, last) => self.statements(scope, &name, &run.stmts[first..=last]),
            };
            forks.push(fork);
            in_place.extend(joins);
        }
        forks.reverse();
        let in_order =
            Code::original(run.span(self.plan.view)).with(Overrides { patches: in_place, ..Overrides::default() });
        java! {
            $(Code::lines(declarations))
            if ($(self.splits(guard))) {
                $(Code::lines(forks))
            }
            $in_order
        }
    }

    /// A loop whose recursive calls are put off, and gathered in order.
    pub fn branches(&self, scope: &Scope, branches: &Branches, guard: Option<Code>) -> Code {
        let (plan, task, unit) = (self.plan, self.task, self.plan.view.unit);
        let (defers, value) = (&plan.names.fresh("defers"), &plan.names.fresh("value"));
        let (tail, deferred) = (branches.tail_span(plan.view), unit[branches.deferred].span);
        let patched = |span, place, code| {
            Code::original(span).with(Overrides { patches: vec![(place, code)], ..Overrides::default() })
        };
        let cast = java!((($(scope.spell(plan.view.typed.type_of(branches.deferred)))) $value));
        let gather = &java! {
            for ($(scope.jdk_type("Object")) $value : $task.collect()) {
                $(patched(tail, deferred, cast))
            }
        };
        let captures = self.captures(&[Node::Expr(branches.deferred)]);
        let choice = java! {
            if ($defers) {
                $(Code::lines(captures.copies))
                $defers = $task.defer($(self.lambda(Code::original(deferred), captures.renames)));
                if (!$defers) {
                    $gather
                }
            } else {
                $(Code::original(tail))
            }
        };
        let is_in_list = matches!(unit[branches.tail[0]].parent, Some(Node::Stmt(parent)) if matches!(unit[parent].kind, StmtKind::Block(_)));
        java! {
            boolean $defers = $(self.splits(guard));
            $(patched(unit[branches.whole].span, tail, if is_in_list { choice } else { choice.block() }))
            if ($defers) {
                $gather
            }
        }
    }

    fn splits(&self, guard: Option<Code>) -> Code {
        Code::join([code![self.task, ".splits()"]].into_iter().chain(guard), &code![" && "])
    }

    pub fn captures(&self, nodes: &[Node]) -> Captures {
        let (plan, view) = (self.plan, self.plan.view);
        let mut captures = Captures::default();
        for (var, is_assigned) in captured(view, nodes).into_iter().filter(|each| view.is_reassigned(each.0)) {
            let ty = type_for_copy(plan.view, var);
            let mut name = plan.names.fresh(&view.unit[var].name);
            captures.copies.push(java!(final $(&ty) $(&name) = $var;));
            if is_assigned {
                let copy = std::mem::replace(&mut name, plan.names.fresh(&view.unit[var].name));
                captures.own.push(java!($ty $(&name) = $copy;));
            }
            captures.renames.push((var, code![name]));
        }
        captures
    }

    /// A lambda with this body, which runs on a task of its own.
    pub fn lambda(&self, body: Code, renames: Vec<(VarId, Code)>) -> Code {
        let child = self.plan.names.fresh("child");
        code![&child, " -> ", body.with(Overrides { renames, patches: (self.on_task)(&child) })]
    }

    fn operand(&self, part: &str, operand: &Operand, ty: &Code) -> (Code, Patches) {
        let unit = self.plan.view.unit;
        let (span, captures) = (unit[operand.expr].span, self.captures(&[Node::Expr(operand.expr)]));
        let mut fork = self.fork(part, captures.copies, self.lambda(Code::original(span), captures.renames));
        for &(condition, holds) in operand.conditions.iter().rev() {
            let condition = Code::original(unit[unit.bare(condition)].span);
            fork = code!["if (", if holds { condition } else { code!["!(", condition, ")"] }, ") ", fork.block()];
        }
        let value = result(part, self.plan.view.typed.type_of(operand.expr), ty, None);
        let joined = code![self.task, ".join(", part, ") ? ", value, " : ", Code::original(span)];
        let stands_alone = match unit[operand.expr].parent {
            Some(Node::Expr(parent)) => {
                matches!(unit[parent].kind, ExprKind::Assign { .. } | ExprKind::Parenthesised(_))
            }
            _ => true,
        };
        (fork, vec![(span, if stands_alone { joined } else { code!["(", joined, ")"] })])
    }

    fn statements(&self, scope: &Scope, part: &str, stmts: &[StmtId]) -> (Code, Patches) {
        let (plan, view) = (self.plan, self.plan.view);
        let nodes: Vec<Node> = stmts.iter().map(|&stmt| Node::Stmt(stmt)).collect();
        let span = view.unit[stmts[0]].span.to(view.unit[stmts[stmts.len() - 1]].span);
        let declared = declared(view, stmts);
        let assigned: Vec<VarId> =
            captured(view, &nodes).into_iter().filter(|each| each.1).map(|each| each.0).collect();
        let handed_back = [declared.as_slice(), &assigned].concat();

        let Captures { copies, own, mut renames } = self.captures(&nodes);
        renames.extend(declared.iter().map(|&var| (var, code![plan.names.fresh(&view.unit[var].name)])));
        let values = Code::join(handed_back.iter().map(|&var| code![var]), &code![", "]);
        let returned = if values.is_empty() {
            code!["null"]
        } else {
            code!["new ", scope.jdk_type("Object").unwrap_or_default(), "[] {", values, "}"]
        };
        let body = Code::lines([Code::lines(own), Code::original(span), code!["return ", returned, ";"]]);
        let fork = self.fork(part, copies, self.lambda(body.block(), renames));

        let value = |var: VarId| {
            let position = handed_back.iter().position(|&each| each == var);
            result(part, view.typed.var_type(var), &type_of(plan.view, var), position)
        };
        let assignments = Code::lines(assigned.iter().map(|&var| code![var, " = ", value(var), ";"]));
        let joins = code![self.task, ".join(", part, ")"];
        if declared.is_empty() {
            let in_place = Code::original(span).block();
            let joined = match assignments.is_empty() {
                true => code!["if (!", joins, ") ", in_place],
                false => code!["if (", joins, ") ", assignments.block(), " else ", in_place],
            };
            return (fork, vec![(span, joined)]);
        }
        let has_run = plan.names.fresh("hasRun");
        let mut patches = Patches::new();
        let mut lines = vec![code!["final boolean ", &has_run, " = ", joins, ";"]];
        for &stmt in stmts {
            let StmtKind::Local(vars) = &view.unit[stmt].kind else {
                lines.push(code!["if (!", &has_run, ") ", Code::original(view.unit[stmt].span).block()]);
                continue;
            };
            let init = view.unit[vars[0]].init.map(|init| view.unit[init].span);
            patches.extend(
                init.map(|init| (init, code![&has_run, " ? ", value(vars[0]), " : (", Code::original(init), ")"])),
            );
            lines.push(Code::original(view.unit[stmt].span));
        }
        lines.extend((!assignments.is_empty()).then(|| code!["if (", &has_run, ") ", assignments.block()]));
        patches.push((span, Code::lines(lines)));
        (fork, patches)
    }

    fn fork(&self, part: &str, copies: Vec<Code>, lambda: Code) -> Code {
        Code::lines([Code::lines(copies), code![part, " = ", self.task, ".fork(", lambda, ");"]])
    }
}

/// What a part returned, or one of the values that it handed back.
fn result(part: &str, ty: Type, spelled: &Code, position: Option<usize>) -> Code {
    let position = position.map(|at| at.to_string()).unwrap_or_default();
    match ty.primitive() {
        Some(_) => code!["(", spelled, ") ", part, ".result(", position, ")"],
        None => code![part, ".<", spelled, ">result(", position, ")"],
    }
}
