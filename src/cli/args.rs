//! The commands, and the arguments that all of them share. Each command's own arguments stand beside it.

use super::settings::Settings;
use super::{check, effects, graph, rewrite, runtime, verify};
use clap::{Args, Parser, Subcommand};
use std::ffi::OsString;
use std::path::PathBuf;

const EXAMPLES: &str = "\
Examples:
  transform Stats.java --explain          print the new file, and why each site was rewritten or not
  transform src -o out                    write a tree that plain javac compiles
  transform src --diff | git apply        rewrite through a patch
  transform src --report report.html      see every site's before and after; change nothing
  transform verify src --main app.Main    run both versions, compare them and time them

Exit status: 0 done; 1 the input has errors and nothing was written; 2 wrong usage or an I/O failure.";

/// Plait rewrites Java source so that it behaves the same and runs faster
#[derive(Parser)]
#[command(name = "transform", version, after_help = EXAMPLES, arg_required_else_help = true)]
#[command(args_conflicts_with_subcommands = true, subcommand_negates_reqs = true, args_override_self = true)]
pub struct Cli {
    #[command(subcommand)]
    pub command: Option<Command>,
    #[command(flatten)]
    pub rewrite: rewrite::Args,
    #[command(flatten)]
    pub common: Common,
}

#[derive(Subcommand)]
pub enum Command {
    /// Verify annotations
    Check(check::Args),
    /// Show inferred effects, or write them into the source
    Effects(effects::Args),
    /// Print a method's dependence graph
    Graph(graph::Args),
    /// Compile and run both versions, compare them and time them
    Verify(verify::Args),
    /// Write the Java sources of the run-time support and the annotations
    Runtime(runtime::Args),
    /// Print a completion script for a shell
    Completions { shell: clap_complete::Shell },
}

/// What every command that reads a program takes.
#[derive(Args)]
#[command(about = None, long_about = None)]
pub struct Common {
    /// Java files and source folders, analysed as one program
    #[arg(value_name = "PATH", required = true, help_heading = None::<&str>)]
    pub paths: Vec<PathBuf>,
    #[command(flatten)]
    pub settings: Settings,
    /// Read this file instead of the nearest plait.toml
    #[arg(long, value_name = "FILE", help_heading = "Input")]
    pub config: Option<PathBuf>,
    /// Read no plait.toml
    #[arg(long, conflicts_with = "config", help_heading = "Input")]
    pub no_config: bool,
}

impl Cli {
    /// Exits on wrong usage, `--help` and `--version`.
    pub fn from_process() -> Cli {
        let mut args: Vec<OsString> = std::env::args_os().collect();
        for arg in args.iter_mut().take_while(|arg| *arg != "--") {
            match arg.to_str() {
                Some("-cp" | "-classpath") => *arg = "--classpath".into(),
                Some("-encoding") => *arg = "--encoding".into(),
                _ => {}
            }
        }
        Cli::parse_from(args)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use clap::CommandFactory;

    #[test]
    fn the_arguments_are_consistent() {
        Cli::command().debug_assert();
    }
}
