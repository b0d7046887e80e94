import java.io.PrintStream;
import java.lang.reflect.Array;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.SplittableRandom;

/**
 * Calls each program that the property {@code programs} names on several inputs, and prints all that a caller can see.
 * A program's output starts with a line of {@code @} and its name. It stops early after a program that does not end or
 * leaves a helper at work, or once it has taken long, and is then called again for the rest.
 */
public final class Harness {
    private static final int INPUTS = 14;
    private static final long PATIENCE_MILLIS = 45_000;
    /** A call is given up sooner if it has taken this long, both by the clock and in the JVM's processor time. */
    private static final long BUSY_PATIENCE_MILLIS = 3_000;

    /** After a throw, only the exception and the printed text count. */
    private static final boolean IS_RELAXED = Boolean.getBoolean("relaxed");

    private static volatile int calls;

    private Harness() {}

    public static void main(String[] args) throws InterruptedException {
        long start = System.currentTimeMillis();
        for (String name : System.getProperty("programs").split(",")) {
            System.out.println("\n@" + name);
            Thread thread = new Thread(() -> runAll(name));
            thread.setDaemon(true);
            thread.start();
            if (!ends(thread)) {
                System.out.println("did not end");
                return;
            }
            if (helpersStayBusy() || System.currentTimeMillis() - start > PATIENCE_MILLIS) {
                return;
            }
        }
    }

    private static boolean ends(Thread thread) throws InterruptedException {
        thread.join(200);
        while (thread.isAlive()) {
            int call = calls;
            long start = System.currentTimeMillis();
            long used = processorMillis();
            while (thread.isAlive() && call == calls) {
                long waited = System.currentTimeMillis() - start;
                if (waited > PATIENCE_MILLIS || Math.min(waited, processorMillis() - used) > BUSY_PATIENCE_MILLIS) {
                    return false;
                }
                thread.join(50);
            }
        }
        return true;
    }

    private static long processorMillis() {
        return ProcessHandle.current().info().totalCpuDuration().orElse(Duration.ZERO).toMillis();
    }

    /** An abandoned task may never end, and would keep its helper from the next programs. */
    private static boolean helpersStayBusy() throws InterruptedException {
        for (int look = 0; look < 30; look++) {
            if (Thread.getAllStackTraces().keySet().stream()
                    .noneMatch(thread -> thread.getName().startsWith("plait-") && thread.getState() == Thread.State.RUNNABLE)) {
                return false;
            }
            Thread.sleep(1);
        }
        return true;
    }

    private static void runAll(String name) {
        long seed = Long.parseLong(name.substring(1).split("_")[0]);
        Harness.class.getClassLoader().setClassAssertionStatus(name, seed % 2 == 0);
        try {
            Class<?> program = Class.forName(name);
            for (int input = 0; input < INPUTS; input++, calls++) {
                // Only the first input meets uninitialised classes, so it is not always a tame one.
                int faultRate = (int) ((input + seed) % INPUTS) * 3;
                System.out.println(run(program, new Surroundings(seed * INPUTS + input, faultRate)));
            }
        } catch (ReflectiveOperationException | LinkageError failure) {
            System.out.println("cannot run: " + failure);
        }
    }

    private static String run(Class<?> program, Surroundings inputs) throws ReflectiveOperationException {
        Constructor<?> constructor = program.getDeclaredConstructor();
        Object receiver = constructor.newInstance();
        Method method = Arrays.stream(program.getDeclaredMethods()).filter(it -> it.getName().equals("run")).findAny().get();
        String[] names = Arrays.stream(method.getParameters()).map(it -> it.getName()).toArray(String[]::new);
        // An argument may replace it.
        PrintStream out = System.out;
        Object[] arguments = Arrays.stream(names).map(inputs::argument).toArray();
        State state = new State();
        try {
            Object result = method.invoke(receiver, arguments);
            System.setOut(out);
            state.add("returned", result);
        } catch (InvocationTargetException thrown) {
            System.setOut(out);
            state.add("threw", thrown.getCause());
            if (IS_RELAXED) {
                resetStatics(program);
                return state.text.toString();
            }
        }
        for (int n = 0; n < names.length; n++) {
            state.add(names[n], arguments[n]);
        }
        state.add("this", receiver);
        return state.text.toString();
    }

    /** Keeps unspecified values from the next call. */
    private static void resetStatics(Class<?> program) throws IllegalAccessException {
        for (Field field : State.fieldsOf(program)) {
            if (Modifier.isStatic(field.getModifiers()) && !Modifier.isFinal(field.getModifiers())) {
                field.set(null, field.getType() == int.class ? (Object) 0 : new int[16]);
            }
        }
    }

    /** All that can be reached from some values, with which objects are the same. */
    private static final class State {
        private static final Map<Class<?>, List<Field>> FIELDS = new HashMap<>();

        final StringBuilder text = new StringBuilder();
        private final Map<Object, Integer> numbers = new IdentityHashMap<>();

        void add(String name, Object value) throws IllegalAccessException {
            text.append("; ").append(name).append('=');
            show(value);
        }

        private void show(Object value) throws IllegalAccessException {
            if (value == null || value instanceof Number || value instanceof CharSequence || value instanceof Boolean || value instanceof Character) {
                text.append(value);
            } else if (value instanceof Throwable) {
                // The rest of a failed cast's message names the class loader.
                String message = value.toString();
                text.append(message, 0, message.contains(" (") ? message.indexOf(" (") : message.length());
            } else if (numbers.putIfAbsent(value, numbers.size()) != null) {
                text.append('#').append(numbers.get(value));
            } else if (value instanceof int[]) {
                text.append(Arrays.toString((int[]) value));
            } else if (value instanceof double[]) {
                Arrays.stream((double[]) value).forEach(it -> text.append(Long.toHexString(Double.doubleToLongBits(it))).append(','));
            } else if (value instanceof Collection) {
                show(((Collection<?>) value).toArray());
            } else if (value instanceof Map || value instanceof Optional) {
                text.append(value);
            } else if (value instanceof Random) {
                text.append(((Random) value).nextGaussian());
            } else if (value instanceof SplittableRandom) {
                text.append(((SplittableRandom) value).nextLong());
            } else if (value.getClass().isArray()) {
                text.append('[');
                for (int n = 0; n < Array.getLength(value); n++) {
                    show(Array.get(value, n));
                    text.append(',');
                }
                text.append(']');
            } else {
                for (Field field : FIELDS.computeIfAbsent(value.getClass(), State::fieldsOf)) {
                    add(field.getName(), field.get(value));
                }
            }
        }

        private static List<Field> fieldsOf(Class<?> type) {
            List<Field> fields = new ArrayList<>();
            for (Class<?> each = type; each.getClassLoader() != null; each = each.getSuperclass()) {
                fields.addAll(Arrays.asList(each.getDeclaredFields()));
            }
            // Plait may add private static members of its own.
            fields.removeIf(field -> Modifier.isStatic(field.getModifiers()) && Modifier.isPrivate(field.getModifiers()));
            fields.removeIf(Field::isSynthetic);
            fields.forEach(field -> field.setAccessible(true));
            fields.sort(Comparator.comparing(Field::getName));
            return fields;
        }
    }
}
