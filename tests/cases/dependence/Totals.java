// Sums, counts and extrema in fields and elements, in helpers and inner loops, with what is set along with them.
// expect: fork inFields
// expect: fork throughHelper
// expect: fork inElements
// expect: fork innerSum
// expect: fork closest
// expect: fork lastOfEquals
// expect: fork histogram
package totals;

import java.util.Arrays;
import java.util.Random;

public class Totals {
    private long hits;
    private double energy;
    private int peak = -1;
    private int bestAt;
    private static int calls;

    void inFields(double[] in) {
        for (double x : in) {
            if (x > 0) {
                hits++;
            }
            this.energy += Math.exp(x);
            peak = Math.max(peak, (int) (x * 1000));
        }
    }

    private double weigh(double x) {
        calls++;
        energy -= x * x;
        return Math.log(1 + x * x);
    }

    void throughHelper(double[] in, double[] out) {
        for (int i = 0; i < in.length; i++) {
            out[i] = weigh(in[i]);
        }
    }

    static void inElements(double[] in, double[] sums, int slot, long[] counts) {
        for (int i = 0; i < in.length; i++) {
            sums[slot] += Math.sin(in[i]);
            counts[0] += in[i] > 0 ? 1 : 0;
            counts[1] ^= i;
        }
    }

    static double innerSum(double[][] rows, int width) {
        double sum = 0;
        for (double[] row : rows) {
            for (int c = 0; c < width; c++) {
                sum += Math.pow(row[c], 1.5);
            }
        }
        return sum;
    }

    String closest(double[] in, String[] names, double target) {
        double best = Double.MAX_VALUE;
        String name = null;
        for (int i = 0; i < in.length; i++) {
            double gap = Math.floor(Math.abs(in[i] - target) * 10);
            if (i % 3 != 0 && gap < best) {
                bestAt = i;
                best = gap;
                name = names[i % names.length];
            }
        }
        return name + " " + best + " " + bestAt;
    }

    static int lastOfEquals(int[] scores) {
        int top = Integer.MIN_VALUE;
        int at = -1;
        for (int i = 0; i < scores.length; i++) {
            if (scores[i] >= top) {
                top = scores[i];
                at = i;
            }
        }
        return at;
    }

    static void histogram(int[] pixels, int[] counts) {
        for (int pixel : pixels) {
            counts[pixel & 15]++;
            counts[pixel >> 4] += 2;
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
        Totals totals = new Totals();
        double[] in = numbers(400);
        totals.inFields(in);
        totals.throughHelper(in, new double[400]);
        attempt(() -> totals.throughHelper(in, new double[250]));
        show(totals.hits, totals.energy, totals.peak, calls);
        double[] sums = new double[3];
        long[] counts = new long[2];
        inElements(in, sums, 1, counts);
        inElements(in, in, 300, counts);
        attempt(() -> inElements(in, sums, 3, counts));
        show(sums, counts, in, innerSum(table(50, 30), 30));
        System.out.println(totals.closest(numbers(500), new String[] {"a", "b", "c", "d", "e"}, 0.2));
        int[] pixels = new Random(8).ints(600, 0, 256).toArray();
        int[] bins = new int[16];
        histogram(pixels, bins);
        show(lastOfEquals(pixels), bins);
        pixels[400] = 300;
        attempt(() -> histogram(pixels, bins));
        show(bins, pixels);
    }
}
