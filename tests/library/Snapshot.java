import java.lang.reflect.Array;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Every field and element of all that some objects lead to, read by reflection. */
final class Snapshot {
    /** Filled on first use, with a value that does not depend on when. */
    private static final Set<String> CACHES = Set.of(
            "AbstractMap.keySet", "AbstractMap.values", "HashMap.entrySet", "EnumMap.entrySet", "TreeMap.entrySet",
            "TreeMap.navigableKeySet", "TreeMap.descendingMap", "SingletonMap.keySet", "SingletonMap.values",
            "SingletonMap.entrySet", "BigInteger.bitCountPlusOne", "BigInteger.bitLengthPlusOne",
            "BigInteger.lowestSetBitPlusTwo", "BigInteger.firstNonzeroIntNumPlusTwo",
            "BigInteger.numberOfTrailingZeroIntsPlusTwo", "BigDecimal.precision", "BigDecimal.stringCache",
            "BigInteger.magBitLengthPlusOne", "Pattern.namedGroups", "Matcher.namedGroups");

    /** What they lead to is the whole JVM's, or never changes. */
    private static final List<Class<?>> LEAVES = List.of(
            String.class, Class.class, Enum.class, java.security.Provider.class, java.nio.charset.Charset.class,
            java.awt.image.ColorModel.class, java.util.Locale.class, java.lang.ref.Reference.class);

    private static final ClassValue<List<Field>> FIELDS = new ClassValue<>() {
        @Override
        protected List<Field> computeValue(Class<?> type) {
            List<Field> fields = new ArrayList<>(type.getSuperclass() == null ? List.of() : get(type.getSuperclass()));
            open(type);
            for (Field field : type.getDeclaredFields()) {
                if (!Modifier.isStatic(field.getModifiers())
                        && !CACHES.contains(type.getSimpleName() + "." + field.getName())) {
                    field.setAccessible(true);
                    fields.add(field);
                }
            }
            return fields;
        }
    };

    private final Map<Object, Object[]> states = new IdentityHashMap<>();

    Snapshot(Collection<Object> roots) {
        Deque<Object> pending = new ArrayDeque<>();
        roots.stream().filter(root -> root != null).forEach(pending::add);
        for (Object next; (next = pending.poll()) != null; ) {
            if (!states.containsKey(next)) {
                Object[] state = state(next);
                states.put(next, state);
                for (Object held : state) {
                    if (held != null && !(held instanceof Bits)) {
                        pending.add(held);
                    }
                }
            }
        }
    }

    boolean reaches(Object object) {
        return states.containsKey(object);
    }

    /** The objects that differ from what they were. */
    List<Object> changed() {
        List<Object> changed = new ArrayList<>();
        states.forEach((object, before) -> {
            if (!changedPlaces(object).isEmpty()) {
                changed.add(object);
            }
        });
        return changed;
    }

    /** The positions of the fields or elements that differ. */
    List<Integer> changedPlaces(Object object) {
        Object[] before = states.get(object);
        Object[] now = state(object);
        List<Integer> places = new ArrayList<>(0);
        for (int i = 0; i < now.length; i++) {
            if (now[i] instanceof Bits bits ? !bits.value.equals(((Bits) before[i]).value) : now[i] != before[i]) {
                places.add(i);
            }
        }
        return places;
    }

    /** A primitive, which is compared by its value. */
    private record Bits(Object value) {}

    private static Object[] state(Object object) {
        Class<?> type = object.getClass();
        if (type.isArray()) {
            Object[] state = new Object[Array.getLength(object)];
            for (int i = 0; i < state.length; i++) {
                state[i] = object instanceof Object[] all ? all[i] : new Bits(Array.get(object, i));
            }
            return state;
        }
        boolean isLeaf = World.isSpy(object);
        for (Class<?> leaf : LEAVES) {
            isLeaf |= leaf.isInstance(object);
        }
        List<Field> fields = isLeaf ? List.of() : FIELDS.get(type);
        Object[] state = new Object[fields.size()];
        try {
            for (int i = 0; i < state.length; i++) {
                Object value = fields.get(i).get(object);
                state[i] = fields.get(i).getType().isPrimitive() ? new Bits(value) : value;
            }
        } catch (IllegalAccessException e) {
            throw new IllegalStateException(e);
        }
        return state;
    }

    /** Does for the class's package what {@code --add-opens} would. */
    private static void open(Class<?> type) {
        try {
            Method opens = Module.class.getDeclaredMethod("implAddOpensToAllUnnamed", String.class);
            opens.setAccessible(true);
            opens.invoke(type.getModule(), type.getPackageName());
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException(e);
        }
    }
}
