//! What other code must do for a rewrite that relies on [hopes](crate::effects::hopes).
//!
//! | hope | edit |
//! |---|---|
//! | a branch is not taken | a stop at the way into it |
//! | a class is initialised | a last static block that says so |
//! | no other subclass is in use | a first instance initialiser that notes the class of each new object; in a serialisable class, `readObject` too |

use super::{carrier, is_kept};
use crate::cost::{self, size::size};
use crate::effects::Effects;
use crate::effects::hopes::{Hope, Stop, can_tell_when_initialised, census_root, known_classes};
use crate::effects::summary::Fact;
use crate::flow::view::View;
use crate::guard::class_files::is_serialisable_lambda;
use crate::guard::scope::Scope;
use crate::guard::{FileContext, Guard, Refusal, Test};
use crate::options::Options;
use crate::print::hopes::wrap;
use crate::print::{Code, Edit, Names, Wrap, code, java};
use crate::report::Reason;
use crate::resolve::{Body, ClassId, Origin, Type};
use crate::source::{FileId, Span};
use crate::syntax::{ClassIx, Member, Modifiers, Node, StmtId};
use std::collections::{BTreeMap, BTreeSet};

/// A constructor compares its object's class with up to so many others before it calls the run-time support.
const MAX_USUAL_CLASSES: usize = 8;

/// The code that one run may change.
pub struct Editable<'e, 'p> {
    pub hopeful: &'e Effects<'p>,
    pub options: &'e Options,
    files: BTreeSet<FileId>,
}

/// The changes to one file.
#[derive(Default)]
pub struct Duties {
    pub edits: Vec<Edit>,
    pub wraps: Vec<Wrap>,
    pub runtime_package: Option<String>,
}

impl<'e, 'p> Editable<'e, 'p> {
    pub fn new(hopeful: &'e Effects<'p>, files: &[FileId], options: &'e Options) -> Self {
        Editable { hopeful, options, files: files.iter().copied().collect() }
    }

    /// Leaves the guard with hopes that can be tested or enforced, or refuses it.
    pub fn settle(&self, scope: &Scope, guard: &mut Guard) -> Result<(), Refusal> {
        let program = scope.program;
        let counts = |hope: &Hope| matches!(hope, Hope::Only(..));
        let has_census = guard.hopes().any(counts);
        for hope in guard.hopes().filter(|_| has_census) {
            let rules_out = |made: ClassId| {
                let mut others = guard.hopes();
                others.any(|it| matches!(it, Hope::Only(class, only) if program.is_subclass(made, *class) && !only.contains(&made)))
            };
            let message = match *hope {
                Hope::Creates(made) if rules_out(made) => {
                    format!(
                        "the loop makes a {}, whose methods it could not call on a helper",
                        program.class(made).binary_name
                    )
                }
                Hope::Starts(class) if !can_tell_when_initialised(program, class) => {
                    format!(
                        "the initialiser of {} may make an object of any subclass",
                        program.class(class).simple_name
                    )
                }
                Hope::Receives => "an open call may give the loop an object of any subclass".to_owned(),
                _ => continue,
            };
            return Err(Refusal::new(Reason::OpenCall, message));
        }
        for test in std::mem::take(&mut guard.tests) {
            match test.hope() {
                Some(&Hope::Starts(class)) if has_census => {
                    guard.push(Test::Holds(Fact::Hoped(Hope::Initialised(class))))
                }
                Some(hope) if hope.is_remark() => {}
                _ => guard.push(test),
            }
        }
        for hope in guard.hopes() {
            if scope.top_level_name().is_none() || !self.place_of(hope).is_some_and(|at| self.can_edit(scope, at, hope))
            {
                let place = self.place_of(hope).map_or(scope.view.file, |at| at.0);
                let file = program.file(place).path.file_name().unwrap_or_default().to_string_lossy();
                let message = format!("a fork would rely on a check in {file}, and Plait may not add one there");
                return Err(Refusal::new(Reason::Kept, message).advising("let Plait rewrite that code too"));
            }
        }
        Ok(())
    }

    fn place_of(&self, hope: &Hope) -> Option<(FileId, Node)> {
        let program = self.hopeful.program;
        let class = match *hope {
            Hope::Avoids(file, Stop::Before(stmt) | Stop::Poll(stmt)) => return Some((file, Node::Stmt(stmt))),
            Hope::Avoids(
                file,
                Stop::When(expr, _) | Stop::Seldom(expr, _) | Stop::Asserting(expr) | Stop::Unless(expr, _),
            ) => {
                return Some((file, Node::Expr(expr)));
            }
            Hope::Initialised(class) => class,
            Hope::Only(class, _) => census_root(program, class)?,
            Hope::Creates(_) | Hope::Starts(_) | Hope::Receives | Hope::Loops(_) => return None,
        };
        let Origin::Source(file, decl) = program.class(class).origin else { return None };
        Some((file, Node::Class(decl)))
    }

    fn can_edit(&self, site: &Scope, (file, node): (FileId, Node), hope: &Hope) -> bool {
        let (program, cx) = (site.program, FileContext::new(self.hopeful, file, self.options));
        let (view, unit) = (cx.view, cx.view.unit);
        let around = || std::iter::once(node).chain(unit.ancestors(node));
        let fits = match (node, hope) {
            (Node::Class(decl), _) => {
                let is_full = |member: &Member| {
                    matches!(*member, Member::Initialiser { body, .. } if size(view, Node::Stmt(body)) > cost::JVM_METHOD_BYTES / 2)
                        || matches!(*member, Member::Field(field) if size(view, Node::Field(field)) > cost::JVM_METHOD_BYTES)
                };
                let class = view.typed.class(decl);
                let takes_a_hooks_place = |method| {
                    let info = program.method(method);
                    matches!(info.name.as_str(), "readObject" | "readObjectNoData")
                        && existing_hook(view, class, &info.name, info.params.len()).is_none()
                };
                carrier::has_room(program, view, decl)
                    && !(matches!(hope, Hope::Only(..)) && program.methods_of(class).any(takes_a_hooks_place))
                    && own_name(&cx, decl).is_some()
                    && !unit[decl].members.iter().any(is_full)
            }
            (Node::Expr(object), Hope::Avoids(_, Stop::Unless(..))) => {
                let class = view.typed.type_of(object).class();
                class.is_some_and(|class| program.is_accessible(class, view.enclosing_class(node)))
            }
            _ => true,
        };
        let is_near_a_limit = || {
            let bytes = size(view, view.frame(node));
            bytes > cost::JVM_METHOD_BYTES
                || (self.options.cost_model && (cost::JIT_METHOD_BYTES..8_500).contains(&bytes))
        };
        fits && self.files.contains(&file)
            && program.module_of(file) == program.module_of(site.view.file)
            && !cx.is_runtime_hidden()
            && !is_kept(self.hopeful, view, node)
            && !around().any(|each| is_serialisable_lambda(view, each) || unit.lombok.is_generated(each))
            && (matches!(node, Node::Class(_)) || !is_near_a_limit())
    }

    /// The changes that these hopes call for, by file.
    pub fn duties<'h>(&self, hopes: impl Iterator<Item = &'h Hope>) -> BTreeMap<FileId, Duties> {
        let hopes: BTreeSet<&Hope> = hopes.collect();
        let mut by_file = BTreeMap::<FileId, Vec<(Node, &Hope)>>::new();
        for &hope in &hopes {
            self.place_of(hope)
                .into_iter()
                .for_each(|(file, node)| by_file.entry(file).or_default().push((node, hope)));
        }
        let of_file = |(file, own): (FileId, Vec<(Node, &Hope)>)| {
            let cx = FileContext::new(self.hopeful, file, self.options);
            let (names, mut duties, mut counted) = (Names::new(&cx), Duties::default(), Vec::new());
            for (node, hope) in own {
                match (node, hope) {
                    (_, Hope::Avoids(_, stop)) => duties.wraps.push(wrap(cx.view, stop, &names)),
                    (Node::Class(decl), Hope::Initialised(_)) => {
                        duties.edits.push(last_static_block(&cx, decl, &names))
                    }
                    (Node::Class(decl), _) if !counted.contains(&decl) => {
                        counted.push(decl);
                        duties.edits.extend(census(&cx, decl, &hopes, &names));
                    }
                    _ => {}
                }
            }
            (file, Duties { runtime_package: names.used_runtime(), ..duties })
        };
        by_file.into_iter().map(of_file).collect()
    }
}

/// A place inside the class, from which its members see names.
fn inside<'e, 'p>(cx: &FileContext<'e, 'p>, decl: ClassIx) -> Option<Scope<'e, 'p>> {
    let mut first = None;
    cx.view.unit.children(Node::Class(decl), &mut |member| first = first.or(Some(member)));
    first.map(|member| cx.scope(vec![member]))
}

fn own_name(cx: &FileContext, decl: ClassIx) -> Option<String> {
    inside(cx, decl)?.spell(Type::of_class(cx.view.typed.class(decl)))
}

/// A statement that analyses read as doing nothing.
fn unseen(names: &Names, stmt: Code) -> Code {
    Code::generated(java!($(names.fresh("noted")): $(stmt.block())))
}

fn last_static_block(cx: &FileContext, decl: ClassIx, names: &Names) -> Edit {
    let note = java!($(names.runtime("Facts")).initialised($(own_name(cx, decl)).class););
    carrier::insertion(cx.view, decl, code!["static ", unseen(names, note).block()], cx.options.keep_lines)
}

/// The edits that have a class note its subclasses as their first objects appear. Those that no hope rules out, and that
/// are cheap to name, go unnoted.
fn census(cx: &FileContext, decl: ClassIx, hopes: &BTreeSet<&Hope>, names: &Names) -> Vec<Edit> {
    let (program, view, root) = (cx.program, cx.view, cx.view.typed.class(decl));
    let is_ruled_out = |class: ClassId| {
        hopes
            .iter()
            .any(|it| matches!(it, Hope::Only(of, only) if program.is_subclass(class, *of) && !only.contains(&class)))
    };
    let usual = known_classes(program, root).into_iter().filter(|&class| !is_ruled_out(class));
    let scope = inside(cx, decl);
    let usual = usual.filter_map(|class| scope.as_ref()?.spell(Type::of_class(class))).take(MAX_USUAL_CLASSES);
    let tests: Vec<Code> = usual.map(|name| java!(getClass() != $name.class)).collect();
    let note = java!($(names.runtime("Facts")).created(getClass()););
    let note = match tests.is_empty() {
        true => note,
        false => code!["if (", Code::join(tests, &code![" && "]), ") ", note.block()],
    };
    let at_start = |block: Span, code: Code| Edit {
        span: Span::new(block.start + 1, block.start + 1),
        code: code![Code::line(), code].indented(),
    };
    let mut edits = vec![at_start(view.unit[decl].body_span, unseen(names, note.clone()).block())];
    if program.find_class("java.io.Serializable").is_some_and(|marker| program.is_subclass(root, marker)) {
        let hooks = [
            ("readObject", "java.io.ObjectInputStream in", "java.io.IOException, java.lang.ClassNotFoundException"),
            ("readObjectNoData", "", "java.io.ObjectStreamException"),
        ];
        for (name, param, throws) in hooks {
            let note = unseen(names, note.clone());
            edits.push(match existing_hook(view, root, name, usize::from(!param.is_empty())) {
                Some(body) => at_start(view.unit[body].span, note),
                None => {
                    let rest = (!param.is_empty()).then(|| java!(in.defaultReadObject();));
                    let head = format!("private void {name}({param}) throws {throws} ");
                    let method = code![head, Code::lines([note].into_iter().chain(rest)).block()];
                    carrier::insertion(view, decl, Code::generated(method), cx.options.keep_lines)
                }
            });
        }
    }
    edits
}

/// The body of the private method that deserialisation calls.
fn existing_hook(view: View, class: ClassId, name: &str, params: usize) -> Option<StmtId> {
    let is_stream = |ty: &Type| ty.class().is_some_and(|it| view.program.is_jdk_class(it, "java.io.ObjectInputStream"));
    view.program.methods_of(class).map(|method| view.program.method(method)).find_map(|info| match info.body {
        Body::Source(_, decl)
            if info.name == name && info.params.len() == params && info.params.iter().all(is_stream) =>
        {
            view.unit[decl]
                .body
                .filter(|_| info.modifiers & (Modifiers::PRIVATE | Modifiers::STATIC) == Modifiers::PRIVATE)
        }
        _ => None,
    })
}
