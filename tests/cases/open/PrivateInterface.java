// Every class of a private interface is known, also when the support sources are among the input.
// expect: fork fill
package privateinterface;

import java.util.Arrays;

public class PrivateInterface {
    interface Op {
        int apply(int x);
    }

    private interface Part {
        int of(int x);
    }

    private static class Doubling implements Part {
        @Override
        public int of(int x) {
            return 2 * x;
        }
    }

    static class Whole implements Op {
        private final Part part = Arrays.asList(new Doubling()).get(0);

        @Override
        public int apply(int x) {
            return part.of(x) + 1;
        }
    }

    static void fill(Op op, int[] out) {
        for (int i = 0; i < out.length; i++) out[i] = op.apply(i);
    }

    public static void main(String[] args) {
        int[] out = new int[50];
        fill(new Whole(), out);
        System.out.println(Arrays.toString(out));
    }
}
