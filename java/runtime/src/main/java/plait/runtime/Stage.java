package plait.runtime;

import java.io.IOException;
import java.util.Arrays;
import java.util.Iterator;
import java.util.Random;

/**
 * Runs the costly parts of a loop's body ahead, on helpers, while the caller runs the loop itself in order.
 *
 * <pre>
 * for (int i = 0; i &lt; n; i++) {
 *     if (stage.next()) {                                  // the head: predict some iterations
 *         if (stage.restarts()) {
 *             stage.start(item -&gt; { int k = (int) item.integer(); item.unit(0).put(k).value(costly(k)); }, 0);
 *             ahead = i;
 *         }
 *         for (stage.admit(guard); stage.wants(); ) { stage.put(ahead); if (++ahead &gt;= n) stage.end(); }
 *     }
 *     list.add(stage.unit(0).put(i).finds() ? stage.floating() : costly(i));
 * }
 * </pre>
 *
 * <p>A <em>unit</em> is an expression or some statements that write only objects of their own. The caller takes a helper's
 * result only if that was computed from the inputs which it has itself; otherwise it runs the unit in place. So a wrong
 * prediction costs only time, and exceptions, exits and output are the original's.
 */
public final class Stage implements AutoCloseable {
    /** For {@link #start}: the task may meet a {@link Speculation stop}, and so may the caller. */
    public static final int HAS_STOPS = 1;

    /** For {@link #start}: the task ends, and no helper may be left in it, as it relies on the classes of what it reads. */
    public static final int MUST_END = 2;

    /** For {@link #start}: the task may start a class initialiser. */
    public static final int MAY_INITIALISE = 4;

    /** Under the reversed schedule, how long a later iteration may take before the earlier ones start. */
    private static final long REVERSED_NANOS = 50_000_000;

    /** With the cost model off, how long the caller lets a helper get started. */
    private static final long HEAD_START_NANOS = 200_000;

    /** How many entries a search for a unit's result passes over. */
    private static final int MAX_SKIPPED = 64;

    private static final long[] NO_RESULTS = new long[0];

    private final Run run;
    private final boolean isPriced;

    /** The trip count, roughly; negative if unknown. */
    private final long count;

    private final Pace pace = new Pace();
    private final Tape key = new Tape(8);

    private Task task;
    private int traits;
    private boolean waits;
    private Window window;
    private Speculation watch;

    /** The number of the iteration in hand, and of the next at which there is more to do than count. */
    private long index = -1;

    private long nextEvent;

    // The head.
    private boolean isPinned;
    private boolean isPredicting;
    private boolean hasEnded;
    private boolean isAdmitted;
    private boolean isRefilling;
    private int refusals;
    private int unstaffed;
    private long predicted;
    private Batch filling;
    private int fillTo;
    private Tape target = key;
    private boolean walks;
    private Object source;
    private Iterator<?> realIterator;
    private Walk walk;

    // The batch in hand. Where the caller has been running in place, it has been since this time and iteration.
    private Batch current;
    private boolean isInPlace = true;
    private long since;
    private long sinceIndex;
    private int hits;
    private int misses;

    // The entries that are left for the iteration in hand.
    private long[] numbers = NO_RESULTS;
    private Object[] objects;
    private long loaded = -1;
    private int entry;
    private int entryObject;
    private int entriesEnd;
    private int unit;
    private int nextNumber;
    private int nextObject;
    private boolean wasFound;

    private Stage(Run run, long count, boolean isPriced) {
        this.run = run;
        this.count = count;
        this.isPriced = isPriced && !Pool.reversed();
        since = run.start;
        nextEvent = isFast(this) ? 0 : Long.MAX_VALUE;
    }

    /** What a helper does for one predicted iteration. */
    public interface Task {
        /** Whatever it throws is dropped. */
        void run(Item item) throws Throwable;
    }

    /** Arrives at a loop of about this many iterations, or a negative number if that is unknown. It may return null. */
    public static Stage at(int site, long count) {
        Run run = count >= 0 && count < 3 ? null : Run.sized(site, Math.max(0, count));
        return run == null ? null : new Stage(run, count, true);
    }

    /** The same with the cost model off. */
    public static Stage unpriced(int site) {
        Run run = Run.unpriced(site);
        return run == null ? null : new Stage(run, -1, false);
    }

    /** Whether to run the loop that uses the stage, and not the original. */
    public static boolean isFast(Stage stage) {
        return stage != null && Run.isFast(stage.run) && !Offer.isAlone();
    }

    /** The length of an array, or the size of one of the JDK's plain collections or maps; or else -1. */
    public static long sizeOf(Object source) {
        return Walk.sizeOf(source);
    }

    /** Whether the object is one of the JDK's collections or maps that can be walked a second time unseen. */
    public static boolean isPlain(Object source) {
        return Walk.isPlain(source);
    }

    /** A generator that will give what this one will. It throws unless that is a plain {@code Random}. */
    public static Random twinOf(Random random) throws IOException {
        return Walk.twinOf(random);
    }

    /** Gives {@code value} the type of an expression that is not evaluated. */
    @SuppressWarnings("unchecked") // The head got it from that expression.
    public static <T> T as(Object value, T unevaluated) {
        return (T) value;
    }

    /** True. It lets a condition evaluate an operand first, where the stage may be null. */
    public static boolean holds(double operand) {
        return true;
    }

    /** See {@link #holds(double)}. */
    public static boolean holds(boolean operand) {
        return true;
    }

    /** See {@link #holds(double)}. */
    public static boolean holds(Object operand) {
        return true;
    }

    /** Says that the head can start only at the first iteration, as it makes its own generator. */
    public void pin() {
        isPinned = true;
    }

    /** Notes the array or collection that the loop walks, and its iterator for that, if any. The stage may be null. */
    public static <T> T over(Stage stage, T elements, Iterator<?> iterator) {
        if (stage != null) {
            stage.walks = true;
            stage.source = elements;
            stage.realIterator = iterator;
        }
        return elements;
    }

    /** The same for an enhanced {@code for}, which gets the collection's own iterator from the result. */
    public static <T> Iterable<T> over(Stage stage, Iterable<T> elements) {
        if (stage == null) {
            return elements;
        }
        final Iterator<T> iterator = elements.iterator();
        over(stage, elements, iterator);
        return new Iterable<T>() {
            @Override
            public Iterator<T> iterator() {
                return iterator;
            }
        };
    }

    /** Begins an iteration. Returns whether the head should run. */
    public boolean next() {
        return ++index >= nextEvent && advance();
    }

    /** Whether the head must take up the loop's own state. It then calls {@link #start}. */
    public boolean restarts() {
        return !isPredicting;
    }

    /** Has the head predict from the iteration in hand on. {@code traits} is a sum of this class's constants. */
    public void start(Task task, int traits) {
        this.task = task;
        this.traits = traits;
        predicted = index;
        walk = !walks ? null : Walk.from(source, realIterator, index);
        isPredicting = true;
        hasEnded = walks && walk == null;
        if (hasEnded) {
            giveUp("the loop walks something that cannot be walked twice unseen");
        }
    }

    /** Whether the guard has held, and nothing has happened since that its scans would have to look for. */
    public boolean isAdmitted() {
        return isAdmitted;
    }

    /** For a guard: has the stage act as under {@link #MUST_END}, and returns true. */
    public boolean waitsForHelpers() {
        return waits = true;
    }

    /** Precedes a unit. Unless the objects in its inputs are as expected, it may change what the helpers read. */
    public Stage expect(boolean holds) {
        if (!holds) {
            disturb();
        }
        return this;
    }

    /** Takes the value of the guard, which must hold whenever the head or a helper starts on more. */
    public void admit(boolean holds) {
        if (!isRefilling) {
            return;
        }
        if (!holds) {
            run.explain("runs in order: the guard does not hold");
            rest(1L << Math.min(refusals++, 40));
            return;
        }
        if (window == null && Initialisers.mayBlockHelpers(task)) {
            giveUp("the caller is initialising or loading a class");
            return;
        }
        if (window == null) {
            window = new Window(task, traits);
        }
        if (!isAdmitted) {
            window.renew();
            isAdmitted = true;
        }
        if (watch == null && (traits & HAS_STOPS) != 0) {
            watch = Speculation.watch(new Runnable() {
                @Override
                public void run() {
                    disturb();
                }
            });
        }
    }

    /** Whether the head should predict one more iteration, by {@link #put}ting what the task needs for it. */
    public boolean wants() {
        if (!isRefilling) {
            return false;
        }
        if (filling != null) {
            filling.endIteration();
            if (filling.size < fillTo && !hasEnded) {
                predicted++;
                return true;
            }
            publish();
        }
        int threads = 1 + Math.max(1, helpers());
        if (hasEnded || window.size() >= Math.min(window.capacity(), pace.windowSize(threads, window.resultLength()))) {
            endRefill();
            return false;
        }
        key.cutBackTo(0);
        target = key;
        // A pinned head catches up with the loop first.
        if (predicted >= index) {
            fillTo = isPriced ? pace.batchSize(count < 0 ? -1 : Math.max(0, count - predicted), threads) : 1 + (int) (predicted >> 6 & 63);
            filling = new Batch(predicted, fillTo);
            target = filling.inputs;
        }
        predicted++;
        return true;
    }

    /** Says that no iteration follows the one that the head has just predicted. */
    public void end() {
        hasEnded = true;
    }

    /** Says that the head has thrown. */
    public void fail() {
        hasEnded = true;
        if (isRefilling && isAdmitted) {
            wants();
        } else {
            giveUp("the loop's next iterations cannot be predicted");
        }
    }

    /** For the head: whether the array or collection has another element. */
    public boolean hasElement() {
        return walk.hasNext();
    }

    /** For the head: the next element. The iterator only gives the type, and may be null. */
    @SuppressWarnings("unchecked") // The loop takes it as the same type, or throws.
    public <T> T element(Iterator<T> like) {
        return (T) walk.next();
    }

    /** Begins to look for a result of this unit, whose inputs are {@link #put} next. */
    public Stage unit(int number) {
        unit = number;
        key.cutBackTo(0);
        return this;
    }

    /** Adds an input of a unit or, in the head, of an iteration. */
    public Stage put(long value) {
        target.add(value);
        return this;
    }

    /** See {@link #put(long)}. */
    public Stage put(double value) {
        return put(Double.doubleToRawLongBits(value));
    }

    /** See {@link #put(long)}. */
    public Stage put(boolean value) {
        return put(value ? 1 : 0);
    }

    /** See {@link #put(long)}. Objects are compared by identity. */
    public Stage put(Object value) {
        target.add(value);
        return this;
    }

    /** Whether a helper has run the unit on these inputs. If so, the caller reads its outputs in their order. */
    public boolean finds() {
        return !isInPlace && search();
    }

    /** The next output. */
    public long integer() {
        return numbers[nextNumber++];
    }

    /** The next output. */
    public double floating() {
        return Double.longBitsToDouble(integer());
    }

    /** The next output. */
    @SuppressWarnings("unchecked") // The task put it from a variable of the same type.
    public <T> T object() {
        return (T) objects[nextObject++];
    }

    /** As {@link #finds}, for a unit whose one output is an object. {@link #or} follows in either case. */
    public boolean findsObject() {
        return wasFound = finds();
    }

    /** The output that has just been found, or else the object that the caller has computed. The stage may be null. */
    public static <T> T or(Stage stage, T inPlace) {
        if (stage == null || !stage.wasFound) {
            return inPlace;
        }
        stage.wasFound = false;
        return stage.<T>object();
    }

    /** Precedes code that may change what the helpers read. */
    public void disturb() {
        if (!isAdmitted || isRefilling) {
            return;
        }
        isAdmitted = false;
        pace.disturbed();
        window.cancel();
        dropCurrent();
        settle();
        nextEvent = index + 1;
    }

    /** Ends the run, however the loop was left. */
    @Override
    public void close() {
        if (window == null) {
            run.endOriginal(count > 0 ? count : 1);
            return;
        }
        long now = System.nanoTime();
        passCurrent(index + 1, now);
        stopHelpers();
        run.endFast(count > 0 ? count : 1, pace.originalNanos());
    }

    /** At the end of a batch or of a rest, and after a disturbance. */
    private boolean advance() {
        long now = System.nanoTime();
        if (current != null && index < current.first + current.size) {
            // The rest of a disturbed batch runs in place.
            return isRefilling = true;
        }
        boolean hasMissed = hits == 0 && misses > 0;
        passCurrent(index, now);
        if (!isAdmitted && (window == null || window.size() == 0)) {
            return wakes(now);
        }
        if (isPriced && pace.loses(now, window.size())) {
            run.explain("rests: running ahead is no faster");
            rest(pace.restAfterLoss());
        } else if (hasMissed && !isPinned || window.size() == 0 && hasEnded) {
            rest(1L << Math.min(refusals++, 40));
        } else if (!isAdmitted || !hasEnded && window.size() <= pace.windowSize(1 + helpers(), window.resultLength()) * 3 / 4) {
            return isRefilling = true;
        } else {
            takeBatch();
        }
        return false;
    }

    /** Whether to begin running ahead. If not, it is asked again when twice as many iterations have run. */
    private boolean wakes(long now) {
        if (isPriced && index == 0 && count > 0 && run.expectedNanos > 0) {
            pace.expect((double) run.expectedNanos / count);
        }
        if (isPriced && (helpers() == 0 || pace.isTooCheap())) {
            nextEvent = index + 1 + index / 2;
            // A pinned head takes up the loop's state now, and no more.
            return isPinned && index == 0;
        }
        pace.beginStretch(now);
        return isRefilling = true;
    }

    private int helpers() {
        if (!isPriced) {
            return Pool.reversed() ? 1 : Pool.threads() - 1;
        }
        return run.helpers(count > 0 ? (long) ((count - index) * pace.nanosEach()) : pace.originalNanos());
    }

    private void publish() {
        window.add(filling);
        filling = null;
        if (window.size() == 4 && !Pool.reversed()) {
            // They wake while the head goes on.
            window.staff(helpers());
        }
    }

    private void endRefill() {
        isRefilling = false;
        target = key;
        unstaffed = window.staff(helpers()) || window.size() < 2 ? 0 : unstaffed + 1;
        if (unstaffed > 2) {
            unstaffed = 0;
            run.explain("rests: all cores are taken");
            rest(isPriced ? pace.restAfterLoss() : 64);
            return;
        }
        if (!isPriced) {
            Batch awaited = Pool.reversed() ? window.first() : index == 0 ? window.last() : null;
            if (awaited != null && unstaffed == 0 && !window.await(awaited, Pool.reversed() ? REVERSED_NANOS : HEAD_START_NANOS) && Pool.reversed()) {
                giveUp("a later iteration takes long");
                return;
            }
        }
        if (current == null) {
            takeBatch();
        } else {
            nextEvent = current.first + current.size;
        }
    }

    private void takeBatch() {
        if (window.size() > 0 && window.first().first > index) {
            // A pinned head was further on when the stage began to rest.
            nextEvent = window.first().first;
            return;
        }
        current = window.poll();
        if (current == null) {
            rest(1L << Math.min(refusals++, 40));
            return;
        }
        nextEvent = current.first + current.size;
        isInPlace = current.state.compareAndSet(Batch.OPEN, Batch.DROPPED);
        since = isInPlace ? System.nanoTime() : 0;
    }

    /** Books the iterations before this one. */
    private void passCurrent(long end, long now) {
        if (end > sinceIndex && isInPlace && since != 0) {
            pace.ranInPlace(end - sinceIndex, now - since);
        } else if (end > sinceIndex) {
            pace.took((int) (end - sinceIndex));
        }
        refusals = hits > 0 ? 0 : refusals;
        dropCurrent();
        current = null;
        hits = 0;
        misses = 0;
        since = now;
        sinceIndex = end;
    }

    private void dropCurrent() {
        if (current != null) {
            current.cancel();
        }
        isInPlace = true;
        numbers = NO_RESULTS;
        objects = null;
    }

    private boolean search() {
        if (loaded != index && !load()) {
            return false;
        }
        final long[] results = numbers;
        int at = entry;
        int atObject = entryObject;
        for (int skipped = 0; at < entriesEnd && skipped < MAX_SKIPPED; skipped++) {
            long header = results[at++];
            boolean isSame = Batch.unitOf(header) == unit;
            for (int i = 0; isSame && i < key.numberCount; i++) {
                isSame = results[at + i] == key.numbers[i];
            }
            for (int i = 0; isSame && i < key.objectCount; i++) {
                isSame = objects[atObject + i] == key.objects[i];
            }
            nextNumber = at + key.numberCount;
            nextObject = atObject + key.objectCount;
            at += Batch.numbersOf(header);
            atObject += Batch.objectsOf(header);
            if (isSame) {
                entry = at;
                entryObject = atObject;
                hits++;
                return true;
            }
        }
        misses++;
        return false;
    }

    /** Finds the entries of the iteration in hand, once the helper has finished their batch. */
    private boolean load() {
        Batch batch = current;
        if (numbers == NO_RESULTS) {
            long patience = isPriced ? pace.patience(batch.size, run.elapsedNanos()) : REVERSED_NANOS;
            // A helper that is at this very unit has a start on the caller, however long it takes.
            while (!window.await(batch, patience) && batch.isAt((int) (index - batch.first), unit, key)) {
                patience = Math.max(patience, REVERSED_NANOS);
            }
            boolean isDone = batch.state.get() == Batch.DONE;
            objects = isDone && batch.resultObjects != null ? batch.resultObjects.get() : null;
            if (!isDone || batch.resultObjects != null && objects == null) {
                dropCurrent();
                return false;
            }
            numbers = batch.results;
        }
        int position = (int) (index - batch.first);
        long start = position == 0 ? 0 : batch.resultEnds[position - 1];
        entry = (int) start;
        entryObject = (int) (start >>> 32);
        entriesEnd = (int) batch.resultEnds[position];
        loaded = index;
        return true;
    }

    /** Runs so many iterations in place. The head then starts afresh, or catches up if it is pinned. */
    private void rest(long iterations) {
        passCurrent(index, System.nanoTime());
        if (window != null) {
            window.clear();
            settle();
        }
        unwatch();
        filling = null;
        target = key;
        isAdmitted = false;
        isRefilling = false;
        isPredicting &= isPinned;
        nextEvent = isPinned && hasEnded ? Long.MAX_VALUE : index + iterations;
    }

    private void giveUp(String why) {
        run.explain("runs in order: " + why);
        rest(1);
        nextEvent = Long.MAX_VALUE;
    }

    private void stopHelpers() {
        window.clear();
        settle();
        window.close();
        unwatch();
    }

    private void settle() {
        // Most batches end by themselves in a moment, and a recall slows every loop that polls.
        if ((waits || (traits & MUST_END) != 0) && !window.await(null, Costs.SPIN_NANOS)) {
            Speculation.countRecall(1);
            try {
                window.await(null, Long.MAX_VALUE / 2);
            } finally {
                Speculation.countRecall(-1);
            }
        }
    }

    private void unwatch() {
        if (watch != null) {
            watch.end();
            watch = null;
        }
    }

    /** A helper's view of one predicted iteration. */
    public static final class Item {
        /** The most numbers and objects that one batch may leave. The caller computes the rest of a long nest in place. */
        private static final int MAX_RESULTS = 1 << 18;

        private final Tape in;
        private final Tape out;
        private final Speculation trying;
        private final Batch batch;
        private int nextNumber;
        private int nextObject;
        private long end;

        /** Where the entry in hand starts. */
        private int header;

        private int firstObject;

        private int unit;
        private int position = -1;

        Item(Batch batch, Tape out, Speculation trying) {
            this.batch = batch;
            this.trying = trying;
            this.in = batch.inputs;
            this.out = out;
        }

        void begin(long from, long to) {
            position++;
            nextNumber = (int) from;
            nextObject = (int) (from >>> 32);
            end = to;
            open();
        }

        void dropUnfinished() {
            out.numberCount = header;
            Arrays.fill(out.objects, firstObject, out.objectCount, null);
            out.objectCount = firstObject;
            if (trying != null) {
                trying.takeStopped();
            }
        }

        /** Leaves the unit that has thrown this to the caller, and goes on with the iteration. */
        public void skip(Throwable thrown) throws Throwable {
            if (thrown instanceof VirtualMachineError || header + firstObject >= MAX_RESULTS || batch.isCancelled) {
                throw thrown;
            }
            dropUnfinished();
            open();
        }

        /** For the caller, which reads these fields as they change. A stale answer costs only time. */
        boolean isAt(int iteration, int wanted, Tape key) {
            long[] numbers = out.numbers;
            Object[] objects = out.objects;
            int number = header + 1;
            int object = firstObject;
            boolean isSame = position == iteration && unit == wanted && (trying == null || !trying.wasStopped)
                    && out.numberCount == number + key.numberCount && number + key.numberCount <= numbers.length
                    && out.objectCount == object + key.objectCount && object + key.objectCount <= objects.length;
            for (int i = 0; isSame && i < key.numberCount; i++) {
                isSame = numbers[number + i] == key.numbers[i];
            }
            for (int i = 0; isSame && i < key.objectCount; i++) {
                isSame = objects[object + i] == key.objects[i];
            }
            return isSame;
        }

        private void open() {
            unit = -1;
            header = out.numberCount;
            firstObject = out.objectCount;
            out.add(0);
        }

        /** The next of the values that the head has put. */
        public long integer() {
            require(nextNumber < (int) end);
            return in.numbers[nextNumber++];
        }

        /** See {@link #integer}. */
        public double floating() {
            return Double.longBitsToDouble(integer());
        }

        /** See {@link #integer}. */
        @SuppressWarnings("unchecked") // The head put it from a variable of the same type.
        public <T> T object() {
            require(nextObject < (int) (end >>> 32));
            return (T) in.objects[nextObject++];
        }

        /** Begins the entry of this unit. */
        public Item unit(int number) {
            unit = number;
            return this;
        }

        /** Leaves the iteration to the caller unless this holds. */
        public Item require(boolean holds) {
            if (!holds) {
                throw Left.INSTANCE;
            }
            return this;
        }

        /** Adds an input of the unit that runs next, or an output of the one that has run. */
        public Item put(long value) {
            out.add(value);
            return this;
        }

        /** See {@link #put(long)}. */
        public Item put(double value) {
            return put(Double.doubleToRawLongBits(value));
        }

        /** See {@link #put(long)}. */
        public Item put(boolean value) {
            return put(value ? 1 : 0);
        }

        /** See {@link #put(long)}. */
        public Item put(Object value) {
            out.add(value);
            return this;
        }

        /** Ends the entry. */
        public void done() {
            // The program may have caught what a stop threw.
            require(trying == null || !trying.takeStopped());
            out.numbers[header] = Batch.header(unit, out.numberCount - header - 1, out.objectCount - firstObject);
            open();
            require(header + firstObject < MAX_RESULTS && !batch.isCancelled);
        }

        /** Ends the entry of a unit that is an expression, and gives its value back. */
        public long value(long value) {
            put(value).done();
            return value;
        }

        /** See {@link #value(long)}. */
        public double value(double value) {
            put(value).done();
            return value;
        }

        /** See {@link #value(long)}. */
        public boolean value(boolean value) {
            put(value).done();
            return value;
        }

        /** See {@link #value(long)}. */
        public <T> T object(T value) {
            put((Object) value).done();
            return value;
        }
    }

    /** Ends a task early. */
    private static final class Left extends Error {
        static final Left INSTANCE = new Left();
        private static final long serialVersionUID = 1L;

        Left() {
            super(null, null, false, false);
        }
    }
}
