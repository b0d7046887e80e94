//! The kinds of error in annotations. Their codes are stable.

use crate::report::{Diagnostic, Severity};
use crate::source::{FileId, Span};

macro_rules! violations {
    ($($name:ident: $code:literal, $description:literal;)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Violation {
            $(#[doc = $description] $name,)*
        }

        impl Violation {
            pub const ALL: &[Violation] = &[$(Violation::$name),*];

            pub fn code(self) -> &'static str {
                match self {
                    $(Violation::$name => $code,)*
                }
            }

            pub fn description(self) -> &'static str {
                match self {
                    $(Violation::$name => $description,)*
                }
            }
        }
    };
}

violations! {
    Malformed: "malformed-annotation", "The string does not follow the annotation's grammar.";
    Misplaced: "misplaced-annotation", "The annotation cannot stand here, or stands here twice.";
    UnknownName: "unknown-name", "No region, field, parameter, context or class of this name is in scope.";
    DuplicateName: "duplicate-name", "A region or context of this name is already declared.";
    RegionCycle: "region-cycle", "A region lies inside itself.";
    RegionKind: "region-kind", "A static region or field lies in an instance's region.";
    EffectBeyondBound: "effect-beyond-bound", "The body reads or writes something that its bound leaves out.";
    NotTotal: "not-total", "A method declared `total` may throw, not end, take a lock or depend on its thread.";
    OverrideWidens: "override-widens-bound", "An override's bound allows more than the bound that it inherits.";
    HiddenTarget: "hidden-target", "A bound names a region or field that is less visible than its method.";
    BrokenMapping: "broken-mapping", "The mapping of an unshared field does not keep the nesting of regions.";
    UnsharedLeak: "unshared-leak", "The object of an unshared field is returned, stored, captured or copied.";
    SharedValue: "shared-value", "An unshared field, or a unique parameter or result, gets an object that may be shared.";
    UseAfterHandOver: "use-after-hand-over", "An object is used by code that has handed it over.";
    UniqueOverride: "unique-override", "A parameter is unique where callers of the overridden method do not hand it over.";
    OwnerCount: "owner-count", "The number of owner arguments is not the number of the class's contexts.";
    OwnerNotInside: "owner-not-inside", "The first owner argument is not provably inside the others.";
    OwnerMismatch: "owner-mismatch", "The owners of a value are not those of the place that it goes to.";
    RepresentationEscapes: "representation-escapes", "An owned object is held or reached outside its owner.";
}

impl Violation {
    pub fn at(self, file: FileId, span: Span, message: String) -> Diagnostic {
        Diagnostic { severity: Severity::Error, code: self.code(), file, span, message, notes: Vec::new() }
    }
}
