//! The library's entry point: sources in memory to sources in memory.

use crate::driver::{Loaded, on_large_stacks, support};
use crate::options::{Options, Pass};
use crate::report::{Diagnostic, TextRenderer};
use crate::source::SourceFile;
use crate::syntax::lombok::Config;
use std::collections::BTreeMap;
use std::fmt;
use std::io::ErrorKind;
use std::path::{Path, PathBuf};

/// Rewrites a Java program. Its settings are those of `transform`, with the same defaults.
///
/// ```
/// let source = r#"
/// class Moments {
///     static double spread(double[] xs) {
///         double sum = 0, squares = 0;
///         for (int i = 0; i < xs.length; i++) sum += xs[i];
///         for (int i = 0; i < xs.length; i++) squares += xs[i] * xs[i];
///         return squares - sum * sum / xs.length;
///     }
/// }"#;
/// let output = plait::Transformer::new().passes(["fuse-loops"]).transform([("Moments.java", source)])?;
///
/// assert_ne!(output.files[std::path::Path::new("Moments.java")], source);
/// assert!(output.report.contains(r#""method": "spread""#));
/// # Ok::<(), plait::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Transformer {
    options: Options,
    passes: Option<Vec<String>>,
}

/// What [`Transformer::transform`] made.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Output {
    /// A tree that plain `javac` compiles: every input, changed or not, and the support sources that they use.
    pub files: BTreeMap<PathBuf, String>,
    /// The JSON that `transform --report` writes.
    pub report: String,
    /// Each as `transform` shows it.
    pub warnings: Vec<String>,
}

/// A wrong setting, a file that does not parse, or a violated annotation. It displays as `transform` shows it.
#[derive(Clone, Debug)]
pub struct Error(String);

impl Transformer {
    /// All passes, with the cost model, in an open world.
    pub fn new() -> Transformer {
        Transformer::default()
    }

    /// Runs only the passes of these names: `reorder`, `fuse-loops`, `fork`.
    pub fn passes(mut self, names: impl IntoIterator<Item = impl Into<String>>) -> Transformer {
        self.passes = Some(names.into_iter().map(Into::into).collect());
        self
    }

    /// The jars and class folders that the sources compile against.
    pub fn classpath(mut self, entries: impl IntoIterator<Item = impl Into<PathBuf>>) -> Transformer {
        self.options.environment.classpath = entries.into_iter().map(Into::into).collect();
        self
    }

    /// The Java release that the output must compile at, 8 at the lowest.
    pub fn release(mut self, release: u32) -> Transformer {
        self.options.environment.release = Some(release);
        self
    }

    /// Asserts that the sources are the whole program, with no other subclasses or callers.
    pub fn closed_world(mut self, closed: bool) -> Transformer {
        self.options.environment.closed_world = closed;
        self
    }

    /// Keeps the number of every original line.
    pub fn keep_lines(mut self, keep: bool) -> Transformer {
        self.options.keep_lines = keep;
        self
    }

    /// Rewrites `sources`, pairs of a path in the source tree and its text, as one program.
    /// A program that uses Lombok must include its `lombok.config` files.
    pub fn transform(
        &self,
        sources: impl IntoIterator<Item = (impl Into<PathBuf>, impl Into<String>)>,
    ) -> Result<Output, Error> {
        let files = sources.into_iter().map(|(path, text)| SourceFile::from_text(path, text.into())).collect();
        on_large_stacks(|| self.run(files)).map_err(|error| Error(error.to_string()))?
    }

    fn run(&self, files: Vec<SourceFile>) -> Result<Output, Error> {
        let mut options = self.options.clone();
        if let Some(names) = &self.passes {
            options.passes = Pass::from_names(names).map_err(Error)?;
        }
        options.validate().map_err(Error)?;
        let is_config = |file: &SourceFile| file.path.ends_with(Config::FILE_NAME);
        let (config_files, files): (Vec<_>, Vec<_>) = files.into_iter().partition(is_config);
        let config_files: BTreeMap<PathBuf, String> = config_files.into_iter().map(|it| (it.path, it.text)).collect();
        let read = |path: &Path| config_files.get(path).cloned().ok_or(ErrorKind::NotFound.into());
        let config = |file: &SourceFile| Config::of_folder(file.path.parent().unwrap_or(&file.path), &read);
        let configs: Vec<Config> = files.iter().map(config).collect();
        let loaded = Loaded::new(files, &configs, &options.environment, true, &|| {});
        let program = &loaded.program;
        let renderer = TextRenderer { files: program.files(), colour: false };
        let error = |diagnostics: &[Diagnostic]| Error(renderer.diagnostics(diagnostics).trim_end().to_owned());
        if !loaded.skipped.is_empty() {
            return Err(error(&loaded.skipped));
        }
        let outcome = loaded.rewrite(&program.parsed_files(), &options, &|| {}).map_err(|errors| error(&errors))?;

        let mut files = config_files;
        for id in program.parsed_files() {
            let file = program.file(id);
            let text = outcome.changed.get(&id).map_or(&file.text, |edited| &edited.text);
            if files.insert(file.name.clone(), text.clone()).is_some() {
                return Err(Error(format!("two sources have the path {}", file.name.display())));
            }
        }
        files.extend(support::for_tree(program, &outcome).into_iter().map(|(file, _)| (file.name, file.text)));
        let warnings = outcome.warnings.iter().map(|it| renderer.diagnostic(it, None).trim_end().to_owned());
        let report = loaded.report(&outcome).to_json();
        Ok(Output { files, report, warnings: warnings.chain(program.warnings()).collect() })
    }
}

impl fmt::Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(&self.0)
    }
}

impl std::error::Error for Error {}
