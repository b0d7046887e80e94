package plait.runtime;

import java.lang.ref.SoftReference;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * Some predicted iterations of a {@link Stage} in a row: what each starts from, and what a helper has computed for it.
 *
 * <p>The results of an iteration are a list of entries. Each has a header, then the inputs of one unit of the loop's body,
 * then its outputs. The header holds the unit's number, and how many numbers and objects follow.
 */
final class Batch {
    static final int OPEN = 0;
    static final int RUNNING = 1;
    static final int DONE = 2;

    /** The caller does without it. */
    static final int DROPPED = 3;

    final AtomicInteger state = new AtomicInteger();
    final Tape inputs;

    /** The number of its first iteration. */
    final long first;

    int size;

    /** Tells a helper to leave it after the iteration in hand. */
    volatile boolean isCancelled;

    /** Where the inputs of each iteration end. */
    private long[] inputEnds;

    private volatile Stage.Item inHand;

    // What a helper leaves, before it sets the state.
    long[] results;
    long[] resultEnds;

    /** Results may be large, and the original never held more than one. */
    SoftReference<Object[]> resultObjects;

    Batch(long first, int capacity) {
        this(first, new Tape(capacity), new long[capacity]);
    }

    private Batch(long first, Tape inputs, long[] inputEnds) {
        this.first = first;
        this.inputs = inputs;
        this.inputEnds = inputEnds;
    }

    static long header(int unit, int numbers, int objects) {
        return (long) unit << 32 | numbers << 16 | objects;
    }

    static int unitOf(long header) {
        return (int) (header >>> 32);
    }

    static int numbersOf(long header) {
        return (int) header >>> 16;
    }

    static int objectsOf(long header) {
        return (int) header & 0xffff;
    }

    /** Ends the iteration whose inputs have just been added. */
    void endIteration() {
        if (size == inputEnds.length) {
            inputEnds = Arrays.copyOf(inputEnds, 2 * size);
        }
        inputEnds[size++] = inputs.mark();
    }

    /** The same iterations, with nothing computed. */
    Batch again() {
        Batch copy = new Batch(first, inputs, inputEnds);
        copy.size = size;
        return copy;
    }

    /** Whether the helper is computing this unit of the iteration at this position, from these inputs. */
    boolean isAt(int position, int unit, Tape key) {
        Stage.Item item = inHand;
        return item != null && item.isAt(position, unit, key);
    }

    void cancel() {
        isCancelled = true;
        state.compareAndSet(OPEN, DROPPED);
    }

    /** On a helper that has claimed it. An iteration that throws keeps the entries that it has finished. */
    void compute(Stage.Task task, int traits, int expectedLength) {
        Tape out = new Tape(expectedLength);
        long[] ends = new long[size];
        Speculation trying = (traits & Stage.HAS_STOPS) != 0 ? Speculation.enter((traits & Stage.MAY_INITIALISE) != 0) : null;
        try {
            if (trying != null) {
                trying.batch = this;
            }
            Stage.Item item = new Stage.Item(this, out, trying);
            inHand = item;
            boolean goesOn = true;
            for (int i = 0; i < size; i++) {
                
                if (goesOn && !isCancelled) {
                    item.begin(i == 0 ? 0 : inputEnds[i - 1], inputEnds[i]);
                    try {
                        task.run(item);
                    } catch (VirtualMachineError e) {
                        goesOn = false;
                    } catch (Throwable e) {
                        // The caller meets it in place, if it gets that far.
                    }
                    item.dropUnfinished();
                }
                ends[i] = out.mark();
            }
        } finally {
            inHand = null;
            if (trying != null) {
                trying.end();
            }
        }
        results = out.numbers;
        resultEnds = ends;
        resultObjects = out.objectCount == 0 ? null : new SoftReference<>(out.objects);
    }
}
