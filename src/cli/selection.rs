//! Which files may be rewritten, by include and exclude globs.
//!
//! As in `.gitignore`, a glob with no `/` matches at any depth, and one that matches a folder matches all within it.

use super::{Failure, Result};
use globset::{GlobBuilder, GlobSet, GlobSetBuilder};
use std::path::Path;

pub struct Selection {
    include: GlobSet,
    exclude: GlobSet,
}

impl Selection {
    pub fn new(include: &[String], exclude: &[String]) -> Result<Selection> {
        let wrong = |error: globset::Error| Failure::Usage(error.to_string());
        Ok(Selection { include: compile(include).map_err(wrong)?, exclude: compile(exclude).map_err(wrong)? })
    }

    /// Whether to rewrite the file that goes by these paths. A glob may match any of them.
    pub fn selects(&self, paths: &[&Path]) -> bool {
        let matches = |globs: &GlobSet| paths.iter().flat_map(|path| path.ancestors()).any(|path| globs.is_match(path));
        (self.include.is_empty() || matches(&self.include)) && !matches(&self.exclude)
    }
}

fn compile(patterns: &[String]) -> std::result::Result<GlobSet, globset::Error> {
    let mut set = GlobSetBuilder::new();
    for pattern in patterns.iter().map(|pattern| pattern.trim_end_matches('/')) {
        let anywhere = if pattern.contains('/') { "" } else { "**/" };
        let pattern = format!("{anywhere}{}", pattern.trim_start_matches("./").trim_start_matches('/'));
        set.add(GlobBuilder::new(&pattern).literal_separator(true).build()?);
    }
    set.build()
}
