//! One class on its way through Lombok: its modifiers and fields, and the members that need no file of their own.

use super::splice::Part;
use super::uses::{ADDING_MEMBERS, Use, Uses, lombok_name, without_comments};
use super::{Changes, Config, Doubt, UNKNOWN, Understood, unknown_call};
use crate::source::Span;
use crate::syntax::*;

const ACCESS: Modifiers = Modifiers::PUBLIC.union(Modifiers::PROTECTED).union(Modifiers::PRIVATE);
const DEFAULT_FINAL: &str = "lombok.fielddefaults.defaultfinal";
const DEFAULT_PRIVATE: &str = "lombok.fielddefaults.defaultprivate";

pub struct Class<'a> {
    pub text: &'a str,
    pub unit: &'a Unit,
    pub uses: &'a Uses,
    pub config: &'a Config,
    pub index: ClassIx,
    pub decl: &'a ClassDecl,
    pub changes: &'a mut Changes,
    /// With the modifiers that Lombok gives them.
    pub fields: Vec<Field>,
    pub is_final: bool,
}

/// A field, or a record's component.
#[derive(Clone)]
pub struct Field {
    pub on: Annotated,
    pub name: Name,
    pub name_span: Span,
    /// As source text.
    pub ty: String,
    pub is_static: bool,
    pub is_final: bool,
    pub is_initialised: bool,
    /// `@Builder.Default` has moved its initialiser into a method.
    pub has_default: bool,
    pub non_null: NonNull,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum NonNull {
    No,
    /// By another library's annotation. Which of those Lombok heeds depends on its version.
    Perhaps,
    Yes,
}

/// Whether `lombok.fieldDefaults` would change a field of the class.
pub fn has_field_open_to_defaults(unit: &Unit, class: &ClassDecl, config: &Config) -> bool {
    let (makes_final, makes_private) = (config.flag(DEFAULT_FINAL), config.flag(DEFAULT_PRIVATE));
    let changes = |modifiers: Modifiers| {
        !modifiers.contains(Modifiers::STATIC)
            && ((makes_final == Some(true) && !modifiers.contains(Modifiers::FINAL))
                || (makes_private == Some(true) && !modifiers.intersects(ACCESS)))
    };
    has_instance_fields(class) && written_fields(unit, class).any(|(_, field)| changes(field.modifiers))
}

/// Lombok leaves that `@NotNull` to the validator.
fn is_of_bean_validation(unit: &Unit, name: &[Name]) -> bool {
    let is_its = |path: &[Name]| path.get(1..3).is_some_and(|middle| middle == ["validation", "constraints"]);
    match unit.imports.iter().find(|import| import.path.last() == name.first()) {
        Some(import) => is_its(&import.path),
        None if name == ["NotNull"] => {
            unit.imports.iter().any(|it| it.kind == ImportKind::OnDemand && is_its(&it.path))
        }
        None => is_its(name),
    }
}

fn has_instance_fields(class: &ClassDecl) -> bool {
    matches!(class.kind, ClassKind::Class | ClassKind::Enum)
}

/// Without an enum's constants.
fn written_fields<'a>(unit: &'a Unit, class: &'a ClassDecl) -> impl Iterator<Item = (FieldIx, &'a FieldDecl)> {
    class.members.iter().filter_map(|member| match *member {
        Member::Field(field) if unit[field].ty.is_some() => Some((field, &unit[field])),
        _ => None,
    })
}

impl Field {
    /// Whether annotations on the class concern it.
    pub fn is_property(&self) -> bool {
        !self.is_static && !self.name.starts_with('$')
    }

    /// Whether a constructor can set it.
    pub fn is_settable(&self) -> bool {
        self.is_property() && !(self.is_final && self.is_initialised)
    }

    pub fn access(&self) -> String {
        if self.is_static { self.name.to_string() } else { format!("this.{}", self.name) }
    }

    /// The declaration of a parameter that sets it.
    pub fn parameter(&self, name: &str, is_checked: bool) -> String {
        let mark = if is_checked || self.non_null != NonNull::No { "@lombok.NonNull " } else { "" };
        format!("{mark}{} {name}", self.ty)
    }
}

impl<'a> Class<'a> {
    pub fn new(
        text: &'a str,
        unit: &'a Unit,
        uses: &'a Uses,
        config: &'a Config,
        index: ClassIx,
        changes: &'a mut Changes,
    ) -> Class<'a> {
        let decl = &unit[index];
        let is_final = decl.modifiers.contains(Modifiers::FINAL);
        Class { text, unit, uses, config, index, decl, changes, fields: Vec::new(), is_final }
    }

    /// In the order in which Lombok's handlers see each other's work.
    pub fn expand(mut self) -> Understood {
        self.class_modifiers();
        let fields = self.read_fields();
        // A builder that the source has begun must be marked even where all else fails.
        self.builders().and(fields)?;
        self.constructors()?;
        self.accessors()?;
        self.object_methods();
        self.logger()?;
        self.name_constants()?;
        let mut members = vec![Annotated::Class(self.index)];
        members.extend(self.fields.iter().map(|field| field.on));
        members.extend(self.methods().map(|(method, _)| Annotated::Method(method)));
        let mut all = members.into_iter().flat_map(|member| self.uses.on(member));
        all.find(|each| ADDING_MEMBERS.contains(&each.name.as_str())).map_or(Ok(()), |each| Err(each.not_understood()))
    }

    /// An annotation on the class itself.
    pub fn marked(&self, name: &str) -> Option<&'a Use> {
        self.uses.find(Annotated::Class(self.index), name)
    }

    pub fn methods(&self) -> impl Iterator<Item = (MethodIx, &'a MethodDecl)> + use<'a> {
        let unit = self.unit;
        self.decl.members.iter().filter_map(move |member| match *member {
            Member::Method(method) => Some((method, &unit[method])),
            _ => None,
        })
    }

    /// The written methods and constructors that stop Lombok from generating their like.
    pub fn heeded_methods(&self) -> impl Iterator<Item = &'a MethodDecl> + use<'a> {
        let uses = self.uses;
        let is_tolerated = move |method| uses.find(Annotated::Method(method), "experimental.Tolerate").is_some();
        self.methods().filter(move |&(method, _)| !is_tolerated(method)).map(|(_, decl)| decl)
    }

    /// Whether a written method of such a name could take so many arguments.
    pub fn has_method(&self, is_name: impl Fn(&str) -> bool, arguments: usize) -> bool {
        self.heeded_methods().any(|method| {
            let count = method.params.len();
            let fits = if method.is_varargs { arguments + 1 >= count } else { arguments == count };
            method.kind == MethodKind::Method && fits && is_name(&method.name)
        })
    }

    /// Adds a member, whose nodes all get the span `cause`.
    pub fn add(&mut self, member: String, cause: Span) {
        self.add_parts(vec![Part::New(member, cause)], cause);
    }

    /// Adds a method `header` that holds the field's initialiser, which leaves its place, and returns `result`.
    pub fn move_initialiser(&mut self, field: &Field, header: &str, result: &str) -> Understood {
        let Annotated::Field(index) = field.on else { return Ok(()) };
        let decl = &self.unit[index];
        let Some(init) = decl.init.map(|init| self.unit[init].span) else { return Ok(()) };
        let equals = without_comments(self.text, self.unit, Span::new(decl.name_span.end, init.start)).rfind('=');
        let equals = equals.ok_or_else(|| Doubt(decl.name_span, "its `=` is written as an escape".to_owned()))?;
        self.changes.splice.remove(Span::new(decl.name_span.end + equals as u32, init.end));
        let before = Part::New(format!("{header} {{ {} $value = ", field.ty), decl.span);
        self.add_parts(
            vec![before, Part::Moved(init), Part::New(format!("; return {result}; }}"), decl.span)],
            decl.span,
        );
        Ok(())
    }

    /// A member class of which only the name is known. Lombok fills in one that the source has begun.
    pub fn add_class(&mut self, access: &str, name: &str, each: &Use) {
        let unit = self.unit;
        let written = self.decl.members.iter().find_map(|member| match *member {
            Member::Class(class) if unit[class].name == name => Some(&unit[class]),
            _ => None,
        });
        match written {
            Some(class) => {
                self.changes.give_up(class, Doubt(class.name_span, format!("{} adds to it", each.spelled())))
            }
            None => self.add(format!("{access}static class {name} {{}}"), each.span),
        }
    }

    /// The class as the type of `this`.
    pub fn own_type(&self) -> String {
        let names: Vec<&str> = self.decl.type_params.iter().map(|param| param.name.as_str()).collect();
        match (self.decl.name.as_str(), names.is_empty()) {
            ("", _) => UNKNOWN.to_owned(),
            (name, true) => name.to_owned(),
            (name, false) => format!("{name}<{}>", names.join(", ")),
        }
    }

    /// The class's type parameters, for a static method to declare.
    pub fn type_parameters(&self) -> String {
        let declared = |param: &TypeParam| {
            let bounds: Vec<String> = param.bounds.iter().map(|&bound| self.type_text(bound)).collect();
            format!("{}{}{}", param.name, if bounds.is_empty() { "" } else { " extends " }, bounds.join(" & "))
        };
        let all: Vec<String> = self.decl.type_params.iter().map(declared).collect();
        if all.is_empty() { String::new() } else { format!("<{}> ", all.join(", ")) }
    }

    /// An unknown call that is given the object, its fields, and what its own methods return.
    pub fn unknown_use_of_state(&self, each: &Use) -> String {
        let is_included = |on| self.uses.on(on).any(|each| each.name.ends_with(".Include"));
        let is_shown = |field: &&Field| !field.is_static || is_included(field.on) || each.argument("of").is_some();
        let mut given = vec!["this".to_owned()];
        given.extend(self.fields.iter().filter(is_shown).map(Field::access));
        let gives_value = |method: &MethodDecl| {
            method.params.is_empty() && method.result.is_some_and(|ty| !matches!(self.unit[ty].kind, TypeKind::Void))
        };
        given.extend(self.methods().filter(|(_, it)| gives_value(it)).map(|(_, it)| format!("this.{}()", it.name)));
        unknown_call(&given.join(", "))
    }

    pub fn has_superclass(&self) -> bool {
        let is_object = |ty: TypeIx| matches!(self.type_text(ty).as_str(), "Object" | "java.lang.Object");
        self.decl.extends.is_some_and(|ty| !is_object(ty))
    }

    fn add_parts(&mut self, mut parts: Vec<Part>, cause: Span) {
        // An enum's constants may lack their semicolon.
        parts.insert(0, Part::New(";".to_owned(), cause));
        self.changes.splice.insert_parts(self.decl.body_span.end - 1, parts);
    }

    fn type_text(&self, ty: TypeIx) -> String {
        without_comments(self.text, self.unit, self.unit[ty].span) + &"[]".repeat(self.unit[ty].dims.into())
    }

    fn add_modifier(&mut self, declaration: Span, word: &str) {
        let start = declaration.start;
        self.changes.splice.insert(start, word.to_owned(), Span::new(start, start));
    }

    fn class_modifiers(&mut self) {
        let is_utility = self.marked("experimental.UtilityClass").is_some();
        if is_utility || (self.marked("Value").is_some() && self.marked("experimental.NonFinal").is_none()) {
            self.is_final = true;
            self.add_modifier(self.decl.span, "final ");
        }
        if !is_utility {
            return;
        }
        if matches!(self.decl.parent, Some(Node::Class(_))) {
            self.add_modifier(self.decl.span, "static ");
        }
        for member in &self.decl.members {
            let span = match *member {
                Member::Field(field) => self.unit[field].span,
                Member::Method(method) => self.unit[method].span,
                Member::Class(class) => self.unit[class].span,
                Member::Initialiser { .. } => continue,
            };
            self.add_modifier(span, "static ");
        }
    }

    fn read_fields(&mut self) -> Understood {
        let unit = self.unit;
        let (mut level, mut makes_final) = (None, self.config.flag(DEFAULT_FINAL) == Some(true));
        if self.config.flag(DEFAULT_PRIVATE) == Some(true) {
            level = Some("private ");
        }
        if let Some(defaults) = self.marked("experimental.FieldDefaults") {
            (level, makes_final) =
                (defaults.level("level", level)?, defaults.flag("makeFinal")?.unwrap_or(makes_final));
        } else if self.marked("Value").is_some() {
            (level, makes_final) = (Some("private "), true);
        }
        for &var in &self.decl.components {
            let Var { name, name_span, ty: Some(ty), .. } = unit[var] else { continue };
            let field = self.field(Annotated::Var(var), (name, name_span), ty);
            self.fields.push(Field { is_final: true, ..field });
        }
        for (index, decl) in written_fields(unit, self.decl) {
            let (on, Some(ty)) = (Annotated::Field(index), decl.ty) else { continue };
            let mut field = Field {
                is_static: decl.modifiers.contains(Modifiers::STATIC)
                    || !has_instance_fields(self.decl)
                    || self.marked("experimental.UtilityClass").is_some(),
                is_final: decl.modifiers.contains(Modifiers::FINAL),
                is_initialised: decl.init.is_some(),
                ..self.field(on, (decl.name, decl.name_span), ty)
            };
            let uses = self.uses;
            let is_spared = |name| uses.find(on, name).is_some();
            if field.is_property() && makes_final && !is_spared("experimental.NonFinal") {
                field.is_final = true;
                self.add_modifier(decl.span, "final ");
            }
            if field.is_property() && !decl.modifiers.intersects(ACCESS) && !is_spared("experimental.PackagePrivate") {
                self.add_modifier(decl.span, level.unwrap_or_default());
            }
            self.fields.push(field);
        }
        Ok(())
    }

    fn field(&self, on: Annotated, (name, name_span): (Name, Span), ty: TypeIx) -> Field {
        let all = &self.unit.annotations;
        let type_span = Span::new(self.unit[ty].span.start, name_span.start);
        let mark = |annotation: &Annotation| {
            let last = annotation.name.last().map(|last| last.to_lowercase()).unwrap_or_default();
            match lombok_name(self.unit, &annotation.name) {
                Some(name) if name == "NonNull" && annotation.on == on => NonNull::Yes,
                _ if is_of_bean_validation(self.unit, &annotation.name) => NonNull::No,
                _ if last == "nonnull" || last == "notnull" => NonNull::Perhaps,
                _ => NonNull::No,
            }
        };
        let is_its = |it: &&Annotation| it.on == on || (it.on == Annotated::Nothing && type_span.contains(it.span));
        Field {
            on,
            name,
            name_span,
            ty: self.type_text(ty),
            is_static: false,
            is_final: false,
            is_initialised: false,
            has_default: false,
            non_null: all.iter().filter(is_its).map(mark).max().unwrap_or(NonNull::No),
        }
    }

    fn object_methods(&mut self) {
        let implied = self.marked("Data").or(self.marked("Value"));
        let has = |class: &Class, wanted: &str, arguments| class.has_method(|name| name == wanted, arguments);
        let mut headers = Vec::new();
        if let Some(each) = self.marked("ToString").or(implied).filter(|_| !has(self, "toString", 0)) {
            headers.push((each, "toString", "public java.lang.String toString()"));
        }
        if let Some(each) = self.marked("EqualsAndHashCode").or(implied)
            && !has(self, "equals", 1)
            && !has(self, "hashCode", 0)
        {
            headers.push((each, "equals", "public boolean equals(java.lang.Object $other)"));
            headers.push((each, "hashCode", "public int hashCode()"));
            if (!self.is_final || self.has_superclass()) && !has(self, "canEqual", 1) {
                headers.push((each, "canEqual", "protected boolean canEqual(java.lang.Object $other)"));
            }
        }
        for &(each, _, header) in &headers {
            let call = self.unknown_use_of_state(each);
            let other = if header.contains("$other") { format!("{}; ", unknown_call("$other")) } else { String::new() };
            self.add(format!("{header} {{ {other}return {call}; }}"), each.span);
        }
        for same in headers.chunk_by(|a, b| a.0.span == b.0.span) {
            let names: Vec<String> = same.iter().map(|(_, name, _)| format!("`{name}`")).collect();
            let message = format!("{} generates {}, with unknown effects", same[0].0.spelled(), names.join(", "));
            self.changes.unknown(same[0].0.span, message);
        }
    }

    fn logger(&mut self) -> Understood {
        let is_logger = |each: &&Use| {
            each.name == "CustomLog" || (each.name.starts_with("extern.") && !each.name.contains("jackson"))
        };
        let Some(each) = self.uses.on(Annotated::Class(self.index)).find(is_logger) else { return Ok(()) };
        let name = self.config.value("lombok.log.fieldname").unwrap_or("log");
        let access = each.level("access", Some("private "))?;
        if let Some(access) = access.filter(|_| self.fields.iter().all(|field| field.name != name)) {
            let modifier = if self.config.flag("lombok.log.fieldisstatic") == Some(false) { "" } else { "static " };
            self.add(format!("{access}{modifier}final {UNKNOWN} {name} = {};", unknown_call("")), each.span);
            let message = format!("{} generates `{name}`; making and calling it have unknown effects", each.spelled());
            self.changes.unknown(each.span, message);
        }
        Ok(())
    }

    fn name_constants(&mut self) -> Understood {
        let Some(each) = self.marked("experimental.FieldNameConstants") else { return Ok(()) };
        let usual = self.config.value("lombok.fieldnameconstants.innertypename").unwrap_or("Fields");
        let name = each.text("innerTypeName")?.filter(|name| !name.is_empty()).unwrap_or(usual.to_owned());
        if let Some(access) = each.level("level", Some("public "))? {
            self.add_class(access, &name, each);
            self.changes.unknown(each.span, format!("{} generates `{name}`, which is unknown code", each.spelled()));
        }
        Ok(())
    }
}
