package plait.runtime;

/**
 * Which calls at each site of a {@link Task} have been worth a fork.
 *
 * <p>While calls prove short, ever fewer are timed, and in the end none up to the largest size seen:
 * then the test is one load, and nothing is written. A larger size is always timed.
 *
 * <p>A site is a slot in flat tables. Races and colliding hashes change timing and nothing else.
 */
final class TaskHistory {
    private static final int MASK = 4095;

    /** Keeps sizes positive, with room to double. */
    private static final long SIZE_MASK = (1L << 60) - 1;

    /** Short calls in a row that are all timed. After them the gaps double at every second one. */
    private static final int TRIALS = 32;

    private static final int LAST_TRIAL = 2 * TRIALS;

    /** Short calls of a record size, after which each record counts double, so that records end. */
    private static final int EXACT_RECORDS = 64;

    /** Sizes below this are no longer timed. */
    private static final long[] QUIET_BELOW = new long[MASK + 1];

    private static final TaskHistory[] SITES = new TaskHistory[MASK + 1];

    /** Every call of this size or more has been long. */
    private long shortBelow;

    private int shortInARow;
    private int records;
    private int callsToSkip;
    private long lastLongSize = Long.MAX_VALUE;
    private long lastLongWork;

    private TaskHistory() {}

    static boolean pays(int site, long size) {
        return (size & SIZE_MASK) >= QUIET_BELOW[site & MASK] && isDue(site & MASK, size & SIZE_MASK);
    }

    static boolean isNew(int site) {
        return SITES[site & MASK] == null;
    }

    /** The work that a call is likely to take; zero if it has to be timed first. */
    static long expectedWork(int site, long size, boolean isEstimate) {
        TaskHistory history = SITES[site & MASK];
        if (history != null && (size & SIZE_MASK) >= history.lastLongSize) {
            return history.lastLongWork;
        }
        return isEstimate && (history == null || size >= history.shortBelow) ? size : 0;
    }

    static void recordLong(int site, long size, long work) {
        TaskHistory history = of(site & MASK);
        history.lastLongSize = size & SIZE_MASK;
        history.lastLongWork = work;
        if (history.lastLongSize < history.shortBelow) {
            history.shortInARow = 0;
            history.callsToSkip = 0;
        }
    }

    /** Learns of a call that was too short to fork, or that gained nothing by it. */
    static void recordShort(int site, long size) {
        TaskHistory history = of(site & MASK);
        long bounded = size & SIZE_MASK;
        if (bounded >= history.lastLongSize) {
            history.lastLongSize = Long.MAX_VALUE;
        }
        if (bounded >= history.shortBelow) {
            history.shortBelow = (++history.records > EXACT_RECORDS ? 2 * bounded : bounded) + 1;
        }
        int inARow = Math.min(LAST_TRIAL, history.shortInARow + 1);
        history.shortInARow = inARow;
        history.callsToSkip = inARow < TRIALS ? 0 : 1 << (inARow - TRIALS) / 2;
        if (inARow == LAST_TRIAL) {
            QUIET_BELOW[site & MASK] = Math.max(QUIET_BELOW[site & MASK], history.shortBelow);
        }
    }

    /** Leaves a site to the original code for good. */
    static void retire(int site) {
        QUIET_BELOW[site & MASK] = Long.MAX_VALUE;
    }

    private static boolean isDue(int slot, long size) {
        TaskHistory history = SITES[slot];
        if (history != null && size < history.shortBelow && --history.callsToSkip >= 0) {
            return false;
        }
        if (Pool.threads() < 2) {
            retire(slot);
            return false;
        }
        return true;
    }

    private static TaskHistory of(int slot) {
        TaskHistory history = SITES[slot];
        if (history == null) {
            history = new TaskHistory();
            SITES[slot] = history;
        }
        return history;
    }
}
