package plait.runtime;

import java.util.Arrays;

/** Numbers and objects, each kind in the order in which it was added. A {@code double} is kept as its bits. */
final class Tape {
    private static final Object[] NO_OBJECTS = new Object[0];

    long[] numbers;
    Object[] objects = NO_OBJECTS;
    int numberCount;
    int objectCount;

    Tape(int capacity) {
        numbers = new long[Math.max(8, capacity)];
    }

    void add(long number) {
        if (numberCount == numbers.length) {
            numbers = Arrays.copyOf(numbers, 2 * numberCount);
        }
        numbers[numberCount++] = number;
    }

    void add(Object object) {
        if (objectCount == objects.length) {
            objects = Arrays.copyOf(objects, Math.max(8, 2 * objectCount));
        }
        objects[objectCount++] = object;
    }

    /** How far it is filled, as one number. */
    long mark() {
        return (long) objectCount << 32 | numberCount;
    }

    void cutBackTo(long mark) {
        numberCount = (int) mark;
        objectCount = (int) (mark >>> 32);
    }
}
