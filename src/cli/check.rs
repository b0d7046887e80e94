//! `transform check`: verifies annotations, and the summaries that rewritten sources carry.

use super::args::Common;
use super::project::{Request, fail_on_errors};
use super::sarif::diagnostics_as_sarif;
use super::{Result, console};
use crate::contracts;
use crate::effects::Effects;
use crate::report::{TextRenderer, counted, diagnostics_as_json};

#[derive(clap::Args)]
pub struct Args {
    /// How to print the diagnostics
    #[arg(long, value_enum, default_value_t = Format::Text)]
    format: Format,
    #[command(flatten)]
    common: Common,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    Text,
    Json,
    Sarif,
}

pub fn run(args: Args) -> Result {
    let request = Request::new(args.common)?;
    let project = request.load()?;
    let mut diagnostics = project.loaded.skipped.clone();
    let effects = Effects::new(project.program());
    diagnostics.extend(contracts::check(&effects));
    diagnostics.extend(contracts::stale_summaries(&effects));
    project.announce_class_path();
    let files = project.program().files();
    console::print(match args.format {
        Format::Text => {
            TextRenderer { files, colour: console::has_colour(&std::io::stdout()) }.diagnostics(&diagnostics)
        }
        Format::Json => diagnostics_as_json(files, &diagnostics),
        Format::Sarif => diagnostics_as_sarif(files, &diagnostics),
    })?;
    let skipped = project.loaded.skipped.len();
    if skipped > 0 && !request.settings.is_strict() {
        let files = counted(project.inputs.java.len(), "file");
        console::warning(&format!("{skipped} of {files} skipped and not checked; --strict makes that an error"));
    }
    fail_on_errors(&diagnostics)
}
