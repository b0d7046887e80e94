package plait.runtime;

import java.util.ArrayList;
import java.util.List;

/**
 * A loop with independent iterations, run on several threads. Generated code describes the loop,
 * calls {@link #run}, and falls back to the original loop when that returns false.
 *
 * <p>An instance serves one run of one loop, on the thread that made it. Ranges are half-open. A
 * slot is a small number that the generated code gives to a variable.
 */
public final class Loop {
    /** The body of a loop. */
    public interface Body {
        /**
         * Runs the iterations of a part, in order. The part may be empty.
         *
         * @param part the iterations to run
         * @throws Throwable whatever an iteration throws
         */
        void run(Part part) throws Throwable;
    }

    /** Consecutive iterations, numbered from zero, and the place for what they produce. */
    public static final class Part {
        private final Lane lane;

        Part(Lane lane) {
            this.lane = lane;
        }

        /** The first iteration. */
        public int from() {
            return lane.from;
        }

        /** One past the last iteration. */
        public int to() {
            return lane.to;
        }

        /** Leaves the body if an earlier part has failed. Belongs in loops that may not end. */
        public void poll() {
            lane.poll();
        }

        /** Gives this part's share of an integer reduction. */
        public void reduce(int slot, long value) {
            lane.slots.get(slot).reduce(lane.fork.results.get(slot).operator, value);
        }

        /** Gives the next term of a floating-point fold. */
        public void term(int slot, double value) {
            lane.term(slot, value);
        }

        /** Gives the value that this part last assigned to an integer variable. */
        public void last(int slot, long value) {
            lane.slots.get(slot).setLast(lane.from, value, 0, null);
        }

        /** Gives the value that this part last assigned to a floating-point variable. */
        public void last(int slot, double value) {
            lane.slots.get(slot).setLast(lane.from, 0, value, null);
        }

        /** Gives the value that this part last assigned to any other variable. */
        public void last(int slot, Object value) {
            lane.slots.get(slot).setLast(lane.from, 0, 0, value);
        }

        /** Gives this part's best value and what goes with it, for {@link Loop#kept}. */
        public void keep(int slot, Object... values) {
            lane.fork.keep(new Kept(slot, lane.from, values));
        }

        /** This thread's copy of the array that was declared for the slot. */
        @SuppressWarnings("unchecked") // A copy has the class of its array.
        public <T> T own(int slot) {
            return (T) lane.own(slot);
        }

        /** Notes that an element of an array or {@code ArrayList} is about to be written, and returns the index. */
        public int note(Object elements, int index) {
            lane.note(elements, index);
            return index;
        }

        /** Gives the code that takes back a store into a field, should any iteration throw. */
        public void undo(Runnable restore) {
            lane.note(restore);
        }

        /** An element of an array or an indexed list. */
        public Object element(Object elements, int index) {
            return Guards.element(elements, index);
        }
    }

    /** The values that one part gave to {@link Part#keep}. */
    public static final class Kept {
        final int slot;
        final int from;
        private final Object[] values;

        Kept(int slot, int from, Object[] values) {
            this.slot = slot;
            this.from = from;
            this.values = values;
        }

        /** The value at this position. */
        @SuppressWarnings("unchecked") // Generated code assigns it to a variable of the type that it had.
        public <T> T get(int position) {
            return (T) values[position];
        }
    }

    final long count;
    final Slots slots = new Slots();
    Folds folds;
    Snapshot snapshot;

    /** By slot; null where there are none. */
    ArrayList<WorkArray> arrays;

    /** In the order of their parts. */
    final ArrayList<Kept> kept = new ArrayList<>(0);

    /** The iteration that runs by itself, or a negative number. */
    int alone = -1;

    /** Null with the cost model off. */
    Run run;

    /** For code that has no {@link Run} of its own. */
    private EarlierCalls earlier;

    boolean mayNotEnd;
    boolean mayInitialise;
    boolean readsOnly;
    boolean repeatable;
    boolean relaxed;
    boolean notesStores;

    /** A loop of {@code count} iterations that forks at any size. One with none, or with more than an int holds, is refused. */
    public Loop(long count) {
        this.count = count;
    }

    /** A loop for a run that is {@linkplain Run#isFast fast}. If {@link #run} returns true, it has ended the run. */
    public Loop(long count, Run run) {
        this.count = count;
        this.run = run;
    }

    /** For code without a {@link Run}: whether a loop of about this many simple operations may be worth forking. */
    public static boolean pays(long work) {
        return EarlierCalls.pays(work);
    }

    /** For code without a {@link Run}: whether a loop of unknown cost should be run through this class. */
    public static boolean pays(int site, long count) {
        return EarlierCalls.pays(Run.counted(site, count));
    }

    /** States the work that was given to {@link #pays(long)}. */
    public void work(long estimate) {
        earlier = new EarlierCalls(0, Math.max(0, estimate));
    }

    /** Has the cost measured, for the site that was given to {@link #pays(int, long)}. */
    public void measure(int siteHash) {
        earlier = new EarlierCalls(siteHash, -1);
    }

    /** Has a range of an array or an {@code ArrayList} restored after a throw. The range is clamped. */
    public void save(Object elements, long from, long to) {
        snapshot().add(elements, from, to);
    }

    /** As {@link #save}, for each row of {@code grid} in a range. */
    public void saveRows(Object grid, long rowFrom, long rowTo, long from, long to) {
        snapshot().addRows(grid, rowFrom, rowTo, from, to);
    }

    /** Has {@code width} elements of each iteration restored after a throw, starting at {@code first}. */
    public void saveEach(Object array, long first, long stride, long width) {
        snapshot().addEach(array, first, stride, width, count);
    }

    /** Has a range of each iteration's own row restored after a throw. */
    public void saveEachRow(Object grid, long first, long stride, long from, long to) {
        snapshot().addEachRow(grid, first, stride, count, from, to);
    }

    /** Has the elements that {@link Part#note} is told of restored after a throw. */
    public void notesStores() {
        notesStores = true;
        repeatable = true;
    }

    /** Declares a work array, for {@link Part#own}. No iteration may read an element that it has not written. */
    public void scratch(int slot, Object array) {
        declare(slot, new WorkArray(array, false, '\0'));
    }

    /** As {@link #scratch}, for the rows of a matrix. */
    public void scratchRows(int slot, Object[] matrix) {
        declare(slot, new WorkArray(matrix, true, '\0'));
    }

    /** Has the last iteration's values in a range of a work array kept. Every iteration must write all of it. */
    public void copyBack(int slot, long from, long to) {
        arrays.get(slot).copyBack(from, to);
    }

    /** Has the last value kept of each element of a work array that {@link Part#note} is told of. */
    public void copyBackNoted(int slot) {
        arrays.get(slot).copiesBackNoted = true;
    }

    /** Declares an {@code int[]} or {@code long[]}, for {@link Part#own}, whose elements are each a reduction. */
    public void histogram(int slot, char operator, Object array) {
        declare(slot, new WorkArray(array, false, checked(operator, Slots.OPERATORS)));
    }

    /** Has one iteration, if there is one of that number, run after all earlier ones and before all later ones. */
    public void alone(long iteration) {
        alone = iteration >= 0 && iteration < count ? (int) iteration : -1;
    }

    /** States that an iteration may never end. The body then calls {@link Part#poll}. */
    public void mayNotEnd() {
        mayNotEnd = true;
    }

    /** States that the body may need a class, other than its own, that is not initialised yet. */
    public void mayInitialise() {
        mayInitialise = true;
    }

    /** States that the body writes nothing that outlives it, so a failure need not wait for later parts. */
    public void readsOnly() {
        readsOnly = true;
        repeatable = true;
    }

    /** States that the original loop may run after any failure, although nothing was saved. */
    public void repeatable() {
        repeatable = true;
    }

    /** Has {@link #run} throw the first exception in program order, with nothing undone. */
    public void relaxed() {
        relaxed = true;
    }

    /** Declares an integer reduction by one of {@code + * & | ^}, {@code <} (min) or {@code >} (max). */
    public void reduce(int slot, char operator, long start) {
        slots.get(slot).reduce(checked(operator, Slots.OPERATORS), start);
    }

    /**
     * Declares a fold in iteration order by one of {@code + - * /}, {@code <} (min), {@code >} (max), or
     * {@code l} or {@code g}, which take a term only if it is less, or greater.
     */
    public void fold(int slot, char operator, double start) {
        folds().declare(slot, checked(operator, Folds.OPERATORS), start, false);
    }

    /** Declares a fold that rounds to {@code float} after each term. */
    public void fold(int slot, char operator, float start) {
        folds().declare(slot, checked(operator, Folds.OPERATORS), start, true);
    }

    /**
     * Runs the loop.
     *
     * @return true when every iteration ran; false, with nothing changed, when the loop was not
     *     forked or an iteration threw, and the original loop has to run
     */
    public boolean run(Body body) {
        if (count < 1 || count > Integer.MAX_VALUE || Pool.threads() < 2) {
            return false;
        }
        if (earlier != null) {
            return earlier.run(this, body);
        }
        return (run != null || Pool.mayFork(body.getClass().hashCode())) && new Launch(this, body).run();
    }

    /** The number of iterations, once the loop has run. */
    public int count() {
        return (int) count;
    }

    /** The result of an integer reduction. */
    public long integer(int slot) {
        return slots.get(slot).reduced;
    }

    /** The result of a fold. */
    public double floating(int slot) {
        return folds.total(slot);
    }

    /** Whether the two have different bits, as {@code 0.0} and {@code -0.0} do. */
    public static boolean differ(double one, double other) {
        return Double.doubleToRawLongBits(one) != Double.doubleToRawLongBits(other);
    }

    /** Whether any part gave a last value for the slot. */
    public boolean hasLast(int slot) {
        return slots.get(slot).lastAt >= 0;
    }

    /** The integer from the latest part that gave one. */
    public long lastInteger(int slot) {
        return slots.get(slot).lastInteger;
    }

    /** The floating-point value from the latest part that gave one. */
    public double lastFloating(int slot) {
        return slots.get(slot).lastFloating;
    }

    /** The object from the latest part that gave one. */
    public Object lastObject(int slot) {
        return slots.get(slot).lastObject;
    }

    /** The same, as the type of the variable that it is assigned to. */
    @SuppressWarnings("unchecked") // It came from a variable of that type.
    public <T> T last(int slot) {
        return (T) lastObject(slot);
    }

    /** What the parts gave to {@link Part#keep} for the slot, in their order. */
    public List<Kept> kept(int slot) {
        ArrayList<Kept> own = new ArrayList<>();
        for (Kept each : kept) {
            if (each.slot == slot) {
                own.add(each);
            }
        }
        return own;
    }

    boolean abandonsLaterParts() {
        return readsOnly && snapshot == null;
    }

    private void declare(int slot, WorkArray array) {
        if (arrays == null) {
            arrays = new ArrayList<>();
        }
        while (arrays.size() <= slot) {
            arrays.add(null);
        }
        arrays.set(slot, array);
    }

    private Snapshot snapshot() {
        if (snapshot == null) {
            snapshot = new Snapshot();
        }
        return snapshot;
    }

    private Folds folds() {
        if (folds == null) {
            folds = new Folds();
        }
        return folds;
    }

    private static char checked(char operator, String known) {
        if (known.indexOf(operator) < 0) {
            throw new IllegalArgumentException("the operator must be one of ".concat(known));
        }
        return operator;
    }
}
