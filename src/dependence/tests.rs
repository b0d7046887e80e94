//! The graph and the certain writes of random loops, against running those loops on small numbers.

use super::carried::{self, Removed};
use super::cells::Followed;
use super::graph::{self, Edge, Kind, Place, Search};
use super::loops;
use crate::arith::path::{Range, Root};
use crate::arith::poly::{Atom, Poly};
use crate::effects::summary::Fact;
use crate::effects::trace::Watched;
use crate::effects::{Effects, Speculation};
use crate::guard::scope::Scope;
use crate::guard::{FileContext, Guard, Test};
use crate::nest::Nest;
use crate::nest::shape::Shape;
use crate::options::Options;
use crate::resolve::Program;
use crate::source::FileId;
use crate::syntax::{Node, StmtKind};
use proptest::prelude::*;
use std::collections::BTreeSet;

const LENGTH: i128 = 1000;

/// The values of the parameters `n`, `w` and `k`.
type Sizes = [i128; 3];

fn all_sizes() -> impl Iterator<Item = Sizes> {
    (0..5 * 5 * 6).map(|each| [each % 5, each / 5 % 5, each / 25 - 2])
}

/// Asks about the loop `for (int i = 0; i < n; i += step) { body }`.
fn ask<T>(step: i128, body: &str, ask: impl FnOnce(&Scope, &Nest) -> T) -> T {
    let text = format!(
        "class A {{ static void f(int[] a, int[] b, int n, int w, int k) {{
            here: for (int i = 0; i < n; i += {step}) {{ int t = 0; {body} }} }} }}"
    );
    let (program, options) = (Program::from_sources(&[("A.java", &text)]), Options::default());
    let effects = Effects::new(&program);
    let cx = FileContext::new(&effects, FileId(0), &options);
    let stmt = cx.view.unit.stmts.iter().find(|each| matches!(each.1.kind, StmtKind::Labeled { .. })).unwrap().0;
    let mut scope = cx.scope(vec![Node::Stmt(stmt)]);
    let shape = Shape::of(&scope, stmt).ok().unwrap();
    let only = loops::analyse(&mut scope, &[shape], &[], Speculation::LikelyClasses).ok().unwrap().remove(0);
    ask(&scope, &Nest::of(only))
}

fn heap_edges(scope: &Scope, nest: &Nest) -> Vec<Edge> {
    let graph = carried::graph(scope, nest, &nest.summary(), &Removed::default(), Search::All);
    graph.edges().map(|each| each.2.clone()).filter(|edge| matches!(edge.place, Place::Heap(_))).collect()
}

/// For distinct arrays that are long enough.
fn holds(scope: &Scope, guard: &Guard, sizes: Sizes) -> bool {
    let value_of = |atom: &Atom| match atom {
        Atom::Value(path) => match path.root {
            Root::Local(var) => {
                ["n", "w", "k"].iter().position(|&it| scope.view.unit[var].name == it).map(|n| sizes[n])
            }
            _ => None,
        },
        Atom::Length(_) => Some(LENGTH),
        _ => None,
    };
    let value = |amount: &Poly| amount.map_atoms(&|atom| value_of(atom).map(Poly::constant)).as_constant().unwrap();
    guard.tests.iter().all(|test| match test {
        Test::Holds(Fact::NonNegative(amount)) => value(amount) >= 0,
        Test::Holds(Fact::NonZero(amount)) => value(amount) != 0,
        Test::AnyOf(lists) => lists.iter().any(|list| list.iter().all(|amount| value(amount) >= 0)),
        _ => true,
    })
}

/// The factors of `i`, `j`, `i * w`, `j * n`, `i * k`, `k` and 1.
#[derive(Clone, Debug)]
struct Subscript([i128; 7]);

impl Subscript {
    fn text(&self) -> String {
        let terms = ["i", "j", "i * w", "j * n", "i * k", "k", "1"].iter().zip(self.0).filter(|term| term.1 != 0);
        terms.fold("40".to_owned(), |sum, (term, factor)| format!("{sum} + {factor} * {term}"))
    }

    fn at(&self, i: i128, j: i128, [n, w, k]: Sizes) -> i128 {
        40 + [i, j, i * w, j * n, i * k, k, 1].iter().zip(self.0).map(|(term, factor)| term * factor).sum::<i128>()
    }
}

/// A subscript, and another that is like it, as unlike ones are seldom apart.
fn subscripts() -> impl Strategy<Value = [Subscript; 2]> {
    let factor = || prop::sample::select(vec![0, 0, 0, 0, 1, 1, 1, -1, 2]);
    (prop::array::uniform7(factor()), 0..7usize, -1..2i128).prop_map(|(first, changed, by)| {
        let mut second = first;
        second[changed] += by;
        [Subscript(first), Subscript(second)]
    })
}

/// A statement on the work array `a`, from `from` to `to`: each a factor of `w` and a constant.
#[derive(Clone, Debug)]
struct Sweep {
    is_write: bool,
    from: (i128, i128),
    to: (i128, i128),
    step: i128,
    is_reversed: bool,
    is_conditional: bool,
}

impl Sweep {
    fn text(&self) -> String {
        let [from, to] = [self.from, self.to].map(|(factor, constant)| format!("{factor} * w + {constant}"));
        let header = match self.is_reversed {
            true => format!("int j = {to} - 1; j >= {from}; j -= {}", self.step),
            false => format!("int j = {from}; j < {to}; j += {}", self.step),
        };
        let (condition, work) = (
            if self.is_conditional { "if (j != k)" } else { "" },
            if self.is_write { "a[j] = i;" } else { "t += a[j];" },
        );
        format!("for ({header}) {{ {condition} {work} }}")
    }

    fn touched(&self, [_, w, k]: Sizes) -> Vec<i128> {
        let mut all: Vec<i128> = (self.from.0 * w + self.from.1..self.to.0 * w + self.to.1).collect();
        if self.is_reversed {
            all.reverse();
        }
        all.into_iter().step_by(self.step as usize).filter(|&j| !self.is_conditional || j != k).collect()
    }
}

fn sweep(share_of_writes: f64) -> impl Strategy<Value = Sweep> {
    let flags = (prop::bool::weighted(share_of_writes), any::<bool>(), prop::bool::weighted(0.15));
    let ends = (prop::sample::select(vec![(0, 0), (0, 0), (0, 1), (1, 0)]), (0..3i128, 0..3i128));
    (flags, ends, prop::sample::select(vec![1, 1, 1, 2])).prop_map(
        |((is_write, is_reversed, is_conditional), (from, to), step)| Sweep {
            is_write,
            from,
            to,
            step,
            is_reversed,
            is_conditional,
        },
    )
}

/// The guards under which no read of `a` is exposed, and under which `a[0..w]` is certainly written.
fn certain(scope: &Scope, nest: &Nest) -> [Option<Guard>; 2] {
    let each = nest.first();
    let followed = each.summary.writes().next().and_then(|write| Followed::new(scope, each, &[Watched::of(write)]));
    let Some(followed) = followed else { return [None, None] };
    let finding = &followed.trace.findings[0];
    let w = scope.view.unit.vars.iter().find(|var| var.1.name == "w").unwrap().0;
    let first_w = Range::below(&Poly::atom(Atom::Value(crate::arith::path::Path::local(w))));
    [followed.guard_for(&finding.needs).filter(|_| finding.exposed.is_none()), followed.fills(0, &first_w)]
        .map(|guard| Some(guard?.and(followed.guard.clone())))
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 160, rng_seed: proptest::test_runner::RngSeed::Fixed(1), ..Default::default() })]

    #[test]
    fn where_the_guards_hold_no_two_iterations_meet([written, read] in subscripts(), step in 1..3i128) {
        let body = format!("for (int j = 0; j < w; j++) a[{}] = a[{}];", written.text(), read.text());
        ask(step, &body, |scope, nest| {
            let Ok(guard) = graph::verdict(&heap_edges(scope, nest)) else { return };
            let guard = guard.and(nest.first().guard.clone());
            for sizes @ [n, w, _] in all_sizes().filter(|&sizes| holds(scope, &guard, sizes)) {
                let touched = |subscript: &Subscript, i| (0..w).map(|j| subscript.at(i, j, sizes)).collect::<BTreeSet<_>>();
                let counters = || (0..n).step_by(step as usize);
                for (i, other) in counters().flat_map(|i| counters().map(move |other| (i, other))).filter(|it| it.0 != it.1) {
                    let all = &touched(&written, other) | &touched(&read, other);
                    assert!(touched(&written, i).is_disjoint(&all), "{body} at {sizes:?}");
                }
            }
        });
    }

    #[test]
    fn a_certain_write_is_made_and_comes_before_the_reads(first in sweep(0.95), rest in prop::collection::vec(sweep(0.4), 1..4)) {
        let sweeps = [vec![first], rest].concat();
        let body: String = sweeps.iter().map(Sweep::text).collect();
        ask(1, &body, |scope, nest| {
            let [hidden, filled] = certain(scope, nest);
            for sizes @ [_, w, _] in all_sizes().filter(|sizes| sizes[0] > 0) {
                let is_claimed = |guard: &Option<Guard>| guard.as_ref().is_some_and(|it| holds(scope, it, sizes));
                let mut written = BTreeSet::new();
                for sweep in &sweeps {
                    let touched = sweep.touched(sizes);
                    let is_covered = sweep.is_write || touched.iter().all(|j| written.contains(j));
                    assert!(is_covered || !is_claimed(&hidden), "{body} at {sizes:?}");
                    written.extend(touched.into_iter().filter(|_| sweep.is_write));
                }
                assert!((0..w).all(|j| written.contains(&j)) || !is_claimed(&filled), "{body} at {sizes:?}");
            }
        });
    }
}

#[test]
fn rows_and_columns_of_a_flat_array_are_apart_at_ordinary_sizes() {
    for subscript in ["i * w + j", "j * n + i", "(n - 1 - i) * w + j", "2 * (i * w + j) + 1", "i * k + j"] {
        ask(1, &format!("for (int j = 0; j < w; j++) a[{subscript}]++;"), |scope, nest| {
            let guard = graph::verdict(&heap_edges(scope, nest)).ok();
            assert!(guard.is_some_and(|guard| holds(scope, &guard, [20, 30, 32])), "{subscript}");
        });
    }
}

#[test]
fn an_edge_has_its_kind_and_distance() {
    let edges = |body| {
        ask(1, body, |scope, nest| {
            let refused = heap_edges(scope, nest).into_iter().filter(|edge| edge.verdict.is_err());
            refused.map(|edge| (edge.kind, edge.distance)).collect::<Vec<_>>()
        })
    };
    assert_eq!(edges("a[i + 2] = a[i];"), [(Kind::Flow, Some(2))]);
    assert_eq!(edges("a[i] = a[i + 1];"), [(Kind::Anti, Some(1))]);
    assert_eq!(edges("a[0] = i;"), [(Kind::Output, None)]);
    assert_eq!(edges("a[2 * i] = a[2 * i + 1];"), []);
}

#[test]
fn a_write_is_certain_only_on_every_path() {
    let found = |body: &str| ask(1, body, |scope, nest| certain(scope, nest).map(|guard| guard.is_some()));
    let read = "for (int j = 0; j < w; j++) t += a[j];";
    assert_eq!(found(format!("for (int j = w; j-- > 0; ) a[j] = i; {read}").as_str()), [true, true]);
    assert_eq!(found(format!("for (int j = 0; j < w; j++) if (j != k) a[j] = i; {read}").as_str()), [false, false]);
    assert_eq!(found(format!("{read} for (int j = 0; j < w; j++) a[j] = i;").as_str()), [false, true]);
}
