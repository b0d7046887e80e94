//! Whether two sets of accesses can touch the same place, one of them writing.

use super::alias::{self, Overlap};
use super::guard::{Guard, Test};
use super::open::{self, Limits};
use super::scope::Scope;
use super::space::Space;
use super::subscripts;
use super::{Refusal, Verdict};
use crate::arith::path::{Path, Range, Root, Step};
use crate::arith::poly::{Atom, Poly};
use crate::effects::annotations::Meeting;
use crate::effects::summary::{Access, Check, Part, Summary};
use crate::report::Reason;
use crate::resolve::Type;

/// Which runs of two pieces of code change places.
#[derive(Clone, Copy)]
pub enum Order<'s> {
    /// All of them. Neither summary mentions a counter.
    Any,
    /// Any two different iterations of one loop.
    Iterations(&'s Space),
    /// Each iteration of the first loop, with the iterations of the second that have an earlier counter.
    Fusion(&'s Space, &'s Space),
}

impl<'s> Order<'s> {
    pub fn spaces(self) -> (Option<&'s Space>, Option<&'s Space>) {
        match self {
            Order::Any => (None, None),
            Order::Iterations(space) => (Some(space), Some(space)),
            Order::Fusion(first, second) => (Some(first), Some(second)),
        }
    }
}

/// Looks only at reads and writes of the heap.
pub fn independent(scope: &Scope, first: &Summary, second: &Summary, order: Order) -> Verdict {
    let assumed: Vec<&Check> = first.assumptions.iter().chain(&second.assumptions).collect();
    let question = Question { scope, order, assumed };
    let is_symmetric = std::ptr::eq(first, second) && matches!(order, Order::Iterations(_));
    let mut guard = Guard::default();
    let mut doubt = None;
    for (n, a) in first.accesses.iter().enumerate() {
        for b in second.accesses.iter().skip(if is_symmetric { n } else { 0 }).filter(|b| a.is_write || b.is_write) {
            match question.separate(a, b) {
                Ok(more) => guard.add(more),
                Err(Reason::MayAlias) => doubt = doubt.or(Some((a, b))),
                Err(reason) => return Err(question.refusal(reason, a, b)),
            }
        }
    }
    if let Some((a, b)) = doubt {
        return Err(question.refusal(Reason::MayAlias, a, b));
    }
    let calls = if is_symmetric {
        open::iterations_apart(scope, first)
    } else {
        open::apart(scope, first, second, Limits::empty())
    };
    Ok(guard.and(calls?))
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
        let by_subscripts = match (&a.part, &b.part) {
            (Part::Elements(_, Some(p)), Part::Elements(_, Some(q))) => self.ranges_apart(p, q),
            _ => None,
        };
        match by_subscripts {
            Some(apart) if apart.is_by_form => Ok(apart.guard),
            _ => self
                .objects_apart(&x, &y)
                .or_else(|reason| by_subscripts.map(|apart| apart.guard).ok_or(reason))
                .map_err(|reason| {
                    let is_vague = |access: &Access| matches!(access.part, Part::Elements(_, None));
                    if is_vague(a) || is_vague(b) { Reason::MayAlias } else { reason }
                }),
        }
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

    fn ranges_apart(&self, a: &Range, b: &Range) -> Option<subscripts::Apart> {
        let is_empty = |range: &Range| (&range.hi - &range.lo).as_constant().is_some_and(|width| width < 0);
        if is_empty(a) || is_empty(b) {
            return Some(subscripts::Apart { guard: Guard::default(), is_by_form: true });
        }
        subscripts::apart(a, b, self.order).filter(|apart| self.scope.can_test(&apart.guard))
    }

    fn objects_apart(&self, a: &Path, b: &Path) -> Result<Guard, Reason> {
        let mut assumed = Vec::new();
        let mut whole = |path: &Path, space: Option<&Space>| {
            space.map_or_else(|| path.clone(), |space| space.whole_path(path, &mut assumed))
        };
        let (all_a, all_b) = (whole(a, self.order.spaces().0), whole(b, self.order.spaces().1));
        let mut guard = Guard::non_negative(assumed);
        match (a.split_last(), b.split_last()) {
            (Some((rows, Step::Element(x))), Some((same, Step::Element(y)))) if rows == same && is_fixed(&rows) => {
                let (Some(x), Some(y)) = (x, y) else { return Err(Reason::MayAlias) };
                guard.add(self.ranges_apart(x, y).ok_or(Reason::Dependence)?.guard);
                if !matches!((rows.root, rows.steps()), (Root::Local(var), []) if alias::has_private_rows(self.scope, var))
                    && alias::by_annotations(self.scope, |known| known.has_distinct_elements(&rows)) != Some(true)
                {
                    guard.add(distinct_rows(&rows, &all_a, &all_b).ok_or(Reason::MayAlias)?);
                }
            }
            _ if a == b && is_fixed(a) => return Err(Reason::Dependence),
            _ if all_a == all_b => return Err(Reason::MayAlias),
            _ => guard.push(Test::Distinct(all_a.clone().min(all_b.clone()), all_a.max(all_b))),
        }
        if self.scope.can_test(&guard) { Ok(guard) } else { Err(Reason::MayAlias) }
    }

    fn refusal(&self, reason: Reason, a: &Access, b: &Access) -> Refusal {
        let verb = |access: &Access| if access.is_write { "writes" } else { "reads" };
        let (first, second) = (self.scope.describe(&a.cause), self.scope.describe(&b.cause));
        let certainty = if reason == Reason::Dependence { "" } else { "perhaps " };
        let when = match self.order {
            Order::Any => "",
            Order::Iterations(_) => " in another iteration",
            Order::Fusion(..) => " in an earlier iteration of the second loop",
        };
        let message = format!("{first} {certainty}{} what {second} {}{when}", verb(a), verb(b));
        let refusal = Refusal::new(reason, message).noting(&a.cause, &format!("this {}", verb(a)));
        if std::ptr::eq(a, b) { refusal } else { refusal.noting(&b.cause, &format!("this {}", verb(b))) }
    }
}

/// Whether the path names the same object in every iteration.
fn is_fixed(path: &Path) -> bool {
    path.is_definite() && !path.mentions(&Atom::is_index)
}

/// That different subscripts give different objects, within these two paths into one container.
fn distinct_rows(rows: &Path, a: &Path, b: &Path) -> Option<Guard> {
    let (Some(Step::Element(Some(x))), Some(Step::Element(Some(y)))) = (a.steps().last(), b.steps().last()) else {
        return None;
    };
    let range = match x.hull(y) {
        _ if x.is_point() && y.is_point() => return Some(Guard::of(Test::Distinct(a.clone(), b.clone()))),
        Some(hull) => hull,
        None => Range { lo: Poly::default(), hi: &Poly::atom(Atom::Length(rows.clone())) - 1 },
    };
    Some(Guard::of(Test::DistinctElements(rows.then(Step::Element(Some(range))))))
}
