package plait.runtime;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectOutputStream;
import java.lang.reflect.Array;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Collection;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Random;

/** A second pass over what a loop walks, or draws from, which the program cannot notice. */
final class Walk {
    /** Their iterators, and those of their views, change nothing and call none of the program's code. No other thread may change them. */
    private static final List<String> PLAIN = Arrays.asList(("ArrayList Arrays LinkedList ArrayDeque PriorityQueue HashSet "
                    + "LinkedHashSet TreeSet HashMap LinkedHashMap TreeMap EnumMap RegularEnumSet JumboEnumSet "
                    + "ImmutableCollections ")
            .split(" "));

    private static final ClassValue<Boolean> IS_PLAIN = new ClassValue<Boolean>() {
        @Override
        protected Boolean computeValue(Class<?> type) {
            String name = type.getName();
            int end = name.indexOf('$');
            boolean isJdk = type.getClassLoader() == null && name.startsWith("java.util.");
            // A part of a tree compares keys with its bounds.
            return isJdk && !name.contains("SubMap") && !name.contains("Reverse")
                    && PLAIN.contains(name.substring("java.util.".length(), end < 0 ? name.length() : end));
        }
    };

    private static final long MULTIPLIER = 0x5DEECE66DL;

    private final Object source;

    /** Null for an array. */
    private final Iterator<?> iterator;

    private final boolean walksEntries;
    private int position;

    private Walk(Object source, Iterator<?> iterator, int position) {
        this.source = source;
        this.iterator = iterator;
        this.position = position;
        walksEntries = source.getClass().getName().contains("Entry");
    }

    /**
     * From the element at this position on; null if that cannot be done unseen.
     *
     * @param real the loop's own iterator, if known
     */
    static Walk from(Object source, Iterator<?> real, long position) {
        if (source != null && source.getClass().isArray()) {
            return new Walk(source, null, (int) position);
        }
        // These two classes also stand for parts of a tree.
        String name = source == null ? "" : source.getClass().getName();
        boolean isTree = name.equals("java.util.TreeSet") || name.equals("java.util.TreeMap$KeySet");
        if (!isPlain(source) || (real == null ? isTree : !isPlain(real))) {
            return null;
        }
        if (source instanceof List) {
            return new Walk(source, ((List<?>) source).listIterator((int) position), 0);
        }
        Iterator<?> iterator = ((Iterable<?>) source).iterator();
        for (long skipped = 0; skipped < position; skipped++) {
            iterator.next();
        }
        return new Walk(source, iterator, 0);
    }

    static boolean isPlain(Object object) {
        return object != null && IS_PLAIN.get(object.getClass());
    }

    /** The length of an array or the size of a plain collection, or else -1. */
    static int sizeOf(Object source) {
        if (source != null && source.getClass().isArray()) {
            return Array.getLength(source);
        } else if (!isPlain(source) || source.getClass().getName().startsWith("java.util.Tree")) {
            return -1;
        }
        try {
            return source instanceof Map ? ((Map<?, ?>) source).size() : ((Collection<?>) source).size();
        } catch (RuntimeException e) {
            // A stale view throws when the loop asks, too.
            return -1;
        }
    }

    boolean hasNext() {
        return iterator != null ? iterator.hasNext() : position < Array.getLength(source);
    }

    Object next() {
        Object element = iterator != null ? iterator.next() : elementAt(position++);
        if (!walksEntries && element instanceof Map.Entry) {
            // Rewritten code takes the methods of an entry to be a map's own.
            throw new IllegalStateException();
        }
        return element;
    }

    private Object elementAt(int at) {
        if (source instanceof Object[]) {
            return ((Object[]) source)[at];
        } else if (source instanceof int[]) {
            return ((int[]) source)[at];
        } else if (source instanceof double[]) {
            return ((double[]) source)[at];
        } else if (source instanceof long[]) {
            return ((long[]) source)[at];
        }
        return Array.get(source, at);
    }

    /** A generator that will give what this one will. Its serial form, which is specified, ends in its three fields. */
    static Random twinOf(Random random) throws IOException {
        if (random.getClass() != Random.class) {
            throw new IllegalStateException();
        }
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
            out.writeObject(random);
        }
        ByteBuffer fields = ByteBuffer.wrap(bytes.toByteArray(), bytes.size() - 18, 17);
        return new Twin(fields.get() != 0, fields.getDouble(), fields.getLong());
    }

    private static final class Twin extends Random {
        private static final long serialVersionUID = 1L;

        private final double gaussian;
        private boolean hasGaussian;

        Twin(boolean hasGaussian, double gaussian, long seed) {
            super(seed ^ MULTIPLIER);
            this.hasGaussian = hasGaussian;
            this.gaussian = gaussian;
        }

        @Override
        public synchronized double nextGaussian() {
            boolean had = hasGaussian;
            hasGaussian = false;
            return had ? gaussian : super.nextGaussian();
        }
    }
}
