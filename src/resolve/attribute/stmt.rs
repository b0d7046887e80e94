//! Statements, and the variables and patterns that they declare.

use super::{Attributor, Returns};
use crate::resolve::model::FieldId;
use crate::resolve::ty::Ty;
use crate::resolve::typed::{Meaning, place};
use crate::syntax::*;

impl Attributor<'_> {
    pub(super) fn stmt(&mut self, stmt: StmtId) {
        match &self.unit[stmt].kind {
            StmtKind::Block(stmts) => stmts.iter().for_each(|&stmt| self.stmt(stmt)),
            StmtKind::Local(vars) => vars.iter().for_each(|&var| self.local(var)),
            StmtKind::Class(class) => self.class(*class),
            StmtKind::If { condition, then, otherwise } => {
                self.check(*condition, &Ty::BOOLEAN);
                self.stmt(*then);
                otherwise.iter().for_each(|&otherwise| self.stmt(otherwise));
            }
            StmtKind::For { init, condition, update, body } => {
                init.iter().for_each(|&stmt| self.stmt(stmt));
                condition.iter().for_each(|&condition| self.check(condition, &Ty::BOOLEAN));
                self.values(update);
                self.stmt(*body);
            }
            StmtKind::ForEach { var, iterable, body } => {
                let iterable = self.value(*iterable);
                let element = self.iterated_type(&iterable);
                self.declare_or_infer(*var, element);
                self.stmt(*body);
            }
            StmtKind::Return(Some(value)) => self.return_value(*value),
            StmtKind::Yield(value) => {
                let branch = self.branch(*value);
                self.yields.push(branch);
            }
            StmtKind::Switch(switch) => self.switch(switch),
            StmtKind::Try(attempt) => self.try_stmt(attempt),
            _ => self.unit.children(Node::Stmt(stmt), &mut |child| match child {
                Node::Stmt(stmt) => self.stmt(stmt),
                Node::Expr(expr) => self.values(&[expr]),
                _ => {}
            }),
        }
    }

    pub(super) fn switch(&mut self, switch: &Switch) {
        let subject = self.value(switch.subject);
        for arm in &switch.arms {
            arm.constants.iter().for_each(|&constant| self.case_constant(constant, &subject));
            arm.patterns.iter().for_each(|pattern| self.pattern(pattern, subject.clone()));
            arm.guard.iter().for_each(|&guard| self.check(guard, &Ty::BOOLEAN));
            arm.body.iter().for_each(|&stmt| self.stmt(stmt));
        }
    }

    pub(super) fn pattern(&mut self, pattern: &Pattern, subject: Ty) {
        match pattern {
            Pattern::Any => {}
            Pattern::Binding(var) => self.declare_or_infer(*var, subject),
            Pattern::Record { ty, parts } => {
                let written = self.written_type(*ty);
                let record = self.record_type(written, subject);
                for (part, index) in parts.iter().zip(0..) {
                    let field = record.class().map(|class| FieldId { class, index });
                    let field = field.filter(|field| (index as usize) < self.program.members(field.class).fields.len());
                    let ty = field.map(|field| {
                        self.program.member_type(&record, field.class, &self.program.field_entry(field).ty)
                    });
                    self.pattern(part, ty.unwrap_or_default());
                }
            }
        }
    }

    /// A record pattern that names a generic class without arguments takes them from its subject.
    fn record_type(&mut self, written: Ty, subject: Ty) -> Ty {
        let Some(class) = written.class().filter(|_| self.program.is_raw(&written)) else {
            return self.solver.capture(written);
        };
        let subject = self.solver.capture(subject);
        if subject.class() == Some(class) {
            return subject;
        }
        let fresh = Ty::Class(class, self.program.type_vars(class).map(|_| self.solver.fresh()).collect());
        self.solver.subtype(&fresh, &subject);
        let inferred = fresh.map(&mut |part| match part {
            Ty::Infer(_) => {
                Some(self.solver.shallow(part)).filter(|value| !value.mentions_inference_variable()).or(Some(Ty::Any))
            }
            _ => None,
        });
        self.solver.capture(inferred)
    }

    fn local(&mut self, var: VarId) {
        let Some(init) = self.unit[var].init else { return self.declare_written(var) };
        if self.unit[var].ty.is_some() {
            self.declare_written(var);
            self.check(init, &self.var_types[place(var)].clone());
        } else {
            let ty = self.value(init);
            self.declare(var, ty);
        }
        let value = self.typed.constant(init).filter(|_| self.unit[var].is_final);
        if let Some(value) = value.and_then(|value| self.program.stored_constant(value, self.typed.var_type(var))) {
            self.var_constants.insert(var, value);
        }
    }

    fn iterated_type(&mut self, iterable: &Ty) -> Ty {
        let program = self.program;
        let element = program.upper_types(iterable).into_iter().find_map(|upper| match self.solver.capture(upper) {
            Ty::Array(element) => Some(Ty::clone(&element)),
            class => {
                Some(program.as_super(&class, program.known.iterable?)?.first().cloned().unwrap_or(program.object()))
            }
        });
        element.unwrap_or_default()
    }

    fn return_value(&mut self, value: ExprId) {
        if let Returns::To(target) = &self.returns {
            return self.check(value, &target.clone());
        }
        let branch = self.branch(value);
        if let Returns::Collected(results) = &mut self.returns {
            results.push(branch);
        }
    }

    /// In a switch over an enum, a simple name is one of its constants, whatever else is in scope.
    fn case_constant(&mut self, label: ExprId, subject: &Ty) {
        let ExprKind::Name(name) = self.unit[label].kind else { return self.values(&[label]) };
        match self.program.erasure(subject).class() {
            Some(class) if self.program.decl(class).kind == ClassKind::Enum => {
                if let Some(field) = self.program.member_field(class, name).found() {
                    self.typed.set_meaning(label, Meaning::Field { field, of: None }, false);
                    self.record(label, &Ty::raw(class));
                }
            }
            Some(class) if !self.program.decl(class).has_unseen_members() => self.values(&[label]),
            None if subject.is_primitive() => self.values(&[label]),
            _ => self.uses.extend(self.bindings.get(label).map(|binding| (binding.var, label))),
        }
    }

    fn try_stmt(&mut self, attempt: &Try) {
        for resource in &attempt.resources {
            match *resource {
                Resource::Declared(var) => self.local(var),
                Resource::Existing(expr) => self.values(&[expr]),
            }
        }
        self.stmt(attempt.body);
        for catch in &attempt.catches {
            self.declare_written(catch.var);
            if let (Some(written), Ty::Intersection(alternatives)) =
                (self.unit[catch.var].ty, self.var_types[place(catch.var)].clone())
            {
                let common = self.solver.lub(&alternatives);
                self.typed.type_refs[place(written)] = self.program.erasure(&common);
                self.declare(catch.var, common);
            }
            self.stmt(catch.body);
        }
        attempt.finally.iter().for_each(|&finally| self.stmt(finally));
    }
}
