//! What can be known of the sources without resolving any name: their classes, and the module that each file is in.
//!
//! A class of the sources is numbered by its file and its place in that file's tree.

use super::classes::Decl;
use super::model::{ClassId, Origin};
use super::names::Lookup;
use crate::source::{FileId, SourceFile, Span};
use crate::syntax::*;
use rayon::prelude::*;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use std::path::{Path, PathBuf};

/// `None` stands for the class that a file which did not parse is named after.
type Declarations = SmallVec<[(FileId, Option<ClassId>); 1]>;

pub struct Index {
    pub files: Vec<FileIndex>,
    /// By binary name.
    by_name: FxHashMap<&'static str, Declarations>,
    /// The names of files that could not even be decoded, so that their package is not known.
    stray_names: Vec<Name>,
}

pub struct FileIndex {
    pub is_parsed: bool,
    pub package: Name,
    pub module: Option<Name>,
    /// For each class, the method of its outer class that it stands in.
    pub enclosing_methods: Vec<Option<MethodIx>>,
    /// Each local class by name, with where that name is in scope.
    pub local_classes: FxHashMap<Name, Vec<(ClassIx, Span)>>,
    pub first_class: u32,
    /// Which path on the command line it came from.
    root: usize,
    /// The folder that its package's folders start in.
    source_root: PathBuf,
}

impl Index {
    /// Also gives the declaration of every class, in the order of their ids.
    pub fn new(files: &[SourceFile], units: &[Option<Unit>]) -> (Index, Vec<Decl>) {
        let sources = files.iter().zip(units);
        let modules: FxHashMap<&Path, Name> = sources
            .filter_map(|(file, unit)| Some((file.path.parent()?, unit.as_ref()?.module.as_ref()?.name)))
            .collect();
        let sizes = units.iter().map(|unit| unit.as_ref().map_or(0, |unit| unit.classes.len() as u32));
        let starts: Vec<u32> = sizes.scan(0, |count, size| Some(std::mem::replace(count, *count + size))).collect();
        let (indexes, decls): (Vec<FileIndex>, Vec<Vec<Decl>>) = (0..files.len())
            .into_par_iter()
            .map(|at| {
                let mut index = FileIndex::new(&files[at], units[at].as_ref(), starts[at], &modules);
                let decls = units[at].as_ref().map(|unit| index.declare(FileId(at as u32), &files[at], unit));
                (index, decls.unwrap_or_default())
            })
            .unzip();
        let mut index = Index { files: indexes, by_name: FxHashMap::default(), stray_names: Vec::new() };
        let decls: Vec<Decl> = decls.into_iter().flatten().collect();
        for (decl, id) in decls.iter().zip(0..) {
            if let Origin::Source(file, _) = decl.origin {
                index.by_name.entry(decl.binary_name.as_str()).or_default().push((file, Some(ClassId(id))));
            }
        }
        for (file, id) in files.iter().zip(0..).filter(|&(_, id)| units[id as usize].is_none()) {
            let name = qualified(&index.files[id as usize].package, &file_stem(file));
            index.by_name.entry(Name::from(&name).as_str()).or_default().push((FileId(id), None));
            if file.text.is_empty() {
                index.stray_names.push(file_stem(file));
            }
        }
        (index, decls)
    }

    /// The class of this binary name. Of several, a file sees the only one that is nearest to it.
    pub fn find(&self, name: &str, from: Option<FileId>) -> Lookup<ClassId> {
        let Some(all) = self.by_name.get(name) else {
            let is_stray = self.stray_names.iter().any(|stray| name.rsplit('.').next() == Some(stray));
            return if is_stray && !name.starts_with("java.") { Lookup::Unknown } else { Lookup::Absent };
        };
        let closeness = |file: FileId| from.filter(|_| all.len() > 1).map_or(0, |from| self.closeness(from, file));
        let best = all.iter().map(|&(file, _)| closeness(file)).max();
        let mut nearest = all.iter().filter(|&&(file, _)| Some(closeness(file)) == best);
        match (nearest.next(), nearest.next()) {
            (Some(&(_, Some(class))), None) => Lookup::Found(class),
            _ => Lookup::Unknown,
        }
    }

    fn closeness(&self, from: FileId, to: FileId) -> usize {
        let (a, b) = (&self.files[from.0 as usize], &self.files[to.0 as usize]);
        let same_module = a.module == b.module;
        let shared = [
            same_module && a.root == b.root,
            same_module && a.module.is_some(),
            a.source_root == b.source_root,
            from == to,
        ];
        shared.iter().rposition(|&is_shared| is_shared).map_or(0, |level| level + 1)
    }
}

pub fn qualified(package: &str, name: &str) -> String {
    if package.is_empty() { name.to_owned() } else { [package, name].join(".") }
}

pub fn dotted(names: &[Name]) -> String {
    names.iter().map(Name::as_str).collect::<Vec<_>>().join(".")
}

/// The innermost class at or around a node, and the method of that class which the node is in.
pub fn surroundings(unit: &Unit, node: Option<Node>) -> (Option<ClassIx>, Option<MethodIx>) {
    let found = std::iter::successors(node, |&node| unit.parent(node)).find_map(|node| match node {
        Node::Class(class) => Some((Some(class), None)),
        Node::Method(method) => Some((Some(unit[method].class), Some(method))),
        _ => None,
    });
    found.unwrap_or_default()
}

/// For each constant of an enum, whether it has a body.
pub fn constant_bodies<'a>(unit: &'a Unit, class: &'a ClassDecl) -> impl Iterator<Item = bool> + 'a {
    class.members.iter().filter_map(|member| match *member {
        Member::Field(field) if unit[field].ty.is_none() => {
            Some(matches!(&unit[unit[field].init?].kind, ExprKind::New(new) if new.body.is_some()))
        }
        _ => None,
    })
}

impl FileIndex {
    pub fn class(&self, class: ClassIx) -> ClassId {
        ClassId(self.first_class + class.into_raw().into_u32())
    }

    fn new(file: &SourceFile, unit: Option<&Unit>, first_class: u32, modules: &FxHashMap<&Path, Name>) -> FileIndex {
        let package = unit.map_or_else(|| package_in_text(&file.text), |unit| dotted(&unit.package));
        let mut source_root = file.path.parent().unwrap_or(&file.path);
        for segment in package.rsplit('.').filter(|segment| !segment.is_empty()) {
            source_root = source_root.parent().filter(|_| source_root.ends_with(segment)).unwrap_or(source_root);
        }
        FileIndex {
            is_parsed: unit.is_some(),
            package: Name::from(&package),
            module: file.path.ancestors().find_map(|folder| modules.get(folder).copied()),
            first_class,
            enclosing_methods: Vec::new(),
            local_classes: FxHashMap::default(),
            root: file.root,
            source_root: source_root.to_owned(),
        }
    }

    fn declare(&mut self, id: FileId, file: &SourceFile, unit: &Unit) -> Vec<Decl> {
        let mut decls = Vec::with_capacity(unit.classes.len());
        for (class, tree) in unit.classes.iter() {
            let (outer, method) = surroundings(unit, tree.parent);
            self.enclosing_methods.push(method);
            if let Some(Node::Stmt(stmt)) = tree.parent {
                self.local_classes.entry(tree.name).or_default().push((class, local_scope(unit, stmt)));
            }
            let member_classes = tree.members.iter().filter_map(|member| match *member {
                Member::Class(member) => Some((unit[member].name, Some(self.class(member)))),
                _ => None,
            });
            decls.push(Decl {
                binary_name: tree.name,
                simple_name: if tree.parent.is_none() && tree.name.is_empty() { file_stem(file) } else { tree.name },
                package: self.package,
                kind: tree.kind,
                modifiers: class_modifiers(unit, tree),
                outer: outer.map(|outer| self.class(outer)),
                is_local: matches!(tree.parent, Some(Node::Stmt(_) | Node::Expr(_))),
                is_generated_into: unit.lombok.is_opaque(class),
                type_params: tree.type_params.iter().map(|param| param.name).collect(),
                member_classes: member_classes.collect(),
                origin: Origin::Source(id, class),
                summary: None,
            });
        }
        self.give_binary_names(unit, &mut decls);
        decls
    }

    fn give_binary_names(&self, unit: &Unit, decls: &mut [Decl]) {
        let mut outer_first: Vec<(usize, &ClassDecl)> = unit.classes.values().enumerate().collect();
        outer_first.sort_by_key(|(_, tree)| (tree.span.start, std::cmp::Reverse(tree.span.end), tree.parent.is_some()));
        let mut counts: FxHashMap<(Name, Name), u32> = FxHashMap::default();
        for (at, _) in outer_first {
            let simple = decls[at].simple_name;
            let name = match decls[at].outer.map(|outer| decls[(outer.0 - self.first_class) as usize].binary_name) {
                None => qualified(&self.package, &simple),
                Some(outer) if decls[at].is_local => {
                    format!(
                        "{outer}${}{simple}",
                        counts.entry((outer, simple)).and_modify(|count| *count += 1).or_insert(1)
                    )
                }
                Some(outer) => format!("{outer}${simple}"),
            };
            decls[at].binary_name = Name::from(&name);
        }
    }
}

/// The package that a file which did not parse declares: its first tokens are enough.
fn package_in_text(text: &str) -> String {
    let mut rest = text.trim_start_matches('\u{feff}').trim_start();
    while rest.starts_with("//") || rest.starts_with("/*") {
        let split = if rest.starts_with("//") { rest.split_once(['\n', '\r']) } else { rest[2..].split_once("*/") };
        rest = split.map_or("", |(_, after)| after).trim_start();
    }
    let in_name = |letter: &char| letter.is_alphanumeric() || matches!(letter, '.' | '_' | '$');
    rest.strip_prefix("package").map(|name| name.trim_start().chars().take_while(in_name).collect()).unwrap_or_default()
}

fn file_stem(file: &SourceFile) -> Name {
    Name::from(&file.path.file_stem().unwrap_or_default().to_string_lossy())
}

/// From a local class's declaration to the end of its block or switch group.
fn local_scope(unit: &Unit, stmt: StmtId) -> Span {
    let group_end = switch_at(unit, unit[stmt].parent)
        .and_then(|switch| switch.arms.iter().find(|arm| arm.body.contains(&stmt))?.body.last());
    let last = group_end.map(|&last| Node::Stmt(last)).or(unit[stmt].parent).unwrap_or(Node::Stmt(stmt));
    unit[stmt].span.to(unit.span(last))
}

fn switch_at(unit: &Unit, node: Option<Node>) -> Option<&Switch> {
    match node? {
        Node::Stmt(stmt) => {
            if let StmtKind::Switch(switch) = &unit[stmt].kind {
                Some(switch)
            } else {
                None
            }
        }
        Node::Expr(expr) => {
            if let ExprKind::Switch(switch) = &unit[expr].kind {
                Some(switch)
            } else {
                None
            }
        }
        _ => None,
    }
}

fn class_modifiers(unit: &Unit, class: &ClassDecl) -> Modifiers {
    let mut modifiers = class.modifiers;
    modifiers |= match class.kind {
        ClassKind::Interface | ClassKind::Annotation => Modifiers::ABSTRACT,
        ClassKind::Enum if constant_bodies(unit, class).any(|has_body| has_body) => Modifiers::SEALED,
        ClassKind::Class if !class.name.is_empty() => Modifiers::empty(),
        _ => Modifiers::FINAL,
    };
    if class.kind != ClassKind::Class && matches!(class.parent, Some(Node::Class(_) | Node::Stmt(_))) {
        modifiers |= Modifiers::STATIC;
    }
    if matches!(class.parent, Some(Node::Class(outer)) if matches!(unit[outer].kind, ClassKind::Interface | ClassKind::Annotation))
    {
        modifiers |= Modifiers::PUBLIC | Modifiers::STATIC;
    }
    modifiers
}
