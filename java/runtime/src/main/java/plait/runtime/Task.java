package plait.runtime;

import java.util.ArrayList;

/**
 * Code that offers its later parts to other threads: forked statements, or a recursion.
 *
 * <p>Generated code opens a root task and runs the original order on it. Where it reaches
 * independent parts and {@link #splits} says so, it forks the later ones, last first, and runs the
 * first. At each later part it calls {@link #join}, and runs the part in place unless another thread
 * has. So a failure surfaces where the original would have met it, and cancels all later parts.
 *
 * <p>A task splits only while it has fewer than two parts on offer (Tzannes, Caragea, Barua and
 * Vishkin, "Lazy Binary-Splitting"). That needs no cut-off, and balances a recursion of any shape.
 *
 * <p>Only the thread that runs a task calls its methods.
 */
public final class Task {
    /** A part of the code. */
    public interface Body {
        /**
         * Runs the part.
         *
         * @param task the task on which it forks its own parts
         * @return its value, boxed, or null
         * @throws Throwable whatever the code throws
         */
        Object run(Task task) throws Throwable;
    }

    /** The parts write nothing that outlives them, so one may be dropped and run again. */
    public static final int READS_ONLY = 1;

    /** The parts write what a handler can see, so after a failure they must have stopped. */
    public static final int WRITES = 2;

    /** A part may take any time on input for which an earlier part throws. */
    public static final int MAY_NOT_END = 4;

    /** For code without a {@link Run}: the size is an estimate of the work, in simple operations. */
    public static final int ESTIMATED = 8;

    /** The programmer asked for the fork, so it is tried before it has been measured. */
    public static final int REQUESTED = 16;

    /** Fork at every size, and measure nothing. */
    public static final int UNPRICED = 32;

    private static final int MAX_DEFERRED = 1024;

    private static final int OFFERED = 0;
    private static final int TAKEN = 1;
    private static final int DONE = 2;
    private static final int WITHDRAWN = 3;

    private final TaskTree tree;
    private final Body body;
    private final Task parent;

    /** The parts forked and not yet joined form a stack. Those still on offer are at its top. */
    private volatile Task newest;

    private final Task older;

    /** Whether {@link #splits} has anything to decide. */
    private volatile boolean attention = true;

    /** Calls of {@link #splits} before the next decision. */
    private int fuel;

    private volatile int state;
    private volatile boolean cancelled;
    private long seenAt;
    private Object result;
    private Throwable thrown;
    private ArrayList<Body> deferred;

    Task(TaskTree tree, Body body, Task parent, Task older) {
        this.tree = tree;
        this.body = body;
        this.parent = parent;
        this.older = older;
    }

    /** For code without a {@link Run}: whether there is more than one thread to fork on. */
    public static boolean isEnabled() {
        return Pool.threads() > 1;
    }

    /**
     * For code without a {@link Run}: whether a call should run as a task, to be forked or to be timed.
     *
     * @param site a hash of the site
     * @param size any number that tends to grow with the work
     */
    public static boolean pays(int site, long size) {
        return EarlierCalls.pays(Run.sized(site, size));
    }

    /** Opens a root task for code without a {@link Run}. */
    public static Task open(int site, long size, int traits) {
        boolean isEstimate = (traits & ESTIMATED) != 0 && size >= Costs.START_WORK;
        Run run = (traits & UNPRICED) != 0
                ? Run.unpriced(site)
                : isEstimate ? Run.estimated(site, size) : Run.sized(site, size);
        return new TaskTree(run, traits).root;
    }

    /**
     * Opens a root task, which must be closed. That ends the run.
     *
     * @param run one that is {@linkplain Run#isFast fast}
     * @param traits a sum of this class's constants
     */
    public static Task open(Run run, int traits) {
        return new TaskTree(run, traits).root;
    }

    /** Copies one range of some arrays, for {@link #undo}. Comes before any write. */
    public void save(int from, int to, Object[] arrays) {
        tree.save(from, to, arrays);
    }

    /** Has {@link #shadowOf} give a copy of a range of the array, which {@link #close} copies back. */
    public void shadow(Object array, long from, long to) {
        tree.shadow(array, from, to, false);
    }

    /** As {@link #shadow}, for whole rows of a matrix. */
    public void shadowRows(Object[] matrix, long from, long to) {
        tree.shadow(matrix, from, to, true);
    }

    /** What the task is to use in the array's place. Comes after all calls of {@link #shadow}. */
    @SuppressWarnings("unchecked") // A shadow has the class of its array.
    public <T> T shadowOf(T array) {
        return (T) tree.shadowOf(array);
    }

    /** Whether to fork here. Leaves the task by a throw if its result is no longer wanted. */
    public boolean splits() {
        return attention && --fuel <= 0 && decide();
    }

    /** Whether other threads are provided for, so that a subtree can run as plain code. */
    public boolean hasEnoughOnOffer() {
        return !attention;
    }

    /** Leaves the task by a throw if its result is no longer wanted. */
    public void poll() {
        if (cancelled || tree.isOverdue()) {
            throw new Failures.Cancelled();
        }
    }

    /** Offers a part to other threads. Parts are joined in the opposite order. */
    public Task fork(Body part) {
        return fork(part, part);
    }

    /**
     * Ends the offer of a part, and throws what it threw.
     *
     * @param part the result of {@link #fork}, or null
     * @return true if it has run; false if the caller has to run it now
     */
    public boolean join(Task part) {
        return part != null && settle(part);
    }

    /** The value of a part that {@link #join} found to have run. */
    @SuppressWarnings("unchecked") // Generated code names the type of the part's expression.
    public <T> T result() {
        return (T) result;
    }

    /** One of the values of a part that returned an array of them. */
    @SuppressWarnings("unchecked") // Generated code names the type of the variable.
    public <T> T result(int position) {
        return (T) ((Object[]) result)[position];
    }

    /**
     * Gives up on a tree that only reads, so that {@link #undo} has the original code run.
     *
     * @return what the caller throws
     */
    public Error restart() {
        tree.restart();
        return new Failures.Cancelled();
    }

    /**
     * Puts off a call in a loop until {@link #collect}, which must come before any other fork.
     *
     * @return whether there is room for another
     */
    public boolean defer(Body call) {
        if (deferred == null) {
            deferred = new ArrayList<>();
        }
        deferred.add(call);
        return deferred.size() < MAX_DEFERRED;
    }

    /** Runs the deferred calls, and returns their values in order. */
    public Object[] collect() {
        Body[] calls = deferred == null ? new Body[0] : deferred.toArray(new Body[0]);
        deferred = null;
        return new Calls(calls, new Object[calls.length], 0, calls.length).run(this);
    }

    /**
     * After the root has thrown: puts back what was saved, unless the state is exact already.
     *
     * @return whether it did, so that the original code has to run
     */
    public boolean undo() {
        abandonParts(true);
        return tree.restore();
    }

    /**
     * After the root has thrown: stops the other parts, and throws what the original would have.
     *
     * @return nothing; the type lets generated code write {@code throw}
     */
    public Error fail(Throwable caught) {
        throw Failures.<RuntimeException>rethrow(unwind(caught));
    }

    /** Ends a root task. */
    public void close() {
        tree.close();
    }

    /** Runs the oldest part on offer below this task that is ripe, if there is one. */
    private boolean runOffered() {
        Task part = ripePart();
        return part != null && part.runIfOffered(0);
    }

    Task ripePart() {
        return offered(tree.ripeness(), System.nanoTime());
    }

    boolean hasOffered() {
        return offered(0, 0) != null;
    }

    /** Runs this part on the current thread, unless another has it. A helper gives the time, to be credited with the part. */
    boolean runIfOffered(long now) {
        // No call stands between the claim and the try, so not even a stack overflow loses the part.
        synchronized (this) {
            if (state != OFFERED) {
                return false;
            }
            state = TAKEN;
        }
        try {
            parent.attention = true;
            result = body.run(this);
            if (now != 0) {
                tree.addGain(System.nanoTime() - now);
            }
        } catch (Throwable caught) {
            thrown = caught;
            thrown = unwind(caught);
        } finally {
            state = DONE;
            tree.signal.wake();
        }
        return true;
    }

    boolean wasCancelled() {
        return thrown instanceof Failures.Cancelled;
    }

    /** {@code code} is the program's lambda that the part runs. */
    private Task fork(Body part, Body code) {
        Task forked = new Task(tree, part, this, newest);
        newest = forked;
        tree.offer(forked, code);
        return forked;
    }

    private boolean decide() {
        poll();
        fuel = tree.callsBeforeSharing();
        if (fuel > 0) {
            attention = fuel != TaskTree.NEVER;
            return false;
        }
        if (!hasReserve()) {
            return true;
        }
        // A thread that takes a part, or cancels, sets the flag afterwards; so look again once it is clear.
        attention = false;
        if (cancelled || !hasReserve()) {
            attention = true;
        }
        return false;
    }

    private boolean hasReserve() {
        Task top = newest;
        return top != null && top.older != null && top.older.state == OFFERED;
    }

    private boolean settle(Task part) {
        boolean wasTaken = !part.withdraw();
        if (wasTaken) {
            await(part);
        }
        newest = part.older;
        if (!attention) {
            attention = true;
        }
        // Another thread's stack may be smaller than this one's, and two parts need more memory than one.
        boolean isVoid = part.wasCancelled() || part.thrown instanceof VirtualMachineError;
        if (!wasTaken || isVoid && !cancelled && tree.has(READS_ONLY)) {
            return false;
        }
        if (part.thrown != null) {
            throw Failures.<RuntimeException>rethrow(part.thrown);
        }
        return true;
    }

    private synchronized boolean withdraw() {
        if (state == OFFERED) {
            state = WITHDRAWN;
        }
        return state == WITHDRAWN;
    }

    /** Helps only with what the part forks itself, which is needed before this task can go on. */
    private void await(Task part) {
        while (part.state != DONE) {
            poll();
            if (!part.runOffered()) {
                tree.idle(new Progress(this, part));
            }
        }
    }

    /** A part is ripe once it has been seen on offer for a while: its owner takes a small one back sooner. */
    private Task offered(long ripeness, long now) {
        Task oldest = null;
        Task part = newest;
        for (; part != null && part.state == OFFERED; part = part.older) {
            oldest = part;
        }
        if (oldest != null && oldest.isRipe(ripeness, now)) {
            return oldest;
        }
        for (; part != null; part = part.older) {
            Task found = part.state == TAKEN ? part.offered(ripeness, now) : null;
            if (found != null) {
                return found;
            }
        }
        return null;
    }

    private boolean isRipe(long ripeness, long now) {
        if (seenAt == 0) {
            seenAt = now;
        }
        return ripeness == 0 || now - seenAt >= ripeness;
    }

    /** Stops the later parts, and returns the first failure: deferred calls come before {@code caught}. */
    private Throwable unwind(Throwable caught) {
        abandonParts(tree.has(WRITES));
        if (deferred == null || caught instanceof Failures.Cancelled) {
            return caught;
        }
        try {
            collect();
            return caught;
        } catch (Throwable earlier) {
            return unwind(earlier);
        }
    }

    private void abandonParts(boolean wait) {
        cancelParts();
        tree.signal.wake();
        for (Task part = newest; wait && part != null; part = part.older) {
            tree.signal.await(new Progress(null, part));
        }
        newest = null;
    }

    private void cancelParts() {
        for (Task part = newest; part != null; part = part.older) {
            if (!part.withdraw()) {
                part.cancelled = true;
                part.attention = true;
                part.cancelParts();
            }
        }
    }

    /** That a part has ended or, for a waiter that helps, that there is something else to do. */
    private static final class Progress implements Signal.Condition {
        private final Task helper;
        private final Task part;

        Progress(Task helper, Task part) {
            this.helper = helper;
            this.part = part;
        }

        @Override
        public boolean holds() {
            return part.state != TAKEN || helper != null && (helper.cancelled || part.hasOffered());
        }
    }

    /** A run of deferred calls, halved whenever the task splits. */
    private static final class Calls implements Body {
        private final Body[] calls;
        private final Object[] values;
        private final int from;
        private final int to;

        Calls(Body[] calls, Object[] values, int from, int to) {
            this.calls = calls;
            this.values = values;
            this.from = from;
            this.to = to;
        }

        @Override
        public Object[] run(Task task) {
            for (int at = from; at < to; at++) {
                if (to - at > 1 && task.splits()) {
                    return halve(task, at);
                }
                try {
                    values[at] = calls[at].run(task);
                } catch (Throwable caught) {
                    throw Failures.<RuntimeException>rethrow(caught);
                }
            }
            return values;
        }

        private Object[] halve(Task task, int start) {
            int middle = (start + to) >>> 1;
            Calls upper = new Calls(calls, values, middle, to);
            Task part = task.fork(upper, calls[middle]);
            new Calls(calls, values, start, middle).run(task);
            return task.join(part) ? values : upper.run(task);
        }
    }
}
