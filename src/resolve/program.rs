//! The whole program: every class that the sources declare or mention.

use super::attribute::attribute;
use super::classes::Entry;
use super::hierarchy::Hierarchy;
use super::imports::Imported;
use super::index::Index;
use super::library::Library;
use super::model::*;
use super::names::Lookup;
use super::ty::Ty;
use super::typed::Typed;
use crate::source::{ClassPath, FileId, SourceFile};
use crate::syntax::{Modifiers, Name, Node, Primitive, Unit};
use std::path::{Path, PathBuf};
use std::sync::OnceLock;

/// Where declarations come from, beside the sources.
#[derive(Clone, Debug, Default)]
pub struct Environment {
    pub classpath: Vec<PathBuf>,
    pub release: Option<u32>,
    pub closed_world: bool,
}

/// Shared between threads; class files are read when first needed.
pub struct Program {
    files: Vec<SourceFile>,
    pub(super) units: Vec<Unit>,
    typed: Vec<OnceLock<Typed>>,
    pub(super) imported: Vec<Imported>,
    pub(super) index: Index,
    pub(super) library: Library,
    /// By id: those of the sources, then a place for every class of the library.
    pub(super) classes: Vec<OnceLock<Box<Entry>>>,
    pub(super) source_classes: u32,
    pub(super) known: Known,
    pub(super) hierarchy: Hierarchy,
    /// The direct supertypes of all source classes are settled, so what a name means can be remembered.
    pub(super) is_linked: bool,
    has_class_path: bool,
}

/// The classes and names that the language itself refers to.
pub(super) struct Known {
    pub object: ClassId,
    pub string: Option<ClassId>,
    pub class: Option<ClassId>,
    pub enum_: Option<ClassId>,
    pub record: Option<ClassId>,
    pub annotation: Option<ClassId>,
    pub iterable: Option<ClassId>,
    pub void: Option<ClassId>,
    /// `Cloneable` and `Serializable`.
    pub array_interfaces: [Option<ClassId>; 2],
    /// In the order of [`PRIMITIVES`].
    pub boxes: [Option<ClassId>; 8],
    pub constructor: Name,
}

/// Each primitive type with its keyword and its box, in the order of the enum.
const PRIMITIVES: [(Primitive, &str, &str); 8] = [
    (Primitive::Boolean, "boolean", "java.lang.Boolean"),
    (Primitive::Byte, "byte", "java.lang.Byte"),
    (Primitive::Short, "short", "java.lang.Short"),
    (Primitive::Char, "char", "java.lang.Character"),
    (Primitive::Int, "int", "java.lang.Integer"),
    (Primitive::Long, "long", "java.lang.Long"),
    (Primitive::Float, "float", "java.lang.Float"),
    (Primitive::Double, "double", "java.lang.Double"),
];

impl Program {
    /// `units[n]` is the tree of `files[n]`, or `None` where it did not parse: such a file is unknown code.
    pub fn new(files: Vec<SourceFile>, units: Vec<Option<Unit>>, environment: &Environment) -> Program {
        Program::with_jdk(files, units, environment, ClassPath::find_jdk().as_deref())
    }

    /// Parses `(path, text)` pairs, which must have no syntax errors, as an open world with no class path.
    #[cfg(test)]
    pub fn from_sources(sources: &[(&str, &str)]) -> Program {
        Program::from_sources_in(sources, &Environment::default())
    }

    #[cfg(test)]
    pub fn from_sources_in(sources: &[(&str, &str)], environment: &Environment) -> Program {
        let parse = |(path, text): &(&str, &str)| {
            crate::syntax::parse(text).unwrap_or_else(|error| panic!("{path}: {error:?}"))
        };
        let files = sources.iter().map(|&(path, text)| SourceFile::from_text(path, text.to_owned()));
        Program::new(files.collect(), sources.iter().map(parse).map(Some).collect(), environment)
    }

    /// Damaged or missing jars and class files met so far, each named, sorted.
    pub fn warnings(&self) -> Vec<String> {
        self.library.warnings()
    }

    pub fn has_class_path(&self) -> bool {
        self.has_class_path
    }

    /// The files that parsed.
    pub fn parsed_files(&self) -> Vec<FileId> {
        (0..self.files.len() as u32).map(FileId).filter(|&file| self.file_index(file).is_parsed).collect()
    }

    pub fn files(&self) -> &[SourceFile] {
        &self.files
    }

    pub fn file(&self, file: FileId) -> &SourceFile {
        &self.files[file.0 as usize]
    }

    /// An empty unit for a file that did not parse.
    pub fn unit(&self, file: FileId) -> &Unit {
        &self.units[file.0 as usize]
    }

    /// Resolves the file on first use.
    pub fn typed(&self, file: FileId) -> &Typed {
        self.typed[file.0 as usize].get_or_init(|| attribute(self, file))
    }

    /// The name in the nearest `module-info.java` above the file.
    pub fn module_of(&self, file: FileId) -> Option<Name> {
        self.file_index(file).module
    }

    pub fn class(&self, class: ClassId) -> &Class {
        self.entry(class).class.get_or_init(|| self.describe_class(class))
    }

    pub fn method(&self, method: MethodId) -> &Method {
        let declared = &self.method_entry(method).erased;
        if declared.body != Body::DefaultConstructor {
            return declared;
        }
        self.anonymous_constructor(method.class).map_or(declared, |(constructor, _)| constructor)
    }

    pub fn field(&self, field: FieldId) -> &Field {
        &self.field_entry(field).erased
    }

    pub fn top_level_of(&self, class: ClassId) -> ClassId {
        self.enclosing(class).last().unwrap_or(class)
    }

    /// The release that the output must compile at, if one was given.
    pub fn release(&self) -> Option<u32> {
        self.library.release
    }

    /// Whether the field is declared with a type variable, or an array of one. Its type at a use may then be narrower.
    pub fn has_variable_type(&self, field: FieldId) -> bool {
        self.field_entry(field).ty.is_variable_or_array_of_one()
    }

    /// Declared in the class itself, implicit ones included. A class file's bridge methods are left out.
    pub fn methods_of(&self, class: ClassId) -> impl Iterator<Item = MethodId> + '_ {
        (0..self.members(class).methods.len() as u32).map(move |index| MethodId { class, index })
    }

    /// Declared in the class itself. A record's come first, in the order of its components.
    pub fn fields_of(&self, class: ClassId) -> impl Iterator<Item = FieldId> + '_ {
        (0..self.members(class).fields.len() as u32).map(move |index| FieldId { class, index })
    }

    /// By binary name. `None` also for a name that the sources declare twice.
    pub fn find_class(&self, name: &str) -> Option<ClassId> {
        self.index.find(name, None).or_else(|| Lookup::from(self.library_class(name))).found()
    }

    /// What a type name, simple or qualified, means when written at `at`.
    pub fn class_in_scope(&self, file: FileId, at: Node, name: &[Name]) -> Option<ClassId> {
        self.class_named(self.scope_at(file, Some(at)), self.unit(file).span(at).start, name)
    }

    /// The bytes of a class from the class path.
    pub fn class_file(&self, class: ClassId) -> Option<Vec<u8>> {
        self.library.bytes(class.0.checked_sub(self.source_classes)? as usize)
    }

    /// Every class on the class path, with its name as a class file spells it.
    pub fn class_path_classes(&self) -> Vec<(ClassId, String)> {
        let numbers = (0..self.library.count())
            .filter(|&number| self.has_class_path && self.library.origin(number) == Origin::ClassPath);
        numbers.map(|number| (ClassId(self.source_classes + number as u32), self.library.name(number))).collect()
    }

    /// Whether the type of a parameter is the same in every call on one receiver: it is not inferred, nor packed.
    pub fn has_fixed_parameter(&self, method: MethodId, position: usize) -> bool {
        let (entry, is_constructor) = (self.method_entry(method), self.method(method).name == self.known.constructor);
        let is_inferred = &mut |ty: &Ty| matches!(ty, Ty::Var(var) if is_constructor || entry.type_vars.contains(var));
        !entry.erased.is_varargs && entry.params.get(position).is_some_and(|param| !param.any(is_inferred))
    }

    /// Whether the type of a call's result may depend on what is done with it.
    pub fn may_infer_result(&self, method: MethodId) -> bool {
        let entry = self.method_entry(method);
        entry.result.any(&mut |ty: &Ty| matches!(ty, Ty::Var(var) if entry.type_vars.contains(var)))
    }

    /// Whether a call with so many arguments, of this method's name on this class, might mean another method.
    pub fn has_rival(&self, class: ClassId, method: MethodId, arguments: usize) -> bool {
        let name = self.method(method).name;
        let candidates = match name == self.known.constructor {
            true => self.declared_methods(class, name).collect(),
            false => self.member_methods(class, name),
        };
        let is_rival = |other: &Method| other.is_varargs || other.params.len() == arguments;
        self.class(class).is_incomplete
            || candidates.iter().any(|&other| other != method && is_rival(self.method(other)))
    }

    /// Whether this is the JDK's class of that binary name: from the JDK, or from its sources when those are the input.
    pub fn is_jdk_class(&self, class: ClassId, name: &str) -> bool {
        let decl = self.decl(class);
        let is_jdk_module = |module: Name| module.starts_with("java.") || module.starts_with("jdk.");
        decl.binary_name == name
            && match decl.origin {
                Origin::Jdk => true,
                Origin::ClassPath => false,
                Origin::Source(file, _) => name.starts_with("java.") || self.module_of(file).is_some_and(is_jdk_module),
            }
    }

    /// The primitive type inside a box.
    pub fn unboxed(&self, ty: Type) -> Option<Primitive> {
        let class = ty.class()?;
        self.known.boxes.iter().position(|&other| other == Some(class)).map(|at| PRIMITIVES[at].0)
    }

    /// As Java source spells it, fully qualified. `None` for an unknown type and a local or anonymous class.
    pub fn source_name(&self, ty: Type) -> Option<String> {
        let base = match ty.base {
            Base::Primitive(primitive) => PRIMITIVES[primitive as usize].1.to_owned(),
            Base::Class(class) => self.canonical_name(class)?,
            Base::Void => "void".to_owned(),
            Base::Null | Base::Unknown => return None,
        };
        Some(base + &"[]".repeat(ty.dims.into()))
    }

    /// Whether code in class `from` may name `class`.
    pub fn is_accessible(&self, class: ClassId, from: ClassId) -> bool {
        let (decl, home) = (self.decl(class), self.decl(from));
        if decl.is_local {
            return self.enclosing(from).any(|around| around == class);
        }
        match decl.outer {
            Some(outer) => self.can_access(from, outer, decl.modifiers, None) && self.is_accessible(outer, from),
            None if decl.package == home.package => true,
            None => {
                decl.modifiers.contains(Modifiers::PUBLIC) && !decl.package.is_empty() && self.is_exported(class, from)
            }
        }
    }

    pub(super) fn with_jdk(
        files: Vec<SourceFile>,
        units: Vec<Option<Unit>>,
        environment: &Environment,
        jdk: Option<&Path>,
    ) -> Program {
        let (library, (index, decls)) = rayon::join(|| Library::open(jdk, environment), || Index::new(&files, &units));
        let source_classes = decls.len() as u32;
        let mut classes: Vec<_> = decls.into_iter().map(Entry::new).map(OnceLock::from).collect();
        classes.resize_with(classes.len() + library.count(), OnceLock::new);
        let mut program = Program {
            typed: files.iter().map(|_| OnceLock::new()).collect(),
            imported: files.iter().map(|_| Imported::default()).collect(),
            files,
            known: Known::new(|name| {
                index.find(name, None).found().or_else(|| Some(ClassId(source_classes + library.find(name)? as u32)))
            }),
            hierarchy: Hierarchy::new(environment.closed_world, units.iter().any(Option::is_none)),
            units: units.into_iter().map(Option::unwrap_or_default).collect(),
            index,
            library,
            classes,
            source_classes,
            is_linked: false,
            has_class_path: !environment.classpath.is_empty(),
        };
        for class in program.source_class_ids() {
            program.supers(class);
        }
        program.is_linked = true;
        for class in program.source_class_ids() {
            program.generic_supertypes(class);
        }
        program
    }

    pub(super) fn source_class_ids(&self) -> impl Iterator<Item = ClassId> + use<> {
        (0..self.source_classes).map(ClassId)
    }

    pub(super) fn library_class(&self, name: &str) -> Option<ClassId> {
        self.library.find(name).map(|number| ClassId(self.source_classes + number as u32))
    }

    /// An anonymous class's constructor and the one that it calls, which depend on the arguments of its `new`.
    pub(super) fn anonymous_constructor(&self, class: ClassId) -> Option<&(Method, MethodId)> {
        let decl = self.decl(class);
        match decl.origin {
            Origin::Source(file, _) if decl.simple_name.is_empty() => {
                self.typed(file).anonymous_constructors.get(&class)
            }
            _ => None,
        }
    }

    fn canonical_name(&self, class: ClassId) -> Option<String> {
        let decl = self.decl(class);
        let is_compact = matches!(decl.origin, Origin::Source(file, index) if self.unit(file)[index].name.is_empty());
        match decl.outer {
            _ if decl.is_local || is_compact => None,
            Some(outer) => Some(format!("{}.{}", self.canonical_name(outer)?, decl.simple_name)),
            None => decl.binary_name.ends_with(decl.simple_name.as_str()).then(|| decl.binary_name.to_string()),
        }
    }

    /// Whether a class is certainly visible from the module of another.
    fn is_exported(&self, class: ClassId, from: ClassId) -> bool {
        let module = |class: ClassId| match self.decl(class).origin {
            Origin::Source(file, _) => self.module_of(file),
            _ => None,
        };
        let package = self.decl(class).package;
        match (self.decl(class).origin, module(class)) {
            (Origin::Jdk, _) => package.starts_with("java.") || package.starts_with("javax."),
            (_, Some(home)) if Some(home) != module(from) => {
                self.module(&home).is_some_and(|module| module.exports.iter().any(|export| package == export))
            }
            _ => true,
        }
    }
}

impl Known {
    fn new(find: impl Fn(&str) -> Option<ClassId>) -> Known {
        Known {
            object: find("java.lang.Object").expect("the library always has java.lang.Object"),
            string: find("java.lang.String"),
            class: find("java.lang.Class"),
            enum_: find("java.lang.Enum"),
            record: find("java.lang.Record"),
            annotation: find("java.lang.annotation.Annotation"),
            iterable: find("java.lang.Iterable"),
            void: find("java.lang.Void"),
            array_interfaces: [find("java.lang.Cloneable"), find("java.io.Serializable")],
            boxes: PRIMITIVES.map(|(_, _, name)| find(name)),
            constructor: Name::from("<init>"),
        }
    }
}
