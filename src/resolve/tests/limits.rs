//! Invalid and extreme input. Work that grew exponentially would never end on these.

use super::*;

fn on_large_stack(test: impl FnOnce() + Send + 'static) {
    std::thread::Builder::new().stack_size(1 << 28).spawn(test).unwrap().join().unwrap();
}

#[test]
fn cycles_in_invalid_code_end() {
    let program = program(
        "class A<T extends T> extends B<T> { T t; Object o = t.x + t.f() + this.g() + x; } class B<T> extends A<T> {}
         class C extends C.D { class D extends C {} } interface I extends I { void m(); } class E extends A<E> implements I { I i = () -> {}; }
         class F<T extends U, U extends T> { Object o = (T) null == null ? (U) null : this; }",
    );
    assert_eq!(program.typed(FIRST).call_counts(), (2, 2));
    for name in ["A", "B", "C", "I", "E"] {
        let id = class(&program, name);
        assert!(program.class(id).is_incomplete, "{name}");
        assert!(std::iter::successors(Some(id), |&id| program.class(id).superclass).nth(3).is_none());
    }
}

#[test]
fn an_undecidable_subtype_question_keeps_both_overloads() {
    let program = program(
        "interface N<T> {} class C<T> implements N<N<? super C<C<T>>>> {}
         class A { void m(N<? super C<A>> n) {} void m(Object o) {} void f(C<A> c) { m(c); } }",
    );
    assert_eq!(callees(&program, "m(c)"), "A.m(N) A.m(Object)");
}

#[test]
fn nested_generic_calls_and_lambdas_are_visited_once() {
    on_large_stack(|| {
        let members =
            "<T> T id(T x) {} <T> T id(T x, T y) {} <T> Map<T, T> twice(T x) {} <T> List<Map<T, T>> both(List<T> x) {}
            <T> T get(Supplier<T> x) {} int get(IntSupplier x) {} <T> T map(Function<A, T> x) {}";
        for (open, core, expected) in [
            ("id(", "box", "Integer"),
            ("get(() -> ", "box", "Integer"),
            ("map(a -> ", "box", "Integer"),
            ("twice(", "box", "Map"),
            ("both(", "List.of(box)", "List"),
            ("new ArrayList<>(", "List.of(box)", "ArrayList"),
        ] {
            let text = format!("{}{core}{}", open.repeat(100), ")".repeat(100));
            let program = snippet(members, &format!("var v = {text};"));
            assert_eq!(
                (type_of(&program, &text).as_str(), program.typed(FIRST).call_counts().1),
                (expected, 0),
                "{open}"
            );
        }
    });
}

#[test]
fn types_that_double_with_each_statement_stay_small() {
    let statements: String = (0..100).map(|at| format!("var v{} = Map.of(v{at}, v{at});", at + 1)).collect();
    let program = snippet("int v0;", &(statements + "v100.size();"));
    assert_eq!(callees(&program, "v100.size()"), "Map.size()");
}

#[test]
fn long_chains_resolve() {
    on_large_stack(|| {
        let sum = ["1"; 4000].join(" + ");
        let arms = "if (o instanceof Long n) o = n; else ".repeat(2000);
        let program = snippet("", &format!("i = {sum}; {arms} o = box;"));
        assert_eq!(constant(&program, &sum), Some(Literal::Int(4000)));
        assert_eq!(meaning(&program, "n"), "local Long");
    });
}
