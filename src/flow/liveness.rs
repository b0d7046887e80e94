//! Whether a local's value can still be read.

use super::graph::{Event, FlowGraph};
use super::view::View;
use crate::source::Span;
use crate::syntax::{ExprId, ExprKind, StmtId, VarId};
use std::sync::PoisonError;

impl FlowGraph {
    /// Whether the statement may read the value that the variable had before it.
    pub fn is_live_into(&self, view: View, stmt: StmtId, var: VarId) -> bool {
        let reads: Vec<Event> = reads_in(view, var, view.unit[stmt].span).map(Event::Expr).collect();
        self.comes_from(&reads, &|event| event == Event::Start(stmt), &|event| event.defines(view, var))
    }

    /// Whether the value that the variable has after this statement may be read.
    pub fn is_live_after(&self, view: View, stmt: StmtId, var: VarId) -> bool {
        let is_read = |event| matches!(event, Event::Expr(expr) if view.local(expr) == Some(var));
        let known = self.live_after.read().unwrap_or_else(PoisonError::into_inner).get(&(stmt, var)).copied();
        known.unwrap_or_else(|| {
            let is_live = self.leads_to(Event::End(stmt), &is_read, &|event| event.defines(view, var));
            self.live_after.write().unwrap_or_else(PoisonError::into_inner).insert((stmt, var), is_live);
            is_live
        })
    }

    /// The same for loops that will run as one. A statement between them counts, as it may move below them all.
    pub fn is_live_after_all(&self, view: View, loops: impl IntoIterator<Item = StmtId>, var: VarId) -> bool {
        let loops: Vec<StmtId> = loops.into_iter().collect();
        let is_read_between = |pair: &[StmtId]| {
            let gap = Span::new(view.unit[pair[0]].span.end, view.unit[pair[1]].span.start);
            reads_in(view, var, gap).next().is_some()
        };
        loops.windows(2).any(is_read_between) || loops.last().is_some_and(|&last| self.is_live_after(view, last, var))
    }
}

/// The mentions inside the span that need the variable's value.
pub fn reads_in(view: View<'_>, var: VarId, span: Span) -> impl Iterator<Item = ExprId> {
    let overwrites = move |write: ExprId| matches!(view.unit[write].kind, ExprKind::Assign { op: None, .. });
    view.uses_in(var, span).iter().copied().filter(move |&at| !view.assignment_to(at).is_some_and(overwrites))
}

#[cfg(test)]
mod tests {
    use crate::flow::sample::Sample;

    fn is_live_after(body: &str) -> bool {
        Sample::ask(body, |graph, view, stmt, var| graph.is_live_after(view, stmt, var))
    }

    fn is_live_into(body: &str) -> bool {
        Sample::ask(body, |graph, view, stmt, var| graph.is_live_into(view, stmt, var))
    }

    #[test]
    fn a_value_that_is_overwritten_on_every_path_is_dead() {
        assert!(!is_live_after("int x = 0; here: x++; if (c) x = 1; else x = 2; use(x);"));
        assert!(!is_live_after("int x = 0; here: x++; if (c && (x = 1) > 0) use(x);"));
        assert!(!is_live_after("int x; while (c) { here: for (x = 0; x < 9; x++) use(x); }"));
    }

    #[test]
    fn no_path_to_a_read_is_missed() {
        for rest in [
            "if (c) x = 1; use(x);",
            "if (c && (x = 1) > 0) return; use(x);",
            "out: { if (c) break out; x = 1; } use(x);",
            "try { use(0); x = 1; } catch (Error e) { use(x); }",
            "try { if (c) return; x = 1; } finally { use(x); }",
            "switch (n) { case 0: x = 1; case 1: use(x); }",
            "assert (x = 1) > 0; use(x);",
            "for (int i = 0; i < n; i++) x = 1; use(x);",
            "x += 1;",
        ] {
            assert!(is_live_after(&format!("int x = 0; here: x++; {rest}")), "{rest}");
        }
        assert!(is_live_after("int x = 0; do { use(x); here: x = n; } while (c);"));
    }

    #[test]
    fn a_statement_needs_the_old_value_only_if_it_reads_first() {
        assert!(!is_live_into("int x = 0; here: { do { x = n; } while (x > 0); use(x); }"));
        assert!(!is_live_into("int x = 0; here: { if (c) return; x = 1; use(x); }"));
        assert!(is_live_into("int x = 0; here: { while (c) x = 1; use(x); }"));
        assert!(is_live_into("int x = 0; here: { x = x + 1; }"));
    }
}
