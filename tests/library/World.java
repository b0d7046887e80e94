import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.BaseStream;

/** The objects of one trial: its spies and the calls that they saw, its views, and what each held at first. */
final class World {
    record Call(Object receiver, String method, List<Object> args) {}

    /** Stands for any primitive, box or string. */
    static final String PLAIN = "plain";

    final List<Call> calls = new ArrayList<>();
    boolean isListening;

    /** What each view or iterator stands for. A stream stands for nothing that can change. */
    final Map<Object, Object> bases = new IdentityHashMap<>();

    final Map<Object, List<Object>> bounds = new IdentityHashMap<>();
    final Map<Object, List<Object>> results = new IdentityHashMap<>();
    private final Map<Object, Map<String, List<Object>>> atStart = new IdentityHashMap<>();
    private int made;

    /** Stands for an object of the program's. All have one hash code, so that a table of them is crowded. */
    final class Spy implements Comparable<Spy> {
        final int id;

        Spy(int id) {
            this.id = id;
        }

        @Override
        public int hashCode() {
            note(this, "hashCode");
            return 7;
        }

        @Override
        public boolean equals(Object other) {
            note(this, "equals", other);
            return other instanceof Spy spy && spy.id == id;
        }

        @Override
        public int compareTo(Spy other) {
            note(this, "compareTo", other);
            return id - other.id;
        }

        @Override
        public String toString() {
            note(this, "toString");
            return "spy";
        }
    }

    Spy spy(int id) {
        return new Spy(id);
    }

    Spy nextSpy() {
        return spy(made++ % 13);
    }

    List<Object> spies(int count) {
        List<Object> spies = new ArrayList<>();
        for (int id = 0; id < count; id++) {
            spies.add(spy(2 * id));
        }
        return spies;
    }

    static boolean isSpy(Object object) {
        return object instanceof Spy || object != null && Proxy.isProxyClass(object.getClass());
    }

    /** A spy with a functional interface. {@code result} makes what it returns, unless that is a primitive. */
    <T> T function(Class<T> type, Supplier<Object> result) {
        return proxy(type, (self, method, args) -> {
            if (method.isDefault()) {
                return InvocationHandler.invokeDefault(self, method, args);
            } else if (method.getDeclaringClass() == Object.class) {
                return method.getName().equals("equals") ? (Object) (self == args[0]) : (Object) 0;
            }
            note(self, "apply", args == null ? new Object[0] : args);
            Object value = answer(method, args, result);
            results.computeIfAbsent(self, it -> new ArrayList<>()).add(value);
            return value;
        });
    }

    private Object answer(Method method, Object[] args, Supplier<Object> result) {
        if (method.getName().equals("compare")) {
            return args[0] instanceof Spy a && args[1] instanceof Spy b ? b.id - a.id : 0;
        }
        return switch (method.getReturnType().getName()) {
            case "void" -> null;
            case "boolean" -> made++ % 3 != 2;
            case "int" -> made++ % 5;
            case "long" -> made++ % 5L;
            case "double" -> made++ / 2.0;
            default -> {
                boolean was = isListening;
                isListening = false;
                Object value = start(result.get());
                isListening = was;
                yield value;
            }
        };
    }

    /** A spy that is a {@code CharSequence}. */
    CharSequence text() {
        return proxy(CharSequence.class, (self, method, args) -> {
            note(self, method.getName());
            return method.invoke("text", args);
        });
    }

    private static <T> T proxy(Class<T> type, InvocationHandler handler) {
        return type.cast(Proxy.newProxyInstance(World.class.getClassLoader(), new Class<?>[] {type}, handler));
    }

    private void note(Object receiver, String method, Object... args) {
        if (isListening) {
            calls.add(new Call(receiver, method, Arrays.asList(args.clone())));
        }
    }

    <T> T view(Object base, T view) {
        bases.put(view, start(base));
        return view;
    }

    /** An iterator or a stream, which cannot be asked what it holds. */
    <T> T over(Collection<?> base, T cursor) {
        atStart.put(cursor, Map.of("Element", held(base, "Element"), "Key", List.of()));
        return view(base, cursor);
    }

    /** The object whose state a view shows. */
    Object owner(Object object) {
        return bases.containsKey(object) ? owner(bases.get(object)) : object;
    }

    /** Notes what the object holds now. */
    <T> T start(T object) {
        if (holdsThings(object) && !atStart.containsKey(object)) {
            atStart.put(object, Map.of("Element", held(object, "Element"), "Key", held(object, "Key")));
        }
        return object;
    }

    List<Object> heldAtStart(Object object, String slot) {
        return holdsThings(object) ? atStart.get(start(object)).get(slot) : List.of();
    }

    static boolean holdsThings(Object object) {
        return object instanceof Collection
                || object instanceof Map
                || object instanceof Map.Entry
                || object instanceof Optional
                || object instanceof Iterator
                || object instanceof BaseStream
                || object != null && object.getClass().isArray();
    }

    /** What it holds now. This uses up an iterator or a stream. */
    static List<Object> held(Object object, String slot) {
        boolean isKey = slot.equals("Key");
        if (object instanceof Map<?, ?> map) {
            return new ArrayList<>(isKey ? map.keySet() : map.values());
        } else if (object instanceof Map.Entry<?, ?> entry) {
            return Collections.singletonList(isKey ? entry.getKey() : entry.getValue());
        } else if (isKey) {
            return List.of();
        } else if (object instanceof Collection<?> all) {
            return held(all.iterator(), slot);
        } else if (object instanceof Optional<?> optional) {
            return Collections.singletonList(optional.orElse(null));
        } else if (object instanceof BaseStream<?, ?> stream) {
            return held(stream.iterator(), slot);
        } else if (object instanceof Iterator<?> each) {
            List<Object> all = new ArrayList<>();
            while (all.size() < 40 && each.hasNext()) {
                all.add(each.next());
            }
            return all;
        }
        return object instanceof Object[] array ? Arrays.asList(array.clone()) : List.of(PLAIN);
    }
}
