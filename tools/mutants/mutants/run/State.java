package mutants.run;

import java.lang.reflect.Array;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.lang.reflect.RecordComponent;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;

/** Prints all that a value leads to, and which objects occur twice: {@code #2} is the third object met. */
final class State {
    private static final int MAX_DEPTH = 12;
    private static final int MAX_ELEMENTS = 300;

    private final StringBuilder text = new StringBuilder();
    private final Map<Object, Integer> seen = new IdentityHashMap<>();

    private State() {}

    static String of(Object value) throws ReflectiveOperationException {
        State state = new State();
        state.add(value, 0);
        return state.text.toString();
    }

    static String ofStatics(Class<?> type) throws ReflectiveOperationException {
        State state = new State();
        state.addFields(type, null, 0);
        return state.text.isEmpty() ? "" : type.getSimpleName() + ": " + state.text + "\n";
    }

    private void add(Object value, int depth) throws ReflectiveOperationException {
        boolean isOwn = value != null && value.getClass().getClassLoader() instanceof Loader;
        if (value == null || !isOwn && isPrintable(value)) {
            text.append(value);
        } else if (depth > MAX_DEPTH) {
            text.append("...");
        } else if (seen.putIfAbsent(value, seen.size()) != null) {
            text.append('#').append(seen.get(value));
        } else if (value.getClass().isArray()) {
            addElements(value, depth);
        } else if (!isOwn && value instanceof List<?> list) {
            addElements(list.toArray(), depth);
        } else if (!isOwn && value instanceof LinkedHashSet<?> set) {
            addElements(set.toArray(), depth);
        } else if (!isOwn && value instanceof LinkedHashMap<?, ?> map) {
            addElements(new Object[] {map.keySet().toArray(), map.values().toArray()}, depth);
        } else if (value.getClass() == Random.class) {
            text.append(((Random) value).nextLong());
        } else if (isOwn && Reflection.isOpen(value.getClass())) {
            addObject(value, depth);
        } else {
            text.append("object");
        }
    }

    private static boolean isPrintable(Object value) {
        return value instanceof Number
                || value instanceof CharSequence
                || value instanceof Boolean
                || value instanceof Character;
    }

    private void addElements(Object array, int depth) throws ReflectiveOperationException {
        int length = Array.getLength(array);
        text.append('{');
        for (int i = 0; i < Math.min(length, MAX_ELEMENTS); i++) {
            text.append(i == 0 ? "" : ", ");
            add(Array.get(array, i), depth + 1);
        }
        text.append(length > MAX_ELEMENTS ? ", ... of " + length + "}" : "}");
    }

    private void addObject(Object value, int depth) throws ReflectiveOperationException {
        text.append(value.getClass().getSimpleName()).append('(');
        if (value instanceof Record) {
            for (RecordComponent component : value.getClass().getRecordComponents()) {
                add(Reflection.accessible(component.getAccessor()).invoke(value), depth + 1);
                text.append(' ');
            }
        }
        for (Class<?> type = value.getClass(); type.getClassLoader() instanceof Loader; type = type.getSuperclass()) {
            if (Reflection.isOpen(type)) {
                addFields(type, value, depth);
            }
        }
        text.append(')');
    }

    private void addFields(Class<?> type, Object owner, int depth) throws ReflectiveOperationException {
        for (Field field : Reflection.members(type.getDeclaredFields())) {
            if (Modifier.isStatic(field.getModifiers()) == (owner == null)) {
                text.append(field.getName()).append('=');
                add(Reflection.accessible(field).get(owner), depth + 1);
                text.append(' ');
            }
        }
    }
}
