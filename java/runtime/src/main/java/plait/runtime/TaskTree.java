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
final class TaskTree implements Pool.Job {
    /** From {@link #callsBeforeSharing}: this tree stays alone. */
    static final int NEVER = Integer.MAX_VALUE;

    /** A tree that has run this long is taken to run as long again. It pays for a look at the stack. */
    private static final long SHARE_AFTER_NANOS = (long) (Costs.MIN_WORK_WITH_STACK_LOOK * Costs.NANOS_PER_UNIT);

    /** How long a part is on offer before another thread takes it: about what moving it costs. */
    private static final long RIPE_NANOS = 3_000;

    /** The clock is read at this many first splits, since each may stand for much work. */
    private static final int CLOSE_LOOKS = 12;

    private static final int MAX_CALLS_BETWEEN_LOOKS = 4096;

    /** Sharing was of use if it saved this fraction of the time. */
    private static final int USEFUL_FRACTION = 10;

    /** In the reversed schedule, how long a part that may not end runs before the earlier ones do. */
    private static final long PATIENCE_NANOS = 50_000_000;

    final Task root = new Task(this, null, null, null);
    final Signal signal = new Signal();

    private final int site;
    private final long size;
    private final int traits;
    private final boolean reversed = Pool.reversed();
    private final long start = System.nanoTime();
    private final AtomicInteger seats = new AtomicInteger();

    /** The time that helpers worked, less the time that any thread waited. */
    private final AtomicLong gain = new AtomicLong();

    private Snapshot snapshot;
    private Shadows shadows;
    private boolean sharing;
    private boolean staysAlone;
    private int looks;
    private long credited;
    private volatile boolean closed;

    /** The original code is to run after all. */
    private volatile boolean replays;

    /** In the reversed schedule, when the outermost part that may not end is dropped; else zero. */
    private long deadline;

    TaskTree(int site, long size, int traits) {
        this.site = site;
        this.size = size;
        this.traits = traits;
    }

    boolean has(int trait) {
        return (traits & trait) != 0;
    }

    /** Zero if parts may be offered; otherwise how many splits to let pass before asking again. */
    int callsBeforeSharing() {
        if (!sharing && !staysAlone && isTimeToShare()) {
            long before = System.nanoTime();
            staysAlone = Initialisers.mayBeRunning() || reversed && has(Task.MAY_NOT_END) && !has(Task.READS_ONLY);
            sharing = !staysAlone;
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
        signal.wake();
        if (wantsHelper() && !Site.of(code).isLoaderLocked()) {
            invite();
        }
    }

    /** Whether a part of the reversed schedule has run for so long that it may never end. */
    boolean isOverdue() {
        return deadline != 0 && System.nanoTime() - deadline > 0;
    }

    void idle(Signal.Condition until) {
        long before = System.nanoTime();
        signal.await(until);
        gain.addAndGet(before - System.nanoTime());
    }

    @Override
    public void help() {
        ((Helpers.Worker) Thread.currentThread()).clearOfInitialisers = true;
        try {
            long lastWork = System.nanoTime();
            for (long now = lastWork; !closed && now - lastWork < Costs.SPIN_NANOS; now = System.nanoTime()) {
                if (root.runOffered()) {
                    lastWork = System.nanoTime();
                    gain.addAndGet(lastWork - now);
                }
            }
        } finally {
            releaseSeat();
        }
        // A part offered just now may have counted on this thread.
        if (root.hasOffered() && wantsHelper()) {
            invite();
        }
    }

    void save(int from, int to, Object[] arrays) {
        try {
            Snapshot copy = new Snapshot();
            for (Object array : arrays) {
                copy.add(array, from, to);
            }
            snapshot = copy.take(false) ? copy : null;
        } catch (OutOfMemoryError e) {
            snapshot = null;
        }
        staysAlone = snapshot == null;
        gain.addAndGet(start - System.nanoTime());
    }

    /** Where one shadow cannot be made, there are none, and the tree stays alone. */
    void shadow(Object array, long from, long to, boolean hasRows) {
        long before = System.nanoTime();
        try {
            shadows = shadows == null ? new Shadows() : shadows;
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
        Pool.release(seats.getAndSet(0));
        if (snapshot != null) {
            snapshot.discard();
        }
        if (shadows != null && !replays) {
            long before = System.nanoTime();
            shadows.commit();
            gain.addAndGet(before - System.nanoTime());
        }
        if (replays) {
            TaskHistory.retire(site);
        } else if (!has(Task.UNPRICED) && !reversed) {
            learn(System.nanoTime() - start);
        }
    }

    private boolean isTimeToShare() {
        if (has(Task.UNPRICED) || reversed) {
            staysAlone = has(Task.UNPRICED) && !Pool.mayFork(site);
            return !staysAlone;
        }
        if (looks == 0) {
            long work = TaskHistory.expectedWork(site, size, has(Task.ESTIMATED));
            if (has(Task.REQUESTED) && TaskHistory.isNew(site)) {
                return true;
            }
            // While the program is cold, an estimate must repay the start alone: time is credited later.
            boolean pays = work >= (Governor.isWarm() ? Costs.MIN_WORK_WITH_STACK_LOOK : Costs.START_WORK);
            return pays && Governor.admits(work);
        }
        long elapsed = System.nanoTime() - start;
        if (elapsed < SHARE_AFTER_NANOS) {
            return false;
        }
        credit(elapsed);
        boolean admitted = Governor.isWarm() && Governor.admits(Costs.work(elapsed));
        staysAlone = !admitted && Costs.work(elapsed) > 2 * Costs.SURE_WORK;
        return admitted;
    }

    private void credit(long elapsed) {
        Governor.credit(Costs.work(elapsed - credited));
        credited = elapsed;
    }

    private void learn(long elapsed) {
        long gained = gain.get();
        boolean isLong = elapsed + Math.max(0, gained) >= 2 * SHARE_AFTER_NANOS;
        if (isLong) {
            credit(elapsed);
        }
        if (sharing && !TaskHistory.isNew(site)) {
            Governor.record(gained - Costs.FORK_NANOS);
        }
        if (isLong && !staysAlone && (!sharing || gained >= elapsed / USEFUL_FRACTION)) {
            TaskHistory.recordLong(site, size, Costs.work(elapsed + gained));
        } else {
            TaskHistory.recordShort(site, size);
        }
    }

    private boolean wantsHelper() {
        return !closed && seats.get() < Pool.threads() - 1 && Pool.hasSeat();
    }

    private void invite() {
        if (Pool.reserve(1) == 1) {
            seats.incrementAndGet();
            if (closed) {
                releaseSeat();
            } else {
                Pool.offer(this, 1);
            }
        }
    }

    private void releaseSeat() {
        for (int held = seats.get(); held > 0; held = seats.get()) {
            if (seats.compareAndSet(held, held - 1)) {
                Pool.release(1);
                return;
            }
        }
    }

    /** The reversed schedule. After one part has been dropped, the rest of the tree runs in order. */
    private void runFirst(Task part) {
        boolean isWatched = has(Task.MAY_NOT_END) && deadline == 0;
        if (isWatched) {
            deadline = (System.nanoTime() + PATIENCE_NANOS) | 1;
        }
        part.runIfOffered();
        if (isWatched) {
            deadline = 0;
            staysAlone |= part.wasCancelled();
        }
    }
}
