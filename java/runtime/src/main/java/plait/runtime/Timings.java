package plait.runtime;

/**
 * What an iteration costs at each site whose work is unknown until it runs.
 *
 * <p>A site is a slot in flat tables, so the test for a cheap loop is a few loads. Only the thread
 * that took the last sample counts down to the next: other threads just read, and share no written
 * cache line. Races and colliding hashes change timing and nothing else.
 */
final class Timings {
    private static final int MASK = 4095;
    private static final int MIN_INTERVAL = 64;
    private static final int MAX_INTERVAL = 1 << 20;

    /** A count this many times the sampled one is sampled again: iterations tend to grow with it. */
    private static final int GROWTH = 4;

    /** Beside a loop with more iterations than this, a guard on open calls costs nothing. */
    private static final int SHORT_LOOP = 4096;

    /** Timing a loop links its lambda, so one this short is not timed while the program may still end soon. */
    private static final int FEW_ITERATIONS = 16;

    private static final long FIRST_CALL = System.nanoTime();

    /** Counts below this are too cheap to fork. */
    private static final int[] CHEAP_BELOW = new int[MASK + 1];

    private static final int[] SAMPLER = new int[MASK + 1];
    private static final int[] CALLS_TO_SAMPLE = new int[MASK + 1];
    private static final int[] INTERVAL = new int[MASK + 1];
    private static final float[] ITERATION_NANOS = new float[MASK + 1];

    private Timings() {}

    /** Whether the loop should go through {@link Loop#run}, to be forked or to be timed. */
    static boolean pays(int site, long count) {
        int slot = site & MASK;
        if (count < CHEAP_BELOW[slot] && (SAMPLER[slot] != threadId() || --CALLS_TO_SAMPLE[slot] > 0)) {
            return false;
        }
        return forksOrSamples(site, count);
    }

    /** The work of a loop that is known to be worth a fork; zero if it has to be timed first. */
    static long knownWork(int site, long count) {
        int slot = site & MASK;
        long work = Costs.work((double) ITERATION_NANOS[slot] * count);
        boolean known = count >= CHEAP_BELOW[slot] && work >= Costs.MIN_WORK && Governor.isWarm();
        return known ? work : 0;
    }

    /** Learns that {@code count} iterations take {@code nanos}, and a fork needs {@code minWork}. */
    static void record(int site, int count, long nanos, long minWork) {
        int slot = site & MASK;
        double each = (double) Math.max(1, nanos) / count;
        double needed = Math.ceil(minWork * Costs.NANOS_PER_UNIT / each);
        long longest = Math.max(MIN_INTERVAL, Math.min(MAX_INTERVAL, Costs.RESAMPLE_NANOS / (nanos + 1)));
        int interval = count >= needed ? 1 : (int) Math.min(longest, 2L * INTERVAL[slot] + 1);
        ITERATION_NANOS[slot] = (float) each;
        CHEAP_BELOW[slot] = (int) Math.max(2, Math.min(needed, (double) GROWTH * count));
        INTERVAL[slot] = interval;
        rest(slot, interval);
    }

    /** Leaves a site alone for a while, after it could be neither forked nor timed. */
    static void postpone(int site) {
        CHEAP_BELOW[site & MASK] = Integer.MAX_VALUE;
        rest(site & MASK, MIN_INTERVAL);
    }

    /** After a guard failed, lets short loops skip it for a while, which grows if it keeps failing. */
    static void refused(int site, long count) {
        if (count < SHORT_LOOP) {
            int slot = site & MASK;
            CHEAP_BELOW[slot] = (int) Math.min(SHORT_LOOP, GROWTH * count);
            INTERVAL[slot] = (int) Math.min(SHORT_LOOP, 2L * INTERVAL[slot] + 1);
            rest(slot, INTERVAL[slot]);
        }
    }

    private static boolean forksOrSamples(int site, long count) {
        if (Pool.threads() < 2) {
            CHEAP_BELOW[site & MASK] = Integer.MAX_VALUE;
            rest(site & MASK, MAX_INTERVAL);
            return false;
        }
        if (count < 2 || count > Integer.MAX_VALUE) {
            return false;
        }
        if (count < FEW_ITERATIONS && !Governor.isWarm() && System.nanoTime() - FIRST_CALL < Costs.SHORT_PROGRAM_NANOS) {
            return false;
        }
        long work = knownWork(site, count);
        return work == 0 || Governor.admits(work);
    }

    private static void rest(int slot, int calls) {
        SAMPLER[slot] = threadId();
        CALLS_TO_SAMPLE[slot] = calls;
    }

    @SuppressWarnings("deprecation") // Its replacement is not in Java 8.
    private static int threadId() {
        return (int) Thread.currentThread().getId();
    }
}
