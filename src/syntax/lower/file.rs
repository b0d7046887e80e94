//! The top level of a file: package, imports, module and classes.

use super::*;

impl Lowering<'_> {
    pub(super) fn file(&mut self, root: Part) -> Lowered<()> {
        let mut declarations = Vec::new();
        for part in root.parts() {
            match part.kind() {
                Kind::Semicolon => {}
                Kind::Package => self.unit.package = self.path(part.first())?,
                Kind::Import => self.import(part)?,
                Kind::Module => self.unit.module = Some(module(part)),
                Kind::Method | Kind::Variables => declarations.push(part),
                kind if declarations::class_kind(kind).is_some() => declarations.push(part),
                _ => return self.refuse(part, "expected a class, but found a statement"),
            }
        }
        // A method outside any class makes this a compact source file.
        self.unit.top_level = if declarations.iter().any(|part| part.kind() == Kind::Method) {
            let span = self.span(declarations[0]).to(self.span(declarations[declarations.len() - 1]));
            vec![self.unnamed_class(span, declarations.into_iter())?]
        } else {
            self.each(declarations.into_iter(), Self::class)?
        };
        Ok(())
    }

    /// The names of `a.b.c`.
    pub(super) fn path(&self, part: Part) -> Lowered<Vec<Name>> {
        if part.kind() != Kind::ScopedName {
            return Ok(vec![self.name(part)?]);
        }
        let [scope, name] = part.split();
        let mut path = self.path(scope)?;
        path.push(self.name(name)?);
        Ok(path)
    }

    fn import(&mut self, part: Part) -> Lowered<()> {
        let [name, after] = part.split();
        let kind = match (part.tokens(part.start(), name.start()), after.kind() == Kind::Asterisk) {
            ("import module", _) => ImportKind::Module,
            ("import static", true) => ImportKind::StaticOnDemand,
            ("import static", false) => ImportKind::Static,
            (_, true) => ImportKind::OnDemand,
            (_, false) => ImportKind::Single,
        };
        let path = self.path(name)?;
        self.unit.imports.push(Import { kind, path });
        Ok(())
    }
}

fn module(part: Part) -> ModuleDecl {
    let dotted = |name: Part| Name::from(&name.text().replace(' ', ""));
    let [name, body] = part.split();
    let named_by = |kind| {
        let directives = body.parts().filter(|directive| directive.kind() == kind);
        directives.filter_map(|it| it.parts().find(|part| part.kind() != Kind::RequiresModifier)).map(dotted).collect()
    };
    ModuleDecl { name: dotted(name), requires: named_by(Kind::Requires), exports: named_by(Kind::Exports) }
}
