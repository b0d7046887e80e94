//! The entries of lambdas and method references, which stay as they are written.
//!
//! A lambda's class tells its host, its interface, and how many values it captures. The host's summary lists every
//! lambda that could have made such a class, and the run-time support takes all that fit. So the list must be complete,
//! and a lambda whose interface or captures are in doubt is listed as fitting any.

use super::asked::Asked;
use super::tags;
use crate::arith::path::Root;
use crate::effects::Effects;
use crate::effects::exported::format::{Clause, Entry};
use crate::effects::exported::with_casts;
use crate::effects::exported::words::{class_word, method_word, type_word};
use crate::flow::constants::{may_be_constant, may_be_constant_variable};
use crate::flow::view::View;
use crate::resolve::{ClassId, Meaning, MethodId, Program, Type};
use crate::source::FileId;
use crate::syntax::{Annotated, BinaryOp, ExprId, ExprKind, FieldIx, MethodKind, Modifiers, Node, StmtKind, TypeKind};

const EVERY: &str = "*";

/// A lambda or method reference that a guard might meet.
pub struct Lambda {
    pub expr: ExprId,
    pub host: ClassId,
    /// The word of its interface, if that is known.
    interface: Option<String>,
    /// How many primitive values and references it captures, if that is certain.
    counts: Option<[usize; 2]>,
    /// By the word of each method that is asked about. Empty if it may do anything.
    pub effects: Vec<(String, Vec<Clause>)>,
}

/// `None` where a tagged lambda does not resolve, as when the run-time support is not among the sources.
pub fn in_file(effects: &Effects, view: View, asked: &Asked) -> Option<Vec<Lambda>> {
    let (program, mut lambdas) = (effects.program, Vec::new());
    for (expr, each) in view.unit.exprs.iter() {
        if !matches!(each.kind, ExprKind::Lambda { .. } | ExprKind::MethodRef { .. }) || each.parent.is_none() {
            continue;
        }
        let (interface, is_tagged) = (interface(program, view, expr), tags::around(view, expr).is_some());
        let methods = interface.map(|interface| implemented(program, asked, interface));
        if is_tagged && view.typed.type_of(expr).class().is_none() {
            return None;
        }
        if is_tagged
            || methods.as_ref().map_or_else(|| !is_generated(effects, view, expr), |methods| !methods.is_empty())
        {
            lambdas.push(Lambda::of(effects, view, asked, expr, interface, &methods.unwrap_or_default()));
        }
    }
    Some(lambdas)
}

/// The entries for the lambdas of one host: those that are understood, and all that could be taken for one of them.
pub fn entries(lambdas: &[Lambda], host: ClassId) -> Vec<Entry> {
    let is_useful =
        |lambda: &Lambda| !lambda.effects.is_empty() && !lambda.lookalikes(lambdas).any(|it| it.effects.is_empty());
    let own = lambdas.iter().filter(|lambda| lambda.host == host);
    let listed = own.filter(|lambda| lambda.lookalikes(lambdas).any(|it| is_useful(it) || it.is_vague()));
    let entries: Vec<Entry> = listed.flat_map(Lambda::entries).collect();
    if entries.iter().all(|entry| entry.clauses == [Clause::Unknown]) { Vec::new() } else { entries }
}

impl Lambda {
    /// The lambdas whose classes may look like this one's, itself included.
    pub fn lookalikes<'l>(&'l self, lambdas: &'l [Lambda]) -> impl Iterator<Item = &'l Lambda> {
        lambdas.iter().filter(|other| {
            other.host == self.host
                && self.interface.as_ref().zip(other.interface.as_ref()).is_none_or(|(a, b)| a == b)
                && self.counts.zip(other.counts).is_none_or(|(a, b)| a == b)
        })
    }

    fn of(
        effects: &Effects,
        view: View,
        asked: &Asked,
        expr: ExprId,
        interface: Option<ClassId>,
        methods: &[MethodId],
    ) -> Lambda {
        let program = effects.program;
        let host = view.enclosing_class(Node::Expr(expr));
        let captured = captures(effects, view, expr, host);
        let references: Vec<(Root, Type)> =
            captured.iter().flatten().copied().filter(|it| it.1.primitive().is_none()).collect();
        let is_reference = matches!(view.unit[expr].kind, ExprKind::MethodRef { .. });
        let roots = |root: Root| match references.iter().find(|it| it.0 == root) {
            _ if is_reference && references.len() == 1 && !matches!(root, Root::Outer(_)) => {
                vec![vec!["^*:0:1".to_owned()]]
            }
            Some(&(_, ty)) => capture_steps(program, &references, ty),
            None => Vec::new(),
        };
        // Through a lookup, the host could make classes for lambdas that no expression shows.
        let is_honest = !view.source.text.contains("MethodHandles");
        let clauses = (is_honest && !methods.is_empty())
            .then(|| effects.exported(&mut effects.of_lambda(view.file, expr), &roots))
            .flatten();
        let own = interface.and_then(|interface| program.functional_method(interface));
        let of_method = |&method: &MethodId| {
            let has_casts = own.is_none_or(|own| program.method(own).params != program.method(method).params);
            let entry =
                Entry { head: vec![method_word(program, method)], clauses: with_casts(clauses.clone()?, has_casts) };
            asked.could_accept(&entry).then(|| (entry.head[0].clone(), entry.clauses))
        };
        Lambda {
            expr,
            host,
            interface: interface.map(|interface| class_word(program, interface)),
            counts: captured.map(|all| [all.len() - references.len(), references.len()]),
            effects: methods.iter().map(of_method).collect::<Option<_>>().unwrap_or_default(),
        }
    }

    /// It is understood, and is listed as fitting classes that are not its own.
    fn is_vague(&self) -> bool {
        self.counts.is_none() && !self.effects.is_empty()
    }

    fn entries(&self) -> Vec<Entry> {
        let counts =
            self.counts.map_or([EVERY.to_owned(), EVERY.to_owned()], |counts| counts.map(|count| count.to_string()));
        let entry = |method: &str, clauses: &[Clause]| {
            let head = ["lambda", self.interface.as_deref().unwrap_or(EVERY), &counts[0], &counts[1], method];
            Entry { head: head.map(str::to_owned).to_vec(), clauses: clauses.to_vec() }
        };
        match self.effects.is_empty() {
            true => vec![entry(EVERY, &[Clause::Unknown])],
            false => self.effects.iter().map(|(method, clauses)| entry(method, clauses)).collect(),
        }
    }
}

/// The one interface that it implements, beside `Serializable`.
fn interface(program: &Program, view: View, lambda: ExprId) -> Option<ClassId> {
    let unit = view.unit;
    let interface = view.typed.type_of(lambda).class().filter(|&class| program.functional_method(class).is_some())?;
    let is_harmless = |&part: &_| {
        let class = view.typed.type_ref(part).class();
        class.is_some_and(|class| class == interface || program.is_jdk_class(class, "java.io.Serializable"))
    };
    let is_parenthesis =
        |node: &Node| matches!(*node, Node::Expr(it) if matches!(unit[it].kind, ExprKind::Parenthesised(_)));
    match unit.ancestors(Node::Expr(lambda)).find(|node| !is_parenthesis(node)) {
        Some(Node::Expr(parent)) => match &unit[parent].kind {
            ExprKind::Cast { ty, .. } => match &unit[*ty].kind {
                TypeKind::Intersection(parts) if !parts.iter().all(is_harmless) => None,
                _ => Some(interface),
            },
            _ => Some(interface),
        },
        _ => Some(interface),
    }
}

/// The methods that are asked about and that a lambda of the interface implements.
fn implemented(program: &Program, asked: &Asked, interface: ClassId) -> Vec<MethodId> {
    let Some(own) = program.functional_method(interface) else { return Vec::new() };
    let mut methods = asked.methods_of(program, interface);
    methods.retain(|method| *method == own || program.overridden(own).contains(method));
    methods
}

/// Plait's own lambdas implement the run-time support's interfaces, which need not resolve.
fn is_generated(effects: &Effects, view: View, lambda: ExprId) -> bool {
    let marks = effects.marks(view.file);
    view.unit.ancestors(Node::Expr(lambda)).any(|node| match node {
        Node::Stmt(stmt) => marks.is_generated(Annotated::Stmt(stmt)),
        Node::Method(method) => marks.is_generated(Annotated::Method(method)),
        _ => false,
    })
}

/// Captures of one type cannot be told apart, so each stands for them all.
fn capture_steps(program: &Program, references: &[(Root, Type)], ty: Type) -> Vec<Vec<String>> {
    let word = if references.len() == 1 { EVERY.to_owned() } else { type_word(program, ty) };
    let count = references.iter().filter(|other| word == EVERY || type_word(program, other.1) == word).count();
    (0..count).map(|position| vec![format!("^{word}:{position}:{count}")]).collect()
}

/// What the lambda's object holds. `None` where compilers may differ.
fn captures(effects: &Effects, view: View, lambda: ExprId, host: ClassId) -> Option<Vec<(Root, Type)>> {
    let (program, unit) = (effects.program, view.unit);
    if let ExprKind::MethodRef { target, name } = unit[lambda].kind {
        let is_name = matches!(unit[target].kind, ExprKind::Name(_) | ExprKind::Field { .. } | ExprKind::Type(_));
        return match view.typed.meaning(target) {
            _ if name == "new" => needs_nothing_to_create(program, view, lambda).then(Vec::new),
            Meaning::Type(_) if is_name => Some(Vec::new()),
            Meaning::Unknown | Meaning::Package if is_name => None,
            _ => Some(vec![(Root::This, view.typed.type_of(target))]),
        };
    }
    let member = unit.ancestors(Node::Expr(lambda)).take_while(|node| !matches!(node, Node::Class(_))).last()?;
    let is_in_method = matches!(member, Node::Method(method) if unit[method].kind == MethodKind::Method);
    let (mut found, mut is_certain) = (Vec::new(), true);
    // A rewrite inside the lambda names nothing that its fallback does not.
    effects.marks(view.file).walk_original(unit, Node::Expr(lambda), &mut |node| {
        is_certain &= !may_capture_unseen(program, view, node);
        let Node::Expr(expr) = node else { return true };
        if let Some(class) = instance_used(view, expr) {
            is_certain &= class == host || is_in_method;
            found.push((Root::This, Type::of_class(host)));
        } else if let Some(var) = view.local(expr).filter(|&var| !view.is_declared_in(var, unit[lambda].span)) {
            is_certain &= view.is_declared_in(var, unit.span(member)) && view.typed.var_type(var) != Type::UNKNOWN;
            is_certain &= view.typed.constant(expr).is_some() || !may_be_constant_variable(view, var);
            found.extend(view.typed.constant(expr).is_none().then(|| (Root::Local(var), view.typed.var_type(var))));
        }
        true
    });
    found.sort();
    found.dedup();
    is_certain.then_some(found)
}

/// The class whose instance the expression uses without naming a variable.
fn instance_used(view: View, expr: ExprId) -> Option<ClassId> {
    match (&view.unit[expr].kind, view.typed.meaning(expr)) {
        (ExprKind::Call(_), _) => view.typed.callees(expr).iter().find_map(|callee| callee.of),
        (_, Meaning::This(class) | Meaning::Field { of: Some(class), .. }) => Some(class),
        _ => None,
    }
}

/// Whether a compiler might capture more for the node than its names show, or drop some of them as dead code.
fn may_capture_unseen(program: &Program, view: View, node: Node) -> bool {
    let (unit, is_constant) = (view.unit, |expr: &ExprId| may_be_constant(view, *expr));
    let is_folded = |expr: ExprId| match view.typed.meaning(expr) {
        Meaning::Field { field, .. } => {
            let info = program.field(field);
            let is_literal = |(file, decl): (FileId, FieldIx)| {
                let init = program.unit(file)[decl].init;
                init.is_some_and(|init| may_be_constant(View::of(program, file), init))
            };
            info.modifiers.contains(Modifiers::STATIC)
                || (info.modifiers.contains(Modifiers::FINAL)
                    && (program.field_constant(field).is_some() || info.decl.is_some_and(is_literal)))
        }
        _ => false,
    };
    let names_type = |expr: ExprId| matches!(view.typed.meaning(expr), Meaning::Type(_) | Meaning::Package);
    match node {
        Node::Stmt(stmt) => match &unit[stmt].kind {
            StmtKind::If { condition, .. }
            | StmtKind::While { condition, .. }
            | StmtKind::DoWhile { condition, .. }
            | StmtKind::For { condition: Some(condition), .. } => is_constant(condition),
            kind => matches!(kind, StmtKind::Assert { .. }),
        },
        Node::Expr(expr) => match &unit[expr].kind {
            ExprKind::Conditional { condition, .. } => is_constant(condition),
            ExprKind::Binary { op: BinaryOp::And | BinaryOp::Or, left, right } => {
                is_constant(left) || is_constant(right)
            }
            ExprKind::New(_) => !needs_nothing_to_create(program, view, expr),
            ExprKind::MethodRef { name, .. } => *name == "new" && !needs_nothing_to_create(program, view, expr),
            ExprKind::Call(call) => call.target.is_none() && view.typed.callees(expr).len() != 1,
            ExprKind::Field { target, .. } => !names_type(*target) && is_folded(expr),
            ExprKind::Name(_) => {
                view.typed.meaning(expr) == Meaning::Unknown || (instance_used(view, expr).is_some() && is_folded(expr))
            }
            _ => false,
        },
        _ => true,
    }
}

/// Whether the class that is created has no enclosing instance and no captured variables.
fn needs_nothing_to_create(program: &Program, view: View, creation: ExprId) -> bool {
    let [callee] = view.typed.callees(creation) else { return false };
    let class = program.class(callee.method.class);
    class.outer.is_none() || class.modifiers.contains(Modifiers::STATIC)
}
