import java.util.Arrays;
import java.util.stream.IntStream;
import plait.runtime.Guards;
import plait.runtime.Loop;

/** Measures what one thread does alone in a fork, and prints the speed-up that Amdahl's law then allows. */
public final class SerialShares {
    private static final int COUNT = 100_000;
    private static final int TURNS = 201;
    private static final double ITERATION_NANOS = 100;

    private static volatile double sink;

    private SerialShares() {}

    public static void main(String[] args) {
        double[][] rows = new double[COUNT][4];
        int[] order = IntStream.range(0, COUNT).map(i -> (int) (7919L * i % COUNT)).toArray();
        double[] terms = new double[COUNT];
        int[] bins = new int[COUNT];
        System.out.println("| serial part | ns an element | on 16 cores | on 64 cores |\n|---|--:|--:|--:|");
        show("lengths of rows", () -> require(Guards.rows(rows, 0, COUNT, 4)));
        show("distinct subscripts", () -> require(Guards.distinctValues(order, 0, COUNT)));
        show("distinct objects, as last time", () -> require(Guards.distinct(rows, 0, COUNT)));
        show("distinct objects, after a change", () -> {
            double[] first = rows[0];
            rows[0] = rows[1];
            rows[1] = first;
            require(Guards.distinct(rows, 0, COUNT));
        });
        show("an ordered sum", () -> {
            double sum = 0;
            for (double term : terms) {
                sum += term;
            }
            sink = sum;
        });
        show("one thread's histogram, made and merged", () -> {
            Loop loop = new Loop(1);
            loop.histogram(0, '+', bins);
            require(loop.run(part -> Arrays.fill(part.<int[]>own(0), 1)));
        });
        double fork = nanos(() -> IntStream.range(0, 100).forEach(i -> require(new Loop(2).run(part -> {})))) / 100;
        System.out.printf("%nAn empty fork takes its caller %.1f us.%n", fork / 1000);
    }

    private static void show(String part, Runnable work) {
        double each = nanos(work) / COUNT;
        System.out.printf("| %s | %.1f | %.1f | %.1f |%n", part, each, speedUp(each, 16), speedUp(each, 64));
    }

    private static double speedUp(double serialNanos, int cores) {
        return ITERATION_NANOS / (serialNanos + ITERATION_NANOS / cores);
    }

    private static double nanos(Runnable work) {
        long[] times = new long[TURNS];
        for (int turn = 0; turn < TURNS; turn++) {
            long start = System.nanoTime();
            work.run();
            times[turn] = System.nanoTime() - start;
        }
        Arrays.sort(times);
        return times[TURNS / 2];
    }

    private static void require(boolean holds) {
        if (!holds) {
            throw new IllegalStateException("a guard failed or a fork was refused; run with -Dplait.forks=0 on two cores or more");
        }
    }
}
