//! The owners that declarations give, and how they carry over to supertypes.
//!
//! `Object` has one context, so that it can stand for an object of any class without forgetting the owner.

use super::contexts::{Anchor, Context, Owned, Variable};
use super::frames::Frame;
use super::names::{Scope, Variables, extent};
use super::{Annotations, Resolved, grammar};
use crate::escape::Code;
use crate::escape::written::{Declaration, Kind, Text};
use crate::resolve::{Base, Body, ClassId, FieldId, MethodId, Origin, Type};
use crate::source::Span;
use crate::syntax::{Annotated, ExprId, ExprKind, Member, Modifiers, Node, VarId};
use std::sync::Arc;

impl<'a> Annotations<'a> {
    pub fn has_contexts(self, class: ClassId) -> bool {
        self.written().on(Declaration::Class(class), Kind::Contexts).is_some()
    }

    pub fn this(self, class: ClassId) -> Context {
        self.this_type(class).object(Some(Variable::This(class)))
    }

    pub fn resolve_field(self, field: FieldId) -> Resolved<Owned> {
        let text = self.written().on(Declaration::Field(field), Kind::Owner);
        self.resolve(text, self.program.field(field).ty, || self.scope_of_field(field))
    }

    pub fn resolve_param(self, method: MethodId, position: usize) -> Resolved<Owned> {
        let text = self.written().on(Declaration::Param(method, position), Kind::Owner);
        let ty = self.program.method(method).params.get(position).copied().unwrap_or(Type::UNKNOWN);
        self.resolve(text, ty, || self.scope_of_method(method, Variables::Params(method, position)))
    }

    pub fn resolve_result(self, method: MethodId) -> Resolved<Owned> {
        let text = self.written().on(Declaration::Method(method), Kind::Owner);
        self.resolve(text, self.program.method(method).result, || {
            self.scope_of_method(method, Variables::Params(method, usize::MAX))
        })
    }

    /// A direct supertype, in terms of the class's own contexts.
    pub fn resolve_supertype(self, class: ClassId, supertype: ClassId) -> Resolved<Owned> {
        let text = self.written().on(Declaration::Supertype(class, supertype), Kind::Owner);
        self.resolve(text, Type::of_class(supertype), || Scope { class, is_static: false, variables: Variables::None })
    }

    /// A local, with the owners written on it.
    pub fn resolve_local(self, code: Code<'a>, var: VarId) -> Resolved<Owned> {
        let text = self.written().at(code.file, Annotated::Var(var), Kind::Owner);
        let Some(node) = code.unit[var].parent else { return Ok(Owned::by_world(code.typed.var_type(var))) };
        self.resolve_in_body(text, code.typed.var_type(var), code, node, extent(code, var))
    }

    pub fn resolve_new(self, code: Code<'a>, new: ExprId) -> Resolved<Owned> {
        let text = self.written().at(code.file, Annotated::New(new), Kind::Owner);
        let ty = match &code.unit[new].kind {
            ExprKind::New(created) if created.body.is_some() => created.ty.map(|ty| code.typed.type_ref(ty)),
            _ => None,
        };
        self.resolve_in_body(text, ty.unwrap_or(code.typed.type_of(new)), code, Node::Expr(new), code.unit[new].span)
    }

    pub fn param_object(self, method: MethodId, position: usize) -> Context {
        let ty = self.program.method(method).params.get(position).copied().unwrap_or(Type::UNKNOWN);
        let owned = self.resolve_param(method, position).unwrap_or(Owned::by_world(ty));
        owned.captured().object(Some(Variable::Param(method, position)))
    }

    /// A parameter that is assigned is no longer the one that a bound speaks of.
    pub fn variable_of(self, code: Code, var: VarId) -> Variable {
        match code.as_param(var).filter(|_| self.sharing.is_effectively_final(code, var)) {
            Some((method, position)) => Variable::Param(method, position),
            None => Variable::Local(var),
        }
    }

    pub fn param_var(self, method: MethodId, position: usize) -> Option<(Code<'a>, VarId)> {
        let Body::Source(file, decl) = self.program.method(method).body else { return None };
        Some((self.sharing.code(file), *self.program.unit(file)[decl].params.get(position)?))
    }

    /// The same object under another static type. After a downcast, a context that the supertype lacks is unknown.
    pub fn viewed_as(self, owned: &Owned, ty: Type) -> Option<Owned> {
        let count = self.arity(ty);
        if owned.args.is_empty() || count == 0 {
            return Some(Owned::by_world(ty));
        }
        if owned.ty == ty {
            return Some(owned.clone());
        }
        let owner = match ty.dims == owned.ty.dims {
            true => owned.arg(0),
            // The array's own owner would let a cast back forget that each element has another.
            false if owned.is_indexed() => Context::unknown(),
            false => owned.owner(),
        };
        let mut args: Vec<_> =
            std::iter::once(owner).chain(std::iter::repeat_with(Context::unknown)).take(count).collect();
        if let (Base::Class(from), Base::Class(to), true) =
            (owned.ty.base, ty.base, ty.dims == owned.ty.dims && count > 1)
        {
            if self.program.is_subclass(from, to) {
                let above = self.supertype(from, to)?;
                let frame = self.frame_with(from, Owned { ty: Type::of_class(from), args: owned.args.clone() });
                args = (0..count).map(|position| frame.apply(&above.arg(position))).collect();
            } else if self.program.is_subclass(to, from) {
                for (arg, known) in self.supertype(to, from)?.args.iter().zip(&owned.args) {
                    if let (Anchor::Param(_, position), []) = (arg.anchor, &arg.levels[..]) {
                        args.get_mut(position).into_iter().for_each(|unknown| *unknown = known.clone());
                    }
                }
            }
        }
        Some(Owned::new(ty, args))
    }

    /// A supertype, direct or not, in terms of the class's own contexts.
    pub fn supertype(self, class: ClassId, supertype: ClassId) -> Option<Owned> {
        let mut owned = self.own_type(class);
        for _ in self.supertypes(class) {
            let Some(below) = owned.ty.class().filter(|&below| below != supertype) else { break };
            let declared = self.program.class(below);
            let mut direct = declared.superclass.iter().chain(&declared.interfaces);
            let above = *direct.find(|&&above| self.program.is_subclass(above, supertype))?;
            owned = self.frame_with(below, owned).apply_to(&self.resolve_supertype(below, above).ok()?);
        }
        Some(owned)
    }

    /// An anonymous class has the type that its `new` gives it.
    pub fn this_type(self, class: ClassId) -> Owned {
        if let Origin::Source(file, decl) = self.program.class(class).origin
            && let Some(Node::Expr(new)) = self.program.unit(file)[decl].parent
            && self.written().at(file, Annotated::New(new), Kind::Owner).is_some()
            && let Ok(owned) = self.resolve_new(self.sharing.code(file), new)
        {
            return owned.captured();
        }
        self.own_type(class)
    }

    fn own_type(self, class: ClassId) -> Owned {
        let count = if self.is_object(class) { 0 } else { self.context_names(class).len() };
        Owned::new(
            Type::of_class(class),
            (0..count).map(|position| Context::at(Anchor::Param(class, position))).collect(),
        )
    }

    fn frame_with(self, class: ClassId, contexts: Owned) -> Frame {
        self.frame_on(contexts.object(None), class)
    }

    fn resolve(self, text: Option<Arc<Text>>, ty: Type, scope: impl FnOnce() -> Scope<'a>) -> Resolved<Owned> {
        match text.filter(|_| ty.base != Base::Unknown) {
            Some(text) => self.owned(scope(), ty, &super::parse(&text, grammar::owners)?),
            None => Ok(Owned::by_world(ty)),
        }
    }

    fn resolve_in_body(
        self,
        text: Option<Arc<Text>>,
        ty: Type,
        code: Code<'a>,
        at: Node,
        span: Span,
    ) -> Resolved<Owned> {
        let Some(class) = text.as_ref().and_then(|_| code.class_around(at)) else { return Ok(Owned::by_world(ty)) };
        self.resolve(text, ty, || Scope {
            class,
            is_static: is_in_static_member(code, at),
            variables: Variables::Locals(code, span),
        })
    }
}

fn is_in_static_member(code: Code, at: Node) -> bool {
    let unit = code.unit;
    let mut around = std::iter::once(at).chain(unit.ancestors(at));
    match around
        .find(|&node| matches!(unit.parent(node), Some(Node::Class(_))))
        .map(|member| (member, unit.parent(member)))
    {
        Some((Node::Method(decl), _)) => unit[decl].modifiers.contains(Modifiers::STATIC),
        Some((Node::Field(decl), _)) => {
            code.program.field(code.typed.field(decl)).modifiers.contains(Modifiers::STATIC)
        }
        Some((Node::Stmt(block), Some(Node::Class(class)))) => unit[class]
            .members
            .iter()
            .any(|member| matches!(*member, Member::Initialiser { is_static: true, body } if body == block)),
        _ => false,
    }
}
