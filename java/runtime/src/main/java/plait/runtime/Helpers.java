package plait.runtime;

import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.ForkJoinWorkerThread;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * The threads behind {@link Pool}: daemons in a private fork/join pool.
 *
 * <p>A shift is one task of that pool. It serves invitations until none has come for a short
 * while, so forks that follow each other closely find a running thread. An invitation starts a new
 * shift only when fewer are on duty than seats are taken.
 */
final class Helpers {
    /** A thread of the pool. */
    static final class Worker extends ForkJoinWorkerThread {
        /** Whether the job in hand is known to have no class initialiser waiting for it. */
        boolean clearOfInitialisers;

        Worker(ForkJoinPool pool) {
            super(pool);
        }
    }

    /** Shared by all copies of this package in a JVM, so that they know each other's threads. */
    static final String THREAD_NAME = "plait-worker";

    /** Threads beyond the seats, which stand in for those that wait for a class initialiser. */
    private static final int SPARE_THREADS = 64;

    private static final ConcurrentLinkedQueue<Pool.Job> INVITATIONS = new ConcurrentLinkedQueue<>();
    private static final AtomicInteger ON_DUTY = new AtomicInteger();
    private static final ForkJoinPool POOL =
            new ForkJoinPool(Pool.threads() + SPARE_THREADS, new Factory(), null, true);

    private Helpers() {}

    static void invite(Pool.Job job, int seats, int seatsTaken) {
        if (POOL == null) {
            // Making the pool ran a transformed loop of the JDK.
            return;
        }
        for (int i = 0; i < seats; i++) {
            INVITATIONS.add(job);
        }
        int needed = Math.max(seats, seatsTaken);
        for (int i = 0; i < seats && ON_DUTY.get() < needed; i++) {
            POOL.execute(new Shift());
            ON_DUTY.incrementAndGet();
        }
    }

    /** Called by a helper before it may block for long, so that another can take its place. */
    static void stepOut() {
        ON_DUTY.decrementAndGet();
    }

    static void stepIn() {
        ON_DUTY.incrementAndGet();
    }

    private static final class Shift implements Runnable {
        @Override
        public void run() {
            while (true) {
                try {
                    serve();
                } finally {
                    stepOut();
                }
                // An invitation made just now may have counted on this shift.
                if (INVITATIONS.isEmpty()) {
                    return;
                }
                stepIn();
            }
        }

        private static void serve() {
            for (Pool.Job job = next(); job != null; job = next()) {
                ((Worker) Thread.currentThread()).clearOfInitialisers = false;
                job.help();
            }
        }

        private static Pool.Job next() {
            long start = System.nanoTime();
            Pool.Job job = INVITATIONS.poll();
            while (job == null
                    && System.nanoTime() - start < Costs.SPIN_NANOS
                    && ON_DUTY.get() < Pool.threads()
                    && !Governor.coresAreBusy()) {
                job = INVITATIONS.poll();
            }
            return job;
        }
    }

    private static final class Factory implements ForkJoinPool.ForkJoinWorkerThreadFactory {
        @Override
        public ForkJoinWorkerThread newThread(ForkJoinPool pool) {
            Worker worker = new Worker(pool);
            worker.setName(THREAD_NAME);
            worker.setDaemon(true);
            // The inherited loader would be kept alive for as long as the thread.
            worker.setContextClassLoader(Helpers.class.getClassLoader());
            return worker;
        }
    }
}
