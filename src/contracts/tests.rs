//! The algebra of targets: the papers' results on disjointness, and properties against concrete trees of contexts.
//! Whole programs are in `tests/annotations`.

use crate::effects::Effects;
use crate::effects::annotations::contexts::{Anchor, Context, Index, Level, Owned, Variable};
use crate::effects::annotations::names::Variables;
use crate::effects::annotations::{Annotations, Region, Target, grammar};
use crate::resolve::{MethodId, Program, Type};
use crate::syntax::Name;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use std::sync::LazyLock;

const SOURCE: &str = r#"
/*@Contexts("owner")*/ final class Job { }
/*@Contexts("owner")*/ final class Note { }
/*@Contexts("owner, jobs")*/ class Queue { }
/*@Contexts("owner, jobs")*/ class Cursor { }
/*@Contexts("o, ignored, jobs")*/ class Ring extends /*@Owner("o, jobs")*/ Queue { }
/*@Contexts("owner, data")*/ /*@Region("static L")*/ /*@Region("static R")*/ /*@Region("static Deep in L")*/
/*@Region("Outer")*/ /*@Region("Inner in Outer")*/ /*@Region("Placed in L")*/
class Office {
    /*@In("Inner")*/ int desk;
    /*@In("Deep")*/ static int clock;
    void plan(
        /*@Owner("world, world")*/ Queue shared, /*@Owner("this, world")*/ Queue hidden, /*@Owner("this, world")*/ Queue twin,
        /*@Owner("this, this")*/ Queue local, /*@Owner("this, world, this")*/ Ring ring, /*@Owner("hidden, world")*/ Cursor cursor,
        /*@Owner("this")*/ Object something, /*@Owner("this")*/ Job job, /*@Owner("this")*/ Note note,
        /*@Owner("job, world")*/ Queue first, /*@Owner("note, world")*/ Queue second,
        /*@Owner("owner")*/ Job peer, /*@Owner("data")*/ Job given, Office other, int[] ints, Object[] objects, int i, int j) { }
}"#;

static PROGRAM: LazyLock<Program> = LazyLock::new(|| Program::from_sources(&[("Office.java", SOURCE)]));
static EFFECTS: LazyLock<Effects> = LazyLock::new(|| Effects::new(&PROGRAM));

fn all() -> Annotations<'static> {
    EFFECTS.annotations()
}

fn plan() -> MethodId {
    PROGRAM
        .methods_of(PROGRAM.find_class("Office").unwrap())
        .find(|&method| PROGRAM.method(method).name == "plan")
        .unwrap()
}

fn target(text: &str) -> Target {
    let written = grammar::bound(&format!("reads {text}")).unwrap();
    all().target(all().scope_of_method(plan(), Variables::OnEntry(plan())), &written.reads[0]).unwrap()
}

#[track_caller]
fn assert_pairs(expected: bool, relation: fn(&Context, &Context) -> bool, pairs: &[(&str, &str)]) {
    let is_wrong = |pair: &&(&str, &str)| match (target(pair.0), target(pair.1)) {
        (Target::Shape(a), Target::Shape(b)) => relation(&a, &b) != expected,
        _ => true,
    };
    let wrong: Vec<_> = pairs.iter().filter(is_wrong).collect();
    assert!(wrong.is_empty(), "expected {expected} for {wrong:?}");
}

fn are_disjoint(a: &Context, b: &Context) -> bool {
    all().are_disjoint(a, b)
}

#[test]
fn each_rule_of_disjointness_holds() {
    assert_pairs(
        true,
        are_disjoint,
        &[
            // A context and one strictly inside it.
            ("this", "world"),
            ("this", "owner"),
            ("this", "data"),
            ("cursor", "hidden"),
            // Types that differ in class, in one context, or in one context of a supertype.
            ("job", "note"),
            ("shared", "hidden"),
            ("hidden", "local"),
            ("shared", "local"),
            ("ring", "hidden"),
            // Bands of one context, bands of disjoint contexts, and a band above an `under` shape.
            ("this", "this.1"),
            ("this.1", "this.2"),
            ("job.2", "note.2"),
            ("hidden.1", "this.1"),
            ("owner.1", "under(this.1)"),
            ("data", "under(owner.1)"),
            ("world.1", "under(this.1)"),
            // The representations of disjoint objects, and of objects whose owners are disjoint siblings.
            ("under(hidden)", "under(local)"),
            ("under(first)", "under(second)"),
            ("shared.1", "hidden.1"),
            // Stepping a cursor leaves its list's own fields alone.
            ("hidden.1", "hidden"),
            // Region paths that differ at the left or at the right.
            ("owner:L:*", "owner:R:*"),
            ("owner", "owner:L:*"),
            ("owner:L", "data:R"),
            ("owner:[0]", "owner:[1]"),
            ("owner:[?]", "owner:L"),
        ],
    );
}

#[test]
fn some_pairs_cannot_be_shown_disjoint() {
    assert_pairs(
        false,
        are_disjoint,
        &[
            ("owner", "data"),
            ("owner", "world"),
            ("hidden", "twin"),
            ("peer", "given"),
            ("something", "hidden"),
            ("ring", "local"),
            // A cursor is part of its list's representation.
            ("under(hidden)", "under(cursor)"),
            ("hidden.1", "under(hidden)"),
            ("cursor", "hidden.1"),
            // Two lists with the same context for their data may share it.
            ("under(shared)", "world.1"),
            ("under(given)", "under(this)"),
            // `this` may lie inside an object of `world`.
            ("under(shared)", "under(hidden)"),
            ("owner:[i]", "owner:[j]"),
            ("owner:[i]", "owner:[?]"),
            ("owner:L:*", "data:R:*"),
            ("owner:*", "owner:L"),
        ],
    );
}

#[test]
fn subshapes_follow_the_tree() {
    assert_pairs(
        true,
        Context::includes,
        &[
            ("hidden.1", "cursor"),
            ("under(hidden)", "hidden.1"),
            ("this.2", "cursor"),
            ("under(this.1)", "under(hidden)"),
            ("owner.1", "this"),
            ("under(data)", "under(this)"),
            ("under(world.1)", "this"),
            ("owner:*", "owner:L:R"),
            ("owner:[?]", "owner:[i]"),
        ],
    );
    assert_pairs(
        false,
        Context::includes,
        &[
            ("this.1", "cursor"),
            ("under(owner)", "data"),
            ("data.1", "this"),
            ("owner", "owner:L"),
            ("owner:[?]", "owner:[i]:L"),
            ("owner:[i]", "owner:[j]"),
        ],
    );
}

#[test]
fn inclusion_of_targets_is_a_preorder() {
    let regions = ["Instance", "Outer", "Inner", "Placed", "desk"];
    let of_objects = ["this", "other", "any(Office)"]
        .into_iter()
        .flat_map(|holder| regions.map(|region| format!("{holder}.{region}")));
    let others = "All L R Deep clock ints.Element ints.Instance objects.Element any(int[]).Element any(Object[]).Element any(Object).Instance";
    let targets: Vec<_> = of_objects.chain(others.split(' ').map(str::to_owned)).map(|text| target(&text)).collect();
    for (a, b) in targets.iter().flat_map(|a| targets.iter().map(move |b| (a, b))) {
        assert!(all().includes(a, a));
        for c in targets.iter().filter(|c| all().includes(a, b) && all().includes(b, c)) {
            assert!(all().includes(a, c), "{a:?} includes {b:?}, which includes {c:?}");
        }
    }
}

/// One level of a concrete tree: the regions `L` and `R`, two indices, two objects of one class and one of another.
type Label = usize;
const LABELS: usize = 7;
const CLASSES: [&str; 3] = ["Job", "Job", "Note"];

/// What the context parameters and the variables stand for, with the static context of each.
#[derive(Clone, Debug)]
struct Heap {
    params: [Vec<Label>; 2],
    /// The label of each variable's object, then that of the index variable.
    labels: Vec<Label>,
    exact: Vec<Context>,
}

fn named_level(label: Label) -> Level {
    match label {
        0 | 1 => Level::Region(Region::Named(plan().class, Name::from(["L", "R"][label]))),
        _ => Level::Index(Index::Constant(label as i32 - 2)),
    }
}

fn heaps() -> impl Strategy<Value = Heap> {
    let variables = prop::collection::vec((any::<prop::sample::Index>(), prop::option::of(0..4usize), 4..LABELS), 3);
    (prop::collection::vec(0..LABELS, 0..3), 0..3usize, variables, 2..4usize).prop_map(
        |(owner, depth, variables, index)| {
            let anchors = [Anchor::World, Anchor::Param(plan().class, 0), Anchor::Param(plan().class, 1)];
            let mut exact: Vec<_> = anchors.map(Context::at).into();
            for (position, (owner, region, label)) in variables.iter().enumerate() {
                let owner = region.map(named_level).into_iter().fold(owner.get(&exact).clone(), Context::then);
                let ty = Type::of_class(PROGRAM.find_class(CLASSES[label - 4]).unwrap());
                exact.push(Owned::new(ty, vec![owner]).object(Some(Variable::Param(plan(), position))));
            }
            let outer = owner[..depth.min(owner.len())].to_vec();
            Heap {
                params: [owner, outer],
                labels: variables.iter().map(|variable| variable.2).chain([index]).collect(),
                exact,
            }
        },
    )
}

fn shapes(heap: &Heap) -> impl Strategy<Value = Context> + use<> {
    let level = (0..7usize).prop_map(|choice| match choice {
        4 => Level::Index(Index::Any),
        5 => Level::Index(Index::Of(Variable::Param(plan(), 3))),
        6 => Level::Any,
        _ => named_level(choice),
    });
    (prop::sample::select(heap.exact.clone()), prop::collection::vec(level, 0..3), any::<bool>()).prop_map(
        |(root, levels, is_under)| levels.into_iter().chain(is_under.then_some(Level::Star)).fold(root, Context::then),
    )
}

impl Heap {
    /// For each level, the labels that it allows; and whether anything may follow.
    fn pattern(&self, shape: &Context) -> (Vec<Vec<Label>>, bool) {
        let start = if let Anchor::Param(_, position) = shape.anchor { self.params[position].as_slice() } else { &[] };
        let allowed = |level: &Level| match (level, level.name()) {
            (_, Some(Variable::Param(_, position))) => vec![self.labels[position]],
            (Level::Index(Index::Of(_)), _) => vec![self.labels[3]],
            (Level::Index(Index::Any), _) => vec![2, 3],
            (Level::Any, _) => (0..LABELS).collect(),
            _ => (0..4).filter(|&label| named_level(label) == *level).collect(),
        };
        let levels = shape.levels.iter().filter(|level| **level != Level::Star).map(allowed);
        (start.iter().map(|&label| vec![label]).chain(levels).collect(), shape.is_under())
    }

    fn meet(&self, a: &Context, b: &Context) -> bool {
        let ((a, goes_on_a), (b, goes_on_b)) = (self.pattern(a), self.pattern(b));
        let depths_agree = (a.len() <= b.len() || goes_on_b) && (b.len() <= a.len() || goes_on_a);
        depths_agree && a.iter().zip(&b).all(|(a, b)| a.iter().any(|label| b.contains(label)))
    }

    fn includes(&self, wide: &Context, narrow: &Context) -> bool {
        let ((wide, wide_goes_on), (narrow, narrow_goes_on)) = (self.pattern(wide), self.pattern(narrow));
        let depths_agree =
            if wide_goes_on { wide.len() <= narrow.len() } else { wide.len() == narrow.len() && !narrow_goes_on };
        depths_agree && wide.iter().zip(&narrow).all(|(wide, narrow)| narrow.iter().all(|label| wide.contains(label)))
    }
}

fn heaps_with_shapes() -> impl Strategy<Value = (Heap, Vec<Context>)> {
    heaps().prop_flat_map(|heap| {
        (prop::collection::vec(shapes(&heap), 12), Just(heap)).prop_map(|(shapes, heap)| (heap, shapes))
    })
}

fn pairs(shapes: &[Context]) -> impl Iterator<Item = (&Context, &Context)> {
    shapes.iter().flat_map(move |a| shapes.iter().map(move |b| (a, b)))
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 600, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

    #[test]
    fn inclusion_of_shapes_is_a_sound_preorder((heap, shapes) in heaps_with_shapes()) {
        for (a, b) in pairs(&shapes).filter(|(a, b)| a == b || a.includes(b)) {
            prop_assert!(a.includes(b) && heap.includes(a, b), "{a:?} and {b:?}");
            prop_assert!(shapes.iter().all(|c| !b.includes(c) || a.includes(c)), "below {a:?} and {b:?}");
        }
    }

    #[test]
    fn disjointness_is_symmetric_and_sound((heap, shapes) in heaps_with_shapes()) {
        for (a, b) in pairs(&shapes) {
            prop_assert_eq!(are_disjoint(a, b), are_disjoint(b, a));
            prop_assert!(!(are_disjoint(a, b) && heap.meet(a, b)), "{a:?} meets {b:?}");
        }
    }

    #[test]
    fn no_string_makes_the_parser_or_the_lookup_panic(
        text in "((reads |writes )?(any\\(|under\\(|this|owner|ints|Office|L|i|in|[0-9]{1,12}|[.,;:*?_()\\[\\] ]|total|none|\\PC){0,9}){1,2}"
    ) {
        let scope = all().scope_of_method(plan(), Variables::OnEntry(plan()));
        let bound = grammar::bound(&text).unwrap_or_default();
        for target in bound.reads.iter().chain(&bound.writes).filter_map(|written| all().target(scope, written).ok()) {
            prop_assert!(all().includes(&target, &target));
        }
        let errors = [grammar::region(&text).err(), grammar::path(&text).err(), grammar::owners(&text).err(), grammar::contexts(&text).err(), grammar::mapping(&text).err()];
        prop_assert!(errors.iter().flatten().all(|error| error.starts_with("expected ")));
    }
}
