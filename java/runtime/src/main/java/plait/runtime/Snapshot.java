package plait.runtime;

import java.lang.ref.SoftReference;
import java.lang.reflect.Array;
import java.util.ArrayList;

/**
 * Copies of what a loop will overwrite, for undoing it after a throw.
 *
 * <p>Ranges are only noted until {@link #take}. They are cut into pieces, so that threads can share
 * the copying, and laid end to end in one buffer for each element type. Primitive buffers are kept
 * softly for the next fork. Only the elements that differ from their copies are put back.
 */
final class Snapshot implements Loop.Body {
    private static final Class<?>[] TYPES = {
        double[].class, int[].class, long[].class, float[].class, byte[].class,
        char[].class, short[].class, boolean[].class, Object[].class,
    };
    private static final int[] ELEMENT_BYTES = {8, 4, 8, 4, 1, 2, 2, 1, 8};
    private static final int REFERENCES = TYPES.length - 1;
    private static final int PIECE_LENGTH = 16 * 1024;

    private static final SoftReference<?>[] SPARE = new SoftReference<?>[REFERENCES];

    private final ArrayList<Piece> pieces = new ArrayList<>();
    private final ArrayList<Rows> grids = new ArrayList<>();
    private final long[] lengths = new long[TYPES.length];
    private final Object[] buffers = new Object[TYPES.length];
    private boolean impossible;

    void add(Object target, long from, long to) {
        add(target, from, to, null);
    }

    /** Adds the stretch of each of {@code count} iterations. What lies between them is copied, but never put back. */
    void addEach(Object target, long first, long stride, long width, long count) {
        long last = first + stride * (count - 1);
        add(target, Math.min(first, last), Math.max(first, last) + width, new Stretches(first, stride, width, 0));
    }

    /** Adds a range of one row for each of {@code count} iterations. */
    void addEachRow(Object grid, long first, long stride, long count, long from, long to) {
        if (grid != null) {
            grids.add(new Rows(grid, first, stride, count, from, to, true));
        }
    }

    private void add(Object target, long from, long to, Stretches stretches) {
        if (target == null) {
            return;
        }
        int length = length(target);
        int type = typeOf(target);
        long end = Math.min(to, length);
        for (long at = Math.max(0, from); at < end; at += PIECE_LENGTH) {
            int size = (int) Math.min(PIECE_LENGTH, end - at);
            pieces.add(new Piece(target, type, (int) at, size, (int) lengths[type], stretches));
            lengths[type] += size;
        }
    }

    void addRows(Object grid, long rowFrom, long rowTo, long from, long to) {
        if (grid != null) {
            long first = Math.max(0, rowFrom);
            grids.add(new Rows(grid, first, 1, Math.min(rowTo, length(grid)) - first, from, to, false));
        }
    }

    /** The size of the copies. */
    long bytes() {
        for (Rows rows : grids) {
            int length = length(rows.grid);
            impossible |= typeOf(rows.grid) != REFERENCES;
            for (long n = 0; n < rows.count && !impossible; n++) {
                long row = rows.first + n * rows.stride;
                if (row >= 0 && row < length) {
                    Stretches own = rows.isByIteration ? new Stretches(0, 0, Integer.MAX_VALUE, n) : null;
                    add(Guards.element(rows.grid, (int) row), rows.from, rows.to, own);
                }
            }
        }
        grids.clear();
        long bytes = 0;
        for (int type = 0; type < TYPES.length; type++) {
            bytes += lengths[type] * ELEMENT_BYTES[type];
        }
        return bytes;
    }

    /** Makes the copies, with up to so many helpers; false if that cannot be done. */
    boolean take(Memory memory, int helpers) {
        long bytes = bytes();
        if (impossible || !memory.take(bytes) || !allocate()) {
            return false;
        }
        Fork copying = new Fork(new Loop(pieces.size()), this);
        if (bytes >= Costs.PARALLEL_COPY_BYTES) {
            copying.invite((int) Math.min(helpers, bytes / (Costs.PARALLEL_COPY_BYTES / 2)), 0);
        }
        copying.complete(false);
        return !copying.failures.any();
    }

    @Override
    public void run(Loop.Part part) {
        for (int i = part.from(); i < part.to(); i++) {
            Piece piece = pieces.get(i);
            piece.copyTo(buffers[piece.type]);
        }
    }

    /** Undoes the iterations before {@code reached}; no later one has started. */
    void restore(int reached) {
        for (Piece piece : pieces) {
            piece.restoreFrom(buffers[piece.type], reached);
        }
    }

    /** Hands the buffers on to later forks. */
    void discard() {
        for (int type = 0; type < REFERENCES; type++) {
            if (buffers[type] != null) {
                exchangeSpare(type, new SoftReference<>(buffers[type]));
                buffers[type] = null;
            }
        }
    }

    private boolean allocate() {
        for (int type = 0; type < TYPES.length; type++) {
            if (lengths[type] > 0) {
                buffers[type] = buffer(type, lengths[type]);
                if (buffers[type] == null) {
                    return false;
                }
            }
        }
        return true;
    }

    private static Object buffer(int type, long length) {
        SoftReference<?> kept = type == REFERENCES ? null : exchangeSpare(type, null);
        Object spare = kept == null ? null : kept.get();
        if (spare != null && Array.getLength(spare) >= length) {
            return spare;
        }
        if (length > Integer.MAX_VALUE) {
            return null;
        }
        return Array.newInstance(TYPES[type].getComponentType(), (int) length);
    }

    private static synchronized SoftReference<?> exchangeSpare(int type, SoftReference<?> replacement) {
        SoftReference<?> kept = SPARE[type];
        SPARE[type] = replacement;
        return kept;
    }

    private int length(Object target) {
        if (target.getClass() == ArrayList.class) {
            return ((ArrayList<?>) target).size();
        }
        if (target.getClass().isArray()) {
            return Array.getLength(target);
        }
        impossible = true;
        return 0;
    }

    private static int typeOf(Object target) {
        int type = 0;
        while (type < REFERENCES && TYPES[type] != target.getClass()) {
            type++;
        }
        return type;
    }

    private static final class Rows {
        final Object grid;
        final long first;
        final long stride;
        final long count;
        final long from;
        final long to;
        final boolean isByIteration;

        Rows(Object grid, long first, long stride, long count, long from, long to, boolean isByIteration) {
            this.grid = grid;
            this.first = first;
            this.stride = stride;
            this.count = count;
            this.from = from;
            this.to = to;
            this.isByIteration = isByIteration;
        }
    }

    /** The elements that each iteration from {@code earliest} on touches. */
    private static final class Stretches {
        private final long first;
        private final long stride;
        private final long width;
        private final long earliest;

        Stretches(long first, long stride, long width, long earliest) {
            this.first = first;
            this.stride = stride;
            this.width = width;
            this.earliest = earliest;
        }

        boolean holds(int index, int reached) {
            long ahead = stride < 0 ? first + width - 1 - index : index - first;
            long step = Math.abs(stride);
            long iteration = step == 0 ? 0 : Math.min(ahead / step, reached - 1);
            return earliest < reached && ahead >= 0 && ahead - iteration * step < width;
        }
    }

    private static final class Piece {
        final Object target;
        final int type;
        final int from;
        final int length;
        final int offset;

        /** Null where all of the range is the loop's own. */
        final Stretches stretches;

        Piece(Object target, int type, int from, int length, int offset, Stretches stretches) {
            this.stretches = stretches;
            this.target = target;
            this.type = type;
            this.from = from;
            this.length = length;
            this.offset = offset;
        }

        void copyTo(Object buffer) {
            if (!(target instanceof ArrayList)) {
                System.arraycopy(target, from, buffer, offset, length);
                return;
            }
            for (int i = 0; i < length; i++) {
                ((Object[]) buffer)[offset + i] = ((ArrayList<?>) target).get(from + i);
            }
        }

        void restoreFrom(Object buffer, int reached) {
            for (int i = 0; i < length; i++) {
                boolean isOwn = stretches == null || stretches.holds(from + i, reached);
                if (isOwn && !Elements.isSame(target, from + i, buffer, offset + i)) {
                    Elements.copy(buffer, offset + i, target, from + i);
                }
            }
        }
    }
}
