import java.util.Arrays;
import java.util.concurrent.locks.LockSupport;
import plait.runtime.Loop;

/** Measures what the cost model's main constants stand for. The loops here fork at any size. */
public final class Calibration {
    private static final int ROUNDS = 15;
    private static final long TURN_NANOS = 10_000_000;
    /** Loads, stores and arithmetic in one iteration of {@link #scalar}, the counter included. */
    private static final int SCALAR_UNITS = 10;

    private static final int MOST = 16_000_000;
    private static final int[] INTS = new int[MOST / 4];
    private static final double[] IN = new double[MOST];
    private static final double[] OUT = new double[MOST];
    private static volatile double sink;

    private Calibration() {}

    public static void main(String[] args) {
        long start = System.nanoTime();
        new Loop(2).run(new Loop.Body() {
            @Override
            public void run(Loop.Part part) {
                sink = part.from();
            }
        });
        Runnable linked = () -> sink = 0;
        linked.run();
        System.out.printf("first fork and first lambda: %.0f ms%n", (System.nanoTime() - start) / 1e6);

        Arrays.setAll(INTS, i -> i * 31);
        Arrays.setAll(IN, i -> i * 0.5);
        System.out.printf("one unit: %.2f ns%n", nanos(() -> scalar(0, 10_000)) / (10_000 * SCALAR_UNITS));
        System.out.printf("a look at 30 frames: %.1f us%n", nanos(() -> look(26)) / 1e3);
        double summed = nanos(() -> sum(100_000));
        System.out.printf("a folded term: %.1f ns more%n", (nanos(() -> fold(100_000)) - summed) / 100_000);

        for (int units : new int[] {10_000, 30_000, 100_000, 300_000, 1_000_000}) {
            int n = units / SCALAR_UNITS;
            Runnable plain = () -> scalar(0, n);
            Runnable forked = () -> new Loop(n).run(part -> scalar(part.from(), part.to()));
            System.out.printf("fork of %,d units: %.2f with the helper awake, %.2f with it asleep%n",
                    units, gain(plain, forked), nanosAfterPause(plain) / nanosAfterPause(forked));
        }
        for (int n : new int[] {30_000, 100_000, 500_000, 2_000_000}) {
            System.out.printf("fork of a vectorised loop over %,d elements: %.2f%n",
                    n, gain(() -> scale(0, n), () -> new Loop(n).run(part -> scale(part.from(), part.to()))));
        }
        for (int n : new int[] {10_000, 250_000, 1_000_000, 4_000_000, MOST}) {
            Runnable apart = () -> {
                scale(0, n);
                count(n);
            };
            System.out.printf("fusion that ends vectorisation, %,d elements: %.2f%n", n, gain(apart, () -> fused(n)));
        }
    }

    private static void scalar(int from, int to) {
        int hash = 0;
        for (int i = from; i < to; i++) {
            int value = INTS[i];
            hash ^= value + (hash >>> 7);
            INTS[i] = value * 31 + hash;
        }
    }

    private static void scale(int from, int to) {
        for (int i = from; i < to; i++) {
            OUT[i] = IN[i] * 1.5 + 2;
        }
    }

    private static void sum(int n) {
        double total = 0;
        for (int i = 0; i < n; i++) {
            total += OUT[i];
        }
        sink = total;
    }

    private static void count(int n) {
        int large = 0;
        for (int i = 0; i < n; i++) {
            if (OUT[i] > 100) {
                large++;
            }
        }
        sink = large;
    }

    private static void fused(int n) {
        int large = 0;
        for (int i = 0; i < n; i++) {
            OUT[i] = IN[i] * 1.5 + 2;
            if (OUT[i] > 100) {
                large++;
            }
        }
        sink = large;
    }

    private static void fold(int n) {
        Loop loop = new Loop(n);
        loop.fold(0, '+', 0.0);
        loop.run(part -> {
            for (int i = part.from(), end = part.to(); i < end; i++) {
                part.term(0, OUT[i]);
            }
        });
        sink = loop.floating(0);
    }

    private static void look(int depth) {
        if (depth == 0) {
            sink = new Throwable().getStackTrace().length;
        } else {
            look(depth - 1);
        }
    }

    /** The median, over alternating turns, of how many times as fast the second is. */
    private static double gain(Runnable before, Runnable after) {
        double[] ratios = new double[ROUNDS];
        Arrays.setAll(ratios, round -> turn(before) / turn(after));
        return median(ratios);
    }

    private static double nanos(Runnable code) {
        double[] times = new double[2 * ROUNDS];
        Arrays.setAll(times, round -> turn(code));
        return median(times);
    }

    private static double nanosAfterPause(Runnable code) {
        double[] times = new double[20 * ROUNDS];
        for (int i = 0; i < times.length; i++) {
            LockSupport.parkNanos(500_000);
            long start = System.nanoTime();
            code.run();
            times[i] = System.nanoTime() - start;
        }
        return median(times);
    }

    private static double turn(Runnable code) {
        long start = System.nanoTime();
        long calls = 0;
        long elapsed;
        do {
            code.run();
            calls++;
            elapsed = System.nanoTime() - start;
        } while (elapsed < TURN_NANOS);
        return (double) elapsed / calls;
    }

    private static double median(double[] values) {
        Arrays.sort(values);
        return values[values.length / 2];
    }
}
