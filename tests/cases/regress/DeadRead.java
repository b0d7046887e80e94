// A unit mentions a local with no value under a constant condition.
package deadread;

import java.util.*;

public class DeadRead {
    static double work(double x) {
        double sum = 0;
        for (int k = 1; k < 40; k++) {
            sum += Math.sin(x * k) / k;
        }
        return sum;
    }

    static final boolean DEBUG = false;
    public static void main(String[] args) throws Exception {
        for (int i = 0; i < 9; i++) {
            long extra;
            if (DEBUG) { extra = System.nanoTime(); }
            System.out.println(work(DEBUG ? extra : i));
        }
    }
}
