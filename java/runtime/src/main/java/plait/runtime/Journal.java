package plait.runtime;

import java.util.ArrayList;

/**
 * The old values of what one run of consecutive iterations has stored into, for undoing that after a throw.
 *
 * <p>It is two stacks, of words and of objects. An entry's top word holds the index and 32 bits of the value. A wider value
 * lies below it, and a reference is among the objects. Where the target changes, the earlier one is pushed too.
 */
final class Journal {
    private static final int FIRST_CHUNK = 32;
    private static final int LARGEST_CHUNK = 8192;
    private static final long NEW_TARGET = Long.MIN_VALUE;

    /** For a slot in the list as it grows, and a lambda. */
    private static final long OBJECT_BYTES = 40;

    private static final int OBJECTS_AT_ONCE = 256;

    private final Memory memory;
    private final ArrayList<Object> objects = new ArrayList<>(0);
    private int objectRoom;

    private Chunk chunk = new Chunk(null, FIRST_CHUNK);

    /** An array, a list, or a {@link Runnable} that restores a field. */
    private Object target;

    private int lastIndex;

    Journal(Memory memory) {
        this.memory = memory;
    }

    /** Notes an element, which must exist; false if there is no room. */
    boolean add(Object elements, int index) {
        if (elements == target && index == lastIndex) {
            return true;
        }
        boolean holdsReferences = Elements.holdsReferences(elements);
        Object old = holdsReferences ? Guards.element(elements, index) : null;
        long bits = holdsReferences ? 0 : Elements.bits(elements, index);
        if (!makeRoom(holdsReferences || elements != target)) {
            return false;
        }
        long word = turnTo(elements) | (long) index << 32 | bits & 0xffffffffL;
        if (holdsReferences) {
            objects.add(old);
        } else if (isWide(elements)) {
            chunk.words[chunk.size++] = bits;
        }
        chunk.words[chunk.size++] = word;
        lastIndex = index;
        return true;
    }

    boolean add(Runnable restore) {
        if (!makeRoom(true)) {
            return false;
        }
        chunk.words[chunk.size++] = turnTo(restore);
        return true;
    }

    void undo() {
        for (; chunk != null; chunk = chunk.earlier) {
            while (chunk.size > 0) {
                long word = chunk.words[--chunk.size];
                int index = (int) (word >>> 32) & Integer.MAX_VALUE;
                if (Elements.holdsReferences(target)) {
                    Elements.set(target, index, popObject());
                } else if (target instanceof Runnable) {
                    ((Runnable) target).run();
                } else {
                    Elements.setBits(target, index, isWide(target) ? chunk.words[--chunk.size] : (int) word);
                }
                if (word < 0) {
                    target = popObject();
                }
            }
        }
    }

    private static boolean isWide(Object elements) {
        return elements instanceof double[] || elements instanceof long[];
    }

    private long turnTo(Object next) {
        if (next == target) {
            return 0;
        }
        objects.add(target);
        target = next;
        return NEW_TARGET;
    }

    private Object popObject() {
        return objects.remove(objects.size() - 1);
    }

    /** So that no entry is left half made. */
    private boolean makeRoom(boolean forObjects) {
        if (chunk.size + 2 > chunk.words.length) {
            int length = Math.min(LARGEST_CHUNK, 2 * chunk.words.length);
            if (!memory.take((long) length * Long.BYTES)) {
                return false;
            }
            chunk = new Chunk(chunk, length);
        }
        if (forObjects && objects.size() + 2 > objectRoom) {
            int more = objectRoom < OBJECTS_AT_ONCE ? objectRoom + 4 : OBJECTS_AT_ONCE;
            if (objectRoom > Integer.MAX_VALUE / 4 || more == OBJECTS_AT_ONCE && !memory.take(more * OBJECT_BYTES)) {
                return false;
            }
            objects.ensureCapacity(objectRoom + more);
            objectRoom += more;
        }
        return true;
    }

    private static final class Chunk {
        final Chunk earlier;
        final long[] words;
        int size;

        Chunk(Chunk earlier, int length) {
            this.earlier = earlier;
            words = new long[length];
        }
    }
}
