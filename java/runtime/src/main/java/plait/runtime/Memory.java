package plait.runtime;

import java.util.concurrent.atomic.AtomicLong;

/**
 * The heap that one fork holds in copies. All forks together may hold a sixteenth of the largest heap, and none takes
 * more than half of what is free. It is asked before allocating: some JVMs are told to exit on the first OutOfMemoryError.
 */
final class Memory {
    private static final int PARTS_OF_HEAP = 16;
    private static final long SMALL_BYTES = 1 << 20;

    private static final long CAP = Math.max(SMALL_BYTES, Runtime.getRuntime().maxMemory() / PARTS_OF_HEAP);
    private static final AtomicLong HELD = new AtomicLong();

    private long own;

    /** Whether this much could be had now, for something that is dropped at once. */
    static boolean hasRoom(long bytes) {
        return bytes <= CAP - HELD.get() && isFree(bytes);
    }

    /** Counts the bytes until {@link #release}; false if there is no room for them. */
    synchronized boolean take(long bytes) {
        if (bytes == 0) {
            return true;
        }
        if (!hasRoom(bytes)) {
            return false;
        }
        if (HELD.addAndGet(bytes) > CAP) {
            HELD.addAndGet(-bytes);
            return false;
        }
        own += bytes;
        return true;
    }

    synchronized void release() {
        if (own > 0) {
            HELD.addAndGet(-own);
            own = 0;
        }
    }

    private static boolean isFree(long bytes) {
        Runtime jvm = Runtime.getRuntime();
        return bytes < SMALL_BYTES || bytes < (jvm.maxMemory() - jvm.totalMemory() + jvm.freeMemory()) / 2;
    }
}
