package plait.runtime;

import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.concurrent.locks.LockSupport;

/**
 * The batches that a {@link Stage} has predicted and not yet passed, and the job of its helpers.
 *
 * <p>The caller goes through them from the front, and runs in place any that nobody has claimed. Helpers claim from the far
 * end, so they seldom hold the one that the caller needs next. The caller never runs a later iteration than the original
 * would, and waits without a limit only for work that is known to end.
 */
final class Window implements Runnable {
    /** The most batches in it, for each thread. */
    static final int BATCHES_A_THREAD = 32;

    private static final int MAX_BATCHES = 1024;

    private final Stage.Task task;
    private final int traits;
    private final AtomicReferenceArray<Batch> ring;
    private final Offer offer = new Offer(this);
    private final Thread caller = Thread.currentThread();

    /** Helpers that have been asked for and have not left. */
    private final AtomicInteger helpers = new AtomicInteger();

    private final AtomicInteger computing = new AtomicInteger();

    private volatile int front;
    private volatile int back;
    private volatile int wantedHelpers;
    private volatile boolean isCallerAsleep;

    /** How many numbers the latest batch left. */
    private volatile int resultLength;

    Window(Stage.Task task, int traits) {
        this.task = task;
        this.traits = traits;
        ring = new AtomicReferenceArray<>(Math.min(MAX_BATCHES, Integer.highestOneBit(BATCHES_A_THREAD * Pool.threads())));
        offer.isForStage = true;
    }

    int size() {
        return back - front;
    }

    int capacity() {
        return ring.length();
    }

    int resultLength() {
        return resultLength;
    }

    void add(Batch batch) {
        ring.set(back & ring.length() - 1, batch);
        back++;
    }

    Batch first() {
        return size() == 0 ? null : ring.get(front & ring.length() - 1);
    }

    Batch last() {
        return size() == 0 ? null : ring.get(back - 1 & ring.length() - 1);
    }

    /** Takes out the first batch; null if there is none. */
    Batch poll() {
        return size() == 0 ? null : ring.getAndSet(front++ & ring.length() - 1, null);
    }

    /** Asks for as many helpers as are missing. Returns whether it has any. */
    boolean staff(int wanted) {
        wantedHelpers = wanted;
        int missing = Math.min(wanted, size()) - helpers.get();
        return (missing > 0 ? helpers.addAndGet(offer.ask(missing)) : helpers.get()) > 0;
    }

    /** Makes all results void. The batches stay, for {@link #renew}. */
    void cancel() {
        for (int i = front; i != back; i++) {
            ring.get(i & ring.length() - 1).cancel();
        }
    }

    void renew() {
        for (int i = front; i != back; i++) {
            ring.set(i & ring.length() - 1, ring.get(i & ring.length() - 1).again());
        }
    }

    void clear() {
        for (Batch batch = poll(); batch != null; batch = poll()) {
            batch.cancel();
        }
    }

    /** A helper that is still computing is abandoned. */
    void close() {
        wantedHelpers = 0;
        clear();
        if (computing.get() == 0) {
            offer.close();
        } else {
            offer.withdraw();
        }
    }

    /** Waits until the batch is done or, for null, until no helper computes. Returns false once the time is up. */
    boolean await(Batch batch, long nanos) {
        long start = System.nanoTime();
        long spin = Cores.maySpin(0) ? Math.min(nanos, Costs.SPIN_NANOS) : 0;
        while (!isOver(batch)) {
            if (System.nanoTime() - start >= spin) {
                return sleep(batch, start + nanos);
            }
        }
        return true;
    }

    private boolean isOver(Batch batch) {
        return batch == null ? computing.get() == 0 : batch.state.get() >= Batch.DONE;
    }

    /** Another helper may have the caller's core meanwhile. */
    private boolean sleep(Batch batch, long until) {
        int wanted = wantedHelpers;
        Cores.lend();
        isCallerAsleep = true;
        try {
            if (batch != null && !Pool.reversed()) {
                staff(wanted + 1);
            }
            for (long left; !isOver(batch); Thread.yield()) {
                if ((left = until - System.nanoTime()) <= 0) {
                    return false;
                }
                // On an interrupted thread this returns at once.
                LockSupport.parkNanos(this, left);
            }
            return true;
        } finally {
            isCallerAsleep = false;
            wantedHelpers = wanted;
            Cores.reclaim();
            // Parking may have used up a permit that was meant for the program.
            LockSupport.unpark(caller);
        }
    }

    @Override
    public void run() {
        boolean counts = true;
        try {
            ((Helper) Thread.currentThread()).clearOfInitialisers = true;
            for (long idleSince = System.nanoTime(); ; ) {
                int present = helpers.get();
                if (present > wantedHelpers && helpers.compareAndSet(present, present - 1)) {
                    counts = false;
                    return;
                } else if (computeOne()) {
                    idleSince = System.nanoTime();
                } else if (System.nanoTime() - idleSince > Costs.SPIN_NANOS || !Cores.maySpin(0)) {
                    return;
                } else {
                    Thread.yield();
                }
            }
        } finally {
            if (counts) {
                helpers.decrementAndGet();
            }
        }
    }

    private boolean computeOne() {
        for (int i = back - 1; i - front >= 0; i--) {
            Batch batch = ring.get(i & ring.length() - 1);
            if (batch != null && batch.state.get() == Batch.OPEN) {
                // Counted before it is claimed, so that a caller who cancels it cannot miss this thread.
                computing.incrementAndGet();
                try {
                    if (batch.state.compareAndSet(Batch.OPEN, Batch.RUNNING)) {
                        compute(batch);
                        return true;
                    }
                } finally {
                    computing.decrementAndGet();
                    if (isCallerAsleep) {
                        LockSupport.unpark(caller);
                    }
                }
            }
        }
        return false;
    }

    private void compute(Batch batch) {
        int outcome = Batch.DROPPED;
        try {
            batch.compute(task, traits, resultLength + 8);
            resultLength = (int) batch.resultEnds[batch.size - 1];
            outcome = Batch.DONE;
        } finally {
            batch.state.set(outcome);
        }
    }
}
