//! A random program as a tree that can lose any statement, and its text.

use super::mode::Mode;
use std::collections::HashSet;

/// One class with the method `run`. It declares only the parameters, locals and members that it mentions.
#[derive(Clone)]
pub struct Program {
    pub seed: u64,
    /// Tells the smaller versions of one program apart.
    pub version: usize,
    pub mode: Mode,
    /// The imports and annotations before the class.
    pub heading: Vec<String>,
    pub body: Vec<Statement>,
    pub parameters: Vec<Declaration>,
    pub locals: Vec<Declaration>,
    pub members: Vec<Declaration>,
    /// The locals that `run` hands to its caller. The others are dead after their last use.
    pub shown: Vec<&'static str>,
    pub host: Host,
    /// Annotations are written as types, where they can be.
    pub has_annotation_types: bool,
    pub layout: Layout,
}

/// Where the body stands.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum Host {
    #[default]
    Method,
    Lambda,
    /// A method of a compact source file, unless the program needs its class's name.
    CompactFile,
    /// Before `super()`, in a constructor of the inner class `Early`.
    Prologue,
}

#[derive(Clone)]
pub struct Declaration {
    pub name: &'static str,
    pub text: String,
}

/// `head`, the children and `tail`, each on a line of its own.
#[derive(Clone, Default)]
pub struct Statement {
    pub head: String,
    /// `None` for a simple statement.
    pub children: Option<Vec<Statement>>,
    pub tail: String,
    /// Comments, before the head and after the end.
    pub comments: [String; 2],
}

#[derive(Clone, Copy, PartialEq)]
pub struct Layout {
    pub indent: &'static str,
    pub newline: &'static str,
    /// Only a line comment ends a line.
    pub is_dense: bool,
}

/// In a statement, stands for an array of the locals that are shown.
pub const SHOWN: &str = "SHOWN";
/// Stands for the name of the class.
pub const CLASS: &str = "CLASS";

impl Layout {
    pub const PLAIN: Layout = Layout { indent: "    ", newline: "\n", is_dense: false };
}

impl Statement {
    pub fn simple(text: impl Into<String>) -> Statement {
        Statement { head: text.into(), ..Statement::default() }
    }

    pub fn around(head: impl Into<String>, children: Vec<Statement>, tail: impl Into<String>) -> Statement {
        Statement { head: head.into(), children: Some(children), tail: tail.into(), ..Statement::default() }
    }

    fn add_lines(&self, depth: usize, lines: &mut Vec<(usize, String)>) {
        let [before, after] = &self.comments;
        if before.starts_with("//") {
            lines.extend([(depth, before.clone()), (depth, self.head.clone())]);
        } else {
            lines.push((depth, format!("{before}{}", self.head)));
        }
        self.children.iter().flatten().for_each(|child| child.add_lines(depth + 1, lines));
        if !self.tail.is_empty() {
            lines.push((depth, self.tail.clone()));
        } else if self.children.as_ref().is_some_and(Vec::is_empty) {
            lines.push((depth + 1, ";".to_owned()));
        }
        lines.last_mut().unwrap().1 += after;
    }
}

impl Program {
    pub fn name(&self) -> String {
        if self.version == 0 { format!("P{}", self.seed) } else { format!("P{}_{}", self.seed, self.version) }
    }

    pub fn text(&self) -> String {
        let mut body = Vec::new();
        self.body.iter().for_each(|statement| statement.add_lines(2, &mut body));
        let mut words: HashSet<&str> = body.iter().flat_map(|line| words_of(&line.1)).collect();
        let [locals, members, parameters] =
            [&self.locals, &self.members, &self.parameters].map(|all| mentioned(all, &mut words));

        let shown: Vec<_> = locals.iter().map(|it| it.name).filter(|name| self.shown.contains(name)).collect();
        let mut lines: Vec<_> = members.iter().map(|member| (1, member.text.clone())).collect();
        let [opening, closing] = self.around_body(&parameters);
        lines.extend(opening.into_iter().map(|line| (1, line)));
        lines.extend(locals.iter().map(|local| (2, local.text.clone())));
        lines.extend(body.iter().cloned());
        lines.extend(closing.into_iter().map(|line| (1, line)));
        lines.extend(self.mode.contains(Mode::CLOSED).then(|| (1, caller(&parameters, self.mode))));
        if self.host == Host::CompactFile && !lines.iter().any(|line| line.1.contains(CLASS)) {
            lines.push((1, "void main() {}".to_owned()));
        } else {
            let heading = self.heading.iter().cloned().chain([format!("public class {CLASS} {{")]);
            lines.splice(..0, heading.map(|line| (0, line)));
            lines.push((0, "} // end".to_owned()));
        }
        let text = self
            .laid_out(&lines)
            .replace(SHOWN, &format!("new Object[] {{{}}}", shown.join(", ")))
            .replace(CLASS, &self.name());
        if self.has_annotation_types { with_annotation_types(&text) } else { text }
    }

    /// The lines before the locals, and those after the body.
    fn around_body(&self, parameters: &[&Declaration]) -> [Vec<String>; 2] {
        let declared = parameters.iter().map(|it| it.text.as_str()).collect::<Vec<_>>().join(", ");
        let names = parameters.iter().map(|it| it.name).collect::<Vec<_>>().join(", ");
        let run = format!("Object run({declared}) throws Exception {{");
        match self.host {
            Host::Method | Host::CompactFile => [vec![run], vec![format!("    return {SHOWN};"), "}".to_owned()]],
            Host::Lambda => [
                vec![run, "java.util.concurrent.Callable<Object> task = () -> {".to_owned()],
                vec![format!("    return {SHOWN};"), "}; return task.call(); }".to_owned()],
            ],
            Host::Prologue => [
                vec![
                    format!("{run} return new Early({names}); }}"),
                    format!("class Early {{ int early; final Object result; Early({declared}) throws Exception {{"),
                ],
                vec!["    super();".to_owned(), format!("    result = {SHOWN};"), "} }".to_owned()],
            ],
        }
    }

    fn laid_out(&self, lines: &[(usize, String)]) -> String {
        let Layout { indent, newline, is_dense } = self.layout;
        let line = |(depth, text): &(usize, String)| match is_dense {
            true if !text.contains("//") => text.clone(),
            true => format!("{text}{newline}"),
            false => format!("{}{text}{newline}", indent.repeat(*depth)),
        };
        lines.iter().map(line).collect()
    }
}

/// A closed world must hold a caller that can pass whatever the harness passes.
fn caller(parameters: &[&Declaration], mode: Mode) -> String {
    let arguments: Vec<_> = parameters.iter().map(|it| format!("inputs.argument(\"{}\")", it.name)).collect();
    let maker = if mode.contains(Mode::EVERYDAY) { "Surroundings" } else { "Inputs" };
    let inputs = format!("{maker} inputs = new {maker}(Long.parseLong(args[0]), Integer.parseInt(args[1]));");
    let call = format!("new {CLASS}().run({});", arguments.join(", "));
    format!("public static void main(String[] args) throws Exception {{ {inputs} {call} }}")
}

/// Those that `words` leads to. Adds their own words.
fn mentioned<'p>(all: &'p [Declaration], words: &mut HashSet<&'p str>) -> Vec<&'p Declaration> {
    loop {
        let found: Vec<_> = all.iter().filter(|it| words.contains(it.name)).collect();
        let known = words.len();
        words.extend(found.iter().flat_map(|it| words_of(&it.text)));
        if words.len() == known {
            return found;
        }
    }
}

fn with_annotation_types(text: &str) -> String {
    let mut parts = text.split("/*@");
    let start = format!("import plait.annotation.*; {}", parts.next().unwrap());
    parts.fold(start, |text, part| match part.starts_with("Fork") || part.starts_with("Keep") {
        true => format!("{text}/*@{part}"),
        false => format!("{text}@{}", part.replacen("*/", "", 1)),
    })
}

fn words_of(text: &str) -> impl Iterator<Item = &str> {
    text.split(|it: char| !it.is_ascii_alphanumeric())
}
