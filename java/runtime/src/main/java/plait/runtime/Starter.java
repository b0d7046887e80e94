package plait.runtime;

import java.lang.reflect.Field;
import java.security.PrivilegedAction;

/**
 * Starts a {@link Helper} that inherits nothing from the program: no thread-locals, thread group, priority, context class
 * loader or protection domain.
 *
 * <p>A subclass of {@code Thread} that compiles on Java 8 cannot refuse its parent's thread-locals. So a plain thread,
 * which can, is made by reflection and starts the helper.
 */
final class Starter implements Runnable {
    /** Only address space, until it is used. */
    private static final long STACK_BYTES = 256L << 20;

    private static final long STACK_BYTES_OF_32_BITS = 8L << 20;

    private Starter() {}

    /** Never throws. If threads cannot be had, the original code runs from now on. */
    static void start() {
        try {
            if (Thread.currentThread() instanceof Helper) {
                new Starter().run();
            } else {
                launch(plainThread(new Starter(), Helper.NAME));
            }
        } catch (Throwable e) {
            fail(e);
        }
    }

    /** Up to Java 23, a thread keeps the class loaders on its parent's stack alive unless the parent is privileged. */
    @Override
    public void run() {
        PrivilegedAction<Object> make = new PrivilegedAction<Object>() {
            @Override
            public Object run() {
                boolean isNarrow = "32".equals(System.getProperty("sun.arch.data.model"));
                return new Helper(rootGroup(), isNarrow ? STACK_BYTES_OF_32_BITS : STACK_BYTES);
            }
        };
        try {
            Object helper;
            try {
                Class<?> controller = Class.forName("java.security.AccessController");
                helper = controller.getMethod("doPrivileged", PrivilegedAction.class).invoke(null, make);
            } catch (ClassNotFoundException | NoSuchMethodException removed) {
                helper = make.run();
            }
            launch((Thread) helper);
        } catch (Throwable e) {
            fail(e);
        }
    }

    private static ThreadGroup rootGroup() {
        ThreadGroup group = Thread.currentThread().getThreadGroup();
        while (group.getParent() != null) {
            group = group.getParent();
        }
        return group;
    }

    /** A thread of the root group that has none of the current thread's thread-locals. */
    static Thread plainThread(Runnable task, String name) throws ReflectiveOperationException {
        try {
            return Thread.class
                    .getConstructor(ThreadGroup.class, Runnable.class, String.class, long.class, boolean.class)
                    .newInstance(rootGroup(), task, name, 0L, false);
        } catch (NoSuchMethodException onJava8) {
            Field locals = Thread.class.getDeclaredField("inheritableThreadLocals");
            locals.setAccessible(true);
            Object own = locals.get(Thread.currentThread());
            locals.set(Thread.currentThread(), null);
            try {
                return new Thread(rootGroup(), task, name);
            } finally {
                locals.set(Thread.currentThread(), own);
            }
        }
    }

    private static void launch(Thread thread) {
        thread.setDaemon(true);
        thread.setPriority(Thread.NORM_PRIORITY);
        thread.setContextClassLoader(ClassLoader.getSystemClassLoader());
        thread.start();
    }

    private static void fail(Throwable cause) {
        Helper.cancelStart();
        if (!(cause instanceof StackOverflowError || cause.getCause() instanceof StackOverflowError)) {
            Pool.disable();
        }
    }
}
