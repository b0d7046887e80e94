//! Method references. An exact one names its method whatever the target; any other is resolved like a call whose
//! arguments have the target's parameter types.

use super::Attributor;
use super::name::Qualifier;
use super::operand::{Operand, Work};
use super::overload::{Choices, Chosen, Creation, Instance, Overloads, Site};
use crate::resolve::Program;
use crate::resolve::ty::Ty;
use crate::syntax::{ExprId, ExprKind, Modifiers, Name};
use smallvec::smallvec;

pub struct Reference {
    expr: ExprId,
    site: Site,
    /// The type before `::`, where the first argument may be the receiver.
    unbound: Option<Ty>,
    pub overloads: Overloads,
    /// With the receiver as the first parameter, if it is not bound.
    pub exact: Option<Instance>,
}

impl Reference {
    pub fn may_take(&self, program: &Program, arity: usize) -> bool {
        self.overloads.methods.iter().any(|&method| {
            let method = &program.method_entry(method).erased;
            let takes =
                |count: usize| count == method.params.len() || (method.is_varargs && count + 1 >= method.params.len());
            takes(arity) || (self.unbound.is_some() && arity > 0 && takes(arity - 1))
        })
    }
}

impl Attributor<'_> {
    pub(super) fn method_ref(&mut self, expr: ExprId, target: ExprId, name: Name) -> Operand {
        let (ty, is_type) = match self.qualifier(target) {
            Qualifier::Value(ty) => (ty, false),
            Qualifier::Type(ty) => (ty, true),
            Qualifier::Package(_) => (Ty::Unknown, false),
        };
        let is_raw_type = is_type && self.program.is_raw(&ty);
        let (mut site, overloads) = match ty.class() {
            class if name == "new" => {
                let (creation, receiver) = match class {
                    Some(class) if is_raw_type && !self.program.decl(class).type_params.is_empty() => {
                        (Creation::Diamond, self.program.parameterised_in(self.scope, class, Some(Vec::new())))
                    }
                    _ => (Creation::Plain, ty.clone()),
                };
                (Site { receiver, creation, ..Site::default() }, self.constructors(class, false))
            }
            _ => self.methods_of(&ty, name, matches!(self.unit[target].kind, ExprKind::Super(_))),
        };
        site.has_unseen_type_args = self.has_type_args_between(self.unit[target].span.end, self.unit[expr].span.end);
        let unbound = (is_type && name != "new").then(|| ty.clone());
        let mut reference = Reference { expr, site, unbound, overloads, exact: None };
        if name == "new" && matches!(ty, Ty::Array(_)) {
            reference.exact = Some(Instance { params: smallvec![Ty::INT], result: ty });
        } else if !is_raw_type {
            reference.exact = self.exact(&reference);
        }
        Operand::MethodRef(Box::new(reference))
    }

    pub(super) fn commit_reference(&mut self, reference: &Reference, target: &Ty, work: &mut Work) {
        let Some(function) = self.implement(reference.expr, target, &[]) else { return };
        let result = match &reference.exact {
            Some(exact) => {
                if !self.solver.exact_params_fit(&exact.params, &function) {
                    self.solver.poison(target);
                }
                Operand::Known(exact.result.clone())
            }
            None => {
                let params: Vec<Ty> = function.params.iter().map(|param| self.solver.resolve(param)).collect();
                self.resolve_reference(reference, &params)
            }
        };
        if function.result != Ty::Void {
            self.commit(result, &function.result, work);
        }
    }

    fn exact(&mut self, reference: &Reference) -> Option<Instance> {
        let &[method] = &reference.overloads.methods[..] else { return None };
        let entry = self.program.method_entry(method);
        let is_inferred = !entry.type_vars.is_empty() && !reference.site.has_unseen_type_args;
        if !reference.overloads.is_complete || entry.erased.is_varargs || is_inferred {
            return None;
        }
        self.record_callees(reference.expr, &reference.site, &[Chosen { method, packs_varargs: false }]);
        let Instance { mut params, result } = self.solver.instantiate(&reference.site, method, false);
        if let Some(receiver) =
            reference.unbound.as_ref().filter(|_| !entry.erased.modifiers.contains(Modifiers::STATIC))
        {
            params.insert(0, receiver.clone());
        }
        let result = self.special_result(&reference.site, method).unwrap_or(result);
        Some(Instance { params, result: self.solver.capture(result) })
    }

    fn resolve_reference(&mut self, reference: &Reference, params: &[Ty]) -> Operand {
        let params: Vec<Ty> = params.iter().map(|param| self.solver.capture(param.clone())).collect();
        let operands = |params: &[Ty]| params.iter().cloned().map(Operand::Known).collect::<Vec<Operand>>();
        let mut chosen = self.solver.choose_overload(&reference.site, &reference.overloads, &operands(&params));
        let (mut site, mut args) = (reference.site.clone(), &params[..]);
        if let Some(ty) = &reference.unbound {
            let is_static = |chosen: &Chosen| self.program.modifiers(chosen.method).contains(Modifiers::STATIC);
            chosen.retain(|chosen| is_static(chosen));
            let unbound_site = params.first().and_then(|receiver| self.unbound_site(&reference.site, ty, receiver));
            if let Some(unbound_site) = unbound_site {
                let mut more: Choices =
                    self.solver.choose_overload(&unbound_site, &reference.overloads, &operands(&params[1..]));
                more.retain(|chosen| !self.program.modifiers(chosen.method).contains(Modifiers::STATIC));
                if chosen.is_empty() {
                    (site, args) = (unbound_site, &params[1..]);
                }
                chosen.extend(more);
            }
        }
        self.record_callees(reference.expr, &site, &chosen);
        self.apply(&site, &chosen, operands(args))
    }

    /// The site of the call if `receiver` can be the receiver. A raw type before `::` takes its arguments from it.
    fn unbound_site(&mut self, site: &Site, ty: &Ty, receiver: &Ty) -> Option<Site> {
        let erased = self.program.erasure(ty).into();
        self.solver.attempt(|solver| solver.subtype(receiver, &erased))?;
        let Some(class) = ty.class().filter(|_| self.program.is_raw(ty)) else { return Some(site.clone()) };
        let args = self.program.as_super(receiver, class).unwrap_or_else(|| self.program.unknown_args(class));
        Some(Site { receiver: self.solver.capture(Ty::Class(class, args)), ..site.clone() })
    }
}
