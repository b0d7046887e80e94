package plait.runtime;

/** The constants of the run-time cost model. A unit of work is one simple operation. */
final class Costs {
    static final double NANOS_PER_UNIT = 0.3;

    /** The least work that is worth a fork. */
    static final long MIN_WORK = 100_000;

    /** The same, as time. */
    static final long MIN_NANOS = (long) (MIN_WORK * NANOS_PER_UNIT);

    /** The least work that also pays for a look at the caller's stack. */
    static final long MIN_WORK_WITH_STACK_LOOK = 600_000;

    /** Forkable work that repays linking the first lambda and starting the pool. */
    static final long START_WORK = 150_000_000;

    /** A program that has run for less than this would notice the linking of a lambda. */
    static final long SHORT_PROGRAM_NANOS = 100_000_000;

    /** Work so long that a fork loses next to nothing even on busy cores. */
    static final long SURE_WORK = 200_000_000;

    /** A site whose forks are not this many times as fast as the caller alone stops forking. */
    static final double LEAST_GAIN = 1.05;

    /** The least work in a part, against which claiming it is cheap. */
    static final long PART_WORK = 6_000;

    /** What a fork costs its caller beyond what the caller can time. */
    static final long FORK_NANOS = 2_000;

    /** How long a thread spins for more work, or for another thread, before it sleeps. */
    static final long SPIN_NANOS = 100_000;

    /** How long first iterations are timed before the estimate is believed. */
    static final long SAMPLE_NANOS = 10_000;

    /** The same before the pool has started, when code is still interpreted and linked. */
    static final long COLD_SAMPLE_NANOS = 4_000_000;

    /** The time that a cheap loop runs, in all, between two samples. */
    static final long RESAMPLE_NANOS = 20_000_000;

    /** Bytes that can be saved for each unit of work before the copy eats the gain. */
    static final long SAVED_BYTES_PER_UNIT = 1;

    /** The least size of a copy that is itself forked. */
    static final long PARALLEL_COPY_BYTES = 512 * 1024;

    private Costs() {}

    static long work(double nanos) {
        return (long) (nanos / NANOS_PER_UNIT);
    }
}
