package plait.runtime;

import java.net.URL;
import java.net.URLClassLoader;

/** Hits sites from two copies of the run-time, one of them first used during shutdown. */
final class Tracing {
    private Tracing() {}

    public static void main(String[] args) throws ClassNotFoundException {
        Check.that(Trace.hit("s1", true) && Trace.hit("s1", true) && !Trace.hit("s1", false), "hit returns fast");
        URL[] path = {Trace.class.getProtectionDomain().getCodeSource().getLocation()};
        Class<?> copy = Class.forName(Trace.class.getName(), false, new URLClassLoader(path, null));
        Runtime.getRuntime().addShutdownHook(new Thread(() -> {
            try {
                copy.getMethod("hit", String.class, boolean.class).invoke(null, "other", false);
            } catch (ReflectiveOperationException e) {
                throw new AssertionError(e);
            }
            Trace.hit("s2", true);
        }));
    }
}
