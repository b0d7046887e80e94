package plait.runtime;

/**
 * With the cost model off, and {@code plait.forks=N}, a site forks on its first N
 * arrivals, and on N more each time their count doubles. So a long run is sampled to its end.
 *
 * <p>Counts are updated without locks, and two sites may share one. That changes only which
 * arrivals fork.
 */
final class Quota {
    private static final long[] ARRIVALS = new long[1 << 16];

    private Quota() {}

    /** Counts an arrival at the site with this hash, and returns whether it may fork. */
    static boolean admits(int site, int forks) {
        long earlier = ARRIVALS[site & (ARRIVALS.length - 1)]++;
        return earlier < forks || (earlier & (Long.highestOneBit(earlier / forks) - 1)) == 0;
    }
}
