// One slot of a work array is set along with a best value, while the others are filled anew in each iteration.
package followerinworkarray;

import java.util.Arrays;
import java.util.Random;

public class FollowerInWorkArray {
    static int best;

    static int scan(int[] values, int[] work, int length, int[] out) {
        for (int i = 0; i < values.length; i++) {
            int value = values[i];
            for (int j = 0; j < length; j++) {
                work[j] = value * 3 + j;
            }
            for (int j = 0; j < length; j++) {
                out[i] += work[j];
            }
            if (value >= best) {
                work[7] = i;
                best = value;
            }
        }
        return best;
    }

    public static void main(String[] args) {
        int[] values = new Random(1).ints(400, 0, 1000).toArray();
        int[] work = new int[8];
        int[] out = new int[400];
        System.out.println(scan(values, work, 4, out) + " " + Arrays.toString(work) + " " + Arrays.hashCode(out));
    }
}
