//! Declarations as the analyses see them: with erased types, from source and class files alike.
//!
//! Ids depend only on the input, never on the order in which threads ask for them.

use crate::source::FileId;
use crate::syntax::{ClassIx, ClassKind, FieldIx, MethodIx, Modifiers, Name, Primitive};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct ClassId(pub(super) u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct MethodId {
    pub class: ClassId,
    pub(super) index: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct FieldId {
    pub class: ClassId,
    pub(super) index: u32,
}

/// An erased type. A type variable is its first bound.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Type {
    pub base: Base,
    pub dims: u8,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Base {
    Primitive(Primitive),
    Class(ClassId),
    Null,
    Void,
    /// Not resolved: it may be any type at all, a primitive one included.
    Unknown,
}

impl Type {
    pub const UNKNOWN: Type = Type { base: Base::Unknown, dims: 0 };
    pub const INT: Type = Type::of(Primitive::Int);

    pub const fn of(primitive: Primitive) -> Type {
        Type { base: Base::Primitive(primitive), dims: 0 }
    }

    pub fn of_class(class: ClassId) -> Type {
        Type { base: Base::Class(class), dims: 0 }
    }

    pub fn primitive(self) -> Option<Primitive> {
        match self {
            Type { base: Base::Primitive(primitive), dims: 0 } => Some(primitive),
            _ => None,
        }
    }

    pub fn class(self) -> Option<ClassId> {
        match self {
            Type { base: Base::Class(class), dims: 0 } => Some(class),
            _ => None,
        }
    }

    /// The type of an array's elements.
    pub fn element(self) -> Option<Type> {
        self.dims.checked_sub(1).map(|dims| Type { dims, ..self })
    }

    pub fn is_reference(self) -> bool {
        self.dims > 0 || matches!(self.base, Base::Class(_) | Base::Null)
    }
}

#[derive(Debug)]
pub struct Class {
    /// As `Class.getName` gives it: `java.util.Map$Entry`. The number of a local or anonymous class may differ from javac's.
    pub binary_name: Name,
    /// Empty for an anonymous class.
    pub simple_name: Name,
    /// With dots.
    pub package: Name,
    pub kind: ClassKind,
    /// `FINAL` is set on records, anonymous classes and enums with no constant bodies.
    pub modifiers: Modifiers,
    pub superclass: Option<ClassId>,
    pub interfaces: Vec<ClassId>,
    /// The lexically enclosing class.
    pub outer: Option<ClassId>,
    /// Some supertype, direct or not, was not found, or a tool such as Lombok adds members: any name may be declared.
    pub is_incomplete: bool,
    /// Lombok changes this class in a way that is not modelled, so its fields and bodies are not what the source shows.
    pub is_generated_into: bool,
    /// Initialising it runs code: it has a static block, or a static field with an initialiser that is no constant.
    pub has_static_initialiser: bool,
    pub origin: Origin,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Origin {
    Source(FileId, ClassIx),
    Jdk,
    ClassPath,
}

#[derive(Debug)]
pub struct Method {
    /// `<init>` for a constructor.
    pub name: Name,
    pub modifiers: Modifiers,
    /// Those that the source declares: no outer instance, no enum name and ordinal.
    pub params: Vec<Type>,
    pub result: Type,
    pub is_varargs: bool,
    pub body: Body,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Body {
    /// Declared in source; abstract and native methods have no statements there.
    Source(FileId, MethodIx),
    /// Calls the superclass constructor. For an anonymous class, `params` are that constructor's.
    DefaultConstructor,
    /// A record's implicit canonical constructor.
    RecordConstructor,
    RecordAccessor(FieldId),
    EnumValues,
    /// In a class file, or implicit and not modelled, as a record's `equals`.
    External,
}

#[derive(Debug)]
pub struct Field {
    pub name: Name,
    pub modifiers: Modifiers,
    pub ty: Type,
    /// `None` in a class file, and for a record component.
    pub decl: Option<(FileId, FieldIx)>,
}
