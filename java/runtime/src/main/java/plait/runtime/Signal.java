package plait.runtime;

/**
 * Lets the threads of one fork wait for each other: a short spin, then sleep on a private monitor.
 *
 * <p>Waiting keeps the thread's interrupt flag and does not act on it. It does not park, which
 * would use up a permit meant for the program. A sleeping thread lends its seat to nested forks.
 */
final class Signal {
    /** A condition over volatile state. Whoever makes it true calls {@link Signal#wake}. */
    interface Condition {
        boolean holds();
    }

    private volatile int sleepers;

    void await(Condition condition) {
        if (condition.holds()) {
            return;
        }
        long start = System.nanoTime();
        while (System.nanoTime() - start < Costs.SPIN_NANOS && !Governor.coresAreBusy()) {
            if (condition.holds()) {
                return;
            }
        }
        Pool.lend();
        try {
            sleep(condition);
        } finally {
            Pool.reclaim();
        }
    }

    void wake() {
        if (sleepers > 0) {
            synchronized (this) {
                notifyAll();
            }
        }
    }

    private synchronized void sleep(Condition condition) {
        boolean interrupted = false;
        sleepers++;
        while (!condition.holds()) {
            try {
                wait();
            } catch (InterruptedException e) {
                interrupted = true;
            }
        }
        sleepers--;
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
    }
}
