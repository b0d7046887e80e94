package plait.runtime;

/** Inside {@code java.base}, nothing forks until the JVM has started, as a context loader shows. */
final class Starting {
    private Starting() {}

    public static void main(String[] args) {
        Thread thread = Thread.currentThread();
        ClassLoader loader = thread.getContextClassLoader();
        thread.setContextClassLoader(null);
        Check.that(!Loop.pays(Long.MAX_VALUE) && !new Loop(2).run(part -> {}), "a starting JVM does not fork");
        thread.setContextClassLoader(loader);
        Check.helperJoins();
    }
}
