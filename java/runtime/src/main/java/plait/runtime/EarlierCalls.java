package plait.runtime;

/**
 * Serves code that has no {@link Run} of its own, and so never says how long the original took. Now and then its fast path
 * runs on the caller alone, and stands in for the original.
 */
final class EarlierCalls {
    private static final int RUNS_BETWEEN_TIMINGS = 16;

    /** Beside a loop with more iterations than this, a guard on open calls costs nothing. */
    private static final int SHORT_LOOP = 4096;

    private static int runs;

    private final int site;

    /** Negative where the cost is unknown. Otherwise the site goes by the class of its lambda. */
    private final long work;

    EarlierCalls(int site, long work) {
        this.site = site;
        this.work = work;
    }

    boolean run(Loop loop, Loop.Body body) {
        Run run = work < 0 ? Run.counted(site, loop.count) : Run.estimated(body.getClass().hashCode(), work);
        if (run == null || work >= 0 && !goesOn(run)) {
            return false;
        }
        loop.run = run;
        try {
            return new Launch(loop, body).run();
        } finally {
            run.drop();
        }
    }

    /** Whether to go on to the guard with this much work, at a site that has no name yet. */
    static boolean pays(long work) {
        if (work < Costs.MIN_WORK || Pool.threads() < 2) {
            return false;
        }
        Run.see((long) (work * Costs.NANOS_PER_UNIT));
        return Pool.reversed() || Run.seenNanos >= Costs.START_NANOS;
    }

    /** Whether to go on to the guard. The site arrives again after that. */
    static boolean pays(Run run) {
        return goesOn(run) && run.drop();
    }

    /** A short loop whose guard failed is taken to have cost nothing, so that it soon goes untimed. */
    static void refused(int site, long count) {
        if (count >= 0 && count < SHORT_LOOP) {
            Site.of(site).account(count).addOriginal(1, 0, false);
        }
    }

    /** Whether the fast path is to run, with helpers or to be timed. If not, the original is credited unseen. */
    private static boolean goesOn(Run run) {
        if (run == null || Run.isFast(run)) {
            return run != null;
        }
        if (run.account == null || run.account.wantsTiming() || ++runs % RUNS_BETWEEN_TIMINGS == 0) {
            return true;
        }
        run.drop();
        Run.see(run.expectedNanos);
        run.account.earn(run.expectedNanos);
        return false;
    }
}
