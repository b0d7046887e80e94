package harness;

import java.io.File;
import java.net.MalformedURLException;
import java.net.URL;
import java.net.URLClassLoader;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;

/**
 * Times the versions of one program in turn, one JMH iteration each, so that neighbouring iterations
 * give a ratio that drift in the machine's speed does not touch.
 *
 * <p>Version {@code n} is the class {@code bench.n.class} on the path {@code bench.n.path}, in a
 * loader of its own so that the JIT profiles it alone. After every iteration, its latest result
 * must equal that of version 0. JMH's own summary mixes the versions: only its raw data has meaning.
 */
@State(Scope.Benchmark)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
public class Comparison {
    private final List<Supplier<?>> versions = new ArrayList<>();
    private int iteration;
    private Supplier<?> current;
    private Object expected;
    private Object latest;
    private volatile boolean finished;

    @Setup(Level.Trial)
    public void load() throws ReflectiveOperationException, MalformedURLException {
        expected = instantiate(0).get();
        while (System.getProperty("bench." + versions.size() + ".class") != null) {
            versions.add(instantiate(versions.size()));
        }
        if (Boolean.getBoolean("bench.busy")) {
            occupyAllCores();
        }
    }

    @Setup(Level.Iteration)
    public void takeTurn() {
        current = versions.get(iteration++ % versions.size());
    }

    @Benchmark
    public void run() {
        latest = current.get();
    }

    @TearDown(Level.Iteration)
    public void check() {
        if (!Objects.deepEquals(expected, latest)) {
            throw new IllegalStateException(
                    "version " + versions.indexOf(current) + " of " + current.getClass() + " gives another result");
        }
    }

    @TearDown(Level.Trial)
    public void finish() {
        finished = true;
    }

    private void occupyAllCores() {
        for (int i = 0; i < Runtime.getRuntime().availableProcessors(); i++) {
            Thread hog = new Thread(() -> {
                while (!finished) {
                    Thread.onSpinWait();
                }
            });
            hog.setDaemon(true);
            hog.start();
        }
    }

    private static Supplier<?> instantiate(int version) throws ReflectiveOperationException, MalformedURLException {
        List<URL> path = new ArrayList<>();
        for (String entry : System.getProperty("bench." + version + ".path").split(File.pathSeparator)) {
            path.add(new File(entry).toURI().toURL());
        }
        ClassLoader loader = new URLClassLoader(path.toArray(new URL[0]), ClassLoader.getPlatformClassLoader());
        Class<?> program = loader.loadClass(System.getProperty("bench." + version + ".class"));
        return (Supplier<?>) program.getConstructor().newInstance();
    }
}
