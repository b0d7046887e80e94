package plait.runtime;

/**
 * Compares a site's forks with runs of the same code on the caller alone.
 *
 * <p>Threads that write to the same cache lines, or wait for the same memory, are all busy and gain
 * nothing. Only a run without helpers shows that. A site that loses two trials in a row rests, at
 * that size and below.
 *
 * <p>The fields are updated without locks. A lost update changes timing and nothing else.
 */
final class Trial {
    private static final int FIRST_INTERVAL = 16;
    private static final int LONGEST_INTERVAL = 1024;
    private static final int SHORT_INTERVAL = 3;
    private static final int FIRST_REST = 64;
    private static final int LONGEST_REST = 8192;

    /** The first run alone still finds its data in the helpers' caches. */
    private static final int RUNS_ALONE = 2;

    private int interval = FIRST_INTERVAL;
    private int forksToTrial = FIRST_INTERVAL;
    private int runsAlone;
    private int losses;
    private int rest;
    private long size;
    private long restingSize;

    // Nanoseconds for each unit of size.
    private double lastShared = Double.MAX_VALUE;
    private double bestShared;
    private double bestAlone;

    /** Whether to leave this call to the original code. */
    boolean rests(long size) {
        if (rest <= 0 || size > restingSize) {
            return false;
        }
        rest--;
        return true;
    }

    /** Whether to run this call on the caller alone. It must be about as large as the last fork. */
    boolean isDue(long size) {
        return forksToTrial <= 0 && Math.abs(size - this.size) <= this.size / 4;
    }

    void recordShared(long size, long nanos) {
        double rate = (double) nanos / size;
        bestShared = Math.min(lastShared, rate);
        lastShared = rate;
        this.size = size;
        forksToTrial = Math.max(0, forksToTrial - 1);
    }

    void recordAlone(long size, long nanos) {
        double rate = (double) nanos / size;
        bestAlone = runsAlone == 0 ? rate : Math.min(bestAlone, rate);
        if (++runsAlone < RUNS_ALONE) {
            return;
        }
        runsAlone = 0;
        if (bestShared * Costs.LEAST_GAIN <= bestAlone) {
            losses = 0;
            interval = Math.min(LONGEST_INTERVAL, 4 * interval);
            forksToTrial = interval;
            return;
        }
        losses = Math.min(losses + 1, Integer.SIZE / 2);
        forksToTrial = SHORT_INTERVAL;
        if (losses >= 2) {
            rest = Math.min(LONGEST_REST, FIRST_REST << (losses - 2));
            restingSize = size + size / 2;
        }
    }
}
