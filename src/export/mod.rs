//! Gives classes the summaries that guards look up at run time.
//!
//! ```text
//! class Bell implements Curve {
//!     public double at(double x) { return Math.exp(-x * x); }
//!     private static final String PLAIT_EFFECTS_5e1c07a2 = "plait-effects 1; method demo.Curve.at(double): none";
//! }
//! ```
//!
//! A private constant survives `javac` and `jar`, runs no code, and counts for no default `serialVersionUID`. A class
//! gets one only if it answers a call that some guard, here or on the class path, asks about, and in a way that could
//! let that guard hold. Summaries that are already there are brought up to date.

pub mod hopes;

mod asked;
mod carrier;
mod lambdas;
mod tags;

use crate::effects::Effects;
use crate::effects::exported::format::{Clause, Entry};
use crate::effects::exported::words::{has_word, method_word};
use crate::flow::view::View;
use crate::guard::FileContext;
use crate::options::Options;
use crate::print::{Edit, Names};
use crate::resolve::{Base, ClassId, MethodId};
use crate::source::FileId;
use crate::syntax::{Annotated, ClassIx, Modifiers, Node};
use asked::Asked;
use rayon::prelude::*;

/// What one file should carry.
#[derive(Default)]
struct Carried {
    classes: Vec<(ClassIx, Vec<Entry>)>,
    tags: Vec<tags::Tag>,
}

/// For each file, the edits that add its summaries, and the package of the run-time support if they call it. `questions`
/// are those that each file's new guards ask.
pub fn summaries(
    effects: &Effects,
    files: &[FileId],
    questions: &[&[String]],
    options: &Options,
) -> Vec<(Vec<Edit>, Option<String>)> {
    let program = effects.program;
    let mut asked = Asked::of(program, questions.iter().copied().flatten());
    let effects = effects.exporting();
    let is_concerned = |file: FileId, asked: &Asked| {
        let text = &program.file(file).text;
        let has_run = options.profile.as_ref().is_none_or(|profile| profile.concerns(file));
        (has_run && !asked.is_empty()) || text.contains(carrier::PREFIX) || text.contains(tags::START)
    };
    let carried = loop {
        let of_file = |(&file, own): (&FileId, &&[String])| {
            let asks = !own.is_empty() || asked::in_source(program.file(file)).next().is_some();
            is_concerned(file, &asked).then(|| Carried::of(&effects, View::of(program, file), &asked, asks)).flatten()
        };
        let carried: Vec<Option<Carried>> = files.par_iter().zip(questions).map(of_file).collect();
        // A wrapper's entry calls the object inside it, whose class then needs an entry too.
        if !asked.add_calls_of(carried.iter().flatten().flat_map(Carried::entries)) {
            break carried;
        }
    };
    let edits = |(&file, carried): (&FileId, Option<Carried>)| {
        let Some(carried) = carried else { return (Vec::new(), None) };
        let view = View::of(program, file);
        let cx = FileContext::new(&effects, file, options);
        let names = Names::new(&cx);
        let constants = carried
            .classes
            .iter()
            .filter_map(|(class, entries)| carrier::edit(program, view, *class, entries, options));
        let edits: Vec<Edit> = constants.chain(carried.tags.iter().filter_map(|tag| tag.edit(&cx, &names))).collect();
        (edits, names.used_runtime())
    };
    files.iter().zip(carried).map(edits).collect()
}

impl Carried {
    /// `None` for a file that is to stay as it is. `asks` tells that it holds a guard.
    fn of(effects: &Effects, view: View, asked: &Asked, asks: bool) -> Option<Carried> {
        let lambdas = lambdas::in_file(effects, view, asked)?;
        let mut carried = Carried { classes: Vec::new(), tags: tags::of(effects, view, &lambdas) };
        for (decl, _) in view.unit.classes.iter().filter(|(decl, _)| can_carry(effects, view, *decl)) {
            let class = view.typed.class(decl);
            let entry = |method| Some(method_entry(effects, method, effects.exported_method(class, method)?));
            let mut entries: Vec<Entry> =
                asked.methods_of(effects.program, class).into_iter().filter_map(entry).collect();
            entries.retain(|entry| asked.could_accept(entry));
            entries.extend(lambdas::entries(&lambdas, class));
            if asks || !entries.is_empty() {
                entries.extend(helpers(effects, class));
            }
            entries.sort();
            entries.dedup();
            carried.classes.push((decl, entries));
        }
        Some(carried)
    }

    fn entries(&self) -> impl Iterator<Item = &Entry> {
        self.classes.iter().flat_map(|class| &class.1).chain(self.tags.iter().flat_map(|tag| &tag.entries))
    }
}

fn can_carry(effects: &Effects, view: View, decl: ClassIx) -> bool {
    carrier::has_room(effects.program, view, decl) && !is_kept(effects, view, Node::Class(decl))
}

/// Whether the node is, or is inside, code that must not be rewritten.
fn is_kept(effects: &Effects, view: View, node: Node) -> bool {
    let marks = effects.marks(view.file);
    std::iter::once(node).chain(view.unit.ancestors(node)).any(|each| match each {
        Node::Class(class) => {
            marks.is_kept(Annotated::Class(class)) || effects.program.class(view.typed.class(class)).is_generated_into
        }
        Node::Method(method) => marks.is_kept(Annotated::Method(method)),
        Node::Field(field) => marks.is_kept(Annotated::Field(field)),
        Node::Stmt(stmt) => marks.is_kept(Annotated::Stmt(stmt)),
        Node::Expr(_) => false,
    })
}

fn method_entry(effects: &Effects, method: MethodId, clauses: Vec<Clause>) -> Entry {
    Entry { head: vec!["method".to_owned(), method_word(effects.program, method)], clauses }
}

/// The functions that a client's operation may call: they compute a value, only read, and cannot be overridden.
fn helpers(effects: &Effects, class: ClassId) -> Vec<Entry> {
    let program = effects.program;
    let is_function = |&method: &MethodId| {
        let info = program.method(method);
        info.modifiers.intersects(Modifiers::STATIC | Modifiers::FINAL)
            && !info.modifiers.contains(Modifiers::PRIVATE)
            && info.result.base != Base::Void
            && !info.params.is_empty()
            && has_word(program, method)
    };
    let entry = |method| {
        let only_reads = |clauses: &Vec<Clause>| !clauses.iter().any(|clause| clause.is_write() || clause.is_call());
        Some(method_entry(effects, method, effects.exported_method(class, method).filter(only_reads)?))
    };
    let is_visible = program.class(class).modifiers.contains(Modifiers::PUBLIC);
    program
        .methods_of(class)
        .filter(|_| is_visible)
        .filter(is_function)
        .filter_map(entry)
        .filter(|entry| !entry.throws_and_is_endless())
        .collect()
}
