//! `transform effects`: shows inferred effects, or writes them into the source.

use super::Result;
use super::args::Common;
use super::project::Project;

#[derive(clap::Args)]
pub struct Args {
    /// Only the methods of this name
    #[arg(long, value_name = "Class.name")]
    method: Option<String>,
    /// How to print the effects
    #[arg(long, value_enum, default_value_t = Format::Text)]
    format: Format,
    /// Put the effects into the source files
    #[arg(long)]
    write: bool,
    /// What --write puts there; a comment needs no dependency
    #[arg(long, value_enum, default_value_t = Form::Comment, requires = "write")]
    form: Form,
    #[command(flatten)]
    common: Common,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    Text,
    Json,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Form {
    Comment,
    Annotation,
}

pub fn run(args: Args) -> Result {
    let project = Project::load(args.common)?;
    // SCAFFOLD: print with `console::print` (JSON through `report::pretty`); for --write, pass the edits of
    // `project.selected` to `project.edit_in_place`; end with `project.announce_class_path()`.
    todo!()
}
