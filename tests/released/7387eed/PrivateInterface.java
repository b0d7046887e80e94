// Every class of a private interface is known, also when the support sources are among the input.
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

        /*@Keep("generated")*/
        private static final String PLAIT_EFFECTS_31f61b2f = "plait-effects 1"
                + "; method privateinterface.PrivateInterface$Op.apply(int): needs 0/privateinterface.PrivateInterface$Whole.part";
    }

    static void fill(Op op, int[] out) {
        /*@Keep("generated")*/
        fork: {
            if (out != null
                    && out.length > 0
                    && op != null
                    && plait.runtime.Open.allows("plait-question 1; code pure safe-or-finite: calls 0 privateinterface.PrivateInterface$Op.apply(int), links 1 int[]", op, out)) {
                final plait.runtime.Loop loop = new plait.runtime.Loop(out.length);
                if (!plait.runtime.Open.allows("plait-question 1; code pure safe: calls 0 privateinterface.PrivateInterface$Op.apply(int)", op)) {
                    loop.save(out, 0, out.length);
                }
                loop.mayInitialise();
                if (loop.run(part2 -> {
                    for (int i = part2.from(), end = part2.to(); i < end; i++) {
                        out[i] = op.apply(i);
                    }
                })) {
                    break fork;
                }
            }
            for (int i = 0; i < out.length; i++) out[i] = op.apply(i);
        }
    }

    public static void main(String[] args) {
        int[] out = new int[50];
        fill(new Whole(), out);
        System.out.println(Arrays.toString(out));
    }
}
