//! Finds the source that a frame of a recording ran, and notices where the source has changed since.
//!
//! A frame is placed by its top-level class and its line, as javac's numbers for lambdas and local classes are not known.

use super::recording::Frame;
use crate::resolve::{Body, Callee, Origin, Program};
use crate::source::{FileId, Span};
use crate::syntax::{Expr, ExprKind, MethodKind, Name, Node, StmtKind, Unit, lombok};
use rustc_hash::FxHashSet;
use std::ops::RangeInclusive;

pub type Lines = RangeInclusive<u32>;

/// The file that declares a class, given by its binary name.
pub fn file_of(program: &Program, class: &str) -> Option<FileId> {
    let ends = class.match_indices('$').map(|(at, _)| at).chain([class.len()]);
    ends.filter_map(|end| program.find_class(&class[..end])).find_map(|class| match program.class(class).origin {
        Origin::Source(file, _) => Some(file),
        _ => None,
    })
}

/// The methods with a `for` loop that a line calls, each as its file and its first and last line.
pub fn looping_callees(program: &Program, file: FileId, line: u32) -> Vec<(FileId, u32, u32)> {
    let is_here = |expr: &Expr| matches!(&expr.kind, ExprKind::Call(call) if program.file(file).line(call.name_span.start) == line);
    let calls = program.unit(file).exprs.iter().filter(|(_, expr)| is_here(expr));
    let place = |callee: &Callee| {
        let Body::Source(home, method) = program.method(callee.method).body else { return None };
        let (unit, source, mut has_loop) = (program.unit(home), program.file(home), false);
        unit.walk(Node::Method(method), &mut |node| {
            has_loop |= matches!(node, Node::Stmt(stmt) if matches!(unit[stmt].kind, StmtKind::For { .. } | StmtKind::ForEach { .. }));
            !has_loop
        });
        has_loop.then(|| (home, source.line(unit[method].span.start), source.line(unit[method].span.end)))
    };
    calls.flat_map(|(call, _)| program.typed(file).callees(call)).filter_map(place).collect()
}

/// Where one file has its methods and its code.
pub struct Layout {
    /// Each under the name that a frame gives it.
    members: Vec<(Name, Lines)>,
    /// The lines that a frame can name.
    code: FxHashSet<u32>,
    /// Those of the methods that javac and Lombok add: classes' headers, and annotations.
    added: FxHashSet<u32>,
}

impl Layout {
    pub fn of(program: &Program, file: FileId) -> Layout {
        let (unit, source) = (program.unit(file), program.file(file));
        let lines = |span: Span| source.line(span.start)..=source.line(span.end);
        let mut members = Vec::new();
        for (class, _) in unit.classes.iter() {
            unit.children(Node::Class(class), &mut |member| {
                members.extend(names_of(unit, member).into_iter().map(|name| (name, lines(unit.span(member)))));
            });
        }
        let ends = unit.stmts.values().map(|stmt| stmt.span).flat_map(|span| [span.start, span.end]);
        let mut code: FxHashSet<u32> = ends.map(|at| source.line(at)).collect();
        let is_simple = |kind: &ExprKind| !matches!(kind, ExprKind::Lambda { .. } | ExprKind::Switch(_));
        let is_outermost = |parent| !matches!(parent, Some(Node::Expr(outer)) if is_simple(&unit[outer].kind));
        code.extend(unit.exprs.values().filter(|expr| is_outermost(expr.parent)).flat_map(|expr| lines(expr.span)));
        let try_or_switch = |kind: &StmtKind| matches!(kind, StmtKind::Try(_) | StmtKind::Switch(_));
        code.extend(unit.stmts.values().filter(|stmt| try_or_switch(&stmt.kind)).flat_map(|stmt| lines(stmt.span)));
        let head = |span: Span, body: Span| lines(Span::new(span.start, body.start));
        code.extend(
            unit.methods.values().flat_map(|it| head(it.span, it.body.map_or(it.span, |body| unit[body].span))),
        );
        code.extend(unit.fields.values().flat_map(|field| lines(field.span)));
        let annotations = unit.annotations.iter().filter(|_| lombok::is_used(unit));
        let headers = unit.classes.values().flat_map(|class| head(class.span, class.body_span));
        Layout { members, code, added: headers.chain(annotations.flat_map(|it| lines(it.span))).collect() }
    }

    /// Whether this source could have given the frame.
    pub fn fits(&self, frame: &Frame) -> bool {
        let Some(line) = frame.line else { return true };
        let is_at_line = |lines: Lines| lines.contains(&line) && self.code.contains(&line);
        self.methods_named_as(frame).any(is_at_line) || self.added.contains(&line)
    }

    /// The lines of every member that the frame may be in, going by its name alone.
    pub fn methods_named_as(&self, frame: &Frame) -> impl Iterator<Item = Lines> {
        // `lambda$run$0`, or `lambda$run$1a2b3c$1` for a serialisable one.
        let name = match frame.method.strip_prefix("lambda$").and_then(|rest| rest.split('$').next()) {
            Some("new") => "<init>",
            Some("static") => "<clinit>",
            Some(name) => name,
            None => frame.method.as_str(),
        };
        // javac 8 forgets the method around a lambda in a lambda.
        self.members.iter().filter(move |member| member.0 == name || name == "null").map(|member| member.1.clone())
    }
}

fn names_of(unit: &Unit, member: Node) -> Vec<Name> {
    match member {
        Node::Method(method) if unit[method].kind == MethodKind::Method => vec![unit[method].name],
        Node::Method(_) => vec!["<init>".into()],
        Node::Class(_) => Vec::new(),
        _ => vec!["<init>".into(), "<clinit>".into()],
    }
}
