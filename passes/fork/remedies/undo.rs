//! A throw in one iteration, after later ones have started. Either the guard rules it out, or their writes are taken back
//! and the original loop runs, to throw by itself.

use super::{Case, Frame, Remedy};
use crate::arith::path::Range;
use crate::arith::poly::Poly;
use crate::cost::{self, fork::Overhead};
use crate::dependence::recovery::{Recovery, Throwing};
use crate::dependence::undo::{Copy, Progression, Stores, Undo};
use crate::effects::summary::{Fact, Hazard, Summary};
use crate::guard::question::{self, Limits, Question};
use crate::guard::{Refusal, Test, scanned};
use crate::nest::Nest;
use crate::print::{Code, code, inside_braces, java};
use crate::resolve::{FieldId, Type};
use crate::source::Span;
use crate::syntax::{ExprId, ExprKind, Node};

struct Throws {
    recovery: Recovery,
    /// The tasks write nothing that they share, so one that is given up on can do no harm.
    only_reads: bool,
    /// Nothing need be copied where this is answered with yes.
    is_safe: Option<Question>,
    /// For a loop that throws nothing, but may run out of stack or memory where the original would not.
    spare: Option<Undo>,
}

/// This remedy comes last, once it is known what the tasks share: `shared` is that much of one iteration.
pub fn apply(case: &mut Case, shared: &Summary) -> Result<(), Refusal> {
    let remedies = &mut case.remedies;
    let recovery =
        Throwing { scope: case.scope, nest: case.nest, removed: &remedies.removed, summary: shared }.recovery()?;
    recovery.stopping.refuse_other_meanings(case.scope, &remedies.clones)?;
    remedies.guard.add(recovery.guard.clone());
    remedies.guard.limit_calls(recovery.calls);
    remedies.clones.add(&recovery.stopping.clones);
    recovery.undo.iter().for_each(|undo| remedies.clones.add(&undo.stores.clones));
    (remedies.replays, remedies.may_stop) = (recovery.undo.is_some(), recovery.stopping.is_needed());
    let is_safe =
        recovery.saves_only_for_calls().then(|| question::of_calls(&remedies.guard, Limits::PURE | Limits::SAFE));
    let spare = recovery.undo.is_none().then(|| spare_undo(case, shared)).flatten();
    let only_reads = shared.writes().next().is_none();
    case.remedies.chosen.push(Box::new(Throws { recovery, only_reads, is_safe, spare }));
    Ok(())
}

/// Copies that cost nothing beside the work, so that the caller can repeat what overflowed a stack or the heap.
fn spare_undo(case: &Case, shared: &Summary) -> Option<Undo> {
    let (scope, view) = (case.scope, case.scope.view);
    let takes_room = |node| {
        matches!(node, Node::Expr(expr)
            if matches!(view.unit[expr].kind, ExprKind::Call(_) | ExprKind::New(_) | ExprKind::NewArray { .. }))
    };
    let is_heavy = shared.hazard(Hazard::Recurses).is_some()
        || shared.cost.operations.as_constant().is_none_or(|cost| cost >= cost::ROOMY_BODY);
    let may_run_out =
        is_heavy && case.nest.loops.iter().any(|each| view.holds(Node::Stmt(each.shape.body), takes_room));
    let undo =
        (may_run_out && !scope.is_relaxed).then(|| Undo::of(scope, case.nest, &case.remedies.removed).ok())??;
    let is_small = |copy: &Copy| match copy {
        Copy::Stretches { width, .. } => width.as_constant().is_some(),
        Copy::Private { object, elements } => {
            let beyond = |range: &Range| &range.width() - &case.nest.space.distance();
            scanned(object).is_none() && elements.as_ref().is_some_and(|range| beyond(range).as_constant().is_some())
        }
        Copy::Rows { .. } | Copy::Fields { .. } => false,
    };
    let is_known = |test: &Test| match test {
        Test::Holds(Fact::NonNegative(amount)) if case.remedies.guard.implies(amount) => true,
        _ => case.remedies.guard.tests.contains(test),
    };
    let notes_nothing = undo.stores.elements.is_empty() && undo.stores.fields.is_empty();
    (notes_nothing && undo.copies.iter().all(is_small) && undo.guard.tests.iter().all(is_known)).then_some(undo)
}

impl Remedy for Throws {
    fn overhead(&self, nest: &Nest) -> Overhead {
        let of = |undo: &Undo| Overhead { once: undo.copied(&nest.space), at: prices(&undo.stores, cost::NOTED_STORE) };
        self.recovery.undo.as_ref().map_or_else(Overhead::default, of)
    }

    fn write(&self, frame: &mut Frame) {
        let (view, stopping) = (frame.view(), &self.recovery.stopping);
        for &body in &stopping.polls {
            let polled = java! {
                {
                    $(&frame.part).poll();
                    $(Code::original(inside_braces(view, body)))
                }
            };
            frame.overrides.patches.push((view.unit[body].span, polled));
        }
        frame.is_redirected |= stopping.is_needed();
        match self.recovery.undo.as_ref().or(self.spare.as_ref()) {
            None if frame.scope.is_relaxed => frame.tell(java!(relaxed())),
            None => {}
            Some(_) if self.only_reads => frame.tell(java!(readsOnly())),
            Some(undo) => self.take_back(frame, undo),
        }
        if stopping.is_needed() {
            frame.tell(java!(mayNotEnd()));
        }
    }
}

impl Throws {
    fn take_back(&self, frame: &mut Frame, undo: &Undo) {
        let first = frame.setup.len();
        let (fields, ranges): (Vec<_>, Vec<_>) =
            undo.copies.iter().partition(|copy| matches!(copy, Copy::Fields { .. }));
        ranges.iter().for_each(|copy| save(frame, copy));
        if let Some(question) = self.is_safe.as_ref().filter(|_| !ranges.is_empty()) {
            let saves = Code::lines(frame.setup.split_off(first));
            frame.setup.push(java! {
                if (!$(frame.printer.question(question))) {
                    $saves
                }
            });
        }
        fields.iter().for_each(|copy| save(frame, copy));
        if !undo.stores.elements.is_empty() {
            frame.tell(java!(notesStores()));
        } else if ranges.is_empty() {
            frame.tell(java!(repeatable()));
        }
        note_elements(frame, &undo.stores.elements);
        let view = frame.view();
        for &(place, field) in &undo.stores.fields {
            let holder = if let ExprKind::Field { target, .. } = view.unit[place].kind {
                Code::original(view.unit[target].span)
            } else {
                code!["this"]
            };
            let saved = saved_field(frame, holder, field);
            frame.around_statement(view.assignment_to(place).unwrap_or(place), |stmt| Code::lines([saved, stmt]));
            frame.is_redirected = true;
        }
    }
}

/// What each run of these stores costs more, and each call that leads to one.
pub fn prices(stores: &Stores, of_element: i128) -> Vec<(ExprId, i128)> {
    let elements = stores.elements.iter().chain(&stores.clones.calls).map(|&at| (at, of_element));
    elements.chain(stores.fields.iter().map(|&(at, _)| (at, cost::SAVED_FIELD))).collect()
}

/// Has the stores tell the part what they are about to write.
pub fn note_elements(frame: &mut Frame, stores: &[ExprId]) {
    let unit = frame.view().unit;
    let text = |expr: ExprId| Code::original(unit[expr].span);
    for &store in stores {
        let noted = |holder, at| java!($(&frame.part).note($(text(holder)), $(text(at))));
        let patch = match &unit[store].kind {
            &ExprKind::Index { array, index } => (unit[store].span, java!($(text(array))[$(noted(array, index))])),
            ExprKind::Call(call) => {
                let (Some(list), Some(&at)) = (call.target, call.args.first()) else { continue };
                (Span::new(unit[store].span.start, unit[at].span.end), code![text(list), ".set(", noted(list, at)])
            }
            _ => continue,
        };
        if frame.overrides.patches.iter().all(|known| known.0 != patch.0) {
            frame.overrides.patches.push(patch);
        }
        frame.is_redirected = true;
    }
}

fn save(frame: &mut Frame, copy: &Copy) {
    let printer = &mut frame.printer;
    let mut moves = |each: &Progression| java!($(printer.long(&each.first)), $(printer.long(&each.stride)));
    let call = match copy {
        Copy::Stretches { array, start, width } => {
            let start = moves(start);
            java!(saveEach($(printer.path(array)), $start, $(printer.long(width))))
        }
        Copy::Rows { matrix, row, from, to } => {
            let (row, to) =
                (moves(row), to.as_ref().map_or_else(|| code![i32::MAX.to_string()], |to| printer.long(to)));
            java!(saveEachRow($(printer.path(matrix)), $row, $(printer.long(from)), $to))
        }
        Copy::Private { object, elements } => match scanned(object) {
            Some(_) => java!(saveRows($(printer.elements(object)), $(printer.range_or_all(elements.as_ref())))),
            None => java!(save($(printer.path(object)), $(printer.range_or_all(elements.as_ref())))),
        },
        Copy::Fields { container, at, field } => {
            let (container, scope) = (printer.path(container), frame.scope);
            let (factor, rest) = at.linear_in(&frame.nest.space.index).unwrap_or_default();
            let all =
                frame.constant(scope.jdk_type("Object").unwrap_or_default(), frame.fresh("objects", ""), container);
            let mut number = |name, value: &Poly| {
                let code = frame.printer.int(value);
                if value.as_constant().is_none() {
                    code![frame.constant("int", frame.fresh(name, ""), code)]
                } else {
                    code
                }
            };
            let scaled =
                if factor.as_constant() == Some(1) { Code::default() } else { code![number("stride", &factor), " * "] };
            let moved = if rest == Poly::default() { Code::default() } else { code![" + ", number("offset", &rest)] };
            let object = java!(($(scope.spell(Type::of_class(field.class)))) $(&frame.part).element($all, $scaled$(&frame.index)$moved));
            let saved = saved_field(frame, object, *field);
            return frame.lead.push(saved);
        }
    };
    frame.tell(call);
}

fn saved_field(frame: &Frame, object: Code, field: FieldId) -> Code {
    let (scope, info) = (frame.scope, frame.scope.program.field(field));
    let (name, holder, old) =
        (info.name.as_str(), &frame.fresh(&info.name, "Holder"), &frame.fresh(&info.name, "Before"));
    java! {
        final $(scope.spell(Type::of_class(field.class))) $holder = $object;
        final $(scope.spell(info.ty)) $old = $holder.$name;
        $(&frame.part).undo(() -> $holder.$name = $old);
    }
}
