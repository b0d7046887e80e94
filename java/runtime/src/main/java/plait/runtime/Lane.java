package plait.runtime;

import java.util.IdentityHashMap;

/** One thread's place in a {@link Fork}: the part it holds, and what its parts have produced. */
final class Lane implements Signal.Condition {
    static final int NOTHING = Integer.MAX_VALUE;

    /** Iterations in the first part of a loop with folds, before it is known how many terms each gives. */
    private static final int FIRST_FOLDED_PART = 4;

    private static final long BRIEF_NANOS = 1_000_000;

    final Fork fork;
    final Slots slots = new Slots();

    /** The start of the part in hand. Setting it to {@link #NOTHING} publishes the results. */
    volatile int holding = NOTHING;

    int from;
    int to;
    long busyNanos;

    /** Set when parts run last first, on one thread, which then must never wait for its turn. */
    Reversal reversal;

    private Folds.Batch batch;
    private int largestPart;
    private int slice = 1;

    /** The slice in hand waits for earlier iterations to end, and not for its turn to fold. */
    private boolean isGated;

    /** That of the slice in hand, once it has noted a store. */
    private Journal journal;

    /** By slot. */
    private WorkArray.Copy[] copies;

    private IdentityHashMap<Object, int[]> stamps;
    private Object lastNoted;
    private int[] lastStamps;

    Lane(Fork fork) {
        this.fork = fork;
        this.largestPart = fork.folds == null ? Integer.MAX_VALUE : FIRST_FOLDED_PART;
    }

    /**
     * Runs claimed iterations, in slices that grow while they are brief. So however many there are,
     * the thread soon notices that an earlier iteration has thrown.
     */
    void run(int start, int end) {
        for (int at = start; at < end && fork.failures.position() > at; at = to) {
            slice = Math.max(slice, fork.smallestPart);
            long before = System.nanoTime();
            runSlice(at, at + Math.min(slice, Math.min(end, fork.stretchEnd(at)) - at));
            if (to - from == slice && System.nanoTime() - before < BRIEF_NANOS) {
                slice = (int) Math.min(Integer.MAX_VALUE, 4L * slice);
            }
            if (reversal != null) {
                reversal.look();
            }
        }
    }

    /** A failure goes to the fork. */
    private void runSlice(int start, int end) {
        from = start;
        to = end;
        journal = null;
        try {
            passGate();
            fork.reach(end);
            if (fork.folds != null && batch == null) {
                batch = fork.folds.emptyBatch();
            }
            fork.body.run(new Loop.Part(this));
            if (batch != null) {
                handInTerms();
            }
            if (fork.loop.alone >= 0) {
                fork.finished.addAndGet(end - start);
                fork.signal.wake();
            }
        } catch (Throwable thrown) {
            batch = null;
            fork.fail(start, thrown);
        }
    }

    /** The most iterations whose terms are likely to fit a batch. */
    int largestPart() {
        return largestPart;
    }

    void poll() {
        if (reversal != null) {
            reversal.poll();
        }
        if (fork.failures.position() < from) {
            throw new Failures.Cancelled();
        }
    }

    void term(int slot, double term) {
        // A probe has no batch.
        if (batch != null && batch.add(slot, term)) {
            makeRoom(slot);
        }
    }

    Object own(int slot) {
        WorkArray array = fork.loop.arrays.get(slot);
        // A probe runs no iteration.
        if (from == to) {
            return array.original;
        }
        if (copies == null) {
            stamps = new IdentityHashMap<>(4);
            copies = new WorkArray.Copy[fork.loop.arrays.size()];
        }
        if (copies[slot] == null || copies[slot].end > from) {
            copies[slot] = array.copy(stamps);
        }
        copies[slot].end = to;
        return copies[slot].array;
    }

    /** A store that will throw is not noted. */
    void note(Object elements, int index) {
        if (elements != lastNoted) {
            lastStamps = stamps == null ? null : stamps.get(elements);
            lastNoted = elements;
        }
        if (lastStamps != null) {
            if (index >= 0 && index < lastStamps.length) {
                lastStamps[index] = from + 1;
            }
        } else if (fork.loop.notesStores && index >= 0 && index < Elements.length(elements)) {
            requireRoom(journal().add(elements, index));
        }
    }

    void note(Runnable restore) {
        requireRoom(journal().add(restore));
    }

    /** Whether the part in hand can stop waiting. */
    @Override
    public boolean holds() {
        boolean isDue = isGated ? fork.finished.get() >= fork.stretchStart(from) : fork.folds.isTurnOf(from);
        return isDue || fork.failures.position() < from;
    }

    private Journal journal() {
        if (journal == null) {
            journal = fork.openJournal();
        }
        return journal;
    }

    /** The fork fails first, as a handler in the body may swallow what is thrown. */
    private void requireRoom(boolean hasRoom) {
        if (!hasRoom) {
            Failures.Cancelled full = new Failures.Cancelled();
            Entrance.of(fork.body).retire();
            fork.fail(from, full);
            throw full;
        }
    }

    private void passGate() {
        if (fork.stretchStart(from) > 0) {
            isGated = true;
            fork.signal.await(this);
            isGated = false;
            if (fork.failures.position() < from) {
                throw new Failures.Cancelled();
            }
        }
    }

    private void makeRoom(int slot) {
        int size = batch.size(slot);
        boolean waits = reversal == null && size >= Folds.MAX_TERMS;
        if (waits || size > Folds.TERMS_IN_A_PART && fork.folds.isTurnOf(from)) {
            awaitTurn();
            fork.folds.fold(batch);
            largestPart = Math.max(1, Math.min(largestPart, to - from) / 2);
        } else {
            batch.grow(slot);
        }
    }

    private void handInTerms() {
        long fitting = (long) (to - from) * Folds.TERMS_IN_A_PART / Math.max(1, batch.size());
        largestPart = (int) Math.max(1, Math.min(fitting, Math.min(8L * largestPart, 1 << 20)));
        if (fork.folds.leave(batch, from, to, reversal == null)) {
            batch = null;
            return;
        }
        awaitTurn();
        fork.folds.fold(batch);
        fork.folds.passTurn(to);
        fork.signal.wake();
    }

    private void awaitTurn() {
        fork.signal.await(this);
        if (!fork.folds.isTurnOf(from)) {
            throw new Failures.Cancelled();
        }
    }
}
