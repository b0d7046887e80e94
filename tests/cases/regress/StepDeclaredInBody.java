// The amount by which a variable steps is a constant that the loop's body declares.
package stepdeclaredinbody;

import java.util.Arrays;

public class StepDeclaredInBody {
    static void spread(int[] out) {
        int k = 0;
        for (int i = 0; i < 400; i++) {
            final int stride = 3;
            out[k] = i;
            k += stride;
        }
    }

    static void repeat(int[] out) {
        int k = 0;
        for (int i = 0; i < 400; i++) {
            final int times = 3;
            for (int j = 0; j < times; j++) {
                out[k++] += i;
            }
        }
    }

    static long squares() {
        long sum = 0;
        long i = 0;
        while (i < 1000) {
            final int stride = 3;
            sum += i * i;
            i += stride;
        }
        return sum;
    }

    public static void main(String[] args) {
        int[] out = new int[1200];
        spread(out);
        repeat(out);
        System.out.println(Arrays.hashCode(out) + " " + squares());
    }
}
