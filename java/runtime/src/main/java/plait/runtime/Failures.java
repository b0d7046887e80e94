package plait.runtime;

import java.util.ArrayList;
import java.util.List;

/** What the parts of one fork threw. Only the first failure in program order counts. */
final class Failures {
    /** Unwinds a part whose result is no longer wanted. */
    static final class Cancelled extends Error {
        private static final long serialVersionUID = 1;

        Cancelled() {
            super(null, null, false, false);
        }
    }

    static final int NONE = Integer.MAX_VALUE;

    private volatile int position = NONE;
    private volatile Throwable first;
    private List<Throwable> fromInitialisers;

    /** Throws a checked exception without declaring it, as the original code did. */
    @SuppressWarnings("unchecked")
    static <T extends Throwable> Error rethrow(Throwable thrown) throws T {
        throw (T) thrown;
    }

    /** The start of the earliest part that failed, or {@link #NONE}. */
    int position() {
        return position;
    }

    boolean any() {
        return position != NONE;
    }

    Throwable first() {
        return first;
    }

    synchronized void add(int at, Throwable thrown) {
        if (at < position) {
            first = thrown;
            position = at;
        }
        try {
            if (!(thrown instanceof Cancelled) && Initialisers.threw(thrown)) {
                if (fromInitialisers == null) {
                    fromInitialisers = new ArrayList<>();
                }
                fromInitialisers.add(thrown);
            }
        } catch (VirtualMachineError e) {
            // With no stack or heap to look at it, it counts as an ordinary failure.
        }
    }

    /** Whether a class initialiser failed, so that running the same code again throws otherwise. */
    synchronized boolean anyInInitialiser() {
        return fromInitialisers != null;
    }

    /** What the original code throws where a part, or a replay, threw {@code thrown}. */
    synchronized Throwable original(Throwable thrown) {
        return fromInitialisers != null && thrown instanceof NoClassDefFoundError
                ? Initialisers.original((NoClassDefFoundError) thrown, fromInitialisers)
                : thrown;
    }
}
