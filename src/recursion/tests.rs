//! The prover on whole Java classes.

use super::*;
use crate::resolve::{Environment, MethodId, Program};
use crate::source::SourceFile;

const SWAP: &str = "static void swap(int[] a, int i, int j) { int t = a[i]; a[i] = a[j]; a[j] = t; }";
const HALVES: &str = "static void f(int[] a, int[] b, int lo, int hi) {
    if (lo >= hi) return; int mid = (lo + hi) / 2; f(a, b, lo, mid); f(a, b, mid + 1, hi); merge(a, b, lo, mid, hi); }";
const AROUND_PIVOT: &str = "static void f(int[] a, int lo, int hi) { if (lo < hi) { int p = split(a, lo, hi); f(a, lo, p - 1); f(a, p + 1, hi); } }";
const GROWING: &str = "private int[] items = new int[4]; private int size;
    public void f(int x) { if (size == items.length) grow(); items[size++] = x; }
    private void grow() { items = Arrays.copyOf(items, (int) Math.min(2L * size, Integer.MAX_VALUE)); }";

/// Runs `ask` on the method `f` of a class `C`.
fn with_class<T>(header: &str, members: &[&str], ask: impl FnOnce(&Program, MethodId) -> T) -> T {
    let text = format!("import java.util.*; {header} {{ {} }}", members.join("\n"));
    let unit = crate::syntax::parse(&text).expect("the test's Java parses");
    let program = Program::new(vec![SourceFile::from_text("C.java", text)], vec![Some(unit)], &Environment::default());
    let method = program.methods_of(program.find_class("C").unwrap()).find(|&each| program.method(each).name == "f");
    ask(&program, method.unwrap())
}

fn contract(members: &[&str]) -> Option<RangeContract> {
    with_class("class C", members, |program, method| range_contract(program, method, &|_| None))
}

#[track_caller]
fn assert_forks(members: &[&str]) -> RangeContract {
    let contract = contract(members).expect("there is a contract");
    assert!(!contract.may_throw && contract.loops_end && contract.overlapping.is_empty(), "{contract:?}");
    contract
}

#[track_caller]
fn assert_does_not_fork(members: &[&str]) {
    let contract = contract(members);
    assert!(contract.as_ref().is_none_or(|contract| !contract.overlapping.is_empty()), "{contract:?}");
}

fn is_total(header: &str, members: &[&str]) -> bool {
    with_class(header, members, |program, method| Invariants::new(program).is_total(method))
}

#[test]
fn merge_sort_with_the_merge_inline() {
    let contract = assert_forks(&["static void f(int[] a, int[] b, int lo, int hi) {
        if (hi - lo < 2) return;
        int mid = (lo + hi) >>> 1; f(a, b, lo, mid); f(a, b, mid, hi);
        int i = lo, j = mid;
        for (int k = lo; k < hi; k++) { if (j >= hi || (i < mid && a[i] <= a[j])) b[k] = a[i++]; else b[k] = a[j++]; }
        System.arraycopy(b, lo, a, lo, hi - lo); }"]);
    assert_eq!(contract.extent, Extent::Exclusive { start: 2, end: 3 });
}

#[test]
fn merge_sort_with_three_loops() {
    let contract = assert_forks(&[
        HALVES,
        "static void merge(int[] a, int[] b, int lo, int mid, int hi) {
        int i = lo, j = mid + 1, k = lo;
        while (i <= mid && j <= hi) b[k++] = a[i] <= a[j] ? a[i++] : a[j++];
        while (i <= mid) b[k++] = a[i++];
        while (j <= hi) b[k++] = a[j++];
        for (k = lo; k <= hi; k++) a[k] = b[k]; }",
    ]);
    assert_eq!(contract.extent, Extent::Inclusive { start: 2, last: 3 });
}

#[test]
fn merge_sort_with_temporary_arrays() {
    let contract = assert_forks(&[HALVES, "static void merge(int[] a, int[] unused, int l, int m, int r) {
        int n1 = m - l + 1, n2 = r - m; int[] left = new int[n1]; int[] right = Arrays.copyOfRange(a, m + 1, r + 1);
        for (int i = 0; i < n1; ++i) left[i] = a[l + i];
        int i = 0, j = 0, k = l;
        while (i < n1 && j < n2) { if (left[i] <= right[j]) { a[k] = left[i]; i++; } else { a[k] = right[j]; j++; } k++; }
        while (i < left.length) { a[k] = left[i]; i++; k++; }
        while (j < n2) { a[k] = right[j]; j++; k++; } }"]);
    assert_eq!(contract.arrays.len(), 1);
}

#[test]
fn merge_sort_on_fields_with_insertion_sort() {
    let contract = assert_forks(&["double[] a, aux;
        void f(int lo, int hi) {
            if (hi - lo < 16) { insert(lo, hi); return; }
            int mid = lo + (hi - lo) / 2; f(lo, mid); f(mid + 1, hi);
            if (a[mid] <= a[mid + 1]) return;
            for (int k = lo; k <= hi; k++) aux[k] = a[k];
            int i = lo, j = mid + 1;
            for (int k = lo; k <= hi; k++) {
                if (i > mid) a[k] = aux[j++]; else if (j > hi) a[k] = aux[i++];
                else if (aux[j] < aux[i]) a[k] = aux[j++]; else a[k] = aux[i++]; } }
        private void insert(int lo, int hi) {
            for (int i = lo + 1; i <= hi; i++) {
                double key = a[i]; int j = i - 1;
                while (j >= lo && a[j] > key) { a[j + 1] = a[j]; j--; }
                a[j + 1] = key; } }"]);
    assert!(contract.needs_exact_class);
}

#[test]
fn merge_sort_that_swaps_its_arrays() {
    assert_forks(&["static void f(long[] from, long[] to, int lo, int hi) {
        if (hi - lo <= 1) return;
        int mid = (lo + hi) >> 1; f(to, from, lo, mid); f(to, from, mid, hi);
        for (int i = lo, p = lo, q = mid; i < hi; i++) to[i] = q >= hi || p < mid && from[p] <= from[q] ? from[p++] : from[q++]; }"]);
}

#[test]
fn a_buffer_used_from_its_start_is_shared() {
    assert_does_not_fork(&[
        HALVES,
        "static void merge(int[] a, int[] b, int lo, int mid, int hi) {
        for (int k = lo; k <= hi; k++) b[k - lo] = a[k]; }",
    ]);
}

#[test]
fn quicksort_after_lomuto() {
    assert_forks(&[
        AROUND_PIVOT,
        SWAP,
        "static int split(int[] a, int lo, int hi) {
        int pivot = a[hi], i = lo - 1;
        for (int j = lo; j <= hi - 1; j++) if (a[j] < pivot) swap(a, ++i, j);
        swap(a, i + 1, hi); return i + 1; }",
    ]);
}

#[test]
fn quicksort_with_bounded_scans() {
    assert_forks(&[
        AROUND_PIVOT,
        SWAP,
        "static int split(int[] a, int lo, int hi) {
        int i = lo, j = hi + 1, v = a[lo];
        while (true) {
            while (a[++i] < v) if (i == hi) break;
            while (v < a[--j]) if (j == lo) break;
            if (i >= j) break;
            swap(a, i, j); }
        swap(a, lo, j); return j; }",
    ]);
}

const HOARE: &str = "static void f(int[] a, int lo, int hi) {
        if (lo < hi) { int p = split(a, lo, hi); f(a, lo, p); f(a, p + 1, hi); } }
    static int split(int[] a, int lo, int hi) {
        int pivot = a[(lo + hi) / 2], i = lo - 1, j = hi + 1;
        while (true) {
            do { i++; } while (a[i] < pivot);
            do { j--; } while (a[j] > pivot);
            if (i >= j) return j;
            swap(a, i, j); } }";

#[test]
fn quicksort_after_hoare() {
    assert_forks(&[HOARE, SWAP]);
    assert_forks(&["static void f(double[] a, int lo, int hi) {
        if (lo >= hi) return;
        double pivot = a[lo + (hi - lo) / 2]; int i = lo, j = hi;
        while (i <= j) {
            while (a[i] < pivot) i++;
            while (a[j] > pivot) j--;
            if (i <= j) { double t = a[i]; a[i] = a[j]; a[j] = t; i++; j--; } }
        if (lo < j) f(a, lo, j);
        if (i < hi) f(a, i, hi); }"]);
}

#[test]
fn a_scan_with_no_sentinel_may_leave_the_range() {
    assert_does_not_fork(&[&HOARE.replace("a[(lo + hi) / 2]", "a[lo] + 1"), SWAP]);
    assert_does_not_fork(&[&HOARE.replace("a[i] < pivot", "a[i] <= pivot"), SWAP]);
    assert_does_not_fork(&[HOARE, &SWAP.replace("a[j] = t", "a[j] = 0")]);
    assert_does_not_fork(&[&HOARE.replace(", i = lo - 1", "; a[lo] = 0; int i = lo - 1"), SWAP]);
}

#[test]
fn quicksort_in_three_ways() {
    assert_forks(&[
        SWAP,
        "static void f(int[] a, int lo, int hi) {
        if (hi <= lo) return;
        int lt = lo, gt = hi, i = lo + 1, v = a[lo];
        while (i <= gt) { if (a[i] < v) swap(a, lt++, i++); else if (a[i] > v) swap(a, i, gt--); else i++; }
        f(a, lo, lt - 1); f(a, gt + 1, hi); }",
    ]);
}

#[test]
fn a_map_by_offset_and_length() {
    let contract = assert_forks(&["static void f(double[] in, double[] out, int off, int n) {
        if (n <= 64) { for (int i = 0; i < n; i++) out[off + i] = Math.sqrt(in[off + i]); return; }
        f(in, out, off, n / 2); f(in, out, off + n / 2, n - n / 2); }"]);
    assert_eq!(contract.extent, Extent::Counted { start: 2, length: 3 });
}

#[test]
fn a_lookup_may_throw_and_must_not_be_the_target() {
    let contract = contract(&["static void f(int[] a, int[] table, int lo, int hi) {
        if (lo == hi) { a[lo] = table[a[lo]]; return; }
        int mid = (lo + hi) / 2; f(a, table, lo, mid); f(a, table, mid + 1, hi); }"]);
    let contract = contract.unwrap();
    assert!(contract.may_throw && contract.distinct == [(0, 1)] && contract.min_length == 1, "{contract:?}");
}

#[test]
fn halves_that_share_an_element_overlap() {
    assert_does_not_fork(&["static void f(int[] a, int lo, int hi) {
        if (hi - lo < 2) { a[lo] += a[hi]; a[hi]++; return; }
        int mid = (lo + hi) >>> 1; f(a, lo, mid); f(a, mid, hi); }"]);
}

#[test]
fn a_subscript_that_wraps_is_not_in_the_range() {
    assert_does_not_fork(&["static void f(int[] a, int lo, int hi) {
        if (hi - lo < 2) { if (lo < hi) a[lo * 16 / 16]++; return; }
        int mid = (lo + hi) >>> 1; f(a, lo, mid); f(a, mid, hi); }"]);
}

#[test]
fn a_loop_ends_only_if_a_counter_cannot_wrap() {
    let ends = |body: &str| {
        let method = format!("static void f(int[] a, int n) {{ {body} }}");
        with_class("class C", &[&method], |program, method| loops_end(program, method, &|_| None))
    };
    assert!(ends("int i = 0, j = 0; while (i < a.length && j < n) { if (a[i] < 0) i++; else j++; }"));
    assert!(ends("while (n > 1) n /= 2;"));
    assert!(!ends("for (int i = 0; i <= n; i++) { }"));
    assert!(!ends("int i = 0; while (i < n) { if (a[0] < 0) i++; }"));
}

#[test]
fn a_growable_container_can_always_add() {
    assert!(is_total("final class C", &[GROWING]));
    assert!(is_total(
        "class C",
        &[
            GROWING,
            "void clear() { size = 0; } int pop() { if (size == 0) throw new IllegalStateException(); return items[--size]; }"
        ]
    ));
    assert!(is_total("class C<T>", &[&GROWING.replace("int[", "Object[").replace("int x", "T x")]));
    let sized =
        "C(int n) { if (n < 1) throw new IllegalArgumentException(\"n\" + n); items = new int[n]; } C() { this(8); }";
    assert!(is_total("class C", &[&GROWING.replace(" = new int[4]", ""), sized]));
}

#[test]
fn growth_with_a_check_for_overflow_cannot_throw() {
    let grows = |capacity: &str| {
        let copies = "items = Arrays.copyOf(items, (int) Math.min(2L * size, Integer.MAX_VALUE));";
        is_total("class C", &[&GROWING.replace(copies, &format!("{capacity} items = Arrays.copyOf(items, n);"))])
    };
    assert!(grows("int n = 2 * size; if (n < 0) n = Integer.MAX_VALUE;"));
    assert!(grows("int n = items.length << 1; if (n <= 0) n = size + 1;"));
    assert!(grows("int n = size + (size >> 1) + 1; if (n < 0) n = Integer.MAX_VALUE;"));
    assert!(grows("int n = size > Integer.MAX_VALUE / 2 ? Integer.MAX_VALUE : 2 * size;"));
    assert!(!grows("int n = 2 * size; if (n < 0) n = size;"));
    assert!(!grows("int n = 4 * size; if (n < 0) n = Integer.MAX_VALUE;"));
}

#[test]
fn growth_that_can_overflow_or_stall_may_throw() {
    assert!(!is_total("class C", &[&GROWING.replace("(int) Math.min(2L * size, Integer.MAX_VALUE)", "2 * size")]));
    assert!(!is_total("class C", &[GROWING, "C(int n) { items = new int[n]; }"]));
    assert!(!is_total("class C", &[&GROWING.replace("int[] items = new int", "Object[] items = new String")]));
}

#[test]
fn whatever_can_see_a_broken_object_ends_the_invariant() {
    for breaker in [
        "int pop() { return items[--size]; }",
        "void cut(Runnable r) { int n = size; size = -1; r.run(); size = n; }",
        "void cut() { int n = size; size = -1; f(0); size = n; }",
        "void cut(int d) { int n = size; size = -1; int q = 1 / d; size = n; }",
        "void steal(C other) { other.size = 9; }",
        "class Inner { void cut() { size--; } }",
        "Runnable cut() { return () -> size--; }",
        "private void cut() { size--; } static void call(C c) { c.cut(); }",
        "private void cut() { size--; } Runnable call() { return this::cut; }",
        "protected void finalize() { }",
        "C(List<C> all) { items = null; all.add(this); items = new int[4]; }",
    ] {
        assert!(!is_total("class C", &[GROWING, breaker]), "{breaker}");
    }
    assert!(!is_total("class C implements java.io.Serializable", &[GROWING]));
    assert!(!is_total("class B { B() { f(0); } void f(int x) { } } class C extends B", &[GROWING]));
    assert!(!is_total("class C", &[&GROWING.replace("private int size", "int size")]));
}
