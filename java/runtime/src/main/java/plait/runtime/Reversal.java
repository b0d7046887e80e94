package plait.runtime;

/**
 * The schedule {@code plait.schedule=reversed}: the caller runs the parts one at a time, last first.
 *
 * <p>A part that might never end polls. Once it has run for a while, the poll itself runs all
 * earlier iterations, and cancels the part if one of them throws.
 */
final class Reversal {
    private static final int PARTS = 64;
    private static final long PATIENCE_NANOS = 50_000_000;
    private static final int POLLS_BETWEEN_CLOCKS = 256;

    /** Terms are kept until their turn, so a loop with folds is reversed a window at a time. */
    private static final int FOLDED_WINDOW = 1 << 16;

    private final Fork fork;
    private final boolean mayNotEnd;

    /** The iterations of the window that have not started. */
    private int from;

    private int to;
    private long partStart;
    private int polls;

    Reversal(Fork fork, boolean mayNotEnd) {
        this.fork = fork;
        this.mayNotEnd = mayNotEnd;
    }

    void run() {
        Lane lane = fork.caller;
        lane.reversal = this;
        int window = fork.folds == null ? fork.count : FOLDED_WINDOW;
        for (long start = 0; start < fork.count && !fork.failures.any(); start += window) {
            from = (int) start;
            to = (int) Math.min(fork.count, start + window);
            int size = (to - from - 1) / PARTS + 1;
            while (to > from) {
                int end = to;
                to = Math.max(from, end - size);
                partStart = System.nanoTime();
                lane.run(to, end);
            }
        }
        fork.results.merge(lane.slots);
    }

    void poll() {
        if (!mayNotEnd || to == from || ++polls % POLLS_BETWEEN_CLOCKS != 0) {
            return;
        }
        if (System.nanoTime() - partStart > PATIENCE_NANOS) {
            int end = to;
            to = from;
            Lane earlier = new Lane(fork);
            earlier.run(from, end);
            fork.results.merge(earlier.slots);
        }
    }
}
