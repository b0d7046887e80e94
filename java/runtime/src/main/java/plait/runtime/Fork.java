package plait.runtime;

import java.util.ArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReferenceArray;

/**
 * One run of a loop's body over all its iterations, shared between the caller and any helpers.
 *
 * <p>Threads claim parts from one counter, so parts start in program order, and every iteration
 * before a failed one belongs to a part that has started. Parts shrink as the end nears. The caller
 * waits only for threads that hold a part.
 */
final class Fork implements Runnable, Signal.Condition {
    /** A part is the remaining iterations, divided by this and by the number of threads. */
    private static final int PARTS_PER_THREAD = 3;

    final Loop loop;
    final Loop.Body body;
    final int count;
    final Slots results;

    /** Null when the loop has no floating-point fold. */
    final Folds folds;

    final Failures failures = new Failures();
    final Signal signal = new Signal();
    final Memory memory = new Memory();
    final Lane caller;

    /** Whether the caller's stack was looked at and holds no class initialiser. */
    boolean clearOfInitialisers;

    int smallestPart = 1;

    /** How many iterations have ended. Counted only where one must run alone. */
    final AtomicInteger finished = new AtomicInteger();

    /** One past the latest iteration that may have started. */
    private final AtomicInteger reached = new AtomicInteger();

    /** In the order of their first entries. */
    private final ArrayList<Journal> journals = new ArrayList<>(0);

    private final AtomicInteger next = new AtomicInteger();
    private final AtomicInteger arrivals = new AtomicInteger();
    private Offer offer;
    private AtomicReferenceArray<Lane> helpers;
    private int seats;
    private boolean abandonsLaterParts;

    Fork(Loop loop, Loop.Body body) {
        this.loop = loop;
        this.body = body;
        this.count = (int) loop.count;
        this.results = loop.slots;
        this.folds = loop.folds;
        this.caller = new Lane(this);
    }

    /** Iterations that no thread has claimed. */
    int remaining() {
        return count - next.get();
    }

    /** Runs the next iterations on the caller, before any helper is invited. */
    void runAlone(int iterations) {
        int from = next.getAndAdd(iterations);
        caller.run(from, from + iterations);
    }

    /** Asks once for helpers, for remaining iterations that take one thread this long; zero if that is unknown. */
    void invite(int wanted, long nanos) {
        int most = Math.min(wanted, remaining() - 1);
        if (most <= 0) {
            return;
        }
        helpers = new AtomicReferenceArray<>(most);
        seats = most;
        smallestPart = nanos <= 0 ? 1 : (int) Math.max(1, remaining() * Math.min(nanos, Costs.PART_NANOS) / nanos);
        offer = new Offer(this);
        seats = offer.ask(most);
    }

    /**
     * Works until no part is left, and waits for the helpers. With {@code abandon}, it does not wait
     * for parts after one that failed.
     */
    void complete(boolean abandon) {
        abandonsLaterParts = abandon;
        try {
            work(caller);
        } finally {
            next.set(count);
            if (offer != null) {
                awaitHelpers();
            }
        }
        if (failures.any()) {
            return;
        }
        results.merge(caller.slots);
        for (int i = 0; i < seats; i++) {
            Lane lane = helpers.get(i);
            if (lane != null) {
                results.merge(lane.slots);
            }
        }
    }

    /** One past the last iteration that may run beside this one. */
    int stretchEnd(int iteration) {
        return iteration > loop.alone ? count : Math.max(loop.alone, iteration + 1);
    }

    /** How many iterations must have ended before this one starts. */
    int stretchStart(int iteration) {
        return iteration < loop.alone ? 0 : Math.min(iteration, loop.alone + 1);
    }

    void reach(int end) {
        for (int known = reached.get(); known < end && !reached.compareAndSet(known, end); ) {
            known = reached.get();
        }
    }

    synchronized Journal openJournal() {
        Journal journal = new Journal(memory);
        journals.add(journal);
        return journal;
    }

    synchronized void keep(Loop.Kept values) {
        int at = loop.kept.size();
        while (at > 0 && loop.kept.get(at - 1).from > values.from) {
            at--;
        }
        loop.kept.add(at, values);
    }

    /** Takes back what the iterations wrote, once they have all stopped. */
    synchronized void undo() {
        for (int i = journals.size() - 1; i >= 0; i--) {
            journals.get(i).undo();
        }
        if (loop.snapshot != null) {
            loop.snapshot.restore(reached.get());
        }
    }

    void fail(int at, Throwable thrown) {
        next.set(count);
        failures.add(at, thrown);
        signal.wake();
    }

    boolean wasShared() {
        return seats > 0;
    }

    /** The time that all threads spent in iterations. */
    long busyNanos() {
        long nanos = caller.busyNanos;
        for (int i = 0; i < seats; i++) {
            Lane lane = helpers.get(i);
            nanos += lane == null ? 0 : lane.busyNanos;
        }
        return Math.max(1, nanos);
    }

    /** A helper's job. */
    @Override
    public void run() {
        if (remaining() == 0) {
            return;
        }
        Lane lane;
        try {
            if (!Entrance.of(body).enter(new Probe())) {
                return;
            }
            lane = new Lane(this);
        } catch (Throwable e) {
            // Whatever stopped this thread before it claimed work, the caller meets it or does without.
            return;
        }
        ((Helper) Thread.currentThread()).clearOfInitialisers = clearOfInitialisers;
        helpers.set(arrivals.getAndIncrement(), lane);
        work(lane);
    }

    /** Whether the caller has nobody left to wait for. */
    @Override
    public boolean holds() {
        int needed = abandonsLaterParts && failures.any() ? failures.position() : count;
        for (int i = 0; i < seats; i++) {
            Lane lane = helpers.get(i);
            if (lane != null && lane.holding <= needed && lane.holding != Lane.NOTHING) {
                return false;
            }
        }
        return true;
    }

    private void awaitHelpers() {
        offer.withdraw();
        signal.await(this);
        if (!abandonsLaterParts || !failures.any()) {
            offer.close();
        }
    }

    private void work(Lane lane) {
        long start = System.nanoTime();
        long before = lane.busyNanos;
        try {
            for (int from = next.get(); from < count; from = next.get()) {
                int to = from + partSize(lane, stretchEnd(from) - from);
                // Announced before it is claimed, so that the caller cannot miss a claimed part.
                lane.holding = from;
                if (next.compareAndSet(from, to)) {
                    lane.run(from, to);
                    if (failures.any()) {
                        break;
                    }
                }
            }
            lane.busyNanos = before + System.nanoTime() - start;
        } finally {
            lane.holding = Lane.NOTHING;
            signal.wake();
        }
    }

    private int partSize(Lane lane, int remaining) {
        if (seats == 0) {
            return remaining;
        }
        int share = Math.max(smallestPart, remaining / (PARTS_PER_THREAD * (seats + 1)));
        return Math.min(remaining, Math.min(share, lane.largestPart()));
    }

    /** Runs the body on no iterations, which blocks while its class is being initialised. */
    private final class Probe implements Runnable {
        /** Spares the class file that javac would add for a private constructor. */
        Probe() {}

        @Override
        public void run() {
            try {
                body.run(new Loop.Part(new Lane(Fork.this)));
            } catch (Throwable thrown) {
                throw Failures.<RuntimeException>rethrow(thrown);
            }
        }
    }
}
