//! `transform graph`: prints a method's dependence graph.

use super::args::Common;
use super::project::Project;
use super::{Failure, Result, console};
use crate::contracts;
use crate::dependence::picture::{MAX_STATEMENTS, picture};
use crate::effects::Effects;
use crate::guard::FileContext;
use crate::report::pretty;
use crate::source::{FileId, slashed};
use crate::syntax::{MethodDecl, MethodKind};
use serde::Serialize;
use std::fmt::Write;

/// How much of a statement a node shows.
const LABEL_LINES: usize = 6;
const LABEL_WIDTH: usize = 72;

#[derive(clap::Args)]
pub struct Args {
    /// The method to draw; each overload gets a graph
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
    nodes: Vec<Node>,
    edges: Vec<Edge>,
}

#[derive(Serialize)]
struct Node {
    id: usize,
    line: u32,
    source: String,
}

#[derive(Serialize)]
struct Edge {
    from: usize,
    to: usize,
    kind: &'static str,
    target: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    distance: Option<i64>,
    guard: Option<String>,
}

pub fn run(args: Args) -> Result {
    let project = Project::load(args.common)?;
    let effects = Effects::new(project.program());
    // Annotations remove edges only once they are known to hold.
    console::tell(&project.renderer().diagnostics(&contracts::check(&effects)));
    let mut methods = Vec::new();
    for file in project.program().parsed_files() {
        let declarations = project.program().unit(file).methods.values();
        methods.extend(declarations.filter_map(|decl| describe(&project, &effects, file, decl, &args.method)));
    }
    project.announce_class_path();
    if methods.is_empty() {
        return Err(Failure::Usage(format!(
            "--method {}: the input has no method of this name with a body",
            args.method
        )));
    }
    match args.format {
        Format::Json => console::print(pretty(&Listing { version: 1, methods })),
        Format::Dot => console::print(dot(&methods)),
    }
}

fn describe(project: &Project, effects: &Effects, file: FileId, decl: &MethodDecl, wanted: &str) -> Option<Method> {
    let program = project.program();
    let method =
        if decl.kind == MethodKind::Method { decl.name } else { program.unit(file)[decl.class].name }.to_string();
    wanted.strip_suffix(&method)?;
    let class = program.class(program.typed(file).class(decl.class)).binary_name.replace('$', ".");
    let body = decl.body.filter(|_| format!(".{class}.{method}").ends_with(&format!(".{wanted}")))?;
    let (source, picture) = (program.file(file), picture(&FileContext::new(effects, file, &project.options), body));
    if picture.is_cut_off {
        console::warning(&format!("{class}.{method}: only the first {MAX_STATEMENTS} statements are shown"));
    }
    let nodes = picture.statements.iter().enumerate().map(|(id, &span)| Node {
        id,
        line: source.line(span.start),
        source: source.slice(span).to_owned(),
    });
    let edges = picture.edges.into_iter().map(|edge| Edge {
        from: edge.from,
        to: edge.to,
        kind: edge.kind,
        target: edge.target,
        distance: edge.distance.and_then(|distance| distance.try_into().ok()),
        guard: edge.guard,
    });
    Some(Method {
        file: slashed(&source.name),
        line: source.line(decl.name_span.start),
        class,
        method,
        nodes: nodes.collect(),
        edges: edges.collect(),
    })
}

/// Guarded edges are dashed. Those between two statements share an arrow, with a line of its label each.
fn dot(methods: &[Method]) -> String {
    let mut out = String::from(
        "digraph dependences {\n  node [shape=box, fontname=monospace];\n  edge [fontname=monospace, fontsize=10];\n",
    );
    for (n, method) in methods.iter().enumerate() {
        let title = format!("{}.{} ({}:{})", method.class, method.method, method.file, method.line);
        let _ = writeln!(out, "  subgraph cluster_{n} {{\n    label={};", label([title]));
        for node in &method.nodes {
            let _ = writeln!(out, "    m{n}_{} [label={}];", node.id, label(excerpt(node)));
        }
        for pair in method.edges.chunk_by(|a, b| (a.from, a.to) == (b.from, b.to)) {
            for (is_guarded, style) in [(false, "solid"), (true, "dashed, color=blue, fontcolor=blue")] {
                let lines: Vec<_> = pair
                    .iter()
                    .filter(|edge| edge.guard.is_some() == is_guarded)
                    .map(|edge| format!(" {} {}", edge.kind, edge.target))
                    .collect();
                if !lines.is_empty() {
                    let _ = writeln!(
                        out,
                        "    m{n}_{} -> m{n}_{} [label={}, style={style}];",
                        pair[0].from,
                        pair[0].to,
                        label(lines)
                    );
                }
            }
        }
        out.push_str("  }\n");
    }
    out + "}\n"
}

fn excerpt(node: &Node) -> Vec<String> {
    let lines = node.source.split(['\n', '\r']).map(str::trim).filter(|line| !line.is_empty());
    let mut shown: Vec<String> =
        lines.map(|line| line.chars().take(LABEL_WIDTH).collect()).take(LABEL_LINES + 1).collect();
    if shown.len() > LABEL_LINES {
        shown[LABEL_LINES] = "...".to_owned();
    }
    shown.insert(0, format!("line {}", node.line));
    shown
}

/// A quoted DOT string of left-aligned lines, in which nothing is markup.
fn label(lines: impl IntoIterator<Item = String>) -> String {
    let escaped = lines.into_iter().map(|line| {
        line.replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;").replace(char::is_control, " ") + "\\l"
    });
    format!("\"{}\"", escaped.collect::<String>())
}
