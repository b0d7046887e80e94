use super::*;

const USES_MATH: &str = "class A { int f() { return Math.abs(1); } }";

fn math_in(header: &str, others: &[(&str, &str)]) -> String {
    let text = format!("package p; {header} {USES_MATH}");
    meaning(&program_in(&[&[("p/A.java", text.as_str())], others].concat(), &Environment::default()), "Math")
}

#[test]
fn math_is_the_jdks_only_where_nothing_shadows_it() {
    assert_eq!(math_in("", &[]), "java.lang.Math");
    assert_eq!(math_in("import unseen.*;", &[]), "java.lang.Math");
    assert_eq!(math_in("", &[("p/Math.java", "package p; class Math {}")]), "p.Math");
    assert_eq!(math_in("import q.Math;", &[("q/Math.java", "package q; public class Math {}")]), "q.Math");
    assert_eq!(math_in("import q.*;", &[("q/Math.java", "package q; class Math {}")]), "java.lang.Math");
    assert_eq!(math_in("import unseen.Math;", &[]), "Unknown");
    assert_eq!(math_in("import static unseen.Fields.*;", &[]), "Unknown");
    assert_eq!(math_in("", &[("p/Math.java", "/* broken */ package p; class Math {")]), "Unknown");
}

#[test]
fn an_unseen_supertype_may_declare_any_name() {
    let program = program(
        "class A { int own; void f(int x) { new Unseen() { int mine; int g() { return Math.abs(own + mine + x); } }; } }",
    );
    assert_eq!(
        ["Math", "own", "x", "mine"].map(|text| meaning(&program, text)),
        ["Unknown", "Unknown", "Unknown", "A$1.mine"]
    );
    let (x, _) = program.unit(FIRST).vars.iter().next().unwrap();
    assert_eq!(program.typed(FIRST).uses(x), [find(&program, "x")]);
}

#[test]
fn an_inherited_field_shadows_a_local_but_a_private_one_does_not() {
    let program = program(
        "class B { int x; private int y; } class A { void f(long x, long y) { new B() { long n = x + y; }; } }",
    );
    assert_eq!(["x", "y"].map(|text| meaning(&program, text)), ["B.x", "local long"]);
}

#[test]
fn pattern_variables_are_in_scope_only_where_they_matched() {
    let cases = [
        ("if (o instanceof Long t) o = t;", "local Long"),
        ("if (o instanceof Long t) {} else o = t;", "A.t"),
        ("if (!(o instanceof Long t)) return; o = t;", "local Long"),
        ("if (!(o instanceof Long t)) { if (z) return; } o = t;", "A.t"),
        ("if (!(o instanceof Long t)) { while (true) {} } o = t;", "local Long"),
        ("z = o instanceof Long t || t == null;", "A.t"),
        ("z = !(o instanceof Long t) || t == null;", "local Long"),
        ("while (!(o instanceof Long t)) o = 1L; o = t;", "local Long"),
        ("while (!(o instanceof Long t)) break; o = t;", "A.t"),
        ("switch (o) { case Long t: break; default: o = t; }", "A.t"),
        ("switch (i) { case 1: Long t; default: t = null; }", "local Long"),
        ("{ Long t; } o = t;", "A.t"),
    ];
    for (statements, expected) in cases {
        assert_eq!(meaning(&snippet("String t;", statements), "t"), expected, "{statements}");
    }
}

#[test]
fn a_case_label_names_a_constant_of_the_enum() {
    assert_eq!(meaning(&snippet("enum E { i } E e;", "switch (e) { case i: }"), "i"), "A$E.i");
}

#[test]
fn a_local_class_is_in_scope_to_the_end_of_its_block() {
    let program = snippet("static class B {}", "o = new B( ); { class B {} o = new B(); } o = new B(  );");
    assert_eq!(["new B( )", "new B()", "new B(  )"].map(|text| type_of(&program, text)), ["A$B", "A$1B", "A$B"]);
}

#[test]
fn static_and_module_imports_and_compact_files() {
    let imports = program(
        "import module java.base; import static java.lang.Math.*; import static java.util.Map.Entry;
         class A { Entry<A, A> e; Object o = List.of(sqrt(PI), e, java.util.Locale.ROOT); }",
    );
    assert_eq!(
        ["List", "PI", "java.util"].map(|text| meaning(&imports, text)),
        ["java.util.List", "Math.PI", "Package"]
    );
    assert_eq!(callees(&imports, "sqrt(PI)"), "Math.sqrt(double)");
    assert_eq!(type_of(&imports, "e"), "Map$Entry");
    let compact = program("int n; void main() { List.of(n); }");
    assert_eq!(["List", "n"].map(|text| meaning(&compact, text)), ["java.util.List", "A.n"]);
}

#[test]
fn a_class_declared_twice_is_the_one_in_the_same_module() {
    let twins = [
        ("one/module-info.java", "module one {}"),
        ("one/p/B.java", "package p; public class B { public static int n; }"),
        ("two/module-info.java", "module two {}"),
        ("two/p/B.java", "package p; public class B { public static long n; }"),
    ];
    let type_from = |path| {
        type_of(
            &Program::from_sources(&[&[(path, "package q; class A { Object o = p.B.n; }")], &twins[..]].concat()),
            "p.B.n",
        )
    };
    assert_eq!(["one/q/A.java", "two/q/A.java", "three/q/A.java"].map(type_from), ["int", "long", "?"]);
}

#[test]
fn lombok_makes_a_class_incomplete_only_where_it_is_not_modelled() {
    let members = "class A { int x; Object o = new A().getX(); }";
    for (annotation, is_opaque, unresolved) in [("Data", false, 0), ("experimental.StandardException", true, 2)] {
        let program = program_in(&[("A.java", &format!("@lombok.{annotation} {members}"))], &Environment::default());
        let described = program.class(class(&program, "A"));
        assert_eq!((described.is_generated_into, described.is_incomplete), (is_opaque, is_opaque));
        assert_eq!(program.typed(FIRST).call_counts(), (2, unresolved));
    }
}

#[test]
fn classes_are_named_only_where_they_are_accessible() {
    let program = Program::from_sources(&[
        ("A.java", "class A {}"),
        ("p/B.java", "package p; public class B { public class Open {} class Shut {} }"),
    ]);
    let (from, open) = (class(&program, "A"), class(&program, "p.B$Open"));
    assert!(program.is_accessible(open, from) && !program.is_accessible(class(&program, "p.B$Shut"), from));
    assert_eq!(program.source_name(Type { dims: 1, ..Type::of_class(open) }).unwrap(), "p.B.Open[]");
}
