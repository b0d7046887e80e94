//! Whether a value is the only reference to its object.
//!
//! An object is fresh when it is created, and stays so while each local, parameter and result passes it on once.
//! So that unshared fields form no cycle, an object may only be given to a holder that cannot lie inside it.

use super::code::{CONSTRUCTOR, Code, has_statements};
use super::fate::{Fate, Tracked, is_local};
use super::sinks::Sink;
use super::solver::{Query, Question};
use crate::flow::graph::Event;
use crate::library::{self, Returns, Subject};
use crate::resolve::{Base, Body, Callee, ClassId, Dispatch, Meaning, MethodId, Origin, Program, Type};
use crate::source::Span;
use crate::syntax::{ExprId, ExprKind, Literal, Modifiers, Node, StmtKind, VarId};
use rustc_hash::FxHashSet;
use std::cell::LazyCell;

/// Each region that mentions a local asks about all of its uses, so one with more than this is taken to escape.
const MAX_CONFINED_USES: usize = 256;

/// How a local gives its object up.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Hop {
    /// To its final holder, from which the local may go on borrowing it.
    Last,
    /// To another local or to a callee. The local is not used again, and has no aliases.
    Onward,
}

impl Query<'_> {
    /// Whether the value is null or the only reference to its object.
    pub fn is_fresh(&mut self, code: Code, value: ExprId, hop: Hop) -> bool {
        code.choices(value).into_iter().all(|choice| match code.unit[choice].kind {
            ExprKind::Literal(Literal::Null) | ExprKind::NewArray { .. } | ExprKind::ArrayInit(_) => true,
            ExprKind::New(_) => self.creates_fresh(code, choice),
            ExprKind::Call(_) => {
                let callees = code.typed.callees(choice);
                !callees.is_empty() && callees.iter().all(|callee| self.calls_fresh(code, choice, callee))
            }
            _ => code.local(choice).is_some() && self.ask(Question::Sole(code.file, choice, hop)).is_empty(),
        })
    }

    /// Whether `value` is fresh and may be given to the object of `holder`, which is `None` for `this`.
    pub fn is_fresh_for(&mut self, code: Code, holder: Option<ExprId>, value: ExprId, hop: Hop) -> bool {
        let may_hold_links = |ty: Type| ty.dims == 0 && ty.primitive().is_none();
        let mut is_linkable_local = |expr| code.local(expr).is_some() && may_hold_links(code.typed.type_of(expr));
        let holder = holder.map(|holder| code.unit.bare(holder)).filter(|&holder| !is_older(code, holder));
        match holder {
            Some(holder)
                if may_hold_links(code.typed.type_of(value))
                    && code.contains(Node::Expr(value), &mut is_linkable_local) =>
            {
                let Some(var) = code.local(holder) else { return false };
                only_value(code, var).is_some_and(|made| self.is_fresh(code, made, Hop::Onward))
                    && !code.contains(Node::Expr(value), &mut |expr| code.local(expr) == Some(var))
                    && self.is_fresh(code, value, Hop::Onward)
            }
            _ => self.is_fresh(code, value, hop),
        }
    }

    pub fn returns_fresh(&mut self, method: MethodId) -> bool {
        let program = self.sharing.program;
        match program.method(method).body {
            Body::Source(file, decl) if has_statements(program, method) => {
                let code = self.sharing.code(file);
                code.results(Node::Method(decl)).into_iter().all(|result| self.is_fresh(code, result, Hop::Last))
            }
            Body::EnumValues => true,
            _ => self.sharing.written.is_unique(method, None),
        }
    }

    /// Whether this use of a local takes the only reference: the local holds only fresh objects, and no other use that
    /// can see the same one lets it escape.
    pub fn is_sole(&mut self, code: Code, name: ExprId, hop: Hop) -> bool {
        let (Some(var), frame) = (code.local(name), code.frame_of(name)) else { return false };
        if code.frame_of_var(var) != Some(frame) || !self.holds_only_fresh(code, var) {
            return false;
        }
        let order = self.sharing.order(code, frame);
        let is_redefined = |event| code.defines(event, var);
        let later = code.uses_among(order.after(Event::Expr(name), &is_redefined), var);
        if later.contains(&name) || (hop == Hop::Onward && !later.is_empty()) {
            return false;
        }
        let earlier = code.uses_among(order.before(Event::Expr(name), &is_redefined), var);
        let forbidden = if hop == Hop::Onward { Fate::RETURNED | Fate::ALIASED } else { Fate::RETURNED };
        let tracked = track(code, &[name], code.typed.var_type(var));
        earlier.into_iter().chain(later).all(|other| !self.fate_of_use(code, var, other, tracked).intersects(forbidden))
    }

    /// Whether every call that Plait sees passes a fresh object, and every other is impossible or trusted to.
    pub fn is_handed_over(&mut self, method: MethodId, index: usize) -> bool {
        let (sharing, program) = (self.sharing, self.sharing.program);
        let (declared, Origin::Source(home, _)) = (program.method(method), program.class(method.class).origin) else {
            return false;
        };
        let is_hidden = declared.modifiers.contains(Modifiers::PRIVATE) || is_hidden_class(program, method.class);
        let files = match declared.name == CONSTRUCTOR && is_hidden {
            true => &[home],
            false if declared.name == CONSTRUCTOR && program.is_closed_world() => {
                sharing.files_mentioning(declared.name)
            }
            false if sharing.written.is_unique(method, Some(index)) => sharing.files_mentioning(declared.name),
            false => return false,
        };
        let is_anonymous = |class| program.class(class).simple_name.is_empty();
        if declared.name == CONSTRUCTOR && program.source_subclasses(method.class).into_iter().any(is_anonymous) {
            return false;
        }
        let overridden = program.overridden(method);
        let may_run = |callee: &&Callee| callee.method == method || overridden.contains(&callee.method);
        files.iter().map(|&file| sharing.code(file)).all(|code| {
            code.mentions.of_name(declared.name).iter().all(|&call| match code.typed.callees(call) {
                [] => !may_name(code, call, method),
                callees => callees.iter().filter(may_run).all(|callee| self.passes_fresh(code, call, callee, index)),
            })
        })
    }

    pub fn is_confined(&mut self, code: Code, var: VarId, region: Span) -> bool {
        if code.uses(var).nth(MAX_CONFINED_USES).is_some() {
            return false;
        }
        let (Some(made), Some(frame)) = (only_value(code, var), code.frame_of_var(var)) else { return false };
        // An object that was handed over inside the region had another name earlier in it.
        let is_handed_over = region.contains(code.unit[made].span) && self.may_take_from_local(code, made);
        if is_handed_over || !self.is_fresh(code, made, Hop::Onward) {
            return false;
        }
        let tracked = track(code, &[made], code.typed.var_type(var));
        let is_in_region = |event| matches!(event, Event::Expr(expr) if region.contains(code.unit[expr].span));
        let frame_of_region = LazyCell::new(|| region_frame(code, frame, region));
        code.uses(var).all(|name| {
            let fate = self.fate_of_use(code, var, name, tracked);
            let is_redeclared = |event| event == Event::Declared(var);
            (fate.is_empty() && !self.is_passed_on(code, name, tracked))
                || (!is_in_region(Event::Expr(name))
                    && *frame_of_region == frame
                    && (fate.is_empty() || {
                        let later = self.sharing.order(code, frame).after(Event::Expr(name), &is_redeclared);
                        !later.into_iter().any(is_in_region)
                    }))
        })
    }

    /// Whether a fresh value may be an object that a local held before: directly, or through a unique parameter.
    fn may_take_from_local(&self, code: Code, value: ExprId) -> bool {
        let takes_over = |callee: &Callee| {
            let mut positions = 0..code.program.method(callee.method).params.len();
            positions.any(|position| self.sharing.written.is_unique(callee.method, Some(position)))
        };
        let is_older = |choice| code.local(choice).is_some() || code.typed.callees(choice).iter().any(takes_over);
        code.choices(value).into_iter().any(is_older)
    }

    /// Whether another expression has the value of `name`: a conditional, or a call that returns its operand.
    fn is_passed_on(&mut self, code: Code, name: ExprId, tracked: Tracked) -> bool {
        let mut around = code.unit.ancestors(Node::Expr(name)).map(|node| match node {
            Node::Expr(expr) => Ok(&code.unit[expr].kind),
            other => Err(other),
        });
        match around.find(|kind| !matches!(kind, Ok(ExprKind::Parenthesised(_) | ExprKind::Cast { .. }))) {
            Some(Ok(ExprKind::Conditional { .. })) => return true,
            Some(Err(Node::Stmt(stmt))) if matches!(code.unit[stmt].kind, StmtKind::Yield(_)) => return true,
            _ => {}
        }
        matches!(code.sink(name), Sink::Operand { call, subject }
            if self.fate_in_call(code, call, subject, tracked).escapes() && !is_discarded(code, call))
    }

    fn creates_fresh(&mut self, code: Code, new: ExprId) -> bool {
        let created = code.typed.callees(new).first().map(|callee| callee.method.class);
        self.fate_in_call(code, new, Subject::Receiver, Tracked::Object(created)).is_empty()
    }

    fn calls_fresh(&mut self, code: Code, call: ExprId, callee: &Callee) -> bool {
        let program = code.program;
        if code.target(call).is_some_and(|target| code.typed.type_of(target).dims > 0) {
            return program.method(callee.method).name == "clone";
        }
        let class = code.receiver_class(call, callee);
        let targets = match callee.dispatch {
            Dispatch::Virtual => self.targets(class, callee.method).or_else(|| {
                let seen = || self.seen_targets(class, callee.method).into_iter().map(|each| (each, class)).collect();
                self.sharing.written.is_unique(callee.method, None).then(seen)
            }),
            _ => Some(vec![(callee.method, class)]),
        };
        let is_exact = |class| callee.dispatch == Dispatch::Static || program.has_no_subclass(class);
        targets.is_some_and(|targets| {
            targets.into_iter().all(|(method, class)| match library::lookup(program, class, method) {
                Some(entry) if is_exact(class) => matches!(entry.returns, Returns::Fresh(_)),
                _ => self.ask(Question::Result(method)).is_empty(),
            })
        })
    }

    fn holds_only_fresh(&mut self, code: Code, var: VarId) -> bool {
        let starts_fresh = match code.as_param(var) {
            Some((method, index)) => self.ask(Question::HandedOver(method, index)).is_empty(),
            None => {
                is_plain_local(code, var)
                    && code.unit[var].init.is_none_or(|init| self.is_fresh(code, init, Hop::Onward))
            }
        };
        starts_fresh
            && code.uses(var).filter_map(|name| code.assignment_to(name)).all(|assignment| {
                code.sink(assignment) == Sink::Inspected
                    && code.assigned_value(assignment).is_some_and(|value| self.is_fresh(code, value, Hop::Onward))
            })
    }

    fn passes_fresh(&mut self, code: Code, call: ExprId, callee: &Callee, index: usize) -> bool {
        let Some(&argument) = code.args(call).get(index) else { return false };
        // An operand before it is still in use when the call begins.
        let earlier = code.target(call).into_iter().chain(code.args(call)[..index].iter().copied());
        let given: Vec<_> = code.choices(argument).into_iter().filter_map(|choice| code.local(choice)).collect();
        let mut is_given = |expr| code.local(expr).is_some_and(|var| given.contains(&var));
        let mut references = earlier.filter(|&operand| code.typed.type_of(operand).primitive().is_none());
        !code.is_packed(callee, Subject::Argument(index))
            && !references.any(|operand| code.contains(Node::Expr(operand), &mut is_given))
            && self.is_fresh_for(code, code.target(call), argument, Hop::Onward)
    }
}

/// How to follow an object of this type that one of `values` made.
pub(super) fn track(code: Code, values: &[ExprId], ty: Type) -> Tracked {
    if ty.dims > 0 {
        return Tracked::Array;
    }
    let (mut work, mut seen, mut classes) = (values.to_vec(), FxHashSet::default(), FxHashSet::default());
    while let Some(value) = work.pop() {
        for choice in code.choices(value) {
            match (&code.unit[choice].kind, code.local(choice)) {
                (ExprKind::Literal(Literal::Null), _) => {}
                (_, Some(var)) if !seen.insert(var) => {}
                (_, Some(var)) if only_value(code, var).is_some() => work.extend(code.unit[var].init),
                (ExprKind::New(_), _) => {
                    classes.insert(code.typed.callees(choice).first().map(|callee| callee.method.class));
                }
                _ => {
                    classes.insert(ty.class().filter(|&class| code.program.has_no_subclass(class)));
                }
            }
        }
    }
    Tracked::Object(classes.iter().next().copied().flatten().filter(|_| classes.len() == 1))
}

/// Whether only its own file can name the class or inherit from it.
pub(super) fn is_hidden_class(program: &Program, class: ClassId) -> bool {
    let is_hidden = |class| program.class(class).modifiers.contains(Modifiers::PRIVATE) || is_local(program, class);
    is_hidden(class) && program.source_subclasses(class).into_iter().all(is_hidden)
}

/// The initialiser of a local that is never assigned.
pub(super) fn only_value(code: Code, var: VarId) -> Option<ExprId> {
    let is_constant = is_plain_local(code, var) && code.uses(var).all(|name| code.assignment_to(name).is_none());
    code.unit[var].init.filter(|_| is_constant)
}

pub(super) fn is_plain_local(code: Code, var: VarId) -> bool {
    matches!(code.unit[var].parent, Some(Node::Stmt(stmt)) if matches!(code.unit[stmt].kind, StmtKind::Local(_)))
}

/// Whether the call is a statement, or a link in one that chains library calls, whose entries follow the receiver.
fn is_discarded(code: Code, call: ExprId) -> bool {
    let is_library =
        |call| code.typed.callees(call).iter().all(|it| code.program.method(it.method).body == Body::External);
    is_statement(code, call)
        || matches!(code.sink(call), Sink::Operand { call: next, subject: Subject::Receiver }
            if is_library(call) && is_library(next) && is_discarded(code, next))
}

fn is_statement(code: Code, expr: ExprId) -> bool {
    matches!(code.unit[expr].parent, Some(Node::Stmt(stmt)) if matches!(code.unit[stmt].kind, StmtKind::Expr(_)))
}

/// The innermost frame inside `outer` that holds all of `region`.
fn region_frame(code: Code, outer: Node, region: Span) -> Node {
    let mut innermost = outer;
    code.unit.walk(outer, &mut |node| {
        let span = code.unit.span(node);
        let holds = span.contains(region) && span != region;
        if holds {
            innermost = node;
        }
        holds
    });
    code.frame(innermost)
}

/// Whether the expression is a path of fields from `this` or from a class, and so no part of a fresh object.
fn is_older(code: Code, expr: ExprId) -> bool {
    match (&code.unit[expr].kind, code.typed.meaning(expr)) {
        (ExprKind::Field { target, .. }, Meaning::Field { .. }) => is_older(code, code.unit.bare(*target)),
        (_, meaning) => matches!(meaning, Meaning::This(_) | Meaning::Field { .. } | Meaning::Type(_)),
    }
}

/// Whether an expression that has the method's name, but no callee, may yet be a call of it.
fn may_name(code: Code, expr: ExprId, method: MethodId) -> bool {
    match code.unit[expr].kind {
        ExprKind::Name(_) | ExprKind::Field { .. } => false,
        ExprKind::New(_) => match code.typed.type_of(expr).base {
            Base::Class(class) => code.program.is_subclass(class, method.class),
            _ => false,
        },
        _ => true,
    }
}
