//! The Java sources that Plait carries: the run-time support and the annotations.
//!
//! An output gets those that it uses and that neither the input nor the class path supplies.

use super::Outcome;
use crate::resolve::{Origin, Program};
use crate::source::FileId;
use crate::syntax::{Name, Unit};
use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

include!(concat!(env!("OUT_DIR"), "/support.rs"));

pub const RUNTIME_PACKAGE: &str = "plait.runtime";
const ANNOTATION_PACKAGE: &str = "plait.annotation";
const PACKAGE_INFO: &str = "package-info";
/// Classes of earlier versions of the support, which do not compile beside this one's.
const RETIRED: [&str; 5] = ["Governor", "Helpers", "TaskHistory", "Timings", "Trial"];

pub struct SupportFile {
    /// Relative to a source root.
    pub name: PathBuf,
    pub text: String,
    class: String,
}

/// The missing sources of one package, for one module.
pub struct Need {
    pub package: String,
    pub files: Vec<SupportFile>,
    /// The files that use it. There is at least one.
    pub users: Vec<FileId>,
}

/// The run-time support, moved to `package`.
pub fn runtime(package: &str) -> Vec<SupportFile> {
    RUNTIME.iter().map(|&(class, text)| SupportFile::new(package, class, moved(text, package))).collect()
}

/// Where the retired sources of an earlier version would lie under a source root.
pub fn retired(package: &str) -> impl Iterator<Item = PathBuf> {
    RETIRED.iter().map(move |class| SupportFile::new(package, class, String::new()).name)
}

pub fn annotations() -> Vec<SupportFile> {
    ANNOTATIONS.iter().map(|&(class, text)| SupportFile::new(ANNOTATION_PACKAGE, class, text.to_owned())).collect()
}

pub fn runtime_needs(program: &Program, outcome: &Outcome) -> Vec<Need> {
    needs(program, outcome.runtime_packages.iter().map(|(&file, package)| (file, package.as_str())), runtime)
}

pub fn annotation_needs(program: &Program) -> Vec<Need> {
    let users = program.parsed_files().into_iter().filter(|&file| uses_annotations(program.unit(file)));
    needs(program, users.map(|file| (file, ANNOTATION_PACKAGE)), |_| annotations())
}

/// Everything that an output tree lacks, by its place in the tree, each with a file that uses it.
pub fn for_tree(program: &Program, outcome: &Outcome) -> Vec<(SupportFile, FileId)> {
    let mut placed = Vec::new();
    for need in runtime_needs(program, outcome).into_iter().chain(annotation_needs(program)) {
        let mut roots = need.users.iter().map(|&user| source_root(program, user, &program.file(user).name));
        let first = roots.next().flatten();
        let in_module = program.module_of(need.users[0]).is_some();
        let root = first.filter(|_| in_module || roots.all(|root| root == first)).unwrap_or(Path::new(""));
        let place = |file: SupportFile| (SupportFile { name: root.join(&file.name), ..file }, need.users[0]);
        placed.extend(need.files.into_iter().map(place));
    }
    placed
}

/// What is left of `path`, a path of `file`, without its package's folders. `None` if it does not end in them.
pub fn source_root<'a>(program: &Program, file: FileId, path: &'a Path) -> Option<&'a Path> {
    let mut package = program.unit(file).package.iter().rev();
    package.try_fold(path.parent()?, |folder, part| folder.parent().filter(|_| folder.ends_with(part.as_str())))
}

/// Whether a file is a copy of the run-time support, which no pass may rewrite.
pub fn is_support(program: &Program, file: FileId) -> bool {
    let source = program.file(file);
    let Some((_, text)) = RUNTIME.iter().find(|(class, _)| source.path.file_stem().is_some_and(|it| it == *class))
    else {
        return false;
    };
    let package = program.unit(file).package.iter().map(Name::as_str).collect::<Vec<_>>().join(".");
    package == RUNTIME_PACKAGE || has_same_lines(&source.text, &moved(text, &package))
}

/// The input's own copies of the run-time support that new code calls, where they are not this version's.
pub fn outdated(program: &Program, outcome: &Outcome) -> Vec<FileId> {
    let packages: BTreeSet<&String> = outcome.runtime_packages.values().collect();
    let differs = |support: SupportFile| match program.class(program.find_class(&support.class)?).origin {
        Origin::Source(file, _) => (!has_same_lines(&program.file(file).text, &support.text)).then_some(file),
        Origin::Jdk | Origin::ClassPath => None,
    };
    packages.into_iter().flat_map(|package| runtime(package)).filter_map(differs).collect()
}

impl SupportFile {
    fn new(package: &str, class: &str, text: String) -> SupportFile {
        let name = package.split('.').collect::<PathBuf>().join(format!("{class}.java"));
        SupportFile { name, text, class: format!("{package}.{class}") }
    }
}

fn needs<'a>(
    program: &Program,
    uses: impl Iterator<Item = (FileId, &'a str)>,
    sources: impl Fn(&str) -> Vec<SupportFile>,
) -> Vec<Need> {
    let mut groups: BTreeMap<_, Vec<FileId>> = BTreeMap::new();
    for (file, package) in uses {
        groups.entry((package, program.module_of(file))).or_default().push(file);
    }
    let need = |((package, _), users): ((&str, _), _)| {
        let mut files = sources(package);
        let all = files.len();
        files.retain(|file| program.find_class(&file.class).is_none());
        if files.len() < all {
            files.retain(|file| !file.class.ends_with(PACKAGE_INFO));
        }
        (!files.is_empty()).then(|| Need { package: package.to_owned(), files, users })
    };
    groups.into_iter().filter_map(need).collect()
}

fn uses_annotations(unit: &Unit) -> bool {
    let is_ours = |name: &[Name]| name.iter().take(2).map(Name::as_str).eq(ANNOTATION_PACKAGE.split('.'));
    unit.imports.iter().any(|import| is_ours(&import.path))
        || unit.annotations.iter().any(|annotation| !annotation.is_comment && is_ours(&annotation.name))
}

fn moved(text: &str, package: &str) -> String {
    text.replace(RUNTIME_PACKAGE, package)
}

fn has_same_lines(a: &str, b: &str) -> bool {
    a.lines().eq(b.lines())
}
