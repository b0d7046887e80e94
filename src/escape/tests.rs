//! What is inferred about sharing. The annotations' own errors are tested with `check`.

use super::Sharing;
use crate::resolve::{Environment, FieldId, Program};
use crate::source::{FileId, SourceFile, Span};
use crate::syntax::parse;

fn program(members: &str) -> Program {
    let text = format!("import java.util.*;\npublic final class A {{ static Object sink;\n{members}\n}}");
    let unit = parse(&text).expect("the test's Java parses");
    Program::new(vec![SourceFile::from_text("A.java", text)], vec![Some(unit)], &Environment::default())
}

/// The first field called `f`.
fn field(program: &Program) -> FieldId {
    let (decl, _) = program.unit(FileId(0)).fields.iter().find(|(_, field)| field.name == "f").expect("a field `f`");
    program.typed(FileId(0)).field(decl)
}

#[track_caller]
fn assert_all(expected: bool, test: fn(&Sharing, FieldId) -> bool, cases: &[&str]) {
    let is_wrong = |members: &&&str| {
        let program = program(members);
        test(&Sharing::new(&program), field(&program)) != expected
    };
    let wrong: Vec<_> = cases.iter().filter(is_wrong).collect();
    assert!(wrong.is_empty(), "expected {expected} for {wrong:#?}");
}

#[test]
fn fields_that_hold_fresh_objects_and_only_lend_them_are_unshared() {
    assert_all(
        true,
        |sharing, field| sharing.is_unshared(field),
        &[
            "private int[] f = {1}; int at(int i) { return f[i]; }",
            "private int[] f; void grow() { f = Arrays.copyOf(f, 2 * f.length); }",
            "private int[] f; void grow() { int[] g = new int[9]; System.arraycopy(f, 0, g, 0, 1); f = g; g[1] = 2; }",
            "private int[] f; A(int[] given) { f = given == null ? null : given.clone(); }",
            "private int[] f = make(); static int[] make() { int[] made = new int[1]; fill(made); return made; }
         static void fill(int[] a) { a[0] = 1; }",
            "private int[] f; int sum() { return even(f, 0); } static int even(int[] a, int i) { return odd(a, i); }
         static int odd(int[] a, int i) { return i > 3 ? a[0] : even(a, i + 1); }",
            "private int[] f; int first() { return same(f)[0]; } static int[] same(int[] a) { return a; }",
            "private int[] f; Runnable r() { return () -> f[0]++; }",
            "private int[] f, g; void set(boolean b) { int[] t = new int[1]; if (b) f = t; else g = t; }",
            "private final List<String> f = new ArrayList<>(); void add(String s) { f.add(s); for (String t : f) { } }",
            "private A f; A(int n) { f = n > 0 ? new A(n - 1) : null; } void visit() { if (f != null) f.visit(); }",
            "private A f; static A build(int n) { A node = new A(); A child = build(n - 1); node.f = child; return node; }",
            "private A f; private A(A f) { this.f = f; } static A of(int n) { return n == 0 ? null : new A(of(n - 1)); }",
            "private int[] f; void load(/*@Unique*/ int[] given) { f = given; } void use() { load(new int[1]); }",
            "private static final class B { int[] f = new int[1]; }",
            "private int[] f; void m() { /*@Keep(\"generated\")*/ if (f != null) { sink = f; } else { f[0]++; } }",
        ],
    );
}

#[test]
fn a_field_whose_object_can_be_kept_is_not_encapsulated() {
    assert_all(
        false,
        |sharing, field| sharing.is_encapsulated(field),
        &[
            "int[] f = new int[1];",
            "private int[] f; int[] get() { return f; }",
            "private int[] f; void m() { sink = (Object) (f == null ? null : f); }",
            "private int[] f; void m() { sink = f = new int[1]; }",
            "private int[] f; void m() { Object[] box = {f}; }",
            "private int[] f; void m() { keep(f); } static void keep(Object... all) { }",
            "private int[] f; void m() { sink = same(f); } static int[] same(int[] a) { return a; }",
            "private int[] f; void m() { a(f); } static void a(int[] x) { b(x); } static void b(int[] x) { a(x); sink = x; }",
            "private int[] f; Runnable m() { int[] t = f; return () -> t[0]++; }",
            "private int[] f; java.util.function.Supplier<Object> m() { return () -> f; }",
            "private int[] f; Runnable m() { return f::clone; }",
            "private int[] f; class Inner { Object peek() { return f; } }",
            "private int[] f; void m(Object o) { o.equals(f); }",
            "private int[] f; void m() { Unknown.call(f); }",
            "private int[] f; void m() { sink = Unknown.make().f; }",
            "private int[] f; void m() { Object o = f; if (o instanceof int[] a) sink = a; }",
            "private int[] f; void m(int k) { sink = switch (k) { case 0 -> f; default -> null; }; }",
            "private int[] f; void m() { assert f == null : f; }",
            "private int[] f; record R(int[] a) { R { } } Object m() { return new R(f); }",
            "private int[] f; static native void n(int[] a); void m() { n(f); }",
            "private int[] f; private void writeObject(java.io.ObjectOutputStream s) throws Exception { s.writeObject(f); }",
            "private final List<String> f = new ArrayList<>(); Object m() { return f.iterator(); }",
            "private A f = new A(); void m() { f.register(); } void register() { sink = this; }",
            "private A f = new A(); void m() { f.later(); } void later() { Runnable r = () -> m(); }",
            "private A f = new A(); class Inner { } void m() { f.make(); } void make() { sink = new Inner(); }",
            "private A f = new A(); String m() { return \"\" + f; } public String toString() { sink = this; return null; }",
            "private static class B { int[] f; } public static class C extends B { }",
        ],
    );
}

#[test]
fn a_field_that_may_get_a_shared_object_is_not_encapsulated() {
    assert_all(
        false,
        |sharing, field| sharing.is_encapsulated(field),
        &[
            "private int[] f; A(int[] given) { f = given; }",
            "private int[] f, g; void m() { f = g = new int[1]; }",
            "private int[] f; void m(A other) { f = other.f; }",
            "private int[] f; void m() { int[] t = new int[1]; sink = t; f = t; }",
            "private int[] f; int[] m() { int[] t = new int[1]; f = t; return t; }",
            "private int[] f; void m() { int[] t; sink = t = new int[1]; f = t; }",
            "private int[] f; void m(A[] all) { int[] t = new int[1]; for (A a : all) a.f = t; }",
            "private int[] f; void m(A b) { int[] t = new int[1]; int[] u = t; f = t; b.f = u; }",
            "private int[] f; void m(int k) { int[] t = new int[1]; switch (k) { case 0: f = t; case 1: sink = t; } }",
            "private int[] f; void m() { int[] t = new int[1]; try { f = t; return; } finally { sink = t; } }",
            "private int[] f; void m() { int[] t = new int[1]; try { f = t; m(); return; } catch (Error e) { sink = t; } }",
            "private int[] f; void m(int[][] rows) { for (int[] row : rows) f = row; }",
            "private int[] f; Runnable m(A b) { int[] t = new int[1]; return () -> b.f = t; }",
            "private int[] f = make(); static int[] make() { int[] t = new int[1]; sink = t; return t; }",
            "private int[] f; interface S { int[] get(); } void m(S s) { f = s.get(); }",
            "private B f = new B(); static final class B { B() { sink = this; } }",
            "private B f = new B(); static final class B { { sink = this; } }",
            "private B f = new B(); static class C { C() { init(); } void init() { } }
         static final class B extends C { void init() { sink = this; } }",
            "private A f; private A(A f) { this.f = f; } static A two() { A x = new A(null); new A(x); return new A(x); }",
            "private A f; private A(A f) { this.f = f; } java.util.function.UnaryOperator<A> wrap = A::new;",
        ],
    );
}

#[test]
fn unshared_fields_form_no_cycle() {
    assert_all(
        false,
        |sharing, field| sharing.is_unshared(field),
        &[
            "private A f; A() { f = this; }",
            "private A f; static void m() { A a = new A(); a.f = a; }",
            "private A f; static void m() { A a = new A(), b = new A(); a.f = b; b.f = a; }",
            "private A f; static void m() { A a = new A(); a.f = new A(); a.f.f = a; }",
            "private A f; static void m() { A a = new A(); a.f = new A(); A t = a.f; t.f = a; }",
            "private A f; private A(A f) { this.f = f; } static void m() { A a = new A(null); a.f = new A(a); }",
            "private A f; void link(/*@Unique*/ A a) { f = a; } static void m() { A a = new A(); a.link(a); }",
        ],
    );
}

#[test]
fn a_field_that_a_copy_may_share_is_only_encapsulated() {
    assert_all(
        true,
        |sharing, field| sharing.is_encapsulated(field) && !sharing.is_unshared(field),
        &[
            "public static class B { private int[] f = new int[1]; }",
            "static final class B implements Cloneable { private int[] f = new int[1]; }",
            "static final class B implements java.io.Serializable { private int[] f = new int[1]; }",
        ],
    );
}

#[test]
fn a_field_is_lent_only_to_the_methods_that_can_name_its_object() {
    let program = program(
        "private int[] f; void direct(int[] other) { f[0] = other[0]; } void local() { int[] t = f; }
         void passes() { callee(f); } static void callee(int[] a) { } void stores() { int[] t = new int[1]; f = t; }",
    );
    let (sharing, field) = (Sharing::new(&program), field(&program));
    let borrowers = program.methods_of(field.class).filter(|&method| sharing.may_lend(field, method));
    let names: Vec<_> = borrowers.map(|method| program.method(method).name.as_str()).collect();
    assert_eq!(names, ["local", "callee", "stores"]);
}

#[test]
fn tables_that_only_their_initialiser_writes_are_constant() {
    assert_all(
        true,
        |sharing, field| sharing.is_constant_table(field, sharing.program.field(field).ty.dims.into()),
        &[
            "private static final int[] f = {1, 2}; static int[] copy() { return f.clone(); }",
            "private static final int[] f = new int[2]; static { f[0] = 1; Arrays.fill(f, 2); }",
            "private static final int[] f; static { f = load(); } static int[] load() { return new int[2].clone(); }",
            "private static final int[][] f = {{1}, {2}}; static int m() { int[] row = f[0]; return row[0] + sum(f); }
         static int sum(int[][] all) { for (int[] row : all) return row[0]; return 0; }",
            "private static final int[][] f = new int[2][]; static { f[0] = new int[1]; f[0][0] = 3; }",
        ],
    );
    assert_all(
        false,
        |sharing, field| sharing.is_constant_table(field, sharing.program.field(field).ty.dims.into()),
        &[
            "static final int[] f = {1};",
            "private static int[] f = {1};",
            "private static final int[] f = {1}; void m() { f[0]++; }",
            "private static final int[] f = {1}; void m() { Arrays.fill(f, 0); }",
            "private static final int[] f = {1}; void m() { set(f); } static void set(int[] a) { (a[0]) = 2; }",
            "private static final int[] f = {1}; static Runnable r = () -> f[0]++;",
            "private static final int[] f = {1}; { f[0]++; }",
            "private static final int[] f = {1}; static { sink = f; }",
            "private static final int[][] f = {{1}}; int[] m() { return f[0]; }",
            "private static final int[][] f = {{1}}; int[][] m() { return f.clone(); }",
            "private static final int[][] f = {{1}}; void m() { for (int[] row : f) row[0] = 0; }",
            "static int[] row = {1}; private static final int[][] f = {row};",
            "static int[] row = {1}; private static final int[][] f = new int[1][]; static { f[0] = row; }",
        ],
    );
}

#[test]
fn a_local_is_confined_until_it_can_have_escaped() {
    let is_confined = |body: &str| {
        let program = program(&format!("static int[] same(int[] a) {{ return a; }} Object m(boolean b) {{ {body} }}"));
        let (file, text) = (FileId(0), &program.file(FileId(0)).text);
        let (var, _) = program.unit(file).vars.iter().find(|(_, var)| var.name == "t").expect("a local `t`");
        let [start, end] = ["/*<*/", "/*>*/"].map(|mark| text.find(mark).expect("a region") as u32);
        Sharing::new(&program).is_confined(file, var, Span::new(start, end))
    };
    assert!(is_confined("int[] t = new int[1]; /*<*/ t[0]++; Arrays.fill(t, 1); /*>*/ sink = t; return t;"));
    assert!(is_confined("while (b) { int[] t = new int[1]; /*<*/ t[0]++; /*>*/ sink = t; } return null;"));
    assert!(is_confined("int[] t = new int[1]; if (b) return t; /*<*/ t[0]++; /*>*/ return t;"));
    assert!(!is_confined("int[] t = new int[1]; while (b) { /*<*/ t[0]++; /*>*/ sink = t; } return null;"));
    assert!(!is_confined("int[] t = new int[1], u = t; /*<*/ t[0]++; /*>*/ return null;"));
    assert!(!is_confined("int[] t = new int[1]; /*<*/ same(t)[0]++; /*>*/ return null;"));
    assert!(!is_confined("int[] t = same(null); /*<*/ t[0]++; /*>*/ return null;"));
}

#[test]
fn a_shallow_copy_is_constant_only_in_its_first_dimension() {
    assert_all(
        true,
        |sharing, field| sharing.is_constant_table(field, 1) && !sharing.is_constant_table(field, 2),
        &[
            "private static final int[][] g = {{1}}, f = load(); static int[][] load() { return g.clone(); }",
            "private static final int[][] f = {{1}}; static int[][] load() { return f.clone(); }",
        ],
    );
}

#[test]
fn a_field_has_an_exact_class_only_if_every_store_shows_it() {
    let has_class = |sharing: &Sharing, field| sharing.exact_class(field).is_some();
    assert_all(true, has_class, &["private List<A> f = new ArrayList<>(); void m() { f = null; sink = f; }"]);
    assert_all(
        false,
        has_class,
        &[
            "List<A> f = new ArrayList<>();",
            "private List<A> f = new ArrayList<>(); void m() { f = new LinkedList<>(); }",
            "private List<A> f = new ArrayList<>(); void m(ArrayList<A> given) { f = given; }",
            "private List<A> f; void m(boolean b) { List<A> t = new ArrayList<>(); if (b) t = List.of(); f = t; }",
        ],
    );
}
