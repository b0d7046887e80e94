package plait.runtime;

import java.util.Random;

/** The learner, on simulated machines of 64 threads. No clock is read. */
final class Learning {
    /** The time of a fast run, as a part of the original's. */
    private interface Machine {
        double time(int threads, long now);
    }

    private static final long SECOND = 1_000_000_000;

    private static int sites;

    private Learning() {}

    public static void main(String[] args) {
        for (long nanos : new long[] {100_000, 2_000_000, 40_000_000}) {
            for (double noise : new double[] {0, 0.3}) {
                atLeast(0.97, gain(nanos, noise, (threads, now) -> 1.3), "forks that lose a little");
                atLeast(0.97, gain(nanos, noise, (threads, now) -> 4), "forks that lose much");
                atLeast(0.98, gain(nanos, noise, (threads, now) -> 1), "forks that gain nothing");
                atLeast(1.8, gain(nanos, noise, (threads, now) -> 0.52), "forks that gain");
                atLeast(1.6, gain(nanos, noise, (threads, now) -> 0.42 + 0.05 * threads), "two cores that are told as 64");
                atLeast(1.2, gain(nanos, noise, (threads, now) -> now < 20 * SECOND ? 2 : 0.5), "cores that come free");
                atLeast(1.15, gain(nanos, noise, (threads, now) -> now < 10 * SECOND ? 0.5 : 2), "cores that get busy");
            }
        }
        atLeast(25, gain(2_000_000, 0.1, (threads, now) -> 0.005 + 1.0 / threads), "64 real cores");
        atLeast(1.8, gain(200_000, 0.1, (threads, now) -> now < SECOND / 10 ? 5 : 0.52), "code that is compiled late");
        atLeast(1.7, gain(50_000, 0.1, (threads, now) -> 0.55), "very short runs that gain");
        aFailingGuardIsSoonLeftOut();
    }

    private static void atLeast(double least, double gain, String what) {
        Check.that(gain >= least, what + ": " + gain + " times as fast");
    }

    /** Over a minute of the original's time. Threads are busy all the time, whether or not that helps. */
    private static double gain(long nanos, double noise, Machine machine) {
        Account account = Site.of(++sites).account(1000);
        Random random = new Random(sites);
        long now = 0;
        long original = 0;
        while (original < 60 * SECOND) {
            long own = (long) (nanos * (1 + noise * (2 * random.nextDouble() - 1)));
            int threads = account.width();
            long taken = threads == Run.ORIGINAL ? own : (long) (own * machine.time(threads, now));
            if (threads == Run.ORIGINAL) {
                account.addOriginal(1000, taken, false);
            } else {
                account.addFast(1000, taken, taken * threads, threads);
            }
            now += taken;
            original += own;
        }
        return (double) original / now;
    }

    private static void aFailingGuardIsSoonLeftOut() {
        Account account = Site.of(++sites).account(1000);
        int guards = 0;
        for (int call = 0; call < 100_000; call++) {
            if (account.width() == Run.ORIGINAL) {
                account.addOriginal(1000, 100_000, false);
            } else {
                guards++;
                account.addRefused(1000, 200_000);
            }
        }
        Check.that(guards > 0 && guards < 1500, guards + " guards that double the time are few");
    }
}
