// Pure and stateful lambdas of one class capture alike, and stand in every kind of context.
package lookalikelambdas;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.Serializable;
import java.util.Arrays;
import java.util.function.IntSupplier;

public class LookalikeLambdas {
    interface Op {
        int apply(int x);

        default Op then(Op next) {
            return plait.runtime.Open.lambda("plait-effects 1; method lookalikelambdas.LookalikeLambdas$Op.apply(int): needs 0/^lookalikelambdas.LookalikeLambdas$Op:0:2, needs 0/^lookalikelambdas.LookalikeLambdas$Op:1:2, calls 0/^lookalikelambdas.LookalikeLambdas$Op:0:2 lookalikelambdas.LookalikeLambdas$Op.apply(int), calls 0/^lookalikelambdas.LookalikeLambdas$Op:1:2 lookalikelambdas.LookalikeLambdas$Op.apply(int)", x -> next.apply(apply(x)));
        }
    }

    static class Scale {
        int factor = 3;
        int calls;

        int times(int x) {
            return factor * x;
        }

        int counted(int x) {
            return x + calls++;
        }

        /*@Keep("generated")*/
        private static final String PLAIT_EFFECTS_96c8b05c = "plait-effects 1"
                + "; method lookalikelambdas.LookalikeLambdas$Scale.times(int): reads 0 lookalikelambdas.LookalikeLambdas$Scale.factor";
    }

    static final boolean DEBUG = false;
    static final Op CUBE = plait.runtime.Open.lambda("plait-effects 1; method lookalikelambdas.LookalikeLambdas$Op.apply(int): none", x -> x * x * x);
    static int ticket;

    static Op half() {
        return plait.runtime.Open.lambda("plait-effects 1; method lookalikelambdas.LookalikeLambdas$Op.apply(int): none", x -> x / 2);
    }

    static int asArgument(Op op) {
        int[] out = new int[100];
        /*@Keep("generated")*/
        fork: {
            if (op != null && plait.runtime.Open.allows("plait-question 1; code pure safe-or-finite: calls 0 lookalikelambdas.LookalikeLambdas$Op.apply(int)", op)) {
                final plait.runtime.Loop loop = new plait.runtime.Loop(100);
                loop.mayInitialise();
                if (loop.run(part -> {
                    for (int i = part.from(), end = part.to(); i < end; i++) {
                        out[i] = op.apply(i);
                    }
                })) {
                    break fork;
                }
            }
            for (int i = 0; i < out.length; i++) out[i] = op.apply(i);
        }
        return Arrays.hashCode(out);
    }

    static int asLocal(Op op) {
        int[] out = new int[100];
        /*@Keep("generated")*/
        fork: {
            if (op != null && plait.runtime.Open.allows("plait-question 1; code pure safe-or-finite: calls 0 lookalikelambdas.LookalikeLambdas$Op.apply(int)", op)) {
                final plait.runtime.Loop loop = new plait.runtime.Loop(100);
                loop.mayInitialise();
                if (loop.run(part -> {
                    for (int i = part.from(), end = part.to(); i < end; i++) {
                        out[i] = op.apply(i);
                    }
                })) {
                    break fork;
                }
            }
            for (int i = 0; i < out.length; i++) out[i] = op.apply(i);
        }
        return Arrays.hashCode(out);
    }

    static int asField(Op op) {
        int[] out = new int[100];
        /*@Keep("generated")*/
        fork: {
            if (op != null && plait.runtime.Open.allows("plait-question 1; code pure safe-or-finite: calls 0 lookalikelambdas.LookalikeLambdas$Op.apply(int)", op)) {
                final plait.runtime.Loop loop = new plait.runtime.Loop(100);
                loop.mayInitialise();
                if (loop.run(part -> {
                    for (int i = part.from(), end = part.to(); i < end; i++) {
                        out[i] = op.apply(i);
                    }
                })) {
                    break fork;
                }
            }
            for (int i = 0; i < out.length; i++) out[i] = op.apply(i);
        }
        return Arrays.hashCode(out);
    }

    static int asResult(Op op) {
        int[] out = new int[100];
        /*@Keep("generated")*/
        fork: {
            if (op != null && plait.runtime.Open.allows("plait-question 1; code pure safe-or-finite: calls 0 lookalikelambdas.LookalikeLambdas$Op.apply(int)", op)) {
                final plait.runtime.Loop loop = new plait.runtime.Loop(100);
                loop.mayInitialise();
                if (loop.run(part -> {
                    for (int i = part.from(), end = part.to(); i < end; i++) {
                        out[i] = op.apply(i);
                    }
                })) {
                    break fork;
                }
            }
            for (int i = 0; i < out.length; i++) out[i] = op.apply(i);
        }
        return Arrays.hashCode(out);
    }

    static int asCast(Op op) {
        int[] out = new int[100];
        /*@Keep("generated")*/
        fork: {
            if (op != null && plait.runtime.Open.allows("plait-question 1; code pure safe-or-finite: calls 0 lookalikelambdas.LookalikeLambdas$Op.apply(int)", op)) {
                final plait.runtime.Loop loop = new plait.runtime.Loop(100);
                loop.mayInitialise();
                if (loop.run(part -> {
                    for (int i = part.from(), end = part.to(); i < end; i++) {
                        out[i] = op.apply(i);
                    }
                })) {
                    break fork;
                }
            }
            for (int i = 0; i < out.length; i++) out[i] = op.apply(i);
        }
        return Arrays.hashCode(out);
    }

    static int composed(Op op) {
        int[] out = new int[100];
        /*@Keep("generated")*/
        fork: {
            if (op != null && plait.runtime.Open.allows("plait-question 1; code pure safe-or-finite: calls 0 lookalikelambdas.LookalikeLambdas$Op.apply(int)", op)) {
                final plait.runtime.Loop loop = new plait.runtime.Loop(100);
                loop.mayInitialise();
                if (loop.run(part -> {
                    for (int i = part.from(), end = part.to(); i < end; i++) {
                        out[i] = op.apply(i);
                    }
                })) {
                    break fork;
                }
            }
            for (int i = 0; i < out.length; i++) out[i] = op.apply(i);
        }
        return Arrays.hashCode(out);
    }

    static int bound(Op op) {
        int[] out = new int[100];
        /*@Keep("generated")*/
        fork: {
            if (op != null && plait.runtime.Open.allows("plait-question 1; code pure safe-or-finite: calls 0 lookalikelambdas.LookalikeLambdas$Op.apply(int)", op)) {
                final plait.runtime.Loop loop = new plait.runtime.Loop(100);
                loop.mayInitialise();
                if (loop.run(part -> {
                    for (int i = part.from(), end = part.to(); i < end; i++) {
                        out[i] = op.apply(i);
                    }
                })) {
                    break fork;
                }
            }
            for (int i = 0; i < out.length; i++) out[i] = op.apply(i);
        }
        return Arrays.hashCode(out);
    }

    static int serialisable(Op op) {
        int[] out = new int[100];
        /*@Keep("generated")*/
        fork: {
            if (op != null && plait.runtime.Open.allows("plait-question 1; code pure safe-or-finite: calls 0 lookalikelambdas.LookalikeLambdas$Op.apply(int)", op)) {
                final plait.runtime.Loop loop = new plait.runtime.Loop(100);
                loop.mayInitialise();
                if (loop.run(part -> {
                    for (int i = part.from(), end = part.to(); i < end; i++) {
                        out[i] = op.apply(i);
                    }
                })) {
                    break fork;
                }
            }
            for (int i = 0; i < out.length; i++) out[i] = op.apply(i);
        }
        return Arrays.hashCode(out);
    }

    static String overloaded(Op op) {
        return "op " + asArgument(op);
    }

    static String overloaded(IntSupplier supplier) {
        return "supplier " + supplier.getAsInt();
    }

    static <T> T same(T value) {
        return value;
    }

    static Op copy(Op op) throws Exception {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
            out.writeObject(op);
        }
        System.out.println(Arrays.hashCode(bytes.toByteArray()));
        return (Op) new ObjectInputStream(new ByteArrayInputStream(bytes.toByteArray())).readObject();
    }

    public static void main(String[] args) throws Exception {
        Op stateful = x -> x + ticket++;
        System.out.println(asArgument(plait.runtime.Open.lambda("plait-effects 1; method lookalikelambdas.LookalikeLambdas$Op.apply(int): none", x -> x * x)) + " " + asArgument(stateful) + " " + asArgument(x -> ticket += x));
        Op local = plait.runtime.Open.lambda("plait-effects 1; method lookalikelambdas.LookalikeLambdas$Op.apply(int): none", x -> x + 1);
        // One call a line: forked as operands, they might run on a helper, whose loops then stay whole.
        System.out.println(asLocal(local));
        System.out.println(asField(CUBE));
        System.out.println(asResult(half()));
        System.out.println((half() == half()) + " " + Arrays.toString(local.getClass().getInterfaces()));
        Object cast = plait.runtime.Open.lambda("plait-effects 1; method lookalikelambdas.LookalikeLambdas$Op.apply(int): none", (Op) x -> x - 7);
        System.out.println(asCast((Op) cast));
        System.out.println(composed(local.then(CUBE)) + " " + composed(local.then(stateful)) + " " + composed(stateful.then(CUBE)));
        Scale[] scales = {new Scale()};
        System.out.println(bound(plait.runtime.Open.lambda("plait-effects 1; method lookalikelambdas.LookalikeLambdas$Op.apply(int): calls 0/^*:0:1 lookalikelambdas.LookalikeLambdas$Scale.times(int)", scales[0]::times)) + " " + bound(plait.runtime.Open.lambda("plait-effects 1; method lookalikelambdas.LookalikeLambdas$Op.apply(int): calls 0/^*:0:1 lookalikelambdas.LookalikeLambdas$Scale.counted(int)", scales[0]::counted)));
        System.out.println(overloaded(x -> 5 * x) + " " + overloaded(() -> 5) + " " + overloaded(x -> ticket++));
        Op inferred = same(x -> ticket++ * x);
        System.out.println(asArgument(inferred));

        // The compiler may or may not capture a variable that only dead code uses.
        long unused = args.length;
        System.out.println(asArgument(x -> DEBUG ? (int) unused : ticket++) + " " + asArgument(plait.runtime.Open.lambda("plait-effects 1; method lookalikelambdas.LookalikeLambdas$Op.apply(int): none", x -> (int) unused + x)));

        Op kept = plait.runtime.Open.lambda("plait-effects 1; method lookalikelambdas.LookalikeLambdas$Op.apply(int): needs 0/^*:0:1", (Op & Serializable) x -> x * 11 + (int) unused + args.length);
        System.out.println(serialisable(kept) + " " + serialisable(copy(kept)));
        System.out.println(serialisable(copy((Op & Serializable) x -> x + (int) unused + args.length + ticket++)));
    }

    /*@Keep("generated")*/
    private static final String PLAIT_EFFECTS_547c6bd6_INIT = "plait-effects 1"
            + "; method lookalikelambdas.LookalikeLambdas.same(java.lang.Object): none";
}
