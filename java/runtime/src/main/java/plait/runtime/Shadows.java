package plait.runtime;

import java.lang.reflect.Array;
import java.util.ArrayList;
import java.util.IdentityHashMap;

/**
 * Copies that a recursion writes in place of its arrays. After a throw they are dropped. Otherwise the elements that
 * have changed are copied back, and no others: those may belong to another thread.
 */
final class Shadows {
    /** An array this many times as long as its range is not worth a shadow. */
    private static final int MOST_UNUSED = 16;

    private static final int SHORT_LENGTH = 4096;
    private static final long ELEMENT_BYTES = 16;

    private final IdentityHashMap<Object, Object> byOriginal = new IdentityHashMap<>();
    private final ArrayList<Range> ranges = new ArrayList<>();
    private final Memory memory;

    Shadows(Memory memory) {
        this.memory = memory;
    }

    /** Shadows a range of an array; false if that does not pay or has no room. */
    boolean add(Object array, long from, long to) {
        int length = Elements.length(array);
        long start = Math.max(0, from);
        long used = Math.min(to, length) - start;
        if (used <= 0 || byOriginal.containsKey(array)) {
            return true;
        }
        if (length > SHORT_LENGTH + MOST_UNUSED * used || !memory.take(length * ELEMENT_BYTES)) {
            return false;
        }
        Range range = new Range(array, (int) start, (int) used);
        ranges.add(range);
        byOriginal.put(array, range.shadow);
        return true;
    }

    /** Shadows the whole of each row in a range. */
    boolean addRows(Object[] matrix, long from, long to) {
        if (matrix == null) {
            return true;
        }
        Object[] shadow = matrix.clone();
        for (long row = Math.max(0, from); row < Math.min(to, shadow.length); row++) {
            Object original = shadow[(int) row];
            if (!add(original, 0, Integer.MAX_VALUE)) {
                return false;
            }
            shadow[(int) row] = of(original);
        }
        byOriginal.put(matrix, shadow);
        return true;
    }

    /** The array's shadow, or else the array. */
    Object of(Object array) {
        Object shadow = byOriginal.get(array);
        return shadow == null ? array : shadow;
    }

    void commit() {
        for (Range range : ranges) {
            range.commit();
        }
    }

    private static final class Range {
        final Object shadow;
        private final Object original;
        private final Object before;
        private final int from;
        private final int length;

        Range(Object original, int from, int length) {
            this.original = original;
            this.from = from;
            this.length = length;
            before = Array.newInstance(original.getClass().getComponentType(), length);
            shadow = Elements.blank(original);
            System.arraycopy(original, from, before, 0, length);
            System.arraycopy(before, 0, shadow, from, length);
        }

        /** Copies each run of changed elements at once. */
        void commit() {
            for (int start = 0; start < length; start++) {
                int end = start;
                while (end < length && !Elements.isSame(shadow, from + end, before, end)) {
                    end++;
                }
                if (end > start) {
                    System.arraycopy(shadow, from + start, original, from + start, end - start);
                }
                start = end;
            }
        }
    }
}
