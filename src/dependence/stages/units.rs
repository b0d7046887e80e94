//! The costly parts of a body that write only objects of their own.

use super::outline::{Outline, may_be_costly};
use super::slice::is_blank;
use crate::arith::path::{Path, Root};
use crate::dependence::readings;
use crate::effects::Piece;
use crate::effects::summary::{Access, Part, Summary};
use crate::flow::assignment::completes;
use crate::flow::block::declared;
use crate::flow::constants::{may_be_constant_variable, may_have_dead_code};
use crate::flow::graph::Event;
use crate::flow::liveness::reads_in;
use crate::flow::update::is_repeatable;
use crate::flow::view::View;
use crate::guard::copying::can_part_declaration;
use crate::guard::{Guard, Test};
use crate::resolve::{Base, Meaning, Type};
use crate::source::Span;
use crate::syntax::{BinaryOp, ExprId, ExprKind, Modifiers, Node, StmtId, StmtKind, VarId};

/// A unit's inputs are compared each time that it runs.
const MAX_VALUES: usize = 48;

pub struct Unit {
    /// An expression, or a run of statements.
    pub piece: Piece,
    pub span: Span,
    pub summary: Summary,
    /// The locals that differ between its runs, and that its results may depend on.
    pub inputs: Vec<VarId>,
    /// Parts of an expression that the caller evaluates first, in order, and that are inputs too.
    pub given: Vec<ExprId>,
    /// The locals that a run of statements leaves for later code.
    pub outputs: Vec<VarId>,
    /// What must hold for the whole loop.
    pub guard: Guard,
    /// What the task tests each time, about the objects in the inputs.
    pub own_guard: Guard,
    /// It may write fields, but only behind stops. So it belongs to the tail too.
    pub seldom_writes: bool,
}

/// What earlier rounds have found out.
#[derive(Default)]
pub struct Choices {
    pub rejected: Vec<Node>,
    pub fetched: Vec<ExprId>,
}

impl Unit {
    pub fn node(&self) -> Node {
        self.piece.node()
    }
}

/// In the order of the source.
pub fn find(outline: &Outline, choices: &Choices) -> Vec<Unit> {
    let mut search = Search { outline, view: outline.view, choices, units: Vec::new() };
    search.list(&outline.shape.top);
    search.units.sort_by_key(|unit| unit.span.start);
    search.units
}

struct Search<'s, 'a, 'e, 'p> {
    outline: &'s Outline<'a, 'e, 'p>,
    view: View<'p>,
    choices: &'s Choices,
    units: Vec<Unit>,
}

impl Search<'_, '_, '_, '_> {
    fn list(&mut self, stmts: &[StmtId]) {
        if !stmts.iter().any(|&stmt| may_be_costly(self.view, Node::Stmt(stmt))) {
            return;
        }
        let fits: Vec<bool> = stmts.iter().map(|&stmt| self.may_join_a_run(stmt)).collect();
        let mut start = 0;
        for end in 0..=stmts.len() {
            if fits.get(end) != Some(&true) {
                self.stretch(&stmts[start..end]);
                stmts.get(end).into_iter().for_each(|&stmt| self.inside(stmt));
                start = end + 1;
            }
        }
    }

    /// Whether all that the statement writes on the heap may have been made by those before it.
    fn may_join_a_run(&self, stmt: StmtId) -> bool {
        let (view, outline, node) = (self.view, self.outline, Node::Stmt(stmt));
        let is_plain = |&var: &VarId| view.unit[var].init.is_some() && !may_be_constant_variable(view, var);
        let own = declared(view, &[stmt]);
        let fits = !self.choices.rejected.contains(&node)
            && !matches!(view.unit[stmt].kind, StmtKind::Class(_))
            && view.jumps_out_of(node).is_empty()
            && completes(view, stmt)
            && own.iter().all(is_plain)
            && view.declared_for_later(node).iter().all(|var| own.contains(var))
            && outline.sources.within(view, view.unit[stmt].span).is_empty()
            && !self.needs_late(node);
        let is_own = |write: &Access| matches!(write.object.root, Root::Local(var) if view.is_declared_in(var, view.unit[outline.shape.body].span));
        fits && {
            let summary = outline.summary(node);
            summary.writes().all(is_own)
                && !summary.is_barrier()
                && readings::may_be_looked_up(outline.cx, &outline.scope, &summary)
        }
    }

    fn needs_late(&self, node: Node) -> bool {
        self.view.outer_mentions(node).iter().any(|mention| self.outline.late.contains(&mention.var))
    }

    /// For statements that may all join a run.
    fn stretch(&mut self, stmts: &[StmtId]) {
        let (view, outline) = (self.view, self.outline);
        let is_costly = |&stmt: &StmtId| outline.is_costly(&outline.summary(Node::Stmt(stmt)));
        let writes = |&stmt: &StmtId| outline.summary(Node::Stmt(stmt)).writes().next().is_some();
        let last = stmts.iter().rposition(|it| is_costly(it) || writes(it)).filter(|_| stmts.iter().any(is_costly));
        let first = stmts.iter().position(|it| is_costly(it) || writes(it) || allocates(outline, Node::Stmt(*it)));
        let (Some(first), Some(last)) = (first, last) else { return };
        let run = &stmts[first..=last];
        if let [only] = *run
            && value_of(view, only).is_some_and(|value| self.try_expression(value))
        {
            return;
        }
        match self.run(run) {
            Ok(unit) => self.units.push(unit),
            Err(culprit) => {
                let at = first + run.iter().position(|&it| view.unit[it].span.contains(culprit)).unwrap_or(0);
                self.stretch(&stmts[..at]);
                self.inside(stmts[at]);
                self.stretch(&stmts[at + 1..]);
            }
        }
    }

    /// The unit, or the place that keeps these statements from being one.
    fn run(&self, stmts: &[StmtId]) -> Result<Unit, Span> {
        let (view, outline, flow) = (self.view, self.outline, &self.outline.flow);
        let (first, last) = (stmts[0], stmts[stmts.len() - 1]);
        let (piece, span) = (Piece::Run(first, last), view.unit[first].span.to(view.unit[last].span));
        let summary = outline.summarise(&[piece], []).remove(0);
        if let Some(write) = summary.writes().next() {
            return Err(write.cause.span);
        }
        let mut outputs = declared(view, stmts);
        outputs.retain(|&var| !view.uses_in(var, Span::new(span.end, u32::MAX)).is_empty());
        // Its declaration moves in front of the run.
        let would_hide = |var: VarId| {
            let is_other = |node| {
                matches!(node, Node::Expr(it) if view.local(it) != Some(var)
                && matches!(view.unit[it].kind, ExprKind::Name(name) if name == view.unit[var].name))
            };
            let mut names_it = false;
            stmts.iter().for_each(|&stmt| {
                view.unit.walk(Node::Stmt(stmt), &mut |node| {
                    view.unit.declared_vars(node, &mut |other| {
                        names_it |= other != var && view.unit[other].name == view.unit[var].name
                    });
                    names_it |= is_other(node);
                    true
                })
            });
            names_it
        };
        if let Some(&var) = outputs.iter().find(|&&var| !can_part_declaration(view, var) || would_hide(var)) {
            return Err(view.unit[var].name_span);
        }
        let mut inputs = Vec::new();
        let nodes: Vec<Node> = stmts.iter().map(|&stmt| Node::Stmt(stmt)).collect();
        for (var, is_assigned) in crate::flow::block::captured(view, &nodes) {
            let from_start =
                |to: &[Event]| flow.comes_from(to, &|it| it == Event::Start(first), &|it| it.defines(view, var));
            let reads: Vec<Event> = reads_in(view, var, span).map(Event::Expr).collect();
            let is_output = is_assigned && flow.is_live_after(view, last, var);
            let is_input = !is_assigned || from_start(&reads) || (is_output && from_start(&[Event::End(last)]));
            if is_input && is_assigned && !flow.is_assigned_before(view, first, var) {
                return Err(span);
            }
            inputs.extend((is_input && outline.is_varying(var)).then_some(var));
            outputs.extend(is_output.then_some(var));
        }
        self.unit(piece, span, summary, [inputs, outputs], Vec::new()).ok_or(view.unit[last].span)
    }

    fn unit(
        &self,
        piece: Piece,
        span: Span,
        summary: Summary,
        [inputs, outputs]: [Vec<VarId>; 2],
        given: Vec<ExprId>,
    ) -> Option<Unit> {
        let outline = self.outline;
        let can_look_up =
            summary.open_calls.iter().all(|call| call.receiver.paths.iter().all(|it| outline.is_lasting(it)));
        let has_type = |&var: &VarId| self.view.typed.var_type(var).base != Base::Unknown;
        // Code that javac takes for dead may name a local that has no value.
        let may_be_unassigned = inputs.iter().any(|&var| is_blank(self.view, var))
            && piece.nodes(self.view).into_iter().any(|node| may_have_dead_code(self.view, node));
        let fits = can_look_up
            && !may_be_unassigned
            && inputs.len() + given.len() > 0
            && readings::may_be_looked_up(outline.cx, &outline.scope, &summary)
            && summary.writes().next().is_none()
            && inputs.len() + outputs.len() + given.len() <= MAX_VALUES
            && inputs.iter().chain(&outputs).all(has_type);
        let tests = outline.understand(&summary).ok().filter(|_| fits)?.tests;
        let (own, lasting): (Vec<Test>, Vec<Test>) =
            tests.into_iter().partition(|test| outline.is_for_each_iteration(test));
        let mut unit = Unit {
            piece,
            span,
            summary,
            inputs,
            given,
            outputs,
            guard: Guard { tests: lasting },
            own_guard: Guard::default(),
            seldom_writes: false,
        };
        own.into_iter().all(|test| unit.require(outline, test)).then_some(unit)
    }

    /// For a statement that is in no unit itself.
    fn inside(&mut self, stmt: StmtId) {
        let view = self.view;
        if !may_be_costly(view, Node::Stmt(stmt)) {
            return;
        }
        match &view.unit[stmt].kind {
            StmtKind::Block(stmts) => self.list(stmts),
            &StmtKind::Labeled { body, .. } => self.inside(body),
            StmtKind::Try(attempt) if attempt.resources.is_empty() => self.inside(attempt.body),
            &StmtKind::For { body, .. } | &StmtKind::ForEach { body, .. } | &StmtKind::While { body, .. } => {
                self.list(&view.statements(body));
            }
            &StmtKind::If { condition, then, otherwise } => {
                self.expression(condition);
                [then].into_iter().chain(otherwise).for_each(|branch| self.list(&view.statements(branch)));
            }
            &StmtKind::Expr(expr) => self.operands(expr),
            StmtKind::Local(vars) => {
                vars.iter().filter_map(|&var| view.unit[var].init).for_each(|init| self.expression(init))
            }
            _ => {}
        }
    }

    fn expression(&mut self, expr: ExprId) {
        if may_be_costly(self.view, Node::Expr(expr)) && !self.try_expression(expr) {
            self.operands(expr);
        }
    }

    fn operands(&mut self, expr: ExprId) {
        let view = self.view;
        let is_closed =
            matches!(view.unit[expr].kind, ExprKind::Lambda { .. } | ExprKind::MethodRef { .. } | ExprKind::Switch(_));
        if !is_closed && !self.outline.sources.exprs().any(|source| source == expr) {
            view.unit.children(Node::Expr(expr), &mut |child| {
                if let Node::Expr(child) = child {
                    self.expression(child);
                }
            });
        }
    }

    fn try_expression(&mut self, expr: ExprId) -> bool {
        let unit = self.expression_unit(expr);
        unit.map(|unit| self.units.push(unit)).is_some()
    }

    fn expression_unit(&self, expr: ExprId) -> Option<Unit> {
        let (view, outline, node, span) = (self.view, self.outline, Node::Expr(expr), self.view.unit[expr].span);
        let fits = can_stand_in_for(outline, expr)
            && !self.choices.rejected.contains(&node)
            && view.assigned_in(node).is_empty()
            && view.declared_for_later(node).is_empty()
            && !self.needs_late(node);
        let mut given = outline.sources.within(view, span);
        given.extend(self.choices.fetched.iter().filter(|&&fetch| span.contains(view.unit[fetch].span)));
        given.extend(overtaken_fields(outline, expr, &given));
        given.sort_by_key(|&it| (view.unit[it].span.start, std::cmp::Reverse(view.unit[it].span.end)));
        given.dedup_by(|later, earlier| view.unit[*earlier].span.contains(view.unit[*later].span));
        (fits && !given.contains(&expr) && (given.is_empty() || come_first(outline, expr, &given))).then_some(())?;
        let summary = outline.summarise(&[Piece::Expr(expr)], given.iter().map(|&it| Node::Expr(it))).remove(0);
        let is_in_given = |at: ExprId| given.iter().any(|&it| view.unit[it].span.contains(view.unit[at].span));
        let mentions =
            view.outer_mentions(node).into_iter().filter(|it| outline.is_varying(it.var) && !is_in_given(it.at));
        let mut inputs: Vec<VarId> = mentions.map(|it| it.var).collect();
        inputs.sort_unstable();
        inputs.dedup();
        outline.is_costly(&summary).then_some(())?;
        let is_own_field = |write: &Access| matches!(write.part, Part::Field(_)) && write.cause.through.is_some();
        let seldom_writes = outline.cx.effects.is_hopeful()
            && !summary.is_barrier()
            && summary.writes().next().is_some()
            && summary.writes().all(is_own_field);
        let summary = if seldom_writes {
            Some(outline.summarise_mostly(expr, &given)).filter(|it| outline.is_costly(it))?
        } else {
            summary
        };
        self.unit(Piece::Expr(expr), span, summary, [inputs, Vec::new()], given)
            .map(|unit| Unit { seldom_writes, ..unit })
    }
}

impl Unit {
    /// Has the task test this before each run of the unit. False if it cannot.
    pub fn require(&mut self, outline: &Outline, test: Test) -> bool {
        let is_at_hand = |path: &Path| {
            path.subscripts().all(|range| range.is_none())
                && !matches!(path.root, Root::Local(var) if outline.is_varying(var) && !self.inputs.contains(&var))
        };
        let can_test = test.paths().into_iter().all(is_at_hand)
            && outline.scope.at(self.piece.nodes(outline.view)).can_make(&test);
        self.own_guard.tests.extend((can_test && !self.own_guard.tests.contains(&test)).then_some(test));
        can_test
    }
}

/// The expression in `T x = e;` or `x = e;`.
fn value_of(view: View, stmt: StmtId) -> Option<ExprId> {
    match &view.unit[stmt].kind {
        StmtKind::Local(vars) if vars.len() == 1 => view.unit[vars[0]].init,
        &StmtKind::Expr(expr) => match view.unit[expr].kind {
            ExprKind::Assign { op: None, target, value } => view.local(target).map(|_| value),
            _ => None,
        },
        _ => None,
    }
}

/// Whether a conditional expression around this one would have the same type, and mean the same in its place.
fn can_stand_in_for(outline: &Outline, expr: ExprId) -> bool {
    let (view, ty) = (outline.view, outline.view.typed.type_of(expr));
    let is_accessible =
        Type { dims: 0, ..ty }.class().is_none_or(|class| view.program.is_accessible(class, outline.scope.class));
    let is_generic_call = |callee: &crate::resolve::Callee| view.program.may_infer_result(callee.method);
    let has_form = match &view.unit[expr].kind {
        ExprKind::Call(_) => ty.primitive().is_some() || !view.typed.callees(expr).iter().any(is_generic_call),
        ExprKind::New(new) => new.body.is_none() && ty.class().is_some_and(|class| !view.program.is_generic(class)),
        ExprKind::Binary { .. } | ExprKind::Unary { .. } | ExprKind::NewArray { .. } => true,
        ExprKind::Cast { .. } | ExprKind::Conditional { .. } => ty.primitive().is_some(),
        ExprKind::Field { .. } | ExprKind::Index { .. } => view.assignment_to(expr).is_none(),
        _ => false,
    };
    // In some places a conditional converts each of its arms by itself.
    let is_mixed = matches!(view.unit[expr].kind, ExprKind::Conditional { then, otherwise, .. }
        if view.typed.type_of(then) != ty || view.typed.type_of(otherwise) != ty);
    // A generic method's result would make a conditional around it one of references.
    let is_parenthesis =
        |node| matches!(node, Node::Expr(it) if matches!(view.unit[it].kind, ExprKind::Parenthesised(_)));
    let is_boxed_arm = view.program.unboxed(ty).is_some()
        && matches!(view.unit.ancestors(Node::Expr(expr)).find(|&it| !is_parenthesis(it)),
            Some(Node::Expr(it)) if matches!(view.unit[it].kind, ExprKind::Conditional { .. }));
    has_form
        && !is_boxed_arm
        && is_accessible
        && !is_mixed
        && !view.typed.has_hidden_cast(expr)
        && matches!(ty.base, Base::Primitive(_) | Base::Class(_))
        && !view.loses_suppression(expr, outline.scope.span)
}

/// Whether the code may give a local a new object, which the head and the caller would each have their own of.
pub fn allocates(outline: &Outline, node: Node) -> bool {
    let view = outline.view;
    let is_new = |each| {
        let Node::Expr(expr) = each else { return false };
        view.typed.type_of(expr).is_reference()
            && view.typed.constant(expr).is_none()
            && match view.unit[expr].kind {
                ExprKind::New(_) | ExprKind::NewArray { .. } | ExprKind::ArrayInit(_) | ExprKind::Binary { .. } => true,
                ExprKind::Lambda { .. } | ExprKind::MethodRef { .. } => true,
                ExprKind::Call(_) if !outline.sources.exprs().any(|source| source == expr) => {
                    let result = outline.summary(each).result.reference();
                    result.paths.iter().any(Path::is_fresh)
                        || (result.exact.is_some() && result.paths.contains(&Path::ANY))
                }
                _ => false,
            }
    };
    outline.defines(node).iter().any(|&var| view.typed.var_type(var).is_reference()) && view.holds(node, is_new)
}

/// The fields that the expression reads in front of a given call. That may be anybody's code, and assign them.
fn overtaken_fields(outline: &Outline, root: ExprId, given: &[ExprId]) -> Vec<ExprId> {
    let (view, mut found) = (outline.view, Vec::new());
    let calls = given.iter().filter(|&&it| !is_repeatable(view, it));
    let end = calls.map(|&it| view.unit[it].span.start).max().unwrap_or(0);
    view.unit.walk(Node::Expr(root), &mut |node| {
        if let Node::Expr(expr) = node
            && let Meaning::Field { field, .. } = view.typed.meaning(expr)
            && view.unit[expr].span.end <= end
            && super::sources::is_name(view, expr)
            && !view.program.field(field).modifiers.contains(Modifiers::FINAL)
        {
            found.push(expr);
        }
        true
    });
    found
}

/// Whether the `given` parts can be evaluated before the rest of the expression: each always runs, and what runs before it
/// can neither throw nor be affected.
fn come_first(outline: &Outline, root: ExprId, given: &[ExprId]) -> bool {
    let view = outline.view;
    let holds_one = |expr: ExprId| given.iter().any(|&it| view.unit[expr].span.contains(view.unit[it].span));
    let is_inert = |expr: ExprId| is_inert(view, expr, given);
    if given.contains(&root) {
        return matches!(view.typed.type_of(root).base, Base::Primitive(_) | Base::Class(_));
    }
    let mut operands = Vec::new();
    view.unit.children(Node::Expr(root), &mut |child| {
        operands.extend(if let Node::Expr(it) = child { Some(it) } else { None })
    });
    let Some(last) = operands.iter().rposition(|&it| holds_one(it)) else { return true };
    let is_strict = match &view.unit[root].kind {
        ExprKind::Binary { op: BinaryOp::And | BinaryOp::Or, .. } | ExprKind::Conditional { .. } => last == 0,
        // `new` initialises its class before the arguments.
        ExprKind::New(_) => view.typed.type_of(root).class().is_some_and(|class| !may_run_initialiser(view, class)),
        ExprKind::Binary { left, .. } => last == 0 || view.typed.type_of(*left).primitive().is_some(),
        ExprKind::Call(_) | ExprKind::Unary { .. } | ExprKind::Cast { .. } | ExprKind::Parenthesised(_) => true,
        ExprKind::Field { .. } | ExprKind::Index { .. } => true,
        _ => false,
    };
    // An argument may be unboxed before the next is evaluated.
    let is_unboxed = |&it: &ExprId| view.program.unboxed(view.typed.type_of(it)).is_some();
    is_strict
        && operands[..last].iter().all(|it| is_inert(*it) && !is_unboxed(it))
        && come_first(outline, operands[last], given)
}

fn may_run_initialiser(view: View, class: crate::resolve::ClassId) -> bool {
    let lineage = std::iter::successors(Some(class), |&it| view.program.class(it).superclass).take(64);
    lineage.map(|it| view.program.class(it)).any(|info| {
        info.origin != crate::resolve::Origin::Jdk && (info.has_static_initialiser || !info.interfaces.is_empty())
    })
}

/// Whether it is made of locals, constants, own fields and given parts, by operators that cannot throw.
fn is_inert(view: View, expr: ExprId, given: &[ExprId]) -> bool {
    let is_number = |it: ExprId| view.typed.type_of(it).primitive().is_some() && is_inert(view, it, given);
    match view.unit[expr].kind {
        _ if given.contains(&expr) || view.typed.constant(expr).is_some() => true,
        _ if matches!(view.typed.meaning(expr), Meaning::Type(_) | Meaning::Package | Meaning::This(_)) => true,
        ExprKind::Literal(_) => true,
        ExprKind::Parenthesised(inner) => is_inert(view, inner, given),
        ExprKind::Unary { operand, .. } | ExprKind::Cast { operand, .. } => {
            is_number(operand) && view.typed.type_of(expr).primitive().is_some()
        }
        ExprKind::Binary { op, left, right } => {
            let is_total = !matches!(op, BinaryOp::Div | BinaryOp::Rem | BinaryOp::And | BinaryOp::Or)
                || matches!(
                    view.typed.type_of(expr).primitive(),
                    Some(crate::syntax::Primitive::Float | crate::syntax::Primitive::Double)
                );
            is_total && is_number(left) && is_number(right)
        }
        _ => super::sources::is_name(view, expr),
    }
}

/// The parts of an expression that make all these reads themselves, if the caller could evaluate those for it.
pub fn fetches(outline: &Outline, unit: &Unit, reads: &[Access]) -> Option<Vec<ExprId>> {
    let (view, Piece::Expr(root)) = (outline.view, unit.piece) else { return None };
    let is_fetch = |expr: ExprId| {
        matches!(
            view.unit[expr].kind,
            ExprKind::Name(_) | ExprKind::Field { .. } | ExprKind::Index { .. } | ExprKind::Call(_)
        ) && expr != root
            && outline.head_guard(Node::Expr(expr)).is_some()
            && outline.sources.within(view, view.unit[expr].span).is_empty()
            && outline.summary(Node::Expr(expr)).result.reference().paths.iter().all(|path| !path.is_fresh())
    };
    let fetch_for = |read: &Access| {
        let mut expr = view.expr_at(Node::Expr(root), read.cause.span).filter(|&it| is_fetch(it))?;
        // What is read through it is no steadier.
        while let Some(Node::Expr(parent)) = view.unit[expr].parent
            && view.unit[parent].span.start == view.unit[expr].span.start
            && is_fetch(parent)
        {
            expr = parent;
        }
        (!unit.given.contains(&expr)).then_some(expr)
    };
    reads.iter().map(fetch_for).collect::<Option<Vec<_>>>().filter(|found| !found.is_empty())
}
