//! Getters, setters and `with` methods, and the rules for their names.

use super::class::{Class, Field};
use super::uses::Use;
use super::{Doubt, Understood, unknown_call};
use crate::syntax::*;

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Getter,
    Setter,
    With,
}

/// What `@Accessors` and lombok.config say for one field.
struct Style {
    is_fluent: bool,
    chains: bool,
    is_final: bool,
    prefixes: Vec<String>,
    follows_bean_rules: bool,
    has_is_prefix: bool,
}

impl<'a> Class<'a> {
    pub(super) fn accessors(&mut self) -> Understood {
        let mut generated: Vec<(String, bool)> = Vec::new();
        for field in self.fields.clone() {
            for kind in [Kind::Getter, Kind::Setter, Kind::With] {
                let Some(each) = self.request(&field, kind) else { continue };
                let access = if each.name == "Data" || each.name == "Value" { "" } else { "value" };
                let Some(access) = each.level(access, Some("public "))? else { continue };
                let style = self.style(&field)?;
                let names = style.names(&field, kind);
                let takes_value = kind != Kind::Getter;
                let is_one = |name: &str| names.iter().any(|other| other.to_lowercase() == name.to_lowercase());
                if generated.iter().any(|(name, takes)| *takes == takes_value && is_one(name)) {
                    return Err(Doubt(field.name_span, "two fields ask for accessors of one name".to_owned()));
                }
                let is_lazy = kind == Kind::Getter && each.flag("lazy")? == Some(true);
                if names.is_empty() || self.has_method(is_one, takes_value.into()) {
                    continue;
                }
                let modifiers = [(field.is_static, "static "), (style.is_final, "final ")];
                let modifiers = access.to_owned() + &modifiers.map(|(is, word)| if is { word } else { "" }).concat();
                if is_lazy {
                    self.lazy_getter(&field, &format!("{modifiers}{} {}()", field.ty, names[0]), each)?;
                } else {
                    let member = self.accessor(&field, kind, &names[0], &style, each);
                    self.add(modifiers + &member, field.name_span);
                }
                generated.push((names[0].clone(), takes_value));
            }
        }
        Ok(())
    }

    /// The annotation that asks for this accessor of the field.
    fn request(&self, field: &Field, kind: Kind) -> Option<&'a Use> {
        let (own, implying): (&[&str], &[&str]) = match kind {
            Kind::Getter => (&["Getter"], &["Data", "Value"]),
            Kind::Setter if !field.is_final => (&["Setter"], &["Data"]),
            Kind::With if field.is_settable() => (&["With", "experimental.Wither"], &[]),
            _ => return None,
        };
        let on_class = || own.iter().chain(implying).find_map(|name| self.marked(name)).filter(|_| field.is_property());
        own.iter().find_map(|name| self.uses.find(field.on, name)).or_else(on_class)
    }

    /// All but its modifiers.
    fn accessor(&self, field: &Field, kind: Kind, name: &str, style: &Style, each: &Use) -> String {
        let (place, own) = (field.access(), self.own_type());
        let parameter = field.parameter("$value", each.passes_on(&["nonnull"]));
        let locks = each.passes_on(&["synchronized", "locked"]);
        let first = if locks { format!("{};", unknown_call("")) } else { String::new() };
        match kind {
            Kind::Getter => format!("{} {name}() {{ {first} return {place}; }}", field.ty),
            Kind::Setter if style.chains && !field.is_static => {
                format!("{own} {name}({parameter}) {{ {first} {place} = $value; return this; }}")
            }
            Kind::Setter => format!("void {name}({parameter}) {{ {first} {place} = $value; }}"),
            Kind::With if self.decl.modifiers.contains(Modifiers::ABSTRACT) => {
                format!("abstract {own} {name}({parameter});")
            }
            Kind::With => {
                let value = |other: &Field| if other.name == field.name { "$value".to_owned() } else { other.access() };
                let values: Vec<String> = self.fields.iter().filter(|it| it.is_settable()).map(value).collect();
                let copy = format!("new {own}({})", values.join(", "));
                format!("{own} {name}({parameter}) {{ {first} return {place} == $value ? this : {copy}; }}")
            }
        }
    }

    /// The field becomes an `AtomicReference`, and the first call runs its initialiser under a lock.
    fn lazy_getter(&mut self, field: &Field, header: &str, each: &Use) -> Understood {
        self.changes.retyped.push(field.name_span);
        let message = format!("the lazy getter of `{}` has unknown effects", field.name);
        self.changes.unknown(each.span, message);
        self.move_initialiser(field, header, &unknown_call(&format!("{}, $value", field.access())))
    }

    fn style(&self, field: &Field) -> Understood<Style> {
        let own = Node::Class(self.index);
        let classes = std::iter::once(own).chain(self.unit.ancestors(own)).filter_map(|node| match node {
            Node::Class(class) => Some(Annotated::Class(class)),
            _ => None,
        });
        let mut all =
            std::iter::once(field.on).chain(classes).filter_map(|on| self.uses.find(on, "experimental.Accessors"));
        let nearest = all.next();
        for outer in all {
            let is_inherited =
                |key| outer.argument(key).is_some() && nearest.is_some_and(|it| it.argument(key).is_none());
            if ["fluent", "chain", "makeFinal", "prefix"].into_iter().any(is_inherited) {
                return Err(Doubt(outer.span, "Lombok's versions combine nested `@Accessors` differently".to_owned()));
            }
        }
        let flag = |name, key| Ok(nearest.map_or(Ok(None), |each| each.flag(name))?.or(self.config.flag(key)));
        let is_fluent = flag("fluent", "lombok.accessors.fluent")? == Some(true);
        let prefixes = nearest.map_or(Ok(None), |each| each.texts("prefix"))?;
        let capitalisation = self.config.value("lombok.accessors.capitalization");
        Ok(Style {
            is_fluent,
            chains: flag("chain", "lombok.accessors.chain")?.unwrap_or(is_fluent),
            is_final: flag("makeFinal", "lombok.accessors.makefinal")? == Some(true),
            prefixes: prefixes.unwrap_or_else(|| self.config.prefixes().to_vec()),
            follows_bean_rules: capitalisation.is_some_and(|value| value.eq_ignore_ascii_case("beanspec")),
            has_is_prefix: self.config.flag("lombok.getter.noisprefix") != Some(true),
        })
    }
}

impl Style {
    /// The accessor's name, and then the others under which a written method stands for it. Empty if it gets none.
    fn names(&self, field: &Field, kind: Kind) -> Vec<String> {
        let Some(base) = self.without_prefix(&field.name) else { return Vec::new() };
        let is_boolean = field.ty == "boolean" && self.has_is_prefix;
        let bare = base.strip_prefix("is").filter(|rest| is_boolean && rest.starts_with(|it: char| !it.is_lowercase()));
        let verbs: &[&str] = match kind {
            Kind::Getter if is_boolean => &["is", "get"],
            Kind::Getter => &["get"],
            Kind::Setter => &["set"],
            Kind::With => &["with"],
        };
        if self.is_fluent && kind != Kind::With {
            return [Some(base.as_str()), bare].into_iter().flatten().map(String::from).collect();
        }
        let nouns = bare.into_iter().chain([base.as_str()]);
        nouns.flat_map(|noun| verbs.iter().map(move |verb| format!("{verb}{}", self.capitalised(noun)))).collect()
    }

    fn without_prefix(&self, name: &str) -> Option<String> {
        let stripped = |prefix: &String| {
            let mut rest = name.strip_prefix(prefix.as_str())?.chars();
            let first = rest.next().filter(|first| !(prefix.ends_with(char::is_alphabetic) && first.is_lowercase()))?;
            Some(if prefix.is_empty() { name.to_owned() } else { first.to_lowercase().take(1).chain(rest).collect() })
        };
        if self.prefixes.is_empty() { Some(name.to_owned()) } else { self.prefixes.iter().find_map(stripped) }
    }

    fn capitalised(&self, noun: &str) -> String {
        let mut rest = noun.chars();
        match rest.next().map(char::to_uppercase).filter(|upper| upper.len() == 1) {
            Some(_) if self.follows_bean_rules && rest.as_str().starts_with(char::is_uppercase) => noun.to_owned(),
            Some(upper) => upper.chain(rest).collect(),
            None => noun.to_owned(),
        }
    }
}
