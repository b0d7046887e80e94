//! Generic types. They stay inside `resolve`: the analyses see only their erasures.

use super::model::{Base, ClassId, Type};
use crate::syntax::Primitive;
use std::sync::Arc;

#[derive(Clone, Debug, Default, PartialEq)]
pub enum Ty {
    #[default]
    Unknown,
    Void,
    Null,
    Primitive(Primitive),
    Class(ClassId, Args),
    Array(Arc<Ty>),
    Var(TypeVar),
    Intersection(Arc<[Ty]>),
    /// The wildcard `?`.
    Any,
    Extends(Arc<Ty>),
    Super(Arc<Ty>),
    /// The type that the wildcard at this position stands for.
    Captured(Arc<Capture>, u32),
    /// A variable of the [`Solver`](super::infer::Solver).
    Infer(u32),
}

/// A class's own type arguments, followed by those of its enclosing instances. Empty for a raw type.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Args(Option<Arc<[Ty]>>);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TypeVar {
    pub class: ClassId,
    /// For a method's parameter: the method's index in its file's tree, or in its class file.
    pub method: Option<u32>,
    pub index: u32,
}

/// One capture conversion of a type with wildcards.
#[derive(Debug)]
pub struct Capture {
    pub id: u32,
    pub class: ClassId,
    pub args: Args,
}

impl PartialEq for Capture {
    fn eq(&self, other: &Capture) -> bool {
        self.id == other.id
    }
}

impl Capture {
    /// The arguments with each wildcard replaced by its capture.
    pub fn captured_args(self: &Arc<Capture>) -> Args {
        let captured =
            |(arg, index): (&Ty, u32)| if arg.is_wildcard() { Ty::Captured(self.clone(), index) } else { arg.clone() };
        self.args.iter().zip(0..).map(captured).collect()
    }
}

impl TypeVar {
    pub fn new(class: ClassId, method: Option<u32>, index: usize) -> TypeVar {
        TypeVar { class, method, index: index as u32 }
    }
}

impl std::ops::Deref for Args {
    type Target = [Ty];
    fn deref(&self) -> &[Ty] {
        self.0.as_deref().unwrap_or_default()
    }
}

impl From<Vec<Ty>> for Args {
    fn from(args: Vec<Ty>) -> Args {
        Args((!args.is_empty()).then(|| args.into()))
    }
}

impl FromIterator<Ty> for Args {
    fn from_iter<I: IntoIterator<Item = Ty>>(args: I) -> Args {
        let mut args = args.into_iter().peekable();
        Args(args.peek().is_some().then(|| args.collect()))
    }
}

impl From<Type> for Ty {
    fn from(ty: Type) -> Ty {
        let base = match ty.base {
            Base::Primitive(primitive) => Ty::Primitive(primitive),
            Base::Class(class) => Ty::raw(class),
            Base::Null => Ty::Null,
            Base::Void => Ty::Void,
            Base::Unknown => Ty::Unknown,
        };
        base.with_dims(ty.dims)
    }
}

impl Ty {
    pub const BOOLEAN: Ty = Ty::Primitive(Primitive::Boolean);
    pub const INT: Ty = Ty::Primitive(Primitive::Int);

    pub fn raw(class: ClassId) -> Ty {
        Ty::Class(class, Args::default())
    }

    /// Unknown where the class was not found.
    pub fn of(class: Option<ClassId>) -> Ty {
        class.map_or(Ty::Unknown, Ty::raw)
    }

    pub fn array(element: Ty) -> Ty {
        Ty::Array(Arc::new(element))
    }

    pub fn with_dims(self, dims: u8) -> Ty {
        (0..dims).fold(self, |ty, _| Ty::array(ty))
    }

    pub fn extends(bound: Ty) -> Ty {
        match bound {
            Ty::Extends(_) => bound,
            Ty::Any | Ty::Super(_) => Ty::Any,
            _ => Ty::Extends(Arc::new(bound)),
        }
    }

    pub fn super_of(bound: Ty) -> Ty {
        match bound {
            Ty::Super(_) => bound,
            Ty::Any | Ty::Extends(_) => Ty::Any,
            _ => Ty::Super(Arc::new(bound)),
        }
    }

    pub fn class(&self) -> Option<ClassId> {
        match self {
            Ty::Class(class, _) => Some(*class),
            _ => None,
        }
    }

    pub fn is_primitive(&self) -> bool {
        matches!(self, Ty::Primitive(_))
    }

    pub fn is_wildcard(&self) -> bool {
        matches!(self, Ty::Any | Ty::Extends(_) | Ty::Super(_))
    }

    pub fn is_variable_or_array_of_one(&self) -> bool {
        match self {
            Ty::Array(element) => element.is_variable_or_array_of_one(),
            _ => matches!(self, Ty::Var(_)),
        }
    }

    pub fn mentions_inference_variable(&self) -> bool {
        self.any(&mut |ty| matches!(ty, Ty::Infer(_)))
    }

    /// Whether `test` holds of this type or any inside it.
    pub fn any(&self, test: &mut impl FnMut(&Ty) -> bool) -> bool {
        test(self) || self.parts().iter().any(|part| part.any(test))
    }

    /// Replaces each outermost part for which `replace` gives a type.
    pub fn map(&self, replace: &mut impl FnMut(&Ty) -> Option<Ty>) -> Ty {
        self.changed(replace).unwrap_or_else(|| self.clone())
    }

    fn changed(&self, replace: &mut impl FnMut(&Ty) -> Option<Ty>) -> Option<Ty> {
        if let Some(replacement) = replace(self) {
            return Some(replacement);
        }
        let old = self.parts();
        let (first, changed) = old.iter().enumerate().find_map(|(at, part)| Some((at, part.changed(replace)?)))?;
        let rest = old[first + 1..].iter().map(|part| part.map(replace));
        let mut parts = old[..first].iter().cloned().chain([changed]).chain(rest);
        Some(match self {
            Ty::Class(class, _) => Ty::Class(*class, parts.collect()),
            Ty::Intersection(_) => Ty::Intersection(parts.collect()),
            Ty::Captured(capture, at) => Ty::Captured(Arc::new(Capture { args: parts.collect(), ..**capture }), *at),
            Ty::Extends(_) => Ty::extends(parts.next()?),
            Ty::Super(_) => Ty::super_of(parts.next()?),
            _ => Ty::array(parts.next()?),
        })
    }

    fn parts(&self) -> &[Ty] {
        match self {
            Ty::Class(_, args) => args,
            Ty::Captured(capture, _) => &capture.args,
            Ty::Intersection(parts) => parts,
            Ty::Array(part) | Ty::Extends(part) | Ty::Super(part) => std::slice::from_ref(part),
            _ => &[],
        }
    }
}

/// Identity or a widening primitive conversion.
pub fn widens(from: Primitive, to: Primitive) -> bool {
    from == to || (from != Primitive::Boolean && to != Primitive::Char && from < to)
}

/// Binary numeric promotion; with `Int` as one operand, unary promotion.
pub fn promoted(a: Primitive, b: Primitive) -> Option<Primitive> {
    (a.min(b) != Primitive::Boolean).then(|| a.max(b).max(Primitive::Int))
}
