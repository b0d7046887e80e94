//! Names for objects: a root and a bounded list of steps.
//!
//! A path is read in the state that the code starts in. Inference never builds one through a field or element that the
//! same code changes, except as a [`Step::Current`].

use super::poly::{Atom, End, Poly};
use crate::resolve::{ClassId, FieldId, MethodId};
use crate::source::FileId;
use crate::syntax::{ExprId, VarId};
use std::sync::Arc;

/// A longer path ends in a star, or loses its root.
const MAX_STEPS: usize = 5;

#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Path {
    pub root: Root,
    steps: Option<Arc<[Step]>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Root {
    This,
    /// The instance of this enclosing class.
    Outer(ClassId),
    /// In a method's summary, what a parameter held on entry.
    Param(u16),
    /// A variable declared outside the code: for a method, one that it captures.
    Local(VarId),
    /// The holder of all static fields.
    Statics,
    /// The objects that the code creates at one place. A method's summary numbers them by where a caller finds them.
    Fresh(u32, Made),
    /// Any object of a type with owners, by its number. Only where effects are read as declared.
    Owned(u32),
    /// Any object at all. It has no steps.
    Any,
}

/// What the place where an object is made says of it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Made {
    Unknown,
    /// It has exactly this class.
    Class(ClassId),
    /// One of the JDK's implementations of this type, perhaps a view of another object.
    Member(ClassId),
    /// A lambda or a method reference.
    Lambda(FileId, ExprId),
    /// The function, stream or collector that this method of the JDK returns.
    Closure(MethodId),
    /// A string or a box. Nothing can change it, so it need not be told from a new one.
    Plain,
}

impl Root {
    /// The new objects that a method returns, or a constructor's own.
    pub const RESULT: Root = Root::Fresh(0, Made::Unknown);
    pub const PLAIN: Root = Root::Fresh(0, Made::Plain);
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Step {
    Field(FieldId),
    /// Whatever an encapsulated field holds at any moment, in code that assigns it.
    Current(FieldId),
    /// An element of an array or list: any of those in the range, or any at all. With no range, also an element of
    /// another collection, or a value of a map.
    Element(Option<Range>),
    /// Any key of a map. No star stands for it.
    Key,
    /// Zero or more steps, each through one of these fields or, for `None`, an element. Sorted; only a last step.
    Star(Vec<Option<FieldId>>),
}

/// Subscripts from `lo` to `hi`, both included, before they wrap to an `int`.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Range {
    pub lo: Poly,
    pub hi: Poly,
}

impl Path {
    pub const ANY: Path = Path::new(Root::Any);

    pub const fn new(root: Root) -> Path {
        Path { root, steps: None }
    }

    pub fn local(var: VarId) -> Path {
        Path::new(Root::Local(var))
    }

    pub fn with_steps(root: Root, steps: &[Step]) -> Path {
        Path { root, steps: (!steps.is_empty()).then(|| steps.into()) }
    }

    pub fn steps(&self) -> &[Step] {
        self.steps.as_deref().unwrap_or_default()
    }

    /// The path without its last step, and that step.
    pub fn split_last(&self) -> Option<(Path, &Step)> {
        let (last, rest) = self.steps().split_last()?;
        Some((Path::with_steps(self.root, rest), last))
    }

    /// One step further. Past the length limit, or after a star, the result covers the longer path.
    pub fn then(&self, step: Step) -> Path {
        if self.root == Root::Any {
            return Path::ANY;
        }
        let mut steps = self.steps().to_vec();
        let is_starred = matches!(steps.last(), Some(Step::Star(_)));
        steps.push(step);
        let longer = Path::with_steps(self.root, &steps);
        if is_starred {
            longer.starred_after(steps.len() - 2)
        } else if steps.len() > MAX_STEPS {
            longer.starred_after(MAX_STEPS - 1)
        } else {
            longer
        }
    }

    /// A path that covers this one, with a star in place of all but the first `kept` steps.
    pub fn starred_after(&self, kept: usize) -> Path {
        if self.steps().len() <= kept {
            return self.clone();
        }
        let (head, tail) = self.steps().split_at(kept);
        if tail.contains(&Step::Key) {
            return Path::ANY;
        }
        let mut links: Vec<_> = tail.iter().flat_map(Step::links).collect();
        links.sort_unstable();
        links.dedup();
        Path::with_steps(self.root, &[head, &[Step::Star(links)]].concat())
    }

    /// The same path with nothing known about its subscripts.
    pub fn without_ranges(&self) -> Path {
        self.map_ranges(&mut |_| None)
    }

    pub fn map_ranges(&self, map: &mut dyn FnMut(&Range) -> Option<Range>) -> Path {
        if !self.steps().iter().any(|step| matches!(step, Step::Element(Some(_)))) {
            return self.clone();
        }
        let mapped = self.steps().iter().map(|step| match step {
            Step::Element(Some(range)) => Step::Element(map(range)),
            other => other.clone(),
        });
        Path::with_steps(self.root, &mapped.collect::<Vec<_>>())
    }

    /// Whether it names a single object that exists on entry.
    pub fn is_definite(&self) -> bool {
        !matches!(self.root, Root::Any | Root::Owned(_) | Root::Fresh(..))
            && self.steps().iter().all(|step| match step {
                Step::Field(_) => true,
                Step::Element(Some(range)) => range.is_point(),
                _ => false,
            })
    }

    /// Whether it names the same object in every iteration.
    pub fn is_invariant(&self) -> bool {
        self.is_definite() && !self.mentions(&Atom::is_counter)
    }

    pub fn starts_with(&self, start: &Path) -> bool {
        self.root == start.root && self.steps().starts_with(start.steps())
    }

    /// The range of each step through an element.
    pub fn subscripts(&self) -> impl Iterator<Item = Option<&Range>> {
        self.steps().iter().filter_map(|step| if let Step::Element(range) = step { Some(range.as_ref()) } else { None })
    }

    pub fn is_fresh(&self) -> bool {
        matches!(self.root, Root::Fresh(..))
    }

    /// Whether no other code can have the very object. A lambda, a view, a box or an empty list may be a shared one.
    pub fn is_new_object(&self) -> bool {
        matches!(self.root, Root::Fresh(_, Made::Unknown | Made::Class(_)))
    }

    pub fn made(&self) -> Made {
        if let Root::Fresh(_, made) = self.root { made } else { Made::Unknown }
    }

    pub fn mentions(&self, test: &dyn Fn(&Atom) -> bool) -> bool {
        self.steps().iter().any(|step| matches!(step, Step::Element(Some(range)) if range.mentions(test)))
    }

    /// Whether every object that `other` may name is one that this path may name, by their form alone.
    ///
    /// [`Root::Any`] does not cover what a local leads to: no other reference reaches a confined array, so alias analysis
    /// keeps it apart from "any object".
    pub fn covers(&self, other: &Path) -> bool {
        (self.root == Root::Any && !matches!(other.root, Root::Local(_)))
            || (self.root == other.root && steps_cover(self.steps(), other.steps()))
    }
}

fn steps_cover(wide: &[Step], narrow: &[Step]) -> bool {
    match (wide, narrow) {
        ([], []) => true,
        ([Step::Star(_)], _) if narrow.contains(&Step::Key) => false,
        ([Step::Star(links)], _) => narrow.iter().flat_map(Step::links).all(|link| links.contains(&link)),
        ([first, wide @ ..], [second, narrow @ ..]) => {
            let covers = match (first, second) {
                (Step::Element(None), Step::Element(_)) => true,
                (Step::Current(a), Step::Field(b)) => a == b,
                _ => first == second,
            };
            covers && steps_cover(wide, narrow)
        }
        _ => false,
    }
}

impl Step {
    /// The fields that the step may go through, with `None` for an element.
    pub fn links(&self) -> Vec<Option<FieldId>> {
        match self {
            Step::Field(field) | Step::Current(field) => vec![Some(*field)],
            Step::Element(_) | Step::Key => vec![None],
            Step::Star(links) => links.clone(),
        }
    }

    pub fn field(&self) -> Option<FieldId> {
        match self {
            Step::Field(field) | Step::Current(field) => Some(*field),
            _ => None,
        }
    }
}

impl Range {
    pub fn point(index: Poly) -> Range {
        Range { lo: index.clone(), hi: index }
    }

    pub fn is_point(&self) -> bool {
        self.lo == self.hi
    }

    pub fn end(&self, end: End) -> &Poly {
        match end {
            End::Low => &self.lo,
            End::High => &self.hi,
        }
    }

    pub fn mentions(&self, test: &dyn Fn(&Atom) -> bool) -> bool {
        self.lo.mentions(test) || self.hi.mentions(test)
    }

    pub fn map_atoms(&self, map: &dyn Fn(&Atom) -> Option<Poly>) -> Range {
        Range { lo: self.lo.map_atoms(map), hi: self.hi.map_atoms(map) }
    }

    /// From 0 up to, but not including, the length.
    pub fn below(length: &Poly) -> Range {
        Range { lo: Poly::default(), hi: length - 1 }
    }

    pub fn width(&self) -> Poly {
        &(&self.hi - &self.lo) + 1
    }

    /// The smallest range that holds both, where their ends differ by constants.
    pub fn hull(&self, other: &Range) -> Option<Range> {
        let lo = if (&self.lo - &other.lo).as_constant()? <= 0 { &self.lo } else { &other.lo };
        let hi = if (&self.hi - &other.hi).as_constant()? >= 0 { &self.hi } else { &other.hi };
        Some(Range { lo: lo.clone(), hi: hi.clone() })
    }
}
