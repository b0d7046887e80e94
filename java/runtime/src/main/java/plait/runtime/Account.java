package plait.runtime;

/**
 * The learner: decides between the original and the fast path, for one site and one class of sizes.
 *
 * <p>It keeps a credit of time. A fast run adds what it saved beside the original, or takes what it lost. The site forks
 * until the credit is overdrawn. Then it runs the original, which earns a small share of its own time, until there is enough
 * for another try. That share bounds what a site can ever lose. It shrinks with each failure, unless the fast path is
 * still getting faster as it is compiled. While a site forks, it times the original now and then.
 *
 * <p>It reads no clock. The fields are updated without locks: a lost update changes timing and nothing else.
 */
final class Account {
    /** The credit at which a site tries to fork. */
    private static final long STAKE_NANOS = 8_000_000;

    /** The most credit that the original earns at the first share. It pays for compiling the fast path. */
    private static final long FIRST_STAKE_NANOS = 25_000_000;

    /** What the first fast run may lose without counting: it links and loads code, which later runs need not. */
    private static final long LINKING_NANOS = 20_000_000;

    // For short runs. Long ones may keep, or owe, the time of two.
    private static final long MAX_CREDIT_NANOS = 50_000_000;
    private static final long MAX_DEBT_NANOS = 10_000_000;

    // The original earns one part in so many of its time.
    private static final int FIRST_SHARE = 4;
    private static final int LAST_SHARE = 128;

    // Runs this short seldom gain much, so they risk less.
    private static final long MARGINAL_NANOS = 100_000;
    private static final int MARGINAL_SHARE = 64;

    // The JIT compiles by counts, so short runs lose until there have been hundreds. Up to these limits, that is no failure.
    private static final int WARMING_RUNS = 600;
    private static final long WARMING_LOSS_NANOS = 200_000_000;
    private static final long WARMING_BELOW_NANOS = 3_000_000;

    /** A try shows progress if its time, beside the original's, is below this part of the best so far. */
    private static final double PROGRESS = 0.9;

    // Between two timings of the original, a site forks for so many times their length.
    private static final int FIRST_GAP = 8;
    private static final int LAST_GAP = 128;

    /** After this many tiny runs in a row, none is timed. */
    private static final int TINY_RUNS = 16;

    /** So many runs that begin while none ends are taken to leave by a throw. */
    private static final int LOST_RUNS = 4096;

    final Site site;
    final long least;
    final long largest;

    /** No run has ended yet. */
    boolean isNew = true;

    /** When the latest timed run began. */
    long timedAt;

    private final Width width = new Width();

    // Moving means for one run: of the original, and of the work that all threads did in a fast run.
    private double originalNanos;
    private double originalUnits;
    private double busyNanos;
    private double busyUnits;
    private double expected;

    /** The width at which the busy time was taken; zero after a pause. */
    private int busyThreads;

    /** The original's time is only inferred from the fast path. */
    private boolean isInferred = true;

    private boolean hasBeenFast;
    private boolean forks;
    private long credit;
    private int share = FIRST_SHARE;
    private double tryNanos;
    private double tryOriginalNanos;
    private double bestRatio = Double.MAX_VALUE;
    private int fastRuns;
    private double lostNanos;
    private int gap;
    private long sinceTiming;
    private long timingLeft;
    private int tinyRuns;
    private int begun;
    private int quietPeriod;

    Account(Site site, long least, long largest) {
        this.site = site;
        this.least = least;
        this.largest = largest;
    }

    /** The time that the original takes. */
    long expectedNanos() {
        return (long) expected;
    }

    boolean isQuiet() {
        return quietPeriod == Site.period;
    }

    /** Whether an arrival goes untimed. A run that is too short to fork is timed now and then, in case that changes. */
    boolean skips(long now) {
        if (!isNew && expected < Costs.MIN_NANOS && tinyRuns == 0 && now - timedAt < Costs.RETIME_NANOS) {
            return true;
        }
        if (++begun > LOST_RUNS) {
            begun = 0;
            quieten();
        }
        return false;
    }

    /** The threads for the next run, or {@link Run#ORIGINAL}. */
    int width() {
        return forks && timingLeft <= 0 && expected >= Costs.MIN_NANOS ? width.next() : Run.ORIGINAL;
    }

    /** Whether the next run of the original has something to teach. */
    boolean wantsTiming() {
        return isInferred || timingLeft > 0 || expected < Costs.MIN_NANOS;
    }

    /** Learns from a run of the original, or from a probe that stayed alone. */
    void addOriginal(long units, long nanos, boolean isProbe) {
        double weight = isInferred ? 1 : timingLeft > 0 || nanos >= Costs.LONG_NANOS ? 0.5 : 0.25;
        originalNanos += weight * (nanos - originalNanos);
        originalUnits += weight * (units - originalUnits);
        expect(nanos, forks && !isInferred ? 1.0 / 16 : weight);
        isInferred = isProbe;
        tinyRuns = nanos < Costs.TINY_NANOS ? Math.min(TINY_RUNS, tinyRuns + 1) : 0;
        if (expected >= Costs.MIN_NANOS) {
            earn(nanos);
        } else if (tinyRuns == TINY_RUNS && expected < Costs.TINY_NANOS) {
            quieten();
        } else {
            explain("runs the original: it is too short to share");
        }
    }

    /** Credits a run of the original. */
    void earn(long nanos) {
        timingLeft = Math.max(0, timingLeft - nanos);
        int parts = expected < MARGINAL_NANOS ? Math.max(share, MARGINAL_SHARE) : share;
        long most = parts == FIRST_SHARE ? FIRST_STAKE_NANOS : STAKE_NANOS;
        credit = Math.max(credit, Math.min(most, credit + nanos / parts));
        if (!forks && credit >= STAKE_NANOS) {
            startForking();
        } else if (!forks && !hasBeenFast && share == FIRST_SHARE) {
            explain("runs the original: it has not run for long enough to repay a try");
        }
    }

    /** Learns from a run that was to be fast, in which the original ran after all. */
    void addRefused(long units, long nanos) {
        explain("runs the original: its guard failed, or the fork was refused");
        if (originalUnits == 0) {
            addOriginal(units, nanos, true);
        } else {
            begun = 0;
            book(Math.min(nanos, originalNanos / originalUnits * units), nanos);
        }
    }

    /**
     * Learns from a fast run. The threads' busy time follows the data from run to run, but it also grows when they hinder
     * each other. So it is scaled down until its mean is the original's.
     */
    void addFast(long units, long nanos, long busy, int threads) {
        if (busy == 0) {
            isNew = false;
            book(0, nanos);
            return;
        }
        double work = busy > 0 ? busy : originalUnits > 0 ? originalNanos / originalUnits * units : nanos;
        double weight = threads == busyThreads ? 0.25 : 1;
        busyThreads = threads;
        busyNanos += weight * (work - busyNanos);
        busyUnits += weight * (units - busyUnits);
        if (isInferred) {
            originalNanos = busyNanos;
            originalUnits = busyUnits;
        }
        double original = work * Math.min(1, originalNanos / originalUnits * busyUnits / busyNanos);
        boolean isFirst = isNew;
        expect(original, isFirst ? 1 : 1.0 / 16);
        if (isFirst) {
            startForking();
        }
        width.add(units, nanos, threads, expectedNanos());
        book(hasBeenFast ? original : Math.max(original, Math.min(nanos, original + LINKING_NANOS)), nanos);
        hasBeenFast = true;
        fastRuns = Math.min(WARMING_RUNS, fastRuns + 1);
        if (forks && site.place != null) {
            Explanation.forked(this, threads, original / nanos);
        }
    }

    void explain(String reason) {
        if (site.place != null) {
            Explanation.print(this, reason, "");
        }
    }

    private void expect(double nanos, double weight) {
        expected += weight * (nanos - expected);
        isNew = false;
        begun = 0;
        site.latest = this;
    }

    private void quieten() {
        quietPeriod = Site.period;
        site.raiseFloor();
    }

    private void startForking() {
        forks = true;
        tryNanos = 0;
        tryOriginalNanos = 0;
        gap = FIRST_GAP;
        sinceTiming = 0;
        busyThreads = 0;
        width.start(expectedNanos());
    }

    private void book(double original, long nanos) {
        long twoRuns = 2 * expectedNanos();
        long most = Math.max(MAX_CREDIT_NANOS, twoRuns);
        tryNanos += nanos;
        tryOriginalNanos += original;
        credit += (long) (original - nanos * Costs.LEAST_GAIN);
        credit = Math.max(-Math.max(MAX_DEBT_NANOS, twoRuns), Math.min(most, credit));
        if (credit == most) {
            share = FIRST_SHARE;
        }
        if (credit < 0 && forks) {
            forks = false;
            double ratio = tryNanos / Math.max(1, tryOriginalNanos);
            lostNanos += tryNanos - tryOriginalNanos;
            boolean isWarming = hasBeenFast && fastRuns < WARMING_RUNS && lostNanos < WARMING_LOSS_NANOS && expected < WARMING_BELOW_NANOS;
            if (ratio >= PROGRESS * bestRatio && !isWarming) {
                share = Math.min(LAST_SHARE, (expected < Costs.LONG_NANOS ? 2 : 4) * share);
            }
            bestRatio = Math.min(bestRatio, ratio);
            width.narrow();
            explain("runs the original: the fast path lost time, and will be tried again");
        }
        long timing = Math.max(expectedNanos(), Math.min(2 * twoRuns, Costs.LONG_NANOS));
        sinceTiming += nanos;
        if (forks && sinceTiming >= gap * timing) {
            sinceTiming = 0;
            timingLeft = timing - timing / 8;
            gap = Math.min(LAST_GAP, 4 * gap);
        }
    }
}
