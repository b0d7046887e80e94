package plait.runtime;

import java.util.concurrent.atomic.AtomicBoolean;

/**
 * What is known about one forked piece of code, found by the class of its lambda: whether helpers
 * can enter it, and below what estimate of its work a fork has proved too short.
 */
final class Site {
    private static final int REFUSALS_BETWEEN_TRIALS = 1024;
    private static final long ENTRY_WAIT_NANOS = 2_000_000;

    private static final ClassValue<Site> SITES = new ClassValue<Site>() {
        @Override
        protected Site computeValue(Class<?> type) {
            return new Site(type);
        }
    };

    final Trial trial = new Trial();

    private final Class<?> lambda;
    private final ClassLoader loader;
    private final AtomicBoolean entering = new AtomicBoolean();
    private volatile boolean open;
    private volatile boolean retired;
    private volatile long futileWork;
    private int refusals;

    private Site(Class<?> lambda) {
        this.lambda = lambda;
        this.loader = lambda.getClassLoader();
    }

    static Site of(Object lambda) {
        return SITES.get(lambda.getClass());
    }

    /** Whether the caller holds the lock that a helper would need to load a class for this code. */
    boolean isLoaderLocked() {
        return loader != null && Thread.holdsLock(loader);
    }

    /** Stops the forks of a loop whose stores are too many to note. */
    void retire() {
        retired = true;
    }

    boolean isRetired() {
        return retired;
    }

    /** Whether a helper has been in this code, so that its first-time costs are paid. */
    boolean isOpen() {
        return open;
    }

    /** Whether a helper is waiting for the code's class, so that no other would get in. */
    boolean isBlocked() {
        return !open && entering.get();
    }

    /**
     * Called by a helper before it claims work; returns whether it may. The first to come waits for
     * the code's class to be initialised, and runs {@code probe}, while another thread stands in.
     */
    boolean enter(Runnable probe) {
        if (!open && entering.compareAndSet(false, true)) {
            Helpers.stepOut();
            try {
                Initialisers.awaitHost(lambda);
                probe.run();
                open = true;
            } finally {
                entering.set(false);
                Helpers.stepIn();
            }
            return true;
        }
        for (long start = System.nanoTime(); !open; Thread.yield()) {
            if (System.nanoTime() - start > ENTRY_WAIT_NANOS) {
                return false;
            }
        }
        probe.run();
        return true;
    }

    /** Whether this much estimated work has proved too short. Now and then it gets another trial. */
    boolean isFutile(long work) {
        return work <= futileWork && ++refusals % REFUSALS_BETWEEN_TRIALS != 0;
    }

    /** Learns that work estimated at {@code work} takes one thread {@code nanos}. */
    void record(long work, long nanos) {
        if (nanos < Costs.MIN_NANOS) {
            futileWork = Math.max(futileWork, work);
        } else if (work <= futileWork) {
            futileWork = work - 1;
        }
    }
}
