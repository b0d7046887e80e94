//! Statements.

use super::declarations::{Head, class_kind, head};
use super::*;

impl Lowering<'_> {
    pub(super) fn stmt(&mut self, part: Part) -> Lowered<StmtId> {
        // The grammar takes a switch statement and a stray `;` after it for an expression statement.
        if part.kind() == Kind::ExpressionStatement && part.first().kind() == Kind::Switch {
            return self.stmt(part.first());
        }
        let kind = self.stmt_kind(part)?;
        Ok(self.add_stmt(kind, part))
    }

    pub(super) fn add_stmt(&mut self, kind: StmtKind, part: Part) -> StmtId {
        let span = self.span(part);
        let id = self.unit.stmts.alloc(Stmt { kind, span, parent: None });
        self.annotate_statement(part.start(), self.unit.unlabelled(id));
        id
    }

    /// The expression in the parentheses that belong to a statement.
    pub(super) fn condition(&mut self, parentheses: Part) -> Lowered<ExprId> {
        self.expr(parentheses.first())
    }

    fn stmt_kind(&mut self, part: Part) -> Lowered<StmtKind> {
        let mut parts = part.parts();
        Ok(match part.kind() {
            Kind::Semicolon => StmtKind::Empty,
            Kind::Block => StmtKind::Block(self.each(parts, Self::stmt)?),
            Kind::Variables => self.locals(part)?,
            Kind::ExpressionStatement | Kind::Yield if self.is_misread_yield(part) => StmtKind::Empty,
            Kind::ExpressionStatement => StmtKind::Expr(self.statement_expr(parts.required())?),
            Kind::ConstructorCall => StmtKind::Expr(self.constructor_call(part)?),
            Kind::Labeled => {
                StmtKind::Labeled { label: self.name(parts.required())?, body: self.stmt(parts.required())? }
            }
            Kind::If => StmtKind::If {
                condition: self.condition(parts.required())?,
                then: self.stmt(parts.required())?,
                otherwise: parts.next().map(|otherwise| self.stmt(otherwise)).transpose()?,
            },
            Kind::While => {
                StmtKind::While { condition: self.condition(parts.required())?, body: self.stmt(parts.required())? }
            }
            Kind::DoWhile => {
                StmtKind::DoWhile { body: self.stmt(parts.required())?, condition: self.condition(parts.required())? }
            }
            Kind::For => self.basic_for(parts)?,
            Kind::ForEach => self.enhanced_for(part)?,
            Kind::Break => StmtKind::Break(self.label(parts)?),
            Kind::Continue => StmtKind::Continue(self.label(parts)?),
            Kind::Return => StmtKind::Return(self.expr_before_semicolon(&mut parts)?),
            Kind::Throw if part.text().starts_with("throw") => StmtKind::Throw(self.expr(parts.required())?),
            Kind::Yield | Kind::Throw => StmtKind::Yield(self.expr(parts.required())?),
            Kind::Assert => StmtKind::Assert {
                condition: self.expr(parts.required())?,
                message: self.expr_before_semicolon(&mut parts)?,
            },
            Kind::Switch => StmtKind::Switch(self.switch(part, false)?),
            Kind::Synchronized => {
                StmtKind::Synchronized { lock: self.condition(parts.required())?, body: self.stmt(parts.required())? }
            }
            Kind::Try => self.try_statement(parts)?,
            kind if class_kind(kind).is_some() => StmtKind::Class(self.class(part)?),
            _ => return self.refuse(part, "expected a statement"),
        })
    }

    /// `yield (x);` and `yield -x;` read both as a `yield` statement and as a use of a name. They are the former inside a
    /// switch expression and the latter elsewhere. A wrong reading is noted, with a word that leaves only the right one.
    fn is_misread_yield(&mut self, part: Part) -> bool {
        let Some(rest) = part.text().strip_prefix("yield").map(str::trim_ascii_start) else { return false };
        let is_step_or_assignment = ["++", "--", "+=", "-="].iter().any(|operator| rest.starts_with(operator));
        let word = match (part.kind(), self.open_switch_expressions) {
            (Kind::Yield, 0) => "named",
            (Kind::ExpressionStatement, 1..) if rest.starts_with(['(', '+', '-']) && !is_step_or_assignment => "throw",
            _ => return false,
        };
        self.misread.push((part.start() as usize, word));
        true
    }

    fn statement_expr(&mut self, part: Part) -> Lowered<ExprId> {
        match part.kind() {
            Kind::Assignment | Kind::Step | Kind::Call | Kind::New => self.expr(part),
            _ => self.refuse(part, "this expression is not a statement"),
        }
    }

    fn expr_before_semicolon(&mut self, parts: &mut Parts) -> Lowered<Option<ExprId>> {
        parts.unless(Kind::Semicolon).map(|expr| self.expr(expr)).transpose()
    }

    fn label(&self, mut parts: Parts) -> Lowered<Option<Name>> {
        parts.optional(Kind::Identifier).map(|label| self.name(label)).transpose()
    }

    fn locals(&mut self, part: Part) -> Lowered<StmtKind> {
        let (head, rest) = head(part);
        let declarators = rest.filter(|part| part.kind() == Kind::Declarator);
        Ok(StmtKind::Local(self.each(declarators, |this, declarator| this.variable(&head, declarator.parts(), 0))?))
    }

    fn basic_for(&mut self, mut parts: Parts) -> Lowered<StmtKind> {
        let mut init = Vec::new();
        if let Some(declaration) = parts.optional(Kind::Variables) {
            let id = self.stmt(declaration)?;
            let last = declaration.parts().filter(|part| part.kind() == Kind::Declarator).last();
            self.unit.stmts[id].span.end = self.span(last.unwrap_or(declaration)).end;
            init = vec![id];
        } else {
            for part in parts.by_ref().take_while(|part| part.kind() != Kind::Semicolon) {
                let kind = StmtKind::Expr(self.statement_expr(part)?);
                init.push(self.add_stmt(kind, part));
            }
        }
        let condition = self.expr_before_semicolon(&mut parts)?;
        parts.optional(Kind::Semicolon);
        let updates = parts.clone().count() - 1;
        let update = self.each(parts.clone().take(updates), Self::statement_expr)?;
        let body = self.stmt(parts.last().expect("the grammar requires a body"))?;
        Ok(StmtKind::For { init, condition, update, body })
    }

    fn enhanced_for(&mut self, part: Part) -> Lowered<StmtKind> {
        let mut parts = part.parts();
        let head = Head::read(part.first().start(), &mut parts);
        let declarator = [parts.next(), parts.optional(Kind::Dimensions)];
        let var = self.variable(&head, declarator.into_iter().flatten(), 0)?;
        Ok(StmtKind::ForEach { var, iterable: self.expr(parts.required())?, body: self.stmt(parts.required())? })
    }

    fn try_statement(&mut self, mut parts: Parts) -> Lowered<StmtKind> {
        let resources = parts.optional(Kind::Resources).into_iter().flat_map(Part::parts);
        let resources = self.each(resources.filter(|part| part.kind() != Kind::Semicolon), Self::resource)?;
        let body = self.stmt(parts.required())?;
        let mut catches = Vec::new();
        while let Some(clause) = parts.optional(Kind::Catch) {
            let [parameter, body] = clause.split();
            catches.push(Catch { var: self.sole_variable(parameter)?, body: self.stmt(body)? });
        }
        let finally = parts.next().map(|clause| self.stmt(clause.first())).transpose()?;
        Ok(StmtKind::Try(Box::new(Try { resources, body, catches, finally })))
    }

    fn resource(&mut self, part: Part) -> Lowered<Resource> {
        Ok(match part.parts().count() {
            1 => Resource::Existing(self.expr(part.first())?),
            _ => Resource::Declared(self.sole_variable(part)?),
        })
    }
}
