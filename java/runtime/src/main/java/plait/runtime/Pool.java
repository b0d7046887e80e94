package plait.runtime;

/**
 * The settings, from system properties.
 *
 * <p>The package may be part of {@code java.base}, where the JDK's own loops call it while it or
 * the JVM is starting. So it has no lambdas, and reads its settings on first use.
 */
final class Pool {
    private static final int MAX_THREADS = 4096;
    private static final int DEFAULT_FORKS = 1000;

    /** Zero until the settings are read. */
    private static volatile int threads;

    private static boolean reversed;
    private static boolean explains;

    /** Zero for no limit. */
    private static int forks;

    private Pool() {}

    /** Threads that work on a fork, the caller included. */
    static int threads() {
        int known = threads;
        return known != 0 ? known : readSettings();
    }

    /** Whether forks run their parts one at a time, last first. */
    static boolean reversed() {
        return threads() > 1 && reversed;
    }

    /** Whether a site that has no price is within its {@link Quota}. Follows {@link #threads}. */
    static boolean mayFork(int site) {
        return forks <= 0 || Quota.admits(site, forks);
    }

    /** Whether sites say why they fork or do not. Follows {@link #threads}. */
    static boolean explains() {
        return explains;
    }

    /** Has the original code run from now on. */
    static void disable() {
        threads = 1;
    }

    /** True only inside {@code java.base}: the main thread gets its context loader as start-up ends. */
    static boolean isJvmStarting() {
        return Pool.class.getClassLoader() == null && Thread.currentThread().getContextClassLoader() == null;
    }

    private static int readSettings() {
        String requested;
        try {
            if (isJvmStarting()) {
                return 1;
            }
            requested = System.getProperty("plait.threads");
            reversed = "reversed".equals(System.getProperty("plait.schedule"));
            explains = Boolean.getBoolean("plait.explain");
            forks = Integer.getInteger("plait.forks", DEFAULT_FORKS);
        } catch (SecurityException e) {
            threads = 1;
            return 1;
        }
        int cores = Runtime.getRuntime().availableProcessors();
        int count = parseThreads(requested, reversed ? Math.max(2, cores) : cores);
        threads = count;
        if (explains && count < 2) {
            System.err.println("plait: every site runs the original: there is one thread");
        }
        return count;
    }

    private static int parseThreads(String text, int otherwise) {
        if (text == null) {
            return otherwise;
        }
        try {
            return Math.max(1, Math.min(MAX_THREADS, Integer.parseInt(text.trim())));
        } catch (NumberFormatException e) {
            return otherwise;
        }
    }
}
