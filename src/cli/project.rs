//! Loads the program that a command works on, as the flags and `plait.toml` describe it.

use super::args::Common;
use super::selection::Selection;
use super::settings::Settings;
use super::{Failure, Result, config, console, lombok};
use crate::driver::{Loaded, Outcome, checked_edit, support};
use crate::options::Options;
use crate::profile::{Profile, Recording};
use crate::report::{Diagnostic, Severity, TextRenderer, counted};
use crate::resolve::Program;
use crate::source::{Encoding, FileId, Input, Inputs, NewFile, Span, Worth, failed, real_path, write_files};
use crate::syntax::lombok::{Config, is_used};
use rayon::prelude::*;
use std::fs::File;
use std::io;
use std::mem::ManuallyDrop;
use std::path::{Path, PathBuf};
use std::sync::Arc;

/// What the user asked for, before any source is read.
pub struct Request {
    pub paths: Vec<PathBuf>,
    pub settings: Settings,
    /// The real path of the folder that holds `plait.toml`, or else of the current one.
    base: PathBuf,
}

pub struct Project {
    /// Never freed, as the process is about to end.
    pub loaded: ManuallyDrop<Loaded>,
    pub options: Options,
    pub encoding: Option<Encoding>,
    /// `inputs.java[n]` is the file `FileId(n)`.
    pub inputs: Inputs,
    /// The settings of `lombok.config` for each file.
    pub lombok: Vec<Config>,
    /// The files that parsed and that the include and exclude globs let a command change.
    pub selected: Vec<FileId>,
}

impl Request {
    pub fn new(common: Common) -> Result<Request> {
        let Common { paths, settings, config, no_config } = common;
        match config.or_else(|| paths.first().filter(|_| !no_config).and_then(|first| config::find(first))) {
            Some(path) => {
                let base = real_path(&Path::new(".").join(&path).with_file_name("."))?;
                Ok(Request { paths, settings: settings.or(config::read(&path)?, &base), base })
            }
            None => Ok(Request { paths, settings, base: real_path(Path::new("."))? }),
        }
    }

    /// Reads and parses everything but the output folder.
    pub fn load(&self) -> Result<Project> {
        let Request { paths, settings, base } = self;
        let (options, encoding) = (settings.options()?, settings.encoding()?);
        let globs = |globs: &Option<Vec<String>>| globs.clone().unwrap_or_default();
        let selection = Selection::new(&globs(&settings.include), &globs(&settings.exclude))?;
        let output = settings.output.as_deref().map(real_path).transpose()?;
        let inputs = Inputs::find(paths, output.as_deref())?;
        inputs.warnings.iter().for_each(|warning| console::warning(warning));
        if inputs.java.is_empty() {
            console::warning("the input holds no .java file");
        }

        let files: Vec<_> = inputs.java.par_iter().map(|input| input.decode(encoding)).collect();
        let files = files.into_iter().collect::<io::Result<Vec<_>>>()?;
        let lombok = lombok::configs(inputs.java.iter().map(|input| input.real.as_path()));
        let loaded = console::with_progress("parsing", files.len(), |tick| {
            ManuallyDrop::new(Loaded::new(files, &lombok, &options.environment, settings.is_strict(), tick))
        });
        let mut selected = loaded.program.parsed_files();
        selected.retain(|&id| {
            let name = &loaded.program.file(id).name;
            selection.selects(&[name, inputs.java[id.0 as usize].real.strip_prefix(base).unwrap_or(name)])
        });
        Ok(Project { loaded, options, encoding, inputs, lombok, selected })
    }
}

impl Project {
    /// Loads, and says which files did not parse. Under `--strict` that is a failure.
    pub fn load(common: Common) -> Result<Project> {
        let project = Request::new(common)?.load()?;
        project.announce_skipped()?;
        Ok(project)
    }

    /// Lets the passes follow this recording, and says what is doubtful about it.
    pub fn follow_profile(&mut self, path: &Path) -> Result {
        let about = |problem: &str| format!("the profile {}: {problem}", path.display());
        let file = File::open(path).map_err(failed("read", path))?;
        let recording = Recording::read(file).map_err(|problem| Failure::Usage(about(&problem)))?;
        let profile = Profile::new(&recording, self.program());
        profile.warnings.iter().for_each(|warning| console::warning(&about(warning)));
        self.options.profile = Some(Arc::new(profile));
        Ok(())
    }

    pub fn program(&self) -> &Program {
        &self.loaded.program
    }

    pub fn input(&self, file: FileId) -> &Input {
        &self.inputs.java[file.0 as usize]
    }

    pub fn uses_lombok(&self) -> bool {
        self.program().parsed_files().into_iter().any(|file| is_used(self.program().unit(file)))
    }

    /// For text that goes to standard error.
    pub fn renderer(&self) -> TextRenderer<'_> {
        TextRenderer { files: self.program().files(), colour: console::has_colour(&io::stderr()) }
    }

    pub fn announce_skipped(&self) -> Result {
        for problem in &self.loaded.skipped {
            let note = "the file is left as it is, and counts as unknown code";
            console::tell(
                &self.renderer().diagnostic(problem, (problem.severity == Severity::Warning).then_some(note)),
            );
        }
        fail_on_errors(&self.loaded.skipped)
    }

    /// Names the damaged and missing class-path entries. Class files are read on demand, so this comes after the analysis.
    pub fn announce_class_path(&self) {
        self.program().warnings().iter().for_each(|warning| console::warning(warning));
    }

    /// Runs the passes on the selected files. It shows errors, and leaves warnings to [`Project::announce_warnings`].
    pub fn rewrite(&self, options: &Options) -> Result<Outcome> {
        let rewrite = |tick: &(dyn Fn() + Sync)| self.loaded.rewrite(&self.selected, options, tick);
        console::with_progress("rewriting", self.selected.len(), rewrite).map_err(|diagnostics| {
            console::tell(&self.renderer().diagnostics(&diagnostics));
            Failure::Input(format!("{}; nothing was written", errors_in_input(&diagnostics)))
        })
    }

    pub fn announce_warnings(&self, outcome: &Outcome) {
        console::tell(&self.renderer().diagnostics(&outcome.warnings));
        self.announce_class_path();
        for file in support::outdated(self.program(), outcome) {
            let path = self.input(file).path.display();
            console::warning(&format!(
                "{path} is from another version of Plait; `transform runtime` writes this one's"
            ));
        }
    }

    /// Applies sorted, disjoint edits to the inputs themselves: to all of them, or after a failure to none.
    pub fn edit_in_place(&self, edits: &[(FileId, Vec<(Span, String)>)]) -> Result {
        let mut files = Vec::new();
        for (id, edits) in edits.iter().filter(|(_, edits)| !edits.is_empty()) {
            let file = self.program().file(*id);
            let fault = |why| Failure::Usage(format!("{}: a fault in Plait: {why}", file.path.display()));
            self.ensure_unmodified(*id)?;
            files.push(NewFile::new(
                &file.path,
                checked_edit(file, self.program().unit(*id), edits).map_err(fault)?.bytes,
            ));
        }
        Ok(write_files(&files, Worth::Original, &|_| false)?)
    }

    /// Guards what an editor saved while Plait was at work.
    pub fn ensure_unmodified(&self, file: FileId) -> Result {
        if self.input(file).read()? == self.program().file(file).bytes() {
            return Ok(());
        }
        let path = self.input(file).path.display();
        Err(Failure::Usage(format!("{path} was modified after it was read; no file was changed")))
    }
}

/// Exit status 1 if one of these diagnostics, which the user has been shown, is an error.
pub fn fail_on_errors(diagnostics: &[Diagnostic]) -> Result {
    let has_errors = diagnostics.iter().any(|diagnostic| diagnostic.severity == Severity::Error);
    if has_errors { Err(Failure::Input(errors_in_input(diagnostics))) } else { Ok(()) }
}

fn errors_in_input(diagnostics: &[Diagnostic]) -> String {
    let errors = diagnostics.iter().filter(|diagnostic| diagnostic.severity == Severity::Error).count();
    format!("the input has {}", counted(errors, "error"))
}
