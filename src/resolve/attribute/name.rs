//! Names, field accesses, `this` and `super`: what stands before a dot.

use super::Attributor;
use crate::resolve::model::*;
use crate::resolve::names::{Denoted, TypeName};
use crate::resolve::ty::Ty;
use crate::resolve::typed::{Meaning, place};
use crate::syntax::{ExprId, ExprKind, Modifiers, Name, TypeIx};

pub enum Qualifier {
    Value(Ty),
    Type(Ty),
    /// Perhaps a package. It is one if a class is found in it.
    Package(String),
}

impl Attributor<'_> {
    pub(super) fn qualifier(&mut self, expr: ExprId) -> Qualifier {
        match self.uncaptured_qualifier(expr) {
            Qualifier::Value(ty) => Qualifier::Value(self.solver.capture(ty)),
            other => other,
        }
    }

    pub(super) fn uncaptured_qualifier(&mut self, expr: ExprId) -> Qualifier {
        let qualifier = match self.unit[expr].kind {
            ExprKind::Name(name) => self.simple_name(expr, name),
            ExprKind::Field { target, name } => self.selection(expr, target, name),
            ExprKind::This(class) => Qualifier::Value(self.this(expr, class, false).unwrap_or_default()),
            ExprKind::Super(class) => Qualifier::Value(self.this(expr, class, true).unwrap_or_default()),
            ExprKind::Type(ty) => Qualifier::Type(self.written_type(ty)),
            _ => return Qualifier::Value(self.value(expr)),
        };
        if let Qualifier::Type(ty) = &qualifier {
            self.typed.set_meaning(expr, Meaning::Type(self.program.erasure(ty)), false);
        }
        if let Qualifier::Value(ty) | Qualifier::Type(ty) = &qualifier {
            self.record(expr, ty);
        }
        qualifier
    }

    fn simple_name(&mut self, expr: ExprId, name: Name) -> Qualifier {
        if let Some(&binding) = self.bindings.get(expr) {
            self.uses.push((binding.var, expr));
            if !binding.is_certain {
                return Qualifier::Value(Ty::Unknown);
            }
            self.typed.set_meaning(expr, Meaning::Local(binding.var), false);
            self.typed.set_constant(expr, self.var_constants.get(&binding.var).copied());
            return Qualifier::Value(self.var_types[place(binding.var)].clone());
        }
        match self.program.denoted(self.scope, self.unit[expr].span.start, name) {
            Denoted::Type(TypeName::Class(class)) => {
                Qualifier::Type(self.program.parameterised_in(self.scope, class, None))
            }
            denoted => self.named(expr, denoted),
        }
    }

    fn named(&mut self, expr: ExprId, denoted: Denoted) -> Qualifier {
        match denoted {
            Denoted::Field(field, of) => {
                self.typed.set_constant(expr, self.program.field_constant(field));
                let of = of.filter(|_| !self.program.field(field).modifiers.contains(Modifiers::STATIC));
                let receiver = of.map(|class| self.program.this_type(class)).unwrap_or_default();
                Qualifier::Value(self.field_access(expr, field, of, &receiver))
            }
            Denoted::Type(TypeName::Class(class)) => Qualifier::Type(Ty::raw(class)),
            Denoted::Type(TypeName::Var(var)) => Qualifier::Type(Ty::Var(var)),
            Denoted::Package(package) => Qualifier::Package(package),
            Denoted::Unknown => Qualifier::Value(Ty::Unknown),
        }
    }

    fn selection(&mut self, expr: ExprId, target: ExprId, name: Name) -> Qualifier {
        match self.qualifier(target) {
            Qualifier::Value(receiver) => Qualifier::Value(self.member_of_value(expr, &receiver, name)),
            Qualifier::Type(ty) => {
                let denoted = ty.class().map_or(Denoted::Unknown, |class| self.program.denoted_in_class(class, name));
                self.named(expr, denoted)
            }
            Qualifier::Package(package) => {
                let denoted = self.program.denoted_in_package(self.scope.file, &package, name);
                if matches!(denoted, Denoted::Type(_)) {
                    self.mark_package(target);
                }
                self.named(expr, denoted)
            }
        }
    }

    fn mark_package(&mut self, expr: ExprId) {
        self.typed.set_meaning(expr, Meaning::Package, false);
        if let ExprKind::Field { target, .. } = self.unit[expr].kind {
            self.mark_package(target);
        }
    }

    fn member_of_value(&mut self, expr: ExprId, receiver: &Ty, name: Name) -> Ty {
        for upper in self.program.upper_types(receiver) {
            if matches!(upper, Ty::Array(_)) && name == "length" {
                self.typed.set_meaning(expr, Meaning::ArrayLength, false);
                return Ty::INT;
            }
            if let Some(field) = upper.class().and_then(|class| self.program.member_field(class, name).found()) {
                let receiver = self.solver.capture(upper);
                return self.field_access(expr, field, None, &receiver);
            }
        }
        Ty::Unknown
    }

    fn field_access(&mut self, expr: ExprId, field: FieldId, of: Option<ClassId>, receiver: &Ty) -> Ty {
        let entry = self.program.field_entry(field);
        self.typed.set_meaning(expr, Meaning::Field { field, of }, entry.ty.is_variable_or_array_of_one());
        if entry.erased.modifiers.contains(Modifiers::STATIC) {
            entry.ty.clone()
        } else {
            self.program.member_type(receiver, field.class, &entry.ty)
        }
    }

    /// In `Name.super`, the name is an enclosing class or an interface of the current one.
    fn this(&mut self, expr: ExprId, named: Option<TypeIx>, is_super: bool) -> Option<Ty> {
        let (program, current) = (self.program, self.current_class());
        let named = match named {
            Some(ty) => self.written_type(ty).class()?,
            None => current,
        };
        let is_interface_super = is_super && named != current && program.is_interface(named);
        let class = if is_interface_super { current } else { named };
        self.typed.set_meaning(expr, Meaning::This(class), false);
        if !is_super {
            return Some(program.this_type(class));
        }
        let parent = if is_interface_super { named } else { program.lineage(class).superclass? };
        Some(Ty::Class(parent, program.as_super(&program.this_type(class), parent)?))
    }
}
