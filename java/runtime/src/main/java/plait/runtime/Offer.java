package plait.runtime;

import java.util.concurrent.atomic.AtomicInteger;

/**
 * Asks helpers to run a job, once for each seat. A helper may come late or never, so the caller must be able to finish
 * alone. What the job throws is dropped. An offer that has asked ends with {@link #withdraw} or {@link #close}, on any path.
 */
final class Offer {
    /** Has a value on a thread whose other forks must do without helpers. Null until there may be such a thread. */
    static volatile ThreadLocal<?> alone;

    final Runnable job;

    /** A stage does not start on a thread that is {@link #alone}, but may then make it so. */
    boolean isForStage;

    /** Seats that no helper has come for. */
    private final AtomicInteger open = new AtomicInteger();

    /** Seats that count as taken cores: the open ones, and those of helpers in the job. */
    private final AtomicInteger held = new AtomicInteger();

    Offer(Runnable job) {
        this.job = job;
    }

    /**
     * Asks for up to this many more helpers, and returns for how many there were free cores. It never blocks or throws,
     * and wakes at most one thread; that one wakes the others.
     */
    int ask(int helpers) {
        int seats = 0;
        try {
            seats = isForStage || !isAlone() ? Cores.reserve(helpers) : 0;
            if (seats > 0) {
                held.addAndGet(seats);
                open.addAndGet(seats);
                Helper.post(this);
            }
        } catch (VirtualMachineError e) {
            // The caller works alone this time.
        }
        return seats;
    }

    static boolean isAlone() {
        ThreadLocal<?> marks = alone;
        return marks != null && marks.get() != null;
    }

    /** Takes back the open seats. A helper that is still in the job takes a core until it leaves. */
    void withdraw() {
        int unused = take(open, Integer.MAX_VALUE);
        if (unused > 0) {
            release(unused);
            Helper.remove(this);
        }
    }

    /** As {@link #withdraw}, where any helper in the job is about to leave: its core is free for the next fork at once. */
    void close() {
        withdraw();
        release(Integer.MAX_VALUE);
    }

    /** Takes a seat for the current helper, if one is open. */
    boolean claim() {
        return take(open, 1) == 1;
    }

    boolean isOpen() {
        return open.get() > 0;
    }

    void release(int seats) {
        int released = take(held, seats);
        if (released > 0) {
            Cores.release(released);
        }
    }

    private static int take(AtomicInteger stock, int most) {
        for (int left = stock.get(); left > 0; left = stock.get()) {
            if (stock.compareAndSet(left, Math.max(0, left - most))) {
                return Math.min(left, most);
            }
        }
        return 0;
    }
}
