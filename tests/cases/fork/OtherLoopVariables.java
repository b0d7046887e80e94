// Blocks, a running index, extrema by comparison, scratch arrays, a long counter and a helper that may not end.
// expect: fork blocks
// expect: fork running
// expect: fork extrema
// expect: fork smooth
// expect: fork series
// expect: fork stepsAll
// expect-not: fork carried
package otherloopvariables;

import java.util.Arrays;

public class OtherLoopVariables {
    static void blocks(double[] a) {
        for (int from = 0; from < a.length; from += 8) {
            int to = Math.min(from + 8, a.length);
            for (int i = from; i < to; i++) a[i] += from;
        }
    }

    static int running(double[] a, int width, int height) {
        int k = 1;
        for (int y = 0; y < height; y++) {
            for (int x = 0; x < width; x++) a[k++] = x + 100 * y;
        }
        return k;
    }

    static String extrema(double[] a) {
        double most = -0.0;
        int least = 5;
        for (int i = 0; i < a.length; i++) {
            double value = a[i];
            int whole = (int) value;
            if (value > most) most = value;
            least = least < whole ? least : whole;
        }
        return most + " " + least;
    }

    static void smooth(double[] in, double[] out, int width) {
        double[] window = new double[width];
        for (int i = 0; i < out.length; i++) {
            for (int k = 0; k < width; k++) window[k] = in[i + k];
            Arrays.sort(window);
            out[i] = window[width / 2];
        }
    }

    static void carried(double[] out) {
        double[] window = new double[2];
        for (int i = 0; i < out.length; i++) {
            window[0] = i;
            out[i] = window[0] + window[1]++;
        }
    }

    static long series(long first, long last) {
        long sum = 0;
        for (long k = first; k < last; k++) sum += k % 7;
        return sum;
    }

    private static int steps(long n) {
        if (n < 0) throw new IllegalArgumentException("negative: " + n);
        int steps = 0;
        for (; n != 1; steps++) n = n % 2 == 0 ? n / 2 : 3 * n + 1;
        return steps;
    }

    static int stepsAll(int[] starts) {
        int total = 0;
        for (int start : starts) total += steps(start);
        return total;
    }

    public static void main(String[] args) {
        double[] a = new double[43];
        blocks(a);
        System.out.println(running(a, 4, 9) + " " + running(a, -3, 9) + Arrays.toString(a));
        System.out.println(extrema(a) + " " + extrema(new double[] {0.0, Double.NaN, -4, 0.0}));
        double[] out = new double[30];
        smooth(a, out, 5);
        System.out.println(Arrays.toString(out));
        carried(out);
        System.out.println(Arrays.toString(out));
        System.out.println(series(Long.MAX_VALUE - 50, Long.MAX_VALUE) + " " + series(Long.MAX_VALUE, Long.MIN_VALUE));
        System.out.println(stepsAll(new int[] {27, 9, 97, 3}));
        try {
            stepsAll(new int[] {27, -1, 5, 0, 0, 0, 0, 0});
        } catch (IllegalArgumentException e) {
            System.out.println(e);
        }
    }
}
