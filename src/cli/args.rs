//! The commands, and the arguments that all of them share. Each command's own arguments stand beside it.

use super::settings::Settings;
use super::{Failure, Result, argument_file, check, effects, graph, rewrite, runtime, verify};
use clap::{Args, CommandFactory, Parser, Subcommand};
use std::ffi::OsString;
use std::path::{Path, PathBuf};

const EXAMPLES: &str = "\
Examples:
  transform Stats.java --explain          print the new file, and why each site was rewritten or not
  transform src -o out                    write a tree that plain javac compiles
  transform src --diff | git apply        rewrite through a patch
  transform src --report report.html      see every site's before and after; change nothing
  transform verify src --main app.Main    run both versions, compare them and time them
  transform @arguments.txt                read arguments from a file, as javac does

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
    pub fn from_process() -> Result<Cli> {
        let mut given = std::env::args_os();
        let mut args: Vec<OsString> = given.next().into_iter().collect();
        args.extend(argument_file::expand(given)?);
        for arg in args.iter_mut().take_while(|arg| *arg != "--") {
            match arg.to_str() {
                Some("-cp" | "-classpath") => *arg = "--classpath".into(),
                Some("-encoding") => *arg = "--encoding".into(),
                _ => {}
            }
        }
        if let Some(word) = args.get(1).and_then(|first| first.to_str())
            && let Some(command) = command_like(word).filter(|command| command != word)
        {
            return Err(Failure::Usage(format!("`{word}` is neither a command nor a file; did you mean `{command}`?")));
        }
        let cli = Cli::parse_from(args);
        let mut paths = cli.common.paths.iter().filter_map(|path| path.to_str());
        match paths.find(|&path| command_like(path).is_some_and(|command| command == path)) {
            Some(command) => Err(Failure::Usage(format!("the command comes first: `transform {command} ...`"))),
            None => Ok(cli),
        }
    }
}

/// The command that a word is or nearly is, unless the word names a file.
fn command_like(word: &str) -> Option<String> {
    if !word.chars().all(char::is_alphabetic) || Path::new(word).exists() {
        return None;
    }
    let distance = |name: &str| strsim::damerau_levenshtein(&word.to_lowercase(), name);
    let cli = Cli::command();
    let nearest = cli.get_subcommands().map(|command| command.get_name()).min_by_key(|name| distance(name))?;
    (distance(nearest) <= 2 || (word.len() >= 3 && nearest.starts_with(word))).then(|| nearest.to_owned())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_arguments_are_consistent() {
        Cli::command().debug_assert();
    }
}
