//! The iteration of a nest as Java. This is what fusion and fork share.

use super::declarations::{type_for_copy, zero_of};
use super::spans::extent;
use super::{Code, GuardPrinter, Overrides, code, inside_braces, java};
use crate::arith::poly::Poly;
use crate::flow::assignment::completes;
use crate::flow::block::has_identifier;
use crate::flow::induction;
use crate::flow::view::View;
use crate::nest::shape::Form;
use crate::nest::space::Space;
use crate::nest::{Loop, Nest, Temporary, trailing_step};
use crate::source::Span;
use crate::syntax::{ExprId, ExprKind, Node, StmtId, StmtKind, VarId};

/// What drives the loop that is written out.
#[derive(Clone)]
pub enum Driver {
    /// A counter of this name.
    Index(Code),
    /// The same, where the text is patched in ways that the guards of other rewrites inside it would not know of.
    Patched(Code),
    /// The first loop's own enhanced `for`.
    Element,
}

impl Nest {
    /// The declarations that start an iteration, and the changes that they bring to every body.
    fn scalars(&self, printer: &GuardPrinter) -> (Code, Overrides) {
        let mut overrides = Overrides::default();
        let declare = |temporary: &Temporary| {
            let element = printer.scope.view.typed.var_type(temporary.array).element()?;
            let name = printer.names.fresh(&format!("{}Item", printer.scope.view.unit[temporary.array].name));
            overrides
                .patches
                .extend(temporary.elements.iter().map(|&at| (printer.scope.view.unit[at].span, code![&name])));
            Some(java!($(printer.scope.program.source_name(element)?) $name = $(zero_of(element));))
        };
        (Code::lines(self.temporaries.iter().filter_map(declare).collect::<Vec<_>>()), overrides)
    }

    /// One iteration of all the loops.
    pub fn iteration(&self, driver: &Driver, printer: &mut GuardPrinter) -> Code {
        let (declarations, overrides) = self.scalars(printer);
        let last = self.loops.len() - 1;
        let bodies: Vec<_> =
            (0..=last).map(|position| self.body(position, position == last, driver, printer)).collect();
        Code::lines([declarations, Code::lines(bodies).with(overrides)])
    }

    /// One loop's share of an iteration. Only the last may keep its `continue` and leave its locals unbraced.
    pub fn body(&self, position: usize, is_last: bool, driver: &Driver, printer: &mut GuardPrinter) -> Code {
        let view = printer.scope.view;
        let each = &self.loops[position];
        let shape = &each.shape;
        let keeps_counter = self.keeps_counter(view, position);
        let mut overrides = Overrides::default();
        let binding = match (shape.form, driver) {
            (Form::Each { var, iterable }, Driver::Index(index) | Driver::Patched(index)) => {
                // A local is in scope in its own initialiser, where it would hide a field of its name.
                let (source, name) = (Node::Expr(iterable), view.unit[var].name);
                if has_identifier(view, source, name) {
                    overrides.renames.push((var, code![printer.names.fresh(&name)]));
                }
                bind_element(view, var, iterable, index)
            }
            (Form::Counted(counted), Driver::Index(index) | Driver::Patched(index)) if !keeps_counter => {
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
        let mut body = if self.temporaries.is_empty() && !matches!(driver, Driver::Patched(_)) {
            code![span]
        } else {
            Code::original(span)
        };
        let declares = !binding.is_empty() || view.statements(shape.body).iter().any(|&stmt| may_declare(view, stmt));
        body = Code::lines([binding, body]);

        let is_plain = |&jump: &StmtId| matches!(view.unit[jump].kind, StmtKind::Continue(None));
        let condition = self.condition(each, driver, printer);
        let may_continue = is_last && !keeps_counter && shape.continues.iter().all(is_plain);
        if !shape.continues.is_empty() && !may_continue {
            let label = printer.names.fresh("body");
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

    /// When the loop takes part, if its range is shorter than the nest's.
    fn condition(&self, each: &Loop, driver: &Driver, printer: &mut GuardPrinter) -> Option<Code> {
        let (Driver::Index(index) | Driver::Patched(index)) = driver else { return None };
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

fn bind_element(view: View, var: VarId, iterable: ExprId, index: &Code) -> Code {
    let access =
        if view.typed.type_of(iterable).dims > 0 { code!["[", index, "]"] } else { code![".get(", index, ")"] };
    let modifier = if view.unit[var].is_final { "final " } else { "" };
    java!($modifier$(type_for_copy(view, var)) $var = $(operand(view, iterable))$access;)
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
