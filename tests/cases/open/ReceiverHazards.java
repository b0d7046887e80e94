// Receivers that write nothing, but lock, use their thread, start an initialiser, throw or never end.
// expect: fork longRunning
// expect: fork boxed
// expect: fork bySubclass
package receiverhazards;

import java.util.Arrays;
import java.util.function.Function;

public class ReceiverHazards {
    interface Op {
        int apply(int x);
    }

    static class Locked implements Op {
        @Override
        public synchronized int apply(int x) {
            return x + 1;
        }
    }

    static class OnThread implements Op {
        static final ThreadLocal<Integer> OFFSET = ThreadLocal.withInitial(() -> 0);

        @Override
        public int apply(int x) {
            return x + OFFSET.get();
        }
    }

    static class First {
        static int value = announce("first");
    }

    static class Second {
        static int value = announce("second");
    }

    static class Initialising implements Op {
        @Override
        public int apply(int x) {
            return x < 50 ? First.value : Second.value;
        }
    }

    static class ThrowsThenSpins implements Op {
        @Override
        public int apply(int x) {
            if (x == 3) {
                throw new IllegalStateException("three");
            }
            int y = x;
            while (x > 3 && y != 1) {
                y = 2 * y;
            }
            return y;
        }
    }

    static class Spins implements Op {
        @Override
        public int apply(int x) {
            int y = x;
            while (x > 30 && y != 1) {
                y = 2 * y;
            }
            return y;
        }
    }

    static class Collatz implements Op {
        @Override
        public int apply(int x) {
            int steps = 0;
            for (long n = x + 1; n != 1; steps++) {
                n = n % 2 == 0 ? n / 2 : 3 * n + 1;
            }
            for (int k = 1; k <= x; k++) {
                steps += k;
            }
            return steps;
        }
    }

    /** Its lambda and its own methods are called while it is being initialised. */
    static class Early implements Op {
        static final int SEED = "seed".length();
        static final int[] BY_LAMBDA = new int[5000];
        static final int[] BY_OBJECT = new int[5000];

        static {
            run(x -> x + 2, BY_LAMBDA);
            run(new Early(), BY_OBJECT);
        }

        @Override
        public int apply(int x) {
            return x * SEED;
        }
    }

    /** Another thread uses an object of it while its initialiser waits for that thread. */
    static class Handed implements Op {
        static final int[] OUT = new int[100];

        static {
            Thread user = new User(new Handed(), OUT);
            user.start();
            try {
                user.join();
            } catch (InterruptedException e) {
                throw new IllegalStateException(e);
            }
        }

        @Override
        public int apply(int x) {
            return x * 9;
        }
    }

    static class User extends Thread {
        final Op op;
        final int[] out;

        User(Op op, int[] out) {
            this.op = op;
            this.out = out;
        }

        @Override
        public void run() {
            ReceiverHazards.run(op, out);
        }
    }

    public static class Logging {
        public int apply(int x) {
            System.out.print(x);
            return x;
        }
    }

    static class Quiet extends Logging {
        @Override
        public int apply(int x) {
            return x * 3;
        }
    }

    static int announce(String name) {
        System.out.println(name);
        return name.length();
    }

    static void run(Op op, int[] out) {
        for (int i = 0; i < out.length; i++) out[i] = op.apply(i);
    }

    static void longRunning(Op op, int[] out) {
        for (int i = 0; i < out.length; i++) out[i] = op.apply(i);
    }

    static void scattered(Op op, int[] in, int[] at, int[] out) {
        for (int i = 0; i < out.length; i++) out[i] = op.apply(i) + in[at[i]];
    }

    static <T> void boxed(Function<T, Integer> function, T[] in, int[] out) {
        for (int i = 0; i < in.length; i++) out[i] = function.apply(in[i]);
    }

    static void bySubclass(Logging logging, int[] out) {
        for (int i = 0; i < out.length; i++) out[i] = logging.apply(i);
    }

    static void attempt(java.util.function.Consumer<int[]> action) {
        int[] out = new int[100];
        try {
            action.accept(out);
        } catch (RuntimeException e) {
            System.out.print(e.getClass().getName() + " ");
        }
        System.out.println(Arrays.hashCode(out));
    }

    @SuppressWarnings({"unchecked", "rawtypes"})
    public static void main(String[] args) {
        Locked locked = new Locked();
        synchronized (locked) {
            attempt(out -> run(locked, out));
        }
        OnThread.OFFSET.set(5);
        attempt(out -> run(new OnThread(), out));
        attempt(out -> run(new Initialising(), out));
        attempt(out -> run(new ThrowsThenSpins(), out));
        attempt(out -> longRunning(new Collatz(), out));
        int[] at = new int[100];
        at[10] = 5;
        attempt(out -> scattered(new Spins(), new int[1], at, out));
        System.out.println(Arrays.hashCode(Early.BY_LAMBDA) + " " + Arrays.hashCode(Early.BY_OBJECT));
        System.out.println(Arrays.hashCode(Handed.OUT));

        Object[] words = new Object[100];
        Arrays.fill(words, "word");
        Function<String, Integer> length = word -> word.length();
        attempt(out -> boxed((Function) length, words, out));
        words[70] = 70;
        attempt(out -> boxed((Function) length, words, out));
        words[40] = null;
        attempt(out -> boxed((Function) length, words, out));
        attempt(out -> bySubclass(new Quiet(), out));
        attempt(out -> bySubclass(new Logging(), out));
    }
}
