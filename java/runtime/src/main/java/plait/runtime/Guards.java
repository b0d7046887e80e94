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
    /** As the end of a range, stands for the number of elements. */
    public static final long ALL = Long.MAX_VALUE;

    /** The largest value that a table of subscripts may hold. */
    private static final int MAX_INSPECTED = 1 << 26;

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

    /**
     * How often {@code for (int i = first; i comparison bound; i += step)} runs; or 0 if the counter would wrap or
     * moves away from the bound, or an {@code int} cannot hold the answer.
     */
    public static int intTrips(long first, String comparison, long bound, long step) {
        int trips = longTrips(first, comparison, bound, step);
        long after = first + trips * step;
        return first == (int) first && after == (int) after ? trips : 0;
    }

    /** As {@link #intTrips}, for a {@code long} counter and a step that an {@code int} or its negation holds. */
    public static int longTrips(long first, String comparison, long bound, long step) {
        boolean isRising = comparison.charAt(0) == '<';
        long stride = isRising ? step : -step;
        long reach = (isRising ? bound - first : first - bound) - (comparison.length() == 1 ? 1 : 0);
        boolean runs = (isRising ? first <= bound : first >= bound) && reach >= 0 && stride > 0;
        if (!runs || reach / stride >= Integer.MAX_VALUE - 1) {
            return 0;
        }
        long trips = reach / stride + 1;
        long after = first + trips * step;
        return (isRising ? after > first : after < first) ? (int) trips : 0;
    }

    /** Whether no value occurs twice in the range, and all could be subscripts. */
    public static boolean distinctValues(int[] table, long from, long to) {
        if (table == null || from < 0 || to > table.length) {
            return from >= to;
        }
        int all = 0;
        for (int i = (int) from; i < to; i++) {
            all |= table[i];
        }
        // A bit for each value must not cost far more than the scan.
        if (all < 0 || all >= MAX_INSPECTED || all >> 9 > to - from + FEW_PAIRS || !Memory.hasRoom(all >> 3)) {
            return from >= to;
        }
        long[] seen = new long[(all >> 6) + 1];
        for (int i = (int) from; i < to; i++) {
            int value = table[i] & all;
            if ((seen[value >> 6] & 1L << value) != 0) {
                return false;
            }
            seen[value >> 6] |= 1L << value;
        }
        return true;
    }

    /** Whether no value in the range is less than the one before it, and all could be subscripts. */
    public static boolean ascending(int[] table, long from, long to) {
        if (table == null || from < 0 || to > table.length) {
            return from >= to;
        }
        int last = 0;
        for (int i = (int) from; i < to; i++) {
            if (table[i] < last) {
                return false;
            }
            last = table[i];
        }
        return last <= MAX_INSPECTED;
    }

    /** The least value in the range, or the least {@code int} if the range leaves the table. */
    public static int least(int[] table, long from, long to) {
        int least = table != null && from >= 0 && to <= table.length ? Integer.MAX_VALUE : Integer.MIN_VALUE;
        for (long i = from; i < to && least != Integer.MIN_VALUE; i++) {
            least = Math.min(least, table[(int) i]);
        }
        return least;
    }

    /** The greatest value in the range, or the greatest {@code int} if the range leaves the table. */
    public static int greatest(int[] table, long from, long to) {
        int greatest = table != null && from >= 0 && to <= table.length ? Integer.MIN_VALUE : Integer.MAX_VALUE;
        for (long i = from; i < to && greatest != Integer.MAX_VALUE; i++) {
            greatest = Math.max(greatest, table[(int) i]);
        }
        return greatest;
    }

    /** The length of the shortest row that exists in the range. */
    public static int shortest(Object[] matrix, long from, long to) {
        int shortest = Integer.MAX_VALUE;
        for (long i = Math.max(0, from); matrix != null && i < Math.min(to, matrix.length); i++) {
            shortest = Math.min(shortest, Elements.length(matrix[(int) i]));
        }
        return shortest;
    }

    /** The length of the longest row that exists in the range. */
    public static int longest(Object[] matrix, long from, long to) {
        int longest = 0;
        for (long i = Math.max(0, from); matrix != null && i < Math.min(to, matrix.length); i++) {
            longest = Math.max(longest, Elements.length(matrix[(int) i]));
        }
        return longest;
    }

    /** The elements in a range of each row in a range, for another guard to scan; null if there is no room. */
    public static Object[] flatten(Object[] matrix, long rowFrom, long rowTo, long from, long to) {
        if (matrix == null) {
            return null;
        }
        long start = Math.max(0, from);
        ArrayList<Object> all = new ArrayList<>();
        for (long row = Math.max(0, rowFrom); row < Math.min(rowTo, matrix.length); row++) {
            Object[] own = (Object[]) matrix[(int) row];
            long end = own == null ? 0 : Math.min(to, own.length);
            if (end > start && !Memory.hasRoom(32 * (all.size() + end - start))) {
                return null;
            }
            for (long i = start; i < end; i++) {
                all.add(own[(int) i]);
            }
        }
        return all.toArray();
    }

    /** Whether each row is an array of at least {@code minLength} elements. */
    public static boolean rows(Object[] matrix, long from, long end, long minLength) {
        long to = end(matrix, end);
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
    public static boolean nonNull(Object elements, long from, long end) {
        long to = end(elements, end);
        return covers(elements, from, to) ? !contains(elements, (int) from, (int) to, null) : from >= to;
    }

    /** Whether each element is an object of exactly this class. */
    public static boolean exact(Object elements, long from, long end, Class<?> type) {
        long to = end(elements, end);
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
    public static boolean distinct(Object elements, long from, long end) {
        long to = end(elements, end);
        if (!covers(elements, from, to)) {
            return from >= to;
        }
        if ((to - from) * (to - from) > 2 * FEW_PAIRS) {
            return DistinctRanges.holds(elements, (int) from, (int) to);
        }
        for (int i = (int) from; i < (int) to; i++) {
            if (!excludes(elements, from, i, element(elements, i))) {
                return false;
            }
        }
        return true;
    }

    /** Whether no object occurs in both ranges. */
    public static boolean disjoint(Object a, long aFrom, long aEnd, Object b, long bFrom, long bEnd) {
        long aTo = end(a, aEnd);
        long bTo = end(b, bEnd);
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
    public static boolean excludes(Object elements, long from, long end, Object one) {
        long to = end(elements, end);
        if (!covers(elements, from, to)) {
            return from >= to;
        }
        return one == null || !contains(elements, (int) from, (int) to, one);
    }

    static Object element(Object elements, int index) {
        return elements instanceof Object[] ? ((Object[]) elements)[index] : ((List<?>) elements).get(index);
    }

    /** Where there are no elements, {@link #ALL} stays, so that the guard fails. */
    private static long end(Object elements, long end) {
        return end == ALL && elements instanceof Object[] ? ((Object[]) elements).length : end;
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
