package plait.runtime;

import java.lang.ref.WeakReference;
import java.util.ArrayList;

/**
 * What forks need to know about class initialisers and class loaders.
 *
 * <p>A helper that needs a class which its caller is initialising waits for the caller, so the
 * caller must not wait for it. No initialiser that may fail starts in a fork. The same goes for a
 * class that has to be loaded, while the caller holds its loader's lock.
 */
final class Initialisers {
    private static final String INITIALISER = "<clinit>";

    /** It may hold a lock for one class name, which cannot be asked about. */
    private static final String LOADER = "loadClass";

    /** The JVM is known to record stack traces of this many frames. */
    private static int recordedDepth;

    /** Of the receivers whose summaries guards have read. */
    private static volatile WeakReference<?>[] loaders = new WeakReference<?>[0];

    private Initialisers() {}

    /**
     * Whether a helper that runs this lambda might wait for the current thread, whatever classes it needs. It looks at the
     * stack, which takes about ten microseconds. If not, the job may set {@link Helper#clearOfInitialisers}.
     */
    static boolean mayBlockHelpers(Object lambda) {
        if (holdsLoaderOf(lambda)) {
            return true;
        }
        for (WeakReference<?> loader : loaders) {
            if (holdsLock((ClassLoader) loader.get())) {
                return true;
            }
        }
        return mayBeRunning();
    }

    /** Whether the current thread holds a lock that a helper would need to load a class for this lambda. */
    static boolean holdsLoaderOf(Object lambda) {
        return holdsLock(lambda.getClass().getClassLoader());
    }

    /** Notes a class whose code helpers may run. */
    static synchronized void noteLoaderOf(Class<?> type) {
        ArrayList<WeakReference<?>> live = new ArrayList<>();
        live.add(new WeakReference<>(type.getClassLoader()));
        for (WeakReference<?> loader : loaders) {
            if (loader.get() != null && loader.get() != type.getClassLoader()) {
                live.add(loader);
            }
        }
        loaders = live.toArray(new WeakReference<?>[0]);
    }

    /** Whether an initialiser or a loader may be waiting for the current thread. True when in doubt. */
    static boolean mayBeRunning() {
        Thread thread = Thread.currentThread();
        if (Helper.NAME.equals(thread.getName())
                && !(thread instanceof Helper && ((Helper) thread).clearOfInitialisers)) {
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
            if (INITIALISER.equals(frame.getMethodName()) || LOADER.equals(frame.getMethodName())) {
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

    private static boolean holdsLock(ClassLoader first) {
        try {
            for (ClassLoader loader = first; loader != null; loader = loader.getParent()) {
                if (Thread.holdsLock(loader)) {
                    return true;
                }
            }
        } catch (SecurityException e) {
            // The parent is the platform's, which no program locks.
        }
        return false;
    }

    private static int depthOfCallee() {
        return new Throwable().getStackTrace().length;
    }
}
