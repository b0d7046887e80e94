//! `transform graph`.

use crate::support::Sandbox;
use serde_json::json;

const SOURCE: &str = r#"class Grid {
    static int shift(int[] a, int[] b, int n) {
        for (int i = 1; i < n; i++) a[i] = a[i - 1];
        int last = b[1];
        System.out.println("a \"quoted\" \\ <b>&");
        return last;
    }
}
"#;

fn sandbox() -> Sandbox {
    Sandbox::with(&[("Grid.java", SOURCE)])
}

#[test]
fn edges_have_a_kind_a_target_and_perhaps_a_guard() {
    let graph =
        sandbox().transform(&["graph", "Grid.java", "--method", "Grid.shift", "--format", "json"]).succeeds().json();
    let edges = graph["methods"][0]["edges"].as_array().unwrap();
    let edge = |from, to| edges.iter().find(|edge| edge["from"] == from && edge["to"] == to).unwrap();
    assert_eq!(*edge(1, 3), json!({"from": 1, "to": 3, "kind": "flow", "target": "last", "guard": null}));
    assert_eq!((&edge(0, 0)["target"], &edge(0, 0)["guard"]), (&json!("a[]"), &json!(null)));
    assert_eq!((&edge(0, 1)["kind"], &edge(0, 1)["target"]), (&json!("flow"), &json!("a[], b[]")));
    assert!(edge(0, 1)["guard"].as_str().unwrap().contains("distinct"));
    assert_eq!(edge(0, 2)["target"], "input-output");
}

#[test]
fn dot_dashes_guarded_edges_and_keeps_source_as_text() {
    let dot = sandbox().transform(&["graph", "Grid.java", "--method", "shift"]).succeeds().stdout;
    assert!(dot.contains(r#"m0_0 -> m0_1 [label=" flow a[], b[]\l", style=dashed"#), "{dot}");
    assert!(dot.contains(r#"println(\"a \\\"quoted\\\" \\\\ <b>&amp;\")"#), "{dot}");
}

#[test]
fn an_unknown_method_is_an_error() {
    sandbox().transform(&["graph", "Grid.java", "--method", "Grid.hift"]).fails(2, "no method of this name");
}
