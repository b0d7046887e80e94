//! The analyses and passes, run over a whole program.

use crate::contracts;
use crate::effects::Effects;
use crate::export::{self, hopes::Editable};
use crate::options::Options;
use crate::passes::{self, Planned, Rewritten};
use crate::report::Diagnostic;
use crate::resolve::Program;
use crate::source::FileId;
use rayon::prelude::*;
use std::sync::Arc;

/// Rewrites `files`, which all parsed, and calls `done` as each is finished. The results are in the order of `files`.
/// A violated annotation anywhere in the program is an error.
pub fn rewrite(
    program: &Program,
    files: &[FileId],
    options: &Options,
    done: &(dyn Fn() + Sync),
) -> Result<Vec<Rewritten>, Vec<Diagnostic>> {
    let effects = Arc::new(Effects::new(program));
    let violations = contracts::check(&effects);
    if !violations.is_empty() {
        return Err(violations);
    }
    let hopeful = effects.hoping();
    let editable = Editable::new(&hopeful, files, options);
    let plan = |&file: &FileId| {
        let planned = passes::plan(&editable, file);
        done();
        planned
    };
    let mut plans: Vec<Planned> = files.par_iter().with_max_len(1).map(plan).collect();
    let questions: Vec<&[String]> = plans.iter().map(Planned::questions).collect();
    let summaries = export::summaries(&effects, files, &questions, options);
    plans.iter_mut().zip(summaries).for_each(|(plan, (edits, package))| plan.add_edits(edits, package));
    let mut duties = editable.duties(plans.iter().flat_map(Planned::hopes));
    for (file, plan) in files.iter().zip(&mut plans) {
        duties.remove(file).into_iter().for_each(|duties| plan.add_duties(duties));
    }
    let first_ids: Vec<usize> =
        plans.iter().scan(1, |next, plan| Some(std::mem::replace(next, *next + plan.site_count()))).collect();
    Ok(plans
        .into_par_iter()
        .zip(first_ids)
        .map(|(plan, first_id)| plan.print(program, first_id, options.keep_lines))
        .collect())
}
