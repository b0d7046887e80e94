package plait.runtime;

import java.util.Arrays;

/**
 * One arrival at a rewritten site: whether it takes the fast path, on how many threads, and how long all of it took.
 *
 * <pre>
 * final Run run = Run.counted(site, n);
 * if (Run.isFast(run) &amp;&amp; guard) {
 *     // the fast path, which ends the run and leaves
 * }
 * // the original
 * Run.end(run);
 * </pre>
 *
 * <p>A site is named by a hash. Null stands for "run the original, untimed", and where a site has proved too cheap that
 * answer takes one load and one comparison. The clock runs from the arrival to the end, so guards and copies count
 * against the fast path, and so does a guard that fails. A run that a throw keeps from ending does no harm.
 *
 * <p>A fast path asks {@link #helpers} how wide to go, makes an {@link Offer}, and calls {@link #endFast}. Where nothing is
 * known of the cost yet, the run is a <em>probe</em>: it starts alone and asks again as it goes.
 */
public final class Run {
    /** As a width: the fast path, alone until it is seen to last. */
    static final int PROBE = 0;

    /** As a width: the original code. */
    static final int ORIGINAL = 1;

    static final int SLOT_MASK = 4095;

    /** By a site's slot: sizes below this run the original, untimed. */
    static final long[] FLOORS = new long[SLOT_MASK + 1];

    /** Keeps any size from being negative. */
    private static final long SIZE_MASK = Long.MAX_VALUE;

    /** Whether the settings can wait until the program has run for a while. */
    private static final boolean MAY_WAIT = mayWait();

    /** The time that the program has spent in runs long enough to fork. It stops counting once it repays a start. */
    static volatile long seenNanos;

    /** Null where nothing is learnt. */
    final Account account;

    final long size;
    final long start;

    /** The time that the original is thought to take; zero if unknown. */
    long expectedNanos;

    private final boolean isProbe;
    private int width;
    private boolean hasEnded;
    private Object[] kept;

    /** The caller's place among the busy ones, or -1; and what stood there before. */
    private int place = -1;

    private long outerLease;

    Run(Account account, long size, int width, long start) {
        this.account = account;
        this.size = size;
        this.width = width;
        this.start = start;
        this.isProbe = width == PROBE;
    }

    /** Arrives at a site whose work is estimated, in simple operations. */
    public static Run estimated(int site, long work) {
        return work < FLOORS[site & SLOT_MASK] ? null : arrive(site, work, Site.ESTIMATED);
    }

    /** Arrives at a loop of this many iterations, whose cost is unknown. */
    public static Run counted(int site, long count) {
        return count < FLOORS[site & SLOT_MASK] ? null : arrive(site, count, Site.COUNTED);
    }

    /** Arrives at a site of unknown cost. The size is any number that tends to grow with it, or 0 if there is none. */
    public static Run sized(int site, long size) {
        return (size & SIZE_MASK) < FLOORS[site & SLOT_MASK] ? null : arrive(site, size & SIZE_MASK, Site.SIZED);
    }

    /** Whether to test the guard and take the fast path. The run may be null. */
    public static boolean isFast(Run run) {
        return run != null && run.width != ORIGINAL;
    }

    /** Follows the original code. The run may be null, or have ended. */
    public static void end(Run run) {
        if (run != null) {
            run.endOriginal(run.size);
        }
    }

    /**
     * Arrives at a site with the cost model off. The run is fast and as wide as can be, or null where {@code
     * plait.threads} or {@code plait.forks} says so.
     */
    public static Run unpriced(int site) {
        return Pool.threads() > 1 && Pool.mayFork(site) ? new Run(null, 0, Pool.threads(), 0) : null;
    }

    /** Holds the new value of a local, for a fast path in a method of its own. */
    public void keep(Object value) {
        kept = kept == null ? new Object[1] : Arrays.copyOf(kept, kept.length + 1);
        kept[kept.length - 1] = value;
    }

    /** One of the values given to {@link #keep}, numbered from 0. */
    @SuppressWarnings("unchecked") // Generated code assigns it to the local that it came from.
    public <T> T kept(int position) {
        return (T) kept[position];
    }

    private static Run arrive(int site, long size, int kind) {
        // A short program gets no further than this, and so loads no other class.
        if (kind == Site.ESTIMATED && seenNanos < Costs.EARLY_NANOS && size < Costs.START_WORK && MAY_WAIT) {
            return new Run(null, size, ORIGINAL, System.nanoTime());
        }
        int threads = Pool.threads();
        if (threads < 2) {
            FLOORS[site & SLOT_MASK] = Pool.isJvmStarting() ? 0 : Long.MAX_VALUE;
            return null;
        }
        if (Pool.reversed()) {
            return new Run(null, size, threads, 0);
        }
        return Site.arrive(site, size, kind);
    }

    private static boolean mayWait() {
        try {
            return Run.class.getClassLoader() != null
                    && System.getProperty("plait.schedule") == null
                    && System.getProperty("plait.explain") == null;
        } catch (RuntimeException refused) {
            return false;
        }
    }

    /** Whether the run began with no knowledge of its cost. */
    boolean isProbe() {
        return isProbe;
    }

    /** Whether the run is fast whatever that costs: with the cost model off, or in the reversed schedule. */
    boolean isUnpriced() {
        return account == null && width != ORIGINAL;
    }

    long elapsedNanos() {
        return System.nanoTime() - start;
    }

    /**
     * How many helpers a fast run should have in all. It may ask again at any time, and the answer never shrinks.
     *
     * @param restNanos the time that what is left would take one thread; if that is unknown, {@link #elapsedNanos}.
     *     Only a probe, or a run that is far longer than expected, depends on it.
     */
    int helpers(long restNanos) {
        boolean grows = width == PROBE
                ? restNanos >= Costs.MIN_NANOS && seenNanos + elapsedNanos() + restNanos >= Costs.START_NANOS
                : account != null && width != ORIGINAL && restNanos / 8 > expectedNanos;
        if (grows) {
            width = Math.max(width, Width.first(restNanos));
        }
        return Math.max(0, width - 1);
    }

    /** Counts the caller as a taken core until the run ends. */
    void occupy() {
        place = Cores.placeOfCaller();
        if (place >= 0) {
            outerLease = Cores.lease(place, start + Costs.LEASE_NANOS + 4 * expectedNanos);
        }
    }

    /**
     * Ends a run whose fast path did the work.
     *
     * @param units how much work that was, in any measure that all runs of the site share, such as iterations
     * @param busyNanos the time that all threads spent on useful work, the caller included; 0 if all was in vain; or
     *     negative if unknown
     */
    void endFast(long units, long busyNanos) {
        if (width == PROBE) {
            endOriginal(units);
        } else if (drop() && account != null) {
            long nanos = elapsedNanos();
            see(Math.max(nanos, busyNanos));
            account.timedAt = start;
            account.addFast(Math.max(1, units), nanos, busyNanos, width);
        }
    }

    /** Ends a run in which the original code did the work, also after a guard failed. */
    void endOriginal(long units) {
        if (!drop() || isUnpriced()) {
            return;
        }
        long nanos = elapsedNanos();
        if (account == null || nanos >= Costs.MIN_NANOS) {
            see(nanos);
        }
        if (account != null && width > ORIGINAL) {
            account.addRefused(Math.max(1, units), nanos);
        } else if (account != null) {
            account.addOriginal(Math.max(1, units), nanos, isProbe);
            account.timedAt = start;
        }
    }

    /** Ends the run and learns nothing from it. Returns false if it had ended. */
    boolean drop() {
        if (hasEnded) {
            return false;
        }
        hasEnded = true;
        if (place >= 0) {
            Cores.lease(place, outerLease);
        }
        return true;
    }

    /** Says, under {@code plait.explain}, why a fast run does without helpers. */
    void explain(String reason) {
        if (account != null) {
            account.explain(reason);
        }
    }

    static void see(long nanos) {
        long seen = seenNanos;
        if (seen < Costs.START_NANOS) {
            seenNanos = seen + Math.min(nanos, Costs.START_NANOS);
        }
    }
}
