//! Generated constructors, and the static methods that stand in for them.

use super::class::{Class, Field, NonNull};
use super::uses::Use;
use super::{Doubt, Understood, unknown_call};
use crate::syntax::*;

/// Which fields a constructor takes.
#[derive(Clone, Copy, PartialEq)]
enum Takes {
    None,
    Required,
    All,
}

const EXPLICIT: [(&str, Takes); 3] = [
    ("NoArgsConstructor", Takes::None),
    ("RequiredArgsConstructor", Takes::Required),
    ("AllArgsConstructor", Takes::All),
];

impl Class<'_> {
    pub(super) fn constructors(&mut self) -> Understood {
        let is_constructor = |method: &&MethodDecl| method.kind != MethodKind::Method;
        let mut has_one = self.heeded_methods().any(|method| is_constructor(&method))
            || self.marked("experimental.SuperBuilder").is_some()
            || self.decl.kind == ClassKind::Record;
        let mut has_empty_one = self.methods().map(|it| it.1).filter(is_constructor).any(|it| it.params.is_empty());
        if let Some(each) = self.marked("experimental.UtilityClass") {
            self.add(format!("private {}() {{ throw {}; }}", self.decl.name, unknown_call("")), each.span);
        }
        if self.decl.kind == ClassKind::Record
            && let Some(field) = self.fields.iter().find(|field| field.is_property() && field.non_null == NonNull::Yes)
            && !self.methods().any(|(_, it)| is_constructor(&it) && it.params.len() == self.decl.components.len())
        {
            self.add(format!("public {} {{}}", self.decl.name), field.name_span);
        }
        for (name, takes) in EXPLICIT {
            let Some(each) = self.marked(name) else { continue };
            (has_one, has_empty_one) = (true, has_empty_one || takes == Takes::None);
            if let Some(access) = each.level("access", Some("public "))? {
                has_empty_one |= self.constructor(takes, access, each.text("staticName")?, each)? == 0;
            }
        }
        let implied =
            [("Builder", Takes::All, ""), ("Value", Takes::All, "public "), ("Data", Takes::Required, "public ")];
        for (name, takes, access) in implied {
            if let Some(each) = self.marked(name).filter(|_| !has_one) {
                has_one = true;
                has_empty_one |= self.constructor(takes, access, each.text("staticConstructor")?, each)? == 0;
            }
        }
        if let Some(each) = self.marked("Data").or(self.marked("Value"))
            && self.config.flag("lombok.noargsconstructor.extraprivate") == Some(true)
            && !self.has_superclass()
            && !has_empty_one
        {
            self.constructor(Takes::None, "private ", None, each)?;
        }
        Ok(())
    }

    /// Returns how many parameters it has.
    fn constructor(&mut self, takes: Takes, access: &str, factory: Option<String>, each: &Use) -> Understood<usize> {
        let is_taken = |field: &Field, least: NonNull| match takes {
            Takes::None => false,
            Takes::Required => {
                field.is_property() && !field.is_initialised && (field.is_final || field.non_null >= least)
            }
            Takes::All => field.is_settable(),
        };
        let is_doubtful = |field: &&Field| is_taken(field, NonNull::Perhaps) != is_taken(field, NonNull::Yes);
        if let Some(field) = self.fields.iter().find(is_doubtful) {
            let why = format!("whether its constructor takes `{}` depends on Lombok's version", field.name);
            return Err(Doubt(field.name_span, why));
        }
        let (mut parameters, mut arguments, mut body) = (Vec::new(), Vec::new(), String::new());
        for field in self.fields.iter().filter(|field| field.is_settable()) {
            let value = if is_taken(field, NonNull::Yes) {
                let name = format!("${}", arguments.len());
                parameters.push(field.parameter(&name, false));
                arguments.push(name.clone());
                name
            } else if field.has_default {
                format!("$default${}()", field.name)
            } else if field.is_final {
                zero_of(&field.ty).to_owned()
            } else {
                continue;
            };
            body += &format!("{} = {value}; ", field.access());
        }
        let (count, parameters) = (parameters.len(), parameters.join(", "));
        let factory = factory.filter(|name| !name.is_empty());
        let own_access = if factory.is_some() || self.decl.kind == ClassKind::Enum { "private " } else { access };
        self.add(format!("{own_access}{}({parameters}) {{ {body}}}", self.decl.name), each.span);
        if let Some(name) = factory {
            let (generic, own, arguments) = (self.type_parameters(), self.own_type(), arguments.join(", "));
            let member =
                format!("{access}static {generic}{own} {name}({parameters}) {{ return new {own}({arguments}); }}");
            self.add(member, each.span);
        }
        Ok(count)
    }
}

fn zero_of(ty: &str) -> &'static str {
    match Primitive::ALL.into_iter().find(|primitive| primitive.keyword() == ty) {
        Some(Primitive::Boolean) => "false",
        Some(_) => "0",
        None => "null",
    }
}
