package plait.runtime;

/**
 * Decides for the whole program whether forks pay at present.
 *
 * <p>It starts cold, and warms once the forkable work seen would have repaid starting the pool.
 * After that it keeps a balance of the time that forks gained and lost. When the balance is
 * overdrawn, as on busy cores, forks pause for a multiple of the loss.
 *
 * <p>The fields are updated without locks. A lost update changes timing and nothing else.
 */
final class Governor {
    private static final long MAX_CREDIT_NANOS = 20_000_000;
    private static final long HEALTHY_NANOS = 2_000_000;
    private static final long OVERDRAFT_NANOS = 500_000;
    private static final long MAX_PAUSE_NANOS = 1_000_000_000;
    private static final int FIRST_PAUSE_FACTOR = 4;
    private static final int MAX_PAUSE_FACTOR = 128;

    private static volatile long workSeen;
    private static volatile long balance;
    private static volatile long pausedUntil;
    private static volatile boolean paused;

    /** Zero while forks gain; doubles with each pause in a row. */
    private static volatile int pauseFactor;

    private Governor() {}

    /** Whether to fork this much work now. While cold, the work counts towards warming. */
    static boolean admits(long work) {
        if (work < Costs.MIN_WORK || Pool.threads() < 2) {
            return false;
        }
        if (Pool.reversed()) {
            return true;
        }
        if (!isWarm()) {
            credit(work);
        }
        return isWarm() && Pool.hasSeat() && (work >= Costs.SURE_WORK || !isPaused());
    }

    static boolean isWarm() {
        return workSeen >= Costs.START_WORK;
    }

    /** Counts forkable work that ran, or is about to run, towards warming. */
    static void credit(long work) {
        long seen = workSeen;
        if (seen < Costs.START_WORK) {
            workSeen = seen + Math.min(work, Costs.START_WORK);
        }
    }

    /** Whether forks have lost time repeatedly, so that a spinning thread is in somebody's way. */
    static boolean coresAreBusy() {
        return paused && pauseFactor > FIRST_PAUSE_FACTOR;
    }

    /** Books the time that a fork gained, which is negative for a loss. */
    static void record(long gainNanos) {
        long now = Math.min(MAX_CREDIT_NANOS, balance + gainNanos);
        if (now >= -OVERDRAFT_NANOS) {
            balance = now;
            if (now >= HEALTHY_NANOS && pauseFactor != 0) {
                pauseFactor = 0;
            }
            return;
        }
        int factor = Math.min(MAX_PAUSE_FACTOR, Math.max(FIRST_PAUSE_FACTOR, 2 * pauseFactor));
        pauseFactor = factor;
        balance = 0;
        pausedUntil = System.nanoTime() + Math.min(MAX_PAUSE_NANOS, -now * factor);
        paused = true;
    }

    private static boolean isPaused() {
        if (paused && System.nanoTime() - pausedUntil >= 0) {
            paused = false;
        }
        return paused;
    }
}
