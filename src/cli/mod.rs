//! The command line: arguments, commands, and the files that they read and write.
//!
//! Results go to standard output and everything else to standard error. A command that fails has written nothing.

mod args;
mod argument_file;
mod check;
mod config;
mod console;
mod diff;
mod effects;
mod failure;
mod graph;
mod lombok;
mod manifest;
mod project;
mod rewrite;
mod runtime;
mod sarif;
mod selection;
mod settings;
mod tree;
mod verify;

use crate::driver::on_large_stacks;
use args::{Cli, Command};
use clap::CommandFactory;
use failure::{Failure, Result};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::process::ExitCode;

/// Runs `transform` with the arguments of this process. It takes over the process's signals and does not free its memory.
pub fn run_command_line() -> ExitCode {
    let cli = match Cli::from_process() {
        Ok(cli) => cli,
        Err(failure) => return failure.announce(),
    };
    crate::source::catch_interrupts();
    let result = catch_unwind(AssertUnwindSafe(|| on_large_stacks(|| dispatch(cli))?));
    let fault = || Failure::Usage("this is a fault in Plait, not in the input; no file was changed".to_owned());
    match result.unwrap_or_else(|_| Err(fault())) {
        Ok(()) => ExitCode::SUCCESS,
        Err(failure) => failure.announce(),
    }
}

fn dispatch(cli: Cli) -> Result {
    match cli.command {
        None => rewrite::run(cli.common, cli.rewrite),
        Some(Command::Check(args)) => check::run(args),
        Some(Command::Effects(args)) => effects::run(args),
        Some(Command::Graph(args)) => graph::run(args),
        Some(Command::Verify(args)) => verify::run(args),
        Some(Command::Runtime(args)) => runtime::run(args),
        Some(Command::Completions { shell }) => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Cli::command(), "transform", &mut script);
            console::print(script)
        }
    }
}
