package mutants.run;

import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import mutants.source.Disk;
import mutants.source.Mutant;

/** Runs compiled programs in this JVM, one at a time, each in a class loader of its own. */
public final class Runner {
    /** How a program is run. */
    public enum Schedule {
        ORIGINAL,
        THREADS,
        REVERSED
    }

    /**
     * What a run showed.
     *
     * @param steps what each finished step printed: the classes' members, {@code main}, then each call of the driver
     * @param isCut whether the next step ran out of fuel, time, stack or memory
     * @param beforeHandler the length of the text up to where an exception could first be seen, or -1
     */
    public record Observation(
            List<String> steps, boolean isCut, boolean tookFastPath, int beforeHandler, long ticks, long allocated) {}

    /** The methods and iterations that an original may start. */
    public static final long FUEL = 300_000;

    /** The bytes that an original may allocate. */
    public static final long MEMORY = 64 << 20;

    /** An output needs more frames than its original, so it gets far more stack. */
    private static final long ORIGINAL_STACK = 256 << 10;

    private static final long OUTPUT_STACK = 32 << 20;
    private static final Pattern IDENTITY_HASH = Pattern.compile("@[0-9a-f]{4,8}\\b");

    private static boolean hasStrayThread;

    private final Map<String, byte[]> support;
    private final byte[] probe;

    /** The support reads its settings once, so each schedule has a copy. */
    private final Map<Schedule, ClassLoader> supports = new EnumMap<>(Schedule.class);

    public Runner(Map<String, byte[]> support, Path ownClasses) {
        this.support = support;
        this.probe = Disk.bytes(ownClasses.resolve(Probe.class.getName().replace('.', '/') + ".class"));
    }

    /** Whether a run could not be stopped, so that this JVM should be replaced. */
    public static boolean hasStrayThread() {
        return hasStrayThread;
    }

    /** Forgets the support's state. */
    public void reset() {
        supports.clear();
    }

    public Observation run(Mutant mutant, Map<String, byte[]> classes, Schedule schedule, int maxSteps, int seconds) {
        System.setProperty("plait.threads", "4");
        System.setProperty("plait.schedule", schedule == Schedule.REVERSED ? "reversed" : "");
        System.setProperty("plait.forks", "30");
        boolean isOriginal = schedule == Schedule.ORIGINAL;
        Meter meter = new Meter(isOriginal ? FUEL : Long.MAX_VALUE, schedule == Schedule.THREADS);
        Map<String, byte[]> own = new HashMap<>(classes);
        own.put(Probe.class.getName(), probe);
        ClassLoader parent =
                supports.computeIfAbsent(schedule, key -> new Loader(support, Probe.class.getClassLoader()));
        Loader loader = new Loader(own, parent);
        loader.setDefaultAssertionStatus(mutant.seed() % 2 == 0);
        Driver driver =
                new Driver(mutant, loader, classes.keySet(), meter, maxSteps, isOriginal ? MEMORY : Long.MAX_VALUE);
        Thread thread = new Thread(null, driver, "main", isOriginal ? ORIGINAL_STACK : OUTPUT_STACK);
        thread.setDaemon(true);
        thread.setContextClassLoader(loader);
        PrintStream out = System.out;
        PrintStream err = System.err;
        try {
            loader.loadClass(Probe.class.getName()).getField("meter").set(null, meter);
            System.setOut(new PrintStream(meter.printed, true, StandardCharsets.UTF_8));
            System.setErr(new PrintStream(PrintStream.nullOutputStream()));
            thread.start();
            thread.join(seconds * 1000L);
            boolean isLate = thread.isAlive();
            boolean isCut = isLate || meter.isStopped();
            meter.stop();
            if (isLate) {
                thread.join(2000);
                hasStrayThread |= thread.isAlive();
                supports.remove(schedule);
            }
            List<String> steps =
                    driver.steps.stream().map(Runner::withoutHashes).toList();
            int beforeHandler = meter.printedBeforeHandler < 0
                    ? -1
                    : withoutHashes(meter.text().substring(0, meter.printedBeforeHandler))
                            .length();
            return new Observation(steps, isCut, meter.tookFastPath, beforeHandler, meter.ticks(), driver.allocated);
        } catch (ReflectiveOperationException | InterruptedException e) {
            throw new IllegalStateException(e);
        } finally {
            System.setOut(out);
            System.setErr(err);
        }
    }

    private static String withoutHashes(String text) {
        return text.indexOf('@') < 0 ? text : IDENTITY_HASH.matcher(text).replaceAll("@");
    }
}
