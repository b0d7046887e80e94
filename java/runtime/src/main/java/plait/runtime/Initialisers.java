package plait.runtime;

import java.util.ArrayList;
import java.util.List;

/**
 * What forks need to know about class initialisers.
 *
 * <p>A helper that needs a class which its caller is initialising waits for the caller, so the
 * caller must not wait for it. And an initialiser that fails throws its error once: every later use
 * of the class gets a {@code NoClassDefFoundError}.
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
        return !initialisedIn(frames).isEmpty();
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

    /** Whether this is the error with which an initialiser failed. */
    static boolean threw(Throwable thrown) {
        return thrown instanceof ExceptionInInitializerError
                || thrown instanceof Error && failedClasses(thrown).size() > initialisedHere();
    }

    /** Of the errors that initialisers threw, the one that {@code echo} stands for. */
    static Throwable original(NoClassDefFoundError echo, List<Throwable> errors) {
        String message = String.valueOf(echo.getMessage());
        for (Throwable error : errors) {
            if (failedClasses(error).contains(message.substring(message.lastIndexOf(' ') + 1))) {
                return error;
            }
        }
        return errors.get(0);
    }

    private static int initialisedHere() {
        return initialisedIn(new Throwable().getStackTrace()).size();
    }

    private static List<String> failedClasses(Throwable error) {
        boolean wraps = error instanceof ExceptionInInitializerError && error.getCause() != null;
        return initialisedIn((wraps ? error.getCause() : error).getStackTrace());
    }

    private static List<String> initialisedIn(StackTraceElement[] frames) {
        List<String> classes = new ArrayList<>();
        for (StackTraceElement frame : frames) {
            if (INITIALISER.equals(frame.getMethodName())) {
                classes.add(frame.getClassName());
            }
        }
        return classes;
    }

    private static int depthOfCallee() {
        return new Throwable().getStackTrace().length;
    }
}
