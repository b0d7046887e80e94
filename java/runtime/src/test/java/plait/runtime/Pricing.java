package plait.runtime;

import java.util.concurrent.CountDownLatch;

/** What an arrival at a site is told. Times are given, so that the machine's speed does not matter. */
final class Pricing {
    private Pricing() {}

    public static void main(String[] args) throws InterruptedException {
        if (args[0].equals("measured")) {
            aHeavyLoopForksOnItsFirstCall();
            return;
        }
        Check.that(!isFast(Run.estimated(1, 1_000_000)) && !Check.poolHasStarted(), "a short program starts no pool");
        Check.that(isFast(Run.estimated(1, Long.MAX_VALUE)), "a huge loop forks at once");
        Run.see(Costs.START_NANOS);
        Check.that(isFast(Run.estimated(2, 100_000_000)), "once warm, so does a long one");
        Check.that(!isFast(Run.estimated(2, 1_000_000)), "a short one is timed first");
        tinyRunsGoUntimed();
        aCopyThatOutweighsTheWorkIsRefused();
        aBusyCallerTakesACore();
    }

    private static boolean isFast(Run run) {
        return run != null && run.drop() && Run.isFast(run);
    }

    private static void tinyRunsGoUntimed() {
        int timed = 0;
        for (int call = 0; call < 100_000; call++) {
            Run run = Run.counted(-7, 6);
            if (run != null && run.drop()) {
                timed++;
                run.account.addOriginal(6, 20, false);
            }
        }
        Check.that(timed > 1 && timed < 100, timed + " timings are few");
        Check.equal(7L, Run.FLOORS[-7 & Run.SLOT_MASK], "the floor");
        Run larger = Run.counted(-7, 1000);
        Check.that(larger != null && larger.drop(), "a larger count is timed");
        Check.that(isFast(Run.counted(-7, 1_000_000)), "a far larger count is probed");
        Check.that(isFast(Run.sized(-7 + Run.SLOT_MASK + 1, 50)), "another site in the slot learns by itself");
    }

    private static void aCopyThatOutweighsTheWorkIsRefused() {
        Run run = new Run(Site.of(9).account(400_000), 400_000, 2, System.nanoTime());
        run.expectedNanos = 100_000;
        Loop loop = new Loop(200_000, run);
        loop.save(new double[200_000], 0, 200_000);
        Check.that(!loop.run(part -> System.exit(1)), "the loop is refused");
    }

    /** Two threads may share a place, so several are tried. */
    private static void aBusyCallerTakesACore() throws InterruptedException {
        Run[] runs = new Run[8];
        for (int i = 0; i < runs.length; i++) {
            int own = i;
            Thread caller = new Thread(() -> runs[own] = Run.estimated(3, Long.MAX_VALUE));
            caller.start();
            caller.join();
        }
        Check.that(!isFast(Run.estimated(3, Long.MAX_VALUE)), "no core is left beside other callers");
        for (int i = runs.length - 1; i >= 0; i--) {
            runs[i].drop();
        }
        Check.that(isFast(Run.estimated(3, Long.MAX_VALUE)), "a core is free once they have left");
    }

    private static void aHeavyLoopForksOnItsFirstCall() {
        Run run = Run.counted(3, 1000);
        Check.that(Run.isFast(run), "an unknown site is probed");
        Thread caller = Thread.currentThread();
        CountDownLatch helped = new CountDownLatch(1);
        Loop loop = new Loop(1000, run);
        loop.reduce(0, '+', 0);
        Check.that(loop.run(part -> {
            for (int i = part.from(); i < part.to(); i++) {
                part.reduce(0, i);
                if (Thread.currentThread() != caller) {
                    helped.countDown();
                } else if (i == 0) {
                    Thread.sleep(10);
                } else {
                    Check.await(helped);
                }
            }
        }), "the loop forks");
        Check.equal(499_500L, loop.integer(0), "the sum");
    }
}
