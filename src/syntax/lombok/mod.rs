//! Puts into a file's tree what Lombok would add to it.
//!
//! The additions are written as Java, spliced into a copy of the text and parsed. So every analysis meets a generated
//! getter or constructor as it meets a written one, and none has to know that it is there. Where the real code is not
//! modelled, the addition hands all that it touches to a call that resolves to nothing, and so may do anything.
//! The tree's spans still point into the file as written: an addition has the span of its cause.

mod accessors;
mod bodies;
mod builders;
mod class;
mod config;
mod constructors;
mod splice;
#[cfg(test)]
mod tests;
mod uses;

pub use config::Config;

use super::*;
use crate::source::Span;
use class::Class;
use rustc_hash::{FxHashMap, FxHashSet};
use splice::Splice;
use uses::Uses;

/// A name that nothing declares, for a type or a callee that is not known.
const UNKNOWN: &str = "$lombok";

/// What Lombok does to one file.
#[derive(Debug, Default)]
pub struct Lombok {
    /// Members and calls that are not in the text.
    generated: FxHashSet<Node>,
    /// Written members that no pass may edit.
    left_alone: FxHashSet<Node>,
    /// Classes that may have any member, and whose code is unknown.
    opaque: FxHashSet<ClassIx>,
    /// Methods that get a `try` or a null check around their statements.
    wrapped: FxHashSet<MethodIx>,
    null_checked: FxHashSet<VarId>,
    /// The locals whose type Lombok infers, each with the word that asks for that.
    inferred: FxHashMap<VarId, &'static str>,
    /// Classes with `@ExtensionMethod`.
    extended: Vec<Span>,
    /// What is unknown or left alone, in the order of the source.
    pub limits: Vec<Limit>,
}

#[derive(Clone, Debug)]
pub struct Limit {
    pub span: Span,
    pub message: String,
    /// Written code is not rewritten. Otherwise only generated code is concerned.
    pub is_left_alone: bool,
}

/// Why what Lombok makes of a class cannot be told.
struct Doubt(Span, String);

type Understood<T = ()> = Result<T, Doubt>;

/// What to do to the tree, with nodes named by their spans, which the second parse keeps.
#[derive(Default)]
struct Changes {
    splice: Splice,
    /// By the span of the name.
    opaque: Vec<Span>,
    left_alone: Vec<Span>,
    /// Fields that Lombok gives another type, by the span of the name.
    retyped: Vec<Span>,
    extended: Vec<Span>,
    limits: Vec<Limit>,
}

impl Lombok {
    pub fn is_generated(&self, node: Node) -> bool {
        self.generated.contains(&node)
    }

    /// The members that no pass may edit, generated or written.
    pub fn untouchable(&self) -> impl Iterator<Item = Node> {
        self.generated.iter().chain(&self.left_alone).copied()
    }

    pub fn is_opaque(&self, class: ClassIx) -> bool {
        self.opaque.contains(&class)
    }

    /// Whether a copy of the method's text would not do what the method does.
    pub fn adds_to(&self, method: MethodIx) -> bool {
        let node = Node::Method(method);
        self.wrapped.contains(&method) || self.generated.contains(&node) || self.left_alone.contains(&node)
    }

    /// Whether the method or constructor may begin by throwing if this parameter or record component is null.
    pub fn is_null_checked(&self, var: VarId) -> bool {
        self.null_checked.contains(&var)
    }

    pub fn checks_parameters(&self, method: &MethodDecl) -> bool {
        !self.null_checked.is_empty() && method.params.iter().any(|&param| self.is_null_checked(param))
    }

    /// The tree has it as a `final var`.
    pub fn is_val(&self, var: VarId) -> bool {
        self.inferred.contains_key(&var)
    }

    /// What stands for the type in the declaration of a copy of an inferred local. Lombok's words work in Java 8 too.
    pub fn word_for_inferred(&self, var: VarId) -> &'static str {
        self.inferred.get(&var).copied().unwrap_or("var")
    }

    /// Whether a call on a value here may go to an extension method instead.
    pub fn may_redirect(&self, call: Span) -> bool {
        self.extended.iter().any(|class| class.contains(call))
    }
}

/// Whether the file imports or names something of Lombok's.
pub fn is_used(unit: &Unit) -> bool {
    let is_lomboks = |path: &[Name]| path.len() > 1 && path[0] == "lombok";
    let is_val = |ty: &TypeRef| matches!(&ty.kind, TypeKind::Named(path) if path.len() > 1 && path[0].name == "lombok");
    unit.imports.iter().any(|import| import.path[0] == "lombok")
        || unit.annotations.iter().any(|annotation| is_lomboks(&annotation.name))
        || unit.types.values().any(is_val)
}

/// The tree of `text` as javac sees it after Lombok. `unit` is its tree as written.
pub fn expand(text: &str, unit: Unit, config: &Config) -> Unit {
    let mut changes = Changes::default();
    if !is_used(&unit) {
        // These settings reach every file that is compiled with Lombok, and nothing shows whether this one is.
        let is_concerned = |class: &ClassDecl| class::has_field_open_to_defaults(&unit, class, config);
        for class in unit.classes.values().filter(|class| is_concerned(class)) {
            let why = "lombok.config may change its fields' modifiers, but the file does not use Lombok";
            changes.give_up(class, Doubt(class.name_span, why.to_owned()));
        }
        return changes.mark(unit);
    }
    let uses = Uses::of(text, &unit);
    let mut doubt = uses.check(&unit).and(config.check()).err();
    doubt = bodies::change(text, &unit, &uses, &mut changes).err().or(doubt);
    for (index, decl) in unit.classes.iter() {
        if let Err(doubt) = Class::new(text, &unit, &uses, config, index, &mut changes).expand() {
            changes.give_up(decl, doubt);
        }
    }
    let expanded = if changes.splice.is_empty() { Ok(None) } else { changes.splice.parse(text).map(Some) };
    let mut unit = expanded
        .unwrap_or_else(|error| {
            doubt = Some(Doubt(Span::default(), format!("its members could not be worked out ({})", error.message)));
            None
        })
        .unwrap_or(unit);
    if let Some(Doubt(span, why)) = doubt {
        changes.opaque.extend(unit.classes.values().map(|class| class.name_span));
        changes.limits = vec![Limit::left_alone(span, format!("the whole file counts as unknown code: {why}"))];
    }
    bodies::mark(&mut unit);
    // Without Lombok on the class path this import could hold any name, and it serves only the annotations.
    unit.imports.retain(|import| import.kind != ImportKind::StaticOnDemand || import.path != ["lombok", "AccessLevel"]);
    changes.mark(unit)
}

impl Limit {
    fn left_alone(span: Span, message: String) -> Limit {
        Limit { span, message, is_left_alone: true }
    }
}

impl Changes {
    fn give_up(&mut self, class: &ClassDecl, Doubt(span, why): Doubt) {
        let name = if class.name.is_empty() { "this class".to_owned() } else { format!("`{}`", class.name) };
        self.opaque.push(class.name_span);
        self.limits.push(Limit::left_alone(span, format!("{name} counts as unknown code: {why}")));
    }

    /// Says that some generated code is not modelled.
    fn unknown(&mut self, span: Span, message: String) {
        self.limits.push(Limit { span, message, is_left_alone: false });
    }

    fn mark(mut self, mut unit: Unit) -> Unit {
        for (index, class) in unit.classes.iter() {
            if self.opaque.contains(&class.name_span) || unit.lombok.is_generated(Node::Class(index)) {
                unit.lombok.opaque.insert(index);
            }
        }
        if !self.left_alone.is_empty() {
            let mut members = Vec::new();
            unit.classes.iter().for_each(|(class, _)| unit.children(Node::Class(class), &mut |it| members.push(it)));
            members.retain(|&member| self.left_alone.iter().any(|span| span.contains(unit.span(member))));
            unit.lombok.left_alone.extend(members);
        }
        for ty in unit.fields.values().filter(|field| self.retyped.contains(&field.name_span)).filter_map(|it| it.ty) {
            let unknown = TypeKind::Named(vec![Segment { name: UNKNOWN.into(), args: None }]);
            (unit.types[ty].kind, unit.types[ty].dims) = (unknown, 0);
        }
        self.limits.sort_by_key(|limit| limit.span.start);
        (unit.lombok.extended, unit.lombok.limits) = (self.extended, self.limits);
        unit
    }
}

/// A call that may do anything with these arguments, and return anything.
fn unknown_call(arguments: &str) -> String {
    format!("{UNKNOWN}.call({arguments})")
}
