package plait.runtime;

import java.util.concurrent.atomic.AtomicBoolean;

/** Whether helpers can enter one forked piece of code, which is found by the class of its lambda. */
final class Entrance {
    private static final long WAIT_NANOS = 2_000_000;

    private static final ClassValue<Entrance> ALL = new ClassValue<Entrance>() {
        @Override
        protected Entrance computeValue(Class<?> type) {
            return new Entrance(type);
        }
    };

    private final Class<?> lambda;
    private final AtomicBoolean entering = new AtomicBoolean();
    private volatile boolean open;
    private volatile boolean retired;

    private Entrance(Class<?> lambda) {
        this.lambda = lambda;
    }

    static Entrance of(Object lambda) {
        return ALL.get(lambda.getClass());
    }

    /** Stops the forks of a loop that has run out of memory. */
    void retire() {
        retired = true;
    }

    boolean isRetired() {
        return retired;
    }

    /** Whether a helper is waiting for the code's class, so that no other would get in. */
    boolean isBlocked() {
        return !open && entering.get();
    }

    /**
     * Called by a helper before it claims work; returns whether it may. The first to come waits for
     * the code's class to be initialised, and runs {@code probe}, while it lends its core.
     */
    boolean enter(Runnable probe) {
        if (!open && entering.compareAndSet(false, true)) {
            Cores.lend();
            try {
                Initialisers.awaitHost(lambda);
                probe.run();
                open = true;
            } finally {
                entering.set(false);
                Cores.reclaim();
            }
            return true;
        }
        for (long start = System.nanoTime(); !open; Thread.yield()) {
            if (System.nanoTime() - start > WAIT_NANOS) {
                return false;
            }
        }
        probe.run();
        return true;
    }
}
