//! Each test finds expressions by their text, and compares what was resolved with what `javac` gives.

mod calls;
mod hierarchy;
mod library;
mod limits;
mod names;
mod types;

use super::*;
use crate::source::{FileId, SourceFile};
use crate::syntax::{ExprId, Literal, lombok};

const FIRST: FileId = FileId(0);

/// A file that does not parse is kept, as unknown code.
fn program_in(sources: &[(&str, &str)], environment: &Environment) -> Program {
    let files = sources.iter().map(|&(path, text)| SourceFile::from_text(path, text.to_owned())).collect();
    let parse = |text| Some(lombok::expand(text, crate::syntax::parse(text).ok()?, &lombok::Config::default()));
    Program::new(files, sources.iter().map(|&(_, text)| parse(text)).collect(), environment)
}

fn program(text: &str) -> Program {
    Program::from_sources(&[("A.java", text)])
}

/// A class with these members, and these statements in a method.
fn snippet(members: &str, statements: &str) -> Program {
    program(&format!(
        "import java.util.*; import java.util.function.*; import java.util.stream.*;
         class A {{ {members}
           void run(boolean z, byte b, short s, char c, int i, long l, Integer box, Object o) throws Exception {{ {statements} }}
         }}"
    ))
}

/// The last expression of the first file that has this text.
fn find(program: &Program, text: &str) -> ExprId {
    let found = program.unit(FIRST).exprs.iter().filter(|(_, expr)| program.file(FIRST).slice(expr.span) == text);
    found.max_by_key(|(_, expr)| expr.span.start).unwrap_or_else(|| panic!("no expression `{text}`")).0
}

fn class(program: &Program, name: &str) -> ClassId {
    program.find_class(name).unwrap_or_else(|| panic!("no class {name}"))
}

fn show_class(program: &Program, class: ClassId) -> String {
    program.class(class).binary_name.rsplit('.').next().unwrap().to_owned()
}

fn show_type(program: &Program, ty: Type) -> String {
    let base = match ty.base {
        Base::Class(class) => show_class(program, class),
        _ => program.source_name(Type { dims: 0, ..ty }).unwrap_or_else(|| "?".to_owned()),
    };
    base + &"[]".repeat(ty.dims.into())
}

fn show_method(program: &Program, id: MethodId) -> String {
    let method = program.method(id);
    let params: Vec<String> = method.params.iter().map(|&param| show_type(program, param)).collect();
    format!("{}.{}({})", show_class(program, id.class), method.name, params.join(","))
}

fn type_of(program: &Program, text: &str) -> String {
    show_type(program, program.typed(FIRST).type_of(find(program, text)))
}

/// `...` marks packed arguments.
fn callees(program: &Program, text: &str) -> String {
    let show = |callee: &Callee| show_method(program, callee.method) + if callee.packs_varargs { "..." } else { "" };
    program.typed(FIRST).callees(find(program, text)).iter().map(show).collect::<Vec<_>>().join(" ")
}

fn meaning(program: &Program, text: &str) -> String {
    match program.typed(FIRST).meaning(find(program, text)) {
        Meaning::Local(var) => format!("local {}", show_type(program, program.typed(FIRST).var_type(var))),
        Meaning::Field { field, .. } => format!("{}.{}", show_class(program, field.class), program.field(field).name),
        Meaning::Type(ty) => program.class(ty.class().unwrap()).binary_name.to_string(),
        Meaning::This(class) => format!("this {}", show_class(program, class)),
        other => format!("{other:?}"),
    }
}

fn constant(program: &Program, text: &str) -> Option<Literal> {
    program.typed(FIRST).constant(find(program, text))
}

/// Checks one property of each expression, as the initialiser of a `var`.
fn assert_each(members: &str, property: fn(&Program, &str) -> String, cases: &[(&str, &str)]) {
    let statement = |(at, (text, _)): (usize, &(&str, &str))| format!("var v{at} = {text};\n");
    let program = snippet(members, &cases.iter().enumerate().map(statement).collect::<String>());
    let found: Vec<(&str, String)> = cases.iter().map(|&(text, _)| (text, property(&program, text))).collect();
    let wrong: Vec<_> = found.iter().zip(cases).filter(|((_, found), (_, expected))| found != expected).collect();
    assert!(wrong.is_empty(), "{wrong:#?}");
}
