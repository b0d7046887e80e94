package plait.runtime;

import java.util.Arrays;

/** The old values of what one run of consecutive iterations has stored into, for undoing that after a throw. */
final class Journal {
    private static final int FIRST_CAPACITY = 32;
    private static final long ENTRY_BYTES = 64;

    /** An array, a list, or a {@link Runnable} that restores a field. */
    private Object[] targets = new Object[FIRST_CAPACITY];

    private int[] indices = new int[FIRST_CAPACITY];
    private long[] bits = new long[FIRST_CAPACITY];
    private Object[] references = new Object[FIRST_CAPACITY];
    private int size;

    private final Memory memory;

    Journal(Memory memory) {
        this.memory = memory;
    }

    /** Notes an element, which must exist; false if there is no room. */
    boolean add(Object elements, int index) {
        if (size > 0 && targets[size - 1] == elements && indices[size - 1] == index) {
            return true;
        }
        if (size == targets.length && !grow()) {
            return false;
        }
        if (Elements.holdsReferences(elements)) {
            references[size] = Guards.element(elements, index);
        } else {
            bits[size] = Elements.bits(elements, index);
        }
        indices[size] = index;
        targets[size++] = elements;
        return true;
    }

    boolean add(Runnable restore) {
        if (size == targets.length && !grow()) {
            return false;
        }
        targets[size++] = restore;
        return true;
    }

    void undo() {
        for (int i = size - 1; i >= 0; i--) {
            if (Elements.holdsReferences(targets[i])) {
                Elements.set(targets[i], indices[i], references[i]);
            } else if (targets[i] instanceof Runnable) {
                ((Runnable) targets[i]).run();
            } else {
                Elements.setBits(targets[i], indices[i], bits[i]);
            }
        }
    }

    private boolean grow() {
        if (size > Integer.MAX_VALUE / 4 || !memory.take(size * ENTRY_BYTES)) {
            return false;
        }
        indices = Arrays.copyOf(indices, 2 * size);
        bits = Arrays.copyOf(bits, 2 * size);
        references = Arrays.copyOf(references, 2 * size);
        targets = Arrays.copyOf(targets, 2 * size);
        return true;
    }
}
