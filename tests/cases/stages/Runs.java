// Several statements make one unit, and several units stand in one body or in a nest.
// expect: fork rows
// expect: fork twoUnits
// expect: fork pairs
// expect: fork guarded
package runs;

import java.util.*;

public class Runs {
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

    static List<double[]> rows(double[] seeds) {
        List<double[]> rows = new ArrayList<>();
        int widest = 0;
        for (double seed : seeds) {
            final double[] row = new double[(int) seed % 7];
            int positive = 0;
            for (int k = 0; k < row.length; k++) {
                row[k] = work(seed + k);
                positive += row[k] > 0 ? 1 : 0;
            }
            rows.add(row);
            widest = widest * 3 + positive;
        }
        System.out.println(widest);
        return rows;
    }

    static void twoUnits(List<Integer> values, Set<Integer> seen) {
        for (Integer value : values) {
            double first = work(value);
            if (first > 0 && seen.add(value % 20)) {
                System.out.println(work(first) + " " + (byte) work(first + value));
            }
        }
    }

    static double pairs(int n) {
        double total = 0;
        double angle;
        for (int i = 0; i < n; i++) {
            for (int j = 0; j < i; j++) {
                angle = i * 0.1 - j;
                total = total * 0.99 + work(angle);
            }
        }
        return total;
    }

    static void guarded(Object[] items) {
        for (Object item : items) {
            if (!(item instanceof String text)) {
                continue;
            }
            try {
                System.out.println(work(100 / text.length()));
            } catch (ArithmeticException e) {
                System.out.println("empty");
            }
        }
    }

    public static void main(String[] args) {
        double[] seeds = new Random(1).doubles(80, 0, 100).toArray();
        rows(seeds).forEach(row -> System.out.println(Arrays.toString(row)));
        seeds[60] = -3;
        attempt(() -> rows(seeds));
        List<Integer> values = new ArrayList<>();
        Object[] items = new Object[70];
        for (int i = 0; i < 70; i++) {
            values.add(1000 + i);
            items[i] = i % 5 == 0 ? i : "y".repeat(i % 7);
        }
        twoUnits(values, new HashSet<>());
        System.out.println(pairs(30));
        guarded(items);
    }
}
