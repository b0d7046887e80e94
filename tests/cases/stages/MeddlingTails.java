// The tail changes what later iterations read: by printing to a stream of the caller's, by a callback, or by an alias.
// expect: fork fetched
// expect: fork rarely
// expect: fork aliased
package meddlingtails;

import java.util.*;

public class MeddlingTails {
    static double work(double x) {
        double sum = 0;
        for (int k = 1; k < 40; k++) {
            sum += Math.sin(x * k) / k;
        }
        return sum;
    }

    static double total(double[] values, int i) {
        return work(values[i] + values[(i + 1) % values.length]);
    }

    static void fetched(double[] values) {
        for (int i = 0; i < values.length; i++) {
            System.out.println(work(values[i]));
        }
    }

    static void whole(double[] values) {
        for (int i = 0; i < values.length; i++) {
            System.out.println(total(values, i));
        }
    }

    static double rarely(double[] values, Runnable progress) {
        double sum = 0;
        for (int i = 0; i < values.length; i++) {
            sum = sum / 2 + total(values, i);
            if (i % 16 == 0) {
                progress.run();
            }
        }
        return sum;
    }

    static void aliased(List<double[]> rows, double[] out) {
        int n = 0;
        for (double[] row : rows) {
            double value = total(row, 0);
            if (value > -1) {
                out[n++ % 2] = value;
            }
        }
    }

    public static void main(String[] args) {
        double[] values = new Random(2).doubles(70).toArray();
        java.io.PrintStream original = System.out;
        System.setOut(new java.io.PrintStream(original) {
            @Override
            public void println(double value) {
                Arrays.setAll(values, i -> values[i] + value / 9);
                original.println(value);
            }
        });
        fetched(values);
        whole(values);
        System.setOut(original);
        System.out.println(rarely(values, () -> Arrays.setAll(values, i -> values[i] / 2)));
        double[] out = {1, 2};
        List<double[]> rows = new ArrayList<>();
        for (int i = 0; i < 60; i++) {
            rows.add(i % 10 == 9 ? out : new double[] {i, 1});
        }
        aliased(rows, out);
        System.out.println(Arrays.toString(out));
    }
}
