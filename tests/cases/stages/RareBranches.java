// Helpers must not enter a branch that logs, builds a table or a message, even where the program catches errors.
// expect: fork sample
// expect: fork fill
package rarebranches;

import java.util.*;

public class RareBranches {
    static double work(double x) {
        double sum = 0;
        for (int k = 1; k < 40; k++) {
            sum += Math.sin(x * k) / k;
        }
        return sum;
    }

    static void attempt(Runnable step) {
        try {
            step.run();
        } catch (NullPointerException e) {
            System.out.println(e.getClass().getName());
        } catch (RuntimeException e) {
            System.out.println(e);
        }
    }

    static final class Curve {
        private static double[] table;
        static boolean verbose;
        static int built;

        static double at(int x) {
            try {
                if (table == null) {
                    table = new double[] {1, 2, ++built};
                }
            } catch (Error e) {
                return -1;
            }
            assert System.nanoTime() != 0;
            if (x < 0) {
                throw new IllegalArgumentException(Thread.currentThread().getName() + x);
            }
            if (!verbose) {
                return work(table[x % 3] * x);
            }
            System.out.println("at " + x);
            table = null;
            return 0;
        }
    }

    static List<Double> sample(int from, int step) {
        List<Double> values = new ArrayList<>();
        for (int i = 0; i < 60; i++) {
            values.add(Curve.at(from + i * step));
        }
        return values;
    }

    static void fill(double[][] rows, int from) {
        for (int i = 0; i < rows.length; i++) {
            rows[i][0] = Curve.at(from - i);
            rows[i][1] += rows[i][0];
        }
    }

    public static void main(String[] args) {
        double[][] rows = new double[50][2];
        for (boolean verbose : new boolean[] {false, false, true, false}) {
            Curve.verbose = verbose;
            attempt(() -> fill(rows, 80));
            attempt(() -> System.out.println(sample(0, 1)));
            attempt(() -> System.out.println(sample(40, -1)));
            attempt(() -> fill(rows, 30));
            System.out.println(Arrays.deepToString(rows) + Curve.built);
        }
    }
}
