import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.OutputStream;
import java.io.PrintStream;
import java.lang.reflect.Field;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.net.URL;
import java.net.URLClassLoader;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.Set;
import java.util.concurrent.atomic.AtomicReference;
import javax.tools.ToolProvider;

/**
 * Compiles and runs programs for the tests. A request is one line of tab-separated words: {@code javac} and its
 * arguments, or {@code run}, a class path, a main class and system properties. An answer is a line with the status, the
 * length of the output and {@code ready} or {@code spent}, followed by that output.
 */
public final class Server {
    private static final long PATIENCE_MILLIS = 120_000;

    private Server() {}

    public static void main(String[] args) throws Exception {
        BufferedReader requests = new BufferedReader(new InputStreamReader(System.in, UTF_8));
        PrintStream answers = System.out;
        System.setIn(InputStream.nullInputStream());
        for (String line; (line = requests.readLine()) != null; ) {
            String[] words = line.split("\t");
            String[] rest = Arrays.copyOfRange(words, 1, words.length);
            ByteArrayOutputStream output = new ByteArrayOutputStream();
            Set<Thread> before = Thread.getAllStackTraces().keySet();
            String status = words[0].equals("javac")
                    ? String.valueOf(ToolProvider.getSystemJavaCompiler().run(null, output, output, rest))
                    : run(rest, output);
            boolean spent = status.equals("did not end") || status.equals("left threads running") || isBusy(before);
            byte[] bytes = output.toByteArray();
            answers.print(status + "\t" + bytes.length + "\t" + (spent ? "spent" : "ready") + "\n");
            answers.write(bytes);
            answers.flush();
            if (spent) {
                break;
            }
        }
        Runtime.getRuntime().halt(0);
    }

    private static String run(String[] words, OutputStream output) throws Exception {
        List<URL> classpath = new ArrayList<>();
        for (String entry : words[0].split(File.pathSeparator)) {
            classpath.add(new File(entry).toURI().toURL());
        }
        Properties saved = (Properties) System.getProperties().clone();
        for (String property : Arrays.copyOfRange(words, 2, words.length)) {
            String[] pair = property.split("=", 2);
            System.setProperty(pair[0], pair[1]);
        }
        System.setOut(new PrintStream(output, true, UTF_8));
        System.setErr(new PrintStream(OutputStream.nullOutputStream()));
        Set<Thread> hooksBefore = new HashSet<>(shutdownHooks());
        Set<Thread> threadsBefore = Thread.getAllStackTraces().keySet();
        AtomicReference<String> ending = new AtomicReference<>("did not end");
        try (URLClassLoader loader = new URLClassLoader(classpath.toArray(URL[]::new), ClassLoader.getPlatformClassLoader())) {
            Thread main = new Thread(null, () -> ending.set(invokeMain(loader, words[1])), "main", 8 << 20);
            main.setContextClassLoader(loader);
            main.start();
            main.join(PATIENCE_MILLIS);
            if (!main.isAlive() && !letsTheJvmExit(threadsBefore)) {
                ending.set("left threads running");
            }
            for (Thread hook : List.copyOf(shutdownHooks())) {
                if (!hooksBefore.contains(hook) && Runtime.getRuntime().removeShutdownHook(hook)) {
                    hook.start();
                    hook.join();
                }
            }
        }
        System.setProperties(saved);
        return ending.get();
    }

    private static String invokeMain(ClassLoader loader, String name) {
        try {
            Method main = Class.forName(name, true, loader).getMethod("main", String[].class);
            main.setAccessible(true);
            main.invoke(null, (Object) new String[0]);
            return "returned";
        } catch (InvocationTargetException thrown) {
            return "threw " + thrown.getCause().getClass().getName();
        } catch (ReflectiveOperationException | LinkageError failure) {
            return "threw " + failure.getClass().getName();
        }
    }

    private static boolean letsTheJvmExit(Set<Thread> before) throws InterruptedException {
        for (Thread thread : Thread.getAllStackTraces().keySet()) {
            if (!before.contains(thread) && !thread.isDaemon()) {
                thread.join(PATIENCE_MILLIS);
                if (thread.isAlive()) {
                    return false;
                }
            }
        }
        return true;
    }

    /** Whether a thread that the last request started goes on running, and would slow down later ones. */
    private static boolean isBusy(Set<Thread> before) throws InterruptedException {
        for (int look = 0; look < 200; look++) {
            if (Thread.getAllStackTraces().keySet().stream()
                    .noneMatch(thread -> !before.contains(thread) && thread.getState() == Thread.State.RUNNABLE)) {
                return false;
            }
            Thread.sleep(2);
        }
        return true;
    }

    private static List<Thread> shutdownHooks() throws ReflectiveOperationException {
        Field hooks = Class.forName("java.lang.ApplicationShutdownHooks").getDeclaredField("hooks");
        hooks.setAccessible(true);
        return ((Map<?, ?>) hooks.get(null)).keySet().stream().map(Thread.class::cast).toList();
    }
}
