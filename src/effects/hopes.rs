//! Facts that usually hold at run time, though no analysis can prove them.
//!
//! Much that keeps a loop in order could happen but does not: a flag is set, a table is not built yet, a class has not been
//! initialised, somebody has written a subclass. The *hopeful* reading of a program leaves those cases out of its summaries,
//! and lists what it has assumed. Each hope is then either tested by a guard, or enforced by a *stop*: a call in the
//! original code that ends any work which a helper has only been trying.

use crate::resolve::{Base, ClassId, Origin, Program, Type};
use crate::source::FileId;
use crate::syntax::{ClassKind, ExprId, Modifiers, StmtId};
use std::sync::Arc;

#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Hope {
    /// Control does not pass this place.
    Avoids(FileId, Stop),
    /// The class's static initialiser has finished.
    Initialised(ClassId),
    /// Every object of the class, or of a subclass, has one of these classes.
    Only(ClassId, Arc<[ClassId]>),
    /// The code itself makes objects of this class, so no guard can show that there are none.
    Creates(ClassId),
    /// The code may start this harmless initialiser, which may leave objects of any class in its fields.
    Starts(ClassId),
    /// The code gets objects from calls that a guard looks up, and those may make objects of any class.
    Receives,
    /// The code runs the loop with this body, which may not end. `None` stands for such a loop in the JDK.
    Loops(Option<(FileId, StmtId)>),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Stop {
    /// Where the condition has this value.
    When(ExprId, bool),
    /// The same, where the code behind it has known effects, which the caller of a stage may have at any time.
    Seldom(ExprId, bool),
    /// Before the condition of an `assert`.
    Asserting(ExprId),
    /// Before a `throw`, or the block of a `catch`.
    Before(StmtId),
    /// Before the body of a loop, for a helper whose work is no longer wanted.
    Poll(StmtId),
    /// Where the expression gives an object whose class is none of these.
    Unless(ExprId, Arc<[ClassId]>),
}

impl Hope {
    pub fn is_stop(&self) -> bool {
        matches!(self, Hope::Avoids(..))
    }

    /// Whether it only says what the code does, which other hopes may depend on.
    pub fn is_remark(&self) -> bool {
        matches!(self, Hope::Creates(_) | Hope::Starts(_) | Hope::Receives | Hope::Loops(_))
    }

    /// Whether it is typically false when a loop first starts, and true soon after.
    pub fn comes_true_late(&self) -> bool {
        matches!(self, Hope::Initialised(_) | Hope::Avoids(_, Stop::When(..)))
    }
}

/// The topmost class of the sources above this one, if every object below it runs code there before anyone can use it.
pub fn census_root(program: &Program, class: ClassId) -> Option<ClassId> {
    let is_source = |class: &ClassId| matches!(program.class(*class).origin, Origin::Source(..));
    let root =
        std::iter::successors(Some(class), |&it| program.class(it).superclass).take(64).take_while(is_source).last()?;
    // A constructor of these hands its object to nobody.
    let is_quiet = |parent: ClassId| {
        let info = program.class(parent);
        program.is_jdk_class(parent, "java.lang.Object")
            || (info.origin == Origin::Jdk
                && info.modifiers.contains(Modifiers::ABSTRACT)
                && ["java.lang", "java.util", "java.awt.geom"].contains(&info.package.as_str())
                && !matches!(info.simple_name.as_str(), "ClassLoader" | "Calendar" | "Enum" | "Record"))
    };
    let info = program.class(root);
    (info.kind == ClassKind::Class
        && !info.is_incomplete
        && info.superclass.is_some_and(is_quiet)
        && has_name(program, root))
    .then_some(root)
}

/// Whether the binary name that Plait has for the class is the one that javac gives it.
pub fn has_name(program: &Program, class: ClassId) -> bool {
    std::iter::successors(Some(class), |&it| program.class(it).outer).all(|each| match program.class(each).origin {
        Origin::Source(file, decl) => {
            let decl = &program.unit(file)[decl];
            !decl.name.is_empty() && matches!(decl.parent, None | Some(crate::syntax::Node::Class(_)))
        }
        _ => true,
    })
}

/// The classes of the sources that an object of this static class may have, as far as they can be named.
pub fn known_classes(program: &Program, class: ClassId) -> Vec<ClassId> {
    let mut classes = program.source_subclasses(class);
    classes.insert(0, class);
    classes.retain(|&each| {
        let info = program.class(each);
        info.kind != ClassKind::Interface && !info.modifiers.contains(Modifiers::ABSTRACT) && has_name(program, each)
    });
    classes
}

/// Whether a value of this type may be, or lead to, an object of one of the program's classes.
pub fn may_lead_to_objects(program: &Program, ty: Type) -> bool {
    match ty.base {
        Base::Primitive(_) | Base::Void => false,
        Base::Class(class) => {
            !program.is_jdk_class(class, "java.lang.String") && program.unboxed(Type::of_class(class)).is_none()
        }
        _ => true,
    }
}

/// Whether the class can be given a last static block, which notes that the rest have run.
pub fn can_tell_when_initialised(program: &Program, class: ClassId) -> bool {
    let info = program.class(class);
    matches!(info.origin, Origin::Source(..))
        && !matches!(info.kind, ClassKind::Interface | ClassKind::Annotation)
        && has_name(program, class)
}
