package plait.runtime;

import java.util.ArrayList;
import java.util.concurrent.locks.LockSupport;

/**
 * Lets the threads of one fork wait for each other: a short spin unless the cores are taken, then sleep.
 *
 * <p>Waiting never touches the thread's interrupt flag. It parks, and may so use up a permit meant for the program, so it
 * leaves one behind: {@code park} is allowed to return for no reason. A sleeping thread lends its core to nested forks.
 */
final class Signal {
    /** A condition over volatile state. Whoever makes it true calls {@link Signal#wake}. */
    interface Condition {
        boolean holds();
    }

    /** The thread that is waited for may need this one's core. */
    private static final long YIELD_AFTER_NANOS = 10_000;

    private final ArrayList<Thread> sleepers = new ArrayList<>(0);
    private volatile boolean hasSleepers;

    void await(Condition condition) {
        if (condition.holds()) {
            return;
        }
        long start = System.nanoTime();
        boolean spins = Cores.maySpin(0);
        for (long spun = 0; spins && spun < Costs.SPIN_NANOS; spun = System.nanoTime() - start) {
            if (condition.holds()) {
                return;
            }
            if (spun > YIELD_AFTER_NANOS) {
                Thread.yield();
            }
        }
        Cores.lend();
        try {
            // On an interrupted thread, park returns at once.
            for (int round = 0; !enlist(condition); round++) {
                if (round > 0) {
                    Thread.yield();
                }
                LockSupport.park(this);
            }
        } finally {
            Cores.reclaim();
            strikeOff();
            LockSupport.unpark(Thread.currentThread());
        }
    }

    void wake() {
        if (hasSleepers) {
            synchronized (this) {
                hasSleepers = false;
                while (!sleepers.isEmpty()) {
                    LockSupport.unpark(sleepers.remove(sleepers.size() - 1));
                }
            }
        }
    }

    private boolean enlist(Condition condition) {
        synchronized (this) {
            strikeOff();
            sleepers.add(Thread.currentThread());
            hasSleepers = true;
        }
        return condition.holds();
    }

    /** Compares by identity, as a subclass of {@code Thread} may override {@code equals}. */
    private synchronized void strikeOff() {
        for (int i = sleepers.size() - 1; i >= 0; i--) {
            if (sleepers.get(i) == Thread.currentThread()) {
                sleepers.remove(i);
            }
        }
    }
}
