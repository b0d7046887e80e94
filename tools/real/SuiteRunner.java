import com.sun.management.OperatingSystemMXBean;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.lang.management.ManagementFactory;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Predicate;
import org.junit.platform.engine.FilterResult;
import org.junit.platform.engine.TestExecutionResult;
import org.junit.platform.engine.UniqueId;
import org.junit.platform.engine.discovery.DiscoverySelectors;
import org.junit.platform.engine.support.descriptor.MethodSource;
import org.junit.platform.launcher.Launcher;
import org.junit.platform.launcher.PostDiscoveryFilter;
import org.junit.platform.launcher.TestExecutionListener;
import org.junit.platform.launcher.TestIdentifier;
import org.junit.platform.launcher.core.LauncherDiscoveryRequestBuilder;
import org.junit.platform.launcher.core.LauncherFactory;

/**
 * Runs tests of JUnit 3, 4 and 5, and appends a line for each test method to a file. It holds the class, the
 * method, its CPU seconds, its number of tests and how they ended, separated by tabs. The method {@code
 * (class)} stands for what a class does outside its tests.
 *
 * <p>The arguments are a plan, that file, and the CPU seconds that a method may take. A line of the plan
 * names a class, whose methods run unless the file has them already; or a class and one method, which runs
 * regardless. A method over the limit ends as {@code timeout}, and the JVM exits with 3.
 */
public final class SuiteRunner implements TestExecutionListener {
    private static final String CLASS = "(class)";

    /** A class may take this much longer than a method, as the first in a JVM also starts JUnit. */
    private static final double SET_UP_SECONDS = 4;

    /** A test that takes no CPU time, as in a deadlock, is ended after this long beyond four limits. */
    private static final double MAX_WAIT_SECONDS = 60;

    private final OperatingSystemMXBean system = ManagementFactory.getPlatformMXBean(OperatingSystemMXBean.class);
    private final Launcher launcher = LauncherFactory.create();
    private final PrintStream results;
    private String testClass;
    private Predicate<String> wanted;
    private Tally outside;
    private Tally current;
    private UniqueId method;
    private long startedCpu;
    private long startedWall;

    /** What has happened in one method. A parameterised one holds many tests. */
    private static final class Tally {
        final String name;
        final Set<String> failures = new TreeSet<>();
        int tests;

        Tally(String name) {
            this.name = name;
        }

        String ending() {
            return failures.isEmpty() ? "passed" : String.join(" ", failures);
        }
    }

    private SuiteRunner(PrintStream results) {
        this.results = results;
    }

    public static void main(String[] arguments) throws IOException {
        Set<String> done = new HashSet<>();
        for (String line : Files.readAllLines(Path.of(arguments[1]))) {
            String[] parts = line.split("\t");
            done.add(parts[0] + '\t' + parts[1]);
        }
        FileOutputStream file = new FileOutputStream(arguments[1], true);
        SuiteRunner runner = new SuiteRunner(new PrintStream(file, true, StandardCharsets.UTF_8));
        Thread watchdog = new Thread(() -> runner.watch(Double.parseDouble(arguments[2])));
        watchdog.setDaemon(true);
        watchdog.start();
        for (String line : Files.readAllLines(Path.of(arguments[0]))) {
            String[] parts = line.split("\t");
            runner.run(parts[0], parts.length > 1 ? parts[1]::equals : name -> !done.contains(line + '\t' + name));
        }
        System.exit(0);
    }

    private void run(String className, Predicate<String> methods) {
        synchronized (this) {
            testClass = className;
            wanted = methods;
            outside = new Tally(CLASS);
            begin(outside);
        }
        PostDiscoveryFilter filter = node -> FilterResult.includedIf(methods.test(nameOf(node.getUniqueId())));
        try {
            LauncherDiscoveryRequestBuilder request = LauncherDiscoveryRequestBuilder.request().filters(filter);
            launcher.execute(request.selectors(DiscoverySelectors.selectClass(className)).build(), this);
        } catch (RuntimeException | LinkageError failure) {
            outside.failures.add(failure.getClass().getName());
        }
        synchronized (this) {
            record(outside, outside.ending());
            current = null;
        }
    }

    @Override
    public synchronized void executionStarted(TestIdentifier node) {
        if (current == outside && (node.isTest() || node.getSource().orElse(null) instanceof MethodSource)) {
            method = node.getUniqueIdObject();
            begin(new Tally(nameOf(method)));
        }
    }

    @Override
    public synchronized void executionFinished(TestIdentifier node, TestExecutionResult result) {
        boolean isMethod = node.getUniqueIdObject().equals(method);
        String which = isMethod || current == outside ? "" : node.getUniqueIdObject().getLastSegment().getValue() + ':';
        result.getThrowable().ifPresent(thrown -> current.failures.add(which + thrown.getClass().getName()));
        current.tests += node.isTest() ? 1 : 0;
        if (isMethod) {
            if (wanted.test(current.name)) {
                record(current, current.ending());
            }
            method = null;
            begin(outside);
        }
    }

    /** A test's id without the engine and the class, and without the identity hashes of its parameters. */
    private static String nameOf(UniqueId id) {
        StringBuilder name = new StringBuilder();
        id.getSegments().stream().skip(2).forEach(segment -> name.append('/').append(segment.getValue()));
        return name.toString().replaceAll("^/|@[0-9a-f]+", "").replaceAll("[^ -~]", "?");
    }

    private void begin(Tally tally) {
        current = tally;
        startedCpu = system.getProcessCpuTime();
        startedWall = System.nanoTime();
    }

    private double cpuSeconds() {
        return (system.getProcessCpuTime() - startedCpu) / 1e9;
    }

    private void record(Tally tally, String ending) {
        results.println(testClass + '\t' + tally.name + '\t' + cpuSeconds() + '\t' + tally.tests + '\t' + ending);
    }

    private void watch(double limit) {
        while (true) {
            LockSupport.parkNanos(50_000_000);
            synchronized (this) {
                boolean isOver = cpuSeconds() > limit + (current == outside ? SET_UP_SECONDS : 0)
                        || (System.nanoTime() - startedWall) / 1e9 > MAX_WAIT_SECONDS + 4 * limit;
                if (current != null && isOver) {
                    // Some runners of JUnit 3 and 4 cannot leave a method out. Then the whole class goes.
                    record(wanted.test(current.name) ? current : outside, "timeout");
                    System.exit(3);
                }
            }
        }
    }
}
