// The key set of a subclass of HashMap calls its containsKey.
package subclasskeys;

import java.util.*;

public class SubclassKeys {
    static double work(double x) {
        double sum = 0;
        for (int k = 1; k < 40; k++) {
            sum += Math.sin(x * k) / k;
        }
        return sum;
    }

    static final StringBuilder LOG = new StringBuilder();

    static final class Counting extends HashMap<Integer, Integer> {
        private static final long serialVersionUID = 1;

        @Override
        public boolean containsKey(Object key) {
            LOG.append(key).append(' ');
            return super.containsKey(key);
        }
    }

    static void run(double[] out, Set<Integer> keys) {
        for (int i = 0; i < out.length; i++) {
            out[i] = work(i) + (keys.contains(i) ? 1 : 0);
        }
    }

    public static void main(String[] args) throws Exception {
        double[] out = new double[40];
        run(out, new Counting().keySet());
        System.out.println(LOG + " " + Arrays.hashCode(out));
    }
}
