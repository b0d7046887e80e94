import java.lang.reflect.Array;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedList;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;

/**
 * Calls each program that the property {@code programs} names on several inputs, and prints all that a caller can see.
 * A program's output starts with a line of {@code @} and its name. It stops early after a program that does not
 * end, or once it has taken long, and is then called again for the rest.
 */
public final class Harness {
    private static final int INPUTS = 14;
    private static final long PATIENCE_MILLIS = 45_000;

    private Harness() {}

    public static void main(String[] args) throws InterruptedException {
        long start = System.currentTimeMillis();
        for (String name : System.getProperty("programs").split(",")) {
            if (System.currentTimeMillis() - start > PATIENCE_MILLIS) {
                return;
            }
            System.out.println("\n@" + name);
            Thread thread = new Thread(() -> runAll(name));
            thread.setDaemon(true);
            thread.start();
            thread.join(PATIENCE_MILLIS);
            if (thread.isAlive()) {
                System.out.println("did not end");
                return;
            }
        }
    }

    private static void runAll(String name) {
        long seed = Long.parseLong(name.substring(1).split("_")[0]);
        try {
            Class<?> program = Class.forName(name);
            for (int input = 0; input < INPUTS; input++) {
                // Only the first input meets uninitialised classes, so it is not always a tame one.
                int faultRate = (int) ((input + seed) % INPUTS) * 3;
                System.out.println(run(program, new Inputs(seed * INPUTS + input, faultRate)));
            }
        } catch (ReflectiveOperationException | LinkageError failure) {
            System.out.println("cannot run: " + failure);
        }
    }

    private static String run(Class<?> program, Inputs inputs) throws ReflectiveOperationException {
        Constructor<?> constructor = program.getDeclaredConstructor();
        Object receiver = constructor.newInstance();
        Method method = Arrays.stream(program.getDeclaredMethods()).filter(it -> it.getName().equals("run")).findAny().get();
        String[] names = Arrays.stream(method.getParameters()).map(it -> it.getName()).toArray(String[]::new);
        Object[] arguments = Arrays.stream(names).map(inputs::get).toArray();
        State state = new State();
        try {
            state.add("returned", method.invoke(receiver, arguments));
        } catch (InvocationTargetException thrown) {
            state.add("threw", thrown.getCause());
        }
        for (int n = 0; n < names.length; n++) {
            state.add(names[n], arguments[n]);
        }
        state.add("this", receiver);
        return state.text.toString();
    }

    /** The arguments of one call. Each depends on the seed and its name alone, so shrinking leaves it as it is. */
    private static final class Inputs {
        private final Map<String, Object> made = new HashMap<>();
        private final long seed;
        /** In per cent: how often a value is null, short, shared, extreme or of a subclass. */
        private final int faultRate;

        Inputs(long seed, int faultRate) {
            this.seed = seed;
            this.faultRate = faultRate;
        }

        Object get(String name) {
            if (!made.containsKey(name)) {
                made.put(name, make(name, new SplittableRandom(seed * 1_000_003 + name.hashCode())));
            }
            return made.get(name);
        }

        private Object make(String name, SplittableRandom random) {
            int n = name.equals("n") ? 0 : (Integer) get("n");
            boolean isFaulty = isFaulty(random);
            switch (name) {
                case "n":
                    return isFaulty ? random.nextInt(-1, 14) : 8;
                case "width":
                    return isFaulty ? random.nextInt(-1, 10) : n;
                case "k":
                    int[] extremes = {Integer.MAX_VALUE, Integer.MAX_VALUE - 8, Integer.MIN_VALUE, 1 << 30, -1, -8};
                    return isFaulty ? extremes[random.nextInt(extremes.length)] : random.nextInt(4);
                case "sizes":
                    return new int[] {isFaulty ? 5 : n, 0};
                case "text":
                    return isFaulty ? "short" : "a longer piece of text";
                default:
                    return isFaulty && random.nextInt(5) == 0 ? null : object(name, random, isFaulty);
            }
        }

        private Object object(String name, SplittableRandom random, boolean isFaulty) {
            int n = Math.max((Integer) get("n"), 0);
            int length = isFaulty ? random.nextInt(n + 2) : seed % 3 == 0 ? n : 18;
            String twin = twinOf(name, random);
            if (twin != null && isFaulty(random)) {
                return get(twin);
            }
            switch (name) {
                case "flat":
                    return ints(random, isFaulty ? 40 : 400);
                case "x":
                case "y":
                    return random.doubles(length, 0.01, 9).map(it -> it * it * it).toArray();
                case "g":
                case "h":
                    return filled(new int[length][], random, () -> isFaulty(random) && isFaulty(random) ? row(random) : ints(random, 18));
                case "p":
                case "q":
                    Integer[] items = filled(new Integer[isFaulty ? length : n], random, () -> random.nextInt(9));
                    return isFaulty(random) ? new LinkedList<>(Arrays.asList(items)) : new ArrayList<>(Arrays.asList(items));
                case "cell":
                case "other":
                    return cell(random);
                case "cells":
                    return filled(new Cell[length], random, () -> cell(random));
                case "things":
                    return filled(isFaulty(random) ? new Integer[length] : new Object[length], random, () -> 3);
                case "op":
                case "second":
                    return op(random);
                case "tree":
                    return tree(random, 3);
                default:
                    return ints(random, length);
            }
        }

        private static String twinOf(String name, SplittableRandom random) {
            String[] pairs = {"b", "a", "c", random.nextBoolean() ? "a" : "b", "y", "x", "h", "g", "q", "p", "other", "cell", "second", "op"};
            for (int n = 0; n < pairs.length; n += 2) {
                if (pairs[n].equals(name)) {
                    return pairs[n + 1];
                }
            }
            return null;
        }

        private boolean isFaulty(SplittableRandom random) {
            return random.nextInt(100) < faultRate;
        }

        private int[] ints(SplittableRandom random, int length) {
            return random.ints(length, isFaulty(random) ? -2 : 1, 9).toArray();
        }

        private int[] row(SplittableRandom random) {
            return random.nextBoolean() ? (int[]) get("a") : ints(random, random.nextInt(9));
        }

        /** Perhaps with a null, and perhaps with one element twice. */
        private <T> T[] filled(T[] array, SplittableRandom random, java.util.function.Supplier<T> element) {
            Arrays.setAll(array, n -> element.get());
            int reach = Math.min(array.length, 8);
            if (reach > 0 && isFaulty(random)) {
                array[random.nextInt(reach)] = array[random.nextInt(reach)];
            }
            if (reach > 0 && isFaulty(random) && random.nextBoolean()) {
                array[random.nextInt(reach)] = null;
            }
            return array;
        }

        private Cell cell(SplittableRandom random) {
            Cell cell = isFaulty(random) && random.nextBoolean() ? new Noisy() : new Cell(random.nextInt(9));
            cell.data = isFaulty(random) ? row(random) : cell.data;
            return cell;
        }

        private Op op(SplittableRandom random) {
            switch (random.nextInt(faultRate < 6 ? 1 : 7)) {
                case 1:
                    return new Divide();
                case 2:
                    return new Accumulate();
                case 3:
                    return new Peek((int[]) get("a"));
                case 4:
                    return new Wrap(op(random));
                case 5:
                    return argument -> Cell.say(argument + " ");
                default:
                    return new Square();
            }
        }

        private Tree tree(SplittableRandom random, int height) {
            Tree tree = new Tree();
            tree.value = random.nextInt(isFaulty(random) ? 0 : 1, 5);
            if (height > 0) {
                tree.left = tree(random, height - 1);
                tree.right = isFaulty(random) ? tree.left : tree(random, height - 1);
            }
            return tree;
        }
    }

    /** An override that Plait does not see, and whose every call shows. */
    private static final class Noisy extends Cell {
        Noisy() {
            super(2);
        }

        @Override
        int weight(int by) {
            return say(by + " ") + value++;
        }

        @Override
        void add(int amount) {
            value += say(amount + " ");
        }

        @Override
        public String toString() {
            return "noisy " + say("shown ");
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
            } else if (value instanceof List) {
                text.append(value);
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
            fields.forEach(field -> field.setAccessible(true));
            fields.sort(Comparator.comparing(Field::getName));
            return fields;
        }
    }
}
