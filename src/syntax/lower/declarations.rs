//! Classes, their members, and variables.

use super::annotations::Place;
use super::*;

/// What a declaration of variables holds before their names.
pub(super) struct Head<'t> {
    modifiers: Modifiers,
    place: Place,
    ty: Part<'t>,
}

pub(super) fn class_kind(kind: Kind) -> Option<ClassKind> {
    Some(match kind {
        Kind::Class => ClassKind::Class,
        Kind::Interface => ClassKind::Interface,
        Kind::Enum => ClassKind::Enum,
        Kind::Record => ClassKind::Record,
        Kind::AnnotationType => ClassKind::Annotation,
        _ => return None,
    })
}

/// Reads the modifiers and the type that open `declaration`.
pub(super) fn head<'t>(declaration: Part<'t>) -> (Head<'t>, Parts<'t>) {
    let mut parts = declaration.parts();
    (Head::read(declaration.start(), &mut parts), parts)
}

impl<'t> Head<'t> {
    pub(super) fn read(start: u32, parts: &mut Parts<'t>) -> Head<'t> {
        let modifiers = modifiers(parts);
        let ty = parts.required();
        Head { modifiers, place: start..=ty.start(), ty }
    }

    pub(super) fn ty(&self) -> Part<'t> {
        self.ty
    }
}

impl Lowering<'_> {
    pub(super) fn class(&mut self, part: Part) -> Lowered<ClassIx> {
        let Some(kind) = class_kind(part.kind()) else { return self.refuse(part, "expected a class") };
        let id = self.unit.classes.alloc(empty_class(self.span(part)));
        let mut parts = part.parts();
        let modifiers = modifiers(&mut parts);
        let name = parts.required();
        self.annotate(part.start()..=name.start(), Annotated::Class(id));
        let type_params = self.each_in(parts.optional(Kind::TypeParameters), Self::type_param)?;
        let (components, is_varargs) = self.parameters(parts.optional(Kind::Parameters))?;
        let extends = parts.optional(Kind::Extends).map(|clause| self.supertype(id, clause.first())).transpose()?;
        let implements =
            self.each_in(parts.optional(Kind::Implements).map(Part::first), |this, ty| this.supertype(id, ty))?;
        let permits = self.each_in(parts.optional(Kind::Permits).map(Part::first), Self::ty)?;
        let body = parts.required();
        self.unit.classes[id] = ClassDecl {
            name: self.name(name)?,
            kind,
            modifiers,
            type_params,
            extends,
            implements,
            permits,
            components,
            is_varargs,
            name_span: self.span(name),
            body_span: self.span(body),
            ..empty_class(self.span(part))
        };
        self.members(id, body.parts())?;
        Ok(id)
    }

    pub(super) fn unnamed_class<'t>(
        &mut self,
        span: Span,
        members: impl Iterator<Item = Part<'t>>,
    ) -> Lowered<ClassIx> {
        let id = self.unit.classes.alloc(empty_class(span));
        self.members(id, members)?;
        Ok(id)
    }

    /// The parameters, and whether the last has a `...`.
    pub(super) fn parameters(&mut self, list: Option<Part>) -> Lowered<(Vec<VarId>, bool)> {
        let Some(list) = list else { return Ok((Vec::new(), false)) };
        let parameters = list.parts().filter(|parameter| !is_receiver(*parameter));
        let is_varargs = parameters.clone().any(|parameter| parameter.kind() == Kind::SpreadParameter);
        Ok((self.each(parameters, Self::sole_variable)?, is_varargs))
    }

    /// A parameter, resource or type pattern.
    pub(super) fn sole_variable(&mut self, part: Part) -> Lowered<VarId> {
        let (head, mut rest) = head(part);
        if part.kind() == Kind::SpreadParameter {
            return self.variable(&head, rest.required().parts(), 1);
        }
        self.variable(&head, rest, 0)
    }

    /// `declarator` holds a name, and perhaps brackets and an initialiser.
    pub(super) fn variable<'t>(
        &mut self,
        head: &Head,
        declarator: impl Iterator<Item = Part<'t>>,
        extra_dims: usize,
    ) -> Lowered<VarId> {
        let (name, brackets, init) = split_declarator(declarator);
        let is_inferred = head.ty.text() == "var";
        let ty = (!is_inferred).then(|| self.array_of(head.ty, types::dims(brackets) + extra_dims)).transpose()?;
        let init = init.map(|init| self.expr(init)).transpose()?;
        let id = self.implicit_parameter(name)?;
        let var = &mut self.unit.vars[id];
        (var.is_final, var.ty, var.init) = (head.modifiers.contains(Modifiers::FINAL), ty, init);
        self.annotate(head.place.clone(), Annotated::Var(id));
        Ok(id)
    }

    /// A variable that is no more than its name.
    pub(super) fn implicit_parameter(&mut self, name: Part) -> Lowered<VarId> {
        let var = Var {
            name: self.name(name)?,
            is_final: false,
            ty: None,
            init: None,
            name_span: self.span(name),
            parent: None,
        };
        let id = self.unit.vars.alloc(var);
        self.annotate(name.start()..=name.start(), Annotated::Var(id));
        Ok(id)
    }

    fn supertype(&mut self, class: ClassIx, part: Part) -> Lowered<TypeIx> {
        let ty = self.ty(part)?;
        self.annotate(part.start()..=types::unannotated(part).start(), Annotated::Supertype(class, ty));
        Ok(ty)
    }

    fn members<'t>(&mut self, class: ClassIx, parts: impl Iterator<Item = Part<'t>>) -> Lowered<()> {
        for part in parts {
            let member = match part.kind() {
                Kind::Semicolon => continue,
                Kind::EnumMembers => return self.members(class, part.parts()),
                Kind::Variables => {
                    self.fields(class, part)?;
                    continue;
                }
                Kind::EnumConstant => Member::Field(self.enum_constant(class, part)?),
                Kind::Method | Kind::Constructor | Kind::CompactConstructor => {
                    Member::Method(self.method(class, part)?)
                }
                Kind::Block => Member::Initialiser { is_static: false, body: self.stmt(part)? },
                Kind::StaticInitialiser => Member::Initialiser { is_static: true, body: self.stmt(part.first())? },
                _ => Member::Class(self.class(part)?),
            };
            self.unit.classes[class].members.push(member);
        }
        Ok(())
    }

    fn fields(&mut self, class: ClassIx, part: Part) -> Lowered<()> {
        let (head, mut rest) = head(part);
        while let Some(declarator) = rest.optional(Kind::Declarator) {
            let (name, brackets, init) = split_declarator(declarator.parts());
            let field = FieldDecl {
                name: self.name(name)?,
                modifiers: head.modifiers,
                ty: Some(self.array_of(head.ty, types::dims(brackets))?),
                init: init.map(|init| self.expr(init)).transpose()?,
                span: self.span(part),
                name_span: self.span(name),
                class,
            };
            let id = self.unit.fields.alloc(field);
            self.annotate(head.place.clone(), Annotated::Field(id));
            self.annotate(name.start()..=name.start(), Annotated::Field(id));
            self.unit.classes[class].members.push(Member::Field(id));
        }
        Ok(())
    }

    fn enum_constant(&mut self, class: ClassIx, part: Part) -> Lowered<FieldIx> {
        let mut parts = part.parts();
        let modifiers = modifiers(&mut parts);
        let name = parts.required();
        let (span, name_span) = (self.span(part), self.span(name));
        let creation = self.creation(None, None, parts)?;
        let init = Some(self.add_expr(creation, name_span.to(span)));
        let field = FieldDecl { name: self.name(name)?, modifiers, ty: None, init, span, name_span, class };
        let id = self.unit.fields.alloc(field);
        self.annotate(part.start()..=name.start(), Annotated::Field(id));
        Ok(id)
    }

    fn method(&mut self, class: ClassIx, part: Part) -> Lowered<MethodIx> {
        let kind = match part.kind() {
            Kind::Constructor => MethodKind::Constructor,
            Kind::CompactConstructor => MethodKind::CompactConstructor,
            _ => MethodKind::Method,
        };
        let mut parts = part.parts();
        let modifiers = modifiers(&mut parts);
        let type_params = parts.optional(Kind::TypeParameters);
        let result = (kind == MethodKind::Method).then(|| parts.required());
        let name = parts.required();
        if kind != MethodKind::Method && self.name(name)? != self.unit[class].name {
            return self.refuse(name, "this method needs a result type");
        }
        let list = parts.optional(Kind::Parameters);
        let dims = types::dims(parts.optional(Kind::Dimensions));
        let (params, is_varargs) =
            if kind == MethodKind::CompactConstructor { self.copy_components(class) } else { self.parameters(list)? };
        let name_span = self.span(name);
        let method = MethodDecl {
            name: self.name(name)?,
            kind,
            modifiers,
            type_params: self.each_in(type_params, Self::type_param)?,
            result: result.map(|ty| self.array_of(ty, dims)).transpose()?,
            params,
            is_varargs,
            throws: self.each_in(parts.optional(Kind::Throws), Self::ty)?,
            body: parts.optional(Kind::Block).map(|body| self.stmt(body)).transpose()?,
            span: self.span(part),
            name_span,
            params_span: list.map_or(Span::new(name_span.end, name_span.end), |list| self.span(list)),
            class,
        };
        let id = self.unit.methods.alloc(method);
        let signature = result.unwrap_or(name);
        self.annotate(part.start()..=type_params.unwrap_or(signature).start(), Annotated::Method(id));
        self.annotate(type_params.map_or(signature.start(), Part::end)..=signature.start(), Annotated::Method(id));
        self.annotate(name.start()..=name.start(), Annotated::Method(id));
        Ok(id)
    }

    fn copy_components(&mut self, record: ClassIx) -> (Vec<VarId>, bool) {
        let (record, vars) = (&self.unit.classes[record], &mut self.unit.vars);
        (record.components.iter().map(|&component| vars.alloc(Var { ..vars[component] })).collect(), record.is_varargs)
    }
}

fn is_receiver(parameter: Part) -> bool {
    parameter.parts().last().is_some_and(|name| name.text() == "this")
}

fn empty_class(span: Span) -> ClassDecl {
    ClassDecl {
        name: Name::default(),
        kind: ClassKind::Class,
        modifiers: Modifiers::empty(),
        type_params: Vec::new(),
        extends: None,
        implements: Vec::new(),
        permits: Vec::new(),
        components: Vec::new(),
        is_varargs: false,
        members: Vec::new(),
        span,
        name_span: Span::new(span.start, span.start),
        body_span: span,
        parent: None,
    }
}

/// The name, the brackets after it, and the initialiser.
fn split_declarator<'t>(parts: impl Iterator<Item = Part<'t>>) -> (Part<'t>, Option<Part<'t>>, Option<Part<'t>>) {
    let mut parts = parts.peekable();
    let name = parts.next().expect("the grammar requires a name");
    (name, parts.next_if(|part| part.kind() == Kind::Dimensions), parts.next())
}

fn modifiers(parts: &mut Parts) -> Modifiers {
    let flag = |word: Part| match word.text() {
        "public" => Modifiers::PUBLIC,
        "private" => Modifiers::PRIVATE,
        "protected" => Modifiers::PROTECTED,
        "static" => Modifiers::STATIC,
        "final" => Modifiers::FINAL,
        "synchronized" => Modifiers::SYNCHRONIZED,
        "volatile" => Modifiers::VOLATILE,
        "transient" => Modifiers::TRANSIENT,
        "native" => Modifiers::NATIVE,
        "default" => Modifiers::DEFAULT,
        "abstract" => Modifiers::ABSTRACT,
        "strictfp" => Modifiers::STRICTFP,
        "sealed" => Modifiers::SEALED,
        "non-sealed" => Modifiers::NON_SEALED,
        _ => Modifiers::empty(),
    };
    parts.optional(Kind::Modifiers).map_or(Modifiers::empty(), |list| list.parts().map(flag).collect())
}
