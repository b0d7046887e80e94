// Set.of(a, b).contains calls equals on the element that it holds.
package pairset;

import java.util.*;

public class PairSet {
    static double work(double x) {
        double sum = 0;
        for (int k = 1; k < 40; k++) {
            sum += Math.sin(x * k) / k;
        }
        return sum;
    }

    static final StringBuilder LOG = new StringBuilder();

    static final class Noisy {
        final int id;

        Noisy(int id) {
            this.id = id;
        }

        @Override
        public int hashCode() {
            LOG.append(id).append(' ');
            return id;
        }

        @Override
        public boolean equals(Object other) {
            LOG.append(other).append(' ');
            return other == this;
        }

        @Override
        public String toString() {
            LOG.append(id).append(' ');
            return "n";
        }
    }

    static void run(double[] out, Set<Object> pair) {
        for (int i = 0; i < out.length; i++) {
            out[i] = work(i) + (pair.contains(i) ? 1 : 0);
        }
    }

    public static void main(String[] args) throws Exception {
        double[] out = new double[40];
        run(out, Set.of("a", new Noisy(1)));
        System.out.println(LOG + " " + Arrays.hashCode(out));
    }
}
