package plait.runtime;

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
    }
}
