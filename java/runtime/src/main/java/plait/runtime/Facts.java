package plait.runtime;

import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.ConcurrentHashMap;

/**
 * What classes have told about themselves, for guards to ask: whose initialiser has finished, and which subclasses have had
 * an object. It runs none of the program's code, loads none of its classes, and keeps none alive.
 */
public final class Facts {
    private static final List<WeakReference<Class<?>>> INITIALISED = new ArrayList<>();
    private static final List<WeakReference<Class<?>>> CREATED = new ArrayList<>();

    private static final ClassValue<Boolean> NOTED = new ClassValue<Boolean>() {
        @Override
        protected Boolean computeValue(Class<?> type) {
            add(CREATED, type);
            return Boolean.TRUE;
        }
    };

    /** For each text that a class has asked: the version at that time, negated if the answer was no. */
    private static final ClassValue<ConcurrentHashMap<String, Integer>> ANSWERS =
            new ClassValue<ConcurrentHashMap<String, Integer>>() {
                @Override
                protected ConcurrentHashMap<String, Integer> computeValue(Class<?> asker) {
                    return new ConcurrentHashMap<>();
                }
            };

    /** Changes with each class that is added. */
    private static volatile int version = 1;

    private Facts() {}

    /** The last thing that a class's static initialiser does. */
    public static void initialised(Class<?> type) {
        add(INITIALISED, type);
    }

    /** The first thing that is done to a new object, unless its class is one that no guard minds. */
    public static void created(Class<?> type) {
        NOTED.get(type);
    }

    /**
     * Whether all the facts hold, of classes that have the asker's loader. They are separated by {@code "; "}, and name
     * classes as {@link Class#getName} does.
     *
     * <ul>
     *   <li>{@code initialised C}: the initialiser of C has finished.
     *   <li>{@code only C D E}: each object that is a C has the class D or E, or one that is never noted.
     * </ul>
     */
    public static boolean hold(Class<?> asker, String facts) {
        ConcurrentHashMap<String, Integer> answers = ANSWERS.get(asker);
        Integer known = answers.get(facts);
        int now = version;
        if (known != null && Math.abs(known) == now) {
            return known > 0;
        }
        boolean answer = allHold(asker.getClassLoader(), facts);
        answers.put(facts, answer ? now : -now);
        return answer;
    }

    private static synchronized void add(List<WeakReference<Class<?>>> types, Class<?> type) {
        for (int i = types.size() - 1; i >= 0 && Integer.bitCount(version) == 1; i--) {
            if (types.get(i).get() == null) {
                types.remove(i);
            }
        }
        types.add(new WeakReference<>(type));
        version++;
    }

    private static synchronized boolean allHold(ClassLoader loader, String facts) {
        for (String fact : facts.split(";")) {
            List<String> words = Arrays.asList(fact.trim().split(" "));
            boolean holds = words.get(0).equals("initialised")
                    ? isInitialised(loader, words.get(1))
                    : words.get(0).equals("only") && hasOnly(loader, words.get(1), words.subList(2, words.size()));
            if (!holds) {
                return false;
            }
        }
        return true;
    }

    private static boolean isInitialised(ClassLoader loader, String name) {
        for (WeakReference<Class<?>> each : INITIALISED) {
            Class<?> type = each.get();
            if (type != null && type.getClassLoader() == loader && type.getName().equals(name)) {
                return true;
            }
        }
        return false;
    }

    private static boolean hasOnly(ClassLoader loader, String name, List<String> allowed) {
        for (WeakReference<Class<?>> each : CREATED) {
            Class<?> type = each.get();
            if (type == null || type.getClassLoader() == loader && allowed.contains(type.getName())) {
                continue;
            }
            for (Class<?> above = type; above != null; above = above.getSuperclass()) {
                if (above.getName().equals(name)) {
                    return false;
                }
            }
        }
        return true;
    }
}
