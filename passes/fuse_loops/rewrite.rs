//! Writing a fusion out.

use super::{Fusion, place};
use crate::cost;
use crate::cost::size::size;
use crate::dependence::fusion::legality::walks_elements;
use crate::dependence::fusion::schedule::declared;
use crate::flow::block::{Block, has_identifier};
use crate::flow::induction;
use crate::guard::Guard;
use crate::nest::shape::{Counted, Form, loop_in};
use crate::options::Pass;
use crate::passes::plan::Plan;
use crate::passes::reorder::gather;
use crate::print::declarations::bare_declaration;
use crate::print::iteration::{Driver, operand, within_limit};
use crate::print::{Code, GuardPrinter, Overrides, code, comments_in, java};
use crate::source::Span;
use crate::syntax::Node;

impl Fusion<'_, '_> {
    pub fn emit(&self, plan: &mut Plan, block: &Block) {
        let reorder_site = gather::record(plan, self);
        let fork = self.fork.as_ref().map(|(scope, fork)| fork.attempt(plan, scope, &self.nest, &self.guard));
        let (view, schedule) = (plan.view, &self.schedule);
        let mut printer = GuardPrinter::new(&self.scope, &plan.names, &Guard::default());
        printer.guard(&self.guard);
        let mut fused = fused_loop(plan, self, &mut printer);
        let condition = printer.take();
        if let Some(attempt) = fork {
            fused = attempt.around(fused);
        }
        let span = region(plan, block, self);
        let site = plan.accept(
            Pass::FuseLoops,
            (self.scope.nodes[0], span),
            condition.is_some(),
            describe(plan, self, condition.is_some()),
        );
        let sites = [Some(site), reorder_site].into_iter().flatten();
        let middle = match condition {
            None => {
                let counts = sites.map(|site| plan.count(site, true));
                Code::lines(counts.chain([
                    moved(plan, block, &schedule.up),
                    counter_starts(plan, self),
                    Code::generated(fused),
                    moved(plan, block, &schedule.down),
                ]))
            }
            Some(condition) => guarded(
                plan,
                block,
                self,
                sites.fold(condition, |condition, site| plan.counted(site, condition)),
                fused,
            ),
        };
        let parts = Code::lines([moved(plan, block, &schedule.before), middle, moved(plan, block, &schedule.after)]);
        plan.edit(span, ended(plan, block, schedule.after.last(), parts));
        for &n in &schedule.dropped {
            let next = if n + 1 == self.members[0] { span.start } else { view.unit[block.stmts[n + 1]].span.start };
            let own = view.unit[block.stmts[n]].span;
            let following = comments_in(view, Span::new(own.end, next)).first().map_or(next, |comment| comment.start);
            plan.edit(Span::new(own.start, following), Code::default());
        }
    }

    /// Moves the statements from between the loops, none of which needs a guard, and leaves the loops as they are.
    pub fn move_only(&self, plan: &mut Plan, block: &Block, count: Code) {
        let schedule = &self.schedule;
        let span = region(plan, block, self);

        let parts = [
            count,
            moved(plan, block, &schedule.before),
            staying(plan, block, self),
            moved(plan, block, &schedule.after),
        ];
        plan.edit(span, ended(plan, block, schedule.after.last(), Code::lines(parts)));
    }
}

/// Roughly the bytecode that the fusion adds.
pub fn growth(fusion: &Fusion) -> usize {
    let copies = usize::from(!fusion.guard.is_empty()) + usize::from(fusion.nest.catches_up);
    let bytes: usize = fusion.scope.nodes.iter().map(|&node| size(fusion.scope.view, node)).sum();
    bytes * copies + fusion.guard.tests.len() * cost::TEST_BYTES
}

/// For each loop after the first, the comments before its body. Those of the first stay with its header.
pub fn loose_comments(plan: &Plan, block: &Block, members: &[usize]) -> Vec<Vec<Span>> {
    let view = plan.view;
    let of_member = |(rank, &n): (usize, &usize)| {
        let body = loop_in(view, block.stmts[n]).and_then(|stmt| induction::parts(view, stmt)).map(|parts| parts.body);
        let trailing_of_previous = members[..rank]
            .last()
            .map(|&before| Span::new(view.unit[block.stmts[before]].span.end, block.extent(view, before).end));
        let own =
            body.filter(|_| rank > 0).map(|body| Span::new(block.extent(view, n).start, view.unit[body].span.start));
        let comments = trailing_of_previous.into_iter().chain(own).flat_map(|span| comments_in(view, span));
        comments.copied().filter(|&comment| !view.text(comment).starts_with("/*@")).collect()
    };
    members.iter().enumerate().map(of_member).collect()
}

fn region(plan: &Plan, block: &Block, fusion: &Fusion) -> Span {
    place(plan, block, fusion.members[0], fusion.members[fusion.members.len() - 1]).1
}

fn guarded(plan: &Plan, block: &Block, fusion: &Fusion, condition: Code, fused: Code) -> Code {
    let (view, schedule) = (plan.view, &fusion.schedule);
    let mut declarations = Vec::new();
    let mut assignments = Overrides::default();
    for &n in schedule.up.iter().chain(&schedule.down).filter(|&&n| !declared(view, block, n).is_empty()) {
        let vars = declared(view, block, n);
        declarations.extend(vars.iter().map(|&var| bare_declaration(plan.view, var)));
        let assigned =
            vars.iter().filter_map(|&var| Some(code![var, " = ", view.unit[view.unit[var].init?].span, ";"]));
        assignments.patches.push((view.unit[block.stmts[n]].span, Code::lines(assigned)));
    }
    let fast = Code::lines([
        moved(plan, block, &schedule.up),
        counter_starts(plan, fusion),
        fused,
        moved(plan, block, &schedule.down),
    ]);
    let dropped = schedule.dropped.iter().map(|&n| Code::original(view.unit[block.stmts[n]].span).unanchored());
    let fallback = Code::lines(dropped.chain([staying(plan, block, fusion)]));
    // Stack traces keep their lines in the copy that is likelier to throw.
    let fast = if fusion.may_throw { fast } else { fast.unanchored() };
    let choice = java! {
        if ($condition) {
            $fast
        } else {
            $fallback
        }
    };
    Code::lines(declarations.into_iter().chain([Code::generated(choice.with(assignments))]))
}

/// The original region, less the statements that leave it.
fn staying(plan: &Plan, block: &Block, fusion: &Fusion) -> Code {
    let (schedule, span) = (&fusion.schedule, region(plan, block, fusion));
    let all = fusion.members[0]..=fusion.members[fusion.members.len() - 1];
    let extents =
        all.filter(|n| !schedule.before.contains(n) && !schedule.after.contains(n)).map(|n| block.extent(plan.view, n));
    Code::lines(extents.map(|extent| code![Span::new(extent.start.max(span.start), extent.end.min(span.end))]))
}

fn moved(plan: &Plan, block: &Block, positions: &[usize]) -> Code {
    Code::lines(positions.iter().map(|&n| code![block.extent(plan.view, n)].unanchored()))
}

/// Ends the line if the last statement brought a line comment with it.
fn ended(plan: &Plan, block: &Block, last: Option<&usize>, code: Code) -> Code {
    let ends_in_comment =
        last.is_some_and(|&n| block.extent(plan.view, n).end != plan.view.unit[block.stmts[n]].span.end);
    if ends_in_comment { code![code, Code::line()] } else { code }
}

/// The starts of the counters that keep stepping beside the first.
fn counter_starts(plan: &Plan, fusion: &Fusion) -> Code {
    let view = plan.view;
    let kept = fusion.nest.loops.iter().enumerate().filter(|(position, _)| fusion.nest.keeps_counter(view, *position));
    let inits = kept.filter_map(|(_, each)| induction::parts(view, each.shape.stmt)?.init.first().copied());
    Code::lines(inits.map(|init| code![Code::original(view.unit[init].span).unanchored(), ";"]))
}

fn fused_loop(plan: &Plan, fusion: &Fusion, printer: &mut GuardPrinter) -> Code {
    let (view, nest, scope) = (plan.view, &fusion.nest, &fusion.scope);
    let shape = &nest.first().shape;
    let own_header = Span::new(view.unit[shape.stmt].span.start, shape.header_span(view).end);
    let own_header = comments_in(view, own_header)
        .last()
        .filter(|comment| comment.end == own_header.end)
        .map_or(Some(own_header), |_| None);
    if let Some(header) = own_header.filter(|_| walks_elements(scope, nest) && !fusion.nest.catches_up) {
        return code![Code::original(header), " ", nest.iteration(&Driver::Element, printer).block()];
    }
    let counter = nest.own_counter(scope);
    let index = counter.map_or_else(|| code![plan.names.fresh("index")], |var| code![var]);
    let renames =
        Vec::from_iter(shape.counted().filter(|_| counter.is_none()).map(|counted| (counted.var, index.clone())));
    let copy =
        |span| Code::original(span).unanchored().with(Overrides { renames: renames.clone(), ..Overrides::default() });
    let parts = induction::parts(view, shape.stmt);
    let (init, condition) = match (shape.form, parts) {
        (Form::Counted(counted), Some(parts))
            if nest.space == nest.first().space && !bound_clashes(fusion, &counted) =>
        {
            let init = parts.init.first().map_or_else(Code::default, |&init| copy(view.unit[init].span));
            (init, parts.condition.map_or_else(Code::default, |condition| copy(view.unit[condition].span)))
        }
        (Form::Each { iterable, .. }, _) if nest.space == nest.first().space => {
            let size = if view.typed.type_of(iterable).dims > 0 { ".length" } else { ".size()" };
            (code!["int ", &index, " = 0"], code![&index, " < ", operand(view, iterable), size])
        }
        _ => {
            let declaration =
                if shape.counted().is_some_and(|counted| !counted.is_declared_here) { "" } else { "int " };
            (
                code![declaration, &index, " = ", printer.int(&nest.space.first)],
                within_limit(&index, &nest.space, printer),
            )
        }
    };
    let (update, driver) = (nest.update(view, &index), Driver::Index(index));
    let body = match fusion.nest.catches_up {
        true => catching_up(plan, fusion, &driver, java!(for ($(&update); $(&condition); $(&update))), printer),
        false => nest.iteration(&driver, printer),
    };
    java! {
        for ($init; $condition; $update) {
            $body
        }
    }
}

/// Whether the first header declares a variable for its bound, whose name a later loop has another use for.
fn bound_clashes(fusion: &Fusion, first: &Counted) -> bool {
    let view = fusion.scope.view;
    let Some(held) = view.local(first.counter.bound).filter(|_| first.bound != first.counter.bound) else {
        return false;
    };
    fusion.nest.loops[1..].iter().any(|each| {
        let copied = if each.shape.counted().is_some() { each.shape.body } else { each.shape.stmt };
        has_identifier(fusion.scope.view, Node::Stmt(copied), view.unit[held].name)
    })
}

/// An iteration in which a throw from the last body first runs the rest of the other loops, under the header `rest`.
fn catching_up(plan: &Plan, fusion: &Fusion, driver: &Driver, rest: Code, printer: &mut GuardPrinter) -> Code {
    let nest = &fusion.nest;
    let last = nest.loops.len() - 1;
    let earlier =
        Code::lines((0..last).map(|position| nest.body(position, false, driver, printer)).collect::<Vec<_>>());
    let thrown = plan.names.fresh("thrown");
    let handler = java! {
        $rest {
            $(&earlier)
        }
        throw $(&thrown);
    };
    java! {
        $earlier
        try {
            $(nest.body(last, true, driver, printer))
        } catch ($(fusion.scope.jdk_type("Throwable")) $thrown) {
            $(handler.unanchored())
        }
    }
}

fn describe(plan: &Plan, fusion: &Fusion, is_guarded: bool) -> String {
    let mut message = format!("fused {} loops", fusion.nest.loops.len());
    if fusion.schedule.moved() > 0 {
        let moved = fusion.schedule.moved();
        message += &format!(", moving {moved} statement{} from between them", if moved == 1 { "" } else { "s" });
    }
    for temporary in &fusion.nest.temporaries {
        message += &format!(", without the array `{}`", plan.view.unit[temporary.array].name);
    }
    if is_guarded { message + &format!(", when {}", fusion.guard.in_words()) } else { message }
}
