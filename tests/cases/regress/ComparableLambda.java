// A lambda is the key that a sorted set compares.
package comparablelambda;

import java.util.*;

public class ComparableLambda {
    static double work(double x) {
        double sum = 0;
        for (int k = 1; k < 40; k++) {
            sum += Math.sin(x * k) / k;
        }
        return sum;
    }

    static final StringBuilder LOG = new StringBuilder();

    static double score(int i) {
        Comparable<Object> key = other -> LOG.append(i).length() * 0;
        TreeSet<Object> set = new TreeSet<>();
        set.add(key);
        return work(i) + set.size();
    }

    static void run(double[] out) {
        for (int i = 0; i < out.length; i++) {
            out[i] = score(i);
        }
    }

    public static void main(String[] args) throws Exception {
        double[] out = new double[40];
        run(out);
        System.out.println(LOG + " " + Arrays.hashCode(out));
    }
}
