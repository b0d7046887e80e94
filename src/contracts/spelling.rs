//! The narrowest target that a method's bound can name and that includes a given one.
//!
//! Each candidate is parsed and looked up again, so no hidden or unreachable name is ever written.

use crate::effects::annotations::contexts::{Anchor, Context, Index, Level, Variable};
use crate::effects::annotations::frames::Frame;
use crate::effects::annotations::names::Variables;
use crate::effects::annotations::regions::{Region, Visibility};
use crate::effects::annotations::targets::{Bound, Holder, Target};
use crate::effects::annotations::{Annotations, grammar};
use crate::resolve::{Base, ClassId, FieldId, MethodId, Type};

/// Spells targets for the bound of `method`.
pub struct Speller<'a> {
    pub all: Annotations<'a>,
    pub method: MethodId,
    /// From the method's terms to those of the targets, which may be an override's.
    pub frame: Frame,
    /// No less visible region is named.
    pub visibility: Visibility,
}

impl Speller<'_> {
    pub fn spell(&self, narrow: &Target) -> Option<(String, Target)> {
        let all = self.all;
        match *narrow {
            Target::Static(region) => self.first(narrow, self.static_names(region)),
            Target::Of(holder, region) => {
                let regions =
                    all.ancestors(region).into_iter().filter(|&above| !all.is_static(above)).chain([Region::Instance]);
                let holders = self.holders(holder);
                let names = regions.map(|above| all.region_name(above));
                self.first(narrow, names.flat_map(|name| holders.iter().map(move |holder| format!("{holder}{name}"))))
            }
            Target::Shape(ref shape) => {
                self.first(narrow, self.roots().into_iter().flat_map(|(name, root)| self.shapes(name, &root, shape)))
            }
        }
    }

    fn first(&self, narrow: &Target, candidates: impl IntoIterator<Item = String>) -> Option<(String, Target)> {
        let all = self.all;
        let scope = all.scope_of_method(self.method, Variables::OnEntry(self.method));
        candidates.into_iter().find_map(|text| {
            let target = all.target(scope, grammar::bound(&format!("reads {text}")).ok()?.reads.first()?).ok()?;
            let seen =
                all.inherited(&Bound { effects: vec![(target.clone(), false)], ..Bound::default() }, &self.frame);
            let is_good = all.least_visible(&target).is_none_or(|region| all.visibility(region) >= self.visibility)
                && seen.effects.iter().any(|(wide, _)| all.includes(wide, narrow));
            is_good.then_some((text, target))
        })
    }

    fn static_names(&self, region: Region) -> impl Iterator<Item = String> {
        let all = self.all;
        all.ancestors(region).into_iter().filter(|&above| above != Region::All).flat_map(move |above| {
            let name = all.region_name(above);
            let qualifiers = match above {
                Region::Named(class, _) | Region::Field(FieldId { class, .. }) => {
                    self.type_names(Type::of_class(class))
                }
                _ => Vec::new(),
            };
            std::iter::once(name.to_string()).chain(qualifiers.into_iter().map(move |class| format!("{class}.{name}")))
        })
    }

    /// What may stand before the region's name.
    fn holders(&self, holder: Holder) -> Vec<String> {
        let all = self.all;
        let Holder::Var(variable, _) = holder else {
            let (ty, object) = (holder.ty(), all.program.find_class("java.lang.Object"));
            let classes: Vec<ClassId> =
                if let Base::Class(class) = ty.base { all.supertypes(class) } else { Vec::new() };
            let above = classes.into_iter().chain(object).map(|class| Type { base: Base::Class(class), ..ty });
            let types = std::iter::once(ty).chain(above).chain(object.map(Type::of_class));
            return types.flat_map(|ty| self.type_names(ty)).map(|name| format!("any({name}).")).collect();
        };
        let is_it = |root: &(String, Context)| root.1.levels.last().and_then(Level::name) == Some(variable);
        match self.roots().into_iter().find(is_it) {
            Some((name, _)) if name == "this" => vec![String::new(), "this.".to_owned()],
            found => found.map(|(name, _)| name + ".").into_iter().collect(),
        }
    }

    fn type_names(&self, ty: Type) -> Vec<String> {
        [Some(self.all.type_name(ty)), self.all.program.source_name(ty)].into_iter().flatten().collect()
    }

    /// The contexts that the method can name, innermost first, in the terms of the targets.
    fn roots(&self) -> Vec<(String, Context)> {
        let (all, class) = (self.all, self.method.class);
        let params = all.written().param_names(self.method).unwrap_or_default().into_iter().enumerate();
        let contexts = all.context_names(class).into_iter().enumerate();
        let mut roots: Vec<_> = (params
            .map(|(position, name)| (name.to_string(), all.param_object(self.method, position))))
        .chain([("this".to_owned(), all.this(class))])
        .chain(contexts.map(|(position, name)| (name.to_string(), Context::at(Anchor::Param(class, position)))))
        .map(|(name, root)| (name, self.frame.apply(&root)))
        .collect();
        roots.sort_by_key(|(_, root)| std::cmp::Reverse(root.levels.len()));
        roots.push(("world".to_owned(), Context::WORLD));
        roots
    }

    /// The shape from this root: by its names, then with no index, then by its depth alone.
    fn shapes(&self, name: String, root: &Context, shape: &Context) -> Vec<String> {
        let Some(levels) = shape.below(root) else { return Vec::new() };
        let without_indices = |level: &Level| match level {
            Level::Index(_) => Level::Index(Index::Any),
            other => other.clone(),
        };
        let without_locals = |level: &Level| match level {
            Level::Index(Index::Of(Variable::Param(..)) | Index::Constant(_)) => level.clone(),
            _ => without_indices(level),
        };
        let by_depth = |level: &Level| if *level == Level::Star { Level::Star } else { Level::Any };
        let forms: [&dyn Fn(&Level) -> Level; 3] = [&without_locals, &without_indices, &by_depth];
        let show = |form: &&dyn Fn(&Level) -> Level| {
            self.all.show_below(name.clone(), &levels.iter().map(form).collect::<Vec<_>>(), self.method.class)
        };
        forms.iter().map(show).collect()
    }
}
