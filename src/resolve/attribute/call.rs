//! Method calls, `new`, and calls of one constructor from another.

use super::Attributor;
use super::name::Qualifier;
use super::operand::{Operand, Work};
use super::overload::{Chosen, Creation, Overloads, Site};
use crate::resolve::lookup::Match;
use crate::resolve::model::*;
use crate::resolve::ty::Ty;
use crate::resolve::typed::{Callee, Dispatch, place};
use crate::syntax::{Call, ExprId, ExprKind, Modifiers, Name, New, Node, TypeIx, TypeKind};
use smallvec::SmallVec;

impl Attributor<'_> {
    pub(super) fn call(&mut self, expr: ExprId, call: &Call) -> Operand {
        let (mut site, overloads) = match call.target {
            None => self.unqualified(call.name),
            Some(target) => match self.qualifier(target) {
                Qualifier::Value(_) if self.unit.lombok.may_redirect(call.name_span) => Default::default(),
                Qualifier::Value(ty) | Qualifier::Type(ty) => {
                    self.methods_of(&ty, call.name, matches!(self.unit[target].kind, ExprKind::Super(_)))
                }
                Qualifier::Package(_) => Default::default(),
            },
        };
        site.type_args = call.type_args.iter().map(|&arg| self.written_type(arg)).collect();
        self.invoke(expr, &site, &overloads, &call.args)
    }

    pub(super) fn constructor_call(
        &mut self,
        expr: ExprId,
        is_super: bool,
        outer: Option<ExprId>,
        args: &[ExprId],
    ) -> Ty {
        self.values(outer.as_slice());
        let current = self.current_class();
        let class = if is_super { self.program.lineage(current).superclass } else { Some(current) };
        let site = Site { receiver: self.program.this_type(current), ..Site::default() };
        self.invoke(expr, &site, &self.constructors(class, true), args);
        Ty::Void
    }

    pub(super) fn creation(&mut self, expr: ExprId, new: &New) -> Operand {
        let outer = new.outer.map(|outer| self.value(outer));
        let receiver = match (new.ty, outer) {
            (None, _) => Ty::raw(self.current_class()),
            (Some(ty), None) => self.written_type(ty),
            (Some(ty), Some(outer)) => self.inner_type(ty, &outer).unwrap_or_default(),
        };
        let is_diamond = new.ty.is_some_and(|ty| match &self.unit[ty].kind {
            TypeKind::Named(segments) => {
                segments.last().is_some_and(|segment| segment.args.as_ref().is_some_and(Vec::is_empty))
            }
            _ => false,
        });
        let class = receiver
            .class()
            .map(|class| if self.program.is_interface(class) { self.program.known.object } else { class });
        let creation = if is_diamond { Creation::Diamond } else { Creation::Plain };
        let start = new.outer.map_or(self.unit[expr].span.start, |outer| self.unit[outer].span.end);
        let has_unseen_type_args = new.ty.is_some_and(|ty| self.has_type_args_between(start, self.unit[ty].span.start));
        let site = Site { receiver, creation, has_unseen_type_args, ..Site::default() };
        let operand = self.invoke(expr, &site, &self.constructors(class, new.body.is_some()), &new.args);
        let Some(body) = new.body else { return operand };
        self.class(body);
        self.anonymous(expr, self.typed.class(body), operand, is_diamond)
    }

    /// The methods of a name that the current class may call on a value of a type.
    pub(super) fn methods_of(&mut self, receiver: &Ty, name: Name, is_super: bool) -> (Site, Overloads) {
        let program = self.program;
        let uppers: SmallVec<[Ty; 2]> =
            program.upper_types(receiver).into_iter().map(|upper| self.solver.capture(upper)).collect();
        let mut overloads = Overloads { methods: SmallVec::new(), is_complete: true };
        for upper in &uppers {
            let more = match upper {
                Ty::Class(class, _) => self.members_named(*class, name, (!is_super).then_some(*class)),
                Ty::Array(_) => Overloads {
                    methods: program.declared_methods(program.known.object, name).collect(),
                    is_complete: true,
                },
                _ => Overloads::default(),
            };
            self.merge(&mut overloads, more);
        }
        let receiver = if uppers.len() == 1 { uppers[0].clone() } else { Ty::Intersection(uppers[..].into()) };
        (Site { receiver, is_super, ..Site::default() }, overloads)
    }

    /// `is_from_subclass` is for `super(...)` and an anonymous class, which may call a protected constructor.
    pub(super) fn constructors(&self, class: Option<ClassId>, is_from_subclass: bool) -> Overloads {
        let Some(class) = class else { return Overloads::default() };
        let program = self.program;
        let is_accessible = |&constructor: &MethodId| {
            let modifiers = program.modifiers(constructor);
            (is_from_subclass && modifiers.contains(Modifiers::PROTECTED))
                || program.can_access(self.current_class(), class, modifiers - Modifiers::PROTECTED, None)
        };
        let is_complete = !program.decl(class).has_unseen_members();
        let is_real = |&constructor: &MethodId| {
            is_complete || matches!(program.method_entry(constructor).erased.body, Body::Source(..))
        };
        Overloads {
            methods: program
                .declared_methods(class, program.known.constructor)
                .filter(is_accessible)
                .filter(is_real)
                .collect(),
            is_complete,
        }
    }

    pub(super) fn record_callees(&mut self, expr: ExprId, site: &Site, chosen: &[Chosen]) {
        let program = self.program;
        let callee = |chosen: &Chosen| {
            let method = &program.method_entry(chosen.method).erased;
            let is_direct = site.is_super
                || method.modifiers.contains(Modifiers::PRIVATE)
                || method.name == program.known.constructor;
            let (dispatch, of) = match method.modifiers.contains(Modifiers::STATIC) {
                true => (Dispatch::Static, None),
                false => (if is_direct { Dispatch::Direct } else { Dispatch::Virtual }, site.of),
            };
            Callee { method: chosen.method, dispatch, packs_varargs: chosen.packs_varargs, of }
        };
        let has_hidden_cast =
            chosen.iter().any(|chosen| program.method_entry(chosen.method).result.is_variable_or_array_of_one());
        self.typed.set_callees(expr, &chosen.iter().map(callee).collect::<SmallVec<[Callee; 2]>>(), has_hidden_cast);
    }

    /// Passes the arguments to the chosen method. A result that needs no inference is complete.
    pub(super) fn apply(&mut self, site: &Site, chosen: &[Chosen], args: Vec<Operand>) -> Operand {
        let &[Chosen { method, packs_varargs }] = chosen else {
            args.into_iter().for_each(|arg| self.complete(arg, &Ty::Unknown));
            return Operand::Known(self.common_result(site, chosen));
        };
        let instance = self.solver.instantiate(site, method, true);
        let (mut work, mut is_unchecked) = (Work::default(), false);
        for (at, arg) in args.into_iter().enumerate() {
            let is_value = !matches!(arg, Operand::Lambda(_) | Operand::MethodRef(_));
            self.solver.caveats.is_unchecked = false;
            self.commit(arg, instance.formal(at, packs_varargs), &mut work);
            is_unchecked |= is_value && self.solver.caveats.is_unchecked;
        }
        let result = self.solver.capture(self.special_result(site, method).unwrap_or(instance.result));
        if result.mentions_inference_variable() && !is_unchecked {
            return Operand::Generic(result, work);
        }
        self.finish(work);
        // An unchecked conversion of an argument erases the result.
        let is_erased = is_unchecked && site.creation != Creation::Plain;
        Operand::Known(if is_erased { self.program.erasure(&self.solver.resolve(&result)).into() } else { result })
    }

    /// `getClass()` and an array's `clone()` have types that no declaration gives.
    pub(super) fn special_result(&self, site: &Site, method: MethodId) -> Option<Ty> {
        if method.class != self.program.known.object {
            return None;
        }
        match self.program.method_entry(method).erased.name.as_str() {
            "getClass" => Some(self.class_type(Ty::extends(self.program.erasure(&site.receiver).into()))),
            "clone" if matches!(site.receiver, Ty::Array(_)) => Some(site.receiver.clone()),
            _ => None,
        }
    }

    pub(super) fn has_type_args_between(&self, start: u32, end: u32) -> bool {
        self.program.file(self.scope.file).text.get(start as usize..end as usize).is_some_and(|text| text.contains('<'))
    }

    fn invoke(&mut self, expr: ExprId, site: &Site, overloads: &Overloads, args: &[ExprId]) -> Operand {
        let args: Vec<Operand> = args.iter().map(|&arg| self.operand(arg)).collect();
        let chosen = self.solver.choose_overload(site, overloads, &args);
        self.record_callees(expr, site, &chosen);
        if !self.unit.lombok.is_generated(Node::Expr(expr)) {
            self.typed.calls += 1;
            self.typed.unresolved_calls += usize::from(chosen.is_empty());
        }
        let mut operand = self.apply(site, &chosen, args);
        match &mut operand {
            Operand::Generic(result, work) if result.class().is_none() => work.results.push((expr, result.clone())),
            Operand::Generic(result, _) | Operand::Known(result) => self.record(expr, result),
            _ => {}
        }
        operand
    }

    /// What is known of the result where the method is not.
    fn common_result(&mut self, site: &Site, chosen: &[Chosen]) -> Ty {
        if site.creation != Creation::None {
            return site.receiver.clone();
        }
        let mut results = chosen.iter().map(|chosen| &self.program.method_entry(chosen.method).result);
        let first = results.next().filter(|&first| results.all(|result| result == first));
        let result = first.map(|first| first.map(&mut |part| matches!(part, Ty::Var(_)).then_some(Ty::Unknown)));
        self.solver.capture(result.unwrap_or_default())
    }

    /// The innermost class with a method of the name decides, and then the static imports.
    fn unqualified(&self, name: Name) -> (Site, Overloads) {
        for class in self.program.classes_in(self.scope) {
            let overloads = self.members_named(class, name, None);
            if !overloads.methods.is_empty() || !overloads.is_complete {
                return (
                    Site { receiver: self.program.this_type(class), of: Some(class), ..Site::default() },
                    overloads,
                );
            }
        }
        let (methods, is_complete) = self.program.imported_methods(self.scope.file, name);
        (Site::default(), Overloads { methods: methods[..].into(), is_complete })
    }

    /// In an incomplete class, only the methods that nothing unseen can override or hide.
    fn members_named(&self, class: ClassId, name: Name, through: Option<ClassId>) -> Overloads {
        let (program, from) = (self.program, self.current_class());
        let is_complete = !program.lineage(class).is_incomplete;
        let is_certain = |method: MethodId| {
            program.superclasses(class).find(|&owner| owner == method.class || program.decl(owner).has_unseen_members())
                == Some(method.class)
        };
        let is_candidate = |&method: &MethodId| {
            let modifiers = program.modifiers(method);
            let through = through.filter(|_| !modifiers.contains(Modifiers::STATIC));
            program.can_access(from, method.class, modifiers, through) && (is_complete || is_certain(method))
        };
        Overloads {
            methods: program.member_methods(class, name).iter().copied().filter(is_candidate).collect(),
            is_complete,
        }
    }

    /// Adds the methods of another part of an intersection.
    fn merge(&self, overloads: &mut Overloads, more: Overloads) {
        let (program, earlier) = (self.program, overloads.methods.len());
        overloads.is_complete &= more.is_complete;
        for method in more.methods {
            let result = |method: MethodId| program.method_entry(method).erased.result;
            let same = overloads.methods[..earlier]
                .iter_mut()
                .find(|other| program.signatures_match(other.class, **other, method) == Match::Yes);
            match same {
                Some(other)
                    if result(method) != result(*other) && program.is_subtype(result(method), result(*other)) =>
                {
                    *other = method
                }
                Some(_) => {}
                None => overloads.methods.push(method),
            }
        }
    }

    /// The type in `outer.new Inner()`, which is a member of the outer value's class.
    fn inner_type(&mut self, ty: TypeIx, outer: &Ty) -> Option<Ty> {
        let TypeKind::Named(segments) = &self.unit[ty].kind else { return None };
        let segment = segments.last()?;
        let own = segment.args.as_ref().map(|args| args.iter().map(|&arg| self.written_type(arg)).collect());
        let class = self.program.member_class(self.program.erasure(outer).class()?, segment.name).found()?;
        self.typed.type_refs[place(ty)] = Type::of_class(class);
        Some(self.program.parameterised(class, Some(outer), own))
    }

    /// Turns the call of a superclass constructor into that of an anonymous class's own.
    fn anonymous(&mut self, expr: ExprId, class: ClassId, operand: Operand, is_diamond: bool) -> Operand {
        let own = self.program.declared_methods(class, self.program.known.constructor).next();
        if let (&[called], Some(method)) = (self.typed.callees(expr), own) {
            let inherited = &self.program.method_entry(called.method).erased;
            let constructor = Method {
                params: inherited.params.clone(),
                modifiers: Modifiers::empty(),
                body: Body::DefaultConstructor,
                ..*inherited
            };
            self.typed.anonymous_constructors.insert(class, (constructor, called.method));
            self.typed.set_callees(expr, &[Callee { method, ..called }], false);
        } else {
            self.typed.set_callees(expr, &[], false);
        }
        self.typed.set_type(expr, Type::of_class(class));
        let has_lineage = self.program.supers(class).missing.is_empty();
        if is_diamond || !has_lineage { operand } else { Operand::Known(self.program.this_type(class)) }
    }
}
