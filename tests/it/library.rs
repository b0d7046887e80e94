//! Library summaries, as the passes use them.

use crate::support::{Sandbox, samples};

/// Whether a loop over `i` forks, with this body and with `a`, `out`, `list`, `map` and `any` as parameters.
fn forks(body: &str) -> bool {
    let source = format!(
        "import java.util.*; class T {{
            static void f(int[] a, int[] out, List<String> list, HashMap<Integer, Integer> map, Object any) {{
                for (int i = 0; i < out.length; i++) {{ {body} }}
            }}
        }}"
    );
    let report = Sandbox::with(&[("src/T.java", &source)]).rewrite("src", "out", &samples::FORK);
    report["files"]["changed"] == 1
}

#[test]
fn reading_a_list_or_a_hash_map_forks() {
    assert!(forks("out[i] = list.get(i).length() + list.size();"));
    assert!(forks("out[i] = map.containsKey(i) ? 1 : 0;"));
}

#[test]
fn changing_a_shared_collection_does_not() {
    assert!(!forks("out[i] = list.size(); list.add(\"a\");"));
    assert!(!forks("map.put(i, i);"));
}

#[test]
fn a_new_set_is_private_only_while_the_methods_of_its_keys_are_known() {
    assert!(forks("Set<Integer> seen = new HashSet<>(); seen.add(a[i]); out[i] = seen.size();"));
    assert!(!forks("Set<Object> seen = new HashSet<>(); seen.add(any); out[i] = seen.size();"));
}

#[test]
fn an_array_copy_touches_only_its_range() {
    assert!(forks("System.arraycopy(a, 0, out, i, 1);"));
    assert!(!forks("System.arraycopy(a, 0, out, i, 2);"));
}
