package plait.runtime;

import java.util.concurrent.atomic.AtomicInteger;

/**
 * The settings, and the seats that limit how many threads help at once.
 *
 * <p>There is a seat for each thread but the caller. A fork reserves seats, offers its job once for
 * each, and releases them before it returns. An offer is only an invitation: a helper may come late
 * or never, so the caller must be able to finish alone. Nothing here starts a thread before the
 * first offer.
 *
 * <p>The package may be part of {@code java.base}, where the JDK's own loops call it while it or
 * the JVM is starting. So it has no lambdas, and reads its settings on first use.
 */
final class Pool {
    /** Work that helpers can join. */
    interface Job {
        /** Runs on a helper, once for each offer, possibly after the fork is over. */
        void help();
    }

    private static final int MAX_THREADS = 4096;
    private static final int DEFAULT_FORKS = 1000;

    private static final AtomicInteger TAKEN = new AtomicInteger();

    /** Extra seats, one for each thread that sleeps in a fork. */
    private static final AtomicInteger LENT = new AtomicInteger();

    /** Zero until the settings are read. */
    private static volatile int threads;

    private static boolean reversed;

    /** Zero for no limit. */
    private static int forks;

    private Pool() {}

    /** Threads that work on a fork, the caller included. */
    static int threads() {
        int known = threads;
        return known != 0 ? known : readSettings();
    }

    /** Whether forks run their parts one at a time, last first. */
    static boolean reversed() {
        return threads() > 1 && reversed;
    }

    /** Whether a site that has no price is within its {@link Quota}. Follows {@link #threads}. */
    static boolean mayFork(int site) {
        return forks <= 0 || Quota.admits(site, forks);
    }

    static boolean hasSeat() {
        return TAKEN.get() < threads() - 1 + LENT.get();
    }

    /** Takes up to {@code wanted} seats and returns how many it got. */
    static int reserve(int wanted) {
        while (true) {
            int taken = TAKEN.get();
            int granted = Math.min(wanted, threads() - 1 + LENT.get() - taken);
            if (granted <= 0) {
                return 0;
            }
            if (TAKEN.compareAndSet(taken, taken + granted)) {
                return granted;
            }
        }
    }

    static void release(int seats) {
        TAKEN.addAndGet(-seats);
    }

    /** Offers the current thread's core to other forks while it sleeps. */
    static void lend() {
        LENT.incrementAndGet();
    }

    /** Undoes {@link #lend}. */
    static void reclaim() {
        LENT.decrementAndGet();
    }

    /** Invites a helper to the job for each of the seats, which the caller has reserved. */
    static void offer(Job job, int seats) {
        try {
            Helpers.invite(job, seats, TAKEN.get());
        } catch (StackOverflowError e) {
            // The caller works alone this time.
        } catch (RuntimeException | Error e) {
            // Threads cannot be had: from now on the original code runs.
            threads = 1;
        }
    }

    /** True only inside {@code java.base}: the main thread gets its context loader as start-up ends. */
    static boolean isJvmStarting() {
        return Pool.class.getClassLoader() == null && Thread.currentThread().getContextClassLoader() == null;
    }

    private static int readSettings() {
        String requested;
        try {
            if (isJvmStarting()) {
                return 1;
            }
            requested = System.getProperty("plait.threads");
            reversed = "reversed".equals(System.getProperty("plait.schedule"));
            forks = Integer.getInteger("plait.forks", DEFAULT_FORKS);
        } catch (SecurityException e) {
            threads = 1;
            return 1;
        }
        int cores = Runtime.getRuntime().availableProcessors();
        int count = parseThreads(requested, reversed ? Math.max(2, cores) : cores);
        threads = count;
        return count;
    }

    private static int parseThreads(String text, int otherwise) {
        if (text == null) {
            return otherwise;
        }
        try {
            return Math.max(1, Math.min(MAX_THREADS, Integer.parseInt(text.trim())));
        } catch (NumberFormatException e) {
            return otherwise;
        }
    }
}
