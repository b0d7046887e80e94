package plait.runtime;

import java.lang.reflect.Array;
import java.util.ArrayList;
import java.util.List;

/**
 * Run-time facts that a rewrite rests on. A guard never throws and runs none of the program's code.
 *
 * <p>Ranges are half-open, and {@code elements} is an {@code Object[]} or an {@linkplain
 * #isIndexedList indexed list}. A guard over an empty range holds. Otherwise it fails when the range leaves the
 * elements, or they are null or of another kind. Null is no object, so it aliases nothing.
 */
public final class Guards {
    /** Up to this many comparisons are cheaper than hashing. */
    private static final long FEW_PAIRS = 256;

    private Guards() {}

    /** The lesser of two values, for code in which {@code Math} may mean something else. */
    public static long min(long a, long b) {
        return a <= b ? a : b;
    }

    /** The greater of two values. */
    public static long max(long a, long b) {
        return a >= b ? a : b;
    }

    /** How often a loop runs that counts up by one, or 0 if an {@code int} cannot hold that. */
    public static int trips(long first, long bound, boolean inclusive) {
        long end = inclusive ? bound + 1 : bound;
        long trips = end - first;
        return end >= bound && end > first && trips > 0 && trips < Integer.MAX_VALUE ? (int) trips : 0;
    }

    /** Whether each row is an array of at least {@code minLength} elements. */
    public static boolean rows(Object[] matrix, long from, long to, long minLength) {
        if (!covers(matrix, from, to)) {
            return from >= to;
        }
        for (int i = (int) from; i < (int) to; i++) {
            Object row = matrix[i];
            if (row == null || !row.getClass().isArray() || Array.getLength(row) < minLength) {
                return false;
            }
        }
        return true;
    }

    /** Whether this is an {@code ArrayList}, or comes from {@code Arrays.asList} or {@code List.of}. */
    public static boolean isIndexedList(Object list) {
        if (list == null) {
            return false;
        }
        if (list.getClass() == ArrayList.class) {
            return true;
        }
        // Only the JDK can define a class in java.util.
        String name = list.getClass().getName();
        return name.equals("java.util.Arrays$ArrayList")
                || name.equals("java.util.ImmutableCollections$ListN")
                || name.equals("java.util.ImmutableCollections$List12");
    }

    /** Whether no element is null. */
    public static boolean nonNull(Object elements, long from, long to) {
        return covers(elements, from, to) ? !contains(elements, (int) from, (int) to, null) : from >= to;
    }

    /** Whether each element is an object of exactly this class. */
    public static boolean exact(Object elements, long from, long to, Class<?> type) {
        if (!covers(elements, from, to)) {
            return from >= to;
        }
        for (int i = (int) from; i < (int) to; i++) {
            Object element = element(elements, i);
            if (element == null || element.getClass() != type) {
                return false;
            }
        }
        return true;
    }

    /** Whether no object occurs twice. */
    public static boolean distinct(Object elements, long from, long to) {
        if (!covers(elements, from, to)) {
            return from >= to;
        }
        if ((to - from) * (to - from) > 2 * FEW_PAIRS) {
            IdentitySet seen = IdentitySet.over(elements, (int) (to - from));
            return seen != null && seen.addAll((int) from, (int) to);
        }
        for (int i = (int) from; i < (int) to; i++) {
            if (!excludes(elements, from, i, element(elements, i))) {
                return false;
            }
        }
        return true;
    }

    /** Whether no object occurs in both ranges. */
    public static boolean disjoint(Object a, long aFrom, long aTo, Object b, long bFrom, long bTo) {
        if (!covers(a, aFrom, aTo) || !covers(b, bFrom, bTo)) {
            return aFrom >= aTo || bFrom >= bTo;
        }
        long shared = Math.max(aFrom, bFrom);
        if (a == b && shared < Math.min(aTo, bTo) && element(a, (int) shared) != null) {
            return false;
        }
        if (aTo - aFrom > bTo - bFrom) {
            return disjoint(b, bFrom, bTo, a, aFrom, aTo);
        }
        if (aTo - aFrom > 4 && (aTo - aFrom) * (bTo - bFrom) > FEW_PAIRS) {
            IdentitySet smaller = IdentitySet.over(a, (int) (aTo - aFrom));
            if (smaller == null) {
                return false;
            }
            smaller.addAll((int) aFrom, (int) aTo);
            return !smaller.containsAny(b, (int) bFrom, (int) bTo);
        }
        for (int i = (int) aFrom; i < (int) aTo; i++) {
            if (!excludes(b, bFrom, bTo, element(a, i))) {
                return false;
            }
        }
        return true;
    }

    /** Whether no element is the object {@code one}. */
    public static boolean excludes(Object elements, long from, long to, Object one) {
        if (!covers(elements, from, to)) {
            return from >= to;
        }
        return one == null || !contains(elements, (int) from, (int) to, one);
    }

    static Object element(Object elements, int index) {
        return elements instanceof Object[] ? ((Object[]) elements)[index] : ((List<?>) elements).get(index);
    }

    /** Whether the range is not empty and lies within the elements. */
    private static boolean covers(Object elements, long from, long to) {
        if (elements == null || from < 0 || from >= to) {
            return false;
        }
        if (elements instanceof Object[]) {
            return to <= ((Object[]) elements).length;
        }
        return isIndexedList(elements) && to <= ((List<?>) elements).size();
    }

    private static boolean contains(Object elements, int from, int to, Object one) {
        for (int i = from; i < to; i++) {
            if (element(elements, i) == one) {
                return true;
            }
        }
        return false;
    }
}
