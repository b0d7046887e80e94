import java.io.FileOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.lang.reflect.Modifier;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.Set;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Predicate;
import org.junit.runner.Description;
import org.junit.runner.JUnitCore;
import org.junit.runner.Request;
import org.junit.runner.manipulation.Filter;
import org.junit.runner.notification.Failure;
import org.junit.runner.notification.RunListener;

/**
 * Runs JUnit 4 tests, and appends a line for each to a file: class, test and result, separated by tabs.
 *
 * <p>The arguments are a plan, that file, and the CPU seconds that a test may take. A line of the plan
 * names a class, whose tests run unless the file has them already; or a class and one test, which runs
 * regardless. A test over the limit gets the result {@code timeout}, and the JVM exits with 3.
 */
public final class SuiteRunner extends RunListener {
    /** A test that takes no CPU time, as in a deadlock, is ended after this long. */
    private static final long MAX_WAIT_NANOS = 300_000_000_000L;

    private final ThreadMXBean threads = ManagementFactory.getThreadMXBean();
    private final long testThread = Thread.currentThread().getId();
    private final PrintStream results;
    private String testClass;
    private String test;
    private String result;
    private long startedCpu;
    private long startedWall;

    private SuiteRunner(PrintStream results) {
        this.results = results;
    }

    public static void main(String[] arguments) throws IOException, ClassNotFoundException {
        Set<String> done = new HashSet<>();
        for (String line : Files.readAllLines(Path.of(arguments[1]))) {
            done.add(line.substring(0, line.lastIndexOf('\t')));
        }
        FileOutputStream file = new FileOutputStream(arguments[1], true);
        SuiteRunner runner = new SuiteRunner(new PrintStream(file, true, StandardCharsets.UTF_8));
        Thread watchdog = new Thread(() -> runner.watch((long) (Double.parseDouble(arguments[2]) * 1e9)));
        watchdog.setDaemon(true);
        watchdog.start();
        for (String line : Files.readAllLines(Path.of(arguments[0]))) {
            String[] parts = line.split("\t");
            runner.run(parts[0], parts.length > 1 ? parts[1]::equals : name -> !done.contains(line + '\t' + name));
        }
        System.exit(0);
    }

    @Override
    public synchronized void testStarted(Description description) {
        test = nameOf(description);
        result = "passed";
        startedCpu = threads.getThreadCpuTime(testThread);
        startedWall = System.nanoTime();
    }

    @Override
    public synchronized void testFailure(Failure failure) {
        boolean outsideTests = test == null;
        result = failure.getException().getClass().getName();
        if (outsideTests) {
            test = nameOf(failure.getDescription());
            testFinished(failure.getDescription());
        }
    }

    @Override
    public synchronized void testAssumptionFailure(Failure failure) {
        result = "assumption failed";
    }

    @Override
    public synchronized void testFinished(Description description) {
        results.println(testClass + '\t' + test + '\t' + result);
        test = null;
    }

    private void run(String className, Predicate<String> wanted) throws ClassNotFoundException {
        Class<?> type = Class.forName(className, false, SuiteRunner.class.getClassLoader());
        Request request = Request.aClass(type);
        if (Modifier.isAbstract(type.getModifiers()) || !holds(request.getRunner().getDescription(), wanted)) {
            return;
        }
        testClass = className;
        JUnitCore core = new JUnitCore();
        core.addListener(this);
        core.run(request.filterWith(new Filter() {
            @Override
            public boolean shouldRun(Description description) {
                return holds(description, wanted);
            }

            @Override
            public String describe() {
                return "the planned tests";
            }
        }));
    }

    private static boolean holds(Description node, Predicate<String> wanted) {
        return node.isTest()
                ? node.getMethodName() != null && wanted.test(nameOf(node))
                : node.getChildren().stream().anyMatch(child -> holds(child, wanted));
    }

    private static String nameOf(Description description) {
        String name = description.getMethodName();
        return name == null ? "(class)" : name.replaceAll("[^ -~]", "?");
    }

    private void watch(long limitNanos) {
        while (true) {
            LockSupport.parkNanos(100_000_000);
            synchronized (this) {
                boolean isOver = threads.getThreadCpuTime(testThread) - startedCpu > limitNanos
                        || System.nanoTime() - startedWall > MAX_WAIT_NANOS + limitNanos;
                if (test != null && isOver) {
                    results.println(testClass + '\t' + test + "\ttimeout");
                    System.exit(3);
                }
            }
        }
    }
}
