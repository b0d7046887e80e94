//! Expressions, but for chains of operators.

use super::*;
use crate::source::unescape;

impl Lowering<'_> {
    pub(super) fn expr(&mut self, part: Part) -> Lowered<ExprId> {
        let mut parts = part.parts();
        let kind = match part.kind() {
            Kind::Binary | Kind::Unary | Kind::Cast | Kind::InstanceOf => return self.operator_chain(part),
            Kind::New => return self.new_object(part),
            Kind::NewArray => return self.new_array(part),
            Kind::Identifier => ExprKind::Name(self.name(part)?),
            Kind::This => ExprKind::This(None),
            Kind::Super => ExprKind::Super(None),
            Kind::Parenthesised => ExprKind::Parenthesised(self.expr(parts.required())?),
            Kind::FieldAccess | Kind::ScopedName => self.selection(parts)?,
            Kind::ArrayAccess => {
                ExprKind::Index { array: self.expr(parts.required())?, index: self.expr(parts.required())? }
            }
            Kind::Call => self.call(parts)?,
            Kind::MethodRef => self.method_ref(parts)?,
            Kind::ArrayInit => ExprKind::ArrayInit(self.each(parts, Self::expr)?.into()),
            Kind::ClassLiteral => ExprKind::ClassLiteral(self.ty(parts.required())?),
            Kind::Assignment => self.assignment(part)?,
            Kind::Step => self.step(part)?,
            Kind::Conditional => ExprKind::Conditional {
                condition: self.expr(parts.required())?,
                then: self.expr(parts.required())?,
                otherwise: self.expr(parts.required())?,
            },
            Kind::Lambda => self.lambda(part)?,
            Kind::Switch => ExprKind::Switch(self.switch(part, true)?),
            _ => ExprKind::Literal(self.literal(part)?),
        };
        Ok(self.add_expr(kind, self.span(part)))
    }

    pub(super) fn add_expr(&mut self, kind: ExprKind, span: Span) -> ExprId {
        self.unit.exprs.alloc(Expr { kind, span, parent: None })
    }

    pub(super) fn constructor_call(&mut self, part: Part) -> Lowered<ExprId> {
        let parts: Vec<Part> = part.parts().filter(|part| part.kind() != Kind::TypeArguments).collect();
        let [ref outer @ .., keyword, args, _semicolon] = parts[..] else {
            return self.refuse(part, "expected a call");
        };
        let kind = ExprKind::ConstructorCall {
            is_super: keyword.kind() == Kind::Super,
            outer: outer.first().map(|&outer| self.expr(outer)).transpose()?,
            args: self.each(args.parts(), Self::expr)?.into(),
        };
        Ok(self.add_expr(kind, self.span(part).to(self.span(args))))
    }

    /// `rest` holds the arguments and the class body, each if there is one.
    pub(super) fn creation(&mut self, outer: Option<ExprId>, ty: Option<TypeIx>, mut rest: Parts) -> Lowered<ExprKind> {
        let args = self.each_in(rest.optional(Kind::Arguments), Self::expr)?;
        let body = rest.next().map(|body| self.unnamed_class(self.span(body), body.parts())).transpose()?;
        Ok(ExprKind::New(Box::new(New { outer, ty, args, body })))
    }

    fn literal(&self, part: Part) -> Lowered<Literal> {
        let (value, fault) = match part.kind() {
            Kind::Null => return Ok(Literal::Null),
            Kind::String => return Ok(Literal::String),
            Kind::Boolean => return Ok(Literal::Boolean(part.text() == "true")),
            Kind::Integer => (literal::integer(part.text()), "this integer is malformed or too large"),
            Kind::Floating => (literal::floating(part.text()), "this floating-point number is malformed or too large"),
            Kind::Character => {
                (literal::character(&unescape(&self.written[self.span(part).range()])), "this is not one character")
            }
            _ => (None, "expected an expression"),
        };
        value.map_or_else(|| self.refuse(part, fault), Ok)
    }

    /// What stands before a dot: `first`, or `first.super`.
    fn target(&mut self, first: Part, rest: &mut Parts) -> Lowered<ExprId> {
        let Some(keyword) = rest.optional(Kind::Super) else { return self.expr(first) };
        let kind = ExprKind::Super(Some(self.ty(first)?));
        Ok(self.add_expr(kind, self.span(first).to(self.span(keyword))))
    }

    fn selection(&mut self, mut parts: Parts) -> Lowered<ExprKind> {
        let first = parts.required();
        if parts.optional(Kind::This).is_some() {
            return Ok(ExprKind::This(Some(self.ty(first)?)));
        }
        // Before `::`, the grammar takes `super` for a name.
        if parts.peek().is_some_and(|name| name.kind() == Kind::Identifier && name.text() == "super") {
            return Ok(ExprKind::Super(Some(self.ty(first)?)));
        }
        Ok(ExprKind::Field { target: self.target(first, &mut parts)?, name: self.name(parts.required())? })
    }

    fn call(&mut self, mut parts: Parts) -> Lowered<ExprKind> {
        let has_target = parts.clone().count() > 2;
        let target = has_target.then(|| self.target(parts.required(), &mut parts)).transpose()?;
        let type_args = self.each_in(parts.optional(Kind::TypeArguments), Self::ty)?;
        let name = parts.required();
        let args = self.each_in(parts.next(), Self::expr)?;
        Ok(ExprKind::Call(Box::new(Call {
            target,
            type_args,
            name: self.name(name)?,
            name_span: self.span(name),
            args,
        })))
    }

    fn method_ref(&mut self, mut parts: Parts) -> Lowered<ExprKind> {
        let first = types::unannotated(parts.required());
        let is_type =
            matches!(first.kind(), Kind::ArrayType | Kind::GenericType | Kind::PrimitiveType | Kind::ScopedName);
        let target = if is_type && !types::is_plain_name(first) {
            let kind = ExprKind::Type(self.ty(first)?);
            self.add_expr(kind, self.span(first))
        } else {
            self.expr(first)?
        };
        parts.optional(Kind::TypeArguments);
        Ok(ExprKind::MethodRef { target, name: parts.next().map_or(Ok(Name::from("new")), |name| self.name(name))? })
    }

    fn new_object(&mut self, part: Part) -> Lowered<ExprId> {
        let mut parts = part.parts();
        let outer = (part.first().start() == part.start()).then(|| parts.required());
        let after_outer = outer.map_or(part.start(), Part::end) + 1;
        let outer = outer.map(|outer| self.expr(outer)).transpose()?;
        parts.optional(Kind::TypeArguments);
        let ty = parts.required();
        let lowered = self.ty(ty)?;
        let kind = self.creation(outer, Some(lowered), parts)?;
        let id = self.add_expr(kind, self.span(part));
        self.annotate(after_outer..=ty.start(), Annotated::New(id));
        Ok(id)
    }

    fn new_array(&mut self, part: Part) -> Lowered<ExprId> {
        let mut parts = part.parts();
        let element = parts.required();
        let mut sizes = Vec::new();
        while let Some(size) = parts.optional(Kind::ArraySize) {
            sizes.push(self.expr(size.first())?);
        }
        let ty = self.array_of(element, sizes.len() + types::dims(parts.optional(Kind::Dimensions)))?;
        let init = parts.next().map(|init| self.expr(init)).transpose()?;
        let id = self.add_expr(ExprKind::NewArray { ty, sizes: sizes.into(), init }, self.span(part));
        self.annotate(part.start() + 1..=element.start(), Annotated::New(id));
        Ok(id)
    }

    fn assignment(&mut self, part: Part) -> Lowered<ExprKind> {
        let [target, value] = part.split();
        let op = part.tokens(target.end(), value.start()).strip_suffix('=').and_then(operators::binary_op);
        Ok(ExprKind::Assign { op, target: self.expr(target)?, value: self.expr(value)? })
    }

    fn step(&mut self, part: Part) -> Lowered<ExprKind> {
        let target = part.first();
        let is_prefix = part.start() < target.start();
        let is_increment = if is_prefix { part.text().starts_with('+') } else { part.text().ends_with('+') };
        Ok(ExprKind::Step { target: self.expr(target)?, by: if is_increment { 1 } else { -1 }, is_prefix })
    }

    fn lambda(&mut self, part: Part) -> Lowered<ExprKind> {
        let [params, body] = part.split();
        let params = match params.kind() {
            Kind::Parameters => self.parameters(Some(params))?.0,
            Kind::InferredParameters => self.each(params.parts(), Self::implicit_parameter)?,
            _ => vec![self.implicit_parameter(params)?],
        };
        let body = match body.kind() {
            Kind::Block => LambdaBody::Block(self.stmt(body)?),
            _ => LambdaBody::Expr(self.expr(body)?),
        };
        Ok(ExprKind::Lambda { params: params.into(), body })
    }
}
