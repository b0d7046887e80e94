//! Loops that run as one: a single loop, or a fused chain. This is what fusion and fork share.

use super::copying::{type_for_copy, zero_of};
use super::plan::Plan;
use crate::arith::poly::Poly;
use crate::dependence::loops::Loop;
use crate::dependence::scope::Scope;
use crate::dependence::shape::Form;
use crate::dependence::space::Space;
use crate::dependence::statements::has_identifier;
use crate::effects::summary::{Access, Part};
use crate::flow::assignment::completes;
use crate::flow::induction;
use crate::flow::view::View;
use crate::print::{Code, GuardPrinter, Overrides, code, extent, inside_braces};
use crate::resolve::Type;
use crate::source::Span;
use crate::syntax::{ExprId, ExprKind, Node, StmtId, StmtKind, VarId};

pub struct Group {
    pub loops: Vec<Loop>,
    /// Covers the range of every loop.
    pub space: Space,
    /// Arrays that the loops use only at the counter, and that become a variable of the iteration.
    pub temporaries: Vec<Temporary>,
    /// When the last body throws, the other loops run to their end before the exception goes on.
    pub catches_up: bool,
    /// For each loop, the comments that would be lost with its header.
    pub comments: Vec<Vec<Span>>,
}

pub struct Temporary {
    pub array: VarId,
    pub elements: Vec<ExprId>,
}

/// What drives the loop that is written out.
#[derive(Clone)]
pub enum Driver {
    /// A counter of this name.
    Index(Code),
    /// The first loop's own enhanced `for`.
    Element,
}

impl Group {
    pub fn of(single: Loop) -> Group {
        Group {
            space: single.space.clone(),
            loops: vec![single],
            temporaries: Vec::new(),
            catches_up: false,
            comments: vec![Vec::new()],
        }
    }

    pub fn first(&self) -> &Loop {
        &self.loops[0]
    }

    /// The first loop's counter, unless another body has its own use for that name.
    pub fn own_counter(&self, scope: &Scope) -> Option<VarId> {
        let counted = self.first().shape.counted()?;
        let name = scope.view.unit[counted.var].name;
        let clashes = |each: &Loop| {
            let is_same_counter = each.shape.counted().is_some() && scope.view.unit[each.shape.var()].name == name;
            !is_same_counter && has_identifier(scope, Node::Stmt(each.shape.stmt), name)
        };
        (!counted.is_declared_here || !self.loops[1..].iter().any(clashes)).then_some(counted.var)
    }

    /// Whether the value that the loops leave in the variable may be read.
    pub fn leaves_live(&self, view: View, var: VarId) -> bool {
        self.first().flow.is_live_after_all(view, self.loops.iter().map(|each| each.shape.whole), var)
    }

    /// Whether a later loop's counter is read afterwards, and so goes on stepping beside the first one's.
    pub fn keeps_counter(&self, view: View, position: usize) -> bool {
        let shape = &self.loops[position].shape;
        let is_other = position > 0 && shape.var() != self.first().shape.var();
        is_other
            && shape.counted().is_some_and(|counted| !counted.is_declared_here && self.leaves_live(view, counted.var))
    }

    /// The declarations that start an iteration, and the changes that they bring to every body.
    pub fn scalars(&self, plan: &Plan) -> (Code, Overrides) {
        let mut overrides = Overrides::default();
        let declare = |temporary: &Temporary| {
            let element = plan.view.typed.var_type(temporary.array).element()?;
            let name = plan.names.fresh(&format!("{}Item", plan.view.unit[temporary.array].name));
            overrides.patches.extend(temporary.elements.iter().map(|&at| (plan.view.unit[at].span, code![&name])));
            Some(code![plan.program.source_name(element)?, " ", name, " = ", zero_of(element), ";"])
        };
        (Code::lines(self.temporaries.iter().filter_map(declare).collect::<Vec<_>>()), overrides)
    }

    /// One iteration of all the loops.
    pub fn iteration(&self, plan: &Plan, driver: &Driver, printer: &mut GuardPrinter) -> Code {
        let (declarations, overrides) = self.scalars(plan);
        let last = self.loops.len() - 1;
        let bodies: Vec<_> =
            (0..=last).map(|position| self.body(plan, position, position == last, driver, printer)).collect();
        Code::lines([declarations, Code::lines(bodies).with(overrides)])
    }

    /// One loop's share of an iteration. Only the last may keep its `continue` and leave its locals unbraced.
    pub fn body(
        &self,
        plan: &Plan,
        position: usize,
        is_last: bool,
        driver: &Driver,
        printer: &mut GuardPrinter,
    ) -> Code {
        let view = plan.view;
        let each = &self.loops[position];
        let shape = &each.shape;
        let keeps_counter = self.keeps_counter(view, position);
        let mut overrides = Overrides::default();
        let binding = match (shape.form, driver) {
            (Form::Each { var, iterable }, Driver::Index(index)) => {
                // A local is in scope in its own initialiser, where it would hide a field of its name.
                let (source, name) = (Node::Expr(iterable), view.unit[var].name);
                if has_identifier(&plan.scope(vec![source]), source, name) {
                    overrides.renames.push((var, code![plan.names.fresh(&name)]));
                }
                bind_element(plan, var, iterable, index)
            }
            (Form::Counted(counted), Driver::Index(index)) if !keeps_counter => {
                overrides.renames.extend((!index.is_local(counted.var)).then(|| (counted.var, index.clone())));
                Code::default()
            }
            (Form::Each { var, .. }, Driver::Element) if position > 0 => {
                overrides.renames.push((var, code![self.first().shape.var()]));
                Code::default()
            }
            _ => Code::default(),
        };
        let span = if self.loops.len() > 1 { without_step(view, each) } else { inside_braces(view, shape.body) };
        let mut body = if self.temporaries.is_empty() { code![span] } else { Code::original(span) };
        let declares = !binding.is_empty() || view.statements(shape.body).iter().any(|&stmt| may_declare(view, stmt));
        body = Code::lines([binding, body]);

        let is_plain = |&jump: &StmtId| matches!(view.unit[jump].kind, StmtKind::Continue(None));
        let condition = self.condition(each, driver, printer);
        let may_continue = is_last && !keeps_counter && shape.continues.iter().all(is_plain);
        if !shape.continues.is_empty() && !may_continue {
            let label = plan.names.fresh("body");
            overrides
                .patches
                .extend(shape.continues.iter().map(|&jump| (view.unit[jump].span, code!["break ", &label, ";"])));
            body = code![label, ": ", body.block()];
        } else if !is_last && !completes(view, shape.body) {
            body = code!["if (true) ", body.block()];
        } else if declares && !is_last && condition.is_none() {
            body = body.block();
        }
        if let Some(counted) = shape.counted().filter(|_| keeps_counter) {
            body =
                Code::lines([body, code![Code::original(view.unit[counted.counter.step.at].span).unanchored(), ";"]]);
        }
        if let Some(condition) = condition {
            body = code!["if (", condition, ") ", body.block()];
        }
        let comments = self.comments[position].iter().map(|&comment| Code::original(comment));
        Code::lines(comments.chain([body.with(overrides)]))
    }

    /// When the loop takes part, if its range is shorter than the group's.
    fn condition(&self, each: &Loop, driver: &Driver, printer: &mut GuardPrinter) -> Option<Code> {
        let Driver::Index(index) = driver else { return None };
        let is_shorter = |own: &Poly, all: &Poly| (own - all).as_constant().is_some_and(|difference| difference != 0);
        let mut tests = Vec::new();
        if is_shorter(&each.space.first, &self.space.first) {
            tests.push(code![index, if self.space.step > 0 { " >= " } else { " <= " }, printer.int(&each.space.first)]);
        }
        if is_shorter(&each.space.limit, &self.space.limit) {
            tests.push(within_limit(index, &each.space, printer));
        }
        (!tests.is_empty()).then(|| Code::join(tests, &code![" && "]))
    }

    /// What the header of a loop over `index` does after each iteration.
    pub fn update(&self, view: View, index: &Code) -> Code {
        let shape = &self.first().shape;
        match (self.loops.len(), shape.counted(), induction::parts(view, shape.stmt)) {
            (1, Some(counted), Some(parts)) => {
                let updates = parts.update.iter().map(|&update| Code::original(view.unit[update].span).unanchored());
                let renames = Vec::from_iter((!index.is_local(counted.var)).then(|| (counted.var, index.clone())));
                Code::join(updates, &code![", "]).with(Overrides { renames, ..Overrides::default() })
            }
            _ => match self.space.step {
                1 => code![index, "++"],
                -1 => code![index, "--"],
                step => code![index, if step > 0 { " += " } else { " -= " }, step.unsigned_abs().to_string()],
            },
        }
    }
}

/// That the counter has not passed the limit.
pub fn within_limit(index: &Code, space: &Space, printer: &mut GuardPrinter) -> Code {
    let beyond = &space.limit + space.direction();
    match (space.step > 0, beyond.constant_term().abs() <= space.limit.constant_term().abs()) {
        (true, true) => code![index, " < ", printer.int(&beyond)],
        (true, false) => code![index, " <= ", printer.int(&space.limit)],
        (false, true) => code![index, " > ", printer.int(&beyond)],
        (false, false) => code![index, " >= ", printer.int(&space.limit)],
    }
}

/// Whether the counter steps last: in the header, or as the body's last statement.
pub fn steps_last(view: View, each: &Loop) -> bool {
    let Some(counted) = each.shape.counted() else { return true };
    let at = counted.counter.step.at;
    let update = induction::parts(view, each.shape.stmt).map_or(&[][..], |parts| parts.update);
    update == [at] || (update.is_empty() && trailing_step(view, each).is_some())
}

fn trailing_step(view: View, each: &Loop) -> Option<StmtId> {
    let (at, last) = (each.shape.counted()?.counter.step.at, *view.statements(each.shape.body).last()?);
    matches!(view.unit[last].kind, StmtKind::Expr(expr) if expr == at).then_some(last)
}

/// The inside of the body, up to a last statement that only steps the counter.
fn without_step(view: View, each: &Loop) -> Span {
    let inside = inside_braces(view, each.shape.body);
    let Some(step) = trailing_step(view, each) else { return inside };
    let stmts = view.statements(each.shape.body);
    let before = stmts.len().checked_sub(2).map(|position| stmts[position]);
    Span::new(
        inside.start,
        before.map_or(inside.start, |before| {
            extent(view, before, view.unit[before].span.start, view.unit[step].span.start).end
        }),
    )
}

/// A declaration, or a statement that may leave a pattern variable in scope.
fn may_declare(view: View, stmt: StmtId) -> bool {
    let binds = |node| matches!(node, Node::Expr(expr) if matches!(view.unit[expr].kind, ExprKind::InstanceOf { pattern: Some(_), .. }));
    matches!(view.unit[stmt].kind, StmtKind::Local(_)) || view.holds(Node::Stmt(stmt), binds)
}

fn bind_element(plan: &Plan, var: VarId, iterable: ExprId, index: &Code) -> Code {
    let view = plan.view;
    let access =
        if view.typed.type_of(iterable).dims > 0 { code!["[", index, "]"] } else { code![".get(", index, ")"] };
    let modifier = if view.unit[var].is_final { "final " } else { "" };
    code![modifier, type_for_copy(plan, var).unwrap_or_default(), " ", var, " = ", operand(view, iterable), access, ";"]
}

/// A copy of the expression, which a `.` or `[` can follow.
pub fn operand(view: View, expr: ExprId) -> Code {
    use crate::syntax::ExprKind::{Call, Field, Index, Name, Parenthesised, This};
    let text = Code::original(view.unit[expr].span).unanchored();
    if matches!(view.unit[expr].kind, Name(_) | This(_) | Field { .. } | Index { .. } | Call(_) | Parenthesised(_)) {
        text
    } else {
        code!["(", text, ")"]
    }
}

/// Whether the element at a position can be fetched at once: from an array, or an `ArrayList` held as a `List`.
pub fn is_indexable(scope: &Scope, each: &Loop) -> bool {
    let Form::Each { var, iterable } = each.shape.form else { return true };
    let (program, ty) = (scope.program, scope.view.typed.type_of(iterable));
    let is_linked = |access: &Access| matches!(access.part, Part::Elements(ty, _) if ty.class().is_some_and(|class| program.is_jdk_class(class, "java.util.LinkedList")));
    let is_list =
        |class| ["java.util.List", "java.util.ArrayList"].iter().any(|name| program.is_jdk_class(class, name));
    let can_declare = Type { dims: 0, ..scope.view.typed.var_type(var) }.primitive().is_some()
        || !scope.view.suppresses_warnings(var);
    can_declare && (ty.dims > 0 || (ty.class().is_some_and(is_list) && !each.summary.accesses.iter().any(is_linked)))
}
