package plait.runtime;

import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;

/**
 * What a root {@link Task} and all its parts share: whether to use other threads, and those threads.
 *
 * <p>A tree starts alone, and looks at the clock ever more rarely. It begins to share once it has
 * run long enough, or at once where its site is known to run long. Until then it has linked no
 * lambda and started no thread.
 */
final class TaskTree implements Runnable {
    /** From {@link #callsBeforeSharing}: this tree stays alone. */
    static final int NEVER = Integer.MAX_VALUE;

    /** A tree that has run this long is taken to run as long again. It pays for a look at the stack. */
    private static final long SHARE_AFTER_NANOS = Costs.MIN_NANOS_WITH_STACK_LOOK;

    /** How long a part is on offer before another thread takes it: about what moving it costs. */
    private static final long RIPE_NANOS = 3_000;

    /** The clock is read at this many first splits, since each may stand for much work. */
    private static final int CLOSE_LOOKS = 12;

    private static final int MOST_SEARCHERS = 4;
    private static final int MAX_CALLS_BETWEEN_LOOKS = 4096;

    /** In the reversed schedule, how long a part that may not end runs before the earlier ones do. */
    private static final long PATIENCE_NANOS = 50_000_000;

    final Task root = new Task(this, null, null, null);
    final Signal signal = new Signal();

    /** Null where the tree stays alone and untimed. */
    private final Run run;

    private final int traits;
    private final boolean reversed = Pool.reversed();
    private final long start = System.nanoTime();

    /** Helpers that were asked and have not left. */
    private final AtomicInteger helpers = new AtomicInteger();

    /** Those of them that run no part. One more is asked only when there is none, so few threads search the tree. */
    private final AtomicInteger searchers = new AtomicInteger();

    /** The time that helpers worked, less the time that any thread waited. */
    private final AtomicLong gain = new AtomicLong();

    private final Memory memory = new Memory();
    private Snapshot snapshot;
    private Shadows shadows;
    private boolean sharing;
    private boolean staysAlone;
    private int looks;
    private boolean hasOffered;
    private volatile int mostHelpers;
    private final Offer offer = new Offer(this);
    private volatile boolean closed;

    /** The original code is to run after all. */
    private volatile boolean replays;

    /** In the reversed schedule, when the outermost part that may not end is dropped; else zero. */
    private long deadline;

    TaskTree(Run run, int traits) {
        this.run = run;
        this.traits = traits;
        this.staysAlone = !Run.isFast(run);
    }

    boolean has(int trait) {
        return (traits & trait) != 0;
    }

    /** Zero if parts may be offered; otherwise how many splits to let pass before asking again. */
    int callsBeforeSharing() {
        if (!sharing && !staysAlone && isTimeToShare()) {
            long before = System.nanoTime();
            staysAlone = Initialisers.mayBlockHelpers(this) || reversed && has(Task.MAY_NOT_END) && !has(Task.READS_ONLY);
            sharing = !staysAlone;
            if (staysAlone) {
                run.explain("has no helpers: the caller is in a class initialiser or a class loader");
            }
            gain.addAndGet(before - System.nanoTime());
        }
        if (staysAlone || sharing) {
            return staysAlone ? NEVER : 0;
        }
        return Math.min(MAX_CALLS_BETWEEN_LOOKS, 1 << Math.min(30, Math.max(0, ++looks - CLOSE_LOOKS) / 2));
    }

    long ripeness() {
        return has(Task.UNPRICED) ? 0 : RIPE_NANOS;
    }

    /** Tells other threads of a new part, whose code is in the class of {@code code}. */
    void offer(Task part, Task.Body code) {
        if (reversed) {
            runFirst(part);
            return;
        }
        if (!hasOffered) {
            hasOffered = true;
            mostHelpers = Initialisers.holdsLoaderOf(code) ? 0 : mostHelpers;
        }
        signal.wake();
        invite();
    }

    /** Whether a part of the reversed schedule has run for so long that it may never end. */
    boolean isOverdue() {
        return deadline != 0 && System.nanoTime() - deadline > 0;
    }

    void addGain(long nanos) {
        gain.addAndGet(nanos);
    }

    void idle(Signal.Condition until) {
        long before = System.nanoTime();
        signal.await(until);
        gain.addAndGet(before - System.nanoTime());
    }

    /** A helper's job. */
    @Override
    public void run() {
        ((Helper) Thread.currentThread()).clearOfInitialisers = true;
        try {
            long lastWork = System.nanoTime();
            for (long now = lastWork; !closed && now - lastWork < Costs.SPIN_NANOS; now = System.nanoTime()) {
                Task part = root.ripePart();
                if (part != null && help(part, now)) {
                    lastWork = System.nanoTime();
                } else if (searchers.get() > MOST_SEARCHERS) {
                    break;
                } else if (now - lastWork > 2 * RIPE_NANOS) {
                    Thread.yield();
                }
            }
        } finally {
            helpers.decrementAndGet();
            searchers.decrementAndGet();
        }
        // A part offered just now may have counted on this thread.
        if (!closed && root.hasOffered() && searchers.get() == 0) {
            Cores.lend();
            try {
                invite();
            } finally {
                Cores.reclaim();
            }
        }
    }

    void save(int from, int to, Object[] arrays) {
        try {
            Snapshot copy = new Snapshot();
            for (Object array : arrays) {
                copy.add(array, from, to);
            }
            snapshot = copy.take(memory, 0) ? copy : null;
        } catch (OutOfMemoryError e) {
            snapshot = null;
        }
        staysAlone |= snapshot == null;
        gain.addAndGet(start - System.nanoTime());
    }

    /** Where one shadow cannot be made, there are none, and the tree stays alone. */
    void shadow(Object array, long from, long to, boolean hasRows) {
        long before = System.nanoTime();
        try {
            shadows = shadows == null ? new Shadows(memory) : shadows;
            staysAlone = staysAlone
                    || !(hasRows ? shadows.addRows((Object[]) array, from, to) : shadows.add(array, from, to));
        } catch (OutOfMemoryError e) {
            staysAlone = true;
        }
        if (staysAlone) {
            shadows = null;
        }
        gain.addAndGet(before - System.nanoTime());
    }

    Object shadowOf(Object array) {
        return shadows == null ? array : shadows.of(array);
    }

    boolean restore() {
        replays |= sharing && shadows != null;
        if (sharing && snapshot != null) {
            snapshot.restore(Integer.MAX_VALUE);
            replays = true;
        }
        return replays;
    }

    void restart() {
        replays = true;
    }

    void close() {
        closed = true;
        offer.close();
        memory.release();
        if (snapshot != null) {
            snapshot.discard();
        }
        if (shadows != null && !replays) {
            long before = System.nanoTime();
            shadows.commit();
            gain.addAndGet(before - System.nanoTime());
        }
        if (!Run.isFast(run)) {
            Run.end(run);
        } else if (replays && run.drop() && run.account != null) {
            run.account.site.retire();
        } else {
            run.endFast(run.size, Math.max(1, System.nanoTime() - start + gain.get()));
        }
    }

    private boolean isTimeToShare() {
        long elapsed = looks == 0 ? 0 : System.nanoTime() - start;
        if (run.isProbe() && has(Task.REQUESTED)) {
            mostHelpers = run.helpers(Costs.START_NANOS);
        } else if (!run.isProbe() || elapsed >= SHARE_AFTER_NANOS) {
            mostHelpers = run.helpers(elapsed);
        }
        return mostHelpers > 0;
    }

    private boolean help(Task part, long now) {
        searchers.decrementAndGet();
        try {
            if (helpers.get() < Pool.threads() - 1) {
                invite();
            }
            return part.runIfOffered(now);
        } finally {
            searchers.incrementAndGet();
        }
    }

    private void invite() {
        if (closed || searchers.get() > 0 || !wantsHelper() || !searchers.compareAndSet(0, 1)) {
            return;
        }
        helpers.incrementAndGet();
        if (offer.ask(1) == 0) {
            helpers.decrementAndGet();
            searchers.decrementAndGet();
        }
        if (closed) {
            offer.close();
        }
    }

    /** A tree that runs far longer than expected gets more helpers. */
    private boolean wantsHelper() {
        int most = mostHelpers;
        if (most > 0 && most < Pool.threads() - 1 && helpers.get() >= most) {
            most = run.helpers(System.nanoTime() - start);
            if (most > mostHelpers) {
                mostHelpers = most;
            }
        }
        return helpers.get() < most;
    }

    /** The reversed schedule. After one part has been dropped, the rest of the tree runs in order. */
    private void runFirst(Task part) {
        boolean isWatched = has(Task.MAY_NOT_END) && deadline == 0;
        if (isWatched) {
            deadline = (System.nanoTime() + PATIENCE_NANOS) | 1;
        }
        part.runIfOffered(0);
        if (isWatched) {
            deadline = 0;
            staysAlone |= part.wasCancelled();
        }
    }
}
