// The iteration after the one that ends the loop would never end.
// expect: fork first
package abandonedsearch;

import java.util.*;

public class AbandonedSearch {
    static int steps(long n) {
        int steps = 0;
        for (; n != 1; steps++) {
            n = n % 2 == 0 ? n / 2 : 3 * n + 1;
        }
        return steps;
    }

    static int first(long[] starts) {
        for (int i = 0; i < starts.length; i++) {
            if (steps(starts[i]) > 110) {
                return i;
            }
        }
        return -1;
    }

    public static void main(String[] args) {
        long[] starts = new long[40];
        Arrays.setAll(starts, i -> i < 27 ? i + 1 : 0);
        System.out.println(first(starts));
    }
}
