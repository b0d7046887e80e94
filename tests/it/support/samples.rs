//! Small programs that the passes rewrite with the cost model off.

/// `geo.Stats`: two loops that fuse with no run-time support. The first is on line 7.
pub const STATS: &str = "\
package geo;

public class Stats {
    // The spread of the samples.
    static double spread(double[] xs) {
        double sum = 0, squares = 0;
        for (int i = 0; i < xs.length; i++) {
            sum += xs[i]; // the total
        }
        for (int i = 0; i < xs.length; i++) {
            squares += xs[i] * xs[i];
        }
        return squares - sum * sum / xs.length;
    }

    public static void main(String[] args) {
        System.out.println(spread(new double[] {1, 2, 4, 8}));
    }
}
";

/// `geo.Roots`: a loop that forks, and so needs the run-time support.
pub const ROOTS: &str = "\
package geo;

public class Roots {
    static void fill(double[] roots) {
        for (int i = 0; i < roots.length; i++) {
            roots[i] = Math.sqrt(i) * Math.sin(i);
        }
    }

    public static void main(String[] args) {
        double[] roots = new double[1000];
        fill(roots);
        System.out.println(java.util.Arrays.hashCode(roots));
    }
}
";

/// `geo.Shares`: two loops that must not fuse, as the second needs the first's sum.
pub const SHARES: &str = "\
package geo;

class Shares {
    static void normalise(double[] xs) {
        double total = 0;
        for (int i = 0; i < xs.length; i++) {
            total += xs[i];
        }
        for (int i = 0; i < xs.length; i++) {
            xs[i] /= total;
        }
    }
}
";

/// A class with nothing to rewrite.
pub const PLAIN: &str = "package geo;\n\nclass Plain {}\n";

/// A file with a syntax error on line 4.
pub const BROKEN: &str = "package geo;\n\nclass Broken {\n    int size = ;\n}\n";

pub const FUSE: [&str; 4] = ["--pass", "fuse-loops", "--cost-model", "off"];
pub const FORK: [&str; 4] = ["--pass", "fork", "--cost-model", "off"];

/// The words of `line`, and then `flags`.
pub fn words<'a>(line: &'a str, flags: &[&'a str]) -> Vec<&'a str> {
    line.split_whitespace().chain(flags.iter().copied()).collect()
}
