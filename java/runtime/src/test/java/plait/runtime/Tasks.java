package plait.runtime;

import java.io.IOException;
import java.util.Arrays;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicInteger;

/** Forked statements and recursion give the original's results and exceptions, in every schedule. */
final class Tasks {
    private static final int SPECULATIVE = Task.READS_ONLY | Task.MAY_NOT_END;
    private static final AtomicInteger RUNNING = new AtomicInteger();

    private Tasks() {}

    /** Forks while it is being initialised. */
    private static final class Initialised {
        static final long VALUE = Tasks.<Long>root(Task.READS_ONLY, task -> count(task, 12));

        private static long count(Task task, int n) {
            Task right = n > 0 && task.splits() ? task.fork(t -> count(t, n - 1)) : null;
            return n == 0 ? 1 : count(task, n - 1) + (task.join(right) ? right.<Long>result() : count(task, n - 1));
        }
    }

    public static void main(String[] args) throws InterruptedException {
        for (int round = 0; round < 20; round++) {
            Check.equal(6765L, root(Task.READS_ONLY, task -> fibonacci(task, 20)), "a recursion");
            theFirstFailureIsThrownItself();
            deferredCallsKeepTheirOrder();
            aFailureIsUndone();
        }
        anEndlessLaterPartIsStopped();
        Check.equal(4096L, Initialised.VALUE, "a fork in an initialiser");
        if (Pool.reversed()) {
            Check.equal("cba", order(), "the reversed schedule");
        } else {
            aHelperTakesAPart();
            aWriterHasStoppedWhenTheFailureArrives();
        }
    }

    @SuppressWarnings("unchecked") // Each caller names the type of its own body.
    static <T> T root(int traits, Task.Body body) {
        Task task = Task.open(0, 0, traits | Task.UNPRICED);
        try {
            return (T) body.run(task);
        } catch (Throwable thrown) {
            throw task.fail(thrown);
        } finally {
            task.close();
        }
    }

    static long fibonacci(Task task, int n) {
        if (n < 2) {
            return n;
        }
        Task right = task.splits() ? task.fork(t -> fibonacci(t, n - 2)) : null;
        return fibonacci(task, n - 1) + (task.join(right) ? right.<Long>result() : fibonacci(task, n - 2));
    }

    private static Throwable failureOf(int traits, Task.Body body) {
        try {
            root(traits, body);
        } catch (Throwable thrown) {
            return thrown;
        }
        throw new AssertionError("it throws");
    }

    /** Visits the leaves from {@code lo} to {@code hi}, adding one to each, and throws the failure at any that has one. */
    private static Object visit(Task task, int[] counts, Exception[] failures, int lo, int hi) throws Exception {
        if (hi - lo == 1) {
            if (failures[lo] != null) {
                throw failures[lo];
            }
            return counts[lo]++;
        }
        int mid = (lo + hi) >>> 1;
        Task right = task.splits() ? task.fork(t -> visit(t, counts, failures, mid, hi)) : null;
        visit(task, counts, failures, lo, mid);
        return task.join(right) ? null : visit(task, counts, failures, mid, hi);
    }

    private static void theFirstFailureIsThrownItself() {
        Exception[] failures = new Exception[3000];
        for (int at = 1700; at < failures.length; at += 13) {
            failures[at] = new IOException("at " + at);
        }
        Throwable thrown = failureOf(Task.WRITES, task -> visit(task, new int[3000], failures, 0, 3000));
        Check.that(thrown == failures[1700], "the first failure comes out, not " + thrown);
    }

    private static void aFailureIsUndone() {
        int[] counts = new int[3000];
        Exception[] failures = new Exception[3000];
        failures[900] = new IOException();
        Task task = Task.open(0, 0, Task.WRITES | Task.UNPRICED);
        try {
            task.save(0, 3000, new Object[] {counts});
            visit(task, counts, failures, 0, 3000);
        } catch (Exception e) {
            Check.that(task.undo(), "the writes are undone");
        } finally {
            task.close();
        }
        Check.that(Arrays.equals(new int[3000], counts), "the range is as it was");
    }

    private static void deferredCallsKeepTheirOrder() {
        Object[] values = root(Task.READS_ONLY, task -> {
            for (int i = 0; i < 10; i++) {
                int n = i;
                task.defer(t -> fibonacci(t, n));
            }
            return task.collect();
        });
        Check.equal("[0, 1, 1, 2, 3, 5, 8, 13, 21, 34]", Arrays.toString(values), "deferred calls");
        Throwable thrown = failureOf(SPECULATIVE, task -> {
            task.defer(t -> fibonacci(t, 10));
            task.defer(t -> Integer.parseInt("earlier"));
            throw new IOException("the loop itself");
        });
        Check.that(thrown instanceof NumberFormatException, "a deferred call fails before its loop: " + thrown);
    }

    private static void anEndlessLaterPartIsStopped() throws InterruptedException {
        CountDownLatch started = new CountDownLatch(1);
        CountDownLatch stopped = new CountDownLatch(1);
        Throwable thrown = failureOf(SPECULATIVE, task -> {
            Check.that(task.splits(), "an unpriced task splits");
            task.fork(t -> {
                started.countDown();
                try {
                    return fibonacci(t, 200);
                } finally {
                    stopped.countDown();
                }
            });
            Check.await(started);
            throw new IOException();
        });
        Check.that(thrown instanceof IOException, "the earlier part's failure: " + thrown);
        Check.await(stopped);
    }

    private static String order() {
        StringBuilder order = new StringBuilder();
        root(Task.WRITES, task -> {
            task.splits();
            Task third = task.fork(t -> order.append('c'));
            Task second = task.fork(t -> order.append('b'));
            order.append('a');
            return task.join(second) && task.join(third);
        });
        return order.toString();
    }

    private static void aHelperTakesAPart() {
        CountDownLatch started = new CountDownLatch(1);
        Thread ran = root(Task.READS_ONLY, task -> {
            task.splits();
            Task part = task.fork(t -> {
                started.countDown();
                return Thread.currentThread();
            });
            Check.await(started);
            Thread.currentThread().interrupt();
            return task.join(part) ? part.result() : null;
        });
        Check.that(ran instanceof Helper, "a helper ran the part");
        Check.that(Thread.interrupted(), "waiting keeps the interrupt");
    }

    private static void aWriterHasStoppedWhenTheFailureArrives() {
        CountDownLatch started = new CountDownLatch(1);
        failureOf(Task.WRITES, task -> {
            task.splits();
            task.fork(t -> {
                RUNNING.incrementAndGet();
                started.countDown();
                Thread.sleep(50);
                return RUNNING.decrementAndGet();
            });
            Check.await(started);
            throw new IOException();
        });
        Check.equal(0, RUNNING.get(), "parts still running");
    }
}
