//! Finds Lombok's annotations in a file, and reads their arguments.

use super::{Doubt, Understood};
use crate::source::Span;
use crate::syntax::*;
use rustc_hash::FxHashMap;

/// The annotations that are modelled or change nothing that matters here, by their names below `lombok`.
#[rustfmt::skip]
const UNDERSTOOD: &[&str] = &[
    "AllArgsConstructor", "Builder", "Builder.Default", "Builder.ObtainVia", "Cleanup", "CustomLog", "Data",
    "EqualsAndHashCode", "EqualsAndHashCode.Exclude", "EqualsAndHashCode.Include", "Generated", "Getter", "Locked",
    "Locked.Read", "Locked.Write", "NoArgsConstructor", "NonNull", "RequiredArgsConstructor", "Setter", "Singular",
    "SneakyThrows", "Synchronized", "ToString", "ToString.Exclude", "ToString.Include", "Value", "With",
    "experimental.Accessors", "experimental.ExtensionMethod", "experimental.FieldDefaults",
    "experimental.FieldNameConstants", "experimental.FieldNameConstants.Exclude",
    "experimental.FieldNameConstants.Include", "experimental.NonFinal", "experimental.PackagePrivate",
    "experimental.SuperBuilder", "experimental.Tolerate", "experimental.UtilityClass", "experimental.Wither",
    "extern.apachecommons.CommonsLog", "extern.flogger.Flogger", "extern.jackson.Jacksonized", "extern.java.Log",
    "extern.jbosslog.JBossLog", "extern.log4j.Log4j", "extern.log4j.Log4j2", "extern.slf4j.Slf4j", "extern.slf4j.XSlf4j",
];

/// Those that are not modelled, but add only to the class that they stand on or in.
pub const ADDING_MEMBERS: [&str; 4] =
    ["Delegate", "experimental.Delegate", "experimental.StandardException", "experimental.WithBy"];

/// The other names that an import on demand can bring.
const OTHERS: [&str; 2] = ["experimental.Helper", "val"];

pub struct Uses {
    pub all: Vec<Use>,
    by_target: FxHashMap<Annotated, Vec<usize>>,
}

pub struct Use {
    /// Below `lombok`: `Getter`, `experimental.Accessors`.
    pub name: String,
    pub on: Annotated,
    pub span: Span,
    /// Each name with the text of its value.
    arguments: Vec<(String, String)>,
}

/// An access level. `None` tells Lombok to generate nothing.
pub type Level = Option<&'static str>;

impl Uses {
    pub fn of(text: &str, unit: &Unit) -> Uses {
        let written = unit.annotations.iter().filter(|annotation| !annotation.is_comment);
        let read = |annotation: &Annotation| {
            let (name, on, span) = (lombok_name(unit, &annotation.name)?, annotation.on, annotation.span);
            Some(Use { name, on, span, arguments: arguments(&without_comments(text, unit, span)) })
        };
        let mut uses = Uses { all: written.filter_map(read).collect(), by_target: FxHashMap::default() };
        uses.all.iter().enumerate().for_each(|(at, each)| uses.by_target.entry(each.on).or_default().push(at));
        uses
    }

    pub fn on(&self, target: Annotated) -> impl Iterator<Item = &Use> {
        self.by_target.get(&target).into_iter().flatten().map(|&at| &self.all[at])
    }

    pub fn find(&self, target: Annotated, name: &str) -> Option<&Use> {
        self.on(target).find(|each| each.name == name)
    }

    /// Fails on what could change anything in the file.
    pub fn check(&self, unit: &Unit) -> Understood {
        let is_compact = unit.top_level.iter().any(|&class| unit[class].name.is_empty());
        for each in &self.all {
            let name = each.name.as_str();
            if is_compact || !(UNDERSTOOD.contains(&name) || ADDING_MEMBERS.contains(&name)) {
                return Err(each.not_understood());
            }
            let is_namesake =
                |class: &ClassDecl| class.kind == ClassKind::Annotation && class.name == each.simple_name();
            if unit.classes.values().any(is_namesake) {
                return Err(Doubt(each.span, format!("{} may be the file's own annotation", each.spelled())));
            }
        }
        Ok(())
    }
}

impl Use {
    /// As a message quotes it.
    pub fn spelled(&self) -> String {
        format!("`@{}`", self.simple_name())
    }

    pub fn not_understood(&self) -> Doubt {
        Doubt(self.span, format!("Lombok's {} is not understood", self.spelled()))
    }

    pub fn argument(&self, name: &str) -> Option<&str> {
        self.arguments.iter().find(|argument| argument.0 == name).map(|argument| argument.1.as_str())
    }

    /// Whether an argument such as `onMethod_` names one of these annotations, to be put on generated code.
    pub fn passes_on(&self, annotations: &[&str]) -> bool {
        let passed = self.arguments.iter().filter(|argument| argument.0.starts_with("on"));
        passed.map(|argument| argument.1.to_lowercase()).any(|text| annotations.iter().any(|name| text.contains(name)))
    }

    pub fn flag(&self, name: &str) -> Understood<Option<bool>> {
        self.argument(name).map(|text| text.parse().map_err(|_| self.unreadable(name))).transpose()
    }

    pub fn text(&self, name: &str) -> Understood<Option<String>> {
        self.argument(name).map(|text| plain_string(text).ok_or_else(|| self.unreadable(name))).transpose()
    }

    pub fn texts(&self, name: &str) -> Understood<Option<Vec<String>>> {
        let Some(list) = self.argument(name) else { return Ok(None) };
        let items = list.trim_start_matches('{').trim_end_matches('}').split(',').map(str::trim);
        let all: Option<Vec<String>> = items.filter(|item| !item.is_empty()).map(plain_string).collect();
        all.map(Some).ok_or_else(|| self.unreadable(name))
    }

    /// The modifier for an `AccessLevel`, with a space after it.
    pub fn level(&self, name: &str, default: Level) -> Understood<Level> {
        let Some(text) = self.argument(name) else { return Ok(default) };
        Ok(match text.rsplit('.').next().unwrap_or(text).trim() {
            "PUBLIC" => Some("public "),
            "PROTECTED" => Some("protected "),
            "PACKAGE" | "MODULE" => Some(""),
            "PRIVATE" => Some("private "),
            "NONE" => None,
            _ => return Err(self.unreadable(name)),
        })
    }

    fn simple_name(&self) -> &str {
        &self.name[self.name.find(char::is_uppercase).unwrap_or(0)..]
    }

    fn unreadable(&self, argument: &str) -> Doubt {
        Doubt(self.span, format!("`{argument}` of {} is not a plain literal", self.spelled()))
    }
}

/// What a written name is called below `lombok`, if it is one of Lombok's. Like Lombok, this looks only at the imports.
pub fn lombok_name(unit: &Unit, written: &[Name]) -> Option<String> {
    let below_lombok = |prefix: &[Name]| {
        let path: Vec<&str> = prefix.iter().chain(written).map(Name::as_str).collect();
        path.strip_prefix(&["lombok"]).map(|rest| rest.join("."))
    };
    let is_single = |import: &&Import| matches!(import.kind, ImportKind::Single | ImportKind::Static);
    if let Some(import) = unit.imports.iter().filter(is_single).find(|import| import.path.last() == written.first()) {
        return below_lombok(&import.path[..import.path.len() - 1]);
    }
    let is_known = |name: &String| UNDERSTOOD.iter().chain(&ADDING_MEMBERS).chain(&OTHERS).any(|known| known == name);
    let on_demand = unit.imports.iter().filter(|import| !is_single(import) && import.path[0] == "lombok");
    below_lombok(&[]).or_else(|| on_demand.filter_map(|import| below_lombok(&import.path)).find(is_known))
}

pub fn without_comments(text: &str, unit: &Unit, span: Span) -> String {
    let first = unit.comments.partition_point(|comment| comment.start < span.start);
    let (mut kept, mut at) = (String::new(), span.start);
    for comment in unit.comments[first..].iter().take_while(|comment| comment.end <= span.end) {
        kept.push_str(&text[Span::new(at, comment.start).range()]);
        kept.extend(std::iter::repeat_n(' ', comment.range().len()));
        at = comment.end;
    }
    kept + &text[Span::new(at, span.end).range()]
}

fn arguments(annotation: &str) -> Vec<(String, String)> {
    let annotation = crate::source::unescape(annotation);
    let Some(list) = annotation.split_once('(').and_then(|(_, rest)| rest.strip_suffix(')')) else { return Vec::new() };
    let (mut items, mut start, mut at, mut depth) = (Vec::new(), 0, 0, 0);
    while let Some(&byte) = list.as_bytes().get(at) {
        match byte {
            b'"' | b'\'' => at += scan::quoted_length(&list[at..]).unwrap_or(1) - 1,
            b'(' | b'{' => depth += 1,
            b')' | b'}' => depth -= 1,
            b',' if depth == 0 => items.push(&list[std::mem::replace(&mut start, at + 1)..at]),
            _ => {}
        }
        at += 1;
    }
    items.push(&list[start..]);
    let named = |item: &str| {
        let pair = item.split_once('=').filter(|(name, _)| name.trim().chars().all(scan::is_name_part));
        let (name, value) = pair.unwrap_or(("value", item));
        (name.trim().to_owned(), value.trim().to_owned())
    };
    items.into_iter().filter(|item| !item.trim().is_empty()).map(named).collect()
}

/// The text of a string literal that could be part of a name, or a pattern for one.
fn plain_string(literal: &str) -> Option<String> {
    let inside = literal.strip_prefix('"')?.strip_suffix('"')?;
    inside.chars().all(|it| scan::is_name_part(it) || it == '*').then(|| inside.to_owned())
}
