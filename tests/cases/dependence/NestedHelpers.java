// Totals and work space that the methods of nested classes keep, and a work array that is filled two elements at a time.
// expect: fork inLocal
// expect: fork inField
// expect: fork inParameter
// expect: fork throughKernel
// expect: fork interleaved
package nestedhelpers;

import java.util.Arrays;
import java.util.Random;

public class NestedHelpers {
    static class Tally {
        private long count;
        private double sum;
        private int highest;

        void add(int value) {
            count++;
            sum += Math.sqrt(value);
            highest = Math.max(highest, value);
        }

        @Override
        public String toString() {
            return count + " " + sum + " " + highest;
        }
    }

    static final class Halving extends Tally {
        @Override
        void add(int value) {
            super.add(value / 2);
        }
    }

    private static final class Kernel {
        private final int[] window = new int[5];

        int median(int[] values, int at) {
            load(values, at);
            Arrays.sort(window);
            return window[2];
        }

        private void load(int[] values, int at) {
            for (int k = 0; k < window.length; k++) {
                window[k] = values[at + k];
            }
        }
    }

    private final Tally kept = new Tally();

    static String inLocal(int[] values) {
        Tally tally = new Tally();
        for (int value : values) {
            tally.add(value * 3);
        }
        return tally.toString();
    }

    void inField(int[] values) {
        for (int i = 0; i < values.length; i++) {
            kept.add(1000 / values[i]);
        }
    }

    static void inParameter(int[] values, Tally tally) {
        for (int i = 0; i < values.length; i++) {
            tally.add(values[i]);
        }
    }

    static void throughKernel(int[] values, int[] out, Kernel kernel) {
        for (int i = 0; i < out.length; i++) {
            out[i] = kernel.median(values, i);
        }
    }

    static void interleaved(double[] angles, double[] work, int n) {
        for (int i = 0; i < angles.length; i++) {
            for (int j = 0; j < n; j += 2) {
                work[j] = Math.cos(angles[i] * j);
                work[j + 1] = Math.sin(angles[i] * j);
            }
            double total = 0;
            for (int j = 0; j < n; j++) {
                total += work[j] * j;
            }
            angles[i] = total;
        }
    }

    public static void main(String[] args) {
        int[] values = new Random(1).ints(200, 1, 900).toArray();
        System.out.println(inLocal(values));
        for (Tally tally : new Tally[] {new Tally(), new Halving()}) {
            inParameter(values, tally);
            System.out.println(tally);
        }
        int[] medians = new int[196];
        Kernel kernel = new Kernel();
        throughKernel(values, medians, kernel);
        System.out.println(Arrays.hashCode(medians) + " " + Arrays.toString(kernel.window));
        NestedHelpers helpers = new NestedHelpers();
        helpers.inField(values);
        values[150] = 0;
        try {
            helpers.inField(values);
        } catch (ArithmeticException e) {
            System.out.println(helpers.kept);
        }
        double[] angles = new Random(2).doubles(120).toArray();
        double[] work = new double[12];
        interleaved(angles, work, 8);
        interleaved(angles, work, 7);
        System.out.println(Arrays.hashCode(angles) + " " + Arrays.toString(work));
    }
}
