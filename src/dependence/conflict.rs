//! Whether two sets of accesses can touch the same place, one of them writing.

use super::alias::{self, Overlap};
use super::graph::{Edge, Kind, Place, Search, verdict};
use super::premises::Premise;
use super::subscripts::{self, Apart};
use super::{meeting, open};
use crate::arith::path::{Path, Range, Step};
use crate::arith::poly::{Atom, Poly};
use crate::effects::annotations::Meeting;
use crate::effects::summary::{Access, Check, Part, Summary};
use crate::guard::question::Limits;
use crate::guard::scope::Scope;
use crate::guard::{Guard, Refusal, Test, Verdict};
use crate::nest::space::Space;
use crate::report::Reason;
use crate::resolve::Type;

/// Which runs of two pieces of code change places.
#[derive(Clone, Copy)]
pub enum Order<'s> {
    /// All of them. Neither summary mentions a counter.
    Any,
    /// Any two different iterations of one loop.
    Iterations(&'s Space, &'s [Premise]),
    /// Each iteration of the first loop, with the iterations of the second that have an earlier counter.
    Fusion(&'s Space, &'s Space),
}

impl<'s> Order<'s> {
    pub fn spaces(self) -> (Option<&'s Space>, Option<&'s Space>) {
        match self {
            Order::Any => (None, None),
            Order::Iterations(space, _) => (Some(space), Some(space)),
            Order::Fusion(first, second) => (Some(first), Some(second)),
        }
    }
}

/// Looks only at reads and writes of the heap.
pub fn independent(scope: &Scope, first: &Summary, second: &Summary, order: Order) -> Verdict {
    if !scope.is_surveying() || matches!(order, Order::Any) {
        return verdict(&edges(scope, first, second, order, Search::UntilRefused));
    }
    let edges = edges(scope, first, second, order, Search::All);
    edges.into_iter().try_fold(Guard::default(), |guard, edge| Ok(guard.and(scope.past(edge.verdict)?)))
}

/// The dependences through the heap. One that is certain comes before one that is only possible.
pub fn edges(scope: &Scope, first: &Summary, second: &Summary, order: Order, search: Search) -> Vec<Edge> {
    let question = Question { scope, order, assumed: first.assumptions.iter().chain(&second.assumptions).collect() };
    let is_symmetric = std::ptr::eq(first, second) && matches!(order, Order::Iterations(..));
    let (mut edges, mut doubts) = (Vec::new(), Vec::new());
    for (n, a) in first.accesses.iter().enumerate() {
        for b in second.accesses.iter().skip(if is_symmetric { n } else { 0 }).filter(|b| a.is_write || b.is_write) {
            match question.separate(a, b) {
                Ok(guard) if guard.is_empty() => {}
                Ok(guard) => edges.push(question.edge(a, b, Ok(guard))),
                Err(Reason::MayAlias) if search == Search::UntilRefused && !doubts.is_empty() => {}
                Err(Reason::MayAlias) => doubts.push(question.edge(a, b, Err(Reason::MayAlias))),
                Err(reason) if search == Search::UntilRefused => return vec![question.edge(a, b, Err(reason))],
                Err(reason) => edges.push(question.edge(a, b, Err(reason))),
            }
        }
    }
    edges.append(&mut doubts);
    let calls = if is_symmetric {
        open::iterations_apart(scope, first)
    } else {
        open::apart(scope, first, second, Limits::empty())
    };
    edges.extend(Edge::of_order(Kind::Unknown, calls));
    edges
}

/// The guard under which two accesses never touch the same place, if there is one.
pub fn apart(scope: &Scope, [a, b]: [&Access; 2], order: Order, assumed: &[Check]) -> Option<Guard> {
    Question { scope, order, assumed: assumed.iter().collect() }.separate(a, b).ok()
}

struct Question<'q, 'e, 'p> {
    scope: &'q Scope<'e, 'p>,
    order: Order<'q>,
    assumed: Vec<&'q Check>,
}

impl Question<'_, '_, '_> {
    fn separate(&self, a: &Access, b: &Access) -> Result<Guard, Reason> {
        if !self.parts_may_meet(&a.part, &b.part) {
            return Ok(Guard::default());
        }
        if matches!(a.part, Part::Declared(_)) || matches!(b.part, Part::Declared(_)) {
            match alias::by_annotations(self.scope, |known| known.meeting(a, b)) {
                Some(Meeting::Never) => return Ok(Guard::default()),
                Some(Meeting::OnTheSameObject) => {}
                Some(Meeting::Perhaps) | None => return Err(Reason::MayAlias),
            }
        }
        let Overlap::OnlyIf(x, y) = alias::objects_may_overlap(self.scope, &a.object, &b.object, &self.assumed) else {
            return Ok(Guard::default());
        };
        let by_ends = match (&a.part, &b.part) {
            (Part::Elements(_, Some(p)), Part::Elements(_, Some(q))) => self.ranges_apart(p, q),
            _ => None,
        };
        if let Some(apart) = by_ends.as_ref().filter(|apart| apart.is_by_form) {
            return Ok(apart.guard.clone());
        }
        self.objects_apart([a, b], &x, &y).or_else(|reason| {
            let by_domains = own_subscripts(a, b).and_then(|own| self.domains_apart([a, b], &[own]));
            let is_vague = |access: &Access| matches!(access.part, Part::Elements(_, None));
            either(by_ends, by_domains).ok_or(if is_vague(a) || is_vague(b) { Reason::MayAlias } else { reason })
        })
    }

    fn parts_may_meet(&self, a: &Part, b: &Part) -> bool {
        let holder = |part: &Part| match *part {
            Part::Field(field) => Type::of_class(field.class),
            Part::Elements(ty, _) => ty,
            Part::Instance(class) => Type::of_class(class),
            Part::Declared(_) => Type::UNKNOWN,
        };
        match (a, b) {
            (Part::Declared(_), _) | (_, Part::Declared(_)) => true,
            (Part::Field(a), Part::Field(b)) => a == b,
            (Part::Field(_), Part::Elements(ty, _)) | (Part::Elements(ty, _), Part::Field(_))
                if ty.class().is_none() =>
            {
                false
            }
            (Part::Field(field), other) | (other, Part::Field(field)) => {
                // The JDK's own sources may reach the fields behind a library entry.
                holder(other).class().is_some_and(|class| self.scope.program.is_subclass(class, field.class))
            }
            _ => self.scope.program.may_be_same_object(holder(a), holder(b)),
        }
    }

    fn ranges_apart(&self, a: &Range, b: &Range) -> Option<Apart> {
        let is_empty = |range: &Range| (&range.hi - &range.lo).as_constant().is_some_and(|width| width < 0);
        if is_empty(a) || is_empty(b) {
            return Some(Apart { guard: Guard::default(), is_by_form: true });
        }
        subscripts::apart(a, b, self.order).filter(|apart| self.scope.can_test(&apart.guard))
    }

    /// `positions` are those of the subscripts to compare, in each access.
    fn domains_apart(&self, both: [&Access; 2], positions: &[[usize; 2]]) -> Option<Apart> {
        let Order::Iterations(space, premises) = self.order else { return None };
        let is_flat = |access: &Access| {
            let has_stride =
                |range: &Range| range.lo.linear_in(&space.index).is_some_and(|it| it.0.as_constant().is_none());
            access.subscripts().iter().flatten().any(has_stride)
        };
        let may_tell_more = positions.len() > 1
            || !premises.is_empty()
            || both.iter().any(|access| access.domain.is_some() || is_flat(access));
        may_tell_more
            .then(|| meeting::apart(both, positions, space, premises))?
            .filter(|apart| self.scope.can_test(&apart.guard))
    }

    /// `a` and `b` are the objects of the two accesses, or own them.
    fn objects_apart(&self, both: [&Access; 2], a: &Path, b: &Path) -> Result<Guard, Reason> {
        let mut assumed = Vec::new();
        let mut whole = |path: &Path, space: Option<&Space>| {
            space.map_or_else(|| path.clone(), |space| space.whole_path(path, &mut assumed))
        };
        let (all_a, all_b) = (whole(a, self.order.spaces().0), whole(b, self.order.spaces().1));
        let mut guard = Guard::non_negative(assumed);
        match common_container(a, b) {
            _ if a == b && a.is_invariant() => return Err(Reason::Dependence),
            Some(container) => {
                let outer = container.subscripts().count();
                let pairs = || a.subscripts().zip(b.subscripts()).skip(outer);
                let by_ends =
                    pairs().filter_map(|(x, y)| self.ranges_apart(x?, y?)).min_by_key(|apart| !apart.is_by_form);
                let own = own_subscripts(both[0], both[1]).filter(|_| both[0].object == *a && both[1].object == *b);
                let positions: Vec<_> = (outer..a.subscripts().count()).map(|n| [n, n]).chain(own).collect();
                let by_domains =
                    by_ends.as_ref().is_none_or(|it| !it.is_by_form).then(|| self.domains_apart(both, &positions));
                let is_vague = pairs().any(|(x, y)| x.is_none() || y.is_none());
                guard.add(either(by_ends, by_domains.flatten()).ok_or(if is_vague {
                    Reason::MayAlias
                } else {
                    Reason::Dependence
                })?);
                if pairs().count() > 1 || !alias::has_distinct_rows(self.scope, &container) {
                    guard.push(distinct_rows(&container, &all_a, &all_b));
                }
            }
            None if all_a == all_b => return Err(Reason::MayAlias),
            None => guard.push(Test::Distinct(all_a.clone().min(all_b.clone()), all_a.max(all_b))),
        }
        if self.scope.can_test(&guard) { Ok(guard) } else { Err(Reason::MayAlias) }
    }

    fn edge(&self, a: &Access, b: &Access, verdict: Result<Guard, Reason>) -> Edge {
        let distance = match self.order {
            Order::Iterations(space, _) if a.object.without_ranges() == b.object.without_ranges() => a
                .subscripts()
                .iter()
                .zip(&b.subscripts())
                .find_map(|(x, y)| subscripts::distance(x.as_ref()?, y.as_ref()?, space)),
            _ => None,
        };
        let (from, to) = if distance.is_some_and(|distance| distance < 0) { (b, a) } else { (a, b) };
        Edge {
            kind: Kind::between(from.is_write, to.is_write),
            place: Place::Heap(Box::new([from.clone(), to.clone()])),
            distance: distance.filter(|&distance| distance != 0).map(i128::abs),
            verdict: verdict.map_err(|reason| self.refusal(reason, a, b)),
        }
    }

    fn refusal(&self, reason: Reason, a: &Access, b: &Access) -> Refusal {
        let verb = |access: &Access| if access.is_write { "writes" } else { "reads" };
        let (first, second) = (self.scope.describe(&a.cause), self.scope.describe(&b.cause));
        let certainty = if reason == Reason::Dependence { "" } else { "perhaps " };
        let when = match self.order {
            Order::Any => "",
            Order::Iterations(..) => " in another iteration",
            Order::Fusion(..) => " in an earlier iteration of the second loop",
        };
        let message = format!("{first} {certainty}{} what {second} {}{when}", verb(a), verb(b));
        let refusal = Refusal::new(reason, message).noting(&a.cause, &format!("this {}", verb(a)));
        if std::ptr::eq(a, b) { refusal } else { refusal.noting(&b.cause, &format!("this {}", verb(b))) }
    }
}

fn either(by_ends: Option<Apart>, by_domains: Option<Apart>) -> Option<Guard> {
    match (by_ends, by_domains) {
        (Some(by_ends), Some(by_domains)) if !by_domains.is_by_form => Some(by_ends.guard.or(by_domains.guard)),
        (by_ends, by_domains) => by_domains.or(by_ends).map(|apart| apart.guard),
    }
}

/// The position of each access's last subscript, where both are of elements.
fn own_subscripts(a: &Access, b: &Access) -> Option<[usize; 2]> {
    let position =
        |access: &Access| matches!(access.part, Part::Elements(..)).then(|| access.object.subscripts().count());
    Some([position(a)?, position(b)?])
}

/// The one array or list from which both paths go down through equally many elements, and nothing else.
fn common_container(a: &Path, b: &Path) -> Option<Path> {
    let ((outer_a, Step::Element(_)), (outer_b, Step::Element(_))) = (a.split_last()?, b.split_last()?) else {
        return None;
    };
    if outer_a == outer_b && outer_a.is_invariant() { Some(outer_a) } else { common_container(&outer_a, &outer_b) }
}

/// That different subscripts give different objects, within these two paths into one container.
fn distinct_rows(container: &Path, a: &Path, b: &Path) -> Test {
    if a != b && a.is_definite() && b.is_definite() {
        return Test::Distinct(a.clone(), b.clone());
    }
    let pairs = a.subscripts().zip(b.subscripts()).skip(container.subscripts().count());
    Test::DistinctElements(pairs.fold(container.clone(), |path, (x, y)| {
        let all = || (path == *container).then(|| Range::below(&Poly::atom(Atom::Length(path.clone()))));
        path.then(Step::Element(x.zip(y).and_then(|(x, y)| x.hull(y)).or_else(all)))
    }))
}
