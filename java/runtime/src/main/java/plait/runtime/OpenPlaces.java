package plait.runtime;

import java.util.ArrayList;

/** The places that the sides of one question read and write, and whether any two of them conflict. */
final class OpenPlaces {
    static final int WRITES = 1;
    static final int LINKS = 2;

    /** The rewritten code's own access. Those were compared with each other when it was transformed. */
    static final int OWN = 4;

    /** It belongs to code that makes calls, and whose summary is true only if they leave it alone. */
    static final int OF_CALLER = 8;

    /** The object is a container, and the access is to each of its elements. */
    static final int EACH = 16;

    private static final int CAPACITY = 192;

    /** From this many places on, a read counts for every object, which bounds the time. */
    private static final int WIDEN_FROM = 48;

    private final Object[] objects = new Object[CAPACITY];
    private final String[] parts = new String[CAPACITY];
    private final int[] marks = new int[CAPACITY];
    private final int[] sides = new int[CAPACITY];
    private final int[] runs = new int[CAPACITY];
    private int count;

    /** How many elements an array of references or an {@code ArrayList} has; -1 for any other object. */
    static int sizeOf(Object container) {
        if (container instanceof Object[]) {
            return ((Object[]) container).length;
        }
        return container.getClass() == ArrayList.class ? ((ArrayList<?>) container).size() : -1;
    }

    static Object elementOf(Object container, int index) {
        return container instanceof Object[] ? ((Object[]) container)[index] : ((ArrayList<?>) container).get(index);
    }

    /** Adds an access by one run of a method, on one side. False if there is no room. */
    boolean add(Object object, String part, int mark, int side, int run) {
        boolean widens = count >= WIDEN_FROM && (mark & WRITES) == 0;
        Object kept = widens ? OpenEntry.Vague.ANY : object;
        int keptMark = widens ? mark & ~EACH : mark;
        for (int i = count - 1; i >= 0; i--) {
            if (objects[i] == kept && parts[i] == part && marks[i] == keptMark && sides[i] == side && runs[i] == run) {
                return true;
            }
        }
        if (count == CAPACITY) {
            return false;
        }
        objects[count] = kept;
        parts[count] = part;
        marks[count] = keptMark;
        sides[count] = side;
        runs[count++] = run;
        return true;
    }

    boolean conflict() {
        for (int write = 0; write < count; write++) {
            for (int other = 0; (marks[write] & WRITES) != 0 && other < count; other++) {
                if (mustBeApart(write, other) && meet(write, other)) {
                    return true;
                }
            }
        }
        return false;
    }

    void clear() {
        while (count > 0) {
            objects[--count] = null;
        }
    }

    /** Within one side the order stays. But paths were followed before it ran, and summaries made without it. */
    private boolean mustBeApart(int write, int other) {
        if ((marks[write] & marks[other] & OWN) != 0) {
            return false;
        }
        boolean surprisesCaller = (marks[write] & OWN) == 0 && (marks[other] & OF_CALLER) != 0;
        return sides[write] != sides[other]
                || runs[write] != runs[other] && ((marks[write] & LINKS) != 0 || surprisesCaller);
    }

    private boolean meet(int a, int b) {
        if (!OpenEntry.partsMeet(parts[a], parts[b])) {
            return false;
        }
        if (objects[a] == OpenEntry.Vague.ANY || objects[b] == OpenEntry.Vague.ANY) {
            return true;
        }
        if ((marks[a] & EACH) != 0) {
            return (marks[b] & EACH) != 0 || holds(objects[a], objects[b]);
        }
        return (marks[b] & EACH) != 0 ? holds(objects[b], objects[a]) : objects[a] == objects[b];
    }

    private static boolean holds(Object container, Object object) {
        for (int i = sizeOf(container) - 1; i >= 0; i--) {
            if (elementOf(container, i) == object) {
                return true;
            }
        }
        return false;
    }
}
