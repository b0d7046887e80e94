//! What is known of a recursive method as a whole.

use super::callees::{self, calls_in};
use super::calls::{self, MAY_THROW};
use super::contract::Contract;
use crate::arith::path::{Path, Root};
use crate::dependence::hazards::understand;
use crate::effects::summary::{Hazard, OpenCall, Part, Summary};
use crate::effects::{Piece, Speculation};
use crate::guard::scope::Scope;
use crate::recursion::{self, Harmless};
use crate::resolve::{Body, MethodId};
use crate::syntax::{ExprId, MethodIx, Modifiers, Node, StmtId};

pub struct Method<'e, 'p> {
    pub id: MethodId,
    pub decl: MethodIx,
    pub body: StmtId,
    /// Its calls to itself.
    pub calls: Vec<ExprId>,
    pub scope: Scope<'e, 'p>,
}

impl Method<'_, '_> {
    pub fn other_calls(&self) -> Vec<ExprId> {
        calls_in(self.scope.view, Node::Stmt(self.body)).into_iter().filter(|call| !self.calls.contains(call)).collect()
    }

    /// A contract whose precondition a guard can test. The summary is asked first, as the search is costly.
    pub fn range_contract(&self) -> Option<Contract> {
        let summary = self.scope.effects.of_method(self.id);
        let is_possible = !summary.is_barrier()
            && summary.writes().all(|access| matches!(access.part, Part::Elements(..)))
            && (summary.writes().next().is_some() || !summary.open_calls.is_empty());
        let usable = |contract: Contract| contract.for_entry(self);
        let by_ranges = || recursion::range_contract(self.scope.program, self.id, &|each| self.harmless(each));
        is_possible.then(|| {
            by_ranges()
                .and_then(|found| usable(Contract::of_ranges(self, &found)))
                .or_else(|| usable(super::boxes::contract(self)?))
        })?
    }

    /// The method and those that it calls on `this`, if they only read while every receiver has exactly its class.
    pub fn exact_readers(&self) -> Option<Vec<MethodId>> {
        let program = self.scope.program;
        if program.method(self.id).modifiers.contains(Modifiers::STATIC) || program.has_no_subclass(self.id.class) {
            return None;
        }
        let (mut methods, mut next) = (vec![self.id], 0);
        while let Some(&method) = methods.get(next) {
            next += 1;
            self.understood(method).filter(|summary| summary.writes().next().is_none())?;
            let summary = self.scope.effects.of_method(method);
            let is_guarded = |call: &OpenCall| call.method == self.id || calls::is_handed_down(&summary, self.id, call);
            for call in summary.open_calls.iter().filter(|call| method != self.id || !is_guarded(call)) {
                let is_on_this = call.receiver.definite() == Some(&Path::new(Root::This));
                let is_known = |&target: &MethodId| is_on_this && target != self.id && self.has_source(target);
                let target = program.implementation(self.id.class, call.method).filter(is_known)?;
                if !methods.contains(&target) {
                    methods.push(target);
                }
            }
        }
        Some(methods)
    }

    /// Whether all that it does ends, apart from its calls to itself. `methods` are it and those behind its open calls.
    pub fn ends(&self, methods: &[MethodId]) -> bool {
        let effects = self.scope.effects;
        let loops_end = |&method: &MethodId| {
            let summary = effects.of_method(method).without_arithmetic();
            [Hazard::LoopMayNotEnd, Hazard::CallMayNotEnd].into_iter().all(|hazard| summary.hazard(hazard).is_none())
                && (method == self.id || summary.hazard(Hazard::Recurses).is_none() && summary.open_calls.is_empty())
        };
        methods.iter().all(loops_end) && !self.recurses_elsewhere()
            || recursion::loops_end(effects.program, self.id, &|each| self.harmless(each))
    }

    fn recurses_elsewhere(&self) -> bool {
        let (effects, view) = (self.scope.effects, self.scope.view);
        let holds_own =
            |&call: &ExprId| self.calls.iter().any(|&own| view.unit[call].span.contains(view.unit[own].span));
        let (around_own, apart): (Vec<ExprId>, Vec<ExprId>) = self.other_calls().into_iter().partition(holds_own);
        let pieces: Vec<Piece> = apart.into_iter().map(Piece::Expr).collect();
        let recurses = |summary: &Summary| summary.hazard(Hazard::Recurses).is_some();
        let mut targets = around_own.into_iter().flat_map(|call| callees::targets(effects.program, view, call));
        effects.of_pieces(view.file, &pieces, Speculation::None).iter().any(recurses)
            || targets.any(|target| recurses(&effects.of_method(target)))
    }

    /// A method's summary without its open calls, if it is understood but for them.
    fn understood(&self, method: MethodId) -> Option<Summary> {
        let mut summary =
            Summary { open_calls: Vec::new(), ..self.scope.effects.of_method(method).without_arithmetic() };
        understand(&self.scope, &mut summary, None).is_ok_and(|guard| guard.is_empty()).then_some(summary)
    }

    fn harmless(&self, method: MethodId) -> Option<Harmless> {
        let effects = self.scope.effects;
        if self.scope.program.method(method).modifiers.contains(Modifiers::ABSTRACT) {
            let is_open = effects.of_method(self.id).open_calls.iter().any(|call| call.method == method);
            let is_guarded = is_open && calls::throughout(self, MAY_THROW).is_some();
            return is_guarded.then_some(Harmless { may_throw: true, ends: true });
        }
        let summary = self.has_source(method).then(|| self.understood(method))??;
        let is_harmless = effects.has_begun(method.class, self.id.class)
            && effects.of_method(method).open_calls.is_empty()
            && summary.initialisations.iter().all(|each| each.has_begun)
            && summary.accesses.iter().all(|access| !access.is_write && matches!(access.part, Part::Field(_)));
        is_harmless.then(|| Harmless {
            may_throw: summary.hazard(Hazard::Throws).is_some(),
            ends: summary.endless().is_none(),
        })
    }

    fn has_source(&self, method: MethodId) -> bool {
        matches!(self.scope.program.method(method).body, Body::Source(..))
    }
}
