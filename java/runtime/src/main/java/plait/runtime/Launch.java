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
    private final Site site;
    private final boolean priced;

    /** The least work that pays for this fork, with its copies and its look at the stack. */
    private long minWork;

    Launch(Loop loop, Loop.Body body) {
        this.loop = loop;
        this.fork = new Fork(loop, body);
        this.site = Site.of(body);
        this.priced = loop.measured || loop.work >= 0;
        this.minWork = loop.mayInitialise ? Costs.MIN_WORK_WITH_STACK_LOOK : Costs.MIN_WORK;
    }

    boolean run() {
        try {
            return !site.isRetired() && start() && (fork.failures.any() ? recover() : commit());
        } finally {
            if (loop.snapshot != null) {
                loop.snapshot.discard();
            }
        }
    }

    /** Runs the iterations, or returns false having run none. */
    private boolean start() {
        if (Pool.reversed()) {
            if (!isSafe() || !save(false)) {
                return false;
            }
            new Reversal(fork).run();
            return true;
        }
        long work = loop.measured ? Timings.knownWork(loop.site, loop.count) : loop.work;
        boolean started = loop.measured && work == 0 ? sample() : forkAtOnce(work);
        if (!started && loop.measured && Pool.hasSeat()) {
            Timings.postpone(loop.site);
        }
        return started;
    }

    private boolean forkAtOnce(long work) {
        if (priced && !(Pool.hasSeat() && isWorthIt(work))) {
            return false;
        }
        if (priced && work < Costs.SURE_WORK && site.trial.isDue(size())) {
            return runAlone();
        }
        boolean settled = site.isOpen();
        long start = System.nanoTime();
        if (!isSafe() || !save(true)) {
            return false;
        }
        fork.invite(Pool.reserve(helpersFor(work)), work);
        fork.complete(loop.abandonsLaterParts());
        if (priced && !fork.failures.any()) {
            learn(System.nanoTime() - start, settled);
        }
        return true;
    }

    private boolean runAlone() {
        if (!save(false)) {
            return false;
        }
        long start = System.nanoTime();
        fork.complete(false);
        if (!fork.failures.any()) {
            site.trial.recordAlone(size(), System.nanoTime() - start);
        }
        return true;
    }

    /** What the time of this site's calls is in proportion to. */
    private long size() {
        return loop.measured ? fork.count : loop.work;
    }

    private boolean isWorthIt(long work) {
        if (fork.count < 2 || work < minWork || site.isBlocked() || !loop.measured && site.isFutile(work)) {
            return false;
        }
        return !site.trial.rests(size()) && priceCopies() && work >= minWork;
    }

    /** Runs ever larger parts on the caller, and invites helpers once the rest is seen to pay. */
    private boolean sample() {
        if (!priceCopies() || !save(false)) {
            return false;
        }
        long enough = Governor.isWarm() ? Costs.SAMPLE_NANOS : Costs.COLD_SAMPLE_NANOS;
        long start = System.nanoTime();
        long now = start;
        boolean safe = true;
        for (long size = 1; fork.remaining() > 0 && !fork.wasShared(); size *= 2) {
            int iterations = (int) Math.min(size, fork.remaining());
            long before = now;
            fork.runAlone(iterations);
            now = System.nanoTime();
            long rest = Costs.work((double) (now - before) / iterations * fork.remaining());
            if (safe && now - start >= enough && fork.remaining() > 1 && paysForRest(rest)) {
                safe = isSafe();
                fork.invite(safe ? Pool.reserve(helpersFor(rest)) : 0, rest);
            }
        }
        fork.caller.busyNanos = now - start;
        fork.complete(loop.abandonsLaterParts());
        if (!fork.failures.any()) {
            long nanos = fork.sequentialNanos();
            Timings.record(loop.site, fork.count, nanos, minWork);
            Governor.credit(Costs.work(nanos) >= minWork ? Costs.work(nanos) : 0);
        }
        return true;
    }

    /** While the program is cold, an estimate must repay the start alone: time is credited later. */
    private boolean paysForRest(long work) {
        return work >= minWork && (Governor.isWarm() || work >= Costs.START_WORK) && Governor.admits(work);
    }

    private int helpersFor(long work) {
        long useful = priced ? Math.max(1, 2 * (work / Costs.MIN_WORK) - 1) : Integer.MAX_VALUE;
        return (int) Math.min(fork.remaining() - 1, useful);
    }

    private void learn(long elapsed, boolean settled) {
        long sequential = fork.sequentialNanos();
        // A helper that wakes on the caller's core may do all the work, and the loop is no cheaper for that.
        long size = Math.max(sequential, fork.longestHelperNanos());
        if (loop.measured) {
            Timings.record(loop.site, fork.count, size, minWork);
        } else {
            site.record(loop.work, size);
        }
        // A site's first fork loads classes and may start threads, which says nothing of the cores.
        if (settled) {
            Governor.record(sequential - elapsed - Costs.FORK_NANOS);
            site.trial.recordShared(size(), elapsed);
        }
    }

    /** Whether helpers can run the body without waiting for something that the caller holds. */
    private boolean isSafe() {
        if (site.isLoaderLocked() || loop.mayInitialise && Initialisers.mayBeRunning()) {
            return false;
        }
        fork.clearOfInitialisers = loop.mayInitialise;
        return true;
    }

    private boolean priceCopies() {
        try {
            long bytes = workArrayBytes() + (loop.snapshot == null ? 0 : loop.snapshot.bytes());
            minWork += bytes / Costs.SAVED_BYTES_PER_UNIT;
            return true;
        } catch (OutOfMemoryError e) {
            return false;
        }
    }

    private boolean save(boolean share) {
        try {
            long copies = Pool.reversed() ? Reversal.PARTS : Pool.threads();
            return Snapshot.hasRoom(copies * workArrayBytes()) && (loop.snapshot == null || loop.snapshot.take(share));
        } catch (OutOfMemoryError e) {
            return false;
        }
    }

    private long workArrayBytes() {
        long bytes = 0;
        for (int slot = 0; loop.arrays != null && slot < loop.arrays.size(); slot++) {
            bytes += loop.arrays.get(slot) == null ? 0 : loop.arrays.get(slot).bytes();
        }
        return bytes;
    }

    private boolean commit() {
        for (int slot = 0; loop.arrays != null && slot < loop.arrays.size(); slot++) {
            if (loop.arrays.get(slot) != null) {
                loop.arrays.get(slot).commit(fork.count);
            }
        }
        return true;
    }

    /** After a failure: throws what the original would, or undoes the loop and returns false. */
    private boolean recover() {
        Throwable first = fork.failures.first();
        // A loop that was proved not to throw saved nothing, and a replay would repeat its writes.
        if (loop.relaxed || loop.snapshot == null && !loop.repeatable && first instanceof VirtualMachineError) {
            throw Failures.<RuntimeException>rethrow(first);
        }
        fork.undo();
        return false;
    }
}
