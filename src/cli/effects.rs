//! `transform effects`: shows inferred effects, or writes them into the source.

use super::args::Common;
use super::project::{Project, fail_on_errors};
use super::{Failure, Result, console};
use crate::contracts::{self, Least, Purpose, least_bounds, verb};
use crate::effects::Effects;
use crate::effects::annotations::Annotations;
use crate::effects::summary::Cause;
use crate::flow::marks::imports;
use crate::report::{counted, pretty};
use crate::resolve::{Body, Program, Type};
use crate::source::{FileId, Span, slashed};
use crate::syntax::MethodDecl;
use rustc_hash::FxHashSet;
use serde::Serialize;
use std::fmt::Write;

#[derive(clap::Args)]
pub struct Args {
    /// Only the methods of this name, with the statement behind each effect
    #[arg(long, value_name = "Class.name", conflicts_with = "write")]
    method: Option<String>,
    /// How to print the effects
    #[arg(long, value_enum, default_value_t = Format::Text)]
    format: Format,
    /// Put the effects into the source files, on each method that has no bound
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

#[derive(Serialize)]
struct Listing {
    version: u32,
    methods: Vec<Method>,
}

#[derive(Serialize)]
struct Method {
    file: String,
    line: u32,
    class: String,
    method: String,
    parameters: Vec<String>,
    summary: String,
    effects: Vec<Effect>,
}

#[derive(Serialize)]
struct Effect {
    kind: &'static str,
    target: String,
    /// The expression in the method, then the one in each method that it calls.
    causes: Vec<Place>,
}

#[derive(Serialize)]
struct Place {
    file: String,
    line: u32,
    column: u32,
    /// The whole line.
    source: String,
}

pub fn run(args: Args) -> Result {
    let project = Project::load(args.common)?;
    let effects = Effects::new(project.program());
    if args.write {
        let violations = contracts::check(&effects);
        console::tell(&project.renderer().diagnostics(&violations));
        fail_on_errors(&violations)?;
    }

    let selected: FxHashSet<_> = project.selected.iter().collect();
    let mut bounds = least_bounds(&effects, if args.write { Purpose::Write(&project.selected) } else { Purpose::Show });
    bounds.retain(|least| selected.contains(&least.file) && (least.is_new || !args.write));
    project.announce_class_path();
    if args.write {
        write(&project, &bounds, args.form)?;
    }
    let mut methods: Vec<_> =
        bounds.iter().filter_map(|least| describe(effects.annotations(), project.program(), least)).collect();
    if let Some(wanted) = &args.method {
        methods.retain(|method| method.is_named(wanted));
        if methods.is_empty() {
            return Err(Failure::Usage(format!("--method {wanted}: the input has no method of this name with a body")));
        }
    }
    match args.format {
        Format::Json => console::print(pretty(&Listing { version: 1, methods })),
        Format::Text if args.write => Ok(()),
        Format::Text => {
            console::print(methods.iter().map(|method| method.text(args.method.is_some())).collect::<String>())
        }
    }
}

fn write(project: &Project, bounds: &[Least], form: Form) -> Result {
    let program = project.program();
    let edits_of = |bounds: &[Least]| {
        let mut edits: Vec<_> = bounds.iter().filter_map(|least| insertion(program, least, form)).collect();
        edits.sort();
        (bounds[0].file, edits)
    };
    let edits: Vec<_> = bounds.chunk_by(|a, b| a.file == b.file).map(edits_of).collect();
    project.edit_in_place(&edits)?;
    console::tell(&format!("wrote {} in {}\n", counted(bounds.len(), "bound"), counted(edits.len(), "file")));
    Ok(())
}

/// The bound stands on a line of its own if the method begins one.
fn insertion(program: &Program, least: &Least, form: Form) -> Option<(Span, String)> {
    let (file, start) = (program.file(least.file), declaration(program, least)?.span.start);
    let annotation = match form {
        Form::Comment => format!("/*@Effects(\"{}\")*/", least.text()),
        Form::Annotation if imports(program.unit(least.file), "Effects") => format!("@Effects(\"{}\")", least.text()),
        Form::Annotation => format!("@plait.annotation.Effects(\"{}\")", least.text()),
    };
    let (before, indent) = file.text[..start as usize].split_at(file.line_start(start) as usize);
    let line_end =
        ["\r\n", "\n", "\r"].into_iter().find(|end| before.ends_with(end)).filter(|_| indent.trim().is_empty());
    Some((Span::new(start, start), annotation + &line_end.map_or(" ".to_owned(), |end| format!("{end}{indent}"))))
}

fn declaration<'p>(program: &'p Program, least: &Least) -> Option<&'p MethodDecl> {
    match program.method(least.method).body {
        Body::Source(file, decl) => Some(&program.unit(file)[decl]),
        _ => None,
    }
}

fn describe(annotations: Annotations, program: &Program, least: &Least) -> Option<Method> {
    let (file, decl, class) = (program.file(least.file), declaration(program, least)?, least.method.class);
    let effects = least.effects.iter().map(|effect| {
        let chain =
            std::iter::successors(Some(&effect.cause), |cause| cause.through.as_deref().map(|through| &through.1));
        Effect {
            kind: verb(effect.is_write),
            target: effect.text.clone(),
            causes: chain.map(|cause| place(program, cause)).collect(),
        }
    });
    Some(Method {
        file: path(program, least.file),
        line: file.line(decl.name_span.start),
        class: program
            .source_name(Type::of_class(class))
            .unwrap_or_else(|| program.class(class).binary_name.to_string()),
        method: if decl.result.is_some() { decl.name } else { program.class(class).simple_name }.to_string(),
        parameters: program.method(least.method).params.iter().map(|&ty| annotations.type_name(ty)).collect(),
        summary: least.text(),
        effects: effects.collect(),
    })
}

fn place(program: &Program, cause: &Cause) -> Place {
    const MAX_SOURCE: usize = 160;
    let (file, at) = (program.file(cause.file), cause.span.start);
    let line =
        file.text[file.line_start(at) as usize..].trim_start().chars().take_while(|each| !matches!(each, '\n' | '\r'));
    Place {
        file: path(program, cause.file),
        line: file.line(at),
        column: file.column(at),
        source: line.take(MAX_SOURCE).collect(),
    }
}

fn path(program: &Program, file: FileId) -> String {
    slashed(&program.file(file).path)
}

impl Method {
    /// The class may be given by any end of its qualified name.
    fn is_named(&self, wanted: &str) -> bool {
        format!(".{}.{}", self.class, self.method).ends_with(&format!(".{wanted}"))
    }

    fn text(&self, with_causes: bool) -> String {
        let mut text = format!("{}.{}({}): {}\n", self.class, self.method, self.parameters.join(", "), self.summary);
        for effect in self.effects.iter().filter(|_| with_causes) {
            let _ = writeln!(text, "  {} {}", effect.kind, effect.target);
            for Place { file, line, column, source } in &effect.causes {
                let _ = writeln!(text, "    {file}:{line}:{column}: {source}");
            }
        }
        text
    }
}
