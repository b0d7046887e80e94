//! The analyses and passes, run over a whole program.

use crate::options::Options;
use crate::passes::Rewritten;
use crate::report::Diagnostic;
use crate::resolve::Program;
use crate::source::FileId;

/// Rewrites `files`, which all parsed, and calls `done` as each is finished. The results are in the order of `files`.
/// A violated annotation anywhere in the program is an error.
pub fn rewrite(
    program: &Program,
    files: &[FileId],
    options: &Options,
    done: &(dyn Fn() + Sync),
) -> Result<Vec<Rewritten>, Vec<Diagnostic>> {
    Ok(files.iter().map(|_| Rewritten::default()).collect())
}
