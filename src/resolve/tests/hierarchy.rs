use super::*;

/// What a call of `m` on the class `receiver` can run, or "open".
fn targets(sources: &[(&str, &str)], closed_world: bool, receiver: &str) -> String {
    let program = program_in(sources, &Environment { closed_world, ..Environment::default() });
    let receiver = class(&program, receiver);
    let all = program.all_implementations(receiver, program.member_methods(receiver, "m".into())[0]);
    all.map_or("open".to_owned(), |all| {
        all.iter().map(|method| show_class(&program, method.class)).collect::<Vec<_>>().join(" ")
    })
}

#[test]
fn the_open_world_closes_only_what_cannot_be_extended() {
    let cases = [
        ("class A { void m() {} }", "A", "open"),
        ("final class A { void m() {} }", "A", "A"),
        ("class A { private A() {} void m() {} }", "A", "A"),
        ("class A { private A() {} void m() {} static class B extends A {} }", "A", "open"),
        ("sealed interface A { void m(); } record B() implements A { public void m() {} }", "A", "B"),
        ("sealed interface A { void m(); } non-sealed class B implements A { public void m() {} }", "A", "open"),
        ("sealed interface A { void m(); } non-sealed class B implements A { public final void m() {} }", "A", "B"),
        ("sealed interface A permits Unseen { void m(); }", "A", "open"),
        ("enum A { X { void m() {} }; abstract void m(); }", "A", "A$1"),
        ("class A { private class B { void m() {} } }", "A$B", "A$B"),
        ("class A { private class B { void m() {} } Object o = new A().new B() { void m() {} }; }", "A$B", "open"),
        ("class A { private interface B { void m(); } B b = () -> {}; }", "A$B", "open"),
    ];
    for (text, receiver, expected) in cases {
        assert_eq!(targets(&[("A.java", text)], false, receiver), expected, "{text}");
    }
}

#[test]
fn the_closed_world_still_has_lambdas_proxies_and_unparsed_files() {
    let with = |text| {
        targets(
            &[("A.java", "interface A { void m(); } class B implements A { public void m() {} }"), ("C.java", text)],
            true,
            "A",
        )
    };
    assert_eq!(with("class C extends B { public void m() {} Runnable r = () -> {}; }"), "B C");
    assert_eq!(with("class C { A a = () -> {}; }"), "open");
    assert_eq!(with("class C { Object o = unseen(() -> {}); }"), "open");
    assert_eq!(with("class C { Object o = mock(A.class); }"), "open");
    assert_eq!(with("class C {"), "open");
}

#[test]
fn overriding_sees_through_generics_defaults_and_packages() {
    let generic = "abstract class A<T> { abstract void m(T t); } class B extends A<String> { void m(String t) {} void m(A<?> t) {} }";
    assert_eq!(targets(&[("A.java", generic)], true, "A"), "B");
    let defaults = "interface A { default void m() {} void n(); } interface B extends A { default void m() {} } class C implements A, B {}";
    assert_eq!(targets(&[("A.java", defaults)], true, "A"), "B");
    let packages =
        [("p/A.java", "package p; public class A { void m() {} }"), ("B.java", "class B extends p.A { void m() {} }")];
    assert_eq!(targets(&packages, true, "p.A"), "A");

    let program = program(generic);
    let overridden = |method| {
        program.overridden(method).into_iter().map(|other| show_method(&program, other)).collect::<Vec<_>>().join(" ")
    };
    assert_eq!(program.methods_of(class(&program, "B")).map(overridden).collect::<Vec<_>>(), ["A.m(Object)", "", ""]);
}

#[test]
fn types_share_objects_only_through_a_common_subtype() {
    let program = program("class A {} class B {} final class F {} interface I {} class U extends Unseen {}");
    let of = |name, dims| Type { dims, ..Type::of_class(class(&program, name)) };
    let ints = Type { dims: 1, ..Type::INT };
    let sharing = [
        (of("A", 0), of("I", 0)),
        (of("A", 0), of("U", 0)),
        (ints, of("java.lang.Cloneable", 0)),
        (Type { dims: 2, ..ints }, of("java.lang.Object", 1)),
    ];
    let apart = [
        (of("A", 0), of("B", 0)),
        (of("F", 0), of("I", 0)),
        (of("A", 1), of("B", 1)),
        (ints, of("java.lang.Object", 1)),
    ];
    assert!(sharing.iter().all(|&(a, b)| program.may_be_same_object(a, b) && program.may_be_same_object(b, a)));
    assert!(apart.iter().all(|&(a, b)| !program.may_be_same_object(a, b) && !program.may_be_same_object(b, a)));
}

#[test]
fn a_functional_interface_has_one_abstract_method_beside_objects() {
    let program = program("interface A { void m(); void n(); }");
    assert_eq!(program.functional_method(class(&program, "A")), None);
    let compare = program.functional_method(class(&program, "java.util.Comparator")).unwrap();
    assert_eq!(show_method(&program, compare), "Comparator.compare(Object,Object)");
}
