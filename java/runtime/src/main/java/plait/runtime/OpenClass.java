package plait.runtime;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.ref.WeakReference;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/**
 * What is known about objects of exactly one class: the entries of their methods, and how to take a
 * step of a path from them. Nothing is inherited: a subclass has its own summary or none.
 *
 * <p>The class holds this object, and through it the loader of this library. Where that loader could
 * otherwise die first, the class holds it weakly.
 */
final class OpenClass {
    private static final String LAMBDA = "$$Lambda";
    private static final String EVERY = "*";
    private static final ClassLoader OWN_LOADER = OpenClass.class.getClassLoader();

    private static final int KNOWN = 0;
    private static final int TAG = 1;

    /** For each class, this object or a weak reference to it; and the text that a lambda was tagged with. */
    private static final ClassValue<Object[]> SLOTS = new ClassValue<Object[]>() {
        @Override
        protected Object[] computeValue(Class<?> type) {
            Initialisers.noteLoaderOf(type);
            return new Object[2];
        }
    };

    private static final Object MISSING = new Object();

    /** Stands for every class of the JDK. */
    private static final OpenClass OPAQUE = new OpenClass(null);

    private final Class<?> type;

    /** Where a lambda cannot be told from others of its host, a method has the entries of them all. */
    private final Map<String, OpenEntry[]> methods = new HashMap<>();

    private final Map<String, Object> getters = new ConcurrentHashMap<>();
    private final Map<String, Object> classes = new ConcurrentHashMap<>();

    private OpenClass(Class<?> type) {
        this.type = type;
        if (type != null) {
            for (OpenEntry entry : isLambda() ? lambdaEntries() : methodEntries(OpenCarrier.summaryOf(type))) {
                add(entry.head[entry.head.length - 1], entry);
            }
        }
    }

    static OpenClass of(Class<?> type) {
        Object[] slots = SLOTS.get(type);
        Object held = slots[KNOWN];
        Object known = held instanceof WeakReference ? ((WeakReference<?>) held).get() : held;
        return known != null ? (OpenClass) known : load(type, slots);
    }

    static void tag(Class<?> lambda, String summary) {
        Object[] slots = SLOTS.get(lambda);
        if (slots[TAG] == null) {
            slots[TAG] = summary;
        }
    }

    /** Null if the method may do anything. */
    OpenEntry[] entries(String method) {
        return methods.get(method);
    }

    /** The value of an object's field or capture; any object if it cannot be read, or the step leads to many. */
    static Object follow(Object object, String step) {
        boolean isVague = object instanceof OpenEntry.Vague || step == OpenEntry.Path.ELEMENTS;
        return isVague ? OpenEntry.Vague.ANY : of(object.getClass()).read(object, step);
    }

    private Object read(Object object, String step) {
        Object getter = type == null ? MISSING : getters.get(step);
        if (getter == null) {
            getter = getter(step);
            getters.put(step, getter);
        }
        try {
            return getter == MISSING ? OpenEntry.Vague.ANY : ((MethodHandle) getter).invokeExact(object);
        } catch (Throwable exhausted) {
            return OpenEntry.Vague.ANY;
        }
    }

    /** The class that this one's code means by a name. It is loaded, but not initialised. */
    OpenClass named(String name) {
        Object found = type == null ? MISSING : classes.get(name);
        if (found == null) {
            Class<?> loaded = find(name);
            found = loaded == null ? MISSING : loaded;
            classes.put(name, found);
        }
        return found == MISSING ? OPAQUE : of((Class<?>) found);
    }

    private static OpenClass load(Class<?> type, Object[] slots) {
        OpenClass known = OPAQUE;
        boolean outlivesLibrary = true;
        try {
            ClassLoader loader = type.getClassLoader();
            known = loader == null && OWN_LOADER != null ? OPAQUE : new OpenClass(type);
            while (loader != null && loader != OWN_LOADER) {
                loader = loader.getParent();
            }
            outlivesLibrary = loader != OWN_LOADER;
        } catch (RuntimeException | LinkageError unreadable) {
            // It stays opaque.
        }
        slots[KNOWN] = outlivesLibrary ? new WeakReference<>(known) : known;
        return known;
    }

    private void add(String method, OpenEntry entry) {
        OpenEntry[] before = methods.get(method);
        OpenEntry[] all = before == null ? new OpenEntry[1] : Arrays.copyOf(before, before.length + 1);
        all[all.length - 1] = entry;
        methods.put(method, all);
    }

    /** Only the JVM can put a slash in a class's name. */
    private boolean isLambda() {
        return type.isSynthetic() && type.getName().contains(LAMBDA) && type.getName().contains("/");
    }

    private static List<OpenEntry> methodEntries(String summary) {
        List<OpenEntry> entries = new ArrayList<>();
        for (OpenEntry entry : OpenText.summary(summary)) {
            if (entry.head[0].equals("method")) {
                entries.add(entry);
            }
        }
        return entries;
    }

    /** Those of its tag; or else those of all the lambdas in its host that could have made this class. */
    private List<OpenEntry> lambdaEntries() {
        Object tag = SLOTS.get(type)[TAG];
        if (tag != null) {
            return methodEntries((String) tag);
        }
        Class<?> host = find(type.getName().substring(0, type.getName().lastIndexOf(LAMBDA)));
        List<OpenEntry> entries = new ArrayList<>();
        for (OpenEntry entry : OpenText.summary(host == null ? "" : OpenCarrier.summaryOf(host))) {
            if (entry.head[0].equals("lambda") && fits(entry.head[1], entry.head[2], entry.head[3])) {
                if (entry.head[4].equals(EVERY)) {
                    return new ArrayList<>();
                }
                entries.add(entry);
            }
        }
        return entries;
    }

    private boolean fits(String implemented, String primitives, String references) {
        boolean isImplemented = implemented.equals(EVERY);
        // These are plain classes for a lambda. Plait takes a call of getInterfaces for a sign of proxies.
        for (Type each : type.getGenericInterfaces()) {
            isImplemented |= unnumbered(each.getTypeName()).equals(implemented);
        }
        int objects = captures(EVERY).size();
        return isImplemented
                && (primitives.equals(EVERY) || Integer.parseInt(primitives) == fieldsOf(type).size() - objects)
                && (references.equals(EVERY) || Integer.parseInt(references) == objects);
    }

    private Class<?> find(String name) {
        try {
            return Class.forName(name, false, type.getClassLoader());
        } catch (ClassNotFoundException | RuntimeException | LinkageError absent) {
            return null;
        }
    }

    private Object getter(String step) {
        try {
            Field field = step.startsWith("^") ? capture(OpenText.split(step.substring(1), ":")) : field(step);
            if (field == null || field.getType().isPrimitive() || field.getDeclaringClass().getClassLoader() == null) {
                return MISSING;
            }
            field.setAccessible(true);
            MethodType generic = MethodType.methodType(Object.class, Object.class);
            return MethodHandles.lookup().unreflectGetter(field).asType(generic);
        } catch (IllegalAccessException | RuntimeException | LinkageError closed) {
            return MISSING;
        }
    }

    /** From a type, a position and a count: that one of exactly so many captured values of the type. */
    private Field capture(String[] words) {
        List<Field> fields = captures(words[0]);
        boolean isAsExpected = isLambda() && fields.size() == Integer.parseInt(words[2]);
        return isAsExpected ? fields.get(Integer.parseInt(words[1])) : null;
    }

    private List<Field> captures(String typeName) {
        List<Field> found = new ArrayList<>();
        for (Field field : fieldsOf(type)) {
            boolean isWanted = typeName.equals(EVERY) || unnumbered(field.getType().getTypeName()).equals(typeName);
            if (isWanted && !field.getType().isPrimitive()) {
                found.add(field);
            }
        }
        return found;
    }

    /** The one field that {@code Class.name} can mean. The name {@code this$} is the enclosing instance. */
    private Field field(String step) {
        int dot = step.lastIndexOf('.');
        String name = step.substring(dot + 1);
        List<Field> found = new ArrayList<>();
        for (Class<?> declarer = type; declarer != null; declarer = declarer.getSuperclass()) {
            if (!unnumbered(declarer.getName()).equals(step.substring(0, dot))) {
                continue;
            }
            for (Field field : fieldsOf(declarer)) {
                boolean isOuter = name.equals("this$") && field.isSynthetic() && field.getName().startsWith(name);
                if (isOuter || field.getName().equals(name)) {
                    found.add(field);
                }
            }
        }
        return found.size() == 1 ? found.get(0) : null;
    }

    private static List<Field> fieldsOf(Class<?> declarer) {
        List<Field> fields = new ArrayList<>();
        for (Field field : declarer.getDeclaredFields()) {
            if (!Modifier.isStatic(field.getModifiers())) {
                fields.add(field);
            }
        }
        return fields;
    }

    /** Without the digits after each dollar sign, as compilers number local classes differently. */
    private static String unnumbered(String name) {
        StringBuilder kept = new StringBuilder();
        for (char c : name.toCharArray()) {
            if (c < '0' || c > '9' || kept.length() == 0 || kept.charAt(kept.length() - 1) != '$') {
                kept.append(c);
            }
        }
        return kept.toString();
    }
}
