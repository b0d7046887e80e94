//! What type arguments promise about the objects in collections. The JVM does not enforce it, so it serves as a guess.

use super::model::{ClassId, FieldId, MethodId};
use super::program::Program;
use super::ty::Ty;
use crate::source::FileId;
use crate::syntax::VarId;

/// From an object to one that it holds.
#[derive(Clone, Copy)]
pub enum Link {
    Field(FieldId),
    /// Of an array, an `Iterable` or an `Optional`, or a value of a map or an entry.
    Element,
    Key,
}

impl Program {
    /// The declared class of what the links lead to, from a local or else from the first link's field.
    pub fn promised_class(&self, start: Option<(FileId, VarId)>, links: &[Link]) -> Option<ClassId> {
        let of_local = |(file, var): (FileId, VarId)| {
            let typed = self.typed(file);
            typed.generic_vars.get(&var).cloned().unwrap_or_else(|| typed.var_type(var).into())
        };
        let argument = |ty: &Ty, class: &str, position: usize| {
            let argument = self.as_super(ty, self.find_class(class)?)?.get(position)?.clone();
            Some(if let Ty::Extends(bound) = argument { Ty::clone(&bound) } else { argument })
        };
        let in_map = |ty: &Ty, n| argument(ty, "java.util.Map", n).or_else(|| argument(ty, "java.util.Map$Entry", n));
        let mut ty = start.map(of_local);
        for link in links {
            ty = match (link, ty) {
                (Link::Field(field), _) => Some(self.field_entry(*field).ty.clone()),
                (Link::Element, Some(Ty::Array(element))) => Some(Ty::clone(&element)),
                (Link::Element, Some(ty)) => (argument(&ty, "java.lang.Iterable", 0))
                    .or_else(|| argument(&ty, "java.util.Optional", 0))
                    .or_else(|| in_map(&ty, 1)),
                (Link::Key, Some(ty)) => in_map(&ty, 0),
                (_, None) => None,
            };
        }
        ty?.class()
    }

    /// Whether the argument at this position goes to a parameter, or into an array, that is declared as `Object`.
    pub fn takes_object(&self, method: MethodId, position: usize) -> bool {
        let entry = self.method_entry(method);
        match entry.params.get(position).or(entry.params.last()) {
            Some(Ty::Array(element)) if entry.erased.is_varargs => element.class() == Some(self.known.object),
            param => param.and_then(Ty::class) == Some(self.known.object),
        }
    }
}
