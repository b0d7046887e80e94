package plait.runtime;

/**
 * How large a {@link Stage} makes its batches and its window, and whether running ahead pays within one run.
 *
 * <p>The batches that the caller runs in place show what an iteration takes the original. So each stretch of the run can be
 * compared with that, and after two that lose, the stage rests for ever longer.
 */
final class Pace {
    /** About what a batch should take. */
    private static final long BATCH_NANOS = 30_000;

    private static final int MAX_BATCH = 2048;

    /** An iteration that takes less than this costs as much to hand over. */
    private static final double CHEAP_NANOS = 25;

    private static final long STRETCH_NANOS = 4_000_000;

    /** The most numbers that the results in a window may hold. */
    private static final int MAX_RESULTS = 1 << 21;

    /** The time that the caller took for the iterations that it ran in place, and their count; the older count for less. */
    private double placeNanos;

    private double placeIterations;

    /** What the iterations so far would have taken the original. */
    private double originalNanos;

    private long stretchStart;
    private double stretchOriginal;
    private int losses;
    private int rests;

    /** Batches passed since the start or the latest disturbance, and between the two latest. */
    private int passed;

    private int passedBefore = Integer.MAX_VALUE;

    boolean isKnown() {
        return placeIterations > 0;
    }

    double nanosEach() {
        return isKnown() ? placeNanos / placeIterations : 0;
    }

    boolean isTooCheap() {
        return isKnown() && nanosEach() < CHEAP_NANOS;
    }

    long originalNanos() {
        return (long) originalNanos;
    }

    /** A guess, until some iterations have been timed. */
    void expect(double nanosEach) {
        placeNanos = nanosEach;
        placeIterations = 1;
    }

    void ranInPlace(long iterations, long nanos) {
        placeNanos = 0.875 * placeNanos + nanos;
        placeIterations = 0.875 * placeIterations + iterations;
        originalNanos += nanos;
        passed++;
    }

    void took(int iterations) {
        originalNanos += iterations * nanosEach();
        passed++;
    }

    void disturbed() {
        passedBefore = passed;
        passed = 0;
    }

    /** @param left how many iterations have not been predicted, or a negative number if that is unknown */
    int batchSize(long left, int threads) {
        long size = isKnown() ? (long) (BATCH_NANOS / Math.max(1, nanosEach())) : 1;
        return (int) Math.max(1, Math.min(Math.min(size, MAX_BATCH), left < 0 ? size : left / (4 * threads)));
    }

    /** It grows with the run, since what lies ahead of an exit or a disturbance is lost. */
    int windowSize(int threads, int resultLength) {
        long size = Math.min(Window.BATCHES_A_THREAD * threads, 6L * threads + passed / 2);
        size = Math.min(size, Math.max(passed, passedBefore) / 2);
        return (int) Math.max(2L * threads, Math.min(size, MAX_RESULTS / Math.max(1, resultLength)));
    }

    /** How long the caller waits for a helper before it does the batch itself. Time that was gained may be spent. */
    long patience(int iterations, long elapsedNanos) {
        return (long) Math.max(4 * BATCH_NANOS + 2 * iterations * nanosEach(), (originalNanos - elapsedNanos) / 2);
    }

    void beginStretch(long now) {
        stretchStart = now;
        stretchOriginal = originalNanos;
    }

    /** Whether the stage should rest now. */
    boolean loses(long now, int windowSize) {
        long nanos = now - stretchStart;
        if (nanos < STRETCH_NANOS || nanos < 2 * windowSize * nanosEach()) {
            return false;
        }
        losses = originalNanos - stretchOriginal < nanos ? losses + 1 : 0;
        beginStretch(now);
        return losses >= 2;
    }

    /** For how many iterations to rest after a loss. */
    long restAfterLoss() {
        losses = 0;
        rests = Math.min(rests + 1, 10);
        return 1 + (long) ((STRETCH_NANOS << rests) / Math.max(1, nanosEach()));
    }
}
