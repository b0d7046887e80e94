use super::*;

#[test]
fn operators_promote_their_operands() {
    let cases = [
        ("b + b", "int"),
        ("-c", "int"),
        ("c++", "char"),
        ("b << l", "int"),
        ("c += 1", "char"),
        ("l * 1f", "float"),
        ("box + l", "long"),
        ("box & i", "int"),
        ("z ^ z", "boolean"),
        ("o + \"\"", "String"),
        ("new int[i][].clone()[0]", "int[]"),
    ];
    assert_each("", type_of, &cases);
}

#[test]
fn conditionals_and_switches_have_javacs_types() {
    let cases = [
        ("z ? c : 0", "char"),
        ("z ? c : i", "int"),
        ("z ? c : 70000", "int"),
        ("z ? c : K", "char"),
        ("z ? b : s", "short"),
        ("z ? b : c", "int"),
        ("z ? box : 2.0", "double"),
        ("z ? box : box", "Integer"),
        ("z ? 1 : null", "Integer"),
        ("z ? new ArrayList<A>() : new HashSet<A>()", "AbstractCollection"),
        ("z ? 1 : unseen", "?"),
        ("switch (i) { case 1 -> c; default -> 0; }", "char"),
        ("switch (i) { case 1 -> b; case 2 -> s; default -> 1; }", "int"),
        ("switch (i) { case 1 -> box; default -> { yield 2L; } }", "long"),
    ];
    assert_each("static final int K = 65;", type_of, &cases);
}

#[test]
fn a_reference_conditional_and_a_switch_take_the_type_of_their_target() {
    let program =
        snippet("", "Object x = z ? \"\" : \"\" + i; Object y = z ? 1 : 2.0; double d = switch (i) { default -> 1; };");
    assert_eq!(type_of(&program, "z ? \"\" : \"\" + i"), "Object");
    assert_eq!(type_of(&program, "z ? 1 : 2.0"), "double");
    assert_eq!(type_of(&program, "switch (i) { default -> 1; }"), "double");
}

#[test]
fn type_arguments_flow_through_members_and_inference() {
    let members = "Map<String, List<? extends Number>> map; List raw; List<List<A>> lists; List<Integer> ints;
        static class Outer<T> { class Inner<U> { T t; U u; } } Outer<Long> outer;";
    let cases = [
        ("map.get(o).get(0)", "Number"),
        ("raw.get(0)", "Object"),
        ("lists.set(0, raw).get(0)", "Object"),
        ("outer.new Inner<A>().t", "Long"),
        ("new ArrayList<>(ints).get(0)", "Integer"),
        ("List.of(1, 2.0).get(0)", "Number"),
        ("Collections.<A>emptyList().get(0)", "A"),
        ("box.getClass().cast(o)", "Integer"),
        ("ints.stream().map(n -> n * 2L).findAny().get()", "Long"),
        ("ints.stream().map(n -> new int[n]).toArray(int[][]::new)", "int[][]"),
        ("map.entrySet().stream().map(Map.Entry::getKey).findAny().get()", "String"),
        (
            "ints.stream().collect(Collectors.groupingBy(n -> n % 2, TreeMap::new, Collectors.counting())).firstEntry().getValue()",
            "Long",
        ),
        ("new Object() { long n; }.n", "long"),
        ("List.of(unseen).get(0)", "?"),
    ];
    assert_each(members, type_of, &cases);
}

#[test]
fn a_lambda_waits_for_the_argument_that_gives_its_parameter_type() {
    let program = snippet(
        "<T> void pipe(Consumer<T> to, Supplier<T> from) {}",
        "pipe(text -> text.length(), StringBuilder::new);",
    );
    assert_eq!(meaning(&program, "text"), "local StringBuilder");
}

#[test]
fn type_arguments_on_a_method_reference_are_not_inferred_instead() {
    let program =
        snippet("<T> T get(Supplier<T> from) { return null; }", "get(Collections::<String>emptyList).get(0);");
    assert_eq!(type_of(&program, "get(Collections::<String>emptyList).get(0)"), "?");
}

#[test]
fn variables_take_types_from_loops_patterns_and_catches() {
    let program = snippet(
        "interface Shape<T> {} record Box<T>(T item) implements Shape<T> {} Shape<String> shape; Map<A, ? extends Long> map;",
        "for (var value : map.values()) o = value;
         if (shape instanceof Box(var item)) o = item;
         try { } catch (IllegalStateException | ArithmeticException failure) { o = failure; }",
    );
    assert_eq!(meaning(&program, "value"), "local Long");
    assert_eq!(meaning(&program, "item"), "local String");
    assert_eq!(meaning(&program, "failure"), "local RuntimeException");
}

#[test]
fn only_a_variable_result_hides_a_cast() {
    let program = snippet("List<String> list;", "list.get(0); list.size();");
    assert!(program.typed(FIRST).has_hidden_cast(find(&program, "list.get(0)")));
    assert!(!program.typed(FIRST).has_hidden_cast(find(&program, "list.size()")));
}

#[test]
fn constants_follow_javas_arithmetic() {
    let cases = [
        ("Integer.MAX_VALUE + 1", "Int(-2147483648)"),
        ("Integer.MIN_VALUE / -1", "Int(-2147483648)"),
        ("-7 % 3", "Int(-1)"),
        ("1 << 33L", "Int(2)"),
        ("-1L >>> 60", "Long(15)"),
        ("(byte) 300", "Int(44)"),
        ("(char) -1", "Char(65535)"),
        ("(int) 1e300", "Int(2147483647)"),
        ("(long) (0.0 / 0)", "Long(0)"),
        ("0.1f + 0.2f", "Float(0.3)"),
        ("true ? 'a' : 0", "Char(97)"),
        ("false ? 1.5 : 1", "Double(1.0)"),
        ("\"a\" + 1", "String"),
        ("WIDE", "Long(3)"),
        ("own", "Int(4)"),
        ("this.own", ""),
        ("1 / 0", ""),
        ("-1L >>> 3L", ""),
        ("true ? 1 : i", ""),
        ("BOXED", ""),
        ("LOOP", ""),
    ];
    let members = "static final long WIDE = 3; final int own = 4; static final Integer BOXED = 1; static final int LOOP = A.LOOP + 1;";
    assert_each(
        members,
        |program, text| constant(program, text).map(|value| format!("{value:?}")).unwrap_or_default(),
        &cases,
    );
}

#[test]
fn constants_cross_files_and_decide_whether_a_class_has_an_initialiser() {
    let program = Program::from_sources(&[
        (
            "A.java",
            "class A { static final int N = p.B.M * 2; int f() { final int k = N + 1; int j = 1; return k + j; } }",
        ),
        ("p/B.java", "package p; public class B { public static final int M = Byte.SIZE; static int n = 1; }"),
    ]);
    assert_eq!(constant(&program, "k"), Some(Literal::Int(17)));
    assert_eq!(constant(&program, "j"), None);
    assert!(!program.class(class(&program, "A")).has_static_initialiser);
    assert!(program.class(class(&program, "p.B")).has_static_initialiser);
}
