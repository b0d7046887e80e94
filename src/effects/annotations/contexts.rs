//! Contexts, effect shapes and region paths, all as patterns over one tree.
//!
//! The root of the tree is `world`. An object hangs directly below its owner, and `P:L` directly below `P`. A pattern
//! starts at `world` or at a context parameter and goes down level by level, so `this.1` in a class whose owner is `o`
//! is `o, this, any`, and `under(this)` is `o, this, star`. The rules for subshapes and disjointness of Clarke and
//! Drossopoulou, "Ownership, Encapsulation and the Disjointness of Type and Effect", and those for the region path
//! lists of Vakilian et al., "Inferring Method Effect Summaries for Nested Heap Regions", follow from comparing levels.

use super::regions::Region;
use crate::resolve::{ClassId, MethodId, Type};
use crate::syntax::VarId;
use std::sync::Arc;

/// A set of nodes of the tree; one node where it [is exact](Context::is_exact).
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Context {
    pub anchor: Anchor,
    pub levels: Vec<Level>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Anchor {
    World,
    /// A class's context parameter. The first lies inside the others, or is the same.
    Param(ClassId, usize),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Level {
    Region(Region),
    Index(Index),
    Object(Arc<Object>),
    /// An object that the code in question creates, so that all below it is new too.
    New,
    /// Any one level.
    Any,
    /// Any number of levels, or none.
    Star,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Index {
    Of(Variable),
    Constant(i32),
    /// `[_]`: that of the array's element.
    Each,
    /// `[?]` as written, which any index fits.
    Any,
    /// Some one index.
    Unknown,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Object {
    /// `None` for some object of the type.
    pub name: Option<Variable>,
    pub owned: Owned,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Variable {
    This(ClassId),
    /// As it was on entry.
    Param(MethodId, usize),
    Local(VarId),
}

/// A type with an argument for each context of its class, or of its elements' class.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Owned {
    pub ty: Type,
    /// Empty where all are `world`.
    pub args: Vec<Context>,
}

/// Whether no object has both types.
pub type TypesDiffer<'a> = &'a dyn Fn(&Owned, &Owned) -> bool;

impl Context {
    pub const WORLD: Context = Context { anchor: Anchor::World, levels: Vec::new() };

    pub fn at(anchor: Anchor) -> Context {
        Context { anchor, levels: Vec::new() }
    }

    /// Any context at all.
    pub fn unknown() -> Context {
        Context::WORLD.then(Level::Star)
    }

    pub fn then(mut self, level: Level) -> Context {
        if level != Level::Star || !self.is_under() {
            self.levels.push(level);
        }
        self
    }

    pub fn is_exact(&self) -> bool {
        self.levels[self.last_name().map_or(0, |(position, _)| position)..].iter().all(Level::is_exact)
    }

    pub fn is_new(&self) -> bool {
        self.levels.contains(&Level::New)
    }

    /// The object that it ends in.
    pub fn object(&self) -> Option<&Object> {
        match self.levels.last() {
            Some(Level::Object(object)) => Some(object),
            _ => None,
        }
    }

    /// The innermost variable on the way, with its level. What lies above it follows from the variable.
    pub fn last_name(&self) -> Option<(usize, Variable)> {
        self.levels.iter().enumerate().rev().find_map(|(position, level)| Some((position, level.name()?)))
    }

    pub fn is_under(&self) -> bool {
        self.levels.last() == Some(&Level::Star)
    }

    /// Whether each of its nodes is `outer` or lies below it.
    pub fn is_inside(&self, outer: &Context) -> bool {
        outer.is_exact() && outer.clone().then(Level::Star).includes(self)
    }

    /// Whether every node of `narrow` is one of these.
    pub fn includes(&self, narrow: &Context) -> bool {
        narrow.aligned_with(self).is_some_and(|(own, wide)| levels_include(wide, &own))
    }

    /// The levels from the exact context `outer` down to this one, where this certainly lies inside it.
    pub fn below(&self, outer: &Context) -> Option<Vec<Level>> {
        let (own, above) = self.aligned_with(outer)?;
        own.strip_prefix(above).map(<[Level]>::to_vec)
    }

    /// Whether the two have no node in common, whatever the parameters and variables stand for.
    pub fn is_disjoint(&self, other: &Context, types_differ: TypesDiffer) -> bool {
        [self.anchor, other.anchor, Anchor::World].into_iter().any(|anchor| {
            let levels = self.seen_from(anchor).zip(other.seen_from(anchor));
            levels.is_some_and(|(first, second)| levels_are_disjoint(&first, &second, types_differ))
        })
    }

    /// A pattern that includes this one, with at most `depth` levels before a last star.
    pub fn widened(mut self, depth: usize) -> Context {
        let kept = self.levels.iter().position(|level| *level == Level::Star).map_or(depth, |star| star.min(depth));
        if self.levels.len() <= kept {
            return self;
        }
        self.levels.truncate(kept);
        self.then(Level::Star)
    }

    pub fn map_indices(mut self, map: &dyn Fn(Index) -> Index) -> Context {
        for level in &mut self.levels {
            if let Level::Index(index) = level {
                *index = map(*index);
            }
        }
        self
    }

    /// The levels of both, from the innermost variable of `outer`, or else from its anchor.
    fn aligned_with<'o>(&self, outer: &'o Context) -> Option<(Vec<Level>, &'o [Level])> {
        let Some((position, name)) = outer.last_name() else {
            return Some((self.seen_from(outer.anchor)?, &outer.levels));
        };
        let own = self.levels.iter().position(|level| level.name() == Some(name))?;
        Some((self.levels[own + 1..].to_vec(), &outer.levels[position + 1..]))
    }

    /// The levels below `outer`, where this certainly lies inside it.
    fn seen_from(&self, outer: Anchor) -> Option<Vec<Level>> {
        let is_inside = match (self.anchor, outer) {
            (inner, outer) if inner == outer => return Some(self.levels.clone()),
            (Anchor::Param(class, position), Anchor::Param(other, _)) => position == 0 && class == other,
            (_, outer) => outer == Anchor::World,
        };
        is_inside.then(|| [&[Level::Star], self.levels.as_slice()].concat())
    }
}

fn levels_include(wide: &[Level], narrow: &[Level]) -> bool {
    match (wide, narrow) {
        ([], []) => true,
        ([bands @ .., Level::Star], _) if bands.iter().all(|level| *level == Level::Any) => {
            least_depth(narrow) >= bands.len()
        }
        ([first, wide @ ..], [second, narrow @ ..]) => first.includes(second) && levels_include(wide, narrow),
        _ => false,
    }
}

fn levels_are_disjoint(first: &[Level], second: &[Level], types_differ: TypesDiffer) -> bool {
    let is_shallower = |one: &[Level], other: &[Level]| !one.contains(&Level::Star) && one.len() < least_depth(other);
    let is_aligned = |pair: &(&Level, &Level)| *pair.0 != Level::Star && *pair.1 != Level::Star;
    let from_the_top = first.iter().zip(second).take_while(is_aligned);
    let from_the_bottom = first.iter().rev().zip(second.iter().rev()).take_while(is_aligned);
    is_shallower(first, second)
        || is_shallower(second, first)
        || from_the_top.chain(from_the_bottom).any(|(one, other)| one.differs(other, types_differ))
}

fn least_depth(levels: &[Level]) -> usize {
    levels.iter().filter(|level| **level != Level::Star).count()
}

impl Level {
    pub fn name(&self) -> Option<Variable> {
        match self {
            Level::Object(object) => object.name,
            _ => None,
        }
    }

    fn is_exact(&self) -> bool {
        match self {
            Level::Region(_) => true,
            Level::Index(index) => !matches!(index, Index::Any | Index::Unknown),
            Level::Object(object) => object.name.is_some(),
            Level::New | Level::Any | Level::Star => false,
        }
    }

    fn includes(&self, narrow: &Level) -> bool {
        match (self, narrow) {
            (_, Level::Star) => false,
            (Level::Any, _) | (Level::Index(Index::Any), Level::Index(_)) => true,
            _ => self.is_exact() && self == narrow,
        }
    }

    fn differs(&self, other: &Level, types_differ: TypesDiffer) -> bool {
        match (self, other) {
            (Level::Any | Level::New, _) | (_, Level::Any | Level::New) => false,
            (Level::Region(one), Level::Region(other)) => one != other,
            (Level::Index(Index::Constant(one)), Level::Index(Index::Constant(other))) => one != other,
            (Level::Index(_), Level::Index(_)) => false,
            (Level::Object(one), Level::Object(other)) => types_differ(&one.owned, &other.owned),
            _ => true,
        }
    }
}

impl Owned {
    pub fn by_world(ty: Type) -> Owned {
        Owned { ty, args: Vec::new() }
    }

    pub fn new(ty: Type, args: Vec<Context>) -> Owned {
        if args.iter().all(|arg| *arg == Context::WORLD) { Owned::by_world(ty) } else { Owned { ty, args } }
    }

    pub fn arg(&self, position: usize) -> Context {
        self.args.get(position).cloned().unwrap_or(Context::WORLD)
    }

    pub fn map(&self, map: impl FnMut(Context) -> Context) -> Owned {
        Owned::new(self.ty, self.args.iter().cloned().map(map).collect())
    }

    /// An array lies above the regions of its indices.
    pub fn owner(&self) -> Context {
        let mut owner = self.arg(0);
        owner.levels.truncate(owner.levels.iter().take_while(|level| **level != Level::Index(Index::Each)).count());
        owner
    }

    /// The context of an object of this type.
    pub fn object(&self, name: Option<Variable>) -> Context {
        self.owner().then(Level::Object(Arc::new(Object { name, owned: self.clone() })))
    }

    /// Whether the elements' owner depends on their index, so that they are distinct objects.
    pub fn is_indexed(&self) -> bool {
        self.args.first().is_some_and(|owner| owner.levels.contains(&Level::Index(Index::Each)))
    }

    /// The type of a value that is read from a place of this type.
    pub fn captured(&self) -> Owned {
        match self.ty.dims {
            0 => self.map(|arg| arg.map_indices(&|index| if index == Index::Any { Index::Unknown } else { index })),
            _ => self.clone(),
        }
    }
}
