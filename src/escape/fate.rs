//! What becomes of a reference: through the locals that take it, and in the methods that it is passed to.
//!
//! A variable's fate is that of all its uses, in any order. Whatever is not followed counts as kept.

use super::code::{CONSTRUCTOR, Code, has_statements};
use super::sinks::Sink;
use super::solver::{Query, Question};
use crate::library::{self, Behaviour, Entry, Returns, Subject, Target};
use crate::resolve::{Body, Callee, ClassId, Dispatch, Meaning, MethodId, Origin, Program};
use crate::syntax::{ClassKind, ExprId, ExprKind, Member, MethodKind, Modifiers, Node, VarId};

bitflags::bitflags! {
    /// Empty for a reference that is only borrowed.
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    pub(super) struct Fate: u8 {
        /// The method returns it.
        const RETURNED = 1;
        /// An element of a table is assigned.
        const WRITTEN = 1 << 1;
        /// Another local of the same method takes it.
        const ALIASED = 1 << 2;
        /// It may outlive the method, and anything may happen to it.
        const KEPT = 0b1111;
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Tracked {
    /// An object, with its exact class where that is known.
    Object(Option<ClassId>),
    Array,
    /// An array of this many dimensions, with all its rows.
    Table(u8),
    /// An object declared unshared, whose own unseen methods are trusted not to keep it.
    Declared,
}

impl Fate {
    pub fn is_kept(self) -> bool {
        self == Fate::KEPT
    }

    /// Whether it may outlive the method.
    pub fn escapes(self) -> bool {
        self.contains(Fate::RETURNED)
    }
}

impl Tracked {
    pub fn is_array(self) -> bool {
        matches!(self, Tracked::Array | Tracked::Table(_))
    }
}

impl Query<'_> {
    /// What becomes of the value of `expr`.
    pub fn fate(&mut self, code: Code, expr: ExprId, tracked: Tracked) -> Fate {
        match code.sink(expr) {
            Sink::Inspected => Fate::empty(),
            Sink::Local(var) => self.fate_in_local(code, var, tracked),
            Sink::Assigned { assignment, target } => match code.local(target) {
                Some(var) => self.fate_in_local(code, var, tracked) | self.fate(code, assignment, tracked),
                None => Fate::KEPT,
            },
            Sink::Operand { call, subject } => {
                let inside = self.fate_in_call(code, call, subject, tracked);
                self.fate_after_call(code, call, inside, tracked)
            }
            Sink::Printed => self.fate_in_implicit_call(code, expr, "toString", tracked),
            Sink::Iterated(var) => match tracked {
                Tracked::Table(dims @ 2..) => self.fate_in_local(code, var, Tracked::Table(dims - 1)),
                _ => self.fate_in_loop(code, expr, tracked),
            },
            Sink::Indexed(element) => match (tracked, code.assignment_to(element)) {
                (Tracked::Table(1), Some(_)) => Fate::WRITTEN,
                (Tracked::Table(_), Some(_)) => Fate::KEPT,
                (Tracked::Table(dims @ 2..), None) => self.fate(code, element, Tracked::Table(dims - 1)),
                _ => Fate::empty(),
            },
            Sink::Returned if matches!(code.frame_of(expr), Node::Method(_)) => Fate::RETURNED,
            Sink::Returned | Sink::Field(_) | Sink::Lost => Fate::KEPT,
        }
    }

    /// The fate of one use of a local, which is kept where a lambda or a local class captures it.
    pub fn fate_of_use(&mut self, code: Code, var: VarId, name: ExprId, tracked: Tracked) -> Fate {
        if code.frame_of_var(var) == Some(code.frame_of(name)) { self.fate(code, name, tracked) } else { Fate::KEPT }
    }

    pub fn fate_of_var(&mut self, code: Code, var: VarId, tracked: Tracked) -> Fate {
        let is_stored =
            |node| matches!(node, Node::Method(method) if code.unit[method].kind == MethodKind::CompactConstructor);
        if code.unit[var].parent.is_none_or(is_stored) {
            return Fate::KEPT;
        }
        union(code.uses(var), |name| self.fate_of_use(code, var, name, tracked))
    }

    pub fn fate_of_receiver(&mut self, method: MethodId, tracked: Tracked) -> Fate {
        let program = self.sharing.program;
        let Origin::Source(file, class) = program.class(method.class).origin else { return Fate::KEPT };
        let code = self.sharing.code(file);
        let mut roots = Vec::new();
        match program.method(method).body {
            _ if program.class(method.class).is_generated_into => return Fate::KEPT,
            Body::Source(_, decl) if code.unit[decl].body.is_some() => roots.push(Node::Method(decl)),
            Body::DefaultConstructor | Body::RecordConstructor | Body::RecordAccessor(_) => {}
            _ => return Fate::KEPT,
        }
        let mut fate = Fate::empty();
        if program.method(method).name == CONSTRUCTOR {
            let mut calls_another = |expr: ExprId| {
                matches!(code.unit[expr].kind, ExprKind::ConstructorCall { .. })
                    && Some(&code.frame_of(expr)) == roots.first()
            };
            if !roots.first().is_some_and(|&body| code.contains(body, &mut calls_another)) {
                fate = match program.implicit_super_constructor(method) {
                    Some(inherited) => self.fate_in_method(inherited, inherited.class, Subject::Receiver, tracked),
                    None if has_plain_superclass(program, method.class) => Fate::empty(),
                    None => Fate::KEPT,
                };
            }
            if program.methods_of(method.class).any(|each| program.method(each).name == "finalize") {
                return Fate::KEPT;
            }
            roots.extend(code.unit[class].members.iter().filter_map(|member| match *member {
                Member::Field(field) if !code.unit[field].modifiers.contains(Modifiers::STATIC) => {
                    Some(Node::Field(field))
                }
                Member::Initialiser { is_static: false, body } => Some(Node::Stmt(body)),
                _ => None,
            }));
        }
        fate | union(roots, |root| self.fate_of_this(code, method.class, root, tracked))
    }

    /// What the callees do with one operand of a call. A callee's own locals do not count as aliases.
    pub fn fate_in_call(&mut self, code: Code, call: ExprId, subject: Subject, tracked: Tracked) -> Fate {
        let callees = code.typed.callees(call);
        if subject == Subject::Receiver && tracked.is_array() {
            let shares_rows = matches!(tracked, Tracked::Table(2..));
            return if shares_rows || callees.is_empty() { Fate::KEPT } else { Fate::empty() };
        }
        if callees.is_empty() {
            return Fate::KEPT;
        }
        union(callees, |callee| match (callee.dispatch, subject) {
            _ if code.is_packed(callee, subject) => Fate::KEPT,
            (Dispatch::Static, Subject::Receiver) => Fate::empty(),
            (Dispatch::Virtual, _) => self.fate_in_virtual_call(code, call, callee, subject, tracked),
            _ => self.fate_in_method(callee.method, callee.method.class, subject, tracked),
        })
    }

    /// Every method that a virtual call can run, each with the class of its receiver.
    pub fn targets(&self, class: ClassId, method: MethodId) -> Option<Vec<(MethodId, ClassId)>> {
        let all = self.sharing.program.all_implementations(class, method)?;
        let is_exact = self.sharing.program.has_no_subclass(class);
        Some(all.into_iter().map(|each| (each, if is_exact { class } else { each.class })).collect())
    }

    /// The methods in the sources that a virtual call can run.
    pub fn seen_targets(&self, class: ClassId, method: MethodId) -> Vec<MethodId> {
        let program = self.sharing.program;
        let classes = std::iter::once(class).chain(program.source_subclasses(class));
        let mut seen: Vec<_> = classes.filter_map(|class| program.implementation(class, method)).collect();
        seen.retain(|&each| has_statements(program, each));
        seen.sort_unstable();
        seen.dedup();
        seen
    }

    fn fate_in_local(&mut self, code: Code, var: VarId, tracked: Tracked) -> Fate {
        self.ask(Question::Var(code.file, var, tracked)) | Fate::ALIASED
    }

    fn fate_after_call(&mut self, code: Code, call: ExprId, inside: Fate, tracked: Tracked) -> Fate {
        match tracked {
            _ if inside.is_kept() || !inside.escapes() => inside,
            Tracked::Table(2..) => Fate::KEPT,
            _ => (inside - Fate::RETURNED) | self.fate(code, call, tracked),
        }
    }

    fn fate_in_virtual_call(
        &mut self,
        code: Code,
        call: ExprId,
        callee: &Callee,
        subject: Subject,
        tracked: Tracked,
    ) -> Fate {
        let class = code.receiver_class(call, callee);
        if subject == Subject::Receiver {
            return self.fate_as_receiver(class, callee.method, tracked);
        }
        match self.targets(class, callee.method) {
            Some(targets) => union(targets, |(method, class)| self.fate_in_method(method, class, subject, tracked)),
            None => Fate::KEPT,
        }
    }

    fn fate_as_receiver(&mut self, class: ClassId, method: MethodId, tracked: Tracked) -> Fate {
        let targets = match tracked {
            Tracked::Object(Some(exact)) => {
                self.sharing.program.implementation(exact, method).map(|method| vec![(method, exact)])
            }
            Tracked::Declared if returns_a_view(self.sharing.program, class, method) => return Fate::RETURNED,
            Tracked::Declared => Some(self.seen_targets(class, method).into_iter().map(|each| (each, class)).collect()),
            _ => self.targets(class, method),
        };
        let Some(targets) = targets else { return Fate::KEPT };
        union(targets, |(method, class)| self.fate_in_method(method, class, Subject::Receiver, tracked))
    }

    /// What `method` does with an operand when it runs on an object of `class`.
    fn fate_in_method(&mut self, method: MethodId, class: ClassId, subject: Subject, tracked: Tracked) -> Fate {
        let program = self.sharing.program;
        let is_constructor = program.method(method).name == CONSTRUCTOR;
        // An entry is true of one exact class, and a subclass may override what the method calls.
        let is_exact = match (subject, tracked) {
            (Subject::Receiver, Tracked::Object(Some(exact))) => exact == class,
            _ => program.method(method).modifiers.contains(Modifiers::STATIC) || program.has_no_subclass(class),
        };
        if let Some(entry) = library::model(program, class, method).filter(|_| is_exact) {
            return fate_in_library(entry, subject, tracked);
        }
        let fate = match (subject, program.method(method).body) {
            (Subject::Receiver, _) if is_constructor && is_plain_base(program, method.class) => Fate::empty(),
            (Subject::Receiver, _) if is_harmless(program, method) => Fate::empty(),
            (Subject::Receiver, Body::External) if tracked == Tracked::Declared => Fate::empty(),
            (Subject::Receiver, _) => self.ask(Question::Receiver(method, tracked)),
            (Subject::Argument(index), Body::Source(file, decl)) if has_statements(program, method) => {
                self.ask(Question::Var(file, program.unit(file)[decl].params[index], tracked))
            }
            (Subject::Argument(_), _) => Fate::KEPT,
        };
        if fate.is_kept() { fate } else { fate - Fate::ALIASED }
    }

    /// A call with no arguments that the language makes on the value of `expr`, and whose result it does not keep.
    fn fate_in_implicit_call(&mut self, code: Code, expr: ExprId, name: &str, tracked: Tracked) -> Fate {
        let program = code.program;
        if tracked.is_array() || code.typed.type_of(expr).dims > 0 {
            return Fate::empty();
        }
        let declaring = program.find_class("java.lang.Object");
        let method =
            declaring.and_then(|class| program.methods_of(class).find(|&each| program.method(each).name == name));
        match (code.typed.type_of(expr).class(), method) {
            (Some(class), Some(method)) => self.fate_as_receiver(class, method, tracked),
            _ => Fate::KEPT,
        }
    }

    /// The iterator of a `for` loop has no name, and those of the JDK's collections hand out only elements.
    fn fate_in_loop(&mut self, code: Code, iterable: ExprId, tracked: Tracked) -> Fate {
        let is_collection = |class| {
            let declared = code.program.class(class);
            declared.package == "java.util" && declared.origin == Origin::Jdk && !declared.simple_name.is_empty()
        };
        match tracked {
            Tracked::Object(exact) if code.typed.type_of(iterable).dims == 0 && !exact.is_some_and(is_collection) => {
                Fate::KEPT
            }
            _ => Fate::empty(),
        }
    }

    /// What the code under `root` does with its instance of `class`, named or implied.
    fn fate_of_this(&mut self, code: Code, class: ClassId, root: Node, tracked: Tracked) -> Fate {
        let mut fate = Fate::empty();
        code.walk(root, &mut |node| {
            let Node::Expr(expr) = node else { return !matches!(node, Node::Class(_)) };
            let is_lambda = matches!(code.unit[expr].kind, ExprKind::Lambda { .. });
            fate |= match this_in(code, class, expr) {
                _ if fate.is_kept() => Fate::KEPT,
                _ if is_lambda && code.contains(node, &mut |inner| this_in(code, class, inner).is_some()) => Fate::KEPT,
                Some(ThisUse::Value) => self.fate(code, expr, tracked),
                Some(ThisUse::Receiver) => {
                    let inside = self.fate_in_call(code, expr, Subject::Receiver, tracked);
                    self.fate_after_call(code, expr, inside, tracked)
                }
                Some(ThisUse::Captured) => Fate::KEPT,
                Some(ThisUse::Holder) | None => Fate::empty(),
            };
            !is_lambda && !fate.is_kept()
        });
        fate
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum ThisUse {
    Value,
    Receiver,
    /// Of a field named alone.
    Holder,
    /// By a new object of an inner class.
    Captured,
}

/// How the expression itself uses the instance of `class` that its code runs on.
pub(super) fn this_in(code: Code, class: ClassId, expr: ExprId) -> Option<ThisUse> {
    let program = code.program;
    let callees = || code.typed.callees(expr);
    let creates_inner = |callee: &Callee| {
        let created = program.class(callee.method.class);
        !created.modifiers.contains(Modifiers::STATIC)
            && created
                .outer
                .is_some_and(|outer| program.is_subclass(class, outer) || is_local(program, callee.method.class))
    };
    let captures = || (callees().is_empty() || callees().iter().any(creates_inner)).then_some(ThisUse::Captured);
    match &code.unit[expr].kind {
        ExprKind::Super(_) => Some(ThisUse::Value),
        ExprKind::This(_) => match code.typed.meaning(expr) {
            Meaning::This(of) if of != class => Some(ThisUse::Holder),
            _ => Some(ThisUse::Value),
        },
        ExprKind::Name(_) => matches!(code.typed.meaning(expr), Meaning::Field { of: Some(_), .. } | Meaning::Unknown)
            .then_some(ThisUse::Holder),
        ExprKind::Call(call) if call.target.is_none() => match callees() {
            all if all.is_empty() || all.iter().any(|callee| callee.of == Some(class)) => Some(ThisUse::Receiver),
            all => all.iter().any(|callee| callee.of.is_some()).then_some(ThisUse::Holder),
        },
        ExprKind::ConstructorCall { .. } => Some(ThisUse::Receiver),
        ExprKind::New(new) if new.body.is_some() => Some(ThisUse::Captured),
        ExprKind::New(new) if new.outer.is_none() => captures(),
        ExprKind::MethodRef { name, .. } if name == "new" => captures(),
        _ => None,
    }
}

/// Whether the class is declared in a block or an expression.
pub(super) fn is_local(program: &Program, class: ClassId) -> bool {
    matches!(program.class(class).origin, Origin::Source(file, decl)
        if matches!(program.unit(file)[decl].parent, Some(Node::Stmt(_) | Node::Expr(_))))
}

fn fate_in_library(entry: &Entry, subject: Subject, tracked: Tracked) -> Fate {
    // A method that calls methods of its arguments may pass them its other arguments.
    let calls_back = !entry.exact.is_empty() || (subject != Subject::Receiver && !entry.plain.is_empty());
    if entry.behaviour != Behaviour::Plain
        || calls_back
        || entry.keeps.contains(&subject)
        || matches!(tracked, Tracked::Table(2..))
    {
        return Fate::KEPT;
    }
    let is_written =
        |target: &Target| matches!(*target, Target::Instance(it) | Target::Elements(it, ..) if it == subject);
    let mut fate = Fate::empty();
    fate.set(Fate::WRITTEN, matches!(tracked, Tracked::Table(_)) && entry.writes.iter().any(is_written));
    fate.set(Fate::RETURNED, matches!(entry.returns, Returns::Subject(it) if it == subject));
    fate
}

/// Whether the result of a method of the JDK is likely to refer to its receiver, as an iterator or a builder does.
fn returns_a_view(program: &Program, receiver: ClassId, method: MethodId) -> bool {
    let is_view = |result| {
        program.class(result).kind == ClassKind::Interface
            || (result == receiver && !library::is_immutable(program, result))
    };
    program.class(method.class).origin == Origin::Jdk && program.method(method).result.class().is_some_and(is_view)
}

/// Classes whose constructor does nothing with the new object.
fn is_plain_base(program: &Program, class: ClassId) -> bool {
    ["java.lang.Object", "java.lang.Record", "java.lang.Number"].iter().any(|name| program.is_jdk_class(class, name))
}

fn has_plain_superclass(program: &Program, class: ClassId) -> bool {
    program.class(class).superclass.is_some_and(|superclass| is_plain_base(program, superclass))
}

/// `Object`'s methods that call nothing that could be overridden.
fn is_harmless(program: &Program, method: MethodId) -> bool {
    program.is_jdk_class(method.class, "java.lang.Object")
        && ["getClass", "hashCode", "equals"].contains(&program.method(method).name.as_str())
}

/// Stops at the first item that is kept.
fn union<T>(items: impl IntoIterator<Item = T>, mut fate_of: impl FnMut(T) -> Fate) -> Fate {
    let mut fate = Fate::empty();
    for item in items {
        fate |= fate_of(item);
        if fate.is_kept() {
            break;
        }
    }
    fate
}
