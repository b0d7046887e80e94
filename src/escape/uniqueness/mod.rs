//! The check of `@Unshared` and `@Unique`.
//!
//! An unshared field, a unique parameter and a unique result each *take* the object they are given. `taking` shows that
//! the giver had the only reference and does not use it again. `lending` shows that any other read of an unshared
//! field is only borrowed. Either may move an object out of a field that is then overwritten, which `moves` decides.

mod lending;
mod moves;
mod taking;

use super::Sharing;
use super::code::Code;
use super::fate::Tracked;
use super::solver::Query;
use crate::escape::written::{Declaration, Kind, Violation};
use crate::library::Subject;
use crate::report::Diagnostic;
use crate::resolve::{FieldId, MethodId};
use crate::syntax::{ExprId, ExprKind, MethodIx, Modifiers, Node};
use rustc_hash::FxHashMap;
use taking::{Taker, Taking};

struct Checker<'s> {
    sharing: &'s Sharing<'s>,
    query: Query<'s>,
    code: Code<'s>,
    unique: FxHashMap<(MethodId, Option<usize>), bool>,
    diagnostics: Vec<Diagnostic>,
}

pub(super) fn check<'s>(sharing: &'s Sharing<'s>, code: Code<'s>) -> Vec<Diagnostic> {
    let mut checker =
        Checker { sharing, query: Query::new(sharing), code, unique: FxHashMap::default(), diagnostics: Vec::new() };
    for &class in &code.unit.top_level {
        code.walk(Node::Class(class), &mut |node| {
            match node {
                Node::Method(method) => checker.method(method),
                Node::Field(field) => {
                    let init = code.unit[field].init;
                    init.into_iter().for_each(|value| checker.store(code.typed.field(field), value, value));
                }
                Node::Expr(expr) => checker.expr(expr),
                Node::Class(_) | Node::Stmt(_) => {}
            }
            true
        });
    }
    checker.diagnostics
}

impl Checker<'_> {
    fn method(&mut self, decl: MethodIx) {
        let (code, written) = (self.code, &self.sharing.written);
        let method = code.typed.method(decl);
        self.results(Node::Method(decl));
        for (index, &param) in code.unit[decl].params.iter().enumerate() {
            if written.on(Declaration::Param(method, index), Kind::Unique).is_some()
                && code.program.overridden(method).into_iter().any(|above| !self.is_unique(above, Some(index)))
            {
                let name = code.unit[param].name;
                let message = format!("`{name}` is unique here, but not in the method that this one overrides");
                self.diagnostics.push(Violation::UniqueOverride.at(code.file, code.unit[param].name_span, message));
            }
        }
    }

    fn expr(&mut self, expr: ExprId) {
        let code = self.code;
        match code.unit[expr].kind {
            ExprKind::Lambda { .. } => self.results(Node::Expr(expr)),
            ExprKind::MethodRef { .. } => self.method_reference(expr),
            ExprKind::Call(_) | ExprKind::New(_) | ExprKind::ConstructorCall { .. } => self.call(expr),
            _ => {}
        }
        let Some(field) = self.unshared_field(expr) else { return };
        let assignment = code.assignment_to(expr);
        if let Some((assignment, value)) = assignment.and_then(|it| Some((it, code.assigned_value(it)?))) {
            self.store(field, value, assignment);
        }
        self.lend(expr, assignment.unwrap_or(expr));
    }

    fn store(&mut self, field: FieldId, value: ExprId, at: ExprId) {
        if self.sharing.written.is_unshared(field) && self.code.program.field(field).ty.is_reference() {
            self.take(Taking { taker: Taker::Field(field), value, at });
        }
    }

    fn call(&mut self, call: ExprId) {
        for (index, &value) in self.code.args(call).iter().enumerate() {
            if let Some(method) = self.taker_of_argument(call, index) {
                self.take(Taking { taker: Taker::Param(method), value, at: call });
            }
        }
        self.copy(call);
    }

    fn results(&mut self, frame: Node) {
        if self.has_unique_result(frame) {
            for value in self.code.results(frame) {
                self.take(Taking { taker: Taker::Result, value, at: value });
            }
        }
    }

    fn method_reference(&mut self, reference: ExprId) {
        let code = self.code;
        let implemented = self.implemented(Node::Expr(reference));
        for callee in code.typed.callees(reference) {
            let declared = code.program.method(callee.method);
            let given = implemented.map_or(0, |method| code.program.method(method).params.len());
            for index in 0..declared.params.len() {
                let position = (index + given).checked_sub(declared.params.len());
                let is_given_up = implemented.zip(position).is_some_and(|(it, at)| self.is_unique(it, Some(at)));
                if self.is_unique(callee.method, Some(index)) && !is_given_up {
                    let message = format!(
                        "`{}` has a unique parameter, which callers of this interface do not hand over",
                        declared.name
                    );
                    self.report(Violation::UniqueOverride, reference, message);
                }
            }
            if implemented.is_some_and(|method| self.is_unique(method, None)) && !self.makes_unique(callee.method) {
                let message = format!("the result must be unique, but that of `{}` may be shared", declared.name);
                self.report(Violation::SharedValue, reference, message);
            }
        }
    }

    /// `Object.clone` gives the copy the same objects, unless the method then assigns the fields anew.
    fn copy(&mut self, call: ExprId) {
        let (code, program) = (self.code, self.code.program);
        let is_clone = |method: MethodId| {
            program.method(method).name == "clone" && program.is_jdk_class(method.class, "java.lang.Object")
        };
        if !code.typed.callees(call).iter().any(|callee| is_clone(callee.method))
            || code.target(call).is_some_and(|target| code.typed.type_of(target).dims > 0)
        {
            return;
        }
        let classes =
            std::iter::successors(code.class_around(Node::Expr(call)), |&class| program.class(class).superclass);
        for field in classes.flat_map(|class| program.fields_of(class)) {
            let declared = program.field(field);
            let mut assigns = |expr| code.field(expr) == Some(field) && code.assignment_to(expr).is_some();
            if !declared.modifiers.contains(Modifiers::STATIC)
                && self.sharing.written.is_unshared(field)
                && !code.contains(code.frame_of(call), &mut assigns)
            {
                let message = format!(
                    "the copy shares the object of the unshared field `{}`: assign it a new one",
                    declared.name
                );
                self.report(Violation::UnsharedLeak, call, message);
            }
        }
    }

    fn unshared_field(&self, expr: ExprId) -> Option<FieldId> {
        let is_reference = |&field: &FieldId| self.code.program.field(field).ty.is_reference();
        self.code.field(expr).filter(is_reference).filter(|&field| self.sharing.written.is_unshared(field))
    }

    /// The method that takes this argument as a unique one.
    fn taker_of_argument(&mut self, call: ExprId, index: usize) -> Option<MethodId> {
        let code = self.code;
        let subject = Subject::Argument(index);
        let callees = code.typed.callees(call).iter().filter(|callee| !code.is_packed(callee, subject));
        // An anonymous class passes its arguments on.
        let declared = |method: MethodId| match code.program.class(method.class).simple_name.is_empty() {
            true if matches!(code.unit[call].kind, ExprKind::New(_)) => code.program.implicit_super_constructor(method),
            _ => Some(method),
        };
        callees.filter_map(|callee| declared(callee.method)).find(|&method| self.is_unique(method, Some(index)))
    }

    /// The method that a frame or method reference is the body of.
    fn implemented(&self, frame: Node) -> Option<MethodId> {
        match frame {
            Node::Method(decl) => Some(self.code.typed.method(decl)),
            Node::Expr(lambda) => self.code.program.functional_method(self.code.typed.type_of(lambda).class()?),
            _ => None,
        }
    }

    fn has_unique_result(&mut self, frame: Node) -> bool {
        self.implemented(frame).is_some_and(|method| self.is_unique(method, None))
    }

    fn is_unique(&mut self, method: MethodId, param: Option<usize>) -> bool {
        *self.unique.entry((method, param)).or_insert_with(|| self.sharing.written.is_unique(method, param))
    }

    fn tracked(&self, value: ExprId) -> Tracked {
        if self.code.typed.type_of(value).dims > 0 { Tracked::Array } else { Tracked::Declared }
    }

    fn quoted(&self, expr: ExprId) -> String {
        let text = self.code.program.file(self.code.file).slice(self.code.unit[expr].span);
        if text.len() > 60 || text.contains('\n') { "this value".to_owned() } else { format!("`{text}`") }
    }

    /// Reports one error for one expression.
    fn report(&mut self, violation: Violation, at: ExprId, message: String) {
        let span = self.code.unit[at].span;
        if !self.diagnostics.iter().any(|known| known.span == span) {
            self.diagnostics.push(violation.at(self.code.file, span, message));
        }
    }
}
