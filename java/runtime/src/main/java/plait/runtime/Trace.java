package plait.runtime;

import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.TreeSet;

/**
 * Counts how often each site took its fast path and its fallback, and writes the counts at exit to
 * the file that {@code plait.trace} names.
 *
 * <p>Each copy of this class in a JVM posts its lines as a system property at exit, and writes the
 * lines of all. Counting uses no collection of the JDK, whose code may be traced itself.
 */
public final class Trace {
    private static final String LINES_PROPERTY = "plait.trace.lines.";

    /** Hits during shutdown rewrite the file: this many always, then whenever a count doubles. */
    private static final int EXACT_LATE_HITS = 1000;

    private static final Counter[] BUCKETS = new Counter[1024];

    private static volatile boolean registered;
    private static volatile boolean exiting;
    private static volatile Thread writing;
    private static String file;
    private static int lateHits;

    private Trace() {}

    /** Counts one arrival at a site, and returns {@code fast}. */
    public static boolean hit(String id, boolean fast) {
        if (!registered && !Pool.isJvmStarting()) {
            register();
        }
        long count = counter(id).add(fast);
        if (exiting && writing != Thread.currentThread()) {
            if (lateHits < EXACT_LATE_HITS) {
                lateHits++;
                write();
            } else if (Long.bitCount(count) == 1) {
                write();
            }
        }
        return fast;
    }

    private static synchronized void register() {
        if (registered) {
            return;
        }
        registered = true;
        try {
            file = System.getProperty("plait.trace");
            if (file != null) {
                Runtime.getRuntime().addShutdownHook(Starter.plainThread(new Hook(), "plait-trace"));
            }
        } catch (IllegalStateException e) {
            exiting = true;
        } catch (SecurityException | ReflectiveOperationException e) {
            file = null;
        }
    }

    private static Counter counter(String id) {
        int bucket = id.hashCode() & (BUCKETS.length - 1);
        Counter found = Counter.find(BUCKETS[bucket], id);
        if (found != null) {
            return found;
        }
        synchronized (BUCKETS) {
            if (Counter.find(BUCKETS[bucket], id) == null) {
                BUCKETS[bucket] = new Counter(id, BUCKETS[bucket]);
            }
            return Counter.find(BUCKETS[bucket], id);
        }
    }

    private static void write() {
        // A string constant is one object in the whole JVM, so all copies take the same lock.
        synchronized (LINES_PROPERTY) {
            writing = Thread.currentThread();
            try (OutputStream out = new FileOutputStream(file)) {
                String copy = Trace.class.getName() + System.identityHashCode(Trace.class);
                System.setProperty(LINES_PROPERTY + copy, lines());
                for (String name : new TreeSet<>(System.getProperties().stringPropertyNames())) {
                    if (name.startsWith(LINES_PROPERTY)) {
                        out.write(System.getProperty(name).getBytes(StandardCharsets.UTF_8));
                    }
                }
            } catch (IOException | SecurityException e) {
                exiting = false;
                System.err.println("plait: cannot write the trace to " + file + ": " + e.getMessage());
            } finally {
                writing = null;
            }
        }
    }

    private static String lines() {
        Counter[] buckets;
        synchronized (BUCKETS) {
            buckets = BUCKETS.clone();
        }
        TreeSet<String> lines = new TreeSet<>();
        for (Counter bucket : buckets) {
            for (Counter counter = bucket; counter != null; counter = counter.next) {
                lines.add(counter.line());
            }
        }
        return String.join("", lines);
    }

    private static final class Hook implements Runnable {
        @Override
        public void run() {
            exiting = true;
            write();
        }
    }

    private static final class Counter {
        final String id;
        final Counter next;
        private long fast;
        private long fallback;

        Counter(String id, Counter next) {
            this.id = id;
            this.next = next;
        }

        static Counter find(Counter first, String id) {
            Counter counter = first;
            while (counter != null && !counter.id.equals(id)) {
                counter = counter.next;
            }
            return counter;
        }

        synchronized long add(boolean isFast) {
            return isFast ? ++fast : ++fallback;
        }

        String line() {
            long[] counts = new long[2];
            synchronized (this) {
                counts[0] = fast;
                counts[1] = fallback;
            }
            return id + '\t' + counts[0] + '\t' + counts[1] + '\n';
        }
    }
}
