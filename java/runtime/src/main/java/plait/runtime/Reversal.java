package plait.runtime;

/**
 * The schedule {@code plait.schedule=reversed}: the caller runs the parts one at a time, last first.
 *
 * <p>An earlier iteration may throw, and a later part may then be very long, or never end. Once a
 * part has run for a while, it runs all earlier iterations itself, and stops if one of them throws.
 */
final class Reversal {
    static final int PARTS = 64;
    private static final long PATIENCE_NANOS = 50_000_000;
    private static final int POLLS_BETWEEN_CLOCKS = 256;

    /** Terms are kept until their turn, so a loop with folds is reversed a window at a time. */
    private static final int FOLDED_WINDOW = 1 << 16;

    private final Fork fork;

    /** The iterations of the window that have not started. */
    private int from;

    private int to;
    private long started;
    private int polls;

    Reversal(Fork fork) {
        this.fork = fork;
    }

    void run() {
        Lane lane = fork.caller;
        lane.reversal = this;
        int window = fork.folds == null ? fork.count : FOLDED_WINDOW;
        for (int start = 0; start < fork.count && !fork.failures.any(); ) {
            from = start;
            to = (int) Math.min(fork.stretchEnd(start), (long) start + window);
            start = to;
            int size = (to - from - 1) / PARTS + 1;
            while (to > from) {
                int end = to;
                to = Math.max(from, end - size);
                started = System.nanoTime();
                lane.run(to, end);
            }
        }
        fork.results.merge(lane.slots);
    }

    void poll() {
        if (++polls % POLLS_BETWEEN_CLOCKS == 0) {
            look();
        }
    }

    /** Once the later parts have taken long, runs all earlier iterations. */
    void look() {
        if (to > from && System.nanoTime() - started > PATIENCE_NANOS) {
            int end = to;
            to = from;
            Lane earlier = new Lane(fork);
            earlier.run(from, end);
            fork.results.merge(earlier.slots);
        }
    }
}
