//! Standard output and standard error. Unlike `println!`, nothing here panics when a pipe closes.

use super::{Failure, Result};
use clap::builder::styling::{AnsiColor, Style};
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use std::cell::Cell;
use std::env;
use std::io::{self, IsTerminal, Write};

/// Writes a result to standard output.
pub fn print(bytes: impl AsRef<[u8]>) -> Result {
    let mut out = io::stdout().lock();
    let done = out.write_all(bytes.as_ref()).and_then(|()| out.flush());
    done.map_err(|cause| Failure::Usage(format!("cannot write to standard output: {cause}")))
}

/// Writes to standard error. If that fails there is nowhere left to say so.
pub fn tell(text: &str) {
    let _ = io::stderr().write_all(text.as_bytes());
}

pub fn error(message: &str) {
    labelled("error", AnsiColor::BrightRed, message);
}

pub fn warning(message: &str) {
    labelled("warning", AnsiColor::Yellow, message);
}

pub fn note(message: &str) {
    labelled("note", AnsiColor::BrightGreen, message);
}

pub fn has_colour(stream: &impl IsTerminal) -> bool {
    let is_set = |name| env::var_os(name).is_some_and(|value| !value.is_empty());
    let is_dumb = env::var_os("TERM").is_some_and(|name| name == "dumb");
    !is_set("NO_COLOR") && (is_set("CLICOLOR_FORCE") || (stream.is_terminal() && !is_dumb))
}

/// Runs `work`, which calls its argument as each of `files` is finished, under a progress bar if there is a terminal.
pub fn with_progress<T>(verb: &'static str, files: usize, work: impl FnOnce(&(dyn Fn() + Sync)) -> T) -> T {
    if files < 2 || !io::stderr().is_terminal() {
        return work(&|| {});
    }
    let style = ProgressStyle::with_template("{msg:>9} [{bar:40}] {pos}/{len} files").expect("the template is valid");
    let bar = ProgressBar::new(files as u64).with_style(style.progress_chars("=> ")).with_message(verb);
    let bar = bar.with_finish(ProgressFinish::AndClear);
    bar.tick();
    work(&|| bar.inc(1))
}

/// Says which of a known number of slow steps is under way.
pub struct Steps {
    started: Cell<usize>,
    count: usize,
}

impl Steps {
    pub fn new(count: usize) -> Steps {
        Steps { started: Cell::new(0), count }
    }

    pub fn start(&self, what: &str) {
        self.started.set(self.started.get() + 1);
        tell(&format!("[{}/{}] {what}\n", self.started.get(), self.count));
    }
}

fn labelled(label: &str, colour: AnsiColor, message: &str) {
    let style = if has_colour(&io::stderr()) { colour.on_default().bold() } else { Style::new() };
    tell(&format!("{style}{label}{style:#}: {message}\n"));
}
