// One iteration that the others depend on, and subscripts that come from a table.
// expect: fork shortestPaths
// expect: fork flatElimination
// expect: fork scatter
// expect: fork pickRows
// expect: fork bySegments
package pivotsandtables;

import java.util.Arrays;
import java.util.Random;

public class PivotsAndTables {
    static void shortestPaths(double[][] d, int n) {
        for (int k = 0; k < n; k++) {
            for (int i = 0; i < n; i++) {
                for (int j = 0; j < n; j++) {
                    d[i][j] = Math.min(d[i][j], d[i][k] + d[k][j] - 0.001);
                }
            }
        }
    }

    static void flatElimination(double[] a, int n, int pivot) {
        for (int r = 0; r < n; r++) {
            if (r != pivot) {
                double factor = a[r * n + pivot] / a[pivot * n + pivot];
                for (int c = 0; c < n; c++) {
                    a[r * n + c] -= factor * a[pivot * n + c];
                }
            }
        }
    }

    static void scatter(double[] in, int[] order, double[] out) {
        for (int i = 0; i < in.length; i++) {
            out[order[i]] = out[order[i]] * 0.5 + Math.cbrt(in[i]);
        }
    }

    static void pickRows(double[][] rows, int[] chosen, int width) {
        for (int i = 0; i < chosen.length; i++) {
            for (int c = 1; c < width; c++) {
                rows[chosen[i]][c] += rows[chosen[i]][c - 1];
            }
        }
    }

    static void bySegments(int[] starts, double[] values) {
        for (int s = 0; s < starts.length - 1; s++) {
            double sum = 0;
            for (int k = starts[s]; k < starts[s + 1]; k++) {
                sum += values[k];
                values[k] = sum;
            }
        }
    }

    static void attempt(Runnable step) {
        try {
            step.run();
        } catch (NullPointerException e) {
            System.out.println(e.getClass().getName());
        } catch (RuntimeException e) {
            System.out.println(e.getClass().getName() + ": " + e.getMessage());
        }
    }

    static double[] numbers(int count) {
        return new Random(count).doubles(count, -1, 1).toArray();
    }

    static double[][] table(int rows, int columns) {
        Random random = new Random(rows);
        double[][] table = new double[rows][];
        Arrays.setAll(table, r -> random.doubles(columns).toArray());
        return table;
    }

    static void show(Object... values) {
        System.out.println(Arrays.deepHashCode(values));
    }

    public static void main(String[] args) {
        double[][] d = table(24, 24);
        shortestPaths(d, 24);
        d[17] = new double[9];
        attempt(() -> shortestPaths(d, 24));
        double[] a = numbers(900);
        flatElimination(a, 30, 11);
        show(d, a);
        int[] order = new int[200];
        Arrays.setAll(order, i -> i * 77 % 211);
        scatter(numbers(200), order, a);
        order[150] = 950;
        attempt(() -> scatter(numbers(200), order, a));
        order[150] = order[3];
        scatter(numbers(200), order, a);
        double[][] rows = table(211, 8);
        pickRows(rows, order, 8);
        pickRows(rows, Arrays.copyOf(order, 100), 8);
        show(a, rows);
        int[] starts = new int[80];
        Arrays.setAll(starts, s -> s * s / 8);
        bySegments(starts, a);
        starts[40] = 3;
        bySegments(starts, a);
        show(a, starts);
    }
}
