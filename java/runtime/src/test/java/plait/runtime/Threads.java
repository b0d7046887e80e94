package plait.runtime;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;

/** Forks live with the program's own threads, interrupts and class initialisers. */
final class Threads {
    private Threads() {}

    public static void main(String[] args) throws InterruptedException {
        Check.helperJoins();
        Check.equal(300L, Static.TOTAL, "a loop in a static initialiser");
        Check.equal(100L, Singleton.ONE.total, "a loop in a singleton's constructor");
        Check.that(!Cautious.FORKED, "a loop that may need other classes is refused under an initialiser");
        Check.that(!Cautious.FORKED_DEEP, "also when the initialiser is beyond the stack trace");
        Check.that(forksWithCaution(0), "it forks once the initialiser is done");
        aHelperDoesNotAssumeItsCallerIsClear();
        theInterruptFlagSurvives();
        manyThreadsForkAndNest();
        aReadOnlyFailureLeavesLaterPartsBehind();
        Check.eventually(() -> Cores.free(System.nanoTime()) == Pool.threads() - 1, "all seats are free at the end");
        Cores.reserve(Integer.MAX_VALUE);
        Check.that(!Run.isFast(Run.estimated(1, Long.MAX_VALUE)), "a loop is refused when no seat is free");
        Check.that(new Loop(9).run(part -> { }), "but with no price it runs on the caller");
    }

    private static final class Static {
        static final long TOTAL = total() + total() + total();

        static {
            // The helper that waits for this class is not the pool's last.
            Check.helperJoins();
        }

        static long total() {
            Loop loop = new Loop(100);
            loop.reduce(0, '+', 0);
            Check.that(loop.run(part -> {
                Thread.sleep(5);
                part.reduce(0, part.to() - part.from());
            }), "the loop forks");
            return loop.integer(0);
        }
    }

    /** The lambda is an instance method, so a helper could enter it and block only at {@code one}. */
    private static final class Singleton {
        static final Singleton ONE = new Singleton();

        final long total;
        private int pause = 1;

        Singleton() {
            Loop loop = new Loop(100);
            loop.reduce(0, '+', 0);
            Check.that(loop.run(part -> {
                for (int i = part.from(); i < part.to(); i++) {
                    Thread.sleep(pause);
                    part.reduce(0, one());
                }
            }), "the loop forks");
            total = loop.integer(0);
        }

        static int one() {
            return 1;
        }
    }

    private static final class Cautious {
        static final boolean FORKED = forksWithCaution(0);
        static final boolean FORKED_DEEP = forksWithCaution(1500);
    }

    private static boolean forksWithCaution(int depth) {
        if (depth > 0) {
            return forksWithCaution(depth - 1);
        }
        Loop loop = new Loop(2);
        loop.mayInitialise();
        return loop.run(part -> {});
    }

    private static void aHelperDoesNotAssumeItsCallerIsClear() {
        for (boolean looked : new boolean[] {false, true}) {
            CountDownLatch both = new CountDownLatch(2);
            AtomicInteger doubts = new AtomicInteger();
            Loop loop = new Loop(2);
            if (looked) {
                loop.mayInitialise();
            }
            Check.that(loop.run(part -> {
                for (int i = part.from(); i < part.to(); i++) {
                    both.countDown();
                    Check.await(both);
                    doubts.addAndGet(Initialisers.mayBeRunning() ? 1 : 0);
                }
            }), "the loop forks");
            Check.equal(looked ? 0 : 1, doubts.get(), "threads in doubt");
        }
    }

    private static void theInterruptFlagSurvives() {
        Thread caller = Thread.currentThread();
        AtomicInteger started = new AtomicInteger();
        AtomicInteger finished = new AtomicInteger();
        caller.interrupt();
        Check.that(new Loop(2).run(part -> {
            for (int i = part.from(); i < part.to(); i++) {
                for (started.incrementAndGet(); started.get() < 2; ) {
                    Thread.yield();
                }
                if (Thread.currentThread() != caller) {
                    Thread.sleep(50);
                }
                finished.incrementAndGet();
            }
        }), "the loop forks");
        Check.equal(2, finished.get(), "iterations that the caller waited for");
        Check.that(Thread.interrupted(), "the flag is still set");
    }

    private static long leaves(int depth) {
        if (depth == 0) {
            return 1;
        }
        Loop loop = new Loop(5);
        loop.reduce(0, '+', 0);
        boolean forked = loop.run(part -> {
            for (int i = part.from(); i < part.to(); i++) {
                part.reduce(0, leaves(depth - 1));
            }
        });
        return forked ? loop.integer(0) : IntStream.range(0, 5).mapToLong(i -> leaves(depth - 1)).sum();
    }

    private static void manyThreadsForkAndNest() {
        CompletableFuture<?>[] callers = new CompletableFuture<?>[6];
        for (int i = 0; i < callers.length; i++) {
            callers[i] = CompletableFuture.runAsync(() -> {
                for (int round = 0; round < 200; round++) {
                    Check.equal(625L, leaves(4), "leaves");
                }
            }, task -> new Thread(task).start());
        }
        CompletableFuture.allOf(callers).join();
    }

    private static void aReadOnlyFailureLeavesLaterPartsBehind() throws InterruptedException {
        Thread caller = Thread.currentThread();
        AtomicInteger firstOfCaller = new AtomicInteger(-1);
        CountDownLatch laterStarted = new CountDownLatch(1);
        CountDownLatch returned = new CountDownLatch(1);
        CountDownLatch laterEnded = new CountDownLatch(1);
        Loop loop = new Loop(1_000_000);
        loop.readsOnly();
        Check.that(!loop.run(part -> {
            if (Thread.currentThread() == caller) {
                firstOfCaller.set(part.from());
                Check.await(laterStarted);
                throw new IllegalStateException();
            }
            while (firstOfCaller.get() < 0) {
                Thread.sleep(1);
            }
            if (part.from() > firstOfCaller.get()) {
                laterStarted.countDown();
                Check.await(returned);
                laterEnded.countDown();
            }
        }), "a throw gives false");
        returned.countDown();
        Check.await(laterEnded);
    }
}
