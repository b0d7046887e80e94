// Work arrays in locals and fields, filled in several ways and through helpers. Their last values stay visible.
// expect: fork byLength
// expect: fork throughHelpers
// expect: fork byLibrary
// expect: fork inMatrix
// expect: fork byCursor
// expect: fork passedIn
package workarrays;

import java.util.Arrays;
import java.util.Random;

public class WorkArrays {
    private final double[] window = new double[16];
    private double[] stage = new double[3];
    private double scale;

    void byLength(double[][] series, double[] out) {
        for (int s = 0; s < series.length; s++) {
            int length = series[s].length;
            for (int k = 0; k < length; k++) {
                window[k] = Math.sqrt(series[s][k]);
            }
            double sum = 0;
            for (int k = 0; k < length; k++) {
                sum += window[k] * window[length - 1 - k];
            }
            out[s] = sum;
        }
    }

    private void load(double x) {
        scale = 1 / (1 + x * x);
        for (int k = 0; k < stage.length; k++) {
            stage[k] = Math.sin(x + k) * scale;
        }
    }

    double blend() {
        return (stage[0] + stage[1] * stage[2]) / scale;
    }

    void throughHelpers(double[] in, double[] out) {
        for (int i = 0; i < in.length; i++) {
            load(in[i]);
            out[i] = blend();
        }
    }

    static double[] byLibrary(double[] in, int width, double[] out) {
        double[] sorted = new double[width];
        int[] counts = new int[4];
        for (int i = 0; i < in.length - width; i++) {
            System.arraycopy(in, i, sorted, 0, width);
            Arrays.sort(sorted);
            Arrays.fill(counts, 0);
            counts[(int) (Math.abs(sorted[0]) * 4)]++;
            out[i] = sorted[width / 2] + counts[1];
        }
        return sorted;
    }

    static double[][] inMatrix(double[] in, int n, double[] out) {
        double[][] m = new double[n][n];
        for (int i = 0; i < in.length; i++) {
            for (int r = 0; r < n; r++) {
                for (int c = 0; c < n; c++) {
                    m[r][c] = Math.cos(in[i] * r + c);
                }
            }
            double trace = 0;
            for (int r = 0; r < n; r++) {
                for (int c = 0; c < n; c++) {
                    trace += m[r][c] * m[c][r];
                }
            }
            out[i] = trace;
        }
        return m;
    }

    static int[] byCursor(int[] values, int[] out) {
        int[] factors = new int[12];
        for (int i = 0; i < values.length; i++) {
            int count = 0;
            for (int d = 2; d < 40; d++) {
                if (values[i] % d == 0) {
                    factors[count++] = d;
                }
            }
            int hash = 0;
            for (int k = 0; k < count; k++) {
                hash = hash * 31 + factors[k];
            }
            out[i] = hash;
        }
        return factors;
    }

    static void passedIn(double[] in, double[] work, double[] out) {
        for (int i = 0; i < in.length; i++) {
            work[0] = Math.exp(in[i]);
            work[1] = work[0] * work[0];
            out[i] = work[0] - work[1];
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

    static void show(Object... values) {
        System.out.println(Arrays.deepHashCode(values));
    }

    public static void main(String[] args) {
        WorkArrays work = new WorkArrays();
        double[][] series = new double[90][];
        Arrays.setAll(series, s -> new Random(s).doubles(16 - s % 13).toArray());
        double[] out = new double[200];
        work.byLength(series, out);
        show(out, work.window);
        series[50] = new double[17];
        attempt(() -> work.byLength(series, out));
        show(out, work.window);
        work.throughHelpers(numbers(150), out);
        show(out, work.stage, work.scale);
        work.stage = out;
        work.throughHelpers(numbers(120), out);
        show(out, work.scale);
        show(byLibrary(numbers(180), 5, out), out);
        show(inMatrix(numbers(170), 4, out), out);
        int[] values = new Random(4).ints(300, 1, 100).toArray();
        int[] hashes = new int[300];
        show(byCursor(values, hashes), hashes);
        values[200] = 0;
        attempt(() -> byCursor(values, hashes));
        show(hashes, values);
        double[] pair = new double[5];
        passedIn(numbers(100), pair, out);
        passedIn(numbers(110), out, out);
        show(pair, out);
    }
}
