//! Contracts for recursion over the rows or blocks of a matrix, or of a flat array that holds one.
//!
//! For each subscript of each written array, a range in terms of the parameters is guessed: the *box*. One level of the
//! recursion must keep to it, and each of its calls must have a box inside it. The guard is assumed on entry and proved at
//! each call, so the contract follows by induction on the depth.

use super::contract::{Contract, Written};
use super::method::Method;
use crate::arith::path::{Path, Range, Step};
use crate::arith::poly::{Atom, Poly};
use crate::arith::prover::Prover;
use crate::dependence::conflict::{self, Order};
use crate::dependence::exceptions::ends_soon;
use crate::dependence::{alias, hazards};
use crate::effects::summary::{Access, Check, Fact, Hazard, Part, Summary, Value};
use crate::effects::trace::OwnCall;
use crate::guard::{Guard, Test};
use crate::recursion::MAX_END;
use crate::resolve::Type;
use crate::syntax::{ExprId, Node};

/// The atoms for arguments of which nothing is known are numbered from here.
const UNKNOWN: u32 = 1 << 30;

struct Recursion {
    level: Summary,
    /// The `int` parameters.
    numbers: Vec<Atom>,
    calls: Vec<Call>,
}

struct Call {
    expr: ExprId,
    /// What each parameter that changes becomes.
    arguments: Vec<(Atom, Poly)>,
    facts: Vec<Poly>,
}

/// A written array or matrix, and a range for those of its subscripts that have one.
struct Footprint {
    write: Access,
    ranges: Vec<Option<Range>>,
}

pub fn contract(method: &Method) -> Option<Contract> {
    let (scope, level) = (&method.scope, method.scope.effects.of_level(method.id)?);
    let mut plain = Summary { assumptions: Vec::new(), ..level.summary.clone() };
    hazards::understand(scope, &mut plain, None).ok().filter(|_| plain.open_calls.is_empty())?;
    let params = &scope.view.unit[method.decl].params;
    let numbers = params
        .iter()
        .filter(|&&var| scope.view.typed.var_type(var) == Type::INT)
        .map(|&var| Atom::Value(Path::local(var)));
    let calls = level.calls.iter().map(|call| Call::of(method, call)).collect::<Option<_>>()?;
    let recursion = Recursion { level: level.summary, numbers: numbers.collect(), calls };
    let contracts = || [0, 1].into_iter().filter_map(|least| recursion.contract(method, least));
    contracts().min_by_key(|contract| (contract.overlapping.len(), contract.may_throw))
}

impl Call {
    /// `None` unless it passes every object on as it is.
    fn of(method: &Method, call: &OwnCall) -> Option<Call> {
        let view = method.scope.view;
        let expr = view
            .expr_at(Node::Stmt(method.body), call.cause.span)
            .filter(|_| call.is_on_this && call.cause.through.is_none())?;
        let mut arguments = Vec::new();
        for (n, (&param, value)) in (UNKNOWN..).zip(view.unit[method.decl].params.iter().zip(&call.args)) {
            let (path, atom) = (Path::local(param), Atom::Value(Path::local(param)));
            match value {
                _ if view.typed.var_type(param).is_reference() => {
                    (value.reference().definite() == Some(&path)).then_some(())?
                }
                Value::Int(value) | Value::Long(value) if value.as_atom() == Some(&atom) => {}
                Value::Int(value) => arguments.push((atom, value.clone())),
                _ => arguments.push((atom, Poly::atom(Atom::Bound(n)))),
            }
        }
        Some(Call { expr, arguments, facts: call.facts.clone() })
    }

    /// What holds where it is made. How each argument compares with what it replaces is stated, so that it can be multiplied.
    fn knowing(&self, known: &Prover) -> Prover {
        let known = known.with(self.facts.clone());
        let moves = self.arguments.iter().map(|(atom, value)| value - &Poly::atom(atom.clone()));
        known.with(moves.flat_map(|by| [-&by, by]).filter(|amount| known.proves(amount)))
    }

    /// The amount as the callee has it.
    fn below(&self, amount: &Poly) -> Poly {
        amount.map_atoms(&|atom| self.arguments.iter().find(|it| it.0 == *atom).map(|it| it.1.clone()))
    }

    fn range(&self, range: &Range) -> Range {
        Range { lo: self.below(&range.lo), hi: self.below(&range.hi) }
    }
}

impl Recursion {
    /// `least` is the least width of a box.
    fn contract(&self, method: &Method, least: i128) -> Option<Contract> {
        let scope = &method.scope;
        let (amounts, others): (Vec<&Check>, Vec<&Check>) =
            self.level.assumptions.iter().partition(|it| matches!(it.fact, Fact::NonNegative(_)));
        let assumed: Vec<Poly> = amounts
            .iter()
            .flat_map(|check| Test::Holds(check.fact.clone()).amounts().into_iter().cloned().collect::<Vec<_>>())
            .collect();
        let hopeful = Prover::new(self.numbers.iter().flat_map(limits).chain(assumed.iter().cloned()));
        let footprints = self.footprints(&hopeful, least)?;
        let boxes: Vec<&Range> = footprints.iter().flat_map(|it| &it.ranges).flatten().collect();
        let invariant = self.inductive(boxes.iter().flat_map(|range| proper(range, least)).chain(assumed).collect())?;
        let known = Prover::new(invariant.iter().cloned());
        let keeps = |it: &Footprint| {
            it.ranges
                .iter()
                .enumerate()
                .all(|(at, range)| range.as_ref().is_none_or(|range| self.keeps_to(&known, &it.write, at, range)))
        };
        (footprints.iter().all(keeps) && !others.iter().any(|check| check.fact.mentions(&|atom| self.changes(atom))))
            .then_some(())?;

        let others: Vec<Check> = others.into_iter().cloned().collect();
        let mut guard = Guard::non_negative(invariant.clone()).and(hazards::guard_of(scope, &others, None).ok()?);
        for footprint in &footprints {
            guard.add(self.isolation(method, footprint)?);
        }
        let safe = self.safety(&invariant, &boxes).and_then(|checks| hazards::guard_of(scope, &checks, None).ok());
        let may_throw = safe.is_none();
        guard.add(safe.or_else(|| ends_soon(scope, &self.level, None).ok())?);
        Some(Contract {
            guard: guard.simplified(&Guard::default())?,
            size: boxes.first()?.width(),
            written: footprints.iter().map(Footprint::written).collect::<Option<_>>()?,
            needs_exact_class: false,
            may_throw,
            loops_end: self.level.endless().is_none(),
            overlapping: self.overlapping(&known, &footprints),
        })
    }

    fn changes(&self, atom: &Atom) -> bool {
        self.calls.iter().flat_map(|call| &call.arguments).any(|it| it.0 == *atom)
    }

    fn footprints(&self, known: &Prover, least: i128) -> Option<Vec<Footprint>> {
        let mut found: Vec<Footprint> = Vec::new();
        for write in self.level.writes() {
            matches!(write.part, Part::Elements(ty, _) if ty.element().is_some_and(|it| it.primitive().is_some()))
                .then_some(())?;
            if !found.iter().any(|known| is_same_array(&known.write, write)) {
                let range = |(at, own): (usize, Option<Range>)| {
                    self.guesses(&own?).into_iter().find(|range| {
                        let known = known.with(proper(range, least));
                        let is_kept = |call: &Call| {
                            let known = call.knowing(&known);
                            room(range, least).iter().all(|amount| known.proves(&call.below(amount)))
                        };
                        self.calls.iter().all(is_kept) && self.keeps_to(&known, write, at, range)
                    })
                };
                found.push(Footprint {
                    write: write.clone(),
                    ranges: write.subscripts().into_iter().enumerate().map(range).collect(),
                });
            }
        }
        Some(found)
    }

    /// The range that one level touches, and those from one of its parameters to, or on by, another.
    fn guesses(&self, own: &Range) -> Vec<Range> {
        let moving = || self.numbers.iter().filter(|atom| self.changes(atom));
        let starts =
            moving().filter(|&start| own.lo.mentions(&|atom| atom == start)).map(|start| Poly::atom(start.clone()));
        let from = |lo: Poly| {
            moving()
                .map(|it| Poly::atom(it.clone()))
                .flat_map(move |end| [&end - 1, end.clone(), &(&lo + &end) - 1].map(|hi| Range { lo: lo.clone(), hi }))
        };
        let all = std::iter::once(own.clone()).chain(starts.flat_map(from));
        all.filter(|range| range.mentions(&|atom| self.changes(atom)) && range.width().as_constant().is_none())
            .collect()
    }

    /// Whether this subscript of the array stays in the range, at this level and in the boxes of its calls.
    fn keeps_to(&self, known: &Prover, array: &Access, at: usize, range: &Range) -> bool {
        let is_inside = |access: &Access| {
            let Some(domain) = &access.domain else { return false };
            let counters = (0..).zip(&domain.counters).flat_map(|(n, range)| {
                let value = Poly::atom(Atom::Bound(n));
                [&value - &range.lo, &range.hi - &value]
            });
            domain.subscripts[at]
                .as_ref()
                .is_some_and(|own| contains(&known.with(counters.chain(domain.facts.clone())), range, own))
        };
        self.level.accesses.iter().filter(|access| is_same_array(access, array)).all(is_inside)
            && self.calls.iter().all(|call| contains(&call.knowing(known), range, &call.range(range)))
    }

    /// The amounts, with limits for their parameters that keep each argument from wrapping, if every call keeps them all.
    fn inductive(&self, mut amounts: Vec<Poly>) -> Option<Vec<Poly>> {
        let mut used = Vec::new();
        amounts
            .iter()
            .for_each(|amount| amount.find_atoms(&|atom| self.changes(atom) || self.numbers.contains(atom), &mut used));
        amounts.extend(used.iter().flat_map(limits));
        let is_kept = |call: &Call| {
            let known = call.knowing(&Prover::new(amounts.iter().cloned()));
            amounts.iter().all(|amount| known.proves(&call.below(amount)))
        };
        self.calls.iter().all(is_kept).then_some(amounts)
    }

    /// Checks for the entry under which no level throws.
    fn safety(&self, invariant: &[Poly], boxes: &[&Range]) -> Option<Vec<Check>> {
        let known = Prover::new(invariant.iter().cloned());
        let widened =
            |range: &Range| boxes.iter().copied().find(|it| contains(&known, it, range)).unwrap_or(range).clone();
        let moves = |atom: &Atom| self.changes(atom);
        let mut checks = Vec::new();
        for check in &self.level.checks {
            let path = check.fact.path().map(|path| {
                path.map_ranges(&mut |range| Some(if range.mentions(&moves) { widened(range) } else { range.clone() }))
            });
            let fact = match (&check.fact, path) {
                (Fact::NonNegative(amount), _) if known.proves(amount) => continue,
                (Fact::MinLength(_, length), Some(path)) if length.mentions(&moves) => {
                    let end = boxes.iter().map(|range| &range.hi + 1).find(|end| known.proves(&(end - length)));
                    Fact::MinLength(path, end.unwrap_or_else(|| length.clone()))
                }
                (fact, path) => path.map_or_else(|| fact.clone(), |path| fact.with_path(path)),
            };
            let is_exact =
                !fact.mentions(&|atom| moves(atom) && !limits(atom).iter().all(|limit| invariant.contains(limit)));
            let is_kept = |call: &Call| {
                let known = call.knowing(&known);
                fact.path()
                    .iter()
                    .flat_map(|path| path.subscripts())
                    .flatten()
                    .all(|range| contains(&known, range, &call.range(range)))
                    && match &fact {
                        Fact::NonNegative(amount) => known.with([amount.clone()]).proves(&call.below(amount)),
                        Fact::MinLength(_, length) => known.proves(&(length - &call.below(length))),
                        Fact::NonZero(amount) => !amount.mentions(&moves),
                        _ => true,
                    }
            };
            (is_exact && self.calls.iter().all(is_kept)).then_some(())?;
            checks.push(Check { fact, ..check.clone() });
        }
        self.level.hazard(Hazard::Throws).is_none().then_some(checks)
    }

    /// The guard under which nothing else that any level touches is part of the footprint, and no row stands in it twice.
    fn isolation(&self, method: &Method, footprint: &Footprint) -> Option<Guard> {
        let (scope, written) = (&method.scope, footprint.written()?);
        let whole = footprint.write.at(&[written.range.clone().filter(|_| written.has_rows), None]);
        let mut guard = Guard::default();
        guard.tests.extend(
            (written.has_rows && !alias::has_distinct_rows(scope, &written.array))
                .then(|| Test::DistinctElements(whole.object.clone())),
        );
        for other in self.level.accesses.iter().filter(|access| !is_same_array(access, &footprint.write)) {
            guard.add(conflict::apart(scope, [&whole, &other.map_ranges(&mut |_| None)], Order::Any, &[])?);
        }
        Some(guard)
    }

    fn overlapping(&self, known: &Prover, footprints: &[Footprint]) -> Vec<(ExprId, ExprId)> {
        let pairs = self.calls.iter().flat_map(|a| self.calls.iter().filter(|b| a.expr != b.expr).map(move |b| (a, b)));
        let may_meet = |(a, b): &(&Call, &Call)| {
            let known = b.knowing(&a.knowing(known));
            let meets = |range: &Range| {
                let (x, y) = (a.range(range), b.range(range));
                known.admits(&[&x.hi - &y.lo, &y.hi - &x.lo, &x.hi - &x.lo, &y.hi - &y.lo])
            };
            footprints.iter().any(|footprint| footprint.ranges.iter().flatten().all(meets))
        };
        pairs.filter(may_meet).map(|(a, b)| (a.expr, b.expr)).collect()
    }
}

impl Footprint {
    fn written(&self) -> Option<Written> {
        let (array, has_rows) = match self.write.object.split_last() {
            Some((matrix, Step::Element(_))) => (matrix, true),
            _ => (self.write.object.clone(), false),
        };
        (array.is_definite() && array.subscripts().next().is_none()).then(|| Written {
            array,
            range: self.ranges[0].clone(),
            has_rows,
        })
    }
}

fn is_same_array(a: &Access, b: &Access) -> bool {
    matches!((&a.part, &b.part), (Part::Elements(..), Part::Elements(..)))
        && a.object.without_ranges() == b.object.without_ranges()
}

fn limits(parameter: &Atom) -> [Poly; 2] {
    let value = Poly::atom(parameter.clone());
    [&-&value + MAX_END, value]
}

/// That the range is at least so wide, and far from wrapping.
fn proper(range: &Range, least: i128) -> Vec<Poly> {
    [room(range, least), vec![&range.lo + MAX_END, &(&-&range.hi - 1) + MAX_END]].concat()
}

/// That the range is at least so wide. For rows of a flat array, that is said of their length and of their number.
fn room(range: &Range, least: i128) -> Vec<Poly> {
    let width = range.width();
    let factors = |atom: &Atom| {
        let (rows, rest) = width.linear_in(atom)?;
        (rest == Poly::default() && rows.as_constant().is_none()).then(|| vec![Poly::atom(atom.clone()), rows])
    };
    let parts = width.atoms().find_map(factors).unwrap_or_else(|| vec![width.clone()]);
    parts.iter().map(|part| part - least).collect()
}

fn contains(known: &Prover, outer: &Range, inner: &Range) -> bool {
    let known = known.with([&inner.hi - &inner.lo]);
    known.proves(&(&inner.lo - &outer.lo)) && known.proves(&(&outer.hi - &inner.hi))
}
