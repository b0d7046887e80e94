//! The function type of a functional interface.

use crate::resolve::infer::{Solver, Variables};
use crate::resolve::model::ClassId;
use crate::resolve::ty::{Args, Ty};

pub struct Function {
    pub interface: ClassId,
    pub params: Vec<Ty>,
    pub result: Ty,
}

impl Solver<'_> {
    /// Wildcards in the target stand for their bounds, or for the parameter types that a lambda declares.
    pub(super) fn function(&self, target: &Ty, declared: &[Ty]) -> Option<Function> {
        let program = self.program;
        let (interface, args) = match self.shallow(target) {
            Ty::Class(class, args) => (class, args),
            Ty::Intersection(parts) => return parts.iter().find_map(|part| self.function(part, declared)),
            _ => return None,
        };
        let method = program.functional_method(interface)?;
        let entry = program.method_entry(method);
        let through = |receiver: &Ty, ty: &Ty| program.member_type(receiver, method.class, ty);
        let declared_for = |var: Ty| {
            let mut params = entry.params.iter().zip(declared);
            params
                .find(|(param, _)| through(&program.this_type(interface), param) == var)
                .map(|(_, written)| written.clone())
        };
        let ground = args.iter().zip(program.type_vars(interface)).map(|(arg, var)| match arg {
            Ty::Extends(bound) | Ty::Super(bound) => declared_for(Ty::Var(var)).unwrap_or_else(|| Ty::clone(bound)),
            Ty::Any => declared_for(Ty::Var(var)).unwrap_or_else(|| program.erasure(&Ty::Var(var)).into()),
            _ => arg.clone(),
        });
        let receiver = Ty::Class(interface, ground.collect::<Args>());
        let params = entry.params.iter().map(|param| through(&receiver, param)).collect();
        Some(Function { interface, params, result: through(&receiver, &entry.result) })
    }

    /// Whether a lambda might have this target although it has no known function type.
    pub(super) fn may_be_function(&mut self, target: &Ty) -> bool {
        match self.shallow(target) {
            Ty::Infer(_) => true,
            Ty::Unknown => self.doubt(),
            Ty::Class(class, _) => self.program.lineage(class).is_incomplete && self.doubt(),
            _ => false,
        }
    }

    /// The variables that a lambda with this target needs, and those that it helps to infer.
    pub(super) fn inputs_and_outputs(&self, target: &Ty) -> (Variables, Variables) {
        match self.function(target, &[]) {
            Some(function) => (
                function.params.iter().flat_map(|param| self.open_variables(param)).collect(),
                self.open_variables(&function.result),
            ),
            None => (self.open_variables(target), Variables::new()),
        }
    }
}
