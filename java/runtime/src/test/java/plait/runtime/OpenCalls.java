package plait.runtime;

import java.lang.management.ManagementFactory;
import java.lang.ref.WeakReference;
import java.lang.reflect.Method;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Paths;
import java.util.Random;
import java.util.function.IntUnaryOperator;

/** Reading summaries, and what a guard over open calls costs in memory. The argument is a stored summary. */
public final class OpenCalls {
    private static final String PURE = "plait-question 1; code pure safe finite: calls 0 Op.f()";
    private static final String APART = "plait-question 1; code safe: calls 0 Op.f(); code safe: calls 1 Op.f()";

    private OpenCalls() {}

    /** Public, as another loader's copy of it is created too. */
    public static class Constant {
        private static final String PLAIT_EFFECTS_4b5918bc = "plait-effects 1; method Op.f(): none";
    }

    private static final class Counter {
        private static final String PLAIT_EFFECTS_d594ff65 = "plait-effects 1; method Op.f(): writes 0 Counter.count";
    }

    private static final class Wrapper {
        private static final String PLAIT_EFFECTS_b3dc53fa =
                "plait-effects 1; method Op.f(): calls 0/plait.runtime.OpenCalls$Wrapper.inner Op.f()";

        Object inner;

        Wrapper(Object inner) {
            this.inner = inner;
        }
    }

    private static final class Newer {
        private static final String PLAIT_EFFECTS_d1ded35b = "plait-effects 2; method Op.f(): none";
    }

    private static final class Edited {
        private static final String PLAIT_EFFECTS_d594ff65 = "plait-effects 1; method Op.f(): none";
    }

    /** Runs the checks. */
    public static void main(String[] args) throws Exception {
        String stored = new String(Files.readAllBytes(Paths.get(args[0])), StandardCharsets.UTF_8).trim();
        Check.equal(6, OpenText.summary(stored).length, "the entries of version 1");
        answers();
        damagedTextThrowsNothing(stored);
        aRepeatedGuardAllocatesNothing();
        collected(loaderOfAReceiver(), "a receiver's loader");
        collected(loaderOfTheLibrary(), "the library's loader");
    }

    private static void answers() {
        Counter counter = new Counter();
        Check.that(Open.allows(PURE, new Wrapper(new Constant())), "a wrapper around a pure object is pure");
        Check.that(!Open.allows(PURE, new Wrapper(counter)), "one around a counter is not");
        Check.that(Open.allows(APART, counter, new Wrapper(new Counter())), "two counters are apart");
        Check.that(!Open.allows(APART, counter, new Wrapper(counter)), "one is not apart from itself");
        for (Object unknown : new Object[] {new Constant() {}, new Newer(), new Edited(), "text", new int[0]}) {
            Check.that(!Open.allows(PURE, unknown), unknown.getClass() + " may do anything");
        }
        Check.that(!Open.allows(PURE.replace(" 1;", " 2;"), new Constant()), "a newer question is refused");
    }

    private static void damagedTextThrowsNothing(String stored) {
        Random random = new Random(1);
        Wrapper ring = new Wrapper(null);
        ring.inner = ring;
        Object[] operands = {ring, new Counter(), new Object[] {ring, null}, null, Wrapper.class, new Wrapper(new Constant())};
        String asked = stored.replace("effects", "question").replaceAll("(method|lambda) [^:]*:", "code:")
                .replaceAll("throws, endless, |unknown", "needs 2/[]").replace("[]reads", "[], reads")
                .replace("demo.Op.pure(int)", "Op.f()").replace("demo.Box", "plait.runtime.OpenCalls$Wrapper");
        Check.equal(6, OpenText.question(asked).length, "the sides of the question that is damaged");
        int refused = 0;
        for (int round = 0; round < 20_000; round++) {
            refused += OpenText.summary(damaged(stored, random)).length == 0 ? 1 : 0;
            String question = damaged(round % 2 == 0 ? asked : APART.replace("safe", "pure finite"), random);
            Object a = operands[random.nextInt(operands.length)];
            Object b = operands[random.nextInt(operands.length)];
            OpenEntry[] sides = OpenText.question(question);
            boolean inFull = sides.length > 0 && OpenCheck.answer(sides, a, b, operands[2], null, null, null);
            Check.equal(inFull, Open.allows(question, a, b, operands[2]), question);
        }
        Check.that(refused > 1000 && refused < 19_000, "some damage is in names, and some in the grammar");
    }

    private static String damaged(String text, Random random) {
        String alphabet = " ,;:/^*-.$[]0129x";
        int at = random.nextInt(text.length());
        int end = Math.min(text.length(), at + random.nextInt(4));
        return text.substring(0, at) + alphabet.charAt(random.nextInt(alphabet.length())) + text.substring(end);
    }

    @SuppressWarnings("deprecation") // The replacement of getId is not in Java 8.
    private static void aRepeatedGuardAllocatesNothing() throws Exception {
        Object threads = ManagementFactory.getThreadMXBean();
        Method allocated =
                Class.forName("com.sun.management.ThreadMXBean").getMethod("getThreadAllocatedBytes", long.class);
        Object[] receivers = {new Counter(), new Wrapper(new Wrapper(new Counter())), "text"};
        long bytes = 0;
        for (int pass = 0; pass < 2; pass++) {
            long before = (Long) allocated.invoke(threads, Thread.currentThread().getId());
            for (int round = 0; round < 100_000; round++) {
                Open.allows(APART, receivers[0], receivers[1 + round % 2]);
            }
            bytes = (Long) allocated.invoke(threads, Thread.currentThread().getId()) - before;
        }
        Check.that(bytes < 10_000, "100,000 guards allocate " + bytes + " bytes");
    }

    private static WeakReference<ClassLoader> loaderOfAReceiver() throws Exception {
        try (URLClassLoader loader = isolated()) {
            Object receiver = loader.loadClass(Constant.class.getName()).getConstructor().newInstance();
            Check.that(Open.allows(PURE, new Wrapper(receiver)), "another loader's summary is read");
            return new WeakReference<>(loader);
        }
    }

    private static WeakReference<ClassLoader> loaderOfTheLibrary() throws Exception {
        try (URLClassLoader loader = isolated()) {
            Method allows = loader.loadClass(Open.class.getName()).getMethod("allows", String.class, Object.class);
            Check.equal(true, allows.invoke(null, PURE, new Wrapper(new Constant())), "another copy's answer");
            Check.equal(false, allows.invoke(null, PURE, IntUnaryOperator.identity()), "its answer for the JDK");
            return new WeakReference<>(loader);
        }
    }

    private static URLClassLoader isolated() {
        return new URLClassLoader(new URL[] {Open.class.getProtectionDomain().getCodeSource().getLocation()}, null);
    }

    private static void collected(WeakReference<ClassLoader> loader, String what) {
        for (int round = 0; round < 10 && loader.get() != null; round++) {
            System.gc();
        }
        Check.that(loader.get() == null, what + " is collected");
    }
}
