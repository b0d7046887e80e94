// A comparator that was made before the loop sorts by the loop's scratch array.
package capturedkeys;

import java.util.*;

public class CapturedKeys {
    static double work(double x) {
        double sum = 0;
        for (int k = 1; k < 40; k++) {
            sum += Math.sin(x * k) / k;
        }
        return sum;
    }

    static void run(int[] out) {
        double[] distance = new double[4];
        Comparator<Integer> nearest = Comparator.comparingDouble(k -> distance[k]);
        for (int i = 0; i < out.length; i++) {
            for (int k = 0; k < 4; k++) {
                distance[k] = work(i + k);
            }
            out[i] = Collections.min(List.of(0, 1, 2, 3), nearest);
        }
    }

    public static void main(String[] args) throws Exception {
        int[] out = new int[40];
        run(out);
        System.out.println(Arrays.toString(out));
    }
}
