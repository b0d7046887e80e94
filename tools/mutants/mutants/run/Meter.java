package mutants.run;

import java.io.ByteArrayOutputStream;
import java.nio.charset.StandardCharsets;
import java.util.concurrent.locks.LockSupport;

/** Watches one run: counts its work, keeps what it prints, shuffles its threads, and stops it. */
public final class Meter {
    /** Thrown at every tick of a stopped run, so no handler can keep it going. */
    private static final Error STOP = new Error("the run was stopped");

    private static final int MAX_PRINTED = 1 << 20;
    private static final int MAX_PAUSES = 24;
    private static final long PAUSE_NANOS = 20_000;

    private final long fuel;
    private final boolean pauses;
    private volatile boolean stopped;

    // Threads race on these. They steer only the pauses then, and the fuel of a run with threads is unlimited.
    private long ticks;
    private long nextPause = 4;
    private int paused;

    volatile boolean tookFastPath;

    /** How much had been printed when an exception could first be seen, or -1. */
    int printedBeforeHandler = -1;

    final ByteArrayOutputStream printed = new ByteArrayOutputStream() {
        @Override
        public synchronized void write(byte[] bytes, int from, int length) {
            super.write(bytes, from, length);
            if (size() > MAX_PRINTED) {
                stop();
            }
        }
    };

    Meter(long fuel, boolean pauses) {
        this.fuel = fuel;
        this.pauses = pauses;
    }

    public void tick() {
        if (++ticks > fuel || stopped) {
            stopped = true;
            throw STOP;
        }
        if (pauses && ticks >= nextPause) {
            // A small fork is over before a helper wakes, unless its caller dawdles.
            nextPause = 2 * ticks;
            LockSupport.parkNanos(PAUSE_NANOS);
        }
    }

    public void handler(Throwable thrown) {
        if (printedBeforeHandler < 0) {
            printedBeforeHandler = text().length();
        }
        for (int depth = 0; thrown != null && depth < 8; depth++, thrown = thrown.getCause()) {
            // When these strike is not promised.
            if (thrown instanceof StackOverflowError || thrown instanceof OutOfMemoryError) {
                stop();
            }
        }
    }

    public boolean hit(boolean fast) {
        if (fast) {
            tookFastPath = true;
            if (paused < MAX_PAUSES) {
                nextPause = ticks + 1 + paused++ % 3;
            }
        }
        return fast;
    }

    void stop() {
        stopped = true;
    }

    boolean isStopped() {
        return stopped;
    }

    long ticks() {
        return ticks;
    }

    String text() {
        return printed.toString(StandardCharsets.UTF_8);
    }
}
