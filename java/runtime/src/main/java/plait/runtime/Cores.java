package plait.runtime;

import java.util.concurrent.atomic.AtomicInteger;

/**
 * Counts the cores that are taken: by callers that are in a long run of some site, forked or not, and by helpers.
 *
 * <p>A helper needs a seat, and there is one for each core that no caller takes. A caller holds a lease that runs out by
 * itself, because the original code may leave by a throw. Two callers may share a place, and then count as one.
 */
final class Cores {
    private static final AtomicInteger SEATS_TAKEN = new AtomicInteger();

    /** Extra seats, one for each thread that sleeps in a fork. */
    private static final AtomicInteger LENT = new AtomicInteger();

    /** When each place's lease runs out; zero for none. */
    private static final long[] LEASES = new long[Math.max(64, 4 * Integer.highestOneBit(Pool.threads()))];

    /** At the latest count. */
    private static volatile int callers = 1;

    private Cores() {}

    /** The current thread's place, or -1 for a helper, which has a seat instead. */
    static int placeOfCaller() {
        Thread thread = Thread.currentThread();
        return thread instanceof Helper ? -1 : System.identityHashCode(thread) & LEASES.length - 1;
    }

    /** Sets when a lease runs out, and returns when it did before. */
    static long lease(int place, long until) {
        long before = LEASES[place];
        LEASES[place] = until;
        return before;
    }

    /** The seats that the current thread could have. */
    static int free(long now) {
        int own = placeOfCaller();
        int busy = 0;
        for (int place = 0; place < LEASES.length; place++) {
            busy += place == own || LEASES[place] != 0 && LEASES[place] - now > 0 ? 1 : 0;
        }
        busy = Math.max(1, busy);
        if (busy != callers) {
            callers = busy;
        }
        return Pool.threads() - busy + LENT.get() - SEATS_TAKEN.get();
    }

    /**
     * Whether a thread that spins is in no caller's way. A helper without a seat passes 1. It does not count the seats, as
     * it may be about to take one; nor other idle helpers, as they may be the ones that lack a core.
     */
    static boolean maySpin(int idleHelpers) {
        return callers + (idleHelpers > 0 ? idleHelpers : SEATS_TAKEN.get()) <= Pool.threads() + LENT.get();
    }

    /** Takes up to {@code wanted} seats and returns how many it got. */
    static int reserve(int wanted) {
        while (true) {
            int taken = SEATS_TAKEN.get();
            boolean mayHaveSeat = wanted > 0 && taken < Pool.threads() - 1 + LENT.get();
            int granted = mayHaveSeat ? Math.min(wanted, free(System.nanoTime())) : 0;
            if (granted <= 0 || SEATS_TAKEN.compareAndSet(taken, taken + granted)) {
                return Math.max(0, granted);
            }
        }
    }

    static void release(int seats) {
        SEATS_TAKEN.addAndGet(-seats);
    }

    /** Offers the current thread's core to other forks while it sleeps. */
    static void lend() {
        LENT.incrementAndGet();
    }

    /** Undoes {@link #lend}. */
    static void reclaim() {
        LENT.decrementAndGet();
    }
}
