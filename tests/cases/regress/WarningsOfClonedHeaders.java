// The headers of helpers and of a recursion draw warnings: strictfp, a raw result and ambiguous overloads.
package warningsofclonedheaders;

import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntConsumer;

public final class WarningsOfClonedHeaders {
    static int last;

    static strictfp int half(int i) {
        last = i;
        return (int) (last * 0.5);
    }

    static List none(int i) {
        last = i;
        return null;
    }

    static int pick(int i, IntConsumer unused) {
        last = i;
        return last;
    }

    static int pick(int i, Consumer<Integer> unused) {
        last = -i;
        return last;
    }

    static strictfp double fib(int n) {
        return n < 2 ? n : fib(n - 1) + fib(n - 2);
    }

    static void fill(int[] out, IntConsumer one, Consumer<Integer> other) {
        for (int i = 0; i < out.length; i++) {
            out[i] = half(i) + (none(i) == null ? 1 : 0) + pick(i, one) + pick(i, other);
        }
    }

    public static void main(String[] args) {
        int[] out = new int[40];
        fill(out, null, null);
        System.out.println(java.util.Arrays.toString(out));
        System.out.println(fib(12));
    }
}
