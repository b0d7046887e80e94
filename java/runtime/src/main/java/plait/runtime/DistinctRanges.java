package plait.runtime;

import java.lang.ref.WeakReference;

/**
 * Remembers a few ranges of objects that were found distinct. Comparing a range with such a copy is many times cheaper
 * than hashing it again. The copies are held weakly, so they keep nothing alive.
 */
final class DistinctRanges {
    private static final long BYTES_AN_ELEMENT = 8;

    /** By the hash of the array or list. */
    private static final WeakReference<?>[] KNOWN = new WeakReference<?>[16];

    private DistinctRanges() {}

    /** Whether no object occurs twice in a range that lies within the elements. False if memory is short. */
    static boolean holds(Object elements, int from, int to) {
        int slot = System.identityHashCode(elements) & KNOWN.length - 1;
        Object[] known = known(slot);
        if (known != null && known.length == to - from && isSame(known, elements, from)) {
            return true;
        }
        Object[] copy = copy(elements, from, to);
        IdentitySet seen = copy == null ? null : IdentitySet.over(copy, copy.length);
        if (seen == null || !seen.addAll(0, copy.length)) {
            return false;
        }
        remember(slot, new WeakReference<>(copy));
        return true;
    }

    private static synchronized Object[] known(int slot) {
        return KNOWN[slot] == null ? null : (Object[]) KNOWN[slot].get();
    }

    private static synchronized void remember(int slot, WeakReference<?> copy) {
        KNOWN[slot] = copy;
    }

    private static boolean isSame(Object[] known, Object elements, int from) {
        for (int i = 0; i < known.length; i++) {
            if (known[i] != Guards.element(elements, from + i)) {
                return false;
            }
        }
        return true;
    }

    private static Object[] copy(Object elements, int from, int to) {
        if (!Memory.hasRoom(BYTES_AN_ELEMENT * (to - from))) {
            return null;
        }
        try {
            Object[] copy = new Object[to - from];
            for (int i = 0; i < copy.length; i++) {
                copy[i] = Guards.element(elements, from + i);
            }
            return copy;
        } catch (OutOfMemoryError e) {
            return null;
        }
    }
}
