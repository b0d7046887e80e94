//! The judge of `tools/real`, which says whether javac and the JVM can tell an output from its original.

use crate::support::samples::{ROOTS, STATS};
use crate::support::{Sandbox, compile, in_repository};
use std::process::Command;

const LEDGER: &str = "\
package geo;

import java.io.Serializable;
import java.util.function.IntSupplier;

@SuppressWarnings(\"serial\")
public class Ledger implements Serializable {
    private int total;
    private int count;

    public int twice(int n) {
        return (int) n * 2;
    }

    int half(int n) {
        return n / 2;
    }

    static IntSupplier stored(int a, long b) {
        return (IntSupplier & Serializable) () -> a + (int) b;
    }

    class Page {
        int read() {
            return total;
        }
    }

    static class Trap {
        static {
            System.exit(7);
        }
    }
}
";

/// Judges the tree `out` against the tree `in`, at release 8. Returns the exit status and the answer.
fn judge(sandbox: &Sandbox) -> (i32, String) {
    compile(&in_repository("tools/real/judge"), &sandbox.path("judge"), &["-Xlint:all", "-Werror"]);
    let output = Command::new("java")
        .args(["-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC", "-cp", "judge", "Judge"])
        .args(["in", "in.classes", "out", "out.classes", "", "--release", "8"])
        .current_dir(sandbox.path(""))
        .output()
        .unwrap();
    (output.status.code().unwrap(), String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).into_owned())
}

#[test]
fn the_judge_passes_a_rewritten_tree_and_runs_no_initialiser() {
    let sandbox =
        Sandbox::with(&[("in/geo/Roots.java", ROOTS), ("in/geo/Stats.java", STATS), ("in/geo/Ledger.java", LEDGER)]);
    let report = sandbox.rewrite("in", "out", &["--cost-model", "off", "--release", "8"]);
    assert_eq!(report["files"]["changed"], 2);
    sandbox.write("out/geo/Ledger.java", LEDGER.replace("int half", "private static int spare;\n    int half"));
    let (status, answer) = judge(&sandbox);
    assert_eq!(status, 0, "{answer}");
    assert!(answer.contains("count\tserialisable\t1\n"), "{answer}");
}

#[test]
fn the_judge_notices_each_planted_difference() {
    let planted = [
        ("n / 2", "(int) n / 2", "new warning, 2 for 1: geo/Ledger.java"),
        ("int half", "public int half", "geo.Ledger loses the method half (I)I"),
        ("return total", "return total + count", "serialVersionUID, the method access$100"),
        ("private int total", "private long spare; private int total", "serialVersionUID, the private field spare"),
        ("private int count;", "private int count; static { new Object(); }", "the static initialiser"),
        ("a + (int) b", "(int) b + a", "geo.Ledger loses the serialisable lambda lambda$stored$"),
        ("class Page {", "class Sheet {} class Page {", "the class geo.Ledger$Sheet is new"),
    ];
    let changed = planted.iter().fold(LEDGER.to_owned(), |text, (old, new, _)| text.replace(old, new));
    // `Leaf` is not compiled again, so only the JVM sees that its superclass has become final.
    let sandbox = Sandbox::with(&[("in/geo/Ledger.java", LEDGER), ("out/geo/Ledger.java", &changed)]);
    for (tree, base) in [("in", "class Base {}"), ("out", "final class Base {}")] {
        sandbox.write(format!("{tree}/geo/Base.java"), format!("package geo; {base}"));
        sandbox.write(format!("{tree}/geo/Leaf.java"), "package geo; class Leaf extends Base {}");
        sandbox.write(format!("{tree}/geo/Tip.java"), format!("package geo; class Tip extends Leaf {{}} // {tree}"));
    }
    let (status, answer) = judge(&sandbox);
    assert_eq!(status, 1, "{answer}");
    for fault in planted.map(|(_, _, fault)| fault).into_iter().chain(["geo.Tip does not verify"]) {
        assert!(answer.contains(fault), "`{fault}` is not in:\n{answer}");
    }
}
