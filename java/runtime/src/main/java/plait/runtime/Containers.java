package plait.runtime;

import java.lang.reflect.Field;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.PriorityQueue;
import java.util.Set;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.concurrent.atomic.AtomicLong;

/**
 * Guards over the JDK's collections, and over what they hold. None throws or runs any of the program's code.
 *
 * <p>A guard tests every object that some steps lead to, and holds for null. The steps are separated by spaces:
 * {@code []} for the elements or values, {@code key} for the keys, and {@code Class#name} for a field.
 */
public final class Containers {
    /** They own what they hold. Only the JDK can define a class in {@code java.util}. */
    private static final Set<String> OWNERS = inJavaUtil("ArrayList LinkedList ArrayDeque PriorityQueue HashSet"
            + " LinkedHashSet RegularEnumSet JumboEnumSet HashMap LinkedHashMap TreeMap EnumMap KeyValueHolder"
            + " AbstractMap$SimpleEntry AbstractMap$SimpleImmutableEntry ImmutableCollections$List12"
            + " ImmutableCollections$ListN ImmutableCollections$Set12 ImmutableCollections$SetN"
            + " ImmutableCollections$Map1 ImmutableCollections$MapN Collections$EmptyList Collections$EmptySet"
            + " Collections$EmptyMap Collections$SingletonList Collections$SingletonSet Collections$SingletonMap");

    /**
     * They may show another object's state, so they are accepted only for code that changes no collection. A map's keys and
     * values are not among them, as they call methods that a subclass of the map may override.
     */
    private static final Set<String> VIEWS =
            inJavaUtil("Arrays$ArrayList TreeSet HashMap$Node HashMap$TreeNode LinkedHashMap$Entry TreeMap$Entry");

    /** Their {@code hashCode} and {@code compareTo} are the JDK's, and call nothing else. */
    private static final List<Class<?>> VALUES = Arrays.<Class<?>>asList(
            String.class, Integer.class, Long.class, Double.class, Character.class, Boolean.class, Float.class,
            Short.class, Byte.class);

    /** Scans may visit this many objects at once, and one more for each microsecond since the first. */
    private static final long ALLOWANCE = 1 << 21;

    private static final long START = System.nanoTime();
    private static final AtomicLong VISITED = new AtomicLong();

    private final String[] steps;
    private final Field[] fields;
    private final String traits;
    private final Class<?> type;

    private Containers(String steps, String traits, Class<?> type) {
        this.steps = steps.isEmpty() ? new String[0] : steps.split(" ");
        this.fields = new Field[this.steps.length];
        this.traits = traits;
        this.type = type;
    }

    /**
     * Whether each object is a collection, map or entry of a known class, with these traits: {@code natural}, it has no
     * comparator; {@code steady}, a look-up moves no entry; {@code inert}, comparing its keys runs only the JDK's code;
     * {@code unsorted}. With {@code views}, it may be a view; with {@code owner}, the caller knows that it is none.
     */
    public static boolean areKnown(Object start, String steps, String traits) {
        return new Containers(steps, traits, null).holdsFrom(start);
    }

    /** Whether each object has exactly this class. */
    public static boolean areOf(Object start, String steps, Class<?> type) {
        return new Containers(steps, "", type).holdsFrom(start);
    }

    private boolean holdsFrom(Object start) {
        try {
            return holds(start, 0);
        } catch (ReflectiveOperationException | RuntimeException | LinkageError | OutOfMemoryError failure) {
            return false;
        }
    }

    private boolean holds(Object object, int at) throws ReflectiveOperationException {
        if (object == null) {
            return true;
        }
        if (at == steps.length) {
            return type != null ? object.getClass() == type : hasTraits(object);
        }
        boolean wantsKeys = steps[at].equals("key");
        if (!wantsKeys && !steps[at].equals("[]")) {
            return holds(field(object, at).get(object), at + 1);
        }
        Collection<?> held = held(object, wantsKeys);
        if (held == null || !mayVisit(held.size())) {
            return false;
        }
        for (Object each : held) {
            if (!holds(each, at + 1)) {
                return false;
            }
        }
        return true;
    }

    private Field field(Object object, int at) throws NoSuchFieldException {
        if (fields[at] == null) {
            int mark = steps[at].indexOf('#');
            Class<?> declarer = object.getClass();
            while (declarer != null && !declarer.getName().equals(steps[at].substring(0, mark))) {
                declarer = declarer.getSuperclass();
            }
            if (declarer == null) {
                throw new NoSuchFieldException(steps[at]);
            }
            fields[at] = declarer.getDeclaredField(steps[at].substring(mark + 1));
            fields[at].setAccessible(true);
        }
        return fields[at];
    }

    /** Null for an object of no known class. */
    private static Collection<?> held(Object object, boolean wantsKeys) {
        if (object instanceof Object[]) {
            return Arrays.asList((Object[]) object);
        } else if (object instanceof Optional) {
            return Collections.singleton(((Optional<?>) object).orElse(null));
        } else if (!isKnown(object, true)) {
            return null;
        } else if (object instanceof Map) {
            return wantsKeys ? ((Map<?, ?>) object).keySet() : ((Map<?, ?>) object).values();
        } else if (object instanceof Map.Entry) {
            Map.Entry<?, ?> entry = (Map.Entry<?, ?>) object;
            return Collections.singleton(wantsKeys ? entry.getKey() : entry.getValue());
        }
        return (Collection<?>) object;
    }

    private static boolean isKnown(Object object, boolean acceptsViews) {
        String name = object.getClass().getName();
        return OWNERS.contains(name)
                || acceptsViews
                        && VIEWS.contains(name)
                        && (!(object instanceof NavigableSet) || isWhole((NavigableSet<?>) object));
    }

    private boolean hasTraits(Object object) {
        boolean isSorted = object instanceof SortedMap || object instanceof SortedSet;
        return isKnown(object, traits.contains("views") || traits.contains("owner"))
                && !(traits.contains("unsorted") && isSorted)
                && !(traits.contains("natural") && (hasComparator(object) || asksItsElements(object)))
                && !(traits.contains("inert") && !isInert(object))
                && !(traits.contains("steady") && object instanceof LinkedHashMap && !isSteady(object));
    }

    /** A set of two calls {@code equals} on one that it holds. */
    private static boolean asksItsElements(Object object) {
        boolean asks = false;
        if (object.getClass().getName().endsWith("$Set12")) {
            for (Object element : (Set<?>) object) {
                asks |= !VALUES.contains(element.getClass()) && !(element instanceof Enum);
            }
        }
        return asks;
    }

    private static boolean hasComparator(Object object) {
        return object instanceof SortedMap && ((SortedMap<?, ?>) object).comparator() != null
                || object instanceof SortedSet && ((SortedSet<?>) object).comparator() != null
                || object instanceof PriorityQueue && ((PriorityQueue<?>) object).comparator() != null;
    }

    /** A part of a sorted set compares its ends even to be walked. It shows by comparing a new end with them. */
    @SuppressWarnings("unchecked") // The probe is only compared, as the receiver, and never stored in the set.
    private static boolean isWhole(NavigableSet<?> set) {
        if (set.comparator() != null) {
            return false;
        }
        Probe probe = new Probe();
        ((NavigableSet<Object>) set).tailSet(probe, true);
        return !probe.hasMetAnother;
    }

    /** Only a hash table and a priority queue compare the keys that they already hold. */
    private static boolean isInert(Object object) {
        boolean compares = object instanceof HashMap || object instanceof HashSet || object instanceof PriorityQueue;
        Collection<?> keys = compares ? held(object, true) : Collections.emptySet();
        if (!mayVisit(keys.size())) {
            return false;
        }
        for (Object key : keys) {
            if (key instanceof Comparable && !isValue(key)) {
                return false;
            }
        }
        return true;
    }

    /** The order shows only in a look-up, so that is made in a copy. Copying calls the methods of the keys. */
    @SuppressWarnings("unchecked") // The copy is emptied before it is given other keys.
    private static boolean isSteady(Object object) {
        LinkedHashMap<Object, Object> map = (LinkedHashMap<Object, Object>) object;
        if (!mayVisit(4L * map.size())) {
            return false;
        }
        for (Object key : map.keySet()) {
            if (key != null && !isValue(key)) {
                return false;
            }
        }
        Map<Object, Object> copy = (Map<Object, Object>) map.clone();
        copy.clear();
        copy.put(0, 0);
        copy.put(1, 1);
        copy.get(0);
        return copy.keySet().iterator().next().equals(0);
    }

    private static boolean isValue(Object key) {
        String name = key.getClass().getName();
        return VALUES.contains(key.getClass())
                || key instanceof Enum
                || name.startsWith("java.time.Local")
                || name.equals("java.math.BigInteger");
    }

    /** Keeps scans to a few hundredths of the time, however often a guard runs and however much it scans. */
    private static boolean mayVisit(long count) {
        if (VISITED.get() + count > ALLOWANCE + (System.nanoTime() - START) / 1000) {
            return false;
        }
        VISITED.addAndGet(count);
        return true;
    }

    private static Set<String> inJavaUtil(String names) {
        List<String> all = new ArrayList<>();
        for (String name : names.split(" ")) {
            all.add("java.util.".concat(name));
        }
        return new HashSet<>(all);
    }

    private static final class Probe implements Comparable<Object> {
        boolean hasMetAnother;

        @Override
        public int compareTo(Object other) {
            hasMetAnother |= other != this;
            return 0;
        }
    }
}
