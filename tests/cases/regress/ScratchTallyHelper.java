// A helper that may not end counts in a shared object, and a pure function calls it too, on an object of its own.
package scratchtallyhelper;

import java.util.Arrays;

public class ScratchTallyHelper {
    static final class Tally {
        int steps;
    }

    static void walk(Tally tally, int value) {
        while (value != 1) {
            value = value % 2 == 0 ? value / 2 : 3 * value + 1;
            tally.steps++;
        }
    }

    static int length(int value) {
        Tally own = new Tally();
        walk(own, value);
        return own.steps;
    }

    static void run(Tally total, int[] divisors, int[] out) {
        for (int i = 0; i < out.length; i++) {
            walk(total, i + 1);
            out[i] = length(i + 2) / divisors[i];
        }
    }

    public static void main(String[] args) {
        Tally total = new Tally();
        int[] divisors = new int[400];
        int[] out = new int[400];
        Arrays.fill(divisors, 1);
        run(total, divisors, out);
        System.out.println(total.steps + " " + Arrays.hashCode(out));
    }
}
