package plait.runtime;

/**
 * Takes a {@link Loop} from the decision to fork to its outcome.
 *
 * <p>Until the first iteration starts it may refuse. After that it either runs every iteration,
 * with helpers or without, or undoes them all.
 */
final class Launch {
    private final Loop loop;
    private final Fork fork;
    private final Entrance entrance;

    /** Null with the cost model off. */
    private final Run run;

    Launch(Loop loop, Loop.Body body) {
        this.loop = loop;
        this.fork = new Fork(loop, body);
        this.entrance = Entrance.of(body);
        this.run = loop.run;
    }

    boolean run() {
        try {
            if (entrance.isRetired() || !start()) {
                return false;
            }
            if (fork.failures.any()) {
                refuse("runs the original: an iteration threw, or ran out of memory");
                end(0);
                return recover();
            }
            commit();
            end(fork.busyNanos());
            return true;
        } finally {
            fork.memory.release();
            if (loop.snapshot != null) {
                loop.snapshot.discard();
            }
        }
    }

    /** Runs the iterations, or returns false having run none. */
    private boolean start() {
        if (Pool.reversed()) {
            if (!isSafe() || !save(0)) {
                return false;
            }
            new Reversal(fork).run();
            return true;
        }
        if (run == null || run.isUnpriced()) {
            return share(Pool.threads() - 1, 0);
        }
        if (run.isProbe()) {
            return sample();
        }
        long nanos = run.expectedNanos;
        return !Run.isFast(run) ? share(0, 0) : isWorthIt(nanos) && !entrance.isBlocked() && share(run.helpers(0), nanos);
    }

    private boolean share(int helpers, long nanos) {
        if (helpers > 0 && !isSafe() || !save(helpers)) {
            return false;
        }
        fork.invite(helpers, nanos);
        fork.complete(loop.abandonsLaterParts());
        return true;
    }

    /** Runs ever larger parts on the caller, and invites helpers once the rest is seen to pay. */
    private boolean sample() {
        if (!save(0)) {
            return false;
        }
        long enough = Run.seenNanos >= Costs.START_NANOS ? Costs.SAMPLE_NANOS : Costs.COLD_SAMPLE_NANOS;
        long start = System.nanoTime();
        long now = start;
        boolean safe = true;
        for (long size = 1; fork.remaining() > 0 && !fork.wasShared(); size *= 2) {
            int iterations = (int) Math.min(size, fork.remaining());
            long before = now;
            fork.runAlone(iterations);
            now = System.nanoTime();
            long rest = (long) Math.min(Costs.LONGEST_NANOS, (double) (now - before) / iterations * fork.remaining());
            if (safe && now - start >= enough && fork.remaining() > 1 && rest >= leastNanos() && run.helpers(rest) > 0) {
                safe = isSafe();
                fork.invite(safe ? run.helpers(rest) : 0, rest);
            }
        }
        fork.caller.busyNanos = now - start;
        fork.complete(loop.abandonsLaterParts());
        return true;
    }

    private void end(long busyNanos) {
        if (Run.isFast(run)) {
            run.endFast(run.size, busyNanos);
        } else {
            Run.end(run);
        }
    }

    private long leastNanos() {
        return loop.mayInitialise ? Costs.MIN_NANOS_WITH_STACK_LOOK : Costs.MIN_NANOS;
    }

    /** Spares the learner a try that cannot win. */
    private boolean isWorthIt(long nanos) {
        try {
            long bytes = workArrayBytes() + (loop.snapshot == null ? 0 : loop.snapshot.bytes());
            return fork.count > 1 && nanos >= leastNanos() + bytes * Costs.NANOS_PER_SAVED_BYTE
                    || refuse("runs the original: it is too short for what a fork would copy or check");
        } catch (OutOfMemoryError e) {
            return false;
        }
    }

    /** Whether helpers can run the body without waiting for something that the caller holds. */
    private boolean isSafe() {
        if (loop.mayInitialise ? Initialisers.mayBlockHelpers(fork.body) : Initialisers.holdsLoaderOf(fork.body)) {
            return refuse("has no helpers: the caller is in a class initialiser or a class loader");
        }
        fork.clearOfInitialisers = loop.mayInitialise;
        return true;
    }

    private boolean save(int helpers) {
        try {
            long copies = Pool.reversed() ? Reversal.PARTS : run != null && run.isProbe() ? Pool.threads() : helpers + 1;
            if (fork.memory.take(copies * workArrayBytes())
                    && (loop.snapshot == null || loop.snapshot.take(fork.memory, helpers))) {
                return true;
            }
        } catch (OutOfMemoryError e) {
            // As if there had been no room.
        }
        return refuse("runs the original: its copies would take too much memory");
    }

    private boolean refuse(String reason) {
        if (run != null) {
            run.explain(reason);
        }
        return false;
    }

    private long workArrayBytes() {
        long bytes = 0;
        for (int slot = 0; loop.arrays != null && slot < loop.arrays.size(); slot++) {
            bytes += loop.arrays.get(slot) == null ? 0 : loop.arrays.get(slot).bytes();
        }
        return bytes;
    }

    private void commit() {
        for (int slot = 0; loop.arrays != null && slot < loop.arrays.size(); slot++) {
            if (loop.arrays.get(slot) != null) {
                loop.arrays.get(slot).commit(fork.count);
            }
        }
    }

    /** After a failure: throws what the original would, or undoes the loop and returns false. */
    private boolean recover() {
        Throwable first = fork.failures.first();
        // A loop that was proved not to throw saved nothing, and a replay would repeat its writes.
        boolean isOfJvm = first instanceof VirtualMachineError || first instanceof LinkageError;
        if (loop.relaxed || isOfJvm && loop.snapshot == null && !loop.repeatable) {
            throw Failures.<RuntimeException>rethrow(first);
        }
        if (first instanceof OutOfMemoryError) {
            entrance.retire();
        }
        fork.undo();
        return false;
    }
}
