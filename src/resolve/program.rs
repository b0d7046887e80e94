//! The whole program: every class that the sources declare or mention.

use super::model::*;
use super::typed::Typed;
use crate::source::{FileId, SourceFile};
use crate::syntax::{Literal, Name, Node, Primitive, Unit};
use std::path::PathBuf;

/// Where declarations come from, beside the sources.
#[derive(Clone, Debug, Default)]
pub struct Environment {
    pub classpath: Vec<PathBuf>,
    pub release: Option<u32>,
    pub closed_world: bool,
}

/// Shared between threads; class files are read when first needed.
pub struct Program {}

impl Program {
    /// `units[n]` is the tree of `files[n]`, or `None` where it did not parse: such a file is unknown code.
    pub fn new(files: Vec<SourceFile>, units: Vec<Option<Unit>>, environment: &Environment) -> Program {
        todo!()
    }

    /// Damaged or missing jars and class files met so far, each named, sorted.
    pub fn warnings(&self) -> Vec<String> {
        todo!()
    }

    /// The files that parsed.
    pub fn parsed_files(&self) -> Vec<FileId> {
        todo!()
    }

    pub fn files(&self) -> &[SourceFile] {
        todo!()
    }

    pub fn file(&self, file: FileId) -> &SourceFile {
        todo!()
    }

    /// An empty unit for a file that did not parse.
    pub fn unit(&self, file: FileId) -> &Unit {
        todo!()
    }

    /// Resolves the file on first use.
    pub fn typed(&self, file: FileId) -> &Typed {
        todo!()
    }

    /// The name in the nearest `module-info.java` above the file.
    pub fn module_of(&self, file: FileId) -> Option<Name> {
        todo!()
    }

    pub fn class(&self, class: ClassId) -> &Class {
        todo!()
    }

    pub fn method(&self, method: MethodId) -> &Method {
        todo!()
    }

    pub fn field(&self, field: FieldId) -> &Field {
        todo!()
    }

    /// Declared in the class itself, implicit ones included.
    pub fn methods_of(&self, class: ClassId) -> impl Iterator<Item = MethodId> + '_ {
        std::iter::empty()
    }

    /// Declared in the class itself. A record's come first, in the order of its components.
    pub fn fields_of(&self, class: ClassId) -> impl Iterator<Item = FieldId> + '_ {
        std::iter::empty()
    }

    /// The value of a constant variable.
    pub fn field_constant(&self, field: FieldId) -> Option<Literal> {
        todo!()
    }

    /// By binary name.
    pub fn find_class(&self, name: &str) -> Option<ClassId> {
        todo!()
    }

    /// What a type name, simple or qualified, means when written at `at`.
    pub fn class_in_scope(&self, file: FileId, at: Node, name: &[Name]) -> Option<ClassId> {
        todo!()
    }

    /// The bytes of a class from the class path.
    pub fn class_file(&self, class: ClassId) -> Option<Vec<u8>> {
        todo!()
    }

    /// Whether this is the JDK's class of that binary name: from the JDK, or from its sources when those are the input.
    pub fn is_jdk_class(&self, class: ClassId, name: &str) -> bool {
        todo!()
    }

    /// The primitive type inside a box.
    pub fn unboxed(&self, ty: Type) -> Option<Primitive> {
        todo!()
    }

    /// Certainly a subclass or implementation, or the same class.
    pub fn is_subclass(&self, class: ClassId, of: ClassId) -> bool {
        todo!()
    }

    /// Certainly a subtype, for reference types.
    pub fn is_subtype(&self, ty: Type, of: Type) -> bool {
        todo!()
    }

    /// Whether one object can have both reference types, in code seen or unseen. True when in doubt.
    pub fn may_be_same_object(&self, a: Type, b: Type) -> bool {
        todo!()
    }

    /// What a virtual call of `method` runs on an object of exactly this class. `None` when abstract or in doubt.
    pub fn implementation(&self, class: ClassId, method: MethodId) -> Option<MethodId> {
        todo!()
    }

    /// Every method that a virtual call of `method` can run on a receiver of this static class, or `None` where unseen
    /// code, a lambda or a proxy may supply another. It knows final, private, sealed, local and enum classes, classes
    /// with only private constructors, and `--closed-world`.
    pub fn all_implementations(&self, receiver: ClassId, method: MethodId) -> Option<Vec<MethodId>> {
        todo!()
    }

    /// Whether every object of this static class has exactly this class.
    pub fn has_no_subclass(&self, class: ClassId) -> bool {
        todo!()
    }

    /// The classes in the sources that extend or implement it, directly or not.
    pub fn source_subclasses(&self, class: ClassId) -> Vec<ClassId> {
        todo!()
    }

    /// The methods of supertypes that this one overrides or implements, nearest first.
    pub fn overridden(&self, method: MethodId) -> Vec<MethodId> {
        todo!()
    }

    /// The method that a lambda of this interface implements.
    pub fn functional_method(&self, interface: ClassId) -> Option<MethodId> {
        todo!()
    }

    /// The superclass constructor that a constructor with no explicit `this(...)` or `super(...)` calls.
    pub fn implicit_super_constructor(&self, constructor: MethodId) -> Option<MethodId> {
        todo!()
    }

    /// As Java source spells it, fully qualified. `None` for an unknown type and a local or anonymous class.
    pub fn source_name(&self, ty: Type) -> Option<String> {
        todo!()
    }

    /// Whether code in class `from` may name `class`.
    pub fn is_accessible(&self, class: ClassId, from: ClassId) -> bool {
        todo!()
    }
}
