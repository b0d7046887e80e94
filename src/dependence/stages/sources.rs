//! What a loop takes values from by changing it: an iterator, or a generator. The head has a *twin* of each, so that it can
//! run ahead unseen.

use super::outline::Outline;
use crate::arith::path::{Path, Root};
use crate::effects::summary::Access;
use crate::effects::{Piece, Speculation};
use crate::flow::update::is_repeatable;
use crate::flow::view::View;
use crate::guard::Guard;
use crate::guard::copying::can_declare;
use crate::resolve::{FieldId, Meaning, Type};
use crate::source::Span;
use crate::syntax::{Call, ExprId, ExprKind, Modifiers, Node, StmtKind, VarId};

/// The most simple operations that making a twin may take.
const MAX_CREATION: i128 = 50_000;

#[derive(Default)]
pub struct Sources {
    pub walk: Option<Walk>,
    pub generators: Vec<Generator>,
    /// `getKey()` and `getValue()` on the element, where the loop walks the entries of a map.
    pub entry_reads: Vec<ExprId>,
}

pub enum Walk {
    Each {
        var: VarId,
        iterable: ExprId,
    },
    Iterator {
        var: VarId,
        /// What it came from, and the map of which that is a view.
        source: ExprId,
        map: Option<ExprId>,
        tests: Vec<ExprId>,
        nexts: Vec<ExprId>,
    },
}

pub struct Generator {
    pub holder: Holder,
    /// The expressions that name it in the loop.
    pub mentions: Vec<ExprId>,
    /// The calls that change it.
    pub draws: Vec<ExprId>,
    /// The `new` that makes its like. Without one it is a `Random`, whose state can be copied.
    pub creation: Option<ExprId>,
    /// Under which the draws change nothing else.
    pub guard: Guard,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Holder {
    Local(VarId),
    Field(FieldId),
}

impl Sources {
    pub fn of(outline: &Outline) -> Sources {
        let (view, stmt) = (outline.view, outline.shape.stmt);
        let walk = match view.unit[stmt].kind {
            StmtKind::ForEach { var, iterable, .. } => Some(Walk::Each { var, iterable }),
            _ => iterator(outline),
        };
        let entry_reads = walk.as_ref().map_or_else(Vec::new, |walk| entry_reads(outline, walk));
        Sources { walk, generators: generators(outline), entry_reads }
    }

    /// All that only the head and the caller may evaluate.
    pub fn exprs(&self) -> impl Iterator<Item = ExprId> {
        let tests = match &self.walk {
            Some(Walk::Iterator { tests, .. }) => tests.as_slice(),
            _ => &[],
        };
        self.changing().chain(tests.iter().chain(&self.entry_reads).copied())
    }

    /// Those of them that give another value each time.
    pub fn changing(&self) -> impl Iterator<Item = ExprId> {
        let nexts = match &self.walk {
            Some(Walk::Iterator { nexts, .. }) => nexts.as_slice(),
            _ => &[],
        };
        self.generators.iter().flat_map(|generator| &generator.draws).chain(nexts).copied()
    }

    pub fn within(&self, view: View, span: Span) -> Vec<ExprId> {
        let mut found: Vec<ExprId> = self.exprs().filter(|&expr| span.contains(view.unit[expr].span)).collect();
        found.sort_by_key(|&expr| view.unit[expr].span.start);
        found
    }
}

/// The call that has this expression as its receiver.
fn call_on<'p>(view: View<'p>, receiver: ExprId) -> Option<(ExprId, &'p Call)> {
    let Node::Expr(parent) = view.unit[receiver].parent? else { return None };
    let ExprKind::Call(call) = &view.unit[parent].kind else { return None };
    (call.target == Some(receiver)).then_some((parent, call))
}

fn is_jdk(view: View, ty: Type, name: &str) -> bool {
    ty.class().is_some_and(|class| view.program.is_jdk_class(class, name))
}

/// Whether the expression names a local that keeps its value, or a field of an object or class around it.
pub fn is_name(view: View, expr: ExprId) -> bool {
    let is_own = match view.unit[expr].kind {
        ExprKind::Name(_) => true,
        ExprKind::Field { target, .. } => matches!(view.unit[target].kind, ExprKind::This(None)),
        _ => false,
    };
    is_own
        && match view.typed.meaning(expr) {
            Meaning::Local(_) => true,
            Meaning::Field { field, .. } => {
                let modifiers = view.program.field(field).modifiers;
                !modifiers.contains(Modifiers::VOLATILE)
                    && (!modifiers.contains(Modifiers::STATIC) || field.class == view.enclosing_class(Node::Expr(expr)))
            }
            _ => false,
        }
}

/// The map in `map.entrySet()`, `map.keySet()` or `map.values()`.
pub fn viewed_map(view: View, expr: ExprId) -> Option<ExprId> {
    let ExprKind::Call(call) = &view.unit[expr].kind else { return None };
    let is_view = matches!(call.name.as_str(), "entrySet" | "keySet" | "values") && call.args.is_empty();
    call.target.filter(|&map| is_view && is_name(view, map))
}

/// Whether the local keeps its first value, and nothing uses that before each run of the loop.
fn is_unused_so_far(outline: &Outline, var: VarId) -> bool {
    let (view, stmt) = (outline.view, outline.shape.stmt);
    let mut around = view
        .unit
        .ancestors(Node::Stmt(stmt))
        .filter(|&node| view.is_loop(node) || view.is_lambda(node) || matches!(node, Node::Class(_)));
    !view.is_reassigned(var)
        && !view.is_declared_in(var, view.unit[outline.shape.body].span)
        && view.uses_in(var, Span::new(0, view.unit[stmt].span.start)).is_empty()
        && around.next().is_none_or(|outer| view.is_declared_in(var, view.unit.span(outer)))
}

/// Whether a copy of the expression means the same in the loop, as no local can hide a field or class that it names.
fn can_move_in(outline: &Outline, expr: ExprId) -> bool {
    let (view, mut locals) = (outline.view, Vec::new());
    view.unit.walk(view.member(Node::Expr(expr)), &mut |node| {
        view.unit.declared_vars(node, &mut |var| locals.push(view.unit[var].name));
        true
    });
    !view.holds(Node::Expr(expr), |node| {
        matches!(node, Node::Expr(it) if view.local(it).is_none()
            && matches!(view.unit[it].kind, ExprKind::Name(name) if locals.contains(&name)))
    })
}

fn iterator(outline: &Outline) -> Option<Walk> {
    let (view, shape) = (outline.view, &outline.shape);
    let mentions = view.outer_mentions(Node::Expr(shape.condition?));
    let var =
        mentions.iter().map(|it| it.var).find(|&var| is_jdk(view, view.typed.var_type(var), "java.util.Iterator"))?;
    let ExprKind::Call(creation) = &view.unit[view.unit[var].init?].kind else { return None };
    let source = creation.target.filter(|_| creation.name == "iterator" && is_unused_so_far(outline, var))?;
    let map = viewed_map(view, source);
    let is_lasting = |name| is_name(view, name) && view.local(name).is_none_or(|var| !outline.is_varying(var));
    (is_lasting(map.unwrap_or(source)) && can_move_in(outline, source)).then_some(())?;
    let (mut tests, mut nexts) = (Vec::new(), Vec::new());
    for &mention in view.uses_in(var, view.unit[shape.stmt].span) {
        match call_on(view, mention)? {
            (expr, call) if call.name == "hasNext" => tests.push(expr),
            (expr, call) if call.name == "next" && view.unit[shape.body].span.contains(view.unit[expr].span) => {
                nexts.push(expr)
            }
            _ => return None,
        }
    }
    (nexts.len() == 1).then_some(Walk::Iterator { var, source, map, tests, nexts })
}

fn entry_reads(outline: &Outline, walk: &Walk) -> Vec<ExprId> {
    let view = outline.view;
    let (element, source) = match *walk {
        Walk::Each { var, iterable } => (Some(var), iterable),
        Walk::Iterator { source, ref nexts, .. } => {
            (outline.varying.iter().copied().find(|&var| view.unit[var].init == Some(nexts[0])), source)
        }
    };
    let is_entry =
        |var: &VarId| !view.is_reassigned(*var) && is_jdk(view, view.typed.var_type(*var), "java.util.Map$Entry");
    let is_of_map = matches!(&view.unit[source].kind, ExprKind::Call(call) if call.name == "entrySet");
    let uses = element.filter(|var| is_of_map && is_entry(var)).map_or(&[][..], |var| view.typed.uses(var));
    let calls = uses.iter().filter_map(|&mention| call_on(view, mention));
    calls.filter(|(_, call)| matches!(call.name.as_str(), "getKey" | "getValue")).map(|(expr, _)| expr).collect()
}

fn generators(outline: &Outline) -> Vec<Generator> {
    let (view, shape) = (outline.view, &outline.shape);
    let mut named: Vec<(Holder, Vec<ExprId>)> = Vec::new();
    for step in outline.steps() {
        view.unit.walk(step, &mut |node| {
            let Node::Expr(expr) = node else { return true };
            let holder = match view.typed.meaning(expr) {
                _ if !is_name(view, expr) => return true,
                Meaning::Local(var) if !outline.is_varying(var) => Holder::Local(var),
                Meaning::Field { field, .. } => Holder::Field(field),
                _ => return true,
            };
            match named.iter_mut().find(|known| known.0 == holder) {
                Some(known) => known.1.push(expr),
                None => named.push((holder, vec![expr])),
            }
            true
        });
    }
    let is_in_lambda = |&expr: &ExprId| view.frame(Node::Expr(expr)) != view.frame(Node::Stmt(shape.stmt));
    named.retain(|(_, mentions)| !mentions.iter().any(is_in_lambda));
    named.into_iter().filter_map(|(holder, mentions)| generator(outline, holder, mentions)).collect()
}

fn generator(outline: &Outline, holder: Holder, mentions: Vec<ExprId>) -> Option<Generator> {
    let (view, ty) = (outline.view, outline.view.typed.type_of(mentions[0]));
    let is_random = is_jdk(view, ty, "java.util.Random");
    let creation = if let Holder::Local(var) = holder { repeatable_creation(outline, var, is_random) } else { None };
    (is_random || creation.is_some()).then_some(())?;
    let mut generator = Generator { holder, mentions, draws: Vec::new(), creation, guard: Guard::default() };
    for &mention in &generator.mentions {
        let Node::Expr(call) = view.unit[mention].parent? else { return None };
        let result = view.typed.type_of(call);
        let is_value = result.primitive().is_some() || is_jdk(view, result, "java.lang.String");
        let ExprKind::Call(written) = &view.unit[call].kind else { return None };
        is_value.then_some(())?;
        for &operand in written.target.iter().chain(&written.args).filter(|&&it| it != mention) {
            is_repeatable(view, operand).then_some(())?;
            if !matches!(view.typed.meaning(operand), Meaning::Type(_)) {
                generator.guard.add(outline.head_guard(Node::Expr(operand))?);
            }
        }
        let is_draw = is_random && written.target == Some(mention) && written.name.starts_with("next");
        if !is_draw {
            generator.guard.add(changes_only(outline, call, holder)?);
        }
        generator.draws.push(call);
    }
    Some(generator)
}

/// The `new` that gave the local its value, if running that again gives an object in the same state as the loop finds.
fn repeatable_creation(outline: &Outline, var: VarId, is_random: bool) -> Option<ExprId> {
    let (view, effects) = (outline.view, outline.cx.effects.plain());
    let init = view.unit[var].init.filter(|_| can_declare(view, var) && is_unused_so_far(outline, var))?;
    let ExprKind::New(new) = &view.unit[init].kind else { return None };
    let is_collection = ["java.util.Collection", "java.util.Map", "java.lang.Appendable"].iter().any(|name| {
        view.program
            .find_class(name)
            .is_some_and(|it| view.program.is_subtype(view.typed.type_of(init), Type::of_class(it)))
    });
    let is_lasting = |&arg: &ExprId| {
        is_repeatable(view, arg) && view.outer_mentions(Node::Expr(arg)).iter().all(|it| !view.is_reassigned(it.var))
    };
    // A `Random` with no seed takes one from the clock.
    let is_plain = new.body.is_none() && new.outer.is_none() && !is_collection && new.args.iter().all(is_lasting);
    (is_plain
        && can_move_in(outline, init)
        && (!is_random || is_jdk(view, view.typed.type_of(init), "java.util.Random")))
    .then_some(())?;
    let summary = effects.of_pieces(view.file, &[Piece::Expr(init)], Speculation::None).remove(0).without_arithmetic();
    let is_cheap =
        summary.endless().is_none() && summary.cost.operations.as_constant().is_some_and(|it| it < MAX_CREATION);
    (is_cheap && !summary.is_barrier() && summary.writes().next().is_none() && summary.open_calls.is_empty())
        .then_some(init)
}

/// The guard under which the call is cheap, and changes the generator and nothing else.
fn changes_only(outline: &Outline, call: ExprId, holder: Holder) -> Option<Guard> {
    let Holder::Local(var) = holder else { return None };
    let (sharing, summary) = (&outline.cx.effects.sharing, outline.summary(Node::Expr(call)));
    let is_own = |access: &Access| {
        let is_held_alone = |link: &Option<FieldId>| link.is_some_and(|field| sharing.is_encapsulated(field));
        access.object.root == Root::Local(var)
            && access.object.steps().iter().all(|step| step.links().iter().all(is_held_alone))
    };
    let is_inside = |path: &Path| path.root == Root::Local(var) && !path.steps().is_empty();
    let guard =
        outline.guard_for_head(&summary).filter(|it| !it.tests.iter().flat_map(|test| test.paths()).any(is_inside))?;
    (summary.writes().all(is_own) && summary.open_calls.is_empty()).then_some(guard)
}
