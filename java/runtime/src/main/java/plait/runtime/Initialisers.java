package plait.runtime;

/**
 * What forks need to know about class initialisers.
 *
 * <p>A helper that needs a class which its caller is initialising waits for the caller, so the
 * caller must not wait for it. No initialiser that may fail starts in a fork.
 */
final class Initialisers {
    private static final String INITIALISER = "<clinit>";

    /** The JVM is known to record stack traces of this many frames. */
    private static int recordedDepth;

    private Initialisers() {}

    /** Whether an initialiser may be waiting for the current thread. True when in doubt. */
    static boolean mayBeRunning() {
        Thread thread = Thread.currentThread();
        if (Helpers.THREAD_NAME.equals(thread.getName())
                && !(thread instanceof Helpers.Worker && ((Helpers.Worker) thread).clearOfInitialisers)) {
            // The stack of the enclosing fork's caller has not been looked at.
            return true;
        }
        StackTraceElement[] frames = new Throwable().getStackTrace();
        if (frames.length >= recordedDepth) {
            // The trace is whole only if one more frame makes it longer.
            int deeper = depthOfCallee();
            if (deeper <= frames.length) {
                return true;
            }
            recordedDepth = deeper;
        }
        for (StackTraceElement frame : frames) {
            if (INITIALISER.equals(frame.getMethodName())) {
                return true;
            }
        }
        return false;
    }

    /**
     * Waits until the class that declares a lambda, and its superclasses, are initialised. Their
     * code is running, so this starts no initialiser.
     */
    static void awaitHost(Class<?> lambda) {
        String name = lambda.getName();
        int end = name.lastIndexOf("$$Lambda");
        if (end < 0) {
            return;
        }
        try {
            Class<?> host = Class.forName(name.substring(0, end), false, lambda.getClassLoader());
            for (; host != null; host = host.getSuperclass()) {
                Class.forName(host.getName(), true, host.getClassLoader());
            }
        } catch (ClassNotFoundException e) {
            // A hidden class has no name to wait on.
        }
    }

    private static int depthOfCallee() {
        return new Throwable().getStackTrace().length;
    }
}
