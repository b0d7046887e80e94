package plait.runtime;

/**
 * Lets a thread try code whose rare branches it must not enter.
 *
 * <p>A <em>stop</em> is a call of {@link #proceed}, {@link #inOrder} or {@link #among} at the way into such a branch. To most threads it is
 * one load and one comparison. It throws on a thread that is trying, whose work is then done again in order. On the caller
 * of a stage, it has the stage drop what its helpers have computed, as the branch may change anything.
 *
 * <p>Threads of either kind get no helpers for other forks, which would pass the stops unseen.
 */
public final class Speculation {
    private static final ThreadLocal<Speculation> CURRENT = new ThreadLocal<>();

    /** A power of two. */
    private static final int CHECKED = 8;

    /** How many there are, on all threads. Not volatile: a thread only needs to see its own. */
    private static int count;

    private final Speculation outer = CURRENT.get();

    /** The callers that wait for helpers to leave. */
    private static volatile int recalls;

    /** What a helper of a stage is trying. */
    Batch batch;

    /** What to do at a stop; null for a thread that is trying. */
    private final Runnable watcher;

    private final boolean mayInitialise;

    /** Pairs of a class and a list that names it. */
    private final Object[] checked = new Object[2 * CHECKED];

    private int nextChecked;
    boolean wasStopped;

    static {
        Offer.alone = CURRENT;
    }

    private Speculation(Runnable watcher, boolean mayInitialise) {
        this.watcher = watcher;
        this.mayInitialise = mayInitialise;
        synchronized (CURRENT) {
            count++;
        }
        CURRENT.set(this);
    }

    /** A stop. Returns true, unless it throws. */
    public static boolean proceed() {
        if (count != 0) {
            stop(CURRENT.get());
        }
        return true;
    }

    /** A stop before code whose effects are known, so that a stage need not drop anything for it. */
    public static boolean inOrder() {
        Speculation own = count != 0 ? CURRENT.get() : null;
        if (own != null && own.watcher == null) {
            stop(own);
        }
        return true;
    }

    /** At the top of a loop that may not end: a stop for a helper whose caller waits for it to leave. */
    public static void poll() {
        if (recalls != 0) {
            Speculation own = CURRENT.get();
            if (own != null && own.batch != null && own.batch.isCancelled) {
                stop(own);
            }
        }
    }

    /** Counts a caller that begins or ceases to wait for its helpers. */
    static void countRecall(int change) {
        synchronized (CURRENT) {
            recalls += change;
        }
    }

    /** A stop, unless the object is null or its class is among those whose names are listed, with spaces between. */
    public static <T> T among(T object, String classes) {
        if (count != 0 && object != null) {
            check(object.getClass(), classes);
        }
        return object;
    }

    /** Has the current thread try what follows, up to {@link #leave}. */
    public static Speculation enter() {
        return enter(true);
    }

    /** A stop takes far less time where the code is known to start no class initialiser. */
    static Speculation enter(boolean mayInitialise) {
        return new Speculation(null, mayInitialise);
    }

    /** Throws if a stop was met, whether or not the program has caught what that threw. */
    public void leave() {
        end();
        if (wasStopped) {
            throw new Stopped();
        }
    }

    /** Has the current thread run the watcher at each stop, up to {@link #end}. */
    static Speculation watch(Runnable watcher) {
        return new Speculation(watcher, false);
    }

    /** Whether a stop has been met since the last time that this was asked. */
    boolean takeStopped() {
        boolean was = wasStopped;
        wasStopped = false;
        return was;
    }

    void end() {
        if (outer == null) {
            CURRENT.remove();
        } else {
            CURRENT.set(outer);
        }
        synchronized (CURRENT) {
            count--;
        }
    }

    private static void check(Class<?> type, String classes) {
        Speculation own = CURRENT.get();
        if (own == null) {
            return;
        }
        for (int i = 0; i < 2 * CHECKED; i += 2) {
            if (own.checked[i] == type && own.checked[i + 1] == (Object) classes) {
                return;
            }
        }
        if (!(" " + classes + " ").contains(" " + type.getName() + " ")) {
            stop(own);
            return;
        }
        int at = 2 * (own.nextChecked++ & CHECKED - 1);
        own.checked[at] = type;
        own.checked[at + 1] = classes;
    }

    private static void stop(Speculation own) {
        for (Speculation each = own; each != null; each = each.outer) {
            if (each.watcher != null) {
                each.watcher.run();
            } else if (!each.mayInitialise || !isInInitialiser()) {
                each.wasStopped = true;
                throw new Stopped();
            }
        }
    }

    /** A task starts only initialisers that are harmless in every branch, and a throw would ruin their class. */
    private static boolean isInInitialiser() {
        String own = Speculation.class.getName();
        String prefix = own.substring(0, own.lastIndexOf('.') + 1);
        boolean hasSeenOne = false;
        boolean isInsideTask = false;
        for (StackTraceElement frame : new Throwable().getStackTrace()) {
            String type = frame.getClassName();
            hasSeenOne |= "<clinit>".equals(frame.getMethodName());
            isInsideTask |= hasSeenOne && (type.equals(prefix + "Lane") || type.equals(prefix + "Batch"));
        }
        return isInsideTask;
    }

    private static final class Stopped extends Error {
        private static final long serialVersionUID = 1L;

        Stopped() {
            super(null, null, false, false);
        }
    }
}
