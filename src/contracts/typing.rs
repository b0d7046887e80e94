//! The check of owners: every value has just the owners of the place that it goes to.
//!
//! Owners never vary, not even in a cast, and nothing forgets one. So an object's owner can be read off any type that
//! it has, and a type that mentions `this` or a variable cannot be written down outside that object.

use crate::effects::annotations::Annotations;
use crate::effects::annotations::contexts::{Index, Level, Owned, Variable};
use crate::effects::annotations::frames::Frame;
use crate::effects::annotations::values::is_typed_by_target;
use crate::escape::written::{Declaration, Kind, Violation};
use crate::escape::{CONSTRUCTOR, Code, Sink};
use crate::library::{self, Behaviour, Subject};
use crate::report::Diagnostic;
use crate::resolve::{Base, ClassId, Dispatch, Meaning, MethodId, Origin, Type};
use crate::source::Span;
use crate::syntax::{Annotated, ClassIx, ClassKind, ExprId, ExprKind, Node, StmtKind, VarId};

struct Checker<'a> {
    all: Annotations<'a>,
    code: Code<'a>,
    diagnostics: Vec<Diagnostic>,
}

pub fn check<'a>(all: Annotations<'a>, code: Code<'a>) -> Vec<Diagnostic> {
    let mut checker = Checker { all, code, diagnostics: Vec::new() };
    for &class in &code.unit.top_level {
        code.walk(Node::Class(class), &mut |node| {
            match node {
                Node::Class(decl) => checker.class(decl),
                Node::Expr(expr) => checker.expr(expr),
                _ => {}
            }
            if matches!(node, Node::Stmt(_) | Node::Expr(_)) {
                code.unit.declared_vars(node, &mut |var| checker.local(var, node));
            }
            true
        });
    }
    checker.diagnostics
}

impl Annotations<'_> {
    /// Whether a value of one type may go to a place of the other.
    fn fits(self, value: &Owned, place: &Owned) -> bool {
        if value.args.is_empty() && place.args.is_empty() || self.arity(value.ty) == 0 && value.ty.primitive().is_some()
        {
            return true;
        }
        let count = self.arity(place.ty);
        if count == 0 {
            return self.arity(value.ty) == 0;
        }
        let Some(seen) = self.viewed_as(value, place.ty) else { return true };
        // An array can be written through either type, so both must say the same of its elements.
        let is_array = place.ty.dims > 0;
        let keeps_elements = value.ty == place.ty || (self.arity(value.ty) == 1 && value.ty.dims == place.ty.dims);
        let same = |position| {
            let (wanted, given) = (place.arg(position), seen.arg(position));
            let is_definite =
                wanted.clone().map_indices(&|index| if index == Index::Any { Index::Each } else { index }).is_exact();
            is_definite && wanted.includes(&given) && (!is_array || given.includes(&wanted))
        };
        (!is_array || keeps_elements) && (0..count).all(same)
    }
}

impl Checker<'_> {
    fn expr(&mut self, expr: ExprId) {
        let (all, code) = (self.all, self.code);
        match code.unit[expr].kind {
            ExprKind::MethodRef { target, .. } => return self.method_reference(expr, target),
            ExprKind::Parenthesised(_) | ExprKind::Conditional { .. } | ExprKind::Switch(_) | ExprKind::Cast { .. } => {
                return;
            }
            ExprKind::Call(_) => self.copy(expr),
            ExprKind::Name(_) => self.capture(expr),
            _ if is_typed_by_target(code, expr) => return,
            _ => {}
        }
        if code.typed.type_of(expr).primitive().is_some() || code.sink(expr) == Sink::Inspected {
            return;
        }
        if let Some((value, place)) =
            all.type_of(code, expr).and_then(|value| Some((value, all.expected_of(code, expr)?)))
            && !all.fits(&value, &place)
            && !self.is_lent_to_library(expr, &value)
            && !self.gives_a_local_its_type(expr)
        {
            self.mismatch(code.unit[expr].span, Node::Expr(expr), &value, &place);
        }
    }

    fn local(&mut self, var: VarId, node: Node) {
        let (all, code) = (self.all, self.code);
        let Some(owned) = all.var_type(code, var) else { return };
        let span = code.unit[var].init.map_or(code.unit[var].name_span, |init| code.unit[init].span);
        if has_nameless_owner(&owned) {
            let message = format!(
                "`{}` would hold an object whose owner is not in an effectively final variable",
                code.unit[var].name
            );
            self.report(Violation::RepresentationEscapes, span, message);
        } else if code.unit[var].init.is_none()
            && !matches!(node, Node::Stmt(stmt) if matches!(code.unit[stmt].kind, StmtKind::Local(_)))
            && all.written().at(code.file, Annotated::Var(var), Kind::Owner).is_some()
            && let Some(given) = all.given_type(code, var).filter(|given| !all.fits(given, &owned))
        {
            self.mismatch(span, node, &given, &owned);
        }
    }

    /// Whether the value initialises a local that takes its type from it, and that has its own check.
    fn gives_a_local_its_type(&self, value: ExprId) -> bool {
        let (all, code) = (self.all, self.code);
        matches!(code.sink(value), Sink::Local(var)
            if all.written().at(code.file, Annotated::Var(var), Kind::Owner).is_none()
                && all.given_type(code, var) == all.type_of(code, value))
    }

    /// A local that aliases another object's representation lives on the stack only.
    fn capture(&mut self, name: ExprId) {
        let code = self.code;
        let Some(var) = code.local(name).filter(|&var| code.frame_of_var(var) != Some(code.frame_of(name))) else {
            return;
        };
        let owner = self.all.var_type(code, var).and_then(|owned| owned.arg(0).last_name());
        if matches!(owner, Some((_, Variable::Local(_) | Variable::Param(..)))) {
            let message = format!("`{}` is part of another object, and may not be captured", code.unit[var].name);
            self.report(Violation::RepresentationEscapes, code.unit[name].span, message);
        }
    }

    /// `Object.clone` would give the copy the original's representation.
    fn copy(&mut self, call: ExprId) {
        let (all, code, program) = (self.all, self.code, self.code.program);
        let is_clone = |method: MethodId| program.method(method).name == "clone" && all.is_object(method.class);
        if !code.typed.callees(call).iter().any(|callee| is_clone(callee.method))
            || code.target(call).is_some_and(|target| code.typed.type_of(target).dims > 0)
        {
            return;
        }
        let classes = code.class_around(Node::Expr(call)).map(|class| all.supertypes(class)).unwrap_or_default();
        let is_representation =
            |&field: &_| all.resolve_field(field).is_ok_and(|owned| owned.arg(0).last_name().is_some());
        if let Some(field) = classes.into_iter().flat_map(|class| program.fields_of(class)).find(is_representation) {
            let message = format!("the copy would share `{}`, which `this` owns", program.field(field).name);
            self.report(Violation::RepresentationEscapes, code.unit[call].span, message);
        }
    }

    /// The JDK may work on an owned array, as long as no reference leaves it or enters it from elsewhere.
    fn is_lent_to_library(&self, value: ExprId, owned: &Owned) -> bool {
        let code = self.code;
        let Sink::Operand { call, subject } = code.sink(value) else { return false };
        let [callee] = code.typed.callees(call) else { return false };
        let entry = library::lookup(code.program, callee.method.class, callee.method)
            .filter(|_| callee.dispatch == Dispatch::Static);
        let is_borrowed = entry.is_some_and(|entry| {
            entry.behaviour == Behaviour::Plain
                && !entry.keeps.contains(&subject)
                && !matches!(entry.returns, library::Returns::Subject(_))
        });
        let name = code.program.method(callee.method).name;
        let moves_elements_safely = match *code.args(call) {
            _ if owned.is_indexed() => false,
            [from, _, to, ..] if name == "arraycopy" => self.all.type_of(code, from) == self.all.type_of(code, to),
            _ => name.starts_with("copyOf") && subject == Subject::Argument(0),
        };
        let holds_primitives = owned.ty.element().is_some_and(|element| element.primitive().is_some());
        owned.ty.dims > 0 && is_borrowed && (holds_primitives || moves_elements_safely)
    }

    fn method_reference(&mut self, reference: ExprId, target: ExprId) {
        let (all, code, program) = (self.all, self.code, self.code.program);
        let (Some((implemented, outer)), [callee]) =
            (all.frame_of_lambda(code, reference, usize::MAX), code.typed.callees(reference))
        else {
            return;
        };
        let (called, mut given) = (program.method(callee.method), outer.params.clone());
        let created = Owned::by_world(Type::of_class(callee.method.class));
        let receiver = match code.typed.meaning(target) {
            _ if called.name == CONSTRUCTOR || callee.dispatch == Dispatch::Static => created.object(None),
            Meaning::Type(_) if !given.is_empty() => given.remove(0).0,
            _ => all.object_of(code, target),
        };
        let inner = all.frame_on(receiver, callee.method.class).calling(callee.method, given.clone());
        let last = called.params.len().saturating_sub(1);
        let mut flows: Vec<_> = (given.iter().enumerate())
            .map(|(position, arg)| {
                let wanted = all.resolve_param(callee.method, position.min(last)).ok();
                (arg.0.object().map(|object| object.owned.clone()), wanted.map(|wanted| inner.apply_to(&wanted)))
            })
            .collect();
        if program.method(implemented).result.base != Base::Void {
            let result =
                if called.name == CONSTRUCTOR { Some(created) } else { all.resolve_result(callee.method).ok() };
            let wanted = all.resolve_result(implemented).ok();
            flows.push((
                result.map(|result| inner.apply_to(&result).captured()),
                wanted.map(|wanted| outer.apply_to(&wanted)),
            ));
        }
        let mut flows = flows.into_iter().filter_map(|(value, place)| value.zip(place));
        if let Some((value, place)) = flows.find(|(value, place)| !all.fits(value, place)) {
            self.mismatch(code.unit[reference].span, Node::Expr(reference), &value, &place);
        }
    }

    fn class(&mut self, decl: ClassIx) {
        let (all, code) = (self.all, self.code);
        let (class, span) = (code.typed.class(decl), code.unit[decl].name_span);
        if !matches!(code.unit[decl].parent, Some(Node::Expr(_)))
            && let Err(message) = self.supertypes(class)
        {
            return self.report(Violation::OwnerMismatch, span, message);
        }
        for (method, above) in all.overrides_in(class) {
            if let Some(what) = self.differing_part(class, method, above) {
                let message = format!("the owners of {what} differ from those in `{}`", all.method_name(above));
                self.report(Violation::OwnerMismatch, all.span_in(class, method), message);
            }
        }
    }

    /// Each supertype keeps the owner, and has the same contexts by whichever way it is inherited.
    fn supertypes(&self, class: ClassId) -> Result<(), String> {
        let (all, program) = (self.all, self.code.program);
        let (declared, own) = (program.class(class), all.this_type(class));
        for &above in declared.superclass.iter().chain(&declared.interfaces).filter(|&&above| !all.is_object(above)) {
            let Ok(written) = all.resolve_supertype(class, above) else { continue };
            let name = program.class(above).simple_name;
            if !all.has_contexts(above) {
                if all.has_contexts(class) && self.has_code_for_world(above) {
                    return Err(format!(
                        "`{name}` has no contexts and belongs to `world`, so this class cannot have another owner"
                    ));
                }
            } else if written.arg(0) != own.arg(0) {
                let [inherited, own] = [written.arg(0), own.arg(0)].map(|owner| all.show_context(&owner, class));
                return Err(format!(
                    "`{name}` is given the owner `{inherited}`, but a subclass keeps its owner, `{own}`"
                ));
            } else if written.args.iter().any(|arg| arg.last_name().is_some() || !arg.is_exact()) {
                return Err(format!("the contexts of `{name}` must be definite ones outside the object"));
            }
            for higher in all.supertypes(above).into_iter().filter(|&higher| all.has_contexts(higher)) {
                let by_this_way = all.viewed_as(&written, Type::of_class(higher));
                if by_this_way.zip(all.supertype(class, higher)).is_some_and(|(one, other)| one.args != other.args) {
                    return Err(format!(
                        "`{}` is inherited twice, with different owners",
                        program.class(higher).simple_name
                    ));
                }
            }
        }
        Ok(())
    }

    /// Whether a supertype with no contexts has code that may pass `this` on as an object of `world`.
    fn has_code_for_world(&self, class: ClassId) -> bool {
        let program = self.code.program;
        let uses_this = |above: ClassId| match program.class(above).origin {
            Origin::Source(file, decl) => {
                let code = self.all.sharing.code(file);
                code.contains(Node::Class(decl), &mut |expr| {
                    matches!(code.unit[expr].kind, ExprKind::This(_))
                        && !matches!(
                            code.sink(expr),
                            Sink::Inspected | Sink::Operand { subject: Subject::Receiver, .. }
                        )
                })
            }
            _ => false,
        };
        match program.class(class).kind {
            ClassKind::Interface => self.all.supertypes(class).into_iter().any(uses_this),
            _ => !program.is_jdk_class(class, "java.lang.Record"),
        }
    }

    fn differing_part(&self, class: ClassId, method: MethodId, above: MethodId) -> Option<String> {
        let all = self.all;
        let count = all.program.method(method).params.len();
        let has_owners = |method| {
            let declarations =
                (0..count).map(|position| Declaration::Param(method, position)).chain([Declaration::Method(method)]);
            declarations.into_iter().any(|declaration| all.written().on(declaration, Kind::Owner).is_some())
        };
        if !has_owners(method) && !has_owners(above) {
            return None;
        }
        let (own, inherited) = (all.frame_in(class, method, method), all.frame_in(class, above, method));
        let fits = |value: Option<Owned>, place: Option<Owned>| {
            value.zip(place).is_none_or(|(value, place)| all.fits(&value, &place))
        };
        let param = (0..count).find(|&position| {
            let of =
                |frame: &Frame, method| all.resolve_param(method, position).ok().map(|owned| frame.apply_to(&owned));
            !fits(of(&inherited, above), of(&own, method))
        });
        let result = |frame: &Frame, method| all.resolve_result(method).ok().map(|owned| frame.apply_to(&owned));
        match param {
            Some(position) => Some(format!("parameter {}", position + 1)),
            None => (!fits(result(&own, method), result(&inherited, above))).then(|| "the result".to_owned()),
        }
    }

    fn mismatch(&mut self, span: Span, at: Node, value: &Owned, place: &Owned) {
        let Some(class) = self.code.class_around(at) else { return };
        let owner = value.owner();
        let is_representation = owner.levels.iter().any(|level| matches!(level, Level::Object(_)));
        let violation = match is_representation && !place.owner().is_inside(&owner) {
            true => Violation::RepresentationEscapes,
            false => Violation::OwnerMismatch,
        };
        let [given, wanted] = [value, place].map(|owned| self.all.show_owners(owned, class));
        self.report(
            violation,
            span,
            format!("this value has the owners `{given}`, but goes where `{wanted}` is needed"),
        );
    }

    fn report(&mut self, violation: Violation, span: Span, message: String) {
        self.diagnostics.push(violation.at(self.code.file, span, message));
    }
}

fn has_nameless_owner(owned: &Owned) -> bool {
    let is_nameless = |level: &Level| matches!(level, Level::Object(_) | Level::Any);
    owned
        .args
        .iter()
        .any(|arg| arg.levels[arg.last_name().map_or(0, |(position, _)| position + 1)..].iter().any(is_nameless))
}
