//! Tests of what the library's entries expect. The run-time support follows the part of a path that Java cannot spell.

use super::scope::Scope;
use crate::arith::path::{Path, Root, Step};
use crate::effects::summary::Expected;
use crate::resolve::{Origin, Type};
use crate::syntax::Modifiers;

impl Scope<'_, '_> {
    pub(super) fn can_expect(&self, path: &Path, expected: Expected) -> bool {
        match expected {
            Expected::Providers(_) => true,
            Expected::Class(class) if !self.can_name(Type::of_class(class)) => false,
            _ => self.route_to(path).is_some(),
        }
    }

    /// The longest start of the path that can be written here, and the steps from there as `Containers` reads them.
    pub fn route_to(&self, path: &Path) -> Option<(Path, String)> {
        let start = |kept: usize| Path::with_steps(path.root, &path.steps()[..kept]);
        let kept = (0..=path.steps().len()).rev().find(|&kept| self.type_of(&start(kept)).is_some())?;
        let word = |step: &Step| match step {
            Step::Element(_) => Some("[]".to_owned()),
            Step::Key => Some("key".to_owned()),
            Step::Field(field) => {
                let (info, class) = (self.program.field(*field), self.program.class(field.class));
                let is_readable =
                    matches!(class.origin, Origin::Source(..)) && !info.modifiers.contains(Modifiers::STATIC);
                is_readable.then(|| format!("{}#{}", class.binary_name, info.name))
            }
            Step::Current(_) | Step::Star(_) => None,
        };
        let words: Vec<String> = path.steps()[kept..].iter().map(word).collect::<Option<_>>()?;
        let leaks_this = kept == 0 && path.root == Root::This && self.may_be_constructing();
        (!leaks_this).then(|| (start(kept), words.join(" ")))
    }
}
