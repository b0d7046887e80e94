// The loop's variable hides the field from which the generator was seeded.
package shadowedseed;

import java.util.*;

public class ShadowedSeed {
    static double work(double x) {
        double sum = 0;
        for (int k = 1; k < 40; k++) {
            sum += Math.sin(x * k) / k;
        }
        return sum;
    }

    static long seed = 4;
    static void run(List<String> seeds) {
        Random random = new Random(seed);
        for (String seed : seeds) {
            System.out.println(seed + work(random.nextDouble()));
        }
    }
    public static void main(String[] args) throws Exception { run(Arrays.asList("a", "b", "c", "d")); }
}
