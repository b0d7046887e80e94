//! The locals that a piece of [`Code`] will name once it is printed.

use super::code::{Bit, Code, Overrides};
use crate::flow::view::View;
use crate::resolve::Meaning;
use crate::source::Span;
use crate::syntax::{ExprKind, Node, VarId};
use std::collections::BTreeSet;

/// Where one member names each local, in the order of the source.
pub struct Mentions(Vec<(u32, VarId)>);

struct Finder<'a> {
    mentions: &'a Mentions,
    overrides: Vec<&'a Overrides>,
    /// A patch does not apply inside itself.
    active: Vec<&'a Code>,
    found: BTreeSet<VarId>,
}

impl Mentions {
    pub fn of(view: View, member: Node) -> Mentions {
        let mut all = Vec::new();
        view.unit.walk(member, &mut |node| {
            if let Node::Expr(expr) = node
                && matches!(view.unit[expr].kind, ExprKind::Name(_))
                && let Meaning::Local(var) = view.typed.meaning(expr)
            {
                all.push((view.unit[expr].span.start, var));
            }
            true
        });
        all.sort_unstable();
        Mentions(all)
    }

    /// Those that no rename or patch of the code hides. An edit inside its text names no others than that text does.
    pub fn in_code(&self, code: &Code) -> BTreeSet<VarId> {
        let mut finder = Finder { mentions: self, overrides: Vec::new(), active: Vec::new(), found: BTreeSet::new() };
        finder.code(code);
        finder.found
    }
}

impl<'a> Finder<'a> {
    fn code(&mut self, code: &'a Code) {
        for bit in &code.bits {
            match bit {
                Bit::Text(_) | Bit::SiteId(_) | Bit::Line => {}
                Bit::Local(var) => self.name(*var),
                Bit::Source { span, .. } => self.source(*span),
                Bit::Indented(inner) | Bit::Unanchored(inner) => self.code(inner),
                Bit::With(overrides, inner) => {
                    self.overrides.push(overrides);
                    self.code(inner);
                    self.overrides.pop();
                }
            }
        }
    }

    fn name(&mut self, var: VarId) {
        match self.overrides.iter().copied().rev().flat_map(|each| &each.renames).find(|rename| rename.0 == var) {
            Some((_, name)) => self.code(name),
            None => {
                self.found.insert(var);
            }
        }
    }

    fn source(&mut self, span: Span) {
        let applies = |(place, code): &&(Span, Code)| {
            span.contains(*place) && !self.active.iter().any(|&active| std::ptr::eq(active, code))
        };
        let mut patches: Vec<_> =
            self.overrides.iter().copied().rev().flat_map(|each| &each.patches).filter(applies).collect();
        patches.sort_by_key(|(place, _)| (place.start, std::cmp::Reverse(place.end)));
        let mut at = span.start;
        for (place, code) in patches {
            if place.start >= at {
                self.text(at, place.start);
                self.active.push(code);
                self.code(code);
                self.active.pop();
                at = place.end;
            }
        }
        self.text(at, span.end);
    }

    fn text(&mut self, from: u32, to: u32) {
        let all = &self.mentions.0;
        for &(_, var) in all[all.partition_point(|each| each.0 < from)..].iter().take_while(|each| each.0 < to) {
            self.name(var);
        }
    }
}
