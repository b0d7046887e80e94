package plait.runtime;

import java.util.HashSet;

/** With {@code plait.explain=true}: prints each reason why a site did or did not fork, once for each class of sizes. */
final class Explanation {
    private static final HashSet<String> PRINTED = new HashSet<>();

    private Explanation() {}

    /** The place in the program that called the support. */
    static String place() {
        StackTraceElement[] frames = new Throwable().getStackTrace();
        String own = Run.class.getName();
        String prefix = own.substring(0, own.lastIndexOf('.') + 1);
        int at = 0;
        while (at < frames.length - 1 && frames[at].getClassName().startsWith(prefix)) {
            at++;
        }
        return frames.length == 0 ? "a site" : frames[at].toString();
    }

    static void forked(Account account, int threads, double gain) {
        if (gain >= Costs.LEAST_GAIN) {
            print(account, "forks on " + threads + " threads", ", " + Math.round(10 * gain) / 10.0 + " times as fast");
        }
    }

    static void print(Account account, String reason, String detail) {
        String line = "plait: " + account.site.place + ", sizes " + account.least + " to " + account.largest + ": " + reason;
        boolean isNew;
        synchronized (PRINTED) {
            isNew = PRINTED.add(line);
        }
        if (isNew) {
            System.err.println(line + detail + " (the original takes " + account.expectedNanos() / 1000 + " us)");
        }
    }
}
