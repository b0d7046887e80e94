//! Writing the task: what a helper runs for one predicted iteration.

use super::rewrite::{Writer, header_span, next_value, puts};
use crate::dependence::stages::slice::{is_blank, is_jump};
use crate::dependence::stages::units::Unit;
use crate::effects::Piece;
use crate::flow::assignment::completes;
use crate::print::declarations::zero_of;
use crate::print::{Code, Overrides, code, java};
use crate::syntax::{ExprId, Node, Primitive, StmtId, StmtKind, VarId};

struct Task<'t, 'w, 'e, 'p> {
    writer: &'t Writer<'w, 'e, 'p>,
    item: &'t str,
    /// The variable that holds each part of a unit which the head has evaluated.
    given: Vec<(ExprId, String)>,
}

impl Writer<'_, '_, '_> {
    /// `renames` are those of the captured locals.
    pub fn task(&self, item: &str, mut renames: Vec<(VarId, Code)>) -> Code {
        let (view, staging) = (self.view, self.staging);
        let mut lines = Vec::new();
        let others = staging.own_locals().into_iter().filter(|var| !staging.head.pushed.contains(var));
        for var in staging.head.pushed.iter().copied().chain(others) {
            let ty = view.typed.var_type(var);
            let value = if staging.head.pushed.contains(&var) { next_value(item, ty) } else { code![zero_of(ty)] };
            if view.is_declared_in(var, view.unit[staging.shape.body].span) {
                lines.push(self.declare_like(var, &code![var], value));
            } else {
                let own = code![self.fresh(var, "Own")];
                lines.push(self.declare_like(var, &own, value));
                renames.push((var, own));
            }
        }
        let mut task = Task { writer: self, item, given: Vec::new() };
        for &expr in staging.units.iter().flat_map(|unit| &unit.given) {
            let holder = self.names.fresh("given");
            lines.push(
                java!(final $(self.holder_type(expr)) $(&holder) = $(next_value(item, view.typed.type_of(expr)));),
            );
            task.given.push((expr, holder));
        }
        lines.push(task.list(&staging.shape.top[staging.slice.first..=staging.slice.last]));
        Code::lines(lines).with(Overrides { renames, patches: Vec::new() })
    }
}

impl Task<'_, '_, '_, '_> {
    fn list(&self, stmts: &[StmtId]) -> Code {
        Code::lines(stmts.iter().map(|&stmt| self.statement(stmt)))
    }

    fn block(&self, stmt: StmtId) -> Code {
        self.list(&self.writer.view.statements(stmt))
    }

    fn statement(&self, stmt: StmtId) -> Code {
        let (writer, view, staging) = (self.writer, self.writer.view, self.writer.staging);
        let (span, is_kept) = (view.unit[stmt].span, staging.slice.kept.contains(&stmt));
        if let Some(number) =
            staging.units.iter().position(|unit| matches!(unit.piece, Piece::Run(..)) && unit.span.contains(span))
        {
            let unit = &staging.units[number];
            return if unit.node() == Node::Stmt(stmt) { self.run(number, unit) } else { Code::default() };
        }
        let braced = |code: Code| if code.is_empty() { code } else { code.block() };
        match &view.unit[stmt].kind {
            StmtKind::Block(stmts) => braced(self.list(stmts)),
            StmtKind::Try(attempt) if !is_kept => self.statement(attempt.body),
            &StmtKind::Labeled { label, body } => {
                Some(self.statement(body)).filter(|it| !it.is_empty()).map_or_else(Code::default, |it| {
                    code![
                        label.as_str(),
                        ": ",
                        if view.is_loop(Node::Stmt(view.unit.unlabelled(body)))
                            && staging.slice.kept.contains(&view.unit.unlabelled(body))
                        {
                            it
                        } else {
                            it.block()
                        }
                    ]
                })
            }
            &StmtKind::If { condition, then, otherwise } if is_kept => {
                // A pattern's binding outlives the statement only if one branch never ends normally.
                let branch =
                    |it: StmtId| match completes(view, it) || view.declared_for_later(Node::Stmt(stmt)).is_empty() {
                        true => self.block(it),
                        false => Code::lines([code!["if (true) ", self.block(it).block()], java!(return;)]),
                    };
                let rest = otherwise.map(branch).filter(|it| !it.is_empty()).map(|it| code![" else ", it.block()]);
                code![
                    "if (",
                    self.with_units(Node::Expr(condition)),
                    ") ",
                    branch(then).block(),
                    rest.unwrap_or_default()
                ]
            }
            &StmtKind::If { condition, then, otherwise } => {
                let entered = [then].into_iter().chain(otherwise).filter(|it| staging.slice.assumed.contains(it));
                Code::lines(
                    [self.units_alone(Node::Expr(condition))]
                        .into_iter()
                        .chain(entered.map(|it| braced(self.block(it)))),
                )
            }
            &StmtKind::For { body, .. } | &StmtKind::ForEach { body, .. } | &StmtKind::While { body, .. }
                if is_kept =>
            {
                code![Code::original(header_span(view, stmt, body)), " ", self.block(body).block()]
            }
            _ if is_kept && is_jump(view, stmt) => {
                let stays = view
                    .unit
                    .jump_target(stmt)
                    .is_some_and(|it| view.unit[staging.shape.body].span.contains(view.unit.span(it)));
                if stays { writer.copy(Node::Stmt(stmt)) } else { java!(return;) }
            }
            StmtKind::Local(vars) if vars.iter().any(|&var| is_blank(view, var)) => {
                let is_wanted =
                    |&&var: &&VarId| if is_blank(view, var) { staging.mentions_in_task(var) } else { is_kept };
                let units = if is_kept { Code::default() } else { self.units_alone(Node::Stmt(stmt)) };
                let declarations = Code::lines(vars.iter().filter(is_wanted).map(|&var| writer.declaration(var)));
                Code::lines([declarations.with(self.unit_patches()), units])
            }
            _ if is_kept => self.with_units(Node::Stmt(stmt)),
            StmtKind::Expr(_) | StmtKind::Local(_) => self.units_alone(Node::Stmt(stmt)),
            _ => Code::default(),
        }
    }

    /// The calls that begin a unit's entry.
    fn opening(&self, number: usize, unit: &Unit) -> Code {
        let required = self.writer.own_tests(unit).map(|tests| code![".require(", tests, ")"]);
        let given = self.given.iter().filter(|it| unit.given.contains(&it.0)).map(|it| code![&it.1]);
        code![
            self.item,
            required.unwrap_or_default(),
            format!(".unit({number})"),
            puts(unit.inputs.iter().map(|&var| code![var]).chain(given))
        ]
    }

    fn run(&self, number: usize, unit: &Unit) -> Code {
        java! {
            $(self.opening(number, unit));
            $(Code::original(unit.span))
            $(self.item)$(puts(unit.outputs.iter().map(|&var| code![var]))).done();
        }
    }

    /// A call that computes the unit, notes its value and gives it, widened.
    fn value(&self, number: usize, unit: &Unit, expr: ExprId) -> Code {
        let (writer, view) = (self.writer, self.writer.view);
        let patches =
            self.given.iter().map(|(expr, holder)| (view.unit[*expr].span, writer.held_as(holder, *expr))).collect();
        let method = if view.typed.type_of(expr).primitive().is_some() { "value" } else { "object" };
        let text = Code::original(unit.span).with(Overrides { renames: Vec::new(), patches });
        code![self.opening(number, unit), ".", method, "(", text, ")"]
    }

    fn expression_units(&self) -> impl Iterator<Item = (usize, &Unit, ExprId)> {
        let units = self.writer.staging.units.iter().enumerate();
        units.filter_map(
            |(number, unit)| if let Piece::Expr(expr) = unit.piece { Some((number, unit, expr)) } else { None },
        )
    }

    /// The units in code that the task does not run itself.
    fn units_alone(&self, node: Node) -> Code {
        let inside = self.expression_units().filter(|it| self.writer.view.unit.span(node).contains(it.1.span));
        let alone = |(number, unit, expr): (usize, &Unit, ExprId)| {
            let call = code![self.value(number, unit, expr), ";"];
            if !unit.seldom_writes {
                return call;
            }
            let (throwable, thrown) =
                (self.writer.staging.scope.jdk_type("Throwable"), &self.writer.names.fresh("stopped"));
            java! {
                try {
                    $call
                } catch ($throwable $thrown) {
                    $(self.item).skip($thrown);
                }
            }
        };
        Code::lines(inside.map(alone))
    }

    fn with_units(&self, node: Node) -> Code {
        self.writer.copy(node).with(self.unit_patches())
    }

    fn unit_patches(&self) -> Overrides {
        let narrowed = |(number, unit, expr): (usize, &Unit, ExprId)| {
            let value = self.value(number, unit, expr);
            let code = match self.writer.view.typed.type_of(expr).primitive() {
                None | Some(Primitive::Boolean | Primitive::Long | Primitive::Double) => value,
                Some(narrow) => java!((($(narrow.keyword())) $value)),
            };
            (unit.span, code)
        };
        Overrides { renames: Vec::new(), patches: self.expression_units().map(narrowed).collect() }
    }
}
