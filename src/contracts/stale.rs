//! Summaries in rewritten sources that promise more than the code now keeps, because it was edited after the transform.

use crate::effects::Effects;
use crate::effects::exported::ancestors;
use crate::effects::exported::format::{self, Clause, Entry, SUMMARY};
use crate::effects::exported::words::method_word;
use crate::flow::view::View;
use crate::report::{Diagnostic, Severity};
use crate::resolve::ClassId;
use crate::source::{FileId, unescape};
use crate::syntax::Annotated;

/// One error for each entry of a method that does more than it says. The entries of lambdas are not checked.
pub fn stale_summaries(effects: &Effects) -> Vec<Diagnostic> {
    let (program, effects) = (effects.program, effects.exporting());
    let files = program.parsed_files().into_iter().filter(|&file| program.file(file).text.contains(SUMMARY));
    files.flat_map(|file| in_file(&effects, file)).collect()
}

fn in_file(effects: &Effects, file: FileId) -> Vec<Diagnostic> {
    let (view, mut found) = (View::of(effects.program, file), Vec::new());
    for (field, decl) in view.unit.fields.iter() {
        let Some(init) = decl.init.filter(|_| effects.marks(file).is_generated(Annotated::Field(field))) else {
            continue;
        };
        let text: String = unescape(view.text(view.unit[init].span)).split('"').skip(1).step_by(2).collect();
        let class = view.typed.field(field).class;
        for entry in format::parse(SUMMARY, &text).iter().filter(|entry| is_stale(effects, class, entry)) {
            found.push(Diagnostic {
                severity: Severity::Error,
                code: "stale-summary",
                file,
                span: decl.name_span,
                message: format!(
                    "this summary says `{entry}`, but the code may now do more; run `transform` on these sources again"
                ),
                notes: Vec::new(),
            });
        }
    }
    found
}

fn is_stale(effects: &Effects, class: ClassId, entry: &Entry) -> bool {
    let program = effects.program;
    let [kind, word] = entry.head.as_slice() else { return false };
    let mut methods = ancestors(program, class).into_iter().flat_map(|each| program.methods_of(each));
    let asked = methods.find(|&method| kind == "method" && method_word(program, method) == *word);
    let Some(asked) = asked.filter(|_| !entry.clauses.contains(&Clause::Unknown)) else { return false };
    let is_listed = |clause: &Clause| {
        entry.clauses.contains(clause)
            || (matches!(clause, Clause::Needs(_)) && entry.clauses.contains(&Clause::Throws))
    };
    effects.exported_method(class, asked).is_none_or(|clauses| !clauses.iter().all(is_listed))
}
