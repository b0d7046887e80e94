package plait.runtime;

import java.util.concurrent.atomic.AtomicReferenceArray;

/**
 * Answers one question: follows each call to the entry of its receiver's class, and that entry's own
 * calls in turn, gathering what they may do to which objects.
 *
 * <p>A run is an entry with the objects that it is given. Each is visited once, which ends cycles.
 * Nothing about objects is remembered between questions, so a field that was reassigned is simply
 * read again. The working memory is reused, and holds no object once a question is answered.
 */
final class OpenCheck {
    private static final int MAX_RUNS = 96;
    private static final int MAX_VALUES = 512;
    private static final int QUESTION_OPERANDS = 6;

    /** The run of the rewritten code itself, and the one that all entries which only read share. */
    private static final int OWN_RUN = -1;

    private static final int READING_RUN = -2;

    /** Threads take different slots, on different cache lines. */
    private static final int SLOTS = 16;

    private static final int SLOT_SPACING = 32;
    private static final AtomicReferenceArray<OpenCheck> IDLE = new AtomicReferenceArray<>(SLOTS * SLOT_SPACING);

    private final OpenPlaces places = new OpenPlaces();

    /** The operands of the question, then those of each run. */
    private final Object[] values = new Object[MAX_VALUES];

    private final OpenEntry[] entries = new OpenEntry[MAX_RUNS];
    private final int[] starts = new int[MAX_RUNS];
    private final boolean[] isActive = new boolean[MAX_RUNS];
    private int valueCount;
    private int runCount;

    private int side;
    private OpenEntry asking;
    private int found;
    private boolean hasCycle;

    /** The code whose clauses are being applied: its run, its operands, and the class that its names are seen from. */
    private int run;

    private int start;
    private int end;
    private boolean isCaller;
    private OpenClass owner;

    private OpenCheck() {}

    static boolean answer(OpenEntry[] sides, Object a, Object b, Object c, Object d, Object e, Object f) {
        int slot = (threadId() & SLOTS - 1) * SLOT_SPACING;
        OpenCheck idle = IDLE.getAndSet(slot, null);
        OpenCheck check = idle == null ? new OpenCheck() : idle;
        Object[] values = check.values;
        values[0] = a;
        values[1] = b;
        values[2] = c;
        values[3] = d;
        values[4] = e;
        values[5] = f;
        check.valueCount = QUESTION_OPERANDS;
        boolean holds = check.holds(sides);
        check.release(0);
        check.places.clear();
        check.owner = null;
        IDLE.lazySet(slot, check);
        return holds;
    }

    private boolean holds(OpenEntry[] sides) {
        for (side = 0; side < sides.length; side++) {
            asking = sides[side];
            found = 0;
            runCount = 0;
            hasCycle = false;
            release(QUESTION_OPERANDS);
            // A run that is entered again might change what its outer self relies on.
            if (!apply(asking, OWN_RUN, 0, null) || hasCycle && (found & OpenEntry.WRITES) != 0) {
                return false;
            }
        }
        return !places.conflict();
    }

    /** Notes what the calls may do, and returns whether that is allowed. */
    private boolean note(int flags) {
        found |= flags;
        return asking.admits(found);
    }

    /** Applies an entry's clauses to the values from {@code from} on. */
    private boolean apply(OpenEntry entry, int as, int from, OpenClass of) {
        int to = valueCount;
        for (OpenEntry.Clause clause : entry.clauses) {
            run = as;
            start = from;
            end = to;
            isCaller = entry.calls;
            owner = of;
            if (!follow(clause, root(clause.path), 0)) {
                return false;
            }
        }
        return true;
    }

    private Object root(OpenEntry.Path path) {
        if (path.vague != null) {
            return path.vague;
        }
        return start + path.operand < end ? values[start + path.operand] : OpenEntry.Vague.ANY;
    }

    /** Applies a clause to each object that the rest of its path leads to from {@code object}. */
    private boolean follow(OpenEntry.Clause clause, Object object, int first) {
        String[] steps = clause.path.steps;
        Object current = object;
        for (int at = first; at < steps.length && current != null; at++) {
            if (steps[at] == OpenEntry.Path.ELEMENTS && OpenPlaces.sizeOf(current) >= 0) {
                return followElements(clause, current, at + 1);
            }
            current = OpenClass.follow(current, steps[at]);
        }
        switch (clause.verb) {
            case NEEDS:
                return current != null && current != OpenEntry.Vague.ANY || note(OpenEntry.THROWS);
            case CALLS:
                // A call on null is not made. Whether that throws is for the caller's entry to say.
                return current == null || call(clause, current, OpenClass.of(current.getClass()));
            case RUNS:
                return current == null || call(clause, current, seenFrom().named(clause.className));
            default:
                return current == null || access(clause, current, 0);
        }
    }

    private boolean followElements(OpenEntry.Clause clause, Object container, int next) {
        if (clause.isAccess()) {
            boolean isLast = next == clause.path.steps.length;
            return isLast ? access(clause, container, OpenPlaces.EACH) : access(clause, OpenEntry.Vague.ANY, 0);
        }
        int callerRun = run;
        int callerStart = start;
        int callerEnd = end;
        OpenClass callerOwner = owner;
        for (int i = 0, size = OpenPlaces.sizeOf(container); i < size; i++) {
            run = callerRun;
            start = callerStart;
            end = callerEnd;
            owner = callerOwner;
            if (!follow(clause, OpenPlaces.elementOf(container, i), next)) {
                return false;
            }
        }
        return true;
    }

    /** A question that names classes has the asking class as its first operand. */
    private OpenClass seenFrom() {
        return owner != null ? owner : OpenClass.of(values[0] instanceof Class ? (Class<?>) values[0] : Object.class);
    }

    private boolean access(OpenEntry.Clause clause, Object object, int each) {
        boolean links = clause.verb == OpenEntry.Verb.LINKS;
        boolean writes = clause.isWrite();
        Object place = object == OpenEntry.Vague.SOME ? OpenEntry.Vague.ANY : object;
        // A caller's summary hides its new objects, and relies on knowing which objects they refer to.
        if (links && run != OWN_RUN && (place == OpenEntry.Vague.ANY || place == OpenEntry.Vague.NEW)) {
            return false;
        }
        if (place == OpenEntry.Vague.NEW) {
            return true;
        }
        int mark = each
                | (writes ? OpenPlaces.WRITES : 0)
                | (links ? OpenPlaces.LINKS : 0)
                | (run == OWN_RUN ? OpenPlaces.OWN : 0)
                | (isCaller ? OpenPlaces.OF_CALLER : 0);
        return (!writes || run == OWN_RUN || note(OpenEntry.WRITES)) && places.add(place, clause.name, mark, side, run);
    }

    private boolean call(OpenEntry.Clause clause, Object receiver, OpenClass of) {
        OpenEntry[] targets = of.entries(clause.name);
        if (targets == null) {
            return false;
        }
        int callerStart = start;
        int callerEnd = end;
        for (OpenEntry target : targets) {
            start = callerStart;
            end = callerEnd;
            if (!note(target.flags) || target.clauses.length > 0 && !enter(target, clause, receiver, of)) {
                return false;
            }
        }
        return true;
    }

    private boolean enter(OpenEntry target, OpenEntry.Clause clause, Object receiver, OpenClass of) {
        int from = valueCount;
        if (from + clause.args.length >= MAX_VALUES || runCount == MAX_RUNS) {
            return false;
        }
        values[valueCount++] = receiver;
        for (OpenEntry.Path arg : clause.args) {
            Object value = root(arg);
            for (int at = 0; at < arg.steps.length && value != null; at++) {
                value = OpenClass.follow(value, arg.steps[at]);
            }
            values[valueCount++] = value;
        }
        if (target.onlyReads) {
            boolean holds = apply(target, READING_RUN, from, of);
            release(from);
            return holds;
        }
        int earlier = earlierRun(target, from);
        if (earlier >= 0) {
            release(from);
            hasCycle |= isActive[earlier];
            return !isActive[earlier] || note(OpenEntry.ENDLESS);
        }
        int own = runCount++;
        entries[own] = target;
        starts[own] = from;
        isActive[own] = true;
        boolean holds = apply(target, own, from, of);
        isActive[own] = false;
        return holds;
    }

    private int earlierRun(OpenEntry target, int from) {
        for (int each = 0; each < runCount; each++) {
            int length = (each + 1 < runCount ? starts[each + 1] : from) - starts[each];
            boolean isSame = entries[each] == target && length == valueCount - from;
            for (int i = 0; isSame && i < length; i++) {
                isSame = values[starts[each] + i] == values[from + i];
            }
            if (isSame) {
                return each;
            }
        }
        return -1;
    }

    private void release(int from) {
        while (valueCount > from) {
            values[--valueCount] = null;
        }
    }

    @SuppressWarnings("deprecation") // Its replacement is not in Java 8.
    private static int threadId() {
        return (int) Thread.currentThread().getId();
    }
}
