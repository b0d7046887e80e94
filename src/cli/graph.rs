//! `transform graph`: prints a method's dependence graph.

use super::Result;
use super::args::Common;
use super::project::Project;

#[derive(clap::Args)]
pub struct Args {
    /// The method to draw
    #[arg(long, value_name = "Class.name")]
    method: String,
    /// How to print the graph
    #[arg(long, value_enum, default_value_t = Format::Dot)]
    format: Format,
    #[command(flatten)]
    common: Common,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    Dot,
    Json,
}

pub fn run(args: Args) -> Result {
    let project = Project::load(args.common)?;
    // SCAFFOLD: print with `console::print` (JSON through `report::pretty`); end with `project.announce_class_path()`.
    todo!()
}
