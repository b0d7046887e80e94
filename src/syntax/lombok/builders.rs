//! `@Builder` and `@SuperBuilder`. A builder is unknown code; what it can do to the class that it builds is spelled out.

use super::class::{Class, Field};
use super::uses::Use;
use super::{UNKNOWN, Understood, unknown_call};
use crate::syntax::*;

impl Class<'_> {
    pub(super) fn builders(&mut self) -> Understood {
        let (plain, inheriting) = (self.marked("Builder"), self.marked("experimental.SuperBuilder"));
        if plain.or(inheriting).is_some() {
            self.move_defaults()?;
        }
        let own = self.decl.name;
        if let Some(each) = plain {
            let count = self.fields.iter().filter(|field| field.is_settable()).count();
            self.builder(each, &own, true, &format!("new {own}({})", unknown_arguments(count)))?;
        }
        if let Some(each) = inheriting {
            self.super_builder(each)?;
        }
        for (index, method) in self.methods() {
            let Some(each) = self.uses.find(Annotated::Method(index), "Builder") else { continue };
            let arguments = unknown_arguments(method.params.len());
            let Some(result) = method.result else {
                self.builder(each, &own, true, &format!("new {own}({arguments})"))?;
                continue;
            };
            let built = match &self.unit[result].kind {
                TypeKind::Named(segments) if self.unit[result].dims == 0 => segments[segments.len() - 1].name.as_str(),
                TypeKind::Void => "Void",
                _ => return Err(each.not_understood()),
            };
            let is_static = method.modifiers.contains(Modifiers::STATIC);
            self.builder(each, built, is_static, &format!("{UNKNOWN}.{}({arguments})", method.name))?;
        }
        Ok(())
    }

    /// `@Builder.Default` takes the initialiser from its field, so that written constructors no longer run it.
    fn move_defaults(&mut self) -> Understood {
        for at in 0..self.fields.len() {
            let field = self.fields[at].clone();
            if field.is_property() && field.is_initialised && self.uses.find(field.on, "Builder.Default").is_some() {
                let header = format!("private static {}{} $default${}()", self.type_parameters(), field.ty, field.name);
                self.move_initialiser(&field, &header, "$value")?;
                self.fields[at] = Field { is_initialised: false, has_default: true, ..field };
            }
        }
        Ok(())
    }

    /// `build` is what the builder calls in the end. Returns the name of the builder's class.
    fn builder(&mut self, each: &Use, built: &str, is_static: bool, build: &str) -> Understood<String> {
        let usual = self.config.value("lombok.builder.classname").unwrap_or("*Builder");
        let pattern = each.text("builderClassName")?.filter(|name| !name.is_empty()).unwrap_or(usual.to_owned());
        let name = pattern.replace('*', built);
        let access = each.level("access", Some("public "))?.unwrap_or("public ");
        self.add_class(access, &name, each);
        self.changes.unknown(each.span, format!("{} generates `{name}`, which is unknown code", each.spelled()));

        // The builder's own uses of the class, in a method that stands for it.
        let defaults =
            self.fields.iter().filter(|field| field.has_default).map(|it| format!(", $default${}()", it.name));
        let uses = unknown_call(&(build.to_owned() + &defaults.collect::<String>()));
        self.add(format!("private void {UNKNOWN}{}() {{ {uses}; }}", each.span.start), each.span);

        let starter = each.text("builderMethodName")?.unwrap_or("builder".to_owned());
        let is_abstract = each.name != "Builder" && self.decl.modifiers.contains(Modifiers::ABSTRACT);
        if !starter.is_empty() && !is_abstract && self.heeded_methods().all(|method| method.name != starter) {
            let modifier = if is_static { "static " } else { "" };
            self.add(format!("{access}{modifier}{name} {starter}() {{ return {}; }}", unknown_call("")), each.span);
        }
        if each.flag("toBuilder")? == Some(true) && !self.has_method(|name| name == "toBuilder", 0) {
            let mut body = String::new();
            for via in
                self.uses.all.iter().filter(|it| it.name == "Builder.ObtainVia" && self.decl.span.contains(it.span))
            {
                body.extend(via.text("method")?.map(|method| format!("{UNKNOWN}.{method}(this); ")));
                body.extend(via.text("field")?.map(|field| format!("{}; ", unknown_call(&field))));
            }
            let state = self.unknown_use_of_state(each);
            self.add(format!("{access}{name} toBuilder() {{ {body}return {state}; }}"), each.span);
        }
        Ok(name)
    }

    fn super_builder(&mut self, each: &Use) -> Understood {
        let own = self.decl.name;
        let name = self.builder(each, &own, true, "null")?;
        if !self.decl.modifiers.contains(Modifiers::ABSTRACT) {
            self.add_class("private ", &format!("{name}Impl"), each);
        }
        let is_builder = |ty: TypeIx| match &self.unit[ty].kind {
            TypeKind::Named(segments) => segments.last().is_some_and(|last| last.name == name),
            _ => false,
        };
        let takes_builder =
            |method: &MethodDecl| matches!(method.params[..], [only] if self.unit[only].ty.is_some_and(is_builder));
        if !self.heeded_methods().any(|method| method.kind != MethodKind::Method && takes_builder(method)) {
            let call = unknown_call("$builder");
            let set = self.fields.iter().filter(|it| it.is_settable()).map(|it| format!("{} = {call}; ", it.access()));
            let first = if self.has_superclass() { "super($builder); " } else { "" };
            self.add(
                format!("protected {own}({name} $builder) {{ {first}{call}; {}}}", set.collect::<String>()),
                each.span,
            );
        }
        Ok(())
    }
}

fn unknown_arguments(count: usize) -> String {
    vec![unknown_call(""); count].join(", ")
}
