package plait.runtime;

/**
 * Finds the number of threads on which an {@link Account}'s runs are fastest.
 *
 * <p>Runs are grouped in turns. Now and then one turn has twice or half the threads, and that width stays if it beats the
 * turn before. Short runs start on two threads, so a JVM that is told of more cores than it gets never starts the rest.
 */
final class Width {
    private static final int TURN_RUNS = 8;
    private static final long SHORT_TURN_NANOS = 2_000_000;
    private static final long LONG_TURN_NANOS = 20_000_000;
    private static final int LONGEST_PAUSE = 256;

    /** More threads must cut the time to this, and fewer may not lengthen it. */
    private static final double WIDER_TIME = 0.9;

    private int settled;

    /** The width of this turn. */
    private int current;

    private boolean narrows;
    private int pause;
    private int turnsToTrial;
    private double settledRate;
    private int runs;
    private double turnNanos;
    private double turnUnits;

    /** The width for work that takes one thread this long, before anything is measured. */
    static int first(long nanos) {
        return (int) Math.max(2, Math.min(Pool.threads(), nanos / Costs.FIRST_SHARE_NANOS));
    }

    int next() {
        return Math.max(2, current);
    }

    void start(long expectedNanos) {
        if (settled == 0) {
            settled = first(expectedNanos);
        }
        begin(settled);
    }

    /** After a loss. */
    void narrow() {
        if (current == settled) {
            settled = Math.max(2, settled / 4);
        }
        narrows = true;
        pause = Math.min(LONGEST_PAUSE, 4 * pause + 1);
        turnsToTrial = pause;
    }

    void add(long units, long nanos, int threads, long expectedNanos) {
        if (threads != current) {
            return;
        }
        turnNanos += nanos;
        turnUnits += units;
        if (++runs < 2 || turnNanos < (runs < TURN_RUNS ? LONG_TURN_NANOS : SHORT_TURN_NANOS)) {
            return;
        }
        double rate = turnNanos / turnUnits;
        if (current == settled || rate < settledRate * (current > settled ? WIDER_TIME : 1)) {
            settled = current;
            settledRate = rate;
        } else {
            narrows = current > settled;
            pause = Math.min(LONGEST_PAUSE, 4 * pause + 1);
            turnsToTrial = pause;
        }
        int most = (int) Math.max(2, Math.min(Pool.threads(), expectedNanos / Costs.LEAST_SHARE_NANOS));
        if (turnsToTrial > 0) {
            turnsToTrial--;
            begin(settled);
        } else {
            narrows = settled >= most || narrows && settled > 2;
            begin(narrows ? Math.max(2, settled / 2) : Math.min(most, 2 * settled));
        }
    }

    private void begin(int threads) {
        current = threads;
        runs = 0;
        turnNanos = 0;
        turnUnits = 0;
    }
}
