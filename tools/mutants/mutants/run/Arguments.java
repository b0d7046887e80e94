package mutants.run;

import java.lang.reflect.Array;
import java.lang.reflect.Constructor;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.LinkedList;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Random;
import java.util.Set;

/** Makes small arguments for one call. Sizes and bounds agree, so that guards hold, unless odd ones are asked for. */
final class Arguments {
    private static final int MAX_DEPTH = 3;

    private final Random random;
    private final List<Class<?>> classes;
    private final boolean odd;
    private final int size;
    private final List<Object> made = new ArrayList<>();

    /** Odd arguments include null, short and shared arrays, and bounds that do not fit. */
    Arguments(Random random, List<Class<?>> classes, boolean odd) {
        this.random = random;
        this.classes = classes;
        this.odd = odd;
        this.size = 4 + random.nextInt(5);
    }

    /** Null if the class has no instance that other code could make. */
    Object receiver(Class<?> type) throws ReflectiveOperationException {
        return instance(type, 1);
    }

    Object[] of(Executable code) throws ReflectiveOperationException {
        return of(code, 0);
    }

    private Object[] of(Executable code, int depth) throws ReflectiveOperationException {
        Class<?>[] types = code.getParameterTypes();
        Type[] generic = code.getGenericParameterTypes();
        long integers = Arrays.stream(types).filter(type -> type == int.class).count();
        // Of several integers, one is often where a range starts.
        long start = integers > 1 && random.nextInt(3) > 0 ? random.nextInt((int) integers - 1) : -1;
        Object[] values = new Object[types.length];
        for (int i = 0, integer = 0; i < types.length; i++) {
            if (types[i] != int.class) {
                values[i] = value(types[i], generic.length == types.length ? generic[i] : types[i], depth);
            } else if (integer++ == start) {
                values[i] = 0;
            } else {
                values[i] = rarely() ? random.nextInt(size + 4) - 1 : size - random.nextInt(5) / 3;
            }
        }
        return values;
    }

    private Object value(Class<?> type, Type generic, int depth) throws ReflectiveOperationException {
        Object simple = simple(type);
        if (type.isPrimitive()) {
            return simple;
        }
        if (rarely() && random.nextInt(3 + 4 * depth) == 0) {
            return null;
        }
        List<Object> earlier = made.stream().filter(type::isInstance).toList();
        if (generic == type && !earlier.isEmpty() && rarely()) {
            return earlier.get(random.nextInt(earlier.size()));
        }
        Object value = simple != null ? simple : compound(type, generic, depth);
        if (simple == null && value != null) {
            made.add(value);
        }
        return value;
    }

    private Object simple(Class<?> type) {
        int small = random.nextInt(4) == 0 ? random.nextInt(60) - 20 : random.nextInt(size);
        return switch (type.getSimpleName()) {
            case "int", "Integer" -> small;
            case "long", "Long" -> (long) small;
            case "short", "Short" -> (short) small;
            case "byte", "Byte" -> (byte) small;
            case "char", "Character" -> (char) ('a' + Math.abs(small) % 26);
            case "double", "Double" -> small / 3.0 + 0.1;
            case "float", "Float" -> small / 3f + 0.1f;
            case "boolean", "Boolean" -> small % 2 == 0;
            case "String" -> type == String.class ? "text" + small : null;
            default -> null;
        };
    }

    private Object compound(Class<?> type, Type generic, int depth) throws ReflectiveOperationException {
        int length =
                depth > MAX_DEPTH ? 0 : rarely() && random.nextInt(1 + depth) == 0 ? random.nextInt(size + 2) : size;
        if (type.isArray()) {
            Object array = Array.newInstance(type.getComponentType(), length);
            for (int i = 0; i < length; i++) {
                Array.set(array, i, value(type.getComponentType(), type.getComponentType(), depth + 1));
            }
            return array;
        }
        // Identity hash codes differ from run to run, so sets and maps keep the order of insertion.
        if (type.isAssignableFrom(ArrayList.class) && Iterable.class.isAssignableFrom(type)) {
            return items(generic, 0, length, depth);
        } else if (type == Set.class) {
            return new LinkedHashSet<>(items(generic, 0, length, depth));
        } else if (type == Deque.class || type == Queue.class) {
            return new LinkedList<>(items(generic, 0, length, depth));
        } else if (type == Map.class) {
            Iterator<Object> values = items(generic, 1, length, depth).iterator();
            Map<Object, Object> map = new LinkedHashMap<>();
            items(generic, 0, length, depth).forEach(key -> map.put(key, values.hasNext() ? values.next() : null));
            return map;
        } else if (type == Random.class) {
            return new Random(random.nextLong());
        }
        return depth > MAX_DEPTH ? null : instance(type, depth + 1);
    }

    /** Values of a type's argument at this position. */
    private List<Object> items(Type generic, int position, int length, int depth) throws ReflectiveOperationException {
        Type item = generic instanceof ParameterizedType it ? it.getActualTypeArguments()[position] : Integer.class;
        List<Object> list = new ArrayList<>();
        for (int i = 0; i < length && item instanceof Class<?> itemClass; i++) {
            list.add(value(itemClass, itemClass, depth + 1));
        }
        return list;
    }

    private Object instance(Class<?> type, int depth) throws ReflectiveOperationException {
        if (type.isEnum()) {
            Object[] constants = type.getEnumConstants();
            return constants == null || constants.length == 0 ? null : constants[random.nextInt(constants.length)];
        }
        List<Constructor<?>> constructors = classes.stream()
                .filter(it -> type.isAssignableFrom(it) && !Modifier.isAbstract(it.getModifiers()))
                .<Constructor<?>>flatMap(it -> Reflection.members(it.getDeclaredConstructors()).stream())
                .toList();
        if (constructors.isEmpty()) {
            return null;
        }
        Constructor<?> constructor = constructors.get(random.nextInt(constructors.size()));
        Class<?> chosen = constructor.getDeclaringClass();
        Object[] arguments = of(constructor, depth);
        if (chosen.isMemberClass() && !Modifier.isStatic(chosen.getModifiers()) && arguments[0] == null) {
            return null;
        }
        Object instance = Reflection.accessible(constructor).newInstance(arguments);
        for (Field field : Reflection.members(chosen.getDeclaredFields())) {
            boolean isVariable = (field.getModifiers() & (Modifier.STATIC | Modifier.FINAL)) == 0;
            if (isVariable && field.getType().isPrimitive() && random.nextBoolean()) {
                Reflection.accessible(field).set(instance, simple(field.getType()));
            }
        }
        return instance;
    }

    private boolean rarely() {
        return odd && random.nextInt(3) == 0;
    }
}
