use super::*;

#[test]
fn widening_beats_boxing_which_beats_varargs() {
    let members =
        "int m(int x) {} int m(double x) {} int m(Object x) {} int m(int... x) {} int w(long x) {} int w(Integer x) {}
        int v(Object... x) {} int v(String x, Object... y) {} static <T> T id(T x) {} List<Integer> list;";
    let cases = [
        ("m(c)", "A.m(int)"),
        ("m(l)", "A.m(double)"),
        ("m(box)", "A.m(Object)"),
        ("m(z)", "A.m(Object)"),
        ("m()", "A.m(int[])..."),
        ("m(new int[0])", "A.m(int[])"),
        ("m(id(i))", "A.m(Object)"),
        ("w(i)", "A.w(long)"),
        ("w(id(s))", "A.w(long)"),
        ("v(i, i)", "A.v(Object[])..."),
        ("v(new A[0])", "A.v(Object[])"),
        ("list.remove(c)", "List.remove(int)"),
        ("list.remove(box)", "List.remove(Object)"),
        ("Math.max(i, l)", "Math.max(long,long)"),
    ];
    assert_each(members, callees, &cases);
}

#[test]
fn functions_choose_by_shape_and_result() {
    let members = "int f(Supplier<Integer> x) {} int f(IntSupplier x) {} int f(Runnable x) {}
        int g(Function<String, Integer> x) {} int g(ToIntFunction<String> x) {} int h(Function<A, A> x) {} int h(Consumer<A> x) {}";
    let cases = [
        ("f(() -> 1)", "A.f(IntSupplier)"),
        ("f(() -> box)", "A.f(Supplier)"),
        ("f(() -> {})", "A.f(Runnable)"),
        ("g(String::length)", "A.g(ToIntFunction)"),
        ("h(a -> a)", "A.h(Function)"),
        ("h(a -> { return; })", "A.h(Consumer)"),
    ];
    assert_each(members, callees, &cases);
}

#[test]
fn method_references_name_their_methods() {
    let program = snippet(
        "",
        "ToIntFunction<String> f = String::length; LongUnaryOperator g = Math::abs; IntFunction<List<A>> h = ArrayList::new;",
    );
    assert_eq!(callees(&program, "String::length"), "String.length()");
    assert_eq!(callees(&program, "Math::abs"), "Math.abs(long)");
    assert_eq!(callees(&program, "ArrayList::new"), "ArrayList.<init>(int)");
    assert_eq!(type_of(&program, "Math::abs"), "LongUnaryOperator");
}

#[test]
fn an_unknown_argument_keeps_every_candidate() {
    let cases = [("m(unseen)", "A.m(int) A.m(String)"), ("m(unseen, 1)", "A.m(int,int)"), ("unseen.m()", "")];
    assert_each("int m(int x) {} long m(String x) {} int m(int x, int y) {}", callees, &cases);
}

#[test]
fn an_unseen_supertype_may_add_a_better_overload() {
    let program =
        program("class A extends Unseen { void m(long x) {} void f(int i, long l) { m(i); m(l); super.toString(); } }");
    assert_eq!(callees(&program, "m(i)"), "");
    assert_eq!(callees(&program, "m(l)"), "A.m(long)");
    assert_eq!(callees(&program, "super.toString()"), "");
    assert_eq!(program.typed(FIRST).call_counts(), (3, 2));
}

#[test]
fn inaccessible_overloads_are_no_candidates() {
    let program = Program::from_sources(&[
        ("A.java", "class A extends p.B { void f(p.B other, short s) { m(s); other.m(s); } }"),
        (
            "p/B.java",
            "package p; public class B { void m(short x) {} protected void m(int x) {} public void m(long x) {} }",
        ),
    ]);
    assert_eq!(callees(&program, "m(s)"), "B.m(int)");
    assert_eq!(callees(&program, "other.m(s)"), "B.m(long)");
}

#[test]
fn dispatch_and_receiver_are_recorded() {
    let program = program(
        "interface I { default void d() {} }
         class A { void v() {} private void p() {} static void s() {}
           class B implements I { public void d() { v(); p(); s(); I.super.d(); } } }",
    );
    let callee = |text| program.typed(FIRST).callees(find(&program, text))[0];
    let outer = Some(class(&program, "A"));
    let found = ["v()", "p()", "s()", "I.super.d()"].map(|text| (callee(text).dispatch, callee(text).of));
    assert_eq!(
        found,
        [(Dispatch::Virtual, outer), (Dispatch::Direct, outer), (Dispatch::Static, None), (Dispatch::Direct, None)]
    );
    assert_eq!(meaning(&program, "I.super"), "this A$B");
}

#[test]
fn implied_members_can_be_called() {
    let cases = [
        ("new R(1, 2, 3)", "A$R.<init>(int,int[])..."),
        ("new R(1).x()", "A$R.x()"),
        ("E.values()", "A$E.values()"),
        ("E.X.compareTo(E.X)", "Enum.compareTo(Enum)"),
        ("new A()", "A.<init>()"),
        ("new int[0].clone()", "Object.clone()"),
    ];
    assert_each("record R(int x, int... rest) {} enum E { X }", callees, &cases);
}

#[test]
fn an_anonymous_class_passes_its_arguments_up() {
    let program = program("class A { A(long x) {} A(String x) {} Object o = new A(1) {}; }");
    assert_eq!(callees(&program, "new A(1) {}"), "A$1.<init>(long)");
    let constructor = program.typed(FIRST).callees(find(&program, "new A(1) {}"))[0].method;
    assert_eq!(show_method(&program, program.implicit_super_constructor(constructor).unwrap()), "A.<init>(long)");
}
