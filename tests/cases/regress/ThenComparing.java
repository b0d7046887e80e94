// thenComparingInt calls an override of thenComparing.
package thencomparing;

import java.util.*;

public class ThenComparing {
    static double work(double x) {
        double sum = 0;
        for (int k = 1; k < 40; k++) {
            sum += Math.sin(x * k) / k;
        }
        return sum;
    }

    static final StringBuilder LOG = new StringBuilder();

    static final class Order implements Comparator<String> {
        final int id;

        Order(int id) {
            this.id = id;
        }

        @Override
        public int compare(String a, String b) {
            return 0;
        }

        @Override
        public Comparator<String> thenComparing(Comparator<? super String> next) {
            LOG.append(id).append(' ');
            return this;
        }
    }

    static void run(double[] out) {
        for (int i = 0; i < out.length; i++) {
            out[i] = work(i) + new Order(i).thenComparingInt(String::length).compare("a", "bb");
        }
    }

    public static void main(String[] args) throws Exception {
        double[] out = new double[40];
        run(out);
        System.out.println(LOG + " " + Arrays.hashCode(out));
    }
}
