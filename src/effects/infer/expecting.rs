//! What a region assumes of the objects that it hands to the JDK, and what is known of them without a guard.

use super::{Depth, Walker};
use crate::arith::path::{Path, Root, Step};
use crate::arith::poly::Atom;
use crate::effects::Speculation;
use crate::effects::summary::{Cause, Check, Expected, Fact, Reference, Traits, Value, add_check};
use crate::flow::view::View;
use crate::library;
use crate::resolve::{ClassId, FieldId, Link, MethodId, Origin, Type};
use crate::source::FileId;
use crate::syntax::{ExprId, ExprKind, Modifiers};

impl<'p> Walker<'_, 'p> {
    pub(super) fn is_speculating(&self) -> bool {
        !matches!(self.depth, Depth::Shallow | Depth::Deep(Speculation::None))
    }

    /// The entry of `method` cannot be applied without knowing more of this object. Where a later walk may know more,
    /// the call is left open, in a form that no guard accepts.
    pub(super) fn give_up(&mut self, object: &Reference, method: MethodId, cause: &Cause) {
        if self.is_speculating() {
            self.unknown(cause);
        } else if !self.leave_out_exceptional(cause) {
            let operand = [Value::Reference(object.clone())];
            self.open_call(&Reference::to(Path::ANY), (method, None), &operand, cause.clone());
        }
    }

    /// Whether a guard may be able to find all the objects of the path.
    pub(super) fn can_expect(&self, path: &Path) -> bool {
        self.is_speculating()
            && matches!(path.root, Root::This | Root::Outer(_) | Root::Local(_) | Root::Statics)
            && path.steps().iter().all(|step| matches!(step, Step::Field(_) | Step::Element(_) | Step::Key))
    }

    /// Makes the summary depend on this, for each object of the path. False where no guard could test it.
    pub(super) fn expect(&mut self, path: &Path, expected: Expected, cause: &Cause) -> bool {
        if matches!(expected, Expected::Collection(traits) if !traits.contains(Traits::INERT)) && self.is_fixed(path) {
            return true;
        }
        if !self.can_expect(path) {
            return false;
        }
        let moves = |atom: &Atom| atom.is_bound() || atom.is_counter() || atom.as_element().is_some();
        let path = path.map_ranges(&mut |range| (!range.mentions(&moves)).then(|| range.clone()));
        for known in &mut self.out.assumptions {
            if let (Fact::Library(same, Expected::Collection(known)), Expected::Collection(more)) =
                (&mut known.fact, expected)
                && *same == path
            {
                *known |= more;
                return true;
            }
        }
        let check = Check { fact: Fact::Library(path, expected), is_certain: false, cause: cause.clone() };
        add_check(&mut self.out.assumptions, check);
        self.limit_size(cause);
        true
    }

    /// The class that the declarations along the path promise, type arguments included. It is only a guess.
    pub(super) fn promised_class(&self, path: &Path) -> Option<ClassId> {
        let link = |step: &Step| match *step {
            Step::Field(field) => Some(Link::Field(field)),
            Step::Element(_) => Some(Link::Element),
            Step::Key => Some(Link::Key),
            Step::Current(_) | Step::Star(_) => None,
        };
        let start = if let Root::Local(var) = path.root { Some((self.outermost_file(), var)) } else { None };
        self.program.promised_class(start, &path.steps().iter().map(link).collect::<Option<Vec<_>>>()?)
    }

    pub(super) fn outermost_file(&self) -> FileId {
        self.calls.first().map_or(self.view().file, |call| call.1.file)
    }

    /// The initialiser of the constant, or of the region's local that is never reassigned, which the path names.
    pub(super) fn initialiser_of(&self, path: &Path) -> Option<(View<'p>, ExprId)> {
        match (path.root, path.steps()) {
            (Root::Statics, &[Step::Field(field)]) => {
                let info = self.program.field(field);
                let is_constant =
                    info.modifiers.contains(Modifiers::FINAL) && !self.program.class(field.class).is_generated_into;
                let (file, decl) = info.decl.filter(|_| is_constant && !self.is_exporting())?;
                let view = View::of(self.program, file);
                Some((view, view.unit[decl].init?))
            }
            (Root::Local(var), []) => {
                let view = View::of(self.program, self.outermost_file());
                let lasts = view.is_declared_in(var, self.region_body?) && !view.is_reassigned(var);
                Some((view, view.unit[var].init.filter(|_| lasts)?))
            }
            _ => None,
        }
    }

    /// Whether the path names a known collection that is not sorted, not in access order and no view of another's.
    pub(super) fn is_fixed(&self, path: &Path) -> bool {
        self.initialiser_of(path).is_some_and(|(view, init)| makes_collection(view, init))
    }

    /// A constant of the JDK's such as `BigInteger.ONE` has exactly its declared class.
    pub(super) fn class_of_constant(&self, field: FieldId) -> Option<ClassId> {
        let info = self.program.field(field);
        let is_constant = info.modifiers.contains(Modifiers::STATIC | Modifiers::FINAL) && self.is_jdk(field.class);
        let is_own =
            |class| class == field.class || self.program.is_jdk_class(field.class, "java.nio.charset.StandardCharsets");
        info.ty.class().filter(|&class| is_constant && is_own(class) && library::is_immutable(self.program, class))
    }

    /// Whether a guard can most likely name the object in Java, and so test its class and its size.
    pub(super) fn is_near(&self, path: &Path) -> bool {
        let is_hidden = |field: FieldId| {
            self.program.field(field).modifiers.contains(Modifiers::PRIVATE)
                && self.program.field(field).decl.is_none_or(|(file, _)| file != self.outermost_file())
        };
        let closed = self.bounds.close_path(path, &mut Vec::new());
        let mut after_element = path.steps().iter().skip_while(|step| step.field().is_some());
        let moves = path.mentions(&|atom| atom.is_bound() || atom.is_counter());
        let is_indirect =
            after_element.any(|step| step.field().is_some()) || path.mentions(&|atom| atom.as_element().is_some());
        let is_far = (moves && is_indirect) || path.steps().iter().filter_map(Step::field).any(is_hidden);
        !is_far && closed.subscripts().all(|range| range.is_some())
    }

    /// The static type of an argument, as far as the JVM enforces it. No cast stands between a generic result and a
    /// parameter of type `Object`, so there a guard has to.
    pub(super) fn enforced_type(&mut self, call: ExprId, (position, arg): (usize, ExprId), value: &Value) -> Type {
        let view = self.view();
        let ty = view.typed.type_of(arg);
        let is_unchecked = |method: MethodId| {
            self.is_jdk(method.class)
                && self.program.takes_object(method, position)
                && library::lookup(self.program, method.class, method).is_none_or(|entry| !entry.plain.is_empty())
        };
        let class = ty.class().filter(|_| view.typed.has_hidden_cast(view.unit.bare(arg)));
        let (Some(class), [callee]) = (class, view.typed.callees(call)) else { return ty };
        let object = value.reference();
        if !is_unchecked(callee.method) || object.exact == Some(ty) {
            return ty;
        }
        let is_tested = self.program.has_no_subclass(class) && object.paths.iter().all(|path| self.can_expect(path));
        if is_tested {
            for path in &object.paths {
                self.expect(path, Expected::Class(class), &self.cause_at(arg));
            }
        }
        if is_tested { ty } else { self.program.find_class("java.lang.Object").map_or(Type::UNKNOWN, Type::of_class) }
    }
}

fn makes_collection(view: View, expr: ExprId) -> bool {
    const PLAIN: [&str; 6] = ["ArrayList", "LinkedList", "ArrayDeque", "HashMap", "HashSet", "LinkedHashSet"];
    let expr = view.unit.bare(expr);
    let [callee] = view.typed.callees(expr) else { return false };
    let (class, name) = (view.program.class(callee.method.class), view.program.method(callee.method).name);
    if class.origin != Origin::Jdk || class.package != "java.util" {
        return false;
    }
    match (&view.unit[expr].kind, class.simple_name.as_str(), name.as_str()) {
        (ExprKind::New(_), class, _) => PLAIN.contains(&class),
        (ExprKind::Call(_), "List" | "Set" | "Map", "of" | "copyOf" | "ofEntries") => true,
        (ExprKind::Call(_), "Collections", "emptyList" | "emptySet" | "emptyMap") => true,
        (ExprKind::Call(call), "Collections", "unmodifiableList" | "unmodifiableSet" | "unmodifiableMap") => {
            call.args.iter().all(|&arg| makes_collection(view, arg))
        }
        _ => false,
    }
}
