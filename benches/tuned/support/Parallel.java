package support;

import java.util.Collection;
import java.util.List;
import java.util.concurrent.ForkJoinTask;
import java.util.function.Function;
import java.util.function.IntConsumer;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** The idioms that the hand-tuned programs share, on the common fork/join pool. */
public final class Parallel {
    /** A piece of a range. */
    public interface Block {
        void run(int from, int to);
    }

    private static final int BLOCKS = 8 * Runtime.getRuntime().availableProcessors();

    private Parallel() {}

    public static void each(int from, int to, IntConsumer body) {
        IntStream.range(from, to).parallel().forEach(body);
    }

    /** For cheap iterations: the body keeps its own loop, which the JIT can unroll and vectorise. */
    public static void blocks(int count, Block body) {
        each(0, BLOCKS, b -> body.run((int) ((long) count * b / BLOCKS), (int) ((long) count * (b + 1) / BLOCKS)));
    }

    /** The results are in the order of the items. */
    public static <T, R> List<R> map(Collection<T> items, Function<T, R> function) {
        return List.copyOf(items).parallelStream().map(function).toList();
    }

    public static void both(Runnable first, Runnable second) {
        ForkJoinTask<?> task = ForkJoinTask.adapt(second).fork();
        first.run();
        task.join();
    }

    /** Computes terms in parallel and adds them in order, so that the sum is the sequential one. */
    public static double orderedSum(int count, IntToDoubleFunction term) {
        double[] terms = new double[count];
        blocks(count, (from, to) -> {
            for (int i = from; i < to; i++) {
                terms[i] = term.applyAsDouble(i);
            }
        });
        double sum = 0;
        for (double value : terms) {
            sum += value;
        }
        return sum;
    }
}
