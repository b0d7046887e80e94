package plait.runtime;

import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;

/** Assertions for the test programs, which need nothing but the JDK. */
final class Check {
    private Check() {}

    static void that(boolean holds, String claim) {
        if (!holds) {
            throw new AssertionError(claim);
        }
    }

    static void equal(Object expected, Object actual, String what) {
        that(expected.equals(actual), what + ": expected " + expected + ", got " + actual);
    }

    /** Waits for another thread. The limit only turns a hang into a message. */
    static void await(CountDownLatch latch) throws InterruptedException {
        that(latch.await(60, TimeUnit.SECONDS), "another thread arrives");
    }

    /** Waits for what other threads bring about. The limit only turns a hang into a message. */
    static void eventually(BooleanSupplier holds, String claim) throws InterruptedException {
        for (int look = 0; !holds.getAsBoolean(); look++) {
            that(look < 6000, claim);
            Thread.sleep(10);
        }
    }

    /** Runs a loop of two iterations that ends only if they run at the same time. */
    static void helperJoins() {
        CountDownLatch both = new CountDownLatch(2);
        that(new Loop(2).run(part -> {
            for (int i = part.from(); i < part.to(); i++) {
                both.countDown();
                await(both);
            }
        }), "a helper joins");
    }

    static boolean poolHasStarted() {
        return Thread.getAllStackTraces().keySet().stream().anyMatch(thread -> thread.getName().equals(Helper.NAME));
    }
}
