package plait.runtime;

/**
 * A set, by identity, of some elements of one array or list.
 *
 * <p>The table is open-addressed and holds numbers, which the collector need not track. An entry is
 * an element's index plus one, under as many bits of its hash as fit, so that a collision seldom
 * has to fetch the other element.
 */
final class IdentitySet {
    private static final int MAX_SIZE = 1 << 28;
    private static final int GOLDEN_RATIO = 0x9E3779B9;

    private final Object elements;
    private final int[] table;
    private final int shift;

    /** The bits of an entry that hold the position; the others hold hash. */
    private final int positionMask;

    private int first;

    private IdentitySet(Object elements, int capacity) {
        this.elements = elements;
        this.table = new int[capacity];
        this.shift = Integer.numberOfLeadingZeros(capacity) + 1;
        this.positionMask = capacity - 1;
    }

    /** An empty set with room for {@code size} of the elements, or null if memory is short. */
    static IdentitySet over(Object elements, int size) {
        int capacity = Integer.highestOneBit(size) << 2;
        try {
            return size < MAX_SIZE && Memory.hasRoom(4L * capacity) ? new IdentitySet(elements, capacity) : null;
        } catch (OutOfMemoryError e) {
            return null;
        }
    }

    /** Fills the set, once, with a range of its elements. Returns whether they were distinct. */
    boolean addAll(int from, int to) {
        first = from;
        boolean distinct = true;
        for (int i = from; i < to; i++) {
            Object element = Guards.element(elements, i);
            if (element == null) {
                continue;
            }
            int hash = System.identityHashCode(element);
            int at = find(element, hash);
            distinct &= table[at] == 0;
            table[at] = tag(hash) | (i - from + 1);
        }
        return distinct;
    }

    boolean containsAny(Object others, int from, int to) {
        for (int i = from; i < to; i++) {
            Object other = Guards.element(others, i);
            if (other != null && table[find(other, System.identityHashCode(other))] != 0) {
                return true;
            }
        }
        return false;
    }

    /** Where the object's entry is, or would go. */
    private int find(Object object, int hash) {
        int at = hash * GOLDEN_RATIO >>> shift;
        for (int entry = table[at]; entry != 0; entry = table[at]) {
            if ((entry & ~positionMask) == tag(hash)
                    && Guards.element(elements, first + (entry & positionMask) - 1) == object) {
                break;
            }
            at = (at + 1) & positionMask;
        }
        return at;
    }

    private int tag(int hash) {
        return hash << (32 - shift);
    }
}
