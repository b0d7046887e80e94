// A recursion that may throw compares the array that it writes by identity, as an Object.
package widenedarrayidentity;

import java.util.Arrays;

public class WidenedArrayIdentity {
    static void scale(int[] out, Object special, int[] divisors, int from, int to) {
        if (to - from < 8) {
            Object target = out;
            for (int i = from; i < to; i++) {
                out[i] = (target == special ? 1000 : 2000) / divisors[i];
            }
            return;
        }
        int middle = (from + to) >>> 1;
        scale(out, special, divisors, from, middle);
        scale(out, special, divisors, middle, to);
    }

    public static void main(String[] args) {
        int[] out = new int[400];
        int[] divisors = new int[400];
        Arrays.fill(divisors, 3);
        scale(out, out, divisors, 0, 400);
        System.out.println(Arrays.hashCode(out));
    }
}
