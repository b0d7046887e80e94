package plait.runtime;

import java.util.ArrayList;
import java.util.IdentityHashMap;

/**
 * An array, or a matrix, of which each thread of a loop uses a copy of its own. The original is written only once every
 * iteration has succeeded, and only where an iteration would have written it.
 */
final class WorkArray {
    /** One thread's copy. It serves parts in ascending order only, so that it always holds the latest values. */
    static final class Copy {
        final Object array;

        /** One past the last iteration that it has served. */
        int end;

        /** For each element of each row: one more than the start of the last part that wrote it. */
        private int[][] stamps;

        Copy(Object array) {
            this.array = array;
        }
    }

    private static final long ELEMENT_BYTES = 12;

    final Object original;
    boolean copiesBackNoted;

    private final boolean hasRows;

    /** The operator by which iterations combine values into the elements, or zero for scratch. */
    private final char operator;

    private final ArrayList<long[]> ranges = new ArrayList<>();
    private final ArrayList<Copy> copies = new ArrayList<>();

    WorkArray(Object original, boolean hasRows, char operator) {
        this.original = original;
        this.hasRows = hasRows;
        this.operator = operator;
    }

    /** Has a range, which every iteration writes, taken from the copy that served the last one. */
    void copyBack(long from, long to) {
        ranges.add(new long[] {Math.max(0, from), Math.min(to, Elements.length(original))});
    }

    /** The size of one copy. */
    long bytes() {
        long elements = 0;
        for (Object row : rows(original)) {
            elements += Elements.length(row);
        }
        return elements * ELEMENT_BYTES;
    }

    /** A new copy. Where its stores are noted, {@code stamps} gets those of each of its rows. */
    Copy copy(IdentityHashMap<Object, int[]> stamps) {
        Copy copy = new Copy(Elements.blank(original));
        for (int i = 0; hasRows && i < Elements.length(original); i++) {
            Object row = ((Object[]) original)[i];
            ((Object[]) copy.array)[i] = row == null ? null : Elements.blank(row);
        }
        for (int i = 0; operator != 0 && identity() != 0 && i < Elements.length(original); i++) {
            Elements.setBits(copy.array, i, identity());
        }
        if (copiesBackNoted) {
            Object[] rows = rows(copy.array);
            copy.stamps = new int[rows.length][];
            for (int i = 0; i < rows.length; i++) {
                copy.stamps[i] = new int[Elements.length(rows[i])];
                stamps.put(rows[i], copy.stamps[i]);
            }
        }
        synchronized (copies) {
            copies.add(copy);
        }
        return copy;
    }

    /** Gives the original its last values, after a loop of this many iterations. */
    void commit(int count) {
        for (Copy copy : copies) {
            if (operator != 0) {
                merge(copy.array);
            }
            for (int i = 0; copy.end == count && i < ranges.size(); i++) {
                long[] range = ranges.get(i);
                if (range[0] < range[1]) {
                    System.arraycopy(copy.array, (int) range[0], original, (int) range[0], (int) (range[1] - range[0]));
                }
            }
        }
        Object[] rows = rows(original);
        for (int row = 0; copiesBackNoted && row < rows.length; row++) {
            commitLatest(rows[row], row);
        }
    }

    private void commitLatest(Object target, int row) {
        int[] latest = new int[Elements.length(target)];
        for (Copy copy : copies) {
            Object source = rows(copy.array)[row];
            for (int i = 0; i < latest.length; i++) {
                if (copy.stamps[row][i] > latest[i]) {
                    latest[i] = copy.stamps[row][i];
                    Elements.copy(source, i, target, i);
                }
            }
        }
    }

    private void merge(Object counts) {
        long identity = identity();
        for (int i = 0, length = Elements.length(counts); i < length; i++) {
            long share = Elements.bits(counts, i);
            if (share != identity) {
                Elements.setBits(original, i, Slots.apply(operator, Elements.bits(original, i), share));
            }
        }
    }

    private long identity() {
        boolean isInt = original instanceof int[];
        switch (operator) {
            case '*':
                return 1;
            case '&':
                return -1;
            case '<':
                return isInt ? Integer.MAX_VALUE : Long.MAX_VALUE;
            case '>':
                return isInt ? Integer.MIN_VALUE : Long.MIN_VALUE;
            default:
                return 0;
        }
    }

    private Object[] rows(Object array) {
        return hasRows ? (Object[]) array : new Object[] {array};
    }
}
