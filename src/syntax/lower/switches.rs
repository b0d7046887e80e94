//! Switches and patterns. Every `case` or `default` is an arm; one that falls straight through has an empty body.

use super::declarations::Head;
use super::*;

impl Lowering<'_> {
    pub(super) fn switch(&mut self, part: Part, is_expression: bool) -> Lowered<Box<Switch>> {
        let [subject, block] = part.split();
        let subject = self.condition(subject)?;
        self.open_switch_expressions += u32::from(is_expression);
        let mut arms = Vec::new();
        for group in block.parts() {
            let is_arrow = group.kind() == Kind::SwitchRule;
            let mut parts = group.parts();
            while let Some(label) = parts.optional(Kind::SwitchLabel) {
                let mut arm = self.arm(label, is_arrow)?;
                let body = parts.clone().take_while(|part| part.kind() != Kind::SwitchLabel);
                arm.body = self.each(body, if is_arrow && is_expression { Self::result } else { Self::stmt })?;
                arms.push(arm);
            }
        }
        self.open_switch_expressions -= u32::from(is_expression);
        arms.shrink_to_fit();
        Ok(Box::new(Switch { subject, arms }))
    }

    /// What follows `instanceof`, which ends at position `start`.
    pub(super) fn tested_type(&mut self, start: u32, mut parts: Parts) -> Lowered<(TypeIx, Option<Box<Pattern>>)> {
        let head = Head::read(start, &mut parts);
        let pattern = match parts.peek() {
            Some(_) => Pattern::Binding(self.variable(&head, parts, 0)?),
            None if head.ty().kind() == Kind::RecordPattern => self.pattern(head.ty())?,
            None => return Ok((self.ty(head.ty())?, None)),
        };
        let ty = match pattern {
            Pattern::Binding(var) => self.unit[var].ty,
            Pattern::Record { ty, .. } => Some(ty),
            Pattern::Any => None,
        };
        ty.map_or_else(|| self.refuse(head.ty(), "expected a type"), |ty| Ok((ty, Some(Box::new(pattern)))))
    }

    /// The body of an arrow in a switch expression.
    fn result(&mut self, part: Part) -> Lowered<StmtId> {
        if part.kind() != Kind::ExpressionStatement {
            return self.stmt(part);
        }
        let kind = StmtKind::Yield(self.expr(part.first())?);
        Ok(self.add_stmt(kind, part))
    }

    fn arm(&mut self, label: Part, is_arrow: bool) -> Lowered<Arm> {
        // The grammar can take the arm's own arrow for a lambda's, as in `when a ? b : c -> x -> y`.
        if label.unenclosed().zip(label.unenclosed().skip(1)).any(|pair| pair == (b'-', b'>')) {
            return self.refuse(label, "put parentheses around this label's expression, as a lambda follows it");
        }
        let is_default = label.text() == "default";
        let mut arm =
            Arm { constants: Vec::new(), patterns: Vec::new(), is_default, guard: None, is_arrow, body: Vec::new() };
        for part in label.parts() {
            match part.kind() {
                Kind::Guard => arm.guard = Some(self.expr(part.first())?),
                Kind::Pattern | Kind::Call => arm.patterns.push(self.pattern(part)?),
                Kind::Identifier if part.text() == "default" => arm.is_default = true,
                _ => arm.constants.push(self.expr(part)?),
            }
        }
        Ok(arm)
    }

    fn pattern(&mut self, part: Part) -> Lowered<Pattern> {
        match part.kind() {
            _ if part.text() == "_" => Ok(Pattern::Any),
            Kind::Pattern => self.pattern(part.first()),
            Kind::RecordPattern => {
                let [ty, components] = part.split();
                Ok(Pattern::Record { ty: self.ty(ty)?, parts: self.each(components.parts(), Self::pattern)? })
            }
            // A record pattern that binds nothing, such as `Pair(Empty(), _)`, also reads as a call.
            Kind::Call => {
                let (outer, name, components) = match part.parts().collect::<Vec<_>>()[..] {
                    [name, components] => (None, name, components),
                    [outer, name, components] => (Some(outer), name, components),
                    _ => return self.refuse(part, "expected a pattern"),
                };
                let ty = self.qualified_type(outer, name)?;
                Ok(Pattern::Record { ty, parts: self.each(components.parts(), Self::pattern)? })
            }
            Kind::TypePattern => Ok(Pattern::Binding(self.sole_variable(part)?)),
            _ => self.refuse(part, "expected a pattern"),
        }
    }
}
