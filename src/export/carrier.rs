//! The private constant that holds a class's summary.

use crate::effects::exported::ancestors;
use crate::effects::exported::format::{self, Entry, SUMMARY};
use crate::flow::marks::GENERATED;
use crate::flow::view::View;
use crate::options::Options;

use crate::print::{Code, Edit, code, string_literal};
use crate::resolve::{Origin, Program};
use crate::source::Span;
use crate::syntax::{ClassIx, ClassKind, FieldIx, Member, Modifiers, Node};

pub const PREFIX: &str = "PLAIT_EFFECTS_";
/// A class file holds a text of up to 65,535 bytes, in an encoding that takes at most half as much again as UTF-8.
const MAX_BYTES: usize = 40_000;

/// Whether the class can have a private field.
pub fn has_room(program: &Program, view: View, decl: ClassIx) -> bool {
    let class = &view.unit[decl];
    let is_compact = class.name.is_empty() && class.parent.is_none();
    !matches!(class.kind, ClassKind::Interface | ClassKind::Annotation)
        && !is_compact
        && view.text(class.body_span).ends_with('}')
        && string_type(program, view, decl).is_some()
}

/// The edit that makes the class carry these entries and no others, unless it does already.
pub fn edit(program: &Program, view: View, decl: ClassIx, entries: &[Entry], options: &Options) -> Option<Edit> {
    let existing = view.unit[decl].members.iter().find_map(|member| match *member {
        Member::Field(field) if is_carrier(view, field) => Some(&view.unit[field]),
        _ => None,
    });
    let text = Some(entries).filter(|entries| !entries.is_empty()).map(|entries| format::print(SUMMARY, entries));
    let Some(text) = text.filter(|text| text.len() <= MAX_BYTES) else {
        return existing.map(|field| Edit { span: with_mark(view, field.span), code: Code::default() });
    };
    let name = name(program, view, decl, &text);
    let pieces = entries.iter().map(|entry| code![Code::line(), "+ ", string_literal(&format!("; {entry}"))]);
    let value = code![string_literal(SUMMARY), Code::join(pieces, &Code::default()).indented().indented()];
    let field = code!["private static final ", string_type(program, view, decl)?, " ", &name, " = ", value, ";"];
    match existing {
        Some(old) => (old.name != name).then_some(Edit { span: old.span, code: field }),
        None => Some(insertion(view, decl, Code::generated(field), options.keep_lines)),
    }
}

fn is_carrier(view: View, field: FieldIx) -> bool {
    let field = &view.unit[field];
    field.name.starts_with(PREFIX)
        && field.modifiers.contains(Modifiers::PRIVATE | Modifiers::STATIC)
        && view.text(field.span).contains("\"plait-effects ")
}

/// It holds the hash of the text, as `String.hashCode` gives it, and tells whether reading it might run an initialiser.
fn name(program: &Program, view: View, decl: ClassIx, text: &str) -> String {
    let hash = text.encode_utf16().fold(0_u32, |hash, unit| hash.wrapping_mul(31).wrapping_add(unit.into()));
    let mut lineage = ancestors(program, view.typed.class(decl)).into_iter().map(|class| program.class(class));
    let initialises =
        lineage.any(|class| class.is_incomplete || (class.origin != Origin::Jdk && class.has_static_initialiser));
    format!("{PREFIX}{hash:x}{}", if initialises { "_INIT" } else { "" })
}

fn string_type(program: &Program, view: View, decl: ClassIx) -> Option<&'static str> {
    let inside = view.unit[decl].members.first().map_or(Node::Class(decl), |member| match *member {
        Member::Field(field) => Node::Field(field),
        Member::Method(method) => Node::Method(method),
        Member::Class(_) => Node::Class(decl),
        Member::Initialiser { body, .. } => Node::Stmt(body),
    });
    let declares_one = view.unit.classes.values().any(|class| class.name == "String");
    let means_string = |spelling: &&str| {
        let name: Vec<_> = spelling.split('.').map(Into::into).collect();
        let class = program.class_in_scope(view.file, inside, &name);
        class.is_some_and(|class| program.is_jdk_class(class, "java.lang.String"))
    };
    ["String", "java.lang.String"].into_iter().skip(declares_one.into()).find(means_string)
}

/// After the last member, so that no line moves but those of closing braces.
pub fn insertion(view: View, decl: ClassIx, field: Code, keep_lines: bool) -> Edit {
    let (class, body) = (&view.unit[decl], view.unit[decl].body_span);
    let mut has_only_constants = true;
    view.unit.children(Node::Class(decl), &mut |member| {
        let is_constant = matches!(member, Node::Field(field) if view.unit[field].ty.is_none());
        has_only_constants &= is_constant || view.unit.lombok.is_generated(member);
    });
    let ends_constants = if class.kind == ClassKind::Enum && has_only_constants { "; " } else { "" };
    let field = code![ends_constants, field];
    let close = body.end - 1;
    let last = body.start + view.text(Span::new(body.start, close)).trim_end().len() as u32;
    if keep_lines {
        Edit { span: Span::new(close, close), code: code![field, " "] }
    } else if view.source.line(last) == view.source.line(close) {
        Edit { span: Span::new(last, last), code: code![code![Code::line(), field].indented(), Code::line()] }
    } else {
        let spaced = code![Code::line(), Code::line(), field];
        Edit { span: Span::new(last, last), code: if class.members.is_empty() { spaced.indented() } else { spaced } }
    }
}

fn with_mark(view: View, field: Span) -> Span {
    let before = view.source.text[..field.start as usize].trim_end().strip_suffix(GENERATED);
    Span::new(before.map_or(field.start, |before| before.len() as u32), field.end)
}
