package plait.runtime;

import java.util.concurrent.CountDownLatch;

/** The cost model's decisions, fed with given times so that the machine's speed does not matter. */
final class Pricing {
    private Pricing() {}

    public static void main(String[] args) {
        if (args[0].equals("measured")) {
            aHeavyLoopForksOnItsFirstCall();
            return;
        }
        Check.that(!Loop.pays(1_000_000) && !Check.poolHasStarted(), "a short program starts no pool");
        Check.that(Loop.pays(Long.MAX_VALUE), "a huge loop forks at once");
        Check.that(Loop.pays(1_000_000) && !Loop.pays(1000), "once warm, the size decides");
        cheapSitesAreSampledRarely();
        aCopyThatOutweighsTheWorkIsRefused();
        Check.that(restingCalls(600) == 0, "a site that gains never rests");
        Check.that(restingCalls(1100) > 9_500, "a site that loses nearly always rests");
        Governor.record(-1_000_000_000);
        Check.that(!Loop.pays(1_000_000), "a loss pauses forks");
        Check.that(Loop.pays(Costs.SURE_WORK), "but not long ones");
    }

    private static void cheapSitesAreSampledRarely() {
        int samples = 0;
        for (int call = 0; call < 3_000_000; call++) {
            if (Loop.pays(-7, 6)) {
                samples++;
                Timings.record(-7, 6, 20, Costs.MIN_WORK);
            }
        }
        Check.that(samples > 1 && samples < 30, samples + " samples are few");
        Check.that(Loop.pays(-7, 1000), "a much larger count is sampled");
        Timings.record(-7, 6, 6_000_000, Costs.MIN_WORK);
        Check.that(Loop.pays(-7, 6) && Timings.knownWork(-7, 6) > 0, "a site that turns heavy forks");
    }

    /** Of 10,000 calls that take 1,000 ns alone. */
    private static int restingCalls(long sharedNanos) {
        Trial trial = new Trial();
        int resting = 0;
        for (int call = 0; call < 10_000; call++) {
            if (trial.rests(100)) {
                resting++;
            } else if (trial.isDue(100)) {
                trial.recordAlone(100, 1000);
            } else {
                trial.recordShared(100, sharedNanos);
            }
        }
        Check.that(!trial.rests(1000), "a much larger call still forks");
        return resting;
    }

    private static void aCopyThatOutweighsTheWorkIsRefused() {
        Loop loop = new Loop(200_000);
        loop.work(400_000);
        loop.save(new double[200_000], 0, 200_000);
        Check.that(!loop.run(part -> System.exit(1)), "the loop is refused");
    }

    private static void aHeavyLoopForksOnItsFirstCall() {
        Check.that(Loop.pays(3, 1000), "an unknown site is sampled");
        Thread caller = Thread.currentThread();
        CountDownLatch helped = new CountDownLatch(1);
        Loop loop = new Loop(1000);
        loop.measure(3);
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
