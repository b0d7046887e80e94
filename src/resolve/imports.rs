//! The names that a file gets from its imports and its package.
//!
//! Single imports shadow the package, which shadows imports on demand and `java.lang`, which shadow module imports.
//! Within one level a name that is found is right even if another import is unseen: two would be ambiguous.

use super::classes::Memo;
use super::index::dotted;
use super::library::ModuleSummary;
use super::model::*;
use super::names::Lookup;
use super::program::Program;
use crate::source::FileId;
use crate::syntax::{Import, ImportKind, Modifiers, Name};
use std::sync::{Arc, OnceLock};

/// What has been looked up at the top level of one file.
#[derive(Default)]
pub struct Imported {
    classes: Memo<Lookup<ClassId>>,
    fields: Memo<Lookup<FieldId>>,
    methods: Memo<(Arc<[MethodId]>, bool)>,
    module_packages: OnceLock<Vec<String>>,
}

impl Program {
    pub(super) fn imported_class(&self, file: FileId, name: Name) -> Lookup<ClassId> {
        let search = || {
            self.singly_imported_class(file, name)
                .or_else(|| self.top_level_class(file, &self.file_index(file).package, name))
                .or_else(|| self.class_on_demand(file, name))
                .or_else(|| {
                    only(self.module_packages(file).iter().map(|package| self.visible_class(file, package, name)))
                })
        };
        if self.is_linked { self.imported[file.0 as usize].classes.get(name, search) } else { search() }
    }

    pub(super) fn imported_field(&self, file: FileId, name: Name) -> Lookup<FieldId> {
        let among = |kind| {
            only(self.static_sources(file, kind, name).map(|class| {
                let field = class.map_or(Lookup::Unknown, |class| self.member_field(class, name));
                field.filter(|&field| self.is_static_import(file, field.class, self.field(field).modifiers))
            }))
        };
        let search = || among(ImportKind::Static).or_else(|| among(ImportKind::StaticOnDemand));
        self.imported[file.0 as usize].fields.get(name, search)
    }

    /// The statically imported methods of a name, and whether there can be no others.
    pub(super) fn imported_methods(&self, file: FileId, name: Name) -> (Arc<[MethodId]>, bool) {
        let among = |kind| {
            let (mut found, mut is_complete) = (Vec::new(), true);
            for class in self.static_sources(file, kind, name) {
                is_complete &= class.is_some_and(|class| !self.lineage(class).is_incomplete);
                found.extend_from_slice(&class.map(|class| self.member_methods(class, name)).unwrap_or_default());
            }
            found.retain(|&method| {
                self.is_static_import(file, method.class, self.method_entry(method).erased.modifiers)
            });
            found.sort();
            found.dedup();
            (Arc::<[MethodId]>::from(found), is_complete)
        };
        self.imported[file.0 as usize].methods.get(name, || match among(ImportKind::Static) {
            (methods, true) if methods.is_empty() => among(ImportKind::StaticOnDemand),
            single => single,
        })
    }

    /// A module of the sources or the JDK. In the sources, every module that it requires is taken as transitive: a
    /// name that is found twice that way is unknown.
    pub(super) fn module(&self, name: &str) -> Option<ModuleSummary> {
        let texts = |names: &[Name]| names.iter().map(Name::to_string).collect();
        let declared = self.units.iter().filter_map(|unit| unit.module.as_ref()).find(|module| module.name == name);
        declared
            .map(|module| ModuleSummary {
                exports: texts(&module.exports),
                requires_transitive: texts(&module.requires),
            })
            .or_else(|| self.library.module(name))
    }

    fn imports(&self, file: FileId, kind: ImportKind) -> impl Iterator<Item = &Import> {
        self.unit(file).imports.iter().filter(move |import| import.kind == kind)
    }

    /// The classes that static imports of one kind may take `name` from; `None` for an unseen one.
    fn static_sources(&self, file: FileId, kind: ImportKind, name: Name) -> impl Iterator<Item = Option<ClassId>> {
        self.imports(file, kind).filter_map(move |import| {
            let path = if kind == ImportKind::Static { import.path.strip_suffix(&[name])? } else { &import.path };
            Some(self.canonical_class(file, path))
        })
    }

    /// Whether an import in `file` can bring in a member of `owner`, or the class `owner` itself.
    fn is_importable(&self, file: FileId, owner: ClassId, modifiers: Modifiers) -> bool {
        modifiers.contains(Modifiers::PUBLIC)
            || (!modifiers.contains(Modifiers::PRIVATE) && self.decl(owner).package == self.file_index(file).package)
    }

    fn is_static_import(&self, file: FileId, owner: ClassId, modifiers: Modifiers) -> bool {
        modifiers.contains(Modifiers::STATIC) && self.is_importable(file, owner, modifiers)
    }

    fn singly_imported_class(&self, file: FileId, name: Name) -> Lookup<ClassId> {
        match self.imports(file, ImportKind::Single).find(|import| import.path.last() == Some(&name)) {
            Some(import) => self.canonical_class(file, &import.path).map_or(Lookup::Unknown, Lookup::Found),
            None => only(self.static_classes(file, ImportKind::Static, name)),
        }
    }

    fn static_classes(&self, file: FileId, kind: ImportKind, name: Name) -> impl Iterator<Item = Lookup<ClassId>> {
        self.static_sources(file, kind, name).map(move |owner| {
            let member = owner.map_or(Lookup::Unknown, |owner| self.member_class(owner, name));
            member.filter(|&member| self.is_static_import(file, member, self.decl(member).modifiers))
        })
    }

    /// An unseen import on demand does not stop the start of a qualified name from being a package: the rest still has
    /// to name a class that exists.
    fn class_on_demand(&self, file: FileId, name: Name) -> Lookup<ClassId> {
        let plain =
            self.imports(file, ImportKind::OnDemand).map(|import| match self.canonical_class(file, &import.path) {
                Some(owner) => {
                    let member = Lookup::from(self.decl(owner).member_classes.get(&name).copied().flatten());
                    member.filter(|&member| self.is_importable(file, member, self.decl(member).modifiers))
                }
                None => self.visible_class(file, &dotted(&import.path), name),
            });
        only(plain.chain([self.visible_class(file, "java.lang", name)]))
            .or_else(|| only(self.static_classes(file, ImportKind::StaticOnDemand, name)).found().into())
    }

    fn visible_class(&self, file: FileId, package: &str, name: Name) -> Lookup<ClassId> {
        self.top_level_class(file, package, name)
            .filter(|&class| self.is_importable(file, class, self.decl(class).modifiers))
    }

    /// The packages that the file's module imports bring in. A compact source file imports `java.base`.
    fn module_packages(&self, file: FileId) -> &[String] {
        self.imported[file.0 as usize].module_packages.get_or_init(|| {
            let unit = self.unit(file);
            let mut modules: Vec<String> =
                self.imports(file, ImportKind::Module).map(|import| dotted(&import.path)).collect();
            if unit.top_level.iter().any(|&class| unit[class].name.is_empty()) {
                modules.push("java.base".to_owned());
            }
            let (mut packages, mut next) = (Vec::new(), 0);
            while let Some(name) = modules.get(next) {
                let mut module = self.module(name).unwrap_or_default();
                packages.extend(module.exports);
                module.requires_transitive.retain(|other| !modules.contains(other));
                modules.extend(module.requires_transitive);
                next += 1;
            }
            packages
        })
    }
}

/// The one declaration that several imports of one level give.
fn only<T: PartialEq>(lookups: impl Iterator<Item = Lookup<T>>) -> Lookup<T> {
    let mut outcome = Lookup::Absent;
    for lookup in lookups {
        match (&outcome, &lookup) {
            (Lookup::Found(a), Lookup::Found(b)) if a != b => return Lookup::Unknown,
            (_, Lookup::Found(_)) | (Lookup::Absent, _) => outcome = lookup,
            _ => {}
        }
    }
    outcome
}
