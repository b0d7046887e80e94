package plait.runtime;

import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;

/**
 * A daemon thread that serves {@link Offer}s, and ends when none has come for a while.
 *
 * <p>A helper is at work, looks for work, or sleeps. An offer wakes one helper unless one is looking, and a helper that
 * takes a seat wakes up to two more while seats are open. So a caller pays for one wake-up at any width.
 */
final class Helper extends Thread {
    /** Shared by all copies of this package in a JVM, so that they know each other's threads. */
    static final String NAME = "plait-worker";

    /** Threads beyond the cores, which stand in for those that wait. */
    private static final int SPARE_THREADS = 64;

    private static final ConcurrentLinkedDeque<Offer> OFFERS = new ConcurrentLinkedDeque<>();

    /** The latest first, so that those who are not needed end. */
    private static final ConcurrentLinkedDeque<Helper> ASLEEP = new ConcurrentLinkedDeque<>();

    /** Helpers that look for an offer, or are about to. */
    private static final AtomicInteger LOOKING = new AtomicInteger();

    private static final AtomicInteger ALIVE = new AtomicInteger();

    /** Whether the job in hand is known to have no class initialiser waiting for it. False when a job starts. */
    boolean clearOfInitialisers;

    private volatile boolean isCalled;

    Helper(ThreadGroup group, long stackBytes) {
        super(group, null, NAME, stackBytes);
    }

    static void post(Offer offer) {
        OFFERS.add(offer);
        call(1);
    }

    /** Drops an offer that has no open seat, unless it has just asked again. */
    static void remove(Offer offer) {
        if (OFFERS.remove(offer) && offer.isOpen()) {
            post(offer);
        }
    }

    /** Follows a start that failed. */
    static void cancelStart() {
        ALIVE.decrementAndGet();
        LOOKING.decrementAndGet();
    }

    /** Wakes or starts one helper, unless this many are looking. */
    private static void call(int enough) {
        if (LOOKING.get() >= enough) {
            return;
        }
        LOOKING.incrementAndGet();
        Helper sleeper = ASLEEP.poll();
        if (sleeper != null) {
            sleeper.isCalled = true;
            LockSupport.unpark(sleeper);
        } else if (ALIVE.incrementAndGet() > Pool.threads() + SPARE_THREADS) {
            cancelStart();
        } else {
            Starter.start();
        }
    }

    @Override
    public void run() {
        try {
            do {
                while (serve()) {
                    LOOKING.incrementAndGet();
                }
            } while (rest());
        } catch (VirtualMachineError e) {
            // The program must not hear of it. The next offer starts another helper.
        } finally {
            ALIVE.decrementAndGet();
        }
    }

    /** Runs one job, if one comes soon. Either way, this helper no longer counts as looking. */
    private boolean serve() {
        Offer offer;
        try {
            offer = look();
        } finally {
            LOOKING.decrementAndGet();
        }
        if (offer == null) {
            return false;
        }
        clearOfInitialisers = false;
        try {
            if (!offer.isOpen()) {
                remove(offer);
            }
            for (int more = 1; more <= 2 && !OFFERS.isEmpty(); more++) {
                call(more);
            }
            offer.job.run();
        } catch (Throwable dropped) {
            // A job tells its caller of failures itself.
        } finally {
            offer.release(1);
        }
        return true;
    }

    /** It yields as it spins, in case the cores are taken by threads that it cannot count. */
    private static Offer look() {
        for (long start = System.nanoTime(); ; Thread.yield()) {
            for (Offer offer = OFFERS.peek(); offer != null; offer = OFFERS.peek()) {
                if (offer.claim()) {
                    return offer;
                }
                remove(offer);
            }
            boolean isDone = System.nanoTime() - start > Costs.SPIN_NANOS || !Cores.maySpin(1);
            if (isDone && OFFERS.isEmpty()) {
                return null;
            }
        }
    }

    /** Returns true, and counts as looking again, once there may be an offer; or false if it is time to end. */
    private boolean rest() {
        isCalled = false;
        ASLEEP.push(this);
        // An offer made just now may have counted on this helper.
        if (!OFFERS.isEmpty() && ASLEEP.remove(this)) {
            LOOKING.incrementAndGet();
            return true;
        }
        for (long start = System.nanoTime(); !isCalled; Thread.interrupted()) {
            long left = Costs.IDLE_NANOS - (System.nanoTime() - start);
            if (left <= 0 && ASLEEP.remove(this)) {
                return false;
            }
            LockSupport.parkNanos(Math.max(left, Costs.SPIN_NANOS));
        }
        return true;
    }
}
