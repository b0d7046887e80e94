//! Targets and types as text, for messages. `spelling` gives text that is sure to parse back.

use super::Annotations;
use super::contexts::{Anchor, Context, Index, Level, Owned, Variable};
use super::names::primitive_name;
use super::regions::Region;
use super::targets::{Holder, Target};
use crate::escape::CONSTRUCTOR;
use crate::resolve::{Base, ClassId, FieldId, MethodId, Origin, Type};

impl Annotations<'_> {
    /// `Class.name`; a constructor goes by its class's name.
    pub fn method_name(self, method: MethodId) -> String {
        let (class, name) = (self.type_name(Type::of_class(method.class)), self.program.method(method).name);
        if name == CONSTRUCTOR { class } else { format!("{class}.{name}") }
    }

    pub fn type_name(self, ty: Type) -> String {
        let base = match ty.base {
            Base::Primitive(primitive) => primitive_name(primitive),
            Base::Class(class) if self.program.class(class).simple_name.is_empty() => {
                self.program.class(class).binary_name.as_str().rsplit('.').next().unwrap_or_default()
            }
            Base::Class(class) => self.program.class(class).simple_name.as_str(),
            Base::Void => "void",
            Base::Null | Base::Unknown => "Object",
        };
        base.to_owned() + &"[]".repeat(ty.dims.into())
    }

    /// As code in `class` would write it.
    pub fn show_target(self, target: &Target, class: ClassId) -> String {
        match *target {
            Target::Static(region) => self.show_region(region, class),
            Target::Of(Holder::Var(Variable::This(of), _), region) if of == class => {
                self.region_name(region).to_string()
            }
            Target::Of(Holder::Var(variable, _), region) => {
                format!("{}.{}", self.show_variable(variable, class), self.region_name(region))
            }
            Target::Of(Holder::Any(ty), region) => format!("any({}).{}", self.type_name(ty), self.region_name(region)),
            Target::Shape(ref shape) => self.show_context(shape, class),
        }
    }

    pub fn show_owners(self, owned: &Owned, class: ClassId) -> String {
        let args = (0..self.arity(owned.ty).max(1)).map(|position| self.show_context(&owned.arg(position), class));
        args.collect::<Vec<_>>().join(", ")
    }

    pub fn show_context(self, context: &Context, class: ClassId) -> String {
        match (context.last_name(), context.anchor) {
            (Some((position, name)), _) => {
                self.show_below(self.show_variable(name, class), &context.levels[position + 1..], class)
            }
            (None, Anchor::World) => self.show_below("world".to_owned(), &context.levels, class),
            (None, Anchor::Param(of, position)) => {
                self.show_below(self.context_names(of)[position].to_string(), &context.levels, class)
            }
        }
    }

    /// A path as far as the levels have names, and from there a band.
    pub fn show_below(self, mut text: String, levels: &[Level], class: ClassId) -> String {
        let named = levels.iter().take_while(|level| matches!(level, Level::Region(_) | Level::Index(_))).count();
        for level in &levels[..named] {
            text += &match *level {
                Level::Region(region) => format!(":{}", self.show_region(region, class)),
                Level::Index(Index::Of(variable)) => format!(":[{}]", self.show_variable(variable, class)),
                Level::Index(Index::Constant(value @ 0..)) => format!(":[{value}]"),
                Level::Index(Index::Each) => ":[_]".to_owned(),
                _ => ":[?]".to_owned(),
            };
        }
        let rest = &levels[named..];
        let is_path = named > 0 && rest.first() == Some(&Level::Star);
        match (rest.iter().filter(|level| **level != Level::Star).count(), rest.contains(&Level::Star)) {
            _ if is_path => text + ":*",
            (0, false) => text,
            (0, true) => format!("under({text})"),
            (band, false) => format!("{text}.{band}"),
            (band, true) => format!("under({text}.{band})"),
        }
    }

    pub fn show_variable(self, variable: Variable, class: ClassId) -> String {
        let name = match (variable, self.program.class(class).origin) {
            (Variable::This(of), _) if of == class => return "this".to_owned(),
            (Variable::This(of), _) => return format!("{}.this", self.type_name(Type::of_class(of))),
            (Variable::Param(method, position), _) => {
                self.written().param_names(method).and_then(|names| names.get(position).copied())
            }
            (Variable::Local(var), Origin::Source(file, _)) => {
                self.program.unit(file).vars.iter().find(|each| each.0 == var).map(|each| each.1.name)
            }
            _ => None,
        };
        name.map_or_else(|| "a variable".to_owned(), |name| name.to_string())
    }

    fn show_region(self, region: Region, from: ClassId) -> String {
        let name = self.region_name(region);
        match region {
            Region::Named(class, _) | Region::Field(FieldId { class, .. })
                if self.region_in(from, &[name]) != Ok(region) =>
            {
                format!("{}.{name}", self.type_name(Type::of_class(class)))
            }
            _ => name.to_string(),
        }
    }
}
