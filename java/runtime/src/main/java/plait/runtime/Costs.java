package plait.runtime;

/** The constants of the run-time cost model. A unit of work is one simple operation. */
final class Costs {
    static final double NANOS_PER_UNIT = 0.3;

    /** The least work that is worth a fork. */
    static final long MIN_WORK = 100_000;

    /** The same, as time. */
    static final long MIN_NANOS = (long) (MIN_WORK * NANOS_PER_UNIT);

    /** The least time that also pays for a look at the caller's stack. */
    static final long MIN_NANOS_WITH_STACK_LOOK = 180_000;

    /** A run this short would notice a look at the clock. */
    static final long TINY_NANOS = 4_000;

    /** A run this long is worth a fork before the original has been timed. */
    static final long LONG_NANOS = 10_000_000;

    /** Keeps sums of estimates from overflowing. */
    static final long LONGEST_NANOS = 1L << 50;

    /** Time in forkable code that repays linking the first lambda and starting threads. */
    static final long START_NANOS = 150_000_000;

    /** The same, as work. */
    static final long START_WORK = (long) (START_NANOS / NANOS_PER_UNIT);

    /** Time in forkable code that repays loading the learner. */
    static final long EARLY_NANOS = 40_000_000;

    /** A program that has run for less than this would notice the linking of a lambda. */
    static final long SHORT_PROGRAM_NANOS = 100_000_000;

    /** A fast path that is not this many times as fast as the original counts as a loss. */
    static final double LEAST_GAIN = 1.05;

    /** The work for each thread before any width has been measured. */
    static final long FIRST_SHARE_NANOS = 1_000_000;

    /** The least work for each thread. */
    static final long LEAST_SHARE_NANOS = MIN_NANOS / 2;

    /** The least work in a part, against which claiming it is cheap. */
    static final long PART_NANOS = 2_000;

    /** How long a thread spins for more work, or for another thread, before it sleeps. */
    static final long SPIN_NANOS = 100_000;

    /** How long a helper sleeps before it ends. */
    static final long IDLE_NANOS = 1_000_000_000;

    /** How long a caller that left by a throw still counts as busy, beyond its expected time. */
    static final long LEASE_NANOS = 200_000_000;

    /** How long first iterations are timed before the estimate is believed. */
    static final long SAMPLE_NANOS = 10_000;

    /** The same before any thread has started, when code is still interpreted and linked. */
    static final long COLD_SAMPLE_NANOS = 4_000_000;

    /** The time between two timings of a run that is too short to fork. */
    static final long RETIME_NANOS = 1_000_000;

    /** How long tiny runs go untimed, at the least. */
    static final long PERIOD_NANOS = 2_000_000_000;

    /** The time that a loop must take for each byte that it saves, or the copy eats the gain. */
    static final double NANOS_PER_SAVED_BYTE = 0.1;

    /** The least size of a copy that is itself forked. */
    static final long PARALLEL_COPY_BYTES = 512 * 1024;

    private Costs() {}
}
